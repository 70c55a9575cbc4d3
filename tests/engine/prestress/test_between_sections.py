"""No section between those that the search tries is weaker than the one that it finds."""

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.checks.curve import Curve
from engine.loading import default_loading
from engine.members import stations
from engine.rating.assessment import build_deck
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
