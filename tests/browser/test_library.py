"""An assessor keeps an outline and a section in the library, and brings them into a model."""

from playwright.sync_api import expect

from assessment.library.services import add_from_model
from assessment.register.services import current_bridge
from tests.support.dxf import TEE, drawing, rectangle, saved


def test_an_outline_and_a_section_reach_the_editor(visit, world, assert_accessible, tmp_path):
    structure, page = world.add_bridge(), visit(world.assessor)
    tee = world.add_bridge("three-span-tee")
    name, section = next(iter(current_bridge(tee).sections.items()))
    add_from_model(world.assessor, tee, name="Tee beam", section=name)
    (tmp_path / "two.dxf").write_bytes(saved(drawing(TEE, rectangle(1000, 600, 2000), units=0)))
    page.goto("/library/")
    page.get_by_role("link", name="Import a DXF outline").click()
    page.get_by_label("Drawing").set_input_files(tmp_path / "two.dxf")
    page.get_by_role("button", name="Read the drawing").click()
    for answer in ("Millimetres", "1,200 wide"):
        page.get_by_label(answer).check()
        page.get_by_role("button", name="Use these answers").click()
    page.get_by_label("Name in the library").fill("Bare tee")
    assert_accessible(page)
    page.get_by_role("button", name="Save to the library").click()
    page.get_by_role("link", name="The whole library").click()
    assert_accessible(page)

    page.goto(f"/structures/{structure.pk}/model/edit/")
    page.get_by_text("Copy from the library").click()
    for label, added in (("Tee beam", name), ("Bare tee (outline)", "Bare tee")):
        page.get_by_label("Section or outline in the library").select_option(label=label)
        page.get_by_role("button", name="Add it as a section").click()
        expect(page.get_by_text(f"Added the section “{added}”")).to_be_visible()
    page.get_by_text("Import a DXF outline").click()
    page.get_by_label("DXF drawing").set_input_files(tmp_path / "two.dxf")
    page.get_by_role("button", name="Read the drawing").click()
    page.get_by_label("What is it drawn in?").select_option("mm")
    page.get_by_label("Which is the section's outline?").select_option("2")
    expect(page.get_by_role("button", name="Use this outline")).to_be_visible()
    page.get_by_role("button", name="Use this outline").click()
    expect(page.get_by_role("button", name="Use this outline")).to_be_hidden()
    expect(page.get_by_role("img", name="Section Bare tee, 1000 mm wide and 600 mm deep")).to_be_visible()
    page.get_by_role("button", name="Remove Section Bare tee").click()
    page.get_by_role("button", name="Save model").click()
    expect(page.get_by_text("Saved revision 2")).to_be_visible()
    structure.refresh_from_db()
    assert current_bridge(structure).sections[name].shape == section.shape
