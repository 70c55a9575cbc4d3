from playwright.sync_api import expect

from assessment.approval.models import Capacity
from bench._stock import ALL_APPROVED, generate


def test_a_route_is_saved_and_a_vehicle_screened_over_it(world, visit, run_jobs, assert_accessible):
    generate(world.owner, world.assessor, 2, designs=2, mix=ALL_APPROVED)
    Capacity.objects.update(review_on="2999-01-01")
    world.add_structure("T-1", name="Ford culvert")
    page = visit(world.asset_manager)
    page.goto("/screenings/routes/")
    page.get_by_role("link", name="Add a route").click()
    page.get_by_label("Name").fill("North road")
    page.get_by_label("Structures").fill("inv-000001\nINV-000002\nINV-9")
    page.get_by_role("button", name="Save the route").click()
    expect(page.get_by_text("line 3: no structure")).to_be_visible()
    page.get_by_label("Structures").fill("inv-000001\nINV-000002")
    page.get_by_label("Find a structure").fill("ford")
    page.get_by_role("button", name="Add T-1").click()
    assert_accessible(page)
    page.get_by_role("button", name="Save the route").click()
    expect(page.locator("tbody tr")).to_have_count(3)

    page.get_by_role("link", name="Screen a vehicle").click()
    page.get_by_label("Axle weights").fill("30, 2 x 40")
    page.get_by_label("Axle spacings").fill("3, 1350")
    expect(page.get_by_text("the unit is never guessed")).to_be_visible()
    page.get_by_label("Unit of the weights").select_option("Tonnes")
    expect(page.get_by_text("Spacing 2 (axles 2 to 3) is 1350 m")).to_be_visible()
    page.get_by_label("Axle spacings").fill("3, 1.35")
    expect(page.get_by_text("110.0 t (1,079 kN) on 3 axles")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Screen and record").click()
    expect(page.get_by_text("Waiting for a worker")).to_be_visible()
    run_jobs()
    expect(
        page.get_by_text("the vehicle fails on 2 and must be referred to an engineer for 1")
    ).to_be_visible()
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")

    page.get_by_role("link", name="Screen again").click()
    page.get_by_label("Axle weights").fill("3 x 1")
    page.get_by_label("Every structure will be cleared").check()
    page.get_by_role("button", name="Screen and record").click()
    page.get_by_role("link", name="Refer").click()
    expect(page.get_by_text("It has no structural model.")).to_be_visible()
    expect(page.get_by_text("fails on")).to_have_count(0)
