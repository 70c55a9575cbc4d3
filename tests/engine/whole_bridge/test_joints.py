"""Simply supported spans in one deck. Each must rate as a file of that span alone does, which is written out here."""

import copy

import numpy as np
import pytest

from engine.bridge import bridge_from_data, dump_bridge, read_bridge
from engine.bridge.elements.base import DeckReaction
from engine.errors import InputError
from engine.loading import default_loading
from engine.loading.cases import MODEL_2, level_case
from engine.loading.combinations import MY, N
from engine.rating import rate, validate
from engine.rating.assessment import build_deck, build_decks
from engine.rating.elements.element import rated_elements
from tests.engine import decks
from tests.engine.bridges import fixture
from tests.engine.decks import FEW_VEHICLES

NORMAL = level_case("normal_traffic")


def line(spans, joints=(), name="mill-lane", **keys):
    data = fixture(name)
    region = data["deck"]["regions"][0] | {"from_m": 0, "to_m": sum(spans)}
    data["deck"] |= {"spans_m": list(spans), "joints_at_supports": list(joints), "regions": [region]} | keys
    return data


def rated(data, detail=False):
    return rate(bridge_from_data(data), FEW_VEHICLES, detail=detail)


def factors(result):
    return {key: (each.capacity_factor, each.check) for key, each in result.cases.items()}


def parts(data):
    return [factors(each.result) for each in rated(data).decks]


def refusals(data):
    with pytest.raises(InputError) as error:
        validate(bridge_from_data(data))
    return [str(each) for each in error.value.problems]


def corrosion(start, end, bars="main", **keys):
    return {
        "type": "local_corrosion",
        "bars": bars,
        "from_m": start,
        "to_m": end,
        "section_loss_pct": 30,
    } | keys


def test_each_span_rates_as_it_does_alone_and_the_least_governs():
    traffic = {"traffic": {"special_vehicles": ["SV80"], "model_2": True}}
    whole = rated(line([6, 8, 7], [2, 3]) | traffic)
    alone = [rated(line([span]) | traffic) for span in (6, 8, 7)]
    assert [factors(each.result) for each in whole.decks] == [*map(factors, alone)]
    assert factors(whole) == factors(alone[1])
    assert whole.rating == alone[1].rating
    level, own = whole.levels["normal_traffic"], alone[1].levels["normal_traffic"]
    assert (level.deck_name, level.member) == ("Span 2", "Span 2")
    assert level.position_m == pytest.approx(6 + own.position_m, abs=1e-3)
    assert level.place.startswith(f"Span 2, {level.position_m:.2f} m")
    assert not [each for each in whole.not_assessed if each.key.startswith("hinges")]


def test_the_span_beside_a_joint_has_the_anchorage_of_a_simple_end():
    weak = {"anchorage_force_kn": 40}
    whole = rated(line([8, 8], [2], joint_supports=weak))
    alone = [
        line([8], right_support=weak),
        line([8], end_supports=weak, right_support={"anchorage_force_kn": 900}),
    ]
    assert [factors(each.result) for each in whole.decks] == [factors(rated(each)) for each in alone]
    assert whole.levels["3t"].effect == "shear"
    assert whole.levels["3t"].position_m == pytest.approx(8, abs=1.5)


def test_loads_defects_and_bars_go_to_their_own_spans():
    def loads(*others):
        return [{"type": "self_weight"}, *({"type": "superimposed"} | each for each in others)]

    def run(start, end, *laps):
        return {
            "bars": "main",
            "from_m": start,
            "to_m": end,
            "laps": [{"from_m": a, "to_m": b} for a, b in laps],
        }

    ends = {"end_supports": {}, "moment_method": "strain_compatibility"}
    given = loads({"load_kn_m": 4, "from_m": 5}, {"load_kn": 30, "at_m": 10}, {"load_kn_m": 2, "to_m": 6})
    whole = line(
        [7, 8], [2], permanent_loads=given, detailing=[run(-0.3, 7.2), run(6.7, 15.3, (9, 10))], **ends
    )
    left = line(
        [7], permanent_loads=loads({"load_kn_m": 4, "from_m": 5}, {"load_kn_m": 2, "to_m": 6}), **ends
    )
    right = line([8], permanent_loads=loads({"load_kn_m": 4}, {"load_kn": 30, "at_m": 3}), **ends)
    left["deck"]["detailing"], right["deck"]["detailing"] = [run(-0.3, 7.2)], [run(-0.3, 8.3, (2, 3))]
    whole["deterioration"] = [corrosion(3, 11)]
    left["deterioration"], right["deterioration"] = [corrosion(3, 7)], [corrosion(0, 4)]
    assert parts(whole) == [factors(rated(each)) for each in (left, right)]
    assert [(e.index, e.from_m, e.to_m) for e in rated(whole).defects] == [(0, 3, 7), (0, 7, 11)]


def test_some_supports_may_be_continuous():
    def tee(spans, joints=(), **keys):
        data = decks.narrow(spans, True)[1]
        data["deck"] |= {"joints_at_supports": list(joints)} | keys
        return data

    whole = rated(tee([9, 10, 11, 8], [2, 4], redistribute=True), detail=True)
    alone = tee([9]), tee([10, 11], redistribute=True), tee([8])
    assert [each.name for each in whole.decks] == ["Span 1", "Spans 2 and 3", "Span 4"]
    assert [factors(each.result) for each in whole.decks] == [factors(rated(each)) for each in alone]
    assert {each.member for each in whole.decks[1].result.levels["3t"].members} == {"Span 2", "Span 3"}


def test_spans_that_are_alike_are_rated_once():
    data = line([8, 8, 8, 8], [2, 3, 4]) | {"deterioration": [corrosion(19, 21)]}
    result = rated(data)
    assert [(each.title, each.start_m) for each in result.decks] == [("Spans 1, 2 and 4", 0), ("Span 3", 16)]
    assert result.levels["3t"].deck_name == "Span 3"


@pytest.mark.parametrize("name", ["pre-tensioned-deck", "post-tensioned-deck"])
def test_prestressed_spans_rate_as_they_do_alone(name):
    alone = fixture(name)
    alone.pop("deterioration", None)
    whole, length = copy.deepcopy(alone), sum(alone["deck"]["spans_m"])

    def moved(value):
        if isinstance(value, dict):
            return {k: v + length if k in ("from_m", "to_m", "at_m") else moved(v) for k, v in value.items()}
        return [*map(moved, value)] if isinstance(value, list) else value

    deck, prestress = whole["deck"], whole["prestress"]
    deck["joints_at_supports"], deck["spans_m"] = [len(deck["spans_m"]) + 1], deck["spans_m"] * 2
    for holder, key in (
        (deck, "regions"),
        (deck, "detailing"),
        (prestress, "runs"),
        (prestress, "end_blocks"),
    ):
        holder[key] = [*holder.get(key, ()), *moved(holder.get(key, []))]
    # With a difference that changes no factor, so that each is rated.
    deck["permanent_loads"].append({"type": "concrete", "load_kn": 0, "at_m": 1})
    assert parts(whole) == [factors(rated(alone))] * 2


def test_a_reinforced_span_may_stand_beside_a_prestressed_one():
    alone, slab = fixture("pre-tensioned-deck"), fixture("mill-lane")
    whole = alone | {key: alone[key] | slab[key] for key in ("materials", "sections")}
    regions = [*alone["deck"]["regions"], {"from_m": 20, "to_m": 28, "section": "strip"}]
    ends = {"end_supports": {"anchorage_force_kn": 900}}
    whole["deck"] = alone["deck"] | {"spans_m": [20, 8], "joints_at_supports": [2], "regions": regions} | ends
    whole["deterioration"] = [corrosion(18, 24)]
    slab["deck"] |= {key: alone["deck"][key] for key in ("lane_share", "permanent_loads")}
    slab["deck"]["moment_method"], slab["year_built"] = "strain_compatibility", alone["year_built"]
    alone["deck"] |= ends
    assert parts(whole) == [
        factors(rated(alone)),
        factors(rated(slab | {"deterioration": [corrosion(0, 4)]})),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("make", [decks.slab, decks.beams])
def test_skew_grillages_rate_as_they_do_alone(make):
    def deck(spans, **keys):
        data = make(spans, skew_deg=25, **keys)
        places = np.cumsum([0, *spans]).tolist() if make is decks.beams else []
        data["deck"]["diaphragms"] = [{"at_m": x, "section": "main"} for x in places]
        return data

    springs = {"stiffness_kn_mm": 500}
    whole = deck([7, 9], joints_at_supports=[2], bearings=[{"support": 2} | springs])
    whole["deterioration"] = [corrosion(10, 12, "bottom", members=[2])]
    left, right = (
        deck([7], bearings=[{"support": 2} | springs]),
        deck([9], bearings=[{"support": 1} | springs]),
    )
    right["deterioration"] = [corrosion(3, 5, "bottom", members=[2])]
    assert parts(whole) == [factors(rated(each)) for each in (left, right)]


def test_the_loaded_length_is_the_spans():
    def too_long(data):
        return [each.key for each in rated(data).doubts if "model-2" in each.key]

    data = line([20] * 6, name="pre-tensioned-deck")
    data["prestress"]["runs"] = []
    for tendon in data["sections"]["beam"]["tendons"]:
        tendon["prestress_mpa"] = 900
    assert too_long(data)
    data["deck"]["joints_at_supports"] = [2, 3, 4, 5, 6]
    assert not too_long(data)


def peak(built, case, weights, **source):
    """The greatest permanent effect and the greatest of traffic."""
    found = built.on_element(DeckReaction(**source), case).extreme(np.array(weights))
    return np.array([found.permanent, found.traffic]) @ weights


FORCE, MOMENT = np.eye(5)[[N, MY]]


def one_axle():
    return {"traffic": {"own_vehicles": [{"name": "Axles", "axles_kn": [200, 200], "spacings_m": [2]}]}}


def test_a_pier_takes_both_spans_from_one_placing():
    data = line([6, 10], [2], special_share=1) | one_axle()
    built = build_decks(bridge_from_data(data), default_loading())
    case = next(each for each in built.cases if each.vehicle and not each.accompanied)
    ordinary, critical = case.vehicle.factored[case.speed][0][0], case.vehicle.critical
    # By statics: one axle over the joint, and the other 2 m into the longer span.
    assert peak(built, case, FORCE, support=2)[1] == pytest.approx(ordinary * (critical + 8 / 10), rel=1e-3)
    left, right = (peak(built, case, FORCE, support=2, side=side) for side in ("left", "right"))
    assert left[1] == pytest.approx(ordinary * (critical + 4 / 6), rel=1e-3)
    factors = default_loading().factors
    weight = factors.gamma_f3.value * (12 * factors.concrete.value + 2.3 * factors.surfacing.value)
    assert peak(built, case, FORCE, support=2)[0] == pytest.approx(weight * 8, abs=0.02)
    assert right[0] == pytest.approx(weight * 5, abs=0.01)
    # With the bearings 0.8 m apart: the vehicle on the longer span alone.
    moment = peak(built, case, MOMENT, support=2, bearings_apart_mm=800)[1]
    assert moment == pytest.approx(0.4 * ordinary * (critical + 8 / 10), rel=1e-3)


def test_the_moment_on_a_pier_goes_with_its_force_and_encloses_every_placing():
    from scipy.spatial import Delaunay

    built = build_decks(bridge_from_data(line([6, 10], [2], special_share=1) | one_axle()), default_loading())
    case = next(each for each in built.cases if each.vehicle and not each.accompanied)
    ordinary, critical = case.vehicle.factored[case.speed][0][0], case.vehicle.critical
    loads = built.on_element(DeckReaction(support=2, bearings_apart_mm=800), case)
    corners = np.array([each.effects[[N, MY]] for each in loads.traffic[0]])
    assert (np.abs(corners[:, 1]) <= 0.4 * corners[:, 0] + 1e-6).all()
    # By statics, with either axle the critical one.
    x = np.linspace(-2, 16, 700)[:, None] + [0, 2]
    left, right = (x / 6 * ((x > 0) & (x < 6))), (16 - x) / 10 * ((x > 6) & (x < 16))
    for weights in ordinary * np.array([[critical, 1], [1, critical]]):
        pairs = np.column_stack([(left + right) @ weights, 0.4 * (right - left) @ weights])
        inside = 0.999 * pairs + 0.001 * corners.mean(axis=0)
        assert (Delaunay(corners).find_simplex(inside) >= 0).all()


def test_a_piers_lane_load_has_the_length_of_both_spans():
    data = line([20, 20], [2], lane_share=1) | {"traffic": {"model_2": True}}
    single = line([40], lane_share=1) | {"traffic": {"model_2": True}}
    built, span = (build_decks(bridge_from_data(each), default_loading()) for each in (data, single))
    # Each line is a triangle 40 m long, with a peak of 1.
    assert peak(built, MODEL_2, FORCE, support=2)[1] == pytest.approx(
        peak(span, MODEL_2, FORCE, support=1)[1]
    )


@pytest.mark.slow
@pytest.mark.parametrize("make", [decks.slab, decks.beams])
@pytest.mark.parametrize("springs", [[], [{"support": 2, "members": [1, 4], "stiffness_kn_mm": 300}]])
def test_a_grillage_with_its_joint_gives_each_bearing_the_sum_of_both_spans(make, springs):
    from engine.analysis.grillage.reactions import under_member

    def under(data, support, loads):
        built = decks.model(data)
        seat = [*built.mesh.seats()][support - 1]
        return decks.under(built, under_member(built.mesh, seat, 1), loads)

    left, right = [(2, 1, 50), (6.5, 4.2, 80)], [(7.4, 0.9, 70), (12, 3, 60)]
    both = under(make([7, 9], skew_deg=20, joints_at_supports=[2], bearings=springs), 2, left + right)
    first = under(make([7], skew_deg=20, bearings=springs), 2, left)
    own = [each | {"support": 1} for each in springs]
    second = under(make([9], skew_deg=20, bearings=own), 1, [(x - 7, y, load) for x, y, load in right])
    assert both == pytest.approx(first + second, rel=1e-4)


@pytest.mark.slow
def test_a_crosshead_under_a_joint_is_loaded_by_both_spans():
    data = fixture("crosshead-and-abutment")
    deck, span = data["deck"], data["deck"]["spans_m"][0]
    deck |= {"spans_m": [span, span], "joints_at_supports": [2]}
    for holder in (deck, *deck.get("other_members", ())):
        holder["regions"][-1]["to_m"] = 2 * span
    built = build_decks(bridge_from_data(data), FEW_VEHICLES)
    both, left, right = (
        peak(built, NORMAL, FORCE, support=2, members=[2], side=e) for e in (None, "left", "right")
    )
    assert both[0] == pytest.approx(left[0] + right[0])
    assert max(left[1], right[1]) * 0.99 <= both[1] < 0.9 * (left[1] + right[1])
    result = rated(data)
    assert all(each.cases["3t"].assessed for each in result.elements)
    assert any(each.key.startswith("element-joint:") for each in result.doubts)


def test_a_deck_with_joints_is_never_checked_whole():
    with pytest.raises(AssertionError):
        build_deck(bridge_from_data(line([8, 8], [2])), FEW_VEHICLES).findings(NORMAL)


HAUNCH = [{"from_m": 0, "to_m": 16, "section": "strip", "to_section": "strip"}]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"joints_at_supports": [1]}, "deck.joints_at_supports: expected internal supports, from 2 to 2"),
        ({"joints_at_supports": [2, 2]}, "deck.joints_at_supports: expected internal supports"),
        ({"joints_at_supports": [], "joint_supports": {}}, "deck.joint_supports: the deck has no joints"),
        ({"right_support": {"anchorage_force_kn": 1}}, "deck.joint_supports: missing; the two ends"),
        (
            {"internal_supports": {"bearing_edge_mm": 9}},
            "deck.internal_supports: the deck is continuous over no",
        ),
        ({"redistribute": True}, "deck.redistribute: the deck is continuous over no"),
        ({"regions": HAUNCH}, "deck.regions[0]: it passes through the joint at 8 m; end the haunch"),
        (
            {"detailing": [{"bars": "main", "from_m": 0, "to_m": 16}]},
            "deck.detailing[0]: it passes through the joint",
        ),
        (
            {"hinges_m": [11]},
            "deck.hinges_m[0]: with a hinge at 3 m, span 2 is a mechanism (in Span 2, whose pos",
        ),
        ({"joint_supports": {}}, "deck.joint_supports.anchorage_force_kn: missing; CS 455 5.6"),
        ({"joints_at_supports": [], "hinges_m": [8]}, "give joints_at_supports"),
    ],
)
def test_refusals_name_their_place(keys, expected):
    data = line([8, 8], [2])
    data["deck"] |= keys
    assert expected in refusals(data)[0]


def test_a_tendon_may_not_pass_through_a_joint():
    data = line([10, 10], [2], "pre-tensioned-deck")
    assert refusals(data)[0].startswith("prestress.runs[0]: it passes through the joint at 10 m")


def test_the_file_is_written_back_as_it_was():
    bridge = bridge_from_data(line([8, 8], [2]))
    assert read_bridge(dump_bridge(bridge)) == bridge


def test_bars_with_a_run_in_one_span_need_one_in_the_other():
    data = line([8, 8], [2], detailing=[{"bars": "main", "from_m": -0.3, "to_m": 8.3}])
    (refusal,) = refusals(data)
    assert refusal.startswith("deck.detailing: main has a run")
    assert "Span 2" in refusal


def test_so_do_the_bars_of_members_that_differ():
    data = decks.beams([7, 7], joints_at_supports=[2])
    own = {"members": [1], "regions": data["deck"]["regions"]}
    data["deck"]["other_members"] = [own | {"detailing": [{"bars": "bottom", "from_m": 7, "to_m": 14}]}]
    assert refusals(data)[0].startswith("deck.other_members[0].detailing: bottom has a run")


def test_tendons_with_a_run_in_one_span_need_one_in_the_other():
    data = line([20, 20], [2], "pre-tensioned-deck")
    runs = data["prestress"]["runs"]
    runs += [each | {"from_m": 19.7, "to_m": 40.3} for each in runs if each["tendons"] != "sleeved"]
    assert [each.partition(" has")[0] for each in refusals(data)] == ["prestress.runs: sleeved"]


def yield_lines(**keys):
    result = {
        "source": "Invented",
        "method": "Yield lines",
        "dated": "2020-01-01",
        "attachment": {"name": "a.pdf", "sha256": "0" * 64},
        "levels": [{"level": "normal_traffic", "capacity_factor": 1.9}],
    }
    element = {"type": "external", "name": "Y", "subject": "plastic_analysis", "replaces": "slab_bending"}
    return {"elements": [element | {"result": result} | keys]}


def test_an_external_result_replaces_bending_only_in_its_own_spans():
    replaced, plain = factors(rated(line([8]) | yield_lines())), factors(rated(line([8])))
    first, second, third = parts(line([8, 8, 9], [2, 3]) | yield_lines(spans=[1]))
    assert first["18t"][0] == replaced["18t"][0] > plain["18t"][0]
    assert (second, third) == (plain, factors(rated(line([9]))))
    assert factors(rated(line([8, 8], [2]) | yield_lines()))["18t"][0] == replaced["18t"][0]


@pytest.mark.parametrize(
    ("data", "spans"),
    [
        (line([8, 12], [2]), []),
        (line([8, 8], [2]) | {"deterioration": [corrosion(10, 12)]}, []),
        (line([8, 12], [2]), [3]),
        (line([8, 8, 8], [2]), [2]),
    ],
)
def test_an_external_result_names_whole_lengths_where_they_differ(data, spans):
    assert refusals(data | yield_lines(spans=spans))[0].startswith("elements[0].spans: ")


@pytest.mark.parametrize(
    ("joints", "support", "edges", "doubted"),
    [
        ([2], 2, {}, True),
        ([2], 2, {"least_y_mm": -1000}, True),
        ([2], 2, {"greatest_x_mm": 400}, False),
        ([], 3, {}, True),
        ([], 2, {}, False),
    ],
)
def test_punching_where_the_slab_stops_is_in_doubt_without_that_edge(joints, support, edges, doubted):
    data = line([8, 8], joints, "slab-with-details")
    punching = next(each for each in data["elements"] if each["type"] == "column_punching")
    punching["areas"][0]["loads"] = {"reactions": [{"support": support}]}
    result = rated(data | {"elements": [punching | {"edges": edges, "openings": []}]})
    assert any(each.key.startswith("punching-at-an-end") for each in result.doubts) == doubted


@pytest.mark.slow
def test_the_bearings_of_one_side_of_a_joint_coexist_on_a_crosshead():
    def crosshead(spans, sides):
        data = fixture("crosshead-and-abutment")
        deck = data["deck"]
        deck |= {"spans_m": spans, "joints_at_supports": [2] if spans[1:] else [], "divisions": 6}
        deck |= {"diaphragms": [], "detailing": [], "movements": [], "internal_supports": {}}
        for holder in (deck, *deck.get("other_members", ())):
            holder["regions"] = [holder["regions"][0] | {"from_m": 0, "to_m": sum(spans)}]
        elements = [each for each in data["elements"] if each["type"] in ("crosshead", "column")]
        for bearing in elements[0]["bearings"]:
            bearing["reactions"] = [bearing["reactions"][0] | {"side": side} for side in sides]
        built = build_decks(bridge := bridge_from_data(data | {"elements": elements}), FEW_VEHICLES)
        return rated_elements(bridge, FEW_VEHICLES, built)[0].findings(NORMAL)[0].factor

    assert crosshead([15, 15], ["left"]) == pytest.approx(crosshead([15], [None]), rel=1e-3)
    assert crosshead([15, 15], ["left", "right"]) == pytest.approx(crosshead([15, 15], [None]), rel=1e-3)
