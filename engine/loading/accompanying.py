"""Normal traffic that accompanies a special vehicle on a line beam, before any factor but impact.

In the vehicle's own lane it has only the part of the deck beyond the clear distance. That part is measured
from the deck's end in whole steps, and always rounded up.
"""

import math

import numpy as np

from engine.loading.mixed import count_up_to, rows_of
from engine.loading.special import clear_distance
from engine.loading.sweep import Arrangement, MixedSweep
from engine.loading.traffic import CONVOY, LaneSweep, LineTraffic
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.beam import Beam, Influence
from engine.mechanics.limits import Condition

_STEPS = 48
_SWEEP_SIZE = 12_000


def step_of(beam: Beam) -> float:
    return float(np.diff(beam.supports).min()) / _STEPS


def free_steps(beam: Beam, train: Train, positions: Floats, clear: float) -> Indices:
    """The steps of the lane that are open to other traffic, at the left end and then at the right."""
    size = train.layout.offsets[-1]
    left = np.clip(positions, -size, beam.length)
    free = np.stack([left - clear, beam.length - left - size - clear])
    return np.maximum(np.floor(free / step_of(beam)).astype(np.intp) + 1, 0)


def widening_positions(beam: Beam, train: Train, clear: float) -> Floats:
    """The vehicle's positions that have just opened another step of the lane, at either end."""
    free = clear + 1e-7 + np.arange(0, beam.length - clear, step_of(beam))
    return np.concatenate([free, beam.length - train.layout.offsets[-1] - free])


class Accompanying:
    def __init__(self, traffic: LineTraffic) -> None:
        self.traffic, self.beam, self.step = traffic, traffic.beam, step_of(traffic.beam)
        clear = min(clear_distance(traffic.loading, "low"), clear_distance(traffic.loading, "normal"))
        self._count = max(math.floor((self.beam.length - clear) / self.step) + 2, 0)
        self._kept: tuple[float, list[LaneSweep]] = (math.nan, [])

    def _needs(self, reach: Floats, side: int) -> Floats:
        """How much of the lane each position takes from one end, less a step for those that lie between."""
        return reach + side * self.beam.length - self.step

    def tables(self, sections: Floats) -> tuple[Floats, Floats]:
        """Peaks in a whole lane, by sign, effect and section; then by end, sign, effect, steps and section."""
        whole, ends = np.zeros((2, 2, len(sections))), np.zeros((2, 2, 2, self._count + 1, len(sections)))
        size = max(1, int(_SWEEP_SIZE * self.step / (self.beam.length + 20)))
        limits: Floats = self.step * np.arange(1, self._count + 1, dtype=np.float64)[:, None]
        for start in range(0, len(sections), size):
            rows = slice(start, start + size)
            influence = Influence(self.beam, sections[rows])
            for _, sweep, loads, impact in self.traffic.lane_sweeps(influence, self.step):
                for side, (reach, best) in enumerate(sweep.running_peaks(loads, impact)):
                    last = count_up_to(self._needs(reach, side), limits) - 1
                    found = ends[side, :, :, 1:, rows]
                    np.maximum(found, rows_of(best, last) * (last >= 0), out=found)
                    whole[..., rows] = np.maximum(whole[..., rows], best[:, :, -1])
        return whole, ends

    def placed(
        self, x: float, effect: int, sign: int, within: tuple[int, int] | None = None
    ) -> tuple[Train, Arrangement] | None:
        """The traffic behind one entry of `tables`. `within` is the end and the steps, if not a whole lane."""
        if self._kept[0] != x:
            influence = Influence(self.beam, np.array([x]))
            self._kept = x, list(self.traffic.lane_sweeps(influence, self.step))
        lanes = self._kept[1]
        if within:
            side, open_to = within[0], within[1] * self.step
            lanes = [
                each._replace(sweep=each.sweep.only(self._needs(each.sweep.reach(side), side) <= open_to))
                for each in lanes
            ]
        peaks = np.array([e.sweep.peaks(e.loads, e.impact)[:, int(sign < 0), effect, 0] for e in lanes])
        if peaks.max() < 1e-6:
            return None
        index, kind = divmod(int(peaks.argmax()), 2)
        one = np.ones(1)
        goal, always = (
            Condition((1 - effect) * sign * one, effect * sign * one, one),
            Condition(0 * one, 0 * one, -one),
        )
        train, sweep, loads, impact = lanes[index]
        if kind == CONVOY or isinstance(sweep, MixedSweep):
            return train, sweep.worst_convoy(loads, goal, always).arrangements(0)[0]
        return train, sweep.worst_single(loads, impact, goal, always).arrangements(0)[0]
