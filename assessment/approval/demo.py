"""Demonstration assessments, one in every state.

Signing needs confirmed loading, and the main owner's has to stay unconfirmed. So a second invented owner
confirms the built-in set, and shares its bridges with the first. The loader does what is quick. A chain of
jobs does the rest, one PDF each, so that it holds one worker at a time and gives way to any visitor's job.
"""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from importlib import resources

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from assessment.accounts import services as accounts
from assessment.accounts.models import Organisation, Role, User
from assessment.approval import aips, checking, documents, signing, substandard
from assessment.approval.blockers import live_submission
from assessment.approval.models import Assessment, Measure, State
from assessment.core.errors import Conflict
from assessment.jobs import runner
from assessment.jobs.models import Job
from assessment.jobs.services import enqueue
from assessment.loadings.services import confirm_current
from assessment.ratings.changes import changes_since
from assessment.ratings.services import request_rating
from assessment.register import services as register
from assessment.register.extensions import Demo
from assessment.register.grants import grant_access
from assessment.register.models import Structure
from engine.bridge import Bridge, read_bridge

logger = logging.getLogger(__name__)
JOB_KIND = "demonstration"
OWNER = "Demonstration Estates (invented)"
SCOPE = "The deck, for assessment live loading at the ultimate limit state."
CONFIRMATION = "Invented, for the demonstration. Nobody has checked these figures against any standard."
REASON = "Invented for the demonstration: taken to be covered by a separate assessment."


@dataclass(frozen=True)
class Story:
    reference: str
    name: str
    file: str
    category: int
    #: Where its assessment ends up. None leaves the bridge for a visitor to take through.
    state: State | None
    #: A later model, whose approval supersedes the first.
    later_file: str = ""


STORIES = (
    Story("EST-101", "Tanyard slab", "mill-lane", 2, None),
    Story("EST-102", "Osier Beds slab", "mill-lane-cored", 1, State.AIP),
    Story("EST-103", "Kiln Road viaduct", "three-span-tee", 3, State.AIP_PROPOSED),
    Story("EST-104", "Old Ford slab", "mill-lane", 1, State.WITHDRAWN),
    Story("EST-105", "Saltings slab", "mill-lane-cored", 2, State.SUBMITTED),
    Story("EST-106", "Hop Garden slab", "mill-lane-cored", 2, State.CHECKED),
    Story("EST-107", "Warren Drive bridge", "cantilevered-voided-slab", 3, State.APPROVED),
    Story("EST-108", "Fulling Mill slab", "mill-lane", 2, State.APPROVED, "mill-lane-corroded"),
    Story("EST-109", "Sheepwash slab", "mill-lane", 0, State.RETURNED),
)
# This one is the main owner's, so its unconfirmed loading blocks the certificate.
BLOCKED = Story("DEMO-101", "Pound Lane slab", "mill-lane", 2, State.IN_PROGRESS)


def _bridge(file: str) -> Bridge:
    return read_bridge(resources.files("fixtures").joinpath("bridges", f"{file}.yaml").read_bytes())


def _add(keeper: User, owner: Organisation, story: Story, bridge: Bridge) -> Structure:
    slab = all(section.member == "slab" for section in bridge.sections.values())
    form = Structure.Form.SLAB if slab else Structure.Form.BEAM_AND_SLAB
    names = {"reference": story.reference, "name": story.name}
    return register.create_structure(
        keeper, owner, **names, year_built=bridge.year_built, form=form, is_invented=True
    )


def _begin(users: dict[str, User], structure: Structure, story: Story) -> None:
    assessor = users["assessor"]
    assessment = aips.start(assessor, structure, category=story.category, scope=SCOPE)
    if story.state == State.WITHDRAWN:
        note = "Invented: the deck is to be replaced."
        signing.withdraw(users["asset-manager"], assessment, version=assessment.version, note=note)
    elif story.state != State.AIP:
        assessment = aips.propose_aip(assessor, assessment, version=assessment.version)
        if story.state != State.AIP_PROPOSED:
            aips.agree_aip(users["approver"], assessment, version=assessment.version)


def load(demo: Demo) -> None:
    owner = accounts.create_organisation(OWNER, is_demonstration=True)
    officer = accounts.create_user(
        None, "demonstration-estates", password=None, full_name="Demonstration estates officer"
    )
    accounts.set_membership(None, owner, officer, [Role.ASSET_MANAGER, Role.APPROVER])
    confirm_current(officer, owner, CONFIRMATION)
    bridges = {file: _bridge(file) for file in {story.file for story in (*STORIES, BLOCKED)}}
    structures = {story: _add(officer, owner, story, bridges[story.file]) for story in STORIES}
    roles = (Role.ASSET_MANAGER, Role.ASSESSOR, Role.CHECKER, Role.APPROVER)
    grant_access(officer, owner, demo.owner, roles, list(structures.values()))
    grant_access(
        officer,
        owner,
        demo.independent,
        [Role.CHECKER],
        [s for k, s in structures.items() if k.category == 3],
    )
    if not demo.owner.structures.filter(reference__iexact=BLOCKED.reference).exists():
        structures[BLOCKED] = _add(demo.users["assessor"], demo.owner, BLOCKED, bridges[BLOCKED.file])
    for story, structure in structures.items():
        register.save_model(demo.users["assessor"], structure, bridges[story.file], based_on=0)
        if story.state:
            _begin(demo.users, structure, story)
    signed = (State.SUBMITTED, State.CHECKED, State.RETURNED, State.APPROVED)
    _queue(demo.users["assessor"], [[k.reference, s.pk] for k, s in structures.items() if k.state in signed])


def _queue(actor: User, waiting: list[list]) -> None:
    if waiting:
        enqueue(
            actor,
            JOB_KIND,
            "Demonstration assessments",
            {"waiting": waiting},
            priority=Job.Priority.BATCH + 1,
        )


def _run_here(queue: Callable[[], Job | None]) -> None:
    """Claim a job in the transaction that queues it, so that no second worker is taken up."""
    with transaction.atomic():
        job, now = queue(), timezone.now()
        assert job
        fresh = Job.objects.filter(pk=job.pk, state=Job.State.QUEUED, attempts=0)
        claimed = fresh.update(state=Job.State.RUNNING, attempts=1, started_at=now, heartbeat_at=now)
    if claimed:
        job.refresh_from_db()
        runner.run(runner.Claim(job))
    job.refresh_from_db()
    if job.state != Job.State.SUCCEEDED:
        raise Conflict(f"Job {job.pk} did not finish. {job.error}")


def _prepare(assessor: User, assessment: Assessment) -> None:
    structure = assessment.structure
    if structure.latest_rating is None or changes_since(structure.latest_rating):
        _run_here(lambda: request_rating(assessor, structure, with_pdf=False))
        structure.refresh_from_db()
    rating = structure.latest_rating
    assert rating
    advice = (
        "Restrict the traffic, and test the steel." if structure.is_below_required else "Inspect it as usual."
    )
    _run_here(
        lambda: (
            signing.prepare(
                assessor,
                assessment,
                version=assessment.version,
                rating=rating,
                conclusions=f"Invented conclusions. The deck is rated at {rating.get_level_display().lower()}.",
                recommendations=advice,
                reasons={notice.key: REASON for notice in rating.outcome.not_assessed},
            ).job
        )
    )


def _sign(users: dict[str, User], assessment: Assessment, story: Story) -> None:
    submission = live_submission(assessment)
    hashes = signing.hashes_of(submission) if submission else None
    assert submission and hashes
    checker = users["independent-checker" if story.category == 3 else "checker"]
    assessment = signing.submit(users["assessor"], assessment, version=assessment.version, hashes=hashes)
    text, subject = (
        "Where does the depth to the main bars come from?",
        checking.subjects(submission.rating)[0],
    )
    comment = checking.add_comment(
        checker, assessment, version=assessment.version, subject=subject, text=text
    )
    if story.state == State.RETURNED:
        signing.send_back(
            checker, assessment, version=assessment.version, note="Measure the depth to the bars."
        )
    if story.state in (State.SUBMITTED, State.RETURNED):
        return
    answer = "From the record drawing, which is invented like the bridge."
    comment = checking.answer_comment(users["assessor"], comment, version=comment.version, answer=answer)
    checking.close_comment(checker, comment, version=comment.version)
    assessment = signing.check(checker, assessment, version=assessment.version, hashes=hashes)
    if story.state == State.APPROVED:
        items = [item["key"] for item in submission.items]
        signing.approve(
            users["approver"],
            assessment,
            version=assessment.version,
            hashes=hashes,
            acknowledged=items,
            accepted=submission.reasons,
        )


def _restrict(manager: User, structure: Structure) -> None:
    record = structure.sub_standard_records.open().first()
    if record and not record.measures.exists():
        for kind, limit, words in (
            (Measure.Kind.WEIGHT_LIMIT, record.level, "Invented: signs at both approaches."),
            (Measure.Kind.MONITORING_1, "", "Invented: the soffit is inspected at midspan."),
        ):
            record = substandard.add_measure(
                manager, record, version=record.version, kind=kind, limit=limit, description=words
            )


def _advance(users: dict[str, User], structure: Structure, story: Story) -> bool:
    """Go as far as the next PDF. True once the story is told."""
    assessment = structure.assessments.latest("number")
    if assessment.state == State.IN_PROGRESS and live_submission(assessment) is None:
        _prepare(users["assessor"], assessment)
        return False
    if assessment.state == State.IN_PROGRESS and not documents.awaited(assessment):
        if story.state != State.APPROVED:
            with transaction.atomic():
                _sign(users, assessment, story)
            return True

        def approve() -> Job | None:
            _sign(users, assessment, story)
            return Assessment.objects.get(pk=assessment.pk).job

        _run_here(approve)
        return False
    if assessment.state == State.APPROVED:
        with transaction.atomic():
            if story.later_file and assessment.number == 1:
                note = "Invented: cores and pitting"
                register.save_model(
                    users["assessor"], structure, _bridge(story.later_file), based_on=1, note=note
                )
                _begin(users, structure, story)
                return False
            _restrict(users["asset-manager"], structure)
    return True


def run(claim: runner.Claim) -> None:
    (reference, pk), *rest = waiting = claim.job.payload["waiting"]
    story = next(each for each in STORIES if each.reference == reference)
    names = ("assessor", "checker", "independent-checker", "approver", "asset-manager")
    users = {user.username: user for user in User.objects.filter(username__in=names)}
    try:
        told = _advance(users, Structure.objects.get(pk=pk), story)
    except (Conflict, PermissionDenied) as error:
        logger.warning("The demonstration assessment of %s is left as it stands: %s", reference, error)
        told = True
    with claim.finish():
        _queue(claim.job.requested_by, rest if told else waiting)
