"""Convoys of mixed vehicles along the lines of a deck, from the sweeps of the trains that they may hold."""

from collections.abc import Sequence

import numpy as np

from engine.loading.deck.road import Care, Road
from engine.loading.deck.sweep import Lines
from engine.loading.mixed import Lane, lane_taken, mixtures
from engine.mechanics.arrays import Floats


def mixtures_for(road: Road, level: str) -> dict[int, tuple[int, ...]]:
    """The level's own, one heading each way. They include those of the lighter levels."""
    return {
        first: each for first, each in mixtures(road.loading).items() if road.trains[first].level == level
    }


class Mixed:
    """Every position of some trains in one lane. Arrays are by vehicle."""

    def __init__(self, road: Road, members: Sequence[int], lines: Lines, care: Care) -> None:
        allowance, stops = (
            road.fine_step / 2 if care == "fine" else road.step / 4,
            road.stops(lines.basis, care),
        )
        swept = {each: lines.swept(road.loads, each, stops) for each in members}
        self.train = np.repeat(members, [len(each.positions) for each in swept.values()])
        self.positions = np.concatenate([each.positions for each in swept.values()])
        self.effects = np.concatenate([each.plain for each in swept.values()])
        self.last_axles = self.positions + np.array([e.layout.offsets[-1] for e in road.trains])[self.train]
        taken = [lane_taken(road.trains[train], each.positions, allowance) for train, each in swept.items()]
        self.lane = Lane(*np.concatenate(taken, axis=1)[..., None])

    def peaks(self) -> Floats:
        found: Floats = self.lane.totals(self.effects).max(axis=0).clip(0)
        return found

    def within(self, marks: Floats) -> Floats:
        """By side, mark and line: the most to the left of each mark, and to its right."""
        found = []
        for lane, reach, limits in (
            (self.lane, self.last_axles, marks),
            (self.lane.mirrored(), -self.positions, -marks),
        ):
            order = reach.argsort()
            best = np.maximum.accumulate(np.pad(lane.totals(self.effects)[order], ((1, 0), (0, 0))))
            found.append(best[reach[order].searchsorted(limits, "right")])
        return np.array(found)
