"""The most that traffic can do to a line of a surface, without moving any of it.

An effect is the sum, over every height, of the load that stands where the line is above that height. Once the
line's hollows are filled, that is a single length, which holds no more than the heaviest window of its size.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np

from engine.loading.deck.kernels import SINGLE
from engine.loading.deck.road import Road
from engine.loading.deck.sweep import Lines, Wheels
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.basis import BESIDE, Basis, kept_bases

#: The longest cell, in m.
_CELL = 0.3
#: Each cubic of a line is sampled in this many parts, and the factor allows for its rise between the samples.
_PARTS, _RISE = 4, 1.015
#: The lengths in a mixed convoy are rounded down to this, in m.
_GRAIN = 0.05


class Windows:
    """Tables hold the most load within each number of cells, from none. Lines are divided into the same cells."""

    def __init__(self, road: Road, wheels: Wheels) -> None:
        self.wheels, shifts = wheels, wheels.shifts
        start, end = -shifts.max(), road.grid.length - shifts.min()
        self.count = math.ceil((end - start) / min(road.step / 2, _CELL))
        self._edges, self.cell = np.linspace(start, end, self.count + 1, retstep=True)
        self._sampled = functools.lru_cache(kept_bases(road.grid))(self._sample)

    def of_axles(self, offsets: Floats, loads: Floats, critical: float = 1) -> Floats:
        """`critical` multiplies any one axle."""
        first, last = np.nonzero(later := offsets[:, None] <= offsets)
        sums = np.append(0, np.cumsum(loads))
        heaviest = np.maximum.accumulate(later * loads, axis=1)[first, last]
        cells = (
            np.ceil((offsets[last] - offsets[first]) / self.cell - 1e-9).clip(1, self.count + 1).astype(int)
        )
        table = np.zeros(self.count + 2)
        np.maximum.at(table, cells, sums[last + 1] - sums[first] + (critical - 1) * heaviest)
        return np.maximum.accumulate(table[:-1])

    def of_train(self, train: Train, impact: float) -> Floats:
        """Alone with impact, and in convoy."""
        offsets, loads, pitch = np.array(train.layout.offsets), np.array(train.loads), train.layout.pitch
        starts = pitch * np.arange(math.ceil(self.count * self.cell / pitch) + 1)
        convoy = self.of_axles(np.add.outer(starts, offsets).ravel(), np.tile(loads, len(starts)))
        return np.array([self.of_axles(offsets, loads, impact), convoy])

    def of_mixed(self, trains: Sequence[Train]) -> Floats:
        """For a window that holds the end of one vehicle, any number of whole ones, and the start of another."""
        count = math.floor(self.count * self.cell / _GRAIN + 1e-6) + 1

        def grains(lengths: Floats) -> Indices:
            return np.minimum((lengths / _GRAIN + 1e-6).astype(int), count)

        # By length, from the first axle in the window to where the next vehicle's body may start.
        behind, found = np.full(count + 1, -np.inf), np.zeros(count)
        for each in trains:
            lengths = each.layout.pitch - each.overhang - np.array(each.layout.offsets)
            np.maximum.at(behind, grains(lengths), np.cumsum(each.loads[::-1])[::-1])
        pitches = grains(np.array([each.layout.pitch for each in trains]))
        weights = np.array([sum(each.loads) for each in trains])
        for at in range(count):
            np.maximum.at(behind, np.minimum(at + pitches, count), behind[at] + weights)
        for each in trains:
            lengths = grains(each.overhang + np.array(each.layout.offsets))
            for length, load in zip(lengths, np.cumsum(each.loads), strict=True):
                found[length:] = np.maximum(found[length:], behind[: count - length] + load)
        return np.maximum.accumulate(found)[grains(self.cell * np.arange(self.count + 1))]

    def on_both_sides(self, lane: Floats, gap: float) -> Floats:
        """The table of two lots of a lane's traffic, which are at least this far apart."""
        # Each of the two windows may have been rounded up by a cell.
        sizes = np.add.outer(*[np.arange(self.count + 1)] * 2) + math.floor(gap / self.cell) - 2
        table = np.append(lane, 0)
        np.maximum.at(table, sizes.clip(1, self.count + 1), np.add.outer(lane, lane))
        return np.maximum.accumulate(table[:-1])

    def _sample(self, basis: Basis) -> tuple[Floats, Indices]:
        """The ends of the cells and points along each cubic, in order; and which are the ends."""
        shifts = self.wheels.shifts
        corners = np.subtract.outer([*basis.samples(_PARTS), BESIDE, basis.grid.length - BESIDE], shifts)
        points = np.unique(np.append(self._edges, corners.clip(*self._edges[[0, -1]])))
        return points, points.searchsorted(self._edges)

    def heights(self, each: Sequence[Lines]) -> Floats:
        """By line: the height of each cell once the hollows are filled, from the lowest."""
        found = np.ascontiguousarray(np.concatenate([e.heights(*self._sampled(e.basis)) for e in each]))
        found.sort()
        return found

    @staticmethod
    def weights(tables: Floats) -> Floats:
        """What multiplies the `heights` to give the most effect, for each of some tables."""
        found: Floats = (_RISE * np.diff(tables)[..., ::-1]).astype(SINGLE)
        return found
