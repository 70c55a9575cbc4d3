"""Bond and bends, by steps. Values are model-calculated from section 9."""

import math

import pytest

from engine.bridge.sections import Bend
from engine.cs455 import bond
from engine.cs455.materials import Concrete
from engine.record import SILENT, Term
from tests.engine.bridges import bar, checked, rectangle

#: √f_cu / γ_mb = 5, and f_cu / γ_mc = 32.667.
CONCRETE = Concrete("c49", 49, 1.5, 1.25, 1.4, 33e3, 49, 49)


def terms(*values):
    return [Term("t", each) for each in values]


@pytest.mark.parametrize(
    ("surface", "expected"),
    [(None, 1.56), ("plain", 1.56), ("deformed_type_1", 2.24), ("deformed_type_2", 2.8), ("fabric", 3.64)],
)
def test_equation_9_1b(surface, expected):
    # 0.8 × β × 5.
    found = bond.bond_strength(SILENT, CONCRETE, surface, Term("k_cov", 0.8), cracked=False)
    assert float(found) == pytest.approx(expected)


@pytest.mark.parametrize(("bundle", "share"), [(1, 1), (2, 0.8), (3, 0.6), (4, 0.4)])
def test_equation_9_1a(bundle, share):
    # Twelve bars of 20 mm have a perimeter of 753.98 mm: 2 MPa over 500 mm gives 753.98 kN.
    perimeter = bond.effective_perimeter(SILENT, *terms(12, 20), bundle)
    found = bond.anchorage_resistance(SILENT, "", "F", Term("f_ub", 2), perimeter, Term("L_a", 500))
    assert float(found) == pytest.approx(share * 753_982, abs=1)


@pytest.mark.parametrize(
    ("a_b", "thickness", "expected"),
    [
        (20, 150, 39.41),  # 5.63 × 1 × √(1.5 × 32.667) = 5.63 × 7
        (140, 150, 75.389),  # 7^⅓ = 1.91293
        (200, 150, 78.82),  # a_b / φ is held to 8
        (20, 294, 55.174),  # √(2.94 × 32.667) = 9.8
        (20, 400, 55.734),  # l / l_1 is held to 3
    ],
)
def test_equation_9_6a(a_b, thickness, expected):
    found = bond.bend_bearing_limit(SILENT, CONCRETE, *terms(20, a_b, thickness, 100))
    assert float(found) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("f_ub", "tail", "expected"),
    [
        (2, 50, 16_153),  # 2 × 62.832 × (78.540 + 50)
        (2, 80, 19_923),
        (2, 200, 35_002),  # bearing allows 55.734 × 40 × 20 = 44,587 N
        (2, 400, 44_587),
        (5, 400, 49_807),  # over that by 4φ beyond the bend, so the rest is taken as unstressed
    ],
)
def test_a_bend_and_its_tail(f_ub, tail, expected):
    bend = Bend(angle_deg=90, internal_radius_mm=40, extension_mm=tail)
    found = bond.bend_resistance(
        SILENT, bend, CONCRETE, *terms(f_ub, 20 * math.pi, 20, 1), a_b=20, thickness=600
    )
    assert float(found) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(("bundle", "expected"), [(1, 201_268), (2, 126_791)])
def test_a_bundle_bears_as_one_bar_of_its_area(bundle, expected):
    # a_b = 60 mm. Four bars: 62.896 MPa × 40 × 20 each. Two pairs: 56.034 MPa × 40 × 28.284 each.
    bend = {"angle_deg": 90, "internal_radius_mm": 40, "extension_mm": 1500}
    check = {"support_distance_mm": 600, "anchorage": {"length_mm": 0, "bend": bend}}
    found = checked(rectangle(1000), [bar(550, diameter_mm=20, count=4, bundle=bundle)], check, member="slab")
    force = next(step.value for step in found.working[1].steps if step.symbol == "F_ub")
    assert force == pytest.approx(expected, rel=1e-4)
