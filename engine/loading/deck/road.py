"""What may stand where on a deck, and with which factors."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from engine.bridge.cover import Cover
from engine.bridge.grillage import Band, Footway
from engine.bridge.traffic import Traffic
from engine.errors import InputError
from engine.loading.cases import LoadCase, included_levels, load_cases
from engine.loading.crowd import loads_footways
from engine.loading.deck.sweep import Loads, Stops, Wheels
from engine.loading.lane_load import notional_lanes
from engine.loading.model import Lanes, LoadingSet
from engine.loading.soil import Covering
from engine.loading.special import SpecialVehicle, clear_distance
from engine.loading.trains import trains
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.basis import BESIDE, NEAR, Basis, Extent, kept_bases

Range = tuple[float, float]
#: A `cornered` sweep has the coarse step, but like a fine one it puts each wheel on the corners of a local effect.
Care = Literal["coarse", "cornered", "fine"]
#: The levels at which the load on the remaining carriageway is optional.
LIGHT_LEVELS = ("7.5t", "3t")
#: Positions tried in the shortest span, while searching and for the cases that govern.
_COARSE_STEPS, _FINE_STEPS = 16, 150
_LONGEST_STEP_M = 1.25
#: On a skew deck, a wheel's local effect does not peak at the section's own position along the deck.
_LOCAL_STEP_M = 0.35
#: A local effect has sharp corners within this distance of its section.
_CORNERS_M = 1.4


class Driven(Protocol):
    """What the traffic needs to know of a deck."""

    @property
    def carriageways(self) -> Sequence[Band]: ...
    @property
    def footways(self) -> Sequence[Footway]: ...
    @property
    def cover(self) -> Cover | None: ...
    @property
    def spans_m(self) -> Sequence[float]: ...
    def supports(self) -> list[float]: ...


@dataclass(frozen=True)
class LaneRule:
    kind: Literal["single", "convoy"]
    #: The least distance between the centre lines of neighbouring vehicles.
    pitch: float
    lane_width: float

    @property
    def strip(self) -> float:
        """The width that a loaded lane takes from the remaining carriageway."""
        return min(self.pitch, self.lane_width)


def _centres(band: Range, half_width: float) -> Range:
    """Where a centre line may lie. What is too wide for the band stands in the middle of it."""
    middle = sum(band) / 2
    return min(band[0] + half_width, middle), max(band[1] - half_width, middle)


def _carriageways(deck: Driven, loading: LoadingSet, traffic: Traffic) -> list[Range]:
    """Two are one if a wheel can bridge what lies between them, and no barrier stands there."""
    bands = sorted((each.from_m, each.to_m) for each in deck.carriageways)
    if traffic.footbridge:
        return bands
    (start, near), (far, end) = bands[0], bands[-1]
    barrier = any(each.protected and near <= (each.from_m + each.to_m) / 2 <= far for each in deck.footways)
    without_lanes = traffic.model_2 and end - start > loading.model_2.notional_lanes.widths_m[-1]
    apart = far - near >= loading.model_1.wheels.contact_m.value or barrier or without_lanes
    return bands if apart else [(start, end)]


def covering(deck: Driven, loading: LoadingSet, traffic: Traffic) -> Covering | None:
    """It raises `InputError` if the loading cannot pass through the deck's cover."""
    cover = Covering(deck.cover, deck.spans_m, loading) if deck.cover else None
    if cover and cover.deep and traffic.model_2:
        raise InputError(
            f"model 2 is not for a deck under {cover.depth:g} m of cover", ("traffic", "model_2")
        )
    return cover


class Road:
    def __init__(
        self,
        grid: Extent,
        deck: Driven,
        loading: LoadingSet,
        traffic: Traffic,
        longest_step: float = _LONGEST_STEP_M,
        spread: float = 0,
    ) -> None:
        """`spread` is added to the side of a wheel, in m, where there is no cover to do that."""
        self.grid, self.deck, self.loading, self.traffic = grid, deck, loading, traffic
        model, factors = loading.model_1, loading.factors
        self.carriageways = _carriageways(deck, loading, traffic)
        self.footways = [(each.from_m, each.to_m) for each in deck.footways if each.kind == "footway"]
        track = model.wheels.track_m.value
        self.cover = cover = covering(deck, loading, traffic)
        self.spread = cover.spread(cover.depth) if cover else spread
        self.wheels = Wheels((-track / 2, track / 2), grid.slope, self.spread)
        self._half_width = (track + model.wheels.contact_m.value) / 2
        self.ranges = [_centres(each, self._half_width) for each in self.carriageways]
        self.accidental = [] if traffic.footbridge else self._accidental(track)
        self.rules = self._rule("single", model.single_lanes), self._rule("convoy", model.convoy_lanes)
        self.impact: float = getattr(model.impact, traffic.surface).value
        self.impact = cover.impact(self.impact) if cover else self.impact
        self.flow: float = getattr(model.flow, traffic.flow).value
        self.gamma_f3 = factors.gamma_f3.value
        self.gamma, self.gamma_accompanying = (
            self.gamma_f3 * each.value for each in (factors.traffic, factors.accompanying)
        )
        self.trains = trains(loading)
        self.loads = Loads.of(self.trains, [each.loads for each in self.trains], self.impact, in_convoy=True)
        self.cases = load_cases(loading, traffic)
        self.levels = [each.name for each in self.cases if each.kind == "level"]
        self.specials = [*dict.fromkeys(each.vehicle for each in self.cases if each.vehicle)]
        self.step = min(min(deck.spans_m) / _COARSE_STEPS, longest_step)
        self.fine_step = self.step * _COARSE_STEPS / _FINE_STEPS
        self.basis = functools.lru_cache(kept_bases(self.grid))(self._basis)
        self.stops = functools.lru_cache(kept_bases(self.grid))(self._stops)
        self.included = functools.cache(self._included)
        self.limits = functools.cache(self._limits)
        self._check_widths()

    def _rule(self, kind: Literal["single", "convoy"], lanes: Lanes) -> LaneRule:
        return LaneRule(kind, 2 * self.wheels.offsets[1] + lanes.wheel_gap_m.value, lanes.width_m.value)

    def _accidental(self, track: float) -> list[Range]:
        """The centre lines that put a wheel beyond a kerb, on an unprotected footway or verge."""
        found = []
        for footway in (each for each in self.deck.footways if not each.protected):
            before = [end for _, end in self.carriageways if end <= footway.from_m + 1e-6]
            after = [start for start, _ in self.carriageways if start >= footway.to_m - 1e-6]
            low = before[-1] - track / 2 if before else footway.from_m + self._half_width
            high = after[0] + track / 2 if after else footway.to_m - self._half_width
            found += [(low, high)] if low <= high else []
        return found

    def _check_widths(self) -> None:
        for vehicle in self.specials:
            for low, high in self.special_ranges(vehicle):
                if low + vehicle.wheels[0] < 0 or high + vehicle.wheels[-1] > self.grid.width:
                    raise InputError(
                        f"the wheels of {vehicle.title} are too far apart for this deck", ("traffic",)
                    )
        if self.traffic.model_2:
            for start, end in self.carriageways:
                notional_lanes(self.loading, end - start)

    def _basis(self, along: float, local: bool) -> Basis:
        return Basis(self.grid, along, local=local)

    def _stops(self, basis: Basis, care: Care) -> Stops:
        step, marks = (
            self._step(care),
            [x + side for x in (basis.along, *self.grid.hinges) for side in (-BESIDE, BESIDE)],
        )
        if basis.local and care != "coarse":
            marks += (basis.along + NEAR[(np.abs(NEAR) <= _CORNERS_M) & (NEAR != 0)]).tolist()
        if basis.local and self.grid.slope:
            step = min(step, _LOCAL_STEP_M)
        return Stops(step, np.array([*marks, BESIDE, self.grid.length - BESIDE]))

    def _limits(self, care: Care) -> Floats:
        """Evenly spaced, for the traffic in a special vehicle's own lane."""
        overrun, length = float(self.wheels.shifts.max()), self.grid.length
        return np.linspace(-overrun, length + overrun, math.ceil(length / self._step(care)) + 1)

    def _step(self, care: Care) -> float:
        return self.fine_step if care == "fine" else self.step

    def _included(self, level: str) -> Indices:
        """The trains of a level, and of every lighter one."""
        return np.flatnonzero([each.level in included_levels(level) for each in self.trains])

    def remaining_area(self, level: str) -> float:
        omitted = level in LIGHT_LEVELS and not self.traffic.remaining_area_at_light_levels
        return 0 if omitted else self.loading.model_1.remaining_area_kn_m2.value

    def footway_load(self, level: str) -> float:
        return self.loading.footway_kn_m2.value if loads_footways(level) else 0

    def lane_factors(self, rule: LaneRule, taken: float = 0) -> tuple[float, ...]:
        """For as many lanes as fit, beside a special vehicle that takes some of one carriageway."""

        def fitting(width: float, least: int) -> int:
            return max(math.floor(width / rule.lane_width + 1e-9), least)

        widths = [end - start for start, end in self.carriageways]
        lost = min(fitting(width, 1) - fitting(width - taken, 0) for width in widths) if taken else 0
        return self.loading.lane_factors.of(sum(fitting(width, 1) for width in widths) - lost)

    def clear_distance(self, case: LoadCase) -> float:
        """From a special vehicle to other traffic in its lane."""
        return clear_distance(self.loading, case.speed) if case.accompanied else math.inf

    def gap(self, case: LoadCase, care: Care) -> float:
        """The clear distance less one step, because two vehicles seldom stop exactly that far apart."""
        return self.clear_distance(case) - self._step(care)

    def followed(self, case: LoadCase) -> bool:
        """Whether a special vehicle and the traffic in its own lane can be on the deck together."""
        return case.accompanied and bool(
            self.clear_distance(case) < self.grid.length + 2 * self.wheels.shifts.max()
        )

    def special_wheels(self, vehicle: SpecialVehicle) -> Wheels:
        return Wheels(vehicle.wheels, self.grid.slope, self.spread)

    def special_ranges(self, vehicle: SpecialVehicle) -> list[Range]:
        return [_centres(each, vehicle.width / 2) for each in self.carriageways]


def within(positions: Floats, ranges: list[Range]) -> Floats:
    """Those that lie in the ranges, and the ends of the ranges, in order."""
    kept = [positions[(positions > low) & (positions < high)] for low, high in ranges]
    return np.unique(np.concatenate([*kept, np.ravel(ranges)]).round(7))
