"""The stored PDFs."""

import hashlib
import subprocess
from pathlib import Path

import pytest
from django.conf import settings

from assessment.approval import checking, documents
from assessment.approval.models import Document
from assessment.core.errors import Conflict
from assessment.register.services import update_structure
from tests.assessment.approval.steps import Flow
from tests.assessment.approval.test_disagreements import NOTE, REASON, enter
from tests.support.world import bridge


def words(pdf, *options):
    found = subprocess.run(
        ["pdftotext", "-raw", *options, "-", "-"], input=pdf, capture_output=True, check=True
    )
    return " ".join(found.stdout.decode().split())


def test_the_signed_and_approved_pdfs_hold_what_was_signed_for(world, structure, api):
    update_structure(world.asset_manager, structure, version=1, road="Signed Road")
    flow, client = Flow(world, structure), api(world.viewer)
    flow.to("submitted")
    checking.close_comment(world.checker, flow.comment(answered=True), version=2)
    update_structure(world.asset_manager, structure, version=2, road="Later Road")
    model = enter(flow, bridge("mill-lane-corroded"))
    flow.check()
    flow.approve(overruled={f"check-model:{model.pk}": REASON})
    path = f"/api/v1/assessments/{flow.pk}/"
    shown = client.get(path).json()["submission"]
    draft, approved, aip = (
        client.get(path + end).content for end in ("revisions/1/pdf/", "pdf/", "aips/1/pdf/")
    )
    assert {each["pdf_hash"] for each in shown["signatures"]} == {hashlib.sha256(draft).hexdigest()}
    assert shown["approved_pdf_hash"] == hashlib.sha256(approved).hexdigest()
    first_page = words(approved, "-l", "1")
    assert "check disagrees" in first_page.lower() and NOTE in first_page and REASON in first_page
    draft, approved, aip = map(words, (draft, approved, aip))
    for signed_for in ("It is sound.", "Inspect it.", "Covered elsewhere: anchorage", "Signed Road"):
        assert signed_for in draft
        assert signed_for in approved
    assert "DRAFT" in draft
    assert "DRAFT" not in approved + aip
    assert "Later Road" not in approved
    assert "Because." in approved
    for on_both_certificates in ("As proposed.", NOTE, REASON):
        assert approved.partition("Assessment certificate Structure")[2].count(on_both_certificates) == 2
    assert "Check certificate" in approved
    assert shown["hashes"]["pdf_hash"] in approved.replace(" ", "")
    assert "25 MPa, characteristic" in aip
    assert "is unconfirmed" not in approved + aip


def stored():
    return set(Path(settings.MEDIA_ROOT).rglob("*.pdf"))


@pytest.mark.parametrize("where", ["reports.pdf.render_report", "assessment.approval.documents.lock"])
def test_a_failed_job_leaves_nothing_and_can_be_asked_for_again(
    world, flow, login, run_jobs, monkeypatch, where
):
    flow.to("checked")
    before, client, path = stored(), login(world.approver), flow.now.get_absolute_url()
    with monkeypatch.context() as broken:
        broken.setattr(where, None)
        flow.approve()
    assert (flow.now.state, flow.now.job.state, stored()) == ("approved", "failed", before)
    assert client.get(f"{path}pdf/").status_code == 404
    assert "Ask for the PDF again" in client.get(path).text
    client.post(f"{path}render/")
    run_jobs()
    assert client.get(f"{path}pdf/").status_code == 200
    with pytest.raises(Conflict, match="never written again"):
        documents.render_again(world.approver, flow.now)


def test_a_report_cannot_be_signed_before_its_pdf_exists(world, flow, api):
    flow.to("in_progress")
    flow.prepare(run=False)
    shown = api(world.assessor).get(f"/api/v1/assessments/{flow.pk}/").json()
    assert shown["submission"]["hashes"] is None
    assert "submit" not in shown["actions"]
    with pytest.raises(Conflict, match="has not been written"):
        flow.submit()


def test_a_damaged_pdf_is_neither_served_nor_signed(world, flow, login):
    flow.to("checked")
    Path(Document.objects.get().file.path).write_bytes(b"%PDF-other")
    assert login(world.viewer).get(f"/assessments/{flow.pk}/revisions/1/pdf/").status_code == 409
    with pytest.raises(Conflict, match="missing or damaged"):
        flow.approve()
