"""A file's data while what was drawn is worked out, with what has been derived and what could not be."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import BaseModel

from engine.bridge.raw import attempt_key
from engine.errors import InputError, Path, Problem

Data = dict[str, Any]


@dataclass(frozen=True)
class Derived:
    """A figure that was worked out, with its sum. `path` leads to its key, which ends in its unit."""

    path: Path
    value: float
    #: Such as "330 − 25 cover − 22 / 2"; or the text of a figure in another unit.
    sum: str


class Unsound(Exception):
    """A figure that is needed is wrong, and the schema will say how."""


def figure(value: float) -> str:
    """As it stands in a sum."""
    return f"{value:.6g}"


def read(model: type[BaseModel], holder: Data, key: str) -> Any:
    """The value of a key that a part may have, or None if it has not."""
    if holder.get(key) is None:
        return None
    if (value := attempt_key(model, key, holder[key])) is None:
        raise Unsound
    return value


@dataclass
class Working:
    data: Data
    converted: list[Derived] = field(default_factory=list)
    derived: list[Derived] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    #: For each value that was not typed as it now stands: where its source was typed, and what a message adds.
    origins: dict[Path, tuple[Path, str]] = field(default_factory=dict)
    #: Values that could not be worked out. Their absence is no further fault.
    unknown: set[Path] = field(default_factory=set)

    @contextmanager
    def deriving(self, path: Path, *keys: str | Path) -> Iterator[None]:
        """Work out some keys of the part at a path. A refusal's own path starts from that part."""
        try:
            yield
        except (InputError, Unsound) as error:
            self.problems += [replace(e, path=(*path, *e.path)) for e in getattr(error, "problems", ())]
            self.unknown |= {path, *((*path, *([key] if isinstance(key, str) else key)) for key in keys)}

    def give(self, path: Path, value: float, source: Path, how: str = "") -> float:
        value = round(value, 9)
        self.origins[path] = source, "what is worked out from this is wrong: "
        self.derived += [Derived(path, value, how)] if how else []
        return value

    def explained(self, problems: Iterable[Problem]) -> list[Problem]:
        """Its own problems, and those of the worked data, each at the place where its figure was typed."""
        found = [*self.problems]
        for each in problems:
            if each.path in self.unknown or each.path in (own.path for own in self.problems):
                continue
            path, words = self.origins.get(each.path, (each.path, ""))
            found.append(replace(each, path=path, message=words + each.message))
        return found


def refuse_both(holder: Data, key: str, others: Iterable[str]) -> None:
    if both := [each for each in others if holder.get(each) not in (None, [])]:
        raise InputError(f"{key} gives {both[0]} already; leave one of them out", (key,))
