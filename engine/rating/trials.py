"""What studies and forecasts share: the bridge that they rerun, and its defects wherever they lie."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration
from engine.bridge.elements.external import External
from engine.members.defects import defect_title
from engine.rating.deck import Deck


def for_levels(bridge: Bridge) -> Bridge:
    """Special vehicles do not set a level, so they go, unless an element may name one."""
    none = {"special_vehicles": (), "hb_units": None, "own_vehicles": ()}
    return (
        bridge
        if bridge.elements
        else bridge.model_copy(update={"traffic": bridge.traffic.model_copy(update=none)})
    )


def outside_results(bridge: Bridge) -> list[External]:
    return [each for each in bridge.elements if isinstance(each, External) and each.result]


@dataclass(frozen=True)
class Defect:
    #: The name of the element that it is on. Empty for the deck.
    element: str
    index: int
    record: Deterioration

    @property
    def key(self) -> str:
        """Its place in the bridge file, as `#1` on the deck or `#Pier column/2`."""
        return "#" + (f"{self.element}/" if self.element else "") + str(self.index + 1)

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.element or self.record.deck, defect_title(self.record))))


def defects_on(bridge: Bridge, element: str) -> tuple[Deterioration, ...]:
    holder = next(each for each in bridge.elements if each.name == element) if element else bridge
    return getattr(holder, "deterioration", ())


def all_defects(bridge: Bridge) -> list[Defect]:
    holders = ("", *(each.name for each in bridge.elements))
    return [Defect(name, *each) for name in holders for each in enumerate(defects_on(bridge, name))]


def with_defects(bridge: Bridge, element: str, records: Sequence[Deterioration]) -> Bridge:
    """The bridge with other records on its deck, or on one element."""
    change = {"deterioration": tuple(records)}
    if not element:
        return bridge.model_copy(update=change)
    elements = (each.model_copy(update=change) if each.name == element else each for each in bridge.elements)
    return bridge.model_copy(update={"elements": tuple(elements)})


def earlier_decks() -> deque[Deck]:
    """Only the latest few are kept, which bounds the memory."""
    return deque(maxlen=3)
