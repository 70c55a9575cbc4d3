"""The worst arrangement of a loading on one surface: lanes from a coarse sweep, then vehicles from a fine one."""

import functools
import itertools
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.loading.cases import LoadCase
from engine.loading.deck.across import Across, LanePositions
from engine.loading.deck.areas import LaneLoad, Patch, adverse_areas, adverse_patches
from engine.loading.deck.envelope import TrafficEnvelope, lane_choice, other_lanes, special_loads
from engine.loading.deck.kernels import open_to
from engine.loading.deck.mixed import Mixed, mixtures_for
from engine.loading.deck.own_lane import OwnLane
from engine.loading.deck.road import Care, Range
from engine.loading.deck.sweep import Crossing, Lines, Swept, Wheels
from engine.loading.model import CROWD, LEVELS, SERVICE_VEHICLE
from engine.loading.trains import Train
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.surfaces import Surfaces
from engine.mechanics.limits import factor_at_limit

Kind = Literal["single", "convoy", "accidental", "lane_load", "special", "crowd"]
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


def _critical(lines: Lines, train: Train, along: float, loads: Floats, factor: float) -> tuple[float, ...]:
    """For each axle of a vehicle on the first line: the factor on that with most effect, and 1 on the others."""
    worst = int((loads * lines.at(along + np.array(train.layout.offsets))[:, 0]).argmax())
    return tuple(factor if index == worst else 1.0 for index in range(len(loads)))


def _least(reserves: Floats, effects: Floats) -> tuple[int, ...]:
    """The index of the least multiple; among those that are nil, of the greatest overload."""
    traffic_factors = factor_at_limit(reserves, effects)
    overloads = np.where(traffic_factors > 0, -np.inf, effects - reserves)
    worst = traffic_factors.argmin() if traffic_factors.min() > 0 else overloads.argmax()
    return tuple(map(int, np.unravel_index(worst, traffic_factors.shape)))


class Placing:
    def __init__(self, envelope: TrafficEnvelope, surface: Surfaces, *, thorough: bool) -> None:
        """With `thorough`, the lanes are chosen from a fine sweep too."""
        self.thorough = thorough
        self.envelope, self.road, self.surface = envelope, envelope.road, surface
        self.across: Across = envelope.across(surface.knots)
        self.areas = adverse_areas(surface, 6)
        self._tables: dict[bytes, tuple[Lines, Floats, set[int]]] = {}
        self._line, self._fine = functools.cache(self._one_line), functools.cache(self._fine_sweep)
        self._of_level = functools.cache(self._model_1)
        self._patches = functools.cache(functools.partial(adverse_patches, surface))

    def _lines(self, wheels: Wheels, centres: Floats) -> Lines:
        return Lines(self.surface, wheels, wheels.weights(self.surface.knots, centres))

    def _one_line(self, across: float) -> Lines:
        return self._lines(self.road.wheels, np.array([across]))

    def _fine_sweep(self, train: int, across: float) -> Swept:
        return self._line(across).swept(self.road.loads, train, self.road.stops(self.surface.basis, "fine"))

    def _by_train(self, centres: Floats) -> tuple[Lines, Floats, set[int]]:
        """The lines; the peaks by kind, train and line; and the trains whose peaks are from a fine sweep."""
        if (key := centres.tobytes()) not in self._tables:
            lines = self._lines(self.road.wheels, centres)
            self._tables[key] = lines, self.envelope.by_train(lines)[0], set()
        return self._tables[key]

    def _best_of(
        self, options: Iterable[tuple[int, int, slice]], across: float
    ) -> tuple[float, list[Vehicle]]:
        """Each option is a train, alone with impact or in convoy, among some of a fine sweep's positions."""
        road = self.road
        (effect, positions), index, kind = max(
            ((self._fine(train, across).worst(kind, rows), train, kind) for train, kind, rows in options),
            key=lambda each: round(each[0][0], 5),
        )
        train, loads = road.trains[index], np.array(road.trains[index].loads)
        vehicles = [
            Vehicle(
                train,
                along,
                across,
                road.wheels.offsets,
                (1.0,) * len(loads)
                if kind
                else _critical(self._line(across), train, along, loads, road.impact),
            )
            for along in positions
        ]
        return (effect, vehicles) if effect > 1e-7 else (0.0, [])

    def _mixed(
        self, level: str, across: float, left: float = -np.inf, right: float = np.inf
    ) -> list[tuple[float, list[Vehicle]]]:
        """The worst mixed convoy heading each way, with its axles between two positions."""
        road, found = self.road, []
        for members in mixtures_for(road, level).values():
            mixed = Mixed(road, members, self._line(across), "fine")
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
        return self._best_of(((each, kind, slice(None)) for each in close.tolist()), across)

    def _lane_effects(self, level: str, kind: int, centres: Floats) -> Floats:
        road, trains = self.road, self.road.included(level)
        lines, found, fine = self._by_train(centres)
        if self.thorough:
            own = found[kind, trains]
            # By how much each train comes within reach of the best, wherever that is most.
            margins = (own - (1 - _CLOSE) * own.max(axis=0)).max(axis=1)
            close = trains[np.argsort(-margins, kind="stable")[: min(_MOST_TRIED, (margins > 0).sum())]]
            if len(new := np.array([each for each in close.tolist() if each not in fine], dtype=int)):
                peaks = lines.peaks(road.loads.only(new), road.stops(lines.basis, "fine"))[0]
                found[:, new] = np.maximum(found[:, new], peaks)
                fine.update(new.tolist())
        result: Floats = found[kind, trains].max(axis=0).astype(float)
        return result[:, None]

    def _fill(
        self, level: str, kind: int, lanes: LanePositions, chosen: list[tuple[int, float]], taken: list[Range]
    ) -> tuple[list[Vehicle], list[Patch]]:
        """The vehicles in the chosen lanes, and the load on what is left of the carriageway and the footways."""
        road, vehicles, taken = self.road, [], list(taken)
        for index, factor in chosen:
            across = float(lanes.positions[index])
            _, found = self._lane(level, kind, across, self._by_train(lanes.positions)[1][kind, :, index])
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
        return vehicles, patches + (self._footways if road.footway_load(level) else [])

    @functools.cached_property
    def _footways(self) -> list[Patch]:
        load = self.road.loading.footway_kn_m2.value
        return [Patch("footway", *each, load) for each in self._patches(tuple(self.road.footways))]

    def _model_1(self, level: str) -> list[Arrangement]:
        road, across = self.road, self.across
        spread = road.remaining_area(level) * self.areas
        footway = road.footway_load(level) * self.areas[0] @ across.footway
        effects = [
            road.flow * self._lane_effects(level, i, each.positions) for i, each in enumerate(across.lanes)
        ]
        choices = [lane_choice(*pair, spread) for pair in zip(across.lanes, effects, strict=True)]
        totals = [float(each.total()[0] + spread[0] @ across.carriageway + footway) for each in choices]
        strays = across.creases[across.accidental]
        peaks = self._lane_effects(level, 0, strays)[:, 0] if len(strays) else np.zeros(1)
        needed, found = (0.5 if self.thorough else 1 - _CLOSE) * max(*totals, peaks.max()), []
        kinds = [*zip(across.lanes, choices, strict=True)]
        for kind, (lanes, choice) in enumerate(kinds[:1] if level == SERVICE_VEHICLE else kinds):
            options = [choice.lanes()] if totals[kind] >= needed else []
            if options and self.thorough:
                # Where a surface changes sign between knots, the load that a lane displaces is overstated.
                options.append(lane_choice(lanes, effects[kind], spread / 2).lanes())
            for chosen in dict.fromkeys(map(tuple, options)):
                vehicles, patches = self._fill(level, kind, lanes, list(chosen), [])
                found.append(Arrangement(lanes.rule.kind, tuple(vehicles), tuple(patches)))
        if len(strays) and peaks.max() >= needed:
            worst = int(peaks.argmax())
            _, vehicles = self._lane(level, 0, float(strays[worst]), self._by_train(strays)[1][0, :, worst])
            found.append(Arrangement("accidental", tuple(vehicles)))
        return found

    def _own_lane(self, across: float, left: float, right: float) -> list[Vehicle]:
        """The worst normal traffic to the left of one position, and to the right of another."""
        road, found, overrun = self.road, [], self.road.wheels.shifts.max()
        for side, mark in enumerate((left, right)):
            if (mark > -overrun, mark < road.grid.length + overrun)[side]:
                options = []
                for train in road.included(LEVELS[0]).tolist():
                    size = road.trains[train].layout.offsets[-1]
                    positions = self._fine(train, across).positions
                    count = open_to(positions, size, mark, side)
                    options += [
                        (train, kind, slice(len(positions) - count, None) if side else slice(count))
                        for kind in (0, 1)
                    ]
                bounds = (mark, np.inf) if side else (-np.inf, mark)
                best = self._best_of(options, across), *self._mixed(LEVELS[0], across, *bounds)
                found += max(best, key=lambda each: round(each[0], 5))[1]
        return found

    def _crossing(self, case: LoadCase, centres: Floats, care: Care) -> tuple[Crossing, Floats]:
        """With the factored effect of the traffic in its lane. If fine, that is what `_own_lane` will place."""
        assert case.vehicle
        road, lines = self.road, self._lines(self.road.special_wheels(case.vehicle), centres)
        crossing = lines.crossed(special_loads(case.vehicle, case.speed), road.stops(lines.basis, care))
        if not road.followed(case):
            return crossing, np.zeros(crossing.effects.shape)
        gap = road.gap(case, care)
        limits = road.limits(care)
        if care == "fine":
            limits = np.unique(OwnLane.ends(crossing, gap).clip(*limits[[0, -1]]))
        own = self.envelope.by_train(self._lines(road.wheels, centres), care, limits)[1]
        return crossing, road.gamma_accompanying * road.flow * own.beside(crossing, gap)

    def _position(self, case: LoadCase, centres: Floats, spare: Floats) -> tuple[Crossing, int, int]:
        """A special vehicle's worst row of a fine sweep, and its centre. `spare` is the reserve at each centre."""

        def swept(columns: Indices, care: Care) -> tuple[Crossing, int, int, Floats]:
            crossing, following = self._crossing(case, centres[columns], care)
            left, effects = spare[columns] - following, crossing.effects.astype(float)
            row, column = _least(left, effects)
            return crossing, row, int(columns[column]), factor_at_limit(left, effects).min(axis=0)

        *_, worst, coarse = swept(np.arange(len(centres)), "coarse")
        count = min(_MOST_TRIED, np.sum(coarse < (1 + _CLOSE) * coarse[worst]))
        close = np.argsort(coarse, kind="stable")[:count] if count else np.array([worst])
        crossing, row, column, fine = swept(close, "fine")
        # A coarse sweep lets the traffic in its lane come too near, which can rank the centres wrongly.
        if len(more := np.setdiff1d(np.flatnonzero(coarse < fine.min()), close)):
            crossing, row, column, _ = swept(np.append(close, more), "fine")
        return crossing, row, column

    def _special(self, case: LoadCase, reserve: float) -> Arrangement:
        assert case.vehicle
        road, vehicle, level = self.road, case.vehicle, LEVELS[0]
        special, wheels = self.across.special(vehicle), road.special_wheels(vehicle)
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
        crossing, row, column = self._position(case, centres, spare)
        across, along = float(centres[column]), float(crossing.positions[row])
        train, loads = vehicle.trains[index := int(crossing.train[row])], vehicle.factored[case.speed][index]
        critical = _critical(self._lines(wheels, centres[[column]]), train, along, loads, vehicle.critical)
        factors = np.multiply(vehicle.factors(train, case.speed), critical)
        placed = Vehicle(train, along, across, vehicle.wheels, tuple(factors.tolist()))
        if not case.accompanied:
            return Arrangement("special", (placed,))
        kind = int(others[:, column].argmax())
        lanes, distance = special.lanes[kind]
        taken = [(across - vehicle.width / 2, across + vehicle.width / 2)]
        vehicles, patches = self._fill(
            level, kind, lanes, choices[kind].lanes_beside(across, distance), taken
        )
        if road.followed(case):
            vehicles += self._own_lane(across, *OwnLane.ends(crossing, road.gap(case, "fine"))[:, row])
        return Arrangement(
            "special",
            (placed, *(replace(each, accompanying=True) for each in vehicles)),
            tuple(replace(each, accompanying=True) for each in patches),
        )

    def arrangements(self, case: LoadCase, reserve: float) -> list[Arrangement]:
        """Those that might be the worst. `reserve` is the resistance less the permanent effect."""
        if case.key == CROWD:
            return [Arrangement("crowd", (), tuple(self._footways))]
        if case.kind == "level":
            return self._of_level(case.name)
        if case.kind == "special":
            return [self._special(case, reserve)]
        footways = [replace(each, accompanying=True) for each in self._footways]
        return [Arrangement("lane_load", (), (*LaneLoad(self.road, self.surface).patches(), *footways))]
