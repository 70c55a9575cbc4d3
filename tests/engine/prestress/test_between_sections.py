"""No section between those that the search tries is weaker than the one that it finds."""

from pathlib import Path

import numpy as np
import pytest

from engine.bridge import bridge_data, bridge_from_data, read_bridge
from engine.bridge.traffic import OwnVehicle
from engine.checks.curve import Curve
from engine.loading import default_loading
from engine.loading.cases import level_case
from engine.members import stations
from engine.rating.assessment import build_deck
from engine.screening.prepared import prepare
from engine.screening.quick import screen_quickly
from engine.screening.verdict import Movement
from tests.engine.bridges import fixture


def least_shear(data):
    deck = build_deck(bridge_from_data(data), default_loading())
    found = deck.findings(deck.cases[1], by_member=True)
    return {each.place.member: each for each in found if each.words.effect == "shear"}


def test_the_web_is_checked_where_the_two_ducts_first_meet():
    """The 70 mm ducts are 130 mm apart. Within the depth of 1.3 m, the upper must fall 60 mm more than the lower.

    So 150 ((s + 1.3)² − s²) / 2.4² = 60, and s = 0.236 m from the pier.
    """
    data = fixture("post-tensioned-deck")
    assert least_shear(data)["Span 2"].place.along == pytest.approx(24.236, abs=0.002)
    assert least_shear(data)["Span 2"].factor < 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "spacing", "share"), [("additive", 400, 1), ("variable_angle_truss", 600, 1.1)]
)
def test_close_sections_find_nothing_worse(method, spacing, share, monkeypatch):
    data = fixture("post-tensioned-deck")
    data["sections"]["beam"]["links"]["spacing_mm"] = spacing
    data["deck"] |= {"shear_method": method, "lane_share": share * data["deck"]["lane_share"]}
    found = least_shear(data)
    monkeypatch.setattr(stations, "_STEPS_IN_A_SPAN", 300)
    for member, close in least_shear(data).items():
        assert found[member].factor == pytest.approx(close.factor, rel=0.005)


def test_a_line_touches_equation_8_22e_and_is_nowhere_beyond_it():
    """V = 200 + 1500 / (M / V − 0.5) is 500 kN at M / V = 5.5 m, where dM / dV = 0.5 − 1500 × 200 / 300²."""
    curve = Curve(Curve.of(np.array([1500.0]), (0, 0), [[200, 1500, 1]], 1).figures[0])
    slope, limit = curve.touching(5.5)
    assert (slope, limit) == pytest.approx((17 / 6, 2750 + 500 * 17 / 6), rel=1e-4)
    assert curve.least(17 / 6, 0) == pytest.approx(limit, rel=1e-4)
    shears = np.linspace(201, 2000, 500)
    assert (shears * (0.5 + 1500 / (shears - 200)) + slope * shears >= limit * (1 - 1e-6)).all()


def test_a_second_equation_with_a_tiny_moment_never_lowers_the_resistance():
    """Equation 8.22d takes the greater of the two, so the line must cut off a load that is short of either."""
    curve = Curve(Curve.of(np.array([200.0]), (0, 0), [[25, 200, 0.3], [120, 0.7, 1.4]], 1).figures[0])
    slope, limit = curve.touching(1200 / 2000, turning=True)
    assert 1200 + slope * 2000 < limit


def case(name):
    return read_bridge((Path(__file__).parents[2] / "cases" / "prestress" / f"{name}.yaml").read_bytes())


@pytest.mark.slow
def test_links_that_are_ruled_out_count_alike_at_any_spacing():
    found = []
    for spacing in (300, 550):
        data = bridge_data(case("no-stress-moment-vanishes"))
        data["sections"]["s"]["links"]["spacing_mm"] = spacing
        found.append(least_shear(data)["Span 1"])
    assert all("ruled out" in each.words.title for each in found)
    assert found[0].factor == pytest.approx(found[1].factor, rel=0.005)


def governing(name, key):
    deck = build_deck(case(name), default_loading())
    return deck.findings(next(each for each in deck.cases if each.key == key))[0]


@pytest.mark.parametrize(
    ("name", "key", "expected", "least"),
    [
        # Its worst case lies between two convoys, which is a lower bound.
        ("low-moment-damaged", "normal_traffic", 0.731, 0.95),
        ("convoy-relieves-shear", "3t", 1.91, 0.99),
        ("low-moment", "fire_engine_2", 0.535, 0.99),
    ],
)
def test_cracked_shear_where_the_moment_is_small(name, key, expected, least):
    """The factors are from a separate, model-written brute force on the clause, whose steps leave it a little high."""
    found = governing(name, key)
    assert expected * least <= found.factor <= expected * 1.001
    steps = [e for each in found.working(level_case(key)).calculations for e in each.steps if e.symbol == "C"]
    assert steps[0].value == pytest.approx(found.factor, rel=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("crushing-between-stations", "special:SV80:2"),
        ("crushing-beside-a-pier", "normal_traffic"),
        ("centroid-in-tension", "3t"),
    ],
)
def test_a_resistance_that_dips_between_sections(name, key, monkeypatch):
    found = governing(name, key).factor
    monkeypatch.setattr(stations, "_STEPS_IN_A_SPAN", 150)
    assert found <= governing(name, key).factor * 1.005


def test_quick_screening_leaves_a_narrow_pass_to_a_full_rating():
    """A full rating gives this vehicle 0.998."""
    vehicle = OwnVehicle(name="Load", axles_kn=(186.9, 66.2, 70.1), spacings_m=(1.8, 6.44))
    deck = prepare(case("just-failing"), default_loading())
    assert screen_quickly([deck], default_loading(), vehicle, Movement()) == [None]
