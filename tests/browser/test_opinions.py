"""From a rating's chart to the working, the report, the section checks and a set of cores."""

from playwright.sync_api import expect

from assessment.evidence import specimens
from assessment.register import services as register
from engine.bridge import bridge_from_data
from tests.support.opinions import inquisitive


def test_a_checker_compares_the_codes(visit, world, run_jobs, assert_accessible):
    structure = register.create_from_bridge(world.assessor, world.owner, bridge_from_data(inquisitive()))
    rating, page = world.rate(structure), visit(world.checker)
    page.goto(rating.get_absolute_url())
    expect(page.locator("#opinions svg")).to_contain_text("Model Code 1990")
    page.get_by_role("link", name="Compare the codes in full").click()
    page.get_by_text("Sagging moment: Eurocode 2").click()
    expect(page.get_by_text("Nationally determined: the recommended value").first).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Section checks").click()
    expect(page.get_by_role("columnheader", name="Shear resistance (kN)")).to_be_visible()
    assert_accessible(page)
    page.go_back()
    page.get_by_label("Hong Kong 2013", exact=True).uncheck()
    page.get_by_role("button", name="Write the report").click()
    page.wait_for_url("**/jobs/**")
    run_jobs()
    page.goto(f"/ratings/{rating.pk}/opinions/")
    expect(page.get_by_role("link", name="Report with Eurocode 2, Model Code 1990")).to_be_visible()
    rows = [{"label": f"C{e}", "strength_mpa": e} for e in (24, 33, 36)]
    page.goto(specimens.create_set(world.assessor, structure, "cores", specimens=rows).get_absolute_url())
    page.get_by_text("would these cores be accepted").click()
    page.get_by_label("Specified grade").fill("35")
    page.get_by_role("button", name="Judge against this grade").click()
    expect(page.locator("#acceptance .badge")).to_contain_text("Below grade")
    assert_accessible(page)
