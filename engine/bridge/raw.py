"""Look inside a file that may be partly wrong, so that one fault does not hide the others."""

import functools
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from engine.bridge.explain import suggestion
from engine.errors import Path, Problem


@functools.cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def attempt(kind: Any, data: Any) -> Any:
    """The data as that kind, passing over unknown keys; None if it has other faults."""
    try:
        return _adapter(kind).validate_python(data, extra="ignore")
    except ValidationError:
        return None


@functools.cache
def _field(model: type[BaseModel], key: str) -> Any:
    field = model.model_fields[key]
    return Annotated[(field.annotation, *field.metadata)] if field.metadata else field.annotation


def attempt_key(model: type[BaseModel], key: str, value: Any) -> Any:
    """The value as one key of a part; None if it has faults."""
    return None if isinstance(value, bool) else attempt(_field(model, key), value)


def mapping(data: Any) -> dict[str, Any]:
    return data if isinstance(data, dict) else {}


def entries(data: Any, path: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    """Each mapping in a list or a mapping, with its path."""
    pairs: Any = enumerate(data) if isinstance(data, list | tuple) else mapping(data).items()
    return (((*path, key), value) for key, value in pairs if isinstance(value, dict))


def holders(data: Any, path: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    """Every mapping within, however deep."""
    if isinstance(data, dict):
        yield path, data
        for key, value in data.items():
            yield from holders(value, (*path, key))
    else:
        for where, each in entries(data, path):
            yield from holders(each, where)


def refers(holder: dict[str, Any], key: str, path: Path, names: list[str], what: str) -> Iterator[Problem]:
    """Complain if `holder[key]` names something that is not among `names`."""
    name = holder.get(key)
    name = str(name).lower() if isinstance(name, bool) else name
    if isinstance(name, str) and name.strip() not in names:
        yield Problem(f"there is no {what} named {name[:100]}; {suggestion(name, names)}", (*path, key))
