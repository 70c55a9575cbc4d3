"""A structure's approved capacity, and what has overtaken it."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce

from assessment.accounts.models import User
from assessment.approval import substandard
from assessment.approval.currency import news_since
from assessment.approval.models import Assessment, Capacity, Signature
from assessment.core.differences import Difference
from assessment.ratings.models import Rating
from assessment.register.models import Structure


@dataclass(frozen=True)
class Overtaking:
    """False if the capacity still stands on what would be rated now."""

    changes: list[Difference]
    lower: Rating | None

    def __bool__(self) -> bool:
        return bool(self.changes or self.lower)


def overtaking(capacity: Capacity) -> Overtaking:
    latest = capacity.structure.latest_rating
    lower = latest if latest and latest.pk > capacity.rating_id and latest.rank < capacity.rank else None
    return Overtaking(news_since(capacity.rating), lower)


def copy_to_register(structures: Collection[int]) -> None:
    """Each structure keeps a summary of its capacity, or of having none."""
    own = Capacity.objects.filter(structure=OuterRef("pk"))
    Structure.objects.filter(pk__in=structures).update(
        approved_rank=Subquery(own.values("rank")),
        approved_rating=Subquery(own.values("rating")),
        approved_at=Subquery(own.values("approved_at")),
        approved_by_engine=Coalesce(Subquery(own.values("engine_version")), Value("")),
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
