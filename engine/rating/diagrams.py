"""Demand against resistance along a line beam, level by level."""

import numpy as np

from engine.loading.traffic import LineTraffic
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import Condition
from engine.rating.modes import INDEX, MODES, UNLIMITED, Limits, Mode
from engine.rating.result import Curve, Diagram
from engine.rating.sections import FACES
from engine.rating.stations import Stations

_SIGNS = np.array([[1], [-1]])


def _plain(values: Floats) -> tuple[float, ...]:
    return tuple((values.round(2) + 0).tolist())


class Diagrams:
    def __init__(self, traffic: LineTraffic, stations: Stations, peaks: Floats, limits: Limits) -> None:
        self.traffic, self.stations, self.peaks, self.limits = traffic, stations, peaks, limits
        self._further = [
            index
            for index in np.flatnonzero((limits.resistance < UNLIMITED / 100).any(axis=1)).tolist()
            if MODES[index].effect == "shear" and MODES[index].kind not in ("shear", "unlinked")
        ]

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
        least = np.where(np.isfinite(least), least, limits.resistance[INDEX[Mode("shear", "sagging", sign)]])
        for index in self._further:
            if MODES[index].sign == sign:
                second = limits.second[index]
                share, left = second.shear * sign, second.reserve - second.moment * moment
                # The shear at which the second condition is met, with this moment.
                reached = limits.permanent[int(sign < 0), 1] + left / np.maximum(share, 1e-12)
                least = np.minimum(least, np.maximum(limits.resistance[index], reached))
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
        rows = np.nonzero(matters & (self.limits.permanent[:, 1] + np.abs(shear) > 0) & (shear != 0))
        ones = np.ones(len(rows[0]))
        peak, always = Condition(0 * ones, np.sign(shear[rows]), ones), Condition(0 * ones, 0 * ones, -ones)
        train, kind = np.divmod(winner[rows], 2)
        moment[rows] = self.traffic.worst(train, kind, self.stations.traffic_x[rows[2]], peak, always).moment
        return resistances(moment)

    def of(self, levels: list[Indices]) -> list[Diagram]:
        """A diagram for each set of trains."""
        return [self._diagram(*each) for each in zip(levels, self._shear_resistances(levels), strict=True)]

    def _diagram(self, trains: Indices, shear_resistance: Floats) -> Diagram:
        permanent = self.limits.permanent
        demand = permanent + self.peaks[trains].max(axis=(0, 1))
        resistances = self.limits.resistance[:2], shear_resistance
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
