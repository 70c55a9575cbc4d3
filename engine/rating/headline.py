"""What heads the result of every kind of deck."""

from collections.abc import Mapping

from engine.loading import LEVELS, LoadingSet, loading_hash
from engine.rating.result import LevelResult, LoadingStamp


def decided(levels: Mapping[str, LevelResult]) -> tuple[str, str]:
    """The rating, and the level whose check decides it."""
    rating = next((level for level in LEVELS if levels[level].verdict == "pass"), "none")
    return rating, next((level for level in reversed(LEVELS) if levels[level].verdict == "fail"), LEVELS[0])


def loading_stamp(loading: LoadingSet, *, confirmed: bool) -> LoadingStamp:
    return LoadingStamp(
        name=loading.name, version=loading.version, hash=loading_hash(loading), confirmed=confirmed
    )
