"""The actions along each beam or strip, and in the edge zones of a slab."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.analysis.grillage.mesh import Mesh
from engine.analysis.surfaces.sites import Hogging, Site, TrafficOn
from engine.bridge.shapes import Rectangle
from engine.cs455.slabs import edge_zone_shear
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage import effects
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.grillage.grid import MOMENT_AT_START, TORQUE
from engine.mechanics.grillage.means import Window
from engine.mechanics.limits import M, T, V
from engine.members.layout import Support
from engine.members.member import Member
from engine.members.stations import BESIDE
from engine.members.zones import distinct
from engine.place import MemberKind, Place
from engine.record import Sheet, Term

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

    def __init__(self, mesh: Mesh, window: Window, member: Member) -> None:
        self.mesh, self.window, self.member = mesh, window, member
        self.line = line = window.member
        self.edge_zone = member is not mesh.members.longitudinal[line]
        self.name = mesh.deck.member_name(line + 1)
        loads = [each.at_m for each in mesh.deck.permanent_loads if each.at_m is not None]
        self._steps = set(distinct(loads, mesh.grid.length, mesh.along.tolist()))
        #: Within d of an end support's bearing or, in a slab, within the window of its means.
        faces = [member.front_face(each) for each in member.ends]
        depths = [member.effective_depth(member.section(x, "sagging")) / 1e3 for x in faces]
        reach = [max(each, min(mesh.means.along, member.length / 4)) for each in depths]
        self.ends = round(faces[0] + reach[0], 5), round(faces[1] - reach[1], 5)

    def stations(self, pieces: Sequence[float], further: Sequence[float] = ()) -> list[Station]:
        """Both sides of every node and of every edge between `pieces`, and enough between them."""
        steps = [round(each, 8) for each in pieces]
        edges = distinct([*steps, *self.ends, *further], self.mesh.grid.length, sorted(self._steps))
        found = []
        for start, end in itertools.pairwise(edges):
            # Only the two sides of a hinge are so close.
            if end - start < BESIDE:
                continue
            middle = (start + end) / 2
            piece = bisect.bisect(steps, middle)
            span = self.member.span_at(middle)
            count = max(1, math.ceil((end - start) / (span.end - span.start) * 20 - 1e-6))
            gap = (end - start) / count
            found.append(Station(start, 1, piece, (0, gap)))
            found += [Station(round(start + i * gap, 9), 0, piece, (gap, gap)) for i in range(1, count)]
            found.append(Station(end, -1, piece, (gap, 0)))
        return found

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
            alike = tuple(e for e in range(deck.members) if (e + 1 in borne) == (self.line + 1 in borne))
        return means.shear(self.window, station.along, self.side(station), alike)

    def edge_parts(self, station: Station) -> tuple[Effect, Effect]:
        """V_t and M_nt. The strip's shear holds them both, because twisting turns into shear at an edge."""
        twisting, weight = (
            self._twisting(station.along),
            max(each for _, each in self.mesh.means.of_strips(self.window)),
        )
        return combined([(self._shear(station), 1), (twisting, -weight)]), twisting

    def zone_width(self, x: float) -> float:
        """Of an edge zone, in m."""
        shape = self.member.builder(x).given.shape
        return shape.depth_mm / 1e3 if isinstance(shape, Rectangle) else self.member.width(x)

    def site(self, station: Station) -> StationSite:
        """Its actions are on the section as it was described. In a haunch, the shear is the web's (5.4.1)."""
        mesh, side = self.mesh, self.side(station)
        width = mesh.breadth(self.line) if mesh.beams else self.member.width(station.x)
        actions = {M: mesh.means.moment(self.window, station.along, side).times(width)}
        if self.edge_zone:
            flexural, twisting = self.edge_parts(station)
            actions[V] = combined([(flexural, width), (twisting, width / self.zone_width(station.x))])
        else:
            actions[V] = self._shear(station).times(width)
        if self.member.haunches:
            actions[V] = combined(
                [(actions[V], 1), (actions[M], -self.member.taper(np.array([station.x])).item())]
            )
        if mesh.beams and not mesh.torsionless:
            actions[T] = effects.torque(mesh.grid, self.line, station.along, side)
        return StationSite(
            place=Place(self.name, kind_along(mesh), station.along, mesh.across(self.window)),
            effects=actions,
            segments=(mesh.segment_along(self.line, mesh.grid.bar_at(station.along, station.side or 1)[0]),),
            family=(self, station.piece),
            line=self.line,
            owner=self,
            station=station,
        )


def kind_along(mesh: Mesh) -> MemberKind:
    return MemberKind.STRIP if mesh.deck.form in ("solid_slab", "voided_slab") else MemberKind.BEAM


@dataclass(eq=False, kw_only=True)
class StationSite(Site):
    owner: Line
    station: Station
    along_the_deck = reports_torque = True

    def hogging(self, effect: Effect) -> Hogging:
        return Hogging(effect, self.owner.line, self.station.x)

    def renamed(self) -> dict[str, Any]:
        part, clause = ("zone", "6.13") if self.solid else ("rib", "6.8")
        return (
            {"title": f"Shear and twisting in the edge {part}", "clause": clause}
            if self.owner.edge_zone
            else {}
        )

    @property
    def at_an_end(self) -> bool:
        return not self.owner.ends[0] < self.station.x < self.owner.ends[1]

    def beside(self) -> list[Station]:
        """Half-way to each neighbour."""
        along, _, piece, gaps = self.station
        return [
            Station(round(along + way * gap / 2, 7), 0, piece, (gap / 2, gap / 2))
            for way, gap in zip((-1, 1), gaps, strict=True)
            if gap
        ]

    def slack(self, *, corner: bool) -> float:
        span = self.owner.member.span_at(self.station.x)
        gap = max(self.station.gaps) / (span.end - span.start)
        slack = _CORNER * gap if corner else _SMOOTH * gap**2
        return slack if slack > _CLOSE_ENOUGH * (_CORNER if corner else 1) else 0

    @property
    def solid(self) -> bool:
        return isinstance(self.owner.member.builder(self.station.x).given.shape, Rectangle)

    def describe(self, sheet: Sheet) -> None:
        if self.owner.edge_zone:
            note = "A beam as wide as the slab is deep, with its share of the bars and without links."
            if not self.solid:
                note = "The outer rib and the flanges to the middle of the first void, with their share of the steel."
            zone, width = self.owner.zone_width(self.station.x), self.owner.member.width(self.station.x)
            if abs(width - zone) > 1e-6:
                note += f" Its effects and its resistance are both scaled to a width of {width * 1e3:.0f} mm."
            sheet.given("6.13", "Width of the edge zone", "b_e", zone * 1e3, "mm", note)

    def break_down(self, sheet: Sheet, weights: Floats, traffic: TrafficOn) -> None:
        line, width = self.owner, self.owner.member.width(self.station.x)
        if line.edge_zone:
            v_t, m_nt = (weights[V] * traffic(each) for each in line.edge_parts(self.station))
            edge_zone_shear(
                sheet,
                sheet.given("6.13", "Traffic's flexural shear at the edge", "V_t", v_t, "kN/m"),
                Term("b_e", line.zone_width(self.station.x)),
                sheet.given("6.13", "Traffic's twisting moment beside the edge", "M_nt", m_nt, "kNm/m"),
            )
        elif not line.mesh.beams:
            line.mesh.remark_on_means(sheet, width, along=False)


@dataclass(eq=False, kw_only=True)
class SupportSite(StationSite):
    """Its shear is that of the whole width, just inside an end support."""

    def break_down(self, sheet: Sheet, weights: Floats, traffic: TrafficOn) -> None:
        sheet.remark("2.3.1", "Width", "The ordinates are for all the bearings of the support together.")


def support_site(line: Line, end: Support) -> SupportSite:
    mesh, station = line.mesh, Station(end.x, end.inward, 0, (0, 0))
    number, bar = mesh.deck.supports().index(end.x) + 1, mesh.grid.bar_at(end.x, end.inward)[0]
    bearings = [*mesh.seats()][number - 1].every
    return SupportSite(
        place=Place(f"Support {number}", kind_along(mesh), end.x, mesh.grid.width / 2),
        effects={V: effects.reaction(mesh.grid, bearings).times(end.inward)},
        segments=tuple(mesh.segment_along(each, bar) for each in range(mesh.deck.members)),
        family=end,
        owner=line,
        station=station,
    )


def lines(mesh: Mesh) -> list[Line]:
    """The longitudinal members in order, then any further windows on them, and then the edge zones."""
    windows = [own for own, *_ in mesh.means.windows]
    windows += [each for _, *more in mesh.means.windows for each in more]
    members = [(each, mesh.members.longitudinal[each.member]) for each in windows]
    members += [(windows[number - 1], member) for number, member in mesh.members.edge_zones.items()]
    return [Line(mesh, window, member) for window, member in members]
