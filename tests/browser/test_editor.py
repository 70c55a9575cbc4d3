"""The model editor in a real browser. Expected models are the demonstration files."""

import re
import uuid

import pytest
from playwright.sync_api import expect

from engine.bridge import bridge_data, read_bridge
from tests.browser.editor_steps import (
    chapter,
    enter,
    field,
    fill_mill_lane,
    group,
    save_model,
    start_from_figures,
)
from tests.support.world import bridge, bridge_text

EDITOR = re.compile("/model/edit/")


def new_model(page):
    """Add a structure, and open its editor. Returns the structure's address."""
    page.goto("/structures/new/")
    page.get_by_label("Reference").fill(f"ED-{uuid.uuid4().hex[:8]}")
    page.get_by_label("Name").fill("Invented slab")
    page.get_by_label("Year built").fill("1958")
    page.get_by_label("Year built").press("Enter")
    page.wait_for_url(re.compile(r"/structures/\d+/"))
    address = re.search(r"/structures/\d+/", page.url)[0]
    page.goto(f"{address}model/edit/")
    return address


@pytest.fixture
def page(sign_in):
    """The editor on a copy of Mill Lane, with one change not yet saved."""
    page = sign_in("assessor", width=1440)
    page.goto("/structures/from-file/")
    text = bridge_text().replace("DEMO-001", f"ED-{uuid.uuid4().hex[:8]}")
    page.get_by_label("Bridge file").set_input_files(
        {"name": "bridge.yaml", "mimeType": "text/yaml", "buffer": text.encode()}
    )
    page.locator("main button.primary").click()
    page.wait_for_url(re.compile(r"/structures/\d+/$"))
    page.goto(f"{page.url}model/edit/")
    with page.expect_response(EDITOR):
        field(page, "Anchorage force (kN)").fill("950")
    return page


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def test_mill_lane_through_the_forms(sign_in, assert_accessible):
    page = sign_in("assessor", width=1440)
    address = new_model(page)
    fill_mill_lane(page, save=False)
    expect(page.get_by_text("The model is complete")).to_be_visible()
    expect(page.locator(".ed-picture svg")).to_have_count(2)
    expect(field(page, "Steel").locator("option:checked")).to_have_text("mild-steel")
    assert_accessible(page)
    save_model(page, "From the drawings")
    expect(page.get_by_text("Saved revision 1")).to_be_visible()
    entered = bridge_data(read_bridge(page.request.get(f"{address}revisions/1/file/").body()))
    assert entered | {"reference": "DEMO-001", "name": "Mill Lane slab"} == bridge_data(bridge())


def test_the_drawing_follows_typing_and_says_when_it_is_stale(page):
    figure, depth = page.locator(".ed-figure").last, field(page, "Overall depth (mm)")
    depth.fill("")
    expect(figure.get_by_text("Out of date")).to_be_visible()
    expect(figure.locator("svg")).to_contain_text("500")
    depth.press_sequentially("675", delay=300)
    expect(figure.locator("svg")).to_contain_text("675")
    expect(figure.get_by_text("Out of date")).to_be_hidden()
    expect(depth).to_be_focused()
    expect(depth).to_have_value("675")


def test_typing_during_a_slow_answer_is_kept(page):
    held = []
    page.route(EDITOR, lambda route: held.append(route) if not held else route.continue_())
    with page.expect_request(EDITOR):
        button(page, "Add span").click()
    field(page, "Lane share").fill("0.45")
    held[0].continue_()
    expect(field(page, "Span 2 (m)")).to_be_visible()
    expect(field(page, "Lane share")).to_have_value("0.45")
    expect(field(page, "Lane share")).to_be_focused()
    expect(field(page, "Span 3 (m)")).to_have_count(0)
    page.keyboard.type("6")
    expect(field(page, "Lane share")).to_have_value("0.456")


def test_rows_by_keyboard(page):
    button(page, "Add load").press("Enter")
    expect(field(group(page, "Load 3"), "Kind")).to_be_focused()
    load = field(group(page, "Load 2"), "Line load (kN/m)")
    with page.expect_response(lambda response: response.request.headers.get("hx-trigger") == "editor"):
        load.press("Enter")
    expect(load).to_be_focused()
    expect(group(page, "Load 3")).to_be_visible()
    button(page, "Remove Load 2").press("Enter")
    expect(button(page, "Undo")).to_be_focused()
    page.keyboard.press("Enter")
    expect(load).to_have_value("2.3")


def test_errors_are_linked_and_clear_as_they_are_put_right(sign_in, assert_accessible):
    page = sign_in("assessor", width=390)
    new_model(page)
    assert_accessible(page)
    start_from_figures(page, "Beam One tee")
    enter(chapter(page, "Deck"), {"Span 1 (m)": "8000 kN", "Lane share": "0,4"})
    expect(group(page, "Effective spans")).to_contain_text("This is in m")
    button(page, "Save model").click()
    summary = page.locator("#editor-summary")
    expect(summary).to_be_focused()
    assert_accessible(page)
    summary.get_by_role("link", name="Deck › Span 1").click()
    expect(field(page, "Span 1 (m)")).to_be_focused()
    field(page, "Span 1 (m)").fill("8")
    expect(field(page, "Span 1 (m)")).to_have_attribute("aria-invalid", "false")
    expect(summary).not_to_contain_text("Span 1")


def test_leaving_with_unsaved_changes_warns(page):
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog") as warning:
        page.get_by_role("link", name="Cancel").click(no_wait_after=True)
    assert warning.value.type == "beforeunload"
    expect(field(page, "Lane share")).to_have_value("0.4")


def test_work_outlives_a_lost_login(page, server):
    page.context.clear_cookies(name="sessionid")
    button(page, "Save model").click()
    expect(page.get_by_text("You are logged out")).to_be_visible()
    other = page.context.new_page()
    other.goto("/login/")
    other.get_by_label("Username").fill("assessor")
    other.get_by_label("Password").fill(server.password)
    button(other, "Log in").click()
    expect(button(other, "Log out")).to_be_visible()
    save_model(page)
    expect(page.get_by_text("Saved revision 2")).to_be_visible()
