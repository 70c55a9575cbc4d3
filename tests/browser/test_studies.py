"""An assessor asks what would lift a rating, and when a level will be lost."""

import datetime
import math
import re

from django.utils import timezone
from playwright.sync_api import expect

from assessment.evidence import defects, surveys

YEAR = timezone.localdate().year


def look(page, assert_accessible):
    page.set_viewport_size({"width": 390, "height": 900})
    assert_accessible(page)
    page.set_viewport_size({"width": 1280, "height": 900})
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280


def finish(page, kind, run_jobs):
    page.get_by_role("button", name=f"Run the {kind}").click()
    page.wait_for_url("**/jobs/*/")
    run_jobs()
    expect(page.get_by_text(f"{kind.capitalize()}, not a rating")).to_be_visible()


def test_what_would_lift_the_rating(visit, world, structure, run_jobs, assert_accessible):
    page = visit(world.assessor)
    page.goto(structure.get_absolute_url())
    page.get_by_role("link", name="Studies", exact=True).click()
    page.get_by_role("link", name="New study").click()
    expect(page.locator("main").get_by_role("textbox")).to_have_count(0)
    for question in ("Try thinner surfacing", "Try an analysis of the whole deck"):
        page.get_by_text(question).click()
    page.get_by_label("Surfacing now").fill("100")
    page.get_by_label("Thinner surfacing").fill("60")
    page.get_by_label("Overall width").fill("7")
    page.get_by_role("button", name="Run the study").click()
    expect(page.get_by_label("Skew")).to_have_attribute("aria-invalid", "true")
    look(page, assert_accessible)
    page.get_by_label("Overall width").fill("")
    finish(page, "study", run_jobs)
    expect(page.get_by_role("row", name="1. A better surface")).to_contain_text("Up 1 level")
    expect(page.get_by_text("26 t needs 233 MPa")).to_be_visible()
    expect(page.get_by_role("row", name="Steel tests of mild-steel + Measured")).to_contain_text(
        "Normal traffic"
    )
    expect(page.get_by_text("It needs the deck's width").first).to_be_visible()
    look(page, assert_accessible)
    page.get_by_role("link", name="New study").click()
    expect(page.get_by_role("textbox", name="Thinner surfacing")).to_have_value("60")
    page.go_back()
    page.get_by_role("link", name=re.compile("Apply to the model.*A better surface")).click()
    page.get_by_label("The surface is now good").check()
    page.get_by_label("When was it done").fill("Resurfaced in May.")
    look(page, assert_accessible)
    page.get_by_role("button", name="Save as a new revision").click()
    expect(page.get_by_text("Revision 2 of the model is saved")).to_be_visible()


def test_a_forecast(visit, world, structure, run_jobs, assert_accessible):
    user, day = world.assessor, datetime.date(YEAR - 1, 1, 1)
    pitting = {"type": "local_corrosion", "bars": "main", "from_m": 3, "to_m": 5, "section_loss_pct": 3.2}
    defects.record_defect(user, structure, pitting | {"recorded_on": day})
    readings = [{"depth_mm": x, "value": round(math.exp(-x / 22), 2)} for x in (10, 20, 30, 40, 55)]
    values = {"surveyed_on": day, "cover_mm": 44, "basis": "cement", "readings": readings}
    survey = surveys.create_survey(user, structure, "chloride", location="West <b>soffit</b>", **values)
    page = visit(user)
    page.goto(f"/structures/{structure.pk}/forecasts/new/")
    finish(page, "forecast", run_jobs)
    expect(page.get_by_text("No line is drawn")).to_be_visible()
    expect(page.locator("figure svg")).to_have_count(0)
    look(page, assert_accessible)

    page.get_by_role("link", name="New forecast").click()
    defect = page.get_by_role("group", name="D1: Local corrosion")
    for label, value in (("Rate", "0.5"), ("Least rate", "0.3"), ("Greatest rate", "1")):
        defect.get_by_label(f"{label}, % a year", exact=True).fill(value)
    page.get_by_label("Years ahead").fill("40")
    page.get_by_label("Chloride threshold").fill("0.2")
    look(page, assert_accessible)
    finish(page, "forecast", run_jobs)
    # The years are worked in tests/engine/forecast.
    expect(page.get_by_role("row", name="18 t 1.07")).to_contain_text(f"{YEAR + 9}{YEAR + 4} to {YEAR + 15}")
    expect(page.get_by_role("img", name="Capacity factor against year")).to_be_visible()
    expect(page.get_by_role("row", name="West <b>soffit</b>")).to_contain_text("From one profile")
    page.locator("summary", has_text="Start of corrosion").click()
    look(page, assert_accessible)

    surveys.void_survey(user, survey, version=1, reason="Wrong bridge")
    page.reload()
    expect(page.get_by_text("Out of date.")).to_be_visible()


def test_restricted_slabs(visit, world, rating, run_jobs, assert_accessible):
    page = visit(world.asset_manager)
    page.goto("/dashboard/")
    page.get_by_role("link", name="Restricted slabs").click()
    page.get_by_role("button", name="Try a better analysis on each").click()
    expect(page.get_by_text("A study is in hand")).to_be_visible()
    run_jobs()
    page.reload()
    expect(page.get_by_text("No plastic analysis was run")).to_be_visible()
    look(page, assert_accessible)
