"""Demand against resistance along a line beam, for one level."""

import numpy as np

from engine.loading.traffic import LineTraffic
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import Condition
from engine.rating.modes import INDEX, Limits, Mode
from engine.rating.result import Curve, Diagram
from engine.rating.sections import FACES
from engine.rating.stations import Stations


def _plain(values: Floats) -> tuple[float, ...]:
    return tuple((values.round(2) + 0).tolist())


class Diagrams:
    def __init__(self, traffic: LineTraffic, stations: Stations, peaks: Floats, limits: Limits) -> None:
        self.traffic, self.stations, self.peaks, self.limits = traffic, stations, peaks, limits

    def _resistance(self, sign: int, moment: Floats, shear: Floats) -> Floats:
        """The shear resistance under these traffic effects."""
        limits, found = self.limits, []
        for face in FACES:
            linked, unlinked = INDEX[Mode("shear", face, sign)], INDEX[Mode("unlinked", face, sign)]
            met = [
                limits.second[mode].effect(moment, shear) > limits.second.reserve[mode]
                for mode in (linked, unlinked)
            ]
            found.append(
                np.where(
                    met[0],
                    np.minimum(
                        limits.resistance[linked], np.where(met[1], limits.resistance[unlinked], np.inf)
                    ),
                    np.inf,
                )
            )
        least = np.minimum(*found)
        return np.where(np.isfinite(least), least, limits.resistance[INDEX[Mode("shear", "sagging", sign)]])

    def _shear_resistance(self, trains: Indices, sign: int) -> Floats:
        """For the traffic that gives the peak shear. Its moment is found only where it makes a difference."""
        peaks = self.peaks[trains].reshape(-1, 2, 2, len(self.stations))
        own = peaks[:, int(sign < 0), 1]
        shear, sagging, hogging = (
            sign * own.max(axis=0),
            peaks[:, 0, 0].max(axis=0),
            -peaks[:, 1, 0].max(axis=0),
        )
        moment = np.zeros_like(shear)
        options = [self._resistance(sign, each, shear) for each in (sagging, moment, hogging)]
        # A shear that the permanent load outweighs lies on the other side of the axis.
        acting = self.limits.permanent[int(sign < 0), 1] + np.abs(shear) > 0
        rows = np.flatnonzero((np.ptp(options, axis=0) > 1e-6) & acting & (shear != 0))
        if len(rows):
            train, kind = np.divmod(own[:, rows].argmax(axis=0), 2)
            ones = np.ones(len(rows))
            peak, always = Condition(0 * ones, sign * ones, ones), Condition(0 * ones, 0 * ones, -ones)
            moment[rows] = self.traffic.worst(
                trains[train], kind, self.stations.traffic_x[rows], peak, always
            ).moment
        return self._resistance(sign, moment, shear)

    def of(self, trains: Indices) -> Diagram:
        permanent = self.limits.permanent
        demand = permanent + self.peaks[trains].max(axis=(0, 1))
        resistances = self.limits.resistance[:2], [self._shear_resistance(trains, sign) for sign in (1, -1)]
        moment, shear = (
            Curve(
                permanent=_plain(
                    np.where(permanent[0, i] >= permanent[1, i], permanent[0, i], -permanent[1, i])
                ),
                maximum=_plain(demand[0, i]),
                minimum=_plain(-demand[1, i]),
                resistance_positive=_plain(resistances[i][0]),
                resistance_negative=_plain(-resistances[i][1]),
            )
            for i in (0, 1)
        )
        return Diagram(
            positions_m=tuple(self.stations.x.round(4).tolist()), moment_knm=moment, shear_kn=shear
        )
