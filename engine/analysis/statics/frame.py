"""A frame's loads, against the forces in its elements."""

import itertools

import numpy as np

from engine.analysis.frame.analysis import FrameAnalysis
from engine.analysis.frame.mesh import Mesh
from engine.analysis.statics.sheet import Span, Statics, on_span
from engine.mechanics.arrays import Floats
from engine.mechanics.frame import FrameLoads


def _at(mesh: Mesh, actions: Floats, x: float) -> tuple[float, float, float]:
    """In the roof or the arch: the sagging moment, the horizontal thrust and the height."""
    points = mesh.nodes[mesh.top.nodes]
    index = int(points[1:-1, 0].searchsorted(x))
    (start, end), (first, last) = points[index : index + 2], actions[mesh.top.elements[index]]
    part, (run, rise) = (x - start[0]) / (end[0] - start[0]), end - start
    size, (axial, shear, moment) = np.hypot(run, rise), first + part * (last - first)
    moment += (first[1] - last[1]) * size * part * (1 - part) / 2
    return moment, (axial * run - shear * rise) / size, start[1] + part * rise


def frame_statics(analysis: FrameAnalysis) -> Statics:
    mesh, top, frame = analysis.mesh, analysis.mesh.top, analysis.frames[0]
    names = [*dict.fromkeys(each.name for each in analysis.weights)]
    loads: FrameLoads = frame.no_loads(len(names))
    for each in analysis.weights:
        loads.spread[names.index(each.name)] += each.loads.spread[0]
        loads.at_nodes[names.index(each.name)] += each.loads.at_nodes[0]
    on_pressure = bool(mesh.base and not analysis.moduli[0])
    solved = frame.solve(mesh.balanced(frame, loads, pressure=on_pressure))
    spread, at_nodes = -loads.spread[..., 1], -loads.at_nodes[..., 1]
    weights, reactions = spread.sum(axis=1) + at_nodes.sum(axis=1), solved.reactions[..., 1].sum(axis=1)
    method = f"They are the moments in the {top.placed.name.lower()}, with sagging positive."
    if mesh.base and on_pressure:
        weights -= spread[:, mesh.base.elements].sum(axis=1)
        reactions = solved.actions[:, [each.elements[0] for each in mesh.walls], 0, 0].sum(axis=1)
        method += (
            " The pressure under the base is worked out from the loads, so it would prove nothing: the table "
            "has the weight above the base, and the forces at the feet of the walls."
        )
    x, actions, spans = mesh.nodes[top.nodes, 0], solved.actions.sum(axis=0), []
    places = np.array([[*x[:-1], *x], [*x[1:], *x]]).T
    sizes = np.hstack([spread[:, top.elements], at_nodes[:, top.nodes]])
    for start, end in itertools.pairwise(mesh.nodes[[top.node_at(e) for e in top.placed.joints], 0].tolist()):
        cuts = start + 1e-9, (start + end) / 2, end - 1e-9
        moments, thrusts, heights = np.transpose([_at(mesh, actions, each) for each in cuts]).tolist()
        within, free = np.sum([on_span(np.column_stack([places, e]), start, end) for e in sizes], axis=2).T
        rise = heights[1] - (heights[0] + heights[2]) / 2
        spans.append(Span(end - start, within, free, moments, thrusts[1] * rise))
    convergence = (
        f"The frame has {len(frame.lengths)} straight elements, of at most {frame.lengths.max():.2f} m. Each is "
        "exact for an even load, so only a curve, a haunch or a bed of springs is approximate. No finer mesh was "
        "tried. Every load case, with those of soil and traffic, is refused unless its reactions balance it."
    )
    titles = [each[:1].upper() + each[1:].replace("_", " ") for each in names]
    return Statics(titles, weights, reactions, spans, convergence, method, "Thrust × rise")
