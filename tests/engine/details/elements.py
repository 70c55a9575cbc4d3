"""Files that hold one detail and no deck, as data that a test can change."""

import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.rating import validate
from tests.engine.bridges import rated

MATERIALS = {
    "c30": {"type": "concrete", "fcu_mpa": 30, "basis": "characteristic"},
    "bars": {"type": "reinforcement", "fy_mpa": 400, "basis": "characteristic", "surface": "deformed_type_2"},
}
FYD = 400 / 1.15


def strip(depth=250, d=200, area=2000, name="main", **keys):
    return {
        "member": "slab",
        "concrete": "c30",
        "shape": {"type": "rectangle", "width_mm": 1000, "depth_mm": depth},
        "bars": [{"name": name, "area_mm2": area, "diameter_mm": 20, "depth_mm": d, "steel": "bars"}],
        **keys,
    }


def file_of(*elements, **keys):
    sections = {"along": strip(), "across": strip(name="cross")}
    return {
        "format": 1,
        "year_built": 1980,
        "materials": MATERIALS,
        "sections": sections,
        "elements": list(elements),
        **keys,
    }


def forces(dead=0, live=100, **keys):
    """Factored already, and the same for every level."""
    return {
        "effects": [
            {"name": "dead", "kind": "concrete", "factored": True, "n_kn": dead},
            {
                "name": "live",
                "kind": "traffic",
                "level": "normal_traffic",
                "factored": True,
                "n_kn": live,
                **keys,
            },
        ]
    }


def checks(element, loading="normal_traffic", **keys):
    """The element's outcomes, by the title of the check."""
    return {each.check: each for each in rated(file_of(element, **keys)).elements[0].cases[loading].checks}


def refusal(data):
    with pytest.raises(InputError) as caught:
        validate(bridge_from_data(data))
    return str(caught.value)
