"""Where an assessment stands, and what one person can do about it, for its page and the API."""

from dataclasses import dataclass

from assessment.accounts.models import User
from assessment.approval import documents, independence, signing
from assessment.approval.blockers import live_submission
from assessment.approval.disagreements import models_for
from assessment.approval.models import Assessment, State
from assessment.approval.transitions import RULES, refusal_of
from assessment.register.access import roles_on

STAGES = ("Category and AIP", "Assessment", "Check", "Approval")
_STAGE = {
    State.AIP: 0,
    State.AIP_PROPOSED: 0,
    State.IN_PROGRESS: 1,
    State.RETURNED: 1,
    State.SUBMITTED: 2,
    State.CHECKED: 3,
    State.APPROVED: 4,
}
_NEXT = {
    State.AIP: "An assessor proposes the category and AIP.",
    State.AIP_PROPOSED: "An approver agrees the category and AIP, or returns them.",
    State.IN_PROGRESS: "An assessor prepares the report from the latest rating, and signs it.",
    State.RETURNED: "An assessor puts it right, and prepares a new revision of the report.",
    State.SUBMITTED: "A checker checks it, and signs or returns it.",
    State.CHECKED: "An approver approves or returns it.",
}
_GUARDS = {
    "agree_aip": independence.as_approver,
    "approve": independence.as_approver,
    "return": signing.may_return,
    **dict.fromkeys(
        ("check", "check_model", "set_aside", "comment", "close_comment"), independence.as_checker
    ),
}


@dataclass(frozen=True)
class Options:
    """`refusals` say why the person cannot take a step that their role would otherwise allow."""

    actions: list[str]
    refusals: list[str]


def stages(assessment: Assessment) -> list[tuple[str, str]]:
    at = _STAGE.get(State(assessment.state))
    if at is None:
        return []
    return [(name, "done" if n < at else "current" if n == at else "ahead") for n, name in enumerate(STAGES)]


def next_step(assessment: Assessment, *, needs_recall: bool) -> str:
    if needs_recall:
        return "An assessor recalls the submission, and clears what blocks it."
    if assessment.state == State.IN_PROGRESS and live_submission(assessment):
        return "An assessor reads the PDF of the report, and signs it."
    return _NEXT.get(State(assessment.state), "")


def _is_ready(assessment: Assessment, action: str) -> bool:
    if action == "prepare":
        return assessment.structure.latest_rating_id is not None
    if action == "submit":
        submission = live_submission(assessment)
        return bool(submission and submission.draft)
    if action == "render":
        return bool(documents.awaited(assessment)) and not (assessment.job and assessment.job.is_active)
    if action == "set_aside":
        return bool(
            assessment.submission and models_for(assessment.submission).filter(set_aside=None).exists()
        )
    if action in ("answer", "close_comment"):
        return assessment.comments.filter(closed_at=None).exists()
    return True


def options(user: User, assessment: Assessment) -> Options:
    roles = roles_on(user, assessment.structure)
    open_to = [
        action
        for action, rule in RULES.items()
        if assessment.state in rule.sources and roles & set(rule.roles) and _is_ready(assessment, action)
    ]
    refused = {
        guard: refusal_of(guard, user, assessment) for guard in {_GUARDS[a] for a in open_to if a in _GUARDS}
    }
    return Options(
        [action for action in open_to if action not in _GUARDS or not refused[_GUARDS[action]]],
        sorted(set(filter(None, refused.values()))),
    )


def nobody_can(assessment: Assessment) -> str:
    """A warning, if the next step has nobody who may take it."""
    if assessment.state == State.SUBMITTED and not signing.able_checkers(assessment):
        return (
            f"Nobody with access is independent enough to check it in category {assessment.check_category}. "
            "The owner's administrator can name teams, add a checker, or share the structure with another "
            "organisation."
        )
    if assessment.state in (State.AIP_PROPOSED, State.CHECKED) and not signing.able_approvers(assessment):
        return "No approver is free of this work. The owner's administrator can give someone else the role."
    return ""
