"""A structure's approved capacity, and what has overtaken it."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce

from assessment.accounts.models import Organisation, Role, User
from assessment.approval import mail, substandard
from assessment.approval.models import HANDED_IN, Assessment, Capacity, Signature
from assessment.core.differences import Difference
from assessment.ratings.changes import changes_since, newly_failing, structure_changes, under_other_loading
from assessment.ratings.models import Rating
from assessment.register.extensions import Loading
from assessment.register.models import Structure


@dataclass(frozen=True)
class Overtaking:
    """False if the capacity still stands on what would be rated now."""

    changes: list[Difference]
    #: The latest rating, if it fails a loading that the approved one passes; and those loadings.
    lower: Rating | None
    now_fails: list[str]

    def __bool__(self) -> bool:
        return bool(self.changes or self.lower)


def _now_fails(capacity: Capacity, latest: Rating | None) -> list[str]:
    if latest is None or latest.pk <= capacity.rating_id:
        return []
    return newly_failing(capacity.rating.outcome, latest.outcome)


def overtaking(capacity: Capacity) -> Overtaking:
    latest = capacity.structure.latest_rating
    lost = _now_fails(capacity, latest)
    return Overtaking(changes_since(capacity.rating), latest if lost else None, lost)


def now_fails(rating: Rating) -> list[str]:
    """The loadings that a rating fails, and that its structure is approved to carry."""
    capacity = Capacity.objects.filter(structure=rating.structure_id).first()
    return _now_fails(capacity, rating) if capacity else []


def follow_rating(rating: Rating) -> None:
    """Note what a new latest rating takes from the approved capacity. Asset managers hear of each change once."""
    lost, structure = "; ".join(now_fails(rating)), Structure.objects.get(pk=rating.structure_id)
    record = substandard.follow_rating(rating.requested_by, structure)
    if Structure.objects.filter(pk=structure.pk).exclude(now_fails=lost).update(now_fails=lost) and lost:
        capacity = Capacity.objects.get(structure=structure)
        note = (
            f"Approved: {capacity}, by engine {capacity.engine_version}.\n"
            f"Now: {rating.get_level_display()}, by engine {rating.engine_version}.\n"
            f"These passed, and now fail: {lost}.\n\n"
            + (
                "It is provisionally sub-standard. Record interim measures now, and have it assessed again."
                if record and record.provisional_rating_id
                else "It needs a new assessment."
            )
        )
        managers = mail.holders(structure, Role.ASSET_MANAGER)
        mail.notify(
            None, managers, "A structure now rates below its approved capacity", record or rating, note
        )
    elif record:
        substandard.tell_managers(None, record)


def follow_structure(structure: Structure) -> None:
    """Keep the register's word on the approved rating exact, so that undoing a change clears it."""
    capacity = Capacity.objects.filter(structure=structure).first()
    changed = bool(capacity and structure_changes(capacity.rating, structure))
    Structure.objects.filter(pk=structure.pk).update(approved_input_changed=changed)


def follow_loading(owner: Organisation, loading: Loading) -> None:
    owner.structures.update(approved_loading_changed=under_other_loading("approved_rating", loading))
    owner.structures.filter(assessments__state__in=HANDED_IN).tell_followers()


def copy_to_register(structures: Collection[int]) -> None:
    """Each structure keeps a summary of its capacity, or of having none."""
    own = Capacity.objects.filter(structure=OuterRef("pk"))
    Structure.objects.filter(pk__in=structures).update(
        approved_rank=Subquery(own.values("rank")),
        approved_rating=Subquery(own.values("rating")),
        approved_at=Subquery(own.values("approved_at")),
        approved_by_engine=Coalesce(Subquery(own.values("engine_version")), Value("")),
        approved_input_changed=False,
        approved_loading_changed=False,
        now_fails="",
    )


def remove(assessment: Assessment) -> None:
    """Part of `signing.revoke`."""
    Capacity.objects.filter(assessment=assessment).delete()
    copy_to_register([assessment.structure_id])
    substandard.flag_limits(assessment.structure)


def adopt(actor: User, assessment: Assessment, approval: Signature) -> None:
    """Part of `signing.approve`, which holds the structure's lock."""
    rating = approval.submission.rating
    assert approval.review_on
    capacity = Capacity(
        structure=assessment.structure,
        owner=assessment.owner,
        assessment=assessment,
        rating=rating,
        level=rating.level,
        rank=rating.rank,
        footbridge=rating.footbridge,
        engine_version=rating.engine_version,
        approved_at=approval.signed_at,
        review_on=approval.review_on,
        disputed=any(item["needs_reason"] for item in approval.check_items),
    )
    capacity.save()
    copy_to_register([capacity.pk])
    substandard.follow_approval(actor, Structure.objects.get(pk=capacity.pk))
