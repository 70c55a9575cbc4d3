"""Divide a bridge into what is rated separately: each of its decks, and each length of one between its joints."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from engine.bridge.deck import LineBeam
from engine.bridge.elements.external import External
from engine.bridge.grillage import Grillage
from engine.bridge.joints import Cut
from engine.bridge.model import Bridge, OtherDeck
from engine.bridge.traffic import Traffic
from engine.bridge.unit_rules import LANE_LOAD, NOT_PLACED
from engine.errors import InputError, Path


@dataclass(frozen=True, eq=False)
class Unit:
    """A deck, or a length of one, as a plain bridge. It keeps its own elements only to know of them."""

    name: str
    bridge: Bridge
    #: Where the file, or `whole`, has what the bridge has at each path.
    paths: Mapping[Path, Path] = field(default_factory=dict)
    #: The deck that it was cut from.
    whole: Unit | None = None
    #: How far along that it starts, in m; and the numbers there of its supports and its hinges.
    start: float = 0
    supports: range = range(0)
    hinges: range = range(0)
    #: Whether the file has other decks.
    among_others: bool = False

    @property
    def deck_name(self) -> str:
        return self.bridge.deck_name

    @property
    def spans(self) -> list[int]:
        first = getattr(self.bridge.deck, "first_span", 1)
        return list(range(first, first + len(self.supports) - 1))

    def covered_by(self, result: External) -> bool:
        """Whether an external result replaces a check of it."""
        if not result.replaces or result.deck not in (None, self.deck_name):
            return False
        return not result.spans or not set(result.spans).isdisjoint(self.spans)

    def without_lane_load(self) -> Unit:
        bridge = self.bridge.model_copy(update={"traffic": _without(self.bridge.traffic, LANE_LOAD)})
        return replace(self, bridge=bridge)

    def filed(self, path: Path) -> Path:
        size = next((n for n in range(len(path), 0, -1) if path[:n] in self.paths), 0)
        path = (*self.paths.get(path[:size], ()), *path[size:])
        return self.whole.filed(path) if self.whole else path

    def record_index(self, index: int) -> int:
        """The place in the file's `deterioration` of one of its own records."""
        return int(self.filed(("deterioration", index))[1])

    @contextmanager
    def located(self) -> Iterator[None]:
        """Put any refusal raised within in the terms of the file."""
        try:
            yield
        except InputError as error:
            origin = f", whose positions count from {self.start:g} m along the deck" if self.start else ""
            where = f" (in {self.name}{origin})" if self.whole or self.among_others else ""
            raise InputError(
                replace(each, message=each.message + where, path=self.filed(each.path or ("deck",)))
                for each in error.problems
            ) from None


def joints_of(deck: object) -> tuple[int, ...]:
    return deck.joints_at_supports if isinstance(deck, LineBeam | Grillage) else ()


def is_divided(bridge: Bridge) -> bool:
    return bool(bridge.other_decks or joints_of(bridge.deck))


def _own(bridge: Bridge, name: str, key: str) -> dict[int, Any]:
    return {i: each for i, each in enumerate(getattr(bridge, key)) if bridge.deck_of(each) == name}


def _without(traffic: Traffic, keys: Sequence[str]) -> Traffic:
    return traffic.model_copy(update={key: getattr(Traffic(), key) for key in keys})


def named_decks(bridge: Bridge) -> list[Unit]:
    """The file's decks, whole. The first is that under `deck`, and stands even if there is none."""
    if not is_divided(bridge):
        return [Unit(bridge.deck_name, bridge)]
    found = []
    decks: list[tuple[str, Path, Bridge | OtherDeck]] = [(bridge.deck_name, (), bridge)]
    decks += [(each.name, ("other_decks", index), each) for index, each in enumerate(bridge.other_decks)]
    for name, holder, given in decks:
        records, elements = _own(bridge, name, "deterioration"), _own(bridge, name, "elements")
        paths: dict[Path, Path] = {(key,): (*holder, key) for key in ("deck", "prestress")}
        for key, rows in (("deterioration", records), ("elements", elements)):
            paths |= {(key, new): (key, old) for new, old in enumerate(rows)}
        unplaced = NOT_PLACED.get(given.deck.analysis, ()) if given.deck else ()
        own = {
            "deck_name": name,
            "deck": given.deck,
            "prestress": given.prestress,
            "other_decks": (),
            "traffic": _without(bridge.traffic, unplaced),
            # A record keeps the number by which the whole file knows it.
            "deterioration": tuple(
                each.model_copy(update={"deck": None, "label": each.label or f"D{i + 1}"})
                for i, each in records.items()
            ),
            "elements": tuple(elements.values()),
        }
        found.append(Unit(name, bridge.model_copy(update=own), paths, among_others=bool(bridge.other_decks)))
    return found


def named_deck(bridge: Bridge, name: str | None) -> Unit:
    """With no name, the first."""
    decks = named_decks(bridge)
    if found := [each for each in decks if each.name == (name or bridge.deck_name)]:
        return found[0]
    raise InputError(f"there is no deck named {name}; expected one of: {'; '.join(e.name for e in decks)}")


def _spans_name(deck: Unit, numbers: Sequence[int]) -> str:
    *first, last = map(str, numbers)
    words = f"spans {', '.join(first)} and {last}" if first else f"span {last}"
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        words = f"spans {numbers[0]} to {last}"
    return f"{deck.name}, {words}" if deck.among_others else words.capitalize()


def between_joints(whole: Unit) -> list[Unit]:
    if not isinstance(deck := whole.bridge.deck, LineBeam | Grillage):
        return [whole]
    ends, found, hinge = [1, *sorted(deck.joints_at_supports), len(deck.spans_m) + 1], [], 1
    if len(ends) == 2:
        return [replace(whole, supports=range(1, ends[1] + 1), hinges=range(1, len(deck.hinges_m) + 1))]
    for first, last in itertools.pairwise(ends):
        cut = Cut(whole.bridge, first, last)
        hinges = range(hinge, hinge := hinge + len(getattr(cut.bridge.deck, "hinges_m", ())))
        unit = replace(whole, bridge=cut.bridge, paths=cut.paths, whole=whole, start=cut.start)
        unit = replace(unit, supports=range(first, last + 1), hinges=hinges)
        found.append(replace(unit, name=_spans_name(whole, unit.spans)))
    return found


def units_of(bridge: Bridge) -> list[Unit]:
    return [unit for each in named_decks(bridge) for unit in between_joints(each)]


def unit_at(bridge: Bridge, name: str | None, x: float) -> Unit:
    """That which holds a position along a named deck. At a joint, it is the one to the right."""
    units = between_joints(named_deck(bridge, name))
    return next((each for each in reversed(units) if each.start <= x), units[0])


def alike(units: Sequence[Unit]) -> list[list[Unit]]:
    """In groups, each of which need be rated only once. The joint at each hinge has its own description."""

    def likeness(unit: Unit) -> object:
        deck, records = unit.bridge.deck, range(len(unit.bridge.deterioration))
        if unit.hinges or not (unit.whole and deck):
            return unit
        own = deck.model_copy(update={"first_span": 1}), unit.bridge.prestress, unit.bridge.deterioration
        results = tuple(unit.covered_by(each) for each in unit.bridge.elements if isinstance(each, External))
        return unit.deck_name, *own, results, *map(unit.record_index, records)

    groups: dict[object, list[Unit]] = {}
    for each in units:
        groups.setdefault(likeness(each), []).append(each)
    return list(groups.values())


def title_of(units: Sequence[Unit]) -> str:
    """Such as "Approach, spans 1 and 3; Subway"."""
    by_deck: dict[Unit, list[int]] = {}
    for each in units:
        by_deck.setdefault(each.whole or each, []).extend(each.spans if each.whole else ())
    return "; ".join(
        deck.name
        if not spans or (deck.among_others and len(spans) == len(getattr(deck.bridge.deck, "spans_m", ())))
        else _spans_name(deck, sorted(spans))
        for deck, spans in by_deck.items()
    )
