"""Moment and shear along each beam or strip, by the rules of the line beam, and in the edge zones of a slab."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.bridge.shapes import Rectangle
from engine.cs455.slabs import edge_zone_shear
from engine.mechanics.grillage import effects
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.grillage.grid import MOMENT_AT_START, TORQUE
from engine.mechanics.grillage.means import Window
from engine.rating.grillage.check import Check, Failure, Tie, Words
from engine.rating.grillage.line_words import section_working, shear_check
from engine.rating.grillage.members import Member
from engine.rating.grillage.mesh import Mesh
from engine.rating.modes import INDEX, MODES, UNLIMITED, Limits, Mode
from engine.rating.stations import BESIDE
from engine.rating.zones import distinct
from engine.record import Calculation, Sheet, Term

#: A smooth peak between stations passes them by less than this times (gap / span)²; a corner, gap / span.
_SMOOTH, _CORNER = 8, 3
_CLOSE_ENOUGH = 1e-3


class Station(NamedTuple):
    along: float
    #: −1 or 1 if it is just to one side of a step; else 0.
    side: int
    piece: int
    #: To the stations before and after, or nil if a step comes first.
    gaps: tuple[float, float]

    @property
    def x(self) -> float:
        return self.along + self.side * BESIDE


class Line:
    """One longitudinal member, or the edge zone that lies within it."""

    def __init__(self, mesh: Mesh, window: Window, member: Member, shared: dict[object, Limits]) -> None:
        self.mesh, self.window, self.member, self._shared = mesh, window, member, shared
        self.line = line = window.member
        self.edge_zone = member is not mesh.members.longitudinal[line]
        self.name = mesh.deck.member_name(line + 1)
        loads = [each.at_m for each in mesh.deck.permanent_loads if each.at_m is not None]
        self._steps = set(distinct(loads, mesh.grid.length, mesh.along.tolist()))
        self._seen: set[tuple[float, object]] = set()
        #: Within d of an end support's bearing or, in a slab, within the window of its means.
        deck = member.deck
        faces = [deck.front_face(each) for each in deck.ends]
        depths = [deck.effective_depth(deck.section(x, "sagging")) / 1e3 for x in faces]
        reach = [max(each, min(mesh.means.along, deck.length / 4)) for each in depths]
        self.ends = round(faces[0] + reach[0], 5), round(faces[1] - reach[1], 5)

    def stations(self) -> list[Station]:
        """Both sides of every node and every step in resistance, and enough between them."""
        length = self.mesh.grid.length
        steps = self.member.edges()
        edges = distinct([*steps, *self.ends, *self.member.torsion.edges()], length, sorted(self._steps))
        found = []
        for start, end in itertools.pairwise(edges):
            middle = (start + end) / 2
            piece = bisect.bisect(steps, middle)
            span = self.member.deck.members[self.member.deck.member_index(middle)]
            count = max(1, math.ceil((end - start) / (span.end - span.start) * 20 - 1e-6))
            gap = (end - start) / count
            found.append(Station(start, 1, piece, (0, gap)))
            found += [Station(round(start + i * gap, 9), 0, piece, (gap, gap)) for i in range(1, count)]
            found.append(Station(end, -1, piece, (gap, 0)))
        return found

    def limits(self, stations: list[Station]) -> Limits:
        key = (self.member, *stations)
        if key not in self._shared:
            self._shared[key] = self.member.at(
                np.array([each.x for each in stations]), [e.piece for e in stations]
            )
        return self._shared[key]

    def side(self, station: Station) -> int:
        """Effects step only at nodes and point loads, so elsewhere two stations share theirs."""
        return station.side if station.along in self._steps else 1

    def _twisting(self, along: float) -> Effect:
        """For each metre, what the transverse members put into the edge. Its sign is that of the shear."""
        means, skew = self.mesh.means, math.radians(self.mesh.deck.skew_deg)
        across, sign = self.window.centre, 1 if self.line == 0 else -1
        parts = ((MOMENT_AT_START, math.sin(skew) * math.cos(skew)), (TORQUE, -(math.cos(skew) ** 2)))
        return combined((means.across_the_deck(along, across, force), sign * share) for force, share in parts)

    def _shear(self, station: Station) -> Effect:
        """Beside separate bearings, the strips that stand on one do not share their shear with the others."""
        deck, means, alike = self.mesh.deck, self.mesh.means, None
        gap, support = min((abs(station.along - x), i) for i, x in enumerate(deck.supports(), 1))
        if gap < means.along:
            borne = deck.bearings_at(support)
            alike = [line for line in range(deck.members) if (line + 1 in borne) == (self.line + 1 in borne)]
        return means.shear(self.window, station.along, self.side(station), alike)

    def edge_parts(self, station: Station) -> tuple[Effect, Effect]:
        """V_t and M_nt. The strip's shear holds them both, because twisting turns into shear at an edge."""
        twisting, weight = (
            self._twisting(station.along),
            max(each for _, each in self.mesh.means.of_strips(self.window)),
        )
        return combined([(self._shear(station), 1), (twisting, -weight)]), twisting

    def actions(self, station: Station) -> dict[tuple[str, int], Effect]:
        """On the section as it was described, by kind and sign."""
        width = self.mesh.breadth(self.line) if self.mesh.beams else self.member.width(station.x)
        moment = self.mesh.means.moment(self.window, station.along, self.side(station)).times(width)
        if self.edge_zone:
            flexural, twisting = self.edge_parts(station)
            shear = combined([(flexural, width), (twisting, 1)])
        else:
            shear = self._shear(station).times(width)
        return {
            ("moment", 1): moment,
            ("moment", -1): moment.times(-1),
            ("shear", 1): shear,
            ("shear", -1): shear.times(-1),
        }

    def place(self, station: Station) -> str:
        return f"{self.name}, {station.along:.2f} m from the left end"

    def shared(self, station: Station) -> dict[str, Any]:
        """The fields that every check at a station has."""
        bar = self.mesh.grid.bar_at(station.along, station.side or 1)[0]
        return {
            "member": self.name,
            "across": self.mesh.across(self.window),
            "segments": (self.mesh.segment_along(self.line, bar),),
            "sources": (self.member,),
            "line": self.line,
        }

    def _tie(self, mode: Mode, x: float, moment: Effect, second: tuple[float, float, float]) -> Tie | None:
        """Beside an end support, the bottom is taken to be in tension."""
        per_moment, per_shear, limit = abs(second[0]), second[1] * mode.sign, second[2]
        shares = moment, per_moment, per_shear, limit, f"{mode.face} moment"
        if mode.kind == "unlinked":
            return Tie(*shares, "links", "5.9.1")
        if per_moment and not (per_shear or limit):
            return Tie(*shares, "face", "5.6") if self.ends[0] < x < self.ends[1] else None
        way = self.member.limits.way(mode)
        return Tie(*shares, "way", way.words(x, mode)[1]) if way and (per_moment or per_shear) else None

    def checks(self, stations: list[Station], only: Mode | None = None) -> Iterator[LineCheck]:
        limits, twists = self.limits(stations), self.mesh.beams and not self.mesh.torsionless
        columns = [
            each.T.tolist()
            for each in (limits.resistance, limits.second.moment, limits.second.shear, limits.second.reserve)
        ]
        for station, resistances, moments, shears, reserves in zip(stations, *columns, strict=True):
            actions, at_an_end = self.actions(station), not self.ends[0] < station.x < self.ends[1]
            torque = effects.torque(self.mesh.grid, self.line, station.along, self.side(station))
            shared = self.shared(station)
            for index in [INDEX[only]] if only else range(len(MODES)):
                mode = MODES[index]
                if resistances[index] > UNLIMITED / 100 or (self.edge_zone and mode.effect != "shear"):
                    continue
                if mode.effect == "shear" and at_an_end and mode.face == "hogging":
                    continue
                second = moments[index], shears[index], reserves[index]
                yield LineCheck(
                    **shared,
                    action=actions["moment" if mode.kind == "moment" else "shear", mode.sign],
                    resistance=resistances[index],
                    tie=self._tie(mode, station.x, actions["moment", mode.face_sign], second),
                    effect=mode.effect,
                    family=(self.window, self.edge_zone, index, station.piece),
                    torque=torque if twists else None,
                    owner=self,
                    station=station,
                    mode=mode,
                )

    def unseen_beside(self, station: Station, check: object) -> list[Station]:
        """Half-way to each neighbour, where that check has not been made yet."""
        found = []
        for way, gap in zip((-1, 1), station.gaps, strict=True):
            along = round(station.along + way * gap / 2, 7)
            if gap and (along, check) not in self._seen:
                self._seen.add((along, check))
                found.append(Station(along, 0, station.piece, (gap / 2, gap / 2)))
        return found

    def slack(self, station: Station, tied: bool) -> float:
        span = self.member.deck.members[self.member.deck.member_index(station.x)]
        gap = max(station.gaps) / (span.end - span.start)
        slack = _CORNER * gap if tied else _SMOOTH * gap**2
        return slack if slack > _CLOSE_ENOUGH * (_CORNER if tied else 1) else 0


@dataclass(eq=False, kw_only=True)
class LineCheck(Check):
    owner: Line
    station: Station
    mode: Mode

    @property
    def along_the_deck(self) -> bool:
        return True

    @property
    def of_secondary_steel(self) -> bool:
        hogging = self.mode.face == "hogging" and not self.owner.member.deck.prestress
        return hogging and len(self.owner.mesh.deck.spans_m) == 1

    @property
    def hogging_at(self) -> float:
        return self.station.x if (self.mode.kind, self.mode.face) == ("moment", "hogging") else -1

    def slack(self, tied: bool) -> float:
        return self.owner.slack(self.station, tied)

    def finer(self) -> list[Check]:
        stations = self.owner.unseen_beside(self.station, self.mode)
        return list(self.owner.checks(stations, self.mode)) if stations else []

    def words(self) -> Words:
        member, x, mode = self.owner.member, self.station.x, self.mode
        section, place = member.builder(x).name, self.owner.place(self.station)
        if mode.kind == "moment":
            clause = member.limits.moment_clause(x, mode.face)
            return Words(
                f"{mode.face.capitalize()} moment", clause, section, place, "kNm", f"{mode.face} moment"
            )
        check, clause, _ = shear_check(member.limits, x, mode)
        if self.owner.edge_zone:
            solid = isinstance(member.builder(x).given.shape, Rectangle)
            check, clause = (
                f"Shear and twisting in the edge {'zone' if solid else 'rib'}",
                "6.13" if solid else "6.8",
            )
        return Words(check, clause, section, place, "kN", "shear")

    def resistance_working(self, failure: Failure) -> Calculation:
        limits, x, sheet = self.owner.member.limits, self.station.x, Sheet()
        if self.owner.edge_zone:
            note = "A beam as wide as the slab is deep, with its share of the bars and without links."
            if not isinstance(self.owner.member.builder(x).given.shape, Rectangle):
                note = "The outer rib and the flanges to the middle of the first void, with their share of the steel."
            sheet.given("6.13", "Width of the edge zone", "b_e", self.owner.member.width(x) * 1e3, "mm", note)
        effects = None
        if limits.way(self.mode):
            moment = self.owner.actions(self.station)["moment", self.mode.face_sign]
            effects = failure(moment, False), failure(self.action, False)
        found = section_working(limits, x, self.mode, effects)
        return found.model_copy(update={"steps": (*sheet.steps, *found.steps)})

    def break_down(self, sheet: Sheet, traffic: Callable[[Effect], float]) -> None:
        if self.owner.edge_zone:
            v_t, m_nt = (self.mode.sign * traffic(each) for each in self.owner.edge_parts(self.station))
            edge_zone_shear(
                sheet,
                sheet.given("6.13", "Traffic's flexural shear at the edge", "V_t", v_t, "kN/m"),
                Term("b_e", self.owner.member.width(self.station.x)),
                sheet.given("6.13", "Traffic's twisting moment beside the edge", "M_nt", m_nt, "kNm/m"),
            )
        elif not self.owner.mesh.beams:
            self.owner.mesh.remark_on_means(sheet, self.owner.member.width(self.station.x), along=False)


def lines(mesh: Mesh) -> list[Line]:
    """The longitudinal members in order, then any further windows on them, and then the edge zones."""
    shared: dict[object, Limits] = {}
    windows = [own for own, *_ in mesh.means.windows] + [
        each for _, *more in mesh.means.windows for each in more
    ]
    members = [(each, mesh.members.longitudinal[each.member]) for each in windows]
    members += [(windows[number - 1], member) for number, member in mesh.members.edge_zones.items()]
    return [Line(mesh, window, member, shared) for window, member in members]
