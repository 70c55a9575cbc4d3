"""Plates in the service: the AIP, evidence, screening, forecasts, second opinions and the API."""

import datetime

import pytest
from django.urls import reverse

from assessment.approval.terms import items_for_approver, terms_of
from assessment.core.differences import differences
from assessment.evidence import defects
from assessment.evidence.deck import lengths_without
from assessment.forecast.services import request_forecast
from assessment.ratings.freezing import freeze
from assessment.register.services import create_from_bridge, save_model
from assessment.screening.services import Notification, request_screening
from engine.bridge import bridge_from_data
from engine.errors import InputError
from engine.loading import default_loading
from tests.assessment.approval.steps import Flow
from tests.assessment.evidence.support import WEAK, add_cores, adopt
from tests.support.plates import by_outline, by_spans

LOSS = {
    "type": "local_corrosion",
    "recorded_on": datetime.date(2020, 1, 1),
    "bars": "main",
    "from_m": 2,
    "to_m": 3,
    "members": [1],
    "section_loss_pct": 20,
}


@pytest.fixture
def add(world):
    return lambda data: create_from_bridge(
        world.assessor, world.owner, bridge_from_data(data), is_invented=True
    )


def terms(data):
    return terms_of(bridge_from_data(data), default_loading())


@pytest.mark.parametrize("described", [by_outline, by_spans])
def test_the_aip_names_the_plate_and_says_whether_it_is_plastic(described):
    for plastic, answer in ((False, "no"), (True, "yes")):
        named = {each.key: each.value for each in terms(described(plastic=plastic))}
        assert (named["analysis"], named["plastic"]) == ("plate", answer)
        assert not {"as_plate", "torsionless"} & named.keys()


@pytest.mark.parametrize(
    ("change", "gaps"),
    [
        ({}, []),
        ({"members": []}, []),
        # The far edge beam runs from x = 1.35 m.
        ({"bars": "edge-main", "members": [3], "from_m": 1}, [(1, 1.35)]),
    ],
)
def test_a_defect_has_no_effect_only_beyond_the_zones_with_its_bars(change, gaps):
    assert lengths_without(bridge_from_data(by_outline()), LOSS | change) == gaps


def test_revisions_give_the_corners_that_moved():
    before, after = by_outline(), by_outline()
    after["deck"]["outline_m"][2] = [7, 5]
    after["deck"]["line_supports"][1]["to_m"] = [7, 5]
    found = differences(*map(bridge_from_data, (before, after)))
    print(found)
    assert [("6.5, 5 m" in each.before, "7, 5 m" in each.after) for each in found] == [(True, True)] * 2


def test_a_defect_does_not_follow_its_number_to_another_zone(world, add):
    data = by_outline()
    zones = data["deck"]["zones"] = [each | {"name": ""} for each in data["deck"]["zones"]]
    structure = add(data)
    defects.record_defect(world.assessor, structure, LOSS | {"bars": "edge-main", "members": [2]})
    del zones[1]
    save_model(world.assessor, structure, bridge_from_data(data), based_on=1)
    structure.refresh_from_db()
    with pytest.raises(InputError, match=r"was the zone from 0, 0 .* now the zone from 1\.35, 4\.5"):
        freeze(structure)


@pytest.mark.slow
@pytest.mark.parametrize("among_others", [False, True])
def test_a_plastic_rating_is_a_departure_unless_the_aip_names_it(among_others, world, add, login):
    def described(plastic):
        if not among_others:
            return by_spans(plastic=plastic)
        return by_spans() | {
            "other_decks": [{"name": "Widening", "deck": by_outline(plastic=plastic)["deck"]}]
        }

    rating = world.rate(add(described(True)))
    for agreed, named in ((None, False), (terms(described(False)), False), (terms(described(True)), True)):
        items = items_for_approver(rating, agreed)
        assert [each.agreed_in_aip for each in items if each.clause == "4.10"] == [named]
        assert any(each.key.startswith("aip:") for each in items) == (bool(agreed) and not named)
    client, page = login(world.viewer), rating.get_absolute_url() + "decks/2/" * among_others
    assert "Taken for bending" in client.get(page).text
    assert "Work in the yield lines" in client.get(f"{page}working/?plastic").text
    result = client.get(f"/api/v1/ratings/{rating.pk}/").json()["result"]
    assert (result["decks"][1]["result"] if among_others else result)["plastic"]["cases"]["3t"][
        "lower_bound"
    ] > 1


@pytest.mark.slow
@pytest.mark.parametrize("described", [by_outline, by_spans])
def test_a_plate_goes_from_evidence_to_screening(described, world, add, login, run_jobs, quick_pdfs):
    mesh = {"mesh_mm": 450} if described is by_outline else {}
    structure, client = add(described(plastic=False, **mesh)), login(world.assessor)
    record = defects.record_defect(world.assessor, structure, LOSS)
    adopt(world.assessor, add_cores(world.assessor, structure, WEAK))
    structure.refresh_from_db()
    assessment = Flow(world, structure).to("approved")
    rating = assessment.submission.rating
    assert [each.members for each in rating.bridge.deterioration] == [(1,)]
    assert rating.outcome.materials[0].strength_mpa < max(WEAK)

    jobs = (
        request_screening(world.asset_manager, Notification("5t 5t", "3"), structures=[structure.pk]),
        request_forecast(
            world.assessor, structure, {"years": 5, "rates": [{"defect": "D1", "pct_per_year": 1}]}
        ),
    )
    run_jobs()
    for job in jobs:
        job.refresh_from_db()
        assert job.state == "succeeded", (job.error, job.problems)
    own = ("register:model", "evidence:index", "opinions:checks", "external:new")
    pages = [
        *(each.get_absolute_url() for each in (structure, record, rating, assessment)),
        *(reverse(name, args=[structure.pk]) for name in own),
        *(
            reverse(name, args=[rating.pk])
            for name in ("opinions:detail", "opinions:chart", "ratings:working")
        ),
        *(job.result_url for job in jobs),
        f"/api/v1/ratings/{rating.pk}/opinions/",
    ]
    assert [each for each in pages if client.get(each).status_code != 200] == []
    assert ">D1<" in client.get(reverse("evidence:index", args=[structure.pk])).text
    if described is by_outline:
        form = client.get(reverse("evidence:new_defect", args=[structure.pk, "local_corrosion"])).text
        assert "2 is Near edge beam" in form
