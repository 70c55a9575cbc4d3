"""Elements, studies and forecasts that could claim too much.

The expected factors are from a separate model-written calculation, unless a test works them out.
"""

import copy

import numpy as np
import pytest

from engine.bridge import bridge_from_data
from engine.forecast.forecasting import check_inputs
from engine.forecast.inputs import ForecastInputs, Observations
from engine.loading import default_loading
from engine.studies.inputs import StudyInputs
from engine.studies.site import thinner_surfacing
from engine.studies.study import study
from tests.engine.bridges import case, fixture, rated
from tests.engine.elements.support import keys


def fault(name):
    data = case(f"faults/{name}")
    return data, data["elements"][0]


def factor(data):
    return rated(data).levels["normal_traffic"].capacity_factor


def test_a_column_that_may_sway_takes_no_equivalent_moment():
    data, _ = fault("equivalent-moment-in-sway")
    result = rated(data)
    assert result.levels["normal_traffic"].capacity_factor == pytest.approx(0.922, abs=0.002)
    assert "column-sways" in keys(result.warnings)


@pytest.mark.parametrize(("effective", "helps"), [(11.9, True), (12, False)])
def test_the_equivalent_moment_needs_an_effective_height_under_the_clear_one(effective, helps):
    data, column = fault("equivalent-moment-in-sway")
    column |= {"height_m": 12, "buckling_x": {"effective_height_m": effective}, "buckling_y": {"case": 3}}
    asked = factor(data)
    column["equivalent_moment"] = False
    assert (asked > factor(data)) == helps


def cap_with_piles_at(x):
    data, cap = fault("pile-cap")
    cap["size_x_mm"] = 2 * x + 750
    for pile in cap["piles"]:
        pile["x_mm"] = x if pile["x_mm"] > 0 else -x
    return data


def test_a_short_anchorage_lowers_a_cap_however_far_out_its_piles_are():
    """The shear span passes 3d = 1,500 mm when the piles pass 1,935 mm."""
    within, beyond, far = (factor(cap_with_piles_at(x)) for x in (1930, 1940, 2300))
    assert beyond == pytest.approx(0.67, abs=0.005)
    assert far < beyond < within < beyond + 0.01


@pytest.mark.parametrize("enhanced", [False, True])
def test_a_spread_base_has_no_step_where_its_edge_passes_3d(enhanced):
    data, base = fault("pile-cap")
    del base["piles"], base["pile_diameter_mm"]
    base |= {"type": "base", "enhance_shear": enhanced}
    within, beyond = (factor(data | {"elements": [base | {"size_x_mm": size}]}) for size in (3590, 3610))
    assert beyond == pytest.approx(within, rel=0.02)


def anchorage(data, node="A"):
    result = rated(data)
    element = result.elements[0]
    found = next(each for each in element.cases["normal_traffic"].checks if each.effect == "anchorage")
    assert f"node {node}" in found.place
    return found.resistance, "tie-room" in keys(result.warnings)


def test_an_anchorage_counts_only_within_the_concrete():
    data, _ = fault("anchorage-outside")
    assert factor(data) == pytest.approx(0.706, abs=0.002)


def test_bars_cannot_run_on_from_a_corbel_or_be_bonded_beyond_it():
    """From the bearing's inner edge there are 550 − 280 + 110 mm, less 50 mm of cover."""
    data, corbel = fault("anchorage-outside")
    found = []
    for start in ({"length_mm": 300}, {"length_mm": 800}, {"held_by": "running_on"}):
        corbel["tie"]["start"] = {"held_by": "bond", **start}
        found.append(anchorage(data))
    assert found == [(found[0][0], False), *[(pytest.approx(found[0][0] * 330 / 300), True)] * 2]


def test_bars_cannot_run_on_from_the_end_of_a_drawn_model():
    data = fixture("slab-with-details")
    (head,) = data["elements"] = [each for each in data["elements"] if each["type"] == "strut_and_tie"]
    head["nodes"][0]["x_mm"] = 250
    head["ties"][0]["end"] = {"held_by": "fixing"}
    found = []
    for start in ({"held_by": "bond", "length_mm": 3000}, {"held_by": "running_on"}):
        head["ties"][0]["start"] = start
        found.append(anchorage(data))
    assert found[0] == found[1] == (found[0][0], True)


def test_cases_for_any_level_add_unless_they_share_a_name():
    data, column = fault("any-rows-are-alternatives")
    result = rated(data)
    assert result.levels["normal_traffic"].capacity_factor == pytest.approx(1.257, abs=0.002)
    assert "element-any" in keys(result.warnings)
    column["loads"]["effects"][3]["name"] = "Braking"
    assert factor(data) == pytest.approx(2.053, abs=0.002)


def test_many_cases_for_any_level_rate_as_their_sum():
    """Forty cases combine in 2⁴⁰ ways. Their shears add up to the 85 kN of the two, and the rest is slight."""
    data, column = fault("any-rows-are-alternatives")
    slight = np.random.default_rng(1).uniform(-0.001, 0.001, (40, 2)).tolist()
    column["loads"]["effects"][2:] = [
        {"name": f"Case {number}", "kind": "traffic", "level": "any", "vx_kn": 85 / 40}
        | dict(zip(("n_kn", "my_knm"), values, strict=True))
        for number, values in enumerate(slight)
    ]
    assert factor(data) == pytest.approx(1.257, abs=0.002)


def test_a_moment_at_the_foot_is_said_to_be_there():
    """Braking of 346 kN over 5.8 m is nearly all of it. The least axial load, which is at the top, governs."""
    place = rated(case("typical/leaf-pier")).elements[0].cases["normal_traffic"].place
    assert place == "Leaf pier, at its foot, with the axial load at its top"


THINNER = StudyInputs(surfacing_now_mm=150, surfacing_mm=50)


@pytest.mark.slow
def test_thinner_surfacing_promises_what_a_fresh_rating_gives():
    data, slab = fault("study-surfacing")
    found = study(bridge_from_data(data), THINNER, default_loading())
    (promise,) = (each.standing for each in found.alternatives if each.key == "surfacing")
    slab["surfacing_mm"], data["deck"]["permanent_loads"][1]["load_kn_m"] = 50, 1.15
    assert promise.capacity_factors["normal_traffic"] == factor(data) == pytest.approx(0.964, abs=0.002)


def test_thinner_surfacing_reaches_every_element():
    """The second slab lies under 450 mm of fill too, which stays."""
    data, slab = fault("study-surfacing")
    effects = [
        {"name": "Deck", "kind": "concrete", "n_kn": 300},
        {"name": "Road", "kind": "surfacing", "n_kn": 60, "my_knm": 6},
        {"name": "Lorry", "kind": "traffic", "level": "any", "n_kn": 100},
    ]
    bearing = {"type": "bearing_stress", "name": "Bearing", "concrete": "deck-concrete"}
    bearing |= {"contact_x_mm": 300, "contact_y_mm": 300, "loads": {"effects": effects}}
    data["elements"] += [slab | {"name": "Buried", "surfacing_mm": 600}, bearing]
    after = copy.deepcopy(data)
    after["deck"]["permanent_loads"][1]["load_kn_m"] = 3.45 * 50 / 150
    after["elements"][0]["surfacing_mm"], after["elements"][1]["surfacing_mm"] = 50, 500
    after["elements"][2]["loads"]["effects"][1] |= {"n_kn": 20, "my_knm": 2}
    assert thinner_surfacing(THINNER, bridge_from_data(data))[0] == bridge_from_data(after)


def test_a_forecast_names_the_damage_that_it_holds_constant():
    data, corbel = fault("forecast-corbel")
    corbel["links_loss_pct"], data["deck"]["condition_factor"] = 10, 0.9
    inputs = ForecastInputs(rates=[{"defect": "Soffit", "pct_per_year": 0.1}])
    (held,) = check_inputs(bridge_from_data(data), inputs, Observations(), 2026).left_out
    for words in (
        "West corbel, 30% lost from tie",
        "10% lost from links",
        "cracks over tie",
        "factor of 0.9",
    ):
        assert words in held.text
