"""Influence surfaces.

A load between two longitudinal lines divides between them by the lever rule, parallel to the supports, and
so does one on the outer half of a slab's edge strip. One on an overhang acts at its root, with a torque on the
outer line. Each share is then a point load on a bar, so along a line the surface is the exact influence line,
with its corner or step at the section, and across the deck it is straight from knot to knot.
"""

from __future__ import annotations

import functools
import hashlib
import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.basis import BESIDE, NEAR, Basis
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.grillage.grid import Grid
from engine.mechanics.grillage.means import tributaries

#: Positions and ordinates that are this close are the same.
_ALIKE = 1e-7


def between(knots: Floats, across: Floats, *, extend: bool = False) -> Floats:
    """Weights that interpolate, by knot and position. Beyond the ends, the value holds or the slope extends."""
    weights = np.zeros((len(knots), len(across)))
    if len(knots) == 1:
        return weights + 1
    piece, columns = knots[1:-1].searchsorted(across), np.arange(len(across))
    part = (across - knots[piece]) / (knots[piece + 1] - knots[piece])
    part = part if extend else np.minimum(np.maximum(part, 0), 1)
    weights[piece, columns], weights[piece + 1, columns] = 1 - part, part
    return weights


def over(knots: Floats, starts: Floats, ends: Floats) -> Floats:
    """Weights that integrate across each band, by knot and band."""
    sizes = (knots[1:] - knots[:-1])[:, None]
    low, high = np.minimum(np.maximum((np.array([[starts], [ends]]) - knots[:-1, None]) / sizes, 0), 1)
    whole, weights = sizes * (high - low), np.zeros((len(knots), len(starts)))
    weights[1:] = whole * (high + low) / 2
    weights[:-1] += whole - weights[1:]
    return weights


def across_patches(knots: Floats, near: Floats, far: Floats) -> Floats:
    """As `over`, but a band of no width gives the value there."""
    return np.where(near == far, between(knots, near), over(knots, near, far))


def _by_function(grid: Grid, effects: Sequence[Effect]) -> tuple[Floats, Floats]:
    """The knots; and the surfaces by function of a `Basis`, effect and knot."""
    first, local = 2 * len(grid.along), next((each.knots for each in effects if each.local), ())
    knots = np.array(local) if local else grid.knots
    roots, shapes = knots.clip(*grid.body), grid.shapes([each.forces for each in effects])
    found = np.zeros((first + 4 + bool(local) * len(NEAR), len(effects), len(knots)))
    on_lines = shapes[:, :, :2].transpose(0, 2, 3, 1).reshape(-1, len(grid.lines))
    found[:first] = (on_lines @ between(grid.lines, roots, extend=True)).reshape(first, len(effects), -1)
    direct = np.zeros((4, len(effects), len(grid.lines)))
    for index, effect in enumerate(effects):
        for (line, function), weight in effect.direct:
            direct[function, index, line] = weight
        for part, weight in effect.local:
            found[first + 4 :, index] += weight * part.ordinates
    # A step or a corner at the section is no greater for a load beyond the outer line than for one on it.
    found[first : first + 4] = direct @ between(grid.lines, roots)
    reaches = [_reach(grid, each) for each in effects]
    alike = {reach: np.array([each == reach for each in reaches]) for reach in set(reaches) - {(0, 0)}}
    for knot in np.flatnonzero(knots != roots):
        arm = float(knots[knot] - roots[knot])
        line = 0 if arm < 0 else -1
        tilt = grid.slope * shapes[:, line, 1] + shapes[:, line, 2]
        for (patch, per_arm), own in alike.items():
            tilt[:, own] = _spreading(grid, patch + per_arm * abs(arm)) @ tilt[:, own]
        found[0:first:2, :, knot] += arm * tilt
        found[1:first:2, :, knot] += arm * _gradient(grid) @ tilt
    return knots, found


def _rounded(values: Floats) -> Floats:
    """Values that are alike get the same bytes."""
    found: Floats = np.multiply(values, 1 / _ALIKE, order="C")
    found += 0.1
    # A float of this size holds only whole numbers.
    found += 1.5 * 2**52
    return found


class Surfaces:
    """Those of several effects at one position along the deck."""

    def __init__(self, basis: Basis, knots: Floats, coefficients: Floats) -> None:
        """`coefficients` is by term of the basis, effect and knot."""
        self.basis, self.knots, self.coefficients = basis, knots, coefficients

    @classmethod
    def of(cls, stations: Sequence[tuple[Basis, Sequence[Effect]]]) -> list[Surfaces]:
        """From one solution. All the effects' local parts, if they have any, must share their knots."""
        grid = stations[0][0].grid
        assert isinstance(grid, Grid)
        knots, functions = _by_function(grid, [e for _, effects in stations for e in effects])
        found, start = [], 0
        for basis, effects in stations:
            own = functions[:, start : (start := start + len(effects))].reshape(len(functions), -1)
            found.append(cls(basis, knots, (basis.cubics @ own).reshape(-1, len(effects), len(knots))))
        return found

    def __len__(self) -> int:
        return int(self.coefficients.shape[1])

    def __getitem__(self, effects: list[int]) -> Surfaces:
        return Surfaces(self.basis, self.knots, self.coefficients.take(effects, axis=1))

    def likenesses(self) -> list[bytes]:
        """Equal for surfaces that are the same or, on a square deck, mirror images. Traffic loads those alike."""
        basis, (points, lines) = self.basis, self.sampled(2)
        if not basis.grid.slope and basis.along > basis.grid.length / 2 + BESIDE:
            points, lines = basis.grid.length - points[::-1], lines[::-1]
        place = hashlib.sha1(_rounded(np.concatenate([points, self.knots])).data).digest()
        return [place + hashlib.sha1(each.data).digest() for each in _rounded(lines.swapaxes(0, 1))]

    def _across(self, terms: Floats | sparse.csr_array) -> Floats:
        found: Floats = terms @ self.coefficients.reshape(terms.shape[1], -1)
        return found.reshape(len(found), *self.coefficients.shape[1:])

    def lines(self, along: Floats) -> Floats:
        """Ordinates by position along, effect and knot."""
        return self._across(self.basis.at(along))

    def sampled(self, parts: int) -> tuple[Floats, Floats]:
        """The basis's `samples`, and the `lines` there."""
        points, terms = self.basis.sampled(parts)
        return points, self._across(terms)

    def rise(self, step: float, marks: Floats) -> Surfaces:
        """How far each can be above a chord that is no longer than `step`, and passes none of the `marks`."""
        basis, kept = self.basis, self.basis.sizes > BESIDE
        terms = self.coefficients.reshape(len(kept), 4, -1)
        (_, b, c, d), sizes, starts = (
            terms[kept].swapaxes(0, 1),
            basis.sizes[kept, None],
            basis.edges[:-1][kept],
        )
        bends = np.maximum(-2 * c, -2 * c - 6 * d).clip(0) / sizes**2
        corners = (((b + 2 * c + 3 * d) / sizes)[:-1] - (b / sizes)[1:]).clip(0)
        corners[np.abs(starts[1:, None] - marks).min(axis=1) < 2 * BESIDE] = 0

        def reach(low: Floats, high: Floats) -> Floats:
            """By piece and stretch: what is left of the step beyond the gap between them."""
            return (
                step - np.maximum(low - basis.edges[1:, None], basis.edges[:-1, None] - high).clip(0)
            ).clip(0)

        found = np.zeros(terms.shape)
        found[:, 0] = reach(starts[1:], starts[1:]) ** 2 / (4 * step) @ corners
        found[:, 0] += (
            step**2 / 8 * ((reach(starts, starts + sizes[:, 0]) > 0)[..., None] * bends).max(axis=1)
        )
        return Surfaces(basis, self.knots, found.reshape(self.coefficients.shape))

    def ordinates(self, along: Floats, across: Floats) -> Floats:
        """By place and effect."""
        return self.weighted(self.basis.at(along), between(self.knots, across))

    def weighted(self, along: Floats, across: Floats) -> Floats:
        """By place and effect. `along` is by place and term, and `across` by knot and place."""
        found: Floats = (self._across(along) @ across.T[..., None])[..., 0]
        return found

    def under(self, patches: Floats) -> Floats:
        """Integrals by patch and effect. A patch is (from, to, across from, across to); either size may be nil."""
        return self.weighted(self.basis.over(*patches.T[:2]), across_patches(self.knots, *patches.T[2:]))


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


@functools.lru_cache(4)
def _gradient(grid: Grid) -> Floats:
    """What turns values at the nodes into the slope of the chord through each one's neighbours."""
    index, nodes = np.arange(len(grid.along)), np.eye(len(grid.along))
    first, last = np.array([(each[0], each[-1]) for each in map(grid.part_at, grid.along)]).T
    before, after = np.maximum(index - 1, first), np.minimum(index + 1, last)
    return (nodes[after] - nodes[before]) / (grid.along[after] - grid.along[before])[:, None]
