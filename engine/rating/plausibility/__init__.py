"""A second look at a bridge file, for figures that its ranges accept but that are probably slips.

The limits here are those of plausibility. None is a figure of a standard, and none changes a result.
"""

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.loading import LoadingSet
from engine.rating.plausibility.decks import odd_deck, odd_vehicles
from engine.rating.plausibility.elements import odd_elements
from engine.rating.plausibility.figures import odd_figures
from engine.rating.plausibility.imported import odd_effects
from engine.rating.plausibility.sections import odd_sections
from engine.record import Notice


def doubts(bridge: Bridge, loading: LoadingSet) -> tuple[Notice, ...]:
    """It needs no rating. Each key is `doubt-RULE:PATH`, where the path is spelt as in an error."""
    found = [*odd_figures(bridge), *odd_sections(bridge), *odd_vehicles(bridge, loading)]
    if isinstance(bridge.deck, Imported):
        found += odd_effects(bridge, bridge.deck, loading)
    elif isinstance(bridge.deck, LineBeam | Grillage):
        found += odd_deck(bridge, bridge.deck, loading)
    first: dict[str, Notice] = {}
    for each in (*found, *odd_elements(bridge, loading)):
        first.setdefault(each.key, each)
    return tuple(first.values())
