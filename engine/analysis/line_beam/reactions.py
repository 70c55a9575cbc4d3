"""Loads from the reactions of a line beam, under any loading."""

import numpy as np

from engine.analysis.line_beam.analysis import LineAnalysis
from engine.analysis.line_beam.supports import SupportTraffic
from engine.analysis.reactions import bounded, extremes, traffic_words
from engine.bridge.elements.base import DeckReaction
from engine.loading.cases import LoadCase
from engine.loading.combinations import Group, Loads
from engine.loading.special import SpecialVehicle, Speed, clear_distance
from engine.mechanics.arrays import Floats

#: A level's traffic moves in steps that understate a reaction by less than this factor.
_COARSE = 1.005


class LineReactions:
    """Peaks are magnitudes by sign: upward, then downward."""

    def __init__(self, line: LineAnalysis) -> None:
        self.traffic, self.beam, self.supports = line.traffic, line.beam, SupportTraffic(line)
        self.loading_set, self.known = line.traffic.loading, line.reactions()
        self._specials: dict[tuple[int, SpecialVehicle, Speed], tuple[Floats, Floats]] = {}

    def _special(self, support: int, vehicle: SpecialVehicle, speed: Speed) -> tuple[Floats, Floats]:
        """The reactions to the other traffic and to the vehicle, by sign and by placing of the vehicle."""
        if (support, vehicle, speed) not in self._specials:
            step = self.supports.step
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
                found.append(np.broadcast_arrays(others, own))
            self._specials[support, vehicle, speed] = tuple(np.concatenate(found, axis=2))
        return self._specials[support, vehicle, speed]

    def loads(self, given: DeckReaction, loading: LoadCase) -> Loads:
        support = (given.support or len(self.beam.supports) + (given.hinge or 0)) - 1
        traffic, beside = self.traffic, np.zeros(2)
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
            assert loading.vehicle
            others, own = self._special(support, loading.vehicle, loading.speed)
            moving = own.max(axis=1)
            if loading.accompanied:
                beside, moving = bounded(loading, lambda c: (others + c * own).max(axis=1), moving)
        fixed = [extremes(given, "permanent reaction", known.permanent_kn)]
        fixed += [group("reaction to other traffic", beside, accompanying=True)] if beside.any() else []
        return Loads(tuple(fixed), (group(traffic_words(loading), moving),))
