"""Many trains moved along many lines of a deck at once, singly and in convoy.

A train stands at evenly spaced positions, and at every position that puts a wheel just either side of the section
or on an end of the deck. As on a line beam, that pattern repeats at the closest pitch of a convoy, so that dynamic
programming finds the worst number of vehicles and the worst gaps.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.loading.trains import Layout
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.surfaces import BESIDE, NEAR, Basis, Surfaces, between

#: Sweeps are in single precision, for speed. What governs is worked out again in double.
SINGLE: Any = np.float32
#: A vehicle that adds less than this share of a convoy's effect is left out of it.
_NOTHING = 1e-6
#: Above this many values in a row, a loop over the rows is faster than `accumulate`.
_WIDE = 200


@dataclass(frozen=True)
class Wheels:
    """Each wheel's distance from the vehicle's centre line."""

    offsets: tuple[float, ...]
    slope: float

    @property
    def shifts(self) -> Floats:
        """How far along the deck each wheel is from its axle's centre. With no skew they are taken together."""
        return -self.slope * np.array(self.offsets) if self.slope else np.zeros(1)

    def weights(self, knots: Floats, centres: Floats) -> Floats:
        """The share of an axle that goes to each knot, by shift, knot and centre line."""
        across = np.add.outer(self.offsets, centres)
        each = between(knots, across.ravel()).reshape(len(knots), *across.shape)
        shares: Floats = each.swapaxes(0, 1) / len(self.offsets)
        return shares if self.slope else shares.sum(axis=0, keepdims=True)

    def creases(self, knots: Floats) -> Floats:
        """The centre lines that put a wheel on a knot. Between them, a vehicle's effect is linear."""
        return np.subtract.outer(knots, self.offsets).ravel()


def axle_lines(surfaces: Surfaces, weights: Floats) -> Floats:
    """What a sweep takes: by shift and function, and by effect and centre line."""
    functions, effects, knots = surfaces.coefficients.shape
    lines = surfaces.coefficients.reshape(-1, knots) @ weights
    return lines.astype(SINGLE).reshape(len(weights) * functions, effects * weights.shape[-1])


def rising(values: Floats) -> Floats:
    """The running maximum down the first axis, in place."""
    if values[0].size < _WIDE:
        return np.maximum.accumulate(values, axis=0, out=values)
    for index in range(1, len(values)):
        np.maximum(values[index], values[index - 1], out=values[index])
    return values


def convoys(effects: Floats, period: int) -> Floats:
    """The greatest effect of a convoy whose last vehicle stands at or before each position."""
    best = effects.copy()
    for start in range(0, len(best), period):
        block = best[start : start + period]
        if start:
            block += best[start - period : start - period + len(block)]
        np.maximum(block[0], best[start - 1] if start else 0, out=block[0])
        rising(block)
    return best


def convoy_positions(best: Floats, period: int) -> list[int]:
    """The vehicles that give the last of one train's `convoys`."""
    found, last = [], len(best) - 1
    while last >= 0 and best[last] > _NOTHING * best[-1]:
        found.append(int(best[: last + 1].argmax()))
        last = found[-1] - period
    return found[::-1]


@dataclass(frozen=True)
class Load:
    """A row of axles, with the further factor on the one that is most critical."""

    layout: Layout
    axles: tuple[float, ...]
    critical: float


class Batch:
    """Trains with the same number of axles. Arrays are by position, train and line."""

    def __init__(
        self,
        basis: Basis,
        wheels: Wheels,
        loads: Sequence[Load],
        pitches: Floats,
        step: float,
        marks: list[float],
    ) -> None:
        offsets = np.array([each.layout.offsets for each in loads]).T
        shifts, length = wheels.shifts, basis.grid.length
        self.lengths = offsets[-1]
        origins = -self.lengths - shifts.max() - 1e-3
        anchors = np.subtract.outer(marks, shifts).reshape(-1, 1, 1) - offsets
        even = np.linspace(0, pitches, math.ceil(pitches.max() / step), endpoint=False)
        phases = np.sort(np.vstack([even, (anchors.reshape(-1, len(loads)) - origins) % pitches]), axis=0)
        end = length - shifts.min()
        blocks = np.arange(math.ceil(((end - origins) / pitches).max()))
        positions = (origins + blocks[:, None, None] * pitches + phases).reshape(-1, len(loads))
        self.period = len(phases)
        #: Of the leftmost axle's centre.
        self.positions = positions[: np.count_nonzero(positions.min(axis=1) <= end)]
        points = self.positions + offsets[:, None]
        axles = np.broadcast_to(np.array([each.axles for each in loads]).T[:, None], points.shape)
        self._shape = points.shape
        self._matrix = basis.loaded(shifts[:, None] + points.ravel(), axles.ravel())
        self._extra = np.array([[each.critical - 1] for each in loads], dtype=np.float32)

    def by_axle(self, lines: Floats) -> Floats:
        result: Floats = (self._matrix @ lines).reshape(*self._shape, -1)
        return result

    def effects(self, lines: Floats) -> tuple[Floats, Floats]:
        """Without and with the factor on the critical axle."""
        each = self.by_axle(lines)
        plain, single = each.sum(axis=0), each.max(axis=0)
        single *= self._extra
        single += plain
        return plain, single


def batches(
    basis: Basis, wheels: Wheels, loads: Sequence[Load], step: float, *, in_convoy: bool, fine: bool = False
) -> list[tuple[Indices, Batch]]:
    """Each batch, with the indices of its loads. Where a local effect dominates, a coarse sweep omits the ends."""
    length, ends = basis.grid.length, fine or not basis.local
    marks = [basis.along - BESIDE, basis.along + BESIDE, *([BESIDE, length - BESIDE] if ends else [])]
    if fine and basis.local and wheels.slope:
        marks += (basis.along + NEAR[(np.abs(NEAR) <= 1) & (NEAR != 0)]).tolist()
    crossing = np.array([length + each.layout.offsets[-1] + np.ptp(wheels.shifts) + 0.01 for each in loads])
    pitches = np.array([each.layout.pitch for each in loads]) if in_convoy else crossing
    alike: dict[int, list[int]] = defaultdict(list)
    for index, each in enumerate(loads):
        alike[len(each.axles)].append(index)
    return [
        (np.array(members), Batch(basis, wheels, [loads[i] for i in members], pitches[members], step, marks))
        for members in alike.values()
    ]
