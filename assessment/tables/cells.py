"""Give each cell of a column its value, asking where the column as a whole is ambiguous."""

import datetime
import re
import unicodedata
from functools import cached_property
from typing import Any

from assessment.tables import dates
from assessment.tables.grid import Formatted, Grid, as_text, is_blank
from assessment.tables.headings import parse_heading
from assessment.tables.kinds import Column
from assessment.tables.reading import Reading
from engine import numbers
from engine.errors import quoted
from engine.numbers import BadCell
from engine.units import Unit, unit_named, units_in, units_like

#: What people write in place of leaving a cell empty.
NOTHING = frozenset(("-", "--", "—", "?", "n/a", "n.a.", "na", "n/k", "nan", "null", "unknown", "not known"))
YES = frozenset(("yes", "y", "true", "1", "x", "✓"))
NO = frozenset(("no", "n", "false", "0", "none"))
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])|#{3,}")
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u200b\ufeff\ufffe\uffff]")
_GUARDED = re.compile(r"""'('*[-=+@].*)|="([^"]*)\"""", re.DOTALL)


def clean(text: str, *, lines: bool = False) -> str:
    """Text without what cannot be seen, in one Unicode form."""
    if not (text.isascii() and text.isprintable()):
        text = _UNSEEN.sub("", unicodedata.normalize("NFC", text)).replace("\xa0", " ")
        text = re.sub(r"\r\n?", "\n", text) if lines else re.sub(r"[\t\r\n]+", " ", text)
    return text.strip()


def spelling(text: str) -> str:
    """A choice's name without case, spaces or punctuation."""
    return re.sub(r"(?<!\d)\.|\.(?!\d)|[^\w.]|_", "", text.casefold().replace("&", "and"))


class Habits:
    """What the file's columns show together, for a column that does not show it alone."""

    def __init__(self, grid: Grid, reading: Reading, rows: list[list[Any]]) -> None:
        self.grid, self.reading, self.rows = grid, reading, rows
        self.arranged = reading.kind.arrange(reading, rows)

    def cells(self, key: str) -> list[Any]:
        if key in self.arranged:
            return self.arranged[key]
        index = self.reading.matches[key]
        return [row[index] if index < len(row) else "" for row in self.rows]

    def _cells_of(self, *types: str) -> list[Any]:
        keys = (key for key in self.reading.matches if self.reading.kind.column(key).type in types)
        return [cell for key in keys for cell in self.cells(key)]

    @cached_property
    def decimal_mark(self) -> str:
        return numbers.decimal_mark_shown(self._cells_of("number", "latitude", "longitude"))

    @cached_property
    def date_order(self) -> str:
        return dates.order_shown(self._cells_of("date"))


class Converter:
    def __init__(self, column: Column, habits: Habits) -> None:
        self.column, self.habits, self.reading = column, habits, habits.reading
        self.cells = habits.cells(column.key)
        self.place = self.reading.place(column.key)
        self.unit = unit_named(column.unit)
        self.spellings = {
            spelling(name): value for value, names in column.choices.items() for name in (value, *names)
        }

    def __call__(self, cell: Any) -> Any:
        kind = self.column.type
        if isinstance(cell, str) and cell.startswith("#") and _ERROR.fullmatch(cell.strip()):
            raise BadCell(
                f"{cell.strip()} is a spreadsheet error; put the formula right, and save the file again"
            )
        if kind in ("text", "note"):
            return self._text(cell)
        if isinstance(cell, str):
            cell = numbers.tidy(clean(cell))
            if is_blank(cell) or cell.casefold() in NOTHING:
                return None
        value = getattr(self, f"_{kind}")(cell)
        if self.column.limits and not self.column.limits[0] <= value <= self.column.limits[1]:
            low, high = self.column.limits
            unit = f" {self.column.unit}".rstrip()
            raise BadCell(f"{value:.10g}{unit} is out of range; expected {low:.10g} to {high:.10g}{unit}")
        return value

    def _text(self, cell: Any) -> str:
        if isinstance(cell, datetime.date) and self.column.key in self.reading.kind.identity:
            raise BadCell(f"the spreadsheet has turned this into a date, {cell}; format the column as text")
        text = clean(
            cell.shown if isinstance(cell, Formatted) else as_text(cell), lines=self.column.type == "note"
        )
        if self.habits.grid.separator and (guarded := _GUARDED.fullmatch(text)):
            text = guarded[1] or guarded[2]
        if len(text) > self.column.max_length:
            raise BadCell(f"it has {len(text):,} characters; the limit is {self.column.max_length:,}")
        return text

    def _flag(self, cell: Any) -> bool:
        if (word := as_text(cell).casefold()) not in YES | NO:
            raise BadCell(f"{quoted(as_text(cell))} is neither yes nor no")
        return word in YES

    def _choice(self, cell: Any) -> str:
        if (value := self.spellings.get(spelling(as_text(cell)))) is None:
            expected = ", ".join(names[0] for names in self.column.choices.values())
            raise BadCell(f"{quoted(as_text(cell))} is not known; expected one of: {expected}")
        return value

    def _latitude(self, cell: Any) -> float:
        return numbers.degrees(as_text(cell), "N", "S")

    def _longitude(self, cell: Any) -> float:
        return numbers.degrees(as_text(cell), "E", "W")

    def _year(self, cell: Any) -> int:
        if isinstance(cell, datetime.date):
            return cell.year
        text = as_text(cell)
        if found := re.fullmatch(r"([12])[,. ]?(\d{3})([.,]0+)?", text):
            return int(found[1] + found[2])
        if re.fullmatch(r"\d\.\d+[eE]\+?0*3", text) and float(text).is_integer():
            return int(float(text))
        if dates.readings(text):
            return dates.to_date(text).year
        raise BadCell(f"{quoted(text)} is not a year; expected four digits")

    @cached_property
    def _order(self) -> str:
        return dates.order_shown(self.cells) or self.habits.date_order

    def _date(self, cell: Any) -> datetime.date:
        if isinstance(cell, datetime.date):
            value = cell.date() if isinstance(cell, datetime.datetime) else cell
        elif dates.is_serial(text := as_text(cell)):
            epoch = self.habits.grid.epoch
            since = " from 1904, as this workbook counts" if epoch.year == 1904 else ""
            self.reading.note(
                f"Numbers in column {self.place} were read as a spreadsheet's count of days{since}."
            )
            value = epoch + datetime.timedelta(days=int(text[:5]))
        else:
            order = ""
            if dates.is_ambiguous(text):
                if not (order := "" if self.reading.choices.answers.get("dates") else self._order):
                    question = (
                        f"Does the day or the month come first in {quoted(text)}, in column {self.place}?"
                    )
                    options = {dates.DAY_FIRST: "Day first, as in Britain", dates.MONTH_FIRST: "Month first"}
                    order = self.reading.ask("dates", question, options)
                else:
                    self.reading.note(
                        f"Dates in column {self.place} are {order}, as others in the file show."
                    )
            value = dates.to_date(text, order)
        if not 1850 <= value.year <= 2100:
            raise BadCell(f"{value} is out of range; expected a date from 1850 to 2100")
        return value

    @cached_property
    def _mark_shown(self) -> str:
        return numbers.decimal_mark_shown(self.cells) or self.habits.decimal_mark

    def _decimal_mark(self, number: numbers.Number, factor: float) -> str:
        if not number.is_ambiguous:
            return "."
        mark = "," if "," in number.digits else "."
        if not self.reading.choices.answers.get("decimal"):
            separator = self.habits.grid.separator
            too_big = (
                self.column.limits and max(map(abs, number.values.values())) * factor > self.column.limits[1]
            )
            if self._mark_shown:
                return self._mark_shown
            if (mark == "." and separator != ";") or (separator == ";" and too_big):
                return mark
        question = f"Is the decimal mark a point or a comma? {number.digits} in column {self.place} could have either."
        options = {"point": "A point, as in 1,234.5", "comma": "A comma, as in 1.234,5"}
        return {"point": ".", "comma": ",", "": mark}[self.reading.ask("decimal", question, options)]

    @cached_property
    def _column_unit(self) -> Unit | None:
        """The unit of a bare number: from the heading, the cells beside it or the user, or else our own."""
        if self.unit is None:
            return None
        index, key = self.reading.matches[self.column.key], f"unit.{self.column.key}"
        heading, like = self.reading.headings[index], units_like(self.unit)
        named = parse_heading(heading)[1] or unit_named(heading)
        if named and not self.reading.choices.answers.get(key):
            return named
        beside = (re.sub(r"^[-+\d.,\s]+", "", cell) for cell in self.cells if isinstance(cell, str))
        hints = {unit_named(text) for text in set(beside) if text} | units_in(self.reading.groups[index])
        if self.unit.quantity != "length":
            hints |= units_in(self.reading.preamble)
        odd_bracket = re.search(r"[(\[].*[/²\d].*[)\]]", heading)
        if odd_bracket or self.reading.choices.answers.get(key) or hints & set(like) - {self.unit}:
            question = f"What is the unit of column {self.place}?"
            return (
                unit_named(self.reading.ask(key, question, {each.name: each.name for each in like}))
                or self.unit
            )
        if self.unit not in hints:
            self.reading.note(f"Column {self.place} names no unit, and was read in {self.unit.name}.")
        return self.unit

    @cached_property
    def _fractions(self) -> bool:
        """Whether a bare 0.25 among percentages means 25%."""
        bare = [as_text(cell).strip().replace(",", ".") for cell in self.cells]
        small = [float(text) <= 1 for text in bare if re.fullmatch(r"\d*\.?\d+", text) and float(text)]
        if not (self.column.fractions and all(small)):
            return False
        question = f"In column {self.place}, are numbers up to 1 fractions or percentages?"
        options = {"fraction": "Fractions: 0.25 means 25%", "percent": "Percentages: 0.25 means 0.25%"}
        return self.reading.ask(f"scale.{self.column.key}", question, options) == "fraction"

    def _factor(self, suffix: str, cell: Any) -> float:
        unit = unit_named(suffix) if suffix else self._column_unit
        if suffix and not (unit and self.unit):
            raise BadCell(f"{quoted(cell)} is not a number")
        if unit is None or self.unit is None or unit == self.unit:
            return 1
        if unit.quantity != self.unit.quantity:
            raise BadCell(
                f"{unit.name} is a unit of {unit.quantity}, and cannot be converted to {self.unit.name}"
            )
        self.reading.note(f"Column {self.place} was converted from {unit.name} to {self.unit.name}.")
        return unit.size / self.unit.size

    def _number(self, cell: Any) -> float:
        suffix = ""
        if isinstance(cell, str):
            number = numbers.read_number(cell)
            suffix, factor = number.suffix, self._factor(number.suffix, cell)
            value = number.value(self._decimal_mark(number, factor))
        elif type(cell) in (int, float, Formatted):
            value, factor = float(cell), self._factor("", cell)
        elif isinstance(cell, datetime.date):
            raise BadCell(f"the spreadsheet has turned this number into a date, {cell}; type it again")
        else:
            raise BadCell(f"{quoted(cell)} is not a number")
        if self.column.unit == "%" and not suffix and 0 < value <= 1 and self._fractions:
            factor = 100
        return value if factor == 1 else float(f"{value * factor:.10g}")
