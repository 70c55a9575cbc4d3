"""Loading sets, and the search for the worst place to put their traffic."""

from engine.loading.files import (
    default_loading,
    dump_loading,
    loading_data,
    loading_from_data,
    loading_hash,
    read_loading,
    stored_loading,
)
from engine.loading.model import LEVEL_TITLES, LEVELS, LoadingSet

__all__ = [
    "LEVELS",
    "LEVEL_TITLES",
    "LoadingSet",
    "default_loading",
    "dump_loading",
    "loading_data",
    "loading_from_data",
    "loading_hash",
    "read_loading",
    "stored_loading",
]
