"""Normal traffic ahead of and behind a special vehicle, in its own lane: one vehicle or a convoy each way."""

from __future__ import annotations

from typing import NamedTuple

from engine.loading.deck.kernels import SINGLE, peaks_with_others
from engine.loading.deck.sweep import Crossing
from engine.mechanics.arrays import Floats, Indices


class OwnLane(NamedTuple):
    """The greatest effects of traffic that keeps wholly to the left, and to the right, of evenly spaced limits."""

    limits: Floats
    #: By side, limit and line.
    within: Floats

    def on(self, weights: Floats) -> OwnLane:
        """On other centre lines, which `weights` make from these."""
        found = self.within.reshape(-1, len(weights)) @ weights.astype(SINGLE)
        return OwnLane(self.limits, found.reshape(2, len(self.limits), -1))

    def _nearest(self, vehicle: Crossing, clear: float) -> tuple[Indices, Indices]:
        """The limits to the left and the right of a vehicle, at each of its positions."""
        return (
            self.limits[:-1].searchsorted(vehicle.positions - clear),
            self.limits[1:].searchsorted(vehicle.positions + vehicle.sizes + clear, "right"),
        )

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
