"""External results in a rating. The deck's own figures are those of the same file without them."""

import functools

import pytest

from tests.engine.bridges import case, fixture, rated
from tests.engine.details.elements import file_of, refusal
from tests.support.small_deck import small_deck_data

TRAFFIC = {"special_vehicles": ["SV80"], "model_2": True}


def outside(subject="half_joint", levels=None, replaces=None, **keys):
    result = {
        "source": "Invented report 1",
        "dated": "2024-05-01",
        "method": "Invented.",
        "attachment": {"name": "report.pdf", "sha256": "ab" * 32},
        "levels": [{"level": level, "capacity_factor": value} for level, value in (levels or {}).items()],
        **keys,
    }
    return {"type": "external", "name": "Outside", "subject": subject, "result": result, "replaces": replaces}


def with_element(element, data=None):
    return (data or case() | {"traffic": TRAFFIC}) | {"elements": [element]}


@functools.cache
def alone():
    return rated(case() | {"traffic": TRAFFIC})


def keys(notices):
    return [each.key for each in notices]


def test_a_feature_with_no_result_is_not_assessed():
    result = rated(with_element({"type": "external", "name": "Joint", "subject": "half_joint"}))
    assert result.levels["18t"].capacity_factor == alone().levels["18t"].capacity_factor
    notice = next(each for each in result.not_assessed if each.key == "no-outside-result:Joint")
    assert (notice.clause, "CS 466" in notice.text) == ("10.2", True)


def test_a_lower_result_governs_and_goes_to_the_approver():
    result = rated(with_element(outside(levels={"normal_traffic": 0.5, "7.5t": 1.005})))
    assert [each.capacity_factor for each in result.levels.values()] == [0.5, 0.5, 0.5, 1.005, 1.005]
    assert (result.rating, result.levels["18t"].external) == ("7.5t", True)
    notice = next(each for each in result.technical_approval if each.key == "outside-result:Outside")
    assert "ab" * 32 in notice.text
    assert "is not held" in notice.text


def test_a_higher_result_raises_nothing():
    result = rated(with_element(outside("plastic_analysis", {"normal_traffic": 9})))
    assert result.levels["26t"].capacity_factor == alone().levels["26t"].capacity_factor
    assert not result.levels["26t"].external


def test_a_loading_with_no_figure_does_not_pass():
    vehicles = [{"vehicle": "SV80", "speed": "normal", "reserve_factor": 0.1}]
    result = rated(with_element(outside(levels={"7.5t": 5}, vehicles=vehicles)))
    missing = [result.levels["18t"], *result.fire_engines.values(), result.model_2.governing]
    assert {(each.capacity_factor, each.verdict, each.check[:12]) for each in missing} == {
        (0, "not_assessed", "Not assessed")
    }
    # Alone at normal speed covers alone at low speed, and neither case with other traffic.
    assert [each.capacity_factor for each in result.special_vehicles["SV80"].cases] == [0, 0.1, 0, 0.1]
    assert result.rating == "7.5t"
    assert any("the external result has no figure" in each.text for each in result.not_assessed)


@pytest.mark.parametrize(("units", "factor"), [(30, 0.1), (30.5, 0)])
def test_a_figure_for_hb_holds_up_to_its_units(units, factor):
    row = {"vehicle": "HB", "hb_units": 30, "speed": "normal", "accompanied": True, "reserve_factor": 0.1}
    result = rated(with_element(outside(vehicles=[row]), case() | {"traffic": {"hb_units": units}}))
    assert result.special_vehicles["HB"].reserve_factor == factor


def test_yield_lines_replace_bending_and_leave_shear():
    own = alone().levels["normal_traffic"]
    shear = min(each.capacity_factor for each in own.members if each.effect == "shear")
    assert (own.effect, own.verdict) == ("moment", "fail")
    for figure in (1.01, 50):
        result = rated(with_element(outside("plastic_analysis", {"normal_traffic": figure}, "slab_bending")))
        level = result.levels["normal_traffic"]
        assert (level.capacity_factor, level.external) == (min(figure, shear), figure < shear)
        assert f"{own.capacity_factor:.3f}" in level.check
        assert all(key in result.calculations for key in level.working)
        assert (level.deck or level).diagram == own.diagram
    notice = next(each for each in result.technical_approval if each.key == "outside-replaces:Outside")
    assert f"50.000, against Spanrate's {own.capacity_factor:.3f}" in notice.text
    assert result.special_vehicles["SV80"].reserve_factor == alone().special_vehicles["SV80"].reserve_factor
    assert result.model_2.k == alone().model_2.k
    assert "rating of the deck is 18 t" in next(
        e.text for e in result.warnings if e.key == "outside-relieves:Outside"
    )


def test_a_level_with_no_figure_keeps_our_check_and_includes_the_lighter():
    result = rated(with_element(outside("plastic_analysis", {"18t": 3}, "slab_bending")))
    assert result.levels["26t"].capacity_factor == alone().levels["26t"].capacity_factor
    result = rated(with_element(outside("plastic_analysis", {"18t": 0.2}, "slab_bending")))
    assert result.levels["26t"].capacity_factor == 0.2


def test_membrane_action_replaces_only_the_slab_between_the_beams():
    data = small_deck_data() | {"traffic": {}}
    element = outside("membrane_action", {"normal_traffic": 9}, "deck_slab_bending")
    result = rated(with_element(element, data))
    rows = {(each.member, each.effect) for each in result.levels["26t"].members}
    assert ("Deck slab", "moment") not in rows
    assert {("Deck slab", "shear"), ("Beam 1", "moment"), ("Near cantilever", "moment")} <= rows
    assert ("Deck slab", "moment") in {
        (e.member, e.effect) for e in result.fire_engines["fire_engine_1"].members
    }


def test_yield_lines_on_a_grillage_leave_every_shear_check():
    data = small_deck_data() | {"traffic": {}}
    slab = {
        "form": "solid_slab",
        "spans_m": [4],
        "regions": [{"from_m": 0, "to_m": 4, "section": "deck-slab"}],
    }
    data["deck"] |= slab | {"edge_cantilevers": {}}
    result = rated(with_element(outside("plastic_analysis", {"normal_traffic": 9}, "slab_bending"), data))
    assert {each.effect for each in result.levels["26t"].members} == {"shear", "external"}
    assert (result.levels["26t"].effect, result.fire_engines["fire_engine_1"].effect) == ("shear", "moment")


def test_defects_that_the_result_may_not_know():
    data = case("mill-lane-corroded")
    element = outside("plastic_analysis", {"3t": 2})
    assert {"outside-defects:Outside", "outside-ductility:Outside"} <= set(
        keys(rated(with_element(element, data)).warnings)
    )
    data["deterioration"][0]["recorded_on"] = "2024-05-01"
    assert "outside-defects:Outside" not in keys(rated(with_element(element, data)).warnings)


@pytest.mark.parametrize(
    ("element", "name", "words"),
    [
        (outside(), "mill-lane", "at least one level or vehicle"),
        (outside(levels={"26t": 1.2, "3t": 1.1}), "mill-lane", "cannot exceed"),
        (outside("half_joint", {"3t": 2}, "slab_bending"), "mill-lane", "may replace nothing"),
        (outside("membrane_action", {"3t": 2}, "slab_bending"), "mill-lane", "may replace deck_slab_bending"),
        (outside("membrane_action", {"3t": 2}, "deck_slab_bending"), "mill-lane", "only a grillage"),
        (outside("plastic_analysis", {"3t": 2}, "slab_bending"), "three-span-tee", "replaces: "),
        (
            outside("plastic_analysis", {"3t": 2}, "slab_bending") | {"result": None},
            "mill-lane",
            "only by a result",
        ),
    ],
)
def test_refusals(element, name, words):
    assert words in refusal(with_element(element, fixture(name)))


@pytest.mark.parametrize(
    ("subject", "clause", "needs"),
    [
        ("freyssinet_hinge", "10.3", "CS 468"),
        ("deck_hinge", "10.4", "CS 467"),
        ("bearing", "10.5", "CS 459"),
        ("membrane_action", "4.9", "CD 360"),
        ("non_linear_analysis", "4.12 to 4.14", "non-linear"),
    ],
)
def test_each_subject_is_named_with_its_clause(subject, clause, needs):
    listed = {"type": "external", "name": "Listed", "subject": subject}
    result = rated(file_of(outside(subject, {"normal_traffic": 2}), listed))
    assert [each.clause for each in result.technical_approval] == [clause]
    assert needs in next(each.text for each in result.not_assessed if each.key == "no-outside-result:Listed")


def test_on_a_long_deck_a_result_that_replaces_bending_must_meet_k_too():
    data = case() | {"traffic": {"model_2": True, "k_values": [{"level": "normal_traffic", "k": 1.3}]}}
    data["deck"] |= {
        "spans_m": [52],
        "regions": [{"from_m": 0, "to_m": 52, "section": next(iter(data["sections"]))}],
    }
    element = outside("plastic_analysis", {"normal_traffic": 1.4}, "slab_bending", model_2_k=0.8)
    (found,) = rated(with_element(element, data)).elements
    assert found.cases["normal_traffic"].capacity_factor == pytest.approx(0.8 / 1.3, abs=1e-3)
