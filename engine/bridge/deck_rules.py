"""Faults that lie between the deck's parts: gaps in the regions, and things placed off the deck."""

import bisect
from collections.abc import Iterator
from typing import Any

from engine.bridge.deck import BarRun, PermanentLoad, Region, Stretch, joint_places, supports_of
from engine.bridge.grillage import DeckLoad
from engine.bridge.grillage_rules import grillage_problems, transverse_holders
from engine.bridge.raw import attempt, entries, mapping, refers
from engine.bridge.section_rules import steel_entries
from engine.errors import Path, Problem

TOLERANCE_M = 1e-6
#: How far a bar may run past the end support before its position looks like a slip.
MAX_OVERRUN_M = 5
CLEAR_OF_A_HINGE_M = 0.2


def _cover(regions: list[tuple[Path, Region]], length: float) -> Iterator[Problem]:
    reached = 0.0
    for path, region in sorted(regions, key=lambda pair: pair[1].from_m):
        if abs(region.from_m - reached) > TOLERANCE_M:
            fault = "leaves a gap" if region.from_m > reached else "overlaps another region"
            yield Problem(f"{region.from_m:g} {fault}; expected {reached:g}", (*path, "from_m"))
        reached = max(reached, region.to_m)
    if reached < length - TOLERANCE_M:
        path = max(regions, key=lambda pair: pair[1].to_m)[0]
        message = f"the regions stop at {reached:g} m; expected them to reach the deck's end at {length:g} m"
        yield Problem(message, (*path, "to_m"))


def off_the_deck(entry: dict[str, Any], path: Path, length: float, allowance: float = 0) -> Iterator[Problem]:
    for key in ("from_m", "to_m", "at_m"):
        value = attempt(float, entry.get(key))
        limit = length - TOLERANCE_M if key == "from_m" else length + allowance + TOLERANCE_M
        if value is not None and value > limit:
            yield Problem(
                f"{value:g} is off the deck; expected a position from 0 to {length:g}", (*path, key)
            )


def _steel_within(
    data: dict[str, Any], regions: list[Region], stretch: Any, *, links: bool = False, tendons: bool = False
) -> list[str]:
    """The names of the steel in the regions that a stretch overlaps."""
    sections = mapping(data.get("sections"))
    found = (
        str(steel.get("name")).strip()
        for region in regions
        if region.from_m < stretch.to_m and stretch.from_m < region.to_m
        for path, steel in steel_entries(mapping(sections.get(region.section)), ())
        if (path[0] == "tendons") == tendons and (links or tendons or path[0] == "bars")
    )
    return list(dict.fromkeys(found))


def load_problems(deck: dict[str, Any]) -> Iterator[Problem]:
    path = ("deck", "permanent_loads")
    kind = DeckLoad if deck.get("analysis") in ("grillage", "plate") else PermanentLoad
    loads = [attempt(kind, load) for _, load in entries(deck.get("permanent_loads"), path)]
    if loads and all(loads) and (count := sum(load.type == "self_weight" for load in loads)) != 1:
        yield Problem(f"expected one load of type self_weight; found {count}", path)


def support_problems(deck: dict[str, Any], count: int) -> Iterator[Problem]:
    for path, entry in entries(deck.get("movements"), ("deck", "movements")):
        if (attempt(int, entry.get("support")) or 0) > count:
            yield Problem(f"the deck has supports 1 to {count}", (*path, "support"))


def _detailing(
    data: dict[str, Any], holder: dict[str, Any], start: Path, regions: list[Region]
) -> Iterator[Problem]:
    runs: list[BarRun] = []
    joints = joint_places(mapping(data.get("deck")))

    def length_of(run: BarRun) -> int:
        """Between which joints it lies."""
        return bisect.bisect_left(joints, (run.from_m + run.to_m) / 2)

    for path, entry in entries(holder.get("detailing"), (*start, "detailing")):
        if run := attempt(BarRun, entry):
            names = _steel_within(data, regions, run, links=False)
            yield from refers(entry, "bars", path, names, "layer of bars in that length")
            if any(
                each.bars == run.bars and each.from_m < run.to_m and run.from_m < each.to_m
                for each in runs
                if length_of(each) == length_of(run)
            ):
                yield Problem(f"overlaps another run of {run.bars}; give a lap under laps", path)
            runs.append(run)


def member_regions(
    data: dict[str, Any], holder: dict[str, Any], start: Path, length: float | None, problems: list[Problem]
) -> list[Region] | None:
    """The regions of one kind of longitudinal member, if they are sound enough to look for steel in."""
    sections = [str(name).strip() for name in mapping(data.get("sections"))]
    raw_regions = list(entries(holder.get("regions"), (*start, "regions")))
    for path, entry in raw_regions:
        problems += refers(entry, "section", path, sections, "section")
    if length is None:
        return None
    for path, entry in raw_regions:
        problems += off_the_deck(entry, path, length)
    for path, entry in entries(holder.get("detailing"), (*start, "detailing")):
        problems += off_the_deck(entry, path, length, MAX_OVERRUN_M)
    placed = [(path, attempt(Region, entry)) for path, entry in raw_regions]
    regions = [region for _, region in placed]
    if not regions or not all(regions):
        return None
    problems += _cover(placed, length)
    if any(region.section not in sections for region in regions):
        return None
    problems += _detailing(data, holder, start, regions)
    return regions


def _transverse_regions(deck: dict[str, Any], length: float) -> Iterator[Region]:
    for _, holder in transverse_holders(deck):
        at = attempt(float, holder.get("at_m"))
        start, end = (0, length) if at is None else (max(at - 1e-3, 0), at + 1e-3)
        if region := attempt(Region, {"from_m": start, "to_m": end, "section": holder.get("section")}):
            yield region


def _regions_under(
    record: dict[str, Any], deck: dict[str, Any], kinds: list[tuple[dict[str, Any], list[Region]]]
) -> list[Region]:
    """The regions of the members that a record lies on. The first kind is that of the members not named."""
    count = min(attempt(int, deck.get("members")) or 1, 60)
    left = set(attempt(tuple[int, ...], record.get("members", ())) or range(1, count + 1))
    found = []
    for holder, regions in kinds[1:]:
        if named := left & set(attempt(tuple[int, ...], holder.get("members")) or ()):
            found += regions
            left -= named
    return found + kinds[0][1] if left else found


def deck_problems(data: dict[str, Any]) -> Iterator[Problem]:
    deck = mapping(data.get("deck"))
    if deck.get("analysis") in ("imported", "frame", "plate"):
        return
    records = list(entries(data.get("deterioration"), ("deterioration",)))
    if records and not deck:
        yield Problem("deterioration is placed along a deck, and this file has none", ("deterioration",))
    sound = supports_of(deck)
    length, whole = sound.length() if sound else None, deck.get("analysis") == "grillage"
    problems: list[Problem] = []
    holders = [(("deck",), deck), *entries(deck.get("other_members"), ("deck", "other_members"))]
    found = [(holder, member_regions(data, holder, start, length, problems)) for start, holder in holders]
    yield from problems
    yield from load_problems(deck)
    if whole:
        yield from grillage_problems(data, [str(name).strip() for name in mapping(data.get("sections"))])
    for path, record in records:
        if record.get("members") and not whole:
            yield Problem("only a grillage has numbered members", (*path, "members"))
    if length is None:
        return
    for key in ("permanent_loads", "diaphragms"):
        for path, entry in entries(deck.get(key), ("deck", key)):
            yield from off_the_deck(entry, path, length)
    yield from support_problems(deck, len(deck["spans_m"]) + 1)
    kinds = [(holder, regions) for holder, regions in found if regions]
    for path, record in records:
        yield from off_the_deck(record, path, length)
        if len(kinds) == len(found) and (stretch := attempt(Stretch, record)) and stretch.from_m < length:
            links = record.get("type") == "local_corrosion"
            regions = [*_regions_under(record, deck, kinds), *_transverse_regions(deck, length)]
            names = _steel_within(data, regions, stretch, links=links)
            tendons = _steel_within(data, regions, stretch, tendons=True)
            yield from refers(record, "tendons", path, tendons, "tendon in that length")
            yield from refers(
                record, "bars", path, names, f"{'steel' if links else 'layer of bars'} in that length"
            )
