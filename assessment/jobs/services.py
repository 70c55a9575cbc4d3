"""Queue, cancel and recover jobs."""

import logging
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from assessment.accounts.models import Organisation, Role, User
from assessment.audit import services as audit
from assessment.core.errors import Conflict
from assessment.jobs.models import Job
from assessment.jobs.queue import wake_worker
from assessment.register.access import has_role
from assessment.register.models import Structure

logger = logging.getLogger(__name__)


@transaction.atomic
def enqueue(
    actor: User,
    kind: str,
    title: str,
    payload: dict[str, Any],
    *,
    structure: Structure | None = None,
    organisation: Organisation | None = None,
    priority: int = Job.Priority.WAITED_FOR,
) -> Job:
    """Queue a job, and wake a worker once it is committed. The caller has checked the actor's roles."""
    job = Job.objects.create(
        kind=kind,
        title=title[:300],
        payload=payload,
        requested_by=actor,
        structure=structure,
        organisation_id=structure.owner_id if structure else organisation.pk if organisation else None,
        priority=priority,
    )
    _record(actor, job, "job.queued", f"Queued: {job}")
    transaction.on_commit(wake_worker)
    return job


def may_cancel(user: User, job: Job) -> bool:
    if job.requested_by_id == user.pk:
        return True
    return job.structure is not None and has_role(user, job.structure, Role.ASSET_MANAGER, Role.ADMINISTRATOR)


@transaction.atomic
def cancel(actor: User, job: Job) -> None:
    """It takes effect at once: a worker that is still running the job can no longer save anything."""
    if not may_cancel(actor, job):
        raise PermissionDenied("Only the person who asked for a job, or an asset manager, can cancel it.")
    stopped = (
        Job.objects.active().filter(pk=job.pk).update(state=Job.State.CANCELLED, finished_at=timezone.now())
    )
    job.refresh_from_db()
    if stopped:
        _record(actor, job, "job.cancelled", f"Cancelled: {job}")
    elif job.state != Job.State.CANCELLED:
        raise Conflict("The job has already ended, so it cannot be cancelled.")


@transaction.atomic
def fail(job: Job, error: str, problems: list[Any] | None = None) -> None:
    """End this attempt and the job with it, unless the job has since been cancelled or taken over."""
    attempt = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)
    if attempt.update(
        state=Job.State.FAILED, error=error, problems=problems or [], finished_at=timezone.now()
    ):
        logger.warning("Job %s failed: %s", job.pk, error)
        _record(None, job, "job.failed", f"Failed: {job}. {error}")


def retry_or_fail(job: Job, cause: str) -> None:
    """Queue an interrupted attempt's job again, unless it has had all its attempts."""
    if job.attempts >= settings.JOB_MAX_ATTEMPTS:
        fail(job, f"The job was tried {job.attempts} times and never finished. {cause}")
        return
    attempt = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)
    logger.warning("Job %s will be tried again: %s", job.pk, cause)
    attempt.update(
        state=Job.State.QUEUED, progress=0, progress_text=f"{cause} The job will be tried again."[:200]
    )


def recover_stale() -> bool:
    """Take back the jobs whose workers have gone silent, and say whether there were any."""
    cutoff = timezone.now() - timedelta(seconds=settings.JOB_STALE_SECONDS)
    stale = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=cutoff).defer("payload")
    if not stale.exists():
        return False
    with transaction.atomic():
        # A locked row belongs to a live worker that is saving its result.
        for job in stale.select_for_update(skip_locked=True, no_key=True):
            retry_or_fail(job, "Its worker stopped, or ran out of memory.")
    return True


def _record(actor: User | None, job: Job, action: str, summary: str) -> None:
    organisation = None if job.structure else job.organisation
    audit.record(actor, action, job, summary, structure=job.structure, organisation=organisation)
