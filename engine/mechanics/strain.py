"""Ultimate moment by strain compatibility, for many sections at once.

Plane sections stay plane, the top face is at the concrete's ultimate strain, and concrete takes no tension.
The concrete is integrated exactly, band by band, so there is no mesh.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import SolverError
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.profile import Profile

_NODES = 0.5 + np.array([-0.5, 0, 0.5]) * math.sqrt(0.6)
_WEIGHTS = np.array([5, 8, 5]) / 18
_TOLERANCE = 1e-9
_MAX_ITERATIONS = 200
_SHALLOWEST, _DEEPEST = 1e-7, 1e4
#: Depths of the neutral axis, over that of the section, among which the root is first bracketed.
_FIRST_TRIALS = np.array([_SHALLOWEST, 0.01, 0.05, 0.12, 0.25, 0.45, 1, _DEEPEST])


@dataclass(frozen=True)
class ConcreteLaw:
    """Stress is `linear` ε − `square` ε² up to `peak_strain`, and then `plateau`."""

    linear: float
    square: float
    peak_strain: float
    plateau: float
    ultimate_strain: float


@dataclass(frozen=True)
class SteelLayer:
    """`curve` holds (strain, stress) with tension positive, and is flat beyond its ends."""

    area: float
    depth: float
    curve: tuple[tuple[float, float], ...]
    prestrain: float = 0.0
    stress_limit: float = math.inf


@dataclass(frozen=True)
class StrainProblem:
    profile: Profile
    concrete: ConcreteLaw
    steel: tuple[SteelLayer, ...]
    #: Compression is positive. It acts at the centroid of the concrete.
    axial_force: float = 0.0


@dataclass(frozen=True)
class StrainSolution:
    """Each array has a row for each problem. Rows that are not `balanced` mean nothing."""

    balanced: Flags
    neutral_axis: Floats
    #: About the centroid of the concrete.
    moment: Floats
    #: Compression in the zone of constant stress and in the parabolic zone, and its moment about the top.
    concrete_force: Floats
    concrete_moment: Floats
    steel_strain: Floats
    #: Tension is positive. The force allows for the concrete that a bar displaces.
    steel_stress: Floats
    steel_force: Floats
    residual: Floats


class _Batch:
    """The problems as padded arrays."""

    def __init__(self, problems: Sequence[StrainProblem]) -> None:
        count = max(len(each.profile.bands) for each in problems)
        padded = [[*p.profile.bands, *[(0, 1, 0, 0)] * (count - len(p.profile.bands))] for p in problems]
        self.top, self.bottom, self.breadth, last = np.array(padded, dtype=float).transpose(2, 0, 1)
        self.slope = (last - self.breadth) / (self.bottom - self.top)
        laws = [p.concrete for p in problems]
        table = [(c.linear, c.square, c.peak_strain, c.plateau, c.ultimate_strain) for c in laws]
        self.linear, self.square, self.peak, self.plateau, self.ultimate = np.array(table).T[:, :, None]
        #: The zones of constant and of parabolic stress lie between these shares of the neutral axis depth.
        self.zone_edges = np.stack([0 * self.peak, 1 - self.peak / self.ultimate, 0 * self.peak + 1], axis=1)
        self.axial = np.array([p.axial_force for p in problems])
        self.height = np.array([p.profile.depth for p in problems])
        self._add_steel(problems)

    def _add_steel(self, problems: Sequence[StrainProblem]) -> None:
        count = max(1, *(len(p.steel) for p in problems))
        blank = SteelLayer(0, 0, ((0, 0), (1, 0)))
        rows = [[*p.steel, *[blank] * (count - len(p.steel))] for p in problems]
        table = [[(s.area, s.depth, s.prestrain, s.stress_limit) for s in row] for row in rows]
        self.area, self.depth, self.prestrain, self.limit = np.array(table, dtype=float).transpose(2, 0, 1)
        distinct: dict[tuple[tuple[float, float], ...], int] = {}
        which = [[distinct.setdefault(s.curve, len(distinct)) for s in row] for row in rows]
        points = max(map(len, distinct))
        curves = np.array([each + each[-1:] * (points - len(each)) for each in distinct])[which]
        self.knee, self.first_stress = curves[..., :-1, 0], curves[..., 0, 1]
        self.reach = np.diff(curves[..., 0])
        self.modulus = np.diff(curves[..., 1]) / np.maximum(self.reach, 1e-30)

    def _concrete_stress(self, strain: Floats) -> Floats:
        curved = np.maximum(strain, 0) * (self.linear - self.square * strain)
        return np.where(strain >= self.peak, self.plateau, np.minimum(curved, self.plateau))

    def concrete(self, x: Floats) -> tuple[Floats, Floats]:
        """Force at each Gauss point, and its depth: as `x`, whose last axis is the problem, then zone, band, point."""
        axis = x[..., None, None]
        edges = np.minimum(np.maximum(axis * self.zone_edges, self.top[:, None]), self.bottom[:, None])
        start, size = edges[..., :-1, :, None], (edges[..., 1:, :] - edges[..., :-1, :])[..., None]
        y = start + size * _NODES
        breadth = self.breadth[:, None, :, None] + self.slope[:, None, :, None] * (
            y - self.top[:, None, :, None]
        )
        stress = self._concrete_stress(self.ultimate * (1 - y.reshape(*x.shape, -1) / x[..., None]))
        return stress.reshape(y.shape) * breadth * size * _WEIGHTS, y

    def steel(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        bending = self.ultimate * (self.depth / x[..., None] - 1)
        strain = bending + self.prestrain
        travelled = np.minimum(np.maximum(strain[..., None] - self.knee, 0), self.reach)
        stress = self.first_stress + (self.modulus * travelled).sum(axis=-1)
        stress = np.minimum(np.maximum(stress, -self.limit), self.limit)
        # A bar that is given no compressive strength is left as concrete, so that it weakens nothing.
        displaced = np.where(stress > 0, np.inf, -stress)
        return strain, stress, self.area * (stress + np.minimum(self._concrete_stress(-bending), displaced))

    def residual(self, x: Floats) -> Floats:
        force = self.concrete(x)[0].reshape(*x.shape, -1).sum(axis=-1)
        result: Floats = force - self.steel(x)[2].sum(axis=-1) - self.axial
        return result


def _root(batch: _Batch, tolerance: Floats) -> tuple[Floats, Flags]:
    """False position in a bracket, with the Illinois step and a regular geometric bisection."""
    depths, rows = _FIRST_TRIALS[:, None] * batch.height, np.arange(len(tolerance))
    values = batch.residual(depths)
    first = (values[1:] >= 0).argmax(axis=0)
    (low, high), (below, above) = (each[[first, first + 1], rows] for each in (depths, values))
    bracketed = (values[0] <= 0) & (above >= 0)
    x, done = depths[0], ~bracketed
    rose = np.zeros(len(x), dtype=bool)
    for iteration in range(_MAX_ITERATIONS):
        secant = low - below * (high - low) / np.maximum(above - below, 1e-300)
        x = np.where(done, x, np.sqrt(low * high) if iteration % 6 == 5 else secant)
        value = batch.residual(x)
        done |= np.abs(value) <= tolerance
        if done.all():
            return x, bracketed
        over = value > 0
        stalled = np.where(over == rose, 0.5, 1) if iteration else 1
        low, below = np.where(over, low, x), np.where(over, below * stalled, value)
        high, above = np.where(over, x, high), np.where(over, value, above * stalled)
        rose = over
    raise SolverError("the forces on a section did not balance at any neutral axis depth that was tried")


def solve(problems: Sequence[StrainProblem]) -> StrainSolution:
    batch = _Batch(problems)
    area = np.array([p.profile.area for p in problems])
    tolerance = _TOLERANCE * batch.plateau[:, 0] * area
    with np.errstate(over="ignore", invalid="ignore"):
        x, balanced = _root(batch, tolerance)
    force, y = batch.concrete(x)
    concrete_force, concrete_moment = force.sum(axis=(2, 3)), (force * y).sum(axis=(2, 3))
    strain, stress, steel_force = batch.steel(x)
    residual = concrete_force.sum(axis=1) - steel_force.sum(axis=1) - batch.axial
    centroid = np.array([p.profile.centroid if p.axial_force else 0 for p in problems])
    moment = (steel_force * batch.depth).sum(axis=1) - concrete_moment.sum(axis=1) + batch.axial * centroid
    return StrainSolution(
        balanced, x, moment, concrete_force, concrete_moment, strain, stress, steel_force, residual
    )


def interaction(problems: Sequence[StrainProblem], ratios: Floats) -> tuple[Floats, Floats]:
    """The axial force and the moment about the centroid, by ratio and problem, as the neutral axis deepens.

    `ratios` are its depths over that of the section. The problems' own axial forces play no part.
    """
    batch, centroid = _Batch(problems), np.array([p.profile.centroid for p in problems])
    axial, moment = np.empty((2, len(ratios), len(problems)))
    for row, ratio in enumerate(ratios.clip(_SHALLOWEST, _DEEPEST)):
        (force, y), pull = batch.concrete(ratio * batch.height), batch.steel(ratio * batch.height)[2]
        axial[row] = force.sum(axis=(1, 2, 3)) - pull.sum(axis=1)
        about_top = (pull * batch.depth).sum(axis=1) - (force * y).sum(axis=(1, 2, 3))
        moment[row] = about_top + axial[row] * centroid
    return axial, moment
