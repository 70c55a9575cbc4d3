"""Faults that lie between a section's parts: names that lead nowhere, and steel outside the concrete."""

from collections.abc import Iterator
from typing import Any

from engine.bridge.beam_rules import beam_problems
from engine.bridge.materials import Material
from engine.bridge.raw import attempt, entries, mapping, refers
from engine.bridge.sections import BarLayer
from engine.bridge.shapes import Shape
from engine.bridge.tendons import Tendon
from engine.errors import Path, Problem

#: Bounds that catch a slip of the pen. They are far beyond any real section, and are not design rules.
MAX_ROWS_IN_A_LAYER = 3
MAX_STEEL_RATIO = 0.2

_KINDS = ("concrete", "reinforcement", "prestressing")


def steel_entries(section: dict[str, Any], path: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    yield from entries(section.get("bars"), (*path, "bars"))
    yield from entries({key: section.get(key) for key in ("links", "bent_up_bars")}, path)
    yield from entries(section.get("tendons"), (*path, "tendons"))


def _names(materials: dict[str, Any], kind: str) -> list[str]:
    """Materials of a kind, and those whose kind is wrong, which have their own error."""
    others = [each for each in _KINDS if each != kind]
    return [str(name).strip() for name, each in materials.items() if mapping(each).get("type") not in others]


def _placement(steel: BarLayer | Tendon, shape: Shape, path: Path) -> Iterator[Problem]:
    diameter = getattr(steel, "diameter_mm", None) or 0
    top, bottom = diameter / 2, shape.overall_depth() - diameter / 2
    if not top < steel.depth_mm < bottom:
        yield Problem(
            f"{steel.depth_mm:g} puts the steel outside its section; expected a depth from the top face "
            f"between {top:g} and {bottom:g}",
            (*path, "depth_mm"),
        )
        return
    width = shape.width_at(steel.depth_mm)
    if isinstance(steel, BarLayer) and (steel.count or 0) * diameter > MAX_ROWS_IN_A_LAYER * width:
        yield Problem(
            f"{steel.count:g} bars of {diameter:g} mm do not fit in the {width:.0f} mm of concrete at that depth",
            (*path, "count"),
        )
    elif (
        steel.area(shape) if isinstance(steel, BarLayer) else steel.area_mm2
    ) > MAX_STEEL_RATIO * shape.area():
        yield Problem(
            f"this steel is over {MAX_STEEL_RATIO:.0%} of the section's area; check its units", path
        )


def _tested_size(steel: dict[str, Any], materials: dict[str, Any], path: Path) -> Iterator[Problem]:
    tests = getattr(attempt(Material, materials.get(str(steel.get("steel")))), "tests", None)
    diameter = attempt(float, steel.get("diameter_mm"))
    if tests and tests.diameter_mm and diameter and abs(diameter - tests.diameter_mm) > 0.5:
        yield Problem(
            f"{steel['steel']} was tested as {tests.diameter_mm:g} mm bars, and these are {diameter:g} mm; "
            "CS 455 3.8.7 needs tests of the size being assessed, so give these bars their own material",
            (*path, "steel"),
        )


def section_problems(data: dict[str, Any]) -> Iterator[Problem]:
    materials = mapping(data.get("materials"))
    for path, section in entries(data.get("sections"), ("sections",)):
        yield from refers(section, "concrete", path, _names(materials, "concrete"), "concrete")
        for key, name, kind in (
            ("in_situ", "concrete", "concrete"),
            ("vertical_tendons", "steel", "prestressing"),
        ):
            yield from refers(
                mapping(section.get(key)), name, (*path, key), _names(materials, kind), f"{kind} material"
            )
        yield from beam_problems(section, path, {kind: _names(materials, kind) for kind in _KINDS})
        shape = attempt(Shape, section.get("shape"))
        seen: list[object] = []
        for where, steel in steel_entries(section, path):
            kind = "prestressing" if where[2] == "tendons" else "reinforcement"
            yield from refers(steel, "steel", where, _names(materials, kind), f"{kind} material")
            yield from _tested_size(steel, materials, where)
            if "name" in steel and steel["name"] in seen:
                yield Problem("this section already has steel of that name", (*where, "name"))
            seen.append(steel.get("name"))
            layer = attempt({"bars": BarLayer, "tendons": Tendon}.get(str(where[2])), steel)
            if shape and layer:
                yield from _placement(layer, shape, where)


def check_problems(data: dict[str, Any]) -> Iterator[Problem]:
    sections = [str(name).strip() for name in mapping(data.get("sections"))]
    seen: list[object] = []
    for path, check in entries(data.get("checks"), ("checks",)):
        yield from refers(check, "section", path, sections, "section")
        if "name" in check and check["name"] in seen:
            yield Problem("another check has that name", (*path, "name"))
        seen.append(check.get("name"))
