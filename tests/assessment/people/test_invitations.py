"""The expected behaviour is that of docs/reference/people.md."""

from datetime import timedelta

import pytest
from django.core import serializers
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from assessment.accounts.access import roles_in
from assessment.accounts.models import Organisation, User
from assessment.audit.models import AuditEntry
from assessment.core.errors import Conflict
from assessment.people import invitations, members
from assessment.people.models import Invitation
from assessment.register.models import Structure
from tests.support.world import PASSWORD

ACCOUNT = {
    "full_name": "New checker",
    "username": "new",
    "new_password": "long enough 1",
    "again": "long enough 1",
}


@pytest.fixture
def invite(world):
    def sent(email="new@test.invalid", by=world.administrator, **options):
        return invitations.invite(by, world.owner, email, ["checker"], **options)

    return sent


def test_a_link_is_mailed_shown_once_kept_hashed_and_used_once(world, login, mailoutbox, settings):
    settings.SITE_URL = "https://bridges.test.invalid"
    client, url = login(world.administrator), f"/organisations/{world.owner.pk}/members/"
    page = client.post(url, {"email": "new@test.invalid", "roles": ["checker"], "team": "B"})
    link = page.context["sent"].link
    assert link.startswith("https://bridges.test.invalid/invitations/")
    assert link in page.text and link in mailoutbox[0].body
    stored = serializers.serialize("json", [*Invitation.objects.all(), *AuditEntry.objects.all()])
    assert link.split("/")[-2] not in stored + client.get(url).text
    assert "too short" in Client().post(link, ACCOUNT | {"new_password": "x", "again": "x"}).text
    assert Client().post(link, ACCOUNT).status_code == 302
    member = User.objects.get(username="new", email="new@test.invalid").memberships.get()
    assert (member.organisation, member.roles, member.team) == (world.owner, ["checker"], "B")
    assert Client().post(link, ACCOUNT | {"username": "second"}).status_code == 404


def test_a_link_ends_when_revoked_replaced_expired_or_its_sender_leaves(world, invite):
    second = world.member("second", world.owner, "administrator")
    ended = [invite(f"{n}@test.invalid") for n in range(3)] + [invite(by=second)]
    invitations.revoke_invitation(world.administrator, ended[0].invitation)
    fresh = invite("1@TEST.invalid")
    Invitation.objects.filter(pk=ended[2].invitation.pk).update(
        expires_at=timezone.now() - timedelta(seconds=1)
    )
    members.remove_member(world.administrator, second.memberships.get())
    assert [Client().post(each.link, ACCOUNT).status_code for each in ended] == [404] * 4
    assert Client().get(fresh.link).status_code == 200


def test_holding_the_link_gives_no_power_over_the_invited_account(world, invite, login):
    target = world.outsider
    link = invite(target.email).link
    assert "already has an account" in Client().post(link, ACCOUNT | {"username": "OUTSIDER"}).text
    assert "That username is taken" in Client().post(invite().link, ACCOUNT | {"username": "OUTSIDER"}).text
    assert login(world.consultant_checker).post(link).status_code == 403
    assert not roles_in(target, world.owner)
    assert login(target).post(link, ACCOUNT).status_code == 302
    target.refresh_from_db()
    assert target.check_password(PASSWORD)
    assert (target.full_name, roles_in(target, world.owner)) == ("", {"checker"})


def test_an_invitation_never_changes_a_members_roles(world, invite, login):
    User.objects.filter(pk=world.administrator.pk).update(email="")
    assert login(world.administrator).post(invite().link).status_code == 409
    assert roles_in(world.administrator, world.owner) == {"administrator"}


def test_a_failing_mail_server_loses_nothing(invite, settings, tmp_path):
    (tmp_path / "file").touch()
    settings.EMAIL_HOST, settings.EMAIL_FILE_PATH = "unused", tmp_path / "file" / "mail"
    settings.EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    sent = invite()
    assert not sent.mailed
    assert Client().get(sent.link).status_code == 200


def test_an_asset_manager_invites_an_organisation_but_not_a_member(world, api):
    world.add_structure()
    client, url = api(world.asset_manager), f"/api/v1/organisations/{world.owner.pk}/invitations/"
    asked = {"email": "new@test.invalid", "roles": ["checker"]}
    assert client.post(url, asked).status_code == 403
    assert client.post(url, asked | {"new_organisation": world.owner.name.upper()}).status_code == 400
    link = client.post(url, asked | {"new_organisation": "New Checkers (invented)"}).json()["link"]
    account = {key: ACCOUNT[key] for key in ("username", "full_name", "new_password")}
    joined = (
        APIClient()
        .post("/api/v1/invitations/accept-as-new/", account | {"secret": link.split("/")[-2]})
        .json()
    )
    organisation = Organisation.objects.get(pk=joined["organisation"])
    assert (organisation.name, organisation.kind) == ("New Checkers (invented)", "consultant")
    assert joined["roles"] == ["administrator", "checker"]
    assert not Structure.objects.visible_to(User.objects.get(username="new"))
    assert client.get(url).json()["results"][0]["state"] == "accepted"


def test_an_existing_account_accepts_through_the_api(world, invite, api):
    secret = {"secret": invite(world.outsider.email).link.split("/")[-2]}
    assert APIClient().post("/api/v1/invitations/accept/", secret).status_code == 401
    assert api(world.outsider).post("/api/v1/invitations/accept/", secret).json()["roles"] == ["checker"]


def test_an_address_has_one_account(world, invite):
    link = invite(world.outsider.email.upper()).link
    assert "already has an account" in Client().post(link, ACCOUNT).text
    with pytest.raises(Conflict, match="already has an account"):
        invitations.accept_as_new(link.split("/")[-2], username="new", full_name="New", password=PASSWORD)
    nameless = User.objects.create(username="no-address")
    assert not invitations.is_for(Invitation.objects.get(), nameless)
    invitations.accept(nameless, invite().link.split("/")[-2])
    assert "already has an account" in Client().post(invite().link, ACCOUNT).text
    assert not User.objects.filter(username="new").exists()


def test_an_owner_keeps_links_from_their_senders(world, structure, invite, api, login, mailoutbox, settings):
    client, path = api(world.administrator), f"/api/v1/organisations/{world.owner.pk}/"
    assert "No mail server" in client.patch(path, {"private_invitations": True}).text
    settings.EMAIL_HOST = "localhost"
    theirs = world.member("their-administrator", world.consultant, "administrator")
    world.share(structure)
    seen = [invite(), invitations.invite(theirs, world.consultant, "second@test.invalid", ["checker"])]
    assert client.patch(path, {"private_invitations": True}).json()["private_invitations"]
    assert [Client().get(each.link).status_code for each in seen] == [404, 404]
    assert invitations.invite(theirs, world.consultant, "second@test.invalid", ["checker"]).link is None

    given = {"email": "new@test.invalid", "roles": ["checker"]}
    page = login(world.administrator).post(f"/organisations/{world.owner.pk}/members/", given, follow=True)
    link = next(word for word in mailoutbox[-1].body.split() if "/invitations/" in word)
    assert "only they have it" in page.text and link not in page.text
    assert Client().post(link, ACCOUNT).status_code == 302
    settings.EMAIL_HOST = ""
    with pytest.raises(Conflict, match="could not be sent"):
        invite("third@test.invalid")
    assert Invitation.objects.first().state == "revoked"
