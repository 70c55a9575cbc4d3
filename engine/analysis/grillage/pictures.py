"""What a page needs to draw the deck: its plan, and an influence surface or line."""

import itertools

import numpy as np

from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.transverse import SIDES, Transverse
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces
from engine.place import Place
from engine.results.pictures import InfluenceLine, InfluenceSurface, Plan, Segment, plain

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


def _samples(surface: Surfaces) -> Floats:
    return surface.basis.samples(max(_ORDINATES // len(surface.basis.edges), 1))


def _unit(unit: str) -> str:
    return f"{unit} for 1 kN" if "/" in unit else f"{unit}/kN"


def influence_surface(surface: Surfaces, title: str, unit: str) -> InfluenceSurface:
    along = _samples(surface)
    return InfluenceSurface(
        title=title,
        unit=_unit(unit),
        along_m=plain(along, 4),
        across_m=plain(surface.knots, 4),
        ordinates=tuple(plain(row, 5) for row in surface.lines(along)[:, 0].T),
    )


def influence_line(surface: Surfaces, sign: float, what: str, place: Place, unit: str) -> InfluenceLine:
    """For a load on the member's own centre line. `sign` gives it the signs of the diagrams."""
    along, across = _samples(surface), place.across or 0
    return InfluenceLine(
        title=f"{what} at {place.along:.2f} m, for a load on {place.member.lower()}",
        unit=_unit(unit),
        positions_m=plain(along, 4),
        ordinates=plain(sign * surface.ordinates(along, 0 * along + across)[:, 0], 5),
    )
