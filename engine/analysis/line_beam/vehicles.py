"""Model 1 on a line beam: each vehicle alone with impact, and in convoy."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.analysis.line_beam.loads import Factors, Load, area_loads, axle_rows
from engine.analysis.line_beam.moving import (
    Bounds,
    MovingLoad,
    Placed,
    Position,
    against_statics,
    bounded_by,
    greatest_effect,
)
from engine.analysis.placed import in_words, placed_vehicles
from engine.loading.cases import level_case
from engine.loading.model import SERVICE_VEHICLE
from engine.loading.traffic import CONVOY, Cases, LineTraffic
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import NEVER, Condition, Limits
from engine.results.traffic import Traffic

#: With no more pairs than this, it is quicker to try them all than to rule some out.
_FEW_PAIRS = 16


class Vehicles(MovingLoad):
    """A case holds only the vehicles of its own level, and not those of the lighter ones that it includes."""

    def __init__(self, traffic: LineTraffic, levels: Sequence[str]) -> None:
        self.traffic, self.cases = traffic, [level_case(each) for each in levels]
        self.classes = np.array([levels.index(t.level) if t.level in levels else -1 for t in traffic.trains])

    def within_reach(
        self, x: Floats, wanted: Flags, limits: Limits, pairs: Indices, ceiling: Floats
    ) -> Indices:
        if len(pairs) <= _FEW_PAIRS:
            return pairs
        peaks, found = self.traffic.peaks(x, wanted).max(axis=1, keepdims=True), [pairs[:1]]
        effects = np.array(limits.effects)[pairs]
        for own in (pairs[effects == each] for each in set(effects)):
            most = (peaks * (ceiling[..., own[0]] * wanted)[:, None, None, None]).max(axis=0, keepdims=True)
            met = [
                each[own].reserve <= greatest_effect(each[own], most)[0, 0]
                for each in (limits.first, limits.second)
            ]
            found.append(own[(met[0] & met[1]).any(axis=1)])
        return np.unique(np.concatenate(found))

    def bounds(self, x: Floats, wanted: Flags, first: Condition, second: Condition) -> Bounds:
        found = bounded_by(first, second, self.traffic.peaks(x, wanted)[wanted.any(axis=1)])
        if self.traffic.areas:
            return found
        impossible = against_statics(self.traffic.beam, x, first, second)
        return found._replace(factor=np.where(impossible, NEVER, found.factor))

    def worst(
        self,
        train: Indices,
        kind: Indices,
        x: Floats,
        first: Condition,
        second: Condition,
        *,
        fine: bool = False,
    ) -> Cases:
        return self.traffic.worst(train, kind, x, first, second, fine=fine)

    def placed(self, position: Position) -> Iterator[Placed]:
        traffic, x = self.traffic, position.x
        vehicles = placed_vehicles(traffic.trains[position.train], position.arrangements, traffic.impact)
        gammas: Factors = (("gamma_fL", traffic.gamma_fl), ("gamma_f3", traffic.gamma_f3))
        factors = (*gammas, ("k_flow", traffic.flow_factor), ("k_lane", traffic.lane_share))
        if SERVICE_VEHICLE in traffic.levels:
            factors = (*gammas, ("k_share", traffic.lane_share))
        loads = [
            Load(
                effect,
                "Vehicles",
                "v",
                axle_rows(traffic.beam, x, effect, vehicles),
                factors,
                False,
                vehicles,
            )
            for effect, _ in position.senses
        ]
        loads += area_loads(traffic.beam, x, position.senses, traffic.areas_with(position.train), gammas)
        train = traffic.trains[position.train]
        convoy, text = (
            position.kind == CONVOY and train.level != SERVICE_VEHICLE,
            in_words(train, position.arrangements),
        )
        yield Placed(Traffic(kind="convoy" if convoy else "single", description=text), loads)
