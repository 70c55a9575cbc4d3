"""A real server with the demonstration stock, and a real browser.

The server is shared by the whole session, so a test that changes a bridge should add its own first.
"""

import shutil
import sqlite3
from contextlib import closing

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.needs import missing
from tests.support.server import Server

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


def watch(page, errors):
    """Collect script errors, and anything that the content security policy refuses. A fault ends the test."""

    def give_up(response):
        if response.status == 500:
            errors.append(f"{response.url} gave status 500")
            page.close()

    page.on("response", give_up)
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))


@pytest.fixture(scope="session")
def chromium():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None) or missing("Chromium is not on the PATH")


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    """Has `.url`, `.password`, `.home` and `.output()`."""
    running = Server(tmp_path_factory.mktemp("home"), "--demo")
    # No test needs the stock rated, and that would keep both cores busy for minutes.
    with closing(sqlite3.connect(running.home / "spanrate.sqlite3", timeout=90)) as database, database:
        database.execute("UPDATE jobs_job SET state = 'cancelled' WHERE state IN ('queued', 'running')")
    yield running
    running.stop()


@pytest.fixture(scope="module")
def browser(chromium):
    """Closed after each module, so that Playwright's event loop is not left running under other tests."""
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium)
        yield launched
        launched.close()


@pytest.fixture
def sign_in(browser, server):
    """`sign_in("assessor")` gives a page in a session of its own. A script error fails the test."""
    contexts, errors = [], []

    def signed_in(username, width=1280):
        contexts.append(browser.new_context(base_url=server.url, viewport={"width": width, "height": 900}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        watch(page, errors)
        page.goto("/login/")
        page.get_by_label("Username").fill(username)
        page.get_by_label("Password").fill(server.password)
        page.get_by_role("button", name="Log in").click()
        expect(page.get_by_role("button", name="Log out")).to_be_visible()
        return page

    yield signed_in
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def visit(browser, live_server, transactional_db):
    """`visit(user)` gives a page on the test's own database. There is no worker, so call `run_jobs()`."""
    from django.test import Client

    contexts, errors = [], []

    def visiting(user, width=1280):
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        context = browser.new_context(base_url=live_server.url, viewport={"width": width, "height": 900})
        contexts.append(context)
        context.add_cookies(
            [
                {"name": key, "value": each.value, "url": live_server.url}
                for key, each in client.cookies.items()
            ]
        )
        page = context.new_page()
        page.set_default_timeout(PATIENCE_MS)
        watch(page, errors)
        return page

    yield visiting
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture(scope="session")
def assert_accessible():
    """`assert_accessible(page)`: no serious axe finding, and nothing that makes the page scroll sideways."""
    # The rule on landmarks is slow, and its findings are never serious.
    axe, options = Axe(), {"resultTypes": ["violations"], "rules": {"region": {"enabled": False}}}

    def check(page):
        serious = [
            (each["id"], [node["html"][:200] for node in each["nodes"][:3]])
            for each in axe.run(page, options=options).response["violations"]
            if each["impact"] in ("serious", "critical")
        ]
        assert not serious, page.url
        assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth"), page.url

    return check
