"""A column, from the forms to its interaction plot."""

from playwright.sync_api import expect

from assessment.register.services import current_bridge
from tests.browser.editor_steps import enter, field, group, save_model


def test_an_assessor_adds_a_column_and_sees_it_govern(world, structure, visit, assert_accessible):
    page = visit(world.assessor, 1440)
    page.goto(f"/structures/{structure.pk}/model/edit/")
    page.get_by_role("button", name="Add element").click()
    element = page.locator("#f-elements-0")
    enter(element, {"Kind": "Column or pier"})
    expect(field(element, "Clear height (m)")).to_be_visible()
    field(element, "Name").first.fill("Pier")
    sizes = {"Size along the span, or diameter (mm)": 300, "Size along the support (mm)": 400}
    enter(element, sizes | {"Clear height (m)": 3})
    for plane in ("span", "support"):
        enter(group(element, f"Buckling along the {plane}"), {"Case of Table 7.2": 7})
    for number, x in ((1, 100), (2, -100)):
        if not group(element, f"Bar group {number}").count():
            element.get_by_role("button", name="Add bar group").click()
        row = {"Name": f"row-{number}", "Diameter (mm)": 20, "Number": 2, "First x (mm)": x}
        enter(group(element, f"Bar group {number}"), row | {"First y (mm)": -150, "Last y (mm)": 150})
    if not group(element, "Reaction 1").count():
        element.get_by_role("button", name="Add reaction").click()
    enter(group(element, "Reaction 1"), {"Support": 1, "Multiple": 3})
    expect(page.locator(".ed-ready")).to_be_visible()
    save_model(page)
    structure.refresh_from_db()
    (column,) = current_bridge(structure).elements
    assert (column.sizes(), column.bars[1].points()) == ((300, 400), [(-100, -150), (-100, 150)])

    page.goto(world.rate(structure).get_absolute_url())
    expect(page.locator(".verdict")).to_contain_text("Pier, at its foot")
    expect(page.locator(".verdict svg")).to_contain_text("N, kN")
    assert_accessible(page)
    page.locator("#element-1").get_by_role("link", name="Working for").click()
    expect(page.get_by_text("Additional eccentricity").first).to_be_visible()
    page.go_back()
    page.set_viewport_size({"width": 390, "height": 844})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
