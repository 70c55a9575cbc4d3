"""From a workbook (.xlsx, .xlsm, .xls or .ods) to the cells of one sheet."""

import io
from itertools import product
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from assessment.tables import limits
from assessment.tables.archive import Archive
from assessment.tables.grid import Grid
from assessment.tables.headings import best_header, is_complete
from assessment.tables.reading import Reading
from assessment.tables.xls import OldWorkbook
from engine.errors import InputError, quoted

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class _ZippedWorkbook:
    def __init__(self, data: bytes, allowance: limits.Allowance) -> None:
        self.archive = Archive(data, allowance)
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.visible = {
            each.name: each.visible == SheetVisibleEnum.Visible
            for each in self.book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet
        }

    def sheet(self, name: str) -> tuple[Grid, list[tuple[int, int, int]]]:
        """Its cells, and the top, bottom and column of each that is merged down several rows."""
        marks, sheet = self.archive.inspect(name), self.book.get_sheet_by_name(name)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False) if sheet.end else []
        for mark in marks:
            for row, column in product(mark.rows, mark.columns):
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = mark.restore(rows[row][column])
        ranges = sheet.merged_cell_ranges or ()
        merged = [(top, bottom, left) for (top, left), (bottom, right) in ranges if left == right]
        return Grid(rows, epoch=self.archive.epoch), merged


def _sheet(book: _ZippedWorkbook | OldWorkbook, name: str) -> Grid:
    grid, merged = book.sheet(name)
    # A cell merged down several rows speaks for each of them.
    for top, bottom, column in merged:
        rows = [row for row in grid.rows[top : bottom + 1] if column < len(row)]
        for row in rows[1:]:
            row[column] = rows[0][column]
    return grid


def _choose(data: bytes, reading: Reading, allowance: limits.Allowance) -> Grid:
    book = _ZippedWorkbook(data, allowance) if data.startswith(ZIP) else OldWorkbook(data, allowance)
    reading.sheets = list(book.visible)
    if wanted := reading.choices.answers.get("sheet"):
        names = [name for name in reading.sheets if name.strip().casefold() == wanted.strip().casefold()]
        if not names:
            raise InputError(
                f"there is no sheet {quoted(wanted)}; found {', '.join(map(quoted, reading.sheets))}"
            )
    else:
        names = [name for name, visible in book.visible.items() if visible]
    if len(names) > limits.MAX_SHEETS:
        raise InputError(
            f"the workbook is over the limit of {limits.MAX_SHEETS} sheets; name the one to read"
        )
    best, best_rank, complete = Grid([]), (False, -1), []
    for name in names:
        grid = _sheet(book, name)
        index, score = best_header(grid.rows, reading.kind)
        whole = len(grid.rows) > index + 1 and is_complete(grid.rows[index], reading.kind)
        complete += [name] * whole
        if grid.rows and (whole, score) > best_rank:
            best, best_rank, reading.sheet = grid, (whole, score), name
    if len(complete) > 1:
        question = f"More than one sheet holds {reading.kind.title.lower()}. Which is to be read?"
        reading.ask("sheet", question, {name: name for name in complete})
    elif len(reading.sheets) > 1:
        reading.note(f"Only the sheet {quoted(reading.sheet)} was read.")
    return best


def open_sheet(data: bytes, reading: Reading, allowance: limits.Allowance) -> Grid:
    """The sheet that the user named, or else the one that holds this kind of table."""
    try:
        return _choose(data, reading, allowance)
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        # A damaged archive fails in many ways, among them a panic in the parser, which is no Exception.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            fault = "is damaged or cut short" if data.startswith(ZIP) else "is damaged, or has a password"
            raise InputError(f"the workbook {fault}; save a plain copy as .xlsx or CSV") from error
        raise
