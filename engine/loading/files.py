"""Read, write and fingerprint loading sets."""

import functools
import json
from collections.abc import Callable
from importlib import resources
from typing import Any, TypeVar

from engine.bridge.document import write_document
from engine.bridge.files import fingerprint, located, plain_data, validated
from engine.loading.model import LoadingSet

Answer = TypeVar("Answer")
#: A whole stock is rated under one or two sets, so few need be remembered.
_REMEMBERED = 16


def once_a_set(work: Callable[[LoadingSet], Answer]) -> Callable[[LoadingSet], Answer]:
    """Remember the answer for a set, which is frozen. Holding the set keeps its id from being used again."""
    known: dict[int, tuple[LoadingSet, Answer]] = {}

    @functools.wraps(work)
    def remembered(loading: LoadingSet) -> Answer:
        if (entry := known.get(id(loading))) is None:
            if len(known) >= _REMEMBERED:
                known.clear()
            entry = known[id(loading)] = loading, work(loading)
        return entry[1]

    return remembered


def loading_from_data(data: Any) -> LoadingSet:
    return validated(LoadingSet, data)


@functools.lru_cache(_REMEMBERED)
def _from_json(text: str) -> LoadingSet:
    return loading_from_data(json.loads(text))


def stored_loading(data: dict[str, Any]) -> LoadingSet:
    """For data that `loading_data` gave. The same data gives the same object, without being checked again."""
    return _from_json(json.dumps(data))


def read_loading(source: bytes | str) -> LoadingSet:
    with located(source) as data:
        return loading_from_data(data)


@functools.cache
def default_loading() -> LoadingSet:
    return read_loading(resources.files("engine.loading").joinpath("default.yaml").read_bytes())


@once_a_set
def _as_json(loading: LoadingSet) -> str:
    return json.dumps(plain_data(loading))


def loading_data(loading: LoadingSet) -> dict[str, Any]:
    data: dict[str, Any] = json.loads(_as_json(loading))
    return data


def dump_loading(loading: LoadingSet) -> str:
    return write_document(plain_data(loading))


@once_a_set
def loading_hash(loading: LoadingSet) -> str:
    return fingerprint(loading)
