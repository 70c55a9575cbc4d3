"""Loads from the reactions of a line beam, under any loading."""

import numpy as np

from engine.bridge import Bridge
from engine.bridge.elements.base import DeckReaction
from engine.loading import LEVELS, LoadingSet
from engine.loading.special import Speed, clear_distance, special_vehicles
from engine.mechanics.arrays import Floats
from engine.rating.elements.loads import Group, Loading, Loads
from engine.rating.elements.reactions import bounded, extremes, traffic_words
from engine.rating.line_analysis import LineAnalysis
from engine.rating.line_support_traffic import SupportTraffic

#: A level's traffic moves in steps that understate a reaction by less than this factor.
_COARSE = 1.005


class LineReactions:
    """Peaks are magnitudes by sign: upward, then downward."""

    def __init__(self, bridge: Bridge, loading_set: LoadingSet) -> None:
        line, self.loading_set = LineAnalysis(bridge, loading_set), loading_set
        self.traffic, self.beam, self.supports = line.traffic, line.traffic.beam, SupportTraffic(line)
        classes = {each.level for each in self.traffic.trains} | set(LEVELS)
        self.known = line.reactions({c: LEVELS[LEVELS.index(c) :] if c in LEVELS else (c,) for c in classes})
        self.vehicles = {each.name: each for each in special_vehicles(loading_set, bridge.traffic)}
        self._specials: dict[tuple[int, str, Speed], tuple[Floats, Floats, Floats]] = {}

    def _special(self, support: int, name: str, speed: Speed) -> tuple[Floats, Floats, Floats]:
        """The peaks of the other traffic, of that with the vehicle, and of the vehicle alone."""
        if (support, name, speed) not in self._specials:
            vehicle, step = self.vehicles[name], self.supports.step
            clear, beside = clear_distance(self.loading_set, speed), self.supports.beside(support)[:, None]
            found = []
            for train, loads in zip(vehicle.trains, vehicle.factored[speed], strict=True):
                size = train.layout.offsets[-1]
                sweep = self.supports.sweep(support, train, self.beam.length + size + 0.01)
                own = sweep.single_effects(loads[:, None], vehicle.critical)[:, 0, :, 0].clip(0)
                own *= self.supports.shares.vehicle
                at = sweep.positions[:, 0].clip(-size, self.beam.length)
                lane = self.supports.own_lane(support, at - clear + step, at + size + clear - step)
                others = beside + lane.sum(axis=0)
                found.append([each.max(axis=1) for each in (others, others + own, own)])
            self._specials[support, name, speed] = tuple(np.max(found, axis=0))
        return self._specials[support, name, speed]

    def loads(self, given: DeckReaction, loading: Loading) -> Loads:
        support, traffic, beside = given.support - 1, self.traffic, np.zeros(2)
        known = self.known[support]

        def group(what: str, peaks: Floats, *, accompanying: bool = False) -> Group:
            return extremes(given, what, (-peaks[1], peaks[0]), accompanying=accompanying)

        if loading.kind == "level":
            least, most = known.traffic_kn[loading.name]
            moving = _COARSE * np.array([most, -least])
        elif loading.kind == "model_2":
            gamma = traffic.gamma_fl * traffic.gamma_f3
            moving = (
                gamma
                * traffic.lane_share
                * self.supports.adverse.lane_load(self.loading_set)[0][:, 0, support]
            )
            beside = gamma * self.supports.areas(support, "footway")
        else:
            peaks = self._special(support, loading.name, loading.speed)
            beside, moving = bounded(loading, *peaks) if loading.accompanied else (beside, peaks[2])
        standing = [extremes(given, "permanent reaction", known.permanent_kn)]
        standing += [group("reaction to other traffic", beside, accompanying=True)] if beside.any() else []
        return Loads(tuple(standing), (group(traffic_words(loading), moving),))
