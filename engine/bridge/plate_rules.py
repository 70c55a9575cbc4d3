"""Faults between a plate and the rest of its file."""

from collections.abc import Iterator
from typing import Any

from engine.bridge.deck_rules import load_problems
from engine.bridge.grillage_rules import band_problems
from engine.bridge.plate import Outline
from engine.bridge.raw import attempt, entries, holders, mapping, refers
from engine.errors import Problem


def with_plates_by_spans(data: Any) -> Any:
    """A plate that is described by its spans has every key of a slab's grillage, and is kept as one."""

    def changed(holder: Any) -> Any:
        deck = mapping(mapping(holder).get("deck"))
        if (
            deck.get("analysis") == "plate"
            and deck.keys() & {"spans_m", "clear_spans_m"}
            and "outline_m" not in deck
        ):
            return holder | {"deck": deck | {"analysis": "grillage", "as_plate": True}}
        return holder

    others = mapping(data).get("other_decks")
    return changed(data | {"other_decks": [*map(changed, others)]} if isinstance(others, list) else data)


def plate_problems(data: dict[str, Any]) -> Iterator[Problem]:
    if (deck := mapping(data.get("deck"))).get("analysis") != "plate":
        return
    yield from load_problems(deck)
    names = [str(name).strip() for name in mapping(data.get("sections"))]
    for path, holder in holders(deck.get("zones"), ("deck", "zones")):
        yield from refers(holder, "section", path, names, "section")
    if outline := attempt(Outline, deck.get("outline_m")):
        yield from band_problems(deck, max(y for _, y in outline), min(y for _, y in outline))
    if deck.get("cover") and attempt(float, deck.get("surfacing_mm")):
        yield Problem(
            "the cover spreads the wheels already; give the surfacing there", ("deck", "surfacing_mm")
        )
    count = len([*entries(deck.get("zones"), ())])
    for path, record in entries(data.get("deterioration"), ("deterioration",)):
        if max(attempt(tuple[int, ...], record.get("members")) or [0]) > count > 0:
            yield Problem(f"on a plate these are zones; expected 1 to {count}", (*path, "members"))
