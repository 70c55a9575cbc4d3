"""Find the parts of a bridge file, each with its place."""

from collections.abc import Iterator

from engine.bridge.base import Part
from engine.bridge.imported import Effect
from engine.errors import Path


def parts(holder: object, path: Path = ()) -> Iterator[tuple[Path, Part]]:
    """Every part within, however deep, but for the thousands of rows of imported effects."""
    if isinstance(holder, Part):
        yield path, holder
        holder = vars(holder)
    if isinstance(holder, dict | tuple):
        for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
            if isinstance(value, Part | dict | tuple) and not isinstance(value, Effect):
                yield from parts(value, (*path, key))
