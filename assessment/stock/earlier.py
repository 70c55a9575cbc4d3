"""Ratings from earlier assessments done elsewhere. They inform the asset manager, and feed no calculation."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Subquery
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.models import User
from assessment.audit import services as audit
from assessment.audit.writes import Writes
from assessment.register.access import KEEPERS, require_role
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.register.services import lock
from assessment.stock.models import EarlierRating

BATCH = 500
FIELDS = ("year", "stated", "level", "standard", "assessed_by", "report", "notes")


def get_earlier(user: User, pk: int) -> EarlierRating:
    return get_object_or_404(EarlierRating.objects.visible_to(user), pk=pk)


def point_at_earlier(structures: Sequence[int], *, without: EarlierRating | None = None) -> None:
    """The most recent stands for a structure. Of those that could be it, undated or of one year, the lowest."""
    rows = EarlierRating.objects.exclude(pk=without.pk) if without else EarlierRating.objects.all()
    later = rows.filter(structure=OuterRef("structure"), year__gt=OuterRef("year"))
    standing = rows.filter(~Exists(later), structure=OuterRef("pk")).order_by(
        "rank", F("year").asc(nulls_last=True), "pk"
    )
    for start in range(0, len(structures), BATCH):
        Structure.objects.filter(pk__in=structures[start : start + BATCH]).update(
            earlier_rating=Subquery(standing.values("pk")[:1]),
            earlier_rank=Subquery(standing.values("rank")[:1]),
        )


def store(actor: User, source: str, rating: EarlierRating, before: Mapping[str, Any], later: Writes) -> None:
    """Add a rating to what will be saved, with the values that it replaces. The caller has checked roles."""
    rating.rank, rating.source = Level(rating.level).rank, source
    rating.imported_by, rating.imported_at = actor, timezone.now()
    action = "earlier_rating.changed" if before else "earlier_rating.imported"
    summary, after = f"{rating}, from {source}", audit.values(rating, before or FIELDS)
    change = audit.Change(action, rating, summary, rating.structure, before=dict(before), after=after)
    later.add(change, then=point_at_earlier)


def move(actor: User, duplicate: Structure, kept: Structure) -> dict[str, int]:
    """For a merge. One that both hold stays with the duplicate."""
    held = list(kept.earlier_ratings.values(*FIELDS))
    ids = [each.pk for each in duplicate.earlier_ratings.all() if audit.values(each, FIELDS) not in held]
    EarlierRating.objects.filter(pk__in=ids).update(structure=kept)
    point_at_earlier([duplicate.pk, kept.pk])
    return {"earlier_ratings": len(ids)}


@transaction.atomic
def remove(actor: User, rating: EarlierRating) -> None:
    """For one that was imported by mistake. The audit trail keeps what it said."""
    structure = lock(rating.structure)
    require_role(actor, structure, *KEEPERS)
    rating = get_object_or_404(structure.earlier_ratings, pk=rating.pk)
    point_at_earlier([structure.pk], without=rating)
    EarlierRating.objects.filter(pk=rating.pk).delete()
    before = audit.values(rating, FIELDS)
    audit.record(
        actor, "earlier_rating.removed", rating, f"Removed: {rating}", structure=structure, before=before
    )
