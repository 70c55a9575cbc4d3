"""When corrosion starts behind a surveyed surface, from carbonation depths and from chloride profiles."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.forecast.draws import DRAWS, edges, generator
from engine.forecast.inputs import ForecastInputs, IngressSurvey, decimal_year
from engine.forecast.result import StartResult
from engine.mc90 import ingress
from engine.mechanics.arrays import Floats
from engine.record import SILENT, Sheet, Table, Term, greatest

Cause = Literal["carbonation", "chloride"]
#: An age, in years, that stands for never.
NEVER = 500.0
LEAST_DEPTHS = 3
MAX_PROFILES = 200


class TooLittle(Exception):
    """The message says what is needed."""


@dataclass(frozen=True)
class Start:
    """Ages run from the start of the year of building."""

    age: float
    draws: Floats | None
    words: str

    def no_later_than(self, age: float, words: str) -> "Start":
        draws = None if self.draws is None else np.minimum(self.draws, age)
        return Start(min(self.age, age), draws, f"{self.words} {words}".strip())


def _age(survey: IngressSurvey, built: int) -> float:
    if survey.surveyed_on.year <= built:
        raise TooLittle(f"The survey of {survey.surveyed_on} is not after the year of building, {built}.")
    return decimal_year(survey.surveyed_on) - built


def _cover(sheet: Sheet, surveys: list[IngressSurvey]) -> Term:
    covers = [each.cover_mm for each in surveys if each.cover_mm is not None]
    covers += [reading.value for each in surveys if each.kind == "cover" for reading in each.readings]
    if not covers:
        raise TooLittle("It needs the cover: give it with the survey, or survey it at the same location.")
    return sheet.given("", "Cover", "c", min(covers), "mm", "The least stated or measured at this location.")


def _carbonation(
    sheet: Sheet, surveys: list[IngressSurvey], cover: Term, inputs: ForecastInputs, built: int
) -> Start:
    if inputs.carbonation_margin_mm is None:
        raise TooLittle("It needs the carbonation threshold: how near the bars the front must come.")
    margin = sheet.given(
        "", "Threshold: the front's distance from the bars", "m", inputs.carbonation_margin_mm, "mm"
    )
    reach = sheet.step("", "Depth at which corrosion starts", "d_i", greatest(cover - margin, 0), "mm")
    depths = np.array([reading.value for each in surveys for reading in each.readings])
    ages = np.array([_age(each, built) for each in surveys for _ in each.readings])
    each_k = ingress.carbonation_coefficient(SILENT, Term("d_c", depths), Term("t", ages)).value
    rows = tuple(
        (f"{built + age:.2f}", age, *(float(x[ages == age].mean()) for x in (depths, each_k)))
        for age in map(float, np.unique(ages))
    )
    headings = ("Survey", "Age, years", "Mean depth, mm", "Depth over √age")
    sheet.table(Table(title="Carbonation", headings=headings, decimals=(0, 2, 1, 3), rows=rows))
    title = f"Coefficient of carbonation, the mean of {len(depths)}"
    k = sheet.given("Eq 2.1-115", title, "k", each_k.mean(), "mm/√year")
    age = float(ingress.carbonation_age(sheet, k, reach)) if k.value > 1e-6 else NEVER
    draws = None
    if (count := len(depths)) > 1 and each_k.std() > 1e-9:
        spread = sheet.given("", "Its standard deviation", "s_k", each_k.std(ddof=1), "mm/√year")
        scatter = generator(inputs.seed, surveys[0].location).standard_t(count - 1, DRAWS)
        drawn = np.maximum(k.value + spread.value * math.sqrt(1 + 1 / count) * scatter, 1e-6)
        draws = ingress.carbonation_age(SILENT, Term("k", drawn), reach).value
    start = Start(age, draws, f"From {count} depth{'s' * (count > 1)}.").no_later_than(NEVER, "")
    if (reached := depths >= reach.value).any():
        return start.no_later_than(float(ages[reached].min()), "A reading had reached the threshold already.")
    return start


def _profiles(survey: IngressSurvey) -> dict[str, tuple[Floats, Floats]]:
    found: dict[str, list[tuple[float, float]]] = {}
    for each in survey.readings:
        place = "" if each.position_m is None else f"at {each.position_m:g} m"
        name = f"{each.label} {place}".strip() or "The profile"
        found.setdefault(name, []).append((each.depth_mm or 0, each.value))
    columns = {name: np.array(sorted(rows)).T for name, rows in found.items()}
    return {f"{name}, {survey.surveyed_on}": (each[0], each[1]) for name, each in columns.items()}


def _reached(sheet: Sheet, surface: Floats, coefficient: Floats, threshold: float, cover: Term) -> Floats:
    if sheet.keep and surface <= threshold:
        sheet.remark("Eq 2.1-109b", "Never reached", "The content at the surface is not over the threshold.")
        return np.array(NEVER)
    above = Term("C_s", np.maximum(surface, threshold * (1 + 1e-9)))
    age = ingress.chloride_age(sheet, above, Term("D", coefficient), Term("C_t", threshold), cover)
    ages: Floats = np.where(surface > threshold, np.minimum(age.value, NEVER), NEVER)
    return ages


def _threshold(survey: IngressSurvey, inputs: ForecastInputs) -> float:
    cement = survey.basis == "cement"
    given = inputs.chloride_threshold_cement_pct if cement else inputs.chloride_threshold_concrete_pct
    if not (threshold := given or survey.threshold):
        raise TooLittle(f"It needs the chloride threshold, as a percentage of {survey.basis}.")
    return threshold


def _chloride(
    sheet: Sheet, surveys: list[IngressSurvey], cover: Term, inputs: ForecastInputs, built: int
) -> Start:
    profiles = [(each, name, *rows) for each in surveys for name, rows in _profiles(each).items()]
    if len(profiles) > MAX_PROFILES:
        raise TooLittle(f"It has over {MAX_PROFILES} profiles; divide them between locations.")
    rows: list[tuple[str | float | None, ...]] = []
    fits, draws, seen = [], np.full(DRAWS, NEVER), NEVER
    for survey, name, depths, contents in profiles:
        age, threshold = _age(survey, built), _threshold(survey, inputs)
        seen = min(seen, age) if (contents[depths >= cover.value] >= threshold).any() else seen
        # Outside the peak, washing and suction move the salt, and diffusion does not hold.
        used = depths >= depths[np.argmax(contents)]
        enough = len(set(depths[used])) >= LEAST_DEPTHS
        if not (fit := ingress.fit_diffusion(depths[used], contents[used], age) if enough else None):
            rows.append((f"{name}: no fit", age, None, None, None))
            continue
        reached = float(_reached(SILENT, np.array(fit.surface), np.array(fit.coefficient), threshold, cover))
        fits.append((reached, name, fit, threshold))
        rows.append(
            (
                name,
                age,
                fit.surface,
                fit.coefficient / ingress.DIFFUSION_UNIT,
                reached if reached < NEVER else None,
            )
        )
        random, freedom = generator(inputs.seed, survey.location + name), int(used.sum()) - 2
        scatter = random.multivariate_normal((0, 0), fit.covariance, DRAWS, check_valid="ignore").T
        ratios = np.exp(np.clip(scatter / np.sqrt(random.chisquare(freedom, DRAWS) / freedom), -20, 20))
        drawn = _reached(SILENT, fit.surface * ratios[0], fit.coefficient * ratios[1], threshold, cover)
        draws = np.minimum(draws, drawn)
    headings = ("Profile", "Age, years", "At the surface, %", "D, 10⁻¹² m²/s", "Age at the threshold")
    sheet.table(Table(title="Fitted profiles", headings=headings, decimals=(0, 2, 3, 3, 1), rows=tuple(rows)))
    already = "A sample at the bars was over the threshold already."
    if not fits:
        if seen < NEVER:
            return Start(seen, None, f"No profile could be fitted, so it may be earlier. {already}")
        raise TooLittle(f"It needs a profile whose content falls over {LEAST_DEPTHS} depths or more.")
    age, name, fit, threshold = min(fits, key=lambda each: each[0])
    sheet.given("Eq 2.1-109b", "Content at the surface", "C_s", fit.surface, "%", f"{name} governs.")
    low, high = ingress.USUAL_DIFFUSION
    usual = low <= fit.coefficient / ingress.DIFFUSION_UNIT <= high
    note = f"It is {'within' if usual else 'outside'} the code's range of {low:g} to {high:g} × 10⁻¹² m²/s."
    sheet.given("2.1.9.2.3", "Coefficient of diffusion", "D", fit.coefficient, "mm²/year", note)
    sheet.given("", "Threshold", "C_t", threshold, "%")
    _reached(sheet, np.array(fit.surface), np.array(fit.coefficient), threshold, cover)
    source = f"The earliest of {len(fits)} profiles" if len(fits) > 1 else "From one profile"
    unfitted = f" {len(rows) - len(fits)} could not be fitted." if len(fits) < len(rows) else ""
    start = Start(age, draws, f"{source}.{unfitted}")
    return start.no_later_than(seen, already) if seen < NEVER else start


def estimate(
    sheet: Sheet, cause: Cause, surveys: list[IngressSurvey], inputs: ForecastInputs, built: int | None
) -> tuple[Start | None, StartResult]:
    """`surveys` are all of those at one location."""
    location, own = surveys[0].location, [each for each in surveys if each.kind == cause]
    try:
        if built is None:
            raise TooLittle("It needs the year in which the bridge was built.")
        method = _carbonation if cause == "carbonation" else _chloride
        start = method(sheet, own, _cover(sheet, surveys), inputs, built)
    except TooLittle as reason:
        return None, StartResult(location=location, cause=cause, words=str(reason))

    def year(age: float) -> int | None:
        return math.floor(built + age) if age < NEVER else None

    low, high = (NEVER, NEVER) if start.draws is None else edges(start.draws)
    return start, StartResult(
        location=location,
        cause=cause,
        words=start.words,
        year=year(start.age),
        earliest_year=None if start.draws is None else year(min(low, start.age)),
        latest_year=year(max(high, start.age)),
        estimated=True,
    )
