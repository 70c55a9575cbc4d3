"""A vehicle that may lift a deck off a support is referred, whatever its reserve factor."""

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.bridge.traffic import OwnVehicle
from engine.loading import default_loading
from engine.rating import rate
from engine.screening.full import doubted, screen_fully
from engine.screening.prepared import Prepared, prepare
from engine.screening.quick import screen_quickly
from engine.screening.verdict import Movement
from tests.engine import decks
from tests.engine.elements.test_reactions import under
from tests.engine.reference import Deck, ordinates

LOADING, CRAWLING = default_loading(), Movement(low_speed=True, alone=True)
#: On two spans of 6 m, the end reaction is 7wL/16 from its own span, at its least, less wL/16 from the other.
HOLDING_KN = 1.1 * 6 / 16 * (7 * (7.68 + 2) - (1.15 * 7.68 + 1.75 * 2))
#: An axle in the other span lifts it by √3/18 of its load, times γfL, γf3, the overload and the share.
LIFTING_KN = HOLDING_KN / (3**0.5 / 18 * 1.1 * 1.1 * 1.2 * 0.5)


def beam(spans=(6, 6), share=0.05, **ends):
    data = Deck(list(spans), 9000, 9000, 50, 3000, share).data()
    data["deck"]["special_share"] = 0.5
    data["deck"]["end_supports"] |= ends
    return data


def axle(kn):
    return OwnVehicle(name="v", axles_kn=(kn,))


def screened(data, vehicle, movement):
    """The quick search, which must agree with the rating once the doubts about these light decks are added."""
    bridge = bridge_from_data(data)
    deck = Prepared.from_bytes(prepare(bridge, LOADING).to_bytes())
    (quick,) = screen_quickly([deck], LOADING, vehicle, movement)
    rated = screen_fully(bridge, LOADING, vehicle, movement)
    whole = quick.referred(doubted(bridge, LOADING, rated.result))
    assert (whole.verdict, whole.referrals) == (rated.screened.verdict, rated.screened.referrals)
    return quick


def test_one_axle_lifts_the_far_end_at_the_load_that_statics_gives():
    assert screened(beam(), axle(0.99 * LIFTING_KN), CRAWLING).verdict == "pass"
    found = screened(beam(), axle(1.001 * LIFTING_KN), CRAWLING)
    assert (found.verdict, found.reserve.factor > 1) == ("refer", True)
    assert found.referrals == ("The vehicle may lift the deck off its supports at 0 m and 12 m.",)


def test_only_the_cases_that_the_movement_allows_count():
    data = beam()
    data["deck"]["other_lanes_share"] = 0.1
    assert screened(data, axle(0.9 * LIFTING_KN), CRAWLING).verdict == "pass"
    assert screened(data, axle(0.9 * LIFTING_KN), Movement(low_speed=True)).verdict == "refer"


def test_a_lorry_close_behind_adds_to_the_lift():
    """With the axle in the second span of four, the lorry lifts the left end from the fourth."""
    data = beam((6, 6, 6, 6), share=0.1)
    at = np.arange(0, 24, 0.01)
    lift = 1.1 * 1.1 * 1.2 * 0.5 * -ordinates([6] * 4, 1e-6, at)[1].min()
    lifting = -Deck([6] * 4, 0, 0, 0, 0, 0).permanent(1e-6)[-1][1] / lift
    assert screened(data, axle(0.99 * lifting), CRAWLING).verdict == "pass"
    assert screened(data, axle(0.99 * lifting), Movement(low_speed=True)).verdict == "refer"


def test_a_support_that_is_held_down_does_not_lift():
    data = beam(held_down=True)
    assert screened(data, axle(1.1 * LIFTING_KN), CRAWLING).verdict == "pass"
    data["deck"]["right_support"] = {"anchorage_force_kn": 3000}
    assert screened(data, axle(1.1 * LIFTING_KN), CRAWLING).referrals[0].endswith("supports at 12 m.")


def reaction(spans, x, at):
    """The step in shear at a support."""
    sides = [sign for sign in (1, -1) if 0 < x + sign * 1e-6 < sum(spans)]
    return sum(sign * ordinates(spans, x + sign * 1e-6, at)[1] for sign in sides)


@pytest.mark.parametrize("seed", range(3))
def test_it_agrees_with_a_separate_analysis_of_random_decks(seed):
    random = np.random.default_rng(seed)
    spans = random.uniform(6, 9, random.integers(2, 5)).round(1).tolist()
    weights, offsets = random.uniform(0.5, 1, 4), np.cumsum([0, *random.uniform(1, 3, 3).round(1)])
    supports, least = np.cumsum([0, *spans]), np.inf
    for x in supports:
        areas = reaction(spans, x, supports[:-1] + np.outer(np.arange(0.005, 1, 0.01), spans)).mean(0) * spans
        holding = 1.1 * areas @ np.where(areas > 0, 7.68 + 2, 1.15 * 7.68 + 1.75 * 2)
        for heading in (1, -1):
            each = -reaction(spans, x, np.arange(-10, 46, 0.01)[:, None] + heading * offsets) * weights
            lift = 1.1 * 1.1 * 0.5 * (1.1 * each.sum(axis=1) + 0.1 * each.max(axis=1)).max()
            least = min(least, holding / max(lift, 1e-9))
    for factor, lifts in ((0.99, False), (1.001, True)):
        axles = {"axles_kn": (factor * least * weights).tolist(), "spacings_m": np.diff(offsets).tolist()}
        result = rate(bridge_from_data(beam(spans) | {"traffic": {"own_vehicles": [{"name": "v", **axles}]}}))
        assert bool(result.special_vehicles["v"].cases[3].lifts) is lifts


def test_a_rating_lists_it_as_not_assessed_but_that_refers_no_other_vehicle():
    heavy = {"traffic": {"own_vehicles": [{"name": "Crane", "axles_kn": [1.1 * LIFTING_KN]}]}}
    bridge = bridge_from_data(beam() | heavy)
    result = rate(bridge)
    notice = result.not_assessed[0]
    assert (notice.key, notice.title) == ("vehicle-uplift:Crane", "Uplift under Crane")
    assert "at 0 m and 12 m" in notice.text
    assert notice in result.doubts
    assert not any("Crane" in each for each in doubted(bridge, LOADING, result))


def test_elements_do_not_hide_it():
    bridge = bridge_from_data(beam() | {"elements": [under(2) | {"concrete": "c"}]})
    found = screen_fully(bridge, LOADING, axle(1.05 * LIFTING_KN), CRAWLING).screened
    assert "The vehicle may lift the deck off its supports at 0 m and 12 m." in found.referrals


def test_a_grillage_lifts_at_the_end_of_a_short_span():
    def referrals(kn, **deck):
        bridge = bridge_from_data(decks.slab(spans=(4, 6), width=3.2, members=3, **deck))
        found = screen_fully(bridge, decks.FEW_VEHICLES, axle(kn), CRAWLING).screened.referrals
        return [each for each in found if each.startswith("The vehicle may lift")]

    assert referrals(20) == []
    assert "support 1 (near half, far half)" in referrals(900)[0]
