"""Regions whose empty ends follow the row above and the length of the deck."""

import contextlib
import itertools
from typing import Any

from assessment.core import typed
from assessment.editor.draft import Slot

#: The fields that make up a deck's length.
LENGTHS = ("spans_m", "cantilevers_m")


def _metres(text: Any) -> float | None:
    with contextlib.suppress(typed.Unreadable):
        return typed.number(text, "m") if isinstance(text, str) else None
    return None


def _children(deck: Slot, name: str) -> list[Slot]:
    found = deck.find(name)
    return found.children() if found else []


def decks(root: Slot) -> list[Slot]:
    return [each["deck"] for each in (root, *root["other_decks"].children()) if each["deck"].value]


def deck_of(slot: Slot) -> Slot | None:
    """The deck that holds it, or whose prestress does."""
    while slot.parent and slot.owner not in ("Bridge", "OtherDeck"):
        slot = slot.parent
    return slot.parent["deck"] if slot.parent and slot.key in ("deck", "prestress") else None


def _runs(deck: Slot) -> list[list[Slot]]:
    """Each list of regions that covers the deck's length: its own, and those of members that differ."""
    others = [each["regions"].children() for each in _children(deck, "other_members")]
    return [rows for rows in (_children(deck, "regions"), *others) if rows]


def _every_run(root: Slot) -> list[tuple[Slot, list[Slot]]]:
    return [(deck, rows) for deck in decks(root) for rows in _runs(deck)]


def deck_length(deck: Slot) -> float | None:
    spans, ends = deck.value.get("spans_m"), deck.value.get("cantilevers_m") or {}
    if not spans or not isinstance(spans, list):
        return None
    lengths = [_metres(each) for each in (ends.get("left") or "0", *spans, ends.get("right") or "0")]
    return None if None in lengths else round(sum(each or 0 for each in lengths), 9)


def implied(root: Slot) -> dict[str, float | None]:
    """The value of each empty end that follows something, by field name. None if that is not known yet."""
    found: dict[str, float | None] = {}
    for deck, rows in _every_run(root):
        reached: float | None = 0
        for row in rows:
            if not row.value["from_m"].strip():
                found[row["from_m"].name] = reached
            reached = _metres(row.value["to_m"])
        if not rows[-1].value["to_m"].strip():
            found[rows[-1]["to_m"].name] = deck_length(deck)
    return found


def placeholders(root: Slot) -> dict[str, str]:
    """What each end that may be left empty then means, by field name."""
    runs = [rows for _, rows in _every_run(root)]
    found = {row["from_m"].name: "follows on" if row.key else "left end" for rows in runs for row in rows}
    return found | {rows[-1]["to_m"].name: "right end" for rows in runs}


def let_follow(root: Slot) -> None:
    """Empty the ends of a region that covers the whole deck, so that it goes on doing so."""
    for deck, (first, *rest) in _every_run(root):
        if not rest and [_metres(first.value[key]) for key in ("from_m", "to_m")] == [0, deck_length(deck)]:
            first.value.update(from_m="", to_m="")


def sections_under(root: Slot, reference: Slot) -> set[str]:
    """The sections that may be touched by the length of the record that holds a reference."""
    ends, record = implied(root), reference.holder if isinstance(reference.holder, dict) else {}
    start, end = (_metres(record.get(key)) for key in ("from_m", "to_m"))
    named = (
        e["deck"] for e in root["other_decks"].children() if e.value["name"].strip() == record.get("deck")
    )
    deck = deck_of(reference) or next(named, root["deck"])
    across = [deck.find("transverse"), deck.find("edge_cantilevers")]
    found = {each.value["section"] for each in (*across, *_children(deck, "diaphragms")) if each}
    found |= {each.value for each in _children(deck, "cells") if str(each.key).endswith("_section")}
    found |= {
        row.value["section"] for zone in _children(deck, "zones") for row in _children(zone, "reinforcement")
    }
    for row in itertools.chain(*_runs(deck)):
        left, right = (ends.get(row[key].name, _metres(row.value[key])) for key in ("from_m", "to_m"))
        if start is None or end is None or left is None or right is None or (left < end and start < right):
            found.add(row.value["section"])
    return found
