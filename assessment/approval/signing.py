"""Prepare a report, sign it in each role, and return or withdraw it."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from assessment.accounts.models import Role, User
from assessment.approval import capacities, documents, independence, mail
from assessment.approval.aips import assessors_of, stored_terms
from assessment.approval.blockers import blocked_submissions, blockers, live_submission, require_clear
from assessment.approval.disagreements import CheckItem, check_items
from assessment.approval.intervals import intervals_of, review_date
from assessment.approval.models import HANDED_IN, Assessment, Document, Signature, State, Submission
from assessment.approval.printing import register_entry
from assessment.approval.terms import items_for_approver
from assessment.approval.text import LONGEST_CHAPTER, typed
from assessment.approval.transitions import begin, finish, refusal_of
from assessment.core.errors import Conflict, StaleEdit
from assessment.ratings.models import Rating
from assessment.register.access import Standing, has_role
from assessment.register.models import Structure


@dataclass(frozen=True)
class Hashes:
    """What a person had before them when they signed."""

    input_hash: str
    result_hash: str
    pdf_hash: str


def hashes_of(submission: Submission) -> Hashes | None:
    """None until the PDF has been written."""
    rating, draft = submission.rating, submission.draft
    return Hashes(rating.input_hash, rating.result_hash, draft.hash) if draft else None


def _reasons(rating: Rating, given: Mapping[str, str]) -> dict[str, str]:
    keys = [notice.key for notice in rating.outcome.not_assessed]
    if unknown := given.keys() - set(keys):
        message = f"{min(unknown)} is not among the checks that were not assessed: {', '.join(keys)}."
        raise ValidationError({"reasons": message})
    return {key: reason for key in keys if (reason := typed(given.get(key, ""), "reasons"))}


@transaction.atomic
def prepare(
    actor: User,
    assessment: Assessment,
    *,
    version: int,
    rating: Rating,
    conclusions: str,
    recommendations: str = "",
    reasons: Mapping[str, str] | None = None,
) -> Assessment:
    """Make the report's next revision from the latest rating, and queue the PDF that people will sign."""
    assessment = begin(actor, assessment, "prepare", version)
    structure, aip = assessment.structure, assessment.aip
    if rating.pk != structure.latest_rating_id:
        raise StaleEdit(
            "That is not the structure's latest rating. Nothing was saved. Read the latest one first."
        )
    items = items_for_approver(rating, stored_terms(aip) if aip.category else None)
    submission = Submission.objects.create(
        assessment=assessment,
        number=assessment.submissions.count() + 1,
        aip=aip,
        rating=rating,
        conclusions=typed(
            conclusions, "conclusions", needed="Give your conclusions.", longest=LONGEST_CHAPTER
        ),
        recommendations=typed(recommendations, "recommendations", longest=LONGEST_CHAPTER),
        reasons=_reasons(rating, reasons or {}),
        items=[asdict(item) for item in items],
        details=register_entry(structure),
        authors=[asdict(each) for each in independence.authors_now(assessment, rating, actor)],
        prepared_by=actor,
    )
    assessment.submission = submission
    assessment.job = documents.queue(actor, submission, Document.Kind.DRAFT)
    summary = f"Prepared revision {submission.number} of the report, from rating {rating.number}"
    return finish(actor, assessment, "prepare", summary, rating=rating.pk)


def _to_sign(assessment: Assessment, seen: Hashes) -> Submission:
    submission = live_submission(assessment)
    if submission is None:
        raise Conflict("There is nothing to sign. Prepare a new revision of the report first.")
    if submission.draft is None:
        raise Conflict("The PDF of this revision has not been written yet, so it cannot be signed.")
    if seen != hashes_of(submission):
        raise StaleEdit(
            f"The hashes that you sent are not those of revision {submission.number}, so nothing was signed. "
            "Open the assessment again, and read that revision."
        )
    require_clear(assessment)
    documents.content_of(submission.draft)
    return submission


def _sign(standing: Standing, submission: Submission, role: str, seen: Hashes, **more: Any) -> Signature:
    return Signature.objects.create(
        submission=submission,
        role=role,
        user=standing.user,
        name=str(standing.user),
        organisation=standing.organisation.name,
        team=standing.team,
        **asdict(seen),
        **more,
    )


def able_checkers(assessment: Assessment) -> list[User]:
    authors = independence.authors_of(assessment)
    everyone = mail.holders(assessment.structure, Role.CHECKER)
    return [user for user in everyone if not refusal_of(independence.as_checker, user, assessment, authors)]


def able_approvers(assessment: Assessment) -> list[User]:
    everyone = mail.holders(assessment.structure, Role.APPROVER)
    return [user for user in everyone if not refusal_of(independence.as_approver, user, assessment)]


def _next_to_sign(assessment: Assessment) -> list[User]:
    return able_checkers(assessment) if assessment.state == State.SUBMITTED else able_approvers(assessment)


def follow_structure(structure: Structure) -> None:
    """Pass a submission that a change has blocked to its assessors, and pass it back if the change is undone."""
    assessment = structure.assessments.filter(state__in=HANDED_IN).first()
    if assessment is None:
        return
    found = [each for each in blockers(assessment) if each.needs_recall]
    if bool(found) == assessment.needs_recall:
        return
    Assessment.objects.filter(pk=assessment.pk).update(needs_recall=bool(found))
    if found:
        note = "\n\n".join(map(str, found))
        mail.notify(
            None, assessors_of(assessment), "Your submission is blocked, so recall it", assessment, note
        )
    else:
        people = [*assessors_of(assessment), *_next_to_sign(assessment)]
        mail.notify(None, people, "A submission is no longer blocked", assessment)


def follow_lapses() -> None:
    """An AIP expires, and an engine is replaced, with no change to the structure that could be followed."""
    untold = Assessment.objects.filter(blocked_submissions(), needs_recall=False)
    Structure.objects.filter(pk__in=untold.values("structure")).tell_followers()


@transaction.atomic
def submit(actor: User, assessment: Assessment, *, version: int, hashes: Hashes) -> Assessment:
    assessment = begin(actor, assessment, "submit", version)
    submission = _to_sign(assessment, hashes)
    _sign(independence.as_assessor(actor, assessment), submission, Signature.Role.ASSESSOR, hashes)
    finish(
        actor, assessment, "submit", f"Signed and submitted revision {submission.number}", **asdict(hashes)
    )
    mail.notify(actor, able_checkers(assessment), "An assessment waits for your check", assessment)
    return assessment


@transaction.atomic
def check(actor: User, assessment: Assessment, *, version: int, hashes: Hashes) -> Assessment:
    assessment = begin(actor, assessment, "check", version)
    standing = independence.as_checker(actor, assessment)
    submission = _to_sign(assessment, hashes)
    _sign(standing, submission, Signature.Role.CHECKER, hashes)
    mail.notify(actor, able_approvers(assessment), "An assessment waits for your approval", assessment)
    summary = f"Signed the check of revision {submission.number}"
    return finish(actor, assessment, "check", summary, **asdict(hashes))


def _overrule(items: list[CheckItem], reasons: Mapping[str, str] | None) -> list[CheckItem]:
    """A caller that sends no reasons at all is recorded as giving none."""
    if reasons is None:
        return items
    disputes = {each.key for each in items if each.needs_reason}
    if unknown := reasons.keys() - disputes:
        raise ValidationError({"overruled": f"{min(unknown)} is not an independent model that disagrees."})
    needed = "Say why you overrule each independent model that disagrees, or return the assessment."
    return [
        replace(each, reason=typed(reasons.get(each.key, ""), "overruled", needed=needed))
        if each.needs_reason
        else each
        for each in items
    ]


def _require_ticks(
    submission: Submission,
    of_check: list[CheckItem],
    acknowledged: Collection[str],
    accepted: Collection[str],
) -> None:
    faults = {}
    items = [*submission.items, *(asdict(each) for each in of_check if each.needs_tick and not each.reason)]
    if missed := [item["title"] for item in items if item["key"] not in acknowledged]:
        faults["acknowledged"] = f"Acknowledge each item, or return the assessment: {'; '.join(missed)}."
    if missed := [n.title for n in submission.rating.outcome.not_assessed if n.key not in accepted]:
        faults["accepted"] = f"Accept each reason, or return the assessment: {'; '.join(missed)}."
    if faults:
        raise ValidationError(faults)


@transaction.atomic
def approve(
    actor: User,
    assessment: Assessment,
    *,
    version: int,
    hashes: Hashes,
    acknowledged: Collection[str] = (),
    accepted: Collection[str] = (),
    overruled: Mapping[str, str] | None = None,
    review_on: datetime.date | None = None,
) -> Assessment:
    """`acknowledged` holds the key of every item, and `accepted` that of every check not assessed.

    `overruled` has the reason for overruling each independent model that disagrees, by the key of its item.
    """
    assessment = begin(actor, assessment, "approve", version)
    standing = independence.as_approver(actor, assessment)
    submission = _to_sign(assessment, hashes)
    of_check = _overrule(check_items(submission), overruled)
    _require_ticks(submission, of_check, acknowledged, accepted)
    facts: dict[str, Any] = {
        "acknowledged": [
            *(item["key"] for item in submission.items),
            *(each.key for each in of_check if each.key in acknowledged or each.reason),
        ],
        "check_items": [asdict(each) for each in of_check],
        "accepted": list(submission.reasons),
        "review_on": review_date(review_on, intervals_of(assessment.owner).review_months),
    }
    signature = _sign(standing, submission, Signature.Role.APPROVER, hashes, **facts)
    structure, level = assessment.structure, submission.rating.get_level_display()
    for earlier in structure.assessments.filter(state=State.APPROVED):
        finish(
            actor,
            earlier,
            "supersede",
            f"Superseded by assessment {assessment.number}",
            state=State.SUPERSEDED,
        )
    assessment.job = documents.queue(actor, submission, Document.Kind.APPROVED)
    summary = f"Approved revision {submission.number}: {level}"
    finish(actor, assessment, "approve", summary, **asdict(hashes), **facts)
    capacities.adopt(actor, assessment, signature)
    disputes = [f"Overruled: {each.text}" for each in of_check if each.needs_reason]
    note = "\n".join([f"Capacity: {level}", *disputes])
    mail.notify(actor, _concerned(assessment), "An assessment has been approved", assessment, note)
    return assessment


def _concerned(assessment: Assessment) -> list[User]:
    structure, acted = assessment.structure, set(assessment.steps.values_list("actor", flat=True))
    took_part = [user for user in mail.holders(structure, Role.VIEWER) if user.pk in acted]
    return [*took_part, *mail.holders(structure, Role.ASSET_MANAGER)]


def may_return(actor: User, assessment: Assessment) -> None:
    """Any approver may return it, and so may a checker who could sign it."""
    if not has_role(actor, assessment.structure, Role.APPROVER):
        independence.as_checker(actor, assessment)


@transaction.atomic
def send_back(actor: User, assessment: Assessment, *, version: int, note: str) -> Assessment:
    """Return it to the assessor. Its signatures stay on record, and the next revision needs new ones."""
    assessment = begin(actor, assessment, "return", version)
    may_return(actor, assessment)
    note = typed(note, "note", needed="Say what has to change.")
    mail.notify(actor, assessors_of(assessment), "Your assessment has been returned", assessment, note)
    return finish(actor, assessment, "return", "Returned it to the assessor", note=note)


@transaction.atomic
def recall(actor: User, assessment: Assessment, *, version: int, note: str) -> Assessment:
    assessment = begin(actor, assessment, "recall", version)
    note = typed(note, "note", needed="Say why you are recalling it.")
    mail.notify(actor, _next_to_sign(assessment), "A submission has been recalled", assessment, note)
    return finish(actor, assessment, "recall", "Recalled the submission", note=note)


@transaction.atomic
def withdraw(actor: User, assessment: Assessment, *, version: int, note: str) -> Assessment:
    assessment = begin(actor, assessment, "withdraw", version)
    note = typed(note, "note", needed="Say why it is withdrawn.")
    mail.notify(actor, _concerned(assessment), "An assessment has been withdrawn", assessment, note)
    return finish(actor, assessment, "withdraw", "Withdrew it", note=note)


@transaction.atomic
def revoke(actor: User, assessment: Assessment, *, version: int, note: str) -> Assessment:
    """Withdraw an approval. The structure is left with no capacity: an earlier one does not come back."""
    assessment = begin(actor, assessment, "revoke", version)
    note = typed(note, "note", needed="Say why the approval is withdrawn.")
    capacities.remove(assessment)
    mail.notify(actor, _concerned(assessment), "An approved capacity has been withdrawn", assessment, note)
    return finish(actor, assessment, "revoke", "Withdrew the approval", note=note)
