"""From a workbook (.xlsx, .xlsm, .xls or .ods) to the cells of one sheet."""

import io
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from assessment.tables import limits
from assessment.tables.archive import Archive
from assessment.tables.grid import Grid
from assessment.tables.headings import best_header, is_complete
from assessment.tables.reading import Reading, quoted
from engine.errors import InputError

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def _sheet(book: CalamineWorkbook, archive: Archive | None, name: str) -> Grid:
    marks = archive.inspect(name) if archive else None
    sheet = book.get_sheet_by_name(name)
    if sheet.end is None:
        return Grid([])
    height, width = sheet.end[0] + 1, sheet.end[1] + 1
    limits.check_extent(height, width, height * width, f"the sheet {quoted(name)}")
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    if marks:
        for row, column in marks.percentages:
            if row < height and column < width and type(rows[row][column]) in (int, float):
                rows[row][column] = f"{rows[row][column] * 100:.8f}".rstrip("0").rstrip(".") + "%"
        for (row, column), error in marks.errors.items():
            if row < height and column < width:
                rows[row][column] = error
    # A cell merged down several rows speaks for each of them.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right < width:
            for row in range(top + 1, min(bottom + 1, height)):
                rows[row][left] = rows[top][left]
    return Grid(rows, hides_percentages=not (archive and archive.is_xlsx))


def _choose(data: bytes, reading: Reading) -> Grid:
    archive = Archive(data) if data.startswith(ZIP) else None
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    reading.sheets = [each.name for each in sheets]
    if wanted := reading.choices.answers.get("sheet"):
        names = [name for name in reading.sheets if name.strip().casefold() == wanted.strip().casefold()]
        if not names:
            raise InputError(
                f"there is no sheet {quoted(wanted)}; found {', '.join(map(quoted, reading.sheets))}"
            )
    else:
        names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    if len(names) > limits.MAX_SHEETS:
        raise InputError(
            f"the workbook is over the limit of {limits.MAX_SHEETS} sheets; name the one to read"
        )
    best, best_rank, complete = Grid([]), (False, -1), []
    for name in names:
        grid = _sheet(book, archive, name)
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


def open_sheet(data: bytes, reading: Reading) -> Grid:
    """The sheet that the user named, or else the one that holds this kind of table."""
    try:
        return _choose(data, reading)
    except InputError:
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    except BaseException as error:
        # A damaged archive fails in many ways, among them a panic in the parser, which is no Exception.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise InputError("the workbook is damaged or cut short; save it again as .xlsx or CSV") from error
        raise
