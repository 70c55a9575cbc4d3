"""A checker's model that disagrees is resolved or overruled, and follows the rating."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from assessment.approval import checking, signing
from assessment.approval.blockers import Blocked
from assessment.approval.disagreements import check_items
from assessment.approval.intervals import set_intervals
from assessment.approval.models import Capacity
from assessment.approval.printing import submission_context
from assessment.jobs.runner import run_queued
from assessment.loadings.services import confirm_current
from assessment.ratings.changes import newly_failing
from assessment.register.services import create_from_bridge, save_model, update_structure
from assessment.screening.preparations import prepare_rating
from assessment.screening.standing import standings
from bench._stock import scale_traffic
from engine.bridge import bridge_data, bridge_from_data
from tests.assessment.approval.steps import PATH, Flow
from tests.support.frames import add_frame, frame_bridge
from tests.support.migrations import migrate
from tests.support.world import bridge

REASON, NOTE = "The record drawings and a cover survey give 80 mm.", "Bars from the 1958 sketch."


def mill_lane(spacing_mm, vehicles=("SV80",)):
    """With bars at 80 mm it passes SV80, and at 110 mm it fails. Both carry 40/44 t."""
    data = bridge_data(bridge("mill-lane", ("spacing_mm: 125", f"spacing_mm: {spacing_mm}")))
    data["traffic"] = {"special_vehicles": list(vehicles)}
    data["deck"] |= {"special_share": 0.3}
    return bridge_from_data(data)


def enter(flow, model):
    entered = checking.add_check_model(flow.checker, flow.now, bridge=model, note=NOTE)
    run_queued(heartbeat=False)
    return entered


@pytest.fixture
def flow(world, quick_pdfs):
    flow = Flow(world, create_from_bridge(world.assessor, world.owner, mill_lane(80)))
    flow.to("submitted")
    return flow


def referrals(flow):
    prepare_rating(Capacity.objects.get().rating)
    return [each for each in standings([flow.structure.pk], 80)[0].referrals if "independent model" in each]


def test_a_model_that_keeps_the_level_but_fails_a_vehicle_needs_a_reason(world, flow, login):
    model, client = enter(flow, mill_lane(110)), login(world.approver)
    assert model.rating.level == flow.now.submission.rating.level
    page = client.get(model.get_absolute_url()).text
    assert "notice success" not in page and "SV80 at normal speed" in page and "Verdict differs" in page
    flow.check()
    path = f"/assessments/{flow.pk}/approve/"
    page = client.get(path)
    assert NOTE in page.text and "0.73 fail, against 1.08 pass" in page.text
    form = page.context["form"]
    given = {**form.initial, **flow.ticks(), "read": "on"}
    given["acknowledged"] = [each["key"] for each in flow.now.submission.items]
    (field,) = form.disputes
    assert list(client.post(path, given).context["form"].errors) == [field]
    with pytest.raises(ValidationError, match="Say why you overrule"):
        flow.approve(overruled={})
    assert client.post(path, given | {field: REASON}).status_code == 302

    set_intervals(
        world.approver,
        world.owner,
        version=0,
        aip_months=1,
        review_months=1,
        measure_months=1,
        check_tolerance_pct=0,
    )
    (printed,) = submission_context(flow.now.submission, "approved").check_items
    assert (printed.disagrees, printed.note, printed.reason) == (True, NOTE, REASON)
    assert "more than 5%" in printed.text
    assert REASON in client.get(flow.structure.get_absolute_url()).text
    assert "Check overruled" in client.get("/structures/?status=disputed").text
    assert referrals(flow)

    Capacity.objects.update(disputed=False)
    migrate("approval", "0003_fill_disagreements")
    assert Capacity.objects.get().disputed


def test_a_call_that_knows_nothing_of_reasons_is_recorded_as_giving_none(world, flow, api):
    enter(flow, mill_lane(110))
    flow.check()
    client, path = api(world.approver), f"/api/v1/assessments/{flow.pk}/"
    shown = client.get(path).json()
    given = {"version": shown["version"], "hashes": shown["submission"]["hashes"], **flow.ticks()}
    given["acknowledged"] = [each["key"] for each in flow.now.submission.items]
    item = client.post(f"{path}approve/", given, format="json").json()["submission"]["items"][-1]
    assert (item["needs_reason"], item["reason"], Capacity.objects.get().disputed) == (True, "", True)
    # Approving the same model again does not shake the disagreement off.
    again = Flow(world, flow.structure)
    again.to("approved")
    assert (Capacity.objects.get().assessment, Capacity.objects.get().disputed) == (again.now, True)


def test_a_model_outlasts_heavier_loading_a_new_name_and_a_withdrawn_approval(world, flow):
    # Bars 7.5% further apart lose about 10% of each factor, and so does 12% more traffic.
    enter(flow, mill_lane(86))
    (first,) = check_items(flow.now.submission)
    flow.step(signing.recall, world.assessor, note="New loading.")
    scale_traffic(world.owner, world.asset_manager, 1.12)
    confirm_current(world.approver, world.owner, "Invented documents")
    update_structure(world.asset_manager, flow.structure, version=flow.structure.version, name="Mill Road")
    flow.reached = PATH.index("in_progress")
    (item,) = check_items(flow.to("approved").submission)
    assert item.needs_reason and item.loadings == first.loadings and "loading set and engine of" in item.text

    flow.step(signing.revoke, world.approver, note="The checker was right.")
    save_model(world.assessor, flow.structure, mill_lane(70), based_on=1)
    (item,) = check_items(Flow(world, flow.structure).to("prepared").submission)
    assert item.needs_reason


def test_a_loading_that_was_not_assessed_disagrees_only_if_it_lowers_the_level(world, quick_pdfs):
    def frame(*without):
        data = bridge_data(frame_bridge())
        deck = data["deck"]
        deck["load_cases"] = [each for each in deck["load_cases"] if not each["name"].startswith(without)]
        deck["effects"] = [each for each in deck["effects"] if not each["case"].startswith(without)]
        return bridge_from_data(data)

    # The frame fails at 40/44 t and 26 t, and passes 18 t.
    flow = Flow(world, add_frame(world))
    whole = flow.to("submitted").submission.rating
    partial, light = enter(flow, frame("40 t")), enter(flow, frame("40 t", "18 t"))
    lower, left_out = check_items(flow.now.submission)
    assert not left_out.needs_reason and "not rated for: Normal traffic (40/44 t), 26 t." in left_out.text
    assert lower.needs_reason and lower.loadings == [["18 t", "1.49 pass", "not assessed", ""]]
    assert newly_failing(whole.outcome, light.rating.outcome) == ["18 t (not assessed)"]

    flow.step(signing.withdraw, world.assessor, note="Starting again.")
    save_model(world.assessor, flow.structure, partial.rating.bridge, based_on=1)
    again = Flow(world, flow.structure)
    again.to("submitted")
    enter(again, whole.bridge)
    assert [each.key for each in check_items(again.now.submission)] == [lower.key]


def test_the_tolerance_is_the_owners_and_a_loading_left_out_is_named(world, flow):
    # Bars 2.5% further apart lose a little under 2.5% of the resistance, and so 3 to 4% of each factor.
    enter(flow, mill_lane(82, vehicles=()))
    (item,) = check_items(flow.now.submission)
    assert not item.needs_reason and "not rated for: SV80" in item.text
    set_intervals(
        world.approver,
        world.owner,
        version=0,
        aip_months=1,
        review_months=1,
        measure_months=1,
        check_tolerance_pct=2,
    )
    assert check_items(flow.now.submission)[0].needs_reason


def test_a_model_and_an_open_comment_follow_the_rating_until_they_are_resolved(world, flow, api, login):
    model, comment = enter(flow, mill_lane(110)), flow.comment()
    flow.step(signing.withdraw, world.assessor, note="Starting again.")
    again = Flow(world, flow.structure)
    (item,) = check_items(again.to("submitted").submission)
    assert item.needs_reason and "for revision 1 of assessment 1" in item.text
    assert "passed to a later assessment" in login(world.viewer).get(f"/assessments/{flow.pk}/").text
    with pytest.raises(Blocked, match="1 comment is open"):
        again.check()
    comment.refresh_from_db()
    comment = checking.answer_comment(world.assessor, comment, version=1, answer="Because.")
    checking.close_comment(world.checker, comment, version=2)

    path, given = f"/api/v1/check-models/{model.pk}/set-aside/", {"reason": "I misread the sketch."}
    assert api(world.assessor).post(path, given).status_code == 403
    assert api(world.checker).post(path, given).json()["set_aside"] == given["reason"]
    again.check()
    second_account = world.member("second", world.owner, "approver")
    second_account.email = world.checker.email.upper()
    with pytest.raises(PermissionDenied, match="took part in the check"):
        again.approve(second_account)
    again.approve(overruled={})
    printed = submission_context(again.now.submission, "approved")
    assert "I misread the sketch." in printed.check_items[0].text and len(printed.comments) == 1
    assert not Capacity.objects.get().disputed and not referrals(again)
