"""What a structure carries, and how two levels compare: in Python, and in the database."""

from django.db import models
from django.db.models import F, Q


class Level(models.TextChoices):
    """What a structure carries: the assessment live loading levels, heaviest first, and then a footbridge's."""

    NORMAL_TRAFFIC = "normal_traffic", "Normal traffic (40/44 t)"
    T26 = "26t", "26 t"
    T18 = "18t", "18 t"
    T7_5 = "7.5t", "7.5 t"
    T3 = "3t", "3 t"
    NONE = "none", "Below 3 t"
    FOOTBRIDGE = "footbridge", "Footbridge loading"
    CROWD_ONLY = "crowd_only", "Crowd, but not the service vehicle"
    BELOW_CROWD = "below_crowd", "Below the required crowd"

    @property
    def rank(self) -> int:
        """As it is stored. Compare two levels with `is_lower_than`, and two columns with `lower_than`."""
        return _RISING.index(self)

    @property
    def on_foot(self) -> bool:
        return self not in ROAD_LEVELS

    def is_lower_than(self, other: str) -> bool:
        """A footbridge carries no lorry, so its levels lie between 3 t and below 3 t."""
        return _CARRYING.index(self) < _CARRYING.index(Level(other))

    def meets(self, required: str) -> bool:
        """A road bridge's rating says nothing of a crowd, nor a footbridge's of lorries."""
        return self.on_foot == Level(required).on_foot and not self.is_lower_than(required)

    @classmethod
    def of_rank(cls, rank: int) -> "Level":
        return _RISING[rank]


ROAD_LEVELS = tuple(Level)[:6]
_RISING = (*ROAD_LEVELS[::-1], *tuple(Level)[:5:-1])
_CARRYING = (Level.NONE, *_RISING[len(ROAD_LEVELS) :], *_RISING[1 : len(ROAD_LEVELS)])
#: The choices of a road bridge's level, and of the level that any structure can be required to carry.
ROAD_CHOICES = Level.choices[:6]
REQUIRED_CHOICES = [*ROAD_CHOICES[:-1], (Level.FOOTBRIDGE.value, Level.FOOTBRIDGE.label)]


def lower_than(rank: str, other: str) -> Q:
    """`Level.is_lower_than`, for two columns of ranks."""
    top, lorries = Level.NORMAL_TRAFFIC.rank, (Level.T3.rank, Level.NORMAL_TRAFFIC.rank)
    on_foot = Q((f"{rank}__gt", top))
    in_order = on_foot | Q((rank, Level.NONE.rank)) | Q((f"{other}__lte", top))
    return (Q((f"{rank}__lt", F(other))) & in_order) | (on_foot & Q((f"{other}__range", lorries)))


def below_required(rank: str, structure: str = "") -> Q:
    """`Level.meets`, negated, for a column of ranks. `structure` is the path to the structure, if it is joined."""
    required = f"{structure}required_rank"
    on_foot, on_a_road = (Q((f"{required}__isnull", each)) for each in (True, False))
    return (
        Q((f"{rank}__lt", F(required)))
        | (on_a_road & Q((f"{rank}__gt", Level.NORMAL_TRAFFIC.rank)))
        | (on_foot & Q((f"{rank}__lt", Level.FOOTBRIDGE.rank)))
    )
