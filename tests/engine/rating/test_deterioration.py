"""Deterioration and detailing on Mill Lane. Expected values are model-calculated from Appendices A and B."""

import itertools
import math

import pytest

from engine.checks.shear_rules import ShearRules
from engine.errors import InputError
from engine.record import SILENT
from tests.engine import decks
from tests.engine.bridges import area_of, case, fixture, rated

AREA = area_of(8, 32)
#: Plain bars with 44 mm of cover and no links: k_cov = 0.4 × (0.5 + 44/32) = 0.75. In N for each mm of length.
BOND = 0.75 * 0.39 * 5 / 1.4 * 8 * math.pi * 32


def local(start=3, end=5, **keys):
    return {"type": "local_corrosion", "bars": "main", "from_m": start, "to_m": end, **keys}


def general(start=3, end=5, **keys):
    return {"type": "general_corrosion", "bars": "main", "from_m": start, "to_m": end, **keys}


def delamination(face, depth):
    return {"type": "delamination", "face": face, "depth_mm": depth, "from_m": 3, "to_m": 5}


def with_defects(*records, **deck):
    data = case() | {"deterioration": list(records)}
    data["deck"] |= deck
    return data


def deck_of(*records, **deck):
    return decks.member(with_defects(*records, **deck))


def main_bars(deck, x=4):
    return deck.section(x, "sagging").layers[0]


@pytest.mark.parametrize(
    ("records", "left"),
    [
        ([local(remaining={"x_mm": 24, "y_mm": 30})], 24 * 30 / 32**2),
        ([local(remaining={"x_mm": 24, "y_mm": 34})], 24 / 32),
        ([local(pit={"depth_mm": 8, "width_mm": 15})], 1 - 120 / area_of(1, 32)),
        ([local(section_loss_pct=40, affected_pct=25)], 0.9),
        ([local(section_loss_pct=25), local(3.5, 6, section_loss_pct=10)], 0.65),
        ([local(section_loss_pct=70), local(section_loss_pct=70)], 0),
        ([local(4, 4.00001, section_loss_pct=50)], 0.5),
        ([local(0, 3.9, section_loss_pct=50)], 1),
    ],
)
def test_area_left_after_local_corrosion(records, left):
    assert main_bars(deck_of(*records)).area == pytest.approx(AREA * left)


def test_impossible_measurements_name_the_record():
    with pytest.raises(InputError, match=r"deterioration\[1\].*exceed the 32 mm diameter"):
        deck_of(general(), local(remaining={"x_mm": 33, "y_mm": 35}))


def test_the_edge_of_damage_is_checked():
    level = rated(with_defects(local(1.0, 2.37, section_loss_pct=50))).levels["18t"]
    force = AREA * 100
    resistance = force * (440 - 0.84 * force / (25 / 1.5 * 1000)) / 1e6
    permanent, live = 1.1 * 17.825 * 2.37 * 5.63 / 2, 0.66 * 2.37 / 8 * (203.4 * 5.63 + 64 * 2.63)
    assert level.position_m == 2.37
    assert level.capacity_factor == pytest.approx((resistance - permanent) / live, abs=1e-3)


def test_corroded_links_lose_area():
    section = decks.member(fixture("spalled-beam")).section(1, "sagging")
    assert section.shear_steel[0].area == pytest.approx(2 * math.pi * 9.5 * 11 / 4)


@pytest.mark.parametrize(
    ("records", "share"),
    [
        ([general()], 0.7),
        ([general(), general()], 0.7),
        ([general(remaining_cover_mm=16), general()], 0.7 * 0.4 / 0.75),
        ([general(remaining_cover_mm=-8)], 0.7 * 0.4 * (0.5 - 8 / 128) / 0.75),
        ([delamination("bottom", 44)], 0.7 * 0.2 / 0.75),
        ([delamination("bottom", 61)], 0),
    ],
)
def test_bars_with_no_detailing_lose_stress_with_their_bond(records, share):
    deck, reach = deck_of(*records), AREA * 200 / BOND / 1e3
    assert main_bars(deck).stress_limit == pytest.approx(200 * share)
    assert main_bars(deck, 3.01 - reach).stress_limit == pytest.approx(200 * share)
    assert main_bars(deck, 2.99 - reach).stress_limit == math.inf


def test_corrosion_near_a_support_reduces_an_anchorage_force_that_was_entered():
    deck = deck_of(general(0.5, 1))
    forces = [float(ShearRules(deck).anchorage_force(SILENT, end)) for end in deck.ends]
    assert forces == pytest.approx([630e3, 900e3])


def test_detailed_bars_gather_force_from_their_ends_and_laps():
    run = {
        "bars": "main",
        "from_m": -0.2,
        "to_m": 8.3,
        "laps": [{"from_m": 5, "to_m": 5.9, "low_top_cover": False}],
    }
    deck = deck_of(general(0, 0.5), detailing=[run], end_supports={"bearing_edge_mm": 100})
    lap = BOND * 900 / 1.4
    expected = {0.9: BOND * (0.7 * 700 + 400), 4.8: lap + BOND * 200, 5.5: lap, 7.9: BOND * 400}
    assert {x: main_bars(deck, x).stress_limit * AREA for x in expected} == pytest.approx(expected)
    assert main_bars(deck, 3).stress_limit == math.inf
    forces = [float(ShearRules(deck).anchorage_force(SILENT, end)) for end in deck.ends]
    assert forces == pytest.approx([BOND * 0.7 * 300, BOND * 400], rel=1e-4)


def test_a_short_lap_governs_and_anchorage_counts_as_assessed():
    run = {"bars": "main", "from_m": -0.5, "to_m": 8.5, "laps": [{"from_m": 3.5, "to_m": 4.5}]}
    result = rated(with_defects(detailing=[run]))
    force, level = BOND * 1000 / 2, result.levels["18t"]
    # Strain compatibility takes over; the block's mean stress is 10.1 MPa, and it acts at 0.455x.
    assert (level.clause, level.resistance) == (
        "5.2",
        pytest.approx(force * (440 - 0.455 * force / 10_100) / 1e6, rel=1e-3),
    )
    assert "anchorage" not in [each.key for each in result.not_assessed]


def test_bars_that_stop_short_leave_nothing():
    assert rated(with_defects(detailing=[{"bars": "main", "from_m": -0.5, "to_m": 6}])).rating == "none"


def test_delaminated_concrete_is_ignored_but_still_weighs():
    level = rated(
        with_defects(delamination("top", 30), delamination("top", 50), delamination("left", 20))
    ).levels["3t"]
    section = deck_of(delamination("top", 30), delamination("top", 50), delamination("left", 20)).section(
        4, "sagging"
    )
    assert (section.layers[0].depth, section.profile.area) == pytest.approx((390, 450 * 980))
    assert level.permanent_effect == pytest.approx(
        1.1 * 17.825 * level.position_m * (8 - level.position_m) / 2, rel=1e-4
    )


@pytest.mark.parametrize(
    ("tests", "strengths"),
    [
        ({"ft_mpa": 1.2, "fc_mpa": 16}, (20, 16, 1.2 / 0.11)),
        ({"ft_mpa": 1.5, "fc_mpa": 16}, (20, 20, 1.5 / 0.11)),
        ({"ft_mpa": 1.6, "fc_mpa": 16}, (20, 20, 1.6 / 0.11)),
        ({"ft_mpa": 1.6, "fc_mpa": 16, "petrography": True}, (20, 20, 1.6 / 0.11)),
        ({"ft_mpa": 1.8, "fc_mpa": 32}, (25, 25, 1.8 / 0.11)),
    ],
)
def test_internal_degradation(tests, strengths):
    concrete = (
        deck_of({"type": "internal_degradation", "from_m": 3, "to_m": 5, **tests})
        .section(4, "sagging")
        .concrete
    )
    assert (concrete.fcu, concrete.fcu_bond, concrete.fcu_bearing) == pytest.approx(strengths)
    assert concrete.gamma_mc == 1.5


def test_a_worse_test_never_raises_a_strength():
    def strengths(**tests):
        record = {"type": "internal_degradation", "from_m": 3, "to_m": 5, **tests}
        concrete = deck_of(record).section(4, "sagging").concrete
        return concrete.fcu, concrete.fcu_bond, concrete.fcu_bearing

    for ft, fc in itertools.product((1.2, 1.5, 1.6, 2.4), (12, 20, 28)):
        tests = {"ft_mpa": ft, "fc_mpa": fc, "fcu_mpa": 26}
        for worse in ({"ft_mpa": ft - 0.1}, {"fc_mpa": fc - 4}, {"fcu_mpa": 18}, {"petrography": True}):
            assert all(a <= b for a, b in zip(strengths(**tests | worse), strengths(**tests), strict=True))


def test_confirming_degradation_does_not_raise_the_rating():
    """B1's ratio of 0.06 lies between 2.45 and 2.35 MPa. Bond keeps the 22.5 MPa of the cylinders on both sides."""
    factors = []
    for worse in ({}, {"ft_mpa": 2.35}, {"petrography": True}):
        data = case("faults/degradation-not-monotonic")
        data["deterioration"][0] |= worse
        factors.append(rated(data).levels["normal_traffic"].capacity_factor)
    assert factors == [0.116] * 3


def test_sensitivity_passes_through_the_worked_cases_and_finds_where_each_level_fails():
    study = rated(case("mill-lane-corroded")).sensitivity[0]
    curve = dict(zip(study.losses_pct, study.capacity_factors["18t"], strict=True))
    # cases/expected.json: 1.216 with cores alone, and 0.814 with a quarter lost.
    assert (curve[0], curve[25], curve[100]) == pytest.approx((1.216, 0.814, 0), abs=2e-3)
    assert list(curve.values()) == sorted(curve.values(), reverse=True)
    assert study.failing_loss_pct["normal_traffic"] == 0
    for extra, rating in ((0, "18t"), (0.1, "7.5t")):
        data = case("mill-lane-corroded")
        data["deterioration"][0]["section_loss_pct"] = study.failing_loss_pct["18t"] + extra
        assert rated(data).rating == rating
