"""The loadings that a bridge is rated for. Each goes through the same search."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine.bridge.traffic import Traffic
from engine.loading.lane_load import known_k
from engine.loading.model import CROWD, FOOT_LEVELS, FOOT_RATINGS, LEVEL_TITLES, LEVELS, LoadingSet
from engine.loading.special import CASES, SpecialVehicle, Speed, case_words, special_vehicles
from engine.loading.trains import trains


@dataclass(frozen=True)
class LoadCase:
    """A level or fire engine, one case of a special vehicle, or model 2 with K = 1."""

    key: str
    kind: Literal["level", "special", "model_2"]
    #: Of the level or the vehicle.
    name: str
    #: What the level or the vehicle is called in print.
    called: str
    speed: Speed = "normal"
    accompanied: bool = False
    #: None for a special vehicle that is known only by its effects.
    vehicle: SpecialVehicle | None = field(default=None, compare=False)
    #: Asks for a reaction to accompanying traffic in the form that is safe from this factor up to 1.
    chord_from: float | None = None

    @property
    def title(self) -> str:
        if self.kind == "special":
            return f"{self.called} {case_words(self.speed, self.accompanied)}"
        return self.called


MODEL_2 = LoadCase("model_2", "model_2", "model_2", "Model 2")


def level_case(level: str) -> LoadCase:
    return LoadCase(level, "level", level, LEVEL_TITLES[level])


def special_cases(
    vehicle: SpecialVehicle | str, conditions: Iterable[tuple[Speed, bool]] = CASES
) -> list[LoadCase]:
    """For a vehicle, or for the name of one whose axles are not known."""
    known = None if isinstance(vehicle, str) else vehicle
    name, called = (vehicle, vehicle) if isinstance(vehicle, str) else (vehicle.name, vehicle.title)
    return [
        LoadCase(f"special:{name}:{index}", "special", name, called, speed, accompanied, known)
        for index, (speed, accompanied) in enumerate(conditions)
    ]


def rated_levels(traffic: Traffic) -> tuple[str, ...]:
    """Those that set the rating."""
    if not traffic.footbridge:
        return LEVELS
    return FOOT_LEVELS if traffic.footbridge.service_vehicle else (CROWD,)


def with_fire_engines(traffic: Traffic, named: Iterable[str]) -> list[str]:
    """The rated levels, and then any others among those that are named."""
    levels = rated_levels(traffic)
    return [*levels, *sorted(set(named) - set(levels))]


def rating_of(factors: Mapping[str, float]) -> str:
    """From the factor of each rated level."""
    if CROWD in factors:
        return FOOT_RATINGS[0 if factors[CROWD] < 1 else 1 if min(factors.values()) < 1 else 2]
    return next((level for level in LEVELS if factors[level] >= 1), "none")


def levels_in_use(rating: str, traffic: Traffic) -> tuple[str, ...]:
    """What the bridge is left to carry: the level of its rating, or else the lightest; on a footbridge, any."""
    if traffic.footbridge:
        return rated_levels(traffic) if rating == FOOT_RATINGS[-1] else (CROWD,)
    return (rating if rating in LEVELS else LEVELS[-1],)


def load_cases(loading: LoadingSet, traffic: Traffic) -> list[LoadCase]:
    """Those of a deck on which traffic is placed: the levels, the fire engines, and what the file asks for."""
    found = [*map(level_case, with_fire_engines(traffic, (each.level for each in trains(loading))))]
    found += [case for each in special_vehicles(loading, traffic) for case in special_cases(each)]
    return [*found, MODEL_2] if traffic.model_2 else found


def included_levels(level: str, present: Collection[str | None] = LEVELS) -> tuple[str, ...]:
    """A level includes the lighter ones. One that is not `present` takes the nearest heavier one's place."""
    if level not in LEVELS:
        return (level,)
    heavier = [i for i in range(LEVELS.index(level) + 1) if LEVELS[i] in present]
    return LEVELS[heavier[-1] :] if heavier else ()


def required_k(loading: LoadingSet, traffic: Traffic) -> dict[str, float]:
    """By level, if model 2 is asked for. A level with no K of its own takes that of the nearest heavier one."""
    known = known_k(loading, traffic) if traffic.model_2 else {}
    return {level: known[first[0]][0] for level in LEVELS if (first := included_levels(level, known))}
