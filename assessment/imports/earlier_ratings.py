"""Ratings from earlier assessments. Rows are matched by their structure and year."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessment.audit.services import values
from assessment.imports.evidence import rows_by_structure
from assessment.imports.subject import Outcome, Subject, Target, differences
from assessment.register.access import KEEPERS
from assessment.register.models import Level, Structure
from assessment.stock import earlier
from assessment.stock.models import EarlierRating
from assessment.tables import Column, Kind, Reading, Row
from assessment.tables.cells import spelling
from assessment.tables.reading import quoted
from assessment.tables.specimens import STRUCTURE

#: The least weight, in tonnes, that covers each level.
TONNES = {Level.NORMAL_TRAFFIC: 40, Level.T26: 26, Level.T18: 18, Level.T7_5: 7.5, Level.T3: 3, Level.NONE: 0}
HEAVIEST = 44
_NAMES = {
    Level.NORMAL_TRAFFIC: (Level.NORMAL_TRAFFIC.label, "normal traffic", "normal"),
    Level.NONE: (Level.NONE.label, "below 3", "less than 3 t", "dead load only", "dead load"),
}
_WORDS = {spelling(name): level for level, names in _NAMES.items() for name in names}
_UNIT = r"\s*(?:t|te|tonnes?)?"
_WEIGHT = re.compile(
    rf"(?P<below><|below|under|less than)?\s*(?P<tonnes>\d{{1,2}}(?:[.,]\d{{1,2}})?){_UNIT}"
    rf"(?:\s*/\s*44{_UNIT})?(?:\s*(?:gvw|all))?"
)


def _read_level(reading: Reading, row: Row) -> None:
    """A weight between two levels counts as the lower."""
    text = row.values["stated"]
    found = _WEIGHT.fullmatch(" ".join(text.casefold().split()))
    if level := _WORDS.get(spelling(text)):
        row.values["level"] = level.value
        return
    tonnes = float(found["tonnes"].replace(",", ".")) if found else 0
    if not found or tonnes > HEAVIEST or (found["below"] and tonnes != TONNES[Level.T3]):
        expected = f"a gross weight of up to {HEAVIEST} t, “normal traffic” or “below 3 t”"
        reading.refuse(
            row, "stated", f"{quoted(text)} is not a capacity that can be placed; expected {expected}"
        )
        return
    level = Level.NONE if found["below"] else next(each for each, least in TONNES.items() if tonnes >= least)
    row.values["level"] = level.value
    if tonnes not in (*TONNES.values(), HEAVIEST):
        message = f"{quoted(text)} is not one of the levels, and counts as the next below it: {level.label}"
        if found.end("tonnes") == found.end():
            message += ". It has no unit, and is read as tonnes, not units of HB"
        reading.warn(row, "stated", message)


def _settle(reading: Reading) -> None:
    this_year = timezone.localdate().year
    for row in reading.good_rows:
        _read_level(reading, row)
        if (row.values.get("year") or 0) > this_year:
            reading.refuse(row, "year", f"{row.values['year']} is in the future")


EARLIER_RATINGS = Kind(
    "earlier-ratings",
    "Earlier ratings",
    (
        replace(STRUCTURE, names=f"{STRUCTURE.names}, reference, ref, asset id, asset number, asset ref"),
        Column(
            "stated",
            "Assessed capacity",
            names="assessed rating, assessment rating, assessment result, assessment live loading, "
            "load rating, load capacity, capacity, rating",
            fillers="t tonnes tonne gvw",
            max_length=60,
            required=True,
            help="A gross weight in tonnes, such as 7.5 t; or normal traffic; or below 3 t.",
        ),
        Column(
            "year",
            "Year of assessment",
            "year",
            "year assessed, date of assessment, date assessed, last assessed, assessed, date, year",
            limits=(1900, 2100),
            help="A row with a structure and year that are already held updates that rating.",
        ),
        Column("standard", "Standard", names="assessment standard, assessment code, code of practice"),
        Column("assessed_by", "Assessed by", names="assessor, assessing organisation, consultant"),
        Column("report", "Report", names="report reference, report ref, report number, report no"),
        Column("notes", "Notes", "note", "note, comments, comment, remarks", max_length=10_000),
    ),
    identity=("structure", "year"),
    rules=(_settle,),
)


def _stored(structures: list[int], *, lock: bool) -> dict[tuple[int, int | None], EarlierRating]:
    found: dict[tuple[int, int | None], EarlierRating] = {}
    for start in range(0, len(structures), earlier.BATCH):
        batch = structures[start : start + earlier.BATCH]
        if lock:
            rows = Structure.objects.filter(pk__in=batch).order_by("pk").select_for_update(no_key=True)
            list(rows.values_list("pk"))
        found |= {(e.structure_id, e.year): e for e in EarlierRating.objects.filter(structure__in=batch)}
    return found


def merge(target: Target, reading: Reading, save: bool) -> dict[int, Outcome]:
    grouped = rows_by_structure(target, reading)
    stored = _stored([each.pk for each in grouped], lock=save)
    outcomes, written = {}, []
    for structure, rows in grouped.items():
        years: dict[int | None, int] = {}
        for row in rows:
            given = {key: row.values[key] for key in earlier.FIELDS if key in row.values}
            year = given.get("year")
            if years.setdefault(year, row.number) != row.number:
                reading.refuse(row, "year", f"row {years[year]} has the same structure and year")
                continue
            rating = stored.get((structure.pk, year)) or EarlierRating()
            changes = differences(values(rating, earlier.FIELDS), given) if rating.pk else {}
            if year and structure.year_built and year < structure.year_built:
                reading.warn(
                    row, "year", f"{year} is before the structure was built, in {structure.year_built}"
                )
            outcomes[row.number] = Outcome(
                "changed" if changes else "unchanged" if rating.pk else "new", changes, structure.pk
            )
            if changes or not rating.pk:
                for key, value in (given | {"structure": structure}).items():
                    setattr(rating, key, value)
                written.append((rating, {key: old for key, (old, _) in changes.items()}))
    if save:
        earlier.store(target.actor, target.source, written)
    return outcomes


def records(structures: QuerySet[Structure]) -> Iterator[Mapping[str, Any]]:
    rows = EarlierRating.objects.filter(structure__in=structures).order_by("structure__reference", "year")
    for row in rows.values("structure__reference", *earlier.FIELDS).iterator(earlier.BATCH):
        yield {**row, "structure": row["structure__reference"]}


SUBJECT = Subject(EARLIER_RATINGS, KEEPERS, merge, records, rows_at_once=1000)
