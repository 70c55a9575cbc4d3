"""Members whose effects another package found: every check, at every position."""

from __future__ import annotations

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.imported.loads import Factoring, imported_cases
from engine.analysis.imported.members import imported_members
from engine.analysis.imported.positions import Rows, Site, net_of_haunch, sites
from engine.analysis.imported.uplift import Doubt, uplift
from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.bridge.imported import SAME_POSITION, Effect, Imported
from engine.checks.axial import axial_finding, capacity_factor
from engine.checks.check import Check
from engine.checks.finding import Finding
from engine.checks.member import MemberChecks
from engine.checks.notices import BeamNotices
from engine.checks.table import ModeCheck
from engine.checks.tabulated import Solved
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.cases import LoadCase
from engine.loading.combinations import MEMBER_HEADINGS, Loads
from engine.mechanics.limits import NEVER, N, T
from engine.members.member import Member
from engine.members.prestress.state import Prestress
from engine.members.stations import Stations
from engine.place import MemberKind, Place
from engine.rating.deck import Deck
from engine.rating.imported.notices import Uncovered, imported_notices, unknown_reactions, unseen_positions
from engine.rating.search import Candidate
from engine.record import Notices
from engine.results.analysed import Analysed

_MOST_MOVES = 24


@dataclass(frozen=True, eq=False)
class _Section:
    member: Member
    site: Site
    rows: list[Effect]
    permanent: Loads
    checks: list[Check]

    @property
    def place(self) -> Place:
        return Place(self.member.spans[0].name, MemberKind.IMPORTED, self.site.x)


def _flows_in(check: Check, site: Site) -> bool:
    """Right over an internal support, shear is taken to flow into it."""
    return not (isinstance(check, ModeCheck) and check.effect != "moment" and check.mode.sign == -site.flow)


def _described(found: Finding) -> Finding:
    assert found.actions
    placed = found.placed.model_copy(update={"description": f"Imported load case {found.placed.description}"})
    return replace(found, placed=placed, coexistent_torque=float(found.actions()[:, T].sum()) or None)


def _closely(section: _Section, checks: list[Check], loads: Loads) -> Finding:
    """A limit that only touches a curve is moved until it touches it where these loads fail."""
    for _ in range(_MOST_MOVES):
        solved = Solved(checks, loads)
        found = solved.finding(int(solved.factors.argmin()), section.place, MEMBER_HEADINGS)
        assert found.check and found.actions
        closer = found.check.closer(np.array([1, found.factor]) @ found.actions())
        if closer is found.check or Solved([closer], loads).factors.min() <= found.factor * (1 + 1e-5):
            break
        checks = [closer if each is found.check else each for each in checks]
    return _described(found)


def _candidates(section: _Section, loads: Loads) -> Iterator[Candidate]:
    """`loads` has one group of traffic, of which each row acts alone."""
    member, x, name = section.member, section.site.x, section.place.member
    acting = np.any([each.effects for group in (*loads.fixed, *loads.traffic) for each in group], axis=0)
    if acting[N]:
        factor, worst = capacity_factor(member, x, loads)
        yield Candidate(
            factor,
            lambda: _described(axial_finding(member, x, section.place, factor, worst)),
            (name, "moment"),
        )
    left_out = {"moment": acting[N], "torsion": not acting[T]}
    checks = [each for each in section.checks if not left_out.get(each.effect)]
    # A curve is followed for one row of traffic at a time.
    ways = [replace(loads, traffic=((each,),)) for each in loads.traffic[0]] if member.prestress else [loads]
    for solved in (Solved(checks, each) for each in ways if checks):
        lowest: dict[tuple[str, bool], int] = {}
        for index in solved.factors.argsort(kind="stable").tolist():
            check = solved.pairs[index][0]
            lowest.setdefault((check.effect, check.hogs), index)
        for effect, index in lowest.items():
            solve = functools.partial(
                _closely, section, [e for e in checks if (e.effect, e.hogs) == effect], solved.loads
            )
            yield Candidate(min(float(solved.factors[index]), NEVER), solve, (name, effect))


class ImportedDeck(Deck):
    def __init__(
        self, bridge: Bridge, deck: Imported, loading: LoadingSet, tick: Callable[[], None] = lambda: None
    ) -> None:
        super().__init__(bridge, loading, tick)
        self.given, self.factoring, self.cases = (
            deck,
            Factoring(deck, loading),
            imported_cases(deck, bridge.traffic),
        )
        self.rows: dict[str, Rows] = defaultdict(dict)
        for name, x, rows in deck.by_place():
            self.rows[name][x] = rows
        self._check(imported_members(bridge, deck, loading), (-math.inf, math.inf))

    def _check(self, members: Sequence[Member], window: tuple[float, float]) -> None:
        self.members, self._window = members, window
        self._found: dict[object, list[Candidate]] = {}
        self._checks = {
            each: MemberChecks(each, axial=any(e.n_kn for rows in self._rows(each).values() for e in rows))
            for each in members
        }
        vars(self).pop("_sections", None)

    def _rows(self, member: Member) -> Rows:
        return self.rows[member.spans[0].name]

    def _steps(self, member: Member) -> list[float]:
        """Where a resistance steps or turns."""
        checks = self._checks[member]
        found = [*checks.edges(), *(each.x for each in member.supports()), *checks.torsion.edges()]
        return [x for x in found if 0 <= x <= member.length]

    @functools.cached_property
    def _sections(self) -> list[_Section]:
        found = []
        for member, checks in self._checks.items():
            self.tick()
            own = sites(member, self._steps(member), self._rows(member), self.given.signs)
            if not (near := [each for each in own if self._window[0] <= each[0].x <= self._window[1]]):
                continue
            stations = Stations.apart([site.x for site, _ in near], range(len(near)))
            for (site, rows), along in zip(near, checks.each_station(stations), strict=True):
                rows = net_of_haunch(rows, float(member.taper(np.array(site.x))), self.given.signs)
                torsion = checks.torsion.checks(site.x) if any(row.t_knm for row in rows) else []
                made = [*(each for each in along if _flows_in(each, site)), *torsion]
                found.append(_Section(member, site, rows, Loads(self.factoring.permanent(rows)), made))
        return found

    def _loads(self, section: _Section, case: LoadCase) -> list[Loads]:
        return [section.permanent + each for each in self.factoring.traffic(section.rows, case)]

    def candidates(self, case: LoadCase, *, by_member: bool) -> list[Candidate]:
        """Levels that include the same load cases share their candidates."""
        key = self.factoring.levels_in(case) if case.kind == "level" else case
        if key not in self._found:
            self.tick()
            self._found[key] = [
                each._replace(solve=functools.cache(each.solve))
                for section in self._sections
                for loads in self._loads(section, case)
                for each in _candidates(section, loads)
            ]
        return self._found[key]

    def with_records(self, records: tuple[Deterioration, ...], changed: int | None) -> ImportedDeck:
        other, bridge = self._copy(), self.bridge.model_copy(update={"deterioration": records})
        members = [
            e
            for e in imported_members(bridge, self.given, self.loading)
            if changed is None or changed in e.defects
        ]
        other.records = records
        other._check(members, self._window if changed is None else self.reach_of(records[changed]))
        return other

    def record_title(self, index: int) -> str:
        names = ", ".join(each.spans[0].name for each in self.members if index in each.defects)
        return f"{super().record_title(index)}, in {names}"

    def _uplift(self, case: LoadCase, multiple: float = 1) -> list[Doubt]:
        return [
            e
            for each in self.given.members
            for e in uplift(each, self.rows[each.name], self.factoring, case, multiple)
        ]

    def analysed(self, x: float, y: float | None, member: str | None) -> Analysed:
        name = member or (self.given.members[0].name if len(self.rows) == 1 else "")
        if y is not None or name not in self.rows:
            raise InputError(f"expected one distance along a member, and its name: {', '.join(self.rows)}")
        at = min(self.rows[name], key=lambda each: abs(each - x))
        if abs(at - x) > SAME_POSITION:
            raise InputError(f"no effects were imported at {x:g} m along {name}; the nearest are at {at:g} m")
        return Analysed(member=name, position_m=at, loads=self.factoring.unfactored(self.rows[name][at]))

    def lifts(self, case: LoadCase, multiple: float = 1) -> tuple[str, ...]:
        return tuple(each.place for each in self._uplift(case, multiple) if each.lifts)

    def on_element(self, source: DeckReaction | MemberEffects, case: LoadCase) -> Loads:
        assert isinstance(source, MemberEffects) and source.at_m is not None
        rows = next(
            each for x, each in self.rows[source.name].items() if abs(x - source.at_m) <= SAME_POSITION
        )
        return self.factoring.on_element(rows, case)

    def notices(self, deciding: Finding) -> Notices:
        uncovered = Uncovered()
        for section in self._sections:
            for loads in (each for case in self.cases for each in self._loads(section, case)):
                uncovered.see(section.member, section.site.x, loads)
        omitted = [
            *uncovered.notices(),
            *unseen_positions({e: self._steps(e) for e in self.members}, self.rows),
            *unknown_reactions([e.place for case in self.cases for e in self._uplift(case) if not e.lifts]),
        ]
        described = BeamNotices.of(
            *self.members, twisted=uncovered.twisted.values(), method=self.given.torsion_method
        )
        return imported_notices(self.given, self.cases, omitted) + described.all()

    def prestressed(self) -> dict[Prestress, str]:
        return {each.prestress: each.spans[0].name for each in self.members if each.prestress}
