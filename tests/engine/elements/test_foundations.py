"""Spread bases and pile caps. Every expected value is worked step by step."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.mechanics import contact
from tests.engine.elements.support import (
    ADVERSE,
    CONCRETE_KN_M3,
    F_YD,
    RELIEVING,
    area,
    checks,
    column,
    keys,
    loads,
    rated,
    refusal,
    worked,
)

HOOK = {"angle_deg": 90, "internal_radius_mm": 150, "extension_mm": 900}


def mat(depth, diameter=20, spacing=200, **changes):
    bars = {"steel": "hy", "diameter_mm": diameter, "spacing_mm": spacing, "depth_mm": depth} | changes
    return [bars | {"name": f"{changes.get('name', 'main')}-{axis}", "direction": axis} for axis in "xy"]


def base(**changes):
    """3 m square and 600 deep, with d = 500, under a column of 600."""
    return {
        "type": "base",
        "name": "Base",
        "concrete": "c30",
        "size_x_mm": 3000,
        "size_y_mm": 3000,
        "depth_mm": 600,
        "end_cover_mm": 50,
        "bars": mat(500),
        "column": {"size_x_mm": 600, "size_y_mm": 600},
        "moment_method": "formula",
        "loads": loads({"n_kn": 1000}, n_kn=1000),
    } | changes


def moment_of(steel, b, d):
    force = steel * F_YD
    return force * min(1 - 0.84 * force / (20 * b * d), 0.95) * d / 1e6


def shear_stress(ratio, d):
    return 0.27 / 1.25 * max((500 / d) ** 0.25, 0.7) * (max(100 * ratio, 0.15) * 30) ** (1 / 3)


def assert_factor(result, effect, expected, index=-1):
    assert checks(result, index)[effect].capacity_factor == pytest.approx(expected, abs=0.0015)


V_PAD = shear_stress(area(20) / 200 / 500, 500) * 500


def test_a_pad_under_a_central_load():
    result = rated(base())
    assert_factor(result, "moment", moment_of(area(20, 15), 3000, 500) / (1000 / 3 * 1.2**2 / 2) - 1)
    assert_factor(result, "shear", V_PAD * 3 / (1000 * 0.7 / 3) - 1)
    assert_factor(result, "punching", V_PAD * 4 * 2.1 / (1000 * (1 - 2.1**2 / 9)) - 1)
    assert "ground" in keys(result.not_assessed)


def test_lightweight_concrete_has_less_shear_resistance():
    assert_factor(rated(base(concrete="light")), "shear", 0.9 * V_PAD * 3 / (1000 * 0.7 / 3) - 1)


def test_shear_may_be_enhanced_near_the_column():
    result = rated(base(enhance_shear=True, bars=mat(500, 20, 100, bend=HOOK | {"internal_radius_mm": 300})))
    found, plain = worked(result, title="Shear"), shear_stress(area(20) / 100 / 500, 500) * 500 * 3
    a_v = found["a_v"]
    anchored = min((found["z"] / 1500 * found["F_ub"] / plain / 1e3) ** 0.5, 1)
    assert 500 <= a_v <= 1200
    assert_factor(result, "shear", 1500 / a_v * anchored * plain / (1000 * (1200 - a_v) / 3000) - 1)
    # With ample anchorage the worst section is the one where V × a_v is greatest.
    assert checks(result)["shear"].capacity_factor <= 2.5 * plain / 200 - 1


@pytest.mark.parametrize(("width", "counted"), [(3150, 3150), (3160, 3150), (5000, 3150)])
def test_steel_outside_the_band_counts_up_to_half_of_that_within(width, counted):
    """The band is 600 + 3 × 500 = 2100 wide. The longer way is given more steel, so that it does not govern."""
    bars = [mat(500)[0], mat(500, 40, 120)[1]]
    assert worked(rated(base(size_y_mm=width, bars=bars)), title="Bending")["A_e"] == pytest.approx(
        area(20) * counted / 200
    )


def test_steel_that_is_gathered_in_the_band_all_counts():
    bars = [mat(500)[0], mat(500, name="extra", band_from_mm=-1000, band_to_mm=1000)[0], mat(500, 40, 100)[1]]
    found = worked(rated(base(size_y_mm=4000, bars=bars)), title="Bending")
    assert found["A_e"] == pytest.approx(area(20) * 6000 / 200)


def test_a_short_projection_limits_the_stress_in_the_bars():
    found = worked(rated(base(size_x_mm=1300, size_y_mm=1300, bars=mat(500, 32))), title="Bending")
    assert found["f_b"] == pytest.approx(0.7 * 30**0.5 / 1.4 * math.pi * 32 * 300 / area(32))


def test_a_moment_within_the_kern_and_beyond_it():
    """Under the least load, 870 kN and the base's own weight, the base lifts before its bars yield."""
    light = mat(500, 12, 200) + mat(100, 12, 200, name="top")
    result, weight = (
        rated(base(bars=light, loads=loads({"n_kn": 1000}, my_knm=100))),
        CONCRETE_KN_M3 * 9 * 0.6,
    )
    c, resistance = checks(result)["moment"].capacity_factor, moment_of(area(12, 15), 3000, 500)

    def at_face(axial, spread, moment):
        length = 3 * (1.5 - moment / (axial + spread))
        if length >= 3:
            return axial / 3 * 0.72 + 12 * moment / 27 * (0.3 * 0.72 + 1.2**3 / 3)
        return 2 * (axial + spread) / length * (0.72 - 1.2**3 / 6 / length) - spread / 3 * 0.72

    ways = [(n, gamma * weight) for n in (1000, 1000 / 1.15) for gamma in (ADVERSE, RELIEVING)]
    assert max(at_face(*each, 100 * c) for each in ways) == pytest.approx(resistance, rel=1e-3)
    assert_factor(result, "overturning", (1000 / 1.15 + RELIEVING * weight) * 0.49 * 3 / 100)


def test_a_heel_that_lifts_needs_top_steel():
    lifting = {
        "loads": loads({"n_kn": 300}, my_knm=500),
        "fill_kn_m2": 40,
        "size_x_mm": 5000,
        "moment_method": "strain_compatibility",
    }
    bare, topped = (
        checks(rated(base(**lifting, bars=mat(500) + top)))["moment"] for top in ([], mat(100, name="top"))
    )
    assert bare.capacity_factor < topped.capacity_factor


def test_a_base_that_is_pulled_up_fails():
    assert rated(base(loads=loads({"n_kn": -500}, n_kn=1))).rating == "none"


def test_a_strip_under_a_wall_has_no_perimeter():
    result = rated(base(column={"size_x_mm": 600, "size_y_mm": 3000}))
    assert_factor(result, "punching", 0.36 * (0.7 - 30 / 250) * 20 * 500 * 6000 / 1e6 - 1)


def test_corrosion_in_a_base():
    pitted = [{"type": "local_corrosion", "bars": "main-y", "section_loss_pct": 30, "from_m": 0, "to_m": 3}]
    assert_factor(
        rated(base(deterioration=pitted)), "moment", moment_of(0.7 * area(20, 15), 3000, 500) / 240 - 1
    )


def test_a_base_takes_the_loads_of_the_column_that_it_carries():
    """The column is slender, and gives 20 + 400 / 1750 × 20² × 0.93 mm along x and its tolerance along y."""
    slender = {
        "buckling_x": {"effective_height_m": 8},
        "loads_at": "top",
        "loads": loads({"n_kn": 500}, n_kn=500),
    }
    result = rated(column(**slender), base(carries="Column", column=None, loads=None))
    eccentricity, own = (20 + 400 / 1750 * 400 * 0.93) / 1e3, ADVERSE * CONCRETE_KN_M3 * 0.24 * 3
    per_kn = 1.3**2 / 2 / 3 + 12 * eccentricity / 27 * (0.2 * 1.3**2 / 2 + 1.3**3 / 3)
    assert_factor(result, "moment", (moment_of(area(20, 15), 3000, 500) / per_kn - 500 - own) / 500)


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.floats(-0.45, 0.45), st.floats(-0.45, 0.45))
def test_the_pressure_balances_the_load(e_x, e_y):
    """Summed over a fine grid, apart from the code's own integration."""
    plane = contact.pressure(np.array([[100, 100 * 4 * e_x, 100 * 2 * e_y]]), 4, 2)[0]
    cells = (np.arange(600) + 0.5) / 600 - 0.5
    x, y = np.meshgrid(4 * cells, 2 * cells)
    forces = (plane[0] + plane[1] * x + plane[2] * y).clip(0) * 8 / 600**2
    assert [forces.sum(), (forces * x).sum(), (forces * y).sum()] == pytest.approx(
        [100, 400 * e_x, 200 * e_y], abs=0.05
    )
    assert contact.resultant(plane, np.array([0, 2, -1, 1.0]))[0] == pytest.approx(
        forces[:, 300:].sum(), abs=0.05
    )


def cap(reach=1200, **changes):
    """Four piles of 400 under 1000 of concrete, with d = 900, and 400 from each pile's centre to the edges."""
    size = 2 * (reach + 400)
    piles = [{"x_mm": x, "y_mm": y} for y in (-reach, reach) for x in (-reach, reach)]
    shape = {"size_x_mm": size, "size_y_mm": size, "depth_mm": 1000, "bars": mat(900, 20, 125, bend=HOOK)}
    return base(type="pile_cap", name="Cap", pile_diameter_mm=400, piles=piles, **shape) | changes


WEIGHT, STEEL = ADVERSE * CONCRETE_KN_M3 * 3.2**2, area(20) * 3200 / 125
V_CAP = shear_stress(STEEL / 3200 / 900, 900) * 900


def test_bending_of_a_pile_cap():
    result = rated(cap(loads=loads({"n_kn": 1000}, n_kn=1000, my_knm=600)))
    standing, moving = (1000 + WEIGHT) / 2 * 0.9 - WEIGHT * 1.3 / 3.2 * 0.65, 2 * (250 + 600 / 4.8) * 0.9
    assert_factor(result, "moment", (moment_of(STEEL, 3200, 900) - standing) / moving)
    least = (1000 / 1.15 + WEIGHT / 1.15) / 4
    assert any(
        f"from {least:,.0f} to {250 + WEIGHT / 4 + 375:,.0f} kN" in each.text for each in result.not_assessed
    )


def test_shear_across_a_pile_cap_is_enhanced_over_the_piles():
    """a_v = 700 + 80 is under d. Each strip of 1200 passes the edge by 200."""
    result = rated(cap())
    found = worked(result, title="Shear across")
    assert (found["a"], found["a_v"], found["b_s"]) == pytest.approx((780, 900, 2000))
    assert found["Gamma"] == pytest.approx(min((0.95 / 3 * found["F_ub"] / (V_CAP * 3200)) ** 0.5, 1))
    resistance, standing = V_CAP * (2.0 * 3 * found["Gamma"] + 1.2), (1000 + WEIGHT) / 2 - WEIGHT * 520 / 3200
    assert_factor(result, "shear", (resistance - standing) / 500)


def test_piles_beyond_3d_are_checked_at_3d():
    """The shear span passes 3d = 2,700 mm when the piles pass 3,120 mm."""
    spans = [worked(rated(cap(reach)), title="Shear across")["a_v"] for reach in (3110, 3130)]
    assert spans == pytest.approx([2690, 2700])


def test_punching_at_a_corner_pile():
    """The line across the corner is twice the distance from the corner to the far side of the pile."""
    result = rated(cap(900, loads=loads({"n_kn": 1000}, n_kn=100, mx_knm=900, my_knm=900)))
    found, length, span = worked(result, title="Punching"), 2 * (400 * 2**0.5 + 200), 600 * 2**0.5 - 200 + 80
    assert checks(result)["punching"].place == "Cap, at pile 4"
    assert found["V_Pu"] == pytest.approx(V_CAP * length, rel=1e-4)
    assert found["V_Pe"] == pytest.approx(V_CAP * (length + (1.5 * 900 / span - 1) * 1200), rel=1e-4)


def test_punching_around_the_column_stops_at_the_piles():
    ring = [{"x_mm": x, "y_mm": y} for x in (-1200, 0, 1200) for y in (-1200, 0, 1200) if x or y]
    result = rated(cap(piles=ring, size_x_mm=6000, size_y_mm=6000))
    outcome, side = checks(result)["punching"], 600 + 2 * 780
    assert outcome.place == "Cap, around the column"
    assert outcome.resistance == pytest.approx(V_CAP * 4 * side * 1.5 * 900 / 780 / 1e3)
    assert outcome.permanent_effect == pytest.approx(1000 + WEIGHT * side**2 / 3200**2)


@pytest.mark.parametrize(("strip", "counted"), [(None, 1.25 * 800), (1200, 1.25 * 2000)])
def test_a_pile_cap_as_a_truss(strip, counted):
    result = rated(cap(method="strut_and_tie", strip_width_mm=strip))
    tie, f_cd, nu = area(20) * counted / 125 * F_YD, 0.85 * 24 / 1.5, 1 - 24 / 250
    z = min(900 - tie / (nu * f_cd * 600) / 2, 0.95 * 900)
    assert_factor(result, "tie", (tie / 1e3 * z / 1050 * 2 - 1000 - WEIGHT) / 1000)
    slope = math.atan(z / (1050 * 2**0.5))
    strut = 0.6 * nu * f_cd * (area(400) * math.sin(slope) + 400 * 200 * math.cos(slope)) * math.sin(slope)
    assert checks(result)["strut"].resistance == pytest.approx(strut / 1e3)


def test_all_of_the_steel_counts_where_the_strips_hold_enough():
    found = worked(rated(cap(600, method="strut_and_tie", strip_width_mm=1200)), title="Tie")
    assert found["A_e"] == pytest.approx(area(20) * 2000 / 125)


def test_a_cap_is_not_condemned_when_its_piles_are_further_out_one_way():
    def punching(further):
        element = cap(900)
        element["size_x_mm"] += 2 * further
        element["piles"] = [each | {"x_mm": each["x_mm"] * (1 + further / 900)} for each in element["piles"]]
        return checks(rated(element))["punching"].capacity_factor

    assert punching(10) == pytest.approx(punching(0), rel=0.04)


def test_two_piles_cannot_take_a_moment_about_their_line():
    result = rated(cap(size_y_mm=800, piles=[{"x_mm": x, "y_mm": 0} for x in (-1200, 1200)]))
    assert "piles-in-line" in keys(result.not_assessed)
    assert checks(result)["moment"].traffic_effect == pytest.approx(500 * 0.9)


@pytest.mark.parametrize(
    ("element", "words"),
    [
        (cap(1600, method="strut_and_tie"), "5.13.2"),
        (cap(method="strut_and_tie", concrete="light"), "for normal concrete"),
        (cap(size_x_mm=2700), "pile 1 is not wholly under the cap"),
        (cap(piles=[{"x_mm": 0, "y_mm": 0}, {"x_mm": 300, "y_mm": 0}]), "piles 1 and 2 overlap"),
        (base(column_x_mm=1300), "does not stand wholly on it"),
        (base(bars=mat(500)[:1]), "expected bars along y too"),
        (base(bars=mat(595)), "outside the depth"),
        (
            base(carries="Pier", column=None, loads=None),
            "elements[0].carries: there is no column or wall named Pier",
        ),
        (base(carries="Pier"), "exactly one of carries or column"),
    ],
)
def test_refusals(element, words):
    assert words in refusal(element)
