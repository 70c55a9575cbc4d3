"""An approved capacity that a new engine lowers reaches the asset manager."""

import pytest
from django.urls import reverse

import engine.rating
from assessment.approval import inbox
from assessment.approval.models import Capacity
from assessment.batches import services as batches
from assessment.register.services import create_from_bridge
from assessment.stock.dashboard import dashboard
from engine.bridge import bridge_data, bridge_from_data
from tests.assessment.approval.steps import Flow
from tests.support.world import bridge

SUBJECT = "[Spanrate] A structure now rates below its approved capacity"
CRANE = {"own_vehicles": [{"name": "Crane", "axles_kn": [400]}]}


def flatter_level(data):
    data["rating"] = "26t"
    data["levels"]["26t"] |= {"capacity_factor": 1.01, "verdict": "pass"}


def flatter_crane(data):
    data["special_vehicles"]["Crane"]["cases"][3] |= {"capacity_factor": 1.01, "verdict": "pass"}


@pytest.fixture
def upgraded(world, quick_pdfs, monkeypatch):
    """`upgraded(flatter)` gives Mill Lane, which rates at 18 t, as approved under an engine that gave too much."""

    def approved(flatter):
        data = bridge_data(bridge())
        model = bridge_from_data(data | {"traffic": data.get("traffic", {}) | CRANE})
        structure, rate = create_from_bridge(world.assessor, world.owner, model), engine.rating.rate

        def older(*given, **options):
            result = rate(*given, **options).model_dump(mode="json") | {"engine_version": "0.1.0"}
            flatter(result)
            return engine.rating.RatingResult.model_validate(result)

        with monkeypatch.context() as patch:
            patch.setattr("engine.rating.rate", older)
            patch.setattr("assessment.ratings.changes.VERSION", "0.1.0")
            Flow(world, structure).to("approved")
        return structure

    return approved


@pytest.fixture
def rerate(world, run_jobs, mailoutbox, django_capture_on_commit_callbacks):
    """The asset manager's own batch: its one item, and the mail that it sent."""

    def rerated(scope="outdated"):
        batch = batches.start(world.asset_manager, world.owner, scope=scope)
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            run_jobs()
        return batch.items.get(), list(mailoutbox)

    return rerated


def lowered(world):
    """What the inbox says, and the dashboard's count."""
    trays = [each for each in inbox.trays(world.asset_manager) if each.title.startswith("Now rated below")]
    count = dashboard(world.asset_manager).statuses["rated_lower"].count
    return [task.what for tray in trays for task in tray.tasks], count


@pytest.mark.parametrize(
    ("flatter", "approved", "movement", "lost"),
    [
        (flatter_level, "26 t", "lower", "26 t"),
        (flatter_crane, "18 t", "now_fails", "Crane at low speed, without other traffic"),
    ],
)
def test_the_manager_is_told_once_of_what_now_fails(
    world, upgraded, rerate, login, flatter, approved, movement, lost
):
    structure = upgraded(flatter)
    assert lowered(world) == ([], 0)
    item, (mail,) = rerate()
    assert (item.movement, item.below_approved, item.now_fails) == (movement, True, [lost])
    assert (mail.subject, mail.to) == (SUBJECT, [world.asset_manager.email])
    assert f"now fail: {lost}." in mail.body
    assert lowered(world) == ([f"Approved at {approved}, but now fails: {lost}"], 1)
    assert str(Capacity.objects.get()) == approved
    client = login(world.asset_manager)
    assert f"now fail: {lost}." in client.get(structure.get_absolute_url()).text
    assert lost in client.get(reverse("batches:export", args=[item.batch_id, "csv"])).text

    again, mails = rerate("all")
    assert (again.below_approved, again.now_fails, mails) == (True, [lost], [])
    Flow(world, structure, confirmed=False).to("approved")
    assert lowered(world) == ([], 0)


def test_a_result_that_has_not_changed_alarms_nobody(world, upgraded, rerate):
    upgraded(lambda data: None)
    item, mails = rerate()
    assert (item.movement, item.causes, item.below_approved, mails) == ("unchanged", ["engine"], False, [])
    assert lowered(world) == ([], 0)
