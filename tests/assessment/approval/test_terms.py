"""A change of method or assumption after agreement shows in the terms. A change of dimension does not."""

import copy
from functools import reduce
from operator import getitem

import pytest

from assessment.approval import aips
from assessment.approval.terms import items_for_approver, terms_of
from assessment.approval.text import LONGEST_NOTE
from assessment.register.services import create_from_bridge
from engine.bridge import Bridge, bridge_data, bridge_from_data
from engine.loading import default_loading
from tests.support.world import bridge

OUTSIDE = {
    "source": "Invented report",
    "dated": "2020-01-01",
    "method": "Invented",
    "attachment": {"name": "report.pdf", "sha256": "0" * 64},
    "levels": [{"level": "normal_traffic", "capacity_factor": 0.9}],
}
TENDON = {
    "name": "t",
    "area_mm2": 900,
    "depth_mm": 1000,
    "steel": "strand",
    "system": "post_tensioned",
    "prestress_mpa": 900,
}


def agreed_model():
    data = bridge_data(bridge("pier"))
    data["elements"].append({"type": "external", "name": "Joint", "subject": "bearing", "result": OUTSIDE})
    data["sections"]["stressed"] = {**next(iter(data["sections"].values())), "tendons": [TENDON]}
    stressing = {"jacking_mpa": 1300, "relaxation_pct": 2.5}
    data["prestress"] = {"runs": [{"tendons": "t", "from_m": 0, "to_m": 10, "stressing": stressing}]}
    return copy.deepcopy(data)


def terms(data):
    return {term.key: term.value for term in terms_of(Bridge.model_validate(data), default_loading())}


@pytest.mark.parametrize(
    ("path", "value", "noticed"),
    [
        (("deck", "shear_method"), "variable_angle_truss", "shear_method"),
        (("eurocode",), {"cot_theta_max": 3}, "eurocode"),
        (("materials", "deck-concrete", "lightweight"), {"density_kg_m3": 1800}, "strength:deck-concrete"),
        (("elements", 0, "splitting_prevented"), False, "element:Pier bearings"),
        (("elements", -1, "result", "levels", 0, "capacity_factor"), 1.1, "element:Joint"),
        (("elements", -1, "result", "attachment", "sha256"), "1" * 64, "element:Joint"),
        (("elements", slice(0, 1)), [], "element:Pier bearings"),
        (("sections", "stressed", "tendons", 0, "prestress_mpa"), 1000, "section:stressed"),
        (("sections", "stressed", "tendons", 0, "bond"), "unbonded", "section:stressed"),
        (("sections", "stressed", "void_shear"), "reduced_solid", "section:stressed"),
        (("prestress", "runs", 0, "stressing", "relaxation_pct"), 2, "prestress"),
        (("prestress", "bounds"), {"lower_pct": 90}, "prestress"),
        (("prestress", "distributed"), True, "prestress"),
        (("elements", 0, "contact_x_mm"), 320, None),
        (("sections", "stressed", "tendons", 0, "depth_mm"), 990, None),
        (("second_opinions",), {"in_report": True}, None),
    ],
)
def test_a_change_shows_in_its_own_term(path, value, noticed):
    data = agreed_model()
    before = terms(data)
    reduce(getitem, path[:-1], data)[path[-1]] = value
    after = terms(data)
    assert {key for key in before | after if before.get(key) != after.get(key)} == {noticed} - {None}


def test_a_very_long_term_fits_an_aip_and_still_shows_a_change_at_its_end():
    data = agreed_model()
    vehicles = [{"vehicle": f"Vehicle {n}", "reserve_factor": 1.5, "speed": "low"} for n in range(100)]
    data["elements"][-1]["result"]["vehicles"] = vehicles
    before = terms(data)["element:Joint"]
    vehicles[-1]["reserve_factor"] = 2
    assert before != terms(data)["element:Joint"]
    assert len(before) <= LONGEST_NOTE


def test_an_aip_agrees_the_elements_and_the_truss(world):
    data = bridge_data(bridge("pier"))
    data["elements"] = data["elements"][:1]
    plain = terms_of(bridge_from_data(data), default_loading())
    data["deck"]["shear_method"] = "variable_angle_truss"
    structure = create_from_bridge(world.assessor, world.owner, bridge_from_data(data))
    agreed = aips.stored_terms(aips.start(world.assessor, structure, category=2, scope="All.").aip)
    rating = world.rate(structure)
    for promised, in_aip, departures in ((agreed, True, []), (plain, False, ["aip:shear_method"])):
        items = {each.key: each for each in items_for_approver(rating, promised)}
        assert items["variable-angle-truss"].agreed_in_aip == in_aip
        assert [key for key in items if key.startswith("aip:")] == departures


def test_the_strength_that_tests_will_give_is_chosen_from_a_list():
    def strengths(name):
        return {
            each.key: each for each in terms_of(bridge(name), default_loading()) if each.group == "strength"
        }

    before, after = strengths("mill-lane"), strengths("mill-lane-cored")
    assert after["strength:deck-concrete"].value in before["strength:deck-concrete"].options[1:]
    assert before["strength:mild-steel"].options == ("230 MPa, characteristic", "worst credible, from tests")


def test_a_figure_is_labelled_with_its_unit():
    slab = bridge("plastic-slab")
    meshed = slab.model_copy(update={"deck": slab.deck.model_copy(update={"mesh_mm": 400})})
    assert {each.label: each.value for each in terms_of(meshed, default_loading())}[
        "Side of an element (mm)"
    ] == "400"
