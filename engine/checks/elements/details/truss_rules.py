"""Whether a strut-and-tie model keeps to the geometry that CS 455 5.13 asks for."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from engine.bridge import outline as plane
from engine.bridge.outline import Ring
from engine.checks.elements.details.truss_model import TrussModel
from engine.cs455.strut_and_tie import LEAST_ANGLE
from engine.errors import Problem

#: A part may stand out of the concrete by this much, in mm.
_TOLERANCE = 1.0


def band(model: TrussModel, number: int, trims: tuple[float, float] = (0, 0), inset: float = 0) -> Ring:
    """A member at the widths that count, less a length at each end."""
    member, length, along = model.members[number], model.truss.lengths[number], model.truss.directions[number]
    widths = [model.widths[number, node] for node in member.ends]
    at = np.array([min(trims[0] + inset, 0.49 * length), max(length - trims[1] - inset, 0.51 * length)])
    centres = model.points[member.ends[0]] + at[:, None] * along
    halves = (np.interp(at, [0, length], widths) / 2 - inset).clip(0.01)[:, None] * [-along[1], along[0]]
    return tuple(map(tuple, np.concatenate([centres + halves, (centres - halves)[::-1]]).tolist()))


def _between_nodes(model: TrussModel, number: int) -> Ring:
    """A strut's square ends lie within its nodes, whose own faces are checked."""

    def reach(node: int) -> float:
        others = (model.widths[other, node] for other, _ in model.meeting(node) if other != number)
        return max(*model.faces(node), *others) / 2

    member = model.members[number]
    return band(
        model, number, (0, 0) if member.is_tie else (reach(member.ends[0]), reach(member.ends[1])), _TOLERANCE
    )


def _inside(outline: Ring, ring: Ring) -> bool:
    return plane.contains(outline, ring[0]) and not plane.touch(outline, ring)


def _node_faults(model: TrussModel, node: int) -> Iterator[Problem]:
    given, (x, y), meeting = model.nodes[node], model.points[node], model.meeting(node)
    height, width = (max(each - 2 * _TOLERANCE, 0.02) for each in model.faces(node))
    if not _inside(model.given.outline(), plane.rectangle(width, y - height / 2, y + height / 2, x)):
        yield Problem(
            "the node, with its bearing faces, must lie inside the outline (CS 455 5.13)", ("nodes", node)
        )
    struts = [(number, way) for number, way in meeting if not model.members[number].is_tie]
    if struts and model.is_borne(node, 1) and not given.bearing_mm:
        yield Problem(
            "missing; a vertical load or reaction bears on this node", ("nodes", node, "bearing_mm")
        )
    elif struts and model.is_borne(node, 0) and not any(model.faces(node)):
        yield Problem(
            "missing; a horizontal load or reaction bears on this node", ("nodes", node, "side_bearing_mm")
        )
    for (strut, one), (other, two) in itertools.product(struts, meeting):
        angle, members = math.degrees(math.acos(np.clip(one @ two, -1, 1))), model.members
        if members[other].is_tie and angle <= LEAST_ANGLE:
            yield Problem(
                f"it meets {members[other].title} at {angle:.1f}°; CS 455 5.13.2 expects over {LEAST_ANGLE}°",
                members[strut].path,
            )


def _overlap(model: TrussModel, first: int, second: int, bands: list[Ring]) -> bool:
    """Struts that share a node must have parted by the middle of each."""
    if set(model.members[first].ends) & set(model.members[second].ends):
        middles = [
            tuple(np.mean([model.points[n] for n in model.members[e].ends], axis=0)) for e in (first, second)
        ]
        return plane.contains(bands[second], middles[0]) or plane.contains(bands[first], middles[1])
    one, two = bands[first], bands[second]
    return plane.touch(one, two) or plane.contains(one, two[0]) or plane.contains(two, one[0])


def geometry_faults(model: TrussModel) -> Iterator[Problem]:
    bands = [_between_nodes(model, number) for number in range(len(model.members))]
    for node in range(len(model.nodes)):
        yield from _node_faults(model, node)
    for member, ring in zip(model.members, bands, strict=True):
        if not _inside(model.given.outline(), ring):
            yield Problem(
                f"at its width, {member.title} does not fit inside the outline (CS 455 5.13)", member.path
            )
    for first, second in itertools.combinations(range(len(model.given.struts)), 2):
        if _overlap(model, first, second, bands):
            message = f"it overlaps {model.members[first].title}; combine the two (CS 455 5.13.1)"
            yield Problem(message, model.members[second].path)
