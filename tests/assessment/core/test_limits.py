import subprocess

import pytest

from assessment.core.environment import origin
from assessment.core.limits import Allowances
from harness.installation import SPANRATE, environment


def test_an_allowance_is_regained_steadily():
    now = [0.0]
    allowances = Allowances(30, lambda: now[0])
    assert [allowances.take("a") for _ in range(32)] == [0] * 30 + [2, 2]
    assert allowances.take("b") == 0
    now[0] = 4
    assert [allowances.take("a") for _ in range(3)] == [0, 0, 2]


def test_too_many_requests_are_refused_without_a_query(world, api, settings, django_assert_num_queries):
    settings.REQUESTS_A_MINUTE = 3
    client = api(world.viewer)
    assert [client.get("/api/v1/me/").status_code for _ in range(3)] == [200] * 3
    with django_assert_num_queries(0):
        refused = client.get("/api/v1/me/")
    assert (refused.status_code, refused.json()["error"]["code"]) == (429, "throttled")
    assert 1 <= int(refused["Retry-After"]) <= 20


def test_made_up_tokens_share_their_address_and_do_not_hold_up_a_good_one(world, client, settings):
    from assessment.accounts.services import create_token

    settings.REQUESTS_A_MINUTE = 3

    def status(token):
        return client.get("/api/v1/me/", headers={"Authorization": f"Bearer {token}"}).status_code

    good = create_token(world.viewer, "Test")[1]
    assert [status(each) for each in (good, "a", "b", "c", "d", good)] == [200, 401, 401, 401, 429, 200]


def test_a_body_over_the_limit_is_refused_unread(world, login):
    refused = login(world.assessor).post("/structures/", CONTENT_LENGTH="30000001")
    assert (refused.status_code, "over the limit of 30 MB" in refused.text) == (413, True)


def test_the_content_security_policy_is_strict(client, db):
    policy = dict(each.split(" ", 1) for each in client.get("/login/")["Content-Security-Policy"].split("; "))
    assert [policy[each] for each in ("default-src", "frame-ancestors", "base-uri")] == ["'none'"] * 3
    assert [policy[each] for each in ("script-src", "style-src", "form-action")] == ["'self'"] * 3
    assert origin("https://{s}.tiles.invalid:8443/{z}/{x}/{y}.png?key=1") == "https://*.tiles.invalid:8443"


def test_guessing_a_password_on_the_change_page_is_throttled(world, login):
    client = login(world.viewer)
    found = [client.post("/account/password/", {"old_password": "a guess"}).status_code for _ in range(11)]
    assert found == [200] * 10 + [409]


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
