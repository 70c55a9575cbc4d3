"""Who may check and approve. The expected answers are the rules of docs/reference/approval.md."""

import datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from assessment.accounts.models import Role
from assessment.accounts.services import set_membership
from assessment.approval import aips, checking, inbox, signing
from assessment.evidence.decisions import adopt
from assessment.evidence.models import TestSet
from assessment.evidence.specimens import merge_specimens
from assessment.register.grants import revoke_access
from assessment.register.services import save_model
from tests.assessment.approval.steps import Flow, undone
from tests.support.merging import merged
from tests.support.world import bridge

pytestmark = pytest.mark.usefixtures("quick_pdfs")
EVERYTHING = (Role.ASSESSOR, Role.CHECKER, Role.APPROVER)


def may_check(flow, user):
    listed = any(task.url == flow.now.get_absolute_url() for tray in inbox.trays(user) for task in tray.tasks)
    able = user in signing.able_checkers(flow.now)
    try:
        flow.check(user)
    except PermissionDenied:
        assert not able
        return False
    assert able
    assert listed
    return True


# By the assessor's team: a checker's team, whether they are in another organisation, and their highest category.
CHECKERS = {
    "Assessment": [
        ("Assessment", False, 1),
        ("assessment", False, 1),
        ("", False, 1),
        ("Checking", False, 2),
        ("Assessment", True, 3),
    ],
    "": [("Checking", False, 1), ("", False, 1), ("", True, 3)],
}


@pytest.mark.parametrize("assessors_team", CHECKERS)
@pytest.mark.parametrize("category", [0, 1, 2, 3])
def test_independence_follows_the_category(world, structure, category, assessors_team):
    set_membership(None, world.owner, world.assessor, [Role.ASSESSOR], assessors_team)
    world.share(structure)
    flow = Flow(world, structure, category)
    flow.to("submitted")
    for team, outside, highest in CHECKERS[assessors_team]:
        with undone():
            checker = world.member(
                "other", world.consultant if outside else world.owner, Role.CHECKER, team=team
            )
            assert may_check(flow, checker) == (category <= highest), (team, outside)


@pytest.mark.parametrize("who", ["checker", "assessor"])
def test_someone_in_both_organisations_does_not_make_them_separate(world, structure, who):
    world.share(structure, Role.CHECKER)
    if who == "checker":
        set_membership(None, world.owner, world.consultant_checker, [Role.VIEWER], "Guests")
    else:
        set_membership(None, world.consultant, world.assessor, [Role.VIEWER], "Guests")
    flow = Flow(world, structure, 3)
    flow.to("submitted")
    assert not may_check(flow, world.consultant_checker)


def test_a_third_organisation_in_which_neither_acts_does_not_count(world, structure):
    world.share(structure, Role.CHECKER)
    for user in (world.assessor, world.consultant_checker):
        set_membership(None, world.other_owner, user, [Role.VIEWER])
    flow = Flow(world, structure, 3)
    flow.to("submitted")
    assert may_check(flow, world.consultant_checker)
    assert flow.now.submission.signatures.get(role="checker").organisation == world.consultant.name


def test_moving_the_assessor_after_submission_frees_nobody(world, structure):
    colleague = world.member("colleague", world.owner, Role.CHECKER, team="Assessment")
    flow = Flow(world, structure)
    flow.to("submitted")
    set_membership(None, world.owner, world.assessor, [Role.ASSESSOR], "Elsewhere")
    assert not may_check(flow, colleague)


def test_a_consultant_who_wrote_the_model_under_an_ended_grant_is_not_separate(world, structure):
    grant = world.share(structure)
    save_model(world.consultant_assessor, structure, bridge("mill-lane-cored"), based_on=1)
    revoke_access(world.administrator, grant)
    world.share(structure, Role.CHECKER)
    flow = Flow(world, structure, 3)
    flow.to("submitted")
    assert not may_check(flow, world.consultant_checker)


@pytest.mark.parametrize("part", ["earlier model", "evidence", "rating", "report", "submission", "aip"])
def test_nobody_checks_or_approves_their_own_work(world, structure, part):
    user, flow = world.member("all", world.owner, *EVERYTHING, team="Own"), Flow(world, structure, 1)
    if part == "earlier model":
        save_model(user, structure, bridge("mill-lane-cored"), based_on=1)
        save_model(world.assessor, structure, bridge(), based_on=2)
    if part == "evidence":
        rows = [
            {"label": f"C{n}", "strength_mpa": 40.0 + n, "tested_on": datetime.date(2020, 1, 1)}
            for n in range(6)
        ]
        merged(merge_specimens, world.assessor, structure, "cores", rows)
        cores = TestSet.objects.get()
        adopt(user, cores, version=cores.version, material="deck-concrete", reason="Why.", method="known_cov")
    flow.assessor = user if part == "aip" else world.assessor
    flow.to("in_progress")
    rating = world.rate(structure, user if part == "rating" else world.assessor)
    flow.assessor = user if part == "report" else world.assessor
    flow.prepare(rating)
    flow.assessor = user if part == "submission" else world.assessor
    flow.submit()
    with pytest.raises(PermissionDenied, match="their own work"):
        flow.check(user)
    flow.check()
    with pytest.raises(PermissionDenied, match="their own work"):
        flow.approve(user)
    flow.approve()


def test_nobody_agrees_their_own_aip(world, structure):
    user = world.member("all", world.owner, *EVERYTHING)
    with pytest.raises(PermissionDenied, match="their own work"):
        Flow(world, structure, assessor=user, approver=user).to("in_progress")


def test_the_approver_is_not_the_checker(world, structure):
    user = world.member("both", world.owner, Role.CHECKER, Role.APPROVER, team="Checking")
    flow = Flow(world, structure, checker=user)
    flow.to("checked")
    with pytest.raises(PermissionDenied, match="The approver is not the checker"):
        flow.approve(user)


def test_nobody_answers_their_own_comment_or_closes_their_own_answer(world, structure):
    user, other = (world.member(name, world.owner, *EVERYTHING, team=name) for name in ("one", "two"))
    flow = Flow(world, structure, checker=user)
    flow.to("submitted")
    comment = flow.comment()
    with pytest.raises(PermissionDenied, match="You raised this comment"):
        checking.answer_comment(user, comment, version=1, answer="Fine.")
    checking.answer_comment(other, comment, version=1, answer="Fine.")
    with pytest.raises(PermissionDenied, match="their own work"):
        checking.close_comment(other, comment, version=2)


def test_lowering_the_category_does_not_lower_the_check(world, structure, login):
    flow = Flow(world, structure, 3)
    flow.to("prepared")
    flow.revise_aip(0)
    assert flow.now.submission is None
    with pytest.raises(ValidationError, match="Category 3 was agreed"):
        flow.agree(conditions="")
    flow.agree()
    flow.prepare()
    flow.submit()
    assert not may_check(flow, world.checker)
    page = login(world.checker).get(flow.now.get_absolute_url()).text
    assert "Category 3 needs a separate organisation" in page
    assert "Nobody with access is independent enough" in page


def test_starting_again_in_a_lower_category_needs_the_approvers_reason(world, structure):
    first, second = Flow(world, structure, 3), Flow(world, structure, 1)
    first.to("in_progress")
    first.step(signing.withdraw, world.assessor, note="Start again.")
    second.to("aip_proposed")
    with pytest.raises(ValidationError, match="Category 3 was agreed"):
        second.step(aips.agree_aip, world.approver)
