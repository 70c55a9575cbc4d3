"""Who may take each step of an assessment, and from which states."""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.models import Role, User
from assessment.approval.models import HANDED_IN, OPEN, Assessment, State, Step
from assessment.audit import services as audit
from assessment.core.errors import Conflict, StaleEdit
from assessment.register.access import require_role
from assessment.register.services import lock


@dataclass(frozen=True)
class Rule:
    roles: tuple[Role, ...]
    sources: tuple[State, ...]
    target: State | None = None


_ASSESSOR, _CHECKER, _APPROVER = (Role.ASSESSOR,), (Role.CHECKER,), (Role.APPROVER,)
_WORKING = (State.IN_PROGRESS, State.RETURNED)
RULES = {
    "save_aip": Rule(_ASSESSOR, (State.AIP, State.AIP_PROPOSED, *_WORKING), State.AIP),
    "propose_aip": Rule(_ASSESSOR, (State.AIP,), State.AIP_PROPOSED),
    "agree_aip": Rule(_APPROVER, (State.AIP_PROPOSED,), State.IN_PROGRESS),
    "return_aip": Rule(_APPROVER, (State.AIP_PROPOSED,), State.AIP),
    "prepare": Rule(_ASSESSOR, _WORKING, State.IN_PROGRESS),
    "submit": Rule(_ASSESSOR, (State.IN_PROGRESS,), State.SUBMITTED),
    "recall": Rule(_ASSESSOR, HANDED_IN, State.IN_PROGRESS),
    "check": Rule(_CHECKER, (State.SUBMITTED,), State.CHECKED),
    "return": Rule((Role.CHECKER, Role.APPROVER), HANDED_IN, State.RETURNED),
    "approve": Rule(_APPROVER, (State.CHECKED,), State.APPROVED),
    "withdraw": Rule((Role.ASSESSOR, Role.ASSET_MANAGER, Role.APPROVER), OPEN, State.WITHDRAWN),
    "revoke": Rule(_APPROVER, (State.APPROVED,), State.WITHDRAWN),
    # These leave the state, and the version, as they are.
    "check_model": Rule(_CHECKER, (State.SUBMITTED,)),
    "set_aside": Rule(_CHECKER, (State.SUBMITTED,)),
    "comment": Rule(_CHECKER, (State.SUBMITTED,)),
    "answer": Rule(_ASSESSOR, (State.SUBMITTED, *_WORKING)),
    "close_comment": Rule(_CHECKER, (State.SUBMITTED, *_WORKING)),
    "render": Rule(
        (Role.ASSESSOR, Role.ASSET_MANAGER, Role.APPROVER),
        (State.IN_PROGRESS, State.APPROVED, State.SUPERSEDED),
    ),
}


def get_assessment(user: User, pk: int, action: str | None = None) -> Assessment:
    """For a view: 404 for an outsider, and 403 for an insider with no role that takes the `action`."""
    rows = Assessment.objects.visible_to(user).select_related("structure__owner", "submission")
    assessment = get_object_or_404(rows, pk=pk)
    if action:
        require_role(user, assessment.structure, *RULES[action].roles)
    return assessment


def require_state(assessment: Assessment, action: str) -> None:
    if assessment.state not in (sources := RULES[action].sources):
        wanted = " or ".join(f"“{state.label}”" for state in sources)
        raise Conflict(
            f"The assessment is “{assessment.get_state_display()}”, and this needs it to be {wanted}."
        )


def begin(actor: User, assessment: Assessment, action: str, version: int | None) -> Assessment:
    """Check the role, take the structure's lock, and give a fresh copy that is ready for the action."""
    structure = lock(assessment.structure)
    require_role(actor, structure, *RULES[action].roles)
    fresh = Assessment.objects.get(pk=assessment.pk)
    fresh.structure = structure
    if version is not None and version != fresh.version:
        last = fresh.steps.latest("pk")
        raise StaleEdit(
            f"The assessment has moved on since you read it. The last step was “{last}”, by {last.actor}. "
            "Nothing was saved or signed. Open the assessment again."
        )
    require_state(fresh, action)
    return fresh


def finish(
    actor: User,
    assessment: Assessment,
    action: str,
    summary: str,
    *,
    note: str = "",
    state: State | None = None,
    **facts: Any,
) -> Assessment:
    """Move to the action's state, and write the history and the audit trail."""
    before = {"state": assessment.state}
    assessment.state = state or RULES[action].target or assessment.state
    assessment.needs_recall = False
    assessment.version += 1
    assessment.updated_at = timezone.now()
    assessment.save()
    Step.objects.create(
        assessment=assessment,
        action=action,
        state=assessment.state,
        summary=summary,
        note=note,
        aip=assessment.aip,
        actor=actor,
    )
    audit.record(
        actor,
        f"assessment.{action}",
        assessment,
        f"{assessment}: {summary}",
        structure=assessment.structure,
        before=before,
        after={"state": assessment.state, **({"note": note} if note else {}), **facts},
    )
    return assessment


def refusal_of(check: Any, *arguments: Any) -> str:
    """Why `check(*arguments)` is refused, or nothing if it is not."""
    try:
        check(*arguments)
    except PermissionDenied as error:
        return str(error)
    return ""
