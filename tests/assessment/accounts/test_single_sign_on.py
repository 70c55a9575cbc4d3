import pytest
import requests
from django.test import Client
from joserfc.jwk import RSAKey

from assessment.accounts.models import Identity
from assessment.accounts.services import link_identity
from tests.support.provider import Provider


@pytest.fixture
def provider(settings):
    running = Provider()
    running.configure(settings)
    yield running
    running.stop()


def way_back(client, onward=""):
    outward = client.get("/login/sso/", {"next": onward})["Location"]
    return requests.get(outward, allow_redirects=False).headers["Location"]


def sign_on(client, onward=""):
    return client.get(way_back(client, onward), follow=True)


def who(client):
    return client.get("/api/v1/me/").json().get("username")


def test_it_is_off_until_it_is_set_up(client, db):
    assert "Log in with" not in client.get("/login/").text
    assert client.get("/login/sso/").status_code == 404


def test_an_identity_opens_only_the_account_that_linked_it(provider, world, login, client):
    provider.claims["email"] = world.checker.email
    assert "No Spanrate account is linked" in sign_on(client).text
    assert who(client) is None
    assert "You can now log in" in sign_on(login(world.checker)).text
    assert "linked to another account" in sign_on(login(world.approver)).text
    assert sign_on(client, "/jobs/").redirect_chain == [("/jobs/", 302)]
    assert who(client) == "checker"
    assert sign_on(Client(), "//elsewhere.invalid/").redirect_chain[0] == ("/", 302)
    client.post("/account/sso/unlink/")
    assert not Identity.objects.exists()


@pytest.mark.parametrize(
    "claims",
    [{"iss": "http://127.0.0.1:1"}, {"aud": "another"}, {"exp": 1}, {"nonce": "another"}, "forged", "closed"],
)
def test_a_token_that_is_wrong_logs_nobody_in(provider, world, client, claims):
    link_identity(world.checker, "subject-1", "Checker")
    if claims == "forged":
        provider.signing = RSAKey.generate_key(2048, {"kid": "one"})
    elif claims == "closed":
        world.checker.is_active = False
        world.checker.save()
    else:
        provider.claims |= claims
    assert sign_on(client).redirect_chain == [("/login/", 302)]
    assert who(client) is None


def test_a_return_works_only_in_the_browser_that_set_out(provider, world, client):
    link_identity(world.checker, "subject-1", "Checker")
    assert "failed" in client.get(way_back(Client()), follow=True).text
    assert who(client) is None


def test_a_provider_that_is_down_leaves_the_password(provider, client, db):
    provider.stop()
    assert "or use your password" in client.get("/login/sso/", follow=True).text


def test_the_secret_is_sent_as_the_provider_takes_it(provider, world, settings):
    link_identity(world.checker, "subject-1", "Checker")
    basic, post = "client_secret_basic", "client_secret_post"
    for provider.offered, provider.method, settings.OIDC_AUTH_METHOD, expected in (
        ([post], post, "auto", "checker"),
        ([post, basic], basic, "auto", "checker"),
        ([post, basic], post, "auto", None),
        ([post, basic], post, post, "checker"),
    ):
        sign_on(client := Client())
        assert who(client) == expected
