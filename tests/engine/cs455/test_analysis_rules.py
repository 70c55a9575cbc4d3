"""Rotation, spans and slenderness. Values are model-calculated from section 4."""

import pytest

from engine.cs455.materials import Concrete, Steel
from engine.cs455.redistribution import hinge, hogging_reduction, rotation_capacity
from engine.cs455.section import Layer, Section
from engine.cs455.spans import cantilever_span, slab_span
from engine.cs455.stability import lateral_slenderness_limit
from engine.mechanics.profile import Profile
from engine.record import SILENT, Term
from tests.engine.bridges import rated
from tests.engine.reference import Deck


def terms(*values):
    return [Term("t", each) for each in values]


@pytest.mark.parametrize(
    ("psi", "d_c", "d_e", "expected"),
    [
        (6, 100, 500, 0.015),  # 6 / 400, under 0.008 + 0.035 × 0.3
        (12, 100, 500, 0.0185),  # the second line, under 12 / 400
        (12, 140, 200, 0.001),  # 0.008 − 0.035 × 0.2
        (12, 150, 200, 0),  # 0.008 − 0.035 × 0.25 is negative
    ],
)
def test_equation_4_5_1(psi, d_c, d_e, expected):
    assert float(rotation_capacity(SILENT, *terms(psi, 500, d_c, d_e))) == pytest.approx(expected)


@pytest.mark.parametrize(("bond_mpa", "rotates"), [(200, True), (199, False)])
def test_bars_that_bond_keeps_from_yielding_make_no_hinge(bond_mpa, rotates):
    steel = Steel("mild", 230, "characteristic", 200e3)
    bars = Layer("main", "", 1000, 550, steel, 1.15, in_tension=True, stress_limit=bond_mpa)
    concrete = Concrete("c30", 30, 1.5, 1.25, 1.4, 28.1e3, 30, 30)
    section = Section(Profile.of([(0, 0), (300, 0), (300, 600), (0, 600)], []), concrete, (bars,))
    assert (hinge(SILENT, section, {"main": 20}).rotation > 0) == rotates


@pytest.mark.parametrize(("distance", "expected"), [(0, 60), (0.15, 15), (0.3, 0), (0.5, 0)])
def test_equation_4_15_2(distance, expected):
    # 800 × 0.6 / 8 over the support. Spread over t, R relieves (R / t) (t / 2 − u)² / 2 at u from it.
    assert float(hogging_reduction(SILENT, *terms(800, 0.6, distance))) == pytest.approx(expected)


def test_effective_spans():
    assert float(cantilever_span(SILENT, *terms(1200, 180))) == 1290
    assert float(slab_span(SILENT, *terms(1600, 2000, 180))) == 1780
    assert float(slab_span(SILENT, *terms(1850, 2000, 180))) == 2000


@pytest.mark.parametrize(("cantilever", "expected"), [(False, 18_750), (True, 9_375)])
def test_equations_4_17_and_4_18(cantilever, expected):
    # 250² / 1,000 = 62.5 mm, times 300 or 150.
    assert float(lateral_slenderness_limit(SILENT, *terms(250, 1000), cantilever=cantilever)) == expected


@pytest.mark.parametrize(
    ("span", "cantilever", "slender"), [(9.1, 0, False), (9.2, 0, True), (9, 4.5, False), (9, 4.6, True)]
)
def test_a_slender_beam_is_not_assessed_for_stability(span, cantilever, slender):
    # 150 mm wide with d = 740 mm: the limits are 9.12 m and 4.56 m.
    data = Deck([span], 1500, 1500, 200, 900, 0.1).data()
    data["sections"]["beam"]["shape"]["width_mm"] = 150
    if cantilever:
        data["deck"]["cantilevers_m"] = {"left": cantilever}
        data["deck"]["regions"][0]["to_m"] = span + cantilever
    assert ("lateral-stability" in [each.key for each in rated(data).not_assessed]) == slender
