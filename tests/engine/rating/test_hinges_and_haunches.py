"""Line beams with hinges, haunches, cover and restrained movements."""

import itertools

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from engine.loading.cases import level_case
from engine.mechanics.beam import Beam, Influence
from engine.rating.assessment import build_deck
from tests.engine.bridges import case, rated
from tests.engine.rating.test_other_loadings import check_working


def suspended(**keys):
    data = case("suspended-span")
    data["deck"] |= keys
    return data


def prismatic(spans, **keys):
    regions = [{"from_m": 0, "to_m": sum(spans), "section": "span"}]
    return suspended(spans_m=spans, regions=regions, **{"hinges_m": []} | keys)


def deck_of(data):
    return build_deck(bridge_from_data(data), default_loading())


def worst(data, member, effect, level="18t"):
    found = deck_of(data).findings(level_case(level), by_member=True)
    return next(each for each in found if (each.place.member, each.words.effect) == (member, effect))


@pytest.mark.parametrize(
    ("data", "x", "moment"),
    [
        (suspended(), 12, -58.36),
        (suspended(), 21, 34.79),
        (suspended(hinges_m=[]), 12, -67.56),
        (prismatic([12, 18, 12]), 12, -55.73),
    ],
)
def test_the_worked_cases(data, x, moment):
    """By statics, and by the flexibility method."""
    found = deck_of(data).analysed(x, None, None).loads["surfacing"]
    assert (found.moment_knm, found.reaction_kn) == pytest.approx((moment, 96.6), rel=1e-3)


def test_one_hinge_in_three_spans():
    """By symmetry it carries no shear under a load that is on it, so each half takes 0.5 kN as a cantilever."""
    beam = Beam([0, 10, 26, 36], 36, hinges=[18])
    ordinates = Influence(beam, np.array([10 - 1e-9, 18])).ordinates(np.array([[18.0, 18], [5, 5]]))[0]
    assert ordinates[0] == pytest.approx([-4, 0], abs=1e-6) and ordinates[1, 1] == pytest.approx(0, abs=1e-9)


def test_the_suspended_span_rates_unchanged():
    result = rated(suspended())
    check_working(result)
    assert [each.key for each in result.doubts] == ["hinges"] and "15.5 and 26.5" in result.doubts[0].text
    hinge = next(each for each in result.reactions if each.hinge)
    assert hinge.permanent_kn[1] == pytest.approx(1.1 * 5.5 * (1.15 * 15.6 + 1.75 * 2.3), abs=0.01)
    # Vehicle N's 59 kN axle at the hinge, and the 15 kN one 2 m into the span of 11 m; or a convoy at 5 m.
    single, convoy = 59 * 1.62 + 15 * 9 / 11, (59 * (11 + 6 + 1) + 15 * (9 + 4)) / 11
    assert hinge.traffic_kn["7.5t"][1] == pytest.approx(1.65 * 0.95 * 0.4 * max(single, convoy), rel=1e-3)


def test_the_suspended_span_rates_as_one_that_is_simply_supported():
    assert worst(suspended(), "Span 2", "moment").factor == pytest.approx(
        worst(prismatic([11]), "Span 1", "moment").factor, rel=2e-3
    )


def test_an_anchor_span_that_lifts_overturns_unless_it_is_held_down():
    assert rated(suspended()).levels["18t"].effect == "overturning"
    held = {"bearing_edge_mm": 150, "anchorage_force_kn": 900, "held_down": True}
    assert rated(suspended(end_supports=held)).levels["18t"].effect != "overturning"


@pytest.mark.parametrize("curve", ["straight", "parabolic"])
def test_a_haunch_is_the_limit_of_many_steps(curve):
    smooth, stepped = suspended(hinges_m=[]), suspended(hinges_m=[])
    regions = []
    for own, region in zip(smooth["deck"]["regions"], stepped["deck"]["regions"], strict=True):
        if "to_section" not in region:
            regions.append(region)
            continue
        own["curve"], cuts = curve, np.linspace(region["from_m"], region["to_m"], 21).tolist()
        for step, (a, b) in enumerate(itertools.pairwise(cuts)):
            step = step if region["section"] == "span" else 19 - step
            depth = 650 + 450 * ((step + 0.5) / 20) ** (1 if curve == "straight" else 2)
            section = stepped["sections"]["span"]
            bars = [section["bars"][0], section["bars"][1] | {"depth_mm": depth - 60}]
            stepped["sections"][f"s{step}"] = section | {
                "shape": section["shape"] | {"depth_mm": depth},
                "bars": bars,
            }
            regions.append({"from_m": a, "to_m": b, "section": f"s{step}"})
    stepped["deck"]["regions"] = regions
    # Where the pier governs, the last step is 1% too shallow there.
    assert (
        0.997 < worst(smooth, "Span 2", "moment").factor / worst(stepped, "Span 2", "moment").factor < 1.025
    )


def test_a_haunch_takes_shear_from_hogging_and_adds_it_to_sagging():
    """At 10.25 m it is 875 mm deep, and deepens by 450 mm in 3.5 m. For a rectangle, z′/z is h′/h."""
    beam, slope = deck_of(suspended()).line.beam, 0.45 / 3.5 / 0.875
    moment, shear = Influence(beam, np.array([10.25])).ordinates(np.array([[6.0], [15.5]]))[..., 0]
    assert moment == pytest.approx([0.5 * 1.75, -3.5 * 10.25 / 12])
    assert shear == pytest.approx(np.array([-0.5, -3.5 / 12]) - slope * moment, rel=1e-4)


def test_cover_weighs_on_a_slab_and_spreads_its_axles():
    """Over 1.3 m, an axle at the middle of a span of 3 m gives P (L / 4 − s / 8)."""
    cover = {
        "surfacing_mm": 100,
        "fill_mm": 900,
        "fill_unit_weight_kn_m3": 20,
        "surfacing_unit_weight_kn_m3": 23,
    }
    data = prismatic([3], cover=cover, permanent_loads=[{"type": "self_weight", "unit_weight_kn_m3": 24}])
    found = worst(data, "Span 1", "moment")
    assert found.traffic == pytest.approx(1.65 * 0.95 * 0.4 * 113 * 1.62 * (3 / 4 - 1.3 / 8), rel=1e-3)
    assert found.permanent == pytest.approx(
        1.1 * 9 / 8 * (1.15 * 15.6 + 1.15 * (1.75 * 2.3 + 1.2 * 18)), rel=1e-3
    )
    result = rated(data)
    check_working(result)
    assert result.doubts == ()


def test_settlement_and_temperature_on_two_spans():
    """They give 3 EI δ / L², and 1.5 EI α T / h, at the middle support."""
    settled = {"type": "settlement", "support": 2, "down_mm": 10, "gamma_fl": 1.2}
    warm = {"type": "temperature", "top_warmer_c": 10, "expansion_microstrain": 12, "gamma_fl": 1}
    cold = warm | {"top_warmer_c": -4}
    plain, moved = (deck_of(prismatic([10, 10], movements=each)) for each in ([], [settled, warm, cold]))
    rigidity, at = plain.member.builder(1).concrete.modulus * 1e3 * 0.65**3 / 12, np.array([10 - 1e-9])
    added = (moved.line.permanent_effects(at) - plain.line.permanent_effects(at))[:, 0, 0] / 1.1
    degree = 1.5 * rigidity * 12e-6 / 0.65
    assert added == pytest.approx([1.2 * 3 * rigidity * 0.01 / 100 + 10 * degree, 4 * degree], rel=1e-3)
    check_working(rated(prismatic([10, 10], movements=[settled, warm])))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"hinges_m": [15.5, 20, 26.5]}, "with a hinge at 26.5 m, span 2 is a mechanism"),
        ({"hinges_m": [3, 6]}, "with a hinge at 6 m, span 1 is a mechanism"),
        ({"hinges_m": [12]}, "within 0.2 m of a support"),
        ({"hinges_m": [50]}, "not within a span"),
        ({"redistribute": True}, "not redistributed in a deck that has hinges"),
        (
            {"movements": [{"type": "settlement", "support": 5, "down_mm": 5, "gamma_fl": 1}]},
            "supports 1 to 4",
        ),
    ],
)
def test_what_is_refused_is_named(keys, words):
    with pytest.raises(InputError, match=words):
        deck_of(suspended(**keys))


def test_a_haunch_cannot_change_its_steel():
    data = suspended()
    data["sections"]["pier"]["bars"][0]["diameter_mm"] = 40
    with pytest.raises(InputError, match="the two sections differ in the bars top"):
        deck_of(data)
