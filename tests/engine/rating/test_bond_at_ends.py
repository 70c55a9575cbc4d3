"""What laps, links and the ends of a member allow its steel, against workings by steps."""

import math

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.members.covers import in_links as enclosed
from engine.members.ends import end_warnings
from engine.opinions.checks import compare_checks
from engine.rating import check_sections
from engine.record import SILENT
from tests.engine import decks
from tests.engine.bridges import area_of, bar, case, checked, rated, rectangle
from tests.engine.prestress.beams import beam, cables, run, strands


def deck_of(data):
    return decks.member(data)


def developed(data, name, x):
    return float(deck_of(data).anchorages.developed(SILENT, name, x))


def warnings(data):
    return {each.key: each.may_overstate for each in end_warnings(deck_of(data))}


def bond(a_con, cover, diameter, beta=0.7, fcu=30):
    """Equation 9.1b."""
    return min(a_con * (0.5 + cover / diameter), 1) * beta * math.sqrt(fcu) / 1.4


def test_a_lap_passes_on_no_more_than_the_smaller_bars_carry():
    data, force = case("faults/lap-to-smaller-bar"), area_of(1000 / 175, 25) * 410 / 1.15
    assert developed(data, "main", 4) == pytest.approx(force)
    result = rated(data)
    assert (result.rating, result.levels["normal_traffic"].capacity_factor) == ("7.5t", 0.668)
    assert warnings(data) == {"smaller-bars:main:3.3": True}
    data["deterioration"] = [
        {"type": "local_corrosion", "bars": "main", "from_m": 4.5, "to_m": 5, "section_loss_pct": 20}
    ]
    assert developed(data, "main", 4) == pytest.approx(0.8 * force)


@pytest.mark.parametrize(("stated", "a_con"), [({}, 0.4), ({"in_links": True}, 0.65)])
def test_bars_in_a_flange_are_outside_the_links(stated, a_con):
    data = case("faults/flange-bars-enclosed")
    data["sections"]["beam"]["bars"][0] |= stated
    assert developed(data, "top", 14) == pytest.approx(bond(a_con, 30, 32) * 9 * math.pi * 32 * 1400 / 1.4)


def test_bars_in_the_web_are_inside_them():
    data = case("faults/flange-bars-enclosed")
    data["deck"]["detailing"].append({"bars": "bottom", "from_m": -0.3, "to_m": 28.3})
    half_gap = ((450 - 2 * 54 - 32) / 5 - 32) / 2
    assert developed(data, "bottom", 0) == pytest.approx(bond(0.65, half_gap, 32) * 6 * math.pi * 32 * 300)


@pytest.mark.parametrize("in_links", [False, True])
def test_strands_with_low_cover_in_a_flange_count_only_inside_links(in_links):
    """8.36.2: 27.5 mm is under two diameters."""
    sizes = {"top_flange_width_mm": 400, "top_flange_depth_mm": 150, "bottom_flange_width_mm": 700}
    shape = {"type": "i", **sizes, "bottom_flange_depth_mm": 150, "web_width_mm": 160, "depth_mm": 800}
    data = beam(strands(depth=765, in_links=in_links), section={"shape": shape})
    (bonding,) = deck_of(data).prestress.bondings.values()
    assert bool(bonding.loose) != in_links
    data["checks"] = [{"name": "c", "section": "beam", "support_distance_mm": 6000}]
    found = check_sections(bridge_from_data(data)).checks["c"]
    assert (found.moment_resistance_knm > 1000) == in_links
    assert ("prestress-loose" in [each.key for each in found.notices]) != in_links


def test_infill_does_not_bring_a_flange_inside_the_links():
    data = case("typical/inverted-t")
    data["sections"]["unit"]["links"] = {
        "name": "l",
        "diameter_mm": 6,
        "legs": 2,
        "spacing_mm": 200,
        "steel": "ms",
    }
    unit = bridge_from_data(data).sections["unit"]
    assert not enclosed(unit, unit.tendons[0])
    assert enclosed(unit, unit.tendons[0], depth=350)


def test_no_bond_is_gathered_beyond_a_free_tip():
    def overhanging(start):
        data = case("faults/flange-bars-enclosed")
        data["deck"] |= {"spans_m": [25], "cantilevers_m": {"left": 3}}
        data["deck"]["detailing"] = [{"bars": "top", "from_m": start, "to_m": 28}]
        return data

    assert developed(overhanging(-1), "top", 1.2) == pytest.approx(
        bond(0.4, 30, 32) * 9 * math.pi * 32 * 1200
    )
    assert (warnings(overhanging(-1)), warnings(overhanging(0))) == ({"beyond-tip:top": False}, {})


def test_nor_is_prestress_transmitted_there():
    """Half-way along the transmission length of 600 mm, the strands have half of their 1,000 MPa."""
    deck = {"cantilevers_m": {"left": 2}, "spans_m": [10]}
    data = beam(strands(), deck=deck, runs=[run("strands", -1, 12.3)])
    line = deck_of(data)
    assert line.prestress.cables(line.zones.at(0.3), np.array([0.3]))[0].stress == pytest.approx(500)
    assert warnings(data) == {"beyond-tip:strands": False}


@pytest.mark.parametrize(
    ("tendon", "ends", "places"),
    [
        (strands(), None, (0, 12)),
        (strands(), (0.1, 12.3), (0,)),
        (strands(), (-0.3, 12.3), ()),
        (cables(), None, ()),
        (cables(), (0, 11.8), (12,)),
    ],
)
def test_tendons_that_stop_short_of_a_bearing_are_queried(tendon, ends, places):
    data = beam(tendon, runs=[run(tendon["name"], *ends)] if ends else [])
    assert warnings(data) == {f"tendons-stop-short:{each}": False for each in places}


def test_strands_that_run_far_past_the_deck_are_doubted():
    found = rated(beam(strands(), runs=[run("strands", -3, 12.3)])).warnings
    assert [each.may_overstate for each in found if "Prestress › Runs › no. 1 › From" in each.text] == [True]


def test_bars_that_stop_short_of_a_bearing_are_queried():
    data = case("faults/lap-to-smaller-bar")
    detailing = data["deck"]["detailing"][0]
    del detailing["laps"], detailing["end_bend"]
    assert "bars-stop-short:8" in {each.key for each in rated(data).warnings}
    assert warnings(data) == {"bars-stop-short:8": False}
    detailing["to_m"] = 8.2
    assert not warnings(data)


def test_a_check_of_moment_allows_for_transmission():
    data = case("faults/check-moment-near-end")
    force = 834 * 950 * 300 / (240 * 15.2 / math.sqrt(40))
    expected = force * (720 - force / (2 * 0.6 * 52 / 1.5 * 400)) / 1e6
    (found,) = compare_checks(bridge_from_data(data)).checks.values()
    assert (found.moment_resistance_knm, found.moment_verdict) == (pytest.approx(expected, rel=0.01), "fail")
    for each in found.comparisons.values():
        assert each.moment_resistance_knm == pytest.approx(expected, rel=0.015)


def test_it_does_not_pass_where_the_transmission_length_is_unknown():
    data = case("faults/check-moment-near-end")
    del data["prestress"]
    (found,) = check_sections(bridge_from_data(data)).checks.values()
    assert (found.moment_verdict, "transfer_strength_mpa" in found.moment_note) == ("not assessed", True)


def test_an_entered_anchorage_force_keeps_a_moment_from_passing():
    def outcome(moment):
        check = {"anchorage_force_kn": 30, "support_distance_mm": 300, "moment_knm": moment}
        return checked(rectangle(400, 600), [bar(550, diameter_mm=25, count=3)], check)

    force = 30e3 + bond(0.4, 37.5, 25, beta=0.39) * 3 * math.pi * 25 * 300
    limit = force * (550 - force / (2 * 0.6 * 20 * 400)) / 1e6
    assert [outcome(each * limit).moment_verdict for each in (0.98, 1.02, 9)] == [
        "pass",
        "not assessed",
        "fail",
    ]
    assert "bond limits this to" in outcome(1).moment_note


def test_a_check_of_moment_allows_for_the_anchorage_of_bars():
    def moment(**check):
        bars = [bar(550, diameter_mm=25, count=3)]
        return checked(
            rectangle(400, 600), bars, {"anchorage": {"length_mm": 100}} | check
        ).moment_resistance_knm

    force = bond(0.4, 37.5, 25, beta=0.39) * 3 * math.pi * 25 * 400
    expected = force * (550 - force / (2 * 0.6 * 20 * 400)) / 1e6
    assert moment(support_distance_mm=300) == pytest.approx(expected, rel=0.01)
    assert (
        moment(support_distance_mm=3000) == moment(support_distance_mm=300, support="internal") > 2 * expected
    )
