from typing import Any

from assessment.evidence.deck import names_for
from assessment.forecast.observations import observe
from assessment.register.models import Structure
from assessment.studies.nested import NestedForm
from engine.bridge import Bridge
from engine.bridge.elements.base import Deteriorating
from engine.forecast.exposure import locations_of
from engine.forecast.inputs import CorrosionRate, DefectRate, ExposedBars, ForecastInputs
from engine.forecast.measures import Measure, measures_of

RATE = list(CorrosionRate.model_fields)


def _name(measure: Measure, measures: list[Measure]) -> str:
    """A label, where it names only this defect, stays right when others are added or repaired."""
    defect, label = measure.defect, measure.defect.record.label
    shared = any(each.defect != defect and each.defect.record.label == label for each in measures)
    return label if label and not (shared or defect.element or label.startswith("#")) else defect.key


def forecast_form(data: Any, last: dict[str, Any], bridge: Bridge, structure: Structure) -> NestedForm:
    # A place in the file may since have passed to another defect, so only rates given by label are offered again.
    kept = [each for each in last.get("rates", ()) if not each["defect"].startswith("#")]
    form, seen = NestedForm(data, last | {"rates": kept}), observe(structure, bridge)
    form.add("The forecast", ForecastInputs, ["years", "survey_error_pct", "seed"])
    counts, measures = {each.defect: len(each.earlier) + 1 for each in seen.histories}, measures_of(bridge)
    for measure in measures:
        if count := counts.get(measure.defect.key):
            words = f"Leave it empty to fit the rate to its {count} surveys."
        elif measure.needed:
            words = "It has one survey, so there is no line without your rate. Give 0 if it has stopped."
        else:
            words = "Leave it empty if no section is being lost."
        fixed = {"defect": _name(measure, measures)}
        fixed |= {} if measure.quantity == "section_loss" else {"quantity": measure.quantity}
        form.add(measure.title, DefectRate, RATE, ("rates",), fixed, help=words)
    given = {each.basis or each.kind for each in seen.surveys}
    thresholds = {"carbonation": "carbonation_margin_mm"}
    thresholds |= {basis: f"chloride_threshold_{basis}_pct" for basis in ("cement", "concrete")}
    if keys := [key for name, key in thresholds.items() if name in given]:
        form.add("When corrosion starts", ForecastInputs, keys)
    elements = [each.name for each in bridge.elements if isinstance(each, Deteriorating)]
    choices = {"element": elements} if elements else {"bars": names_for(bridge, "bars")}
    choices |= {"deck": decks} if (decks := names_for(bridge, "deck")) else {}
    for location in (each[0].location for each in locations_of(seen).values()):
        keys = [*["element"] * bool(elements), *["deck"] * bool(decks), "bars", "from_m", "to_m", *RATE]
        words = "To bring corrosion that has not been found into the line. It adds to any defect there."
        title, fixed = f"Bars behind {location}", {"location": location}
        form.add(title, ExposedBars, keys, ("exposed",), fixed, help=words, choices=choices)
    return form
