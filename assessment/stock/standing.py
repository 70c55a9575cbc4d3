"""The best that is known of each structure's capacity, and what that rests on."""

from functools import reduce
from operator import or_

from django.db import models
from django.db.models import Case, Q, Value, When

from assessment.forecast.models import outlook_overtaken
from assessment.register.levels import Level, lower_than
from assessment.register.models import StructureQuerySet, flag, lost_a_level


class Basis(models.TextChoices):
    APPROVED = "approved", "Approved"
    EARLIER = "earlier", "Earlier assessment, imported"
    CALCULATED = "calculated", "Calculated, not approved"
    NONE = "none", "Never assessed"


# With no approval, the lower of the earlier rating and the latest calculation stands. A calculation also stands
# in place of an approval that it has lowered.
_RATED_LOWER = lower_than("rated_rank", "earlier_rank")
_EARLIER = Q(earlier_rank__isnull=False) & (Q(rated_rank=None) | ~_RATED_LOWER)
_CALCULATED = Q(rated_rank__isnull=False) & (Q(earlier_rank=None) | _RATED_LOWER)
_UNAPPROVED = Q(approved_rank=None)
#: For each basis, the structures that rest on it, and the column that holds their rank.
BASES = {
    Basis.APPROVED: (Q(approved_rank__isnull=False) & ~lost_a_level(), "approved_rank"),
    Basis.EARLIER: (_UNAPPROVED & _EARLIER, "earlier_rank"),
    Basis.CALCULATED: ((_UNAPPROVED & _CALCULATED) | lost_a_level(), "rated_rank"),
    Basis.NONE: (_UNAPPROVED & Q(earlier_rank=None, rated_rank=None), "rated_rank"),
}
#: For `values` or `annotate`.
STANDING = {
    "basis": Case(*(When(where, then=Value(basis.value)) for basis, (where, _) in BASES.items())),
    "standing_rank": Case(
        When(lost_a_level(), then="rated_rank"),
        When(approved_rank__isnull=False, then="approved_rank"),
        When(_EARLIER, then="earlier_rank"),
        default="rated_rank",
    ),
}


def standing_at(level: Level) -> Q:
    """On the columns themselves, so that the database can judge how many it will find."""
    return reduce(or_, (where & Q((column, level.rank)) for where, column in BASES.values()))


def level_of(rank: int | None) -> Level | None:
    return None if rank is None else Level.of_rank(rank)


def with_outlook(structures: StructureQuerySet) -> StructureQuerySet:
    return structures.select_related("outlook").annotate(outlook_overtaken=flag(outlook_overtaken()))
