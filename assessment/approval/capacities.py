"""A structure's approved capacity, and what has overtaken it."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce

from assessment.accounts.models import Role, User
from assessment.approval import mail, substandard
from assessment.approval.currency import news_since
from assessment.approval.models import Assessment, Capacity, Signature
from assessment.core.differences import Difference
from assessment.ratings.changes import newly_failing
from assessment.ratings.models import Rating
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
    return Overtaking(news_since(capacity.rating), latest if lost else None, lost)


def now_fails(rating: Rating) -> list[str]:
    """The loadings that a rating fails, and that its structure is approved to carry."""
    capacity = Capacity.objects.filter(structure=rating.structure_id).first()
    return _now_fails(capacity, rating) if capacity else []


def follow_rating(rating: Rating) -> None:
    """Note what a new latest rating takes from the approved capacity. Asset managers hear of each change once."""
    lost, structure = "; ".join(now_fails(rating)), rating.structure
    if Structure.objects.filter(pk=structure.pk).exclude(now_fails=lost).update(now_fails=lost) and lost:
        capacity = Capacity.objects.get(structure=structure)
        note = (
            f"Approved: {capacity}, by engine {capacity.engine_version}.\n"
            f"Now: {rating.get_level_display()}, by engine {rating.engine_version}.\n"
            f"These passed, and now fail: {lost}.\n\n"
            "The approved capacity has not been changed. It needs a new assessment, and perhaps interim measures."
        )
        managers = mail.holders(structure, Role.ASSET_MANAGER)
        mail.notify(None, managers, "A structure now rates below its approved capacity", rating, note)


def copy_to_register(structures: Collection[int]) -> None:
    """Each structure keeps a summary of its capacity, or of having none."""
    own = Capacity.objects.filter(structure=OuterRef("pk"))
    Structure.objects.filter(pk__in=structures).update(
        approved_rank=Subquery(own.values("rank")),
        approved_rating=Subquery(own.values("rating")),
        approved_at=Subquery(own.values("approved_at")),
        approved_by_engine=Coalesce(Subquery(own.values("engine_version")), Value("")),
        now_fails="",
    )


def remove(assessment: Assessment) -> None:
    """Part of `signing.revoke`."""
    Capacity.objects.filter(assessment=assessment).delete()
    copy_to_register([assessment.structure_id])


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
        engine_version=rating.engine_version,
        approved_at=approval.signed_at,
        review_on=approval.review_on,
    )
    capacity.save()
    copy_to_register([capacity.pk])
    substandard.follow(actor, capacity)
