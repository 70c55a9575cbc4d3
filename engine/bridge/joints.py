"""Cut a line beam or a grillage at its joints, so that each length between them is a deck of its own."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from engine.bridge.base import Part
from engine.bridge.beams import CELL_KEYS
from engine.bridge.deck import BarRun, LineBeam, Region, section_names
from engine.bridge.deterioration import Deterioration
from engine.bridge.grillage import Grillage, OtherMembers
from engine.bridge.model import Bridge
from engine.bridge.prestress import Prestressed
from engine.errors import Path, Problem

#: Positions this close, in m, are one position.
_CLOSE = 1e-6


def _moved(value: Any, by: float) -> Any:
    """With every position along the deck, however deep it lies, made less by so much."""
    if isinstance(value, tuple):
        return tuple(_moved(each, by) for each in value)
    if not isinstance(value, Part):
        return value
    return value.model_copy(
        update={
            key: round(each - by, 9) if key in ("from_m", "to_m", "at_m") else _moved(each, by)
            for key, each in value
            if each is not None
        }
    )


def sections_used(deck: LineBeam | Grillage, record: Deterioration | None = None) -> list[str]:
    """Along the deck and across it: all of them, or those that a record may lie in."""
    if isinstance(deck, LineBeam):
        regions, across = deck.regions, []
    else:
        numbers = (record and record.members) or range(1, deck.members + 1)
        regions = tuple(each for number in numbers for each in deck.regions_of(number))
        across = [deck.transverse.section, deck.edge_cantilevers.section or deck.transverse.section]
        across += [each.section for each in deck.diaphragms]
        across += [getattr(deck.cells, key) for key in CELL_KEYS if deck.cells]
    under = (e for e in regions if not record or (e.from_m < record.to_m and record.from_m < e.to_m))
    return [*dict.fromkeys([*section_names(under), *across])]


class Cut:
    """The length from one support to another. Its positions and its supports count from its own left end."""

    def __init__(self, whole: Bridge, first: int, last: int) -> None:
        deck = whole.deck
        assert isinstance(deck, LineBeam | Grillage)
        self.whole, self.deck, self.first, self.last = whole, deck, first, last
        supports = deck.supports()
        self._at_the_left, self._at_the_right = first == 1, last == len(supports)
        self.start = 0 if self._at_the_left else supports[first - 1]
        self.end = deck.length() if self._at_the_right else supports[last - 1]
        #: Where the whole deck has what this length has at each path.
        self.paths: dict[Path, Path] = {}
        own = self._deck()
        records = self._rows(("deterioration",), whole.deterioration, lambda each: self._record(own, each))
        self.bridge = whole.model_copy(
            update={"deck": own, "prestress": self._prestress(own), "deterioration": records}
        )

    def _rows(self, path: Path, rows: Iterable[Any], part: Callable[[Any], Any]) -> tuple[Any, ...]:
        kept = [(index, own) for index, each in enumerate(rows) if (own := part(each)) is not None]
        self.paths |= {(*path, new): (*path, old) for new, (old, _) in enumerate(kept)}
        return tuple(each for _, each in kept)

    def _holds(self, x: float) -> bool:
        """What stands on a joint belongs to the length on its left."""
        return (self._at_the_left or x > self.start + _CLOSE) and (
            self._at_the_right or x <= self.end + _CLOSE
        )

    def _point(self, part: Any) -> Any:
        return _moved(part, self.start) if self._holds(part.at_m) else None

    def _near(self, part: Any, reach: float) -> Any:
        return _moved(part, self.start) if self.start - reach <= part.at_m <= self.end + reach else None

    def _run(self, run: Any) -> Any:
        """Steel that passes a joint is that of the end of its own span, running on past the bearing."""
        return _moved(run, self.start) if self._holds((run.from_m + run.to_m) / 2) else None

    def _stretch(self, part: Any) -> Any:
        start = None if part.from_m is None else max(part.from_m, self.start)
        end = None if part.to_m is None else min(part.to_m, self.end)
        shared = (end or self.end) - (start or self.start)
        # However short it is, something that lies wholly within this length is kept.
        if shared <= (0 if (start, end) == (part.from_m, part.to_m) else _CLOSE):
            return None
        return _moved(part.model_copy(update={"from_m": start, "to_m": end}), self.start)

    def _load(self, load: Any) -> Any:
        return self._stretch(load) if load.at_m is None else self._point(load)

    def _of_a_support(self, part: Any) -> Any:
        if not (number := getattr(part, "support", None)):
            return part
        within = self.first <= number <= self.last
        return part.model_copy(update={"support": number - self.first + 1}) if within else None

    def _record(self, own: LineBeam | Grillage, record: Deterioration) -> Deterioration | None:
        """One that crosses a joint is left out of a length that has none of the steel that it names."""
        piece: Deterioration | None = self._stretch(record)
        name = getattr(record, "bars", None) or getattr(record, "tendons", None)
        if piece is None or name is None or self.start <= record.from_m < record.to_m <= self.end:
            return piece
        sections = (self.whole.sections[each] for each in sections_used(own, piece))
        names = {steel.name for e in sections for steel in (*e.bars, *e.shear_steel(), *e.tendons)}
        return piece if name in names else None

    def _lists(self, path: Path, holder: Part, parts: Mapping[str, Callable[[Any], Any]]) -> dict[str, Any]:
        return {
            key: self._rows((*path, key), getattr(holder, key), part)
            for key, part in parts.items()
            if hasattr(holder, key)
        }

    def _other(self, index: int, other: OtherMembers) -> OtherMembers:
        parts = {"regions": self._stretch, "detailing": self._run}
        own = self._lists(("deck", "other_members", index), other, parts)
        if other.end_supports and not self._at_the_left:
            own["end_supports"] = other.end_supports.limited(self.deck.end_supports, self.deck.joint_supports)
        return other.model_copy(update=own)

    def _ends(self) -> dict[str, Any]:
        deck = self.deck
        joint = "joint_supports" if deck.joint_supports else "end_supports"
        outer = "right_support" if deck.right_support else "end_supports"
        keys = {
            "end_supports": "end_supports" if self._at_the_left else joint,
            "right_support": outer if self._at_the_right else joint,
        }
        self.paths |= {("deck", own): ("deck", key) for own, key in keys.items()}
        left, right = (getattr(deck, key) for key in keys.values())
        return {"end_supports": left, "right_support": None if right == left else right}

    def _deck(self) -> LineBeam | Grillage:
        deck, spans = self.deck, self.deck.spans_m[self.first - 1 : self.last - 1]
        own = self._ends() | self._lists(
            ("deck",),
            deck,
            {
                "regions": self._stretch,
                "hinges_m": lambda x: round(x - self.start, 9) if self._holds(x) else None,
                "detailing": self._run,
                "permanent_loads": self._load,
                "movements": self._of_a_support,
                "bearings": self._of_a_support,
                # Each span has its own diaphragm at a joint.
                "diaphragms": lambda each: self._near(each, 1e-3),
            },
        )
        own |= {"spans_m": spans, "first_span": deck.first_span + self.first - 1}
        own |= {"joints_at_supports": (), "joint_supports": None}
        own["redistribute"] = deck.redistribute and len(spans) > 1
        if isinstance(deck, Grillage):
            own["other_members"] = tuple(self._other(*each) for each in enumerate(deck.other_members))
        else:
            arms = deck.cantilevers_m
            own["cantilevers_m"] = arms.model_copy(
                update={"left": arms.left * self._at_the_left, "right": arms.right * self._at_the_right}
            )
            own["bearing_breadth_mm"] = deck.bearing_breadth_mm if len(spans) > 1 else 0.0
        return deck.model_copy(update=own)

    def _tendons(self, deck: LineBeam | Grillage) -> set[str]:
        return {each.name for name in sections_used(deck) for each in self.whole.sections[name].tendons}

    def _end_block(self, block: Any, tendons: set[str]) -> Any:
        """It goes with the runs that end nearest to it. With none listed, tendons end at the joints."""
        runs = [each for each in self.whole.prestress.runs if each.tendons == block.tendons]
        gaps = [(abs(x - block.at_m), each) for each in runs for x in (each.from_m, each.to_m)]
        least = min((gap for gap, _ in gaps), default=math.inf)
        if least < 1e-3:
            own = any(self._run(each) for gap, each in gaps if gap < 1e-3)
            return _moved(block, self.start) if own else None
        return (block.tendons in tendons and self._near(block, 1e-3)) or self._point(block)

    def _prestress(self, own: LineBeam | Grillage) -> Prestressed:
        given, tendons = self.whole.prestress, self._tendons(own)
        parts = {
            "runs": self._run,
            "joints": self._point,
            "end_blocks": lambda e: self._end_block(e, tendons),
        }
        lists = self._lists(("prestress",), given, parts)
        reinforced = self._tendons(self.deck) and not tendons
        return (Prestressed() if reinforced else given).model_copy(update=lists)


def steel_without_runs(whole: Bridge, own: Bridge) -> Iterator[Problem]:
    """Steel with no run is taken as effective throughout, so a length may not lack one that its neighbour has."""
    deck, cut = whole.deck, own.deck
    assert isinstance(deck, LineBeam | Grillage)
    assert isinstance(cut, LineBeam | Grillage)

    def lacking(
        path: Path, elsewhere: Iterable[str], here: Iterable[str], held: set[str]
    ) -> Iterator[Problem]:
        for name in sorted(held.intersection(elsewhere).difference(here)):
            yield Problem(
                f"{name} has a run beyond a joint, but none in this length, whose sections hold it too; give it "
                "a run here, or use a section without it",
                path,
            )

    for (path, _, runs), (_, regions, own_runs) in zip(_detailed(deck), _detailed(cut), strict=True):
        bars = {layer.name for name in section_names(regions) for layer in own.sections[name].bars}
        yield from lacking(path, (e.bars for e in runs), (e.bars for e in own_runs), bars)
    tendons = {each.name for name in sections_used(cut) for each in own.sections[name].tendons}
    elsewhere, here = ([run.tendons for run in each.prestress.runs] for each in (whole, own))
    yield from lacking(("prestress", "runs"), elsewhere, here, tendons)


def _detailed(deck: LineBeam | Grillage) -> Iterator[tuple[Path, tuple[Region, ...], tuple[BarRun, ...]]]:
    """The regions and the runs of each kind of longitudinal member."""
    yield ("deck", "detailing"), deck.regions, deck.detailing
    for index, other in enumerate(deck.other_members if isinstance(deck, Grillage) else ()):
        yield ("deck", "other_members", index, "detailing"), other.regions, other.detailing
        # They inherit the deck's runs of bars that they do not describe.
        yield ("deck", "detailing"), other.regions, (*other.detailing, *deck.detailing)
