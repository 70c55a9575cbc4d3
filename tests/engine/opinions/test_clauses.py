"""Model Code 1990, the Hong Kong code and punching, from their own tables or worked step by step."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.cs455.materials import Concrete
from engine.cs455.punching_perimeters import Bars, PunchingSteel, Slab
from engine.ec2 import materials as ec2
from engine.ec2 import punching as ec2_punching
from engine.ec2.national import RECOMMENDED
from engine.ec2.punching_zone import Zone
from engine.errors import InputError
from engine.hk2013 import bending as hk_bending
from engine.hk2013 import materials as hk_materials
from engine.hk2013 import punching as hk_punching
from engine.hk2013 import shear as hk_shear
from engine.mc90 import fatigue, materials, time_effects
from engine.mc90 import punching as mc90_punching
from engine.mechanics import rainflow
from engine.mechanics.control_perimeter import control_perimeter
from engine.mechanics.perimeter import Box, Patch
from engine.mechanics.profile import Profile
from engine.mechanics.service import ElasticSection, ElasticSteel
from engine.record import SILENT, Sheet, Term

SEVENTY_YEARS = 25_550
#: d = 200 and 1% of steel each way, with f_ck = 32.
SLAB = Slab(Concrete("c", 40, 1.5, 1.25, 1.4, 30e3, 40, 40), 250, Bars(200, 2), Bars(200, 2))
COLUMN = Patch(400, 400)


def terms(*values):
    return [Term("x", value) for value in values]


def near(value, expected, rel=1e-3):
    assert float(value) == pytest.approx(expected, rel=rel)


def punched(zone, compression=None):
    """To Eurocode 2, Model Code 1990 and the Hong Kong code, in kN."""
    f_ck, gamma_c, gamma_s = terms(32, 1.5, 1.15)
    found = (
        ec2_punching.punching_resistance(
            Sheet(), zone, ec2.Concrete(f_ck, gamma_c, RECOMMENDED), gamma_s, compression
        ),
        mc90_punching.punching_resistance(Sheet(), zone, f_ck, gamma_c, gamma_s),
        hk_punching.punching_resistance(Sheet(), zone, Term("g", 1.25), gamma_s),
    )
    return [float(each) / 1e3 for each in found]


# v = 0.12 × 2 × 32^(1/3) = 0.76195 in both European codes; v_c = 0.632 × 2^(1/4) × 1.6^(1/3) = 0.87905.
V, V_HK = 0.76195 * 0.2, 0.87905 * 0.2


@pytest.mark.parametrize(
    ("edges", "column", "expected"),
    [
        (Box(), False, [V * (1600 + 800 * math.pi)] * 2 + [V_HK * 4000]),
        (Box(), True, [V * (1600 + 800 * math.pi) / 1.15, V * (1600 + 800 * math.pi), V_HK * 4000 / 1.15]),
        (
            Box(left=-200),
            True,
            [V * (1200 + 400 * math.pi) / 1.4, V * (800 + 400 * math.pi), V_HK * 2400 / 1.4],
        ),
        (
            Box(left=-200, near=-200),
            True,
            [V * (800 + 200 * math.pi) / 1.5, V * (400 + 200 * math.pi), V_HK * 1400 / 1.25],
        ),
    ],
)
def test_punching_inside_at_an_edge_and_at_a_corner(edges, column, expected):
    assert punched(Zone(replace(SLAB, edges=edges), COLUMN, column)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("gap", "beta"), [(990, 1.4), (1010, 1.15)])
def test_a_column_is_at_an_edge_within_four_thicknesses(gap, beta):
    near(
        punched(Zone(replace(SLAB, edges=Box(left=-200 - gap)), COLUMN, True))[0],
        V * (1600 + 800 * math.pi) / beta,
    )


def test_prestress_helps_in_eurocode_2():
    near(punched(Zone(SLAB, COLUMN), Term("s", 2))[0], (V + 0.2 * 0.2) * (1600 + 800 * math.pi))


def test_a_small_area_crushes():
    # 0.5 × 0.6 × (1 − 32/250) × 32/1.5 = 5.581 MPa, and 0.8 √40 = 5.060 MPa, on 200 × 200 mm².
    assert punched(Zone(SLAB, Patch(50, 50))) == pytest.approx([223.2, 223.2, 202.4], rel=1e-3)


def test_punching_with_rings_of_links():
    rings = tuple((at, 600) for at in (100, 250, 400, 550, 700))
    found = punched(Zone(replace(SLAB, steel=PunchingSteel(460, 1.15, rings=rings)), COLUMN))
    # Two rings lie within 1.5d, at 300 MPa in both European codes. Hong Kong's first perimeter has 703.2 + 480 kN,
    # which is over 1.6 V_c, so Equation 6.45 gives (703.2 + 96) / 0.7 = 1141.8. On its third, 6400 mm long, the
    # 480 kN is less than v_r u d = 512 kN, so the concrete stands alone.
    assert found == pytest.approx([0.75 * 626.82 + 360] * 2 + [V_HK * 6400], rel=1e-3)
    heavier = PunchingSteel(460, 1.15, rings=tuple((at, 800) for at, _ in rings))
    near(punched(Zone(replace(SLAB, steel=heavier), COLUMN))[2], (703.24 + 640 / 5) / 0.7)
    late = PunchingSteel(460, 1.15, rings=((150, 600), (290, 600)))
    assert punched(Zone(replace(SLAB, steel=late), COLUMN)) == punched(Zone(SLAB, COLUMN))
    short = punched(
        Zone(replace(SLAB, steel=PunchingSteel(460, 1.15, rings=((100, 3000), (200, 3000)))), COLUMN)
    )
    assert short[:2] == pytest.approx([V * (1600 + 1000 * math.pi), V * (1600 + 1200 * math.pi)], rel=1e-3)


def test_perimeters_of_a_circle_with_an_opening_and_of_a_strip():
    circle = Patch(300, 300, circular=True)
    near(control_perimeter(circle, 400, Box()).length, 1100 * math.pi)
    near(control_perimeter(circle, 400, Box(), [(0, math.pi / 3)]).length, 1100 * math.pi * 5 / 6)
    with pytest.raises(InputError, match="edge to edge"):
        punched(Zone(replace(SLAB, edges=Box(left=-300, right=300)), COLUMN))


@pytest.mark.parametrize(
    ("t_0", "size", "humidity", "phi"),
    [(1, 50, 50, 5.8), (28, 150, 50, 2.6), (90, 600, 50, 1.7), (7, 150, 80, 2.4)],
)
def test_creep_against_table_2_1_10(t_0, size, humidity, phi):
    near(
        time_effects.creep_coefficient(SILENT, *terms(27, size, humidity, t_0, SEVENTY_YEARS), "N"), phi, 0.05
    )


def test_model_code_age_creep_and_shrinkage_step_by_step():
    strength, modulus = time_effects.strength_at_age(SILENT, *terms(32, 7), "N")
    near(strength, 40 * math.exp(-0.25))
    near(modulus, 21_500 * 4 ** (1 / 3) * math.exp(-0.125))
    # φ_RH = 1 + 0.2 / 0.46 = 1.4348; β(f_cm) = 2.65; β(t_0) = 0.48845; β_H = 150 × 1.4796 + 250 = 471.9.
    near(
        time_effects.creep_coefficient(SILENT, *terms(32, 100, 80, 28, 1028), "N"),
        1.4348 * 2.65 * 0.48845 * 0.89051,
    )
    # (160 + 50 × 5) × 1.55 × 0.488 × √(1000 / 1350).
    near(time_effects.shrinkage_strain(SILENT, *terms(32, 100, 80, 7, 1007), "N"), 266.9e-6)
    assert time_effects.shrinkage_strain(SILENT, *terms(32, 100, 99, 7, 1007), "N").value < 0
    near(time_effects.creep_strain(SILENT, *terms(32, 2, 20, 28), "N"), 20 / 34_129 * 2 * math.exp(0.15))
    with pytest.raises(InputError, match=r"0\.6 of the mean"):
        time_effects.creep_strain(SILENT, *terms(32, 2, 24.1, 28), "N")
    assert round(materials.tangent_modulus(SILENT, Term("f", 50)).value / 1e3) == 39


def test_the_s_n_curves():
    assert [fatigue.bar_curve(SILENT, size).strength for size in (12, 16, 28, 40)] == [210, 210, 185, 160]
    near(fatigue.bar_curve(SILENT, 12, 60).strength, 210 * 0.48)
    assert fatigue.bar_curve(SILENT, 12, 300).strength == 210
    # Table 6.7.2 has 30 MPa at 10⁸ cycles for a coupler.
    near(fatigue.TENDON_COUPLER.endurance(31.85), 1e8, 0.01)
    near(fatigue.WELDED.endurance(100), 1e7 / 8)
    with pytest.raises(InputError, match="up to 40 mm"):
        fatigue.bar_curve(SILENT, 50)
    # (1 + 2) / (1 + 2 √(0.2 × 16 / 64)).
    near(fatigue.bond_factor(SILENT, *terms(800, 1600, 16, 0.2)), 2.0730)


def test_the_weakest_curve_gives_the_damage():
    curves, spectrum = (
        [fatigue.bar_curve(SILENT, 16), fatigue.WELDED],
        [("", 50 / 1.265, 2e6), ("", 25 / 1.265, 32e6)],
    )
    near(fatigue.damage(Sheet(), curves, spectrum), 0.2 + 0.1)
    near(fatigue.damage(Sheet(), curves, spectrum, 50), 1.6 + 3.2)
    with pytest.raises(InputError, match="more than 10000 cycles"):
        fatigue.damage(SILENT, curves, [("", 100, 1e4)])


def test_rainflow_counts_the_history_of_astm_e1049():
    assert rainflow.ranges(np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2])) == [9, 7, 4, 3]
    assert rainflow.ranges(np.zeros(4)) == []


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.integers(-50, 50), min_size=1, max_size=30))
def test_cycles_account_for_all_of_a_historys_travel(points):
    history = np.array([0.0, *points, 0])
    assert 2 * sum(rainflow.ranges(history)) == np.abs(np.diff(history)).sum()


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(-3e9, 3e9), st.floats(100, 9000), st.sampled_from([0, 1100]))
def test_elastic_forces_balance(moment, area, prestress):
    tee = Profile(((0, 150, 1200, 1200), (150, 900, 300, 300)))
    steel = [ElasticSteel(area, 820, 2e5, prestress), ElasticSteel(500, 50, 2e5)]
    found = ElasticSection(tee, 30e3, steel).stresses(moment)
    y = np.arange(0.005, 900, 0.01)
    force = np.minimum(found.top + (found.bottom - found.top) * y / 900, 0) * np.where(y < 150, 12, 3)
    pulls = np.array(found.steel) * [area, 500]
    scale = np.abs(pulls).sum() * 1e-3 + 1e-3
    assert force.sum() + pulls.sum() == pytest.approx(0, abs=scale)
    assert force @ y + pulls @ [820, 50] == pytest.approx(moment, abs=scale * 900)


@pytest.mark.parametrize(
    ("ratio", "d", "stress"), [(0.15, 125, 0.45), (0.5, 200, 0.60), (1.5, 300, 0.78), (4, 400, 0.91)]
)
def test_table_6_3_of_the_hong_kong_code(ratio, d, stress):
    assert hk_shear.concrete_shear_stress(SILENT, *terms(25, 1.25, d, ratio / 100)).value == pytest.approx(
        stress, abs=0.006
    )


def test_the_hong_kong_depth_factor_and_limits():
    deep = terms(25, 1.25, 4000, 0.01)
    near(hk_shear.concrete_shear_stress(SILENT, *deep), 0.632 * 0.67)
    near(hk_shear.concrete_shear_stress(SILENT, *deep, links=True), 0.632)
    assert [hk_shear.greatest_stress(SILENT, *terms(f, 1.25)).value for f in (25, 100)] == [4, 7]
    near(hk_shear.least_link_stress(SILENT, Term("f", 100)), 0.4 * 2 ** (2 / 3))
    assert round(hk_materials.modulus(SILENT, Term("f", 40)).value / 1e3, 1) == 25.1
    # Table 12.5 has 2.50 MPa for grade 50 and 8 MPa of prestress.
    near(hk_shear.uncracked_resistance(SILENT, *terms(50, 1, 1, 8)), 2.5, 0.01)
    # 1000 + 70,000 / 50 × (1 − 0.7 × 2.58 × 0.1) passes 0.7 f_pu; with l / d = 500 the increase is 114.7 MPa.
    assert hk_bending.unbonded_stress(
        SILENT, *terms(40, 1600, 1000, 500, 1000, 200, 10e3)
    ).value == pytest.approx(1120)
    near(hk_bending.unbonded_stress(SILENT, *terms(40, 1600, 1000, 500, 1000, 200, 100e3)), 1114.7)
