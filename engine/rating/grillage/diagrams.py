"""Demand against resistance along one longitudinal member, from the coarse step of the sweep."""

from collections import defaultdict

import numpy as np

from engine.analysis.grillage.longitudinal import Line, Station, StationSite
from engine.analysis.surfaces.sites import Hogging, Site
from engine.checks.check import Check
from engine.mechanics.limits import M, V
from engine.members.sections import FACES
from engine.members.stations import Stations
from engine.rating.grillage.narrowing import GrillageNarrowing
from engine.results.pictures import Diagram, diagram


class Diagrams:
    def __init__(self, narrowing: GrillageNarrowing, line: Line) -> None:
        analysis, checks, waiting = narrowing.analysis, narrowing.checks, narrowing.waiting
        self.narrowing, self.stations = narrowing, checks.stations(line)
        sites = [line.site(each) for each in self.stations]
        effects = [
            site.effects[action].times(sign) for sign in (1, -1) for action in (M, V) for site in sites
        ]
        permanent, curves = analysis.of(effects)
        self.permanent, self.traffic = (
            permanent.reshape(2, 2, -1),
            curves[..., -1].reshape(len(curves), 2, 2, -1),
        )
        self.permanent[1, 0] -= analysis.relief(
            [Hogging(e.effects[M].times(-1), line.line, e.station.x) for e in sites]
        )
        at = Stations.apart([e.x for e in self.stations], [e.piece for e in self.stations])
        self.bending = line.member.condition_factor * line.member.capacities_along(at, FACES)[:, 0]

        def wanted(site: Site, check: Check) -> bool:
            return isinstance(site, StationSite) and site.owner is line and check.effect == "shear"

        own = np.array([wanted(*each) for each in waiting.pairs])[waiting.owner]
        narrowing.take(np.flatnonzero(own & (waiting.values[0] < np.inf)))
        self._shears: dict[tuple[Station, float], list[int]] = defaultdict(list)
        for index, row in enumerate(narrowing.rows):
            if isinstance(row.site, StationSite) and wanted(row.site, row.check):
                self._shears[row.site.station, row.check.limits[0, 0, V]].append(index)

    def _shear_resistance(self, case: int, column: int, sign: int) -> float:
        """For the face that the permanent load puts in tension, unless something lower is reached."""
        narrowing, at = self.narrowing, (int(sign < 0), 1, column)
        rows = {index: narrowing.rows[index] for index in self._shears[self.stations[column], sign]}
        usual = [e.resistance for i, e in rows.items() if narrowing.met[i] and not e.sloped]
        # Where a limit on moment and shear together is reached, the resistance is the shear by then.
        reached = [
            max(row.resistance, self.permanent[at] + max(factor, 0) * self.traffic[case][at])
            if row.sloped
            else row.resistance
            for index, row in rows.items()
            if (factor := narrowing.values[case, index]) < 1
        ]
        return float(min([*(usual or [max(each.resistance for each in rows.values())]), *reached]))

    def of(self, case: int) -> Diagram:
        columns = range(len(self.stations))
        shear = np.array([[self._shear_resistance(case, i, sign) for i in columns] for sign in (1, -1)])
        along = np.array([each.along for each in self.stations])
        return diagram(along, self.permanent, self.traffic[case], np.stack([self.bending, shear], 1))
