"""The queue as an administrator sees it: the whole installation's state, and their own organisations' jobs."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.core.exceptions import PermissionDenied
from django.db.models import Count, Exists, Min, OuterRef, Q
from django.utils import timezone

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Role, User
from assessment.jobs.models import Job, Process
from assessment.jobs.presence import alive
from assessment.operations import health
from engine.version import VERSION

SHOWN = 25
RECENT = timedelta(days=7)


@dataclass(frozen=True)
class Queue:
    services: dict[str, bool]
    workers: int
    schedulers: int
    #: Versions of Spanrate, other than this one, that live processes are running.
    other_versions: list[str]
    running: int
    waiting: int
    waiting_in_batches: int
    waiting_since: datetime | None
    active_jobs: list[Job]
    failed_jobs: list[Job]


def queue_for(user: User) -> Queue:
    organisations = list(organisations_of(user, Role.ADMINISTRATOR))
    if not organisations:
        raise PermissionDenied("This needs the role of administrator.")
    queued, batch = Q(state=Job.State.QUEUED), Q(priority__gte=Job.Priority.BATCH)
    totals = Job.objects.active().aggregate(
        running=Count("pk", filter=~queued),
        waiting=Count("pk", filter=queued & ~batch),
        waiting_in_batches=Count("pk", filter=queued & batch),
        waiting_since=Min("created_at", filter=queued),
    )
    visible = Exists(Job.objects.visible_to(user).filter(pk=OuterRef("pk")))
    own = Job.objects.filter(organisation__in=organisations).annotate(visible=visible)
    own = own.select_related("requested_by").defer("payload")
    failed = own.filter(state=Job.State.FAILED, finished_at__gte=timezone.now() - RECENT)
    processes = list(alive())
    return Queue(
        services=health.services(),
        workers=sum(each.kind == Process.Kind.WORKER for each in processes),
        schedulers=sum(each.kind == Process.Kind.SCHEDULER for each in processes),
        other_versions=sorted({each.version for each in processes} - {VERSION}),
        active_jobs=list(own.active().order_by("-state", "priority", "pk")[:SHOWN]),
        failed_jobs=list(failed[:SHOWN]),
        **totals,
    )
