"""Read, write and fingerprint loading sets."""

import functools
from importlib import resources
from typing import Any

from engine.bridge.document import write_document
from engine.bridge.files import fingerprint, located, plain_data, validated
from engine.loading.model import LoadingSet


def loading_from_data(data: Any) -> LoadingSet:
    return validated(LoadingSet, data)


def read_loading(source: bytes | str) -> LoadingSet:
    with located(source) as data:
        return loading_from_data(data)


@functools.cache
def default_loading() -> LoadingSet:
    return read_loading(resources.files("engine.loading").joinpath("default.yaml").read_bytes())


def loading_data(loading: LoadingSet) -> dict[str, Any]:
    return plain_data(loading)


def dump_loading(loading: LoadingSet) -> str:
    return write_document(plain_data(loading))


def loading_hash(loading: LoadingSet) -> str:
    return fingerprint(loading)
