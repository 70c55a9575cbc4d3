"""What a page needs to draw the plan of a grillage."""

import itertools

import numpy as np

from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.transverse import SIDES, Transverse
from engine.results.pictures import Plan, Segment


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
