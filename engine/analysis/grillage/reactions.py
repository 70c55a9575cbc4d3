"""Factored reactions at each bearing and each whole support, for the checks of what lies below the deck."""

import math

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.mesh import Mesh
from engine.mechanics.grillage.effects import Effect, combined, reaction
from engine.results.parts import Reaction

#: The traffic is moved in coarse steps, which understate a reaction by less than this factor.
COARSE = 1.02


def _outward(least: float, greatest: float) -> tuple[float, float]:
    return math.floor(least * 10 + 1e-6) / 10 + 0, math.ceil(greatest * 10 - 1e-6) / 10 + 0


def _on_a_wall(mesh: Mesh, support: int, number: int) -> Effect:
    """A strip has no bearing of its own there, so it takes its width of the mean, like its other effects."""
    first, weights = mesh.bearings[support, 1][0], mesh.means.of_strips(mesh.means.windows[number - 1][0])
    return combined(
        (reaction(mesh.grid, [first + line]), each * mesh.breadth(number - 1)) for line, each in weights
    )


def reactions(analysis: GrillageAnalysis) -> list[Reaction]:
    mesh, grid = analysis.mesh, analysis.mesh.grid
    sets: list[tuple[int, list[int], int | None]] = []
    for support in range(1, len(mesh.deck.spans_m) + 2):
        own = [
            (support, bearings, number) for (at, number), bearings in mesh.bearings.items() if at == support
        ]
        sets += [(support, [index for _, bearings, _ in own for index in bearings], None), *own]
    effects = [
        _on_a_wall(mesh, support, number)
        if number and mesh.deck.on_a_wall(support)
        else reaction(grid, bearings)
        for support, bearings, number in sets
    ]
    permanent, curves = analysis.of([each.times(sign) for each in effects for sign in (-1, 1)])
    fixed = (permanent.reshape(-1, 2) * (-1, 1)).tolist()
    moving = (curves[..., -1].reshape(len(curves), -1, 2) * (-1, 1) * COARSE).tolist()
    return [
        Reaction(
            support=support,
            member=number,
            position_m=effects[row].along,
            across_m=None if number is None else float(mesh.lines[number - 1]),
            permanent_kn=_outward(*fixed[row]),
            traffic_kn={
                level: _outward(*moving[case][row]) for case, level in enumerate(analysis.road.levels)
            },
        )
        for row, (support, _, number) in enumerate(sets)
    ]
