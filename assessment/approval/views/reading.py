"""An assessment's page, its downloads, and the lists."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from assessment.accounts.access import organisations_of
from assessment.accounts.models import Organisation, Role
from assessment.approval import documents, inbox, progress
from assessment.approval.blockers import blockers, live_submission
from assessment.approval.capacities import overtaking
from assessment.approval.disagreements import check_items, models_for
from assessment.approval.models import HANDED_IN, Assessment, Capacity, Signature, State, Submission
from assessment.approval.substandard import MANAGERS, finding_of
from assessment.approval.transitions import get_assessment
from assessment.approval.views.common import poll
from assessment.core.http import actor, paginate
from assessment.ratings.models import Rating
from assessment.register.access import get_structure, has_role
from assessment.register.levels import Level
from assessment.register.models import Structure


def report_parts(submission: Submission | None) -> dict[str, Any]:
    """What approval/report.html needs."""
    if submission is None:
        return {}
    rating = submission.rating
    return {
        "submission": submission,
        "rating": rating,
        "deciding": rating.all_levels[rating.outcome.deciding_level],
        "below_required": not Level(rating.level).meets(submission.details["required_level"]),
        "omitted": [(notice, submission.reasons.get(notice.key)) for notice in rating.outcome.not_assessed],
        "approved": submission.signatures.filter(role=Signature.Role.APPROVER).exists(),
        "check_items": check_items(submission),
    }


@never_cache
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    assessment = get_assessment(user, pk)
    if request.headers.get("HX-Request"):
        return poll(assessment.job)
    options, structure = progress.options(user, assessment), assessment.structure
    found = blockers(assessment)
    needs_recall = assessment.state in HANDED_IN and any(each.needs_recall for each in found)
    is_working = assessment.state in (State.IN_PROGRESS, State.RETURNED)
    context = {
        **report_parts(assessment.submission),
        "structure": structure,
        "assessment": assessment,
        "aip": assessment.aip,
        "stages": progress.stages(assessment),
        "next_step": progress.next_step(assessment, needs_recall=needs_recall),
        "needs_recall": needs_recall,
        "nobody_can": progress.nobody_can(assessment),
        "may": dict.fromkeys(options.actions, True),
        "refusals": options.refusals,
        "may_rate": is_working and structure.current_revision_id and has_role(user, structure, Role.ASSESSOR),
        "blockers": found,
        "needs_rating": not structure.latest_rating_id or any(each.key == "out_of_date" for each in found),
        "live": live_submission(assessment),
        "awaited": documents.awaited(assessment),
        "comments": assessment.all_comments.select_related(
            "submission__assessment", "raised_by", "answered_by", "closed_by"
        ),
        "check_models": models_for(assessment.submission)
        if assessment.submission
        else assessment.check_models.all(),
        "revisions": assessment.submissions.only("number", "assessment"),
        "steps": list(assessment.steps.select_related("actor")),
    }
    return render(request, "approval/detail.html", context)


def revision(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    assessment = get_assessment(actor(request), pk)
    submission = get_object_or_404(assessment.submissions, number=number)
    context = {"structure": assessment.structure, "assessment": assessment, "aip": submission.aip}
    return render(request, "approval/revision.html", context | report_parts(submission))


def draft_pdf(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    return documents.draft_download(get_assessment(actor(request), pk), number)


def approved_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return documents.approved_download(get_assessment(actor(request), pk))


def aip_pdf(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    return documents.aip_download(get_assessment(actor(request), pk), number)


def overview_panel(request: HttpRequest, structure: Structure) -> dict[str, Any]:
    capacity = Capacity.objects.filter(structure=structure).select_related("assessment").first()
    current, user = structure.assessments.open().first(), actor(request)
    signed = capacity.assessment.submission if capacity and capacity.disputed else None
    return {
        "structure": structure,
        "capacity": capacity,
        "overtaken": overtaking(capacity) if capacity else None,
        "finding": finding_of(structure),
        "disputes": [each for each in check_items(signed) if each.needs_reason] if signed else [],
        "current": current,
        "record": structure.sub_standard_records.open().first(),
        "may_start": current is None and has_role(user, structure, Role.ASSESSOR),
        "may_manage": has_role(user, structure, *MANAGERS),
    }


def rating_panel(request: HttpRequest, rating: Rating) -> dict[str, Any] | None:
    structure = rating.structure
    is_latest = structure.latest_rating_id == rating.pk
    context = {
        "submission": rating.submissions.select_related("assessment").order_by("-pk").first(),
        "check_model": getattr(rating.job, "check_model", None),
        "current": structure.assessments.open().first() if is_latest else None,
    }
    return context if any(context.values()) else None


def index(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    context = {
        **overview_panel(request, structure),
        "assessments": structure.assessments.all(),
        "records": structure.sub_standard_records.all(),
    }
    return render(request, "approval/index.html", context)


def assessment_list(request: HttpRequest) -> HttpResponse:
    rows = Assessment.objects.visible_to(actor(request)).select_related("structure")
    state = request.GET.get("state", "")
    page = paginate(request, rows.filter(state=state) if state in State.values else rows)
    return render(request, "approval/list.html", {"page": page, "states": State.choices, "chosen": state})


def inbox_page(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    owners = organisations_of(user).filter(kind=Organisation.Kind.OWNER)
    return render(request, "approval/inbox.html", {"trays": inbox.trays(user), "owners": owners})
