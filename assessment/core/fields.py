"""The form field for one value of a schema. A field only reads what is typed: the model judges it."""

from collections.abc import Mapping
from typing import Any

from django import forms

from assessment.core import typed
from assessment.core.schema import Node

#: Words for choices, where the value itself will not do.
CHOICE_TITLES = {
    "true": "Yes", "false": "No", "i": "I section", "polygon": "Any polygon", "formula": "Formulae",
    "known_cov": "Known coefficient of variation", "en13791": "BS EN 13791",
    "bayesian": "Bayesian updating", "mean_lower_bound": "Lower bound to the mean",
    "deformed_type_1": "Deformed, type 1", "deformed_type_2": "Deformed, type 2",
    "pre_tensioned": "Pre-tensioned", "post_tensioned": "Post-tensioned",
    "prestressing": "Prestressing steel", "superimposed": "Other superimposed",
    "imported": "Imported load effects", "frame": "Frame: box, portal or arch",
    "plate": "Plate, by its outline",
    "hb": "HB", "accompanying": "Accompanying traffic",
    "fire_engine_1": "Fire engine, group 1", "fire_engine_2": "Fire engine, group 2",
    "26t": "26 t", "18t": "18 t", "7.5t": "7.5 t", "3t": "3 t",
    "cs455": "CS 455", "eurocode": "Eurocode 2", "reduced_solid": "Equation 6.7.1", "ribs": "Ribs as beams",
    "base": "Spread base", "wall": "Reinforced wall", "plain_wall": "Plain wall or abutment", "x": "x", "y": "y",
    "column": "Column or pier", "tension_member": "Prestressed tie or hanger", "round_ended": "Round-ended",
    "quasi_permanent": "Quasi-permanent", "match_cast": "Match-cast",
    "any": "Every loading", "lane_load": "Lane load of model 2", "variable": "Other variable action",
    "wheel_punching": "Punching under wheels", "column_punching": "Punching at a column or bearing",
    "in_plane": "In-plane forces in a slab", "strut_and_tie": "Strut-and-tie model",
    "external": "External result or feature", "running_on": "Bars running on", "free": "None",
    "membrane_action": "Compressive membrane action", "plastic_analysis": "Yield-line or other plastic analysis",
    "non_linear_analysis": "Non-linear analysis", "slab_bending": "Bending in a slab deck",
    "aip": "AIP in draft", "aip_proposed": "AIP proposed", "cu_cuso4": "Cu/CuSO₄", "ag_agcl": "Ag/AgCl",
    "deck_slab_bending": "Bending in the slab between beams", "cantilever_bending": "Bending in edge cantilevers",
}  # fmt: skip


class TypedField(forms.CharField):
    """It reads text as the editor does."""

    def __init__(self, node: Node, **options: Any) -> None:
        self.node = node
        super().__init__(**options)

    def prepare_value(self, value: Any) -> str:
        return value if isinstance(value, str) else typed.as_text(self.node, value, ", ")

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return typed.value(self.node, text) if text else None
        except typed.Unreadable as error:
            raise forms.ValidationError(str(error)) from None


class FigureField(TypedField):
    """A figure that no schema describes. Its label gains the unit."""

    def __init__(
        self, label: str, unit: str, limits: tuple[float, float] | None = None, **options: Any
    ) -> None:
        node, self.limits = Node({"type": "number"}, {}, title=label, unit=unit), limits
        super().__init__(node, **{"label": label_for(node), "required": False, **options})

    def clean(self, value: Any) -> Any:
        figure = super().clean(value)
        if figure is not None and self.limits and not self.limits[0] <= figure <= self.limits[1]:
            low, high = self.limits
            raise forms.ValidationError(f"Enter a figure from {low:g} to {high:g} {self.node.unit}.")
        return figure


def choice_title(value: str) -> str:
    return CHOICE_TITLES.get(value) or value[:1].upper() + value[1:].replace("_", " ").replace("hdpe", "HDPE")


def label_for(node: Node, title: str = "") -> str:
    return f"{title or node.title} ({node.unit})" if node.unit else title or node.title


def field_for(
    node: Node, *, choices: Mapping[str, str] | None = None, blank: str | None = "", **options: Any
) -> forms.Field:
    """`choices` limit a name to those on offer, and `blank` labels the choice of none. `options` are Django's."""
    options = {"label": label_for(node), "help_text": node.description, "required": False, **options}
    if choices or node.kind == "choice":
        titles = choices or {each: choice_title(each) for each in node.choices}
        return forms.ChoiceField(
            choices=[*([] if blank is None else [("", blank)]), *titles.items()], **options
        )
    if node.kind == "flag":
        return forms.BooleanField(**{**options, "required": False})
    if node.kind == "table":
        options.setdefault("widget", forms.Textarea({"rows": 2}))
    return TypedField(node, **options)
