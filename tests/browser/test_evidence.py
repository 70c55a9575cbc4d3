"""Evidence as an assessor enters it. Mill Lane's ratings are those of tests/cases/expected.json."""

import io
import re
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.editor_steps import rate

FIXTURES = Path(__file__).parents[2] / "fixtures"
#: The cores of tests/cases/mill-lane-cored.yaml.
STRENGTHS = (44.5, 51.0, 47.5, 39.0, 54.5, 48.0)


def follow(page, name, exact=False):
    page.get_by_role("link", name=name, exact=exact).first.click()
    page.wait_for_load_state()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_mill_lane_is_rated_on_typed_cores_and_overtaken_by_pitting(sign_in, assert_accessible):
    page = sign_in("assessor")
    text = (FIXTURES / "bridges/mill-lane.yaml").read_text().replace("DEMO-001", "EVIDENCE-1")
    page.goto("/structures/from-file/")
    page.locator("input[type=file]").set_input_files(
        {"name": "bridge.yaml", "mimeType": "text/yaml", "buffer": text.encode()}
    )
    page.locator("main button.primary").click()
    page.wait_for_url(re.compile(r"/structures/\d+/$"))
    overview = page.url

    follow(page, "Evidence", exact=True)
    assert_accessible(page)
    follow(page, "Add cores")
    page.get_by_label("Location").fill("Deck")
    for row, strength in enumerate(STRENGTHS, 1):
        page.get_by_label(f"Core, row {row}").fill(f"C{row}")
        page.get_by_label(f"Corrected cube strength (MPa), row {row}").fill(
            str(strength * (10 if row == 2 else 1))
        )
    press(page, "Save")
    expect(page.get_by_text("is out of range")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Corrected cube strength (MPa), row 2").fill("51")
    press(page, "Save")
    page.get_by_label("Design cube strength").fill("25")
    press(page, "Recalculate")
    expect(page.locator(".estimates .strength")).to_have_count(3)
    page.get_by_role("radio", name="Known coefficient of variation").check()
    page.get_by_label("Reason for adopting").fill("Six sound cores.")
    press(page, "Adopt")
    expect(page.get_by_text("In force")).to_be_visible()
    cores = page.url
    page.goto(overview)
    expect(rate(page).locator(".level")).to_have_text(re.compile(r"^26\s?t"))
    rating = page.url

    follow(page, "Evidence", exact=True)
    follow(page, "Local corrosion")
    page.get_by_label("Date of survey").fill("2024-05-01")
    page.get_by_label("From (m)").fill("3")
    page.get_by_label("To (m)").fill("5")
    page.get_by_label("Bars or links").select_option("main")
    expect(page.get_by_label("Depth of the pit")).to_be_hidden()
    page.get_by_label("By the depth and width of a pit").check()
    page.get_by_label("Depth of the pit").fill("4")
    expect(page.get_by_label("Section loss (%)")).to_be_hidden()
    page.get_by_label("As a percentage").check()
    page.get_by_label("Section loss (%)").fill("25")
    assert_accessible(page)
    press(page, "Save")
    follow(page, "Attach a file")
    Image.new("RGB", (900, 600), "tan").save(picture := io.BytesIO(), "JPEG")
    page.get_by_label("File").set_input_files(
        {"name": "bars.jpg", "mimeType": "image/jpeg", "buffer": picture.getvalue()}
    )
    assert_accessible(page)
    press(page, "Attach")
    expect(page.get_by_alt_text("bars.jpg")).to_have_js_property("naturalWidth", 480)
    page.goto(rating)
    expect(page.get_by_text("The records have changed since")).to_be_visible()
    assert_accessible(page)

    page.goto(cores)
    follow(page, "Exclude C4")
    page.get_by_label("Reason").fill("Cracked in drilling.")
    assert_accessible(page)
    press(page, "Exclude")
    page.goto(overview)
    expect(page.get_by_role("link", name="Specimens have changed since they were adopted")).to_be_visible()
    assert_accessible(page)


@pytest.mark.parametrize("width", [1280, 390])
def test_the_demonstration_evidence_can_be_read(sign_in, assert_accessible, width):
    page = sign_in("assessor", width=width)
    page.goto("/structures/?q=DEMO-002")
    page.get_by_role("row", name="DEMO-002").get_by_role("link").first.click()
    follow(page, "Evidence", exact=True)
    index = page.url
    assert_accessible(page)
    for link in ("Cores, Beam webs", "D1", "Chloride profiles"):
        page.goto(index)
        page.locator("tbody").get_by_role("link", name=link).first.click()
        expect(page.locator("figure svg")).to_be_visible()
        for summary in page.locator("#acceptance summary").all():
            summary.click()
        assert_accessible(page)
    follow(page, "Edit", exact=True)
    assert_accessible(page)


def test_on_a_phone_the_menus_leave_most_of_the_screen_to_the_page(visit, world, structure, rating):
    page = visit(world.assessor, width=390)
    page.goto(f"/structures/{structure.pk}/audit/")
    tabs = page.get_by_role("navigation", name="This structure")
    box = tabs.bounding_box()
    # A third of a phone that is 844 px tall.
    assert box["y"] + box["height"] < 282
    expect(tabs.locator("[aria-current]")).to_be_in_viewport(ratio=0.9)
