"""An assessor imports the portal frame's load effects."""

from playwright.sync_api import expect

from tests.support.frames import CASES


def test_effects_are_previewed_described_and_saved(sign_in, assert_accessible, tmp_path):
    page = sign_in("assessor")
    page.goto("/structures/from-file/")
    text = (CASES / "portal-frame.yaml").read_text().replace("DEMO-008", "TEST-EFFECTS")
    (tmp_path / "frame.yaml").write_text(text)
    page.locator("input[type=file]").set_input_files(tmp_path / "frame.yaml")
    page.locator("main button.primary").click()
    page.get_by_role("link", name="Import load effects").click()
    effects = (CASES / "portal-frame-effects.csv").read_text().replace("Surfacing", "Blacktop")
    (tmp_path / "effects.csv").write_text(effects)
    page.locator("input[type=file]").set_input_files(tmp_path / "effects.csv")
    page.get_by_role("button", name="Read the file").click()
    for answer in ("Compression", "Tension in the bottom face", "At the start of a simple span"):
        page.get_by_label(answer).check()
    page.get_by_role("button", name="Use these answers").click()
    page.get_by_role("button", name="Save as a new revision").click()
    expect(page.get_by_role("alert").first).to_contain_text("Nothing was saved")
    assert_accessible(page)
    page.get_by_label("Blacktop: Kind").select_option("Surfacing")
    page.get_by_label("Blacktop: Holds").select_option("No")
    page.get_by_role("button", name="Save as a new revision").click()
    expect(page.get_by_text("Saved the load effects as revision 2")).to_be_visible()
