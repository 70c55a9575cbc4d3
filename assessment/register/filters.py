"""Search, filters and sorting of the register, shared by its list, the map, the exports and the API."""

import math
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import F, FilteredRelation, Q, QuerySet, Value
from django.db.models.functions import Lower

from assessment.approval.models import OPEN
from assessment.core.api import IdFilter, WholeNumberFilter
from assessment.register.models import Level, Structure, StructureQuerySet
from assessment.stock import statuses
from assessment.stock.standing import REQUIRED_RANK, STANDING, Basis

#: These are never null, so an index serves them in either direction.
PLAIN_SORTS = ("reference", "name", "road", "form", "updated_at")
SORTS = {
    **{name: name for name in (*PLAIN_SORTS, "year_built")},
    "rating": "rated_rank",
    "capacity": "capacity__rank",
    "earlier": "earlier_rank",
    "required": "required_rank",
    "review": "capacity__review_on",
    "measures_review": "record__review_on",
    "level_lost": "outlook__year",
    "waiting_since": "in_hand__updated_at",
}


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
        "standing_rank",
        method="by_level",
        label="Capacity",
        choices=Level.choices,
        empty_label="Any",
        help_text="The approved capacity or, with none, the lower of the earlier and latest ratings.",
    )
    basis = filters.ChoiceFilter(
        label="Basis", choices=Basis.choices, empty_label="Any", help_text="What that capacity rests on."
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
        """A structure has at most one of each of these relations. One that is not used costs nothing."""
        record = FilteredRelation("sub_standard_records", condition=Q(sub_standard_records__closed_on=None))
        in_hand = FilteredRelation("assessments", condition=Q(assessments__state__in=OPEN))
        rows = queryset.alias(record=record, in_hand=in_hand, required_rank=REQUIRED_RANK, **STANDING)
        return super().filter_queryset(rows)

    def search(self, rows: QuerySet[Structure], name: str, text: str) -> QuerySet[Structure]:
        for word in text.split()[:10]:
            rows = rows.filter(search_text__contains=Lower(Value(word)))
        return rows

    def by_level(self, rows: QuerySet[Structure], name: str, level: str) -> QuerySet[Structure]:
        return rows.filter(**{name: Level(level).rank})

    def by_status(self, rows: StructureQuerySet, name: str, key: str) -> QuerySet[Structure]:
        status = statuses.by_key()[key]
        return self.sorted(status.apply(rows), name, status.sort)

    def by_position(self, rows: QuerySet[Structure], name: str, placed: str) -> QuerySet[Structure]:
        return rows.filter(latitude__isnull=placed == "false")

    def within(self, rows: QuerySet[Structure], name: str, box: tuple[float, ...]) -> QuerySet[Structure]:
        return rows.filter(longitude__range=box[::2], latitude__range=box[1::2])

    def sorted(self, rows: QuerySet[Structure], name: str, key: str) -> QuerySet[Structure]:
        """Ties stay in the order in which they were added, and rows with no value come last."""
        column, falling = SORTS[key.lstrip("-")], key.startswith("-")
        if column in PLAIN_SORTS:
            return rows.order_by(key, "-pk" if falling else "pk")
        return rows.order_by(
            F(column).desc(nulls_last=True) if falling else F(column).asc(nulls_last=True), "pk"
        )
