"""The share of an axle that a strip carries, from where the wheels may stand across the road."""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Generic, Literal, NamedTuple, Protocol, TypeVar

import numpy as np

from engine.bridge.grillage import Band, Footway
from engine.errors import InputError
from engine.loading.model import LoadingSet
from engine.loading.soil import Covering
from engine.loading.special import SpecialVehicle

Kind = Literal["single", "convoy"]
#: Areas that overlap by less than this, in m, only touch. A round depth of cover often makes them do so.
TOUCHING = 1e-6


class Pressed(NamedTuple):
    """A width over which some wheels share their load. Each load is in axles."""

    width: float
    load: float
    #: Of the normal traffic beside a special vehicle.
    beside: float = 0


class _Wheel(NamedTuple):
    at: float
    contact: float
    load: float
    beside: float = 0


class Road(Protocol):
    """What lies across a structure that is rated as a strip."""

    @property
    def carriageways(self) -> tuple[Band, ...]: ...
    @property
    def footways(self) -> tuple[Footway, ...]: ...
    @property
    def joints_m(self) -> tuple[float, ...]: ...
    @property
    def lane_share(self) -> float | None: ...
    def width(self) -> tuple[float, float]: ...


Over = TypeVar("Over", bound=Road)
Under = TypeVar("Under", bound=Covering | None)


class Across(Generic[Over, Under]):
    def __init__(self, deck: Over, strip: float, loading: LoadingSet, cover: Under) -> None:
        self.deck, self.strip, self.loading, self.cover = deck, strip, loading, cover
        self.wheels = loading.model_1.wheels
        self._stops = np.array([deck.width()[0], *deck.joints_m, deck.width()[1]])
        self._roads = [(each.from_m, each.to_m) for each in deck.carriageways]
        narrowest = self.wheels.track_m.value + self.wheels.contact_m.value
        for index in (i for i, (start, end) in enumerate(self._roads) if end - start < narrowest - 1e-9):
            raise InputError(f"a lorry's wheels need {narrowest:g} m", ("deck", "carriageways", index))
        self.pressed = functools.cache(self._pressed)

    def _areas(self, wheels: Sequence[_Wheel], spread: float) -> Iterator[Pressed]:
        """Wheels whose areas overlap share the combined area, which stops at a headwall or a joint."""
        found: list[list[float]] = []
        for wheel in wheels:
            index = int(np.clip(self._stops.searchsorted(wheel.at), 1, len(self._stops) - 1))
            reach = (wheel.contact + spread) / 2 * np.array([-1, 1])
            start, end = np.clip(wheel.at + reach, *self._stops[index - 1 : index + 1]).tolist()
            if found and start < found[-1][1] - TOUCHING:
                found[-1][1:] = max(end, found[-1][1]), found[-1][2] + wheel.load, found[-1][3] + wheel.beside
            else:
                found.append([start, end, wheel.load, wheel.beside])
        return (Pressed(end - start, load, beside) for start, end, load, beside in found)

    def _anywhere(
        self, wheels: Sequence[_Wheel], road: tuple[float, float], spread: float
    ) -> Iterator[Pressed]:
        """Against each kerb, and with each wheel against each side of a joint."""
        low, high = (
            road[0] - wheels[0].at + wheels[0].contact / 2,
            road[1] - wheels[-1].at - wheels[-1].contact / 2,
        )
        shifts = [
            x - e.at + side * e.contact / 2 for x in self.deck.joints_m for e in wheels for side in (-1, 1)
        ]
        for shift in (
            {low, high, *(each for each in shifts if low < each < high)} if low <= high + 1e-9 else ()
        ):
            yield from self._areas([each._replace(at=each.at + shift) for each in wheels], spread)

    def lorries(self, kind: Kind, factors: Sequence[float]) -> list[_Wheel]:
        track, lanes = self.wheels.track_m.value, getattr(self.loading.model_1, f"{kind}_lanes")
        return [
            _Wheel(number * (track + lanes.wheel_gap_m.value) + side, self.wheels.contact_m.value, factor / 2)
            for number, factor in enumerate(factors)
            for side in (0, track)
        ]

    def lanes(self, kind: Kind, width: float) -> tuple[float, ...]:
        """The factor of each lane that fits in a width of road."""
        lane = getattr(self.loading.model_1, f"{kind}_lanes").width_m.value
        return self.loading.lane_factors.of(max(math.floor(width / lane + 1e-9), 1))

    def _normal(self, kind: Kind, spread: float) -> Iterator[Pressed]:
        roads = [*self._roads]
        if len(roads) > 1 and min(roads)[1] >= max(roads)[0] - spread:
            roads.append((min(roads)[0], max(roads)[1]))
        for road in roads:
            for count in range(1, len(self.lanes(kind, road[1] - road[0])) + 1):
                yield from self._anywhere(
                    self.lorries(kind, self.loading.lane_factors.of(count)), road, spread
                )
        if kind == "single":
            bands = (*self.deck.carriageways, *(each for each in self.deck.footways if not each.protected))
            open_to = min(each.from_m for each in bands), max(each.to_m for each in bands)
            yield from self._anywhere(self.lorries(kind, self.loading.lane_factors.of(1)), open_to, spread)

    def _special(self, vehicle: SpecialVehicle, spread: float) -> Iterator[Pressed]:
        """Alone, and with a lorry close on one side or both. If it overhangs the kerbs, it keeps to the middle."""
        contact, lanes = self.loading.special.wheels.contact_m.value, self.loading.model_1.convoy_lanes
        own = [_Wheel(each, contact, 1 / len(vehicle.wheels)) for each in vehicle.wheels]
        near = (vehicle.width + lanes.wheel_gap_m.value) / 2
        right = [_Wheel(near + each.at, each.contact, 0, each.load) for each in self.lorries("convoy", [1])]
        left = [each._replace(at=-each.at) for each in right[::-1]]
        for start, end in self._roads:
            if abs((start + end) / 2 - self._stops[[0, -1]]).min() < own[-1].at:
                raise InputError(
                    f"the wheels of {vehicle.title} are too far apart for this frame", ("traffic",)
                )
            yield from self._areas([each._replace(at=each.at + (start + end) / 2) for each in own], spread)
            for wheels in (own, own + right, left + own, left + own + right):
                yield from self._anywhere(wheels, (start, end), spread)

    def _pressed(self, who: Kind | SpecialVehicle, depth: float) -> list[Pressed]:
        """Each width that could be the worst under a depth of cover. The first is the worst with nothing beside it."""
        special = isinstance(who, SpecialVehicle)
        if share := self.deck.lane_share:
            return [Pressed(self.strip, min(2 * share, 1) if special else share)]
        widest = max(end - start for start, end in self._roads)

        def pressed(spread: float, *others: Pressed) -> list[Pressed]:
            areas = (
                self._special(who, spread) if isinstance(who, SpecialVehicle) else self._normal(who, spread)
            )
            found = {*areas, *others}
            return sorted(
                found, key=lambda each: (-round(each.load / each.width, 9), -each.beside / each.width)
            )

        if isinstance(who, SpecialVehicle):
            lane = Pressed(who.width, 1)
        else:
            width = getattr(self.loading.model_1, f"{who}_lanes").width_m.value
            lane = Pressed(min(width, widest), self.loading.lane_factors.values[0])
        # A deck spreads an axle over its lane, but not past a joint: each unit then shares the wheels on it.
        as_a_deck = pressed(math.inf, lane) if self.deck.joints_m else [lane]
        if self.cover is None:
            return as_a_deck
        ordered = pressed(self.cover.spread(depth))
        if not self.cover.deep and (
            depth <= self.cover.figures.shallow_cover_m.value
            or as_a_deck[0].load / as_a_deck[0].width < ordered[0].load / ordered[0].width
        ):
            ordered = as_a_deck
        most = itertools.accumulate((each.beside / each.width for each in ordered), max, initial=-1.0)
        return [
            e
            for e, before in zip(ordered, most, strict=False)
            if e.load and e.beside / e.width > before + 1e-9
        ]

    def share(self, who: Kind | SpecialVehicle, depth: float) -> float:
        worst = self.pressed(who, depth)[0]
        return self.strip * worst.load / worst.width
