"""From login, through the forms and a real worker, to the downloaded report."""

import hashlib
import json
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from assessment.register.services import update_structure
from tests.browser.editor_steps import fill_mill_lane, rate

# From a separate calculation of the bridge that the forms are filled with.
EXPECTED = json.loads((Path(__file__).parents[1] / "cases" / "expected.json").read_text())["mill-lane.yaml"]
ROWS = {
    "normal_traffic": "Normal traffic (40/44 t)",
    "26t": "26 t",
    "18t": "18 t",
    "7.5t": "7.5 t",
    "3t": "3 t",
}


def test_an_assessor_enters_a_bridge_rates_it_and_downloads_the_report(sign_in):
    page = sign_in("assessor")
    page.get_by_role("link", name="Structures", exact=True).click()
    page.get_by_role("link", name="Add a structure").click()
    page.get_by_label("Reference").fill("JOURNEY")
    page.get_by_label("Name", exact=True).fill("Journey slab")
    page.get_by_label("Year built").fill("1958")
    page.get_by_label("This structure is invented").check()
    page.get_by_role("button", name="Add the structure").click()
    page.get_by_role("link", name="Enter the model").click()
    fill_mill_lane(page)

    expect(rate(page).locator(".level")).to_have_text("18 t")
    expect(page.locator(".verdict")).to_contain_text("Below the required level")
    for key, title in ROWS.items():
        row = page.get_by_role("row").filter(has=page.get_by_role("rowheader", name=title, exact=True))
        factor = EXPECTED["levels"][key]["capacity_factor"]
        assert float(row.get_by_role("link").inner_text()) == pytest.approx(factor, abs=0.01 + 0.005 * factor)
        expect(row).to_contain_text("Pass" if factor >= 1 else "Fail")

    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    report = Path(download.value.path())
    assert download.value.suggested_filename == "journey-rating-1.pdf"
    expect(page.get_by_text(hashlib.sha256(report.read_bytes()).hexdigest())).to_be_visible()
    first_page = " ".join(PdfReader(report).pages[0].extract_text().split())
    assert "Journey slab" in first_page
    assert "18 t" in first_page

    page.locator(".verdict .level").click()
    expect(page.get_by_role("math").first).to_be_visible()
    page.get_by_role("link", name="Overview").click()
    page.get_by_role("link", name="Edit details").click()
    page.get_by_label("Year built").fill("1936")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Out of date.")).to_be_visible()


def test_a_tour_of_its_pages(visit, world, structure, rating, assert_accessible):
    update_structure(world.assessor, structure, version=structure.version, year_built=1936)
    page, home, result = visit(world.assessor), structure.get_absolute_url(), rating.get_absolute_url()
    tabs = ("", "edit/", "model/", "model/upload/", "revisions/1/", "ratings/", "audit/")
    others = ("/structures/", "/jobs/", rating.job.get_absolute_url(), "/account/", "/nothing/", "/login/")
    for address in (result, f"{result}working/", *(home + tab for tab in tabs), *others):
        page.set_viewport_size({"width": 1280, "height": 900})
        assert page.goto(address).ok == (address != "/nothing/")
        assert_accessible(page)
        page.set_viewport_size({"width": 390, "height": 844})
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, address
