"""A category 2 assessment, through every role and one return, to an approved PDF that verifies."""

import hashlib
import re
import subprocess

from playwright.sync_api import expect

from tests.browser.editor_steps import enter
from tests.support.server import SPANRATE, environment
from tests.support.world import BRIDGES

BRIDGE = "Tanyard slab"
# The demonstration's own reports are being written meanwhile.
PDF_MS = 240_000


def link(page, name):
    page.get_by_role("link", name=name, exact=True).click(timeout=PDF_MS)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def from_inbox(page):
    link(page, "Inbox")
    page.get_by_role("link", name=BRIDGE).click()


def expect_state(page, words):
    expect(page.locator("#standing h2 .badge")).to_have_text(words)


def sign(page, name, look):
    link(page, name)
    page.get_by_label("I have read this revision").check()
    look(page)
    press(page, name)


def download(page, name, path):
    with page.expect_download(timeout=PDF_MS) as started:
        link(page, name)
    started.value.save_as(path)
    return path


def prepare(page, name, look):
    link(page, name)
    page.get_by_label("Conclusions").fill("The deck is limited by sagging moment at midspan.")
    page.get_by_label("Recommendations").fill("Restrict the traffic.\nTest the steel.")
    for reason in page.get_by_label("Reason for not assessing").all():
        reason.fill("Covered by a separate assessment.")
    look(page)
    press(page, "Write the PDF")


def rate(page, name):
    press(page, name)
    page.get_by_role("link", name="Open assessment 1").click(timeout=PDF_MS)


def test_from_aip_to_an_approved_report(server, sign_in, assert_accessible, tmp_path):
    look = assert_accessible
    assessor, checker, approver = sign_in("assessor"), sign_in("checker"), sign_in("approver")

    assessor.goto("/structures/?q=Tanyard")
    assessor.get_by_role("link", name="EST-101").or_(assessor.get_by_role("link", name=BRIDGE)).first.click()
    overview = assessor.url
    link(assessor, "Start an assessment")
    expect(assessor.get_by_label("Strength of deck-concrete")).to_have_value("25 MPa, characteristic")
    assessor.get_by_label("Category").select_option("2")
    look(assessor)
    press(assessor, "Save and propose")

    from_inbox(approver)
    link(approver, "Agree")
    approver.get_by_label("Conditions").fill("Confirm the bar depths on site.")
    look(approver)
    press(approver, "Agree")
    expect_state(approver, "In progress")
    assert download(approver, "Print the AIP", tmp_path / "aip.pdf").read_bytes().startswith(b"%PDF")

    from_inbox(assessor)
    rate(assessor, "Rate")
    prepare(assessor, "Prepare the report", look)
    sign(assessor, "Sign and submit", look)
    expect_state(assessor, "Submitted")

    from_inbox(checker)
    link(checker, "Independent model")
    look(checker)
    link(checker, "Start from the assessor's model")
    enter(checker, {"Lane share": "0.45"})
    press(checker, "Rate my model")
    expect(checker.get_by_role("row", name=re.compile("Lane share.*0.4.*0.45"))).to_be_visible(timeout=PDF_MS)
    look(checker)
    link(checker, "Back to the assessment")
    link(checker, "Raise a comment")
    checker.get_by_label("About").select_option(index=1)
    checker.get_by_label("Comment").fill("Why are the cores not used?")
    look(checker)
    press(checker, "Raise the comment")
    link(checker, "Return")
    checker.get_by_label("Reason").fill("Use the cores.")
    press(checker, "Return to the assessor")

    assessor.goto(f"{overview}model/upload/")
    assessor.get_by_label("Bridge file").set_input_files(BRIDGES / "mill-lane-cored.yaml")
    press(assessor, "Upload")
    from_inbox(assessor)
    expect_state(assessor, "Returned")
    expect(assessor.locator(".blockers")).to_contain_text("is out of date")
    look(assessor)
    link(assessor, "Answer")
    assessor.get_by_label("Answer").fill("They are used now.")
    press(assessor, "Send the answer")
    rate(assessor, "Rate again")
    prepare(assessor, "Prepare a new revision", lambda page: None)
    sign(assessor, "Sign and submit", lambda page: None)

    from_inbox(checker)
    look(checker)
    press(checker, "Close the comment")
    sign(checker, "Sign the check", look)

    link(approver, "Inbox")
    look(approver)
    from_inbox(approver)
    signed = download(approver, "PDF for signature", tmp_path / "signed.pdf")
    link(approver, "Approve")
    expect(approver.locator(".sign .hashes")).to_contain_text(hashlib.sha256(signed.read_bytes()).hexdigest())
    approver.get_by_label("Your reason for overruling").fill("The checker's model leaves out the cores.")
    approver.get_by_label("I have read this revision").check()
    press(approver, "Approve")
    expect(
        approver.get_by_text("or return the assessment: Worst credible strength from cores")
    ).to_be_visible()
    expect(approver.get_by_label("The AIP agreed: 25 MPa, characteristic")).to_be_visible()
    look(approver)
    for box in approver.get_by_role("checkbox").all():
        box.check()
    press(approver, "Approve")
    expect_state(approver, "Approved")
    approved = download(approver, "Approved report (PDF)", tmp_path / "approved.pdf")
    expect(approver.locator("#standing")).to_contain_text(hashlib.sha256(approved.read_bytes()).hexdigest())
    look(approver)
    verified = subprocess.run([*SPANRATE, "verify", approved], env=environment(tmp_path), capture_output=True)
    assert verified.returncode == 0, verified

    manager = sign_in("asset-manager")
    link(manager, "Inbox")
    look(manager)
    from_inbox(manager)
    link(manager, "Add a measure")
    manager.get_by_label("Limit", exact=True).select_option("26t")
    manager.get_by_label("Description").fill("Signs at both approaches.")
    look(manager)
    press(manager, "Add the measure")
    link(manager, "Review Weight limit, 26 t")
    manager.get_by_label("Findings").fill("The signs are in place.")
    press(manager, "Record the review")
    look(manager)

    viewer = sign_in("viewer", width=400)
    viewer.goto(overview)
    expect(viewer.locator("#capacity .level")).to_have_text("26 t")
    expect(viewer.locator("#capacity")).to_contain_text("Weight limit, 26 t")
    expect(viewer.locator("#capacity")).to_contain_text("The checker's model leaves out the cores.")
    for address in (overview, f"{overview}assessments/", approver.url, f"{approver.url}revisions/1/"):
        viewer.goto(address)
        look(viewer)
    assert "waits for your approval" in "".join(each.read_text() for each in (server.home / "mail").iterdir())


def test_the_lists_and_the_intervals(sign_in, assert_accessible):
    page = sign_in("administrator")
    for name in ("All assessments", "Sub-standard structures", "Intervals and tolerance"):
        link(page, "Inbox")
        link(page, name)
        assert_accessible(page)
    page.get_by_label("Months that an AIP lasts").fill("24")
    press(page, "Save")
    expect(page.get_by_text("Saved the intervals.")).to_be_visible()
    expect(page.get_by_label("Months that an AIP lasts")).to_have_value("24")
