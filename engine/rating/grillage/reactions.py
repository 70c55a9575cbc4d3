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
    for support in range(1, len(mesh.deck.spans_m) + 2):
        own = [
            (support, bearings, number) for (at, number), bearings in mesh.bearings.items() if at == support
        ]
        sets += [(support, [index for _, bearings, _ in own for index in bearings], None), *own]
    effects = [reaction(grid, bearings) for _, bearings, _ in sets]
    permanent, curves = analysis.of([each.times(sign) for each in effects for sign in (-1, 1)])
    standing = (permanent.reshape(-1, 2) * (-1, 1)).tolist()
    moving = (curves[..., -1].reshape(len(curves), -1, 2) * (-1, 1) * COARSE).tolist()
    return [
        Reaction(
            support=support,
            member=number,
            position_m=effects[row].along,
            across_m=None if number is None else float(mesh.lines[number - 1]),
            permanent_kn=_outward(*standing[row]),
            traffic_kn={
                level: _outward(*moving[case][row]) for case, level in enumerate(analysis.road.levels)
            },
        )
        for row, (support, _, number) in enumerate(sets)
    ]
