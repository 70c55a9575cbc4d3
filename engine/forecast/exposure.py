"""Corrosion that has yet to be found: it starts when the surveys say, and runs at the assessor's rate."""

import functools

import numpy as np

from engine.bridge import Bridge, bridge_data, bridge_from_data
from engine.bridge.deterioration import LocalCorrosion
from engine.bridge.elements.base import Deteriorating
from engine.errors import InputError, Problem
from engine.forecast.draws import edges, generator
from engine.forecast.growth import Growth
from engine.forecast.inputs import ExposedBars, ForecastInputs, IngressSurvey, Observations, folded
from engine.forecast.rates import Findings, stated_rate
from engine.forecast.result import RateResult, StartResult
from engine.forecast.starts import Cause, Start, estimate
from engine.forecast.statements import stated
from engine.rating import validate
from engine.rating.trials import with_defects
from engine.record import Sheet

CAUSES: tuple[Cause, ...] = ("carbonation", "chloride")


def locations_of(seen: Observations) -> dict[str, list[IngressSurvey]]:
    """Those with carbonation or chlorides, each with all of its surveys."""
    found: dict[str, list[IngressSurvey]] = {}
    for survey in seen.surveys:
        found.setdefault(folded(survey.location), []).append(survey)
    return {name: surveys for name, surveys in found.items() if any(e.kind in CAUSES for e in surveys)}


def _record(given: ExposedBars) -> LocalCorrosion:
    place = given.model_dump(include={"bars", "from_m", "to_m", "members", "deck"})
    return LocalCorrosion(type="local_corrosion", section_loss_pct=0, **place)


def check_exposed(bridge: Bridge, inputs: ForecastInputs, seen: Observations) -> None:
    locations = locations_of(seen)
    elements = [each.name for each in bridge.elements if isinstance(each, Deteriorating)]
    for number, given in enumerate(inputs.exposed):
        path = ("exposed", number)
        if folded(given.location) not in locations:
            known = "; ".join(each[0].location for each in locations.values()) or "there are none"
            message = f"no carbonation or chloride survey has this location; expected one of: {known}"
            raise InputError(message, (*path, "location"))
        if given.element not in (*elements, *[""] * bool(bridge.deck)):
            known = "; ".join(elements) or "there are none"
            raise InputError(f"expected an element that takes defects: {known}", (*path, "element"))
        try:
            validate(bridge_from_data(bridge_data(with_defects(bridge, given.element, [_record(given)]))))
        except InputError as error:
            keys = ExposedBars.model_fields
            raise InputError(
                Problem(each.message, (*path, *(key for key in each.path[-1:] if key in keys)))
                for each in error.problems
            ) from None


def _add(found: Findings, given: ExposedBars, starts: list[Start], built: int, seed: int) -> None:
    element = f"{holder}, " if (holder := given.element or given.deck) else ""
    title = f"{given.location}: {element}{given.bars}, {given.from_m:g} to {given.to_m:g} m"
    sheet, start = Sheet(), built + min(each.age for each in starts)
    sheet.given("", "Corrosion starts", "t_0", start, note="The earlier of carbonation and chlorides.")
    fit, drawn = stated_rate(sheet, given, generator(seed, title)), None
    if any(each.draws is not None for each in starts):
        ages = (np.asarray(each.age if each.draws is None else each.draws) for each in starts)
        drawn = built + functools.reduce(np.minimum, ages)
    found.working.append(sheet.calculation(f"Rate of corrosion: {title}"))
    found.growths.append(Growth(title, given.element, _record(given), 0, start, fit.rate, drawn, fit.draws))
    found.rates.append(
        RateResult(
            title=title,
            source="assessor",
            words="The assessor's, from when corrosion starts",
            present_pct=0,
            pct_per_year=fit.rate,
            band_pct_per_year=None if fit.draws is None else edges(fit.draws),
        )
    )


def add_exposure(
    found: Findings, bridge: Bridge, inputs: ForecastInputs, seen: Observations, last_year: int
) -> list[StartResult]:
    results = []
    for name, surveys in locations_of(seen).items():
        location, starts, own = surveys[0].location, [], []
        for cause in (each for each in CAUSES if any(survey.kind == each for survey in surveys)):
            start, result = estimate(sheet := Sheet(), cause, surveys, inputs, bridge.year_built)
            own.append(result)
            if start:
                starts.append(start)
                title = f"Start of corrosion by {cause} (Model Code 1990): {location}"
                found.working.append(sheet.calculation(title))
        results += own
        exposed = [each for each in inputs.exposed if folded(each.location) == name]
        unknown = [f"{location}, {each.cause}. {each.words}" for each in own if not each.estimated]
        years = [year for each in own for year in (each.year, each.earliest_year) if year]
        if exposed and unknown:
            found.missing += unknown
        elif exposed and bridge.year_built:
            for given in exposed:
                _add(found, given, starts, bridge.year_built, inputs.seed)
        elif years and min(years) <= last_year:
            found.left_out.append(stated("unplaced", name, name=location, year=str(min(years))))
        elif unknown:
            found.left_out.append(stated("unestimated", name, name=location))
    return results
