"""The positions across the deck that are tried, for surfaces that have creases at given knots.

A vehicle's effect is linear between the centre lines that put one of its wheels on a crease. So in the worst
arrangement each vehicle has a wheel on a crease or at a kerb, or is as close as it may be to one that has.
"""

import functools
from dataclasses import dataclass

import numpy as np

from engine.loading.deck.road import LaneRule, Road, within
from engine.loading.special import SpecialVehicle
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.grillage.surfaces import between, over


@dataclass(frozen=True)
class LanePositions:
    rule: LaneRule
    positions: Floats
    factors: tuple[float, ...]
    #: Weights by crease and position, which interpolate an upper bound to a lane's effect.
    from_creases: Floats
    #: Weights by knot and position, which integrate over the carriageway that a lane takes.
    strips: Floats


@dataclass(frozen=True)
class SpecialPositions:
    creases: Floats
    weights: Floats
    #: Weights by crease of normal traffic and crease of this vehicle.
    from_lanes: Floats
    positions: Floats
    from_creases: Floats
    strips: Floats
    #: Of the accompanying traffic, by kind, each with the least distance between centre lines.
    lanes: tuple[tuple[LanePositions, float], ...]


class Across:
    def __init__(self, road: Road, knots: Floats) -> None:
        self.road, self.knots = road, knots
        self.creases = within(road.wheels.creases(knots), road.ranges + road.accidental)
        self.weights = road.wheels.weights(knots, self.creases)
        self.accidental: Flags = np.zeros(len(self.creases), dtype=bool)
        for low, high in road.accidental:
            self.accidental |= (self.creases > low - 1e-6) & (self.creases < high + 1e-6)
        self._anchors = within(self.creases, road.ranges)
        self.lanes = tuple(self._lanes(rule, road.lane_factors(rule), np.empty(0)) for rule in road.rules)
        #: Weights by knot, which integrate over the carriageways and over the footways.
        self.carriageway, self.footway = (
            over(knots, *np.reshape(bands, (-1, 2)).T).sum(axis=1)
            for bands in (road.carriageways, road.footways)
        )
        self._specials: dict[tuple[float, ...], SpecialPositions] = {}

    def _strips(self, centres: Floats, width: float) -> Floats:
        edges = centres - width / 2, centres + width / 2
        parts = [over(self.knots, *(each.clip(*band) for each in edges)) for band in self.road.carriageways]
        return functools.reduce(np.add, parts)

    def _lanes(self, rule: LaneRule, factors: tuple[float, ...], more: Floats) -> LanePositions:
        steps = rule.pitch * np.arange(1 - len(factors), len(factors))
        positions = within(np.append(np.add.outer(self._anchors, steps), more), self.road.ranges)
        strips = self._strips(positions, rule.strip)
        return LanePositions(rule, positions, factors, between(self.creases, positions), strips)

    def special(self, vehicle: SpecialVehicle) -> SpecialPositions:
        if vehicle.wheels not in self._specials:
            self._specials[vehicle.wheels] = self._special(vehicle)
        return self._specials[vehicle.wheels]

    def _special(self, vehicle: SpecialVehicle) -> SpecialPositions:
        road = self.road
        wheels, ranges = road.special_wheels(vehicle), road.special_ranges(vehicle)
        creases = within(wheels.creases(self.knots), ranges)
        kinds = []
        for rule in road.rules:
            factors, distance = road.lane_factors(rule, vehicle.width), (vehicle.width + rule.strip) / 2
            reach = distance + rule.pitch * np.arange(len(factors))
            kinds.append((rule, factors, distance, np.append(reach, -reach)))
        pushed = [np.add.outer(self._anchors, steps).ravel() for *_, steps in kinds]
        positions = within(np.concatenate([creases, *pushed]), ranges)
        lanes = tuple(
            (self._lanes(rule, factors, np.add.outer(positions, steps)), distance)
            for rule, factors, distance, steps in kinds
        )
        return SpecialPositions(
            creases,
            wheels.weights(self.knots, creases),
            between(self.creases, creases),
            positions,
            between(creases, positions),
            self._strips(positions, vehicle.width),
            lanes,
        )
