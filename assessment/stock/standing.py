"""The best that is known of each structure's capacity, and what that rests on."""

from django.db import models
from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import Coalesce

from assessment.forecast.models import outlook_overtaken
from assessment.register.models import Level, StructureQuerySet, flag

REQUIRED_RANK = Case(*(When(required_level=level.value, then=level.rank) for level in Level))


class Basis(models.TextChoices):
    APPROVED = "approved", "Approved"
    EARLIER = "earlier", "Earlier assessment, imported"
    CALCULATED = "calculated", "Calculated, not approved"
    NONE = "none", "Never assessed"


# With no approval, the lower of the earlier rating and the latest calculation stands.
_EARLIER = Q(earlier_rank__isnull=False) & (Q(rated_rank=None) | Q(earlier_rank__lte=F("rated_rank")))
# It asks for the rank, not the row: PostgreSQL then expects few groups, and counts them without sorting.
BASIS = Case(
    When(capacity__rank__isnull=False, then=Value(Basis.APPROVED.value)),
    When(_EARLIER, then=Value(Basis.EARLIER.value)),
    When(rated_rank__isnull=False, then=Value(Basis.CALCULATED.value)),
    default=Value(Basis.NONE.value),
)
RANK = Coalesce("capacity__rank", Case(When(_EARLIER, then="earlier_rank"), default="rated_rank"))
#: For `alias` or `annotate`.
STANDING = {"basis": BASIS, "standing_rank": RANK}


def level_of(rank: int | None) -> Level | None:
    return None if rank is None else Level.of_rank(rank)


def with_outlook(structures: StructureQuerySet) -> StructureQuerySet:
    return structures.select_related("outlook").annotate(outlook_overtaken=flag(outlook_overtaken()))
