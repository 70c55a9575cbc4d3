"""The formulae for moment and shear, by steps. Values are model-calculated from the equations.

The concrete is 30 MPa, so f_cu / γ_mc = 20. The bars are 230 MPa, so f_y / γ_ms = 200.
"""

import pytest

from engine.bridge.sections import Links
from engine.cs455.restraint import restraint_fault
from tests.engine.bridges import bar, checked, links, rectangle

FORMULA = {"moment_method": "formula"}
STEEL = {"mild": {"type": "reinforcement", "fy_mpa": 230, "basis": "characteristic"}}
TEE = {"type": "tee", "flange_width_mm": 1000, "flange_depth_mm": 100, "web_width_mm": 300, "depth_mm": 600}


def section(*bars, shape=None, check=FORMULA, **keys):
    return checked(shape or rectangle(), list(bars), check, materials=STEEL, **keys)


def figures(result):
    return {step.symbol: step.value for each in result.working for step in each.steps}


@pytest.mark.parametrize(
    ("area", "z", "moment"),
    [
        (800, 475, 76),  # 500 − 0.84 × 160,000 / 6,000 = 477.6, over 0.95d
        (1000, 472, 94.4),
        (4400, 376.8, 331.584),
        (4600, 371.2, 337.5),  # 341.5 from the steel, over 0.225 × 20 × 300 × 500²
    ],
)
def test_equations_5_2_2a_and_b(area, z, moment):
    found = section(bar(500, area))
    assert (figures(found)["z"], found.moment_resistance_knm) == pytest.approx((z, moment))


def doubly(depth):
    top = bar(depth, 1000, "top", diameter_mm=20, restrained=True)
    return section(bar(500, 4000), top, links=links())


def test_equations_5_2_2c_and_d():
    # f_s′ = 230 / 1.265 = 181.82; x = (800,000 − 181,818) / 3,600 = 171.72; M = 256.015 + 81.818.
    found = doubly(50)
    assert (figures(found)["x"], found.moment_resistance_knm) == pytest.approx((171.717, 337.833), abs=1e-3)


@pytest.mark.parametrize(("depth", "moment"), [(73, 333.651), (74, 310.4)])
def test_compression_bars_count_down_to_0_429x(depth, moment):
    # 0.429 × 171.72 = 73.67 mm. Without them, 800 kN × 388 mm.
    assert doubly(depth).moment_resistance_knm == pytest.approx(moment, abs=1e-3)


@pytest.mark.parametrize(("area", "moment"), [(5900, 531.5192), (6100, 540)])
def test_equation_5_2_4(area, moment):
    # The flange holds 1,200 kN. Under that, 1,180 kN × 450.44 mm; over it, 1,200 kN × (500 − 50) mm.
    assert section(bar(500, area), shape=TEE).moment_resistance_knm == pytest.approx(moment)


@pytest.mark.parametrize(("axial", "noted"), [(539, False), (541, True)])
def test_an_axial_force_from_0_1_fcu_a_needs_the_column_checks(axial, noted):
    found = section(bar(500, 2000), check={"axial_force_kn": axial})
    assert ("column" in [each.key for each in found.notices]) == noted


@pytest.mark.parametrize(
    ("link", "spacing", "restrained"), [(8, 384, True), (8, 385, False), (7.9, 200, False), (None, 0, False)]
)
def test_links_restrain_compression_bars(link, spacing, restrained):
    # Bars of 32 mm need links of 8 mm at 384 mm.
    given = link and Links(**links(link, spacing))
    assert (
        restraint_fault(32, given, 0, slab_depth=None, breadth=400, steel_ratio=0.005) is None
    ) == restrained


@pytest.mark.parametrize(("across", "restrained"), [(400, True), (401, False)])
def test_links_in_a_slab_are_within_twice_its_thickness_across_it_too(across, restrained):
    given = Links(**links(leg_spacing_mm=across))
    assert (
        restraint_fault(20, given, 0, slab_depth=200, breadth=1000, steel_ratio=0.02) is None
    ) == restrained


@pytest.mark.parametrize(("legs", "restrained"), [(2.5, True), (2.4, False)])
def test_legs_with_no_spacing_are_spread_across_the_slab(legs, restrained):
    # 1000 / 2.5 = 400, which is twice the thickness.
    given = Links(**links() | {"legs": legs})
    assert (
        restraint_fault(20, given, 0, slab_depth=200, breadth=1000, steel_ratio=0.02) is None
    ) == restrained


def shear(area=1350, member="beam", tie=None, **check):
    """With d = 500 mm, ξ = 1. With 1,350 mm², ρ = 0.9 and (ρ f_cu)^⅓ = 3."""
    return section(bar(500, area), check=check, member=member, links=tie)


@pytest.mark.parametrize(("member", "expected"), [("beam", 86.4), ("slab", 97.2)])
def test_equations_5_6b_and_6_5(member, expected):
    # 0.24 or 0.27, / 1.25 × 3 × 300 × 500.
    assert shear(member=member).shear_resistance_kn == pytest.approx(expected)


@pytest.mark.parametrize(
    ("anchorage", "gamma", "expected"),
    [(270, 0.98128, 169.566), (60, 0.46258, 79.934), (10, 0.18885, 47.548)],
)
def test_equations_5_6c_and_d(anchorage, gamma, expected):
    # z = 462.2 mm, and Γ = √(462.2 / 1,500 × F / 86.4). V = 2 Γ × 86.4, and at least 28.8 × 4.5^⅓.
    found = shear(support_distance_mm=750, anchorage_force_kn=anchorage)
    assert (figures(found)["Gamma"], found.shear_resistance_kn) == pytest.approx((gamma, expected), abs=2e-3)


def test_the_anchorage_factor_is_at_most_one():
    # With 3,200 mm²: √(410.4 / 1,500 × 640 / 115.2) = 1.23.
    found = shear(3200, support_distance_mm=750, anchorage_force_kn=640)
    assert (figures(found)["Gamma"], found.shear_resistance_kn) == pytest.approx((1, 2 * 115.2))


@pytest.mark.parametrize(("distance", "expected"), [(750, 116.265), (1500, 76.298), (1501, 164.940)])
def test_equations_5_9a_to_c(distance, expected):
    # V_us = 500 × 157.08 / 200 × 200 = 78.54 kN, and Γ = 0.46258 applies to both parts.
    found = shear(tie=links(), support_distance_mm=distance, anchorage_force_kn=60)
    assert found.shear_resistance_kn == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize(("angle", "force"), [(90, 231.8), (60, 213.440), (45, 200)])
def test_equation_5_9_1(angle, force):
    # 92.44 / 0.4622 + (150 − 86.4) / 2 × (1 − cot α).
    found = shear(tie=links(angle_deg=angle), moment_knm=92.44, shear_kn=150)
    assert figures(found)["F_td"] / 1e3 == pytest.approx(force, abs=1e-3)


@pytest.mark.parametrize(
    ("system", "area", "stress", "x", "moment"),
    [
        ("pre_tensioned", 2000, 1500, 375, 1537.5),  # 1.3 − 0.24643 is over 1
        ("pre_tensioned", 2800, 1432.5, 501.375, 1802.192),  # 1.3 − 0.345 = 0.955
        ("post_tensioned", 1200, 1500, 225, 1057.5),  # 1.15 − 0.14786 is over 1
        ("post_tensioned", 2800, 1207.5, 422.625, 1652.252),  # 1.15 − 0.345 = 0.805
    ],
)
def test_equations_8_18_1a_to_c(system, area, stress, x, moment):
    # f_pu / γ_ms = 1,500 MPa; f_cu b d = 14 MN; x = σ A / 8,000; M = σ A (700 − x / 2).
    tendon = {"name": "t", "area_mm2": area, "depth_mm": 700, "steel": "p", "prestress_mpa": 1000}
    steel = {"p": {"type": "prestressing", "fpu_mpa": 1725, "basis": "characteristic"}}
    keys = {"concrete": "c50", "materials": steel, "tendons": [tendon | {"system": system}]}
    found = checked(rectangle(400, 800), [], FORMULA, **keys)
    steps = {step.symbol: step.value for step in found.working[0].steps}
    assert (steps["sigma_pb"], steps["x"], found.moment_resistance_knm) == pytest.approx((stress, x, moment))


@pytest.mark.parametrize(("slope", "expected"), [(0, 1680), (5, 1755.826), (-5, 1579.771)])
def test_inclined_tendons_add_to_the_crushing_limit(slope, expected):
    # 0.36 × 0.5 × 33.33 × 400 × 700, and 1,000 kN × sin 5° = 87.156 kN, times 0.87 or 1.15.
    tendon = {"name": "t", "area_mm2": 1000, "depth_mm": 700, "steel": "strand", "prestress_mpa": 1000}
    check = {"moment_knm": 10, "shear_kn": 10, "tendon_slope_deg": slope}
    keys = {"concrete": "c50", "links": links(25, 50), "tendons": [tendon | {"system": "pre_tensioned"}]}
    found = checked(rectangle(400, 800), [], check, **keys)
    assert found.shear_resistance_kn == pytest.approx(expected, abs=1e-3)
