"""The list of structures, whose columns follow its filter."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Prefetch
from django.http import HttpRequest

from assessment.approval.models import Assessment, Measure, SubStandard
from assessment.core.http import actor
from assessment.register.models import Structure, StructureQuerySet
from assessment.stock import statuses
from assessment.stock.filters import StructureFilter
from assessment.stock.sorting import SORTS
from assessment.stock.standing import with_outlook

HEADINGS = {
    "reference": "Reference",
    "name": "Name",
    "road": "Road",
    "form": "Form",
    "year_built": "Built",
    "required": "Required",
    "capacity": "Approved capacity",
    "earlier": "Imported rating",
    "rating": "Latest rating",
    "review": "Review by",
    "measures": "Interim measures",
    "measures_review": "Review measures by",
    "level_lost": "Forecast",
    "assessment": "Assessment",
    "waiting_since": "Waiting since",
}


def filtered(request: HttpRequest) -> StructureFilter:
    """If a filter cannot be read nothing is found, since the whole stock would pass for the answer."""
    visible = Structure.objects.visible_to(actor(request))
    found = StructureFilter(request.GET, visible)
    if found.errors.keys() - {"sort"}:
        found.queryset = visible.none()
    return found


def in_full(columns: tuple[str, ...], rows: StructureQuerySet) -> StructureQuerySet:
    rows = rows.with_ratings().defer(
        "notes", "search_text", "latest_rating__factors", "earlier_rating__notes"
    )
    if "measures" in columns:
        records = SubStandard.objects.open().prefetch_related(
            Prefetch("measures", Measure.objects.filter(ended_on=None))
        )
        rows = rows.prefetch_related(Prefetch("sub_standard_records", records, "records"))
    if "assessment" in columns:
        rows = rows.prefetch_related(Prefetch("assessments", Assessment.objects.open(), "open_assessments"))
    return with_outlook(rows) if "level_lost" in columns else rows


def _status(found: StructureFilter) -> statuses.Status | None:
    return statuses.by_key().get(found.form.cleaned_data.get("status", ""))


def columns_of(found: StructureFilter) -> tuple[str, ...]:
    status = _status(found)
    return ("reference", "name", *(status.columns if status else statuses.USUAL))


def layout(found: StructureFilter, shown: Iterable[Structure]) -> dict[str, Any]:
    """The status that was chosen, its columns, and for each heading the sort that a click gives."""
    status = _status(found)
    sort = found.form.cleaned_data.get("sort") or (status.sort if status else "reference")
    imported = sort.lstrip("-") == "earlier" or any(each.earlier_rating_id for each in shown)
    columns = [key for key in columns_of(found) if key != "earlier" or imported]
    order = {sort[1:]: "descending"} if sort.startswith("-") else {sort: "ascending"}
    return {
        "status": status,
        "columns": columns,
        "headings": [
            (key, HEADINGS[key], key in SORTS and (f"-{key}" if key == sort else key), order.get(key))
            for key in columns
        ],
    }
