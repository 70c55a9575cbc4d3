"""Every role against every step in every state, and against every page and endpoint.

The expected roles and states are those of the tables in docs/reference/approval.md.
"""

from dataclasses import asdict

import pytest
from django.test import Client

from assessment.accounts.models import Role
from assessment.approval import api_urls, checking, signing, substandard, urls
from assessment.approval.models import Assessment
from assessment.audit.models import AuditEntry
from assessment.evidence.attachments import attach
from assessment.evidence.demo import placeholder
from assessment.evidence.models import TestSet
from assessment.evidence.specimens import merge_specimens
from assessment.register.grants import revoke_access
from engine.bridge import bridge_data
from tests.assessment.approval.steps import PATH, Flow, undone
from tests.support.merging import merged
from tests.support.world import bridge

ROLES = ["viewer", "asset_manager", "assessor", "checker", "approver", "administrator"]
WORKING, HANDED_IN = ["in_progress", "prepared", "returned"], ["submitted", "checked"]
OPEN = ["aip", "aip_proposed", *WORKING, *HANDED_IN]
STATES = [*OPEN, "approved", "withdrawn", "superseded"]
# Step: who may take it, from where, and where it leads.
STEPS = {
    "save-aip": (["assessor"], ["aip", "aip_proposed", *WORKING], "aip"),
    "propose-aip": (["assessor"], ["aip"], "aip_proposed"),
    "agree-aip": (["approver"], ["aip_proposed"], "in_progress"),
    "return-aip": (["approver"], ["aip_proposed"], "aip"),
    "prepare": (["assessor"], WORKING, "in_progress"),
    "submit": (["assessor"], ["prepared"], "submitted"),
    "recall": (["assessor"], HANDED_IN, "in_progress"),
    "comments": (["checker"], ["submitted"], "submitted"),
    "check-models": (["checker"], ["submitted"], "submitted"),
    "check": (["checker"], ["submitted"], "checked"),
    "return": (["checker", "approver"], HANDED_IN, "returned"),
    "approve": (["approver"], ["checked"], "approved"),
    "withdraw": (["assessor", "asset_manager", "approver"], OPEN, "withdrawn"),
    "revoke": (["approver"], ["approved"], "withdrawn"),
}


def people(world, structure, login):
    """Each client, with the role that it acts in: None for one that cannot see the structure."""
    shared, former = world.consultant, world.other_owner
    world.share(structure, *(role for role in Role if role != Role.ADMINISTRATOR))
    revoke_access(world.administrator, world.share(structure, Role.APPROVER, organisation=former))
    found = [(role, getattr(world, role)) for role in ROLES]
    for role in ROLES:
        guest = world.member(f"guest-{role}", shared, role, team=role)
        found.append(("guest" if role == "administrator" else role, guest))
    return [(role, user, login(user)) for role, user in [*found, (None, world.outsider)]]


def reach(flow, state):
    flow.to(state if state in PATH else "approved" if state == "superseded" else "submitted")
    if state == "superseded":
        Flow(flow.world, flow.structure).to("approved")
    elif state == "returned":
        flow.step(signing.send_back, flow.checker, note="No.")
    elif state == "withdrawn":
        flow.step(signing.withdraw, flow.assessor, note="No.")


def bodies(flow, rating):
    submission, version = flow.now.submission, {"version": flow.now.version}
    hashes = (
        asdict(flow.hashes) if submission else dict.fromkeys(("input_hash", "result_hash", "pdf_hash"), "0")
    )
    signed = version | {"hashes": hashes}
    return dict.fromkeys(STEPS, version | {"note": "Why."}) | {
        "save-aip": version | {"category": 2, "scope": "Another scope."},
        "propose-aip": version,
        "agree-aip": version,
        "prepare": version | {"rating": rating.pk, "conclusions": "Sound."},
        "submit": signed,
        "check": signed,
        "approve": signed | (flow.ticks() if submission else {}),
        "comments": version | {"text": "Why?"},
        "check-models": {"bridge": bridge_data(bridge())},
    }


@pytest.mark.parametrize("state", STATES)
def test_every_role_against_every_step(world, structure, flow, login, state):
    everyone = people(world, structure, login)
    world.rate(structure)
    reach(flow, state)
    structure.refresh_from_db()
    sent, entries = bodies(flow, structure.latest_rating), AuditEntry.objects.count()
    for step, (roles, sources, target) in STEPS.items():
        for role, user, client in everyone:
            is_guest = user.username.startswith("guest")
            if [is_guest, role not in roles, state not in sources].count(True) > 1:
                continue  # One thing is varied at a time. test_every_role_against_every_address has the rest.
            with undone():
                path = f"/api/v1/assessments/{flow.pk}/{step}/"
                answer = client.post(path, sent[step], content_type="application/json")
                case = (step, user.username, answer.text[:300])
                if role in roles and state in sources:
                    assert answer.status_code in (200, 201, 202), case
                    assert flow.now.state == target, case
                else:
                    assert answer.status_code == (409 if role in roles else 403 if role else 404), case
                    assert AuditEntry.objects.count() == entries, case


MANAGERS, SETTERS = ["asset_manager", "approver"], ["approver", "administrator"]
EVERYONE = [*ROLES, "guest"]
A, S, R = "assessments/{assessment}/", "structures/{structure}/", "sub-standard/{record}/"
APPROVED = "assessments/{approved}/"
READS = [A, APPROVED + "pdf/", A + "revisions/1/", A + "revisions/1/pdf/", A + "aips/1/pdf/", R]
READS += ["check-models/{model}/"]
POSTS = {
    **{f"{A}{step}/": roles for step, (roles, _, _) in STEPS.items()},
    A + "render/": ["assessor", *MANAGERS],
    "comments/{comment}/answer/": ["assessor"],
    "check-models/{model}/set-aside/": ["checker"],
    "comments/{comment}/close/": ["checker"],
    S + "sub-standard/": MANAGERS,
    R + "measures/": MANAGERS,
    "measures/{measure}/review/": MANAGERS,
}
PAGES = {
    **{("get", path): EVERYONE for path in [*READS, S + "assessments/"]},
    **{("post", path): roles for path, roles in POSTS.items()},
    **{("get", f"{A}{step}/"): roles for step, (roles, _, _) in STEPS.items() if step != "propose-aip"},
    **{(method, S + "assessments/new/"): ["assessor"] for method in ("get", "post")},
    **{(method, A + "check-models/edit/"): ["checker"] for method in ("get", "post")},
    **{(method, R + "close/"): ["approver"] for method in ("get", "post")},
    ("get", "comments/{comment}/answer/"): ["assessor"],
    ("get", "check-models/{model}/set-aside/"): ["checker"],
    ("get", R + "measures/"): MANAGERS,
    ("get", "measures/{measure}/review/"): MANAGERS,
}
ENDPOINTS = {
    **{("get", path): EVERYONE for path in [*READS, S + "capacity/"]},
    **{("post", path): roles for path, roles in POSTS.items()},
    ("post", S + "assessments/"): ["assessor"],
    ("post", R + "close/"): MANAGERS,
}
LISTS = {"": ["inbox/", "assessments/", "sub-standard/"]}
LISTS["api/v1/"] = [*LISTS[""], "capacities/"]
INTERVALS = "owners/{owner}/intervals/"


@pytest.fixture
def ids(world, structure, flow, run_jobs):
    """An approved, sub-standard structure, whose next assessment is being checked."""
    flow.to("approved")
    record = structure.sub_standard_records.get()
    substandard.add_measure(world.asset_manager, record, version=1, kind="propping", description="Props.")
    second = Flow(world, structure)
    model = checking.add_check_model(world.checker, second.to("submitted"), bridge=bridge())
    run_jobs()
    rows = {"assessment": second, "approved": flow, "structure": structure, "record": record, "model": model}
    rows |= {"comment": second.comment(answered=True), "measure": record.measures.get(), "owner": world.owner}
    return {name: row.pk for name, row in rows.items()}


@pytest.mark.parametrize(("prefix", "table"), [("", PAGES), ("api/v1/", ENDPOINTS)], ids=["pages", "api"])
def test_every_role_against_every_address(world, structure, ids, login, prefix, table):
    everyone, versions = people(world, structure, login), list(Assessment.objects.values_list("version"))
    for (method, pattern), roles in table.items():
        path = f"/{prefix}{pattern.format(**ids)}"
        assert getattr(Client(), method)(path).status_code == (401 if prefix else 302), path
        for role, user, client in everyone:
            status = getattr(client, method)(path).status_code
            expected = [404] if role is None else [403] if role not in roles else [200, 400, 409]
            assert status in ([200] if role and pattern in READS else expected), (method, path, user.username)
    assert list(Assessment.objects.values_list("version")) == versions

    path = f"/{prefix}{INTERVALS.format(**ids)}"
    for role, user, client in everyone:
        member = user.memberships.filter(organisation=world.owner).exists()
        assert client.get(path).status_code == (200 if member else 404)
        assert client.post(path).status_code in (
            [404] if not member else [200, 400] if role in SETTERS else [403]
        )


def test_every_role_against_the_attachments_behind_a_report(world, structure, login, quick_pdfs):
    merged(merge_specimens, world.assessor, structure, "cores", [{"label": "C1", "strength_mpa": 40.0}])
    file = attach(world.assessor, TestSet.objects.get(), placeholder("A certificate", 20)).pk
    rating = world.rate(structure, with_pdf=True).pk
    paths = [f"/attachments/{file}/", f"/attachments/{file}/thumbnail/", f"/api/v1/attachments/{file}/file/"]
    paths += [f"{prefix}/ratings/{rating}/pdf/" for prefix in ("", "/api/v1")]
    for role, user, client in people(world, structure, login):
        assert [client.get(path).status_code for path in paths] == [200 if role else 404] * 5, user.username
    assert {Client().get(path).status_code for path in paths} == {302, 401}


def test_lists_show_an_outsider_nothing(world, ids, login):
    outsider, checker = login(world.outsider), login(world.member("all", world.owner, *Role, team="All"))
    for path in LISTS[""]:
        assert "Mill Lane" in checker.get(f"/{path}").text
        assert "Mill Lane" not in outsider.get(f"/{path}").text
    for path in LISTS["api/v1/"][1:]:
        assert checker.get(f"/api/v1/{path}").json()["count"] > 0
        assert outsider.get(f"/api/v1/{path}").json()["count"] == 0
    assert not any(tray["tasks"] for tray in outsider.get("/api/v1/inbox/").json())


@pytest.mark.parametrize(("prefix", "table", "module"), [("", PAGES, urls), ("api/v1/", ENDPOINTS, api_urls)])
def test_the_tables_leave_out_no_address(prefix, table, module):
    one = dict.fromkeys(
        ("assessment", "approved", "structure", "record", "model", "comment", "measure", "owner"), 1
    )
    tried = [path.format(**one) for path in [*(path for _, path in table), *LISTS[prefix], INTERVALS]]
    assert [str(each.pattern) for each in module.urlpatterns if not any(map(each.resolve, tried))] == []
