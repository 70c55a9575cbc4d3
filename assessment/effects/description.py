"""The form that describes a file's members and load cases. The bridge file's schema judges the values."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms

from assessment.core.fields import field_for, label_for
from assessment.core.schema import Node, root_of
from assessment.effects.services import CARRIED
from assessment.tables.reader import folded
from engine.bridge.imported import Imported
from engine.errors import Path, Problem

Data = dict[str, Any]
_DECK = root_of(Imported).fields
_MEMBER = _DECK["members"].item.fields
#: The values of each kind of row, with any label that says more here than the schema's title.
MEMBER = {"length_m": "", "section": "", "free": "It has no supports"}
REGION = {"from_m": "", "to_m": "", "section": ""}
SUPPORT = {
    "at_m": "Support at",
    "kind": "Tension bars",
    "bearing_edge_mm": "Centre line to face",
    "anchorage_force_kn": "Anchorage force at an end",
}
CASE = {
    "kind": "",
    "factored": "Holds γfL and γf3",
    "level": "Level of traffic",
    "crowd_kn_m2": "Its crowd",
    "vehicle": "",
    "speed": "Its speed, if not normal",
    "accompanied_by": "Accompanied by load case",
}
COLUMNS = {"member": MEMBER, "regions": REGION, "supports": SUPPORT, "load_cases": CASE}
NODES = {
    "member": _MEMBER | {"free": Node({"type": "boolean"}, {})},
    "regions": _MEMBER["regions"].item.fields,
    "supports": _MEMBER["supports"].item.fields,
    "load_cases": _DECK["load_cases"].item.fields,
}
CHOICES = {
    ("supports", "kind"): {"end": "Stop there (end)", "internal": "Run on past (internal)"},
    ("load_cases", "factored"): {"False": "No", "True": "Yes"},
}
MAX_ROWS = {key: _MEMBER[key].most for key in ("supports", "regions")}


def _known(names: Iterable[str], described: Sequence[Data]) -> dict[str, Data]:
    """What the model says of each name, or nothing."""
    exact = {each["name"]: each for each in described}
    alike = {folded(name): each for name, each in exact.items()}
    return {name: exact.get(name) or alike.get(folded(name), {}) for name in names}


class DescriptionForm(forms.Form):
    stamp = forms.CharField(widget=forms.HiddenInput)
    based_on = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)
    source = forms.CharField(
        label="The analysis that gave the effects", help_text="The package, the model and its date."
    )
    moment_method = field_for(_DECK["moment_method"], blank=None, required=True, help_text="")
    shear_method = field_for(_DECK["shear_method"], blank=None, help_text="")
    torsion_method = field_for(_DECK["torsion_method"], blank=None, help_text="")
    condition_factor = field_for(_DECK["condition_factor"], required=True)
    note = forms.CharField(label="Note on this revision", max_length=500, required=False)

    def __init__(self, data: Any, model: Data, effects: Data, **initial: Any) -> None:
        deck = model.get("deck", {})
        held = deck if deck.get("analysis") == "imported" else {}
        usual = {"moment_method": "strain_compatibility", "condition_factor": 1}
        usual |= {key: deck[key] for key in ("source", *CARRIED) if key in deck}
        super().__init__(data, initial=usual | initial, use_required_attribute=False)
        #: The field that holds each place in the deck, and the words for each member and case.
        self.places: dict[Path, str] = {(key,): key for key in ("source", *CARRIED)}
        self.sections = {name: name for name in model["sections"]}
        known = _known((each["member"] for each in effects["members"]), held.get("members", ()))
        # Members keep the model's order, because defects give them by number.
        order = {each["name"]: number for number, each in enumerate(held.get("members", ()))}
        names = sorted(known, key=lambda name: order.get(known[name].get("name"), len(order)))
        self.members = [self._member(f"m{n}", name, known[name]) for n, name in enumerate(names)]
        cases = _known(effects["cases"], held.get("load_cases", ()))
        self.cases: list[Data] = [
            {"name": name, "fields": self._row(f"c{n}", name, "load_cases", values)}
            for n, (name, values) in enumerate(cases.items())
        ]

    def _row(self, prefix: str, subject: str, part: str, values: Data) -> dict[str, forms.BoundField]:
        for key, title in COLUMNS[part].items():
            node, choices = NODES[part][key], self.sections if key == "section" else CHOICES.get((part, key))
            field = field_for(
                node,
                choices=choices,
                blank="—",
                label=label_for(node, title),
                help_text="",
                initial=values.get(key),
            )
            field.widget.attrs["aria-label"] = f"{subject}: {field.label}"
            self.fields[f"{prefix}-{key}"] = field
        return {key: self[f"{prefix}-{key}"] for key in COLUMNS[part]}

    def _rows(self, prefix: str, name: str, key: str, held: Data) -> list[Data]:
        """Those that are held or were typed, and two more."""
        rows, limit, columns = held.get(key, ()), MAX_ROWS[key], COLUMNS[key]
        typed = [n + 1 for n in range(limit) if any(self.data.get(f"{prefix}-{key}{n}-{c}") for c in columns)]
        blank: list[Data] = [{}] * (min(limit, max([len(rows), *typed]) + 2) - len(rows))
        return [
            self._row(f"{prefix}-{key}{n}", f"{name}, {key[:-1]} {n + 1}", key, values)
            for n, values in enumerate([*rows, *blank])
        ]

    def _member(self, prefix: str, name: str, held: Data) -> Data:
        regions = self._rows(prefix, name, "regions", held)
        return {
            "name": name,
            "fields": self._row(prefix, name, "member", held | {"free": bool(held) and not held["supports"]}),
            "supports": self._rows(prefix, name, "supports", held),
            "regions": regions,
            "varies": any(field.value() for row in regions for field in row.values()),
        }

    def _values(self, fields: Mapping[str, forms.BoundField], path: Path) -> Data:
        given = {key: self.cleaned_data.get(field.name) for key, field in fields.items()}
        values = {key: value for key, value in given.items() if value not in (None, "")}
        self.places |= {(*path, key): field.name for key, field in fields.items()}
        return values

    def _filled(self, rows: Sequence[Data], path: Path) -> list[Data]:
        filled = [row for row in rows if any(field.value() not in (None, "") for field in row.values())]
        return [self._values(row, (*path, index)) for index, row in enumerate(filled)]

    def clean(self) -> None:
        self.deck: Data = {key: self.cleaned_data.get(key) for key in ("source", *CARRIED)}
        self.deck = {key: value for key, value in self.deck.items() if value != ""}
        self.deck |= {"members": [], "load_cases": []}
        for index, member in enumerate(self.members):
            path, free = ("members", index), member["fields"]["free"]
            values = {"name": member["name"], **self._values(member["fields"], path)}
            values |= {key: self._filled(member[key], (*path, key)) for key in MAX_ROWS}
            if values.pop("free") == bool(values["supports"]):
                self.add_error(free.name, "Either give its supports, or tick that it has none.")
            self.deck["members"].append(values)
        for index, case in enumerate(self.cases):
            values = {"name": case["name"], **self._values(case["fields"], ("load_cases", index))}
            for key in ("kind", "factored"):
                if key not in values and not case["fields"][key].errors:
                    self.add_error(case["fields"][key].name, "Choose one.")
            self.deck["load_cases"].append(values | {"factored": values.get("factored") == "True"})

    def refuse(self, problem: Problem) -> None:
        """Show a refusal at its field or, if it has none, under the name of its member or load case."""
        match problem.path:
            case ("deck", *rest) if tuple(rest) in self.places:
                self.add_error(self.places[tuple(rest)], problem.message)
            case ("deck", "members" | "load_cases" as key, int(index), *_):
                self.add_error(None, f"{self.deck[key][index]['name']}: {problem.message}")
            case ("deck", "members" | "load_cases" as key):
                self.add_error(None, f"{key.replace('_', ' ').capitalize()}: {problem.message}")
            case _:
                self.add_error(None, str(problem))
