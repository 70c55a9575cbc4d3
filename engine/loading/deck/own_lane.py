"""Normal traffic ahead of and behind a special vehicle, in its own lane: one vehicle or a convoy each way."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from engine.loading.deck.kernels import SINGLE, peaks_with_others
from engine.loading.deck.sweep import Crossing
from engine.mechanics.arrays import Floats, Indices


class OwnLane(NamedTuple):
    """The greatest effects of traffic that keeps wholly to the left, and to the right, of some limits, in order."""

    limits: Floats
    #: By side, limit and line.
    within: Floats

    def on(self, weights: Floats) -> OwnLane:
        """On other centre lines, which `weights` make from these."""
        found = self.within.reshape(-1, len(weights)) @ weights.astype(SINGLE)
        return OwnLane(self.limits, found.reshape(2, len(self.limits), -1))

    @staticmethod
    def ends(vehicle: Crossing, clear: float) -> Floats:
        """By side and position: how near to a vehicle the others may come."""
        return np.array([vehicle.positions - clear, vehicle.positions + vehicle.sizes + clear])

    def _nearest(self, vehicle: Crossing, clear: float) -> tuple[Indices, Indices]:
        """The limits to the left and the right of a vehicle, at each of its positions. They err towards it."""
        left, right = self.ends(vehicle, clear)
        return self.limits[:-1].searchsorted(left), self.limits[1:].searchsorted(right, "right")

    def beside(self, vehicle: Crossing, clear: float) -> Floats:
        """By position and line."""
        left, right = self._nearest(vehicle, clear)
        found: Floats = self.within[0, left] + self.within[1, right]
        return found

    def peaks(self, vehicle: Crossing, multiples: Floats, clear: float) -> Floats:
        """Together with each multiple of a vehicle, by line."""
        found: Floats = peaks_with_others(
            vehicle.effects, multiples, self.within, *self._nearest(vehicle, clear)
        )
        return found
