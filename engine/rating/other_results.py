"""Put together the results for special vehicles and for model 2, whatever the kind of deck."""

from collections.abc import Sequence

from engine.bridge.traffic import Traffic
from engine.loading import LEVELS, LoadingSet
from engine.loading.lane_load import known_k
from engine.rating.result import Governing, Model2Result, RequiredK, SpecialCase, SpecialResult


def special_result(title: str, cases: Sequence[SpecialCase]) -> SpecialResult:
    worst = min(range(len(cases)), key=lambda index: cases[index].capacity_factor)
    return SpecialResult(
        title=title,
        reserve_factor=cases[worst].capacity_factor,
        verdict=cases[worst].verdict,
        governing=worst,
        cases=tuple(cases),
    )


def model_2_result(governing: Governing, loading: LoadingSet, traffic: Traffic) -> Model2Result:
    k = governing.capacity_factor
    required = [
        RequiredK(level=level, k=needed, source=source, verdict="pass" if k >= needed else "fail")
        for level, (needed, source) in known_k(loading, traffic).items()
    ]
    fails_all = k == 0 or any(each.level == LEVELS[-1] for each in required)
    level = next((each.level for each in required if each.verdict == "pass"), "none" if fails_all else None)
    return Model2Result(k=k, level=level, required=tuple(required), governing=governing)
