"""Demand against resistance along a line beam, level by level."""

import numpy as np

from engine.analysis.line_beam.analysis import LineAnalysis
from engine.checks.curve import Curve
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import ROUNDING, Condition
from engine.rating.line_beam.narrowing import Reserves
from engine.results.pictures import Diagram, diagram

_SIGNS = np.array([[1], [-1]])


class Diagrams:
    def __init__(self, line: LineAnalysis, reserves: Reserves) -> None:
        self.traffic, self.stations, self.limits = line.traffic, reserves.stations, reserves.left
        self.peaks = self.traffic.peaks(
            self.stations.traffic_x, np.ones((len(self.traffic.trains), len(self.stations)), dtype=bool)
        )
        self.permanent = reserves.permanent.copy()
        if line.adjustment:
            self.permanent[1, 0] -= line.adjustment.relief(self.stations.x)

    def _resistance(self, sign: int, moment: Floats, shear: Floats) -> Floats:
        """The shear resistance with this moment and shear from the traffic."""
        limits, least = self.limits, np.full(moment.shape, np.inf)
        for pair in limits.possible().tolist():
            if limits.effects[pair] == "shear" and limits.first.shear[pair, 0] == sign:
                second = limits.second[pair]
                # The shear at which the second limit is reached, with this moment. With none, the bottom is in tension.
                left = second.reserve - second.moment * (moment + ROUNDING)
                reached = self.permanent[int(sign < 0), 1] + left / np.maximum(second.shear * sign, 1e-30)
                if (curved := limits.curved[pair]).any():
                    face = second.moment[0]
                    ratio = (self.permanent[int(face < 0), 0] + face * moment) / np.maximum(
                        self.permanent[int(sign < 0), 1] + sign * shear, ROUNDING
                    )
                    reached = np.where(curved, Curve(limits.curves[pair]).shear(ratio), reached)
                least = np.minimum(least, np.maximum(limits.resistance[pair], reached))
        return least

    def _shear_resistances(self, levels: list[Indices]) -> Floats:
        """By level, sign and station, for the traffic that gives the peak shear."""
        count = len(self.stations)
        shape = len(levels), 2, count
        winner, shear, hogging, sagging = (
            np.zeros(shape, dtype=np.intp),
            np.zeros(shape),
            np.zeros(shape),
            np.zeros(shape),
        )
        for level, trains in enumerate(levels):
            peaks = self.peaks[trains].reshape(-1, 2, 2, count)
            train, kind = np.divmod(peaks[:, :, 1].argmax(axis=0), 2)
            winner[level], shear[level] = 2 * trains[train] + kind, peaks[:, :, 1].max(axis=0) * _SIGNS
            sagging[level], hogging[level] = peaks[:, :, 0].max(axis=0) * _SIGNS

        def resistances(moment: Floats) -> Floats:
            return np.stack(
                [self._resistance(sign, moment[:, i], shear[:, i]) for i, sign in enumerate((1, -1))], axis=1
            )

        # The coexistent moment is sought only where it makes a difference, and the shear acts in that sense.
        moment = np.zeros(shape)
        matters = np.ptp([resistances(each) for each in (sagging, moment, hogging)], axis=0) > 1e-6
        rows = np.nonzero(matters & (self.permanent[:, 1] + np.abs(shear) > 0) & (shear != 0))
        ones = np.ones(len(rows[0]))
        peak, always = Condition(0 * ones, np.sign(shear[rows]), ones), Condition(0 * ones, 0 * ones, -ones)
        train, kind = np.divmod(winner[rows], 2)
        moment[rows] = self.traffic.worst(train, kind, self.stations.traffic_x[rows[2]], peak, always).moment
        return resistances(moment)

    def of(self, levels: list[Indices]) -> list[Diagram]:
        """A diagram for each set of trains."""
        return [self._diagram(*each) for each in zip(levels, self._shear_resistances(levels), strict=True)]

    def _diagram(self, trains: Indices, shear_resistance: Floats) -> Diagram:
        traffic, resistance = (
            self.peaks[trains].max(axis=(0, 1)),
            np.stack([self.limits.resistance[:2], shear_resistance], 1),
        )
        return diagram(self.stations.x, self.permanent, traffic, resistance)
