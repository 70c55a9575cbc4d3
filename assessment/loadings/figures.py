"""The sourced figures of a loading set, and the rule that a changed figure is marked as corrected."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import getitem
from typing import Any

from pydantic import BaseModel

from engine.errors import InputError, Path, Problem
from engine.loading import LoadingSet, default_loading, loading_from_data
from engine.loading.figures import Sourced
from engine.loading.files import once_a_set

CORRECTED = "corrected"
HEADING = ("format", "name", "version")
PROVENANCE = ("status", "source")


@dataclass(frozen=True)
class Figure:
    """`path` finds it in the file. `key` finds it in another set, where a list may be in another order."""

    path: Path
    key: Path
    part: Sourced


def _figures(value: Any, path: Path, key: Path) -> Iterator[Figure]:
    if isinstance(value, Sourced):
        yield Figure(path, key, value)
    if isinstance(value, BaseModel | dict):
        for name, inner in dict(value).items():
            yield from _figures(inner, (*path, name), (*key, name))
    elif isinstance(value, tuple):
        for index, inner in enumerate(value):
            yield from _figures(inner, (*path, index), (*key, getattr(inner, "name", index)))


def figures(loading: LoadingSet) -> list[Figure]:
    return list(_figures(loading, (), ()))


def with_every_part(loading: LoadingSet) -> LoadingSet:
    """A set that has no figures for soil is offered the built-in ones."""
    return loading if loading.buried else loading.model_copy(update={"buried": default_loading().buried})


def status_counts(loading: LoadingSet) -> Counter[str]:
    return Counter(figure.part.status for figure in figures(loading))


@once_a_set
def figures_hash(loading: LoadingSet) -> str:
    """Unlike the set's own hash, this changes when a release changes or adds a default figure."""

    def stated(value: Any) -> Any:
        if isinstance(value, dict):
            return {k: stated(v) for k, v in value.items() if v is not False and v not in (None, [], {})}
        return [stated(each) for each in value] if isinstance(value, list) else value

    text = json.dumps(stated(loading.model_dump(mode="json")), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _own(part: Sourced) -> dict[str, Any]:
    """A figure's fields, less any that are figures in their own right."""
    return {name: value for name, value in part if not any(_figures(value, (), ()))}


def marked(loading: LoadingSet, parent: LoadingSet) -> LoadingSet:
    """Mark as corrected each figure that is neither the parent's nor the built-in set's, word for word."""
    before = {figure.key: _own(figure.part) for figure in figures(parent)}
    built_in = {figure.key: _own(figure.part) for figure in figures(default_loading())}
    # An entry with no name is known only by its place, which moves when one before it is removed.
    unnamed = [(key[:-1], own) for key, own in before.items() if isinstance(key[-1], int)]
    data, problems = loading.model_dump(mode="json"), []
    for figure in figures(loading):
        own, old = _own(figure.part), before.get(figure.key)
        if own in (old, built_in.get(figure.key)) or (figure.key[:-1], own) in unnamed:
            continue
        if old and own["status"] != CORRECTED and own["source"] == old["source"]:
            message = "this figure was changed; give its own source, or set its status to corrected"
            problems.append(Problem(message, (*figure.path, "source")))
        reduce(getitem, figure.path, data)["status"] = CORRECTED  # type: ignore[arg-type]
    if problems:
        raise InputError(problems)
    return loading_from_data(data)
