"""Corroded and poorly grouted tendons, lost tendons, joints and end blocks, in whole ratings."""

import math

import pytest

from engine.cs455.prestress.shear import shear_basis
from engine.members.defects import describe_defect
from engine.record import SILENT
from tests.engine.bridges import bar, fixture, rated
from tests.engine.prestress.beams import (
    beam,
    cables,
    corrosion,
    grouting,
    jacked,
    keys,
    line,
    normal,
    run,
    strands,
    tendons_at,
    worked,
)
from tests.engine.rating.test_other_loadings import check_working


def areas(data, *places):
    deck = line(data)
    return [sum(each.area for each in deck.section(x, "sagging").layers if each.prestress) for x in places]


@pytest.mark.parametrize(
    ("stress", "loss", "holds"),
    [(800, 40, True), (800, 40.1, False), (1000, 32.3, True), (1000, 32.4, False)],
)
def test_a_wire_counts_while_it_holds_its_prestress(stress, loss, holds):
    """1000 MPa is 67.6% of 1700 / 1.15."""
    data = beam(cables(prestress_mpa=stress), defects=[corrosion(loss=loss)])
    assert areas(data, 6, 1) == pytest.approx([1400 * (1 - loss / 400), 1400] if holds else [1050, 1050])


def test_grouted_strands_reanchor():
    """Four strands to a tendon double the transmission length of 0.6 m."""
    data = beam(cables(), defects=[corrosion(grouted=True)])
    assert areas(data, 4.69, 4.71, 7.29, 7.31) == [1400, 1050, 1050, 1400]


@pytest.mark.parametrize(
    ("tendon", "keys", "reason"),
    [
        ({}, {"section": {"links": None}}, "links are not effective"),
        ({}, {"transfer_strength_mpa": 29}, "8.35 holds up to"),
        ({"strands": None}, {}, "number of strands"),
        ({"bond": "unbonded", "count": 8, "duct_mm": 20, "area_mm2": 1400}, {}, "not bonded"),
    ],
)
def test_without_its_conditions_nothing_reanchors(tendon, keys, reason):
    data = beam(cables(**tendon), defects=[corrosion(grouted=True)], **keys)
    assert areas(data, 1) == [1050]
    assert reason in describe_defect(line(data), 0, "")[0].effect


def test_a_broken_pre_tensioned_strand_develops_again():
    gain = 0.65 * (0.5 + 12.5 / 15) * 0.39 * 50**0.5 / 1.4 * math.pi * 15 / 140
    reach = 0.6 + (1700 / 1.15 - 1000) / gain / 1e3
    data = beam(strands(), defects=[corrosion("strands")])
    assert areas(data, 6.09 + reach, 6.11 + reach) == [1050, 1400]


def test_delamination_that_bares_strands_takes_them_out():
    spalled = {"type": "delamination", "face": "bottom", "depth_mm": 115, "from_m": 5, "to_m": 7}
    assert areas(beam(strands(), defects=[spalled]), 2, 4.5, 6) == [1400, 0, 0]


def test_poor_grout_unbonds_its_share_and_loses_the_bonded_wires_first():
    data = beam(cables(count=4), defects=[grouting(affected_pct=25), corrosion(grouted=True)])
    assert [(e.area, e.bonded) for e in tendons_at(data, 11)] == [(1400, True), (700, False)]


def test_the_demonstration_of_a_corroded_tendon():
    result = rated(fixture("post-tensioned-deck"))
    check_working(result)
    study, level = result.sensitivity[0], result.levels["normal_traffic"]
    assert (result.rating, level.check) == ("18t", "Sagging moment")
    assert abs(level.position_m - 9.8) <= 0.301 + 240 * 12.5 / 35**0.5 * 12**0.5 / 1e3
    factors = study.capacity_factors["normal_traffic"]
    assert factors[study.losses_pct.index(37.5)] == pytest.approx(level.capacity_factor, abs=2e-3)
    assert list(factors) == sorted(factors, reverse=True)
    # Even undamaged, the web beside the pier just fails under normal traffic.
    assert 0 == study.failing_loss_pct["normal_traffic"] < 37.5 < study.failing_loss_pct["18t"]
    assert "criteria" in keys(result.technical_approval)
    assert "bounds" not in keys(result.not_assessed)


def test_the_sensitivity_of_thinned_wires_finds_where_they_break():
    data = beam(cables(), defects=[corrosion(loss=10, affected=100)])
    result = rated(data)
    assert result.sensitivity[0].failing_loss_pct["3t"] == 32.3
    assert "bounds" in keys(result.not_assessed)


def unbonded(count, **keys):
    return beam(cables(count=count, area_mm2=1400, duct_mm=20, bond="unbonded"), **keys)


@pytest.mark.parametrize(("count", "left"), [(4, (2, 3)), (12, (10, 9))])
def test_two_tendons_and_a_quarter_are_lost_in_turn(count, left):
    result = rated(unbonded(count))
    moments = [each for each in result.prestress.checks if each.unit == "kNm"]
    assert [worked(result, each.working)["A_p"] for each in moments] == pytest.approx(
        [1400 * n / count for n in left]
    )
    assert moments[0].effect == pytest.approx(1.1 * (1.15 * 7.68 + 1.75 * 2) * 18)
    assert {each.verdict for each in result.prestress.checks} == {"pass"}
    assert result.levels["3t"].capacity_factor > 1
    assert "end-blocks" in keys(result.not_assessed)


def test_a_deck_that_cannot_lose_two_tendons_has_no_capacity():
    data = unbonded(2, section={"bars": [bar(740, 400)]})
    data["traffic"] = {"special_vehicles": ["SV80"], "model_2": True}
    result = rated(data)
    check_working(result)
    level = result.levels["3t"]
    assert (result.rating, level.capacity_factor, level.effect, level.clause) == (
        "none",
        0,
        "loss of tendons",
        "8.1",
    )
    assert (level.unit, level.resistance) == ("kNm", pytest.approx(400 * 250 / 1.15 * 735 / 1e6, rel=0.01))
    assert (result.special_vehicles["SV80"].reserve_factor, result.model_2.k) == (0, 0)


def block(steel, **keys):
    sizes = {"width_mm": 200, "depth_mm": 400, "plate_width_mm": 120}
    areas = {"horizontal_steel_mm2": steel, "vertical_steel_mm2": steel}
    return {"tendons": "cable", "at_m": 0, "steel": "mild", **sizes, **areas, **keys}


@pytest.mark.parametrize(("steel", "verdict"), [(630, "pass"), (629, "fail")])
def test_bursting_under_the_strength_of_an_unbonded_tendon(steel, verdict):
    result = rated(unbonded(4, end_blocks=[block(steel)]))
    check = result.prestress.checks[-1]
    assert (check.effect, check.resistance) == pytest.approx((595 * (0.32 - 0.3 * 0.3), steel * 0.25 / 1.15))
    assert (check.verdict, result.levels["3t"].verdict) == (verdict, verdict)
    assert "anchorage-zones" in keys(result.not_assessed)


def test_bursting_under_the_factored_force_of_a_bonded_tendon():
    given = [block(2000, at_m=12, plate_depth_mm=360)]
    result = rated(beam(cables(prestress_mpa=None), runs=[run(stressing=jacked())], end_blocks=given))
    assert result.prestress.checks[0].effect == pytest.approx(1.15 * 875 * (0.32 - 0.3 * 0.6))


@pytest.mark.parametrize(("surface", "mu"), [("smooth", 0.7), ("rough", 1.4)])
def test_shear_at_a_joint(surface, mu):
    joint = {"at_m": 1, "filler": "match_cast", "surface": surface}
    result = rated(
        beam(cables(count=1, prestress_mpa=500), joints=[joint], section={"bars": [bar(740, 9000)]})
    )
    outcome = next(each for each in result.levels["normal_traffic"].members if each.effect == "shear")
    if surface == "smooth":
        assert (outcome.clause, outcome.resistance) == ("Eq 8.27", pytest.approx(0.7 * 0.87 * 350 * mu))
    else:
        assert outcome.resistance <= 0.7 * 0.87 * 350 * mu + 1e-6
        assert outcome.resistance > 0.7 * 0.87 * 350 * 0.7
    assert "match-cast" in keys(result.technical_approval)


@pytest.mark.parametrize(("reinforced", "area"), [(False, 0), (True, 2000)])
def test_bars_cross_a_joint_only_if_it_says_so(reinforced, area):
    joints = [{"at_m": 6, "filler": "concrete", "reinforced": reinforced}]
    data = beam(cables(), joints=joints, section={"bars": [bar(740, 2000)]})
    assert [line(data).section(x, "sagging").layers[0].area for x in (5.99, 6)] == [2000, area]
    assert (normal(data).position_m == pytest.approx(6, abs=1e-3)) != reinforced


@pytest.mark.parametrize(("x", "depth"), [(3.1, 400), (3.6, 600), (3.9, 680)])
def test_links_have_less_depth_near_a_joint_with_unbonded_tendons(x, depth):
    deck = line(unbonded(4, joints=[{"at_m": 3, "filler": "grout"}]))
    links = shear_basis(SILENT, deck.prestress.sections.state_at(SILENT, x, "sagging")).links
    assert links.value == pytest.approx(2 * math.pi * 25 * 250 / 1.15 / 200 * depth)


@pytest.mark.parametrize(("depth", "warned"), [(727.5, False), (728, True)])
def test_ducts_need_cover(depth, warned):
    assert ("duct-cover:cable" in keys(rated(beam(cables(depth=depth))).warnings)) == warned


@pytest.mark.parametrize(("spacing", "noted"), [(12, False), (12.1, True)])
def test_long_free_lengths_of_external_tendons_may_vibrate(spacing, noted):
    deep = {"shape": {"type": "rectangle", "width_mm": 400, "depth_mm": 1100}}
    data = beam(cables(count=4, bond="external"), section=deep, runs=[run(restraint_spacing_m=spacing)])
    assert ("vibration" in keys(rated(data).not_assessed)) == noted


def test_links_round_bared_strands_do_not_count():
    spalled = {"type": "delamination", "face": "bottom", "depth_mm": 115, "from_m": 5, "to_m": 7}
    deck = line(beam(strands(), strands("upper", 500, 4), defects=[spalled]))
    links = [
        shear_basis(SILENT, deck.prestress.sections.state_at(SILENT, x, "sagging")).links.value
        for x in (2, 6)
    ]
    assert links == pytest.approx([2 * math.pi * 25 * 250 / 1.15 / 200 * 680, 0])


def test_where_no_tendon_runs_the_reinforced_rules_apply():
    data = beam(cables(), runs=[run(start=3, end=9)], section={"bars": [bar(740, 6000)], "links": None})
    outcome = next(each for each in normal(data).members if each.effect == "shear")
    assert outcome.clause == "Eq 5.6c"
    assert outcome.resistance == pytest.approx(0.24 / 1.25 * (500 / 740) ** 0.25 * 7.5 ** (1 / 3) * 296)


def test_internal_degradation_weakens_cracking_and_transmission():
    """A tensile strength of 1.2 MPa stands for a cube strength of 16 MPa (B3)."""
    found = {
        "type": "internal_degradation",
        "ft_mpa": 1.2,
        "fc_mpa": 40,
        "petrography": True,
        "from_m": 0,
        "to_m": 12,
    }
    result = rated(beam(strands(), defects=[found]))
    assert result.prestress.tendons[0].transmission_length_mm == pytest.approx(240 * 15 / 4)
    assert result.prestress.service["3t"].class_2_limit_mpa == pytest.approx(0.56 / 1.25 * 4)
    deck = line(beam(cables(), defects=[found, corrosion(grouted=True)]))
    basis = shear_basis(SILENT, deck.prestress.sections.state_at(SILENT, 1, "sagging"))
    root, modulus = (16 / 1.5) ** 0.5, 400 * 800**2 / 6
    assert basis.m_cr.value == pytest.approx(
        (0.49 * root + 0.87 * 1400e3 * (1 / 320e3 + 280 / modulus)) * modulus
    )
    assert basis.uncracked.value == pytest.approx(
        0.67 * 340 * 800 * ((0.32 * root) ** 2 + 3.80625 * 0.32 * root) ** 0.5
    )
    assert [deck.section(x, "sagging").layers[0].area for x in (4.09, 4.11)] == [1400, 1050]
