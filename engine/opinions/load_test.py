"""Recovery in a load test, by the Hong Kong code."""

from engine.bridge.opinions import LoadTest
from engine.errors import InputError
from engine.hk2013.acceptance import LEAST_RECOVERY, SMALL_DEFLECTION, recovery
from engine.opinions.case import Work
from engine.opinions.result import Value, Verdict


def recoveries(work: Work, given: LoadTest) -> list[Value]:
    small = given.span_m * 1e3 / SMALL_DEFLECTION
    if min(given.first_deflection_mm, given.second_deflection_mm) < small:
        raise InputError(
            f"the Hong Kong code (13.4) finds recovery meaningless below a deflection of span / {SMALL_DEFLECTION}, "
            f"which is {small:g} mm"
        )
    first = float(recovery(work, 1, given.first_deflection_mm, given.first_residual_mm))
    second = float(recovery(work, 2, given.second_deflection_mm, given.second_residual_mm))
    limit: float | None = None
    verdict: Verdict = "not assessed"
    if given.stage == "in_service":
        work.caution(
            "The code's criteria are for tests during construction, and leave out structures in service (13.1). "
            "So the recoveries are shown as measured, with no limit or verdict."
        )
    else:
        least = work.given("HK 13.4", "Least recovery", "r_min", LEAST_RECOVERY[given.construction], "%")
        limit = max(first, least.value)
        verdict = "pass" if second >= limit - 1e-9 else "fail"
        work.caution(
            "The second recovery must reach both the first and the code's least. The code also expects its own design "
            "rules, the loads of 13.2, and deflections and cracks as designed."
        )
    return [
        Value(quantity="Recovery after the first loading", value=first, unit="%"),
        Value(
            quantity="Recovery after the second loading", value=second, unit="%", limit=limit, verdict=verdict
        ),
    ]
