"""A second look at a bridge file, for figures that its ranges accept but that are probably slips.

The limits here are those of plausibility. None is a figure of a standard, and none changes a result.
"""

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.units import Unit, named_decks
from engine.errors import dotted
from engine.loading import LoadingSet
from engine.loading.worked import with_loads_worked
from engine.rating.plausibility.decks import odd_deck, odd_vehicles
from engine.rating.plausibility.elements import odd_elements
from engine.rating.plausibility.figures import odd_figures
from engine.rating.plausibility.imported import odd_effects
from engine.rating.plausibility.sections import odd_sections
from engine.record import Notice


def _filed(unit: Unit, notice: Notice) -> Notice:
    """With the place that the file has it at, and the name of its deck if there are others."""
    rule, _, place = notice.key.partition(":")
    own = next((dotted(each) for each in unit.paths if place.startswith(dotted(each))), None)
    if own is None or not unit.among_others:
        return notice
    filed = {dotted(each): dotted(path) for each, path in unit.paths.items()}[own] + place.removeprefix(own)
    return notice.model_copy(update={"key": f"{rule}:{filed}", "title": f"{unit.name}: {notice.title}"})


def doubts(bridge: Bridge, loading: LoadingSet) -> tuple[Notice, ...]:
    """It needs no rating. Each key is `doubt-RULE:PATH`, where the path is spelt as in an error."""
    found = [*odd_figures(bridge), *odd_sections(bridge), *odd_vehicles(bridge, loading)]
    for unit in named_decks(bridge):
        if isinstance(deck := unit.bridge.deck, Imported):
            found += (_filed(unit, each) for each in odd_effects(unit.bridge, deck, loading))
        elif isinstance(deck, LineBeam | Grillage):
            with unit.located():
                worked = with_loads_worked(unit.bridge, loading)
            assert isinstance(worked.deck, LineBeam | Grillage)
            found += (_filed(unit, each) for each in odd_deck(worked, worked.deck, loading))
    first: dict[str, Notice] = {}
    for each in (*found, *odd_elements(bridge, loading)):
        first.setdefault(each.key, each)
    return tuple(first.values())
