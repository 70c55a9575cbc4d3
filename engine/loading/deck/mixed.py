"""Convoys of mixed vehicles along the lines of a deck, from the sweeps of the trains that they may hold."""

from collections.abc import Sequence

import numpy as np

from engine.loading.deck.road import Road
from engine.loading.mixed import Lane, lane_taken, mixtures
from engine.mechanics.arrays import Floats

#: By train: the positions of its leftmost axle, and its effect without impact by position and line.
Swept = dict[int, tuple[Floats, Floats]]


def mixtures_for(road: Road, level: str) -> dict[int, tuple[int, ...]]:
    """The level's own, one heading each way. They include those of the lighter levels."""
    return {
        first: each for first, each in mixtures(road.loading).items() if road.trains[first].level == level
    }


class Mixed:
    """Every position of some trains in one lane. Arrays are by vehicle."""

    def __init__(self, road: Road, members: Sequence[int], swept: Swept, *, fine: bool) -> None:
        allowance = road.fine_step / 2 if fine else road.step / 4
        self.train = np.repeat(members, [len(swept[each][0]) for each in members])
        self.positions, self.effects = (np.concatenate([swept[each][i] for each in members]) for i in (0, 1))
        self.last_axles = self.positions + np.array([e.layout.offsets[-1] for e in road.trains])[self.train]
        taken = [lane_taken(road.trains[each], swept[each][0], allowance) for each in members]
        self.lane = Lane(*np.concatenate(taken, axis=1)[..., None])

    def peaks(self) -> Floats:
        found: Floats = self.lane.totals(self.effects).max(axis=0).clip(0)
        return found

    def within(self, marks: Floats, step: float) -> Floats:
        """By side, mark and line: the most to the left of each mark, and to its right, give or take a step."""
        found = []
        for lane, reach, limits in (
            (self.lane, self.last_axles, marks),
            (self.lane.mirrored(), -self.positions, -marks),
        ):
            order = reach.argsort()
            best = np.maximum.accumulate(np.pad(lane.totals(self.effects)[order], ((1, 0), (0, 0))))
            found.append(best[reach[order].searchsorted(limits + step)])
        return np.array(found)
