"""A strut-and-tie model to scale, with its forces if there are any."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.checks.elements.details.truss_model import TrussModel
from engine.checks.elements.details.truss_rules import band
from engine.mechanics.arrays import Floats
from engine.results.pictures import Figure, Mark

_COMPASS = np.array([(math.cos(turn), math.sin(turn)) for turn in np.radians(np.arange(0, 360, 15))])


def _mark(kind: Any, role: Any, *points: Any, label: str = "") -> Mark:
    return Mark(kind=kind, role=role, points=tuple((float(x), float(y)) for x, y in points), label=label)


def _at_node(model: TrussModel, node: int, loads: Floats | None, size: float) -> Iterator[Mark]:
    """An arrow pushes on the node or, if a member is in the way, pulls. The name goes where there is most room."""
    pattern = np.resize([1.0, 0.0], model.applied.shape[-1]) if loads is None else loads
    at, taken = np.array(model.points[node]), [way for _, way in model.meeting(node)]
    for role, forces in (("demand", model.applied), ("permanent", model.reactions)):
        for axis, force in enumerate((forces[node] @ pattern).tolist()):
            if abs(force) > 1e-6:
                way = math.copysign(1, force) * np.eye(2)[axis]
                pulls = any(each @ way < -0.95 for each in taken)
                taken.append(side := way if pulls else -way)
                near, far = (at + share * size * side for share in (0.12, 1))
                yield _mark("arrow", role, *((near, far) if pulls else (far, near)))
                if loads is not None:
                    yield _mark(
                        "text", role, at + (1.2, 1.45)[not axis] * size * side, label=f"{abs(force):,.0f}"
                    )
    room = _COMPASS[(_COMPASS @ np.array(taken).T).max(axis=1).argmin()]
    yield _mark("dot", "steel", at)
    yield _mark("text", "steel", at + 0.42 * size * room, label=model.nodes[node].name)


def truss_figure(
    model: TrussModel, title: str, loads: Floats | None = None, governing: int | None = None
) -> Figure:
    """With no loads, each arrow acts as it does under a downward load."""
    outline = model.given.outline()
    marks = [_mark("area", "concrete", *outline)]
    marks += [_mark("area", "resistance", *band(model, n)) for n in range(len(model.given.struts))]
    lines = [np.array([model.points[node] for node in each.ends]) for each in model.members]
    for number, (member, line) in enumerate(zip(model.members, lines, strict=True)):
        role = "demand" if number == governing else "steel" if member.is_tie else "guide"
        marks.append(_mark("line", role, *line))
    for tension, line in zip(model.tensions @ loads, lines, strict=True) if loads is not None else ():
        marks.append(_mark("text", "steel", line.mean(axis=0), label=f"{tension:+,.0f}".replace("-", "−")))
    width, height = np.ptp(outline, axis=0)
    size = max(0.08 * width, 0.17 * height)
    marks += [mark for node in range(len(model.nodes)) for mark in _at_node(model, node, loads, size)]
    return Figure(title=title, marks=tuple(marks))
