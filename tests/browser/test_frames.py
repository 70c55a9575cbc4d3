"""Frames, hinges and haunches in the editor, in a real browser."""

import re
import uuid

import pytest
from playwright.sync_api import expect

from engine.bridge import bridge_data, read_bridge
from tests.browser.editor_steps import save_model
from tests.support.world import bridge_text


@pytest.mark.parametrize("name", ["box-culvert", "arch", "half-joints", "continuous-precast-deck"])
def test_the_editor_draws_a_model_and_saves_all_of_it(name, sign_in, assert_accessible):
    page = sign_in("assessor", width=1440)
    page.goto("/structures/from-file/")
    text = re.sub(r"DEMO-\d+", f"ED-{uuid.uuid4().hex[:8]}", bridge_text(name))
    page.get_by_label("Bridge file").set_input_files(
        {"name": "bridge.yaml", "mimeType": "text/yaml", "buffer": text.encode()}
    )
    page.locator("main button.primary").click()
    page.wait_for_url(re.compile(r"/structures/\d+/$"))
    address = page.url
    page.goto(f"{address}model/edit/")
    expect(page.locator(".ed-picture svg").first).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Condition factor").first.evaluate(
        "e => e.closest('details')?.setAttribute('open', '')"
    )
    page.get_by_label("Condition factor").first.fill("0.9")
    save_model(page, "Inspected")
    expect(page.get_by_text("Saved revision 2")).to_be_visible()
    first, second = (
        bridge_data(read_bridge(page.request.get(f"{address}revisions/{n}/file/").body())) for n in (1, 2)
    )
    assert second["deck"].pop("condition_factor") == 0.9
    assert second == first
