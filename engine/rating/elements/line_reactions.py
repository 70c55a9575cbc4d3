"""Loads from the reactions of a line beam, under any loading."""

from functools import cached_property

import numpy as np

from engine.bridge import Bridge
from engine.bridge.elements.base import DeckReaction
from engine.loading import LEVELS, LoadingSet
from engine.loading.adverse import Adverse
from engine.loading.special import Speed, clear_distance, special_vehicles
from engine.loading.sweep import Sweep
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import ReactionInfluence
from engine.rating.elements.loads import Group, Loading, Loads
from engine.rating.elements.reactions import bounded, extremes, traffic_words
from engine.rating.line_analysis import LineAnalysis
from engine.rating.line_special import Shares

#: A level's traffic moves in steps that understate a reaction by less than this factor.
_COARSE = 1.005
#: Positions of a special vehicle, and of the traffic beside it, in the shortest span.
_STEPS = 120


class LineReactions:
    """Peaks are magnitudes by sign: upward, then downward."""

    def __init__(self, bridge: Bridge, loading_set: LoadingSet) -> None:
        line, self.loading_set = LineAnalysis(bridge, loading_set), loading_set
        self.traffic, self.beam, self.shares = line.traffic, line.traffic.beam, Shares.of(line.deck.given)
        classes = {each.level for each in self.traffic.trains} | set(LEVELS)
        self.known = line.reactions({c: LEVELS[LEVELS.index(c) :] if c in LEVELS else (c,) for c in classes})
        self.vehicles = {each.name: each for each in special_vehicles(loading_set, bridge.traffic)}
        self._step = float(np.diff(self.beam.supports).min()) / _STEPS
        self._lanes: dict[int, list[tuple[Floats, float, list[Floats]]]] = {}
        self._specials: dict[tuple[int, str, Speed], tuple[Floats, Floats, Floats]] = {}

    @cached_property
    def _adverse(self) -> Adverse:
        return Adverse(ReactionInfluence(self.beam, np.arange(len(self.known))))

    def _areas(self, support: int, *kinds: str) -> Floats:
        load = sum(each.line_load for each in self.traffic.areas if each.kind in kinds)
        result: Floats = load * self._adverse.area.sum(axis=2)[:, 0, support]
        return result

    def _sweep(self, support: int, train: Train, pitch: float) -> Sweep:
        influence, offsets = ReactionInfluence(self.beam, np.array([support])), np.array(train.layout.offsets)
        sweep = Sweep(influence, offsets[:, None], np.array([pitch]), self._step, every_end=True)
        sweep.ordinates = sweep.ordinates[:1]
        return sweep

    def _lane(self, support: int, before: Floats, after: Floats) -> tuple[Floats, Floats]:
        """Normal traffic with impact alone, by sign and row: wholly before some positions, and after others."""
        if support not in self._lanes:
            self._lanes[support] = []
            for train in (each for each in self.traffic.trains if each.level in LEVELS):
                sweep = self._sweep(support, train, train.layout.pitch)
                peaks = sweep.running_peaks(np.array(train.loads)[:, None], self.traffic.impact)
                padded = [np.pad(each[:, 0, :, 0], ((0, 0), (1, 0))) for each in peaks]
                self._lanes[support].append((sweep.positions[:, 0], train.layout.offsets[-1], padded))
        left, right = np.zeros((2, 2, len(before)))
        for at, size, (first, last) in self._lanes[support]:
            left = np.maximum(left, first[:, np.searchsorted(at + size, before + self._step)])
            right = np.maximum(right, last[:, len(at) - np.searchsorted(at, after - self._step)])
        return left, right

    def _special(self, support: int, name: str, speed: Speed) -> tuple[Floats, Floats, Floats]:
        """The peaks of the other traffic, of that with the vehicle, and of the vehicle alone."""
        if (support, name, speed) not in self._specials:
            traffic, vehicle, clear = (
                self.traffic,
                self.vehicles[name],
                clear_distance(self.loading_set, speed),
            )
            gamma = self.loading_set.factors.accompanying.value * traffic.gamma_f3
            lanes = self.shares.other_lanes * self._lane(support, np.array([np.inf]), np.array([np.inf]))[0]
            beside = traffic.flow_factor * lanes + self._areas(support, "footway", "remaining_area")[:, None]
            found = []
            for train in vehicle.trains:
                size = train.layout.offsets[-1]
                sweep = self._sweep(support, train, self.beam.length + size + 0.01)
                loads = np.multiply(train.loads, vehicle.factors(train, speed))[:, None]
                own = sweep.single_effects(loads, vehicle.critical)[:, 0, :, 0].clip(0)
                own *= vehicle.gamma_fl * traffic.gamma_f3 * self.shares.vehicle
                at = sweep.positions[:, 0].clip(-size, self.beam.length)
                left, right = self._lane(support, at - clear + self._step, at + size + clear - self._step)
                others = gamma * (beside + traffic.flow_factor * self.shares.own_lane * (left + right))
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
            moving = gamma * traffic.lane_share * self._adverse.lane_load(self.loading_set)[0][:, 0, support]
            beside = gamma * self._areas(support, "footway")
        else:
            peaks = self._special(support, loading.name, loading.speed)
            beside, moving = bounded(loading, *peaks) if loading.accompanied else (beside, peaks[2])
        standing = [extremes(given, "permanent reaction", known.permanent_kn)]
        standing += [group("reaction to other traffic", beside, accompanying=True)] if beside.any() else []
        return Loads(tuple(standing), (group(traffic_words(loading), moving),))
