"""A grillage, from the forms through a real worker to its plan. The expected model is `small_deck`."""

from playwright.sync_api import expect

from engine.bridge import bridge_data, read_bridge
from tests.browser.editor_steps import chapter, enter, group, rate, save_model, start_from_figures
from tests.support.small_deck import small_deck


def enter_materials_and_sections(page):
    enter(group(page, "Material concrete"), {"Cube strength (MPa)": 35, "Basis": "Characteristic"})
    enter(group(page, "Material steel"), {"Yield strength (MPa)": 410, "Basis": "Characteristic"})
    beam, slab = group(page, "Section beam"), group(page, "Section deck-slab")
    for key, value in {"flange_width": 1500, "flange_depth": 220, "web_width": 400, "depth": 800}.items():
        beam.locator(f"[name$='shape.{key}_mm']").fill(str(value))
    enter(group(beam, "Bar layer 1"), {"Diameter (mm)": 32, "Number": 6, "Depth from top (mm)": 730})
    beam.get_by_role("button", name="Remove Bar layer 2").click()
    expect(group(beam, "Bar layer 2")).to_have_count(0)
    enter(group(beam, "Links"), {"Diameter (mm)": 12, "Legs": 2, "Spacing along (mm)": 150})
    enter(slab, {"Width (mm)": 1000, "Overall depth (mm)": 220})
    for number, depth in ((1, 40), (2, 180)):
        layer = {"Diameter (mm)": 16, "Spacing (mm)": 125, "Depth from top (mm)": depth}
        enter(group(slab, f"Bar layer {number}"), layer)


def test_an_assessor_enters_a_grillage_and_sees_it_rated_in_plan(sign_in, assert_accessible):
    page = sign_in("assessor", width=1440)
    page.goto("/structures/new/")
    page.get_by_label("Reference").fill("DECK-1")
    page.get_by_label("Name", exact=True).fill("Invented deck")
    page.get_by_label("Year built").fill("1968")
    page.get_by_role("button", name="Add the structure").click()
    page.get_by_role("link", name="Enter the model").click()
    address = page.url.partition("model/edit/")[0]
    start_from_figures(page, "Whole deck")
    page.get_by_role("button", name="Add special vehicle").click()
    enter(chapter(page, "Traffic"), {"Special vehicle 1": "SV80"})

    deck, plan = chapter(page, "Deck"), page.locator("[data-key=plan] svg")
    enter(deck, {"Span 1 (m)": 8, "Overall width (m)": 4.5, "Number of beams or strips": 4})
    expect(plan).to_contain_text("Beam 4")
    enter(deck, {"Number of beams or strips": 3, "At the near edge (m)": 0.75, "At the far edge (m)": 0.75})
    expect(plan).not_to_contain_text("Beam 4")
    enter(group(deck, "Carriageway 1"), {"From (m)": 0.5, "To (m)": 4})
    expect(plan).to_contain_text("Carriageway")
    enter_materials_and_sections(page)
    expect(page.locator("[data-key=cross-section] svg")).to_contain_text("Beam 3")
    enter(group(deck, "End supports"), {"Anchorage force (kN)": 1200})
    enter(group(page, "Load 1"), {"Unit weight (kN/m³)": 24})
    enter(group(page, "Load 2"), {"Area load (kN/m²)": 2.3})
    expect(page.get_by_text("The model is complete")).to_be_visible()
    assert_accessible(page)
    save_model(page)
    entered = read_bridge(page.request.get(f"{address}revisions/1/file/").body())
    assert bridge_data(entered) == bridge_data(small_deck())

    expect(rate(page).locator("svg")).to_contain_text("Each piece shows its least factor")
    assert_accessible(page)
    page.get_by_role("navigation", name="Level shown").get_by_role("link", name="SV80").click()
    surface = page.get_by_role("figure").filter(has_text="Influence surface.")
    expect(surface.locator("figcaption")).to_contain_text("SV80")
    expect(surface.locator("svg")).to_contain_text("Wheel")
    assert_accessible(page)
    page.set_viewport_size({"width": 390, "height": 844})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
