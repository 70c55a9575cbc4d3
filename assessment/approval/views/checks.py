"""The checker's pages: comments and independent models."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from assessment.accounts.models import Role
from assessment.approval import checking, forms, independence, progress
from assessment.approval.disagreements import item_of
from assessment.approval.intervals import intervals_of
from assessment.approval.models import CheckModel
from assessment.approval.views.common import assessment_for, form_page, poll, posted
from assessment.core.http import actor
from assessment.editor.page import edit_model
from assessment.ratings.changes import compare
from assessment.register.access import require_role
from assessment.register.forms import file_content
from assessment.register.services import IDENTITY, loading_for
from engine.bridge import Bridge, bridge_from_data, located


def add_comment(request: HttpRequest, pk: int) -> HttpResponse:
    user, assessment = actor(request), assessment_for(request, pk, "comment")
    independence.as_checker(user, assessment)
    subjects = checking.subjects(assessment.submission.rating) if assessment.submission else []
    form = forms.CommentForm(posted(request), subjects=subjects, initial={"version": assessment.version})
    return form_page(
        request,
        form,
        lambda: checking.add_comment(user, assessment, **form.cleaned_data).assessment,
        about=assessment,
        heading="Raise a comment",
        button="Raise the comment",
        done="Raised the comment.",
        effect="The assessor answers it, and a checker closes it. It is printed in the approved report.",
    )


def answer_comment(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    comment = checking.get_comment(user, pk)
    assessment = assessment_for(request, comment.assessment_id, "answer")
    form = forms.AnswerForm(posted(request), initial={"version": comment.version, "answer": comment.answer})
    return form_page(
        request,
        form,
        lambda: checking.answer_comment(user, comment, **form.cleaned_data).assessment,
        about=assessment,
        heading=f"Answer a comment: {comment}",
        button="Send the answer",
        done="Sent the answer.",
        quoted=comment.text,
    )


@require_POST
def close_comment(request: HttpRequest, pk: int) -> HttpResponse:
    user, form = actor(request), forms.VersionForm(request.POST)
    comment = checking.get_comment(user, pk)
    require_role(user, comment.assessment.structure, Role.CHECKER)
    return form_page(
        request,
        form,
        lambda: checking.close_comment(user, comment, **form.cleaned_data).assessment,
        about=comment.assessment,
        heading=f"Close a comment: {comment}",
        button="Close the comment",
        done="Closed the comment.",
    )


@require_http_methods(["GET", "HEAD", "POST"])
def enter_model(request: HttpRequest, pk: int) -> HttpResponse:
    """From nothing or, with `?from=`, from the submitted input or the checker's own last model."""
    user, assessment = actor(request), assessment_for(request, pk, "check_model")
    if request.method != "POST":
        independence.as_checker(user, assessment)
    structure, own = assessment.structure, assessment.check_models.filter(author=user).first()
    initial = None
    if request.GET.get("from") == "submission" and assessment.submission:
        initial = assessment.submission.rating.input
    elif request.GET.get("from") == "own" and own:
        initial = own.job.payload["input"]

    def save(bridge: Bridge, note: str, based_on: int) -> str:
        return checking.add_check_model(user, assessment, bridge=bridge, note=note).get_absolute_url()

    return edit_model(
        request,
        initial=initial,
        save=save,
        identity={key: getattr(structure, key) for key in IDENTITY},
        loading=loading_for(structure.owner).set,
        template="approval/check_editor.html",
        context={
            "structure": structure,
            "assessment": assessment,
            "own": own,
            "save_label": "Rate my model",
            "cancel_url": assessment.get_absolute_url(),
        },
    )


def upload_model(request: HttpRequest, pk: int) -> HttpResponse:
    user, assessment = actor(request), assessment_for(request, pk, "check_model")
    independence.as_checker(user, assessment)
    form = forms.CheckFileForm(posted(request), request.FILES or None)

    def save() -> CheckModel:
        with located(file_content(form.cleaned_data["file"])) as data:
            bridge = bridge_from_data(data)
            return checking.add_check_model(user, assessment, bridge=bridge, note=form.cleaned_data["note"])

    effect = "It is rated as it stands, so put any test results and defects in the file."
    heading, button = "Upload an independent model", "Rate my model"
    return form_page(request, form, save, about=assessment, heading=heading, button=button, effect=effect)


@never_cache
def check_model(request: HttpRequest, pk: int) -> HttpResponse:
    model = checking.get_check_model(actor(request), pk)
    if request.headers.get("HX-Request"):
        return poll(model.job)
    assessment = checking.assessment_under_check(model)
    submission = assessment.submission or model.submission
    tolerance_pct = intervals_of(assessment.owner).check_tolerance_pct
    item = item_of(model, submission, tolerance_pct)
    may_set_aside = (
        not hasattr(model, "set_aside")
        and "set_aside" in progress.options(actor(request), assessment).actions
    )
    context = {
        "structure": assessment.structure,
        "assessment": assessment,
        "submission": submission,
        "model": model,
        "item": item,
        "tolerance_pct": tolerance_pct,
        "may_set_aside": item and may_set_aside,
        "comparison": compare(submission.rating, model.rating) if model.rating else None,
    }
    return render(request, "approval/check_model.html", context)


def set_aside(request: HttpRequest, pk: int) -> HttpResponse:
    user, form = actor(request), forms.SetAsideForm(posted(request))
    model = checking.get_check_model(user, pk)
    assessment = assessment_for(request, checking.assessment_under_check(model).pk, "set_aside")
    independence.as_checker(user, assessment)
    return form_page(
        request,
        form,
        lambda: checking.set_aside(user, model, **form.cleaned_data),
        about=assessment,
        heading=f"Set aside: {model}",
        button="Set the model aside",
        done="Set the model aside.",
        effect="It no longer counts against the rating. The approver and the report give your reason.",
    )
