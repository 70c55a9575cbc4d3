"""The greatest effect of every loading on many surfaces, found with a coarse step along the deck.

Some of a loading is not multiplied by its factor: the traffic beside a special vehicle, and the footway under
model 2. So each loading's greatest effect is given at several multiples, and then as its rate of growth. That
curve is convex, so straight lines between these points never understate it.
"""

from collections.abc import Iterator

import numpy as np

from engine.loading.deck.across import Across, LanePositions, SpecialPositions
from engine.loading.deck.areas import LaneLoad, adverse_areas
from engine.loading.deck.lanes import LaneChoice
from engine.loading.deck.own_lane import OwnLane
from engine.loading.deck.road import Case, Road
from engine.loading.deck.sweep import Load, axle_lines, convoys
from engine.loading.model import LEVELS
from engine.loading.special import SpecialVehicle, Speed, clear_distance
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.surfaces import Surfaces, between
from engine.mechanics.limits import NEVER

MULTIPLES = np.array([0, 0.6, 1.2, 2.5])
#: Lines in one sweep. This bounds memory, and keeps the arrays in the processor's cache.
_LINES = 160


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
        #: Each special vehicle's loads at each speed, as a multiple of a pattern that others may share.
        self._patterns: dict[tuple[str, Speed], tuple[tuple[Load, ...], float]] = {}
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

    def by_train(self, surfaces: Surfaces, weights: Floats, own: OwnLane | None = None) -> Floats:
        """Model 1, unfactored, by kind (single, convoy), train, and effect and centre line."""
        lines = axle_lines(surfaces, weights)
        found = np.empty((2, len(self.road.trains), lines.shape[1]), dtype=np.float32)
        for trains, batch in self.road.sweep(surfaces.basis, self.road.wheels):
            plain, single = batch.effects(lines)
            running = convoys(plain, batch.period)
            found[0, trains], found[1, trains] = single.max(axis=0).clip(0), running[-1]
            if own:
                own.add(trains, batch, plain, single, running)
        return found

    def curves(self, batch: list[Surfaces], cases: list[Case]) -> Floats:
        """Factored, by case, effect and point. The surfaces share their knots. The levels come first."""
        road, across = self.road, self.across(batch[0].knots)
        parts = [chunk for surfaces in batch for chunk in self._chunks(surfaces, len(across.creases))]
        clear = [clear_distance(road.loading, each.speed) for each in cases if each.accompanied]
        owns = [OwnLane.wanted(road, min(clear, default=np.inf)) for _ in parts]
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
        for index, case in enumerate(cases):
            if case.vehicle:
                found[index] = specials.curve(case, *self._patterns[case.name, case.speed])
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
        self._peaks: dict[object, Floats] = {}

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

    def _swept(self, vehicle: SpecialVehicle, pattern: tuple[Load, ...], size: float, clear: float) -> Floats:
        """With the traffic in its own lane, by effect, point of the curve and crease."""
        road, special, found = self.road, self.across.special(vehicle), []
        for surfaces, own in zip(self.parts, self.owns, strict=True):
            ((_, batch),) = road.sweep(surfaces.basis, road.special_wheels(vehicle), pattern)
            key = (id(surfaces), batch)
            alone = own is None or not OwnLane.reaches(road, clear)
            if key not in self._peaks or not alone:
                effects = batch.effects(axle_lines(surfaces, special.weights))[1]
                self._peaks[key] = effects.max(axis=(0, 1)).clip(0)
            curve = np.multiply.outer([*MULTIPLES, 1], size * self._peaks[key])
            if own and not alone:
                others = own.beside(batch, clear, between(self.across.creases, special.creases))
                others *= road.gamma_accompanying * road.flow
                for index, multiple in enumerate(MULTIPLES.tolist()):
                    curve[index] = (multiple * size * effects + others).max(axis=(0, 1)).clip(0)
            found.append(curve.reshape(len(curve), len(surfaces), -1).swapaxes(0, 1))
        return np.concatenate(found)

    def curve(self, case: Case, pattern: tuple[Load, ...], size: float) -> Floats:
        assert case.vehicle
        clear = clear_distance(self.road.loading, case.speed) if case.accompanied else np.inf
        found = self._swept(case.vehicle, pattern, size, clear)
        if case.accompanied:
            found = found @ self.across.special(case.vehicle).from_creases
            found[:, :-1] += self._beside(case.vehicle)[:, None]
        result: Floats = found.max(axis=-1)
        return result
