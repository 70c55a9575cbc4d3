"""Walls that retain fill. Values are closed forms."""

import pytest

from engine.bridge import bridge_from_data
from engine.rating import rate
from tests.engine.elements.support import (
    ADVERSE,
    CONCRETE_KN_M3,
    F_YD,
    alone,
    area,
    checks,
    keys,
    loads,
    rated,
    refusal,
    worked,
)

FILL = {"height_m": 5, "pushes": "positive_x", "unit_weight_kn_m3": 20}
#: γfL × γf3, and then K γ H³ / 6 and K q H² / 2 at rest.
GAMMA, EARTH, SURCHARGE = 1.5 * 1.1, 0.6 * 20 * 125 / 6, 0.6 * 10 * 25 / 2


def wall(face=-1, **changes):
    bars = [
        {"name": "back", "steel": "hy", "diameter_mm": 25, "spacing_mm": 150, "x_mm": 340 * face},
        {"name": "front", "steel": "hy", "diameter_mm": 12, "spacing_mm": 200, "x_mm": -340 * face},
    ]
    sizes = {"thickness_mm": 800, "length_m": 1, "height_m": 4, "buckling_x": {"case": 4}}
    given = {"type": "wall", "name": "Wall", "concrete": "c30", "bars": bars, "retains": FILL}
    return given | sizes | {"loads": loads({"n_kn": 1})} | changes


def factor(element):
    return checks(rated(element))["axial and bending"].capacity_factor


def test_the_foot_takes_the_fill_and_the_surcharge():
    result = rated(wall())
    values = worked(result, title="Earth pressure")
    assert [values[e] for e in ("P_e", "M_e", "P_q", "M_q")] == pytest.approx([150, EARTH, 30, SURCHARGE])
    # A stress block of 0.6 × 30 / 1.5, with 84 kN of the wall's weight less its tolerance of 0.05h.
    steel = area(25) / 0.15 * F_YD / 1e3
    block = (steel + 84) / 12
    resistance = (steel * (740 - block / 2) + 84 * (400 - block / 2 - 40)) / 1e3
    assert factor(wall()) == pytest.approx((resistance / GAMMA - EARTH) / SURCHARGE, rel=0.03)
    assert "earth-stability" in keys(result.not_assessed)
    assert "shear" in checks(result)


def test_the_bars_must_be_on_the_side_of_the_fill():
    assert factor(wall(1)) == 0
    assert factor(wall(1, retains=FILL | {"pushes": "negative_x"})) == pytest.approx(factor(wall()), abs=1e-3)


def test_active_pressure():
    # The resistance is the same, and each pressure is 0.33 / 0.6 of that at rest.
    total = EARTH + factor(wall()) * SURCHARGE
    expected = (total / 0.55 - EARTH) / SURCHARGE
    assert factor(wall(retains=FILL | {"pressure": "active"})) == pytest.approx(expected, rel=1e-3)


def test_a_slender_wall_takes_no_moment_at_its_top_from_the_fill():
    assert factor(wall(buckling_x={"effective_height_m": 10})) == pytest.approx(factor(wall()), rel=0.05)


def test_a_special_vehicle_needs_its_surcharge():
    def result(**given):
        data = alone(wall(retains=FILL | given, loads={"effects": effects}))
        return rate(bridge_from_data(data | {"traffic": {"special_vehicles": ["SV80"]}}))

    effects = [{"name": "G", "kind": "concrete", "n_kn": 1}, {"name": "Q", "kind": "traffic", "level": "any"}]
    assert any("give special_surcharge_kn_m2" in each.text for each in result().not_assessed)
    cases = result(special_surcharge_kn_m2=20).elements[0].cases
    assert cases["special:SV80:0"].capacity_factor == pytest.approx(cases["3t"].capacity_factor / 2, abs=2e-3)


def test_a_plain_wall():
    sizes = {"thickness_mm": 2000, "length_m": 1, "height_m": 5, "restrained": True}
    given = {"type": "plain_wall", "name": "Wall", "concrete": "c30", "retains": FILL, **sizes}
    # 11.6: a quarter of the least axial load, 2000 kN, is less than 0.3 MPa.
    found = checks(rated(given | {"loads": loads({"n_kn": 2300})}))["shear"]
    assert found.capacity_factor == pytest.approx((600 / GAMMA - 150) / 30, abs=2e-3)


def base(**changes):
    bars = [
        {
            "name": f"{way} {depth}",
            "steel": "hy",
            "direction": way,
            "diameter_mm": 25,
            "spacing_mm": 150,
            "depth_mm": depth,
        }
        for way in "xy"
        for depth in (70, 930)
    ]
    sizes = {"size_x_mm": 4800, "size_y_mm": 1000, "depth_mm": 1000, "end_cover_mm": 50}
    return {
        "type": "base",
        "name": "Base",
        "concrete": "c30",
        "carries": "Wall",
        "bars": bars,
        **sizes,
    } | changes


@pytest.mark.parametrize(("face", "pushes"), [(-1, "positive_x"), (1, "negative_x")])
def test_a_base_overturns_about_its_toe(face, pushes):
    found = checks(rated(wall(face, retains=FILL | {"pushes": pushes}), base(size_x_mm=5800)))
    # The wall, the base and 2.5 m of heel all relieve. The resultant may come 2.842 m from the centre.
    stem, slab, heel = 1.1 * 3.2 * CONCRETE_KN_M3 + 1 / 1.15, 1.1 * 5.8 * CONCRETE_KN_M3, 1.1 * 250
    holding = (stem + slab + heel) * 2.842 + heel * 1.65 - stem * 0.04
    expected = (holding / GAMMA - 0.6 * 20 * 216 / 6) / (0.6 * 10 * 36 / 2)
    assert found["overturning"].capacity_factor == pytest.approx(expected, abs=5e-3)


def moment_at(side, depth):
    """In kNm, under permanent load, on a base 3.6 m wide whose bars at that depth are too weak for it."""
    bars = [each | {"diameter_mm": 6 if each["depth_mm"] == depth else 25} for each in base()["bars"]]
    sheets = rated(wall(), base(size_x_mm=3600, bars=bars)).calculations.values()
    return (
        next(step.value for each in sheets for step in each.steps if f"moment at the {side}" in step.title)
        / 1e6
    )


def test_a_heel_that_lifts_hangs_from_the_wall():
    assert moment_at("−x", 70) == pytest.approx(1.4**2 / 2 * (1.2 * 1.1 * 100 + ADVERSE * CONCRETE_KN_M3))


def test_the_toe_then_carries_all_of_the_ground_pressure():
    # Moments about the wall's front face, 0.4 m from the centre. It fails even with the fill at its heaviest.
    stem, slab = 1.1 * 3.2 * CONCRETE_KN_M3 + 1 / 1.15, 1.1 * CONCRETE_KN_M3
    expected = GAMMA * 432 - 1.2 * 110 * 1.4 * 1.5 - stem * (0.4 - 0.04) - slab * 2.2**2 / 2
    assert moment_at("+x", 930) == pytest.approx(expected, rel=2e-3)


def test_what_is_not_modelled():
    assert "takes its loads at the top" in refusal(wall(loads_at="section"))
    assert "earth-propped" in keys(rated(wall(buckling_x={"case": 2})).warnings)
    assert "elements[1].carries: Wall retains fill" in refusal(wall(), base(size_y_mm=2000))
