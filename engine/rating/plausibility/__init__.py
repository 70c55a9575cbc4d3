"""A second look at a bridge file, for figures that its ranges accept but that are probably slips.

The limits here are those of plausibility. None is a figure of a standard, and none changes a result.
"""

from engine.bridge import Bridge
from engine.loading import LoadingSet
from engine.rating.plausibility.figures import odd_figures
from engine.record import Notice


def doubts(bridge: Bridge, loading: LoadingSet) -> tuple[Notice, ...]:
    """It needs no rating. Each key is `doubt-RULE:PATH`, where the path is spelt as in an error."""
    return tuple(odd_figures(bridge))
