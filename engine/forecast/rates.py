"""The rate of corrosion at each defect: the assessor's, or a straight line through its surveys (A2.5)."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from engine.bridge import Bridge
from engine.bridge.deterioration import Deterioration, GeneralCorrosion, LocalCorrosion
from engine.bridge.raw import holders
from engine.bridge.units import named_decks
from engine.errors import InputError, dotted
from engine.forecast.draws import DRAWS, edges, generator, rate_draws
from engine.forecast.growth import Growth
from engine.forecast.inputs import CorrosionRate, ForecastInputs, Observations, decimal_year
from engine.forecast.measures import TENDON_KEYS, Measure, amount, measures_of, named_defect
from engine.forecast.result import RateResult
from engine.forecast.statements import stated
from engine.mechanics.arrays import Floats
from engine.rating.trials import all_defects
from engine.record import Calculation, Notice, Sheet, Table, Term, greatest, sqrt

#: A shorter record shows the error of measurement, and no rate.
LEAST_YEARS = 1


@dataclass
class Findings:
    """What the defects and the surveys give to a forecast."""

    growths: list[Growth] = field(default_factory=list)
    rates: list[RateResult] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    left_out: list[Notice] = field(default_factory=list)
    assumptions: list[Notice] = field(default_factory=list)
    working: list[Calculation] = field(default_factory=list)


@dataclass(frozen=True)
class Fit:
    rate: float
    draws: Floats | None


def fit_rate(
    sheet: Sheet, times: Floats, losses: Floats, error: float | None, random: np.random.Generator
) -> Fit:
    """Least squares. The scatter is that about the line, or the stated error of measurement if greater."""
    count, t, q = len(times), times - times.mean(), losses - losses.mean()
    s_tt = sheet.given("", "Sum of the squares of time about its mean", "S_tt", t @ t, "years²")
    s_tq = sheet.given("", "Sum of the products of time and loss about their means", "S_tq", t @ q, "% years")
    rate = sheet.step("A2.5", "Fitted rate", "r", s_tq / s_tt, "% a year")
    spreads = []
    if count > 2:
        squares = Term("S_e", np.sum((q - rate.value * t) ** 2))
        scatter = sheet.step("", "Scatter about the line", "s", sqrt(squares / (Term("n", count) - 2)), "%")
        own = sheet.step("", "Standard error of the rate", "s_r", scatter / sqrt(s_tt), "% a year")
        spreads.append(own.value * random.standard_t(count - 2, DRAWS))
    if error:
        title = "Standard error of the rate, from that of measurement"
        given = sheet.step("", title, "s_m", Term("e", error) / sqrt(s_tt), "% a year")
        spreads.append(given.value * random.standard_normal(DRAWS))
    widest = max(spreads, key=lambda each: edges(each)[1], default=None)
    if widest is None or edges(widest)[1] < 1e-9:
        return Fit(float(rate), None)
    return Fit(float(rate), greatest(rate + Term("", widest), 0).value)


def stated_rate(sheet: Sheet, rate: CorrosionRate, random: np.random.Generator) -> Fit:
    limits = f"From {rate.least_pct_per_year} to {rate.greatest_pct_per_year}."
    note = "" if rate.least_pct_per_year is None else limits
    sheet.given("A2.5", "The assessor's rate", "r", rate.pct_per_year, "% a year", note)
    return Fit(rate.pct_per_year, rate_draws(rate, random))


def _histories(bridge: Bridge, seen: Observations) -> dict[str, list[Deterioration]]:
    found: dict[str, list[Deterioration]] = {}
    for number, history in enumerate(seen.histories):
        defect = named_defect(bridge, history.defect, ("histories", number, "defect"))
        dates = {defect.record.recorded_on, *(each.recorded_on for each in found.get(defect.key, ()))}
        for index, each in enumerate(history.earlier):
            path, last = ("histories", number, "earlier", index), defect.record.recorded_on
            if each.type != defect.record.type:
                raise InputError(f"expected {defect.record.type}, as the defect is", (*path, "type"))
            if not (last and each.recorded_on) or each.recorded_on > last or each.recorded_on in dates:
                message = (
                    "expected a date of its own, before the recorded_on of the defect in the bridge file"
                )
                raise InputError(message, (*path, "recorded_on"))
            dates.add(each.recorded_on)
        found.setdefault(defect.key, []).extend(history.earlier)
    return found


def _stated(bridge: Bridge, inputs: ForecastInputs) -> dict[tuple[str, str], CorrosionRate]:
    found: dict[tuple[str, str], CorrosionRate] = {}
    growing = {(each.defect.key, each.quantity) for each in measures_of(bridge)}
    for number, rate in enumerate(inputs.rates):
        defect = named_defect(bridge, rate.defect, ("rates", number, "defect"))
        if (key := (defect.key, rate.quantity)) not in growing:
            raise InputError(f"{defect.title} has no {rate.quantity} that can grow", ("rates", number))
        if key in found:
            raise InputError(f"{defect.title} has a rate already", ("rates", number))
        found[key] = rate
    return found


def _surveys(
    sheet: Sheet, bridge: Bridge, measure: Measure, earlier: list[Deterioration]
) -> tuple[Floats, Floats]:
    dated = sorted(
        (each.recorded_on, amount(bridge, measure, each))
        for each in (*earlier, measure.defect.record)
        if each.recorded_on and not isinstance(each, GeneralCorrosion)
    )
    if dated:
        rows = tuple((day.isoformat(), f"{decimal_year(day):.2f}", loss) for day, loss in dated)
        headings = ("Date", "Time, years", "Loss, %")
        sheet.table(Table(title="Surveys", headings=headings, decimals=(0, 2, 1), rows=rows))
    return np.array([decimal_year(day) for day, _ in dated]), np.array([loss for _, loss in dated])


def _target(measure: Measure) -> LocalCorrosion | tuple[int, str]:
    record = measure.defect.record
    if not isinstance(record, LocalCorrosion | GeneralCorrosion):
        return measure.defect.index, TENDON_KEYS[measure.quantity]
    place = record.model_dump(include={"bars", "from_m", "to_m", "members", "deck", "affected_pct"})
    return LocalCorrosion(type="local_corrosion", section_loss_pct=0, **place)


def _add(
    found: Findings,
    bridge: Bridge,
    inputs: ForecastInputs,
    measure: Measure,
    earlier: list[Deterioration],
    given: CorrosionRate | None,
    first_year: int,
) -> None:
    sheet, record, title = Sheet(), measure.defect.record, measure.title
    random, present = generator(inputs.seed, title), amount(bridge, measure, record)
    times, losses = _surveys(sheet, bridge, measure, earlier)
    fit, words = None, "It needs two dated surveys a year or more apart, or the assessor's rate."
    if len(times) and times[-1] - times[0] >= LEAST_YEARS - 0.005:
        fit, words = fit_rate(sheet, times, losses, inputs.survey_error_pct, random), ""
        if fit.rate < -1e-9:
            fit, words = None, "Its surveys show less loss as time goes on, so it needs the assessor's rate."
    fitted = fit
    if given:
        fit, words = stated_rate(sheet, given, random), "The assessor's"
        if fitted and fitted.rate > fit.rate + 1e-9:
            found.left_out.append(stated("slower", title, name=title, rate=f"{fitted.rate:.2f}"))
    elif fit:
        words, last = f"Fitted to {len(times)} surveys", (losses[-1] - losses[-2]) / (times[-1] - times[-2])
        if fit.draws is not None and last > edges(fit.draws)[1]:
            found.left_out.append(stated("quickening", title, name=title, rate=f"{last:.2f}"))
    if sheet.steps:
        found.working.append(sheet.calculation(f"Rate of corrosion: {title}"))
    if not fit:
        found.rates.append(RateResult(title=title, source="none", words=words, present_pct=present))
        found.missing.append(f"{title}. {words}")
        return
    if not record.recorded_on:
        found.assumptions.append(stated("undated", title, name=title, year=str(first_year)))
    start = decimal_year(record.recorded_on) if record.recorded_on else first_year
    rate, element = max(fit.rate, 0), measure.defect.element
    found.growths.append(Growth(title, element, _target(measure), present, start, rate, rates=fit.draws))
    found.rates.append(
        RateResult(
            title=title,
            source="assessor" if given else "fitted",
            words=words,
            present_pct=present,
            pct_per_year=rate,
            band_pct_per_year=None if fit.draws is None else edges(fit.draws),
        )
    )


def _stated_losses(bridge: Bridge) -> Iterator[str]:
    """Damage that is a figure in the model, and no record, so that nothing dates it."""
    for deck in named_decks(bridge):
        if (factor := getattr(deck.bridge.deck, "condition_factor", 1)) < 1:
            yield f"{deck.name if deck.among_others else 'the deck'}'s condition factor of {factor:g}"
    for element in bridge.elements:
        for path, part in holders(element.model_dump(exclude={"deterioration"}), ()):
            for key, steel in (("section_loss_pct", dotted(path)), ("links_loss_pct", "links")):
                if part.get(key):
                    yield f"{element.name}, {part[key]:g}% lost from {steel}"
            if part.get("corrosion_cracks"):
                yield f"{element.name}, cracks over {dotted(path)}"


def defect_findings(bridge: Bridge, inputs: ForecastInputs, seen: Observations, first_year: int) -> Findings:
    found, histories, given = Findings(), _histories(bridge, seen), _stated(bridge, inputs)
    followed = set()
    for measure in measures_of(bridge):
        key, rate = measure.defect.key, given.get((measure.defect.key, measure.quantity))
        if measure.needed or rate:
            _add(found, bridge, inputs, measure, histories.get(key, []), rate, first_year)
            followed.add(key)
    held = [each.title for each in all_defects(bridge) if each.key not in followed]
    if held := [*held, *_stated_losses(bridge)]:
        found.left_out.append(stated("held", names="; ".join(held)))
    return found
