"""Small bridges for the engine's tests, as data that a test can change."""

import copy
import math
from pathlib import Path

import yaml

from engine.bridge import bridge_from_data
from engine.rating import check_sections, rate

CASES = Path(__file__).parents[1] / "cases"
FIXTURES = Path(__file__).parents[2] / "fixtures" / "bridges"


def case(name="mill-lane"):
    return yaml.safe_load((CASES / f"{name}.yaml").read_text())


def fixture(name):
    return yaml.safe_load((FIXTURES / f"{name}.yaml").read_text())


def rated(data, loading=None):
    return rate(bridge_from_data(data), loading)


def bar(depth, area=None, name="main", steel="mild", **keys):
    return {"name": name, "depth_mm": depth, "steel": steel, **({"area_mm2": area} if area else {}), **keys}


def rectangle(width=300, depth=600):
    return {"type": "rectangle", "width_mm": width, "depth_mm": depth}


def links(diameter=10, spacing=200, legs=2, steel="mild", **keys):
    return {
        "name": "links",
        "diameter_mm": diameter,
        "spacing_mm": spacing,
        "legs": legs,
        "steel": steel,
        **keys,
    }


def area_of(count, diameter):
    return count * math.pi * diameter**2 / 4


def section_file(shape, bars, check=None, member="beam", concrete="c30", materials=None, **keys):
    """One section with the materials of cases/sections.yaml, and one check of it."""
    section = {"member": member, "shape": shape, "concrete": concrete, "bars": bars, **keys}
    return {
        "format": 1,
        "materials": case("sections")["materials"] | (materials or {}),
        "sections": {"s": copy.deepcopy(section)},
        "checks": [{"name": "c", "section": "s", **(check or {})}],
    }


def checked(*args, **keys):
    return check_sections(bridge_from_data(section_file(*args, **keys))).checks["c"]


def steps(result, level):
    """Every step behind a level, by symbol; a later one replaces an earlier."""
    return {s.symbol: s for key in result.levels[level].working for s in result.calculations[key].steps}
