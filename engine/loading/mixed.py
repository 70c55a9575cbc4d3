"""Convoys of mixed vehicles: which may follow one another, and the worst choice among their positions.

Each position of each vehicle takes up a length of its lane. The worst convoy is the set of those lengths, none
overlapping, with the greatest total effect, which dynamic programming finds in one pass along the lane.
"""

import copy
import math

import numpy as np

from engine.loading.files import once_a_set
from engine.loading.model import LEVELS, LoadingSet
from engine.loading.trains import Train, trains
from engine.mechanics.arrays import Floats, Indices

#: A vehicle that adds less than this share of a convoy's effect is left out of it.
NEGLIGIBLE = 1e-6


@once_a_set
def mixtures(loading: LoadingSet) -> dict[int, tuple[int, ...]]:
    """The trains that may share a convoy: those of a level and every lighter one, heading one way.

    Each group is under the first train of its level, whose own convoy it includes and stands in for.
    """
    every, found = trains(loading), {}
    for level, heading in dict.fromkeys((each.level, each.heading) for each in every):
        levels = LEVELS[LEVELS.index(level) :] if level in LEVELS else (level,)
        members = tuple(i for i, each in enumerate(every) if each.level in levels and each.heading == heading)
        if loading.model_1.mixes_convoys and len(members) > 1:
            found[next(i for i in members if every[i].level == level)] = members
    return found


def lane_taken(train: Train, positions: Floats, allowance: float) -> tuple[Floats, Floats]:
    """From the left of the body to the least gap beyond its right, given where the leftmost axle is.

    Different vehicles seldom have positions at exactly the least gap, so they may close up by an `allowance`.
    """
    return positions - train.overhang, positions - train.overhang + train.layout.pitch - allowance


def count_up_to(ordered: Floats, limits: Floats) -> Indices:
    """In each column, how many of the `ordered` values are no more than each limit."""
    limits = np.broadcast_to(limits, (len(limits), ordered.shape[1]))
    return np.array([a.searchsorted(b, "right") for a, b in zip(ordered.T, limits.T, strict=True)]).T


def rows_of(values: Floats, index: Indices) -> Floats:
    """From the last axis but one. `index` has a column for each of the values', or one for them all."""
    if index.shape[1] == 1:
        return values.take(index[:, 0], axis=-2)
    return values[..., index, np.arange(index.shape[1])]


class Lane:
    """Vehicles that might stand in one lane. Arrays are by vehicle and column; one column may serve them all."""

    def __init__(self, starts: Floats, ends: Floats) -> None:
        self.starts, self.ends = starts, ends
        self._order = ends.argsort(axis=0, kind="stable")
        ordered = rows_of(ends, self._order)
        #: In that order, how many vehicles lie wholly to the left of each.
        self._clear = count_up_to(ordered, rows_of(starts, self._order))

    def columns(self, index: Indices) -> "Lane":
        other = copy.copy(self)
        vars(other).update({name: each[:, index] for name, each in vars(self).items()})
        return other

    def mirrored(self) -> "Lane":
        return Lane(-self.ends, -self.starts)

    def totals(self, effects: Floats) -> Floats:
        """The greatest effect of a convoy that each vehicle ends, on the right."""
        totals = rows_of(effects, self._order)
        count, needs = totals.shape[-2], np.maximum.accumulate(self._clear.max(axis=1))
        best = np.zeros((*totals.shape[:-2], count + 1, totals.shape[-1]), dtype=totals.dtype)
        start = 0
        while start < count:
            # None of these can follow another of them, so they are taken together.
            end = int(needs.searchsorted(start, "right"))
            block = totals[..., start:end, :]
            block += rows_of(best, self._clear[start:end])
            best[..., start + 1 : end + 1, :] = block
            np.maximum.accumulate(best[..., start : end + 1, :], axis=-2, out=best[..., start : end + 1, :])
            start = end
        return rows_of(totals, self._order.argsort(axis=0))

    def worst(self, effects: Floats) -> Indices:
        """The vehicles of the worst convoy in each column, from the right; -1 is no vehicle."""
        totals, columns = self.totals(effects), np.arange(effects.shape[1])
        starts, least = np.broadcast_to(self.starts, totals.shape), NEGLIGIBLE * totals.max(axis=0).clip(1e-3)
        limit, picks = np.full(len(columns), math.inf), list[Indices]()
        while not picks or picks[-1].max() >= 0:
            open_to = np.where((self.ends <= limit) & (effects > least), totals, 0)
            index = open_to.argmax(axis=0)
            picks.append(np.where(open_to[index, columns] > 0, index, -1))
            limit = np.where(picks[-1] >= 0, starts[index, columns], -math.inf)
        return np.array(picks)
