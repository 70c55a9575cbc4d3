"""The job that rerates one structure of a batch."""

import datetime
import time

from django.db import transaction
from django.utils import timezone

from assessment.batches import movement
from assessment.batches.choosing import ROLES
from assessment.batches.models import Item, Outcome
from assessment.batches.services import job_for
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.ratings.freezing import freeze
from assessment.ratings.models import Rating
from assessment.ratings.services import make_rating, rating_payload
from assessment.register.access import require_role
from assessment.register.models import Structure
from assessment.register.services import lock

#: How long someone's own job may wait for a free worker before a batch's job gives way to it.
PATIENCE_S = 1.0


class _GiveWay(BaseException):
    """Not an Exception, so that no library swallows it."""


class _Courtesy:
    """Reports progress, and stops a long calculation that is keeping a worker from someone who is waiting."""

    def __init__(self, claim: Claim) -> None:
        self.claim, self.next_look = claim, time.monotonic() + PATIENCE_S

    def __call__(self, fraction: float, text: str) -> None:
        if time.monotonic() < self.next_look:
            return
        self.next_look = time.monotonic() + PATIENCE_S / 4
        self.claim.progress(fraction, text)
        since = timezone.now() - datetime.timedelta(seconds=PATIENCE_S)
        if Job.objects.filter(
            state=Job.State.QUEUED, priority=Job.Priority.WAITED_FOR, created_at__lt=since
        ).exists():
            raise _GiveWay


def run(claim: Claim) -> None:
    job = claim.job
    item = Item.objects.select_related("batch__owner", "batch__requested_by").get(job=job)
    batch, row = item.batch, Item.objects.filter(pk=item.pk)
    with transaction.atomic():
        structure = job.structure = lock(Structure(pk=item.structure_id))
        structure.owner, job.requested_by, frozen_at = batch.owner, batch.requested_by, timezone.now()
        require_role(job.requested_by, structure, *ROLES)
        rated_since = structure.rated_at is not None and structure.rated_at > batch.created_at
        frozen = None if rated_since and not structure.changed_since_rating else freeze(structure)
    if frozen is None:
        with claim.finish():
            row.update(movement=Outcome.SKIPPED)
            job.result_url = batch.get_absolute_url()
        return
    before = structure.latest_rating
    payload = rating_payload(
        frozen, structure.current_revision, Rating.Purpose.CURRENT, with_pdf=batch.with_pdf
    )

    def stored(rating: Rating) -> None:
        row.update(**movement.between(before, rating, structure))

    try:
        make_rating(claim, payload, frozen_at, progress=_Courtesy(claim), stored=stored)
    except _GiveWay:
        # A new job, since giving way is no fault, and must not use up one of this job's attempts.
        with claim.finish():
            successor = job_for(batch, structure)
            successor.save()
            row.update(job=successor)
            job.result, job.result_url = {"continued_as": successor.pk}, successor.get_absolute_url()
