from datetime import timedelta

import pytest
from axes.models import AccessAttempt, AccessLog
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client
from django.utils import timezone
from rest_framework.throttling import SimpleRateThrottle

from assessment.accounts import services
from assessment.accounts.models import ApiToken
from assessment.audit.models import AuditEntry
from tests.support.world import PASSWORD


def me(secret):
    return Client().get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"})


def test_logging_in_returns_to_the_page_that_was_wanted(world, client):
    response = client.post("/login/", {"username": "viewer", "password": PASSWORD, "next": "/jobs/"})
    assert response.url == "/jobs/"
    assert client.post("/logout/").url == "/login/"
    assert client.get("/jobs/").status_code == 302


def test_five_wrong_passwords_lock_that_account_only(world, client):
    for _ in range(5):
        client.post("/login/", {"username": "viewer", "password": "wrong"})
    locked = client.post("/login/", {"username": "viewer", "password": PASSWORD})
    assert locked.status_code == 429
    assert "Wait 15 minutes" in locked.text
    assert client.post("/login/", {"username": "checker", "password": PASSWORD}).status_code == 302
    assert [each.username for each in AccessLog.objects.all()] == ["checker"]
    assert AccessAttempt.objects.get(username="viewer").failures_since_start == 5


def test_a_lock_out_ends_on_time_however_often_it_is_tried(world, client, monkeypatch):
    def status(minute, password, page="/login/"):
        monkeypatch.setattr(SimpleRateThrottle, "timer", lambda self: minute * 60)
        return client.post(page, {"username": "viewer", "password": password}).status_code

    assert [status(0, "wrong", page) for page in ("/login/", "/admin/login/") * 3] == [200] * 5 + [429]
    assert [status(minute, PASSWORD) for minute in (7, 14, 15)] == [429, 429, 302]
    assert [status(16, "wrong") for _ in range(6)] == [200] * 5 + [429]
    world.viewer.set_password("as after a reset")
    world.viewer.save()
    assert status(17, "as after a reset") == 302


def test_a_password_can_be_changed(world, login):
    new = "another long phrase"
    form = {"old_password": PASSWORD, "new_password1": new, "new_password2": new}
    assert "Changed your password" in login(world.viewer).post("/account/password/", form, follow=True).text
    world.viewer.refresh_from_db()
    assert world.viewer.check_password(new)


def test_a_token_is_shown_once_stored_as_a_hash_and_revocable(world, login):
    client = login(world.assessor)
    secret = client.post("/account/", {"name": "Script", "days": 30}).context["secret"]
    assert me(secret).json()["memberships"][0]["roles"] == ["assessor"]
    stored = f"{list(ApiToken.objects.values())} {list(AuditEntry.objects.values())}"
    assert secret not in client.get("/account/").text + stored
    revoke = f"/account/tokens/{ApiToken.objects.get().pk}/revoke/"
    assert login(world.viewer).post(revoke).status_code == 404
    client.post(revoke)
    assert me(secret).status_code == 401


def test_a_token_ends_with_its_time_or_its_user(world):
    token, expired = services.create_token(world.viewer, "Old")
    ApiToken.objects.filter(pk=token.pk).update(expires_at=timezone.now() - timedelta(seconds=1))
    _, orphaned = services.create_token(world.checker, "Left")
    world.checker.is_active = False
    world.checker.save()
    for secret in (expired, orphaned, "", "spr_é"):
        assert me(secret).json()["error"]["code"] == "authentication_failed"


def test_only_its_user_or_their_administrator_revokes_a_token(world):
    token, secret = services.create_token(world.viewer, "Script")
    for stranger in (world.assessor, world.outsider):
        with pytest.raises(PermissionDenied):
            services.revoke_token(stranger, token)
    services.revoke_token(world.administrator, token)
    assert me(secret).status_code == 401


def test_only_an_administrator_sets_roles_and_only_real_ones(world):
    with pytest.raises(PermissionDenied):
        services.set_membership(world.assessor, world.owner, world.assessor, ["approver"])
    for roles in ([], ["king"]):
        with pytest.raises(ValidationError):
            services.set_membership(world.administrator, world.owner, world.viewer, roles)
    services.set_membership(world.administrator, world.owner, world.viewer, ["checker"], "North")
    assert AuditEntry.objects.first().changes == [("Roles", "Viewer", "Checker"), ("Team", "none", "North")]
