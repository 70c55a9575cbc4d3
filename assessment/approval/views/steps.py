"""One page for each step of an assessment."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from assessment.accounts.models import Role
from assessment.approval import aips, documents, forms, independence, signing
from assessment.approval.blockers import blockers, live_submission
from assessment.approval.intervals import intervals_of, review_date
from assessment.approval.models import Assessment
from assessment.approval.transitions import get_assessment, require_state
from assessment.approval.views.common import assessment_for, form_page, posted
from assessment.approval.views.reading import report_parts
from assessment.core.errors import Conflict
from assessment.core.http import actor
from assessment.ratings.changes import changes_since
from assessment.register.access import get_structure

SCOPE = "The deck, for assessment live loading at the ultimate limit state."


@dataclass(frozen=True)
class NoteStep:
    service: Callable[..., Assessment]
    heading: str
    effect: str
    done: str


NOTE_STEPS = {
    "return_aip": NoteStep(aips.return_aip, "Return the AIP", "Say what has to change.", "Returned the AIP."),
    "return": NoteStep(
        signing.send_back,
        "Return to the assessor",
        "The assessor prepares a new revision, which everyone signs afresh.",
        "Returned the assessment.",
    ),
    "recall": NoteStep(
        signing.recall,
        "Recall the submission",
        "You then prepare a new revision, which everyone signs afresh.",
        "Recalled the submission.",
    ),
    "withdraw": NoteStep(
        signing.withdraw,
        "Withdraw the assessment",
        "It ends for good, and stays on record. Any approved capacity is unchanged. "
        "Open comments and independent models pass to the next assessment.",
        "Withdrew the assessment.",
    ),
    "revoke": NoteStep(
        signing.revoke,
        "Withdraw the approval",
        "The structure is left with no approved capacity. An earlier one does not come back. "
        "It stays in the asset managers' inbox until a new approval.",
        "Withdrew the approval.",
    ),
}
# The heading and button, the signer's statement, and the message afterwards.
SIGNING = {
    "submit": (
        "Sign and submit",
        "I assessed this structure with reasonable professional skill and care, on the basis that this "
        "report states.",
        "Signed and submitted for checking.",
    ),
    "check": (
        "Sign the check",
        "I checked this assessment with reasonable professional skill and care, and took no part in "
        "preparing it.",
        "Signed the check.",
    ),
    "approve": (
        "Approve",
        "I accept this certificate for the technical approval authority.",
        "Approved. This is now the structure's capacity.",
    ),
}


def _aip_page(
    request: HttpRequest, form: forms.AipForm, about: Any, save: Callable[[], Assessment]
) -> HttpResponse:
    @transaction.atomic
    def save_and_propose() -> Assessment:
        saved = save()
        if "propose" in request.POST:
            return aips.propose_aip(actor(request), saved, version=saved.version)
        return saved

    done = "Proposed to the approver." if "propose" in request.POST else "Saved the draft."
    words = {"heading": "Category and Approval in Principle", "button": "Save and propose", "done": done}
    return form_page(request, form, save_and_propose, about=about, template="approval/aip_form.html", **words)


def start(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    structure = get_structure(user, pk, Role.ASSESSOR)
    initial = {"version": 0, "scope": SCOPE}
    form = forms.AipForm(posted(request), terms=aips.model_terms(structure), earlier={}, initial=initial)
    return _aip_page(request, form, structure, lambda: aips.start(user, structure, **form.proposal()))


def edit_aip(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = assessment_for(request, pk, "save_aip")
    aip = assessment.aip
    form = forms.AipForm(
        posted(request),
        terms=aips.model_terms(assessment.structure),
        earlier={term.key: term.value for term in aips.stored_terms(aip)},
        initial={
            "version": assessment.version,
            "category": aip.category,
            "scope": aip.scope,
            "departures": aip.departures,
        },
    )

    def save() -> Assessment:
        return aips.save_aip(
            actor(request), assessment, version=form.cleaned_data["version"], **form.proposal()
        )

    return _aip_page(request, form, assessment, save)


@require_POST
def propose_aip(request: HttpRequest, pk: int) -> HttpResponse:
    assessment, form = get_assessment(actor(request), pk, "propose_aip"), forms.VersionForm(request.POST)
    return form_page(
        request,
        form,
        lambda: aips.propose_aip(actor(request), assessment, **form.cleaned_data),
        about=assessment,
        heading="Propose the AIP",
        button="Propose",
        done="Proposed to the approver.",
    )


def agree_aip(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = assessment_for(request, pk, "agree_aip")
    independence.as_approver(actor(request), assessment)
    form = forms.AgreeForm(posted(request), initial={"version": assessment.version})
    return form_page(
        request,
        form,
        lambda: aips.agree_aip(actor(request), assessment, **form.cleaned_data),
        about=assessment,
        heading="Agree the category and AIP" if assessment.category else "Agree the category",
        button="Agree",
        done="Agreed. The assessment can go ahead.",
        template="approval/agree.html",
        assessment=assessment,
        aip=assessment.aip,
        lowered_from=aips.lowered_from(assessment),
    )


def with_note(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    assessment, step = assessment_for(request, pk, action), NOTE_STEPS[action]
    form = forms.NoteForm(posted(request), initial={"version": assessment.version})
    return form_page(
        request,
        form,
        lambda: step.service(actor(request), assessment, **form.cleaned_data),
        about=assessment,
        heading=step.heading,
        button=step.heading,
        done=step.done,
        effect=step.effect,
    )


def prepare(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = assessment_for(request, pk, "prepare")
    rating, last = assessment.structure.latest_rating, assessment.submissions.first()
    if rating is None:
        raise Conflict("The structure has no rating yet. Rate it first.")
    initial = {"version": assessment.version, "rating": rating.pk}
    words = {"conclusions": last.conclusions, "recommendations": last.recommendations} if last else {}
    form = forms.PrepareForm(
        posted(request), rating=rating, earlier=last.reasons if last else {}, initial=initial | words
    )

    def save() -> Assessment:
        data = form.cleaned_data
        if data["rating"] != rating.pk:
            form.data = {**request.POST.dict(), "rating": rating.pk}
            raise Conflict(
                f"{rating} was made while you were writing, and is now shown here. Nothing was saved. "
                "See that your words still hold, and send them again."
            )
        return signing.prepare(
            actor(request),
            assessment,
            reasons=form.reasons(),
            rating=rating,
            **{name: data[name] for name in ("version", "conclusions", "recommendations")},
        )

    return form_page(
        request,
        form,
        save,
        about=assessment,
        heading=f"Prepare revision {last.number + 1 if last else 1} of the report",
        button="Write the PDF",
        template="approval/prepare.html",
        rating=rating,
        deciding=rating.all_levels[rating.outcome.deciding_level],
        below_required=assessment.structure.is_below_required,
        changes=changes_since(rating),
    )


def sign(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    user, assessment = actor(request), assessment_for(request, pk, action)
    guards = {
        "submit": independence.as_assessor,
        "check": independence.as_checker,
        "approve": independence.as_approver,
    }
    standing = guards[action](user, assessment)
    submission = live_submission(assessment)
    hashes = signing.hashes_of(submission) if submission else None
    if submission is None or hashes is None:
        require_state(assessment, action)
        raise Conflict(
            "No revision of the report is ready to sign, so nothing was signed. Open the assessment again."
        )
    initial = {"version": assessment.version, **asdict(hashes)}
    if action == "approve":
        initial["review_on"] = review_date(None, intervals_of(assessment.owner).review_months)
        form: forms.SignForm = forms.ApproveForm(posted(request), submission=submission, initial=initial)
    else:
        form = forms.SignForm(posted(request), initial=initial)

    def save() -> Assessment:
        names = form.cleaned_data.keys() & {"version", "acknowledged", "accepted", "overruled", "review_on"}
        given = {name: form.cleaned_data[name] for name in names}
        return getattr(signing, action)(user, assessment, hashes=form.hashes(), **given)

    heading, statement, done = SIGNING[action]
    return form_page(
        request,
        form,
        save,
        about=assessment,
        heading=heading,
        button=heading,
        done=done,
        template="approval/sign.html",
        assessment=assessment,
        aip=submission.aip,
        action=action,
        statement=statement,
        standing=standing,
        hashes=hashes,
        blockers=blockers(assessment),
        **report_parts(submission),
    )


@require_POST
def render_again(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = get_assessment(actor(request), pk)
    documents.render_again(actor(request), assessment)
    messages.success(request, "Asked for the PDF again.")
    return redirect(assessment)
