"""Faults between the parts of a frame: names that match nothing, and things that lie off it."""

import itertools
from collections.abc import Iterator
from typing import Any

from engine.bridge.deck import section_names
from engine.bridge.deck_rules import (
    CLEAR_OF_A_HINGE_M,
    load_problems,
    member_regions,
    off_the_deck,
    support_problems,
)
from engine.bridge.explain import suggestion
from engine.bridge.frame import Frame
from engine.bridge.imported_rules import record_problems
from engine.bridge.raw import attempt, entries, mapping, refers
from engine.bridge.section_rules import steel_entries
from engine.errors import Problem


def _members(data: dict[str, Any], deck: Frame) -> Iterator[Problem]:
    sections = [str(name).strip() for name in mapping(data.get("sections"))]
    for key, member in {each.key: each for each in deck.members}.items():
        raw, path, problems = data["deck"][key], ("deck", key), list[Problem]()
        yield from refers(raw, "section", path, sections, "section")
        yield from refers(mapping(raw.get("haunch")), "section", (*path, "haunch"), sections, "section")
        if member.given.section:
            raw = raw | {"regions": [each.model_dump() for each in member.regions]}
        if member.given.regions or set(section_names(member.regions)) <= set(sections):
            member_regions(data, raw, path, member.length_m, problems)
        yield from problems
        for name in section_names(member.regions):
            if mapping(mapping(data.get("sections")).get(name)).get("tendons"):
                yield Problem("prestress is not modelled in a frame", ("sections", name, "tendons"))


def _hinges(deck: Frame) -> Iterator[Problem]:
    most, supports = 1 if deck.feet and deck.feet.type == "pinned" else 2, deck.supports()
    for index, x in enumerate(deck.hinges_m):
        if (
            x > supports[-1]
            or min(abs(x - e) for e in (*supports, *deck.hinges_m[:index])) < CLEAR_OF_A_HINGE_M
        ):
            message = f"expected a position within a span, {CLEAR_OF_A_HINGE_M:g} m clear of any wall or other hinge"
            yield Problem(message, ("deck", "hinges_m", index))
    for number, (start, end) in enumerate(itertools.pairwise(supports), 1):
        if (count := sum(start < x < end for x in deck.hinges_m)) > most:
            name = "the arch" if deck.arch else f"span {number} of the roof"
            yield Problem(
                f"{name} has {count} hinges; with over {most} it may be a mechanism", ("deck", "hinges_m")
            )


def _across(deck: Frame) -> Iterator[Problem]:
    bands = sorted((*deck.carriageways, *deck.footways), key=lambda each: each.from_m)
    if not bands:
        return
    if any(second.from_m < first.to_m - 1e-6 for first, second in itertools.pairwise(bands)):
        yield Problem("the carriageways and footways overlap", ("deck", "carriageways"))
    near, far = deck.width()
    if near > bands[0].from_m or far < bands[-1].to_m:
        message = f"expected them to enclose the road, from {bands[0].from_m:g} to {bands[-1].to_m:g}"
        yield Problem(message, ("deck", "headwalls_m"))
    for index, (before, x) in enumerate(itertools.pairwise([near, *deck.joints_m])):
        if not before + 0.5 <= x <= far - 0.5:
            message = (
                "expected joints in rising order, each 0.5 m or more from the next and from the headwalls"
            )
            yield Problem(message, ("deck", "joints_m", index))


def _corners(data: dict[str, Any], deck: Frame) -> Iterator[Problem]:
    sections = mapping(data.get("sections"))
    names = [
        str(steel.get("name")).strip()
        for name in section_names(region for each in deck.members for region in each.regions)
        for where, steel in steel_entries(mapping(sections.get(name)), ())
        if where[0] == "bars"
    ]
    for index, name in enumerate(deck.corners.bars if deck.corners else ()):
        if name not in names:
            message = f"there is no layer of bars named {name}; {suggestion(name, names)}"
            yield Problem(message, ("deck", "corners", "bars", index))


def frame_problems(data: dict[str, Any]) -> Iterator[Problem]:
    raw = mapping(data.get("deck"))
    if raw.get("analysis") != "frame" or not (deck := attempt(Frame, raw)):
        return
    for rule in (
        _members(data, deck),
        _hinges(deck),
        _across(deck),
        _corners(data, deck),
        load_problems(raw),
    ):
        yield from rule
    yield from record_problems(data, deck)
    yield from support_problems(raw, len(deck.spans_m) + 1)
    for path, entry in entries(raw.get("permanent_loads"), ("deck", "permanent_loads")):
        yield from off_the_deck(entry, path, deck.length())
    for index, each in enumerate(deck.movements):
        if each.type == "settlement" and not deck.feet:
            yield Problem("a box has no feet to settle; try it on springs", ("deck", "movements", index))
    if mapping(data.get("traffic")).get("model_2") not in (None, False, "false"):
        yield Problem("a frame is loaded by model 1 alone", ("traffic", "model_2"))
