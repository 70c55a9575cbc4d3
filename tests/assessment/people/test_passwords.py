"""The expected behaviour and limits are those of docs/reference/people.md."""

import re

from django.test import Client
from rest_framework.test import APIClient

from tests.support.world import PASSWORD

NEW = {"new_password": "long enough 1", "again": "long enough 1"}


def ask(email):
    response = Client().post("/password-reset/", {"email": email}, follow=True)
    return response.status_code, re.findall(
        r'(?:class="notice [^>]*>|panel">\s*<p>)\s*([^<]*)', response.text
    )


def test_known_and_unknown_addresses_get_the_same_answers_and_the_same_limit(world, mailoutbox):
    known, unknown = ([ask(f"{name}@test.invalid") for _ in range(4)] for name in ("VIEWER", "nobody"))
    assert known == unknown
    assert "on its way" in known[2][1][0]
    assert (known[3][0], "too many tries" in known[3][1][0]) == (429, True)
    assert [each.to for each in mailoutbox] == [["viewer@test.invalid"]] * 3


def test_one_client_cannot_ask_without_end(db):
    answers = [APIClient().post("/api/v1/password-reset/", {"email": f"{n}@test.invalid"}) for n in range(31)]
    assert [each.status_code for each in answers] == [202] * 30 + [429]


def test_a_link_works_once_and_ends_sessions_and_tokens(world, login, api, mailoutbox, settings):
    settings.SITE_URL = "https://bridges.test.invalid"
    session, token = login(world.viewer), api(world.viewer)
    ask(world.viewer.email)
    path = re.search(r"https://bridges\.test\.invalid(/\S+)", mailoutbox[0].body)[1]
    client = Client()
    form = client.get(path).url
    assert "passwords differ" in client.post(form, NEW | {"again": "another"}).text
    assert client.post(form, NEW).url == "/login/"
    assert client.post("/login/", {"username": "viewer", "password": NEW["again"]}).status_code == 302
    assert (session.get("/structures/").status_code, token.get("/api/v1/structures/").status_code) == (
        302,
        401,
    )
    assert "does not work" in Client().get(path, follow=True).text


def test_the_api_resets_a_password_only_with_the_link(world, mailoutbox):
    ask(world.viewer.email)
    uid, token = re.search(r"password-reset/(\S+)/(\S+)/", mailoutbox[0].body).groups()
    good = {"uid": uid, "token": token, "new_password": NEW["again"]}
    tries = [{"token": "1-wrong"}, {"uid": "?"}, {"new_password": "short"}, {}, {}]
    answers = [APIClient().post("/api/v1/password-reset/confirm/", good | each).status_code for each in tries]
    assert answers == [400, 400, 400, 204, 400]


def test_changing_a_password_needs_the_old_one_and_is_throttled(world, api):
    client = api(world.viewer)
    bodies = ({"old_password": old, "new_password": NEW["again"]} for old in [PASSWORD] * 11)
    assert [client.post("/api/v1/password-change/", b).status_code for b in bodies] == [204, *[400] * 9, 429]
    world.viewer.refresh_from_db()
    assert world.viewer.check_password(NEW["again"])
