"""Influence surfaces.

A load between two longitudinal lines divides between them by the lever rule, parallel to the supports, and
so does one on the outer half of a slab's edge strip. One on an overhang acts at its root, with a torque on the
outer line. Each share is then a point load on a bar, so along a line the surface is the exact influence line,
with its corner or step at the section, and across the deck it is straight from knot to knot.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.grid import Grid
from engine.mechanics.grillage.means import tributaries

_AHEAD = np.array([0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.4, 2, 3, 4.5, 7, 11, 18])
#: The distances from a section, along the deck, at which a local effect is tabulated.
NEAR = np.concatenate([-_AHEAD[::-1], [0], _AHEAD])
#: How far to each side of a step a load is put.
BESIDE = 1e-6
_EDGE = 1e-9
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


def between(knots: Floats, across: Floats, *, extend: bool = False) -> Floats:
    """Weights that interpolate, by knot and position. Beyond the ends, the value holds or the slope extends."""
    weights = np.zeros((len(knots), len(across)))
    if len(knots) == 1:
        return weights + 1
    piece = np.clip(knots.searchsorted(across) - 1, 0, len(knots) - 2)
    part = (across - knots[piece]) / (knots[piece + 1] - knots[piece])
    part = part if extend else part.clip(0, 1)
    columns = np.arange(len(across))
    weights[piece, columns], weights[piece + 1, columns] = 1 - part, part
    return weights


def over(knots: Floats, starts: Floats, ends: Floats) -> Floats:
    """Weights that integrate across each band, by knot and band."""
    sizes = np.diff(knots)[:, None]
    low, high = (np.clip((each - knots[:-1, None]) / sizes, 0, 1) for each in (starts, ends))
    far = sizes * (high**2 - low**2) / 2
    weights = np.zeros((len(knots), len(starts)))
    weights[:-1] = sizes * (high - low) - far
    weights[1:] += far
    return weights


class Basis:
    """The functions of a load's position along the deck from which every surface of one section is made."""

    def __init__(self, grid: Grid, along: float, *, local: bool) -> None:
        self.grid, self.along, self.local = grid, along, local
        self.first_direct = 2 * len(grid.along)
        self.size = self.first_direct + 4 + local * len(NEAR)
        self._sizes = np.diff(grid.along)
        near = np.clip(along + NEAR * local, 0, grid.length)
        #: Between these, every function is one cubic.
        self.edges = np.unique(np.concatenate([grid.along, near]))
        self._sampled: dict[int, tuple[Floats, Floats]] = {}

    def _entries(self, points: Floats) -> tuple[Indices, Indices, Floats]:
        """The point, the function and the value of each entry that is not nil."""
        grid = self.grid
        on = np.flatnonzero((points > -_EDGE) & (points < grid.length + _EDGE))
        at = points[on]
        bar = grid.along[1:-1].searchsorted(at, "right")
        size = self._sizes[bar]
        u = (at - grid.along[bar]) / size
        v = 1 - u
        start, end, rise = -size * u * v * v, -size * u * u * v, u * u * (1 + 2 * v)
        rows, columns, values = [on] * 4, [2 * bar + i for i in range(4)], [1 - rise, -start, rise, end]
        for first, side in ((self.first_direct, -1), (self.first_direct + 2, 1)):
            own, part = grid.bar_at(self.along, side)
            i = np.flatnonzero(bar == own)
            passed = at[i] < self.along + side * _EDGE
            free = size[i] * np.where(passed, u[i] * (1 - part), part * v[i])
            rows += [on[i]] * 2
            columns += [np.full(len(i), first), np.full(len(i), first + 1)]
            values += [
                free + (1 - part) * start[i] + part * end[i],
                v[i] - passed + (end[i] - start[i]) / size[i],
            ]
        if self.local:
            i = np.flatnonzero(np.abs(at - self.along) < NEAR[-1])
            piece = NEAR[1:-1].searchsorted(at[i] - self.along)
            into = (at[i] - self.along - NEAR[piece]) / (NEAR[piece + 1] - NEAR[piece])
            rows += [on[i]] * 2
            columns += [self.first_direct + 4 + piece, self.first_direct + 5 + piece]
            values += [1 - into, into]
        return np.concatenate(rows), np.concatenate(columns), np.concatenate(values)

    def at(self, points: Floats) -> Floats:
        """By point and function."""
        found = np.zeros((len(points), self.size))
        rows, columns, values = self._entries(points)
        found[rows, columns] = values
        return found

    def loaded(self, points: Floats, loads: Floats) -> sparse.csr_array:
        """By point, and by block and function, in single precision. `points` has a row for each block."""
        blocks, count = points.shape
        rows, columns, values = self._entries(points.ravel())
        block, rows = np.divmod(rows, count)
        data = (values * loads[rows]).astype(np.float32)
        return sparse.csr_array((data, (rows, columns + self.size * block)), (count, blocks * self.size))

    def _integrals(self, starts: Floats, ends: Floats) -> Floats:
        points = starts + (ends - starts) * _GAUSS[:, None]
        result: Floats = self.at(points.ravel()).reshape(2, len(starts), -1).sum(axis=0)
        return result * (ends - starts)[:, None] / 2

    @functools.cached_property
    def _running(self) -> Floats:
        return np.vstack(
            [np.zeros(self.size), self._integrals(self.edges[:-1], self.edges[1:]).cumsum(axis=0)]
        )

    def over(self, starts: Floats, ends: Floats) -> Floats:
        """Integrals by stretch and function. A stretch of no length gives the value there."""
        limits = np.clip(np.concatenate([starts, ends]), 0, self.grid.length)
        piece = self.edges.searchsorted(limits, "right") - 1
        low, high = np.split(self._running[piece] + self._integrals(self.edges[piece], limits), 2)
        return np.where((starts == ends)[:, None], self.at(starts), high - low)

    def samples(self, parts: int) -> Floats:
        """Positions that divide each cubic into equal parts, and lie on both sides of the section."""
        points = np.linspace(self.edges[:-1], self.edges[1:], parts, endpoint=False).T.ravel()
        points = np.append(points, self.edges[-1])
        points = np.append(
            points[np.abs(points - self.along) > BESIDE], self.along + np.array([-BESIDE, BESIDE])
        )
        return np.sort(points[(points >= 0) & (points <= self.grid.length)])

    def sampled(self, parts: int) -> tuple[Floats, Floats]:
        """Those positions, and the functions there."""
        if parts not in self._sampled:
            self._sampled[parts] = (points := self.samples(parts)), self.at(points)
        return self._sampled[parts]


class Surfaces:
    """Those of several effects at one position along the deck."""

    def __init__(self, basis: Basis, knots: Floats, coefficients: Floats) -> None:
        """`coefficients` is by function, effect and knot."""
        self.basis, self.knots, self.coefficients = basis, knots, coefficients

    @classmethod
    def of(cls, basis: Basis, effects: Sequence[Effect]) -> Surfaces:
        """The effects' local parts, if they have any, must share their knots."""
        grid, first = basis.grid, basis.first_direct
        shapes = grid.shapes([each.forces for each in effects])
        on_lines = np.zeros((basis.size, len(effects), len(grid.lines)))
        on_lines[:first] = shapes[:, :, :2].transpose(0, 2, 3, 1).reshape(first, len(effects), -1)
        for index, effect in enumerate(effects):
            for (line, function), weight in effect.direct:
                on_lines[first + function, index, line] = weight
        knots = next((np.array(each.knots) for each in effects if each.local), grid.knots)
        roots = knots.clip(*grid.body)
        # A step or a corner at the section is no greater for a load beyond the outer line than for one on it.
        parts = (on_lines[:first], True), (on_lines[first:], False)
        found = np.vstack([part @ between(grid.lines, roots, extend=extend) for part, extend in parts])
        reaches = [_reach(grid, each) for each in effects]
        for knot in np.flatnonzero(knots != roots):
            arm = float(knots[knot] - roots[knot])
            line = 0 if arm < 0 else -1
            tilt = grid.slope * shapes[:, line, 1] + shapes[:, line, 2]
            for patch, per_arm in set(reaches) - {(0, 0)}:
                own = [each == (patch, per_arm) for each in reaches]
                tilt[:, own] = _spreading(grid, patch + per_arm * abs(arm)) @ tilt[:, own]
            found[0:first:2, :, knot] += arm * tilt
            found[1:first:2, :, knot] += arm * _gradient(grid.along, tilt)
        for index, effect in enumerate(effects):
            for local, weight in effect.local:
                found[first + 4 :, index] += weight * local.ordinates
        return cls(basis, knots, found)

    def __len__(self) -> int:
        return int(self.coefficients.shape[1])

    def __getitem__(self, index: int) -> Surfaces:
        return Surfaces(self.basis, self.knots, self.coefficients[:, index : index + 1])

    def lines(self, along: Floats) -> Floats:
        """Ordinates by position along, effect and knot."""
        return np.tensordot(self.basis.at(along), self.coefficients, 1)

    def sampled(self, parts: int) -> tuple[Floats, Floats]:
        """The basis's `samples`, and the `lines` there."""
        points, values = self.basis.sampled(parts)
        return points, np.tensordot(values, self.coefficients, 1)

    def ordinates(self, along: Floats, across: Floats) -> Floats:
        """By place and effect."""
        return self._weighted(self.basis.at(along), between(self.knots, across))

    def _weighted(self, along: Floats, across: Floats) -> Floats:
        """`along` is by place and function, and `across` by knot and place."""
        used = np.flatnonzero(across.any(axis=1))
        weights = (along[:, :, None] * across[used].T[:, None]).reshape(
            len(along), along.shape[1] * len(used)
        )
        return weights @ self.coefficients[:, :, used].swapaxes(1, 2).reshape(-1, len(self))

    def under(self, patches: Floats) -> Floats:
        """Integrals by patch and effect. A patch is (from, to, across from, across to); either size may be nil."""
        return self._weighted(*patch_weights(self.basis, self.knots, patches))


def patch_weights(basis: Basis, knots: Floats, patches: Floats) -> tuple[Floats, Floats]:
    start, end, near, far = patches.T
    return basis.over(start, end), np.where(near == far, between(knots, near), over(knots, near, far))


def _reach(grid: Grid, effect: Effect) -> tuple[float, float]:
    """The length over which an overhang's torque acts: so much, and so much more for each metre of its arm.

    A load P at a distance e from the root of a cantilever plate gives a moment of P / π there (Pucher), so its
    torque P e acts over π e. That rises towards P / 2 for a load at the tip, which a stiff slab does not relieve.
    Beams and reactions take the torque where it stands.
    """
    if effect.local and (patch := effect.local[0][0].patch):
        return patch, math.pi
    return (0, 2) if grid.slab and not any(grid.is_reaction(row) for row, _ in effect.forces) else (0, 0)


@functools.lru_cache(64)
def _spreading(grid: Grid, length: float) -> Floats:
    """How a torque at each node is shared among the nodes of a long plate, if it acts over a length."""
    bays = tributaries(grid.along, 0, grid.length)
    return np.diff((bays - grid.along[:, None, None]).clip(-length / 2, length / 2))[..., 0] / length


def _gradient(positions: Floats, values: Floats) -> Floats:
    """The slope of the chord through each position's neighbours."""
    index = np.arange(len(positions))
    before, after = np.maximum(index - 1, 0), np.minimum(index + 1, index[-1])
    return (values[after] - values[before]) / (positions[after] - positions[before])[:, None]
