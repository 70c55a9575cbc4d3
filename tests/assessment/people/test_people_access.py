"""Every role against every page and endpoint of an organisation. The roles are those of docs/reference/people.md."""

import io

from django.db import transaction
from django.test import Client
from PIL import Image

from assessment.people import api_urls, invitations, organisations, urls

ROLES = ["viewer", "asset_manager", "assessor", "checker", "approver", "administrator"]
ADMIN, GRANTORS = ["administrator"], ["administrator", "asset_manager"]
PAGE, API = "/organisations/{pk}/", "/api/v1/organisations/{pk}/"
RULES = [
    ("get", PAGE, GRANTORS),
    ("get post", PAGE + "details/", ADMIN),
    ("get", PAGE + "logo/", ROLES),
    ("get", PAGE + "audit/", ADMIN),
    ("get post", PAGE + "members/", ADMIN),
    ("get post", PAGE + "members/{member}/", ADMIN),
    ("post", PAGE + "members/{member}/remove/", ADMIN),
    ("post", PAGE + "members/{member}/revoke-tokens/", ADMIN),
    ("post", PAGE + "invitations/{invitation}/revoke/", ADMIN),
    ("get post", PAGE + "access/", GRANTORS),
    ("get post", PAGE + "access/new/", GRANTORS),
    ("get", PAGE + "access/{grant}/", GRANTORS),
    ("get post", PAGE + "access/{grant}/change/", GRANTORS),
    ("post", PAGE + "access/{grant}/revoke/", GRANTORS),
    ("get", API, ROLES),
    ("patch", API, ADMIN),
    ("get", API + "logo/", ROLES),
    ("put delete", API + "logo/", ADMIN),
    ("get", API + "audit/", ADMIN),
    ("get", API + "members/", ADMIN),
    ("get patch delete", API + "members/{member}/", ADMIN),
    ("get delete", API + "members/{member}/tokens/", ADMIN),
    ("get post", API + "invitations/", GRANTORS),
    ("delete", API + "invitations/{invitation}/", ADMIN),
    ("get", API + "grantees/", GRANTORS),
    ("get post", API + "grants/", GRANTORS),
    ("get delete", API + "grants/{grant}/", GRANTORS),
    ("get", API + "grants/{grant}/structures/", GRANTORS),
]


def status_of(client, method, path):
    with transaction.atomic():
        response = getattr(client, method)(path)
        if response.streaming:
            list(response.streaming_content)
        transaction.set_rollback(True)
    return response.status_code


def test_every_role_against_every_path(world, login):
    routes = [each for each in urls.urlpatterns + api_urls.urlpatterns if "<int:pk>" in str(each.pattern)]
    assert len({path for _, path, _ in RULES}) == len(routes)
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), "PNG")
    organisations.set_logo(world.administrator, world.owner, picture.getvalue())
    ids = {
        "member": world.checker.memberships.get().pk,
        "invitation": invitations.invite(
            world.administrator, world.owner, "a@test.invalid", ["viewer"]
        ).invitation.pk,
        "grant": world.share(world.add_structure(), "asset_manager").pk,
    }
    clients = {role: login(getattr(world, role)) for role in ROLES}
    outsiders = [login(world.outsider), login(world.member("grantee", world.consultant, *ROLES))]
    for methods, pattern, allowed in RULES:
        path = pattern.format(pk=world.owner.pk, **ids)
        for method in methods.split():
            assert status_of(Client(), method, path) in (302, 401), path
            assert [status_of(each, method, path) for each in outsiders] == [404, 404], path
            for role, client in clients.items():
                expected = (200, 204, 302, 400) if role in allowed else (403,)
                assert status_of(client, method, path) in expected, (role, method, path)
            if pattern.count("{") > 1:
                borrowed = pattern.format(pk=world.other_owner.pk, **ids)
                assert status_of(outsiders[0], method, borrowed) == 404, borrowed


def test_a_grantee_reads_its_grant_and_cannot_change_it_or_pass_it_on(world, login, api):
    structure = world.add_structure()
    grant, user = world.share(structure), world.member("grantee", world.consultant, *ROLES)
    page, base = PAGE.format(pk=world.consultant.pk), API.format(pk=world.consultant.pk)
    client, scripted = login(user), api(user)
    assert structure.reference in client.get(f"{page}access/{grant.pk}/").text
    assert client.post(f"{page}access/{grant.pk}/revoke/").status_code == 404
    assert scripted.delete(f"{base}grants/{grant.pk}/").status_code == 404
    third = invitations.invite(
        world.administrator, world.owner, "c@test.invalid", [], new_organisation="Third"
    )
    joined = invitations.accept_as_new(
        third.link.split("/")[-2], username="c", full_name="C", password="long enough 1"
    )
    asked = {"grantee": joined.organisation_id, "roles": ["viewer"], "structures": [structure.pk]}
    assert scripted.post(base + "grants/", asked).status_code == 400
    assert [each["id"] for each in scripted.get("/api/v1/organisations/").json()["results"]] == [
        world.consultant.pk
    ]
