"""What follows a change to a structure. Mill Lane rates at 18 t, and at 7.5 t corroded."""

import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from assessment.approval import signing, substandard
from assessment.approval.models import Measure, SubStandard
from assessment.loadings.services import confirm_current, withdraw_confirmation
from assessment.loadings.sets import current_set
from assessment.operations import scheduler
from assessment.ratings.changes import changes_since
from assessment.register.services import save_model, update_structure
from assessment.stock.dashboard import dashboard
from tests.assessment.approval.test_capacity import add, require, tasks
from tests.assessment.approval.test_signing import travel
from tests.support.migrations import migrate
from tests.support.world import bridge


@pytest.fixture
def committed(django_capture_on_commit_callbacks, mailoutbox):
    """Runs a service as a request would, and gives the mail that it sent."""

    def run(service, *given, **options):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            service(*given, **options)
        return [
            (each.to[0].partition("@")[0], each.subject.removeprefix("[Spanrate] ")) for each in mailoutbox
        ]

    return run


def remodel(world, structure, name):
    structure.refresh_from_db()
    save_model(world.assessor, structure, bridge(name), based_on=structure.current_revision.number)


def test_a_lower_rating_makes_it_provisionally_sub_standard(world, structure, flow, committed, login):
    require(world, structure, "18t")
    flow.to("approved")
    remodel(world, structure, "mill-lane-corroded")
    assert committed(world.rate, structure) == [
        ("asset-manager", "A structure now rates below its approved capacity")
    ]
    assert "Provisionally sub-standard: put interim measures in place" in tasks(world.asset_manager)
    client = login(world.viewer)
    page = client.get(structure.get_absolute_url()).text
    assert "Provisionally 7.5 t · below required" in page and "verdict pass" not in page
    counts = dashboard(world.viewer).capacities
    assert (counts["18t"]["approved"].count, counts["7.5t"]["calculated"].count) == (0, 1)

    # A rating that bears out the approval closes a record that has no measures.
    remodel(world, structure, "mill-lane")
    assert committed(world.rate, structure) == [
        ("asset-manager", "A structure is no longer provisionally sub-standard")
    ]
    assert tasks(world.asset_manager) == ["See what has changed"] and not SubStandard.objects.open()

    remodel(world, structure, "mill-lane-corroded")
    world.rate(structure)
    record = add(world, limit="18t")
    assert "Weight limit too high" in client.get("/structures/").text
    assert committed(world.rate, structure) == []
    with pytest.raises(PermissionDenied, match="only an approver"):
        substandard.close_record(world.asset_manager, record, version=record.version, note="Done.")
    flow.step(signing.revoke, world.approver, note="It has corroded.")
    assert tasks(world.asset_manager) == ["No approved capacity: have it assessed again"]
    substandard.close_record(world.approver, record, version=record.version, note="Demolished.")
    assert "Weight limit too high" not in client.get("/structures/").text
    world.rate(structure)
    assert not SubStandard.objects.open()


def test_an_old_measure_is_first_reviewed_from_when_it_came_into_force(world, flow):
    flow.to("approved")
    record = add(world, started_on=datetime.date(2023, 3, 1), review_on=timezone.localdate())
    assert (record.review_on, record.is_due) == (datetime.date(2025, 3, 1), True)

    # Earlier versions counted from the day on which it was recorded.
    for table in (Measure, SubStandard):
        table.objects.update(review_on=datetime.date(2099, 1, 1))
    migrate("approval", "0004_first_reviews")
    assert Measure.objects.get().review_on == SubStandard.objects.get().review_on == datetime.date(2025, 3, 1)


@pytest.mark.parametrize(("state", "waiting"), [("submitted", "checker"), ("checked", "approver")])
def test_a_blocked_submission_goes_to_its_assessor(
    world, structure, flow, committed, monkeypatch, state, waiting
):
    def inboxes():
        return [name for name in ("assessor", "checker", "approver") if tasks(getattr(world, name))]

    flow.to(state)
    blocked = [("assessor", "Your submission is blocked, so recall it")]
    cleared = sorted((name, "A submission is no longer blocked") for name in ("assessor", waiting))
    confirmation = current_set(world.owner).confirmation
    for change, undo in (
        ((remodel, world, structure, "mill-lane-cored"), (remodel, world, structure, "mill-lane")),
        ((require, world, structure, "18t"), (require, world, structure, "normal_traffic")),
        (
            (withdraw_confirmation, world.approver, confirmation, "Wrong."),
            (confirm_current, world.approver, world.owner, "Invented documents"),
        ),
    ):
        assert (committed(*change), inboxes()) == (blocked, ["assessor"])
        assert (committed(*undo), inboxes()) == (cleared, [waiting])

    assert committed(scheduler.tidy) == []
    if state == "submitted":
        travel(monkeypatch, flow.now.aip.agreed.expires_on + datetime.timedelta(1))
    else:
        for module in ("assessment.approval.blockers", "assessment.ratings.changes"):
            monkeypatch.setattr(f"{module}.VERSION", "999")
    assert (committed(scheduler.tidy), committed(scheduler.tidy), inboxes()) == (blocked, [], ["assessor"])


def test_the_badges_agree_with_the_rating(world, structure, flow, committed):
    def out_of_date():
        structure.refresh_from_db()
        structure.__dict__.pop("capacity_overtaken", None)
        return {structure.changed_since_rating, structure.capacity_overtaken, bool(changes_since(rating))}

    rating = flow.to("approved").submission.rating
    committed(update_structure, world.asset_manager, structure, version=1, name="Mill Road", reference="M-1")
    assert out_of_date() == {False}
    committed(remodel, world, structure, "mill-lane-cored")
    assert out_of_date() == {True}
    committed(withdraw_confirmation, world.approver, current_set(world.owner).confirmation, "Wrong.")
    committed(remodel, world, structure, "mill-lane")
    assert out_of_date() == {True}
    committed(confirm_current, world.approver, world.owner, "Invented documents")
    assert out_of_date() == {False}
