"""Eurocode 2, with each expected value worked step by step from the lecture or the floors note."""

import math

import pytest

from engine.bridge.eurocode import NationalValues
from engine.ec2 import cracking, materials, post_tensioning, shear, time_effects, torsion
from engine.ec2.national import RECOMMENDED
from engine.errors import InputError
from engine.mechanics.profile import Profile
from engine.mechanics.service import ElasticSection, ElasticSteel
from engine.record import SILENT, Sheet, Term


def terms(*values):
    return [Term("x", value) for value in values]


def concrete(fck=30, national=RECOMMENDED):
    return materials.Concrete(Term("f_ck", fck), Term("gamma_c", 1.5), national)


def near(value, expected, rel=1e-3):
    assert float(value) == pytest.approx(expected, rel=rel)


@pytest.mark.parametrize(("fck", "fctm", "ecm"), [(20, 2.2, 30), (40, 3.5, 35), (60, 4.4, 39), (90, 5.0, 44)])
def test_table_3_1_of_the_lecture(fck, fctm, ecm):
    assert round(float(materials.mean_tensile_strength(SILENT, Term("f", fck))), 1) == fctm
    assert round(float(materials.secant_modulus(SILENT, Term("f", fck))) / 1e3) == ecm


@pytest.mark.parametrize("fck", [11.9, 90.1])
def test_strengths_beyond_the_table_are_refused(fck):
    with pytest.raises(InputError, match="12 to 90"):
        concrete(fck)


def test_shear_without_links():
    # k = 1 + √(200/400) = 1.7071; v = 0.12 × 1.7071 × (1 × 30)^(1/3) = 0.6365.
    near(shear.concrete_shear_resistance(SILENT, concrete(), *terms(1000, 400, 4000)), 254_610)
    # The lecture's table has v_min = 0.49 for C40 at d = 400.
    near(shear.concrete_shear_resistance(SILENT, concrete(40), *terms(1, 400, 0)), 0.49 * 400, 0.01)


def test_national_values_are_used_and_printed():
    sheet, national = Sheet(), NationalValues(shear_coefficient=0.15, shear_fck_limit_mpa=50)
    # 0.1 × 1.7071 × 50^(1/3) = 0.6289, which is above v_min = 0.552.
    near(shear.concrete_shear_resistance(sheet, concrete(70, national), *terms(1000, 400, 4000)), 251_560)
    notes = {each.symbol: each.note for each in sheet.steps}
    assert "entered; 0.18 is recommended" in notes["C_Rk"]
    assert "the recommended value" in notes["C_min"]


def test_the_truss_where_the_links_yield_as_the_web_crushes():
    # ν f_cd = 0.528 × 20 = 10.56; links 2 × 500/1.15 = 869.6 N/mm; cot θ = √(300 × 10.56/869.6 − 1) = 1.6258.
    found = shear.truss_resistance(SILENT, concrete(), [shear.Links(300, 150, 500, 1.15)], *terms(300, 700))
    near(found.cot_theta, 1.6258)
    near(found.resistance, 869.57 * 700 * 1.6258)
    near(found.crushing, found.links.value)
    near(shear.added_tension(SILENT, *terms(1000, 2)), 1000)


@pytest.mark.parametrize(("a_v", "beta"), [(100, 0.25), (600, 0.75), (900, 1)])
def test_a_load_near_a_support(a_v, beta):
    near(shear.near_support_factor(SILENT, *terms(a_v, 400)), beta)


def test_the_tube_in_torsion():
    # t = 400 × 600 / 2000 = 120; A_k = 280 × 480 = 134,400; u_k = 1520; the links give 100 / 200 × 400 = 200 N/mm.
    tube, slope = torsion.rectangular_tube(SILENT, *terms(400, 600, 50)), Term("c", 2)
    near(torsion.link_torque(SILENT, shear.Links(100, 200, 460, 1.15), tube, slope), 2 * 134_400 * 200 * 2)
    near(torsion.longitudinal_torque(SILENT, Term("F", 5e5), tube, slope), 134_400 * 5e5 / 1520)
    near(torsion.crushing_torque(SILENT, Term("f", 10.56), tube, slope), 2 * 10.56 * 134_400 * 120 * 0.4)
    assert torsion.rectangular_tube(SILENT, *terms(400, 600, 70)).t_ef.value == 140
    assert torsion.rectangular_tube(SILENT, *terms(400, 600, 50, 100)).t_ef.value == 100


def test_creep_against_the_lectures_chart():
    """A 600 mm slab of C30/37, loaded at 30 days, at 50% humidity: the slide reads 1.8 from its chart."""
    phi = time_effects.creep_coefficient(SILENT, *terms(30, 600, 50, 30, 25_550), "R")
    # φ_RH = (1 + 0.5 / 0.8434 × 0.9441) × 0.9837 = 1.5343; β(f_cm) = 2.7253; t_0 = 34.41, so β(t_0) = 0.4696.
    near(phi, 1.5343 * 2.7253 * 0.4696 * (25_520 / (1140.0 + 25_520)) ** 0.3)
    near(phi, 1.8, 0.1)


def test_creep_grows_faster_above_045_of_the_strength():
    linear = time_effects.creep_strain(SILENT, *terms(30, 2, 13.5, 30))
    near(linear, 2 * 13.5 / (1.05 * 32_837))
    near(time_effects.creep_strain(SILENT, *terms(30, 2, 18, 30)), linear.value * 18 / 13.5 * math.exp(0.225))


def test_very_dry_air_is_refused():
    with pytest.raises(InputError, match="40%"):
        time_effects.shrinkage_strain(SILENT, *terms(30, 200, 39, 7, 100), "N")


def test_the_notes_stress_limits():
    f_ck = Term("f_ck", 40)
    limits = [
        post_tensioning.compression_limit(SILENT, f_ck, e).value
        for e in ("frequent", "quasi_permanent", "transfer")
    ]
    assert limits == [24, 18, 24]
    near(post_tensioning.tension_limit(SILENT, Term("f", 25), "transfer"), 1.25)
    near(post_tensioning.tension_limit(SILENT, f_ck, "frequent"), 3.509)
    near(post_tensioning.steel_limit(SILENT, "", 1860, tendon=True), 1395)
    near(post_tensioning.steel_limit(SILENT, "", 460, tendon=False), 368)


@pytest.mark.parametrize(("bonded", "stress"), [(1450, 1100 + 100 / 3), (1160, 1100 + 60 / 3)])
def test_an_unbonded_tendon_over_three_spans(bonded, stress):
    near(post_tensioning.unbonded_stress(SILENT, RECOMMENDED, *terms(1100, 8, 24, bonded)), stress)


def test_the_lectures_slab_agrees_once_its_cover_term_is_left_out():
    """Example 2: 275 mm slab, 12 mm bars at 175 mm, 41.8 kNm. Its σ_s of 289 MPa implies a cover of 30 mm."""
    slab = Profile(((0, 275, 1000, 1000),))
    found = ElasticSection(slab, 30_000, [ElasticSteel(113.1 / 0.175, 239, 2e5)]).stresses(41.8e6)
    near(found.steel[0], 289, 0.01)
    assert found.neutral_axis == pytest.approx(44, abs=3)
    near(cracking.effective_height(SILENT, *terms(275, 239, 44)), 77)
    rho = Term("rho", 113 / 0.175 / 77_000)
    bare, whole = (
        cracking.crack_spacing(SILENT, RECOMMENDED, *terms(c, 12), rho, ribbed=True) for c in (0, 30)
    )
    near(bare, 245, 0.01)
    near(whole, 345.3)
    # The slide has 1.0e-3; its own Equation 7.9 gives (289 − 0.4 × 2.2 / 0.008386 × 1.0559) / 200,000.
    strain = cracking.strain_difference(SILENT, Term("s", 289), rho, *terms(2.2, 2e5, 3e4), long_term=True)
    near(strain, 0.891e-3)
    near(cracking.crack_width(SILENT, bare, Term("e", 1e-3)), 0.25, 0.03)
    near(cracking.crack_width(SILENT, whole, strain), 0.3077)


@pytest.mark.parametrize(("bending", "width"), [(True, 0.189), (False, 0.322)])
def test_the_lectures_road_meets_its_limit_only_with_the_factor_for_bending(bending, width):
    """Example 1: 330 kN on 12 mm bars at 150 mm in both faces. 150 mm thick, with a cover of 25 mm supposed."""
    stress = 330e3 / (2 * 754)
    assert stress < 225
    rho = 754 / (1000 * cracking.effective_height(SILENT, *terms(150, 119), None))
    spacing = cracking.crack_spacing(SILENT, RECOMMENDED, *terms(25, 12), rho, ribbed=True, bending=bending)
    strain = cracking.strain_difference(SILENT, Term("s", stress), rho, *terms(2.2, 2e5, 3e4), long_term=True)
    near(cracking.crack_width(SILENT, spacing, strain), width, 0.003)
