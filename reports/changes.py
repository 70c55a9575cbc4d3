"""What differs between two files: bridge files, loading sets or results, as models or as plain data."""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from pydantic import BaseModel

from engine.errors import Path
from engine.keys import humanised, unit_of


@dataclass(frozen=True)
class Step:
    """One step down into a file. `holder` is the part of the later file from which it is taken."""

    key: str | int
    label: str
    holder: Any


@dataclass(frozen=True)
class Change:
    """A value that differs. With `reordered`, it is a list that holds the same entries in another order."""

    steps: tuple[Step, ...]
    before: Any
    after: Any
    reordered: bool = False

    @property
    def path(self) -> Path:
        return tuple(each.key for each in self.steps)

    @property
    def keys(self) -> list[str]:
        """The schema's keys on the way to it, without names or numbers."""
        return [str(each.key) for each in self.steps if isinstance(each.holder, BaseModel)]

    @property
    def unit(self) -> str:
        """A bare `value` takes its unit from the nearest key above it that has one."""
        keys = self.keys if self.keys[-1:] in (["value"], ["values"]) else self.keys[-1:]
        return next(filter(None, map(unit_of, reversed(keys))), "")


def label_of(model: BaseModel, key: str) -> str:
    return type(model).model_fields[key].title or humanised(key)


def _entries(before: tuple[Any, ...], after: tuple[Any, ...]) -> Iterator[tuple[Step, Any, Any]]:
    """Match entries that are equal, then those of one name or type, so that an insertion shifts nothing."""

    def tag(entry: Any) -> str:
        return getattr(entry, "name", "") or str(getattr(entry, "type", "")).replace("_", " ")

    # By hashing, since imported effects run to many thousands of entries.
    equal: dict[str, deque[int]] = defaultdict(deque)
    for index, entry in enumerate(before):
        equal[entry.model_dump_json()].append(index)
    new = []
    for index, entry in enumerate(after):
        if places := equal[entry.model_dump_json()]:
            places.popleft()
        else:
            new.append((index, entry))
    old: dict[str, deque[int]] = defaultdict(deque)
    for index in sorted(chain(*equal.values())):
        old[tag(before[index])].append(index)
    for index, entry in new:
        match = before[old[tag(entry)].popleft()] if old[tag(entry)] else None
        label = getattr(entry, "name", "") or f"no. {index + 1}{tag(entry) and f', {tag(entry)}'}"
        yield Step(index, label, after), match, entry
    for index in sorted(chain(*old.values())):
        yield Step(index, tag(before[index]) or f"no. {index + 1}", after), before[index], None


def _inside(before: Any, after: Any, absent: Any) -> list[tuple[Step, Any, Any]] | None:
    """The pairs of values one step down, or None if the two can only be compared whole."""
    if type(before) is not type(after):
        return None
    if isinstance(before, BaseModel):
        # The notes of what was typed only repeat the figures.
        kept = ((key, old) for key, old in before if key != "as_drawn")
        return [(Step(key, label_of(after, key), after), old, getattr(after, key)) for key, old in kept]
    if isinstance(before, dict):
        return [(Step(k, str(k), after), before.get(k, absent), after.get(k, absent)) for k in before | after]
    if isinstance(before, tuple) and isinstance((*before, *after)[0], BaseModel):
        return list(_entries(before, after))
    if isinstance(before, list) and len(before) == len(after):
        return [(Step(i, f"no. {i + 1}", after), old, after[i]) for i, old in enumerate(before)]
    return None


def changes(before: Any, after: Any, *, absent: Any = None, steps: tuple[Step, ...] = ()) -> Iterator[Change]:
    """A model's defaults count as values. `absent` stands for a key that a mapping lacks."""
    if before == after:
        return
    pairs = _inside(before, after, absent)
    if not pairs:
        yield Change(steps, before, after, reordered=pairs is not None)
    for step, old, new in pairs or ():
        yield from changes(old, new, absent=absent, steps=(*steps, step))
