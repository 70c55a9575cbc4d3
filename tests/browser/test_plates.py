"""A plate entered in the editor and rated plastically, in a real browser."""

from playwright.sync_api import expect

from assessment.register.services import create_structure
from tests.browser.editor_steps import chapter, enter, field, group, save_model, start_from_figures


def test_a_skew_plate_is_entered_drawn_and_rated(visit, world, assert_accessible):
    structure = create_structure(world.assessor, world.owner, reference="T-P", name="Test", year_built=1968)
    page = visit(world.assessor, 1440)
    page.goto(f"{structure.get_absolute_url()}model/edit/")
    start_from_figures(page, "Skew plate")
    enter(chapter(page, "Traffic"), {"Flow of heavy vehicles": "Low", "Road surface": "Good"})
    enter(group(page, "Material concrete"), {"Cube strength (MPa)": 30, "Basis": "Characteristic"})
    enter(group(page, "Material steel"), {"Yield strength (MPa)": 250, "Basis": "Characteristic"})
    for name, depths in (("main", (45, 355)), ("distribution", (60, 335))):
        section = group(page, f"Section {name}")
        enter(section, {"Width (mm)": 1000, "Overall depth (mm)": 400})
        for number, depth in enumerate(depths, 1):
            bars = {"Diameter (mm)": 16, "Spacing (mm)": 150, "Depth from top (mm)": depth}
            enter(group(section, f"Bar layer {number}"), bars)
    deck = chapter(page, "Deck")
    field(deck, "Outline (m)").first.fill("0 0\n4 0\n5 4\n1 4")
    expect(page.locator(".ed-picture svg").first).to_contain_text("Plan of the slab, 5")
    for number, x in ((1, 0), (2, 4)):
        support = group(deck, f"Line support {number}")
        enter(group(support, "From"), {"x (m)": x, "y (m)": 0})
        enter(group(support, "To"), {"x (m)": x + 1, "y (m)": 4})
    for number, angle in ((1, 0), (2, 90)):
        enter(group(deck, f"Direction of bars {number}"), {"Angle to the road (°)": angle})
    enter(group(deck, "Carriageway 1"), {"From (m)": 0.4, "To (m)": 3.6})
    enter(deck, {"Anchorage force (kN)": 700})
    enter(group(page, "Load 2"), {"Area load (kN/m²)": 2.3})
    field(deck, "Rate bending by plastic analysis").check()
    expect(page.locator(".ed-picture svg").first).to_contain_text("Carriageway")
    assert_accessible(page)
    save_model(page)
    structure.refresh_from_db()
    page.goto(world.rate(structure).get_absolute_url())
    expect(page.locator("#plastic svg")).to_have_count(2)
    assert_accessible(page)
    page.get_by_role("link", name="See the table of work").click()
    expect(page.get_by_text("Work in the yield lines")).to_be_visible()
    assert_accessible(page)
