"""Tables of inputs, for specimens and readings, which can also be filled by pasting from a spreadsheet."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from assessment.core import typed
from assessment.evidence.surveys import MAX_READINGS, Measure
from assessment.tables import Column, Kind, read_table
from assessment.tables.cores import bars_text
from assessment.tables.grid import as_text
from engine.errors import InputError, Problem

Data = dict[str, Any]
SPARE_ROWS, MORE_ROWS = 3, 10
LEAST_ROWS = 8
_BAR = re.compile(r"\s*([\d.]+)\s*@\s*([\d.]+)\s*")

SPECIMEN_COLUMNS = {
    "cores": (
        Column("label", "Core"),
        Column("strength_mpa", "Corrected cube strength", "number", unit="MPa"),
        Column("measured_mpa", "Measured strength", "number", unit="MPa"),
        Column("diameter_mm", "Diameter", "number", unit="mm"),
        Column("length_mm", "Length as tested", "number", unit="mm"),
        Column("bars", "Transverse bars"),
        Column("axial_bar", "Bar along the axis", "flag"),
    ),
    "steel": (Column("label", "Specimen"), Column("strength_mpa", "Strength", "number", unit="MPa")),
}
READING_COLUMNS = {
    "label": Column("label", "Test point", names="point, label, ref, reference, id, location, profile, hole"),
    "position_m": Column("position_m", "Position", "number", "chainage, distance, along, x", unit="m"),
    "offset_m": Column("offset_m", "Offset", "number", "across, y", unit="m"),
    "depth_mm": Column("depth_mm", "Sample depth", "number", "depth, mid depth, mean depth", unit="mm"),
}


def reading_columns(measure: Measure) -> tuple[Column, ...]:
    names = f"value, reading, result, {measure.quantity.split()[0]}"
    names += "" if "depth_mm" in measure.columns else ", depth"
    # Chloride contents are mostly under 1%, and are never written as fractions.
    value = Column(
        "value",
        measure.quantity,
        "number",
        names,
        "measured half cell",
        measure.unit,
        required=True,
        fractions=False,
    )
    return (*(READING_COLUMNS[key] for key in measure.columns), value)


def pasted_rows(text: str, columns: Sequence[Column]) -> list[Data]:
    """Rows under their own headings or, with none, under all of ours or the last alone."""
    first = text.strip("\r\n").splitlines()[0].split("\t")
    if re.fullmatch(r"[-+−]?[\d.,]+", first[-1].strip()):
        if len(first) not in (1, len(columns)):
            headings = ", ".join(each.heading for each in columns)
            raise InputError(f"paste the headings too, or these columns in order: {headings}", ("pasted",))
        text = "\t".join(each.heading for each in columns[-len(first) :]) + "\n" + text.strip("\r\n")
    try:
        reading = read_table(text.encode(), Kind("readings", "Readings", tuple(columns), label="label"))
    except InputError as error:
        raise InputError(str(error), ("pasted",)) from None
    faults = [str(each) for each in reading.problems] + [
        f"{each.text} Make it plain in the spreadsheet, and paste again." for each in reading.open_questions
    ]
    faults += [f"the column “{each}” is not known; rename it or leave it out" for each in reading.unread]
    if faults:
        raise InputError(Problem(each, ("pasted",)) for each in faults[:20])
    return [{k: v for k, v in row.values.items() if v not in (None, "")} for row in reading.rows]


def _shown(value: Any) -> str:
    return bars_text(value) if isinstance(value, list) else "" if value is None else as_text(value)


def _bars(text: str) -> list[Data]:
    found = [_BAR.fullmatch(part) for part in text.split(";")]
    if not all(found):
        raise ValueError("expected diameter @ distance to the nearer end, as 12 @ 30; 10 @ 45")
    return [{"diameter_mm": each[1], "end_distance_mm": each[2]} for each in found if each]


def _read(column: Column, text: str) -> Any:
    if column.type == "number":
        return typed.number(text, column.unit)
    return _bars(text) if column.key == "bars" else text


@dataclass
class Grid:
    """`name` is the list that a service's problems point into. Cells are text until it checks them."""

    name: str
    columns: Sequence[Column]
    cells: list[dict[str, str]]
    #: Rows that must be kept, even if they are emptied.
    fixed: int = 0

    def __post_init__(self) -> None:
        self.errors: dict[tuple[int, str], list[str]] = {}

    @classmethod
    def of(
        cls, name: str, columns: Sequence[Column], stored: Sequence[Data], posted: Mapping[str, Any] | None
    ) -> "Grid":
        if posted is None:
            cells = [{each.key: _shown(row.get(each.key)) for each in columns} for row in stored]
            spare = max(SPARE_ROWS, LEAST_ROWS - len(cells))
        else:
            count = sum(f"{index}-label" in posted for index in range(MAX_READINGS + MORE_ROWS))
            cells = [{c.key: posted.get(f"{i}-{c.key}", "").strip() for c in columns} for i in range(count)]
            spare = MORE_ROWS if "more" in posted else 0
        return cls(name, columns, cells + [{} for _ in range(spare)])

    def _used(self) -> list[int]:
        return [index for index, row in enumerate(self.cells) if index < self.fixed or any(row.values())]

    def values(self) -> list[Data]:
        rows: list[Data] = [{k: v for k, v in self.cells[index].items() if v} for index in self._used()]
        problems = []
        for index, row in enumerate(rows):
            for column in (each for each in self.columns if each.key in row):
                try:
                    row[column.key] = _read(column, row[column.key])
                except ValueError as error:
                    problems.append(Problem(str(error), (self.name, index, column.key)))
        if problems:
            raise InputError(problems)
        return rows

    def _in_words(self, message: str) -> str:
        if "exactly one of" in message:
            return "give either the corrected strength or the measured one"
        for column in self.columns:
            message = message.replace(column.key, column.title.lower()) if "_" in column.key else message
        return message

    @contextmanager
    def marking(self) -> Iterator[None]:
        """Show a service's problems beside their rows. Rows beyond the table's own were pasted."""
        try:
            yield
        except InputError as error:
            used, others = self._used(), []
            for problem in error.problems:
                name, index, key = (*problem.path, "", "", "")[:3]
                message = self._in_words(problem.message)
                if name != self.name:
                    others.append(problem)
                elif not isinstance(index, int):
                    others.append(Problem(f"{self.name.capitalize()}: {message}"))
                elif index < len(used):
                    self.errors.setdefault((used[index], str(key)), []).append(message)
                else:
                    others.append(Problem(f"reading {index - len(used) + 1}: {message}", ("pasted",)))
            if self.errors:
                others.append(Problem("Nothing was saved. Put right the rows that are marked below."))
            raise InputError(others) from None

    def rows(self) -> Iterator[Data]:
        """For the template."""
        titles = {each.key: f"{each.title}: " for each in self.columns}
        for index, row in enumerate(self.cells):
            faults = {key: messages for (at, key), messages in self.errors.items() if at == index}
            yield {
                "index": index,
                "cells": [(each, row.get(each.key, ""), each.key in faults) for each in self.columns],
                "errors": [
                    titles.get(key, "") + each for key, messages in faults.items() for each in messages
                ],
            }
