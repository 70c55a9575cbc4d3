"""Both bounds, brought closer if they are far apart."""

from collections.abc import Sequence

from engine.errors import SolverError
from engine.mechanics.plastic.lower import LowerBound, lower_bound
from engine.mechanics.plastic.mechanism import Mechanism
from engine.mechanics.plastic.strength import Strength
from engine.mechanics.plastic.upper import upper_bound
from engine.mechanics.plate.slab import Load, Slab

_FAR_APART, _STILL_FAR = 1.05, 1.1


def both_bounds(
    slab: Slab, strengths: Sequence[Strength], fixed: Sequence[Load], live: Sequence[Load]
) -> tuple[LowerBound, Mechanism]:
    lower, upper = lower_bound(slab, strengths, fixed, live), upper_bound(slab, strengths, fixed, live)
    if upper.factor > _FAR_APART * lower.factor:
        lower = lower_bound(slab, strengths, fixed, live, refinements=2)
    if upper.factor > _STILL_FAR * lower.factor:
        # On few nodes, the search can follow the wrong mechanism from the start.
        upper = min(upper, upper_bound(slab, strengths, fixed, live, nodes=180), key=lambda each: each.factor)
    if lower.factor > upper.factor:
        raise SolverError("the lower bound is above the upper bound")
    return lower, upper
