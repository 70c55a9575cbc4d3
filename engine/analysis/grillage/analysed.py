"""The unfactored effects of each permanent load at one place, for the `analyse` command."""

import itertools

from engine.analysis.grillage.mesh import Mesh
from engine.analysis.grillage.weights import Weights
from engine.errors import InputError
from engine.mechanics.grillage import effects
from engine.mechanics.grillage.basis import BESIDE, Basis
from engine.mechanics.grillage.surfaces import Surfaces
from engine.results.analysed import Analysed, LoadEffects, by_name


def _line(mesh: Mesh, y: float | None, member: str | None) -> int | None:
    deck = mesh.deck
    if member:
        names = [deck.member_name(each + 1) for each in range(deck.members)]
        if y is not None or member.capitalize() not in names:
            raise InputError(f"expected one distance along a member, and its name: {names[0]} to {names[-1]}")
        return names.index(member.capitalize())
    if y is not None and not 0 <= y <= deck.width_m:
        raise InputError(f"{y:g} is off the deck; expected a position across it from 0 to {deck.width_m:g}")
    return None if y is None else int(abs(mesh.lines - y).argmin())


def analysed(mesh: Mesh, weights: Weights, x: float, y: float | None, member: str | None) -> Analysed:
    """In the nearest longitudinal member, or else in all together. At a node they are those to its right."""
    grid, line = mesh.grid, _line(mesh, y, member)
    if not 0 <= x <= grid.length:
        raise InputError(f"{x:g} is off the deck; expected a position from 0 to {grid.length:g}")
    at = max([x, *grid.along[abs(grid.along - x) < BESIDE].tolist()])
    side = 1 if at < grid.length else -1
    lines = range(len(grid.lines)) if line is None else range(line * mesh.split, (line + 1) * mesh.split)
    wanted = [
        effects.combined((effect(grid, each, at, side), 1) for each in lines)
        for effect in (effects.moment, effects.shear, effects.torque)
    ]
    wanted.append(effects.reaction(grid, [*itertools.chain(*mesh.bearings.values())]))
    values = weights.each_load(Surfaces.of([(Basis(grid, at, local=False), wanted)])[0]).tolist()
    return Analysed(
        member="The whole width" if line is None else mesh.deck.member_name(line + 1),
        position_m=x,
        across_m=None if line is None else float(mesh.lines[line]),
        loads=by_name(
            (load.name, LoadEffects(moment_knm=m, shear_kn=v, torque_knm=t, reaction_kn=r))
            for load, (m, v, t, r) in zip(weights.loads, values, strict=True)
        ),
    )
