"""Two descriptions of one deck rate alike. The expected factors are model-calculated."""

import pytest

from tests.engine.decks import beams, case, governing, model


def test_other_members_keep_the_decks_laps():
    with_them = governing(case("faults/other-members-lose-detailing")).capacity_factor
    assert with_them == pytest.approx(0.973, rel=0.005)
    assert (
        with_them == governing(case("faults/other-members-lose-detailing", other_members=[])).capacity_factor
    )


def test_their_own_detailing_replaces_the_decks_for_those_bars_alone():
    data = case("faults/other-members-lose-detailing")
    data["deck"]["detailing"].append({"bars": "top", "from_m": 0, "to_m": 3})
    data["deck"]["other_members"][0]["detailing"] = [{"bars": "bottom", "from_m": 0, "to_m": 11}]
    runs = model(data).mesh.members.longitudinal[0].layout.detailing
    assert [(each.bars, each.to_m, each.laps) for each in runs] == [("bottom", 11, ()), ("top", 3, ())]


def test_their_own_end_supports_do_not_hide_a_weaker_right_support():
    ends = {"bearing_edge_mm": 200, "anchorage_force_kn": 1500}
    other = {"members": [1], "regions": [{"from_m": 0, "to_m": 10, "section": "main"}], "end_supports": ends}
    weak = {"bearing_edge_mm": 0, "anchorage_force_kn": 100}
    data = beams(end_supports=ends, right_support=weak, other_members=[other])
    left, right = (each.given for each in model(data).mesh.members.longitudinal[0].ends)
    assert (left.anchorage_force_kn, right.anchorage_force_kn, right.bearing_edge_mm) == (1500, 100, 0)


def test_a_point_load_between_transverse_members_is_found():
    found = governing(case("faults/point-load"))
    assert (found.member, found.capacity_factor) == ("Near cantilever", pytest.approx(0.155, abs=0.001))


@pytest.mark.slow
def test_so_is_the_same_load_on_a_short_line():
    data = case("faults/point-load")
    data["deck"]["permanent_loads"][-1] = {
        "type": "superimposed",
        "across_m": 0.6,
        "load_kn_m": 750,
        "from_m": 16.95,
        "to_m": 17.05,
    }
    point = governing(case("faults/point-load"))
    assert governing(data).permanent_effect == pytest.approx(point.permanent_effect, rel=0.005)


@pytest.mark.parametrize("gap", [0, 0.01])
def test_carriageways_that_touch_are_one(gap):
    bands = [{"from_m": 0.5, "to_m": 4.5}, {"from_m": 4.5 + gap, "to_m": 8.5}]
    found = governing(case("faults/touching-carriageways", carriageways=bands))
    assert found.capacity_factor == pytest.approx(1.263, rel=0.005)


def test_a_barrier_keeps_them_apart():
    bands = [{"from_m": 0.5, "to_m": 4.4}, {"from_m": 4.6, "to_m": 8.5}]
    barrier = [{"from_m": 4.4, "to_m": 4.6, "kind": "verge", "protected": True}]
    road = model(case("faults/touching-carriageways", carriageways=bands, footways=barrier)).analysis.road
    assert road.carriageways == [(0.5, 4.4), (4.6, 8.5)]
