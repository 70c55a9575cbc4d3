"""Capacities and sub-standard records. Mill Lane rates at 18 t, at 26 t with cores, and at 7.5 t corroded."""

import datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessment.accounts.models import Role
from assessment.approval import inbox, signing, substandard
from assessment.approval.capacities import overtaking
from assessment.approval.models import Capacity, SubStandard
from assessment.core.errors import Conflict
from assessment.register.services import save_model, update_structure
from tests.assessment.approval.steps import Flow
from tests.support.world import bridge


def require(world, structure, level):
    structure.refresh_from_db()
    update_structure(world.asset_manager, structure, version=structure.version, required_level=level)


def add(world, **given):
    record = SubStandard.objects.open().get()
    given = {"kind": "weight_limit", "limit": "18t", "description": "Signs.", **given}
    return substandard.add_measure(world.asset_manager, record, version=record.version, **given)


def tasks(user):
    return [task.what for tray in inbox.trays(user) for task in tray.tasks]


def test_approval_sets_the_capacity_and_supersedes_the_earlier_one(world, structure, flow, api):
    flow.to("checked")
    assert not Capacity.objects.exists()
    flow.approve()
    capacity, client = Capacity.objects.get(), api(world.viewer)
    # The default interval is twelve years.
    assert (capacity.level, capacity.review_on.year) == ("18t", timezone.localdate().year + 12)
    stored = client.get(f"/api/v1/assessments/{flow.pk}/pdf/").content
    save_model(world.assessor, structure, bridge("mill-lane-cored"), based_on=1)
    second = Flow(world, structure).to("approved")
    assert (flow.now.state, Capacity.objects.get().level, Capacity.objects.get().assessment) == (
        "superseded",
        "26t",
        second,
    )
    assert client.get(f"/api/v1/assessments/{flow.pk}/pdf/").content == stored


def test_a_change_and_then_a_lower_rating_overtake_the_capacity(world, structure, flow, login, api):
    flow.to("approved")
    world.rate(structure)
    client, path = login(world.viewer), f"/api/v1/structures/{structure.pk}/capacity/"
    assert not overtaking(Capacity.objects.get())
    assert client.get("/api/v1/capacities/?overtaken=false").json()["count"] == 1
    save_model(world.assessor, structure, bridge("mill-lane-corroded"), based_on=1)
    assert "Overtaken" in client.get(structure.get_absolute_url()).text
    assert client.get("/api/v1/capacities/?overtaken=true").json()["count"] == 1
    assert "See what has changed" in tasks(world.asset_manager)
    lower = world.rate(structure)
    assert "gives only 7.5 t" in client.get(structure.get_absolute_url()).text
    shown = api(world.viewer).get(path).json()
    assert (shown["level"], shown["overtaken"]["lower_rating"]) == ("18t", lower.pk)


def test_withdrawing_an_approval_leaves_no_capacity(world, structure, flow, api):
    def listed():
        return api(world.viewer).get("/api/v1/structures/?basis=approved&capacity=18t").json()["count"]

    flow.to("approved")
    second = Flow(world, structure)
    second.to("approved")
    assert listed() == 1
    second.step(signing.revoke, world.approver, note="The span was wrong.")
    assert not Capacity.objects.exists() and listed() == 0
    assert SubStandard.objects.open().count() == 1


def test_a_capacity_that_meets_the_level_opens_no_record_until_the_level_rises(world, structure, flow):
    require(world, structure, "18t")
    flow.to("approved")
    with pytest.raises(Conflict, match="no approved capacity below"):
        substandard.open_record(world.asset_manager, structure)
    assert not Capacity.objects.below_required()
    require(world, structure, "26t")
    assert Capacity.objects.below_required().count() == 1
    record = substandard.open_record(world.asset_manager, structure)
    assert (record.level, record.required_level, record.is_due) == ("18t", "26t", True)


def test_measures_are_added_reviewed_and_ended(world, flow, api):
    flow.to("approved")
    today, client = timezone.localdate(), api(world.asset_manager)
    assert tasks(world.asset_manager) == ["Sub-standard: put interim measures in place"]
    # The default interval is two years.
    assert add(world).review_on.year == today.year + 2
    assert tasks(world.asset_manager) == []
    soon = today + datetime.timedelta(30)
    record = add(world, kind="monitoring_2", limit="", review_on=soon)
    assert (record.review_on, tasks(world.asset_manager)) == (soon, ["Review the interim measures"])
    limit, monitoring = record.measures.all()
    shown = client.post(
        f"/api/v1/measures/{monitoring.pk}/review/", {"version": 3, "note": "No change."}
    ).json()
    assert shown["review_on"] == limit.review_on.isoformat()
    for version, measure in enumerate((limit, monitoring), 4):
        record = substandard.review_measure(
            world.approver, measure, version=version, note="Lifted.", end=True
        )
    assert (record.is_due, monitoring.reviews.count()) == (True, 2)


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"limit": ""}, "limit"),
        ({"kind": "propping"}, "limit"),
        ({"kind": "prayer", "limit": ""}, "kind"),
        ({"review_on": datetime.date(2999, 1, 1)}, "review_on"),
        ({"review_on": datetime.date(2001, 1, 1)}, "review_on"),
        ({"started_on": datetime.date(2999, 1, 1)}, "started_on"),
    ],
)
def test_a_bad_measure_is_refused(world, flow, given, field):
    flow.to("approved")
    with pytest.raises(ValidationError) as refusal:
        add(world, **given)
    assert list(refusal.value.message_dict) == [field]


def test_a_lower_capacity_makes_the_measures_due_and_shows_a_limit_that_is_too_high(
    world, structure, flow, login
):
    flow.to("approved")
    add(world)
    save_model(world.assessor, structure, bridge("mill-lane-corroded"), based_on=1)
    Flow(world, structure).to("approved")
    record = SubStandard.objects.get()
    assert (record.level, record.is_due) == ("7.5t", True)
    assert "Above the assessed capacity" in login(world.viewer).get(record.get_absolute_url()).text


def test_an_asset_manager_closes_a_record_only_once_the_level_is_met(world, structure, flow):
    flow.to("approved")
    record = add(world)
    with pytest.raises(PermissionDenied, match="only an approver"):
        substandard.close_record(world.asset_manager, record, version=2, note="Done.")
    require(world, structure, "18t")
    record = substandard.close_record(world.asset_manager, record, version=2, note="The limit is permanent.")
    assert record.measures.get().ended_on == record.closed_on == timezone.localdate()
    with pytest.raises(Conflict, match="closed"):
        substandard.add_measure(world.approver, record, version=3, kind="closure", description="Shut.")


def test_each_state_is_in_one_inbox(world, flow):
    people = {
        name: getattr(world, name) for name in ("assessor", "checker", "approver", "asset_manager", "viewer")
    }
    turns = ["assessor", "approver", "assessor", "checker", "approver", "asset_manager"]
    for state, turn in zip(
        ("aip", "aip_proposed", "prepared", "submitted", "checked", "approved"), turns, strict=True
    ):
        flow.to(state)
        assert [name for name, user in people.items() if tasks(user)] == [turn]


def test_lists_take_the_same_number_of_queries_for_more_rows(world, quick_pdfs, login):
    client, counts = login(world.member("all", world.owner, *Role, team="All")), []
    paths = ["/inbox/", "/assessments/", "/sub-standard/"]
    paths += ["/api/v1/capacities/", *(f"/api/v1{path}" for path in paths)]
    for batch in range(2):
        for state in ("aip", "submitted", "checked", "approved"):
            Flow(world, world.add_bridge(reference=f"{batch}-{state}")).to(state)
        record = SubStandard.objects.first()
        substandard.add_measure(world.approver, record, version=1, kind="closure", description="Shut.")
        with CaptureQueriesContext(connection) as queries:
            assert all(client.get(path).status_code == 200 for path in paths)
        counts.append(len(queries))
    assert counts[0] == counts[1]
