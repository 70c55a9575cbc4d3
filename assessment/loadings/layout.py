"""Set out the loading schema as tables, for reading and for the form."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django import forms

from assessment.core.fields import choice_title, field_for
from assessment.core.schema import Node, root_of, spelt
from assessment.loadings.figures import HEADING, PROVENANCE
from engine.errors import Path
from engine.loading import LoadingSet

#: How many entries the list at a path has.
Counter = Callable[[Path], int]


@dataclass(frozen=True)
class Column:
    """One value of a row. `key` leads from the row to it, and is empty where the row is the value."""

    key: Path
    node: Node

    @property
    def kind(self) -> str:
        return "numbers" if self.node.is_flat_list else self.node.kind

    @cached_property
    def field(self) -> forms.Field:
        return field_for(self.node)

    def text(self, value: Any) -> str:
        """The value as it is typed, with no loss of precision."""
        return "" if value is False else spelt(self.field.prepare_value(value))

    def words(self, value: Any) -> str:
        if self.kind == "flag" or (self.kind == "choice" and value):
            return choice_title(spelt(value or False))
        return self.text(value)


@dataclass(frozen=True)
class Row:
    path: Path
    label: str
    columns: tuple[Column, ...]
    node: Node

    @property
    def sourced(self) -> bool:
        return _is_sourced(self.node)

    @property
    def note(self) -> str:
        """What the schema says of the row, such as its formula, with each key replaced by its title."""
        own = self.node.schema.get("description", "") if self.node.kind == "part" else ""
        text = " ".join(f"{self.node.description} {own}".replace("`", "").split())
        titles = {each.node.key: each.node.title for each in self.columns}
        return re.sub(r"\w+_\w+", lambda key: f"[{titles.get(key[0], key[0])}]", text)


@dataclass
class Table:
    """Named figures or, with a `pattern`, a list whose entries can be added and removed."""

    titles: tuple[str, ...]
    path: Path
    pattern: Row | None = None
    rows: list[Row] = field(default_factory=list)


def at(data: Any, path: Path) -> Any:
    """The value at a path, or None if the set leaves it out."""
    for key in path:
        if data is None:
            break
        data = data[key] if isinstance(key, int) else data.get(key)
    return data


def _is_sourced(node: Node) -> bool:
    return node.fields.keys() >= set(PROVENANCE)


def _columns(figure: Node) -> tuple[Column, ...]:
    return tuple(Column((key,), each) for key, each in figure.fields.items() if key not in PROVENANCE)


def _tables(part: Node, path: Path, titles: tuple[str, ...], count: Counter) -> Iterator[Table]:
    own = Table(titles, path)
    for name, node in part.fields.items():
        here = (*path, name)
        if not path and name in HEADING:
            continue
        if node.kind == "list" and node.item.kind == "part":
            columns = _columns(node.item)
            rows = [Row((*here, i), f"No. {i + 1}", columns, node.item) for i in range(count(here))]
            yield Table((*titles, node.title), here, Row(here, node.title, columns, node.item), rows)
        elif node.kind == "part" and not _is_sourced(node):
            yield from _tables(node, here, (*titles, node.title), count)
        else:
            own.rows.append(Row(here, node.title, _columns(node) or (Column((), node),), node))
            if len(own.rows) == 1:
                yield own


def tables(count: Counter) -> list[Table]:
    return list(_tables(root_of(LoadingSet), (), (), count))


def tables_of(data: dict[str, Any]) -> list[Table]:
    """The layout of one set's data, which must state its defaults."""
    return tables(lambda path: len(at(data, path) or ()))
