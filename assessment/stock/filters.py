"""Search, filters and sorting of the register, shared by its list, the map, the exports and the API."""

import math
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import QuerySet

from assessment.core.api import IdFilter, WholeNumberFilter
from assessment.register.levels import Level
from assessment.register.models import Structure, StructureQuerySet
from assessment.register.search import plain
from assessment.stock import statuses
from assessment.stock.sorting import SORTS, in_order, with_work_in_hand
from assessment.stock.standing import BASES, Basis, standing_at


class BoxField(forms.CharField):
    def clean(self, value: Any) -> Any:
        if not (text := super().clean(value)):
            return None
        try:
            west, south, east, north = box = tuple(map(float, text.split(",")))
            if all(map(math.isfinite, box)) and -180 <= west < east <= 180 and -90 <= south < north <= 90:
                return box
        except ValueError:
            pass
        raise forms.ValidationError("Expected west, south, east and north in degrees, such as -2,51.5,-1,52.")


class BoxFilter(filters.CharFilter):
    field_class = BoxField


def _status_choices() -> list[Any]:
    groups = statuses.statuses().items()
    return [(title, [(key, each.label) for key, each in group.items()]) for title, group in groups]


class StructureFilter(filters.FilterSet):
    q = filters.CharFilter(
        method="search",
        label="Search",
        max_length=200,
        help_text="Words in the reference, name, road, obstacle or place.",
        widget=forms.TextInput({"type": "search", "placeholder": "Reference, name, road or place"}),
    )
    reference = filters.CharFilter(lookup_expr="iexact")
    owner = IdFilter(label="Owner")
    structural_form = filters.ChoiceFilter(
        "form", label="Form", choices=Structure.Form.choices, empty_label="Any"
    )
    rating = filters.ChoiceFilter(
        "rated_rank", method="by_level", label="Rating", choices=Level.choices, empty_label="Any"
    )
    capacity = filters.ChoiceFilter(
        method="by_capacity",
        label="Capacity",
        choices=Level.choices,
        empty_label="Any",
        help_text="The approved capacity or, with none, the lower of the earlier and latest ratings.",
    )
    basis = filters.ChoiceFilter(
        method="by_basis",
        label="Basis",
        choices=Basis.choices,
        empty_label="Any",
        help_text="What that capacity rests on.",
    )
    status = filters.ChoiceFilter(
        method="by_status",
        label="Status",
        choices=[choice for _, group in _status_choices() for choice in group],
        empty_label="Any",
    )
    built_from = WholeNumberFilter("year_built", "gte", label="Built from", min_value=0, max_value=9999)
    built_to = WholeNumberFilter("year_built", "lte", label="Built up to", min_value=0, max_value=9999)
    placed = filters.ChoiceFilter(
        method="by_position",
        label="Has a position",
        choices=[("true", "Yes"), ("false", "No")],
        empty_label="Any",
    )
    archived = filters.ChoiceFilter(
        method="unchanged", label="Archived", choices=[("true", "Only archived")], empty_label="Left out"
    )
    bbox = BoxFilter(method="within", label="Area", help_text="West, south, east and north, in degrees.")
    sort = filters.ChoiceFilter(
        method="sorted",
        label="Sort",
        choices=[(sign + key, sign + key) for key in SORTS for sign in ("", "-")],
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.form.fields["status"].widget.choices = [("", "Any"), *_status_choices()]

    def filter_queryset(self, queryset: QuerySet[Structure]) -> QuerySet[Structure]:
        rows = queryset.filter(archived_at__isnull=not self.form.cleaned_data.get("archived"))
        return super().filter_queryset(with_work_in_hand(rows))

    def unchanged(self, rows: QuerySet[Structure], name: str, value: str) -> QuerySet[Structure]:
        return rows

    def search(self, rows: QuerySet[Structure], name: str, text: str) -> QuerySet[Structure]:
        for word in text.split()[:10]:
            rows = rows.filter(search_text__contains=plain(word) or word)
        return rows

    def by_level(self, rows: QuerySet[Structure], name: str, level: str) -> QuerySet[Structure]:
        return rows.filter(**{name: Level(level).rank})

    def by_capacity(self, rows: QuerySet[Structure], name: str, level: str) -> QuerySet[Structure]:
        return rows.filter(standing_at(Level(level)))

    def by_basis(self, rows: QuerySet[Structure], name: str, basis: str) -> QuerySet[Structure]:
        return rows.filter(BASES[Basis(basis)][0])

    def by_status(self, rows: StructureQuerySet, name: str, key: str) -> QuerySet[Structure]:
        status = statuses.by_key()[key]
        return in_order(status.apply(rows), status.sort)

    def by_position(self, rows: QuerySet[Structure], name: str, placed: str) -> QuerySet[Structure]:
        return rows.filter(latitude__isnull=placed == "false")

    def within(self, rows: QuerySet[Structure], name: str, box: tuple[float, ...]) -> QuerySet[Structure]:
        return rows.filter(longitude__range=box[::2], latitude__range=box[1::2])

    def sorted(self, rows: QuerySet[Structure], name: str, key: str) -> QuerySet[Structure]:
        return in_order(rows, key)
