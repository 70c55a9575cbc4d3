"""The AIP's terms, and how a rating departs from them."""

import datetime

import pytest
from django.core.exceptions import ValidationError

from assessment.approval.intervals import months_after
from assessment.register.services import save_model
from tests.assessment.approval.steps import Flow
from tests.support.world import bridge

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def items(flow):
    return {item["key"]: item for item in flow.now.submission.items}


def test_the_aip_starts_from_the_model(flow):
    terms = {term["key"]: term["value"] for term in flow.to("aip").aip.terms}
    # From fixtures/bridges/mill-lane.yaml.
    assert terms.pop("loading_set")
    assert terms == {
        "analysis": "line beam",
        "moment_method": "CS 455 formulae",
        "lane_share": "0.4",
        "condition_factor": "1",
        "strength:deck-concrete": "25 MPa, characteristic",
        "strength:mild-steel": "230 MPa, characteristic",
        "flow": "high",
        "surface": "poor",
    }
    flow.to("prepared")
    assert items(flow) == {}


def test_every_departure_and_technical_item_has_to_be_acknowledged(world, structure, flow):
    flow.to("in_progress")
    changed = bridge(
        "mill-lane-cored",
        ("moment_method: formula", "condition_factor: 0.9"),
        ("surface: poor", "surface: good, remaining_area_at_light_levels: true"),
        ("fy_mpa: 230", "fy_mpa: 240"),
    )
    save_model(world.assessor, structure, changed, based_on=1)
    flow.to("checked")
    departed = [
        "moment_method",
        "condition_factor",
        "strength:deck-concrete",
        "strength:mild-steel",
        "surface",
    ]
    departed.append("remaining_area_at_light_levels")
    assert list(items(flow)) == ["cores:deck-concrete:known_cov", *(f"aip:{key}" for key in departed)]
    assert items(flow)["aip:surface"]["text"] == "The AIP agreed: poor. The rating uses: good."
    assert not any(item["agreed_in_aip"] for item in items(flow).values())
    for name, keys in flow.ticks().items():
        for left_out in keys:
            with pytest.raises(ValidationError) as refusal:
                flow.approve(**{name: [key for key in keys if key != left_out]})
            assert list(refusal.value.message_dict) == [name]
    flow.approve()


def test_cores_that_the_aip_foresaw_are_still_shown_but_as_agreed(world, structure, flow):
    foreseen = "Worst credible, from cores (known coefficient of variation)"
    flow.start(terms={"strength:deck-concrete": foreseen})
    flow.reached = 0
    save_model(world.assessor, structure, bridge("mill-lane-cored"), based_on=1)
    flow.to("prepared")
    assert {key: item["agreed_in_aip"] for key, item in items(flow).items()} == {
        "cores:deck-concrete:known_cov": True
    }


def test_category_0_has_no_aip_but_is_agreed(world, login):
    flow = Flow(world, world.add_bridge("mill-lane-cored"), 0)
    with pytest.raises(ValidationError, match="category 0 does not have"):
        flow.start(departures="Something.")
    aip = flow.to("approved").aip
    assert (aip.terms, aip.agreed.expires_on) == ([], None)
    assert list(items(flow)) == ["cores:deck-concrete:known_cov"]
    assert login(world.viewer).get(f"/assessments/{flow.pk}/aips/1/pdf/").status_code == 404


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"category": 4}, "category"),
        ({"scope": " "}, "scope"),
        ({"terms": {"x": "y"}}, "terms"),
        ({"scope": "x" * 5001}, "scope"),
    ],
)
def test_a_bad_aip_saves_nothing(structure, flow, given, field):
    with pytest.raises(ValidationError) as refusal:
        flow.start(**given)
    assert list(refusal.value.message_dict) == [field]
    assert not structure.assessments.exists()


def test_months_are_calendar_months():
    assert months_after(datetime.date(2024, 2, 29), 36) == datetime.date(2027, 2, 28)
    assert months_after(datetime.date(2026, 12, 31), 12) == datetime.date(2027, 12, 31)
