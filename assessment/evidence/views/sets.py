"""Pages for cores and steel tests."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.evidence import decisions, specimens
from assessment.evidence.acceptance import acceptance_panel
from assessment.evidence.access import get_decision, get_record
from assessment.evidence.forms import AdoptionForm, CoresForm, SteelForm, VersionedForm
from assessment.evidence.grids import SPECIMEN_COLUMNS, Grid
from assessment.evidence.models import TestSet
from assessment.evidence.rules import JUDGES, RECORDERS, model_of
from assessment.evidence.views.common import ask, form_page, frame, posted, record_frame
from assessment.register.access import get_structure
from assessment.tables.cores import bars_text
from reports.drawings import specimens_svg
from reports.working import calculation_html


def _enter(request: HttpRequest, test_set: TestSet) -> HttpResponse:
    user, held, data = actor(request), test_set.specimens, posted(request)
    initial = specimens.details_of(test_set) | {"version": test_set.version}
    form = (CoresForm if test_set.kind == TestSet.Kind.CORES else SteelForm)(data, initial=initial)
    grid = Grid.of("specimens", SPECIMEN_COLUMNS[test_set.kind], held, data)
    grid.fixed = len(held)
    if form.is_valid() and "more" not in data:
        with refusals_shown_on(form), grid.marking():
            rows = grid.values()
            for row, old in zip(rows, held, strict=False):
                row["excluded"] = old.get("excluded", "")
            if test_set.pk:
                saved = specimens.update_set(user, test_set, specimens=rows, **form.cleaned_data)
            else:
                saved = specimens.create_set(
                    user, test_set.structure, test_set.kind, specimens=rows, **form.values()
                )
            messages.success(request, "The test set is saved.")
            return redirect(saved)
    context = frame(request, test_set.structure) | {"record": test_set, "form": form, "grid": grid}
    context["read_only"] = 0 if context["may_judge"] else len(held)
    for name in {"location", "tested_on", "diameter_mm", "bar_type"} & form.fields.keys():
        form.fields[name].widget.attrs["readonly"] = bool(context["read_only"])
    return render(request, "evidence/set_form.html", context)


@form_page
def new(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    structure = get_structure(actor(request), pk, *RECORDERS)
    if kind not in TestSet.Kind.values:
        raise Http404
    return _enter(request, TestSet(structure=structure, kind=kind))


@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _enter(request, get_record(actor(request), TestSet, pk, *RECORDERS))


def _results(test_set: TestSet, options: dict[str, Any], adopted: str) -> dict[str, Any]:
    found = decisions.statistics(test_set, options)
    return {
        "statistics": found,
        "plot": specimens_svg(found, adopted),
        "adopted": adopted,
        "specimens": [
            (given, result, bars_text(given.get("bars", [])))
            for given, result in zip(test_set.specimens, found.specimens, strict=True)
        ],
        "estimates": [
            (each, calculation_html(each.working, heading=0) if each.working else "")
            for each in found.estimates
        ],
        "corrections": calculation_html(found.corrections, heading=0) if found.corrections else "",
    }


@form_page
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """An assessor's form either adopts a strength, or tries other assumptions and saves nothing."""
    user, data = actor(request), posted(request)
    test_set = get_record(user, TestSet, pk, *(() if data is None else JUDGES))
    current = next((each for each in reversed(decisions.in_force(test_set)) if each.material), None)
    options = current.options if current else {}
    adopted = options.get("method", "mean_lower_bound") if current and not current.overtaken else ""
    materials = decisions.materials_for(test_set, model_of(test_set.structure))
    material = current.material if current else materials[0] if len(materials) == 1 else ""
    initial = {**options, "version": test_set.version, "material": material}
    form = AdoptionForm(data, initial=initial, test_set=test_set, materials=materials)
    results = _results(test_set, options, adopted)
    if data is not None:
        trying = "recalculate" in data
        for name in {"material", "method", "reason"} & form.fields.keys() if trying else ():
            form.fields[name].required = False
        if form.is_valid() and not trying:
            with refusals_shown_on(form):
                decision = decisions.adopt(user, test_set, **form.cleaned_data)
                messages.success(request, f"{decision}. Rate the structure again to use it.")
                return redirect(test_set)
        if trying or not form.errors.keys() & set(form.ASSUMPTIONS):
            with refusals_shown_on(form):
                tried = {each.name: form.cleaned_data.get(each.name) for each in form.assumptions()}
                results = _results(test_set, tried, "")
    history = test_set.decisions.select_related("made_by", "ended_by").order_by("-pk")
    context = {"form": form, "materials": materials, "history": history, "current": current}
    context["acceptance"] = acceptance_panel(request, test_set)
    return render(request, "evidence/set.html", record_frame(request, test_set) | results | context)


@form_page
def exclusion(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    """Exclude the specimen in that row or, if it is excluded, use it again."""
    test_set = get_record(actor(request), TestSet, pk, *JUDGES)
    if not 1 <= number <= len(test_set.specimens):
        raise Http404
    label, excluded = (test_set.specimens[number - 1].get(key) for key in ("label", "excluded"))

    def act(version: int, reason: str | None = None) -> None:
        specimens.set_exclusion(actor(request), test_set, version=version, label=label, reason=reason)

    if excluded:
        return ask(
            request,
            test_set,
            act,
            heading=f"Use {label} again",
            text=f"It was excluded for this reason: {excluded}",
            button="Use again",
            done=f"{label} is in use again.",
            form_class=VersionedForm,
        )
    text = "The report shows the specimen and your reason. A low result is not a reason by itself."
    return ask(
        request,
        test_set,
        act,
        heading=f"Exclude {label}",
        text=text,
        button="Exclude",
        done=f"{label} is excluded.",
    )


@form_page
def set_aside(request: HttpRequest, pk: int) -> HttpResponse:
    test_set = get_record(actor(request), TestSet, pk, *JUDGES)
    return ask(
        request,
        test_set,
        lambda **values: decisions.set_aside(actor(request), test_set, **values),
        heading=f"Set aside {test_set}",
        text="Say why these specimens stand for no material in the model. Every rating will show your reason.",
        button="Set aside",
        done="The set is set aside.",
    )


@form_page
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    decision = get_decision(actor(request), pk, *JUDGES)
    return ask(
        request,
        decision.test_set,
        lambda version, reason: decisions.withdraw(actor(request), decision, reason=reason),
        heading=f"Withdraw: {decision}",
        text="It stays in the history. Later ratings will use the strength that the model gives.",
        button="Withdraw",
        done="The decision is withdrawn.",
    )


@form_page
def void(request: HttpRequest, pk: int) -> HttpResponse:
    test_set = get_record(actor(request), TestSet, pk, *JUDGES)
    return ask(
        request,
        test_set,
        lambda **values: specimens.void_set(actor(request), test_set, **values),
        heading=f"Void {test_set}",
        text="Only for a set that was entered by mistake. It is kept, but cannot be used again.",
        button="Void",
        done="The set is voided.",
    )
