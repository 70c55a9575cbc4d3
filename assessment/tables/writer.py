"""Write CSV or .xlsx that reads back as it was, and in which text never becomes a formula."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from assessment.tables import limits
from assessment.tables.kinds import Column, Kind

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# A spreadsheet runs a CSV cell that starts like this. An apostrophe stops it, and the reader takes it off.
_RISKY = re.compile(r"\s*'*[-=+@]")


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        return f"'{value.lstrip()}" if _RISKY.match(value) else value
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _csv(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    out = io.StringIO()
    # All text is quoted, so a spreadsheet that splits at semicolons finds no formula inside it either.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_csv_cell, headings))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _add_sheet(
    book: Any, title: str, headings: Sequence[str], rows: Iterable[Sequence[Any]], columns: Sequence[Column]
) -> None:
    sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", title)[:31])
    bold = book.add_format({"bold": True, "bottom": 1})
    text, date = book.add_format({"num_format": "@"}), book.add_format({"num_format": "yyyy-mm-dd"})
    sheet.freeze_panes(1, 0)
    for index, heading in enumerate(headings):
        column = columns[index] if columns else Column("", "", "number")
        # A column formatted as text keeps a typed 007 or 1-2 as it is.
        style = {"text": text, "note": text, "date": date}.get(column.type)
        sheet.set_column(index, index, max(14, len(heading) + 3), style)
        sheet.write_string(0, index, heading, bold)
        rule: dict[str, Any] = {"validate": "any", "input_message": column.help[:255]}
        if options := [names[0] for names in column.choices.values()] or ["yes", "no"] * (
            column.type == "flag"
        ):
            rule |= {"validate": "list", "source": options}
        if options or column.help:
            sheet.data_validation(1, index, limits.SHEET_ROWS - 1, index, rule)
    for number, row in enumerate(rows, 1):
        for index, value in enumerate(row):
            if isinstance(value, datetime.date) and value.year > 1900:
                sheet.write_datetime(number, index, value, date)
            # A workbook keeps 16 digits, so a number that needs 17 goes as text.
            elif isinstance(value, int | float) and float(f"{value:.16g}") == value:
                sheet.write_number(number, index, value)
            elif value not in (None, ""):
                _write_text(sheet, number, index, str(value))


def _xlsx(*sheets: tuple[str, Sequence[str], Iterable[Sequence[Any]], Sequence[Column]]) -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        for each in sheets:
            _add_sheet(book, *each)
    return out.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # The library would pass this through as its own markup for rich text.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, column, text)


def write_table(
    title: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[Any]],
    file_format: str,
    columns: Sequence[Column] = (),
) -> bytes:
    """Any table of text, numbers, dates and None. `file_format` is a key of CONTENT_TYPES."""
    return _xlsx((title, headings, rows, columns)) if file_format == "xlsx" else _csv(headings, rows)


def write_workbook(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    """Sheets of results, each with its headings first. Figures are kept to 12 digits, so each is a number."""

    def figures(row: Sequence[Any]) -> list[Any]:
        return [float(f"{each:.12g}") + 0 if isinstance(each, float) else each for each in row]

    return _xlsx(*((title, rows[0], map(figures, rows[1:]), ()) for title, rows in sheets.items()))


def shown(column: Column, value: Any) -> Any:
    """A value as it is written: a choice by its name, and a flag as yes or no."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if column.unit == "%" and value and value <= 1:
        # With its sign, it cannot be taken for a fraction.
        return f"{value!r}%"
    return column.choices[value][0] if column.choices and value else value


def write_records(kind: Kind, records: Iterable[Mapping[str, Any]], file_format: str) -> bytes:
    """Records, by the keys of a kind's columns. With none, it is the blank template."""
    columns = kind.written
    rows = ([shown(column, record.get(column.key)) for column in columns] for record in records)
    return write_table(kind.title, [column.heading for column in columns], rows, file_format, columns)
