"""The decks of a bridge that has several, or that has joints; and the loads that they put on its elements."""

import functools
from collections.abc import Callable
from dataclasses import replace

from engine.analysis.joint_reactions import under_a_joint
from engine.bridge import Bridge
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.bridge.joints import steel_without_runs
from engine.bridge.units import Unit, alike, between_joints, named_decks
from engine.errors import InputError, Problem
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase
from engine.loading.combinations import Group, Loads, Unchecked
from engine.loading.soil import is_deep
from engine.rating.deck import Deck


def own_case(deck: Deck, case: LoadCase) -> LoadCase | None:
    """The deck's form of a loading of the bridge. Imported effects number their cases in their own way."""

    def meaning(each: LoadCase) -> object:
        return each.kind, each.name, each.speed, each.accompanied

    return next((each for each in deck.cases if meaning(each) == meaning(case)), None)


def _retitled(loads: Loads, title: Callable[[str], str]) -> Loads:
    def each(groups: tuple[Group, ...]) -> tuple[Group, ...]:
        return tuple(tuple(replace(e, title=title(e.title)) for e in group) for group in groups)

    return Loads(each(loads.fixed), each(loads.traffic))


def loaded_units(bridge: Bridge, loading: LoadingSet) -> list[Unit]:
    """Each with the traffic that it takes. Beside other decks, model 2 passes over one that is buried."""

    def buried(deck: Unit) -> bool:
        cover = getattr(deck.bridge.deck, "cover", None)
        with deck.located():
            return bool(deck.among_others and cover and is_deep(cover, loading))

    decks = (each.without_lane_load() if buried(each) else each for each in named_decks(bridge))
    return [unit for each in decks for unit in between_joints(each)]


class Decks:
    """Building them checks their input, and places no traffic."""

    def __init__(self, bridge: Bridge, loading: LoadingSet, build: Callable[[Bridge], Deck | None]) -> None:
        self.bridge, self._build, self.units = bridge, build, loaded_units(bridge, loading)
        #: The first of each group of units that are alike, with the group.
        self.groups = {group[0]: group for group in alike(self.units)}
        self.built: dict[Unit, Deck] = {}
        problems: list[Problem] = []
        for first, group in self.groups.items():
            try:
                self.built |= dict.fromkeys(group, self._deck(first, first.bridge))
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(problems)
        self.long = max(each.long for each in self.built.values())
        self._joined = functools.cache(self._whole)

    def _deck(self, unit: Unit, bridge: Bridge) -> Deck:
        with unit.located():
            if unit.whole and (problems := [*dict.fromkeys(steel_without_runs(unit.whole.bridge, bridge))]):
                raise InputError(problems)
            deck = self._build(bridge)
        assert deck
        return deck

    def _whole(self, unit: Unit) -> Deck:
        """With its joints in it, and only to be asked what traffic does to the supports under them."""
        assert unit.bridge.deck
        plain = unit.bridge.deck.model_copy(update={"redistribute": False, "movements": ()})
        softened = tuple(each for each in unit.bridge.deterioration if each.type == "internal_degradation")
        return self._deck(unit, unit.bridge.model_copy(update={"deck": plain, "deterioration": softened}))

    @property
    def cases(self) -> list[LoadCase]:
        """Every loading of any deck. A vehicle that is placed on one has all of its cases."""
        every = [case for deck in self.built.values() for case in deck.cases]
        placed = {each.name for each in every if each.vehicle}
        found = (each for each in every if each.kind != "special" or each.vehicle or each.name not in placed)
        return sorted({each.key: each for each in found}.values(), key=lambda each: each.kind != "level")

    def _from(self, unit: Unit, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads:
        deck, own = self.built[unit], source
        if not (known := own_case(deck, case)):
            raise Unchecked(f"{unit.name} is not rated for it")
        if isinstance(source, DeckReaction):
            key, numbers = ("hinge", unit.hinges) if source.hinge else ("support", unit.supports)
            own = source.model_copy(update={key: numbers.index(getattr(source, key)) + 1})
        found = deck.on_element(own, replace(known, chord_from=case.chord_from))
        local, whole = (getattr(each, "title", "") for each in (own, source))
        return _retitled(found, lambda title: f"{unit.name}: {whole}{title.removeprefix(local)}")

    def _at_a_joint(self, left: Unit, right: Unit, source: DeckReaction, case: LoadCase) -> Loads:
        assert left.whole
        sides = self._from(left, source, case), self._from(right, source, case)
        together = self._joined(left.whole).on_element(source, case)
        return under_a_joint(source, case, _retitled(together, lambda title: f"Both spans: {title}"), *sides)

    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads:
        if isinstance(source, MemberEffects):
            return self._from(self.units[0], source, case)
        units = [
            each
            for each in self.units
            if each.deck_name == self.bridge.deck_of(source)
            and (source.support in each.supports or source.hinge in each.hinges)
        ]
        if units[1:] and not source.side:
            return self._at_a_joint(units[0], units[1], source, case)
        return self._from(units[-1 if source.side == "right" else 0], source, case)
