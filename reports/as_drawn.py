"""What was typed from the drawings, and what was worked out from it, each beside its metric figure."""

from typing import Any, NamedTuple

from pydantic import BaseModel

from engine.bridge import Bridge, bridge_data
from engine.bridge.drawn.figures import unit_at
from engine.bridge.drawn.notes import worked_again
from engine.bridge.units import named_decks
from engine.errors import Path
from engine.keys import humanised, with_unit
from engine.loading import LoadingSet
from engine.loading.worked import derived_loads
from reports.changes import label_of
from reports.figures import significant

#: A drawing's figures are no finer than this.
_FIGURES = 4
#: Lists and parts whose names add nothing to those of their rows and keys.
_UNSAID = ("materials", "sections", "shape", "bars", "deck", "other_decks", "permanent_loads", "elements")


class Line(NamedTuple):
    path: Path
    place: str
    #: The text that was typed, or the sum.
    source: str
    figure: str


def _place(bridge: Bridge, path: Path) -> str:
    """Such as "Strip › main › Cover"."""
    words: list[str] = []
    part: Any = bridge
    for key in path:
        if isinstance(part, BaseModel):
            words += [] if key in _UNSAID and key != path[-1] else [label_of(part, str(key)).split(",")[0]]
            part = getattr(part, str(key))
        elif isinstance(key, str):
            # A part that was only drawn, such as a bend at both ends, is not in the bridge.
            words, part = ([*words, key], part[key]) if part else ([*words, humanised(key)], None)
        else:
            rows, part = part or (), part[key] if part and key < len(part) else None
            name = next(filter(None, (getattr(part, each, "") for each in ("name", "bars", "type"))), None)
            if isinstance(name, str):
                words.append(name if name != getattr(part, "type", "") else name.replace("_", " "))
            elif key or len(rows) > 1:
                words[-1:] = [f"{''.join(words[-1:])} {key + 1}"]
    text = " › ".join(words)
    return text[:1].upper() + text[1:]


def _line(bridge: Bridge, path: Path, source: str, value: float) -> Line:
    return Line(path, _place(bridge, path), source, with_unit(significant(value, _FIGURES), unit_at(path)))


def as_drawn(bridge: Bridge, loading: LoadingSet) -> tuple[list[Line], list[Line]]:
    """The figures that were typed in other units, and those that were worked out."""
    work = worked_again(bridge_data(bridge)) if bridge.as_drawn else None
    typed = [_line(bridge, each.path, each.sum, each.value) for each in (work.converted if work else ())]
    derived = [_line(bridge, each.path, each.sum, each.value) for each in (work.derived if work else ())]
    for unit in named_decks(bridge):
        found = derived_loads(unit.bridge, loading)
        derived += [_line(bridge, unit.filed(each.path), each.sum, each.value) for each in found]
    return typed, derived
