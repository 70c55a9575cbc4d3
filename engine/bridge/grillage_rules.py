"""Faults that lie between the parts of a grillage: things off its width, and members it has not got."""

import itertools
from collections.abc import Iterator
from typing import Any

from engine.bridge.beams import CELL_KEYS
from engine.bridge.grillage import Band, Grillage
from engine.bridge.raw import attempt, entries, mapping, refers
from engine.errors import Path, Problem

_TOLERANCE_M = 1e-6
MAX_NODES = 2_500
MIN_CARRIAGEWAY_M = 2.5
_CLOSEST_LINES_M = 0.2


def band_problems(deck: dict[str, Any], width: float, near: float = 0) -> Iterator[Problem]:
    placed: list[tuple[Path, Band]] = []
    for key, what in (("carriageways", "carriageway"), ("footways", "footway")):
        for path, entry in entries(deck.get(key), ("deck", key)):
            if not (band := attempt(Band, entry)):
                continue
            if band.to_m > width + _TOLERANCE_M:
                message = f"the {what} reaches {band.to_m:g} m, but the deck is only {width:g} m wide"
                yield Problem(message, (*path, "to_m"))
            elif band.from_m < near - _TOLERANCE_M:
                yield Problem(f"the {what} starts before the slab's edge, at {near:g} m", (*path, "from_m"))
            elif key == "carriageways" and band.to_m - band.from_m < MIN_CARRIAGEWAY_M - _TOLERANCE_M:
                yield Problem(f"too narrow for a vehicle; expected at least {MIN_CARRIAGEWAY_M:g} m", path)
            placed.append((path, band))
    placed.sort(key=lambda pair: pair[1].from_m)
    for (_, before), (path, band) in itertools.pairwise(placed):
        if band.from_m < before.to_m - _TOLERANCE_M:
            message = f"overlaps the carriageway or footway that reaches {before.to_m:g} m"
            yield Problem(message, (*path, "from_m"))
    for path, entry in entries(deck.get("permanent_loads"), ("deck", "permanent_loads")):
        for key in ("across_m", "across_from_m", "across_to_m"):
            limit = width + (-_TOLERANCE_M if key == "across_from_m" else _TOLERANCE_M)
            if (value := attempt(float, entry.get(key))) is not None and value > limit:
                message = f"{value:g} is off the deck; expected a position from 0 to {width:g}"
                yield Problem(message, (*path, key))


def _numbers(data: dict[str, Any], deck: dict[str, Any], count: int) -> Iterator[Problem]:
    for holder, start in (
        (deck, ("deck", "other_members")),
        (deck, ("deck", "bearings")),
        (data, ("deterioration",)),
    ):
        seen: set[tuple[Any, int]] = set()
        for path, entry in entries(holder.get(start[-1]), start):
            numbers = attempt(tuple[int, ...], entry.get("members", ())) or ()
            if beyond := [each for each in numbers if each > count]:
                yield Problem(f"there is no member {beyond[0]}; expected 1 to {count}", (*path, "members"))
            named = {(attempt(int, entry.get("support")), each) for each in numbers or range(1, count + 1)}
            if holder is deck and (twice := named & seen):
                yield Problem(f"member {min(each for _, each in twice)} is in an earlier entry too", path)
            seen |= named


def _layout(deck: Grillage) -> Iterator[Problem]:
    if deck.plastic and not deck.as_plate:
        yield Problem("a plastic analysis is of a plate; use analysis: plate", ("deck", "plastic"))
    if deck.haunches() and deck.form not in ("beam_and_slab", "solid_slab"):
        message = "on a grillage, only beams or a solid slab may be haunched; give steps, or rate a line beam"
        yield Problem(message, ("deck", "form"))
    if deck.cover and deck.surfacing_mm:
        yield Problem(
            "the cover spreads the wheels already; give the surfacing there", ("deck", "surfacing_mm")
        )
    start, end = deck.body()
    if deck.beam_spacings_m:
        path, total = ("deck", "beam_spacings_m"), sum(deck.beam_spacings_m)
        if deck.form != "beam_and_slab":
            yield Problem("only a beam_and_slab deck has these; a slab's strips are equal", path)
        elif len(deck.beam_spacings_m) != deck.members - 1:
            yield Problem(f"{deck.members} beams need {deck.members - 1} spacings", path)
        elif abs(total - (end - start)) > 1e-3:
            message = (
                f"they add up to {total:g} m; expected the width less the cantilevers, {end - start:g} m"
            )
            yield Problem(message, path)
    elif (lines := deck.lines())[1] - lines[0] < _CLOSEST_LINES_M - _TOLERANCE_M:
        message = (
            f"{deck.members} members in the {max(end - start, 0):g} m between the edge cantilevers would be "
            f"under {_CLOSEST_LINES_M:g} m apart"
        )
        yield Problem(message, ("deck", "members"))
    nodes = deck.members * (deck.divisions * len(deck.spans_m) + 1)
    if nodes > MAX_NODES:
        message = f"the mesh would have {nodes:,} nodes; expected at most {MAX_NODES:,}"
        yield Problem(message, ("deck", "divisions"))
    for index, each in enumerate(deck.bearings):
        if each.support > (count := len(deck.spans_m) + 1):
            message = f"there is no support {each.support}; expected 1 to {count}"
            yield Problem(message, ("deck", "bearings", index, "support"))
    for index, diaphragm in enumerate(deck.diaphragms):
        others = [*deck.supports(), *(each.at_m for each in deck.diaphragms[:index])]
        gaps = [abs(diaphragm.at_m - x) for x in others]
        if any(1e-3 < gap < 0.1 for gap in gaps) or any(gap <= 1e-3 for gap in gaps[len(deck.spans_m) + 1 :]):
            message = "expected it on a support, or at least 0.1 m from supports and other diaphragms"
            yield Problem(message, ("deck", "diaphragms", index, "at_m"))
        if any(abs(diaphragm.at_m - x) < 0.1 - _TOLERANCE_M for x in deck.hinges_m):
            message = "expected it at least 0.1 m from a hinge, on the side that it belongs to"
            yield Problem(message, ("deck", "diaphragms", index, "at_m"))


def transverse_holders(deck: dict[str, Any]) -> list[tuple[Path, dict[str, Any]]]:
    """Each part that names a section which spans across the deck."""
    named: list[tuple[Path, dict[str, Any]]] = [
        (("deck", key), mapping(deck.get(key))) for key in ("transverse", "edge_cantilevers")
    ]
    cells = mapping(deck.get("cells"))
    named += [(("deck", "cells"), {"section": cells[key]}) for key in CELL_KEYS if key in cells]
    return [*named, *entries(deck.get("diaphragms"), ("deck", "diaphragms"))]


def grillage_problems(data: dict[str, Any], sections: list[str]) -> Iterator[Problem]:
    deck = mapping(data.get("deck"))
    for path, holder in transverse_holders(deck | {"cells": None}):
        yield from refers(holder, "section", path, sections, "section")
    for key in CELL_KEYS:
        yield from refers(mapping(deck.get("cells")), key, ("deck", "cells"), sections, "section")
    if deck.get("cells") is not None and deck.get("form") != "voided_slab":
        yield Problem("only a deck of form voided_slab has cells", ("deck", "cells"))
    if width := attempt(float, deck.get("width_m")):
        yield from band_problems(deck, width)
    if (count := attempt(int, deck.get("members"))) and count <= 60:
        yield from _numbers(data, deck, count)
    if whole := attempt(Grillage, deck):
        yield from _layout(whole)
