"""Crossheads. Values are closed forms, or are model-calculated by steps."""

import copy

import numpy as np
import pytest

from engine.analysis.grillage.bearing_loads import GrillageReactions
from engine.analysis.surfaces.bearing_loads import COARSE, convex_parts
from engine.bridge import bridge_from_data
from engine.bridge.elements.base import DeckReaction
from engine.checks.elements.substructure.crosshead_frame import upright_loads
from engine.errors import InputError
from engine.loading import default_loading
from engine.loading.cases import level_case
from engine.loading.combinations import MX, VY, N
from engine.loading.deck.envelope import TRAFFIC_FACTORS
from engine.rating import rate
from engine.rating.assessment import build_deck
from engine.rating.elements.element import rated_elements
from tests.engine.bridges import fixture
from tests.engine.elements.support import (
    ADVERSE,
    CONCRETE_KN_M3,
    F_YD,
    alone,
    area,
    checks,
    column,
    keys,
    loads,
    refusal,
)

NORMAL = level_case("normal_traffic")
SECTION = {
    "member": "beam",
    "concrete": "c30",
    "shape": {"type": "rectangle", "width_mm": 600, "depth_mm": 800},
    "bars": [
        {"name": "top", "diameter_mm": 25, "count": 4, "depth_mm": 60, "steel": "hy"},
        {"name": "bottom", "diameter_mm": 25, "count": 4, "depth_mm": 740, "steel": "hy"},
    ],
    "links": {"name": "links", "diameter_mm": 10, "legs": 2, "spacing_mm": 200, "steel": "hy"},
}
#: Factored, in kN/m.
WEIGHT = ADVERSE * 0.48 * CONCRETE_KN_M3


def pier(columns=(3,), bearings=(1, 5), **changes):
    head = {"type": "crosshead", "name": "Head", "length_m": 6, "section": "head", "anchorage_force_kn": 700}
    head |= {"column_tops": "fixed", "column_feet": "fixed"}
    head["bearings"] = [{"at_m": x, **loads({"n_kn": 115}, n_kn=100)} for x in bearings]
    under = [
        column(name=f"Column {n}", loads_at="top", loads={"crosshead": {"name": "Head", "at_m": x}})
        for n, x in enumerate(columns, 1)
    ]
    return copy.deepcopy(alone(head | changes, *under) | {"sections": {"head": SECTION}})


def elements(data):
    bridge, loading = bridge_from_data(data), default_loading()
    return rated_elements(bridge, loading, build_deck(bridge, loading))


def on_column(element, index, sign=1):
    """The traffic that gives most of one effect."""
    return upright_loads(element.context, element.given.loads, NORMAL).extreme(sign * np.eye(5)[index])


def test_a_hammerhead():
    found = checks(rate(bridge_from_data(pier())), 0)
    moment, shear = found["moment"], found["shear"]
    assert (moment.permanent_effect, moment.traffic_effect) == pytest.approx(
        (230 + WEIGHT * 4.5, 200), rel=1e-4
    )
    # The lever arm is between 0.9d and d, and the bottom bars add little.
    assert 0.9 < moment.resistance / (area(25, 4) * F_YD * 740 / 1e6) < 1
    assert (moment.place, shear.traffic_effect) == ("Head, at 3.00 m", pytest.approx(100))


def test_its_column_takes_one_side_loaded_and_both():
    under = elements(pier())[1]
    uneven = on_column(under, MX)
    assert uneven.traffic == pytest.approx([100, 0, 0, 200, 0], abs=1e-3)
    assert uneven.permanent[MX] == pytest.approx(2 * (115 - 100))
    assert on_column(under, N).at(1)[N] == pytest.approx(430 + 6 * WEIGHT)


def test_two_spans_on_pinned_columns():
    data = pier((0.5, 3, 5.5), (1.75, 4.25), column_tops="pinned", column_feet="pinned")
    data["sections"]["head"]["shape"]["depth_mm"] = 200
    for bars, depth in zip(data["sections"]["head"]["bars"], (40, 160), strict=True):
        bars["depth_mm"] = depth
    head, _, middle, _ = elements(data)
    # 3PL / 16 over the middle, which takes 11P / 8. The columns shorten a little.
    hogging = head.checker.frame.in_crosshead(3, NORMAL, 0).extreme(np.array([0, 0, -1, 0])).traffic
    assert (hogging[2], on_column(middle, N).traffic[N]) == pytest.approx((-3 * 250 / 16, 137.5), rel=0.01)


def test_a_portal_on_pinned_feet():
    _, left, right = elements(pier((0.5, 5.5), (3,), column_feet="pinned"))
    # By virtual work, with 3 m of column and a rigid 0.4 m: H = (P L² h / 8 I_b) / (2 × 3³ / 3 I_c + h² L / I_b).
    beam, leg = 0.6 * 0.8**3 / 12, 0.4 * 0.6**3 / 12
    thrust = 100 * 25 * 3.4 / 8 / beam / (18 / leg + 3.4**2 * 5 / beam)
    for each, sign in ((left, 1), (right, -1)):
        found = on_column(each, N).traffic
        # The inner face of each is compressed at its top, and the moment at its foot is nil.
        assert found[[N, VY, MX]] == pytest.approx([50, -sign * thrust, sign * 3 * thrust], rel=0.01)


def test_tension_from_the_frame_counts_against_the_moment():
    data = pier((2, 4), (0.5, 5.5))
    head = elements(data)[0].checker
    for x, own in head._stations:
        if 2.5 < x < 3.5:
            assert {round(float(n), 3) for e in own if e.effect == "moment" for n in e.limits[:, 0, N]} == {
                0,
                -0.4,
            }
    assert head.frame.in_crosshead(3, NORMAL, 0).extreme(-np.eye(4)[N]).traffic[N] < -1


def test_corrosion_counts_only_where_it_lies():
    def resistance(start, end):
        record = {
            "type": "local_corrosion",
            "bars": "top",
            "from_m": start,
            "to_m": end,
            "section_loss_pct": 50,
        }
        (found,) = (
            e
            for e in elements(pier(deterioration=[record]))[0].findings(NORMAL)
            if e.words.effect == "moment"
        )
        return found.resistance

    assert resistance(2.5, 3.5) / resistance(0, 0.5) == pytest.approx(0.5, abs=0.03)


def under(**loads):
    data = pier()
    data["elements"][1]["loads"]["crosshead"] |= loads
    return data


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pier(()), "elements[0]: no column carries it"),
        (
            pier(column_feet="pinned"),
            "elements[0].column_feet: on Column 1 alone, a pin makes it a mechanism",
        ),
        (pier((3, 3.5)), "Column 1 and Column 2 overlap"),
        (pier((0.1, 5)), "Column 1, at 0.1 m, is not wholly under"),
        (pier(bearings=(7,)), "at 7 m, beyond its length"),
        (pier((1, 5), anchorage_force_kn=None), "elements[0].anchorage_force_kn: missing"),
        (
            pier(detailing=[{"bars": "z", "from_m": 0, "to_m": 6}]),
            "detailing[0].bars: its sections have no bars",
        ),
        (under(name="Haed"), "there is no crosshead named Haed"),
    ],
)
def test_refusals(data, words):
    assert words in refusal(data=data)


@pytest.mark.slow
def test_a_grillage_loads_it_with_reactions_that_coexist():
    data = fixture("crosshead-and-abutment")
    head, near, *_ = data["elements"]
    head |= {"deterioration": [], "anchorage_force_kn": None}
    near["loads"]["crosshead"]["at_m"] = 3.56
    data["elements"] = [head, near]
    head, middle = elements(data)
    deck = head.shared.deck

    def reaction(weights, **keys):
        return (
            deck.on_element(DeckReaction(support=2, **keys), NORMAL).extreme(np.array(weights)).traffic
            @ weights
        )

    # On one column, statics gives each effect as the moment of some reactions about a line.
    hogging = -head.checker.frame.in_crosshead(3.55, NORMAL, 0).extreme(np.array([0, 0, -1, 0])).traffic[2]
    assert hogging == pytest.approx(reaction([0, 0, 0, -1, 0], members=(1, 2), centre_m=3.55), rel=0.02)
    whole = reaction([1, 0, 0, 0, 0], centre_m=3.56)
    assert on_column(middle, N).traffic[N] == pytest.approx(whole, rel=0.02)
    assert whole < 0.8 * sum(reaction([1, 0, 0, 0, 0], members=(n,)) for n in range(1, 6))
    assert on_column(middle, MX).traffic[MX] == pytest.approx(
        reaction([0, 0, 0, 1, 0], centre_m=3.56), rel=0.02
    )
    assert middle.supports == [2]
    del data["elements"][0]["bearings"][4]
    assert "crosshead-bearings" in keys(elements(data)[0].checker.notices.warnings)


@pytest.mark.parametrize("multiple", [0, 0.4, 1])
def test_the_two_parts_of_a_polygon_add_up_to_it(multiple):
    """By brute force over invented placings, each with a force and a moment from the vehicle and from the rest."""
    others, vehicle = np.random.default_rng(1).uniform((0, -200), (500, 200), (2, 12, 2))
    # The vehicle may also stand there alone.
    others, vehicle = np.vstack([others, 0 * others]), np.vstack([vehicle, vehicle])
    angles = np.radians(np.arange(0, 360, 15))
    ways = np.column_stack([np.cos(angles), np.sin(angles)])

    def peaks(points):
        return np.maximum((ways @ points.T).max(axis=1), 0)

    def reach(own):
        corners = [np.linalg.solve(ways[[i - 1, i]], own[[i - 1, i]]) for i in range(24)]
        return (ways @ np.transpose(corners)).max(axis=1)

    whole, alone = peaks(others + multiple * vehicle), peaks(vehicle)
    fixed, moving = map(reach, convex_parts(whole - multiple * alone, alone, multiple))
    assert fixed + multiple * moving == pytest.approx(whole, abs=0.01)
    for higher in (multiple + 0.1, 2, 10):
        assert (fixed + higher * moving >= peaks(others + higher * vehicle) - 1e-6).all()


def test_a_row_of_bearings_takes_no_more_than_a_special_vehicle_and_its_company_cause():
    """The expected peaks are the deck's own, for the vehicle and the other traffic placed together."""
    data = fixture("crosshead-and-abutment")
    data["traffic"]["special_vehicles"] = ["SV196"]
    deck = elements(data)[0].shared.deck
    row, case = DeckReaction(support=2, centre_m=3.56), next(each for each in deck.cases if each.accompanied)
    ways, _, curves = GrillageReactions(deck.analysis)._survey(row)
    loads = deck.on_element(row, case)
    for way, curve in zip(ways, COARSE * curves[deck.cases.index(case)], strict=True):
        weights = way @ np.eye(5)[[N, MX]]
        found = loads.extreme(weights)
        taken = [weights @ (found.at(multiple) - found.permanent) for multiple in (1, 2.5)]
        peak, higher = np.interp([1, 2.5], TRAFFIC_FACTORS, curve[:-1])
        assert peak - 0.01 <= taken[0] <= peak + 0.01 * COARSE * curves[deck.cases.index(case)].max()
        assert taken[1] >= higher - 0.01


@pytest.mark.slow
def test_sides_that_differ_are_refused_with_what_to_do():
    data = fixture("crosshead-and-abutment")
    deck, head = data["deck"], data["elements"][0]
    deck |= {"spans_m": [15, 15], "joints_at_supports": [2]}
    for each in (deck, *deck["other_members"]):
        each["regions"][0]["to_m"] = 30
    head["bearings"] = [
        {"at_m": each["at_m"] + shift, "reactions": [each["reactions"][0] | {"side": side}]}
        for each in head["bearings"]
        for side, shift in (("left", 0), ("right", 0.05))
    ]
    with pytest.raises(
        InputError, match=r"load Crosshead independently.*list each member once, with no side"
    ):
        rate(bridge_from_data(data), detail=False)


def test_a_line_beam_loads_each_bearing_independently():
    data, own = fixture("mill-lane"), pier()
    own["elements"][0]["bearings"] = [{"at_m": x, "reactions": [{"support": 1}]} for x in (1, 5)]
    data |= {key: data[key] | own[key] for key in ("materials", "sections")} | {"elements": own["elements"]}
    head, under = elements(data)
    most = head.shared.deck.reactions()[0].traffic_kn["normal_traffic"][1]
    assert on_column(under, MX).traffic[[N, MX]] == pytest.approx([most, 2 * most], rel=0.01)
    assert "crosshead-apart" in keys(head.checker.notices.assumptions)
