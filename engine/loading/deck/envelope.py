"""The greatest effect of every loading on many surfaces, found with a coarse step along the deck.

Some of a loading is not multiplied by its factor: the traffic beside a special vehicle, and the footway under
model 2. So each loading's greatest effect is given at several multiples, and then as its rate of growth. That
curve is convex, so straight lines between these points never understate it.
"""

import functools
from collections.abc import Iterator

import numpy as np

from engine.loading.cases import LoadCase
from engine.loading.deck.across import Across, LanePositions, SpecialPositions
from engine.loading.deck.areas import LaneLoad, adverse_areas
from engine.loading.deck.lanes import LaneChoice
from engine.loading.deck.mixed import Mixed
from engine.loading.deck.own_lane import OwnLane
from engine.loading.deck.road import Care, Road
from engine.loading.deck.sweep import NO_LIMITS, Crossing, Lines, Loads
from engine.loading.deck.windows import Windows
from engine.loading.mixed import mixtures
from engine.loading.model import LEVELS
from engine.loading.special import SpecialVehicle, Speed
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces
from engine.mechanics.limits import NEVER

TRAFFIC_FACTORS = np.array([0, 0.6, 1.2, 2.5])
#: Lines in one sweep. This bounds memory, and keeps the arrays in the processor's cache.
_LINES = 256


def factors_on(reserves: Floats, curves: Floats) -> Floats:
    """The multiple at which each curve uses up its reserve. The last axis of `curves` runs along the curve."""
    found = np.zeros(np.broadcast_shapes(reserves.shape, curves.shape[:-1]))
    points = np.moveaxis(curves, -1, 0)
    for index, step in enumerate([*np.diff(TRAFFIC_FACTORS).tolist(), NEVER]):
        rate = (points[index + 1] - points[index]) / step if step < NEVER else points[-1]
        found += ((reserves - points[index]) / np.maximum(rate, 1e-12)).clip(0, step)
    return np.minimum(found, NEVER)


def special_loads(vehicle: SpecialVehicle, speed: Speed) -> Loads:
    return Loads.of(vehicle.trains, vehicle.factored[speed], vehicle.critical, in_convoy=False)


def lane_choice(lanes: LanePositions, effects: Floats, displaced: Floats) -> LaneChoice:
    """`effects` is by position and column, and `displaced` by column and knot."""
    return LaneChoice(lanes.positions, lanes.rule.pitch, lanes.factors, effects, lanes.strips.T @ displaced.T)


class TrafficEnvelope:
    def __init__(self, road: Road) -> None:
        self.road = road
        self._across: dict[bytes, Across] = {}
        self._included = [road.included(level) for level in road.levels]
        self._remaining = np.array([road.remaining_area(level) for level in road.levels])
        self._crowded = np.array([[road.footway_load(level) > 0] for level in road.levels])
        self._windows = functools.cache(functools.partial(Windows, road))
        self._special_weights = functools.cache(self._special_weight)
        self._own_lane_weights = functools.cache(self._own_lane_weight)
        self._counted = np.isin(np.arange(len(road.trains)), road.included(LEVELS[0]))
        #: Each special vehicle's loads at each speed, as a pattern that others may share and a multiple of it.
        self._patterns: dict[LoadCase, tuple[bytes, float]] = {}
        self._loads: dict[bytes, Loads] = {}
        for case in road.cases:
            if case.vehicle:
                loads = special_loads(case.vehicle, case.speed)
                loads.axles[:, 1] /= (size := float(loads.axles[:, 1].max()))
                pattern = np.concatenate([*loads, case.vehicle.wheels], axis=None).round(9).tobytes()
                self._patterns[case], self._loads[pattern] = (pattern, size), loads

    def across(self, knots: Floats) -> Across:
        if knots.tobytes() not in self._across:
            self._across[knots.tobytes()] = Across(self.road, knots)
        return self._across[knots.tobytes()]

    def _chunks(self, surfaces: Surfaces, lines: int) -> Iterator[Surfaces]:
        size = max(_LINES // lines, 1)
        for start in range(0, len(surfaces), size):
            yield Surfaces(surfaces.basis, surfaces.knots, surfaces.coefficients[:, start : start + size])

    def by_train(
        self, lines: Lines, care: Care = "coarse", limits: Floats = NO_LIMITS
    ) -> tuple[Floats, OwnLane]:
        """Model 1, unfactored, by kind (single, convoy), train and line. And on each side of any `limits`."""
        road = self.road
        found, within = lines.peaks(road.loads, road.stops(lines.basis, care), self._counted, limits)
        for first, members in mixtures(road.loading).items():
            mixed = Mixed(road, members, lines, care)
            found[1, first] = mixed.peaks()
            if len(limits) and road.trains[first].level == LEVELS[0]:
                np.maximum(within, mixed.within(limits), out=within)
        return found, OwnLane(limits, within)

    def curves(self, batch: list[Surfaces], cases: list[LoadCase], care: Care = "coarse") -> Floats:
        """Factored, by case, effect and point. The surfaces share their knots. The levels come first."""
        road, across = self.road, self.across(batch[0].knots)
        limits = road.limits(care) if any(map(road.followed, cases)) else NO_LIMITS
        parts = [chunk for surfaces in batch for chunk in self._chunks(surfaces, len(across.creases))]
        swept = [self.by_train(Lines(each, road.wheels, across.weights), care, limits) for each in parts]
        trains = np.concatenate([each for each, _ in swept], 2)
        lanes = np.stack([trains[:, each].max(axis=1) for each in self._included], axis=1)
        return self._with_every_lane(
            batch, cases, lanes, self._specials(parts, [own for _, own in swept], cases, care)
        )

    def _specials(
        self, parts: list[Surfaces], owns: list[OwnLane], cases: list[LoadCase], care: Care
    ) -> dict[LoadCase, Floats]:
        """By point of the curve, crease and effect, with the traffic in the vehicle's own lane."""
        road, found = self.road, {}
        across, gamma = self.across(parts[0].knots), road.gamma_accompanying * road.flow
        crossings: dict[bytes, tuple[list[Crossing], Floats]] = {}
        for case in (each for each in cases if each.vehicle):
            assert case.vehicle
            (pattern, size), special = self._patterns[case], across.special(case.vehicle)
            if pattern not in crossings:
                wheels, loads = road.special_wheels(case.vehicle), self._loads[pattern]
                each = [
                    Lines(e, wheels, special.weights).crossed(loads, road.stops(e.basis, care)) for e in parts
                ]
                crossings[pattern] = each, np.concatenate([e.peaks for e in each])
            each, peaks = crossings[pattern]
            curve = np.multiply.outer([*TRAFFIC_FACTORS, 1], size * peaks)
            if road.followed(case):
                multiples, clear = TRAFFIC_FACTORS * size / gamma, road.gap(case, care)
                pairs = zip(owns, each, strict=True)
                curve[:-1] = gamma * np.hstack(
                    [own.on(special.from_lanes).peaks(e, multiples, clear) for own, e in pairs]
                )
            found[case] = curve.reshape(len(curve), -1, len(special.creases)).swapaxes(1, 2).copy()
        return found

    def ceilings(self, batch: list[Surfaces], cases: list[LoadCase]) -> Floats:
        """As `curves`, but from the heaviest windows of each loading. They are quick, and never too low."""
        road, across = self.road, self.across(batch[0].knots)
        heights = self._windows(road.wheels).heights([Lines(e, road.wheels, across.weights) for e in batch])
        lanes = Windows.weights(self._lane_tables) @ heights.T
        specials, by_wheels = {}, {}
        for case in (each for each in cases if each.vehicle):
            assert case.vehicle
            wheels, special = road.special_wheels(case.vehicle), across.special(case.vehicle)
            if wheels not in by_wheels:
                by_wheels[wheels] = self._windows(wheels).heights(
                    [Lines(e, wheels, special.weights) for e in batch]
                )
            alone = (by_wheels[wheels] @ self._special_weights(case)).reshape(-1, len(special.creases))
            specials[case] = np.multiply.outer([*TRAFFIC_FACTORS, 1], alone.T.astype(float, order="C"))
            if road.followed(case):
                own = (heights @ self._own_lane_weights(road.clear_distance(case))).reshape(len(alone), -1)
                specials[case][:-1] += special.from_lanes.T @ own.T
        return self._with_every_lane(batch, cases, lanes, specials)

    def missed(self, batch: list[Surfaces], cases: list[LoadCase]) -> Floats:
        """The most that cornered `curves` can miss: between two stops, each wheel's rise above a chord."""
        return self.ceilings([each.rise(*self.road.stops(each.basis, "cornered")) for each in batch], cases)

    def _with_every_lane(
        self, batch: list[Surfaces], cases: list[LoadCase], lanes: Floats, specials: dict[LoadCase, Floats]
    ) -> Floats:
        """From one lane of model 1, by kind, level and line; and each special vehicle, by point, line and effect."""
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
                    curves = special.from_creases.T @ curves
                    curves[:-1] += beside[case.vehicle.wheels]
                found[index] = curves.max(axis=1).T
            elif case.kind == "model_2":
                parts = (chunk for surfaces in batch for chunk in self._chunks(surfaces, len(across.creases)))
                rates = np.concatenate([LaneLoad(road, each).effects() for each in parts])
                found[index] = road.gamma * rates[:, None] * [*TRAFFIC_FACTORS, 1]
                found[index, :, :-1] += road.gamma * footway[:, None]
        return found

    @functools.cached_property
    def _lane_tables(self) -> Floats:
        """By kind, level and number of cells."""
        road, windows = self.road, self._windows(self.road.wheels)
        tables = np.array([windows.of_train(each, road.impact) for each in road.trains])
        for first, members in mixtures(road.loading).items():
            mixed = windows.of_mixed([road.trains[each] for each in members])
            tables[first, 1] = np.maximum(mixed, tables[members, 1].max(axis=0))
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
                each, each.from_creases.T @ (road.flow * effects.reshape(len(spread), -1)).T, spread
            ).total()
            for each, effects in zip(across.lanes, lanes, strict=True)
        ]
        found = (np.maximum(*gains) + spread @ across.carriageway).reshape(shape) + self._crowded * footway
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
    """Factored, by the special vehicle's position and effect."""
    spread = road.remaining_area(LEVELS[0]) * areas
    choices = [
        lane_choice(each, each.from_creases.T @ (road.flow * effects).T, spread)
        for (each, _), effects in zip(special.lanes, lanes, strict=True)
    ]
    found: Floats = road.gamma_accompanying * (
        other_lanes(road, across, special, choices, areas).max(axis=0) + footway
    )
    return found
