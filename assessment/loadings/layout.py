"""Set out the loading schema as tables. Pages, the form and comparisons all follow this one layout."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import yaml
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from assessment.core.differences import UNITS
from assessment.loadings.figures import PROVENANCE
from engine.errors import Path
from engine.loading import LEVEL_TITLES, LoadingSet
from engine.loading.figures import Sourced

HEADING = ("format", "name", "version")
Kind = Literal["number", "numbers", "text", "flag", "choice", "nested"]
#: How many entries the list at a path has.
Counter = Callable[[Path], int]


@dataclass(frozen=True)
class Column:
    """One value of a row. `key` leads from the row to it, and is empty where the row is the value."""

    key: Path
    label: str
    unit: str
    kind: Kind
    choices: tuple[str, ...] = ()
    help: str = ""

    def text(self, value: Any) -> str:
        """The value as it is typed, with no loss of precision."""
        if value is None or value == [] or value == {}:
            return ""
        if self.kind == "flag":
            return "true" if value else ""
        if self.kind == "nested":
            return yaml.safe_dump(value, default_flow_style=True, sort_keys=False, allow_unicode=True).strip()
        if self.kind in ("text", "choice"):
            return str(value)
        numbers = value if isinstance(value, list) else [value]
        whole = all(each == int(each) for each in numbers) and max(numbers) >= 10
        return ", ".join(str(int(each) if whole else each) for each in numbers)

    def words(self, value: Any) -> str:
        if self.kind == "flag":
            return "Yes" if value else "No"
        return choice_title(value) if self.kind == "choice" and value else self.text(value)


@dataclass(frozen=True)
class Row:
    path: Path
    label: str
    columns: tuple[Column, ...]
    model: type[BaseModel] | None = None
    help: str = ""

    @property
    def sourced(self) -> bool:
        return self.model is not None and issubclass(self.model, Sourced)

    @property
    def note(self) -> str:
        """What the schema says of the row, such as its formula, with each key replaced by its title."""
        text = " ".join(
            f"{self.help} {self.model.__doc__ or '' if self.model else ''}".replace("`", "").split()
        )
        titles = {str(each.key[-1]): each.label for each in self.columns if each.key}
        return re.sub(r"\w+_\w+", lambda key: f"[{titles.get(key[0], key[0])}]", text)


@dataclass
class Table:
    """Named figures or, with a `pattern`, a list whose entries can be added and removed."""

    titles: tuple[str, ...]
    path: Path
    pattern: Row | None = None
    rows: list[Row] = field(default_factory=list)


def choice_title(value: Any) -> str:
    return LEVEL_TITLES.get(value, str(value).replace("_", " ").capitalize())


def at(data: Any, path: Path) -> Any:
    """The value at a path, or None if the set leaves it out."""
    for key in path:
        if data is None:
            break
        data = data[key] if isinstance(key, int) else data.get(key)
    return data


def _options(annotation: Any) -> list[Any]:
    """The types that an annotation allows, bare, and without None."""
    if get_origin(annotation) is Annotated:
        return _options(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [each for inner in get_args(annotation) for each in _options(inner)]
    return [] if annotation is NoneType else [annotation]


def _model(annotation: Any) -> type[BaseModel] | None:
    first, *others = _options(annotation)
    return first if not others and isinstance(first, type) and issubclass(first, BaseModel) else None


def _choices(annotation: Any) -> tuple[str, ...]:
    options = _options(annotation)
    if any(get_origin(each) is not Literal for each in options):
        return ()
    return tuple(str(value) for each in options for value in get_args(each))


def _kind(annotation: Any) -> Kind:
    options = set(_options(annotation))
    if _choices(annotation):
        return "choice"
    if options <= {int, float}:
        return "number"
    if options in ({bool}, {str}):
        return "flag" if bool in options else "text"
    first, *others = options
    if not others and get_origin(first) is tuple:
        inner = {_kind(each) for each in get_args(first) if each is not ...}
        return "numbers" if inner == {"number"} else "nested"
    return "nested"


def _suffix(key: str | int) -> str:
    """A key's unit, unless it is a rate such as `divisor_per_m`."""
    found = next((suffix for suffix in UNITS if str(key).endswith(suffix)), "")
    return "" if str(key).endswith(f"_per{found}") else found


def _title(name: str, info: FieldInfo) -> str:
    return info.title or name.removesuffix(_suffix(name)).replace("_", " ").capitalize()


def _column(path: Path, key: Path, name: str, info: FieldInfo) -> Column:
    # A bare `value` takes its unit from the nearest key above it that has one.
    keys = reversed(path) if name in ("value", "values") else [name]
    unit = next((UNITS[_suffix(each)] for each in keys if _suffix(each)), "")
    kind, choices = _kind(info.annotation), _choices(info.annotation)
    return Column(key, _title(name, info), unit, kind, choices, info.description or "")


def _fields(model: type[BaseModel]) -> dict[str, FieldInfo]:
    hidden = HEADING if model is LoadingSet else PROVENANCE if issubclass(model, Sourced) else ()
    return {name: info for name, info in model.model_fields.items() if name not in hidden}


def _entry_model(info: FieldInfo) -> type[BaseModel] | None:
    first = _options(info.annotation)[0]
    return _model(get_args(first)[0]) if get_origin(first) is tuple and ... in get_args(first) else None


def _keyed(info: FieldInfo) -> dict[str, FieldInfo]:
    """A mapping whose keys are a fixed choice, as if each key were a field."""
    first = _options(info.annotation)[0]
    if get_origin(first) is not dict:
        return {}
    keys, values = get_args(first)
    return {key: FieldInfo(annotation=values, title=choice_title(key)) for key in _choices(keys)}


def _is_plain(info: FieldInfo) -> bool:
    return not (_model(info.annotation) or _entry_model(info) or _keyed(info))


def _tables(
    fields: dict[str, FieldInfo], path: Path, titles: tuple[str, ...], count: Counter
) -> Iterator[Table]:
    own = Table(titles, path)
    for name, info in fields.items():
        here, title, row = (*path, name), _title(name, info), None
        model, inner = _model(info.annotation), _keyed(info)
        if model and issubclass(model, Sourced):
            inner = {k: each for k, each in _fields(model).items() if not _is_plain(each)}
            columns = (_column(here, (k,), k, each) for k, each in _fields(model).items() if k not in inner)
            row = Row(here, title, tuple(columns), model, info.description or "")
        elif model:
            inner = _fields(model)
        elif entry := _entry_model(info):
            shared = tuple(_column(here, (k,), k, each) for k, each in _fields(entry).items())
            rows = [Row((*here, i), f"No. {i + 1}", shared, entry) for i in range(count(here))]
            yield Table((*titles, title), here, Row(here, title, shared, entry), rows)
        elif not inner:
            row = Row(here, title, (_column(here, (), name, info),), None, info.description or "")
        if row:
            own.rows.append(row)
            if len(own.rows) == 1:
                yield own
        yield from _tables(inner, here, (*titles, title), count)


def tables(count: Counter) -> list[Table]:
    return list(_tables(_fields(LoadingSet), (), (), count))


def tables_of(data: dict[str, Any]) -> list[Table]:
    """The layout of one set's data, which must state its defaults."""
    return tables(lambda path: len(at(data, path) or ()))
