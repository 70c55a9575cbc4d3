"""A result's tables as the sheets of a workbook. Each sheet has its headings first."""

from collections.abc import Iterator
from typing import Any

from engine.loading import LEVEL_TITLES
from engine.rating.result import Outcome, RatingResult
from engine.record import Calculation

Row = tuple[Any, ...]
_OUTCOME = (
    *(
        "Member",
        "Check",
        "Clause",
        "Place",
        "Along, m",
        "Across, m",
        "Factor",
        "Result",
        "Unit",
        "Resistance",
    ),
    *("Permanent effect", "Traffic effect", "Accompanying effect", "Adequacy", "Traffic"),
)
_NOTICES = {
    "warnings": "Warning",
    "not_assessed": "Not assessed",
    "technical_approval": "Subject to technical approval",
    "assumptions": "Assumption",
    "readings": "Reading of the standard",
}


def _outcome(found: Outcome) -> Row:
    """What was not assessed has no figures, so that its factor of nil is not read as a result."""
    if not found.assessed:
        return found.member, found.check, *[None] * 5, found.verdict_words
    effects = found.resistance, found.permanent_effect, found.traffic_effect, found.accompanying_effect
    return (
        *(found.member, found.check, found.clause, found.place, found.position_m, found.across_m),
        *(
            found.capacity_factor,
            found.verdict_words,
            found.unit,
            *(each if found.unit else None for each in effects),
        ),
        *(found.adequacy, found.traffic.description),
    )


def _checks(part: str, result: RatingResult) -> Iterator[Row]:
    for level in (*result.levels.values(), *result.fire_engines.values()):
        for each in () if result.decks else (level.deck or level).members:
            yield part, level.title, *_outcome(each)
    for element in result.elements:
        for case in element.cases.values():
            yield from ((element.name, case.title, *_outcome(each)) for each in case.checks or (case,))


def _reactions(part: str, result: RatingResult) -> Iterator[Row]:
    for each in result.reactions:
        place = part, each.title, each.member, each.position_m, each.across_m
        yield *place, "Permanent", *each.permanent_kn
        yield from ((*place, LEVEL_TITLES.get(key, key), *pair) for key, pair in each.traffic_kn.items())


def _calculations(parts: dict[str, RatingResult]) -> Iterator[tuple[str, Calculation]]:
    """The bridge's copies of its decks' calculations are left out."""
    for part, result in parts.items():
        own = [each for key, each in result.calculations.items() if not key.startswith("deck:")]
        yield from ((part, each) for each in (*own, result.statics) if each)


def _tables(part: str, sheet: Calculation) -> Iterator[Row]:
    for table in sheet.tables:
        kinds = (
            ("Headings", [table.headings]),
            ("Row", table.rows),
            ("Total", [table.total] * bool(table.total)),
        )
        yield from (
            (part, sheet.title, table.title, kind, *(row or ())) for kind, rows in kinds for row in rows
        )


def _steps(part: str, sheet: Calculation) -> Iterator[Row]:
    for e in sheet.steps:
        values = (each for pair in e.values.items() for each in pair)
        yield part, sheet.title, e.clause, e.title, e.symbol, e.formula, e.value, e.unit, e.note, *values


def result_sheets(result: RatingResult) -> dict[str, list[Row]]:
    parts = {"Bridge" if result.decks else "Deck": result} | {e.title: e.result for e in result.decks}
    sheets, doubts = list(_calculations(parts)), set(result.doubts)
    special = [
        (part, case.title, *_outcome(case))
        for part, own in parts.items()
        for case in (
            *(case for vehicle in own.special_vehicles.values() for case in vehicle.cases),
            *([own.model_2.governing] if own.model_2 else []),
        )
    ]
    levels = [
        (part, level.title, *_outcome(level))
        for part, own in parts.items()
        for level in (*own.levels.values(), *own.fire_engines.values())
    ]
    loading, headings = result.loading, ("Part", "Loading", *_OUTCOME)
    found: dict[str, list[Row]] = {
        "Rating": [
            ("Subject", "Value"),
            ("Reference", result.reference),
            ("Name", result.name),
            ("Rating", result.headline),
            *(("The rating may be too high", each.title) for each in result.doubts),
            ("Engine", f"Spanrate {result.engine_version}"),
            ("Hash of the bridge file", result.input_hash),
            ("Loading set", f"{loading.name}, version {loading.version}"),
            ("Confirmed by the owner", "yes" if loading.confirmed else "no"),
            ("Effects", "They include γfL and γf3, and are positive in the sense that is checked."),
        ],
        "Levels": [headings, *levels],
        "Checks": [headings, *(row for each in parts.items() for row in _checks(*each))],
        "Special vehicles and model 2": [headings, *special],
        "Reactions": [
            ("Part", "Support", "Member", "Along, m", "Across, m", "Loading", "Least, kN", "Greatest, kN"),
            *(row for each in parts.items() for row in _reactions(*each)),
        ],
        "Notices": [
            ("Kind", "Title", "Clause", "Text", "May overstate"),
            *(
                (kind, each.title, each.clause, each.text, "yes" if each in doubts else "no")
                for key, kind in _NOTICES.items()
                for each in getattr(result, key)
            ),
        ],
        "Calculation tables": [
            ("Part", "Calculation", "Table", "Line", "Cells"),
            *(row for each in sheets for row in _tables(*each)),
        ],
        "Calculation steps": [
            (
                "Part",
                "Calculation",
                "Clause",
                "Step",
                "Symbol",
                "Formula",
                "Value",
                "Unit",
                "Note",
                "Symbols and values",
            ),
            *(row for each in sheets for row in _steps(*each)),
        ],
    }
    return {title: rows for title, rows in found.items() if len(rows) > 1}
