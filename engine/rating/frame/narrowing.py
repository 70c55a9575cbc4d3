"""Narrow a frame down to the station, the soil and the traffic that govern each effect in each member.

The peaks of the traffic in a few directions give a bound on every pair of limits. The lowest are then solved, with
their effects coexistent, until no bound can beat the worst.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.analysis.frame.analysis import Soil
from engine.loading.cases import LoadCase
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LARGEST_FACTOR, NEVER, ROUNDING, M, factor_at_limit
from engine.rating.frame.limits import FrameLimits
from engine.rating.frame.traffic import Beside, FrameTraffic, Worst, on_lines

#: A bound within this share of the worst found cannot change what is printed.
_CLOSE = 2e-4


class Critical(NamedTuple):
    pair: int
    soil: Soil
    beside: Beside
    worst: Worst


def _bound(reserves: Floats, effects: Floats) -> Floats:
    found: Floats = factor_at_limit(reserves, effects).max(axis=-1)
    return found


class Narrowing:
    def __init__(self, limits: FrameLimits, soils: Sequence[Soil], traffic: FrameTraffic) -> None:
        self.limits, self.soils, self.traffic = limits, soils, traffic
        #: Levels share vehicles. For each placing: its worst, if that is below the factor that follows.
        self._tried: dict[Hashable, tuple[Worst | None, float]] = {}
        # With no moment at all, as at a pinned foot, the inner face is taken as that in tension.
        whole = limits.resistances + ROUNDING * np.column_stack(
            [1 + 0 * limits.station, -(limits.weights[:, 1, M] > 0).astype(int)]
        )
        taken = {
            id(e): limits.greatest(np.array([way.effects for way in e]))
            for soil in soils
            for e in soil.standing
        }
        #: By soil, pair and limit.
        self.reserves = np.array([whole - sum(taken[id(each)] for each in soil.standing) for soil in soils])
        self._surcharges = [np.array([each.effects for each in soil.surcharges]) for soil in soils]
        self._most_surcharge = np.array([limits.greatest(each) for each in self._surcharges])

    def lines(self, pair: int) -> Floats:
        """By cell and limit."""
        found: Floats = self.traffic.influences[:, self.limits.station[pair]] @ self.limits.weights[pair].T
        return found

    def _others(self, case: LoadCase, beside: Beside) -> Floats:
        """A bound on the traffic that accompanies a special vehicle, by station and direction."""
        traffic, clear = self.traffic, self.traffic.clear(case)
        found: Floats = np.max([getattr(beside, e.kind) * traffic.peaks(e) for e in traffic.normal], axis=0)
        return found + traffic.own_lane_peaks(clear) if clear else found

    def _solved(
        self,
        case: LoadCase,
        at: tuple[int, int],
        beside: Beside,
        surcharge: float,
        peaks: Floats,
        below: float,
    ) -> Worst | None:
        """`at` is the soil and the pair. `peaks` are by run, station and direction."""
        (soil, pair), traffic, limits = at, self.traffic, self.limits
        lines, reserves, station = self.lines(pair), self.reserves[at], limits.station[pair]
        surcharges = surcharge * self._surcharges[soil][:, station] @ limits.weights[pair].T
        if not limits.weights[pair, 1].any():
            surcharges = np.where(
                np.arange(len(surcharges))[:, None] == surcharges[:, 0].argmax(), surcharges, [-NEVER, 0]
            )
        reserves = reserves - on_lines(traffic.alongside(lines, beside), lines)
        own_lane = traffic.own_lane(lines, clear, beside) if (clear := traffic.clear(case)) else None
        effects = beside.vehicle * peaks[:, station] @ limits.made_of[pair].T + surcharges.max(axis=0)
        bounds, runs, best = _bound(reserves, effects) * (not own_lane), traffic.runs(case), None
        for index in np.lexsort((-effects[:, 0], bounds)).tolist():
            if bounds[index] >= below * (1 - _CLOSE):
                break
            key = runs[index], at, beside, surcharge, clear
            worst, tried = self._tried.get(key, (None, 0))
            if not worst and tried < below:
                left = reserves - own_lane(runs[index]) if own_lane else reserves
                worst = traffic.worst(runs[index], beside.vehicle * lines, left, surcharges, below)
                self._tried[key] = worst, below
            if worst and worst.factor < below:
                best, below = worst, worst.factor
        return best

    def run(
        self, case: LoadCase, surcharge: float, *, by_member: bool, tick: Callable[[], None]
    ) -> Iterator[Critical]:
        """`surcharge` is in kN/m². Without `by_member`, only a check that could govern the whole frame is given."""
        limits, across = self.limits, self.traffic.across(case)
        peaks = np.array([self.traffic.peaks(each) for each in self.traffic.runs(case)])
        moving = limits.at_most(peaks.max(axis=0))
        others = [limits.at_most(self._others(case, each)) if case.accompanied else 0 for each in across]
        # By way across, soil, pair and limit.
        reserves = np.array([self.reserves - each for each in others])
        effects = np.array([each.vehicle * moving + surcharge * self._most_surcharge for each in across])
        bounds = _bound(reserves, effects)
        overload = np.where(bounds > 0, 0, reserves[..., 0] / np.maximum(np.abs(limits.resistances[:, 0]), 1))
        found: dict[int, Critical] = {}
        ceilings = np.full(len(limits.groups), float(LARGEST_FACTOR))
        order = np.lexsort((overload.ravel().round(9), bounds.ravel().round(6)))
        order = order[: np.count_nonzero(bounds < LARGEST_FACTOR)]
        while len(order):
            tick()
            way, soil, pair = map(int, np.unravel_index(order[0], bounds.shape))
            group, order = limits.group.item(pair), order[1:]
            if worst := self._solved(case, (soil, pair), across[way], surcharge, peaks, ceilings[group]):
                found[group] = Critical(pair, self.soils[soil], across[way], worst)
                # The straight limits of bending lie a little inside its curve.
                ceilings = ceilings if by_member else np.minimum(ceilings, 1.01 * worst.factor)
                ceilings[group] = worst.factor
                order = order[
                    bounds.flat[order] < ceilings[limits.group[order % len(limits.pairs)]] * (1 - _CLOSE)
                ]
        return iter(found.values())
