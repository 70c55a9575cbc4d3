"""The adverse lengths of a line beam's influence lines, and the lane load of model 2 on them."""

import numpy as np

from engine.loading.lane_load import lane_loads
from engine.loading.model import LoadingSet
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.beam import Influence

_CELLS = 40
_NOISE = 1e-9
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


class Adverse:
    """Arrays are by sign, effect, member and section. Between supports and hinges there is one length of each sign."""

    def __init__(self, influence: Influence) -> None:
        beam = influence.beam
        bounds = np.unique([0, *beam.supports, *beam.hinges, beam.length])[:, None]
        start, end = bounds[:-1], bounds[1:]
        cut, along = np.clip(influence.sections, start, end), np.linspace(0, 1, _CELLS + 1)[:, None, None]
        at = np.concatenate(
            [
                np.minimum(start + (cut - start) * along, cut),
                np.minimum(cut + 1e-8 + (end - cut) * along, end),
            ]
        )
        ordinates = influence.at_points(at)
        signed = np.stack([ordinates, -ordinates])
        a, b = signed[:, :, :-1], signed[:, :, 1:]
        adverse = np.maximum(a, b) > _NOISE
        zero = at[:-1] + np.diff(at, axis=0) * np.clip(a / np.where(a == b, 1, a - b), 0, 1)
        self.start: Floats = np.where(adverse, np.where(a > 0, at[:-1], zero), end).min(axis=2)
        self.end: Floats = np.where(adverse, np.where(b > 0, at[1:], zero), self.start[:, :, None]).max(
            axis=2
        )
        self.peak: Floats = signed.max(axis=2) * adverse.any(axis=2)
        self.peak_at: Floats = np.take_along_axis(
            np.broadcast_to(at, signed.shape), signed.argmax(axis=2, keepdims=True), axis=2
        )[:, :, 0]
        self.area: Floats = np.zeros_like(self.start)
        for sign, effect in np.ndindex(2, 2):
            low, high = self.start[sign, effect], self.end[sign, effect]
            middle = np.clip(cut, low, high)
            for left, right in ((low, middle), (middle, high)):
                points = left + (right - left) * (_NODES[:, None, None] + 1) / 2
                heights = np.maximum((1 - 2 * sign) * influence.at_points(points)[effect], 0)
                self.area[sign, effect] += np.tensordot(_WEIGHTS, heights, 1) * (right - left) / 2

    def lane_load(self, loading: LoadingSet) -> tuple[Floats, Flags]:
        """The greatest effect of one lane, from every combination of lengths, and the members that it loads."""
        count = max(int((self.peak > 0).sum(axis=2).max()), 1)
        order = np.argsort(-self.peak, axis=2)[:, :, :count]
        area, length, peak = (
            np.take_along_axis(each, order, axis=2) for each in (self.area, self.end - self.start, self.peak)
        )
        choices = (np.arange(1, 2**count)[:, None] >> np.arange(count)) & 1
        udl, knife_edge = lane_loads(loading, choices @ length)
        # The lengths are in falling order of their peaks, so the first that is chosen takes the knife edge.
        effects = udl * (choices @ area) + knife_edge * peak[:, :, choices.argmax(axis=1)]
        loaded = np.zeros(self.area.shape, dtype=bool)
        np.put_along_axis(loaded, order, choices[effects.argmax(axis=2)].swapaxes(2, 3) > 0, axis=2)
        return effects.max(axis=2), loaded & (self.peak > 0)
