"""What waits for a person, in each of their roles. The number of queries does not grow with the stock."""

import datetime
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from assessment.accounts.models import Membership, Role, User
from assessment.approval.blockers import blocked_submissions
from assessment.approval.independence import Place, accounts_of, own_work, stored_authors, too_close
from assessment.approval.models import HANDED_IN, Assessment, Capacity, Comment, Signature, State, SubStandard
from assessment.register.models import Structure, flag

LONGEST = 50
NOTICE = datetime.timedelta(days=90)
TASKS = {
    State.AIP: "Finish and propose the AIP",
    State.AIP_PROPOSED: "Agree or return the category and AIP",
    State.IN_PROGRESS: "Prepare, sign and submit the report",
    State.RETURNED: "Revise the report",
    State.CHECKED: "Approve or return it",
}


@dataclass(frozen=True)
class Task:
    structure: Structure
    what: str
    url: str
    #: When it began to wait or, for a review, when it is due.
    day: datetime.date
    category: int | None = None
    overdue: bool = False


@dataclass(frozen=True)
class Tray:
    title: str
    day_heading: str
    tasks: list[Task]
    #: True if there are more than are shown.
    more: bool


def _tray(title: str, day_heading: str, tasks: list[Task]) -> Tray:
    return Tray(title, day_heading, tasks[:LONGEST], len(tasks) > LONGEST)


def _waiting(user: User, role: Role, *states: State) -> QuerySet[Assessment]:
    rows = Assessment.objects.filter(structure__in=Structure.objects.visible_to(user, role), state__in=states)
    return rows.select_related("structure").order_by("updated_at")


def _task(assessment: Assessment, what: str = "") -> Task:
    what, since = what or TASKS[State(assessment.state)], timezone.localdate(assessment.updated_at)
    return Task(assessment.structure, what, assessment.get_absolute_url(), since, assessment.category)


def _comments(**filters: Any) -> Exists:
    return Exists(Comment.objects.filter(assessment=OuterRef("pk"), closed_at=None, **filters))


def _assessor(user: User) -> list[Tray]:
    rows = _waiting(user, Role.ASSESSOR, State.AIP, State.IN_PROGRESS, State.RETURNED, *HANDED_IN)
    rows = rows.filter(~Q(state__in=HANDED_IN) | _comments(answer="") | blocked_submissions())
    tasks = []
    for each in rows.annotate(blocked=flag(blocked_submissions()))[: LONGEST + 1]:
        what = "Answer the comments" if each.state == State.SUBMITTED else ""
        tasks.append(_task(each, "Blocked by a change: recall it" if each.blocked else what))
    return [_tray("To assess", "Waiting since", tasks)]


def _checker(user: User, memberships: list[Membership]) -> list[Tray]:
    rows = (
        _waiting(user, Role.CHECKER, State.SUBMITTED)
        .exclude(blocked_submissions())
        .select_related("submission")
    )
    answered = Exists(Comment.objects.filter(assessment=OuterRef("pk"), closed_at=None).exclude(answer=""))
    standings = [
        [Place(m.organisation_id, "", m.team, m == acting) for m in memberships]
        for acting in memberships
        if Role.CHECKER in acting.roles
    ]
    tasks, accounts = [], accounts_of(user)
    for each in rows.annotate(answered=answered).iterator():
        assert each.submission
        authors = stored_authors(each.submission.authors)
        if own_work(accounts, authors) or all(too_close(each.check_category, authors, s) for s in standings):
            continue
        tasks.append(_task(each, "Read the answers to the comments" if each.answered else "Check it"))
        if len(tasks) > LONGEST:
            break
    return [_tray("To check", "Waiting since", tasks)]


def _approver(user: User) -> list[Tray]:
    signed = Signature.objects.filter(submission__assessment=OuterRef("pk"), user=user)
    rows = _waiting(user, Role.APPROVER, State.AIP_PROPOSED, State.CHECKED).exclude(aips__author=user)
    return [
        _tray(
            "To approve",
            "Waiting since",
            [
                _task(each)
                for each in rows.filter(~Exists(signed)).exclude(blocked_submissions())[: LONGEST + 1]
            ],
        )
    ]


def _asset_manager(user: User) -> list[Tray]:
    mine, today = Structure.objects.visible_to(user, Role.ASSET_MANAGER), timezone.localdate()
    records = SubStandard.objects.open().filter(structure__in=mine, review_on__lte=today + NOTICE)
    measured = Exists(
        SubStandard.objects.filter(pk=OuterRef("pk"), measures__ended_on=None, measures__isnull=False)
    )
    measures = [
        Task(
            each.structure,
            "Review the interim measures"
            if each.measured
            else f"{each.standing}: put interim measures in place",
            each.get_absolute_url(),
            each.review_on,
            overdue=each.is_due,
        )
        for each in records.annotate(measured=measured)
        .select_related("structure")
        .order_by("review_on")[: LONGEST + 1]
    ]
    capacities = Capacity.objects.filter(structure__in=mine).select_related("structure").order_by("review_on")

    def listed(rows: QuerySet[Capacity], what: str) -> list[Task]:
        return [
            Task(c.structure, what, c.structure.get_absolute_url(), c.review_on, overdue=c.is_due)
            for c in rows[: LONGEST + 1]
        ]

    due = listed(capacities.filter(review_on__lte=today + NOTICE), "Review the assessment")
    lowered = [
        Task(
            each.structure,
            f"Approved at {each}, but now fails: {each.structure.now_fails or each}",
            each.structure.get_absolute_url(),
            timezone.localdate(each.structure.rated_at),
        )
        for each in capacities.filter(structure__rated_lower=True).order_by("structure__rated_at")[
            : LONGEST + 1
        ]
    ]
    revoked = Assessment.objects.filter(
        structure__in=mine, structure__approved_rank=None, steps__action="revoke"
    )
    later = Assessment.objects.filter(
        structure=OuterRef("structure"), pk__gt=OuterRef("pk"), steps__action="revoke"
    )
    withdrawn = [
        _task(each, "No approved capacity: have it assessed again")
        for each in revoked.exclude(Exists(later))
        .select_related("structure")
        .order_by("updated_at")[: LONGEST + 1]
    ]
    return [
        *([_tray("Approval withdrawn", "Withdrawn", withdrawn)] if withdrawn else ()),
        *([_tray("Now rated below the approved capacity", "Rated", lowered)] if lowered else ()),
        _tray("Sub-standard structures", "Due", measures),
        _tray("Assessments due for review", "Due", due),
        _tray(
            "Capacities that are overtaken",
            "Review due",
            listed(capacities.overtaken().filter(structure__rated_lower=False), "See what has changed"),
        ),
    ]


def trays(user: User) -> list[Tray]:
    memberships = list(user.memberships.all())
    roles = {role for each in memberships for role in each.roles}
    return [
        *(_assessor(user) if Role.ASSESSOR in roles else ()),
        *(_checker(user, memberships) if Role.CHECKER in roles else ()),
        *(_approver(user) if Role.APPROVER in roles else ()),
        *(_asset_manager(user) if Role.ASSET_MANAGER in roles else ()),
    ]
