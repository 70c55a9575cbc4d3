"""A post-tensioned deck from the editor's forms to its rating's page and report, with a defect as evidence."""

import subprocess

from playwright.sync_api import expect

from assessment.evidence.defects import record_defect
from assessment.register.services import save_model as save_revision
from engine.bridge import bridge_from_data
from engine.loading import default_loading
from reports.pdf import render_report
from tests.browser.editor_steps import chapter, enter, field, group, save_model
from tests.browser.test_details import press
from tests.engine.prestress.beams import beam, cables, grouting, jacked, parabola, run

KEEP_OPEN = "setInterval(() => document.querySelectorAll('details').forEach(each => each.open = true), 50)"
TENDON = {"count": 8, "area_mm2": 1400, "duct_mm": 20}
BLOCK = {
    "tendons": "cable",
    "at_m": 0,
    "width_mm": 150,
    "depth_mm": 150,
    "plate_width_mm": 80,
    "steel": "mild",
}
WHOLE = beam(
    cables(**TENDON, prestress_mpa=None),
    runs=[run(profile=parabola(), stressing=jacked(draw_in_mm=5))],
    end_blocks=[BLOCK | {"horizontal_steel_mm2": 400, "vertical_steel_mm2": 400}],
)


def test_the_keys_of_prestress_are_entered(visit, world, structure, assert_accessible):
    bare = beam(cables(**TENDON), end_blocks=WHOLE["prestress"]["end_blocks"]) | {
        "year_built": structure.year_built
    }
    save_revision(
        world.assessor, structure, bridge_from_data(bare), based_on=structure.current_revision.number
    )
    page = visit(world.assessor, width=1440)
    page.goto(f"/structures/{structure.pk}/model/edit/")
    page.evaluate(KEEP_OPEN)
    press(chapter(page, "Prestress"), "Add tendon run")
    entry = group(page, "Tendon run 1")
    enter(entry, {"Tendons": "cable", "From (m)": 0, "To (m)": 12})
    for number, point in enumerate(parabola(), 1):
        press(entry, "Add profile point")
        for label, key in (("Position (m)", "at_m"), ("Depth from top (mm)", "depth_mm")):
            field(entry, label).nth(number - 1).fill(f"{point[key]:g}")
    field(entry, "The tendon is level here").nth(1).check()
    press(entry, "Add stressing")
    press(entry, "Add friction")
    figures = {"Jacking stress (MPa)": 1250, "Relaxation after 1,000 hours (8.10.1) (%)": 2}
    figures |= {"Jacked from, if post-tensioned": "Start", "Movement at the anchorage (8.12) (mm)": 5}
    enter(entry, figures | {"Surfaces (Tables 8.14.7a and b)": "Steel on steel"})
    expect(page.get_by_text("but not both").first).to_be_visible()
    field(page, "Prestress after all losses (MPa)").fill("")
    expect(page.get_by_text("The model is complete")).to_be_visible()
    assert_accessible(page)
    save_model(page)

    structure.refresh_from_db()
    saved, expected = bridge_from_data(structure.current_revision.data), bridge_from_data(WHOLE)
    assert (saved.prestress, saved.sections) == (expected.prestress, expected.sections)


def test_a_recorded_defect_reaches_the_page_and_the_report(visit, world, structure, assert_accessible):
    bridge = bridge_from_data(WHOLE | {"year_built": structure.year_built})
    save_revision(world.assessor, structure, bridge, based_on=structure.current_revision.number)
    structure.refresh_from_db()
    record_defect(world.assessor, structure, grouting(affected_pct=25) | {"recorded_on": "2024-05-01"})
    rating = world.rate(structure)
    page = visit(world.assessor)
    page.goto(rating.get_absolute_url())
    panel = page.locator("#prestress")
    expect(panel.get_by_role("row", name="Sagging moment, with any two tendons lost")).to_contain_text("Pass")
    expect(panel.get_by_role("img", name="The force in each tendon after losses")).to_be_visible()
    assert_accessible(page)
    panel.get_by_role("link", name="cable", exact=True).click()
    expect(page.get_by_text("Loss from wobble")).to_be_visible()

    pdf = render_report(bridge_from_data(rating.input), default_loading(), rating.outcome)
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    for words in ("Poor grouting of cable", "Forces and losses", "Stresses in service", "Bursting force"):
        assert words in text
