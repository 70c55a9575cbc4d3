"""Several decks in one file. Each must rate as a file of that deck alone does."""

from dataclasses import replace

import numpy as np
import pytest
import yaml

from engine.bridge import bridge_from_data, read_bridge
from engine.bridge.traffic import OwnVehicle
from engine.errors import InputError
from engine.forecast.forecasting import forecast
from engine.forecast.inputs import ForecastInputs, Observations
from engine.loading.cases import level_case
from engine.loading.combinations import MY, N
from engine.opinions.governing import second_opinions
from engine.rating import RatingResult, rate, validate
from engine.rating.assessment import Assessment
from engine.screening.full import screen_fully
from engine.screening.quick import is_quick
from engine.screening.verdict import Movement
from engine.studies.inputs import StudyInputs
from engine.studies.study import study
from tests.engine import decks
from tests.engine.bridges import case, fixture
from tests.engine.decks import FEW_VEHICLES

RUST = {"type": "local_corrosion", "bars": "main", "from_m": 3, "to_m": 5, "section_loss_pct": 30}


def slab(span, **keys):
    data = fixture("mill-lane")
    data["deck"] |= {"spans_m": [span], "regions": [{"from_m": 0, "to_m": span, "section": "strip"}]} | keys
    return data


def together(first, **others):
    records = [
        {"deck": first.get("deck_name", "Main deck")} | each for each in first.get("deterioration", ())
    ]
    whole = first | {"other_decks": [], "deterioration": records}
    for name, each in others.items():
        whole |= {key: each[key] | whole[key] for key in ("materials", "sections")}
        whole["other_decks"].append(
            {"name": name, "deck": each["deck"], "prestress": each.get("prestress", {})}
        )
        whole["deterioration"] += [record | {"deck": name} for record in each.get("deterioration", ())]
    return whole


def rated(data, detail=False):
    return rate(bridge_from_data(data), FEW_VEHICLES, detail=detail)


def factors(result):
    return {key: each.capacity_factor for key, each in result.cases.items()}


def keys(notices):
    return [each.key for each in notices]


def test_each_deck_rates_as_it_does_alone_and_the_least_governs_every_loading():
    box = fixture("box-culvert")
    shared = {key: box[key] for key in ("traffic", "year_built")}
    files = (
        slab(5) | shared,
        box,
        fixture("pre-tensioned-deck") | shared,
        slab(7) | shared | {"deterioration": [RUST]},
    )
    result = rated(together(files[0], Subway=files[1], Beams=files[2], Widening=files[3]))
    alone = [factors(rated(each)) for each in files]
    assert [factors(each.result) for each in result.decks] == alone
    assert factors(result) == {key: min(each[key] for each in alone) for key in alone[0]}
    names = [each.name for each in result.decks]
    assert names == ["Main deck", "Subway", "Beams", "Widening"]
    for key, each in result.cases.items():
        assert alone[names.index(each.deck_name)][key] == each.capacity_factor
        assert each.place.startswith(f"{each.deck_name}: ")
    assert [(each.index, each.title.rpartition("(")[2][:-1]) for each in result.defects] == [
        (0, "Subway"),
        (1, "Widening"),
    ]


def test_the_working_is_the_governing_decks_and_the_result_can_be_stored():
    result = rated(together(slab(5), Long=slab(8) | {"deterioration": [RUST]}), detail=True)
    level, own = result.levels["18t"], result.decks[1].result
    assert [result.calculations[key].steps for key in level.working] == [
        own.calculations[key].steps for key in own.levels["18t"].working
    ]
    assert own.sensitivity
    assert all(each.working in result.calculations for each in (*result.defects, *result.materials))
    assert RatingResult.model_validate_json(result.model_dump_json()) == result


def test_a_plain_bridges_result_has_no_new_keys():
    text = rated(slab(8)).model_dump_json()
    assert '"decks"' not in text
    assert '"deck_name"' not in text


def test_a_doubt_on_any_deck_stands_with_its_name_and_its_own_path():
    other = slab(5, lane_share=0.1, permanent_loads=[{"type": "self_weight"}])
    found = {each.key: each for each in rated(together(slab(8), Widening=other)).doubts}
    share = found["doubt-lane-share:other_decks[0].deck.lane_share"]
    assert share.title.startswith("Widening: ")
    assert share.text.startswith("Deck › Lane share is 0.1")
    assert found["no-surfacing:@Widening"].title.startswith("Widening: ")


def test_no_two_notices_share_a_key():
    result = rated(
        fixture("whole-bridge") | {"other_decks": fixture("whole-bridge")["other_decks"][1:], "elements": []}
    )
    for notices in (result.warnings, result.not_assessed, result.assumptions, result.readings):
        assert len(set(keys(notices))) == len(notices)


def test_model_2_passes_over_a_frame_and_says_so():
    data = slab(8) | {"traffic": {"model_2": True}}
    result = rated(together(data, Subway=fixture("box-culvert")))
    assert result.model_2.k == rated(data).model_2.k
    assert "deck-model-2" in keys(result.not_assessed)


def test_model_2_passes_over_a_buried_deck_and_says_so():
    data = slab(8) | {"traffic": {"model_2": True}}
    cover = {"surfacing_mm": 100, "fill_mm": 900, "fill_unit_weight_kn_m3": 20}
    result = rated(together(data, Buried=slab(4, cover=cover)), detail=True)
    assert result.model_2.k == rated(data).model_2.k
    assert factors(result.decks[1].result) == factors(rated(slab(4, cover=cover) | {"traffic": {}}))
    assert "deck-model-2" in keys(result.not_assessed)


def test_a_vehicle_that_imported_effects_lack_is_not_taken_to_pass():
    data = case("imported/portal-frame")
    result = rated(together(data | {"traffic": {"special_vehicles": ["SV196"]}}, Approach=slab(5)))
    assert result.special_vehicles["SV196"].verdict == "not_assessed"
    assert result.levels["3t"].assessed


def pier(*reactions):
    column = next(each for each in fixture("pier")["elements"] if each["type"] == "column")
    data = together(slab(6), East=slab(8))
    data["materials"] = fixture("pier")["materials"] | data["materials"]
    return data | {"elements": [column | {"loads": {"reactions": list(reactions)}, "deterioration": []}]}


def test_an_element_under_two_decks_takes_both():
    def force(data):
        element = Assessment(bridge_from_data(data), FEW_VEHICLES, only=["3t"]).elements[0]
        return element.context.loads(element.given.loads, level_case("3t")).extreme(np.eye(5)[N]).at(1)[N]

    data = pier({"support": 2}, {"deck": "East", "support": 1})
    alone = [pier({"support": 1}) | {"deck": slab(span)["deck"], "other_decks": []} for span in (6, 8)]
    assert force(data) == pytest.approx(sum(map(force, alone)))
    result = rated(data)
    assert "element-decks" in keys(result.assumptions)
    assert "element-one-deck:Pier column" not in keys(result.doubts)


def test_an_element_under_one_deck_is_in_doubt_until_the_file_says_that_it_is_so():
    assert "element-one-deck:Pier column" in keys(rated(pier({"support": 2})).doubts)
    assert "element-one-deck:Pier column" not in keys(rated(pier({"support": 2, "only_this": True})).doubts)


@pytest.mark.parametrize("jointed", [True, False])
@pytest.mark.parametrize(
    ("first", "second", "doubted"),
    [
        ({}, {}, True),
        ({"x_mm": 100}, {"x_mm": 100}, True),
        ({"bearings_apart_mm": 0}, {}, True),
        ({"bearings_apart_mm": 0}, {"bearings_apart_mm": 0}, False),
        ({"x_mm": -250}, {"x_mm": 250}, False),
    ],
)
def test_two_lines_of_bearings_are_in_doubt_until_they_are_placed(jointed, first, second, doubted):
    if jointed:
        data = pier({"support": 2, "side": "left"} | first, {"support": 2, "side": "right"} | second)
        data |= {"other_decks": [], "deck": slab(12, spans_m=[6, 6], joints_at_supports=[2])["deck"]}
    else:
        data = pier({"support": 2} | first, {"deck": "East", "support": 1} | second)
    assert ("element-two-lines:Pier column" in keys(rated(data).doubts)) == doubted


def test_a_failing_pier_is_not_charged_with_traffic_that_the_vehicle_displaces():
    """At low speed the vehicle is lighter, and on these short spans it leaves room for little else."""
    data = pier({"support": 2, "bearings_apart_mm": 600, "share": 16})
    data |= {"other_decks": [], "deck": slab(16, spans_m=[8, 8], joints_at_supports=[2])["deck"]}
    whole = fixture("whole-bridge")
    data["elements"] = [whole["elements"][0] | {"loads": data["elements"][0]["loads"]}]
    data |= {"materials": data["materials"] | whole["materials"], "traffic": {"special_vehicles": ["SV80"]}}
    data["deck"] |= {"lane_share": 0.4, "special_share": 0.34}
    found = Assessment(bridge_from_data(data), FEW_VEHICLES)
    ((element, findings),) = found.of_elements.items()
    cases = {(each.speed, each.accompanied): each for each in found.cases if each.vehicle}
    normal, low, alone = (
        findings[cases[e]][0].factor for e in (("normal", True), ("low", True), ("low", False))
    )
    assert normal < low <= alone < 1
    # The chord that starts at the factor meets the true reactions there, so they must be carried.
    exact = element.checker.findings(replace(cases["low", True], chord_from=low))
    assert min(each.factor for each in exact) >= low - 1e-4


def test_an_external_result_replaces_the_bending_of_its_own_deck_alone():
    result = {
        "source": "Invented",
        "method": "Yield lines",
        "dated": "2020-01-01",
        "attachment": {"name": "a.pdf", "sha256": "0" * 64},
        "levels": [{"level": "normal_traffic", "capacity_factor": 1.4}],
    }
    external = {"type": "external", "name": "Y", "subject": "plastic_analysis", "replaces": "slab_bending"}
    external |= {"result": result}
    with pytest.raises(InputError, match=r"elements\[0\]\.deck: missing"):
        rated(together(slab(7), East=slab(8)) | {"elements": [external]})
    found = rated(together(slab(7), East=slab(8)) | {"elements": [external | {"deck": "East"}]})
    alone = rated(slab(7)), rated(slab(8) | {"elements": [external]})
    assert factors(found.decks[0].result) == factors(alone[0])
    assert factors(found) == {key: min(factors(each)[key] for each in alone) for key in found.cases}
    assert factors(alone[1])["18t"] > factors(rated(slab(8)))["18t"]


def test_screening_covers_every_deck():
    vehicle = OwnVehicle(name="Crane", axles_kn=(120, 120, 120), spacings_m=(1.6, 1.6))
    bridges = [bridge_from_data(each) for each in (together(slab(4), East=slab(8)), slab(8))]
    whole, alone = (screen_fully(each, FEW_VEHICLES, vehicle, Movement()) for each in bridges)
    assert not is_quick(bridges[0])
    assert whole.screened.reserve.factor == alone.screened.reserve.factor
    assert whole.screened.reserve.place.startswith("East: ")
    assert [each.steps for each in whole.working()] == [each.steps for each in alone.working()]


def weak_second_deck():
    """And that deck alone."""
    alone = slab(8) | {"deterioration": [RUST | {"label": "D1", "section_loss_pct": 10}]}
    return bridge_from_data(together(slab(4), East=alone)), bridge_from_data(alone)


@pytest.mark.slow
def test_a_study_changes_every_deck():
    inputs = {"surfacing_now_mm": 100, "surfacing_mm": 50, "lane_share": 0.3}
    whole, alone = (
        {
            e.key: e.standing.capacity_factors
            for e in study(bridge, StudyInputs(**own), FEW_VEHICLES).alternatives
        }
        for bridge, own in zip(weak_second_deck(), (inputs | {"deck": "East"}, inputs), strict=True)
    )
    assert {"surfacing", "lanes", "repair:#1"} <= whole.keys()
    assert whole == alone


@pytest.mark.slow
def test_a_forecast_grows_a_defect_on_its_own_deck():
    inputs = ForecastInputs(years=30, rates=[{"defect": "D1", "pct_per_year": 1}])
    whole, alone = (forecast(each, inputs, Observations(), 2027, FEW_VEHICLES) for each in weak_second_deck())
    assert whole.line == alone.line
    assert whole.line.capacity_factors["3t"][-1] < whole.line.capacity_factors["3t"][0]


def test_second_opinions_cover_every_deck():
    def opinions(bridge):
        result = rate(bridge, FEW_VEHICLES, detail=False)
        found = second_opinions(bridge, FEW_VEHICLES, result, ["hk2013"], ["18t"]).comparisons
        return [(each.capacity_factor, each.opinions[0].resistance) for each in found]

    whole, alone = weak_second_deck()
    assert opinions(whole) == [*opinions(alone), *opinions(bridge_from_data(slab(4)))]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda d: d["other_decks"][0]["deck"].update(lane_share=9), "other_decks[0].deck.lane_share: "),
        (
            lambda d: d["other_decks"][0]["deck"].update(spans_m=[9]),
            "other_decks[0].deck.regions[0].to_m: the reg",
        ),
        (
            lambda d: d["other_decks"][0]["deck"].update(hinges_m=[4]),
            "other_decks[0].deck.hinges_m[0]: with a hinge",
        ),
        (
            lambda d: d["other_decks"][0].update(prestress={"exposure": "humid"}),
            "other_decks[0].prestress: the deck",
        ),
        (
            lambda d: d["other_decks"][0].update(name="main deck"),
            "other_decks[0].name: another deck has that name",
        ),
        (
            lambda d: d.update(deterioration=[RUST | {"deck": "Eats"}]),
            "deterioration[0].deck: there is no deck named",
        ),
        (
            lambda d: d.update(
                deterioration=[RUST | {"deck": "East"}, RUST | {"deck": "Main deck", "to_m": 7}]
            ),
            "deterioration[1].to_m: 7 is off the deck",
        ),
        (lambda d: d.update(deterioration=[RUST]), "deterioration[0].deck: missing"),
        (
            lambda d: d["elements"][0]["loads"]["reactions"][0].update(deck="West"),
            "reactions[0].deck: there is no deck",
        ),
        (
            lambda d: d["elements"][0]["loads"]["reactions"][0].update(side="left"),
            "reactions[0].side: this is for a",
        ),
        (lambda d: d["other_decks"][0]["deck"]["regions"][0].update(section=True), "no section named true"),
        (lambda d: d.update(deck=None, elements=[]), "deck: missing; the first deck goes here"),
    ],
)
def test_refusals_give_the_decks_own_path(change, expected):
    change(data := pier({"support": 2}))
    with pytest.raises(InputError) as error:
        validate(bridge_from_data(data))
    assert expected in str(error.value)


def test_a_refusal_has_the_line_of_the_other_deck():
    text = yaml.safe_dump(together(slab(6), East=slab(8, lane_share=77)), sort_keys=False)
    with pytest.raises(InputError) as error:
        read_bridge(text)
    assert "77" in text.splitlines()[error.value.problems[0].line - 1]


def test_a_footbridge_of_several_decks_with_joints():
    first, ramp = fixture("footbridge"), fixture("footbridge")
    ramp["deck"] |= {"joints_at_supports": [2], "footway_width_m": 2.3}
    span = fixture("footbridge")
    span["deck"] = span["deck"] | {"spans_m": [15], "footway_width_m": 2.3}
    span["deck"]["regions"] = [{"from_m": 0, "to_m": 15, "section": "spine"}]
    result, alone = rated(together(first, Ramp=ramp)), [rated(first), rated(span)]
    assert [each.name for each in result.decks] == ["Main deck", "Ramp, span 1", "Ramp, span 2"]
    assert [factors(each.result) for each in result.decks[:2]] == [*map(factors, alone)]
    assert result.footbridge.crowd_kn_m2 == min(each.footbridge.crowd_kn_m2 for each in alone)
    assert keys(result.not_assessed).count("footbridge-vibration") == 1


@pytest.mark.slow
@pytest.mark.parametrize("jointed", [True, False])
def test_a_pier_under_the_whole_width_of_two_skew_spans(jointed):
    row = {"support": 2, "centre_m": 3}
    if jointed:
        data = decks.slab([7, 9], joints_at_supports=[2], skew_deg=20)
        column = pier(row | {"bearings_apart_mm": 500})
    else:
        data = together(decks.slab([7], skew_deg=20), East=decks.slab([9], skew_deg=20))
        column = pier(row | {"x_mm": -250}, row | {"deck": "East", "support": 1, "x_mm": 250})
    data |= {"materials": data["materials"] | column["materials"], "traffic": {"special_vehicles": ["SV80"]}}
    both = rated(data | {"elements": column["elements"]}).elements[0]
    alone = decks.slab([9], skew_deg=20) | {key: data[key] for key in ("materials", "traffic")}
    case, ways = level_case("normal_traffic"), np.eye(5)[[N, MY]]

    def greatest(file, elements):
        element = Assessment(bridge_from_data(file | {"elements": elements}), FEW_VEHICLES, only=[]).elements[
            0
        ]
        loads = element.context.loads(element.given.loads, case)
        return np.array([loads.extreme(way).traffic @ way for way in ways])

    force, moment = greatest(data, column["elements"])
    own = greatest(alone, pier(row | {"support": 1, "x_mm": 250})["elements"])
    assert force > own[0]
    assert moment >= own[1] - 1e-6
    assert all(each.assessed for each in both.cases.values())
