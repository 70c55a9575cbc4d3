"""Imported effects and a grillage are approved as a line beam is."""

from assessment.approval.terms import items_for_approver, terms_of
from assessment.register.services import create_from_bridge, save_model
from engine.bridge import bridge_from_data
from tests.assessment.approval.steps import Flow
from tests.engine.decks import beams
from tests.support.frames import add_frame


def approved_terms(world, structure, login):
    flow = Flow(world, structure)
    assessment = flow.to("approved")
    assert assessment.state == "approved"
    assert not [each for each in assessment.submission.items if each["key"].startswith("aip:")]
    rating = assessment.submission.rating
    for record in (assessment, rating, structure):
        assert login(world.approver).get(record.get_absolute_url()).status_code == 200
    return {term.key: term.value for term in terms_of(rating.bridge, rating.loading_set)}


def test_imported_effects_are_approved(world, quick_pdfs, login):
    terms = approved_terms(world, add_frame(world), login)
    assert (terms["analysis"], terms["special_vehicles"]) == ("imported", "SV80")
    assert terms["imported_levels"] == "18t, 7.5t, normal traffic"


def test_a_grillage_is_approved(world, quick_pdfs, login):
    data = beams((10,), 3, 1.25, divisions=8) | {"reference": "T-G", "name": "Test grillage"}
    data["traffic"] = {"special_vehicles": ["SV80"], "model_2": True}
    structure = create_from_bridge(world.assessor, world.owner, bridge_from_data(data), is_invented=True)
    terms = approved_terms(world, structure, login)
    assert (terms["analysis"], terms["special_vehicles"], terms["model_2"]) == ("grillage", "SV80", "yes")


def test_redistribution_that_the_aip_did_not_agree_is_a_departure(world):
    data = beams((9, 12), 2, 1.25, divisions=8) | {"reference": "T-G", "name": "Test grillage"}
    elastic = bridge_from_data(data)
    structure = create_from_bridge(world.assessor, world.owner, elastic, is_invented=True)
    data["deck"]["redistribute"] = True
    save_model(world.assessor, structure, bridge_from_data(data), based_on=1)
    rating = world.rate(structure)
    items = items_for_approver(rating, terms_of(elastic, rating.loading_set))
    assert [each.key for each in items if each.key.startswith("aip:")] == ["aip:redistribute"]


def test_a_frame_is_approved(world, quick_pdfs, login):
    assert approved_terms(world, world.add_bridge("portal"), login)["analysis"] == "frame"
