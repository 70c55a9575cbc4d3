"""A haunch: a region whose section changes smoothly into another."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from engine.bridge.deck import Region
from engine.bridge.raw import attempt, holders, mapping, refers
from engine.bridge.sections import Section
from engine.errors import Problem


def _blended(start: Any, end: Any, share: float) -> Any:
    if start == end:
        return start
    if isinstance(start, tuple):
        return tuple(_blended(a, b, share) for a, b in zip(start, end, strict=True))
    return start + share * (end - start)


def share_at(region: Region, sections: Mapping[str, Section], x: Any) -> Any:
    """How far the section has changed, from 0 to 1. A parabola is level at its shallower end."""
    along = (x - region.from_m) / (region.to_m - region.from_m)
    if region.curve == "straight":
        return along
    first, last = (sections[name].shape.overall_depth() for name in region.section_names())
    return along**2 if first <= last else 1 - (1 - along) ** 2


def between(start: Section, end: Section, share: float) -> Section:
    sizes = {key: _blended(value, getattr(end.shape, key), share) for key, value in start.shape}
    depths = {each.name: each.depth_mm for each in end.bars}
    bars = (
        e.model_copy(update={"depth_mm": _blended(e.depth_mm, depths[e.name], share)}) for e in start.bars
    )
    return start.model_copy(update={"shape": start.shape.model_copy(update=sizes), "bars": tuple(bars)})


def region_at(regions: Iterable[Region], x: float) -> Region:
    """The first that holds the position, or else the nearest."""
    return min(regions, key=lambda each: max(each.from_m - x, x - each.to_m))


def section_at(region: Region, sections: Mapping[str, Section], x: float) -> Section:
    """Beyond the region, the section at that end of it."""
    if region.to_section is None:
        return sections[region.section]
    share = share_at(region, sections, min(max(x, region.from_m), region.to_m))
    return between(sections[region.section], sections[region.to_section], share)


def _kind(value: Any) -> Any:
    """What is left of part of a shape without its dimensions."""
    if isinstance(value, tuple):
        return tuple(map(_kind, value))
    return float if isinstance(value, float) else value


def differences(start: Section, end: Section) -> Iterator[str]:
    if [_kind(value) for _, value in start.shape] != [_kind(value) for _, value in end.shape]:
        yield "the kind of shape, or its number of corners or voids"
    first, last = ({e.name: e.model_copy(update={"depth_mm": 0}) for e in each.bars} for each in (start, end))
    yield from (f"the bars {name}" for name in first | last if first.get(name) != last.get(name))
    yield from (key for key, value in start if key not in ("shape", "bars") and value != getattr(end, key))


def haunch_problems(data: dict[str, Any]) -> Iterator[Problem]:
    sections = {str(name).strip(): each for name, each in mapping(data.get("sections")).items()}
    for path, holder in holders({key: data.get(key) for key in ("deck", "other_decks", "elements")}, ()):
        last = holder.get("to_section") or mapping(holder.get("haunch")).get("section")
        if not isinstance(last, str):
            continue
        yield from refers(holder, "to_section", path, [*sections], "section")
        path = (*path, "to_section" if "to_section" in holder else "haunch")
        start, end = (attempt(Section, sections.get(str(e).strip())) for e in (holder.get("section"), last))
        if start and end and (start.tendons or end.tendons):
            yield Problem(
                "tendons in a haunch are not modelled; give it as steps of one section each",
                path,
            )
        elif start and end and (found := list(differences(start, end))):
            message = (
                f"the two sections differ in {', '.join(found)}; only their dimensions and the depths of "
                "their bars may vary. Give both the same steel, and stop any bars under detailing"
            )
            yield Problem(message, path)
