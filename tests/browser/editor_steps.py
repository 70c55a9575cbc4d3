"""Steps that enter a model through the editor's forms, by the labels that a person reads."""

import re

from playwright.sync_api import expect


def group(within, name):
    return within.get_by_role("group", name=name, exact=True)


def chapter(page, name):
    return page.get_by_role("region", name=name, exact=True)


def field(within, label):
    page = getattr(within, "page", within)
    return within.get_by_label(label, exact=True).and_(page.locator("input, select, textarea"))


def enter(within, values):
    """Type into fields, or choose from drop-downs, by label."""
    for label, value in values.items():
        control = field(within, label)
        if control.evaluate("element => element.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(str(value))


def save_model(page, note=""):
    """Save, and wait until the editor has been left."""
    field(page, "Note").last.fill(note)
    page.locator("#editor-save").click()
    expect(page.locator("#editor")).to_have_count(0)


def start_from_figures(page, kind):
    """Choose a start that asks for effective spans, depths of bars and a lane share."""
    page.get_by_role("link", name="Start from calculated figures instead").click()
    page.get_by_role("link", name=kind).click()


def fill_mill_lane(page, *, save=True):
    """Enter fixtures/bridges/mill-lane.yaml, on the editor's first page for a structure with no model.

    The year (1958), name and reference come from the register.
    """
    start_from_figures(page, "Slab strip")
    enter(chapter(page, "Traffic"), {"Flow of heavy vehicles": "High", "Road surface": "Poor"})
    enter(
        group(page, "Material concrete"),
        {"Material name": "deck-concrete", "Cube strength (MPa)": 25, "Basis": "Characteristic"},
    )
    enter(
        group(page, "Material steel"),
        {"Material name": "mild-steel", "Yield strength (MPa)": 230, "Basis": "Characteristic"},
    )
    enter(
        group(page, "Section strip"),
        {
            "Width (mm)": 1000,
            "Overall depth (mm)": 500,
            "Diameter (mm)": 32,
            "Spacing (mm)": 125,
            "Depth from top (mm)": 440,
        },
    )
    deck = chapter(page, "Deck")
    enter(deck, {"Span 1 (m)": 8, "Lane share": 0.4, "Moment method": "Formulae"})
    enter(group(deck, "End supports"), {"Anchorage force (kN)": 900})
    enter(group(page, "Load 1"), {"Unit weight (kN/m³)": 24})
    enter(group(page, "Load 2"), {"Line load (kN/m)": 2.3})
    if save:
        save_model(page, "Entered from the drawings")


def rate(page):
    """Ask for a rating and wait for the worker, but no longer if the job fails. Gives the verdict."""
    before = page.url
    page.get_by_role("button", name=re.compile("^Rate")).first.click()
    expect(page).not_to_have_url(before)
    verdict, failure = page.locator(".verdict"), page.locator(".notice.error")
    expect(verdict.or_(failure).first).to_be_visible(timeout=240_000)
    assert verdict.count(), failure.all_inner_texts()
    return verdict
