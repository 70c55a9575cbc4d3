"""Factored reactions at each bearing and each whole support or hinge, for the checks of what lies below the deck."""

from engine.analysis.grillage.analysis import GrillageAnalysis
from engine.analysis.grillage.mesh import Mesh, Seat
from engine.analysis.surfaces.bearing_loads import COARSE, outward
from engine.mechanics.grillage.effects import Effect, combined, reaction
from engine.results.parts import Reaction


def under_member(mesh: Mesh, seat: Seat, number: int) -> Effect:
    """On a wall a strip has no bearing of its own, so it takes its width of the mean, like its other effects."""
    if not seat.wall:
        return reaction(mesh.grid, seat.bearings[number])
    weights = mesh.means.of_strips(mesh.means.windows[number - 1][0])
    rows = sorted(seat.every)[:: len(mesh.grid.lines)]
    return combined(
        (reaction(mesh.grid, [first + line for first in rows]), each * mesh.breadth(number - 1))
        for line, each in weights
    )


def reactions(analysis: GrillageAnalysis) -> list[Reaction]:
    mesh, grid, effects = analysis.mesh, analysis.mesh.grid, []
    sets: list[tuple[Seat, int | None]] = []
    for seat in mesh.seats():
        sets += [(seat, number) for number in (None, *seat.bearings)]
        effects.append(reaction(grid, seat.every))
        effects += [under_member(mesh, seat, number) for number in seat.bearings]
    permanent, curves = analysis.of([each.times(sign) for each in effects for sign in (-1, 1)])
    fixed = (permanent.reshape(-1, 2) * (-1, 1)).tolist()
    moving = (curves[..., -1].reshape(len(curves), -1, 2) * (-1, 1) * COARSE).tolist()
    return [
        Reaction(
            support=seat.number,
            hinge=seat.hinge,
            member=number,
            position_m=round(effects[row].along, 6),
            across_m=None if number is None else float(mesh.lines[number - 1]),
            permanent_kn=outward(*fixed[row]),
            traffic_kn={
                level: outward(*moving[case][row]) for case, level in enumerate(analysis.road.levels)
            },
        )
        for row, (seat, number) in enumerate(sets)
    ]
