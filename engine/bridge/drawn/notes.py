"""The file's `as_drawn`: a note of what was typed, so that it can be printed, and typed again.

A checked file holds only plain metric keys, and the rating reads nothing else. Each note is a path with the text
that was typed there, or with nothing where the value was worked out.
"""

import contextlib
from collections.abc import Iterator
from typing import Any

from engine.bridge.drawn.bars import work_bars
from engine.bridge.drawn.figures import convert_figures, metric_keys
from engine.bridge.drawn.spans import follow_on, let_follow, work_spans
from engine.bridge.drawn.working import Data, Working
from engine.errors import Path

NOTES = "as_drawn"


def _copied(value: Any) -> Any:
    """Unlike `deepcopy`, it parts what a YAML alias shares."""
    if isinstance(value, dict):
        return {key: _copied(each) for key, each in value.items()}
    return [*map(_copied, value)] if isinstance(value, list | tuple) else value


def _leaves(value: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(each, (*path, key))
    elif value is not None:
        yield path, value


def _text(value: Any) -> str:
    with contextlib.suppress(ValueError, OverflowError):
        return f"{float(value):.12g}"
    return str(value).strip()


def _value(text: str) -> Any:
    with contextlib.suppress(ValueError, OverflowError):
        return int(number) if (number := float(text)) == int(number) else number
    return text or None


def pointer(path: Path) -> str:
    return "/".join(str(each).strip().replace("~", "~0").replace("/", "~1") for each in path)


def _path(text: str) -> Path:
    """The second step may be a name. Elsewhere, digits are a row's number."""
    keys = [each.replace("~1", "/").replace("~0", "~") for each in text.split("/")]
    named = keys[0] in ("materials", "sections")
    rows = [each.isascii() and each.isdigit() and not (named and n == 1) for n, each in enumerate(keys)]
    return tuple(int(each) if row else each for each, row in zip(keys, rows, strict=True))


def worked(data: Data) -> Working:
    """The data in plain metric keys, with a note of whatever was not typed so."""
    work = Working(_copied({key: each for key, each in data.items() if key != NOTES}))
    metric_keys(work)
    convert_figures(work)
    parts = {key: work.data.get(key) for key in ("sections", "deck", "other_decks")}
    before = _copied(parts)
    work_bars(work)
    work_spans(work)
    notes = {}
    if work.derived:
        old, new = dict(_leaves(before)), dict(_leaves(parts))
        notes = {path: _text(each) for path, each in old.items() if new.get(path) != each}
        notes |= {path: "" for path in new if path not in old}
    notes |= {each.path: each.sum for each in work.converted}
    follow_on(work)
    earlier = data.get(NOTES) or {}
    if isinstance(earlier, dict):
        earlier = earlier | {pointer(path): text for path, text in notes.items()}
    work.data |= {NOTES: earlier} if earlier else {}
    return work


def _put(data: Any, path: Path, text: str) -> None:
    """With no text, take the value out, and any part or last row that this leaves empty."""
    key: Any = path[0]
    rest = path[1:]
    if isinstance(data, list):
        data += [None] * (key == len(data))
    elif not isinstance(key, str):
        raise TypeError
    held = data[key] if isinstance(data, list) else data.get(key)
    if rest and (text or held):
        held = held or ([] if isinstance(rest[0], int) else {})
        _put(held, rest, text)
    data[key] = (held or None) if rest else _value(text)
    if data[key] is None and (isinstance(data, dict) or key == len(data) - 1):
        del data[key]


def _part(path: Path) -> Path:
    """Nothing is worked out across two of these, apart from spans, which are then faulty too."""
    return path[:1] if path[0] == "deck" else path[:2]


def _retyped(plain: Data, notes: dict[Path, str]) -> Data:
    data = _copied(plain)
    order = sorted(notes, key=lambda path: [(isinstance(each, str), each) for each in path])
    for path in [e for e in reversed(order) if not notes[e]] + [e for e in order if notes[e]]:
        with contextlib.suppress(LookupError, TypeError, AttributeError):
            _put(data, path, notes[path])
    return data


def _faulty(plain: Data, notes: dict[Path, str]) -> set[Path]:
    """Where the data that these notes give is not the plain data."""
    work, wanted = worked(_retyped(plain, notes)), dict(_leaves(plain))
    work.data.pop(NOTES, None)
    found = dict(_leaves(work.data))
    # The plain data leaves out a figure that is at its default, which a note never has unless it is 0.
    differ = {e for e in found.keys() | wanted if _text(found.get(e, 0)) != _text(wanted.get(e, 0))}
    return differ | {each.path for each in work.problems}


def _sound_notes(data: Data) -> dict[Path, str]:
    """Those that still give the data's own figures. A figure may have been changed since, by a person or a program."""
    plain = {key: each for key, each in data.items() if key != NOTES}
    notes = {_path(key): text for key, text in (data.get(NOTES) or {}).items()}
    if notes and (faulty := _faulty(plain, notes)):
        parts, known = {_part(each) for each in faulty}, dict(_leaves(plain))
        # What was worked out in such a part stays as plain figures. Each figure with a unit may still be sound.
        notes = {e: text for e, text in notes.items() if _part(e) not in parts or (text and e in known)}
        faulty = _faulty(plain, notes)
        notes = {path: text for path, text in notes.items() if path not in faulty}
        return {} if _faulty(plain, notes) else notes
    return notes


def as_typed(data: Data) -> Data:
    """The data of a checked bridge, as its author typed it. It gives the same figures."""
    plain = _copied({key: each for key, each in data.items() if key != NOTES})
    notes = _sound_notes(data)
    let_follow(plain)
    return _retyped(plain, notes)


def worked_again(data: Data) -> Working:
    """Of the data of a checked bridge: how its figures came from what was typed."""
    return worked(as_typed(data))
