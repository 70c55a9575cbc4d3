"""Put together the results for special vehicles and for model 2, whatever the kind of deck."""

from collections.abc import Iterator, Sequence

from engine.bridge.traffic import Traffic
from engine.loading import LEVELS, LoadingSet
from engine.loading.lane_load import known_k
from engine.loading.special import case_words
from engine.rating.result import Governing, Model2Result, RequiredK, SpecialCase, SpecialResult
from engine.rating.statements import statement
from engine.record import Notice


def special_result(title: str, cases: Sequence[SpecialCase]) -> SpecialResult:
    worst = min(range(len(cases)), key=lambda index: cases[index].capacity_factor)
    return SpecialResult(
        title=title,
        reserve_factor=cases[worst].capacity_factor,
        verdict=cases[worst].verdict,
        governing=worst,
        cases=tuple(cases),
    )


def vehicle_uplift(vehicles: dict[str, SpecialResult]) -> Iterator[Notice]:
    for name, each in vehicles.items():
        case = max(each.cases, key=lambda case: len(case.lifts))
        if case.lifts:
            words = {"case": case_words(case.speed, case.accompanied), "places": " and ".join(case.lifts)}
            yield statement("vehicle-uplift", name, vehicle=each.title, **words)


def model_2_result(governing: Governing, loading: LoadingSet, traffic: Traffic) -> Model2Result:
    k = governing.capacity_factor
    required = [
        RequiredK(level=level, k=needed, source=source, verdict="pass" if k >= needed else "fail")
        for level, (needed, source) in known_k(loading, traffic).items()
    ]
    fails_all = k == 0 or any(each.level == LEVELS[-1] for each in required)
    level = next((each.level for each in required if each.verdict == "pass"), "none" if fails_all else None)
    return Model2Result(k=k, level=level, required=tuple(required), governing=governing)
