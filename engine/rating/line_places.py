"""What a line beam can carry at close stations, whatever the load, and the search along it for one load."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.loading.adverse import in_sense
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import NEVER, Condition
from engine.rating.modes import UNLIMITED, LineLimits
from engine.rating.search import Case
from engine.rating.stations import Stations

_PARTS = 8
#: How far above the best a station may be and still have a worse place beside it: at a smooth peak, and where
#: two conditions cross.
_SMOOTH, _CORNER = 0.01, 0.15


def close_stations(stations: Stations) -> Stations:
    """Each interval in three, so that a smooth peak is missed by less than 0.05% of the whole effect."""
    found = stations.divided(np.flatnonzero(stations.linked), 3)
    keep = np.append(np.diff(found.x) > 0, True)
    return found[keep]


def less(first: Condition, second: Condition, peaks: Floats) -> tuple[Condition, Condition]:
    """The conditions with some load already standing, given as peaks by sign and effect."""
    standing = in_sense(first, second, peaks)
    one, two = (Condition(c.moment, c.shear, c.reserve - c.effect(*standing)) for c in (first, second))
    return one, two


@dataclass(frozen=True)
class Places:
    """The last axis of every array runs over the stations."""

    stations: Stations
    #: The modes that can occur, as indices into `MODES`.
    modes: Indices
    #: By condition, part of it and mode.
    conditions: Floats
    resistance: Floats
    #: Factored traffic beside a special vehicle, by sign and effect.
    beside: Floats
    #: The same in its own lane, by end of the deck, sign, effect and free steps.
    ends: Floats

    @classmethod
    def of(
        cls, limits: LineLimits, stations: Stations, accompanying: tuple[Floats, Floats] | None = None
    ) -> Places:
        found, nothing = limits.at(stations), np.zeros((0, len(stations)))
        modes = np.flatnonzero((found.resistance < UNLIMITED / 100).any(axis=1))
        conditions = np.array([(c.moment, c.shear, c.reserve) for c in (found.first, found.second)])
        return cls(
            stations,
            modes,
            conditions[:, :, modes],
            found.resistance[modes],
            *(accompanying or (nothing, nothing)),
        )

    @property
    def first(self) -> Condition:
        return Condition(*self.conditions[0])

    @property
    def second(self) -> Condition:
        return Condition(*self.conditions[1])

    def divided(self, intervals: Indices) -> Places:
        """Nothing steps between neighbours, so everything is taken as straight between them."""
        along = np.linspace(0, 1, _PARTS + 1)
        arrays = (
            (each[..., intervals, None] * (1 - along) + each[..., intervals + 1, None] * along).reshape(
                *each.shape[:-1], len(intervals) * len(along)
            )
            for each in (self.conditions, self.resistance, self.beside, self.ends)
        )
        return Places(self.stations.divided(intervals, _PARTS), self.modes, *arrays)

    def case(self, mode: int, station: int, multiple: float, train: int = 0) -> Case:
        at, row = self.stations[station], (mode, [station])
        place = float(at.x), float(at.traffic_x), int(at.member)
        resistance = float(self.resistance[mode, station])
        return Case(
            multiple, train, 0, int(self.modes[mode]), *place, self.first[row], self.second[row], resistance
        )


@dataclass(frozen=True)
class Least:
    multiple: float
    train: int
    #: An index into `MODES`.
    mode: int
    #: One station.
    station: Stations


#: Gives the multiples by train, mode and station. Those within their slack of the least must be exact.
Evaluate = Callable[[Places, Floats], Floats]


def least_multiple(places: Places, evaluate: Evaluate, *, polish: bool) -> Least:
    """Stations are added where two conditions may cross and, with `polish`, around a smooth peak too."""
    best = None
    for number in range(3):
        slack = np.where(places.second.reserve >= 0, _CORNER / 6**number, _SMOOTH * (polish and not number))
        values = evaluate(places, slack)
        # Of sections that fail with no load at all, show the most overloaded.
        ranking = np.where(
            values > 0, values, -1 + np.minimum(places.first.reserve / (1 + places.resistance), 0.9)
        )
        train, mode, station = map(int, np.unravel_index(ranking.argmin(), values.shape))
        value = float(values[train, mode, station])
        if best is None or value < best.multiple:
            best = Least(value, train, int(places.modes[mode]), places.stations[[station]])
        near = ((values < best.multiple * (1 + slack)) & (slack > 0) & (values < NEVER)).any(axis=(0, 1))
        intervals = np.flatnonzero((near[:-1] | near[1:]) & places.stations.linked[:-1])
        if not len(intervals):
            break
        places = places.divided(intervals)
    assert best
    return best
