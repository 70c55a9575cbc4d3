"""The traffic that goes with a special vehicle on a line beam, in its own lane and in the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.analysis.line_beam.loads import Factors, Load, area_loads, axle_rows
from engine.analysis.placed import placed_vehicles
from engine.bridge.deck import LineBeam
from engine.loading.accompanying import Accompanying
from engine.loading.adverse import Adverse
from engine.loading.traffic import LineTraffic
from engine.mechanics.arrays import Floats
from engine.mechanics.beam import Influence
from engine.members.stations import Stations


@dataclass(frozen=True)
class Shares:
    """What the member carries of a special vehicle, of the traffic in its lane, and of that in the others."""

    vehicle: float
    own_lane: float
    other_lanes: float

    @classmethod
    def of(cls, deck: LineBeam) -> "Shares":
        """One of a lorry's two lines of wheels gives at most the whole lane share, so two give at most twice it."""
        vehicle = deck.special_share or min(2 * deck.lane_share, 1)
        own = min(deck.lane_share, 1)
        if deck.other_lanes_share is not None:
            return cls(vehicle, own, deck.other_lanes_share)
        own = min(own, vehicle)
        return cls(vehicle, own, round(deck.lane_share - own, 9))


class Others(NamedTuple):
    """Factored peaks. The last axis runs over sections."""

    #: Outside the vehicle's lane, by sign and effect.
    beside: Floats
    #: In its lane, by end of the deck, sign, effect and free steps.
    ends: Floats


class OtherTraffic:
    def __init__(self, traffic: LineTraffic, deck: LineBeam, stations: Stations) -> None:
        self.traffic, self.shares, self._lanes = traffic, Shares.of(deck), Accompanying(traffic)
        self._factors: Factors = (
            ("gamma_fL", traffic.loading.factors.accompanying.value),
            ("gamma_f3", traffic.gamma_f3),
        )
        #: With each interval in three, a smooth peak is missed by less than 0.05% of the whole effect.
        self.stations = stations.closer(3)
        self.table = self.exactly(self.stations.traffic_x)

    def exactly(self, x: Floats) -> Others:
        traffic, gamma = self.traffic, self._factors[0][1] * self.traffic.gamma_f3
        lane, ends = (gamma * traffic.flow_factor * each for each in self._lanes.tables(x))
        beside = self.shares.other_lanes * lane
        if traffic.areas:
            adverse = Adverse(Influence(traffic.beam, x)).area.sum(axis=2)
            beside += gamma * sum(each.line_load for each in traffic.areas) * adverse
        return Others(beside, (self.shares.own_lane * ends).astype(np.float32))

    def nearly(self, x: Floats) -> Others:
        """On straight lines between the stations."""
        known = self.stations.traffic_x
        left = (known.searchsorted(x, "right") - 1).clip(0, len(known) - 2)
        part = ((x - known[left]) / np.maximum(known[left + 1] - known[left], 1e-12)).clip(0, 1)
        return Others(*(each[..., left] * (1 - part) + each[..., left + 1] * part for each in self.table))

    def loads(self, x: float, senses: Sequence[tuple[int, int]], steps: Sequence[int]) -> Iterator[Load]:
        """`steps` says how much of the vehicle's lane is free, at the left end and at the right."""
        traffic, shares = self.traffic, self.shares
        lanes = (
            ("Traffic in the other lanes", "o", shares.other_lanes, None),
            ("Traffic in the lane, to the left", "l", shares.own_lane * bool(steps[0]), (0, steps[0])),
            ("Traffic in the lane, to the right", "r", shares.own_lane * bool(steps[1]), (1, steps[1])),
        )
        for effect, sign in senses:
            for title, tag, share, within in lanes:
                if share and (found := self._lanes.placed(x, effect, sign, within)):
                    vehicles = tuple(
                        each.model_copy(update={"accompanying": True})
                        for each in placed_vehicles(found[0], [found[1]], traffic.impact)
                    )
                    factors = (*self._factors, ("k_flow", traffic.flow_factor), ("k_lane", share))
                    rows = axle_rows(traffic.beam, x, effect, vehicles)
                    yield Load(effect, title, tag, rows, factors, True, vehicles)
        yield from area_loads(traffic.beam, x, senses, traffic.areas, self._factors, accompanying=True)
