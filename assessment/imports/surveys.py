"""Surveys. A row is one test point, and gives a reading to a survey of each kind that it has a value for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from assessment.audit.writes import Writes
from assessment.evidence.grids import READING_COLUMNS
from assessment.evidence.models import LIVE, Survey
from assessment.evidence.rules import RECORDERS
from assessment.evidence.survey_rows import BASIS_KEYS, merge_readings, survey_rows
from assessment.evidence.surveys import MEASURES
from assessment.imports.evidence import merge_through, rows_by_structure
from assessment.imports.subject import Outcome, Subject, Target
from assessment.register.models import Structure
from assessment.tables import Column, Kind, Reading
from assessment.tables.specimens import STRUCTURE

#: For a file that does not say what its readings are relative to.
_QUESTIONS = {
    "chloride": "Are the chloride contents by mass of cement, or of concrete?",
    "half_cell": "Which reference electrode were the potentials measured against?",
}
_SPELLINGS = {
    "cement": ("Cement", "% of cement", "by mass of cement", "binder"),
    "concrete": ("Concrete", "% of concrete", "by mass of concrete", "sample"),
    "cu_cuso4": ("Cu/CuSO4", "CSE", "copper sulphate", "copper/copper sulphate"),
    "ag_agcl": ("Ag/AgCl", "SSC", "silver chloride", "silver/silver chloride"),
    "calomel": ("Calomel", "SCE", "saturated calomel"),
}


def _value(kind: str, names: str, fillers: str = "") -> Column:
    measure = MEASURES[kind]
    fillers = f"measured reading result value {fillers}"
    return Column(
        kind, measure.quantity, "number", names, fillers, measure.unit, measure.limits, fractions=False
    )


def _basis(kind: str, title: str, names: str) -> Column:
    choices = {key: _SPELLINGS[key] for key in MEASURES[kind].bases}
    return Column(
        BASIS_KEYS[kind], title, "choice", names, choices=choices, help="You are asked, if it is left out."
    )


def _require_readings(reading: Reading) -> None:
    if reading.matches.keys().isdisjoint(MEASURES):
        wanted = ", ".join(each.quantity.lower() for each in MEASURES.values())
        reading.refuse(None, "", f"no column was recognised as readings; rename or match one as: {wanted}")


def _settle_bases(reading: Reading) -> None:
    """The same figure means several times more chloride by concrete than by cement, so neither is assumed."""
    for kind, key in BASIS_KEYS.items():
        rows = [
            row for row in reading.good_rows if row.values.get(kind) is not None and not row.values.get(key)
        ]
        if not rows:
            continue
        heading, bases = reading.headings[reading.matches[kind]], MEASURES[kind].bases
        named = [
            basis
            for basis in bases
            if any(re.search(rf"\b{re.escape(each)}\b", heading, re.I) for each in _SPELLINGS[basis])
        ]
        answer = reading.ask(key, _QUESTIONS[kind], bases, default=named[0] if len(named) == 1 else "")
        for row in rows:
            row.values[key] = answer


SURVEYS = Kind(
    "surveys",
    "Surveys",
    (
        STRUCTURE,
        Column(
            "location",
            "Location",
            names="test area, area, element, member, test location, survey location",
            max_length=300,
            required=True,
            help="Readings of one kind, location and date form one survey.",
        ),
        Column(
            "surveyed_on",
            "Date of survey",
            "date",
            "survey date, date tested, test date, date",
            required=True,
        ),
        replace(
            READING_COLUMNS["label"],
            names="point, label, ref, reference, id, profile, hole, sample, grid ref",
        ),
        READING_COLUMNS["position_m"],
        replace(READING_COLUMNS["offset_m"], help="For half-cell potentials."),
        _value("cover", "cover depth", "minimum min concrete"),
        _value("carbonation", "carbonation", "mean average"),
        replace(READING_COLUMNS["depth_mm"], help="For chloride contents."),
        _value(
            "chloride",
            "chloride, chlorides, cl",
            "ion content by mass weight wt cement binder concrete sample",
        ),
        _value("half_cell", "half cell", "half cell potential mv vs cse ssc sce cu cuso4 ag agcl calomel"),
        _basis("chloride", "Chloride by mass of", "basis, chloride basis"),
        _basis("half_cell", "Reference electrode", "electrode"),
        Column(
            "cover_mm",
            "Specified cover",
            "number",
            "nominal cover, design cover, cover to bars",
            unit="mm",
            limits=(0, 500),
            help="One figure for a survey, which is drawn as a line.",
        ),
    ),
    label="label",
    rules=(_require_readings, _settle_bases),
)


def merge(target: Target, reading: Reading, later: Writes | None) -> dict[int, Outcome]:
    def service(structure: Structure, rows: list[dict[str, Any]]) -> Any:
        return merge_readings(target.actor, structure, rows, later=later)

    return merge_through(service, reading, rows_by_structure(target, reading), {})


def records(structures: QuerySet[Structure]) -> Iterator[Mapping[str, Any]]:
    held = Survey.objects.filter(LIVE, structure__in=structures).select_related("structure")
    for survey in held.order_by("structure__reference", "pk").iterator():
        yield from ({"structure": survey.structure.reference, **row} for row in survey_rows(survey))


SUBJECT = Subject(SURVEYS, RECORDERS, merge, records, rows_at_once=2_000)
