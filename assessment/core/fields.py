"""The form field for one value of a schema. A field only reads what is typed: the model judges it."""

import re
from collections.abc import Mapping
from typing import Any

import yaml
from django import forms

from assessment.core.schema import Node, spelt
from engine.bridge.document import read_document
from engine.errors import InputError
from engine.loading import LEVEL_TITLES

_TITLES = {"true": "Yes", "false": "No", "hb": "HB", "cs455": "CS 455", "formula": "CS 455 formulae"}


class NamesField(forms.CharField):
    """A list, typed between commas."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(spelt, value)) if isinstance(value, list | tuple) else value

    def entries(self, text: str) -> list[str]:
        return text.split(",")

    def clean(self, value: Any) -> list[str]:
        return [each.strip() for each in self.entries(super().clean(value)) if each.strip()]


class NumbersField(NamesField):
    """Spaces and semicolons part numbers too."""

    def entries(self, text: str) -> list[str]:
        if re.search(r"\d,\d", text) and re.search(r"[\s;]", text):
            raise forms.ValidationError("A comma here could be a decimal point. Write numbers as 1.2, 3.9.")
        return re.split(r"[\s,;]+", text)


class YamlField(forms.CharField):
    """For a shape that has no field of its own."""

    widget = forms.Textarea({"rows": 2})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, str) or not value:
            return value or ""
        return yaml.safe_dump(value, default_flow_style=True, sort_keys=False, allow_unicode=True).strip()

    def clean(self, value: Any) -> Any:
        try:
            return read_document(f"value: {' '.join(super().clean(value).splitlines())}").data["value"]
        except InputError as error:
            raise forms.ValidationError([each.message for each in error.problems]) from None


def choice_title(value: str) -> str:
    return _TITLES.get(value) or LEVEL_TITLES.get(value) or value.replace("_", " ").capitalize()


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
    if node.kind == "number":
        return (forms.IntegerField if node.schema["type"] == "integer" else forms.FloatField)(**options)
    if node.is_flat_list:
        return (NumbersField if node.item.schema.get("type") == "number" else NamesField)(**options)
    return (forms.CharField if node.kind in ("text", "date") else YamlField)(**options)
