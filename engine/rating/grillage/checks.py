"""Which checks are made at each site of a grillage."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from engine.analysis.grillage.cells import CellSite
from engine.analysis.grillage.field import field_sites
from engine.analysis.grillage.longitudinal import Line, Station, lines, support_site
from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.transverse import CutSite, Transverse, TwistedSite
from engine.analysis.surfaces.sites import Site
from engine.checks.across import across_checks
from engine.checks.cells import cell_checks
from engine.checks.check import ALWAYS, Check, limit_on
from engine.checks.directions import direction_check
from engine.checks.member import MemberChecks
from engine.checks.overturning import Overturning
from engine.checks.table import FailureMode, ModeCheck
from engine.mechanics.limits import M, T, V
from engine.members.member import Member
from engine.members.sections import FACES
from engine.members.stations import Stations

Pairs = Iterator[tuple[Site, Check]]


class GrillageChecks:
    def __init__(self, mesh: Mesh, transverse: Transverse) -> None:
        self.mesh, self.transverse, self.lines = mesh, transverse, lines(mesh)
        self.of = functools.cache(MemberChecks)
        self._along = functools.cache(self._find_along)
        self._across, self._cells = functools.cache(across_checks), functools.cache(cell_checks)
        self._pieces = functools.cache(lambda member: self.of(member).pieces())

    def stations(self, line: Line) -> list[Station]:
        return line.stations(self._pieces(line.member), self.of(line.member).torsion.edges())

    def _find_along(self, member: Member, stations: tuple[Station, ...]) -> list[list[ModeCheck]]:
        return self.of(member).each_station(
            Stations.apart([e.x for e in stations], [e.piece for e in stations])
        )

    def along(self, line: Line, stations: Sequence[Station]) -> Pairs:
        """Beside an end support, the bottom is taken to be in tension."""
        for station, checks in zip(stations, self._along(line.member, tuple(stations)), strict=True):
            site = line.site(station)
            for check in checks:
                shear = check.effect == "shear"
                if (line.edge_zone and not shear) or (
                    shear and site.at_an_end and check.mode.face == "hogging"
                ):
                    continue
                yield site, check.with_face_in_tension() if site.at_an_end else check
            if T in site.effects:
                yield from self._torsion(site, line.member, station.x)

    def _torsion(self, site: Site, member: Member, x: float) -> Pairs:
        """Only where it is described, since the analysis need not rely on it (4.2.4)."""
        if member.builder(x).given.torsion:
            yield from ((site, each) for each in self.of(member).torsion.checks(x))

    def overturning(self) -> Pairs:
        """Where statics alone holds the deck up, it overturns when the whole of an end support lifts."""
        line, members = self.lines[0], self.mesh.members.longitudinal
        for side, end in enumerate(line.member.ends if Overturning.applies(line.member) else ()):
            if not any(each.ends[side].held_down for each in members):
                site, checks = support_site(line, end), self.of(line.member)
                mode = checks.modes.index(FailureMode("overturning", "hogging", -end.inward))
                yield site, checks.check(site.station.x, mode, np.array([limit_on(v=-end.inward), ALWAYS]))

    def _crossing(self, site: Site) -> Pairs:
        if isinstance(site, CutSite):
            piece = site.piece
            for check in self._across(piece.member, piece.reach, piece.faces, piece.alignment):
                if check.needs == (V in site.effects, site.sense):
                    yield site, check
        elif isinstance(site, CellSite):
            checks = self._cells(site.parts, site.sizes, site.positions, self.mesh.cos_skew, site.alignment)
            yield from ((site, each) for each in checks if not site.far_end or each.limits[..., M].any())
        elif isinstance(site, TwistedSite):
            yield from self._torsion(
                site, site.member, min(max(site.place.along, 1e-3), site.member.length - 1e-3)
            )

    def between(self, start: float, end: float, record: int | None = None) -> Pairs:
        """Given the index of a record, only the checks of the members that it lies on."""
        found = self._between(
            start, end, [e for e in self.lines if record is None or record in e.member.defects]
        )
        return (
            e for e in found if record is None or any(record in member.defects for member, _ in e[1].sections)
        )

    def _between(self, start: float, end: float, members: Sequence[Line]) -> Pairs:
        mesh = self.mesh
        for line in members:
            yield from self.along(
                line, [e for e in self.stations(line) if start - e.gaps[1] <= e.along <= end + e.gaps[0]]
            )
        yield from (each for each in self.overturning() if start <= each[0].place.along <= end)
        reach = np.diff(mesh.along).max()
        nodes = np.flatnonzero((mesh.bays[:, 0] - reach < end) & (mesh.bays[:, 1] + reach > start)).tolist()
        if mesh.deck.form in ("solid_slab", "voided_slab"):
            angle = 90 if mesh.deck.transverse.bars_run == "square_to_edges" else 90 - mesh.deck.skew_deg
            for field in field_sites(mesh, nodes):
                for face in FACES:
                    yield field, direction_check(field.strip, field.panels, angle, field.place.along, face)
        for site in self.transverse.sites(mesh, nodes):
            yield from self._crossing(site)
