"""From text to cells: commas, semicolons, tabs or bars, whichever shows the table's headings."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from assessment.tables import limits
from assessment.tables.grid import Grid
from assessment.tables.headings import best_header
from assessment.tables.kinds import Kind
from engine.errors import InputError

SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_MARKUP = re.compile(r'\s*(<[?!a-z]|\{\s*"|\[\s*\{)', re.IGNORECASE)


def _fit(text: str, separator: str, kind: Kind) -> tuple[int, int, int]:
    """How many headings a separator reveals, how many rows it makes as wide as the header, and that width."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows = [row[: limits.MAX_COLUMNS] for row in islice(reader, limits.HEADER_ROWS + 20)]
    index, score = best_header(rows, kind)
    width = len(rows[index]) if rows else 0
    if not score:
        return 0, width, width
    return score, sum(len(row) == width for row in rows[index:]), width


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """A stray quotation mark is forgiven within a line, but never allowed to swallow the lines after it."""
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in io.StringIO(text, newline=""):
            if len(line) > 100_000:
                limits.check_extent(0, line.count(separator) // 100, 0)
            taken.append(line)
            yield line

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True)
    ditto = re.compile(rf"[\r\n{re.escape(separator)}].*{re.escape(separator)}", re.DOTALL)
    while True:
        taken.clear()
        try:
            row = next(reader)
            swallowed = len(taken) > 1 and any(ditto.fullmatch(cell) and "\n" in cell for cell in row)
        except StopIteration:
            return
        except csv.Error as error:
            first = reader.line_num - len(taken) + 1
            if "field limit" in str(error) and len(taken) == 1:
                raise InputError(f"line {first}: a cell is too long to be part of a table") from None
            swallowed = len(taken) > 1 or "end of data" in str(error)
            row = [] if swallowed else next(csv.reader(taken, delimiter=separator, skipinitialspace=True))
        if swallowed:
            first = reader.line_num - len(taken) + 1
            raise InputError(f'line {first}: a quotation mark (") opens a cell and is not closed; remove it')
        yield row


def split(text: str, kind: Kind) -> Grid:
    text = text.replace("\x00", "").lstrip("\ufeff")
    if _MARKUP.match(text):
        raise InputError(
            "this is a web page, XML or JSON; open it in a spreadsheet and save it as CSV or .xlsx"
        )
    if (declared := _DECLARED.match(text)) and declared[1] in SEPARATORS:
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda each: _fit(text[:100_000], each, kind))
    rows: list[list[str]] = []
    cells = blanks = 0
    for row in _records(text, separator):
        if not any(row):
            # Spreadsheets save a tail of bare separators, as long as a whole sheet.
            blanks += 1
            if blanks > limits.SHEET_ROWS:
                limits.check_extent(blanks, 0, 0)
            continue
        if len(row) > limits.MAX_COLUMNS and not any(row[limits.MAX_COLUMNS :]):
            del row[limits.MAX_COLUMNS :]
        cells += len(row)
        limits.check_extent(len(rows) + blanks + 1, len(row), cells)
        rows += [*([] for _ in range(blanks)), row]
        blanks = 0
    return Grid(rows, separator)
