"""A bridge of several decks, in a real browser."""

import re
import uuid

from playwright.sync_api import expect

from tests.browser.editor_steps import rate
from tests.support.world import bridge_text


def upload(page, text):
    page.goto("/structures/from-file/")
    text = re.sub(r"DEMO-\d+", f"WB-{uuid.uuid4().hex[:8]}", text)
    file = {"name": "bridge.yaml", "mimeType": "text/yaml", "buffer": text.encode()}
    page.get_by_label("Bridge file").set_input_files(file)
    page.locator("main button.primary").click()
    page.wait_for_url(re.compile(r"/structures/\d+/$"))
    return page.url


def test_each_deck_is_drawn_rated_and_has_a_page(sign_in, assert_accessible):
    page = sign_in("assessor", width=1440)
    address = upload(page, bridge_text("whole-bridge"))
    page.goto(f"{address}model/edit/")
    for title in ("Approach: elevation", "River span: plan", "Subway: frame"):
        expect(page.locator(".ed-figure", has_text=title).locator("svg")).to_have_count(1)
    assert_accessible(page)
    page.goto(address)
    rate(page)
    page.goto(f"{address}ratings/")
    page.get_by_role("link", name="Rating 1", exact=True).click()
    expect(page.locator("#decks tbody tr")).to_have_count(4)
    assert_accessible(page)
    page.locator("#decks").get_by_role("link", name="River span").click()
    expect(page.get_by_role("heading", name="River span, alone")).to_be_visible()
    assert_accessible(page)
