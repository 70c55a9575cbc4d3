"""Elements under a deck's reactions. Expected values are closed forms, or come from moving axles in small steps."""

import numpy as np
import pytest

from engine.analysis.loaded_length import long_at_supports
from engine.bridge import bridge_from_data
from engine.bridge.elements.base import DeckReaction
from engine.bridge.traffic import Traffic
from engine.loading import default_loading
from engine.loading.cases import level_case, special_cases
from engine.rating.assessment import build_deck
from engine.screening.elements import element_reserves
from tests.engine.bridges import case
from tests.engine.bridges import rated as rated_file
from tests.engine.decks import beams
from tests.engine.elements.support import MATERIALS, bearing, keys, loads, refusal

TRAILER = {"name": "Trailer", "axles_kn": [100, 100], "spacings_m": [2]}
#: γfL and γf3; the overload of the critical axle and of the other; the dynamic factor of 100 kN.
GAMMA, CRITICAL, OTHER, DYNAMIC = 1.1 * 1.1, 1.2, 1.1, 1.7 * 10**-0.15


def deck(spans, *elements, **traffic):
    data = case()
    data["materials"] |= {"c30": MATERIALS["c30"]}
    (region,) = data["deck"]["regions"]
    data["deck"] |= {"spans_m": spans, "regions": [region | {"to_m": sum(spans)}], "lane_share": 1}
    data["deck"]["permanent_loads"] = [{"type": "self_weight", "unit_weight_kn_m3": 24}]
    return data | {"elements": list(elements), "traffic": {"flow": "high", "surface": "good"} | traffic}


def under(support, **changes):
    return bearing(contact_x_mm=400, loads={"reactions": [{"support": support, **changes}]})


def test_a_simple_span_gives_its_reactions_to_every_loading():
    result = rated_file(deck([4], under(1, share=2), own_vehicles=[TRAILER], model_2=True))
    cases, reaction = result.elements[0].cases, result.reactions[0]
    for key, (_, most) in reaction.traffic_kn.items():
        assert cases[key].permanent_effect == pytest.approx(2 * reaction.permanent_kn[1])
        assert 2 * most <= cases[key].traffic_effect <= 2.02 * most
    slowly = 2 * GAMMA * 100 * (CRITICAL + OTHER / 2)
    assert [cases[f"special:Trailer:{index}"].traffic_effect for index in (1, 3)] == pytest.approx(
        [slowly * DYNAMIC, slowly], rel=1e-3
    )
    # The span is shorter than the clear distance, and the beam carries no other lane.
    assert cases["special:Trailer:2"].accompanying_effect == pytest.approx(0, abs=1e-6)
    lanes = default_loading().model_2.bands[0]
    per_lane = (lanes.udl_kn_m * 4**-lanes.exponent * 2 + lanes.knife_edge_kn) / (
        lanes.divisor - lanes.divisor_per_m * 4
    )
    assert cases["model_2"].traffic_effect == pytest.approx(2 * 1.65 * per_lane, rel=1e-3)


def test_traffic_in_the_lane_keeps_its_distance_from_a_special_vehicle():
    """Two spans of 12 m. At the pier, the vehicle leaves no room at 25 m and some at 5 m."""
    data = deck([12, 12], under(2), own_vehicles=[TRAILER])
    cases = rated_file(data).elements[0].cases
    at = np.arange(0, 22, 0.01)
    one, two = ((lambda s: s * (3 - s**2) / 2)(1 - np.abs(x - 12) / 12) for x in (at, at + 2))
    alone = GAMMA * 100 * (OTHER * (one + two) + (CRITICAL - OTHER) * np.maximum(one, two)).max()
    assert cases["special:Trailer:3"].traffic_effect == pytest.approx(alone, rel=1e-3)
    assert cases["special:Trailer:0"].accompanying_effect == pytest.approx(0, abs=1e-6)
    whole_lane = cases["normal_traffic"].traffic_effect * 1.3 / 1.5
    assert 0.2 * whole_lane < cases["special:Trailer:2"].accompanying_effect < whole_lane


def test_a_failing_reserve_factor_allows_for_the_traffic_that_returns():
    """With none of the vehicle its lane is full, so a bearing that cannot take that has no reserve at all."""
    sound = rated_file(deck([12, 12], under(2), own_vehicles=[TRAILER])).elements[0].cases
    standing, lane = (
        sound["normal_traffic"].permanent_effect,
        sound["normal_traffic"].traffic_effect * 1.3 / 1.5,
    )
    small = under(2) | {"contact_x_mm": (standing + 0.9 * lane) / 3}
    assert (
        rated_file(deck([12, 12], small, own_vehicles=[TRAILER]))
        .elements[0]
        .cases["special:Trailer:2"]
        .capacity_factor
        == 0
    )


def test_an_end_bearing_of_a_continuous_deck_can_lift():
    assert "bearing-lifts" in keys(rated_file(deck([2, 12], under(1))).not_assessed)


def test_reactions_are_placed_and_added_to_given_effects():
    reactions = build_deck(bridge_from_data(deck([8], under(1))), default_loading())
    found = reactions.on_element(DeckReaction(support=2, share=3, x_mm=100, y_mm=-250), level_case("3t"))
    effects = found.extreme(np.eye(5)[0]).at(1)
    assert effects / effects[0] == pytest.approx([1, 0, 0, -0.25, 0.1])


def test_a_long_deck_needs_model_2_for_its_piers_too():
    assert [
        long_at_supports(bridge_from_data(deck([10, 20, 30, 45], under(1))).deck, [s], default_loading())
        for s in (1, 2, 3)
    ] == [
        65,
        75,
        55,
    ]
    big = under(2) | {"contact_x_mm": 1200}
    assert "element-model-2" not in keys(rated_file(deck([24, 24], big)).not_assessed)
    result = rated_file(deck([30, 30], big, model_2=True, k_values=[{"level": "18t", "k": 2}]))
    cases = result.elements[0].cases
    assert cases["18t"].capacity_factor == pytest.approx(cases["model_2"].capacity_factor / 2, abs=0.001)
    assert (cases["18t"].check, cases["26t"].check) == ("Bearing stress, under model 2", "Bearing stress")


@pytest.fixture(scope="module")
def grillage():
    data = beams(members=3, divisions=4) | {"traffic": {"own_vehicles": [TRAILER]}}
    data["materials"] = data["materials"] | {"c30": MATERIALS["c30"]}
    return data


def test_one_bearing_of_a_grillage(grillage):
    result = rated_file(grillage | {"elements": [under(2, members=[3])]})
    (reaction,) = (each for each in result.reactions if (each.support, each.member) == (2, 3))
    for key, (_, most) in reaction.traffic_kn.items():
        found = result.elements[0].cases[key]
        assert (found.permanent_effect, found.traffic_effect) == pytest.approx(
            (reaction.permanent_kn[1], most), abs=0.11
        )
    assert "centre_m: missing" in refusal(data=grillage | {"elements": [under(2)]})
    assert "members from 1 to 3" in refusal(data=grillage | {"elements": [under(2, members=[4])]})


def test_the_force_and_moment_of_several_bearings_coexist(grillage):
    """One vehicle's wheels stay on the deck, so by statics its moment is at most its load times half the width."""
    width = grillage["deck"]["width_m"]
    given = DeckReaction(support=1, centre_m=width / 2)
    bridge = bridge_from_data(grillage | {"elements": [under(1, centre_m=width / 2)]})
    reactions = build_deck(bridge, default_loading())
    slowly = reactions.on_element(given, special_cases("Trailer")[3])
    span = grillage["deck"]["spans_m"][0]
    whole = GAMMA * 100 * (CRITICAL + OTHER * (1 - 2 / span))
    points = slowly.combinations()[1]
    assert whole <= points[:, 0].max() <= 1.03 * whole
    assert 0 < np.abs(points[:, 3]).max() <= 1.03 * whole * width / 2
    # Each bearing at its own peak would be far more than the traffic can give.
    level = level_case("normal_traffic")
    apart = sum(
        reactions.on_element(DeckReaction(support=1, members=(n,)), level).combinations()[1][:, 0].max()
        for n in (1, 2, 3)
    )
    together = reactions.on_element(given, level).combinations()[1][:, 0].max()
    rated_support = rated_file(grillage).reactions[0].traffic_kn["normal_traffic"][1]
    assert together == pytest.approx(rated_support, abs=0.11)
    assert together < 0.95 * apart


@pytest.mark.parametrize("kind", ["line", "grillage"])
def test_screening_gives_the_factors_of_a_full_rating(kind, grillage):
    data = deck([12, 12], under(2)) if kind == "line" else grillage | {"elements": [under(2, members=[1])]}
    plain = data | {
        "traffic": {key: value for key, value in data["traffic"].items() if key != "own_vehicles"}
    }
    traffic = plain["traffic"] | {"own_vehicles": [TRAILER]}
    found = element_reserves(bridge_from_data(plain), default_loading(), Traffic.model_validate(traffic))
    cases = rated_file(data | {"traffic": traffic}).elements[0].cases
    assert [each.outcome.capacity_factor for each in found] == [
        cases[f"special:Trailer:{i}"].capacity_factor for i in range(4)
    ]


@pytest.mark.parametrize(
    ("rows", "referred"),
    [
        (loads({"n_kn": 1}, n_kn=1)["effects"], True),
        ([{"name": "Same name", "kind": "special_vehicle", "vehicle": "Trailer", "n_kn": 1}], True),
        ([{"name": "Surcharge", "kind": "traffic", "level": "any", "n_kn": 1}], True),
        ([{"name": "Wind", "kind": "variable", "gamma_fl": 1.4, "n_kn": 1}], False),
    ],
)
def test_screening_refers_where_effects_were_given_for_other_vehicles(rows, referred):
    element = bearing(loads={"reactions": [{"support": 1}], "effects": rows})
    found = element_reserves(
        bridge_from_data(deck([8], element)), default_loading(), Traffic(own_vehicles=[TRAILER])
    )
    assert {(each.outcome is None, bool(each.reason)) for each in found} == {(referred, referred)}
