"""The set made here is never chosen, so other tests' ratings do not change. Its figures are invented."""

from playwright.sync_api import expect


def test_an_assessor_corrects_a_copy_and_an_approver_confirms_it(sign_in, assert_accessible):
    page = sign_in("assessor")
    page.get_by_role("link", name="Loading", exact=True).click()
    assert_accessible(page)
    page.get_by_role("link", name="Demonstration Highways").click()
    page.get_by_role("link", name="Copy and correct").click()
    page.get_by_label("γfL, traffic and footway: Value").fill("1.4")
    page.get_by_role("button", name="Remove B", exact=True).click()
    page.get_by_role("button", name="Add a row: Assessment live loading model 1, Vehicles").click()
    page.get_by_label("No. 17: Level").select_option("18t")
    for label, text in {"Reference": "Bus", "Axles": "70, 115", "Spacings": "6", "Body": "2"}.items():
        page.get_by_label(f"No. 17: {label}").fill(text)
    page.get_by_label("No. 17: Source").fill("Invented weighbridge record")
    page.get_by_label("Name of the set").press("Enter")
    expect(page.get_by_text("a new or changed figure needs its source")).to_have_count(1)
    assert_accessible(page)
    page.get_by_label("Source of your corrections").fill("Invented note, table 1")
    page.get_by_role("button", name="Save as a new set").last.click()
    expect(page.get_by_text("2 changes make the loading lighter")).to_be_visible()
    assert_accessible(page)
    address = page.url
    page.get_by_role("link", name="Upload a corrected file").click()
    assert_accessible(page)

    page = sign_in("approver", width=390)
    page.goto(address)
    assert_accessible(page)
    page.get_by_label("Documents checked against").fill("Invented note, revision 2")
    page.get_by_label("I have checked every figure").check()
    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_text("against: Invented note, revision 2")).to_be_visible()
    page.get_by_label("Reason for withdrawing").fill("Only a trial")
    page.get_by_role("button", name="Withdraw").click()
    expect(page.get_by_role("cell", name="Only a trial")).to_be_visible()
    assert_accessible(page)
