"""Evidence reaches the rating without being retyped: 18 t, then 26 t from cores, then 7.5 t from pitting.

The three ratings are those of the Mill Lane files in tests/cases/expected.json.
"""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.editor_steps import rate

FIXTURES = Path(__file__).parents[2] / "fixtures"


def choose_file(page, label, name, text):
    page.get_by_label(label, exact=True).set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    )


def own_copy(path):
    return (FIXTURES / path).read_text().replace("DEMO-001", "IMPORT-1")


def test_mill_lane_rises_with_imported_cores_and_falls_with_pitting(sign_in, assert_accessible):
    page = sign_in("assessor")
    page.goto("/structures/from-file/")
    choose_file(page, "Bridge file", "mill-lane.yaml", own_copy("bridges/mill-lane.yaml"))
    page.locator("main button.primary").click()
    tabs = page.locator(".tabs")

    def expect_rating(level):
        tabs.get_by_role("link", name="Overview").click()
        expect(rate(page).locator(".level")).to_have_text(level)

    expect_rating("18 t")

    tabs.get_by_role("link", name="Import").click()
    assert_accessible(page)
    page.get_by_label("The file holds").select_option("Cores")
    choose_file(page, "File", "cores.csv", own_copy("imports/mill-lane-cores.csv"))
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("status")).to_contain_text("6 new")
    assert_accessible(page)
    page.get_by_role("button", name="Import 6 rows").click()
    page.get_by_role("link", name="Evidence of IMPORT-1").click()
    page.get_by_role("link", name="Cores, Deck slab").first.click()
    page.get_by_role("radio", name="Known coefficient of variation").check()
    page.get_by_label("Reason for adopting").fill("Six cores, with ordinary scatter.")
    page.get_by_role("button", name="Adopt").click()
    expect_rating("26 t")

    tabs.get_by_role("link", name="Evidence").click()
    page.get_by_role("link", name="Local corrosion").click()
    page.get_by_label("Date of survey").fill("2024-06-18")
    page.get_by_label("From (m)").fill("3")
    page.get_by_label("To (m)").fill("5")
    page.get_by_label("Bars or links").select_option("main")
    page.get_by_label("Section loss (%)").fill("25")
    page.get_by_role("button", name="Save").click()
    expect_rating("7.5 t")


def test_a_large_register_is_corrected_and_imported_by_the_worker(sign_in, assert_accessible):
    rows = "".join(f"JOB-{i},Invented {i},yes,{'x' * 5000}\n" for i in range(25))
    page = sign_in("asset-manager")
    page.goto("/imports/")
    page.get_by_label("Owner of the structures").select_option("Demonstration Highways (invented)")
    choose_file(page, "File", "register.csv", f"Reference,Called,Invented,Notes\n{rows}JOB-X,Odd,perhaps,\n")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("A new structure needs a name").first).to_be_visible()
    page.get_by_label("Name", exact=True).select_option("B: Called")
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_role("status")).to_contain_text("There is 1 problem")
    assert_accessible(page)
    page.set_viewport_size({"width": 390, "height": 844})
    assert_accessible(page)
    page.get_by_role("button", name="Import only the 25 good rows").click()
    expect(page.get_by_text("25 new, 0 changed, 0 unchanged, 1 left out").first).to_be_visible()
    expect(page.get_by_role("link", name="Open the register")).to_be_visible()


def test_a_mistyped_reference_is_warned_of_and_merged(world, visit, assert_accessible):
    kept = world.add_structure("KC/005O", name="Kiln Cut bridge")
    page = visit(world.asset_manager)
    page.goto("/imports/")
    rows = "".join(f"KC/01{n},Bridge {n},Truss\n" for n in range(10, 40))
    choose_file(page, "File", "register.csv", f"Ref,Name,Form\nKC/0050,Kiln Cut bridge,Slab\n{rows}")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("main")).to_contain_text("“KC/005O Kiln Cut bridge” has nearly the same reference")
    expect(page.locator("main")).to_contain_text("Likewise in 29 more: rows 4–32")
    page.get_by_role("button", name="Import 31 rows").click()
    page.goto(world.owner.structures.get(reference="KC/0050").get_absolute_url())
    page.get_by_role("link", name="Merge or archive").click()
    assert_accessible(page)
    page.get_by_label("Reference of the structure to keep").fill("KC/005O")
    page.get_by_label("KC/0050 is the right reference").check()
    page.get_by_label("Reason").first.fill("A letter O was typed for a nought.")
    page.get_by_role("button", name="Merge and archive").click()
    expect(page).to_have_url(re.compile(f"{kept.get_absolute_url()}$"))
    page.get_by_role("link", name="KC/005O").click()
    expect(page.get_by_role("status")).to_contain_text("as a duplicate of KC/0050")
    assert_accessible(page)
