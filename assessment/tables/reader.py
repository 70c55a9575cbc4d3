"""Read a file as one kind of table."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from assessment.tables import limits
from assessment.tables.body import data_rows
from assessment.tables.cells import Converter, Habits
from assessment.tables.decoding import decode
from assessment.tables.delimited import split
from assessment.tables.grid import Grid, as_text, is_blank
from assessment.tables.headings import match_columns, read_header
from assessment.tables.kinds import Kind
from assessment.tables.reading import Choices, Reading, Row
from assessment.tables.workbook import COMPOUND, ZIP, open_sheet
from engine.errors import InputError, quoted
from engine.numbers import BadCell

Progress = Callable[[float], None]
_NOT_TABLES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "an archive",
}
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_PLAIN = str.maketrans("‐–—−‘’“”", "----''\"\"")


def folded(value: Any) -> Any:
    """A value as it is compared when it identifies a record: case, spacing and typography aside."""
    if not isinstance(value, str):
        return value
    text = value if value.isascii() else unicodedata.normalize("NFKC", value).translate(_PLAIN)
    text = " ".join(text.split()).casefold()
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def _convert(grid: Grid, reading: Reading, rows: list[list[Any]], progress: Progress) -> None:
    habits = Habits(grid, reading, rows)
    for done, key in enumerate(reading.matches):
        column = reading.kind.column(key)
        convert = Converter(column, habits)
        for row, cell in zip(reading.rows, convert.cells, strict=True):
            try:
                value = row.values[key] = convert(cell)
                if column.required and value in (None, ""):
                    found = "it is empty" if is_blank(cell) else f"{quoted(cell)} is no value"
                    raise BadCell(f"{found}; every row needs the {column.title.lower()}")
            except BadCell as error:
                row.values[key] = None
                reading.refuse(row, key, str(error))
        progress((done + 1) / len(reading.matches))


def _drop_duplicates(reading: Reading) -> None:
    """A row that repeats another is read once. Rows that disagree are all refused: neither is preferred."""
    identity = reading.kind.identity
    if not identity:
        return
    groups: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in reading.rows:
        if row.values.get(identity[-1]) not in (None, ""):
            groups[tuple(folded(row.values.get(key)) for key in identity)].append(row)
    dropped = set()
    for rows in (rows for rows in groups.values() if len(rows) > 1):
        first, name = rows[0], quoted(rows[0].values[identity[-1]])
        contents = [{key: folded(value) for key, value in row.values.items()} for row in rows]
        if all(row.sound for row in rows) and all(content == contents[0] for content in contents):
            for row in rows[1:]:
                reading.warn(
                    row, identity[-1], f"{name} is a duplicate of row {first.number}, and is read once"
                )
                dropped.add(row.number)
        else:
            for row in rows:
                other = rows[1] if row is first else first
                reading.refuse(row, identity[-1], f"{name} is also in row {other.number}, with other values")
    reading.rows = [row for row in reading.rows if row.number not in dropped]


def _grid(data: bytes, reading: Reading, allowance: limits.Allowance) -> Grid:
    if data.startswith((ZIP, COMPOUND)):
        return open_sheet(data, reading, allowance)
    for start, what in _NOT_TABLES.items():
        if data.startswith(start):
            raise InputError(f"this is {what}; expected a CSV file or a workbook")
    text = decode(data, reading) if data else ""
    if len(_CONTROL.findall(text[:4000])) > len(text[:4000]) / 50:
        raise InputError("this is not text; expected a CSV file or a workbook")
    return split(text, reading.kind)


def read_table(
    data: bytes,
    kind: Kind,
    choices: Choices | None = None,
    progress: Progress = lambda fraction: None,
    allowance: limits.Allowance | None = None,
) -> Reading:
    """Read CSV or a workbook, told apart by content.

    Raises InputError only if the file is no table at all, or `choices` names what is not there. Use the rows
    only when there is no open question; `Reading.require_sound` checks that, and that there is no problem.
    """
    limits.check_size(len(data))
    reading = Reading(kind, choices or Choices())
    grid = _grid(data, reading, allowance or limits.Allowance())
    if all(is_blank(cell) for row in grid.rows for cell in row):
        raise InputError("the file is empty")
    start = read_header(grid.rows, reading)
    first_rows = grid.rows[start : start + 20]
    reading.examples = [
        next(
            (as_text(row[index])[:60] for row in first_rows if index < len(row) and not is_blank(row[index])),
            "",
        )
        for index in range(len(reading.headings))
    ]
    match_columns(reading, grid.rows[start : start + limits.SAMPLE_ROWS])
    if reading.problems:
        return reading
    rows = data_rows(grid, start, reading)
    if kind.too_long(reading):
        reading.rows = []
        return reading
    _convert(grid, reading, rows, progress)
    del grid, rows
    if not reading.rows:
        reading.refuse(None, "", f"there are no rows of data under the headings in row {reading.header_row}")
    for rule in kind.rules:
        rule(reading)
    _drop_duplicates(reading)
    reading.issues.sort(key=lambda issue: issue.row or 0)
    return reading


def read_file(path: str | Path) -> bytes:
    """A file's bytes, refused as soon as they pass the limit."""
    with Path(path).open("rb") as file:
        data = file.read(limits.MAX_BYTES + 1)
    limits.check_size(len(data))
    return data
