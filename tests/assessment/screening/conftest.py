import pytest

from assessment.screening.models import Screening
from assessment.screening.services import Notification, request_screening
from tests.assessment.approval.conftest import quick_pdfs  # noqa: F401
from tests.assessment.approval.steps import Flow


@pytest.fixture
def approve(world, quick_pdfs):  # noqa: F811
    """`approve(structure)` takes it through a real assessment."""
    confirmed = []

    def approved(structure):
        Flow(world, structure, confirmed=not confirmed).to("approved")
        confirmed.append(True)
        return structure

    return approved


@pytest.fixture
def screen(world, run_jobs):
    """`screen(*structures)` gives the record, after any job. The vehicle is light unless `axles` says."""

    def screened(*structures, axles="4t 4t", route=None, **more):
        ids = [each.pk for each in structures]
        made = request_screening(
            world.asset_manager, Notification(axles, "3", **more), structures=ids, route=route
        )
        if isinstance(made, Screening):
            return made
        run_jobs()
        made.refresh_from_db()
        assert made.state == "succeeded", (made.error, made.problems)
        return Screening.objects.get(pk=made.result["screening"])

    return screened
