"""Moment and shear of single prestressed sections, each worked from the clause."""

import math

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.cs455.moment import moment_resistances
from engine.errors import InputError
from engine.rating import check_sections
from tests.engine.bridges import bar, links, rectangle
from tests.engine.prestress.beams import (
    AREA,
    INERTIA,
    MODULUS,
    ROOT,
    beam,
    cables,
    composite,
    line,
    run,
    strands,
    tendons_at,
)

F_T, V_S = 0.32 * ROOT, 2 * math.pi * 25 * 250 / 1.15 / 200 * 680
F_PT = 0.87 * 1400e3 * (1 / AREA + 280 / MODULUS)
M_CR = (0.49 * ROOT + F_PT) * MODULUS


def checked(*tendons, section=None, **check):
    data = beam(*tendons, section=section) | {"checks": [{"name": "c", "section": "beam", **check}]}
    found = check_sections(bridge_from_data(data)).checks["c"]
    return found, {step.symbol: step.value for step in found.working[1].steps}


def v_co(b=400, stress=0.87 * 1400e3 / AREA, h=800):
    return 0.67 * b * h * math.sqrt(F_T**2 + stress * F_T)


def v_uc(area, b=400, d=680):
    return 0.24 / 1.25 * (500 / d) ** 0.25 * (min(max(100 * area / b / d, 0.15), 3) * 50) ** (1 / 3) * b * d


def test_uncracked_shear_with_links():
    found, steps = checked(strands(), moment_knm=M_CR / 1e6 - 0.01, shear_kn=100)
    assert (steps["M_cr"], steps["V_co"], steps["V_s"]) == pytest.approx((M_CR, v_co(), V_S))
    assert found.shear_resistance_kn == pytest.approx((v_co() + V_S) / 1e3)
    assert found.shear_verdict == "pass"


def test_without_effects_the_uncracked_value_is_not_a_pass():
    found, _ = checked(strands(), shear_kn=100)
    assert (found.shear_verdict, "only while the section is uncracked" in found.shear_note) == (
        "not assessed",
        True,
    )


def test_cracked_shear_takes_the_greater_equation_at_lower_prestress():
    found, steps = checked(strands(), moment_knm=900, shear_kn=300)
    ratio = 0.87 * 1000 / 1700
    m_0 = 0.87 * 1400e3 * (1 / AREA + 280**2 / INERTIA) * INERTIA / 280
    first = 0.045 * 400 * 680 * ROOT + M_CR / (3000 - 340)
    second = (1 - 0.55 * ratio) * v_uc(1400) + m_0 / (3000 - 340)
    assert (steps["r"], steps["M_0"], steps["V_cr1"], steps["V_cr2"]) == pytest.approx(
        (ratio, m_0, first, second)
    )
    assert found.shear_resistance_kn == pytest.approx((max(first, second) + V_S) / 1e3)


@pytest.mark.parametrize(("stress", "both"), [(1172, True), (1173, False)])
def test_high_prestress_takes_only_the_first_equation(stress, both):
    assert ("V_cr2" in checked(strands(prestress_mpa=stress), moment_knm=900, shear_kn=300)[1]) == both


def test_bars_lower_the_ratio_of_prestress():
    steps = checked(strands(), section={"bars": [bar(740, 2000)]}, moment_knm=900, shear_kn=300)[1]
    assert steps["r"] == pytest.approx(0.87 * 1400e3 / (1400 * 1700 + 2000 * 250))
    assert (steps["d_s"], steps["d_t"]) == pytest.approx(((1400 * 680 + 2000 * 740) / 3400, 740))


def test_cracked_shear_has_a_floor():
    assert checked(strands(), moment_knm=900, shear_kn=5)[1]["V_cr"] == pytest.approx(0.12 * 400 * 680 * ROOT)


@pytest.mark.parametrize(("moment", "linked"), [(1200, True), (1220, False)])
def test_links_need_the_longitudinal_steel(moment, linked):
    """Equation 8.25.1 is met up to 1206 kNm with this shear."""
    found, steps = checked(strands(), moment_knm=moment, shear_kn=300)
    assert steps["F_td"] == pytest.approx(moment * 1e6 / 612 + (300e3 - v_uc(0)) / 2)
    assert found.shear_resistance_kn * 1e3 == pytest.approx(steps["V_c"] + V_S * linked)


@pytest.mark.parametrize(
    ("keys", "web", "counts"),
    [
        ({"diameter": 20, "spacing": 680}, 400, True),
        ({"diameter": 20, "spacing": 681}, 400, False),
        ({"diameter": 20, "spacing": 600}, 150, True),
        ({"diameter": 20, "spacing": 601}, 150, False),
        ({"spacing": 426}, 400, True),
        ({"spacing": 428}, 400, False),
        ({"angle_deg": 30}, 400, True),
        ({"angle_deg": 29}, 400, False),
        ({"anchorage": {"bend_deg": 90, "extension_mm": 40}}, 400, False),
    ],
)
def test_when_links_are_effective(keys, web, counts):
    section = {"links": links(**keys), "shape": rectangle(web, 800)}
    found, steps = checked(strands(count=5), section=section, moment_knm=10, shear_kn=10)
    assert (found.shear_resistance_kn * 1e3 > steps["V_c"] + 1) == counts


def test_vertical_tendons_count_as_links():
    upright = {"area_mm2": 100, "spacing_mm": 400, "steel": "p", "prestress_mpa": 920}
    steps = checked(
        strands(), section={"links": None, "vertical_tendons": upright}, moment_knm=10, shear_kn=10
    )[1]
    design = 1700 / 1.15
    stress = 0.8 * design + 0.2 * design * (0.0081 - 0.8 * design / 2e5) / (0.005 + 0.2 * design / 2e5)
    assert steps["V_s"] == pytest.approx(100 * stress * 680 / 400)


@pytest.mark.parametrize(("bond", "b"), [("bonded", 340), ("unbonded", 310), ("external", 400)])
def test_ducts_narrow_the_web(bond, b):
    assert checked(cables(bond=bond), moment_knm=10, shear_kn=10)[1]["V_co"] == pytest.approx(v_co(b))


@pytest.mark.parametrize(("slope", "gamma"), [(5, 0.87), (-5, 1.15)])
def test_inclined_tendons_help_or_hinder(slope, gamma):
    found, _ = checked(cables(), moment_knm=10, shear_kn=10, tendon_slope_deg=slope)
    lift = gamma * 1400e3 * math.sin(math.radians(slope))
    assert found.shear_resistance_kn * 1e3 == pytest.approx(v_co(340) + lift + V_S)


@pytest.mark.parametrize(("moment", "d"), [(10, 760), (900, 688)])
def test_crushing_takes_the_deeper_steel_while_uncracked(moment, d):
    section = {"links": links(25, 50), "bars": [bar(760, 1400 / 9)]}
    found, _ = checked(strands(), section=section, moment_knm=moment, shear_kn=300)
    assert found.shear_resistance_kn * 1e3 == pytest.approx(0.36 * 0.5 * 50 / 1.5 * 400 * d)


def test_prestress_falls_within_the_transmission_length():
    steps = checked(strands(), support_distance_mm=300, moment_knm=10, shear_kn=10)[1]
    assert steps["V_co"] == pytest.approx(v_co(stress=0.87 * 700e3 / AREA))


def test_a_composite_section_cracks_sooner_for_the_load_on_its_unit():
    steps = checked(
        strands(depth=880), section=composite(), moment_knm=900, shear_kn=300, precast_moment_knm=200
    )[1]
    slab = 200e3 * (20 + 0.27 * 30) / (20 + 0.27 * 50)
    centroid = (slab * 100 + AREA * 600) / (slab + AREA)
    inertia = INERTIA + AREA * (600 - centroid) ** 2 + slab * (200**2 / 12 + (centroid - 100) ** 2)
    modulus = inertia / (1000 - centroid)
    assert steps["M_cr"] == pytest.approx((0.49 * ROOT + F_PT - 200e6 / MODULUS) * modulus + 200e6)
    whole = v_co(stress=0.87 * 1400e3 * (1 / AREA - 280 * (600 - centroid) / INERTIA), h=1000)
    assert (steps["V_co1"], steps["V_co2"], steps["V_co"]) == pytest.approx(
        (v_co(), whole, min(v_co(), whole))
    )


def test_a_composite_section_bends_on_its_weaker_concrete():
    found, _ = checked(strands(depth=880), section=composite(), moment_method="formula")
    force = 1400 * 1700 / 1.15
    assert found.moment_resistance_knm == pytest.approx(force * (880 - force / (0.6 * 20 * 1000) / 2) / 1e6)


def test_infill_adds_no_more_than_half():
    infill = {"beam_web_mm": 400, "average_depth_mm": 900}
    section = {"shape": rectangle(2000, 900), "in_situ": {"concrete": "slab", "precast": rectangle(400, 800)}}
    steps = checked(strands(depth=780), section=section | {"infill": infill}, moment_knm=10, shear_kn=10)[1]
    assert steps["V_c"] == pytest.approx(1.5 * v_co())


def test_the_eurocode_truss():
    found, steps = checked(
        strands(),
        moment_knm=100,
        shear_kn=100,
        shear_method="variable_angle_truss",
        section={"links": links(12, 150)},
    )
    assert steps["alpha_cw"] == pytest.approx(1 + 0.87 * 1400e3 / AREA / (40 / 1.5))
    assert found.shear_resistance_kn * 1e3 == pytest.approx(2 * math.pi * 36 / 150 * 250 / 1.15 * 612 * 2.5)


def test_a_duct_of_unknown_size_leaves_shear_unassessed():
    found, _ = checked(cables(duct_mm=None))
    assert (found.shear_resistance_kn, "8.23" in found.shear_note) == (None, True)


def test_an_unbonded_tendon_stays_at_its_factored_prestress():
    found, _ = checked(cables(bond="unbonded"))
    force, peak = 0.87 * 1400e3, 2.44e-4 * ROOT / 0.0035
    x = force / (0.67 * 50 / 1.5 * 400 * (1 - peak / 3))
    centre = x * (0.5 - peak / 3 + peak**2 / 12) / (1 - peak / 3)
    assert found.moment_resistance_knm == pytest.approx(force * (680 - centre) / 1e6, rel=1e-3)


@pytest.mark.parametrize(
    ("depth", "start", "held", "gain"),
    [(728, -0.4, False, 100), (727, 0, False, 0), (728, -0.41, False, 0), (728, -0.41, True, 100)],
)
def test_the_additional_strain_of_unbonded_tendons(depth, start, held, gain):
    data = beam(cables(depth=depth, bond="unbonded"), runs=[run(start=start, held_at_deviators=held)])
    assert tendons_at(data, 6)[0].stress_limit == pytest.approx(870 + gain)


@pytest.mark.parametrize(("x", "areas"), [(0.1, (1400, 0)), (3.39, (1400, 0)), (3.41, (1400, 1400))])
def test_an_unbonded_tendon_is_ignored_beside_its_anchorage_except_at_a_simple_end(x, areas):
    data = beam(cables(bond="unbonded"), cables("short", 600, bond="unbonded"), runs=[run("short", 3, 9)])
    assert tuple(each.area for each in tendons_at(data, x)) == areas


def test_each_tendon_takes_its_worse_bound():
    data = beam(cables(), cables("top", 80, 1), bounds={"lower_pct": 80, "upper_pct": 110})
    assert [each.prestress for each in tendons_at(data, 6)] == pytest.approx([800, 1100])


def test_the_formulae_serve_only_where_they_apply():
    deck = line(beam(strands(), deck={"moment_method": "formula"}))
    assert (deck.section(6, "sagging").strains_only, deck.section(6, "hogging").strains_only) == (False, True)


def test_a_slack_tendon_in_the_compression_zone_leaves_a_balance():
    """Close to its end a strand has little prestress, which hogging takes away altogether."""
    deck = line(beam(strands(depth=740), section={"bars": [bar(60, 3000)]}))
    moments = moment_resistances(
        deck.sections(np.linspace(1e-3, 0.3, 300), "hogging"), "strain_compatibility"
    )
    assert moments[0] == pytest.approx(3000 * 250 / 1.15 * 708, rel=0.01)


def test_concrete_under_a_raised_unit_adds_nothing_before_it_cracks():
    def steps(depth, **placed):
        in_situ = {"concrete": "slab", "precast": rectangle(400, 800), **placed}
        section = {"shape": rectangle(1000, depth), "in_situ": in_situ}
        return checked(
            strands(depth=880), section=section, moment_knm=900, shear_kn=300, precast_moment_knm=200
        )[1]

    at_the_soffit, raised = steps(1000), steps(1100, precast_top_mm=200, precast_across_mm=-300)
    assert raised["V_co1"] == pytest.approx(v_co())
    assert [raised[key] for key in ("M_cr", "V_co")] == pytest.approx(
        [at_the_soffit[key] for key in ("M_cr", "V_co")]
    )


@pytest.mark.parametrize("placed", [{"precast_top_mm": 320}, {"precast_across_mm": 310}])
def test_a_unit_must_be_placed_within_its_section(placed):
    in_situ = {"concrete": "slab", "precast": rectangle(400, 800), **placed}
    with pytest.raises(InputError, match="does not lie within"):
        checked(strands(depth=880), section={"shape": rectangle(1000, 1100), "in_situ": in_situ})


def test_bars_under_a_raised_unit_are_refused():
    in_situ = {"concrete": "slab", "precast": rectangle(400, 800), "precast_top_mm": 200}
    with pytest.raises(InputError, match="joint under the unit"):
        checked(
            strands(depth=880),
            section={"shape": rectangle(1000, 1100), "in_situ": in_situ, "bars": [bar(1050, 900)]},
        )
