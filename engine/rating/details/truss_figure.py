"""A strut-and-tie model to scale, with its forces if there are any."""

import math
from collections.abc import Iterator

import numpy as np

from engine.mechanics.arrays import Floats
from engine.rating.details.truss_model import TrussModel
from engine.rating.details.truss_rules import band
from engine.rating.result import Figure, Mark


def _arrows(model: TrussModel, loads: Floats | None, size: float) -> Iterator[Mark]:
    """With no loads, each acts as it does under a downward load."""
    pattern = np.resize([1.0, 0.0], model.applied.shape[-1]) if loads is None else loads
    for role, forces in (("demand", model.applied), ("permanent", model.reactions)):
        for point, pair in zip(model.points, (forces @ pattern).tolist(), strict=True):
            for axis, force in ((axis, force) for axis, force in enumerate(pair) if abs(force) > 1e-6):
                way = math.copysign(size, force) * np.eye(2)[axis]
                tail, head = (tuple((point - share * way).tolist()) for share in (1, 0.12))
                yield Mark(kind="arrow", role=role, points=(tail, head))  # type: ignore[arg-type]
                if loads is not None:
                    at = tuple((point - 1.15 * way).tolist())
                    yield Mark(kind="text", role=role, points=(at,), label=f"{abs(force):,.0f}")  # type: ignore[arg-type]


def truss_figure(
    model: TrussModel, title: str, loads: Floats | None = None, governing: int | None = None
) -> Figure:
    outline = model.given.outline()
    marks = [Mark(kind="area", role="concrete", points=outline)]
    marks += [
        Mark(kind="area", role="resistance", points=band(model, n)) for n in range(len(model.given.struts))
    ]
    for number, member in enumerate(model.members):
        line = tuple(model.points[node] for node in member.ends)
        marks.append(Mark(kind="line", role="steel" if member.is_tie else "guide", points=line))
        if loads is not None:
            label = f"{float(model.tensions[number] @ loads):+,.0f}".replace("-", "−")
            middle = ((line[0][0] + line[1][0]) / 2, (line[0][1] + line[1][1]) / 2)
            role = "demand" if number == governing else "steel"
            marks.append(Mark(kind="text", role=role, points=(middle,), label=label))  # type: ignore[arg-type]
    marks += _arrows(model, loads, 0.14 * float(np.ptp(outline, axis=0).max()))
    marks += [
        Mark(kind="dot", role="steel", points=(at,), label=e.name)
        for at, e in zip(model.points, model.nodes, strict=True)
    ]
    return Figure(title=title, marks=tuple(marks))
