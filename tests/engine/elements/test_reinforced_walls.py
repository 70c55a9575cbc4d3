"""Reinforced walls, against values worked step by step."""

import pytest

from engine.cs455 import columns
from tests.engine.elements.support import (
    area,
    checks,
    loads,
    rated,
    worked,
)
from tests.engine.elements.test_columns import concrete_shear, in_compression


def wall(**changes):
    bars = [
        {"name": name, "steel": "hy", "diameter_mm": 16, "spacing_mm": 200, "x_mm": x}
        for name, x in (("front", 240), ("back", -240))
    ]
    return {
        "type": "wall",
        "name": "Wall",
        "concrete": "c30",
        "thickness_mm": 600,
        "length_m": 4,
        "height_m": 5,
        "buckling_x": {"effective_height_m": 7.2},
        "bars": bars,
        "horizontal": {"name": "ties", "steel": "hy", "diameter_mm": 16, "spacing_mm": 200},
        "loads_at": "section",
        "loads": loads({"n_kn": 4000}, n_kn=2000),
    } | changes


def test_a_wall_is_short_up_to_twelve_and_has_a_least_eccentricity():
    result = rated(wall())
    assert (result.elements[0].title, worked(result)["M_wy"]) == (
        "Short wall",
        pytest.approx(30 * worked(result)["N"]),
    )
    assert "M_wy" not in worked(rated(wall(eccentricity_x_mm=10)))
    slender = rated(wall(buckling_x={"effective_height_m": 7.26}))
    found = worked(slender)
    assert slender.elements[0].title == "Slender wall"
    assert found["M_ty"] == pytest.approx(found["N"] * (30 + 600 / 1750 * 12.1**2 * (1 - 0.0035 * 12.1)))


def test_shear_in_a_wall_is_that_of_a_slab():
    result = rated(wall(loads=loads({"n_kn": 4600}, vx_kn=1000)))
    expected = concrete_shear(4000, 540, area(16, 20), 0.27) * (1 + 0.15 * 4e6 / 2.4e6)
    assert checks(result)["shear"].capacity_factor == pytest.approx(expected / 1e6, abs=0.0012)
    both = rated(wall(loads=loads({"n_kn": 4600}, vx_kn=1000, vy_kn=200)))
    in_plane = concrete_shear(600, 3000, area(16, 20), 0.27) * 1.25
    assert checks(both)["shear"].capacity_factor == pytest.approx(
        1 / (1e6 / expected + 2e5 / in_plane), abs=0.0012
    )
    assert checks(both)["shear"].clause == "7.17"


def test_restraint_in_a_wall():
    def share(horizontal, **changes):
        ties = (
            horizontal and {"name": "ties", "steel": "hy", "diameter_mm": 16, "spacing_mm": 200} | horizontal
        )
        return in_compression(rated(wall(horizontal=ties, **changes)))["front"]

    ratio = area(12) / 200 / 540
    assert [
        share(None),
        share({"diameter_mm": 12}),
        share({"diameter_mm": 12, "high_yield": True}),
    ] == pytest.approx([0, ratio / 0.0015, ratio / 0.0012])
    assert [share({"diameter_mm": 25, "spacing_mm": each}) for each in (300, 400)] == pytest.approx([1, 0.75])
    # At 32 mm and 140 mm they are 1.06% of bd, and need links.
    heavy = [each | {"diameter_mm": 32, "spacing_mm": 140} for each in wall()["bars"]]
    links = {
        "name": "links",
        "steel": "hy",
        "diameter_mm": 10,
        "spacing_mm": 500,
        "horizontal_spacing_mm": 1200,
    }
    assert [share({"diameter_mm": 16}, bars=heavy, links=each) for each in (None, links)] == [0, 1]
    assert share({"diameter_mm": 16}, bars=[each | {"spacing_mm": 150} for each in heavy]) == 1
    assert columns.secondary_restraint(1, 6, 300, 32, high_yield=True) == (6 / 8) ** 2
    assert columns.wall_link_restraint(10, 640, 1200, 32, 600) == 0.8
    assert columns.wall_link_restraint(10, 500, 1500, 32, 600) == 0.8
    assert (
        columns.wall_link_restraint(8, 500, 1200, 32, 600)
        < 1
        > columns.wall_link_restraint(6, 300, 1200, 20, 600)
    )
