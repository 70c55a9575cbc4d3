"""Find again the section that a governing check was made on, by matching it to the check's own working.

A result rounds its positions, and some checks take the weakest section within a reach. So each section that it
could be is built, and the one whose steel, damage and bond are those that the rating printed is taken.
"""

import functools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.bridge.sections import Face
from engine.cs455.section import Section, effective_depth
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.rating.imported.rating import build_members
from engine.rating.line_deck import LineDeck
from engine.rating.result import Outcome
from engine.record import Calculation, Sheet, Step

if TYPE_CHECKING:
    from engine.rating.grillage.members import Members

#: Positions within the rounding of a result's, in m.
_ROUNDING = (0, 1e-5, -1e-5, 5e-4, -5e-4, 1e-3, -1e-3)
_AGREEMENT = 0.02
NOT_REBUILT = "this version cannot rebuild the section that the rating used; rate the bridge again"
#: Clauses whose steps describe damage, so that a section without them is another section.
_DAMAGE = ("A2.1", "A2.2", "B3")


@dataclass(frozen=True)
class Found:
    deck: LineDeck
    x: float
    face: Face
    section: Section
    working: Calculation


def _key(step: Step) -> tuple[str, str, str]:
    return step.title, step.symbol, step.note if step.value is None else ""


def _mismatch(built: Sequence[Step], printed: Sequence[Step]) -> float:
    """The worst relative difference between a section's steps and those of the rating."""
    own, worst = {_key(each) for each in built}, 0.0
    if any(each.clause in _DAMAGE and _key(each) not in own for each in printed):
        return math.inf
    for step in built:
        values = [each.value or 0 for each in printed if _key(each) == _key(step)]
        if not values and step.clause in (*_DAMAGE, "Geometry") and step.symbol != "d":
            return math.inf
        value = step.value or 0
        worst = max(
            worst, min((abs(value - each) / max(abs(value), abs(each), 1) for each in values), default=0)
        )
    return worst


class Places:
    def __init__(self, bridge: Bridge, loading: LoadingSet) -> None:
        self.bridge, self.loading = bridge, loading

    @functools.cached_property
    def _members(self) -> "Members":
        # Only a grillage needs sparse matrices, which are slow to import.
        from engine.rating.grillage.members import Members

        assert isinstance(self.bridge.deck, Grillage)
        return Members(self.bridge, self.bridge.deck)

    @functools.cached_property
    def _bays(self) -> list[list[float]]:
        from engine.rating.grillage.mesh import Mesh

        return list(Mesh(self._members, self.loading).bays.tolist())

    @functools.cached_property
    def _named(self) -> dict[str, LineDeck]:
        deck = self.bridge.deck
        if isinstance(deck, Imported):
            return {each.name: each for each in build_members(self.bridge, deck)}
        if isinstance(deck, Grillage):
            return {deck.member_name(n): each.deck for n, each in enumerate(self._members.longitudinal, 1)}
        line = LineDeck(self.bridge, loading=self.loading)
        return {each.name: line for each in line.members}

    def _within_bays(self, decks: Sequence[LineDeck], at: float) -> Iterator[tuple[LineDeck, float]]:
        nearest = min(range(len(self._bays)), key=lambda i: abs(sum(self._bays[i]) / 2 - at))
        bays = self._bays[max(nearest - 2, 0) : nearest + 3]
        for deck in dict.fromkeys(decks):
            cuts = {at, *(x for bay in bays for x in bay), *deck.zones.edges, *deck.anchorages.edges()}
            near = sorted((x for x in cuts if bays[0][0] <= x <= bays[-1][1]), key=lambda x: abs(x - at))
            yield from ((deck, x + side) for x in near for side in (1e-3, -1e-3))

    def _places(self, outcome: Outcome, across: bool) -> Iterator[tuple[LineDeck, float]]:
        at, along = outcome.position_m, self._named.get(outcome.member)
        if not isinstance(self.bridge.deck, Grillage):
            yield from ((along, at + each) for each in _ROUNDING if along)
        elif across or not along:
            members = self._members
            crossing = (
                *members.panels,
                *members.cantilevers,
                *(each for row in members.diaphragms for each in row),
            )
            yield from self._within_bays([each.deck for each in crossing], at)
        elif outcome.clause == "6.2":
            yield from self._within_bays([along], at)
        else:
            edges = [each.deck for each in self._members.edge_zones.values()]
            yield from (
                (deck, at + e) for deck in (edges if outcome.clause == "6.13" else [along]) for e in _ROUNDING
            )

    def candidates(self, outcome: Outcome, *, across: bool = False) -> Iterator[tuple[LineDeck, float, bool]]:
        """The likeliest first, each with whether its member spans across the deck."""
        for deck, x in self._places(outcome, across):
            if 0 <= x <= deck.length and (across or deck.zones.at(x).builder.name == outcome.section):
                yield deck, x, across or outcome.member not in self._named

    def find(
        self, outcome: Outcome, printed: Sequence[Step], faces: Sequence[Face], *, across: bool = False
    ) -> Found:
        """`across` asks for a slab's transverse bars at the place of a check that belongs to a strip."""
        best: tuple[float, Found] | None = None
        for deck, x, _ in self.candidates(outcome, across=across):
            for face in faces:
                sheet = Sheet()
                section = deck.section(x, face, sheet, links=outcome.effect == "shear")
                if outcome.effect == "shear":
                    effective_depth(sheet, section)
                if (error := _mismatch(sheet.steps, printed)) < (best[0] if best else _AGREEMENT):
                    title = f"Section {deck.zones.at(x).builder.name}, as the rating found it"
                    best = error, Found(deck, x, face, section, sheet.calculation(title))
            if best and best[0] < 1e-9:
                break
        if best is None:
            raise InputError(NOT_REBUILT)
        return best[1]
