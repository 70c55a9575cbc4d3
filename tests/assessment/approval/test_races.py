"""People who act at the same moment, on real connections."""

import pytest

from assessment.accounts.models import Role
from assessment.approval import aips, checking, documents, signing, substandard
from assessment.approval.models import Capacity, Signature, SubStandard
from assessment.audit.services import verify
from assessment.core.errors import Conflict
from assessment.jobs.models import Job
from assessment.jobs.services import cancel
from assessment.operations import seals
from tests.support.threads import at_once

pytestmark = pytest.mark.django_db(transaction=True)


def one_wins(*actions):
    results = at_once(len(actions), lambda index: actions[index]())
    assert sum(isinstance(each, Conflict) for each in results) == len(actions) - 1, results
    [winner] = [index for index, each in enumerate(results) if not isinstance(each, Exception)]
    assert verify().faults == []
    return winner


def test_one_assessment_starts(world, structure):
    one_wins(*[lambda: aips.start(world.assessor, structure, category=1, scope="The deck.")] * 4)
    assert structure.assessments.count() == 1


def test_workers_that_need_the_first_seal_together_get_the_same_key(world):
    keys = at_once(4, lambda _: seals.key_for(world.owner))
    assert len({each.certificate for each in keys}) == 1
    assert verify().faults == []


def test_one_edit_of_the_aip_is_kept(world, flow):
    seen = flow.to("aip")
    edits = [
        lambda n=n: aips.save_aip(world.assessor, seen, version=seen.version, category=2, scope=str(n))
        for n in range(4)
    ]
    winner = one_wins(*edits)
    assert (flow.now.aip.number, flow.now.aip.scope) == (2, str(winner))


def test_one_approver_signs(world, flow):
    seen = flow.to("checked")
    given = {"version": seen.version, "hashes": flow.hashes, **flow.ticks()}
    approvers = [world.member(f"approver-{n}", world.owner, Role.APPROVER) for n in range(4)]
    winner = one_wins(*(lambda user=user: signing.approve(user, seen, **given) for user in approvers))
    assert Signature.objects.get(role="approver").user == approvers[winner]
    assert SubStandard.objects.count() == 1
    assert sorted(Job.objects.active().values_list("kind", flat=True)) == [
        "assessment_pdf",
        "screening_preparation",
    ]


def test_approval_recall_and_return_cannot_all_win(world, flow):
    seen, hashes, ticks = flow.to("checked"), flow.hashes, flow.ticks()
    winner = one_wins(
        lambda: signing.approve(world.approver, seen, version=seen.version, hashes=hashes, **ticks),
        lambda: signing.recall(world.assessor, seen, version=seen.version, note="Wait."),
        lambda: signing.send_back(world.checker, seen, version=seen.version, note="Wait."),
    )
    assert flow.now.state == ["approved", "in_progress", "returned"][winner]
    assert Capacity.objects.exists() == (winner == 0)


def test_a_comment_and_a_check_cannot_both_win(world, flow):
    seen, hashes = flow.to("submitted"), flow.hashes
    other = world.member("second-checker", world.owner, Role.CHECKER, team="Checking")
    one_wins(
        lambda: signing.check(world.checker, seen, version=seen.version, hashes=hashes),
        lambda: checking.add_comment(other, seen, version=seen.version, text="Wait."),
    )
    assert (flow.now.state, flow.now.comments.count()) in (("checked", 0), ("submitted", 1))


def test_one_job_writes_a_pdf_that_several_ask_for(world, flow):
    flow.to("checked")
    flow.approve(run=False)
    seen = flow.now
    cancel(world.approver, seen.job)
    assert len({job.pk for job in at_once(4, lambda _: documents.render_again(world.approver, seen))}) == 1


def test_a_record_is_not_closed_over_a_new_measure(world, flow):
    flow.to("approved")
    record = SubStandard.objects.get()
    one_wins(
        lambda: substandard.close_record(world.approver, record, version=1, note="Replaced."),
        lambda: substandard.add_measure(
            world.asset_manager, record, version=1, kind="closure", description="Shut."
        ),
    )
