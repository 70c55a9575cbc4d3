"""A slab's bending by plastic analysis."""

from engine.record import Frozen
from engine.results.pictures import Figure


class PlasticCase(Frozen):
    """Every figure is a capacity factor, rounded down."""

    title: str
    elastic: float
    #: Both are for the worst traffic that was found. They are None if a solution failed its own check.
    lower_bound: float | None
    upper_bound: float | None
    #: The factor at which a yield line would have turned as far as it may.
    rotation_limit: float
    #: The lesser of the lower bound and the rotation limit, or the elastic factor if that is more. A level takes no
    #: more than a lighter one does.
    bending: float


class PlasticResult(Frozen):
    #: By the keys of `RatingResult.cases`.
    cases: dict[str, PlasticCase]
    #: The level whose collapse is worked and drawn, if any.
    shown: str = ""
    #: Keys of `RatingResult.calculations`.
    working: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()


class Bounds(Frozen):
    """On the multiple of one unfactored load at which a slab collapses. They are not rounded."""

    load: str
    lower_bound: float
    upper_bound: float
    #: In words, any steel that cannot be relied on to yield.
    left_out: tuple[str, ...]
