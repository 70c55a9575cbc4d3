"""A strut-and-tie model to scale, with its forces if there are any."""

import math
from collections.abc import Iterator

import numpy as np

from engine.checks.elements.details.truss_model import TrussModel
from engine.checks.elements.details.truss_rules import band
from engine.checks.elements.substructure.common import mark
from engine.mechanics.arrays import Floats
from engine.results.pictures import Figure, Mark

_COMPASS = np.array([(math.cos(turn), math.sin(turn)) for turn in np.radians(np.arange(0, 360, 15))])


def _at_node(model: TrussModel, node: int, loads: Floats | None, size: float) -> Iterator[Mark]:
    """An arrow pushes on the node or, if a member is in the way, pulls. The name goes where there is most room."""
    pattern = loads
    if pattern is None:
        entries = np.arange(model.applied.shape[-1])
        pattern = 1.0 * ((entries % 2 == 0) & (entries < model.entries))
    at, taken = np.array(model.points[node]), [way for _, way in model.meeting(node)]
    for role, forces in (("demand", model.applied), ("permanent", model.reactions)):
        for axis, force in enumerate((forces[node] @ pattern).tolist()):
            if abs(force) > 1e-6:
                way = math.copysign(1, force) * np.eye(2)[axis]
                pulls = any(each @ way < -0.95 for each in taken)
                taken.append(side := way if pulls else -way)
                near, far = (at + share * size * side for share in (0.12, 1))
                yield mark("arrow", role, *((near, far) if pulls else (far, near)))
                if loads is not None:
                    yield mark(
                        "text", role, at + (1.2, 1.45)[not axis] * size * side, label=f"{abs(force):,.0f}"
                    )
    room = _COMPASS[(_COMPASS @ np.array(taken).T).max(axis=1).argmin()]
    yield mark("dot", "steel", at)
    yield mark("text", "steel", at + 0.42 * size * room, label=model.nodes[node].name)


def _forces(tensions: Floats, lines: list[Floats], clear: float) -> Iterator[Mark]:
    """Each is written at the middle of its member or, if that is not `clear` of the others, to one side."""
    taken = [end for line in lines for end in line]
    for tension, (start, end) in zip(tensions, lines, strict=True):
        places = (start + share * (end - start) for share in (0.5, 0.65, 0.35, 0.75, 0.25))
        taken.append(max(places, key=lambda place: min(clear, *(math.dist(place, e) for e in taken))))
        yield mark(
            "text", "steel", taken[-1], label=f"{tension:+,.0f}".replace("-", "−") if round(tension) else "0"
        )


def truss_figure(
    model: TrussModel,
    title: str,
    loads: Floats | None = None,
    governing: int | None = None,
    *,
    inverted: bool = False,
) -> Figure:
    """With no loads, each arrow acts as it does under a downward load. `inverted` turns it all through 180°."""
    outline = model.given.outline()
    marks = [mark("area", "concrete", *outline)]
    marks += [mark("area", "resistance", *band(model, n)) for n in range(len(model.given.struts))]
    lines = [np.array([model.points[node] for node in each.ends]) for each in model.members]
    for number, (member, line) in enumerate(zip(model.members, lines, strict=True)):
        role = "demand" if number == governing else "steel" if member.is_tie else "guide"
        marks.append(mark("line", role, *line))
    width, height = np.ptp(outline, axis=0)
    size = max(0.08 * width, 0.17 * height)
    if loads is not None:
        marks += _forces(model.tensions @ loads, lines, 0.6 * size)
    marks += [each for node in range(len(model.nodes)) for each in _at_node(model, node, loads, size)]
    if inverted:
        marks = [
            each.model_copy(update={"points": tuple((-x, -y) for x, y in each.points)}) for each in marks
        ]
    return Figure(title=title, marks=tuple(marks))
