"""Members, tokens, details and sharing. The expected behaviour is that of docs/reference/people.md."""

import io
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from PIL import Image

from assessment.accounts.models import User
from assessment.accounts.services import set_membership
from assessment.core.errors import Conflict
from assessment.people import members, organisations
from assessment.register.access import roles_on
from assessment.register.models import Structure


def member_url(world, user):
    return (
        f"/api/v1/organisations/{world.owner.pk}/members/{user.memberships.get(organisation=world.owner).pk}/"
    )


def test_the_last_active_administrator_stays(world, api):
    client, url = api(world.administrator), member_url(world, world.administrator)
    User.objects.filter(pk=world.member("gone", world.owner, "administrator").pk).update(is_active=False)
    assert [client.delete(url).status_code, client.patch(url, {"roles": ["viewer"]}).status_code] == [
        409,
        409,
    ]
    assert (
        client.patch(member_url(world, world.checker), {"roles": ["administrator"]}).json()["team"]
        == "Checking"
    )
    assert client.delete(url).status_code == 204


@pytest.mark.django_db(transaction=True)
def test_two_administrators_leaving_at_once_leave_one(world):
    start = Barrier(2)

    def leave(user):
        try:
            member = user.memberships.get()
            start.wait()
            return members.remove_member(user, member) is None
        except (Conflict, PermissionDenied):
            return False
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        left = pool.map(leave, [world.administrator, world.member("second", world.owner, "administrator")])
    assert sorted(left) == [False, True]


def test_a_stale_page_does_not_give_a_role_back(world, login):
    client, url = login(world.administrator), member_url(world, world.approver).removeprefix("/api/v1")
    seen = client.get(url).context["form"].initial["seen"]
    assert client.post(url, {"roles": ["viewer"], "seen": seen}).status_code == 302
    assert "Someone else has changed" in client.post(url, {"roles": ["approver"], "seen": seen}).text
    assert world.approver.memberships.get().roles == ["viewer"]


def test_tokens_are_revoked_only_for_someone_who_belongs_nowhere_else(world, api):
    structure = f"/api/v1/structures/{world.add_structure().pk}/"
    set_membership(None, world.consultant, world.checker, ["checker"])
    admin, shared, own, leaver = map(api, (world.administrator, world.checker, world.assessor, world.viewer))
    tokens = member_url(world, world.checker) + "tokens/"
    assert [admin.get(tokens).status_code, admin.delete(tokens).status_code] == [403, 403]
    assert admin.delete(member_url(world, world.assessor) + "tokens/").status_code == 204
    for user in (world.checker, world.viewer):
        assert admin.delete(member_url(world, user)).status_code == 204
    assert [each.get(structure).status_code for each in (shared, own, leaver)] == [404, 401, 401]
    actions = [each.action for each in organisations.trail(world.owner)[:4]]
    assert actions == ["membership.removed", "token.revoked"] * 2


def test_a_logo_is_judged_by_its_content_and_a_refusal_saves_nothing(world, login):
    def send(name, content):
        return client.post(url + "details/", {"name": name, "logo": SimpleUploadedFile("logo.png", content)})

    client, url = login(world.administrator), f"/organisations/{world.owner.pk}/"
    Image.new("RGB", (1600, 400), "navy").save(picture := io.BytesIO(), "JPEG")
    assert "is not a JPEG" in send("Renamed", b"<svg xmlns='http://www.w3.org/2000/svg'/>").text
    assert "already here" in send(world.other_owner.name.lower(), picture.getvalue()).text
    world.owner.refresh_from_db()
    assert (world.owner.name, world.owner.logo.name) == ("Test Highways (invented)", "")
    assert send("Renamed", picture.getvalue() + b"trailing words").status_code == 302
    served = b"".join(client.get(url + "logo/").streaming_content)
    assert b"trailing" not in served
    assert (Image.open(io.BytesIO(served)).format, Image.open(io.BytesIO(served)).size) == ("PNG", (800, 200))
    client.post(url + "details/", {"name": "Renamed", "remove_logo": "on"})
    assert client.get(url + "logo/").status_code == 404


def test_a_choice_lasts_across_searches_in_a_large_register(world, login):
    Structure.objects.bulk_create(
        Structure(owner=world.owner, reference=f"T-{n:04}", name="Test", road="North" if n % 2 else "South")
        for n in range(2400)
    )
    extra = Structure.objects.get(reference="T-0000")
    client, url = login(world.asset_manager), f"/organisations/{world.owner.pk}/access/new/"

    def step(page, /, **given):
        ticked = [each.pk for each in page.context["page"] if each.pk in page.context["chosen"]]
        return client.post(url, {"kept": page.context["kept"], "structures": ticked} | given)

    page = step(client.get(url), structures=[extra.pk], q="north", step="all")
    assert len(step(page, status="misspelt", step="all").context["chosen"]) == 1201
    page = step(step(page, page=3), q="T-0001", step="none")
    assert step(page, step="save", grantee=world.consultant.pk, roles=["checker"]).status_code == 302
    seen = Structure.objects.visible_to(world.consultant_checker)
    assert (seen.count(), seen.filter(road="South").get()) == (1200, extra)
    assert not seen.filter(reference="T-0001")


def test_a_grant_is_replaced_whole_or_not_at_all_and_revoked(world, api):
    first, second = world.add_structure("T-1"), world.add_structure("T-2")
    foreign = Structure.objects.create(owner=world.other_owner, reference="X", name="X")
    client, url = api(world.administrator), f"/api/v1/organisations/{world.owner.pk}/grants/"
    asked = {"grantee": world.consultant.pk, "roles": ["checker"], "structures": [first.pk]}
    old = client.post(url, asked).json()
    asked |= {"replaces": old["id"], "structures": [second.pk]}
    for bad in (
        {"structures": [second.pk, foreign.pk]},
        {"roles": ["administrator"]},
        {"grantee": world.owner.pk},
    ):
        assert client.post(url, asked | bad).status_code == 400
    assert [roles_on(world.consultant_checker, s) for s in (first, second)] == [{"viewer", "checker"}, set()]
    new = client.post(url, asked).json()
    assert client.post(url, asked).status_code == 409
    assert list(Structure.objects.visible_to(world.consultant_checker)) == [second]
    assert client.delete(f"{url}{new['id']}/").status_code == 204
    assert not Structure.objects.visible_to(world.consultant_checker)
