import re
import subprocess
import threading
from contextlib import closing
from http.client import HTTPConnection

import pytest
from django.core.cache import cache

from assessment.cli.web_server import listen, web_server
from assessment.core.environment import origin
from assessment.effects.previews import MAX_MEGABYTES
from assessment.evidence import attachments
from assessment.people.organisations import MAX_LOGO_BYTES
from assessment.tables import limits
from engine.bridge import document
from harness.installation import SPANRATE, environment


@pytest.fixture(autouse=True)
def no_requests_yet():
    cache.clear()


def test_too_many_requests_are_refused_without_a_query(world, api, settings, django_assert_num_queries):
    settings.REQUESTS_A_MINUTE = 3
    client = api(world.viewer)
    # The first, made before the token has proved good, counts against the address.
    assert [client.get("/api/v1/me/").status_code for _ in range(4)] == [200] * 4
    with django_assert_num_queries(0):
        refused = client.get("/api/v1/me/")
    assert (refused.status_code, refused.json()["error"]["code"]) == (429, "throttled")
    assert 1 <= int(refused["Retry-After"]) <= 60


def test_made_up_tokens_share_their_address_and_do_not_hold_up_a_good_one(world, client, settings):
    from assessment.accounts.services import create_token

    settings.REQUESTS_A_MINUTE = 3

    def status(token):
        return client.get("/api/v1/me/", headers={"Authorization": f"Bearer {token}"}).status_code

    good = create_token(world.viewer, "Test")[1]
    assert [status(each) for each in (good, "a", "b", "c", "d", good)] == [200, 401, 401, 429, 429, 200]


def test_a_body_over_the_limit_is_refused_unread(world, login):
    refused = login(world.assessor).post("/structures/", CONTENT_LENGTH="30000001")
    assert (refused.status_code, "over the limit of 30 MB" in refused.text) == (413, True)
    lower = limits.MAX_BYTES, attachments.MAX_BYTES, MAX_LOGO_BYTES, MAX_MEGABYTES * 10**6, document.MAX_BYTES
    assert [int(each) * 10**6 for each in re.findall(r"(\d+) MB", refused.text)[1:]] == list(lower)


def test_a_long_body_with_no_file_is_too_large(world, login, api):
    long = {"name": "x" * 3_000_000}
    for refused in (
        login(world.assessor).post("/structures/new/", long),
        api(world.assessor).post("/api/v1/structures/", long),
        api(world.assessor).post("/api/v1/structures/", long, format="multipart"),
    ):
        assert (refused.status_code, "limit of 2.5 MB" in refused.text) == (413, True)


def test_the_web_server_names_our_limit_for_a_body_that_it_will_not_spool():
    server = web_server(listen("127.0.0.1", 0))
    threading.Thread(target=server.run, daemon=True).start()
    try:
        for path, words in (("/imports/", "<h1>That is too large"), ("/api/v1/imports/", '"too_large"')):
            with closing(HTTPConnection("127.0.0.1", server.effective_port, timeout=30)) as client:
                client.request("POST", path, headers={"Content-Length": "100000000"})
                answer = client.getresponse()
                text = answer.read().decode()
            assert (answer.status, words in text, "limit of 30 MB" in text) == (413, True, True)
    finally:
        server.trigger.pull_trigger(server.close)
        server.task_dispatcher.shutdown()


def test_the_content_security_policy_is_strict(client, db):
    policy = dict(each.split(" ", 1) for each in client.get("/login/")["Content-Security-Policy"].split("; "))
    assert [policy[each] for each in ("default-src", "frame-ancestors", "base-uri")] == ["'none'"] * 3
    assert [policy[each] for each in ("script-src", "style-src", "form-action")] == ["'self'"] * 3
    assert origin("https://{s}.tiles.invalid:8443/{z}/{x}/{y}.png?key=1") == "https://*.tiles.invalid:8443"


def test_guessing_a_password_on_the_change_page_is_throttled(world, login):
    client = login(world.viewer)
    found = [client.post("/account/password/", {"old_password": "a guess"}).status_code for _ in range(11)]
    assert found == [200] * 10 + [429]
    assert client.get("/admin/password_change/").url == "/account/password/"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SPANRATE_SECRET_KEY", "short"),
        ("SPANRATE_URL", "bridges.invalid"),
        ("SPANRATE_JOB_MEMORY_MB", "2GB"),
        ("SPANRATE_LOG_FORMAT", "xml"),
        ("SPANRATE_S3_BUCKET", "keyless"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, name, value):
    done = subprocess.run(
        [*SPANRATE, "migrate"], env=environment(tmp_path) | {name: value}, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.startswith(f"spanrate: {name} ")) == (2, True), done.stderr
