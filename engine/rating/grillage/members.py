"""The members of a deck. Each is described as a line beam, which then gives its sections and resistances."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.bridge import Bridge
from engine.bridge import sections as given
from engine.bridge.beams import CELL_KEYS
from engine.bridge.deck import BarRun, EndSupport, LineBeam, PermanentLoad, Region
from engine.bridge.deterioration import (
    Delamination,
    Deterioration,
    GeneralCorrosion,
    LocalCorrosion,
    TendonDefect,
)
from engine.bridge.grillage import Grillage, OtherMembers
from engine.bridge.traffic import Traffic
from engine.cs455.moment import moment_resistance
from engine.cs455.section import Section
from engine.errors import InputError, Path, Problem
from engine.mechanics.arrays import Floats
from engine.rating.beams.member_torsion import MemberTorsion
from engine.rating.damage import has_steel
from engine.rating.grillage.edge_zones import edge_zone as zone_of
from engine.rating.line_deck import LineDeck
from engine.rating.line_shear import LineShear, ShearRule
from engine.rating.materials import Materials, resolve_materials
from engine.rating.modes import Limits, LineLimits
from engine.rating.permanent import Permanent
from engine.rating.prestress.scope import check_deck
from engine.rating.sections import SectionBuilder
from engine.rating.stations import BESIDE, Stations
from engine.rating.zones import distinct
from engine.record import SILENT, Sheet


def overall_width(section: given.Section) -> float:
    """In m."""
    return float(np.ptp([x for x, _ in section.shape.outline()])) / 1e3


class _Unloaded(Permanent):
    """The grillage finds the permanent effects, so the line beam is asked for resistances alone."""

    def __init__(self) -> None:
        pass

    def worst(self, x: Floats) -> Floats:
        return np.zeros((2, 2, len(x)))


class _CarriedShear(LineShear):
    """Where a member has no bearing of its own, nothing presses up on it, so its shear is not enhanced."""

    def __init__(self, deck: LineDeck, carried: Sequence[float]) -> None:
        super().__init__(deck)
        self.carried = carried

    def rules(self, x: float, face: given.Face, sheet: Sheet = SILENT) -> dict[int, ShearRule]:
        return {
            sign: replace(rule, supports=(None, *rule.supports))
            if rule.supports[0] and rule.supports[0].x in self.carried
            else rule
            for sign, rule in super().rules(x, face, sheet).items()
        }


class Member:
    def __init__(
        self, deck: LineDeck, records: list[int], carried: Sequence[float], torsion: str, across: bool
    ) -> None:
        self.deck = deck
        #: The index in the bridge file of each of the line beam's deterioration records.
        self.records = records
        self.limits = LineLimits(deck, _Unloaded())
        if carried:
            self.limits.shear = _CarriedShear(deck, carried)
        self.torsion = MemberTorsion(self.limits.shear, torsion, supported=not across)
        self._moments: dict[Section, float] = {}
        self._widths = {name: overall_width(each.given) for name, each in deck.builders.items()}

    def builder(self, x: float) -> SectionBuilder:
        return self.deck.zones.at(x).builder

    def width(self, x: float) -> float:
        """Of the section as it was described, in m."""
        return self._widths[self.builder(x).name]

    def edges(self) -> list[float]:
        """Where a resistance steps or turns."""
        stations = self.limits.stations()
        starts = stations.x[np.unique(stations.piece, return_index=True)[1]] - BESIDE
        return distinct(starts.round(8).tolist(), self.deck.length, self.deck.given.supports())

    def at(self, x: Floats, pieces: Sequence[int]) -> Limits:
        unused = np.zeros(len(x), dtype=np.intp)
        return self.limits.at(Stations(x, x, np.array(pieces), unused, unused > 0))

    def weakest(self, start: float, end: float, resistance: Callable[[float], float]) -> tuple[float, float]:
        """The least of a resistance between two positions, with the condition factor, and where it is."""
        cuts = [start, *(x for x in self.limits.shear.edges if start + 1e-3 < x < end - 1e-3), end]
        places = [x for a, b in itertools.pairwise(cuts) for x in (a + 1e-3, b - 1e-3)]
        value, x = min((resistance(x), x) for x in places)
        return self.deck.given.condition_factor * value, x

    def moment(self, x: float, face: given.Face) -> float:
        """In kNm."""
        section = self.deck.section(x, face)
        if section not in self._moments:
            found = moment_resistance(SILENT, section, self.deck.given.moment_method)
            self._moments[section] = float(found) / 1e6
        return self._moments[section]


def _lies_in(record: Deterioration, sections: list[given.Section]) -> bool:
    if isinstance(record, TendonDefect):
        return any(tendon.name == record.tendons for each in sections for tendon in each.tendons)
    named = isinstance(record, LocalCorrosion | GeneralCorrosion)
    return not named or any(has_steel(each, getattr(record, "bars", "")) for each in sections)


class Members:
    """Those that are alike, and alike in their damage, are one object."""

    def __init__(self, bridge: Bridge, deck: Grillage, materials: Materials | None = None) -> None:
        check_deck(bridge)
        self.bridge, self.deck = bridge, deck
        self.cantilever_section = deck.edge_cantilevers.section or deck.transverse.section
        numbers = range(1, deck.members + 1)
        names = [each.section for number in numbers for each in deck.regions_of(number)]
        names += [
            deck.transverse.section,
            self.cantilever_section,
            *(each.section for each in deck.diaphragms),
        ]
        cells = [getattr(deck.cells, key) for key in CELL_KEYS if deck.cells]
        self.sections = list(dict.fromkeys([*names, *cells]))
        self.materials = materials or resolve_materials(bridge, self.sections, dated=True)
        self._made: dict[object, Member] = {}
        pairs = list(itertools.pairwise(numbers))
        self.longitudinal = [self._longitudinal(number) for number in numbers]
        self.panels = [self._transverse(deck.transverse.section, pair) for pair in pairs]
        self.cantilevers = [self._transverse(self.cantilever_section, (n,)) for n in (1, deck.members)]
        self.diaphragms = [
            [self._transverse(each.section, pair) for pair in pairs] for each in deck.diaphragms
        ]
        #: By panel: the top flange, the bottom flange and the rib.
        self.cells = [[self._transverse(name, pair) for name in cells] for pair in pairs]
        #: Those that stand for real members; an edge zone is part of a strip.
        self.distinct = list(self._made.values())
        for index in set(range(len(bridge.deterioration))).difference(
            *(each.records for each in self.distinct)
        ):
            raise InputError("these members have no such bars", ("deterioration", index, "members"))
        edges = (1, deck.members) if deck.form == "solid_slab" or deck.cells else ()
        self.edge_zones = {number: self._longitudinal(number, edge_zone=True) for number in edges}

    def _records(self, numbers: Sequence[int], names: list[str]) -> list[int]:
        sections = [self.bridge.sections[name] for name in names]
        return [
            index
            for index, record in enumerate(self.bridge.deterioration)
            if (not record.members or set(record.members) & set(numbers)) and _lies_in(record, sections)
        ]

    def _beam(self, **parts: object) -> LineBeam:
        shared = ("spans_m", "moment_method", "internal_supports", "condition_factor")
        weight = next(
            (e.unit_weight_kn_m3 for e in self.deck.permanent_loads if e.type == "self_weight"), None
        )
        loads = (PermanentLoad(type="self_weight", unit_weight_kn_m3=weight),)
        known = {key: getattr(self.deck, key) for key in shared}
        return LineBeam.model_validate(
            {"analysis": "line_beam", "lane_share": 1, "permanent_loads": loads} | known | parts
        )

    def _longitudinal(self, number: int, *, edge_zone: bool = False) -> Member:
        deck, other = self.deck, self.deck.other(number)
        regions = deck.regions_of(number)
        own = other.end_supports if other else None
        ends = (own, _right_support(deck, own)) if own else (deck.end_supports, deck.right_support)
        sections = self.bridge.sections
        if edge_zone:
            rib, names = deck.cells.edge_rib_mm if deck.cells else None, {each.section for each in regions}
            zones = {
                name: zone_of(sections[name], overall_width(sections[name]) * 1e3, rib) for name in names
            }
            share = min(share for _, share in zones.values())
            sections = sections | {name: section for name, (section, _) in zones.items()}
            ends = (_anchored(ends[0], share), ends[1] and _anchored(ends[1], share))
        detailing = (*other.detailing, *self._inherited(other)) if other else deck.detailing
        beam = self._beam(
            regions=regions,
            end_supports=ends[0],
            right_support=ends[1],
            detailing=detailing,
            shear_method=deck.shear_method,
        )
        carried = tuple(x for i, x in enumerate(deck.supports(), 1) if number not in deck.bearings_at(i))
        holder: Path = ("deck", "other_members", deck.other_members.index(other)) if other else ("deck",)
        moved = {"detailing": holder, "end_supports": holder if own else ("deck",)}
        return self._member(
            beam, sections, self._records([number], [e.section for e in regions]), carried, moved
        )

    def _inherited(self, other: OtherMembers) -> Iterator[BarRun]:
        """The deck's runs of those bars that these members have too, and do not describe for themselves."""
        for run in self.deck.detailing:
            regions = (each for each in other.regions if each.from_m < run.to_m and run.from_m < each.to_m)
            sections = [self.bridge.sections[each.section] for each in regions]
            layers = [(bars, each.shape) for each in sections for bars in each.bars if bars.name == run.bars]
            # Bond needs a diameter, and one area all along the run. Other bars stay listed as not assessed.
            areas = {round(bars.area(shape)) for bars, shape in layers}
            usable = len(areas) == 1 and all(bars.diameter_mm for bars, _ in layers)
            if usable and all(each.bars != run.bars for each in other.detailing):
                yield run

    def _transverse(self, name: str, numbers: Sequence[int]) -> Member:
        """Concrete lost from the sides of members, or from the soffit of a named beam, is not lost from these."""

        def shared(record: Deterioration) -> bool:
            beams = bool(record.members) and self.deck.form == "beam_and_slab"
            return not isinstance(record, Delamination) or record.face in (
                ("top",) if beams else ("top", "bottom")
            )

        records = [i for i in self._records(numbers, [name]) if shared(self.bridge.deterioration[i])]
        regions = (Region(from_m=0, to_m=self.deck.length(), section=name),)
        beam = self._beam(regions=regions, end_supports=EndSupport(anchorage_force_kn=0))
        return self._member(beam, self.bridge.sections, records, (), {})

    def _member(
        self,
        beam: LineBeam,
        sections: dict[str, given.Section],
        records: list[int],
        carried: tuple[float, ...],
        moved: dict[str, Path],
    ) -> Member:
        key = (beam, sections is self.bridge.sections, tuple(records), carried)
        if key not in self._made:
            deterioration = tuple(self.bridge.deterioration[index] for index in records)
            changes = {
                "deck": beam,
                "sections": sections,
                "deterioration": deterioration,
                "traffic": Traffic(),
            }
            try:
                deck = LineDeck(self.bridge.model_copy(update=changes), self.materials)
                self._made[key] = Member(deck, records, carried, self.deck.torsion_method, across=not moved)
            except InputError as error:
                raise InputError(_in_the_file(each, records, moved) for each in error.problems) from None
        return self._made[key]


def _right_support(deck: Grillage, own: EndSupport) -> EndSupport | None:
    """Members with their own end supports are still no better off at the right end than the deck says."""
    left, right = deck.end_supports, deck.right_support
    if right is None:
        return None
    worse = {key: value for key, value in right if value is not None and value < (getattr(left, key) or 0)}
    return own.model_copy(
        update={key: min(value, getattr(own, key) or 0) for key, value in worse.items() if getattr(own, key)}
    )


def _anchored(support: EndSupport, share: float) -> EndSupport:
    force = support.anchorage_force_kn
    return support.model_copy(update={"anchorage_force_kn": force and force * share})


def _in_the_file(problem: Problem, records: list[int], moved: dict[str, Path]) -> Problem:
    """Turn a place in a member's line beam into the place in the bridge file."""
    match problem.path:
        case ("deterioration", int(index), *rest):
            return replace(problem, path=("deterioration", records[index], *rest))
        case ("deck", str(key), *rest) if key in moved:
            return replace(problem, path=(*moved[key], key, *rest))
    return problem
