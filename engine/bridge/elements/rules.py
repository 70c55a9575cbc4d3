"""Faults between an element and the rest of the file. They hold for every kind, by the names of its keys."""

from collections.abc import Iterator
from typing import Any

from engine.bridge.deck import Joints
from engine.bridge.elements.base import DeckReaction, MemberEffects
from engine.bridge.imported import SAME_POSITION
from engine.bridge.raw import attempt, entries, holders, mapping, refers
from engine.bridge.section_rules import _tested_size
from engine.bridge.unit_rules import raw_deck
from engine.errors import Path, Problem

_SUPPORTS = ("line_supports", "point_supports")
_MATERIAL_KEYS = {"concrete": ("concrete",), "steel": ("reinforcement", "prestressing")}


def names_of(holder: dict[str, Any], word: str) -> list[str]:
    """The keys such as `concrete` and `other_concrete` that hold a name."""
    return [k for k, v in holder.items() if str(k).rpartition("_")[2] == word and isinstance(v, str)]


def _references(data: dict[str, Any], holder: dict[str, Any], path: Path) -> Iterator[Problem]:
    materials = mapping(data.get("materials"))
    for word, types in _MATERIAL_KEYS.items():
        if word == "steel":
            types = ("prestressing",) if "tendons" in path[2:] else ("reinforcement",)
        names = [str(name).strip() for name, each in materials.items() if mapping(each).get("type") in types]
        for key in names_of(holder, word):
            yield from refers(holder, key, path, names, f"{types[0]} material")
    if "steel" in holder:
        yield from _tested_size(holder, materials, path)
    for key in names_of(holder, "section"):
        yield from refers(
            holder, key, path, [str(n).strip() for n in mapping(data.get("sections"))], "section"
        )


def _reaction(deck: dict[str, Any], reaction: DeckReaction, path: Path) -> Iterator[Problem]:
    spans, count = attempt(tuple[float, ...], deck.get("spans_m")), attempt(int, deck.get("members"))
    supports = len(spans) + 1 if spans else sum(len([*entries(deck.get(key), ())]) for key in _SUPPORTS)
    if deck.get("analysis") not in ("line_beam", "grillage", "plate"):
        yield Problem("only a line beam, a grillage or a plate has reactions; give effects or a member", path)
    elif (reaction.hinge or 0) > len(hinges := attempt(tuple[float, ...], deck.get("hinges_m")) or ()):
        yield Problem(f"the deck has {len(hinges) or 'no'} hinges", (*path, "hinge"))
    elif (reaction.support or 0) > supports > 0:
        yield Problem(f"the deck has supports 1 to {supports}", (*path, "support"))
    elif (given := [key for key in ("side", "bearings_apart_mm") if getattr(reaction, key)]) and (
        reaction.support not in (attempt(Joints, deck.get("joints_at_supports")) or ())
    ):
        yield Problem("this is for a support under a joint, and the deck has none there", (*path, given[0]))
    elif given[1:]:
        yield Problem("one side has one line of bearings; place it with x_mm", (*path, given[1]))
    elif deck["analysis"] == "line_beam":
        if reaction.members or reaction.centre_m is not None:
            yield Problem("members and centre_m are for a grillage; place this reaction with y_mm", path)
    elif deck["analysis"] == "plate":
        if reaction.members:
            yield Problem("a plate has no members; each of its supports has a number", (*path, "members"))
        elif reaction.centre_m is None and (reaction.support or 0) <= len(
            [*entries(deck.get(_SUPPORTS[0]), ())]
        ):
            yield Problem("missing; a line support needs it, to give its moment", (*path, "centre_m"))
    elif count and max(reaction.members, default=0) > count:
        yield Problem(f"expected members from 1 to {count}", (*path, "members"))
    elif len(set(reaction.members)) != 1 and reaction.centre_m is None:
        yield Problem("missing; several bearings need it, to give their moment", (*path, "centre_m"))


def _member(deck: dict[str, Any], member: MemberEffects, path: Path, kind: object) -> Iterator[Problem]:
    if deck.get("analysis") != "imported":
        yield Problem("only a deck of imported effects has named members", path)
        return
    if member.at_m is None and kind not in ("column", "wall"):
        yield Problem("missing; only a column or a wall takes every position", (*path, "at_m"))
    names = [str(each.get("name")).strip() for _, each in entries(deck.get("members"), ())]
    yield from refers({"name": member.name}, "name", path, names, "imported member")
    rows = (
        row for _, row in entries(deck.get("effects"), ()) if str(row.get("member")).strip() == member.name
    )
    places = sorted({x for row in rows if (x := attempt(float, row.get("at_m"))) is not None})
    if places and member.at_m is not None and all(abs(x - member.at_m) > SAME_POSITION for x in places):
        listed = ", ".join(f"{x:g}" for x in places[:20])
        yield Problem(f"no effects were imported there; expected one of {listed}", (*path, "at_m"))


def _crosshead(
    data: dict[str, Any], under: dict[str, Any], path: Path, element: dict[str, Any]
) -> Iterator[Problem]:
    imported = mapping(element.get("loads")).get("member")
    if element.get("type") != "column" or element.get("loads_at") == "section" or imported:
        yield Problem("only a column carries a crosshead, with its loads at the top", path)
    crossheads = (each for _, each in entries(data.get("elements"), ()) if each.get("type") == "crosshead")
    yield from refers(
        under, "name", path, [str(each.get("name")).strip() for each in crossheads], "crosshead"
    )


def element_problems(data: dict[str, Any]) -> Iterator[Problem]:
    seen = []
    if data.get("sections", {}) == {} and not data.get("elements"):
        yield Problem("missing; expected at least one section, or elements", ("sections",))
    for start, element in entries(data.get("elements"), ("elements",)):
        if (name := str(element.get("name")).strip()) in seen and "name" in element:
            yield Problem("another element has that name", (*start, "name"))
        seen.append(name)
        for path, holder in holders(element, start):
            yield from _references(data, holder, path)
            if (deck := raw_deck(data, holder, element)) is None:
                continue
            if path[-2] == "reactions" and (reaction := attempt(DeckReaction, holder)):
                yield from _reaction(deck, reaction, path)
            elif path[-1] == "member" and (member := attempt(MemberEffects, holder)):
                yield from _member(deck, member, path, element.get("type"))
            elif path[-1] == "crosshead":
                yield from _crosshead(data, holder, path, element)
            elif path[-2] == "deterioration" and holder.get("members"):
                yield Problem("an element has no numbered members", (*path, "members"))
