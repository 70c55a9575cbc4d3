"""Make an approved rating ready for screening."""

from typing import Any

from django.db import transaction

from assessment.approval.models import Capacity, Signature
from assessment.jobs.models import Job
from assessment.jobs.runner import Claim
from assessment.jobs.services import enqueue
from assessment.ratings.changes import changes_since
from assessment.ratings.models import Rating
from assessment.register.models import Structure
from assessment.screening.models import Preparation
from engine.screening.full import cannot_take_vehicles, doubted, takes_default_share
from engine.screening.prepared import FORMAT, prepare
from engine.screening.quick import is_quick
from engine.version import VERSION

JOB_KIND = "screening_preparation"


def prepare_rating(rating: Rating) -> None:
    """Do nothing if it is ready. Two workers that do this together write the same."""
    if rating.engine_version != VERSION or Preparation.objects.filter(rating=rating, format=FORMAT).exists():
        return
    bridge = rating.bridge
    made = {
        "format": FORMAT,
        "deck": prepare(bridge, rating.loading_set).to_bytes() if is_quick(bridge) else None,
        "default_share": takes_default_share(bridge),
        "unable": cannot_take_vehicles(bridge),
        "omitted": [each.title for each in rating.outcome.not_assessed],
        "doubts": doubted(bridge, rating.loading_set, rating.outcome),
    }
    Preparation.objects.update_or_create(rating=rating, defaults=made)


def check_currency(rating: Rating) -> None:
    """Settle whether the last change to a structure's inputs bears on its approved rating."""
    # The time is read first, so that a change during the check leaves it unsettled.
    changed_at = Structure.objects.values_list("inputs_changed_at", flat=True).get(pk=rating.structure_id)
    Preparation.objects.filter(rating=rating).update(
        checked_for=changed_at, overtaken=bool(changes_since(rating))
    )


def queue_after_approval(instance: Capacity, **kwargs: Any) -> None:
    """This only saves time: a screening prepares whatever it finds missing."""

    def queue() -> None:
        signed = Signature.objects.filter(
            submission__rating=instance.rating_id, role=Signature.Role.APPROVER
        ).last()
        if signed:
            title, payload = f"Preparing {instance.structure} for screening", {"rating": instance.rating_id}
            enqueue(
                signed.user,
                JOB_KIND,
                title,
                payload,
                structure=instance.structure,
                priority=Job.Priority.BATCH,
            )

    transaction.on_commit(queue, robust=True)


def run(claim: Claim) -> None:
    prepare_rating(Rating.objects.get(pk=claim.job.payload["rating"]))
    with claim.finish():
        pass
