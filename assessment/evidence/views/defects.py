"""Pages for defects."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.evidence import attachments, defects, kinds
from assessment.evidence.access import get_record
from assessment.evidence.forms import DefectForm, RepairForm
from assessment.evidence.models import Defect
from assessment.evidence.rules import JUDGES, RECORDERS, folded
from assessment.evidence.views.common import ask, form_page, posted, record_frame
from assessment.evidence.views.overview import elevation, own_entries
from assessment.register.access import get_structure
from assessment.register.models import Structure
from assessment.register.services import current_bridge
from engine.errors import InputError, Problem, dotted

Data = dict[str, Any]


def _enter(
    request: HttpRequest,
    structure: Structure,
    kind: str,
    heading: str,
    initial: Data,
    save: Callable[[Data, int], Defect],
) -> HttpResponse:
    bridge, labelled = current_bridge(structure), "label" in initial
    form = DefectForm(
        posted(request), request.FILES or None, initial=initial, kind=kind, bridge=bridge, labelled=labelled
    )
    groups = {each.key.partition(".")[0]: each.group for each in kinds.fields_of(kind) if each.group}
    if form.is_valid():
        with refusals_shown_on(form), transaction.atomic():
            try:
                record = save(form.values() | {"type": kind}, form.cleaned_data["version"])
                if photograph := form.cleaned_data["photograph"]:
                    attachments.attach(actor(request), record, photograph)
            except InputError as error:
                raise InputError(
                    Problem(
                        form.in_words(each.message, groups if each.kind == "one_of" else {}),
                        (dotted(each.path),) if dotted(each.path) in form.fields else (),
                    )
                    for each in error.problems
                ) from None
            messages.success(request, f"Defect {record} is saved. Rate the structure again to use it.")
            return redirect(record)
    shown = [each.entry() for each in defects.open_defects(defects.histories_on(structure))]
    context = {
        "structure": structure,
        "form": form,
        "heading": heading,
        "text": kinds.description(kind),
        "elevation": elevation(structure, own_entries(structure) + shown),
    }
    return render(request, "evidence/defect_form.html", context)


@form_page
def new(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    structure = get_structure(actor(request), pk, *RECORDERS)
    if kind not in kinds.KINDS:
        raise Http404
    return _enter(
        request,
        structure,
        kind,
        f"Record {kinds.offered_as(kind).lower()}",
        {"version": 1, "label": defects.next_label(structure, defects.histories_on(structure))},
        lambda values, _: defects.record_defect(actor(request), structure, values),
    )


@form_page
def supersede(request: HttpRequest, pk: int) -> HttpResponse:
    """The place is carried over. The findings are not, so that old ones cannot pass for new."""
    record = get_record(actor(request), Defect, pk, *JUDGES)
    kind = record.data["type"]
    kept = [*kinds.EXTENT, *(each.key for each in kinds.fields_of(kind) if each.names_a_part)]
    return _enter(
        request,
        record.structure,
        kind,
        f"Record a later survey of {record.label}",
        {key: record.data[key] for key in kept if key in record.data} | {"version": record.version},
        lambda values, version: defects.supersede(actor(request), record, values, version=version),
    )


@form_page
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), Defect, pk, *JUDGES)
    return _enter(
        request,
        record.structure,
        record.data["type"],
        f"Correct {record}",
        kinds.flattened(record.data) | {"recorded_on": record.recorded_on, "version": record.version},
        lambda values, version: defects.correct_defect(actor(request), record, values, version=version),
    )


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), Defect, pk)
    context = record_frame(request, record)
    known = context["review"].histories
    every = Defect.objects.filter(structure=record.structure).select_related("created_by").reverse()
    history = [each for each in every if folded(each.label) == folded(record.label)]
    context |= {
        "state": defects.state_of(record, known),
        "is_latest": known.get(folded(record.label), [])[-1:] == [record],
        "members": record.member_noun.capitalize(),
        "facts": sorted(kinds.stated(record.data), key=lambda fact: fact[0].key == "note"),
        "history": [(each, defects.state_of(each, known)) for each in history],
        "elevation": elevation(record.structure, [record.entry()]),
    }
    return render(request, "evidence/defect.html", context)


@form_page
def repair(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), Defect, pk, *JUDGES)
    return ask(
        request,
        record,
        lambda **values: defects.repair_defect(actor(request), record, **values),
        heading=f"Record the repair of {record.label}",
        text="This closes the defect. Later ratings will take the member as whole at this place.",
        button="Close as repaired",
        done=f"{record.label} is closed as repaired.",
        form_class=RepairForm,
    )


@form_page
def void(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), Defect, pk, *JUDGES)
    return ask(
        request,
        record,
        lambda **values: defects.void_defect(actor(request), record, **values),
        heading=f"Void {record}",
        text="Only for a record that was entered by mistake. It is kept, and any survey before it counts again.",
        button="Void",
        done="The record is voided.",
    )


@form_page
def reopen(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(actor(request), Defect, pk, *JUDGES)
    return ask(
        request,
        record,
        lambda **values: defects.reopen_defect(actor(request), record, **values),
        heading=f"Reopen {record.label}",
        text="Only for a repair that was entered by mistake. The defect will count again.",
        button="Reopen",
        done=f"{record.label} is open again.",
    )
