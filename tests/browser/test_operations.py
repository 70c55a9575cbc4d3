from playwright.sync_api import expect

from assessment.ratings.services import request_rating
from tests.support.provider import Provider


def test_an_administrator_sees_the_queue(world, structure, visit, assert_accessible):
    request_rating(world.assessor, structure)
    for width in (400, 1280):
        page = visit(world.administrator, width)
        page.goto("/jobs/")
        page.get_by_role("link", name="The queue and its workers").click()
        expect(page.get_by_text("No worker is running")).to_be_visible()
        expect(page.get_by_role("link", name="Rating of")).to_be_visible()
        assert_accessible(page)


def test_linking_an_identity_and_logging_in_with_it(world, visit, live_server, settings, assert_accessible):
    provider, settings.SITE_URL = Provider(), live_server.url
    provider.configure(settings)
    try:
        page = visit(world.checker)
        page.goto("/account/")
        page.get_by_role("link", name="Link my identity").click()
        expect(page.get_by_text("This account is linked to role@test.invalid")).to_be_visible()
        assert_accessible(page)
        page.get_by_role("button", name="Log out").click()
        assert_accessible(page)
        page.get_by_role("link", name="Log in with single sign-on").click()
        expect(page.get_by_role("link", name="checker", exact=True)).to_be_visible()
    finally:
        provider.stop()
