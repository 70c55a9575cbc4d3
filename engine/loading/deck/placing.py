"""The worst arrangement of a loading on one surface: lanes from a coarse sweep, then vehicles from a fine one."""

import functools
import itertools
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.loading.cases import LoadCase
from engine.loading.deck.across import Across, LanePositions
from engine.loading.deck.areas import LaneLoad, Patch, adverse_areas, adverse_patches
from engine.loading.deck.envelope import TrafficEnvelope, lane_choice, other_lanes, special_loads
from engine.loading.deck.mixed import Mixed, mixtures_for
from engine.loading.deck.own_lane import OwnLane, limits
from engine.loading.deck.road import Range
from engine.loading.deck.sweep import Batch, axle_lines, convoy_positions, convoys
from engine.loading.model import LEVELS
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.surfaces import Surfaces
from engine.mechanics.limits import factor_at_limit

Kind = Literal["single", "convoy", "accidental", "lane_load", "special"]
#: What comes within this share of the worst in a coarse sweep is tried again in a fine one.
_CLOSE = 0.08
#: At most this many trains, or positions of a special vehicle, are tried again.
_MOST_TRIED = 6


@dataclass(frozen=True)
class Vehicle:
    train: Train
    #: Of the leftmost axle's centre.
    along: float
    across: float
    wheels: tuple[float, ...]
    #: On each axle, from the leftmost.
    factors: tuple[float, ...]
    lane_factor: float = 1.0
    accompanying: bool = False


@dataclass(frozen=True)
class Arrangement:
    kind: Kind
    vehicles: tuple[Vehicle, ...] = ()
    patches: tuple[Patch, ...] = ()


def _critical(effects: Floats, factor: float) -> tuple[float, ...]:
    worst = int(effects.argmax())
    return tuple(factor if index == worst else 1.0 for index in range(len(effects)))


def _least(reserves: Floats, effects: Floats) -> tuple[int, ...]:
    """The index of the least multiple; where that is nil, of the greatest overload."""
    traffic_factors = factor_at_limit(reserves, effects)
    worst = traffic_factors.argmin() if traffic_factors.min() > 0 else (effects - reserves).argmax()
    return tuple(map(int, np.unravel_index(worst, traffic_factors.shape)))


class Placing:
    def __init__(self, envelope: TrafficEnvelope, surface: Surfaces, *, thorough: bool) -> None:
        """With `thorough`, the lanes are chosen from a fine sweep too."""
        self.thorough = thorough
        self.envelope, self.road, self.surface = envelope, envelope.road, surface
        self.across: Across = envelope.across(surface.knots)
        self.areas = adverse_areas(surface, 6)
        self._coarse: dict[bytes, Floats] = {}
        self._fine_peaks: dict[tuple[int, int, bytes], Floats] = {}
        self._of_level = functools.cache(self._model_1)
        self._patches = functools.cache(functools.partial(adverse_patches, surface))

    def _by_train(self, centres: Floats) -> Floats:
        if centres.tobytes() not in self._coarse:
            weights = self.road.wheels.weights(self.surface.knots, centres)
            self._coarse[centres.tobytes()] = self.envelope.by_train(self.surface, weights)
        return self._coarse[centres.tobytes()]

    def _fine_sweep(self, train: int) -> Batch:
        return self.road.sweep(self.surface.basis, self.road.wheels, (self.road.loads[train],), True)[0][1]

    def _fine(self, trains: Indices, across: float) -> list[tuple[Train, Batch, Floats]]:
        road = self.road
        lines = axle_lines(self.surface, road.wheels.weights(self.surface.knots, np.array([across])))
        sweeps = [(road.trains[each], self._fine_sweep(each)) for each in trains.tolist()]
        return [(train, batch, batch.by_axle(lines)[..., 0, 0]) for train, batch in sweeps]

    def _best_of(
        self, train: Train, batch: Batch, each: Floats, across: float, kind: int, rows: slice = slice(None)
    ) -> tuple[float, list[Vehicle]]:
        """One vehicle with impact, or a convoy, among some of a fine sweep's positions."""
        road, each, positions = self.road, each[:, rows], batch.positions[rows, 0].tolist()
        plain = each.sum(axis=0)
        if kind:
            running = convoys(plain[:, None], batch.period)[:, 0]
            effect, chosen = running[-1], convoy_positions(running, batch.period)
        else:
            single = plain + (road.impact - 1) * each.max(axis=0)
            effect, chosen = single.max(), [int(single.argmax())]
        impact = 1 if kind else road.impact
        vehicles = [
            Vehicle(train, positions[i], across, road.wheels.offsets, _critical(each[:, i], impact))
            for i in chosen
        ]
        return (float(effect), vehicles) if effect > 1e-7 else (0.0, [])

    def _mixed(
        self, level: str, across: float, left: float = -np.inf, right: float = np.inf
    ) -> list[tuple[float, list[Vehicle]]]:
        """The worst mixed convoy heading each way, with its axles between two positions."""
        road, found = self.road, []
        for members in mixtures_for(road, level).values():
            sweeps = zip(members, self._fine(np.array(members), across), strict=True)
            swept = {i: (batch.positions[:, 0], each.sum(axis=0)[:, None]) for i, (_, batch, each) in sweeps}
            mixed = Mixed(road, members, swept, fine=True)
            allowed = (left <= mixed.positions) & (mixed.last_axles <= right)
            picks = mixed.lane.worst(mixed.effects * allowed[:, None])[-2::-1, 0]
            vehicles = []
            for index, along in zip(
                mixed.train[picks].tolist(), mixed.positions[picks].tolist(), strict=True
            ):
                train = road.trains[index]
                vehicles.append(Vehicle(train, along, across, road.wheels.offsets, (1.0,) * len(train.loads)))
            found.append((float(mixed.effects[picks].sum()), vehicles))
        return found

    def _lane(self, level: str, kind: int, across: float, coarse: Floats) -> tuple[float, list[Vehicle]]:
        """`coarse` holds each train's effect there."""
        if kind and (mixed := self._mixed(level, across)):
            return max(mixed, key=lambda each: round(each[0], 5))
        trains = self.road.included(level)
        trains = trains[np.argsort(-coarse[trains], kind="stable")][:_MOST_TRIED]
        close = trains[coarse[trains] >= (1 - _CLOSE) * coarse[trains[0]]]
        found = [self._best_of(*swept, across, kind) for swept in self._fine(close, across)]
        return max(found, key=lambda each: round(each[0], 5))

    def _lane_effects(self, level: str, kind: int, centres: Floats) -> Floats:
        road, trains = self.road, self.road.included(level)
        found = self._by_train(centres)[kind]
        if self.thorough:
            lines = axle_lines(self.surface, road.wheels.weights(self.surface.knots, centres))
            best = found[trains].max(axis=0)
            # By how much each train comes within reach of the best, wherever that is most.
            margins = (found[trains] - (1 - _CLOSE) * best).max(axis=1)
            for train in trains[
                np.argsort(-margins, kind="stable")[: min(_MOST_TRIED, (margins > 0).sum())]
            ].tolist():
                if (key := (kind, train, centres.tobytes())) not in self._fine_peaks:
                    batch = self._fine_sweep(train)
                    plain, single = batch.effects(lines)
                    self._fine_peaks[key] = (
                        convoys(plain, batch.period)[-1, 0] if kind else single.max(axis=0)[0]
                    )
                found[train] = np.maximum(found[train], self._fine_peaks[key])
        result: Floats = found[trains].max(axis=0)
        return result[None]

    def _fill(
        self, level: str, kind: int, lanes: LanePositions, chosen: list[tuple[int, float]], taken: list[Range]
    ) -> tuple[list[Vehicle], list[Patch]]:
        """The vehicles in the chosen lanes, and the load on what is left of the carriageway and the footways."""
        road, vehicles, taken = self.road, [], list(taken)
        for index, factor in chosen:
            across = float(lanes.positions[index])
            _, found = self._lane(level, kind, across, self._by_train(lanes.positions)[kind, :, index])
            vehicles += [replace(each, lane_factor=factor) for each in found]
            taken.append((across - lanes.rule.strip / 2, across + lanes.rule.strip / 2))
        edges = [-np.inf, *itertools.chain(*sorted(taken)), np.inf]
        gaps = [
            (max(low, start), min(high, end))
            for low, high in zip(edges[::2], edges[1::2], strict=True)
            for start, end in road.carriageways
        ]
        load = road.remaining_area(level)
        bands = [(low, high) for low, high in gaps if high - low > 1e-4 and load]
        patches = [Patch("remaining_area", *each, load) for each in self._patches(tuple(bands))]
        return vehicles, patches + self._footways

    @functools.cached_property
    def _footways(self) -> list[Patch]:
        load = self.road.loading.footway_kn_m2.value
        return [Patch("footway", *each, load) for each in self._patches(tuple(self.road.footways))]

    def _model_1(self, level: str) -> list[Arrangement]:
        road, across = self.road, self.across
        spread = road.remaining_area(level) * self.areas
        footway = road.loading.footway_kn_m2.value * self.areas[0] @ across.footway
        effects = [
            road.flow * self._lane_effects(level, i, each.positions) for i, each in enumerate(across.lanes)
        ]
        choices = [lane_choice(*pair, spread) for pair in zip(across.lanes, effects, strict=True)]
        totals = [float(each.total()[0] + spread[0] @ across.carriageway + footway) for each in choices]
        strays = across.creases[across.accidental]
        peaks = self._lane_effects(level, 0, strays)[0] if len(strays) else np.zeros(1)
        needed, found = (0.5 if self.thorough else 1 - _CLOSE) * max(*totals, peaks.max()), []
        for kind, (lanes, choice) in enumerate(zip(across.lanes, choices, strict=True)):
            options = [choice.lanes()] if totals[kind] >= needed else []
            if options and self.thorough:
                # Where a surface changes sign between knots, the load that a lane displaces is overstated.
                options.append(lane_choice(lanes, effects[kind], spread / 2).lanes())
            for chosen in dict.fromkeys(map(tuple, options)):
                vehicles, patches = self._fill(level, kind, lanes, list(chosen), [])
                found.append(Arrangement(lanes.rule.kind, tuple(vehicles), tuple(patches)))
        if len(strays) and peaks.max() >= needed:
            worst = int(peaks.argmax())
            _, vehicles = self._lane(level, 0, float(strays[worst]), self._by_train(strays)[0, :, worst])
            found.append(Arrangement("accidental", tuple(vehicles)))
        return found

    def _own_lane(self, across: float, left: float, right: float) -> list[Vehicle]:
        """The worst normal traffic to the left of one position, and to the right of another."""
        road, found = self.road, []
        sweeps, overrun = self._fine(road.included(LEVELS[0]), across), road.wheels.shifts.max()
        for side, mark in enumerate((left, right)):
            if (mark > -overrun, mark < road.grid.length + overrun)[side]:
                options = []
                for train, batch, each in sweeps:
                    limit = int(limits(batch, np.array([mark]))[side][0, 0])
                    rows = slice(limit, None) if side else slice(limit + 1)
                    options += [self._best_of(train, batch, each, across, kind, rows) for kind in (0, 1)]
                bounds = (mark - road.fine_step, np.inf) if side else (-np.inf, mark + road.fine_step)
                options += self._mixed(LEVELS[0], across, *bounds)
                found += max(options, key=lambda each: round(each[0], 5))[1]
        return found

    def _own_lane_effects(
        self, special: Batch, centres: Floats, clear: float, *, fine: bool
    ) -> Floats | float:
        road = self.road
        if not OwnLane.reaches(road, clear):
            return 0.0
        own = OwnLane(road, fine=fine)
        self.envelope.by_train(self.surface, road.wheels.weights(self.surface.knots, centres), own, fine=fine)
        return road.gamma_accompanying * road.flow * own.beside(special, clear, np.eye(len(centres)))

    def _special(self, case: LoadCase, reserve: float) -> Arrangement:
        assert case.vehicle
        road, vehicle, level = self.road, case.vehicle, LEVELS[0]
        special, wheels = self.across.special(vehicle), road.special_wheels(vehicle)
        loads, scale = special_loads(vehicle, case.speed), vehicle.gamma_fl * road.gamma_f3
        clear = road.clear_distance(case)
        centres, spare = special.creases, np.full(len(special.creases), reserve)
        if case.accompanied:
            spread = road.remaining_area(level) * self.areas
            choices = [
                lane_choice(lanes, road.flow * self._lane_effects(level, kind, lanes.positions), spread)
                for kind, (lanes, _) in enumerate(special.lanes)
            ]
            others = other_lanes(road, self.across, special, choices, self.areas)[..., 0]
            footway = road.loading.footway_kn_m2.value * self.areas[0] @ self.across.footway
            centres, spare = (
                special.positions,
                reserve - road.gamma_accompanying * (others.max(axis=0) + footway),
            )
        columns = np.arange(len(centres))
        for fine in (False, True):
            ((_, batch),) = road.sweep(self.surface.basis, wheels, loads, fine)
            lines = axle_lines(self.surface, wheels.weights(self.surface.knots, centres[columns]))
            effects = scale * batch.effects(lines)[1]
            left = (
                spare[columns]
                - self._own_lane_effects(batch, centres[columns], clear, fine=fine)
                + 0 * effects
            )
            position, train, column = _least(left, effects)
            least = factor_at_limit(left, effects).min(axis=(0, 1))
            close = np.argsort(least, kind="stable")[
                : min(_MOST_TRIED, np.sum(least < (1 + _CLOSE) * least[column]))
            ]
            columns = columns[[column] if fine or not len(close) else close]
        across, along = float(centres[columns[0]]), float(batch.positions[position, train])
        critical = _critical(batch.by_axle(lines)[:, position, train, column], vehicle.critical)
        factors = np.multiply(vehicle.factors(vehicle.trains[train], case.speed), critical)
        placed = Vehicle(vehicle.trains[train], along, across, vehicle.wheels, tuple(factors.tolist()))
        if not case.accompanied:
            return Arrangement("special", (placed,))
        kind = int(others[:, columns[0]].argmax())
        lanes, distance = special.lanes[kind]
        taken = [(across - vehicle.width / 2, across + vehicle.width / 2)]
        vehicles, patches = self._fill(
            level, kind, lanes, choices[kind].lanes_beside(across, distance), taken
        )
        if OwnLane.reaches(road, clear):
            vehicles += self._own_lane(across, along - clear, along + batch.lengths[train] + clear)
        return Arrangement(
            "special",
            (placed, *(replace(each, accompanying=True) for each in vehicles)),
            tuple(replace(each, accompanying=True) for each in patches),
        )

    def arrangements(self, case: LoadCase, reserve: float) -> list[Arrangement]:
        """Those that might be the worst. `reserve` is the resistance less the permanent effect."""
        if case.kind == "level":
            return self._of_level(case.name)
        if case.kind == "special":
            return [self._special(case, reserve)]
        footways = [replace(each, accompanying=True) for each in self._footways]
        return [Arrangement("lane_load", (), (*LaneLoad(self.road, self.surface).patches(), *footways))]
