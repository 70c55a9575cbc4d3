"""Regions whose empty ends follow the row above and the length of the deck."""

import contextlib
import itertools
from typing import Any

from assessment.core import typed
from assessment.editor.draft import Slot

#: The fields that make up the deck's length.
LENGTHS = ("deck.spans_m", "deck.cantilevers_m")


def _metres(text: Any) -> float | None:
    with contextlib.suppress(typed.Unreadable):
        return typed.number(text, "m") if isinstance(text, str) else None
    return None


def _children(root: Slot, name: str) -> list[Slot]:
    found = root.find(name)
    return found.children() if found else []


def _runs(root: Slot) -> list[list[Slot]]:
    """Each list of regions that covers the deck's length: its own, and those of members that differ."""
    others = [each["regions"].children() for each in _children(root, "deck.other_members")]
    return [rows for rows in (_children(root, "deck.regions"), *others) if rows]


def deck_length(root: Slot) -> float | None:
    deck = root["deck"].value or {}
    spans, ends = deck.get("spans_m"), deck.get("cantilevers_m") or {}
    if not spans or not isinstance(spans, list):
        return None
    lengths = [_metres(each) for each in (ends.get("left") or "0", *spans, ends.get("right") or "0")]
    return None if None in lengths else round(sum(each or 0 for each in lengths), 9)


def implied(root: Slot) -> dict[str, float | None]:
    """The value of each empty end that follows something, by field name. None if that is not known yet."""
    found: dict[str, float | None] = {}
    for rows in _runs(root):
        reached: float | None = 0
        for row in rows:
            if not row.value["from_m"].strip():
                found[row["from_m"].name] = reached
            reached = _metres(row.value["to_m"])
        if not rows[-1].value["to_m"].strip():
            found[rows[-1]["to_m"].name] = deck_length(root)
    return found


def placeholders(root: Slot) -> dict[str, str]:
    """What each end that may be left empty then means, by field name."""
    runs = _runs(root)
    found = {row["from_m"].name: "follows on" if row.key else "left end" for rows in runs for row in rows}
    return found | {rows[-1]["to_m"].name: "right end" for rows in runs}


def let_follow(root: Slot) -> None:
    """Empty the ends of a region that covers the whole deck, so that it goes on doing so."""
    for first, *rest in _runs(root):
        if not rest and [_metres(first.value[key]) for key in ("from_m", "to_m")] == [0, deck_length(root)]:
            first.value.update(from_m="", to_m="")


def sections_under(root: Slot, record: Any) -> set[str]:
    """The sections that a record's length may touch."""
    ends = implied(root)
    start, end = (_metres(record.get(k)) if isinstance(record, dict) else None for k in ("from_m", "to_m"))
    across = [root.find("deck.transverse"), root.find("deck.edge_cantilevers")]
    found = {each.value["section"] for each in (*across, *_children(root, "deck.diaphragms")) if each}
    found |= {each.value for each in _children(root, "deck.cells") if str(each.key).endswith("_section")}
    for row in itertools.chain(*_runs(root)):
        left, right = (ends.get(row[key].name, _metres(row.value[key])) for key in ("from_m", "to_m"))
        if start is None or end is None or left is None or right is None or (left < end and start < right):
            found.add(row.value["section"])
    return found
