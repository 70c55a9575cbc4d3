"""A footbridge entered in the editor and rated, in a real browser."""

from playwright.sync_api import expect

from assessment.register.services import create_structure
from tests.browser.editor_steps import chapter, enter, field, group, save_model, start_from_figures


def test_a_footbridge_is_entered_with_no_road_traffic(visit, world, assert_accessible):
    details = {
        "reference": "T-F",
        "name": "Test footbridge",
        "year_built": 1968,
        "required_level": "footbridge",
    }
    structure, page = create_structure(world.assessor, world.owner, **details), visit(world.assessor, 1440)
    page.goto(f"{structure.get_absolute_url()}model/edit/")
    start_from_figures(page, "Footbridge One")
    deck = chapter(page, "Deck")
    expect(field(deck, "Footway carried (m)")).to_be_visible()
    expect(field(page, "Lane share").or_(field(page, "Road surface"))).to_have_count(0)
    enter(group(page, "Material concrete"), {"Cube strength (MPa)": 30, "Basis": "Characteristic"})
    enter(group(page, "Material steel"), {"Yield strength (MPa)": 410, "Basis": "Characteristic"})
    section = group(page, "Section beam")
    sizes = {
        "Flange width (mm)": 2400,
        "Flange depth (mm)": 150,
        "Web width (mm)": 600,
        "Overall depth (mm)": 750,
    }
    enter(section, sizes | {"Number": 6, "Depth from top (mm)": 690, "Legs": 4, "Spacing along (mm)": 250})
    for each, size in zip(field(section, "Diameter (mm)").all(), ("32", "10"), strict=True):
        each.fill(size)
    enter(deck, {"Span 1 (m)": 12, "Footway carried (m)": 2.1})
    enter(group(deck, "End supports"), {"Anchorage force (kN)": 900})
    enter(group(page, "Load 2"), {"Line load (kN/m)": 1})
    expect(page.locator(".ed-picture svg")).to_have_count(2)
    assert_accessible(page)
    save_model(page)
    structure.refresh_from_db()
    assert structure.current_revision.data["traffic"] == {"footbridge": {}}
    page.goto(world.rate(structure).get_absolute_url())
    expect(page.locator(".verdict")).to_contain_text("Meets the required level: a crowd of 5 kN/m²")
    assert_accessible(page)
