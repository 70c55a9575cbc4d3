"""What the pages share: a record's frame, its files, and one-question forms."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.evidence import attachments
from assessment.evidence.access import get_record
from assessment.evidence.forms import AttachmentForm, ReasonForm, VersionedForm
from assessment.evidence.models import Attachment, Defect, Survey, TestSet
from assessment.evidence.review import current_review
from assessment.evidence.rules import JUDGES, RECORDERS
from assessment.register.access import roles_on
from assessment.register.models import Structure

form_page = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def frame(request: HttpRequest, structure: Structure) -> dict[str, Any]:
    held = roles_on(actor(request), structure)
    return {
        "structure": structure,
        "may_record": not held.isdisjoint(RECORDERS),
        "may_judge": not held.isdisjoint(JUDGES),
    }


def record_frame(request: HttpRequest, record: TestSet | Defect | Survey) -> dict[str, Any]:
    review, url = current_review(record.structure), record.get_absolute_url()
    context = frame(request, record.structure) | {
        "record": record,
        "review": review,
        "files": list(record.attachments.all()),
        "stops": [each for each in review.stops if each.url == url],
        "cautions": [each for each in review.cautions if each.url == url],
        "here": url,
    }
    return context | ({"may_record": False, "may_judge": False} if record.void_reason else {})


def ask(
    request: HttpRequest,
    record: TestSet | Defect | Survey | Attachment,
    act: Callable[..., object],
    *,
    heading: str,
    text: str,
    button: str,
    done: str,
    form_class: type[VersionedForm] = ReasonForm,
) -> HttpResponse:
    """A page with one small form, whose values go to `act`."""
    back = record.record if isinstance(record, Attachment) else record
    form = form_class(posted(request), initial={"version": record.version})
    if form.is_valid():
        with refusals_shown_on(form):
            act(**form.cleaned_data)
            messages.success(request, done)
            return redirect(back)
    words = {"heading": heading, "text": text, "button": button}
    return render(
        request, "evidence/ask.html", {"structure": record.structure, "form": form, "back": back, **words}
    )


@form_page
def attach(request: HttpRequest, pk: int, model: Any) -> HttpResponse:
    record = get_record(actor(request), model, pk, *RECORDERS)
    form = AttachmentForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_shown_on(form):
            attachment = attachments.attach(actor(request), record, **form.cleaned_data)
            messages.success(request, f"Attached {attachment}.")
            return redirect(record)
    context = {"heading": f"Attach a file to {record}", "button": "Attach", "back": record, "form": form}
    return render(request, "evidence/ask.html", {"structure": record.structure, **context})


@require_safe
def attachment(request: HttpRequest, pk: int, thumbnail: bool = False) -> FileResponse:
    return attachments.served(get_record(actor(request), Attachment, pk), thumbnail=thumbnail)


@form_page
def void_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), Attachment, pk, *RECORDERS)
    return ask(
        request,
        record,
        lambda **values: attachments.void_attachment(actor(request), record, **values),
        heading=f"Void {record}",
        text="Later reports will leave it out. The file is kept.",
        button="Void",
        done="The file is voided.",
    )
