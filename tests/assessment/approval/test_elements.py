"""A bridge whose pier governs is approved at the pier's level."""

from assessment.approval.checking import subjects
from assessment.approval.terms import items_for_approver, terms_of
from assessment.register.services import create_from_bridge
from engine.bridge import bridge_data, bridge_from_data
from tests.assessment.approval.steps import Flow
from tests.support.piers import SLENDER, on_a_pier


def test_the_approved_capacity_is_the_piers(world, quick_pdfs, login):
    structure = create_from_bridge(world.assessor, world.owner, on_a_pier(), is_invented=True)
    assessment = Flow(world, structure).to("approved")
    rating = assessment.submission.rating
    assert rating.level == rating.outcome.elements[0].rating != "18t"
    assert subjects(rating)[0].startswith("Slender bending")
    assert login(world.approver).get(assessment.get_absolute_url()).status_code == 200
    data = bridge_data(rating.bridge)
    data["elements"].append(data["elements"][0] | {"name": "Dropped"})
    data["elements"][0] |= {"biaxial_method": "inclined_axis"}
    items = items_for_approver(rating, terms_of(bridge_from_data(data), rating.loading_set))
    assert {each.key for each in items if each.key.startswith("aip:")} == {
        "aip:element:Dropped",
        f"aip:element:{SLENDER['name']}",
    }
