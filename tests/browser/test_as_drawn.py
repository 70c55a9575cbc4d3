"""From a drawing to a report, in the short form."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.editor_steps import enter, field, save_model

DRAWING = {
    "Clear span (m)": "14' 0\"",
    "Bearing width (mm)": "1 ft",
    "Carriageway width (m)": "18 ft",
    "Heavy vehicle flow": "Low",
    "Slab depth (mm)": "13 in",
    "Bottom bars": '7/8" at 5" c/c',
    "Cover to them (mm)": "1 in",
    "Surfacing (mm)": "4 in",
    "Fill (mm)": "1' 6\"",
    "Straight past the abutment’s face (mm)": "10½ in",
}
HOOK = {"Angle (°)": 180, "Internal radius (mm)": "1¾ in", "Straight length beyond the bend (mm)": "3½ in"}


@pytest.mark.slow
def test_a_plain_slab_fits_one_screen_and_is_rated_as_it_is_typed(visit, world, assert_accessible):
    structure, page = world.add_structure(year_built=1934), visit(world.assessor)
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(address := reverse("editor:edit", args=[structure.pk]))
    page.get_by_role("link", name="Plain slab").click()
    enter(page, DRAWING)
    page.get_by_role("button", name="Add a hook or bend").click()
    enter(page, HOOK)
    rating = page.locator("#editor-rating strong")
    expect(rating).to_have_text("7.5 t")
    for part in ("#editor-save", ".ed-short", "[data-key^=section]", "#editor-rating"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    page.get_by_text("figures worked out for you").click()
    expect(page.locator("#editor-derived")).to_contain_text("330.2 − 25.4 cover − 22.225 / 2")
    assert_accessible(page)

    enter(page, {"Bottom bars": '7/8" at 12" c/c'})
    expect(rating).to_have_text("Below 3 t")
    enter(page, {"Bottom bars": DRAWING["Bottom bars"], "Slab depth (mm)": "13 tons"})
    field(page, "Fill (mm)").focus()
    expect(page.locator(".ed-error:visible")).to_contain_text("13 tons")
    enter(page, {"Slab depth (mm)": "13 in"})
    save_model(page)

    page.goto(address)
    expect(field(page, "Clear span (m)")).to_have_value(DRAWING["Clear span (m)"])
    page.get_by_role("button", name="Show the whole form").click()
    expect(field(page, "Call-up")).to_have_value(DRAWING["Bottom bars"])
    assert_accessible(page)
    save_model(page)
    assert structure.revisions.count() == 1
