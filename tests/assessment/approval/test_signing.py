"""What blocks a certificate, and what a signature binds."""

import datetime
from dataclasses import asdict, replace

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from assessment.approval import aips, checking, signing
from assessment.approval.blockers import Blocked, blockers
from assessment.approval.disagreements import items_to_acknowledge
from assessment.approval.intervals import set_intervals
from assessment.approval.models import Signature
from assessment.approval.printing import submission_context
from assessment.audit.services import verify
from assessment.core.errors import Conflict, Immutable, StaleEdit
from assessment.evidence.decisions import set_aside
from assessment.evidence.defects import merge_defects
from assessment.evidence.models import TestSet
from assessment.evidence.specimens import merge_specimens
from assessment.jobs.models import Job
from assessment.loadings.services import withdraw_confirmation
from assessment.loadings.sets import current_set
from assessment.register.services import save_model, update_structure
from tests.assessment.approval.steps import Flow, undone
from tests.support.merging import merged
from tests.support.world import bridge, bridge_text

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def travel(monkeypatch, day):
    real = timezone.localdate
    monkeypatch.setattr(timezone, "localdate", lambda value=None: real(value) if value else day)


def spoil(cause, flow, monkeypatch):
    world, structure = flow.world, flow.structure
    structure.refresh_from_db()
    if cause == "model":
        save_model(world.assessor, structure, bridge("mill-lane-corroded"), based_on=1)
    elif cause == "evidence":
        row = {
            "type": "local_corrosion",
            "bars": "main",
            "from_m": 3.0,
            "to_m": 5.0,
            "section_loss_pct": 25.0,
        }
        merged(merge_defects, world.assessor, structure, [row | {"recorded_on": datetime.date(2020, 1, 1)}])
    elif cause == "engine":
        monkeypatch.setattr("assessment.ratings.changes.VERSION", "999")
    elif cause == "confirmation":
        withdraw_confirmation(world.approver, current_set(world.owner).confirmation, "A mistake.")
    elif cause == "level":
        update_structure(world.asset_manager, structure, version=structure.version, required_level="18t")
    else:
        travel(monkeypatch, flow.now.aip.agreed.expires_on)
        assert not blockers(flow.now)
        travel(monkeypatch, flow.now.aip.agreed.expires_on + datetime.timedelta(1))


# Each cause, what is said of it, and who is told to clear it.
BLOCKERS = [
    ("model", "is out of date", "rates the structure again"),
    ("evidence", "is out of date", "rates the structure again"),
    ("engine", "Engine version", "An assessor"),
    ("confirmation", "The loading set is unconfirmed", "An approver of Test Highways"),
    ("level", "The required level has changed", "prepares a new revision"),
    ("time", "The AIP expired on", "an approver agrees it again"),
]


@pytest.mark.parametrize(
    ("state", "step"), [("prepared", "submit"), ("submitted", "check"), ("checked", "approve")]
)
def test_a_blocker_stops_each_signature_and_says_who_clears_it(flow, login, monkeypatch, state, step):
    flow.to(state)
    signatures, client = Signature.objects.count(), login(flow.world.viewer)
    for cause, said, who in BLOCKERS:
        with undone(), monkeypatch.context() as patch:
            spoil(cause, flow, patch)
            with pytest.raises(Blocked, match=said):
                getattr(flow, step)()
            assert Signature.objects.count() == signatures
            page = client.get(flow.now.get_absolute_url()).text
            assert said in page and who in page, cause
    getattr(flow, step)()


def test_a_rating_made_before_the_loading_was_confirmed_cannot_be_signed(world, structure):
    flow = Flow(world, structure, confirmed=False)
    assert [each.key for each in blockers(flow.to("prepared"))] == ["loading_unconfirmed"]
    Flow(world, structure)
    with pytest.raises(Blocked, match="out of date"):
        flow.submit()
    flow.prepare()
    flow.to("approved")


def test_cores_that_nobody_has_adopted_are_not_signed_past(world, structure, flow, login):
    flow.to("checked")
    weak = [{"label": f"C{n}", "strength_mpa": 14.0 + n} for n in range(6)]
    merged(merge_specimens, world.asset_manager, structure, "cores", weak)
    with pytest.raises(Blocked, match="Tests are weaker"):
        flow.approve()
    cores = TestSet.objects.get()
    set_aside(world.assessor, cores, version=cores.version, reason="From the parapet.")
    flow.step(signing.recall, world.assessor, note="New cores.")
    flow.prepare()
    flow.submit()
    flow.check()
    with pytest.raises(ValidationError, match="set aside"):
        flow.approve(acknowledged=[])
    flow.approve()
    client = login(world.viewer)
    assert b"From the parapet." in client.get(f"/assessments/{flow.pk}/pdf/").content
    assert "Overtaken" not in client.get(structure.get_absolute_url()).text
    strong = [row | {"location": "Soffit", "strength_mpa": 60.0 + n} for n, row in enumerate(weak)]
    merged(merge_specimens, world.asset_manager, structure, "cores", strong)
    assert "Overtaken" in client.get(structure.get_absolute_url()).text


def test_a_check_that_was_not_assessed_needs_a_reason(flow):
    flow.to("in_progress")
    flow.prepare(reasons={"anchorage": "Seen on the drawings.", "substructure": "  "})
    with pytest.raises(Blocked, match="Bearings and substructure") as refusal:
        flow.submit()
    assert "Anchorage" not in str(refusal.value)


def test_a_comment_is_answered_and_closed_before_the_check_is_signed(world, flow):
    flow.to("submitted")
    comment = flow.comment()
    with pytest.raises(Conflict, match="has to answer"):
        checking.close_comment(world.checker, comment, version=1)
    checking.answer_comment(world.assessor, comment, version=1, answer="First.")
    checking.answer_comment(world.assessor, comment, version=2, answer="Second.")
    with pytest.raises(StaleEdit):
        checking.close_comment(world.checker, comment, version=2)
    flow.step(signing.send_back, world.checker, note="Again.")
    flow.prepare()
    flow.submit()
    with pytest.raises(Blocked, match="1 comment is open"):
        flow.check()
    checking.close_comment(world.checker, comment, version=3)
    with pytest.raises(Conflict, match="can no longer change"):
        checking.answer_comment(world.assessor, comment, version=4, answer="Third.")
    flow.check()


def test_a_signature_needs_each_hash(world, flow):
    flow.to("submitted")
    for name in ("input_hash", "result_hash", "pdf_hash"):
        with pytest.raises(StaleEdit, match="nothing was signed"):
            flow.step(signing.check, world.checker, hashes=replace(flow.hashes, **{name: "0" * 64}))


def test_a_stale_page_cannot_sign_a_newer_revision(world, flow, login):
    flow.to("submitted")
    checker, path = login(world.checker), f"/assessments/{flow.pk}/check/"
    drawn = checker.get(path).context["form"].initial | {"read": "on"}
    assert drawn.items() >= asdict(flow.hashes).items()
    flow.step(signing.recall, world.assessor, note="A slip.")
    with pytest.raises(Conflict, match="nothing to sign"):
        flow.submit()
    flow.prepare(flow.now.submission.rating, conclusions="It is not sound.")
    flow.submit()
    refused = checker.post(path, drawn)
    assert "has moved on" in refused.text
    assert refused.context["form"]["pdf_hash"].value() == drawn["pdf_hash"]
    assert "not those of revision 2" in checker.post(path, drawn | {"version": flow.now.version}).text
    assert list(Signature.objects.values_list("submission__number", "role")) == [
        (1, "assessor"),
        (2, "assessor"),
    ]


def test_a_stale_page_cannot_overwrite_a_newer_aip_and_keeps_what_was_typed(world, flow, login):
    flow.to("aip")
    client, path = login(world.assessor), f"/assessments/{flow.pk}/save-aip/"
    drawn = {field.name: field.value() for field in client.get(path).context["form"]}
    flow.step(aips.save_aip, world.assessor, category=3, scope="Newer.")
    page = client.post(path, drawn | {"scope": "<b>Older</b>", "propose": ""}).text
    assert "has moved on" in page
    assert "&lt;b&gt;Older" in page
    assert (flow.now.state, flow.now.aip.scope) == ("aip", "Newer.")


def test_words_written_for_one_rating_are_not_saved_against_another(world, structure, flow, login):
    flow.to("in_progress")
    first, client, path = world.rate(structure), login(world.assessor), f"/assessments/{flow.pk}/prepare/"
    second = world.rate(structure)
    refused = client.post(path, {"version": flow.now.version, "rating": first.pk, "conclusions": "Sound."})
    assert "was made while you were writing" in refused.text
    assert refused.context["form"]["rating"].value() == second.pk
    with pytest.raises(StaleEdit):
        flow.prepare(first)
    assert flow.now.submission is None


def test_a_signature_never_changes(flow):
    signature = flow.to("approved").submission.signatures.first()
    for change in (
        signature.save,
        signature.delete,
        signature.submission.save,
        signature.submission.draft.delete,
    ):
        with pytest.raises(Immutable):
            change()
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("UPDATE approval_signature SET name = 'x'")
    assert verify().faults == []


def test_the_owners_intervals_set_the_dates(world, structure, flow):
    set_intervals(world.approver, world.owner, version=0, aip_months=12, review_months=72, measure_months=6)
    with pytest.raises(StaleEdit):
        set_intervals(world.approver, world.owner, version=0, aip_months=1, review_months=1, measure_months=1)
    today = timezone.localdate()
    assert flow.to("checked").aip.agreed.expires_on.year == today.year + 1
    with pytest.raises(ValidationError, match="72 months"):
        flow.approve(review_on=datetime.date(today.year + 7, 1, 1))
    flow.approve()
    assert structure.capacity.review_on.year == today.year + 6


def test_an_independent_model_is_shown_beside_the_submission(world, structure, flow, login, api, run_jobs):
    latest, client = flow.to("submitted").submission.rating, login(world.checker)

    def upload(text):
        file = SimpleUploadedFile("own.yaml", text.encode())
        return client.post(f"/assessments/{flow.pk}/check-models/", {"file": file})

    assert "ine 22" in upload(bridge_text().replace("[8.0]", "[8000]")).text
    address = upload(bridge_text().replace("depth_mm: 440", "depth_mm: 380")).url
    run_jobs()
    assert "380 mm" in client.get(address).text
    comparison = api(world.viewer).get(f"/api/v1{address}").json()["comparison"]
    assert [(each["before"], each["after"]) for each in comparison["inputs"]] == [("440 mm", "380 mm")]
    assert all(level["second"] < level["first"] for level in comparison["levels"])
    structure.refresh_from_db()
    assert structure.latest_rating == latest
    flow.check()
    assert "gives less" in login(world.approver).get(f"/assessments/{flow.pk}/approve/").text
    with pytest.raises(ValidationError, match="An independent model gives less"):
        flow.approve(acknowledged=[each["key"] for each in flow.now.submission.items])
    flow.approve()
    run_jobs()
    printed = submission_context(flow.now.submission, "approved")
    assert printed.check_items[0].text.startswith(
        "The model by checker, for revision 1, gives: 7.5 t. 18 t: 0."
    )
    assert not printed.approval_items
    assert b"The model by checker" in login(world.viewer).get(f"/assessments/{flow.pk}/pdf/").content


def independent_model(world, flow):
    bridge = flow.to("submitted").submission.rating.bridge
    return checking.add_check_model(world.checker, flow.now, bridge=bridge)


def test_nobody_signs_while_an_independent_model_is_being_rated(world, flow, run_jobs):
    independent_model(world, flow)
    with pytest.raises(Blocked, match="An independent model is still being rated"):
        flow.check()
    run_jobs()
    flow.check()
    assert items_to_acknowledge(flow.now.submission) == flow.now.submission.items


@pytest.mark.parametrize("state", ["failed", "cancelled"])
def test_an_independent_model_with_no_result_is_put_to_the_approver(world, flow, login, state):
    Job.objects.filter(pk=independent_model(world, flow).job_id).update(state=state)
    assert "An independent model has no result" in login(world.viewer).get(f"/assessments/{flow.pk}/").text
    flow.check()
    with pytest.raises(ValidationError, match="An independent model has no result"):
        flow.approve(acknowledged=[each["key"] for each in flow.now.submission.items])
    flow.approve()
    (printed,) = submission_context(flow.now.submission, "approved").check_items
    assert (
        printed.text
        == f"The model by checker, for revision 1, was not rated (job {state}), so it may give less."
    )
