"""Factored reactions at each bearing and each whole support, for the checks of what lies below the deck."""

import math

from engine.mechanics.grillage.effects import reaction
from engine.rating.grillage.analysis import Analysis
from engine.rating.result import Reaction

#: The traffic is moved in coarse steps, which understate a reaction by less than this factor.
COARSE = 1.02


def _outward(least: float, greatest: float) -> tuple[float, float]:
    return math.floor(least * 10 + 1e-6) / 10 + 0, math.ceil(greatest * 10 - 1e-6) / 10 + 0


def reactions(analysis: Analysis) -> list[Reaction]:
    mesh, grid = analysis.mesh, analysis.mesh.grid
    sets: list[tuple[int, list[int], int | None]] = []
    for support in dict.fromkeys(mesh.supports):
        own = [index for index, each in enumerate(mesh.supports) if each == support]
        sets += [(support, own, None), *((support, [index], grid.bearings[index].line) for index in own)]
    effects = [reaction(grid, bearings) for _, bearings, _ in sets]
    permanent, curves = analysis.of([each.times(sign) for each in effects for sign in (-1, 1)])
    standing = (permanent.reshape(-1, 2) * (-1, 1)).tolist()
    moving = (curves[..., -1].reshape(len(curves), -1, 2) * (-1, 1) * COARSE).tolist()
    return [
        Reaction(
            support=support,
            member=None if line is None else line + 1,
            position_m=effects[row].along,
            across_m=None if line is None else float(grid.lines[line]),
            permanent_kn=_outward(*standing[row]),
            traffic_kn={
                level: _outward(*moving[case][row]) for case, level in enumerate(analysis.road.levels)
            },
        )
        for row, (support, _, line) in enumerate(sets)
    ]
