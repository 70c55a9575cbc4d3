"""What the reports are told about an assessment."""

from dataclasses import asdict, replace
from typing import Any

from django.utils import timezone

from assessment.approval.disagreements import CheckItem, check_items
from assessment.approval.models import Aip, Comment, Document, Signature, Submission
from assessment.loadings.sets import confirmation_of
from assessment.operations import seals
from assessment.ratings.report import report_context
from assessment.register.models import Structure
from engine.loading import loading_from_data
from reports import context as printed


def register_entry(structure: Structure) -> dict[str, Any]:
    """Kept with each revision, so that the approved PDF says what the signed one said."""
    names = ("reference", "name", "road", "obstacle", "place", "latitude", "longitude", "year_built", "notes")
    details = printed.StructureDetails(
        **{name: getattr(structure, name) for name in names}, form=structure.get_form_display()
    )
    return {
        "structure": asdict(details),
        "owner": structure.owner.name,
        "demonstration": structure.owner.is_demonstration or structure.is_invented,
        "required_level": structure.required_level,
    }


def _from_entry(entry: dict[str, Any]) -> dict[str, Any]:
    return entry | {"structure": printed.StructureDetails(**entry["structure"])}


def _aip(aip: Aip) -> printed.Aip:
    def lines(group: str) -> tuple[str, ...]:
        return tuple(f"{term['label']}: {term['value']}" for term in aip.terms if term["group"] == group)

    proposal, agreed = aip.steps.filter(action="propose_aip").first(), aip.agreed
    return printed.Aip(
        category=aip.category,
        scope=aip.scope,
        methods=lines("method"),
        strengths=lines("strength"),
        loading="\n".join(lines("loading")),
        departures=tuple(line.strip() for line in aip.departures.splitlines() if line.strip()),
        proposed_by=str(proposal.actor) if proposal else "",
        proposed_on=timezone.localdate(proposal.at) if proposal else None,
        agreed_by=agreed.name if agreed else "",
        agreed_on=agreed.agreed_on if agreed else None,
        conditions=agreed.conditions if agreed else "",
        expires_on=agreed.expires_on if agreed else None,
    )


def aip_context(aip: Aip) -> printed.ReportContext:
    assessment, logo = aip.assessment, None
    confirmation = confirmation_of(assessment.owner, loading_from_data(aip.loading))
    if assessment.owner.logo:
        with assessment.owner.logo.open("rb") as stored:
            logo = stored.read()
    return printed.ReportContext(
        **_from_entry(register_entry(assessment.structure)),
        logo=logo,
        loading_confirmed_by=confirmation.confirmed_by_name if confirmation else "",
        loading_confirmed_on=timezone.localdate(confirmation.confirmed_at) if confirmation else None,
        date=aip.agreed.agreed_on if aip.agreed else timezone.localdate(aip.created_at),
        reference=str(assessment),
        revision=aip.number,
        status="withdrawn" if assessment.state == "withdrawn" else "aip",
        category=aip.category,
        aip=_aip(aip),
    )


def _comment(comment: Comment) -> printed.CheckComment:
    return printed.CheckComment(
        subject=comment.subject,
        text=comment.text,
        raised_by=str(comment.raised_by),
        raised_on=timezone.localdate(comment.raised_at),
        response=comment.answer,
        closed_by=str(comment.closed_by or ""),
        closed_on=timezone.localdate(comment.closed_at) if comment.closed_at else None,
    )


def _signature(signature: Signature) -> printed.Signature:
    names = ("role", "name", "organisation", "team", "input_hash", "result_hash", "pdf_hash")
    return printed.Signature(
        **{name: getattr(signature, name) for name in names},
        signed_at=timezone.localtime(signature.signed_at),
    )


def _check_item(item: CheckItem) -> printed.CheckItem:
    return printed.CheckItem(
        title=item.title,
        text=item.text,
        note=item.note,
        loadings=tuple(map(tuple, item.loadings)),
        disagrees=item.needs_reason,
        reason=item.reason,
    )


def _acknowledged(
    items: tuple[printed.ApprovalItem, ...], approval: Signature
) -> tuple[printed.ApprovalItem, ...]:
    return tuple(
        replace(item, text=f"{item.text} The approver has acknowledged this.")
        if item.key in approval.acknowledged
        else item
        for item in items
    )


def submission_context(submission: Submission, kind: str) -> printed.ReportContext:
    """The approved report is the signed one, with the signatures, review date, closed comments and seal."""
    assessment, aip = submission.assessment, submission.aip
    context = replace(
        report_context(submission.rating),
        **_from_entry(submission.details),
        date=timezone.localdate(submission.created_at),
        reference=str(assessment),
        revision=submission.number,
        status="submitted",
        category=aip.category,
        aip=_aip(aip) if aip.category else None,
        conditions=aip.agreed.conditions if aip.agreed and not aip.category else "",
        approval_items=tuple(printed.ApprovalItem(**item) for item in submission.items),
        check_items=tuple(map(_check_item, check_items(submission))),
        accepted_reasons=submission.reasons,
        conclusions=submission.conclusions,
        recommendations=submission.recommendations,
        comments=tuple(map(_comment, assessment.all_comments)),
    )
    if kind == Document.Kind.DRAFT:
        return context
    approval = submission.signatures.get(role=Signature.Role.APPROVER)
    return replace(
        context,
        status="approved",
        date=timezone.localdate(approval.signed_at),
        review_date=approval.review_on,
        approval_items=_acknowledged(context.approval_items, approval),
        signatures=tuple(map(_signature, submission.signatures.all())),
        seal=seals.key_for(assessment.owner),
    )
