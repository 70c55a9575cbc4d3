"""The layout filled in, for reading or for the form."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from assessment.loadings.layout import Column, Row, Table, at, tables_of
from engine.errors import dotted
from engine.loading import LoadingSet

BADGES = {"seen": "pass", "corrected": "info"}


@dataclass(frozen=True)
class Cell:
    column: Column
    text: str
    name: str = ""
    invalid: bool = False
    row_label: str = ""

    def input(self) -> str:
        attributes: dict[str, Any] = {
            "class": f"is-{self.column.kind}",
            "autocomplete": "off",
            "aria-label": f"{self.row_label}: {self.column.node.title}",
            "aria-invalid": self.invalid and "true",
        }
        return self.column.field.widget.render(self.name, self.text, attributes)


@dataclass(frozen=True)
class Line:
    row: Row
    label: str
    cells: list[Cell]
    status: str = ""
    source: str = ""
    new_source: Cell | None = None
    errors: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return dotted(self.row.path)

    @property
    def badge(self) -> str:
        return BADGES.get(self.status, "warning")


def sections(tables: list[Table], fill: Callable[[Table], list[Line]], *, keep_empty: bool) -> list[Any]:
    """Each top-level title, with its tables."""
    filled = [
        {"table": table, "name": dotted(table.path), "title": ": ".join(table.titles[1:]), "lines": lines}
        for table in tables
        if (lines := fill(table)) or keep_empty
    ]

    def heading(each: dict[str, Any]) -> str:
        return each["table"].titles[0] if each["table"].titles else "General"

    return [(title, list(group)) for title, group in groupby(filled, heading)]


def lines_of(table: Table, data: dict[str, Any]) -> list[Line]:
    lines = []
    for row in table.rows:
        if (part := at(data, row.path)) is not None:
            cells = [Cell(column, column.words(at(part, column.key))) for column in row.columns]
            label = part.get("name", row.label) if table.pattern else row.label
            status, source = (part["status"], part["source"]) if row.sourced else ("", "")
            lines.append(Line(row, label, cells, status, source))
        elif row.sourced and all(column.kind == "flag" for column in row.columns):
            cells = [Cell(column, column.words(False)) for column in row.columns]
            lines.append(Line(row, row.label, cells, source="Not stated"))
    return lines


def shown(loading: LoadingSet) -> list[Any]:
    data = loading.model_dump(mode="json")
    return sections(tables_of(data), lambda table: lines_of(table, data), keep_empty=False)
