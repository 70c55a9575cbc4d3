"""Normal traffic that accompanies a special vehicle on a line beam, before any factor but impact.

In the vehicle's own lane it has only the part of the deck beyond the clear distance. That part is measured
from the deck's end in whole steps, and always rounded up.
"""

import math

import numpy as np

from engine.loading.model import LEVELS
from engine.loading.special import clear_distance
from engine.loading.sweep import Arrangement, Sweep
from engine.loading.traffic import CONVOY, LineTraffic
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
        self.trains = [train for train in traffic.trains if train.level in LEVELS]
        clear = min(clear_distance(traffic.loading, "low"), clear_distance(traffic.loading, "normal"))
        self._count = max(math.floor((self.beam.length - clear) / self.step) + 2, 0)
        self._kept: tuple[float, list[Sweep]] = (math.nan, [])

    def _sweep(self, influence: Influence, train: Train) -> Sweep:
        layout = train.layout
        return Sweep(influence, np.array(layout.offsets)[:, None], np.array([layout.pitch]), self.step)

    def _needs(self, sweep: Sweep, train: Train, side: int) -> Floats:
        """How much of the lane each position takes from one end, less a step for those that lie between."""
        far = self.beam.length - sweep.positions if side else sweep.positions + train.layout.offsets[-1]
        return far - self.step

    def tables(self, sections: Floats) -> tuple[Floats, Floats]:
        """Peaks in a whole lane, by sign, effect and section; then by end, sign, effect, steps and section."""
        whole, ends = np.zeros((2, 2, len(sections))), np.zeros((2, 2, 2, self._count + 1, len(sections)))
        size = max(1, int(_SWEEP_SIZE * self.step / (self.beam.length + 20)))
        limits = self.step * np.arange(1, self._count + 1)[:, None]
        for start in range(0, len(sections), size):
            rows = slice(start, start + size)
            influence, columns = Influence(self.beam, sections[rows]), np.arange(len(sections[rows]))
            for train in self.trains:
                sweep = self._sweep(influence, train)
                for side, best in enumerate(
                    sweep.running_peaks(np.array(train.loads)[:, None], self.traffic.impact)
                ):
                    needs = self._needs(sweep, train, side)[:: 1 - 2 * side]
                    apart = 10 * (self.beam.length + 200) * columns
                    last = (
                        np.searchsorted((needs + apart).T.ravel(), limits + apart) - len(needs) * columns - 1
                    )
                    found = ends[side, :, :, 1:, rows]
                    np.maximum(found, best[:, :, last, columns] * (last >= 0), out=found)
                    whole[..., rows] = np.maximum(whole[..., rows], best[:, :, -1])
        return whole, ends

    def placed(
        self, x: float, effect: int, sign: int, within: tuple[int, int] | None = None
    ) -> tuple[Train, Arrangement] | None:
        """The traffic behind one entry of `tables`. `within` is the end and the steps, if not a whole lane."""
        if self._kept[0] != x:
            influence = Influence(self.beam, np.array([x]))
            self._kept = x, [self._sweep(influence, train) for train in self.trains]
        sweeps, impact = self._kept[1], self.traffic.impact
        if within:
            sweeps = [
                sweep.only(self._needs(sweep, train, within[0]) < within[1] * self.step)
                for sweep, train in zip(sweeps, self.trains, strict=True)
            ]
        loads = [np.array(train.loads)[:, None] for train in self.trains]
        peaks = np.array(
            [
                s.peaks(each, impact)[:, int(sign < 0), effect, 0]
                for s, each in zip(sweeps, loads, strict=True)
            ]
        )
        if peaks.max() < 1e-6:
            return None
        index, kind = divmod(int(peaks.argmax()), 2)
        one = np.ones(1)
        goal, always = (
            Condition((1 - effect) * sign * one, effect * sign * one, one),
            Condition(0 * one, 0 * one, -one),
        )
        worst = (
            sweeps[index].worst_convoy(loads[index], goal, always)
            if kind == CONVOY
            else sweeps[index].worst_single(loads[index], impact, goal, always)
        )
        return self.trains[index], worst.arrangements(0)[0]
