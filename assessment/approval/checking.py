"""A checker's comments and independent models."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessment.accounts.models import Role, User
from assessment.approval import independence, mail
from assessment.approval.aips import assessors_of
from assessment.approval.disagreements import models_for
from assessment.approval.models import Assessment, CheckModel, Comment, SetAside, Submission
from assessment.approval.text import typed
from assessment.approval.transitions import begin
from assessment.audit import services as audit
from assessment.core.errors import Conflict, StaleEdit
from assessment.ratings.models import Rating
from assessment.ratings.services import request_rating
from engine.bridge import Bridge
from engine.rating.result import LevelResult


def get_comment(user: User, pk: int) -> Comment:
    return get_object_or_404(Comment, pk=pk, assessment__in=Assessment.objects.visible_to(user))


def get_check_model(user: User, pk: int) -> CheckModel:
    return get_object_or_404(CheckModel, pk=pk, assessment__in=Assessment.objects.visible_to(user))


def _checks(levels: Iterable[LevelResult], part: str = "") -> list[str]:
    """Each begins with the name of the part of the bridge that it is in, if there are several."""
    found = []
    for level in levels:
        name = part or level.deck_name
        for each in (level, *level.members):
            check = f"{each.check}, {each.member.lower()}"
            found.append(f"{name}: {check}" if name and name != each.member else check)
    return found


def subjects(rating: Rating) -> list[str]:
    """The checks that a comment can be about, those that govern first."""
    result = rating.outcome
    made = _checks([rating.all_levels[result.deciding_level], *result.levels.values()])
    for part in result.decks:
        made += _checks(part.result.levels.values(), part.name)
    others = [f"Strength of {each.name}" for each in result.materials]
    others += [each.title for each in result.defects] + [each.title for each in result.not_assessed]
    return [*dict.fromkeys(each[:200] for each in [*made, *others])]


def _under_check(actor: User, assessment: Assessment, action: str, version: int | None) -> Submission:
    assessment = begin(actor, assessment, action, version)
    independence.as_checker(actor, assessment)
    assert assessment.submission
    return assessment.submission


def _record(actor: User, comment: Comment, action: str, verb: str, field: str, was: str = "") -> None:
    audit.record(
        actor,
        f"comment.{action}",
        comment,
        f"{comment.assessment}: {verb} a comment ({comment})",
        structure=comment.assessment.structure,
        before={field: was} if was else {},
        after=audit.values(comment, [field]),
    )


@transaction.atomic
def add_comment(
    actor: User, assessment: Assessment, *, version: int, text: str, subject: str = ""
) -> Comment:
    comment = Comment.objects.create(
        assessment=assessment,
        submission=_under_check(actor, assessment, "comment", version),
        subject=typed(subject, "subject", longest=200),
        text=typed(text, "text", needed="Write the comment."),
        raised_by=actor,
    )
    mail.notify(actor, assessors_of(assessment), "A comment waits for your answer", assessment, comment.text)
    _record(actor, comment, "raised", "Raised", "text")
    return comment


def _open_comment(actor: User, comment: Comment, action: str, version: int) -> Comment:
    assessment = begin(actor, comment.assessment, action, None)
    comment = assessment.comments.get(pk=comment.pk)
    if comment.closed_at:
        raise Conflict(f"{comment.closed_by} has closed this comment, so it can no longer change.")
    if comment.version != version:
        raise StaleEdit("This comment has a newer answer than the one you read. Nothing was saved.")
    comment.version += 1
    return comment


@transaction.atomic
def answer_comment(actor: User, comment: Comment, *, version: int, answer: str) -> Comment:
    """An answer can be replaced until the comment is closed. The audit trail keeps each one."""
    comment = _open_comment(actor, comment, "answer", version)
    if comment.raised_by == actor:
        raise PermissionDenied("You raised this comment, so another person has to answer it.")
    was, comment.answer = comment.answer, typed(answer, "answer", needed="Write the answer.")
    comment.answered_by, comment.answered_at = actor, timezone.now()
    comment.save()
    checkers = mail.holders(comment.assessment.structure, Role.CHECKER)
    waiting = [user for user in checkers if user == comment.raised_by]
    mail.notify(actor, waiting, "Your comment has been answered", comment.assessment, comment.answer)
    _record(actor, comment, "answered", "Answered", "answer", was)
    return comment


@transaction.atomic
def close_comment(actor: User, comment: Comment, *, version: int) -> Comment:
    comment = _open_comment(actor, comment, "close_comment", version)
    independence.as_checker(actor, comment.assessment)
    if not comment.answer:
        raise Conflict("An assessor has to answer this comment before it is closed.")
    comment.closed_by, comment.closed_at = actor, timezone.now()
    comment.save()
    _record(actor, comment, "closed", "Closed", "closed_at")
    return comment


@transaction.atomic
def add_check_model(actor: User, assessment: Assessment, *, bridge: Bridge, note: str = "") -> CheckModel:
    """Rate the checker's model as it stands: the structure's evidence is not added to it."""
    submission = _under_check(actor, assessment, "check_model", None)
    note, structure = typed(note, "note", longest=500), assessment.structure
    job = request_rating(
        actor, structure, bridge=bridge, purpose=Rating.Purpose.CHECK, with_evidence=False, with_pdf=False
    )
    if same := CheckModel.objects.filter(job=job).first():
        return same
    model = CheckModel.objects.create(
        assessment=assessment, submission=submission, job=job, author=actor, note=note
    )
    summary = f"{assessment}: Entered an independent model"
    audit.record(actor, "assessment.check_model", model, summary, structure=structure, after={"job": job.pk})
    return model


def assessment_under_check(model: CheckModel) -> Assessment:
    """The one that the model bears on now, which may have started after its own."""
    current = model.assessment.structure.assessments.open().first()
    follows = current and current.submission and models_for(current.submission).filter(pk=model.pk).exists()
    return current if current and follows else model.assessment


@transaction.atomic
def set_aside(actor: User, model: CheckModel, *, reason: str) -> CheckModel:
    """Resolve a disagreement in the assessor's favour. The model and the reason stay before the approver."""
    assessment = _under_check(actor, assessment_under_check(model), "set_aside", None).assessment
    if SetAside.objects.filter(model=model).exists():
        raise Conflict("This model has already been set aside.")
    if model.job.is_active:
        raise Conflict("This model is still being rated. Wait for its result.")
    reason = typed(reason, "reason", needed="Say why this model is wrong, or no longer applies.")
    SetAside.objects.create(model=model, reason=reason, checker=actor)
    summary, facts = f"{assessment}: Set aside an independent model", {"reason": reason}
    audit.record(actor, "assessment.set_aside", model, summary, structure=assessment.structure, after=facts)
    return model
