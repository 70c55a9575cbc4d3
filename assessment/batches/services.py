"""Start and cancel a batch. It makes ratings, and never touches an approved capacity."""

from collections.abc import Collection, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import F
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.access import roles_in
from assessment.accounts.models import Organisation, Role, User
from assessment.approval.text import typed
from assessment.audit import services as audit
from assessment.batches import choosing
from assessment.batches.models import Batch, Item, Scope
from assessment.core.errors import Conflict
from assessment.jobs.models import Job
from assessment.jobs.queue import wake_worker
from assessment.register.models import Structure

LARGEST = 10_000
#: One message keeps one process busy. Workers wake any further processes themselves.
WAKES = 8
CHUNK = 1000


def get_batch(user: User, pk: int) -> Batch:
    rows = Batch.objects.visible_to(user).select_related("owner", "requested_by", "cancelled_by")
    return get_object_or_404(rows, pk=pk)


def job_for(batch: Batch, structure: Structure) -> Job:
    """Not yet saved. It holds no input: that is frozen when its turn comes, so it cannot go stale in the queue."""
    return Job(
        kind=choosing.JOB_KIND,
        title=f"Rerating of {structure}, in batch {batch.pk}"[:300],
        structure_id=structure.pk,
        organisation_id=batch.owner_id,
        requested_by_id=batch.requested_by_id,
        priority=Job.Priority.BATCH,
    )


@transaction.atomic
def start(
    actor: User,
    owner: Organisation,
    *,
    scope: str = Scope.OUTDATED,
    filters: Mapping[str, Any] | None = None,
    structures: Collection[int] | None = None,
    note: str = "",
    with_pdf: bool = False,
) -> Batch:
    """`filters` are those of the list of structures. They, and `structures`, narrow the scope."""
    if owner not in choosing.require_owners(actor):
        raise PermissionDenied(
            f"Rerating needs the role of assessor or asset manager on structures of {owner}."
        )
    # Two batches for one owner are begun in turn, so that no structure is in both.
    Organisation.objects.select_for_update(no_key=True).get(pk=owner.pk)
    found = choosing.candidates(actor, owner, filters or {}).filter(choosing.scopes(owner)[Scope(scope)])
    if structures is not None:
        theirs = Structure.objects.visible_to(actor, *choosing.ROLES).filter(owner=owner, pk__in=structures)
        if strays := set(structures) - set(theirs.values_list("pk", flat=True)):
            raise ValidationError(
                {"structures": f"{owner} has no structure {min(strays)} that you may rate."}
            )
        found = found.filter(pk__in=structures)
    # Those rated longest ago go first, so that a second batch takes the ones that this leaves out.
    oldest_first = found.order_by(F("rated_at").asc(nulls_first=True), "pk")
    chosen = list(oldest_first.only("reference", "name")[:LARGEST])
    if not chosen:
        raise ValidationError(
            {
                "scope": "No structure with a model is in this scope, apart from any that a batch already has in hand."
            }
        )
    batch = Batch.objects.create(
        owner=owner,
        scope=scope,
        note=typed(note, "note", longest=500),
        with_pdf=with_pdf,
        left_out=found.count() - LARGEST if len(chosen) == LARGEST else 0,
        requested_by=actor,
    )
    jobs = Job.objects.bulk_create((job_for(batch, each) for each in chosen), CHUNK)
    Item.objects.bulk_create((Item(batch=batch, structure_id=j.structure_id, job=j) for j in jobs), CHUNK)
    summary = f"Began {str(batch).lower()}, to rerate {len(jobs):,} structure{'s' * (len(jobs) != 1)}"
    after = audit.values(batch, ("scope", "note", "with_pdf")) | {"filters": dict(filters or {})}
    audit.record(actor, "batch.started", batch, summary, organisation=owner, after=after)
    for _ in range(min(len(jobs), WAKES)):
        transaction.on_commit(wake_worker)
    return batch


def may_cancel(user: User, batch: Batch) -> bool:
    managers = {Role.ASSET_MANAGER, Role.ADMINISTRATOR}
    return batch.requested_by_id == user.pk or bool(managers & roles_in(user, batch.owner))


@transaction.atomic
def cancel(actor: User, batch: Batch) -> Batch:
    """Ratings that are saved stay. No other is saved after this, even one that is being calculated."""
    if not may_cancel(actor, batch):
        raise PermissionDenied("Only the person who began a batch, or an asset manager, can cancel it.")
    batch = Batch.objects.select_for_update(no_key=True).get(pk=batch.pk)
    if batch.cancelled_at:
        return batch
    now, stopped = timezone.now(), 0
    active = Job.objects.active().filter(pk__in=batch.items.values("job"))
    # A job that gives way meanwhile leaves another in its place, which the next pass finds.
    while active.exists():
        stopped += active.update(state=Job.State.CANCELLED, finished_at=now)
    if not stopped:
        raise Conflict("The batch has already ended, so it cannot be cancelled.")
    batch.cancelled_by, batch.cancelled_at = actor, now
    batch.save()
    summary = f"Cancelled {str(batch).lower()}, with {stopped:,} still to rerate"
    audit.record(actor, "batch.cancelled", batch, summary, organisation=batch.owner)
    return batch
