"""The approved capacity in the register. Mill Lane rates at 18 t, and at 7.5 t when corroded."""

from django.utils import timezone

from assessment.register.models import Structure
from assessment.register.services import save_model
from tests.assessment.approval.steps import Flow
from tests.support.world import bridge


def test_the_register_tells_an_approved_capacity_from_a_mere_rating(world, structure, login, api, quick_pdfs):
    def listed():
        return api(world.viewer).get("/api/v1/structures/").json()["results"][0]["capacity"]

    def page(query=""):
        return login(world.viewer).get(f"/structures/{query}", follow=True).content.decode()

    assert listed() is None
    assert "Not approved" in page()

    Flow(world, structure).to("approved")
    assert (listed()["level"], listed()["overtaken"]) == ("18t", False)
    assert "Not approved" not in page()
    assert "No structure matches" in page("?status=not_approved")

    save_model(world.assessor, structure, bridge("mill-lane-corroded"), based_on=1)
    assert (listed()["level"], listed()["overtaken"]) == ("18t", True)
    assert "Overtaken" in page()

    capacities = api(world.viewer)
    assert capacities.get("/api/v1/capacities/").json()["count"] == 1
    Structure.objects.update(archived_at=timezone.now())
    assert capacities.get("/api/v1/capacities/").json()["count"] == 0
