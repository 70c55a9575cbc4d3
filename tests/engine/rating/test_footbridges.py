"""Footbridges, against statics and a separate brute force. Expected values are model-calculated."""

import random
from dataclasses import replace

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.bridge.traffic import OwnVehicle
from engine.errors import InputError
from engine.forecast.forecasting import forecast
from engine.forecast.inputs import ForecastInputs, Observations
from engine.loading import default_loading, loading_hash
from engine.loading.cases import level_case
from engine.mechanics.limits import M
from engine.opinions.governing import second_opinions
from engine.rating import rate
from engine.rating.assessment import Assessment
from engine.rating.plausibility import doubts
from engine.screening.full import screen_fully
from engine.screening.verdict import Movement
from engine.studies.inputs import StudyInputs
from engine.studies.study import study
from tests.engine.decks import beams, fixture, strip
from tests.engine.prestress.separate import random_beam
from tests.engine.properties.generate import imported
from tests.engine.reference import Deck, ordinates, random_deck
from tests.support.footbridges import TRACTOR, on_foot

#: γfL × γf3.
GAMMA = 1.5 * 1.1
slow = pytest.mark.slow


def rated(data, **options):
    return rate(bridge_from_data(data), **options)


def simple_span(**options):
    return on_foot(Deck([10], 4000, 1000, 150, 900, 1).data(), **options)


def test_a_simple_span_carries_the_crowd_that_statics_gives():
    force = 4000 * 250 / 1.15
    resistance = force * 740 * (1 - 0.84 * force / (20 * 400 * 740)) / 1e6
    spare = resistance - 1.1 * (1.15 * 7.68 + 1.75 * 2) * 10**2 / 8
    result = rated(simple_span(vehicle=TRACTOR | {"axles_kn": [20, 40]}))
    # Over the moment of 1 kN/m² on 2 m of width.
    assert spare / (GAMMA * 2 * 12.5) == pytest.approx(9.564, abs=1e-3)
    assert (result.rating, result.headline) == ("footbridge", "Crowd of 9.56 kN/m²")
    assert result.footbridge.required_kn_m2 == 5 and result.loading.hash == loading_hash(default_loading())
    assert [*result.levels] == ["crowd", "service_vehicle"] and not result.fire_engines
    # The heavier axle is at x, with no impact, no crowd and no second vehicle.
    x = np.linspace(2.4, 10, 2001)[:-1]
    moments = GAMMA * (10 - x) / 10 * (40 * x + 20 * (x - 2.4))
    factor = ((resistance - 1.1 * (1.15 * 7.68 + 3.5) * x * (10 - x) / 2) / moments).min()
    assert result.footbridge.service_vehicle_factor == pytest.approx(factor, abs=2e-3)


@pytest.mark.parametrize(
    ("crowd", "axles", "rating", "deciding", "headline"),
    [
        (9.5, [20, 40], "footbridge", "crowd", "Crowd of 9.55 kN/m²"),
        (9.6, [20, 40], "below_crowd", "crowd", "Crowd of 9.56 kN/m²"),
        (5, [80, 150], "crowd_only", "service_vehicle", "Crowd of 9.56 kN/m², service vehicle fails"),
        (10, [80, 150], "below_crowd", "crowd", "Crowd of 9.56 kN/m², service vehicle fails"),
    ],
)
def test_the_crowd_and_the_vehicle_each_count(crowd, axles, rating, deciding, headline):
    result = rated(simple_span(vehicle=TRACTOR | {"axles_kn": axles}, crowd_kn_m2=crowd), detail=False)
    assert (result.rating, result.deciding_level, result.headline) == (rating, deciding, headline)


def test_what_is_left_out_is_said_and_lorries_are_not_mentioned():
    result = rated(simple_span(vehicle=None, crowd_kn_m2=4))
    assert [*result.levels] == ["crowd"] and result.rating == "footbridge"
    assert {f"footbridge-{e}" for e in ("vibration", "parapets", "collision", "accidental")} <= {
        each.key for each in result.not_assessed
    }
    assert "footbridge-light-crowd" in [each.key for each in result.doubts]
    assert not [
        word
        for word in ("lane", "convoy", "normal traffic")
        if word in result.model_dump_json().lower().replace("lane_factor", "").replace("plane", "")
    ]


def test_a_road_bridges_result_has_no_new_key():
    assert "footbridge" not in rated(fixture("mill-lane"), detail=False).model_dump(mode="json")


def crowds(deck, x):
    """Factored moment and shear of a crowd on 2 m, wherever each mixture of the two is adverse."""
    edges = np.unique([*np.linspace(0, sum(deck.spans), 3000), x])
    lines = np.array(ordinates(deck.spans, x, (edges[1:] + edges[:-1]) / 2)) * np.diff(edges)
    angles = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    mixtures = np.column_stack([np.cos(angles), np.sin(angles)]) @ (
        lines / np.abs(lines).max(axis=1)[:, None]
    )
    return GAMMA * 10 * lines @ (mixtures > 0).T


def tractors(deck, x):
    found = []
    for offsets in np.array([[0, 2.4], [0, -2.4]]):
        fronts = np.concatenate(
            [np.arange(-3, sum(deck.spans) + 3, 0.05), x - offsets + 1e-8, x - offsets - 1e-8]
        )
        found.append(np.array(ordinates(deck.spans, x, fronts[:, None] + offsets)) @ [40, 75])
    return GAMMA * deck.share * np.hstack(found)


def as_placed(deck, x, traffic):
    loads = [(axle.at_m, axle.load_kn * each.share) for each in traffic.vehicles for axle in each.axles]
    for each in traffic.loads:
        edges = np.unique([*np.linspace(each.from_m, each.to_m, 400), np.clip(x, each.from_m, each.to_m)])
        loads += zip((edges[1:] + edges[:-1]) / 2, each.load * np.diff(edges), strict=True)
    at, sizes = np.reshape(loads, (-1, 2)).T
    return GAMMA * np.array(ordinates(deck.spans, x, at)) @ sizes


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(each, marks=slow) for each in (*range(2, 24), 100, 103))]
)
def test_nothing_fails_below_the_factor_and_something_just_above(seed):
    deck, pick = random_deck(seed)
    spans = (max(deck.spans) * pick.uniform(0.6, 1, 6)).round(1).tolist() if seed >= 100 else deck.spans
    deck = replace(deck, spans=spans, share=1)
    result = rated(on_foot(deck.data()))
    for level, loads in (("crowd", crowds), ("service_vehicle", tractors)):
        found = result.levels[level]
        for x in deck.sections(pick) if found.capacity_factor else ():
            assert not deck.fails(x, *0.9995 * found.capacity_factor * loads(deck, x)).any(), (level, x)
        for each in found.members:
            axles = [axle.at_m for vehicle in each.traffic.vehicles for axle in vehicle.axles]
            near = [at + nudge for at in axles for nudge in (-1e-7, 1e-7) if abs(at - each.position_m) < 1e-3]
            near += (each.position_m + np.array([-6e-4, -1e-5, 1e-5, 6e-4])).tolist()
            multiple = 1.002 * (each.capacity_factor + 0.001)
            effects = ((x, multiple * as_placed(deck, x, each.traffic)) for x in near if 0 < x < sum(spans))
            assert any(deck.fails(x, *own, slack=0.5) for x, own in effects), (level, each)


@slow
@pytest.mark.parametrize("seed", range(12))
def test_a_prestressed_beam_has_the_factor_of_its_worst_crowd(seed):
    beam, pick = random_beam(seed)
    members, length = rated(on_foot(beam.data(), vehicle=None)).levels["crowd"].members, sum(beam.spans)
    for effect in ("moment", "shear"):
        worst = min((e for e in members if e.effect == effect), key=lambda e: e.capacity_factor)
        places = *(worst.position_m + np.array([-6e-4, 6e-4])), *pick.uniform(0, length, 6)
        loads = {x: crowds(beam, x) for x in np.clip(places, 1e-5, length - 1e-5).tolist()}
        for share, fails in ((0.999, False), (1.01, True)):
            multiple = share * worst.capacity_factor + 0.001 * fails
            assert any(beam.fails(x, *multiple * e, (effect,)).any() for x, e in loads.items()) == fails, (
                worst
            )


def test_the_crowd_stands_on_one_of_two_spans_and_the_pier_takes_both():
    result = rated(fixture("footbridge"))
    assert [(e.from_m, e.to_m) for e in result.levels["crowd"].traffic.loads] == [pytest.approx((0, 15))]
    # Two equal spans: 5wL/4 on the pier, and from -wL/16 to 7wL/16 at an end.
    whole = GAMMA * 5 * 2.1 * 15
    assert result.reactions[1].traffic_kn["crowd"] == pytest.approx((0, 1.25 * whole), abs=0.02)
    assert result.reactions[0].traffic_kn["crowd"] == pytest.approx((-whole / 16, 7 * whole / 16), abs=0.02)


def test_the_loss_at_which_each_loading_fails_is_that_of_a_fresh_rating():
    data = fixture("footbridge")
    for level, loss in rated(data).sensitivity[0].failing_loss_pct.items():
        for tried, verdict in ((loss, "pass"), (loss + 0.2, "fail")):
            data["deterioration"][0]["section_loss_pct"] = tried
            assert rated(data, detail=False).levels[level].verdict == verdict


@slow
def test_a_grillage_takes_the_crowd_on_its_footways_and_one_vehicle():
    data = on_foot(beams((10,), 4, 2.0))
    data["deck"]["footways"] = [{"from_m": 0.5, "to_m": 3}, {"from_m": 4, "to_m": 6.5}]
    result = rated(data)
    support = next(each for each in result.reactions if each.member is None)
    # A grillage's reactions are raised by 2% for the step of its sweep.
    assert support.traffic_kn["crowd"][1] == pytest.approx(1.02 * GAMMA * 5 * 5 * 10 / 2, abs=0.2)
    assert support.traffic_kn["service_vehicle"][1] == pytest.approx(1.02 * GAMMA * (75 + 40 * 0.76), abs=0.2)
    for each in result.levels["service_vehicle"].members:
        assert len(each.traffic.vehicles) <= 1 and not each.traffic.loads
        assert all(
            min(abs(e.across_m - y) for y in (0.5, 3, 4, 6.5)) + 1e-6 >= 0.75 for e in each.traffic.vehicles
        )
    assert not [each for each in result.levels["crowd"].members if each.traffic.vehicles]


@slow
def test_two_beams_of_a_grillage_each_take_half_of_the_crowd():
    data = on_foot(beams((10,), 2, 1.25), vehicle=None)
    width = data["deck"]["width_m"]
    data["deck"]["footways"] = [{"from_m": 0.5, "to_m": width - 0.5}]
    sagging = next(
        e for e in rated(data).levels["crowd"].members if (e.member, e.effect) == ("Beam 1", "moment")
    )
    x = sagging.position_m
    assert sagging.traffic_effect == pytest.approx(GAMMA * 5 * (width - 1) / 2 * x * (10 - x) / 2, rel=0.02)


def test_a_pinned_portal_takes_the_crowd_as_its_closed_form_does():
    data = fixture("portal")
    section = strip(300, 12, 25) | {"concrete": next(iter(data["materials"]))}
    section["bars"] = [each | {"steel": [*data["materials"]][1]} for each in section["bars"]]
    data["sections"], data["deterioration"] = {"slab": section}, []
    data["deck"] = {
        "analysis": "frame",
        "form": "portal",
        "spans_m": [6],
        "height_m": 3,
        "roof": {"section": "slab"},
        "walls": {"section": "slab"},
        "feet": {"type": "pinned", "anchorage_force_kn": 300},
        "backfill": False,
        "carriageways": [{"from_m": 0, "to_m": 2}],
        "permanent_loads": [{"type": "self_weight"}],
    }
    found = Assessment(bridge_from_data(on_foot(data)), default_loading(), by_member=True).of_deck[
        level_case("crowd")
    ]
    roof = next(e for e in found if e.place.member.startswith("Roof") and e.words.effect == "moment")
    # The corners take wL² / 4(2k + 3), where k = h / L.
    x, w = roof.place.along, GAMMA * 5
    assert roof.actions()[1, M] == pytest.approx(w * x * (6 - x) / 2 - w * 36 / 16, rel=0.01)
    assert not roof.placed.vehicles and roof.placed.loads[0].load == 5


@slow
def test_a_half_joint_takes_the_reaction_of_the_crowd_on_its_span():
    data = on_foot(fixture("half-joints"), vehicle=None)
    start, end = data["deck"]["hinges_m"]
    result = rated(data, detail=False)
    expected = 1.005 * GAMMA * 5 * 2 * (end - start) / 2
    assert f"{expected:.1f} kN" in result.elements[0].cases["crowd"].traffic.description


def test_imported_effects_of_a_crowd_rate_as_the_same_effects_of_lorries():
    data = imported(random.Random(1))
    factor = rated(data).levels["normal_traffic"].capacity_factor
    data["deck"]["load_cases"][1]["level"] = "crowd"
    result = rated(on_foot(data))
    assert result.levels["crowd"].capacity_factor == factor
    assert result.rating != "footbridge" and result.headline.endswith("service vehicle not assessed")
    data["deck"]["load_cases"][1]["level"] = "service_vehicle"
    assert rated(on_foot(data)).headline.startswith("Crowd not assessed")


@slow
@pytest.mark.parametrize(
    "name", ["arch", "box-culvert", "crosshead-and-abutment", "pier", "post-tensioned-deck", "skew-slab"]
)
def test_the_crowd_that_is_carried_does_not_depend_on_that_required(name):
    light, heavy = (rated(on_foot(fixture(name), crowd_kn_m2=e), detail=False).footbridge for e in (5, 10))
    assert heavy.crowd_kn_m2 == pytest.approx(light.crowd_kn_m2, rel=0.003)
    assert heavy.service_vehicle_factor == light.service_vehicle_factor


def with_bearing(data, *effects, **loads):
    """A bearing on the span's concrete."""
    bearing = {"type": "bearing_stress", "name": "Bearing", "concrete": next(iter(data["materials"]))}
    sizes = {"contact_x_mm": 100, "contact_y_mm": 100}
    return data | {"elements": [bearing | sizes | {"loads": {"effects": list(effects), **loads}}]}


def given(name, kind, n_kn, **others):
    return {"name": name, "kind": kind, "factored": True, "n_kn": n_kn, **others}


#: Eq 10.6 for 100 mm square on concrete of 30 MPa: 0.6 × 30 / 1.5 × 100², in kN.
BEARING_KN = 120


@pytest.mark.parametrize("required", [2, 5, 8])
def test_the_crowds_factor_does_not_multiply_effects_for_any_level(required):
    effects = (
        given("Deck", "concrete", 30),
        given("Braking", "traffic", 70, level="any"),
        given("People", "traffic", 25, level="crowd", crowd_kn_m2=5),
    )
    result = rated(with_bearing(simple_span(vehicle=None, crowd_kn_m2=required), *effects))
    assert result.footbridge.crowd_kn_m2 == pytest.approx(5 * (BEARING_KN - 100) / 25, abs=0.011)
    assert (result.rating == "footbridge") == (required < 4)


@pytest.mark.parametrize(("braking", "headline"), [(85, "Crowd of 9.56 kN/m²"), (95, "Crowd of 0.00 kN/m²")])
def test_an_element_that_no_crowd_loads_passes_or_fails_outright(braking, headline):
    effects = given("Deck", "concrete", 30), given("Braking", "traffic", braking, level="any")
    assert rated(with_bearing(simple_span(vehicle=None), *effects)).headline == headline


@pytest.mark.parametrize(
    ("required", "stated", "carried", "warned"),
    [
        (5, None, 5.5, False),
        (8, None, 5.5, True),
        (3, None, 3.3, True),
        (3, 5, 5.5, False),
        (8, 8, 8.8, False),
    ],
)
def test_an_external_result_holds_for_the_crowd_that_it_was_found_for(required, stated, carried, warned):
    found = {"source": "Report", "dated": "2026-01-01", "method": "By hand"}
    found["attachment"] = {"name": "a.pdf", "sha256": "a" * 64}
    found["levels"] = [{"level": "crowd", "capacity_factor": 1.1, "crowd_kn_m2": stated}]
    element = {"type": "external", "name": "Bearings", "subject": "bearing", "result": found}
    result = rated(simple_span(vehicle=None, crowd_kn_m2=required) | {"elements": [element]})
    assert result.footbridge.crowd_kn_m2 == pytest.approx(carried, abs=0.011)
    assert (result.rating == "footbridge") == (carried > required)
    assert ("footbridge-unstated-crowd" in [each.key for each in result.warnings]) == warned


@pytest.mark.parametrize(("required", "stated", "multiple"), [(10, None, 2), (10, 10, 1), (2, 4, 0.5)])
def test_imported_effects_are_scaled_to_the_required_crowd(required, stated, multiple):
    data = imported(random.Random(1))
    factor = rated(data).levels["normal_traffic"].capacity_factor
    data["deck"]["load_cases"][1] |= {"level": "crowd", "crowd_kn_m2": stated}
    found = rated(on_foot(data, vehicle=None, crowd_kn_m2=required)).levels["crowd"]
    assert found.capacity_factor == pytest.approx(factor / multiple, abs=3e-3)


def uplifts(data):
    return [each.key for each in rated(data, detail=False).doubts if "lift" in each.key]


def test_uplift_is_checked_under_the_crowd_of_the_headline():
    # By the three-moment equation, an end takes 1.3125 w from load on every span, and -1.5 w from the middle alone.
    # With 10.6 kN/m of permanent load it lifts at 1.3125 × 10.6 / (1.5 × 1.65) = 5.6 kN/m² on 1 m.
    deck = Deck([6, 12, 6], 6000, 6000, 100, 900, 1).data()
    assert rated(on_foot(deck, None, 1), detail=False).footbridge.crowd_kn_m2 > 10
    assert uplifts(on_foot(deck, None, 1, crowd_kn_m2=2)) == ["crowd-uplift"]
    assert uplifts(on_foot(deck, None, 1, crowd_kn_m2=10)) == ["uplift"]
    # A bearing holds the headline to 3 kN/m², which lifts nothing.
    effects = given("Deck", "concrete", 30), given("People", "traffic", 60, level="crowd", crowd_kn_m2=2)
    assert not uplifts(with_bearing(on_foot(deck, None, 1, crowd_kn_m2=2), *effects))


def test_a_bearing_that_the_headlines_crowd_would_lift_is_named():
    effects = given("Deck", "concrete", 30), given("People", "traffic", -20, level="crowd")
    assert uplifts(with_bearing(simple_span(vehicle=None), *effects)) == ["crowd-uplift:Bearing"]


def test_a_crowd_on_a_hinged_deck_is_not_told_in_slivers():
    data = on_foot(Deck([11.1, 10.9, 10.4], 4800, 8800, 300, 1500, 1).data(), None)
    data["deck"]["hinges_m"] = [13.3]
    for each in rated(data).levels["crowd"].members:
        # Off the section's span, the lines of moment and shear keep one proportion, so their cells tie.
        assert each.traffic.description.count(" to ") <= 3, each.traffic.description


def test_slips_in_the_service_vehicle_are_doubted():
    def doubted(data):
        return [each.key for each in doubts(bridge_from_data(data), default_loading())]

    data = fixture("footbridge")
    assert not doubted(data)
    data["deck"]["lane_share"] = 0.05
    data["traffic"]["footbridge"]["service_vehicle"]["axles_kn"] = [4, 7.5]
    assert doubted(data) == [
        "doubt-service-tonnes:traffic.footbridge.service_vehicle.axles_kn",
        "doubt-vehicle-share:deck.lane_share",
    ]


@slow
@pytest.mark.parametrize("name", ["skew-slab", "portal", "crosshead-and-abutment"])
def test_the_working_does_not_speak_of_lanes_or_impact(name):
    text = rated(on_foot(fixture(name))).model_dump_json()
    assert not [each for each in ("Lane factor", "with impact", "normal traffic's") if each in text]


def test_an_empty_key_is_not_taken_for_a_road_bridge():
    data = fixture("footbridge") | {"traffic": {"footbridge": None}}
    assert {*refusal(data)} == {("traffic", "footbridge")}
    road = bridge_from_data(fixture("mill-lane"))
    assert bridge_from_data(fixture("mill-lane") | {"traffic": road.traffic.model_dump(mode="json")}) == road


@pytest.mark.parametrize("width", ["0.0", "0e0", 0.0])
def test_a_crowd_needs_some_width(width):
    assert {*refusal(simple_span(width=width))} == {("deck", "footway_width_m")}


def refusal(data):
    with pytest.raises(InputError) as error:
        bridge_from_data(data)
    return {each.path: each.message for each in error.value.problems}


def test_each_kind_of_bridge_is_refused_what_belongs_to_the_other():
    road, foot = fixture("mill-lane"), fixture("footbridge")
    del road["deck"]["lane_share"], foot["deck"]["lane_share"], foot["deck"]["footway_width_m"]
    assert refusal(road)["deck", "lane_share"].startswith("missing")
    assert {*refusal(foot)} == {("deck", "lane_share"), ("deck", "footway_width_m")}
    foot = fixture("footbridge")
    foot["traffic"]["special_vehicles"] = ["SV80"]
    assert "no road traffic; leave out special_vehicles" in refusal(foot)["traffic",]
    given = imported(random.Random(1))
    assert "no road traffic" in refusal(on_foot(given))["deck", "load_cases", 1, "level"]
    given["deck"]["load_cases"][1]["level"] = "crowd"
    assert "is for a footbridge" in refusal(given)["deck", "load_cases", 1, "level"]


@pytest.mark.parametrize("name", ["skew-slab", "portal"])
def test_a_wide_deck_needs_a_carriageway_or_else_a_footway_that_its_vehicle_fits(name):
    road, foot = fixture(name), on_foot(fixture(name))
    assert "no road traffic" in refusal(road | {"traffic": foot["traffic"]})["deck", "carriageways"]
    assert refusal(foot | {"traffic": {}})["deck", "carriageways"].startswith("missing")
    foot["deck"]["footways"] = [{"from_m": 1, "to_m": 2.4}]
    assert "needs 1.5 m" in refusal(foot)["deck", "footways"]
    foot["deck"]["footways"] = []
    assert refusal(foot)["deck", "footways"].startswith("missing")


def test_a_footbridges_grillage_keeps_the_rules_of_any_other():
    road = fixture("skew-slab")
    road["deck"]["edge_cantilevers"] = {"near_m": 5, "far_m": 5}
    assert refusal(on_foot(road)) == refusal(road)


def test_no_abnormal_load_passes_however_light():
    vehicle = OwnVehicle(name="Barrow", axles_kn=(1,))
    found = screen_fully(bridge_from_data(simple_span()), default_loading(), vehicle, Movement()).screened
    assert (found.verdict, found.referrals) == ("fail", ("It is a footbridge, and carries no road traffic.",))


@slow
def test_a_study_finds_that_a_repair_lets_the_vehicle_cross():
    data = fixture("footbridge")
    found = study(bridge_from_data(data), StudyInputs(), default_loading())
    repair = next(each for each in found.alternatives if each.key == "repair:#1")
    fresh = rated(data | {"deterioration": []}, detail=False)
    assert (found.target, repair.gain, repair.standing.rating) == ("service_vehicle", 1, fresh.rating)
    assert repair.standing.capacity_factors == {key: e.capacity_factor for key, e in fresh.levels.items()}
    assert {"surface", "lanes", "grillage"} <= {each.key for each in found.not_run}


def test_a_forecast_follows_whichever_loading_is_lost_first():
    data = fixture("footbridge")
    data["deterioration"][0]["section_loss_pct"] = 5
    bridge, inputs = bridge_from_data(data), ForecastInputs(rates=[{"defect": "#1", "pct_per_year": 1}])
    found = forecast(bridge, inputs, Observations(), 2027, default_loading())
    losses = rate(bridge).sensitivity[0].failing_loss_pct
    for level, loss in losses.items():
        assert found.levels[level].year == pytest.approx(2027 + loss - 5, abs=1.01)
    assert found.loss == found.levels["service_vehicle"]
    assert found.summary == f"Service vehicle loading is lost in {found.loss.year}."


def test_second_opinions_are_given_on_both_loadings():
    bridge = bridge_from_data(fixture("footbridge"))
    found = second_opinions(bridge, default_loading(), rate(bridge))
    assert [each.loading for each in found.comparisons] == ["Service vehicle", "Crowd"]
    assert all(0.9 < one.ratio < 1.1 for each in found.comparisons for one in each.opinions)


def test_redistribution_serves_the_loading_that_fails():
    data = on_foot(Deck([12, 12], 6000, 3000, 100, 900, 1).data(), TRACTOR | {"axles_kn": [60, 110]}, 1)
    data["sections"]["beam"]["bars"][0]["diameter_mm"] = 25
    before = rated(data, detail=False)
    data["deck"]["redistribute"] = True
    after = rated(data, detail=False)
    assert (before.rating, before.levels["service_vehicle"].check) == ("crowd_only", "Hogging moment")
    assert after.footbridge.service_vehicle_factor > before.footbridge.service_vehicle_factor
