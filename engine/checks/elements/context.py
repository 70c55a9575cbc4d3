"""What an element's checks may ask of the bridge: materials, damage and loads."""

import itertools
from typing import Any, Protocol

import numpy as np

from engine.bridge import Bridge
from engine.bridge import sections as given
from engine.bridge.deterioration import Deterioration
from engine.bridge.elements.base import DeckReaction, ElementBase, ElementLoads, MemberEffects
from engine.bridge.elements.rules import names_of
from engine.bridge.grillage import Grillage
from engine.bridge.raw import holders
from engine.bridge.units import named_decks
from engine.cs455.materials import Concrete
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase
from engine.loading.combinations import MY, Loads
from engine.loading.given import given_loads
from engine.members.damage import Damage, damage_at, has_steel
from engine.members.materials import materials_used, resolve_materials
from engine.members.sections import SectionBuilder


def material_names(bridge: Bridge, element: ElementBase) -> list[str]:
    """Those that the element names, and those of the sections that it names."""
    parts = [holder for _, holder in holders(element.model_dump(), ())]
    names = {each[key] for each in parts for word in ("concrete", "steel") for key in names_of(each, word)}
    names.update(materials_used(bridge, [each[key] for each in parts for key in names_of(each, "section")]))
    return [name for name in bridge.materials if name in names]


class DeckLoads(Protocol):
    """What an element takes from the deck. Raises `Unchecked` if it has nothing for the loading."""

    #: Its loaded length, if that is too long for model 1 alone; else nil.
    long: float

    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads: ...


class Shared:
    """What all of a bridge's elements share. Without the `deck` they can be described, but not loaded by it."""

    def __init__(self, bridge: Bridge, loading_set: LoadingSet, deck: DeckLoads | None = None) -> None:
        self.bridge, self.loading_set, self.deck = bridge, loading_set, deck
        #: By the name of each deck, a bridge that has that deck alone, and every element.
        self.bridges = {
            each.name: each.bridge.model_copy(update={"elements": bridge.elements})
            for each in named_decks(bridge)
        }
        names = [name for each in bridge.elements for name in material_names(bridge, each)]
        self.materials = resolve_materials(bridge, [], dated=True, also=names)
        #: The analysis of each crosshead, by its name, which its columns share.
        self.frames: dict[str, Any] = {}


class Context:
    def __init__(self, shared: Shared, element: ElementBase) -> None:
        self.shared, self.loading_set = shared, shared.loading_set
        self.bridge = shared.bridges[shared.bridge.deck_of(element)]
        self.materials, self.name = shared.materials, element.name
        self.records: tuple[Deterioration, ...] = getattr(element, "deterioration", ())
        #: What `damages` was asked about, by which the records are described.
        self.damaged: list[tuple[given.Section, Concrete]] = []

    def grillage(self, deck: str) -> Grillage | None:
        """The deck of that name, if it is one."""
        found = self.shared.bridges[deck].deck
        return found if isinstance(found, Grillage) else None

    def builder(self, section: str) -> SectionBuilder:
        return SectionBuilder(section, self.bridge.sections[section], self.materials)

    def damages(self, section: given.Section, concrete: Concrete) -> list[Damage]:
        """Each different state along the element, the sound one first. A check must hold in all of them."""
        self.damaged.append((section, concrete))
        ends = sorted({x for each in self.records for x in (each.from_m, each.to_m)})
        found = [Damage(concrete)]
        for start, end in itertools.pairwise(ends):
            if (
                damage := damage_at((start + end) / 2, dict(enumerate(self.records)), section, concrete)
            ) not in found:
                found.append(damage)
        return found

    def check_records(self) -> None:
        """No record may be passed over."""
        for index, record in enumerate(self.records):
            name = getattr(record, "bars", None)
            if not any(name is None or has_steel(section, name) for section, _ in self.damaged):
                fault = (
                    f"the element has no steel named {name}" if name else "no check of this element uses it"
                )
                raise InputError(fault, ("deterioration", index, *(["bars"] if name else [])))

    def loads(self, loads: ElementLoads, loading: LoadCase) -> Loads:
        """N, Vx, Vy, Mx and My. Raises `Unchecked` if a source has nothing for the loading."""
        found = given_loads([(each, each.values()) for each in loads.effects], loading, self.loading_set)
        sources: list[DeckReaction | MemberEffects] = [
            *(each.model_copy(update={"deck": self.bridge.deck_of(each)}) for each in loads.reactions),
            *([loads.member] if loads.member else []),
        ]
        rows = {
            (self.bridge.deck_of(each), each.side) for each in loads.reactions if each.centre_m is not None
        }
        for source in reversed(sources):
            assert self.shared.deck
            own = self.shared.deck.on_element(source, loading)
            if len(rows) > 1 and isinstance(source, DeckReaction) and source.x_mm:
                # Rows of bearings on different decks would combine in too many ways with this moment in them.
                along = np.eye(5)[MY]
                own = own.mapped(np.diag(1 - along)) + own.moment_alone(along)
            found = own + found
        return found
