"""The External results tab, and its panel on a rating's page."""

import datetime
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.evidence.forms import ReasonForm
from assessment.evidence.rules import JUDGES, model_of
from assessment.evidence.views.common import form_page, frame, posted
from assessment.external import frozen, services
from assessment.external.forms import ResultForm
from assessment.external.models import ExternalResult
from assessment.register.access import get_structure
from assessment.register.models import Structure
from engine.checks.elements.details.external import SUBJECTS, replaced_words
from engine.loading import LEVEL_TITLES
from engine.loading.special import case_words


def _level(row: dict[str, Any]) -> str:
    crowd = row.get("crowd_kn_m2")
    return f"Crowd of {crowd:g} kN/m²" if crowd else LEVEL_TITLES[row["level"]]


def _vehicle(row: dict[str, Any]) -> str:
    return f"HB, {row['hb_units']:g} units," if row.get("hb_units") else str(row["vehicle"])


def _described(element: dict[str, Any]) -> dict[str, Any]:
    result = element.get("result") or {}
    factors = [(_level(each), each["capacity_factor"]) for each in result.get("levels", ())]
    factors += [
        (
            f"{_vehicle(each)} {case_words(each['speed'], each.get('accompanied', False))}",
            each["reserve_factor"],
        )
        for each in result.get("vehicles", ())
    ]
    title, clause, document = SUBJECTS[element["subject"]]
    words = {"title": title, "clause": clause, "document": document, "factors": factors}
    replaces = element.get("replaces")
    return element | words | {"replaced": replaces and replaced_words(replaces, element.get("spans", ()))}


@require_safe
def index(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    records = list(ExternalResult.objects.filter(structure=structure))
    merged, used = frozen.contribute(structure, model_of(structure) or {})
    recorded = {each["name"] for each in used}
    others = [
        _described(e)
        for e in merged.get("elements", ())
        if e["type"] == "external" and e["name"] not in recorded
    ]
    context = {
        "records": [
            (each, _described(each.element)) for each in sorted(records, key=lambda e: e.state != "in_force")
        ],
        "unassessed": [each for each in others if not each.get("result")],
        "in_model": [each for each in others if each.get("result")],
    }
    return render(request, "external/index.html", frame(request, structure) | context)


@form_page
def new(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk, *JUDGES)
    initial = {key: request.GET.get(key) for key in ("name", "subject")}
    form = ResultForm(posted(request), request.FILES or None, initial=initial, model=model_of(structure))
    if form.is_valid():
        with refusals_shown_on(form):
            record = services.record_result(actor(request), structure, **form.values())
            messages.success(request, "The result is recorded. It takes part in the next rating.")
            return redirect(record)
    return render(request, "external/new.html", {"structure": structure, "form": form})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    record = services.get_result(actor(request), pk)
    dated = datetime.date.fromisoformat(record.element["result"]["dated"])
    context = {"record": record, "element": _described(record.element), "dated": dated}
    return render(request, "external/detail.html", frame(request, record.structure) | context)


@require_safe
def attachment(request: HttpRequest, pk: int) -> FileResponse:
    return services.served(services.get_result(actor(request), pk))


def _ended(
    request: HttpRequest, pk: int, service: Callable[..., object], verb: str, text: str
) -> HttpResponse:
    record = services.get_result(actor(request), pk, *JUDGES)
    form = ReasonForm(posted(request), initial={"version": record.version})
    if form.is_valid():
        with refusals_shown_on(form):
            service(actor(request), record, **form.cleaned_data)
            messages.success(request, "The result no longer counts.")
            return redirect(record)
    context = {"structure": record.structure, "record": record, "form": form, "verb": verb, "text": text}
    return render(request, "external/end.html", context)


@form_page
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    text = "Later ratings will leave it out, and list its feature as not assessed until it has a new result."
    return _ended(request, pk, services.withdraw_result, "Withdraw", text)


@form_page
def void(request: HttpRequest, pk: int) -> HttpResponse:
    text = "Void only what was entered by mistake. Later ratings will not mention it, or its feature."
    return _ended(request, pk, services.void_result, "Void", text)


def rating_panel(structure: Structure, snapshots: dict[str, Any]) -> dict[str, Any] | None:
    if not (kept := snapshots.get(frozen.SOURCE)):
        return None
    states = {each.pk: each.state for each in ExternalResult.objects.filter(structure=structure)}
    return {"results": [each | {"state": states.get(each["id"])} for each in kept]}
