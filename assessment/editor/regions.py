"""Places along a deck: regions whose empty ends follow on, and what moves when the left end does."""

import contextlib
from typing import Any

from assessment.core import typed
from assessment.core.schema import spelt
from assessment.editor.draft import Slot

_LAST_ORIGIN = "$origin"
_ALONG = ("from_m", "to_m", "at_m")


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


def placeholders(root: Slot) -> dict[str, str]:
    """What each end that may be left empty then means, by field name. The engine fills it in."""
    spanned = [each for each in decks(root) if each.part.model in ("LineBeam", "Grillage") and each.parent]
    runs = [rows for deck in spanned for rows in _runs(deck)]
    runs += [[run] for deck in spanned if deck.parent for run in deck.parent["prestress"]["runs"].children()]
    found = {
        row["from_m"].name: "left end" if row is rows[0] else "follows on" for rows in runs for row in rows
    }
    return found | {rows[-1]["to_m"].name: "right end" for rows in runs}


def origin(deck: Slot) -> float | None:
    """How far the left end lies before the first support."""
    return _metres((deck.value.get("cantilevers_m") or {}).get("left") or "0")


def positions(root: Slot, deck: Slot) -> list[tuple[Slot, str]]:
    """Each field of a line beam that is measured from its left end, with its text."""
    if deck.part.model != "LineBeam" or deck.parent is None:
        return []
    first = deck.parent is root
    names = {deck.parent.value["deck_name" if first else "name"].strip(), *[""] * first}
    named = [*root["deterioration"].children(), *root["elements"].children(), *root["second_opinions"].walk()]
    parts = [e for e in named if isinstance(e.value, dict) and e.value.get("deck", "?") in names]
    fields = [e for each in (deck, deck.parent["prestress"]) for e in each.walk() if e.key in _ALONG]
    fields += [e for each in parts for e in each.children() if e.key in (*_ALONG, "position_m")]
    return [(e, e.value) for e in (*fields, *deck["hinges_m"].children()) if isinstance(e.value, str)]


def follow_origin(deck: Slot, before: float | None, places: list[tuple[Slot, str]]) -> list[str]:
    """Keep things where they were on the spans when the left cantilever changes. Returns what to tell the user."""
    # While the cantilever cannot be read, its last length is remembered.
    before, now = deck.value.pop(_LAST_ORIGIN, before), origin(deck)
    if before is None or now is None or now == before:
        deck.value |= {_LAST_ORIGIN: before} if now is None else {}
        return []
    moved = 0
    for slot, text in places:
        at = _metres(text)
        # A section or a load that began at the left end still does.
        stays = at == 0 and slot.key == "from_m" and slot.owner in ("Region", "PermanentLoad")
        if at is not None and slot.value == text and not stays:
            slot.value, moved = spelt(round(at + now - before, 9)), moved + 1
    words = f"{abs(now - before):g} m {'added to' if now > before else 'taken from'}"
    notice = (
        f"Positions count from the tip of the left cantilever, so {moved} of them have had {words} them. Tendons, "
        "bar ends, loads and defects in this form are where they were on the spans. Extend any that run into the "
        "cantilever."
    )
    return [notice] if moved else []


def sections_under(root: Slot, reference: Slot) -> set[str]:
    """The sections that may be touched by the length of the record that holds a reference."""
    record = reference.holder if isinstance(reference.holder, dict) else {}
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
    for rows in _runs(deck):
        right = None
        for row in rows:
            left = _metres(row.value["from_m"]) if row.value["from_m"].strip() else right
            right = _metres(row.value["to_m"])
            if (
                start is None
                or end is None
                or ((left is None or left < end) and (right is None or start < right))
            ):
                found.add(row.value["section"])
    return found
