"""The form for an external result. It gathers values; the service judges them."""

from typing import Any

from django import forms

from assessment.core.fields import FigureField
from assessment.evidence.attachments import MAX_BYTES
from assessment.evidence.forms import CHOOSE, date_field, number_field, prose_field
from engine.bridge import bridge_from_data
from engine.bridge.traffic import Traffic
from engine.bridge.unit_rules import FIRST_DECK
from engine.bridge.units import units_of
from engine.checks.elements.details.external import REPLACED, SUBJECTS
from engine.loading import LEVEL_TITLES
from engine.loading.cases import with_fire_engines
from engine.loading.model import CROWD
from engine.loading.special import CASES, case_words


def levels_of(model: dict[str, Any] | None) -> list[str]:
    traffic = Traffic.model_validate((model or {}).get("traffic") or {})
    return with_fire_engines(traffic, () if traffic.footbridge else ("fire_engine_1", "fire_engine_2"))


def vehicles_of(model: dict[str, Any] | None) -> dict[str, float | None]:
    """The special vehicles that a model is rated for. HB has its units."""
    traffic, deck = ((model or {}).get(key) or {} for key in ("traffic", "deck"))
    names = [
        *traffic.get("special_vehicles", ()),
        *(each["name"] for each in traffic.get("own_vehicles", ())),
    ]
    names += [
        each["vehicle"] for each in deck.get("load_cases", ()) if each.get("vehicle") not in (None, "HB")
    ]
    return dict.fromkeys(names) | ({"HB": traffic["hb_units"]} if traffic.get("hb_units") else {})


def _factor(label: str) -> forms.FloatField:
    field = number_field(label)
    field.validators += forms.FloatField(min_value=0, max_value=999).validators
    return field


def _jointed_spans(model: dict[str, Any] | None) -> list[int]:
    units = units_of(bridge_from_data(model)) if model else []
    return sorted({number for each in units if each.whole for number in each.spans})


class ResultForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Such as “Half joints at pier 2”.")
    subject = forms.ChoiceField(
        label="Feature or method", choices=[CHOOSE, *((key, each[0]) for key, each in SUBJECTS.items())]
    )
    dated = date_field("Date of the result")
    source = forms.CharField(
        label="Report or calculation", max_length=300, help_text="Its title, reference and author."
    )
    file = forms.FileField(
        label="Attachment", help_text=f"PDF, JPEG, PNG, WebP or TIFF, up to {MAX_BYTES // 1_000_000} MB."
    )
    method = prose_field("Method, loading and condition assumed")
    replaces = forms.ChoiceField(
        label="Check of Spanrate's that it replaces",
        required=False,
        choices=[
            ("", "None: it can only lower the rating"),
            *((key, words.capitalize()) for key, words in REPLACED.items()),
        ],
        help_text="For plastic analysis, non-linear analysis or membrane action. Shear is never replaced, and "
        "Spanrate's own figure is printed beside the result.",
    )
    model_2_k = _factor("K of model 2")

    def __init__(self, *args: Any, model: dict[str, Any] | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if model and (others := model.get("other_decks")):
            names = (model.get("deck_name", FIRST_DECK), *(each["name"] for each in others))
            choices = [("", "No deck in particular"), *((each, each) for each in names)]
            self.fields["deck"] = forms.ChoiceField(choices=choices, required=False)
        if spans := _jointed_spans(model):
            self.fields["spans"] = forms.TypedMultipleChoiceField(
                label="Spans in which it replaces a check",
                choices=[(each, f"Span {each}") for each in spans],
                coerce=int,
                required=False,
                widget=forms.CheckboxSelectMultiple,
                help_text="Needed where the lengths between the deck's joints differ.",
            )
        self.levels, self.vehicles = levels_of(model), vehicles_of(model)
        self.fields |= {f"level-{level}": _factor(LEVEL_TITLES[level]) for level in self.levels}
        if CROWD in self.levels:
            self.fields["level-crowd-for"] = FigureField("Crowd that its factor is for", "kN/m²", (0.5, 20))
        for name, units in self.vehicles.items():
            title = f"HB, {units:g} units," if units else name
            for number, case in enumerate(CASES):
                self.fields[f"vehicle-{number}-{name}"] = _factor(f"{title} {case_words(*case)}")

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get(f"level-{CROWD}") is not None and data.get("level-crowd-for", 0) is None:
            self.add_error("level-crowd-for", "Give the crowd that the factor multiplies.")

    def groups(self) -> dict[str, list[forms.BoundField]]:
        found = {
            kind: [each for each in self if each.name.startswith(f"{kind}-")] for kind in ("level", "vehicle")
        }
        about = [
            self[key]
            for key in ("name", "subject", "dated", "source", "file", "method", "deck", "spans")
            if key in self.fields
        ]
        lane_load = [] if CROWD in self.levels else [self["model_2_k"]]
        return {"about": about, "levels": [*found["level"], *lane_load], "vehicles": found["vehicle"]}

    def values(self) -> dict[str, Any]:
        data = self.cleaned_data
        levels = [{"level": level, "capacity_factor": data[f"level-{level}"]} for level in self.levels]
        for each in levels:
            if each["level"] == CROWD:
                each["crowd_kn_m2"] = data["level-crowd-for"]
        vehicles = [
            {
                "vehicle": name,
                "hb_units": units,
                "speed": speed,
                "accompanied": others,
                "reserve_factor": data[f"vehicle-{number}-{name}"],
            }
            for name, units in self.vehicles.items()
            for number, (speed, others) in enumerate(CASES)
        ]
        return {key: data[key] for key in (*self.base_fields, "deck", "spans") if key in data} | {
            "levels": [each for each in levels if each["capacity_factor"] is not None],
            "vehicles": [each for each in vehicles if each["reserve_factor"] is not None],
        }
