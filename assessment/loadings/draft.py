"""A loading set as it is being typed into the form."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, Self

from django.core.exceptions import ValidationError

from assessment.core.schema import root_of
from assessment.loadings.display import Cell, Line, lines_of, sections
from assessment.loadings.figures import CORRECTED, figures, with_every_part
from assessment.loadings.layout import Column, Row, Table, at, tables, tables_of
from engine.errors import InputError, Path, Problem, dotted
from engine.loading import LoadingSet, loading_from_data
from engine.loading.figures import Sourced

MAX_ROWS = 100
SOURCE = Column(("source",), root_of(Sourced).fields["source"])
# Stands in for a figure's source until it is known whether the figure changed.
UNDECIDED = "\u2063"


def _count_name(path: Path) -> str:
    return f"{dotted(path)}#"


def _put(data: Any, path: Path, value: Any) -> None:
    for key in path[:-1]:
        data = data[key] if isinstance(key, int) else data.setdefault(key, {})
    data[path[-1]] = value


def _values(part: Sourced) -> dict[str, Any]:
    return part.model_dump(exclude={"status": True, "source": True})


class Draft:
    """Text by input name, which is the value's path in the file."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self.texts = {name: text.strip() for name, text in texts.items()}

    @classmethod
    def of(cls, loading: LoadingSet) -> Self:
        data, texts = loading.model_dump(mode="json"), {}
        for table in tables_of(data):
            texts[_count_name(table.path)] = str(len(table.rows))
            for row in table.rows:
                texts |= {dotted(row.path + c.key): c.text(at(data, row.path + c.key)) for c in row.columns}
        return cls(texts)

    def _count(self, path: Path) -> int:
        text = self.texts.get(_count_name(path), "")
        return min(int(text), MAX_ROWS) if re.fullmatch(r"[0-9]{1,4}", text) else 0

    def _text(self, row: Row, column: Column) -> str:
        return self.texts.get(dotted(row.path + column.key), "")

    def tables(self) -> list[Table]:
        return tables(self._count)

    def add(self, table_name: str) -> None:
        for table in self.tables():
            if table.pattern and dotted(table.path) == table_name:
                self.texts[_count_name(table.path)] = str(len(table.rows) + 1)

    def remove(self, row_name: str) -> None:
        for table in self.tables():
            kept = [row for row in table.rows if dotted(row.path) != row_name]
            if table.pattern and len(kept) < len(table.rows):
                self.texts[_count_name(table.path)] = str(len(kept))
                self.texts |= {
                    dotted(place.path + column.key): self._text(row, column)
                    for place, row in zip(table.rows, kept, strict=False)
                    for column in (*row.columns, SOURCE)
                }

    def _data(self, name: str, version: str) -> dict[str, Any]:
        data: dict[str, Any] = {"format": 1, "name": name, "version": version}
        problems, layout = [], self.tables()
        for table in layout:
            if table.pattern and table.rows:
                _put(data, table.path, [{} for _ in table.rows])
            for row in table.rows:
                typed = [column for column in row.columns if self._text(row, column)]
                if not (typed or table.pattern):
                    continue
                for column in typed:
                    try:
                        _put(data, row.path + column.key, column.field.clean(self._text(row, column)))
                    except ValidationError as error:
                        problems += [Problem(each, row.path + column.key) for each in error.messages]
        if problems:
            raise InputError(problems)
        for table in layout:
            if table.pattern and not table.rows and at(data, table.path[:-1]) is not None:
                _put(data, table.path, [])
            for row in table.rows:
                if at(data, row.path if row.node.kind == "part" else row.path[:-1]) is None:
                    continue
                for column in row.columns:
                    if column.kind == "flag" and not self._text(row, column):
                        _put(data, row.path + column.key, False)
                if row.sourced:
                    at(data, row.path).update(status=CORRECTED, source=UNDECIDED)
        return data

    def loading(self, parent: LoadingSet, name: str, version: str, source: str) -> LoadingSet:
        """Unchanged figures keep their provenance. The rest take their own source, or else `source`."""
        data = self._data(name, version)
        olds, problems = figures(with_every_part(parent)), []
        for figure in figures(loading_from_data(data)):
            if figure.part.source != UNDECIDED:
                continue
            unnamed = isinstance(figure.key[-1], int)
            peers = (
                old for old in olds if old.key == figure.key or (unnamed and old.key[:-1] == figure.key[:-1])
            )
            same = next((old.part for old in peers if _values(old.part) == _values(figure.part)), None)
            own = self.texts.get(dotted((*figure.path, "source")), "")
            if same and not own:
                at(data, figure.path).update(status=same.status, source=same.source)
            elif own or source:
                at(data, figure.path)["source"] = own or source
            else:
                problems.append(Problem("a new or changed figure needs its source", (*figure.path, "source")))
        if problems:
            raise InputError(problems)
        return loading_from_data(data)

    def _lines(self, table: Table, parent: dict[str, Any], problems: list[Problem]) -> Iterator[Line]:
        old_table = next(each for each in tables_of(parent) if each.path == table.path)
        olds = {line.label: line for line in lines_of(old_table, parent)}
        for row in table.rows:
            label = (table.pattern and self.texts.get(dotted((*row.path, "name")))) or row.label
            depth, errors, cells = len(row.path), [], []
            own = [each for each in problems if each.path[:depth] == row.path]
            for column in (*row.columns, SOURCE):
                faults = [each for each in own if each.path[depth : depth + 1] == column.key]
                errors += [f"{column.node.title}: {each.message}" for each in faults]
                own = [each for each in own if each not in faults]
                cells.append(
                    Cell(column, self._text(row, column), dotted(row.path + column.key), bool(faults), label)
                )
            old = olds.get(label, Line(row, label, []))
            errors += [each.message for each in own]
            yield Line(row, label, cells[:-1], old.status, old.source, cells[-1], tuple(errors))

    def sections(self, parent: LoadingSet, problems: list[Problem]) -> list[Any]:
        data = with_every_part(parent).model_dump(mode="json")
        return sections(
            self.tables(), lambda table: list(self._lines(table, data, problems)), keep_empty=True
        )

    def unplaced(self, problems: list[Problem]) -> list[Problem]:
        """The problems that belong to no row."""
        paths = [row.path for table in self.tables() for row in table.rows]
        return [each for each in problems if not any(each.path[: len(path)] == path for path in paths)]
