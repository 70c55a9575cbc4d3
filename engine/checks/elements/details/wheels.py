"""Groups of wheels that could punch through a slab together (6.11.2). Distances are in m, and loads in kN."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from engine.loading import LEVELS, LoadingSet
from engine.loading.model import SERVICE_VEHICLE
from engine.loading.special import SpecialVehicle, Speed
from engine.loading.trains import trains


@dataclass(frozen=True)
class Run:
    """Wheels in one line along the road. `load` has any impact, dynamic and overload factors."""

    offsets: tuple[float, ...]
    load: float
    title: str


@dataclass(frozen=True)
class WheelGroup:
    #: The centre of each wheel, along and across.
    wheels: tuple[tuple[float, float], ...]
    load: float
    title: str
    accompanying: float = 0.0

    @property
    def spread(self) -> tuple[float, float]:
        along, across = zip(*self.wheels, strict=True)
        return round(max(along) - min(along), 6), round(max(across) - min(across), 6)


def _runs(title: str, offsets: Sequence[float], wheels: Sequence[float], critical: float) -> Iterator[Run]:
    """The heaviest wheel of each run takes the factor of the critical axle."""
    for first, last in itertools.combinations_with_replacement(range(len(wheels)), 2):
        own = wheels[first : last + 1]
        along = tuple(round(x - offsets[first], 6) for x in offsets[first : last + 1])
        yield Run(along, sum(own) + (critical - 1) * max(own), title)


def _heaviest(runs: Iterable[Run]) -> list[Run]:
    """Those that no shorter run outweighs, shortest first."""
    found: list[Run] = []
    for run in sorted(runs, key=lambda each: (each.offsets[-1], -each.load)):
        found += [run] if not found or run.load > found[-1].load else []
    return found


def _lorry_runs(loading: LoadingSet, level: str, impact: float, *, convoy: bool) -> list[Run]:
    included = LEVELS[LEVELS.index(level) :] if level in LEVELS else (level,)
    found: list[Run] = []
    lorries = [each for each in trains(loading) if each.level in included and each.heading == "left"]
    for train in lorries:
        offsets, wheels = train.layout.offsets, [axle / 2 for axle in train.loads]
        if not convoy:
            title = train.name if level == SERVICE_VEHICLE else f"vehicle {train.name}, with impact"
            found += _runs(title, offsets, wheels, impact)
            continue
        for other in lorries if loading.model_1.mixes_convoys else [train]:
            pitch = train.layout.pitch + (other.overhang - train.overhang)
            both = [*offsets, *(x + pitch for x in other.layout.offsets)]
            names = f"vehicle {train.name}" if other is train else f"vehicles {train.name} and {other.name}"
            found += _runs(f"a convoy of {names}", both, wheels + [axle / 2 for axle in other.loads], 1)
    return _heaviest(found)


def _group(run: Run, lines: Sequence[tuple[float, float]]) -> WheelGroup:
    """Each line is its place across the road, and its lane factor."""
    wheels = tuple((x, y) for x in run.offsets for y, _ in lines)
    count = "One wheel" if len(wheels) == 1 else f"{len(wheels)} wheels"
    return WheelGroup(wheels, run.load * sum(factor for _, factor in lines), f"{count} of {run.title}")


def _neighbours(lines: Sequence[tuple[float, float]]) -> Iterator[Sequence[tuple[float, float]]]:
    return (lines[a : b + 1] for a, b in itertools.combinations_with_replacement(range(len(lines)), 2))


def level_groups(loading: LoadingSet, level: str, impact: float) -> Iterator[WheelGroup]:
    model, factors = loading.model_1, loading.lane_factors.of(2)
    track, kinds = model.wheels.track_m.value, [(False, model.single_lanes), (True, model.convoy_lanes)]
    for convoy, lanes in kinds[:1] if level == SERVICE_VEHICLE else kinds:
        beyond = track + lanes.wheel_gap_m.value
        lines = [(lane * beyond + side, factor) for lane, factor in enumerate(factors) for side in (0, track)]
        for run in _lorry_runs(loading, level, impact, convoy=convoy):
            yield from (_group(run, each) for each in _neighbours(lines))


def special_groups(vehicle: SpecialVehicle, speed: Speed) -> list[WheelGroup]:
    runs = _heaviest(
        run
        for train in vehicle.trains
        for run in _runs(
            vehicle.title,
            train.layout.offsets,
            [
                a * f / len(vehicle.wheels)
                for a, f in zip(train.loads, vehicle.factors(train, speed), strict=True)
            ],
            vehicle.critical,
        )
    )
    lines = [(y, 1.0) for y in vehicle.wheels]
    # The wheels are evenly spaced, so those nearest to the next lane stand for any others.
    return [_group(run, lines[-count:]) for run in runs for count in range(1, len(lines) + 1)]


def accompanied_groups(vehicle: SpecialVehicle, own: list[WheelGroup], impact: float) -> Iterator[WheelGroup]:
    """Each with the near wheels, or all the wheels, of normal traffic as close as a convoy's lane puts it."""
    model, factor = vehicle.loading.model_1, vehicle.loading.lane_factors.of(1)[0]
    track = model.wheels.track_m.value
    near = vehicle.width / 2 + max(model.convoy_lanes.width_m.value - track, 0) / 2
    runs = _heaviest(
        run
        for convoy in (False, True)
        for run in _lorry_runs(vehicle.loading, LEVELS[0], impact, convoy=convoy)
    )
    for group, lines in itertools.product(own, ([(near, factor)], [(near, factor), (near + track, factor)])):
        within = sum(run.offsets[-1] <= group.spread[0] for run in runs)
        for other in (_group(run, lines) for run in runs[within - 1 :]):
            title = f"{group.title}, beside {other.title[0].lower()}{other.title[1:]}"
            yield WheelGroup(group.wheels + other.wheels, group.load, title, other.load)
