"""What a page needs to draw the deck: its plan, an influence surface, and the diagrams of one member."""

import itertools
from collections import defaultdict

import numpy as np

from engine.mechanics.arrays import Floats
from engine.rating.grillage.analysis import Analysis
from engine.rating.grillage.findings import Finding
from engine.rating.grillage.longitudinal import Line, LineCheck, Station
from engine.rating.grillage.mesh import Mesh
from engine.rating.grillage.search import Search
from engine.rating.grillage.transverse import SIDES, Transverse
from engine.rating.modes import Mode
from engine.rating.result import Curve, Diagram, InfluenceLine, InfluenceSurface, Plan, Segment

#: Rows of a surface hold about this many ordinates.
_ORDINATES = 40


def plan(mesh: Mesh, transverse: Transverse, working: str) -> Plan:
    """In the order of the grid's bars, and then the cantilevers."""
    deck, along, lines = mesh.deck, mesh.along.round(4).tolist(), mesh.lines.round(4).tolist()
    bays = np.diff(mesh.bays).ravel().round(4).tolist()
    segments = [
        Segment(
            member=deck.member_name(j + 1),
            kind="longitudinal",
            start_m=(a, y),
            end_m=(b, y),
            breadth_m=round(mesh.breadth(j), 4),
        )
        for j, y in enumerate(lines)
        for a, b in itertools.pairwise(along)
    ]
    for index, beam in enumerate(mesh.grid.cross_beams):
        x, slab = along[beam.node], index < len(along)
        name = transverse.name if slab else f"Diaphragm at {mesh.along[beam.node]:g} m"
        breadth = bays[beam.node] if slab else mesh.members.diaphragms[index - len(along)][0].width(x)
        segments += [
            Segment(
                member=name,
                kind="transverse" if slab else "diaphragm",
                start_m=(x, a),
                end_m=(x, b),
                breadth_m=breadth,
            )
            for a, b in itertools.pairwise(lines)
        ]
    for name, places, ends in zip(
        SIDES, transverse.cantilevers, ((0, deck.body()[0]), (deck.body()[1], deck.width_m)), strict=True
    ):
        segments += [
            Segment(
                member=name, kind="cantilever", start_m=(x, ends[0]), end_m=(x, ends[1]), breadth_m=breadth
            )
            for x, breadth in zip(along[1:-1], bays[1:-1], strict=True)
            if places
        ]
    return Plan(nodes=len(along) * len(mesh.grid.lines), segments=tuple(segments), working=working)


def _plain(values: Floats, places: int = 2) -> tuple[float, ...]:
    return tuple((values.round(places) + 0).tolist())


def _samples(found: Finding) -> Floats:
    basis = found.placed_on.basis
    return basis.samples(max(_ORDINATES // len(basis.edges), 1))


def _unit(found: Finding) -> str:
    unit = found.outcome.unit
    return f"{unit} for 1 kN" if "/" in unit else f"{unit}/kN"


def surface(found: Finding) -> InfluenceSurface:
    along, own = _samples(found), found.surfaces[0]
    return InfluenceSurface(
        title=f"{found.outcome.check}: {found.outcome.place}",
        unit=_unit(found),
        along_m=_plain(along, 4),
        across_m=_plain(own.knots, 4),
        ordinates=tuple(_plain(row, 5) for row in own.lines(along)[:, 0].T),
    )


def influence_line(found: Finding) -> InfluenceLine:
    """For a load on the member's own centre line, with the signs of the diagrams."""
    along, check = _samples(found), found.check
    sign = check.mode.sign if isinstance(check, LineCheck) else 1
    ordinates = sign * found.surfaces[0].ordinates(along, 0 * along + check.across)[:, 0]
    what = check.effect.capitalize() if isinstance(check, LineCheck) else found.outcome.check
    title = f"{what} at {check.along:.2f} m, for a load on {check.member.lower()}"
    return InfluenceLine(
        title=title, unit=_unit(found), positions_m=_plain(along, 4), ordinates=_plain(ordinates, 5)
    )


class Diagrams:
    """Of one longitudinal member, from the search's coarse step."""

    def __init__(self, analysis: Analysis, search: Search, line: Line) -> None:
        self.search, self.stations = search, line.stations()
        actions = [line.actions(each) for each in self.stations]
        keys = list(itertools.product(("moment", "shear"), (1, -1)))
        permanent, curves = analysis.of([each[key] for key in keys for each in actions])
        self.permanent, self.traffic = (
            permanent.reshape(2, 2, -1),
            curves[..., -1].reshape(len(curves), 2, 2, -1),
        )
        hogging = list(line.checks(self.stations, Mode("moment", "hogging", -1)))
        self.permanent[0, 1] -= analysis.relief(hogging)
        self.bending = line.limits(self.stations).resistance[:2]
        self._shears: dict[tuple[Station, int], list[tuple[int, LineCheck]]] = defaultdict(list)
        for index, check in enumerate(search.checks):
            if isinstance(check, LineCheck) and check.owner is line and check.effect == "shear":
                self._shears[check.station, check.mode.sign].append((index, check))

    def _shear_resistance(self, case: int, column: int, sign: int) -> float:
        """For the face that the permanent load puts in tension, unless something lower is reached."""
        checks = self._shears[self.stations[column], sign]
        fixed = [(i, c) for i, c in checks if not (c.tie and c.tie.kind == "way")]
        usual = [c.resistance for i, c in fixed if c.mode.kind != "unlinked" and self.search.met[i]]
        reached = [c.resistance for i, c in fixed if self.search.values[case, i] < 1]
        # Where a limit on moment and shear together is reached, the resistance is the shear by then.
        at = 1, int(sign < 0), column
        standing, moving = self.permanent[at], self.traffic[case][at]
        factors = (self.search.values[case, i] for i, c in checks if c.tie and c.tie.kind == "way")
        reached += [max(standing + max(each, 0) * moving, 0) for each in factors if each < 1]
        return float(min([*(usual or [max(c.resistance for _, c in checks)]), *reached]))

    def of(self, case: int) -> Diagram:
        columns = range(len(self.stations))
        shear = np.array([[self._shear_resistance(case, i, sign) for i in columns] for sign in (1, -1)])
        moment, force = (
            Curve(
                permanent=_plain(np.where(standing[0] >= standing[1], standing[0], -standing[1])),
                maximum=_plain(standing[0] + moving[0]),
                minimum=_plain(-standing[1] - moving[1]),
                resistance_positive=_plain(resistance[0]),
                resistance_negative=_plain(-resistance[1]),
            )
            for standing, moving, resistance in zip(
                self.permanent, self.traffic[case], (self.bending, shear), strict=True
            )
        )
        return Diagram(
            positions_m=tuple(round(each.along, 4) for each in self.stations),
            moment_knm=moment,
            shear_kn=force,
        )
