"""An arrangement of traffic as wheels and patches, whose effects are worked out again one by one."""

import functools
import itertools
from typing import NamedTuple

import numpy as np

from engine.loading.cases import LoadCase
from engine.loading.deck.placing import Arrangement
from engine.loading.deck.road import Road
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces

#: On every traffic effect, for what the finest steps of the search can miss.
ALLOWANCE = 1.002


class Wheel(NamedTuple):
    vehicle: int
    along: float
    across: float
    load: float
    factor: float
    lane_factor: float
    accompanying: bool

    @property
    def weight(self) -> float:
        return self.load * self.factor * self.lane_factor


class Applied:
    """An arrangement as wheels and patches. Pairs are what the factor multiplies, then what accompanies it."""

    def __init__(self, road: Road, case: LoadCase, arrangement: Arrangement) -> None:
        self.road, self.arrangement, slope = road, arrangement, road.grid.slope
        reach = road.wheels.points[-1] + 1e-9
        wheels = [
            Wheel(
                number, along, v.across + wheel, load / len(v.wheels), factor, v.lane_factor, v.accompanying
            )
            for number, v in enumerate(arrangement.vehicles)
            for offset, load, factor in zip(v.train.layout.offsets, v.train.loads, v.factors, strict=True)
            for wheel in v.wheels
            if -reach < (along := v.along + offset - slope * wheel) < road.grid.length + reach
        ]
        #: Those on the deck.
        self.wheels = wheels
        factors = road.loading.factors
        own = case.vehicle.gamma_fl if case.vehicle else factors.traffic.value
        self.gammas = own, (factors.accompanying if case.vehicle else factors.traffic).value
        self.flows = (road.flow if arrangement.kind in ("single", "convoy") else 1.0), road.flow

    def ordinates(self, surfaces: Surfaces) -> Floats:
        """By wheel and effect. Under cover, each is a mean."""
        places, points = (
            np.reshape([(e.along, e.across) for e in self.wheels], (-1, 2)),
            self.road.wheels.points,
        )
        each = (surfaces.ordinates(*(places + shift).T) for shift in itertools.product(points, points))
        return functools.reduce(np.add, each) / len(points) ** 2

    def influences(self, surfaces: Surfaces) -> Floats:
        """By patch and effect. For model 2's loads, they are the means across the patch."""
        patches = self.arrangement.patches
        breadths = [p.across[1] - p.across[0] if p.kind in ("lane", "knife_edge") else 1 for p in patches]
        extents = np.reshape([(*each.along, *each.across) for each in patches], (-1, 4))
        return (
            surfaces.under(extents) / np.array(breadths)[:, None] if patches else np.empty((0, len(surfaces)))
        )

    def effects(self, surfaces: Surfaces) -> Floats:
        """Factored, by pair and effect."""
        pair, patches = np.arange(2)[:, None], self.arrangement.patches
        accompanying, weights = np.reshape([(e.accompanying, e.weight) for e in self.wheels], (-1, 2)).T
        wheels = (accompanying == pair) * weights @ self.ordinates(surfaces)
        loads = (np.array([each.accompanying for each in patches]) == pair) * [
            p.load * p.lane_factor for p in patches
        ]
        unfactored = np.array(self.flows)[:, None] * wheels + loads @ self.influences(surfaces)
        return ALLOWANCE * self.road.gamma_f3 * np.array(self.gammas)[:, None] * unfactored
