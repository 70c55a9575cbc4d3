"""What studies and forecasts do alike: freeze, queue, store, find, and say what has changed since."""

from typing import Any, TypeVar

from django.db.models import Max, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.dateparse import parse_datetime

from assessment.accounts.models import User
from assessment.audit import services as audit
from assessment.core.differences import Difference
from assessment.core.errors import Conflict
from assessment.jobs.models import Job
from assessment.jobs.services import enqueue
from assessment.ratings.changes import changes_since
from assessment.ratings.freezing import FrozenInput, freeze
from assessment.ratings.models import Rating
from assessment.ratings.services import RATERS
from assessment.register.models import Structure
from assessment.register.services import lock
from assessment.studies.models import Run
from engine.bridge import bridge_data
from engine.errors import InputError
from engine.loading import loading_data

Row = TypeVar("Row", bound=Run)
#: A run is as many as a hundred ratings, so it has this many times a rating's time.
TIME_LIMITS = 6
STUDIERS = RATERS[Rating.Purpose.STUDY]


def frozen_model(structure: Structure) -> FrozenInput:
    frozen = freeze(structure)
    if frozen.bridge.deck is None and not frozen.bridge.elements:
        raise InputError("the model has no deck, so there is nothing to rate", ("deck",))
    return frozen


def queue(
    actor: User, kind: str, structure: Structure, frozen: FrozenInput, priority: int, **parts: Any
) -> Job:
    """The caller holds the structure's lock. Asking again while it is in hand gives the same job."""
    payload = {
        "input": bridge_data(frozen.bridge),
        "loading": loading_data(frozen.loading.set),
        "confirmed": frozen.loading.confirmed,
        **parts,
    }
    in_hand = structure.jobs.active().filter(kind=kind, requested_by=actor).first()
    if in_hand and {key: in_hand.payload[key] for key in payload} == payload:
        return in_hand
    if in_hand:
        raise Conflict(f"You have a {kind} of this structure in hand. Wait for it, or cancel it.")
    payload["frozen_at"] = timezone.now().isoformat()
    return enqueue(
        actor, kind, f"{kind.capitalize()} of {structure}", payload, structure=structure, priority=priority
    )


def store(model: type[Row], job: Job, result: dict[str, Any], **parts: Any) -> Row:
    """Call it within `claim.finish()`."""
    assert job.structure
    structure = lock(job.structure)
    last = runs_of(model, structure).aggregate(last=Max("number"))["last"]
    run = model(
        structure=structure,
        number=(last or 0) + 1,
        job=job,
        requested_by=job.requested_by,
        frozen_at=parse_datetime(job.payload["frozen_at"]),
        summary=result["summary"],
        result=result,
        **{key: job.payload[key] for key in ("input", "loading", "inputs")},
        **parts,
    )
    run.save()
    job.result = {job.kind: run.pk}
    audit.record(job.requested_by, f"{job.kind}.made", run, f"{run}: {run.summary}", structure=structure)
    return run


def runs_of(model: type[Row], structure: Structure) -> QuerySet[Row]:
    """Newest first, without the bulky columns."""
    rows: QuerySet[Row] = QuerySet(model).filter(structure=structure).select_related("requested_by")
    return rows.defer("input", "loading", "result")


def get_run(user: User, model: type[Row], pk: int) -> Row:
    """404 for an outsider."""
    rows: QuerySet[Row] = QuerySet(model).filter(structure__in=Structure.objects.visible_to(user))
    return get_object_or_404(rows.select_related("requested_by"), pk=pk)


def changes_to_input(run: Run) -> list[Difference]:
    """How its bridge, loading and engine differ from those that would be rated now."""
    result, loading = run.result, run.result["loading"]
    return changes_since(
        Rating(
            structure_id=run.structure_id,
            input=run.input,
            input_hash=result["input_hash"],
            loading=run.loading,
            loading_hash=loading["hash"],
            loading_confirmed=loading["confirmed"],
            engine_version=result["engine_version"],
        )
    )
