"""What traffic does to the supports of a line beam. Peaks are magnitudes by sign: upward, then downward."""

from functools import cached_property

import numpy as np

from engine.analysis.line_beam.accompanying import Shares
from engine.analysis.line_beam.analysis import LineAnalysis
from engine.loading.adverse import Adverse
from engine.loading.sweep import Sweep
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import ReactionInfluence

#: Positions of a special vehicle, and of the traffic beside it, in the shortest span.
_STEPS = 120


class SupportTraffic:
    def __init__(self, line: LineAnalysis) -> None:
        self.traffic, self.beam, self.shares = line.traffic, line.traffic.beam, Shares.of(line.deck)
        self.step = float(np.diff(self.beam.supports).min()) / _STEPS
        self._gamma = self.traffic.loading.factors.accompanying.value * self.traffic.gamma_f3
        self._lanes: dict[int, list[list[tuple[Floats, Floats]]]] = {}

    @cached_property
    def adverse(self) -> Adverse:
        return Adverse(ReactionInfluence(self.beam, np.arange(len(self.beam.bearings))))

    def areas(self, support: int, *kinds: str) -> Floats:
        """Before any factor."""
        load = sum(each.line_load for each in self.traffic.areas if each.kind in kinds)
        result: Floats = load * self.adverse.area.sum(axis=2)[:, 0, support]
        return result

    def sweep(self, support: int, train: Train, pitch: float) -> Sweep:
        influence, offsets = ReactionInfluence(self.beam, np.array([support])), np.array(train.layout.offsets)
        return Sweep(influence.first_effect(), offsets[:, None], np.array([pitch]), self.step, every_end=True)

    def _lane(self, support: int, before: Floats, after: Floats) -> Floats:
        if support not in self._lanes:
            influence = ReactionInfluence(self.beam, np.array([support]))
            self._lanes[support] = [
                [
                    (reach[:, 0], np.pad(best[:, 0, :, 0], ((0, 0), (1, 0))))
                    for reach, best in sweep.running_peaks(loads, impact)
                ]
                for _, sweep, loads, impact in self.traffic.lane_sweeps(influence, self.step, every_end=True)
            ]
        left, right = np.zeros((2, 2, len(before)))
        for (ends, first), (starts, last) in self._lanes[support]:
            left = np.maximum(left, first[:, ends.searchsorted(before + self.step)])
            right = np.maximum(right, last[:, starts.searchsorted(self.step - after, "right")])
        result: Floats = self._gamma * self.traffic.flow_factor * np.array([left, right])
        return result

    def own_lane(self, support: int, before: Floats, after: Floats) -> Floats:
        """Factored, by side, sign and row: traffic wholly before some positions, and wholly after others."""
        return self.shares.own_lane * self._lane(support, before, after)

    def beside(self, support: int) -> Floats:
        """Factored: the traffic that accompanies a special vehicle outside its lane."""
        whole = self._lane(support, np.array([np.inf]), np.array([np.inf]))[0, :, 0]
        result: Floats = self.shares.other_lanes * whole
        return result + self._gamma * self.areas(support, "footway", "remaining_area")
