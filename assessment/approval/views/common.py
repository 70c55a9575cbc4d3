from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django_htmx.http import HttpResponseClientRefresh

from assessment.approval.models import Assessment
from assessment.approval.transitions import get_assessment, require_state
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.jobs.models import Job


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def assessment_for(request: HttpRequest, pk: int, action: str) -> Assessment:
    """A post goes on to the service in any state, so that a refusal comes back with what was typed."""
    assessment = get_assessment(actor(request), pk, action)
    if request.method != "POST":
        require_state(assessment, action)
    return assessment


def form_page(
    request: HttpRequest,
    form: BaseForm,
    save: Callable[[], Any],
    *,
    about: Any,
    heading: str,
    button: str,
    done: str = "",
    template: str = "approval/form.html",
    **context: Any,
) -> HttpResponse:
    """Show a form about a record or, if it is valid, save it and go to the page of what `save` returns."""
    if form.is_valid():
        with refusals_shown_on(form):
            saved = save()
            if done:
                messages.success(request, done)
            return redirect(saved)
    shown = {"form": form, "about": about, "heading": heading, "button": button}
    return render(request, template, {"structure": getattr(about, "structure", about), **shown, **context})


def poll(job: Job | None) -> HttpResponse:
    """The answer to a page that waits for a job: nothing yet, or reload."""
    return HttpResponse(status=204) if job and job.is_active else HttpResponseClientRefresh()
