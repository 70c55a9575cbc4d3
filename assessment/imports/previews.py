"""What a reading would do, as plain data for the page, the API and the command."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import asdict, replace
from itertools import groupby
from pathlib import Path
from typing import Any

from assessment.imports.models import Import
from assessment.imports.subject import Outcome, Subject
from assessment.tables import Issue, Reading, Row, write_table
from assessment.tables.cores import bars_text
from assessment.tables.reading import letter
from assessment.tables.writer import shown

ROWS_SHOWN, ISSUES_SHOWN, STRUCTURES_SHOWN = 25, 200, 20
#: More warnings of one kind than this share a line.
REPEATS_SHOWN = 3
_PARTICULARS = re.compile(r"“[^”]*”|-?\d[\d.,]*")


def _display(subject: Subject, key: str, value: Any) -> str:
    column = next((each for each in subject.kind.columns if each.key == key), None)
    if isinstance(value, list):
        value = bars_text(value) if value and isinstance(value[0], dict) else "; ".join(map(str, value))
    elif column and (not column.choices or value in column.choices):
        value = shown(column, value)
    text = "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
    return text if len(text) <= 80 else f"{text[:79]}…"


def _cell(subject: Subject, key: str, row: Row, outcome: Outcome) -> dict[str, str | None]:
    was = _display(subject, key, outcome.changes[key][0]) if key in outcome.changes else None
    return {"value": _display(subject, key, row.values.get(key)), "was": was}


def _sample(subject: Subject, reading: Reading, outcomes: dict[int, Outcome]) -> dict[str, Any]:
    """The rows most worth seeing, as they were understood: changes first, then what is new."""
    order = {"changed": 0, "new": 1, "unchanged": 2}
    rows = [row for row in reading.rows if row.number in outcomes]
    rows = sorted(rows, key=lambda row: order[outcomes[row.number].action])[:ROWS_SHOWN]
    titles = {subject.derived.get(each.key, each.key): each.heading for each in subject.kind.columns}
    keys = [
        key
        for key in titles
        if any(
            row.values.get(key) not in (None, "", []) or key in outcomes[row.number].changes for row in rows
        )
    ]
    return {
        "headings": [titles[key] for key in keys],
        "rows": [
            {
                "row": row.number,
                "action": outcomes[row.number].action,
                "cells": [_cell(subject, key, row, outcomes[row.number]) for key in keys],
            }
            for row in sorted(rows, key=lambda row: row.number)
        ],
    }


def _ordered(issues: Iterable[Issue]) -> list[Issue]:
    return sorted(issues, key=lambda issue: (issue.warning, issue.row or 0))


def _ranges(rows: list[int]) -> str:
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
    texts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(texts[:8]) + (", …" if len(texts) > 8 else "")


def _grouped(issues: Iterable[Issue]) -> list[Issue]:
    """A warning that repeats is shown once for each of a few values, or else once. The download has them all."""
    shown, families = [], defaultdict(list)
    for issue in _ordered(issues):
        if issue.warning and issue.row:
            families[issue.column, _PARTICULARS.sub("", issue.message)].append(issue)
        else:
            shown.append(issue)
    for family in families.values():
        by_message = defaultdict(list)
        for issue in family:
            by_message[issue.message].append(issue)
        for first, *rest in by_message.values() if len(by_message) <= 10 else [family]:
            if len(rest) < REPEATS_SHOWN:
                shown += [first, *rest]
            else:
                shown.append(
                    replace(first, also=_ranges([each.row or 0 for each in rest]), repeats=len(rest))
                )
    return _ordered(shown)


def unlisted(preview: dict[str, Any]) -> int:
    """How many problems and warnings a preview does not mention."""
    listed = sum(1 + each.get("repeats", 0) for each in preview["issues"])
    return int(preview["counts"]["problems"] + preview["counts"]["warnings"] - listed)


def describe(subject: Subject, reading: Reading, outcomes: dict[int, Outcome]) -> dict[str, Any]:
    actions = Counter(outcome.action for outcome in outcomes.values())
    problems = reading.problems
    return {
        "sheets": reading.sheets,
        "sheet": reading.sheet,
        "header_row": reading.header_row,
        "headings": [
            {"letter": letter(index), "heading": heading[:100], "example": example}
            for index, (heading, example) in enumerate(zip(reading.headings, reading.examples, strict=True))
            if heading or example
        ],
        "matches": {key: letter(index) for key, index in reading.matches.items()},
        "unread": [heading[:100] for heading in reading.unread],
        "questions": [asdict(question) for question in reading.questions],
        "notes": reading.notes,
        "counts": {
            "rows": len(reading.rows),
            **{action: actions[action] for action in ("new", "changed", "unchanged")},
            "refused": len(reading.rows) - len(reading.good_rows),
            "problems": len(problems),
            "warnings": len(reading.issues) - len(problems),
        },
        # Whether the good rows could be saved.
        "ready": bool(outcomes) and not reading.open_questions and all(issue.row for issue in problems),
        "structures": sorted({each.structure for each in outcomes.values() if each.structure})[
            :STRUCTURES_SHOWN
        ],
        "issues": [asdict(issue) for issue in _grouped(reading.issues)[:ISSUES_SHOWN]],
        "sample": _sample(subject, reading, outcomes),
    }


def issues_csv(issues: list[Issue]) -> bytes:
    """Every problem and warning."""
    rows = (
        (issue.row, issue.column, "Warning" if issue.warning else "Problem", issue.message)
        for issue in _ordered(issues)
    )
    return write_table("Problems", ("Row", "Column", "Kind", "Message"), rows, "csv")


def tally(preview: dict[str, Any]) -> str:
    counts = preview["counts"]
    left_out = f", {counts['refused']:,} left out" if counts["refused"] else ""
    return (
        f"{counts['new']:,} new, {counts['changed']:,} changed, {counts['unchanged']:,} unchanged{left_out}"
    )


def write_issues(record: Import, path: Path) -> None:
    """The whole list, or only its headings if it is empty."""
    if record.problems_file:
        with record.problems_file.open("rb") as file:
            path.write_bytes(file.read())
    else:
        path.write_bytes(issues_csv([]))
