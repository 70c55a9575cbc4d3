"""Sub-standard records, and an owner's intervals."""

from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from assessment.accounts.access import require_role_in, roles_in
from assessment.approval import forms, substandard
from assessment.approval.intervals import SETTERS, get_owner, intervals_of, set_intervals
from assessment.approval.models import Measure, SubStandard
from assessment.approval.substandard import MANAGERS, get_record
from assessment.approval.transitions import refusal_of
from assessment.approval.views.common import form_page, posted
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, paginate
from assessment.register.access import get_structure, has_role
from assessment.register.levels import Level


def record_list(request: HttpRequest) -> HttpResponse:
    in_force = Prefetch("measures", Measure.objects.filter(ended_on=None))
    rows = SubStandard.objects.visible_to(actor(request)).open().order_by("review_on", "pk")
    if request.GET.get("due"):
        rows = rows.filter(review_on__lte=timezone.localdate())
    page = paginate(request, rows.select_related("structure").prefetch_related(in_force))
    return render(request, "approval/records.html", {"page": page})


def record_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    record = get_record(user, pk)
    may_manage = not record.closed_on and has_role(user, record.structure, *MANAGERS)
    context = {
        "structure": record.structure,
        "record": record,
        "measures": record.measures.select_related("added_by").prefetch_related("reviews__reviewed_by"),
        "unprotected": not record.closed_on and not record.measures.filter(ended_on=None).exists(),
        "is_met": substandard.is_met(record.structure),
        "may_manage": may_manage,
        "may_close": may_manage and not refusal_of(substandard.may_close, user, record),
    }
    return render(request, "approval/record.html", context)


@require_POST
def open_record(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(substandard.open_record(actor(request), get_structure(actor(request), pk)))


def add_measure(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), pk, *MANAGERS)
    on_foot = Level(record.structure.required_level).on_foot
    form = forms.MeasureForm(posted(request), initial={"version": record.version}, on_foot=on_foot)
    return form_page(
        request,
        form,
        lambda: substandard.add_measure(actor(request), record, **form.cleaned_data),
        about=record,
        heading="Add an interim measure",
        button="Add the measure",
        done="Added the measure.",
        effect=f"{record.standing}, at {record.get_level_display().lower()}.",
    )


def review_measure(request: HttpRequest, pk: int) -> HttpResponse:
    measure = substandard.get_measure(actor(request), pk)
    form = forms.ReviewForm(posted(request), initial={"version": measure.record.version})
    return form_page(
        request,
        form,
        lambda: substandard.review_measure(actor(request), measure, **form.cleaned_data),
        about=measure.record,
        heading=f"Review a measure: {measure}",
        button="Record the review",
        done="Recorded the review.",
        quoted=measure.description,
    )


def close_record(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), pk, *MANAGERS)
    substandard.may_close(actor(request), record)
    form = forms.NoteForm(posted(request), initial={"version": record.version})
    warning = (
        "" if substandard.is_met(record.structure) else "No approved capacity meets the required level. "
    )
    return form_page(
        request,
        form,
        lambda: substandard.close_record(actor(request), record, **form.cleaned_data),
        about=record,
        heading="Close the sub-standard record",
        button="Close the record",
        done="Closed the record.",
        effect=f"{warning}Closing the record ends every measure.",
    )


def intervals_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    owner = get_owner(user, pk)
    intervals, may_set = intervals_of(owner), not roles_in(user, owner).isdisjoint(SETTERS)
    if request.method == "POST":
        require_role_in(user, owner, *SETTERS)
    form = forms.IntervalsForm(posted(request), instance=intervals, initial={"version": intervals.version})
    for field in form.fields.values():
        field.disabled = not may_set
    if form.is_valid():
        with refusals_shown_on(form):
            set_intervals(user, owner, **form.cleaned_data)
            messages.success(request, "Saved the intervals.")
            return redirect("approval:intervals", pk)
    return render(request, "approval/intervals.html", {"owner": owner, "form": form, "may_set": may_set})
