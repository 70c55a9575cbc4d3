"""Faults in how a bridge is divided: the names of its decks, and what passes through a joint."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from engine.bridge.base import Name
from engine.bridge.deck import MAX_PAST_A_JOINT_M, InternalSupport, Joints, joint_places, supports_of
from engine.bridge.raw import attempt, entries, holders, mapping, refers
from engine.errors import Path, Problem

Rule = Callable[[dict[str, Any]], Iterator[Problem]]
FIRST_DECK = "Main deck"
#: Decks and lengths between joints, in all. Each is a rating of its own.
MAX_UNITS = 24
LANE_LOAD = ("model_2", "k_values")
#: By analysis, the keys of the traffic that it cannot take. Beside other decks, they are for those alone.
NOT_PLACED = {
    "frame": LANE_LOAD,
    "imported": (*LANE_LOAD, "special_vehicles", "hb_units", "own_vehicles"),
}


def _name(holder: dict[str, Any], key: str, default: str) -> str:
    return attempt(Name, holder.get(key)) or default


def _each_deck(data: dict[str, Any]) -> list[tuple[str, Path, dict[str, Any]]]:
    others = entries(data.get("other_decks"), ("other_decks",))
    first = _name(data, "deck_name", FIRST_DECK), (), data
    return [first, *((_name(each, "name", ""), path, each) for path, each in others)]


def raw_deck(data: dict[str, Any], *namers: dict[str, Any]) -> dict[str, Any] | None:
    """The deck that the first of these parts to name one names, or else the file's first. None if there is no such."""
    wanted = next(filter(None, (_name(each, "deck", "") for each in namers)), None)
    found = (mapping(holder.get("deck")) for name, _, holder in _each_deck(data) if wanted in (None, name))
    return next(found, None)


def for_each_deck(*rules: Rule) -> Rule:
    """Rules for a file of one deck, which are applied to each deck with its own prestress and its own defects."""

    def problems(data: dict[str, Any]) -> Iterator[Problem]:
        decks, records = _each_deck(data), data.get("deterioration")
        only = "" if decks[1:] else decks[0][0]
        for name, start, holder in decks:
            own = data | {key: holder.get(key) for key in ("deck", "prestress")}
            if isinstance(records, list | tuple):
                own["deterioration"] = [
                    each if _name(mapping(each), "deck", only) == name else None for each in records
                ]
            if start:
                own["elements"] = None
            if len(decks) > 1:
                unplaced = NOT_PLACED.get(str(mapping(own["deck"]).get("analysis")), ())
                own["traffic"] = {k: v for k, v in mapping(data.get("traffic")).items() if k not in unplaced}
            for each in (problem for rule in rules for problem in rule(own)):
                within = each.path[:1] in (("deck",), ("prestress",))
                yield replace(each, path=(*start, *each.path)) if within else each

    return problems


def _within_a_deck(data: dict[str, Any]) -> Iterator[tuple[Path, dict[str, Any]]]:
    """The parts that would spoil a rating unseen if they were put in the wrong deck."""
    yield from entries(data.get("deterioration"), ("deterioration",))
    for path, each in entries(data.get("elements"), ("elements",)):
        if each.get("replaces") or str(each.get("type")).endswith("_punching"):
            yield path, each


def name_problems(data: dict[str, Any]) -> Iterator[Problem]:
    decks = _each_deck(data)
    names = [name for name, _, _ in decks]
    if len(decks) > 1 and not data.get("deck"):
        yield Problem("missing; the first deck goes here, and the rest under other_decks", ("deck",))
    for index, (name, path, _) in enumerate(decks):
        if name and name.casefold() in map(str.casefold, names[:index]):
            yield Problem("another deck has that name", (*path, "name"))
    count = sum(1 + len(joint_places(mapping(holder.get("deck")))) for _, _, holder in decks)
    if count > MAX_UNITS:
        message = f"with their joints the decks are in {count} parts; expected at most {MAX_UNITS}"
        yield Problem(message, ("other_decks",))
    for path, each in _within_a_deck(data) if len(decks) > 1 else ():
        if not each.get("deck"):
            yield Problem(f"missing; expected the deck that it is in: {'; '.join(names)}", (*path, "deck"))
    for key in ("deterioration", "elements", "second_opinions"):
        for path, holder in holders(data.get(key), (key,)):
            if key == "elements" and path[-2:-1] == ("deterioration",) and holder.get("deck"):
                yield Problem("this defect lies on the element, so it names no deck", (*path, "deck"))
            else:
                yield from refers(holder, "deck", path, names, "deck")


def _support_problems(deck: dict[str, Any], joints: tuple[float, ...]) -> Iterator[Problem]:
    numbers, sound = attempt(Joints, deck.get("joints_at_supports")), supports_of(deck)
    count = len(sound.spans_m) if sound else 0
    if count and numbers and len(numbers) > len(joints):
        message = f"expected internal supports, from 2 to {count}, and none twice"
        yield Problem(
            message if count > 1 else "one span has no internal support", ("deck", "joints_at_supports")
        )
    if deck.get("joint_supports") is None:
        if joints and deck.get("right_support") is not None:
            message = (
                "missing; the two ends of the deck differ, so describe the ends of the spans at the joints"
            )
            yield Problem(message, ("deck", "joint_supports"))
    elif not numbers and not deck.get("joints_at_supports"):
        yield Problem("the deck has no joints; give joints_at_supports", ("deck", "joint_supports"))
    unused = {
        "internal_supports": attempt(InternalSupport, deck.get("internal_supports"))
        not in (None, InternalSupport()),
        "redistribute": attempt(bool, deck.get("redistribute")),
        "bearing_breadth_mm": attempt(float, deck.get("bearing_breadth_mm")),
    }
    for key in (key for key, given in unused.items() if given and 0 < len(joints) == count - 1):
        message = "the deck is continuous over no support; the ends at its joints are given by joint_supports"
        yield Problem(message, ("deck", key))


def joint_problems(data: dict[str, Any]) -> Iterator[Problem]:
    if (deck := mapping(data.get("deck"))).get("analysis") not in ("line_beam", "grillage"):
        return
    yield from _support_problems(deck, joints := joint_places(deck))
    for path, holder in holders({key: data.get(key) for key in ("deck", "prestress")}, ()) if joints else ():
        start, end = (attempt(float, holder.get(key)) for key in ("from_m", "to_m"))
        steel = path[-2:-1] in (("detailing",), ("runs",))
        if start is None or end is None or not (steel or holder.get("to_section")):
            continue
        allowed = MAX_PAST_A_JOINT_M if steel else 0
        for x in (each for each in joints if min(each - start, end - each) > allowed + 1e-6):
            advice = (
                f"give a run for each span, which may go up to {allowed:g} m past its bearing"
                if steel
                else "end the haunch there"
            )
            yield Problem(f"it passes through the joint at {x:g} m; {advice}", path)
            break
