"""The greatest load that a field of moments can carry, in balance and within yield."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.errors import SolverError
from engine.mechanics.arrays import Floats
from engine.mechanics.plastic.cone import optimum
from engine.mechanics.plastic.field import Balances, Field
from engine.mechanics.plastic.loaded_mesh import GAP, loaded_mesh, spread
from engine.mechanics.plastic.plan import FallsAlone, Plan, distances, measured, plan_of
from engine.mechanics.plastic.strength import Strength
from engine.mechanics.plate.mesh import Mesh
from engine.mechanics.plate.slab import Load, Slab

#: Of the greatest resistance, the share that the solver adds to every face, and the share that the check allows.
#: Without them a face with no steel would leave no room for rounding.
_ADDED, _ALLOWED = 1e-6, 5e-6
#: Of the load, the share that may be out of balance.
_UNBALANCED = 1e-4
_EVERY_WAY = np.array([1, 1, 0])
#: The triangles in the first mesh, and the edges that each refinement splits.
_TRIANGLES, _SPLIT = 300, 100


class Reactions(NamedTuple):
    """Upwards, in kN."""

    #: The total on each of the slab's supports.
    line_supports: Floats
    point_supports: Floats
    #: Forces, and their places, that are statically equal to them all.
    forces: Floats
    places: Floats


@dataclass(frozen=True, eq=False)
class LowerBound:
    #: On the live loads. If it is 0, the rest describes the collapse under a share of the fixed loads.
    factor: float
    reactions: Reactions
    field: Field
    #: By triangle, the deflections of its corners and then of the middles of its sides.
    shape: Floats

    def moments(self, places: Floats) -> Floats:
        """By place: M_x, M_y and M_xy in kNm/m, sagging positive. Nil off the slab."""
        triangles = self.field.mesh.locate(places)[0]
        return np.where(triangles[:, None] < 0, 0, self.field.moments(triangles, places))

    def yield_used(self, places: Floats) -> Floats:
        return self.field.used(self.field.mesh.locate(places)[0], self.moments(places)).max(axis=1)

    def deflection(self, places: Floats) -> Floats:
        """The shape of the collapse, from the solver's dual: about 1 at most, and nil off the slab."""
        triangles, shares = self.field.mesh.locate(places)
        weights = np.hstack([shares * (2 * shares - 1), 4 * shares * np.roll(shares, -1, axis=1)])
        return np.where(triangles < 0, 0, (weights * self.shape[triangles]).sum(axis=1))


def lower_bound(
    slab: Slab,
    strengths: Sequence[Strength],
    fixed: Sequence[Load],
    live: Sequence[Load],
    refinements: int = 0,
) -> LowerBound:
    """The fixed loads are carried with any multiple of the live loads up to the factor.

    Each refinement solves again, with smaller triangles where the slab yields. The factor is infinite if no
    live load is on the slab.
    """
    plan = plan_of(slab)
    fixed, live = plan.gathered(fixed), plan.gathered(live)
    if live and not fixed:
        return _refined(plan, strengths, fixed, live, math.inf, refinements)
    # A live load may hold down what the fixed loads would tip over, so they must first be carried alone.
    alone = _alone(plan, tuple(strengths), tuple(fixed), 0)
    if fixed and alone.factor <= 1:
        alone = _alone(plan, tuple(strengths), tuple(fixed), refinements)
    if fixed and alone.factor <= 1:
        return replace(alone, factor=0.0)
    if not live:
        return replace(alone, factor=math.inf)
    try:
        return _refined(plan, strengths, fixed, live, alone.factor, refinements)
    except FallsAlone:
        return replace(alone, factor=0.0)


@functools.lru_cache(maxsize=8)
def _alone(
    plan: Plan, strengths: tuple[Strength, ...], loads: tuple[Load, ...], refinements: int
) -> LowerBound:
    return _refined(plan, strengths, (), loads, math.inf, refinements)


def _refined(
    plan: Plan,
    strengths: Sequence[Strength],
    fixed: Sequence[Load],
    live: Sequence[Load],
    reserve: float,
    refinements: int,
) -> LowerBound:
    """`reserve` is a multiple of the fixed loads that the slab is known to carry."""
    size, extra, found = math.sqrt(4 * plan.slab.outline.area / _TRIANGLES), np.zeros((0, 2)), []
    for _ in range(refinements + 1):
        mesh = loaded_mesh(plan, strengths, [*fixed, *live], size, extra)
        bound, turning = _solved(plan, mesh, strengths, fixed, live, reserve)
        found.append(bound)
        ends = mesh.points[mesh.edges]
        length = measured(ends)[0]
        need = np.bincount(mesh.sides.ravel(), turning.repeat(3)) * length * (length > 20 * GAP)
        extra = np.vstack([extra, ends[np.argsort(-need)[:_SPLIT]].mean(axis=1)])
    best = max(found, key=lambda each: each.factor)
    return replace(best, factor=max(best.factor, 0.0))


def _solved(
    plan: Plan,
    mesh: Mesh,
    strengths: Sequence[Strength],
    fixed: Sequence[Load],
    live: Sequence[Load],
    reserve: float,
) -> tuple[LowerBound, Floats]:
    """The checked bound on one mesh, and how much the mechanism turns in each triangle."""
    balances = Balances(plan, mesh)
    on_fixed, on_live, *on_bearings = (
        balances.forces(spread(mesh, each)) for each in (fixed, live, *zip(plan.bearings()))
    )
    resistances = np.array([each.moments() for each in strengths])[mesh.region]
    unit, weight = resistances.max() or 1.0, np.abs(on_live).sum() or 1.0
    held_down = np.array([each.held_down for each in plan.slab.point_supports], bool)
    columns = np.array([on_live / weight, *np.negative(on_bearings)])
    to_bare = distances(mesh.points, plan.bare_edges(strengths)).min(axis=1, initial=np.inf)
    bare = to_bare[mesh.triangles].min(axis=1) < GAP
    best = optimum(
        balances, resistances / unit + _ADDED * _EVERY_WAY, on_fixed / unit, columns, held_down, bare
    )
    field = Field(mesh, unit * best.controls, resistances + _ALLOWED * unit * _EVERY_WAY)
    carried, pushes = unit * best.multiples[0], unit * best.multiples[1:]
    borne = np.where(held_down, pushes, pushes.clip(0))

    forces, step = field.unbalanced(balances, on_fixed + np.append(carried, borne) @ columns)
    on = balances.support >= 0
    reactions = np.where(balances.held_down, forces, forces.clip(0)) * on
    error = (np.abs(forces - reactions).sum() + step) / max(np.abs(on_fixed).sum() + carried, unit)
    used = field.most_used(unit * best.squares)
    if not (error < _UNBALANCED and used < 1.001):
        raise SolverError("the moments of the lower bound failed their check of equilibrium and yield")
    # The added resistance can raise the load as its square root, so twice its work is taken back.
    carried -= 2 * _ADDED * unit * best.turning.sum()
    # Scaled down, the field carries too little fixed load. Mixed with the field of the reserve, it carries it all.
    scale = 1 / (max(used, 1) + 10 * error + _ALLOWED)
    factor = float(carried / weight * scale * (1 - 1 / reserve) / (1 - scale / reserve))

    totals = np.bincount(balances.support[on], reactions[on], len(plan.slab.line_supports)).astype(float)
    places = np.vstack([balances.places[on], -columns[1:] @ balances.places])
    corners = best.deflections[balances.corner]
    # The dual gives weighted means along each side. These are the middles of the parabolas that have those means.
    middles = (
        1.5 * best.deflections[balances.side].mean(axis=2) - (corners + np.roll(corners, -1, axis=1)) / 4
    )
    shape = np.hstack([corners, middles])
    shape /= shape.max() if shape.max() > 0 else 1
    return LowerBound(
        factor, Reactions(totals, borne, np.append(reactions[on], borne), places), field, shape
    ), best.turning
