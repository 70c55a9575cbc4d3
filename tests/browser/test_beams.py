"""Lightweight concrete, torsion, a shear plane and the truss, through the editor's forms."""

from playwright.sync_api import expect

from assessment.register.services import save_model as save_revision
from engine.bridge import bridge_from_data
from tests.browser.editor_steps import chapter, enter, group, save_model
from tests.browser.test_details import press
from tests.engine.decks import fixture


def add(within, button):
    within.page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    press(within, button)


def test_the_keys_of_a_beam_are_entered(visit, world, structure, assert_accessible):
    expected, bare = fixture("twisted-beams"), fixture("twisted-beams")
    del (
        bare["sections"]["beam"]["torsion"],
        bare["sections"]["beam"]["shear_planes"],
        bare["deck"]["shear_method"],
    )
    bare["year_built"] = structure.year_built
    save_revision(
        world.assessor, structure, bridge_from_data(bare), based_on=structure.current_revision.number
    )
    page = visit(world.assessor, width=1440)
    page.goto(f"/structures/{structure.pk}/model/edit/")
    add(group(page, "Section beam"), "Add torsion")
    add(group(page, "Torsion").first, "Add closed links")
    closed = group(page, "Closed links").first
    enter(
        closed,
        {"Width of the link (mm)": 310, "Height of the link (mm)": 810, "Smallest corner bar (mm)": 25},
    )
    for number, name in enumerate(("top", "bottom"), 1):
        if closed.locator("select").count() < number:
            add(closed, "Add layer")
        closed.locator("select").nth(number - 1).select_option(label=name)
    add(group(page, "Section beam"), "Add shear plane")
    plane = group(page, "Shear plane 1")
    enter(plane, {"The plane is": "Upright"})
    enter(plane, {"Name": "flange", "Offset of an upright plane (mm)": 200, "Surface": "Monolithic"})
    add(plane, "Add set of bars")
    bars = {"Diameter (mm)": 16, "Spacing along the member (mm)": 150, "Bars that cross at each place": 2}
    enter(plane, bars | {"Steel": "high-yield", "Anchorage (%)": 100})
    enter(chapter(page, "Deck"), {"Shear method": "Variable angle truss"})
    add(group(page, "Material deck-concrete"), "Add lightweight aggregate")
    enter(group(page, "Lightweight aggregate"), {"Density (kg/m³)": 1850})
    expect(page.get_by_text("is lightweight, and the Eurocode's rules").first).to_be_visible()
    enter(chapter(page, "Deck"), {"Shear method": "Additive"})
    expect(page.get_by_text("The model is complete")).to_be_visible()
    assert_accessible(page)
    save_model(page)

    structure.refresh_from_db()
    saved = bridge_from_data(structure.current_revision.data)
    assert saved.sections["beam"] == bridge_from_data(expected).sections["beam"]
    assert saved.materials["deck-concrete"].lightweight.density_kg_m3 == 1850
