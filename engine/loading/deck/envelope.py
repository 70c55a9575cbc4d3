"""The greatest effect of every loading on many surfaces, found with a coarse step along the deck.

Some of a loading is not multiplied by its factor: the traffic beside a special vehicle, and the footway under
model 2. So each loading's greatest effect is given at several multiples, and then as its rate of growth. That
curve is convex, so straight lines between these points never understate it.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from engine.loading.cases import LoadCase
from engine.loading.deck.across import Across, LanePositions, SpecialPositions
from engine.loading.deck.areas import LaneLoad, adverse_areas
from engine.loading.deck.lanes import LaneChoice
from engine.loading.deck.mixed import Mixed, Swept
from engine.loading.deck.own_lane import OwnLane
from engine.loading.deck.road import Road
from engine.loading.deck.sweep import SINGLE, Load, axle_lines, convoys
from engine.loading.deck.windows import Windows
from engine.loading.mixed import mixtures
from engine.loading.model import LEVELS
from engine.loading.special import SpecialVehicle, Speed
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces, between
from engine.mechanics.limits import NEVER

TRAFFIC_FACTORS = np.array([0, 0.6, 1.2, 2.5])
#: Lines in one sweep. This bounds memory, and keeps the arrays in the processor's cache.
_LINES = 500
#: Each special vehicle's loads at each speed, as a pattern that others may share and a multiple of it.
Patterns = dict[tuple[str, Speed], tuple[tuple[Load, ...], float]]


def factors_on(reserves: Floats, curves: Floats) -> Floats:
    """The multiple at which each curve uses up its reserve. The last axis of `curves` runs along the curve."""
    values, spare = curves[..., :-1], reserves[..., None] - curves[..., :-1]
    rates = np.concatenate([np.diff(values) / np.diff(TRAFFIC_FACTORS), curves[..., -1:]], axis=-1)
    reach = np.minimum(spare.clip(0) / np.maximum(rates, 1e-12), [*np.diff(TRAFFIC_FACTORS), NEVER])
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


class TrafficEnvelope:
    def __init__(self, road: Road) -> None:
        self.road = road
        self._across: dict[bytes, Across] = {}
        self._included = [road.included(level) for level in road.levels]
        self._remaining = np.array([road.remaining_area(level) for level in road.levels])
        self._windows = functools.cache(functools.partial(Windows, road))
        self._special_weights = functools.cache(self._special_weight)
        self._own_lane_weights = functools.cache(self._own_lane_weight)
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

    def curves(self, batch: list[Surfaces], cases: list[LoadCase]) -> Floats:
        """Factored, by case, effect and point. The surfaces share their knots. The levels come first."""
        road, across = self.road, self.across(batch[0].knots)
        parts = [chunk for surfaces in batch for chunk in self._chunks(surfaces, len(across.creases))]
        owns = [OwnLane.wanted(road, min(map(road.clear_distance, cases))) for _ in parts]
        trains = np.concatenate(
            [self.by_train(s, across.weights, o) for s, o in zip(parts, owns, strict=True)], 2
        )
        lanes = np.stack([trains[:, each].max(axis=1) for each in self._included], axis=1)
        return self._with_every_lane(
            batch, cases, lanes, _swept_specials(road, across, parts, owns, cases, self._patterns)
        )

    def ceilings(self, batch: list[Surfaces], cases: list[LoadCase]) -> Floats:
        """As `curves`, but from the heaviest windows of each loading. They are quick, and never too low."""
        road, across = self.road, self.across(batch[0].knots)
        if mixtures(road.loading):
            return self.curves(batch, cases)
        heights = np.concatenate(
            [
                self._windows(road.wheels).heights(each.basis, axle_lines(each, across.weights))
                for each in batch
            ]
        )
        lanes = Windows.weights(self._lane_tables) @ heights.T
        specials, by_wheels = {}, {}
        for case in (each for each in cases if each.vehicle):
            assert case.vehicle
            wheels, special = road.special_wheels(case.vehicle), across.special(case.vehicle)
            if wheels not in by_wheels:
                windows = self._windows(wheels)
                by_wheels[wheels] = np.concatenate(
                    [windows.heights(e.basis, axle_lines(e, special.weights)) for e in batch]
                )
            alone = (by_wheels[wheels] @ self._special_weights(case)).reshape(-1, 1, len(special.creases))
            specials[case] = alone * np.append(TRAFFIC_FACTORS, 1)[:, None]
            if OwnLane.reaches(road, clear := road.clear_distance(case)):
                own = (heights @ self._own_lane_weights(clear)).reshape(len(alone), 1, -1)
                specials[case][:, :-1] += own @ between(across.creases, special.creases)
        return self._with_every_lane(batch, cases, lanes, specials)

    def _with_every_lane(
        self, batch: list[Surfaces], cases: list[LoadCase], lanes: Floats, specials: dict[LoadCase, Floats]
    ) -> Floats:
        """From one lane of model 1, by kind, level and line; and each special vehicle, by effect, point and line."""
        road, across = self.road, self.across(batch[0].knots)
        areas = np.concatenate([adverse_areas(each) for each in batch])
        lanes = lanes.reshape(2, len(road.levels), len(areas), -1)
        footway = road.loading.footway_kn_m2.value * areas @ across.footway
        found, beside = np.zeros((len(cases), len(areas), len(TRAFFIC_FACTORS) + 1)), {}
        found[: len(road.levels)] = self._model_1(across, lanes, areas, footway)[..., None] * [
            *TRAFFIC_FACTORS,
            1,
        ]
        for index, case in enumerate(cases):
            if case.vehicle:
                curves, special = specials[case], across.special(case.vehicle)
                if case.accompanied:
                    if case.vehicle.wheels not in beside:
                        beside[case.vehicle.wheels] = _beside(
                            road, across, special, lanes[:, 0], areas, footway
                        )
                    curves = curves @ special.from_creases
                    curves[:, :-1] += beside[case.vehicle.wheels][:, None]
                found[index] = curves.max(axis=-1)
            elif case.kind == "model_2":
                parts = (chunk for surfaces in batch for chunk in self._chunks(surfaces, len(across.creases)))
                rates = np.concatenate([LaneLoad(road, each).effects() for each in parts])
                found[index] = road.gamma * rates[:, None] * [*TRAFFIC_FACTORS, 1]
                found[index, :, :-1] += road.gamma * footway[:, None]
        return found

    @functools.cached_property
    def _lane_tables(self) -> Floats:
        """By kind, level and number of cells."""
        road = self.road
        tables = np.array([self._windows(road.wheels).of_train(each, road.impact) for each in road.trains])
        return np.stack([tables[each].max(axis=0) for each in self._included], axis=1)

    def _special_weight(self, case: LoadCase) -> Floats:
        assert case.vehicle
        vehicle, windows = case.vehicle, self._windows(self.road.special_wheels(case.vehicle))
        trains = zip(vehicle.trains, vehicle.factored[case.speed], strict=True)
        tables = [windows.of_axles(np.array(e.layout.offsets), q, vehicle.critical) for e, q in trains]
        return windows.weights(np.max(tables, axis=0))

    def _own_lane_weight(self, clear: float) -> Floats:
        """For the traffic ahead of a special vehicle and behind it."""
        road, windows = self.road, self._windows(self.road.wheels)
        lane = road.gamma_accompanying * road.flow * self._lane_tables[:, 0].max(axis=0)
        return windows.weights(windows.on_both_sides(lane, 2 * clear))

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


def _beside(
    road: Road, across: Across, special: SpecialPositions, lanes: Floats, areas: Floats, footway: Floats
) -> Floats:
    """Factored, by effect and the special vehicle's position."""
    spread = road.remaining_area(LEVELS[0]) * areas
    choices = [
        lane_choice(each, road.flow * effects @ each.from_creases, spread)
        for (each, _), effects in zip(special.lanes, lanes, strict=True)
    ]
    found: Floats = road.gamma_accompanying * (
        other_lanes(road, across, special, choices, areas).max(axis=0) + footway
    )
    return found.T


def _swept_specials(
    road: Road,
    across: Across,
    parts: list[Surfaces],
    owns: list[OwnLane | None],
    cases: list[LoadCase],
    patterns: Patterns,
) -> dict[LoadCase, Floats]:
    """By effect, point of the curve and crease, with the traffic in the vehicle's own lane."""
    alike: dict[object, list[LoadCase]] = defaultdict(list)
    for case in cases:
        if case.vehicle:
            alike[case.vehicle.wheels, patterns[case.name, case.speed][0]].append(case)
    found: dict[LoadCase, list[Floats]] = defaultdict(list)
    for own_cases in alike.values():
        vehicle, pattern = own_cases[0].vehicle, patterns[own_cases[0].name, own_cases[0].speed][0]
        assert vehicle
        special, gamma = across.special(vehicle), road.gamma_accompanying * road.flow
        weights = between(across.creases, special.creases)
        for surfaces, own in zip(parts, owns, strict=True):
            ((_, batch),) = road.sweep(surfaces.basis, road.special_wheels(vehicle), pattern)
            effects = batch.effects(axle_lines(surfaces, special.weights))[1]
            effects = effects.reshape(-1, effects.shape[-1])
            peaks, others = effects.max(axis=0).clip(0), {}
            for case in own_cases:
                size, clear = patterns[case.name, case.speed][1], road.clear_distance(case)
                curve = np.multiply.outer([*TRAFFIC_FACTORS, 1], size * peaks)
                if own and OwnLane.reaches(road, clear):
                    if clear not in others:
                        others[clear] = own.beside(batch, clear, weights).reshape(effects.shape)
                    for index, traffic_factor in enumerate(TRAFFIC_FACTORS.tolist()):
                        curve[index] = gamma * (traffic_factor * size / gamma * effects + others[clear]).max(
                            axis=0
                        )
                found[case].append(curve.clip(0).reshape(len(curve), len(surfaces), -1).swapaxes(0, 1))
    return {case: np.concatenate(each) for case, each in found.items()}
