"""Ratings from earlier assessments. Rows are matched by their structure and report, or else their year."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessment.audit.services import values
from assessment.audit.writes import Writes
from assessment.core.bulk import batches
from assessment.imports.evidence import rows_by_structure
from assessment.imports.subject import Outcome, Subject, Target, differences
from assessment.register.access import KEEPERS
from assessment.register.levels import Level
from assessment.register.models import Structure
from assessment.stock import earlier
from assessment.stock.models import EarlierRating
from assessment.tables import Column, Kind, Reading, Row
from assessment.tables.cells import NOTHING, spelling
from assessment.tables.reader import folded
from assessment.tables.specimens import STRUCTURE
from engine.errors import quoted
from engine.numbers import read_number

#: The least weight, in tonnes, that covers each level.
TONNES = {Level.NORMAL_TRAFFIC: 40, Level.T26: 26, Level.T18: 18, Level.T7_5: 7.5, Level.T3: 3, Level.NONE: 0}
HEAVIEST = 44
_NAMES = {
    Level.NORMAL_TRAFFIC: (Level.NORMAL_TRAFFIC.label, "normal traffic", "normal"),
    Level.NONE: (Level.NONE.label, "below 3", "less than 3 t", "dead load only", "dead load"),
}
_WORDS = {spelling(name): level for level, names in _NAMES.items() for name in names}
#: The design loading of older codes, which names no weight.
_HA = ("fullha", "ha")
_UNIT = r"\s*(?:t|te|tonnes?)?"
_WEIGHT = re.compile(
    rf"(?P<below><|below|under|less than)?(?:>=?|≥|over|above|at least)?"
    rf"\s*(?P<tonnes>\d{{1,2}}(?:[.,]\d{{1,2}})?){_UNIT}"
    rf"(?:\s*/\s*44{_UNIT})?(?:\s*(?:gvw|all))?"
)
#: What a register gives beside the level: units of HB, a special vehicle or a group of fire engines.
_BESIDE = re.compile(
    r"\s*(?:[+&;,/(]|\s(?:and|with|plus)\s|\s)\s*"
    r"(?:\d{1,2}(?:\.\d)?\s*(?:units?(?: of)?\s*)?hb(?: units?)?|hb\s*\d{1,2}(?:\.\d)?(?: units?)?"
    r"|so?v[ -]?(?:\d{2,3}|tt|train)"
    r"|(?:group|gp|grp)\.?\s*[12](?:\s*(?:fe|fire engines?))?|(?:fe|fire engines?)\s*(?:group\s*)?[12])\)?"
)
CORRECTION, ANOTHER = "correction", "another"
UNPLACED = "refuse"


def _level_of_ha(reading: Reading, row: Row) -> None:
    """Spanrate holds no equivalence between HA loading and a level, so the owner gives one."""
    text = quoted(row.values["stated"])
    question = f"{text} in row {row.number} names no weight. Which level does the owner take such a row for?"
    options = {level.value: str(level.label) for level in TONNES if level != Level.NONE}
    answer = reading.ask("full_ha", question, {UNPLACED: "None: leave these rows out", **options})
    if answer in options:
        row.values["level"] = answer
    else:
        reading.refuse(row, "stated", f"{text} names no weight, and has not been given a level")


def _read_level(reading: Reading, row: Row) -> None:
    """A weight between two levels counts as the lower."""
    text = row.values["stated"]
    weight, extras = _BESIDE.subn("", " ".join(text.casefold().split()))
    found = _WEIGHT.fullmatch(weight)
    if extras:
        reading.note(
            "HB units, special vehicles and fire engines are kept as given, and do not change the level."
        )
    # A spelling has no signs, and “< normal” is not “normal”.
    words = "" if re.search("[<≤≠?]", weight) else spelling(weight)
    if words in _HA:
        _level_of_ha(reading, row)
        return
    if level := _WORDS.get(words):
        row.values["level"] = level.value
        return
    tonnes = read_number(found["tonnes"]).value() if found else 0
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
        ),
        Column("standard", "Standard", names="assessment standard, assessment code, code of practice"),
        Column("assessed_by", "Assessed by", names="assessor, assessing organisation, consultant"),
        Column(
            "report",
            "Report",
            names="report reference, report ref, report number, report no",
            help="A row whose structure and report are already held corrects that rating.",
        ),
        Column("notes", "Notes", "note", "note, comments, comment, remarks", max_length=10_000),
    ),
    identity=("structure", "year", "report"),
    rules=(_settle,),
)


Values = Mapping[str, Any]
#: Any of these tells two assessments of one year apart.
_SOURCES = ("report", "assessed_by", "standard")


def _text(values: Values, key: str) -> str:
    text = folded(values.get(key) or "")
    return "" if text in NOTHING or text == "none" else text


def _same_report(held: Values, given: Values) -> bool:
    return _text(held, "report") == _text(given, "report") != ""


def _same_year(held: Values, given: Values) -> bool:
    return bool(held["year"] == given.get("year"))


def _told_apart(one: Values, other: Values, keys: tuple[str, ...]) -> bool:
    return any("" != _text(one, key) != _text(other, key) != "" for key in keys)


#: How a row finds the rating that it updates, surest first. Each rating is taken by one row at most.
_MATCHES: tuple[Callable[[Values, Values], bool], ...] = (
    lambda held, given: _same_year(held, given) and not differences(held, given),
    lambda held, given: _same_year(held, given) and _same_report(held, given),
    _same_report,
    lambda held, given: _same_year(held, given) and not _told_apart(held, given, _SOURCES),
    lambda held, given: _same_year(held, given) and not _told_apart(held, given, ("report", "assessed_by")),
)


def _given(row: Row) -> dict[str, Any]:
    return {key: row.values[key] for key in earlier.FIELDS if key in row.values}


def _matched(reading: Reading, rows: list[Row], held: list[EarlierRating]) -> dict[int, EarlierRating]:
    """The rating that each row updates, by row number."""
    matched, free = {}, {rating: values(rating, earlier.FIELDS) for rating in held}
    for fits in _MATCHES if held else ():
        for row in (row for row in rows if row.number not in matched and row.sound):
            given = _given(row)
            found = [rating for rating, stored in free.items() if fits(stored, given)]
            if len(found) > 1 and fits is not _MATCHES[0]:
                reading.refuse(
                    row, "year", f"it could correct any of {len(found)} ratings; give its report and its year"
                )
            elif found:
                matched[row.number] = found[0]
                del free[found[0]]
    return matched


def _ask_about_years(reading: Reading, rows: list[Row], matched: dict[int, EarlierRating]) -> None:
    """One report reference in two years is usually a slip, but some owners use it again for each assessment."""
    moved = [
        (row, rating)
        for row in rows
        if (rating := matched.get(row.number)) and row.values.get("year", rating.year) != rating.year
    ]
    if not moved:
        return
    row, rating = moved[0]
    question = (
        f"Row {row.number} has the report of a rating that is held, {quoted(rating.report)}, but another year. "
        "What is such a row?"
    )
    options = {
        CORRECTION: "A correction, which replaces that rating",
        ANOTHER: "Another assessment, to be added",
    }
    raises = any(Level(rating.level).is_lower_than(row.values["level"]) for row, rating in moved)
    if reading.ask("same_report", question, options, "" if raises else CORRECTION) == ANOTHER:
        for row, _ in moved:
            del matched[row.number]


def _drop_repeats(reading: Reading, rows: list[Row], matched: dict[int, EarlierRating]) -> list[Row]:
    """Two rows of one year are two assessments only if something says so."""
    kept: dict[int | None, list[Row]] = defaultdict(list)
    for row in sorted((row for row in rows if row.sound), key=lambda row: row.number not in matched):
        others = kept[row.values.get("year")]
        twins = (
            each
            for each in others
            if all(_text(each.values, key) == _text(row.values, key) for key in _SOURCES)
        )
        if row.number in matched or (twin := next(twins, None)) is None:
            others.append(row)
        elif _given(twin) == _given(row):
            reading.warn(row, "year", f"it is a duplicate of row {twin.number}, and is read once")
        else:
            advice = "if they are two assessments, give each its report"
            reading.refuse(row, "year", f"row {twin.number} has the same structure and year; {advice}")
    return [row for others in kept.values() for row in others]


def _warn(reading: Reading, row: Row, structure: Structure, unnamed: list[EarlierRating]) -> None:
    """`unnamed` are the ratings that no row updates, one of which this row may be meant to correct."""
    year, level = row.values.get("year"), Level(row.values["level"])
    if year and structure.year_built and year < structure.year_built:
        reading.warn(row, "year", f"{year} is before the structure was built, in {structure.year_built}")
    advice = "If this row corrects it, remove it on the structure's overview"
    for rating in unnamed:
        held = rating.get_level_display()
        if rating.year == year:
            reading.warn(
                row, "year", f"a rating of this year is held too, {held}, and the lower counts. {advice}"
            )
        elif (
            year
            and rating.pk == structure.earlier_rating_id
            and (rating.year or 0) > year
            and level.is_lower_than(rating.level)
        ):
            reading.warn(
                row, "year", f"the higher rating of {rating.year}, {held}, is later and stands. {advice}"
            )


def merge(target: Target, reading: Reading, later: Writes | None) -> dict[int, Outcome]:
    grouped, held = rows_by_structure(target, reading), defaultdict(list)
    for batch in batches([each.pk for each in grouped]):
        for each in EarlierRating.objects.filter(structure__in=batch):
            held[each.structure_id].append(each)
    matched: dict[int, EarlierRating] = {}
    for structure, rows in grouped.items():
        matched |= _matched(reading, rows, held[structure.pk])
    _ask_about_years(reading, reading.rows, matched)
    outcomes, taken = {}, set(matched.values())
    for structure, rows in grouped.items():
        unnamed = [each for each in held[structure.pk] if each not in taken]
        for row in _drop_repeats(reading, rows, matched):
            rating, given = matched.get(row.number) or EarlierRating(), _given(row)
            changes = differences(values(rating, earlier.FIELDS), given) if rating.pk else {}
            _warn(reading, row, structure, [] if rating.pk else unnamed)
            outcomes[row.number] = Outcome(
                "changed" if changes else "unchanged" if rating.pk else "new", changes, structure.pk
            )
            if later and (changes or not rating.pk):
                for key, value in (given | {"structure": structure}).items():
                    setattr(rating, key, value)
                before = {key: old for key, (old, _) in changes.items()}
                earlier.store(target.actor, target.source, rating, before, later)
    return outcomes


def records(structures: QuerySet[Structure]) -> Iterator[Mapping[str, Any]]:
    rows = EarlierRating.objects.filter(structure__in=structures).order_by("structure__reference", "year")
    for row in rows.values("structure__reference", *earlier.FIELDS).iterator(earlier.BATCH):
        yield {**row, "structure": row["structure__reference"]}


SUBJECT = Subject(EARLIER_RATINGS, KEEPERS, merge, records, rows_at_once=1000)
