"""Normal traffic ahead of and behind a special vehicle, in its own lane: one vehicle or a convoy each way."""

from __future__ import annotations

import math

import numpy as np

from engine.loading.deck.mixed import Mixed
from engine.loading.deck.road import Road
from engine.loading.deck.sweep import Batch, convoys, rising
from engine.loading.model import LEVELS
from engine.mechanics.arrays import Floats, Indices


def limits(batch: Batch, marks: Floats) -> tuple[Indices, Indices]:
    """By mark and train: the last position to the left of the mark, and the first to its right.

    Each is one position nearer than it need be, so that the step of the sweep errs on the safe side.
    """
    trains = list(zip(batch.positions.T, batch.lengths, strict=True))
    left = np.array([positions.searchsorted(marks - length) for positions, length in trains]).T
    right = np.array([positions.searchsorted(marks, "right") for positions, _ in trains]).T - 1
    return np.minimum(left, len(batch.positions) - 1), np.maximum(right, 0)


class OwnLane:
    """The greatest effects of traffic that keeps wholly to the left, and to the right, of evenly spaced marks."""

    def __init__(self, road: Road, *, fine: bool = False) -> None:
        overrun, length = float(road.wheels.shifts.max()), road.grid.length
        self._step = road.fine_step if fine else road.step
        count = math.ceil(length / self._step)
        self.marks = np.linspace(-overrun, length + overrun, count + 1)
        self._counted = np.isin(np.arange(len(road.trains)), road.included(LEVELS[0]))
        self._tables: Floats | None = None

    @staticmethod
    def reaches(road: Road, clear: float) -> bool:
        """Whether a special vehicle and traffic this far from it can be on the deck together."""
        return clear < road.grid.length + 2 * road.wheels.shifts.max()

    @classmethod
    def wanted(cls, road: Road, clear: float) -> OwnLane | None:
        return cls(road) if cls.reaches(road, clear) else None

    def add(self, trains: Indices, batch: Batch, plain: Floats, single: Floats, running: Floats) -> None:
        columns = np.flatnonzero(self._counted[trains])
        if not len(columns):
            return
        left, right = (each[:, columns] for each in limits(batch, self.marks))
        before = rising(np.maximum(running, single))[left, columns]
        after = rising(np.maximum(convoys(plain[::-1], batch.period), single[::-1]))[-1 - right, columns]
        self._include(np.stack([before.max(axis=1), after.max(axis=1)]))

    def add_mixed(self, mixed: Mixed) -> None:
        self._include(mixed.within(self.marks, self._step))

    def _include(self, tables: Floats) -> None:
        tables[0, 0] = tables[1, -1] = 0
        self._tables = tables if self._tables is None else np.maximum(self._tables, tables)

    def beside(self, special: Batch, clear: float, weights: Floats) -> Floats:
        """By the special vehicle's position, train and line. `weights` take the lines swept here to its lines."""
        assert self._tables is not None
        tables = self._tables.reshape(-1, len(weights)) @ weights.astype(np.float32)
        before, after = tables.reshape(2, len(self.marks), -1)
        left = self.marks[:-1].searchsorted(special.positions - clear)
        right = self.marks[1:].searchsorted(special.positions + special.lengths + clear, "right")
        result: Floats = before[left] + after[right]
        return result
