"""A screening as plain data, its hash, and its downloads."""

import datetime
from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from django.utils import timezone

from assessment.core.errors import Conflict
from assessment.core.http import download, file_name
from assessment.screening import axles
from assessment.screening.models import Screening
from assessment.tables import CONTENT_TYPES, write_table
from reports.attachments import data_hash
from reports.screening import Sheet, render_screening

Finding = dict[str, Any]
_KEPT = (
    *("organisation_name", "made_by_name", "title", "haulier", "route_name", "typed"),
    *("low_speed", "alone", "verdict", "counts", "engine_version"),
)
_COLUMNS = {
    "reference": "Reference",
    "name": "Name",
    "verdict": "Verdict",
    "reserve_factor": "Reserve factor",
    "check": "Governing check",
    "place": "Place",
    "case": "Case",
    "conditions": "Would pass with",
    "reasons": "Reasons",
    "notes": "Notes",
    "not_assessed": "Not assessed",
}


def _content(screening: Screening, findings: Sequence[Finding]) -> dict[str, Any]:
    at = screening.made_at.astimezone(datetime.UTC).isoformat()
    kept = {name: getattr(screening, name) for name in _KEPT}
    return kept | {"made_at": at, "vehicle": screening.vehicle_data, "structures": list(findings)}


def record_hash(screening: Screening, findings: Sequence[Finding]) -> str:
    return data_hash(_content(screening, findings))


def findings_of(screening: Screening) -> list[Finding]:
    """Every one, and only if the record still has its hash."""
    findings = list(screening.decisions.values_list("finding", flat=True))
    if record_hash(screening, findings) != screening.hash:
        raise Conflict(
            "This record does not match its hash. Ask your administrator to restore it from a backup."
        )
    return findings


def pdf_download(screening: Screening) -> HttpResponse:
    sheet = Sheet(
        number=screening.pk,
        made_at=timezone.localtime(screening.made_at),
        content=_content(screening, findings_of(screening)),
        hash=screening.hash,
        vehicle=screening.vehicle,
        weight=axles.summary(screening.vehicle),
        units=axles.units_typed(**screening.typed),
        movement=screening.movement,
        caution=axles.caution(screening.vehicle),
        ordinary=axles.ordinary(screening.vehicle),
    )
    return download(render_screening(sheet), file_name(screening, extension="pdf"), "application/pdf")


def csv_download(screening: Screening) -> HttpResponse:
    def cell(value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return "; ".join(each["words"] if isinstance(each, dict) else each for each in value)

    rows = ([cell(each[key]) for key in _COLUMNS] for each in findings_of(screening))
    content = write_table(str(screening), list(_COLUMNS.values()), rows, "csv")
    return download(content, file_name(screening, extension="csv"), CONTENT_TYPES["csv"])
