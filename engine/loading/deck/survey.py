"""The greatest effect of every loading on many surfaces, found with a coarse step along the deck.

Some of a loading is not multiplied by its factor: the traffic beside a special vehicle, and the footway under
model 2. So each loading's greatest effect is given at several multiples, and then as its rate of growth. That
curve is convex, so straight lines between these points never understate it.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from engine.loading.deck.across import Across, LanePositions, SpecialPositions
from engine.loading.deck.areas import LaneLoad, adverse_areas
from engine.loading.deck.lanes import LaneChoice
from engine.loading.deck.mixed import Mixed, Swept
from engine.loading.deck.own_lane import OwnLane
from engine.loading.deck.road import Case, Road
from engine.loading.deck.sweep import SINGLE, Load, axle_lines, convoys
from engine.loading.mixed import mixtures
from engine.loading.model import LEVELS
from engine.loading.special import SpecialVehicle, Speed
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces, between
from engine.mechanics.limits import NEVER

MULTIPLES = np.array([0, 0.6, 1.2, 2.5])
#: Lines in one sweep. This bounds memory, and keeps the arrays in the processor's cache.
_LINES = 500
#: Each special vehicle's loads at each speed, as a pattern that others may share and a multiple of it.
Patterns = dict[tuple[str, Speed], tuple[tuple[Load, ...], float]]


def multiples(reserves: Floats, curves: Floats) -> Floats:
    """The multiple at which each curve uses up its reserve. The last axis of `curves` runs along the curve."""
    values, spare = curves[..., :-1], reserves[..., None] - curves[..., :-1]
    rates = np.concatenate([np.diff(values) / np.diff(MULTIPLES), curves[..., -1:]], axis=-1)
    reach = np.minimum(spare.clip(0) / np.maximum(rates, 1e-12), [*np.diff(MULTIPLES), NEVER])
    result: Floats = np.minimum(reach.sum(axis=-1), NEVER)
    return result


def special_loads(vehicle: SpecialVehicle, speed: Speed) -> tuple[Load, ...]:
    return tuple(
        Load(
            train.layout,
            tuple(np.multiply(train.loads, vehicle.factors(train, speed)).tolist()),
            vehicle.critical,
        )
        for train in vehicle.trains
    )


def lane_choice(lanes: LanePositions, effects: Floats, displaced: Floats) -> LaneChoice:
    """`effects` is by column and position, and `displaced` by column and knot."""
    return LaneChoice(
        lanes.positions,
        lanes.rule.pitch,
        lanes.factors,
        np.ascontiguousarray(effects.T),
        lanes.strips.T @ displaced.T,
    )


class Survey:
    def __init__(self, road: Road) -> None:
        self.road = road
        self._across: dict[bytes, Across] = {}
        self._included = [road.included(level) for level in road.levels]
        self._remaining = np.array([road.remaining_area(level) for level in road.levels])
        self._patterns: Patterns = {}
        for case in road.cases:
            if case.vehicle:
                loads = special_loads(case.vehicle, case.speed)
                size = max(loads[0].axles)
                pattern = (
                    Load(e.layout, tuple(round(q / size, 9) for q in e.axles), e.critical) for e in loads
                )
                self._patterns[case.name, case.speed] = (
                    tuple(pattern),
                    size * case.vehicle.gamma_fl * road.gamma_f3,
                )

    def across(self, knots: Floats) -> Across:
        if knots.tobytes() not in self._across:
            self._across[knots.tobytes()] = Across(self.road, knots)
        return self._across[knots.tobytes()]

    def _chunks(self, surfaces: Surfaces, lines: int) -> Iterator[Surfaces]:
        size = max(_LINES // lines, 1)
        for start in range(0, len(surfaces), size):
            yield Surfaces(surfaces.basis, surfaces.knots, surfaces.coefficients[:, start : start + size])

    def by_train(
        self, surfaces: Surfaces, weights: Floats, own: OwnLane | None = None, *, fine: bool = False
    ) -> Floats:
        """Model 1, unfactored, by kind (single, convoy), train, and effect and centre line."""
        road, lines = self.road, axle_lines(surfaces, weights)
        found, swept = np.empty((2, len(road.trains), lines.shape[1]), dtype=SINGLE), Swept()
        for trains, batch in road.sweep(surfaces.basis, road.wheels, None, fine):
            plain, single = batch.effects(lines)
            running = convoys(plain, batch.period)
            found[0, trains], found[1, trains] = single.max(axis=0).clip(0), running[-1]
            if own:
                own.add(trains, batch, plain, single, running)
            if mixtures(road.loading):
                swept |= {
                    each: (batch.positions[:, i], plain[:, i]) for i, each in enumerate(trains.tolist())
                }
        for first, members in mixtures(road.loading).items():
            mixed = Mixed(road, members, swept, fine=fine)
            found[1, first] = mixed.peaks()
            if own and road.trains[first].level == LEVELS[0]:
                own.add_mixed(mixed)
        return found

    def curves(self, batch: list[Surfaces], cases: list[Case]) -> Floats:
        """Factored, by case, effect and point. The surfaces share their knots. The levels come first."""
        road, across = self.road, self.across(batch[0].knots)
        parts = [chunk for surfaces in batch for chunk in self._chunks(surfaces, len(across.creases))]
        owns = [OwnLane.wanted(road, min(map(road.clear_distance, cases))) for _ in parts]
        trains = np.concatenate(
            [self.by_train(s, across.weights, o) for s, o in zip(parts, owns, strict=True)], 2
        )
        areas = np.concatenate([adverse_areas(each) for each in batch])
        lanes = np.stack([trains[:, each].max(axis=1) for each in self._included], axis=1)
        lanes = lanes.reshape(2, len(road.levels), len(areas), -1)
        footway = road.loading.footway_kn_m2.value * areas @ across.footway
        found = np.zeros((len(cases), len(areas), len(MULTIPLES) + 1))
        found[: len(road.levels)] = self._model_1(across, lanes, areas, footway)[..., None] * [*MULTIPLES, 1]
        specials = _Specials(self, across, parts, owns, lanes[:, 0], areas, footway)
        special_curves = specials.curves([each for each in cases if each.vehicle], self._patterns)
        for index, case in enumerate(cases):
            if case.vehicle:
                found[index] = next(special_curves)
            elif case.kind == "model_2":
                rates = np.concatenate([LaneLoad(road, each).effects() for each in parts])
                found[index] = road.gamma * rates[:, None] * [*MULTIPLES, 1]
                found[index, :, :-1] += road.gamma * footway[:, None]
        return found

    def _model_1(self, across: Across, lanes: Floats, areas: Floats, footway: Floats) -> Floats:
        """By level and effect."""
        road, shape = self.road, lanes.shape[1:3]
        spread = (self._remaining[:, None, None] * areas).reshape(-1, areas.shape[1])
        gains = [
            lane_choice(
                each, road.flow * effects.reshape(len(spread), -1) @ each.from_creases, spread
            ).total()
            for each, effects in zip(across.lanes, lanes, strict=True)
        ]
        found = (np.maximum(*gains) + spread @ across.carriageway).reshape(shape) + footway
        result: Floats = road.gamma * np.maximum(
            found, lanes[0][..., across.accidental].max(axis=-1, initial=0)
        )
        return result


def other_lanes(
    road: Road, across: Across, special: SpecialPositions, choices: list[LaneChoice], areas: Floats
) -> Floats:
    """Beside a special vehicle, unfactored and with the remaining area: by kind, its position and effect."""
    spread = road.remaining_area(LEVELS[0]) * (across.carriageway - special.strips.T) @ areas.T
    pairs = zip(choices, special.lanes, strict=True)
    return np.stack([choice.beside(special.positions, distance) + spread for choice, (_, distance) in pairs])


class _Specials:
    """The special vehicles on one batch of surfaces, with what they have in common found once."""

    def __init__(
        self,
        survey: Survey,
        across: Across,
        parts: list[Surfaces],
        owns: list[OwnLane | None],
        lanes: Floats,
        areas: Floats,
        footway: Floats,
    ) -> None:
        self.road, self.across, self.parts, self.owns = survey.road, across, parts, owns
        self.lanes, self.areas, self.footway = lanes, areas, footway
        self._others: dict[object, Floats] = {}
        self._swept: dict[object, Floats] = {}

    def _beside(self, vehicle: SpecialVehicle) -> Floats:
        """Factored, by effect and the special vehicle's position."""
        if vehicle.wheels not in self._others:
            road, special = self.road, self.across.special(vehicle)
            spread = road.remaining_area(LEVELS[0]) * self.areas
            choices = [
                lane_choice(each, road.flow * effects @ each.from_creases, spread)
                for (each, _), effects in zip(special.lanes, self.lanes, strict=True)
            ]
            found = other_lanes(road, self.across, special, choices, self.areas).max(axis=0) + self.footway
            self._others[vehicle.wheels] = road.gamma_accompanying * found.T
        return self._others[vehicle.wheels]

    def _sweep(
        self, vehicle: SpecialVehicle, pattern: tuple[Load, ...], sizes: set[tuple[float, float]]
    ) -> None:
        """For each size and clear distance, by effect, point of the curve and crease, with its own lane."""
        road, special = self.road, self.across.special(vehicle)
        weights, found = between(self.across.creases, special.creases), defaultdict(list)
        for surfaces, own in zip(self.parts, self.owns, strict=True):
            ((_, batch),) = road.sweep(surfaces.basis, road.special_wheels(vehicle), pattern)
            effects = batch.effects(axle_lines(surfaces, special.weights))[1]
            effects = effects.reshape(-1, effects.shape[-1])
            peaks, others = effects.max(axis=0).clip(0), {}
            for size, clear in sizes:
                curve = np.multiply.outer([*MULTIPLES, 1], size * peaks)
                if own and OwnLane.reaches(road, clear):
                    if clear not in others:
                        others[clear] = own.beside(batch, clear, weights).reshape(effects.shape)
                    factor = road.gamma_accompanying * road.flow
                    for index, multiple in enumerate(MULTIPLES.tolist()):
                        curve[index] = factor * (multiple * size / factor * effects + others[clear]).max(
                            axis=0
                        )
                found[size, clear].append(curve.clip(0).reshape(len(curve), len(surfaces), -1).swapaxes(0, 1))
        self._swept |= {(vehicle.wheels, pattern, *key): np.concatenate(each) for key, each in found.items()}

    def curves(self, cases: list[Case], patterns: Patterns) -> Iterator[Floats]:
        keys = [
            (case.vehicle.wheels, *patterns[case.name, case.speed], self.road.clear_distance(case))
            for case in cases
            if case.vehicle
        ]
        for case, key in zip(cases, keys, strict=True):
            assert case.vehicle
            if key not in self._swept:
                self._sweep(case.vehicle, key[1], {each[2:] for each in keys if each[:2] == key[:2]})
            found = self._swept[key]
            if case.accompanied:
                found = found @ self.across.special(case.vehicle).from_creases
                found[:, :-1] += self._beside(case.vehicle)[:, None]
            yield found.max(axis=-1)
