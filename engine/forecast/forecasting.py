"""Make a forecast."""

from typing import Any

from engine.bridge import Bridge, bridge_hash
from engine.forecast.draws import DRAWS
from engine.forecast.exposure import add_exposure, check_exposed
from engine.forecast.inputs import ForecastInputs, Observations
from engine.forecast.rates import Findings, defect_findings
from engine.forecast.reruns import Reruns
from engine.forecast.result import Course, ForecastResult, LevelLoss, first_lost
from engine.forecast.statements import stated
from engine.loading import LEVEL_TITLES, LEVELS, LoadingSet
from engine.loading.cases import rating_of
from engine.rating.build import loading_stamp
from engine.rating.deck import Progress
from engine.rating.trials import outside_results
from engine.record import Calculation, Table
from engine.version import VERSION

NOTHING = (
    "No corrosion has a rate. A line needs a defect with two dated surveys or the assessor's rate, or a "
    "carbonation or chloride survey with the bars behind it and a rate."
)


def check_inputs(bridge: Bridge, inputs: ForecastInputs, seen: Observations, first_year: int) -> Findings:
    """Raise `InputError` if the inputs do not fit the bridge. It rates nothing."""
    check_exposed(bridge, inputs, seen)
    return defect_findings(bridge, inputs, seen, first_year)


def _own_checks(bridge: Bridge) -> Bridge:
    """An outside result knows nothing of later corrosion, so it may not stand in for a check that does."""
    outside = outside_results(bridge)
    elements = (e.model_copy(update={"replaces": None}) if e in outside else e for e in bridge.elements)
    return bridge.model_copy(update={"elements": tuple(elements)})


def _tables(reruns: Reruns, line: Course) -> Calculation:
    numbers = range(1, len(reruns.growths) + 1)
    key = Table(
        title="Each loss is its surveyed value, plus its rate times the time from its start to the year's end",
        headings=("Loss", "Surveyed, %", "Start", "Rate, % a year"),
        decimals=(0, 1, 0, 3),
        rows=tuple(
            (f"{number}. {each.title}", each.present, f"{each.start:.2f}", each.rate)
            for number, each in zip(numbers, reruns.growths, strict=True)
        ),
    )
    losses = Table(
        title="Losses on the line, %",
        headings=("Year", *(f"Loss {number}" for number in numbers)),
        decimals=(0, *(1 for _ in numbers)),
        rows=tuple(
            (
                str(year),
                *(
                    float(min(e.present + gain, 100))
                    for e, gain in zip(reruns.growths, reruns.gains("line", year), strict=True)
                ),
            )
            for year in line.years
        ),
    )
    factors = Table(
        title="Capacity factors on the line",
        headings=("Year", *(LEVEL_TITLES[level] for level in reruns.levels)),
        decimals=(0, *(3 for _ in reruns.levels)),
        rows=tuple(
            (str(year), *(line.capacity_factors[level][row] for level in reruns.levels))
            for row, year in enumerate(line.years)
        ),
    )
    return Calculation(title="The reruns", tables=(key, losses, factors))


def _earliest(*years: int | None) -> int | None:
    return min((year for year in years if year), default=None)


def _courses(found: Findings, reruns: Reruns, seed: int, first: int, last: int) -> dict[str, Any]:
    line, lost = reruns.follow("line", first, last)
    worst, early = reruns.follow("worst", first, last) if reruns.uncertain else (None, {})
    best, late = reruns.follow("best", first, last) if reruns.uncertain else (None, {})
    levels = {
        level: LevelLoss(
            surveyed_factor=reruns.surveyed.factors[level],
            carried=level in lost,
            year=(year := lost.get(level)),
            earliest_year=_earliest(early.get(level), year) if worst else None,
            latest_year=late.get(level),
            check=reruns.years["line"][year].checks[level] if year else "",
        )
        for level in reruns.levels
    }
    found.working.append(_tables(reruns, line))
    found.assumptions.insert(0, stated("linear"))
    if worst:
        words = {"tail": f"{100 * reruns.tail:.2g}"}
        found.assumptions.insert(1, stated("band", draws=f"{DRAWS:,}", seed=str(seed), **words))
    if certain := [each.title for each in found.growths if each.rates is None]:
        found.assumptions.insert(1, stated("no-spread", names="; ".join(certain)))
    if reruns.refusals:
        year, reason = min(reruns.refusals)
        found.assumptions.append(stated("refused", year=str(year), reason=reason))
    return {"line": line, "worst": worst, "best": best, "levels": levels}


def _summary(rating: str, levels: dict[str, LevelLoss], first: int, last: int) -> str:
    if not (level := first_lost(rating, levels)):
        return f"The bridge is {LEVEL_TITLES[rating].lower()} already, so it has no level to lose."
    loss, name = levels[level], LEVEL_TITLES[level] + ("" if level in LEVELS else " loading")
    if loss.year == first:
        return f"{name} is lost by the end of {first}, and may be lost already."
    words = f"{name} is lost in {loss.year}" if loss.year else f"{name} is kept to {last}"
    if loss.earliest_year and loss.earliest_year != loss.year:
        return f"{words}; at the edge of the band it is lost in {loss.earliest_year}."
    return f"{words}."


def forecast(
    bridge: Bridge,
    inputs: ForecastInputs,
    seen: Observations,
    first_year: int,
    loading: LoadingSet,
    *,
    confirmed: bool = False,
    progress: Progress = lambda fraction, text: None,
) -> ForecastResult:
    last_year, found = first_year + inputs.years, check_inputs(bridge, inputs, seen, first_year)
    starts = add_exposure(found, bridge, inputs, seen, last_year)
    if not (found.growths or found.missing):
        found.missing.append(NOTHING)
    if any(each.estimated for each in starts):
        found.assumptions.append(stated("ingress"))
    if outside := outside_results(bridge):
        found.left_out.append(stated("outside", names=", ".join(each.name for each in outside)))
    said = ["Rating the bridge as surveyed"]

    def tick(text: str) -> None:
        said.extend([text] if text else [])
        progress(len(said) / (len(said) + 25), said[-1])

    reruns = Reruns(_own_checks(bridge), loading, found.growths, tick)
    rating = rating_of(reruns.surveyed.factors)
    courses, summary = {}, "There is too little data for a forecast."
    if not found.missing:
        courses = _courses(found, reruns, inputs.seed, first_year, last_year)
        summary = _summary(rating, courses["levels"], first_year, last_year)
    return ForecastResult(
        engine_version=VERSION,
        input_hash=bridge_hash(bridge),
        loading=loading_stamp(loading, confirmed=confirmed),
        first_year=first_year,
        last_year=last_year,
        rating=rating,
        summary=summary,
        missing=tuple(found.missing),
        left_out=tuple(found.left_out),
        assumptions=tuple(found.assumptions),
        rates=tuple(found.rates),
        starts=tuple(starts),
        reruns=len(reruns.known),
        working=tuple(found.working),
        **courses,
    )
