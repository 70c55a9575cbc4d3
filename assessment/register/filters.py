"""Search, filters and sorting of the register, shared by its page and the API."""

import django_filters as filters
from django import forms
from django.db.models import Case, F, Q, QuerySet, When

from assessment.core.api import IdFilter, WholeNumberFilter
from assessment.register.models import Level, Structure
from engine.version import VERSION

SEARCHED = ("reference", "name", "road", "obstacle", "place")
SORTS = {name: name for name in ("reference", "name", "road", "form", "year_built", "updated_at")}
SORTS["rating"] = "latest_rating__rank"
SORTS["capacity"] = "capacity__rank"
REQUIRED_RANK = Case(*(When(required_level=level, then=level.rank) for level in Level))
STATUSES = {
    "no_model": ("No model", Q(current_revision=None)),
    "not_rated": ("Not rated", Q(latest_rating=None)),
    "not_approved": ("No approved capacity", Q(capacity=None)),
    "below_required": ("Below the required level", Q(latest_rating__rank__lt=REQUIRED_RANK)),
    "changed": (
        "Changed since rated",
        Q(inputs_changed_at__gt=F("latest_rating__frozen_at"))
        | Q(latest_rating__isnull=False) & ~Q(latest_rating__engine_version=VERSION),
    ),
}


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
        "latest_rating__level", label="Rating", choices=Level.choices, empty_label="Any"
    )
    status = filters.ChoiceFilter(
        method="by_status",
        label="Status",
        choices=[(key, label) for key, (label, _) in STATUSES.items()],
        empty_label="Any",
    )
    built_from = WholeNumberFilter("year_built", "gte", label="Built from", min_value=0, max_value=9999)
    built_to = WholeNumberFilter("year_built", "lte", label="Built up to", min_value=0, max_value=9999)
    sort = filters.ChoiceFilter(
        method="sorted",
        label="Sort",
        choices=[(sign + key, sign + key) for key in SORTS for sign in ("", "-")],
    )

    def search(self, rows: QuerySet[Structure], name: str, text: str) -> QuerySet[Structure]:
        for word in text.split()[:10]:
            rows = rows.filter(Q(*((f"{field}__icontains", word) for field in SEARCHED), _connector=Q.OR))
        return rows

    def by_status(self, rows: QuerySet[Structure], name: str, status: str) -> QuerySet[Structure]:
        return rows.filter(STATUSES[status][1])

    def sorted(self, rows: QuerySet[Structure], name: str, key: str) -> QuerySet[Structure]:
        column = F(SORTS[key.lstrip("-")])
        order = column.desc(nulls_last=True) if key.startswith("-") else column.asc(nulls_last=True)
        return rows.order_by(order, "reference", "pk")
