"""Mill Lane has 0.935 at 26 t (cases/expected.json), with moments of 482.7 and 156.7 kNm where that governs.

So the traffic's moment is 348.7 kNm, and 26 t needs a resistance of 505.4 kNm.
"""

import json
import math
from functools import partial

import pytest

from assessment.cli.main import main
from engine.bridge import bridge_from_data, read_bridge
from engine.bridge.files import validated
from engine.errors import InputError
from engine.loading import default_loading
from engine.rating import rate
from engine.rating.trials import all_defects
from engine.studies import site
from engine.studies.changes import Change, Unavailable
from engine.studies.inputs import StudyInputs, WholeDeck
from engine.studies.reruns import Reruns
from engine.studies.strengths import least_strength
from engine.studies.strengths import tested as with_test
from engine.studies.study import check_inputs, study
from engine.studies.whole_deck import grillage
from tests.engine.bridges import CASES, FIXTURES, case, fixture
from tests.engine.decks import FEW_VEHICLES

TRAFFIC, PERMANENT = 348.7, 156.7
BARS = {"steel": "mild-steel", "diameter_mm": 20, "spacing_mm": 150, "bottom_depth_mm": 160}
WHOLE = {"width_m": 7.5, "skew_deg": 0, "carriageway_from_m": 1, "carriageway_to_m": 7.5, "edge_load_kn_m": 3}


def factor(steel=230 / 1.15, concrete=25 / 1.5, permanent=PERMANENT):
    force = steel * 8 * math.pi * 32**2 / 4
    return (force * (440 - 0.84 * force / concrete / 1000) / 1e6 - permanent) / TRAFFIC


def studied(data, **inputs):
    return study(bridge_from_data(data), validated(StudyInputs, inputs), default_loading())


def by_key(result):
    return {each.key: each for each in result.alternatives}


@pytest.fixture(scope="module")
def mill_lane():
    return studied(case(), surfacing_now_mm=100, surfacing_mm=60)


def test_each_alternative_is_rerun_and_they_are_ranked(mill_lane):
    lighter = PERMANENT - 0.4 * 2.3 * 1.75 * 1.1 * 3.88 * 4.12 / 2
    expected = {
        "test:mild-steel": factor(steel=230 / 1.1),
        "test:deck-concrete": factor(concrete=25 / 1.2),
        "surfacing": factor(permanent=lighter),
        "depths": factor(),
    }
    first, *rest = mill_lane.alternatives
    assert (first.key, first.gain, first.standing.rating) == ("surface", 1, "26t")
    assert [each.key for each in rest] == list(expected)
    assert [e.standing.capacity_factors["26t"] for e in rest] == pytest.approx(
        [*expected.values()], abs=0.003
    )
    assert all(each.working for each in rest)


def test_a_test_is_given_the_strength_that_it_must_show(mill_lane):
    assert factor(steel=232 / 1.1) < 1 < factor(steel=233 / 1.1)
    assert factor(concrete=27 / 1.2) < 1 < factor(concrete=28 / 1.2)
    needed = [by_key(mill_lane)[f"test:{name}"].needed[0] for name in ("mild-steel", "deck-concrete")]
    assert [(each.level, each.strength_mpa) for each in needed] == [("26t", 233), ("26t", 28)]


def test_a_pair_is_shown_only_if_it_beats_both(mill_lane):
    pairs = {frozenset(each.keys): each for each in mill_lane.pairs}
    both = pairs[frozenset({"test:mild-steel", "depths"})].standing.capacity_factors["26t"]
    assert both == pytest.approx(factor(steel=230 / 1.05), abs=0.003)
    assert frozenset({"surface", "depths"}) not in pairs


def test_what_lacks_data_is_not_run(mill_lane):
    reasons = {each.key: each.reason for each in mill_lane.not_run}
    assert reasons.keys() == {"lanes", "grillage", "plate", "plastic", "truss"}
    assert "width" in reasons["grillage"]


def test_two_defects_hide_each_other_and_no_concrete_makes_up_for_them():
    # With 40% lost, even an infinite strength of concrete gives 772 × 0.44 = 340 kNm, and 18 t needs 448.
    loss = {"type": "local_corrosion", "bars": "main", "section_loss_pct": 40}
    data = case() | {"deterioration": [loss | {"from_m": 3, "to_m": 4}, loss | {"from_m": 4, "to_m": 5}]}
    data["traffic"]["surface"] = "good"
    result = studied(data)
    found = by_key(result)
    assert (result.present.rating, found["repair:#1"].gain, found["repair:#2"].gain) == ("7.5t", 0, 0)
    assert (sorted(result.pairs[0].keys), result.pairs[0].standing.rating) == (
        ["repair:#1", "repair:#2"],
        "26t",
    )
    (cores,) = found["test:deck-concrete"].needed
    assert cores.strength_mpa is None
    assert "no strength up to 100 MPa" in cores.words


def test_the_search_finds_a_strength_below_a_range_that_fails_again():
    assert least_strength(lambda f: f / 300 if f < 500 else 0.5, 150, [230, 387, 543, 700]) == 300
    assert least_strength(lambda f: f / 220, 150, [230, 700]) == 220
    assert least_strength(lambda f: 0.99, 150, [230, 700]) is None


def test_tested_steel_is_grade_460_only_if_it_was_specified_so():
    data = case()
    assert not with_test("mild-steel", 460, bridge_from_data(data))[0].materials["mild-steel"].grade_460
    data["materials"]["mild-steel"]["fy_mpa"] = 460
    assert with_test("mild-steel", 480, bridge_from_data(data))[0].materials["mild-steel"].grade_460


def test_a_grillage_keeps_the_beams_loads_and_defects():
    line = bridge_from_data(fixture("spalled-beam"))
    built, _ = grillage(WholeDeck(**WHOLE, members=5, transverse_bars=BARS), line)
    assert built.deck.lines() == [0.75, 2.25, 3.75, 5.25, 6.75]
    _, surfacing, *edges = built.deck.permanent_loads
    assert surfacing.load_kn_m2 * 7.5 == pytest.approx(5 * 3.4)
    assert [(each.across_m, each.load_kn_m) for each in edges] == [(0, 3), (7.5, 3)]
    assert (built.deterioration, built.deck.detailing) == (line.deterioration, line.deck.detailing)
    assert built.sections["across"].shape.depth_mm == 200
    with pytest.raises(Unavailable, match="do not fit"):
        grillage(WholeDeck(**WHOLE, members=6, transverse_bars=BARS), line)


@pytest.mark.parametrize(("name", "why"), [("pier", "elements"), ("cantilevered-voided-slab", "cantilevers")])
def test_a_grillage_is_not_guessed(name, why):
    with pytest.raises(Unavailable, match=why):
        grillage(WholeDeck(**WHOLE, transverse_bars=BARS), bridge_from_data(fixture(name)))


def test_a_grillage_is_run_and_then_narrowed():
    whole = WHOLE | {"width_m": 6, "carriageway_from_m": 0, "carriageway_to_m": 6, "torsionless": True}
    whole |= {"transverse_bars": BARS | {"bottom_depth_mm": 414, "top_depth_mm": 60}}
    inputs, line = (
        validated(StudyInputs, {"whole_deck": whole, "carriageway_width_m": 3}),
        bridge_from_data(case()),
    )
    built = Change("grillage", "", partial(grillage, inputs.whole_deck), remodels=True)
    lanes = Change("lanes", "", partial(site.fewer_lanes, inputs))
    reruns = Reruns(line, default_loading(), lambda text: None)
    two, one = rate(built.apply(line)[0]).levels["26t"], reruns.of([lanes, built])[0].standing
    # Each metre has the line beam's resistance and its 156.9 kNm, and a sixth of 2 × 3 × 1.2 × 1.1 × 8² / 8.
    assert (two.resistance, two.permanent_effect) == pytest.approx((482.7, 156.9 + 10.6), rel=0.02)
    assert two.capacity_factor < 1 < one.capacity_factors["26t"]


def test_a_grillage_is_studied_as_its_file_would_be_edited():
    def slab(surface="poor", surfacing_mm=100):
        data = fixture("skew-slab")
        data["traffic"] |= {"surface": surface}
        data["deck"]["surfacing_mm"] = surfacing_mm
        data["deck"]["permanent_loads"][1]["load_kn_m2"] = 0.023 * surfacing_mm
        return bridge_from_data(data)

    reruns = Reruns(slab(), FEW_VEHICLES, lambda text: None)
    thinner = partial(site.thinner_surfacing, StudyInputs(surfacing_mm=60))
    found, _ = reruns.of([Change("surface", "", site.better_surface), Change("surfacing", "", thinner)])
    edited = rate(slab("good", 60), FEW_VEHICLES).levels
    assert found.standing.capacity_factors == {name: each.capacity_factor for name, each in edited.items()}
    assert found.standing.capacity_factors != reruns.present.standing.capacity_factors


def test_a_test_that_cannot_do_alone_is_given_a_strength_in_a_pair():
    # With 13% lost, no cores give the 505 kNm of 26 t: 1,119 kN × 0.95 × 440 mm is 468 kNm.
    loss = {"type": "local_corrosion", "bars": "main", "section_loss_pct": 13, "from_m": 3, "to_m": 5}
    result = studied(case() | {"deterioration": [loss]})
    assert by_key(result)["test:deck-concrete"].needed[-1].strength_mpa is None
    pair = next(e for e in result.pairs if e.condition and e.keys == ("test:deck-concrete", "repair:#1"))
    assert ("28 MPa" in pair.condition, pair.standing.rating) == (True, "26t")


def test_fewer_lanes():
    narrowed, _ = site.fewer_lanes(
        StudyInputs(carriageway_width_m=3.2), bridge_from_data(fixture("skew-slab"))
    )
    (road,) = narrowed.deck.carriageways
    assert (road.from_m, road.to_m) == pytest.approx((2.8, 6.0))
    data = case()
    data["deck"]["lane_share"] = 2
    assert site.fewer_lanes(StudyInputs(), bridge_from_data(data))[0].deck.lane_share == 1


def test_imported_effects_follow_surfacing_but_not_traffic():
    frame = read_bridge((CASES / "imported" / "portal-frame.yaml").read_text())
    thinner, _ = site.thinner_surfacing(StudyInputs(surfacing_now_mm=100, surfacing_mm=50), frame)
    kinds = {each.name: each.kind for each in frame.deck.load_cases}
    for before, after in zip(frame.deck.effects, thinner.deck.effects, strict=True):
        assert after.m_knm == before.m_knm * (0.5 if kinds[before.case] == "surfacing" else 1)
    for alternative in (site.better_surface, lambda bridge: site.fewer_lanes(StudyInputs(), bridge)):
        with pytest.raises(Unavailable, match="new analysis"):
            alternative(frame)


def test_an_elements_defects_are_repaired_one_at_a_time():
    pier = bridge_from_data(fixture("pier"))
    repaired, _ = site.repair(all_defects(pier)[0], pier)
    assert [each.type for each in repaired.elements[1].deterioration] == ["local_corrosion"]
    assert site.truss(pier)[0].deck.shear_method == "variable_angle_truss"


@pytest.mark.parametrize(("material", "strength"), [("missing", 30), ("deck-concrete", 300)])
def test_an_expected_strength_must_fit_its_material(material, strength):
    inputs = StudyInputs(strengths=[{"material": material, "strength_mpa": strength}])
    with pytest.raises(InputError, match=r"strengths\[0\]"):
        check_inputs(bridge_from_data(case()), inputs)


def test_the_command_has_nothing_to_lift_on_an_unrestricted_bridge(capsys):
    assert main(["study", str(FIXTURES / "spalled-beam.yaml"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["kind"], result["target"], result["alternatives"]) == ("study", None, [])


def test_the_command_ranks(capsys):
    assert main(["study", str(FIXTURES / "mill-lane-cored.yaml"), "--working"]) == 0
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("Study, not a rating", "Not run", "Working: A better surface"))
