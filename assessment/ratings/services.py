"""Ask for a rating, and make one in a worker."""

import datetime
import hashlib
import json
from collections.abc import Callable
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

import engine.rating
from assessment.accounts.models import Role, User
from assessment.audit import services as audit
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.jobs.services import enqueue
from assessment.ratings import extensions
from assessment.ratings.changes import structure_changes
from assessment.ratings.freezing import FrozenInput, freeze
from assessment.ratings.models import Rating
from assessment.ratings.report import render_pdf
from assessment.register.access import require_role
from assessment.register.levels import Level
from assessment.register.models import ModelRevision, Structure
from assessment.register.services import check_year, loading_for, lock
from engine.bridge import Bridge, bridge_data, bridge_from_data
from engine.errors import InputError
from engine.loading import loading_data, loading_hash, stored_loading

JOB_KIND = "rating"
RATERS = {
    Rating.Purpose.CURRENT: (Role.ASSESSOR, Role.ASSET_MANAGER),
    Rating.Purpose.STUDY: (Role.ASSESSOR, Role.ASSET_MANAGER, Role.CHECKER),
    Rating.Purpose.CHECK: (Role.CHECKER,),
}
# The part of the progress bar that the calculation takes; the report takes the rest.
CALCULATION_SHARE = 0.4


def get_rating(user: User, pk: int) -> Rating:
    """A rating for a view: 404 for an outsider."""
    return get_object_or_404(Rating.objects.visible_to(user).select_related("requested_by"), pk=pk)


@transaction.atomic
def request_rating(
    actor: User,
    structure: Structure,
    *,
    revision: ModelRevision | None = None,
    bridge: Bridge | None = None,
    purpose: Rating.Purpose | None = None,
    with_evidence: bool = True,
    with_pdf: bool = True,
    priority: int = Job.Priority.WAITED_FOR,
) -> Job:
    """Freeze an input and queue its rating. Asking again while it is in hand gives the same job.

    With neither `revision` nor `bridge` it rates the current model. Anything else is a study unless `purpose`
    makes it a check, and never becomes the structure's latest rating.
    """
    structure = lock(structure)
    if bridge and revision:
        raise InputError("give a revision or a bridge file, not both")
    if revision and revision.structure_id != structure.pk:
        raise InputError("that revision belongs to another structure")
    revision = None if bridge else revision or structure.current_revision
    is_current = not bridge and with_evidence and revision == structure.current_revision
    purpose = purpose or (Rating.Purpose.CURRENT if is_current else Rating.Purpose.STUDY)
    require_role(actor, structure, *RATERS[purpose])
    if purpose == Rating.Purpose.CURRENT and not is_current:
        raise InputError("only the current model, with its evidence, can give the structure's latest rating")
    if bridge:
        check_year(structure, bridge)
    model = bridge_data(bridge) if bridge else revision.data if revision else None
    frozen = freeze(structure, model, with_evidence=with_evidence)
    payload = rating_payload(frozen, revision, purpose, with_pdf=with_pdf)
    in_hand = Job.objects.active().filter(
        structure=structure, kind=JOB_KIND, requested_by=actor, priority=priority
    )
    if same := next((job for job in in_hand if job.payload == payload), None):
        return same
    return enqueue(actor, JOB_KIND, f"Rating of {structure}", payload, structure=structure, priority=priority)


def rating_payload(
    frozen: FrozenInput, revision: ModelRevision | None, purpose: Rating.Purpose, *, with_pdf: bool
) -> dict[str, Any]:
    if frozen.bridge.deck is None and not frozen.bridge.elements:
        raise InputError("the model has no deck, so there is nothing to rate", ("deck",))
    return {
        "purpose": purpose.value,
        "revision": revision.pk if revision else None,
        "input": bridge_data(frozen.bridge),
        "snapshots": frozen.snapshots,
        "loading": loading_data(frozen.loading.set),
        "confirmed": frozen.loading.confirmed,
        "with_pdf": with_pdf,
    }


def result_hash(result: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(result, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def run_rating(claim: Claim) -> None:
    make_rating(claim, claim.job.payload, claim.job.created_at, progress=claim.progress)


def make_rating(
    claim: Claim,
    payload: dict[str, Any],
    frozen_at: datetime.datetime,
    *,
    progress: Callable[[float, str], None],
    stored: Callable[[Rating], None] = lambda rating: None,
) -> None:
    """Rate a payload, and finish the job. `stored` runs in the transaction that saves the rating.

    The PDF is stored whole before the row that names it is committed.
    """
    job = claim.job
    share = CALCULATION_SHARE if payload["with_pdf"] else 1
    result = engine.rating.rate(
        bridge_from_data(payload["input"]),
        stored_loading(payload["loading"]),
        confirmed=payload["confirmed"],
        progress=lambda fraction, text: progress(fraction * share, text),
    )
    data = result.model_dump(mode="json")
    rating = Rating(
        structure=job.structure,
        purpose=payload["purpose"],
        revision_id=payload["revision"],
        job=job,
        requested_by=job.requested_by,
        frozen_at=frozen_at,
        level=result.rating,
        rank=Level(result.rating).rank,
        footbridge=data.get("footbridge"),
        factors={name: level.capacity_factor for name, level in result.levels.items()},
        engine_version=result.engine_version,
        input=payload["input"],
        input_hash=result.input_hash,
        snapshots=payload["snapshots"],
        loading=payload["loading"],
        loading_hash=result.loading.hash,
        loading_confirmed=result.loading.confirmed,
        result=data,
        result_hash=result_hash(data),
    )
    if payload["with_pdf"]:
        claim.progress(share, "Writing the report", at_once=True)
        pdf = render_pdf(rating)
        name = f"reports/{job.structure_id}/job-{job.pk}-attempt-{job.attempts}.pdf"
        rating.pdf, rating.pdf_hash = (
            default_storage.save(name, ContentFile(pdf)),
            hashlib.sha256(pdf).hexdigest(),
        )
    try:
        with claim.finish():
            _store(rating)
            stored(rating)
            job.result, job.result_url = {"rating": rating.pk}, rating.get_absolute_url()
    except BaseException:
        # If the commit's fate is unknown this query fails too, and the file stays: an orphan does no harm.
        if rating.pdf and not Rating.objects.filter(job=job, pdf=rating.pdf.name).exists():
            rating.pdf.delete(save=False)
        raise


def _store(rating: Rating) -> None:
    structure = lock(rating.structure)
    stored = list(structure.ratings.values_list("number", "purpose", "frozen_at", "job"))
    rating.number = max((number for number, *_ in stored), default=0) + 1
    rating.created_at = timezone.now()
    rating.save()
    # An older input that finishes late must not displace a newer one.
    current = [(at, job) for _, purpose, at, job in stored if purpose == Rating.Purpose.CURRENT]
    if rating.purpose == Rating.Purpose.CURRENT and all(
        each < (rating.frozen_at, rating.job_id) for each in current
    ):
        loading = loading_for(structure.owner)
        Structure.objects.filter(pk=structure.pk).update(
            rated_input_changed=structure.inputs_changed_at > rating.frozen_at
            and bool(structure_changes(rating, structure)),
            rated_loading_changed=rating.loading_confirmed != loading.confirmed
            or rating.loading_hash != loading_hash(loading.set),
            latest_rating=rating,
            rated_rank=rating.rank,
            rated_at=rating.frozen_at,
            rated_by_engine=rating.engine_version,
        )
        for follow in extensions.rating_followers:
            follow(rating)
    kept = ("level", "purpose", "engine_version", "input_hash", "loading_hash", "result_hash", "pdf_hash")
    audit.record(
        rating.requested_by,
        "rating.made",
        rating,
        f"{rating}: {rating.get_level_display()}",
        structure=structure,
        after=audit.values(rating, kept),
    )
