"""Every role against every page and endpoint of the spine, from inside and outside the organisation.

The expected roles are those of docs/reference/running.md.
"""

import re

import pytest
from django.contrib import admin
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from assessment.accounts.models import Role
from assessment.ratings.services import request_rating
from assessment.register.access import roles_on
from assessment.register.grants import revoke_access
from assessment.register.models import Structure

ROLES = ["viewer", "asset_manager", "assessor", "checker", "approver", "administrator"]
KEEPERS = ["asset_manager", "assessor"]
S, R, J = "/structures/{structure}/", "/ratings/{rating}/", "/jobs/{job}/"
SHARED_READS = [
    S,
    S + "revisions/1/",
    S + "revisions/1/file/",
    S + "audit/",
    R,
    R + "input/",
    R + "loading/",
    J,
]
SHARED_READS += [R + "compare/{rating}/"]
RULES = [
    *(("get", path, ROLES) for path in [*SHARED_READS, S + "model/", S + "ratings/", R + "working/"]),
    *(("get", "/api/v1" + path, ROLES) for path in [*SHARED_READS, S + "revisions/"]),
    ("get", S + "edit/", KEEPERS),
    ("post", S + "edit/", KEEPERS),
    ("patch", "/api/v1" + S, KEEPERS),
    ("post", S + "model/upload/", ["assessor"]),
    ("post", "/api/v1" + S + "revisions/", ["assessor"]),
    ("post", S + "rate/", KEEPERS),
    ("post", "/api/v1" + S + "rate/", KEEPERS),
    ("post", J + "cancel/", [*KEEPERS, "administrator"]),
    ("post", "/api/v1" + J + "cancel/", [*KEEPERS, "administrator"]),
]


def test_every_role_against_every_path(world, structure, rating, login):
    ids = {
        "structure": structure.pk,
        "rating": rating.pk,
        "job": request_rating(world.assessor, structure).pk,
    }
    clients = {role: login(getattr(world, role)) for role in ROLES}
    outsider = login(world.outsider)
    for method, pattern, allowed in RULES:
        path = pattern.format(**ids)
        assert getattr(outsider, method)(path).status_code == 404, path
        for role, client in clients.items():
            status = getattr(client, method)(path).status_code
            passed = (200,) if method == "get" else (200, 202, 302, 400)
            assert status in (passed if role in allowed else (403,)), (method, path, role)


def test_an_outsiders_lists_are_empty(world, rating, login):
    client = login(world.outsider)
    for name in ("structures", "ratings", "jobs"):
        assert client.get(f"/api/v1/{name}/").json()["count"] == 0
        assert login(world.viewer).get(f"/api/v1/{name}/").json()["count"] == 1
    assert "Mill Lane" not in client.get("/structures/").text + client.get("/jobs/").text


def routes(resolver, prefix="/"):
    for each in resolver.url_patterns:
        if not isinstance(each, URLResolver):
            yield prefix + str(each.pattern), each.callback
        elif each.namespace != "admin":
            yield from routes(each, prefix + str(each.pattern))


def test_every_route_needs_a_login_unless_it_is_a_way_in(db):
    checked = 0
    for route, view in routes(get_resolver()):
        is_api = route.startswith("/api/")
        if "^" in route or (not is_api and not getattr(view, "login_required", True)):
            assert is_api or re.search("login|password|invit|^/seals/", route), route
            continue
        path = re.sub(r"<uuid:\w+>", "00000000-0000-0000-0000-000000000000", route)
        response = Client().get(re.sub(r"<(int|str|slug|path)?:?\w+>", "1", path))
        assert response.status_code in (401, 404) or response.url.startswith("/login/"), route
        checked += response.status_code != 404
    assert checked > 40


def test_a_grant_gives_only_its_roles_on_only_its_structures(world, structure):
    other = world.add_structure()
    both = world.member("both", world.consultant, Role.ASSESSOR, Role.CHECKER, Role.ADMINISTRATOR)
    assert roles_on(both, structure) == set()
    grant = world.share(structure, Role.CHECKER, Role.APPROVER)
    assert roles_on(both, structure) == {Role.VIEWER, Role.CHECKER}
    assert roles_on(both, other) == set()
    assert list(Structure.objects.visible_to(both)) == [structure]
    assert list(Structure.objects.visible_to(both, Role.CHECKER)) == [structure]
    assert not Structure.objects.visible_to(both, Role.ASSESSOR, Role.APPROVER)
    revoke_access(world.asset_manager, grant)
    assert roles_on(both, structure) == set()
    assert not Structure.objects.visible_to(both)


def test_a_superuser_sees_records_in_the_admin_and_changes_none(world, rating, login):
    user = world.member("operator", world.other_owner, Role.VIEWER)
    user.is_staff = user.is_superuser = True
    user.save()
    client = login(user)
    assert client.get(rating.get_absolute_url()).status_code == 404
    for model in (each for each in admin.site._registry if each.__module__.startswith("assessment.")):
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert client.post(reverse(f"{name}_add")).status_code == 403
        if row := model.objects.first():
            page = client.get(reverse(f"{name}_change", args=[row.pk]))
            assert page.status_code == 200
            assert "md5$" not in page.text
            assert client.post(reverse(f"{name}_change", args=[row.pk])).status_code == 403
            assert client.post(reverse(f"{name}_delete", args=[row.pk])).status_code == 403


@pytest.mark.parametrize("path", ["/structures/", "/account/"])
def test_an_ended_session_reloads_the_whole_page(db, path):
    assert Client().get(path, headers={"HX-Request": "true"}).headers["HX-Refresh"] == "true"
