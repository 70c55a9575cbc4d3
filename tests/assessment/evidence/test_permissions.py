"""Every role against every page and endpoint, from inside and outside the organisation."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import resolve
from rest_framework.test import APIClient

from assessment.accounts.models import Role
from assessment.audit.models import AuditEntry
from assessment.evidence import api_urls, attachments, defects, specimens, urls
from assessment.evidence.demo import placeholder
from assessment.register.grants import revoke_access
from tests.assessment.evidence.support import (
    PLACE,
    add_cores,
    add_pitting,
    add_survey,
    adopt,
    certificate,
    listed,
    on,
)

SEE, RECORD, JUDGE = "see", "record", "judge"
#: What each person may do. None is someone to whom the structure does not exist.
PEOPLE = {
    "viewer": {SEE},
    "checker": {SEE},
    "approver": {SEE},
    "administrator": {SEE},
    "asset_manager": {SEE, RECORD},
    "assessor": {SEE, RECORD, JUDGE},
    "consultant_assessor": {SEE, RECORD, JUDGE},
    "consultant_checker": {SEE},
    "assessor_granted_only_checking": {SEE},
    "assessor_whose_grant_was_revoked": None,
    "outsider": None,
}
REASON = {"version": 1, "reason": "A reason."}
ENTRY = PLACE | {"recorded_on": "2024-05-01", "section_loss_pct": 5}
ADOPTION = REASON | {"material": "deck-concrete", "method": "known_cov"}
REPAIR = {"version": 1, "repaired_on": "2024-05-01", "repair_note": "New bars."}
SURVEY = {"location": "Soffit", "surveyed_on": "2024-05-01"}
TABLE = {"version": 1, "0-label": "C1", "0-strength_mpa": 60, "0-value": 30}
FILE = object()
#: A page is read, and posted to if it has data.
PAGES = [
    ("structures/{structure}/evidence/", SEE, None),
    ("structures/{structure}/test-sets/new/cores/", RECORD, TABLE),
    ("test-sets/{cores}/", SEE, None),
    ("test-sets/{single}/edit/", RECORD, TABLE | {"location": "Kerb", "laboratory": "Invented"}),
    ("test-sets/{cores}/specimens/1/", JUDGE, REASON),
    ("test-sets/{single}/set-aside/", JUDGE, REASON),
    ("test-sets/{single}/void/", JUDGE, REASON),
    ("test-sets/{cores}/attach/", RECORD, FILE),
    ("test-decisions/{decision}/withdraw/", JUDGE, REASON),
    ("structures/{structure}/defects/new/local_corrosion/", RECORD, ENTRY | {"version": 1, "label": "N"}),
    ("defects/{defect}/", SEE, None),
    ("defects/{defect}/supersede/", JUDGE, ENTRY | {"version": 1}),
    ("defects/{defect}/correct/", JUDGE, ENTRY | {"version": 1}),
    ("defects/{defect}/repair/", JUDGE, REPAIR),
    ("defects/{repaired}/reopen/", JUDGE, REASON | {"version": 2}),
    ("defects/{defect}/void/", JUDGE, REASON),
    ("defects/{defect}/attach/", RECORD, FILE),
    ("structures/{structure}/surveys/new/cover/", RECORD, TABLE | SURVEY),
    ("surveys/{survey}/", SEE, None),
    ("surveys/{survey}/edit/", RECORD, TABLE | SURVEY),
    ("surveys/{survey}/void/", RECORD, REASON),
    ("surveys/{survey}/attach/", RECORD, FILE),
    ("attachments/{file}/", SEE, None),
    ("attachments/{file}/thumbnail/", SEE, None),
    ("attachments/{file}/void/", RECORD, REASON),
]
PAGE_CALLS = [
    *(("get", url, need, None) for url, need, _ in PAGES),
    *(("post", url, need, data) for url, need, data in PAGES if data),
    ("post", "test-sets/{cores}/", JUDGE, ADOPTION),
]
READ = (
    *(f"structures/{{structure}}/{each}/" for each in ("evidence", "test-sets", "defects", "surveys")),
    "test-sets/{cores}/",
    "test-sets/{cores}/statistics/",
    "defects/{defect}/",
    "surveys/{survey}/",
    "attachments/{file}/file/",
)
API_CALLS = [
    *(("get", url, SEE, None) for url in READ),
    ("post", "structures/{structure}/test-sets/", RECORD, {"kind": "cores", "specimens": listed([40])}),
    ("patch", "test-sets/{single}/", RECORD, {"version": 1, "specimens": listed([60, 61])}),
    ("patch", "test-sets/{single}/", JUDGE, {"version": 1, "specimens": listed([61])}),
    ("post", "test-sets/{cores}/exclude/", JUDGE, REASON | {"label": "C1"}),
    ("post", "test-sets/{excluded}/restore/", JUDGE, {"version": 2, "label": "C1"}),
    ("post", "test-sets/{cores}/adopt/", JUDGE, ADOPTION),
    ("post", "test-sets/{single}/set-aside/", JUDGE, REASON),
    ("post", "test-sets/{single}/void/", JUDGE, REASON),
    ("post", "test-sets/{cores}/attachments/", RECORD, FILE),
    ("post", "test-decisions/{decision}/withdraw/", JUDGE, {"reason": "A reason."}),
    ("post", "structures/{structure}/defects/", RECORD, {"entry": ENTRY}),
    ("put", "defects/{defect}/", JUDGE, {"version": 1, "entry": ENTRY}),
    ("post", "defects/{defect}/supersede/", JUDGE, {"version": 1, "entry": ENTRY}),
    ("post", "defects/{defect}/repair/", JUDGE, REPAIR),
    ("post", "defects/{repaired}/reopen/", JUDGE, REASON | {"version": 2}),
    ("post", "defects/{defect}/void/", JUDGE, REASON),
    ("post", "defects/{defect}/attachments/", RECORD, FILE),
    (
        "post",
        "structures/{structure}/surveys/",
        RECORD,
        SURVEY | {"kind": "cover", "readings": [{"value": 3}]},
    ),
    ("patch", "surveys/{survey}/", RECORD, {"version": 1, "note": "Damp."}),
    ("post", "surveys/{survey}/void/", RECORD, REASON),
    ("post", "surveys/{survey}/attachments/", RECORD, FILE),
    ("post", "attachments/{file}/void/", RECORD, REASON),
]


@pytest.fixture
def ids(world, structure):
    user = world.assessor
    cores, defect = add_cores(user, structure), add_pitting(user, structure)
    excluded, repaired = (
        add_cores(user, structure, [9], "Plinth"),
        add_pitting(user, structure, from_m=0, to_m=1),
    )
    rows = {
        "structure": structure,
        "cores": cores,
        "decision": adopt(user, cores),
        "single": add_cores(user, structure, [60], "Kerb"),
        "excluded": specimens.set_exclusion(user, excluded, version=1, label="C1", reason="Cracked."),
        "defect": defect,
        "repaired": defects.repair_defect(
            user, repaired, version=1, repaired_on=on(2021), repair_note="Done."
        ),
        "survey": add_survey(user, structure),
        "file": attachments.attach(user, defect, placeholder("", 9)),
    }
    return {name: row.pk for name, row in rows.items()}


def person(world, structure, name):
    if name == "assessor_granted_only_checking":
        world.share(structure, Role.CHECKER)
    elif name == "assessor_whose_grant_was_revoked":
        revoke_access(world.administrator, world.share(structure))
    else:
        world.share(structure)
        return getattr(world, name)
    return world.consultant_assessor


def outcomes(client, prefix, calls, ids):
    """Each call's status, and whether it was audited. Every one starts from the same records."""
    for method, url, need, data in calls:
        options = {"format": "multipart"} if data is FILE and prefix != "/" else {}
        with transaction.atomic():
            before = AuditEntry.objects.count()
            body = {"file": certificate()} if data is FILE else data
            response = getattr(client, method)(prefix + url.format(**ids), body, **options)
            if response.streaming:
                b"".join(response.streaming_content)
            found = response.status_code, AuditEntry.objects.count() > before
            transaction.set_rollback(True)
        yield method, url, need, found


@pytest.mark.parametrize("name", PEOPLE)
def test_each_person_can_do_just_what_their_role_allows(world, structure, ids, login, api, name):
    user, may = person(world, structure, name), PEOPLE[name]
    for client, prefix, calls, saved in (
        (login(user), "/", PAGE_CALLS, (302,)),
        (api(user), "/api/v1/", API_CALLS, (200, 201)),
    ):
        for method, url, need, (status, audited) in outcomes(client, prefix, calls, ids):
            allowed, writes = need in (may or ()), method != "get"
            expected = (404,) if may is None else (403,) if not allowed else saved if writes else (200,)
            assert (status in expected, audited) == (True, allowed and writes), (method, prefix + url, status)


def test_nothing_is_open_without_a_login(ids):
    assert {found for *_, found in outcomes(Client(), "/", PAGE_CALLS, ids)} == {(302, False)}
    assert {found for *_, found in outcomes(APIClient(), "/api/v1/", API_CALLS, ids)} == {(401, False)}


def test_the_tables_cover_every_route(ids):
    for prefix, calls, module in (("/", PAGE_CALLS, urls), ("/api/v1/", API_CALLS, api_urls)):
        covered = {resolve(prefix + url.format(**ids)).url_name for _, url, _, _ in calls}
        assert covered == {each.name for each in module.urlpatterns}
