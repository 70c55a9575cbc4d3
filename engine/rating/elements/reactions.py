"""Loads from the reactions of a line beam or a grillage, under any loading."""

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from engine.bridge import Bridge
from engine.bridge.elements.base import DeckReaction
from engine.loading import LEVELS, LoadingSet
from engine.loading.adverse import Adverse
from engine.loading.special import SpecialVehicle, Speed, clear_distance, special_vehicles
from engine.loading.sweep import Sweep
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import ReactionInfluence
from engine.rating.elements.loads import Action, Group, Loading, Loads
from engine.rating.line_analysis import LineAnalysis
from engine.rating.line_special import Shares

#: A level's traffic moves in steps that understate a reaction by less than this factor.
_COARSE = 1.005
#: Positions of a special vehicle in the shortest span.
_STEPS = 120


class Reactions(Protocol):
    def loads(self, given: DeckReaction, loading: Loading) -> Loads: ...


def placed(given: DeckReaction, force: float, moment: float = 0) -> Floats:
    """The effects of a reaction, and of its own moment along the support."""
    return given.share * np.array([force, 0, 0, moment + force * given.y_mm / 1e3, force * given.x_mm / 1e3])


def extremes(given: DeckReaction, what: str, pair: Sequence[float], *, accompanying: bool = False) -> Group:
    """`pair` is the least reaction and the greatest."""
    times = f" × {given.share:g}" if given.share != 1 else ""
    return tuple(
        Action(
            f"Support {given.support}, {word} {what}: {value + 0:.1f} kN{times}",
            placed(given, value),
            accompanying=accompanying,
        )
        for word, value in (("greatest", pair[1]), ("least", pair[0]))
    )


class LineReactions:
    """Arrays are by sign (upward, downward) and support, as magnitudes."""

    def __init__(self, bridge: Bridge, loading_set: LoadingSet) -> None:
        self.line, self.loading_set = LineAnalysis(bridge, loading_set), loading_set
        self.traffic, self.shares = self.line.traffic, Shares.of(self.line.deck.given)
        classes = {each.level for each in self.traffic.trains} | set(LEVELS)
        self.known = self.line.reactions(
            {c: LEVELS[LEVELS.index(c) :] if c in LEVELS else (c,) for c in classes}
        )
        self.influence = ReactionInfluence(self.traffic.beam, np.arange(len(self.known)))
        self.vehicles = {each.name: each for each in special_vehicles(loading_set, bridge.traffic)}
        self._specials: dict[tuple[str, Speed], Floats] = {}

    @cached_property
    def _adverse(self) -> Adverse:
        return Adverse(self.influence)

    def _areas(self, *kinds: str) -> Floats:
        load = sum(each.line_load for each in self.traffic.areas if each.kind in kinds)
        result: Floats = load * self._adverse.area.sum(axis=2)[:, 0]
        return result

    def _peaks(self, offsets: Sequence[float], pitch: float, loads: Floats, impact: float) -> Floats:
        """By kind (single, convoy), sign and support."""
        step = float(np.diff(self.traffic.beam.supports).min()) / _STEPS
        sweep = Sweep(self.influence, np.array(offsets)[:, None], np.array([pitch]), step, every_end=True)
        sweep.ordinates = sweep.ordinates[:1]
        return sweep.peaks(loads[:, None], impact)[:, :, 0]

    @cached_property
    def _lane(self) -> Floats:
        """One lane of normal traffic, with impact and no other factor."""
        found = [
            self._peaks(each.layout.offsets, each.layout.pitch, np.array(each.loads), self.traffic.impact)
            for each in self.traffic.trains
            if each.level in LEVELS
        ]
        result: Floats = np.max(found, axis=(0, 1))
        return result

    def _special(self, vehicle: SpecialVehicle, speed: Speed) -> Floats:
        if (vehicle.name, speed) not in self._specials:
            found = [
                self._peaks(
                    each.layout.offsets,
                    self.traffic.beam.length + each.layout.offsets[-1] + 0.01,
                    np.multiply(each.loads, vehicle.factors(each, speed)),
                    vehicle.critical,
                )[0]
                for each in vehicle.trains
            ]
            scale = vehicle.gamma_fl * self.traffic.gamma_f3 * self.shares.vehicle
            self._specials[vehicle.name, speed] = scale * np.max(found, axis=0)
        return self._specials[vehicle.name, speed]

    def _accompanying(self, speed: Speed) -> Floats:
        """The vehicle's own lane counts in full wherever the deck is longer than the clear distance."""
        room = clear_distance(self.loading_set, speed) <= self.traffic.beam.length
        lanes = self.shares.other_lanes + self.shares.own_lane * room
        gamma = self.loading_set.factors.accompanying.value * self.traffic.gamma_f3
        return gamma * (
            self.traffic.flow_factor * lanes * self._lane + self._areas("footway", "remaining_area")
        )

    def loads(self, given: DeckReaction, loading: Loading) -> Loads:
        known, traffic = self.known[given.support - 1], self.traffic
        standing = [extremes(given, "permanent reaction", known.permanent_kn)]

        def group(what: str, peaks: Floats, *, accompanying: bool = False) -> Group:
            most, least = peaks[:, given.support - 1]
            return extremes(given, what, (-least, most), accompanying=accompanying)

        if loading.kind == "level":
            moving = extremes(
                given, "traffic reaction", [_COARSE * e for e in known.traffic_kn[loading.name]]
            )
        elif loading.kind == "model_2":
            gamma = traffic.gamma_fl * traffic.gamma_f3
            lane = self._adverse.lane_load(self.loading_set)[0][:, 0]
            moving = group("reaction to the lane load", gamma * traffic.lane_share * lane)
            standing.append(
                group("reaction to the footway", gamma * self._areas("footway"), accompanying=True)
            )
        else:
            moving = group(
                "reaction to the vehicle", self._special(self.vehicles[loading.name], loading.speed)
            )
            if loading.accompanied:
                peaks = self._accompanying(loading.speed)
                standing.append(group("reaction to other traffic", peaks, accompanying=True))
        return Loads(tuple(standing), (moving,))
