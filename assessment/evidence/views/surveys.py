"""Pages for surveys."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.evidence import surveys
from assessment.evidence.access import get_record
from assessment.evidence.forms import SurveyForm
from assessment.evidence.grids import Grid, pasted_rows, reading_columns
from assessment.evidence.models import Survey
from assessment.evidence.rules import RECORDERS
from assessment.evidence.views.common import ask, form_page, posted, record_frame
from assessment.register.access import get_structure
from reports.drawings import survey_svg


def _enter(request: HttpRequest, survey: Survey) -> HttpResponse:
    user, data, measure = actor(request), posted(request), surveys.MEASURES[survey.kind]
    form = SurveyForm(data, initial=surveys.values_of(survey) | {"version": survey.version}, measure=measure)
    grid = Grid.of("readings", reading_columns(measure), survey.readings, data)
    if form.is_valid() and "more" not in data:
        with refusals_shown_on(form), grid.marking():
            values = form.values()
            text = values.pop("pasted")
            values["readings"] = grid.values() + (pasted_rows(text, grid.columns) if text.strip() else [])
            if survey.pk:
                saved = surveys.update_survey(user, survey, version=form.cleaned_data["version"], **values)
            else:
                saved = surveys.create_survey(user, survey.structure, survey.kind, **values)
            messages.success(request, f"The survey is saved, with {len(saved.readings)} readings.")
            return redirect(saved)
    context = {"structure": survey.structure, "record": survey, "form": form, "grid": grid, "read_only": 0}
    return render(request, "evidence/survey_form.html", context)


@form_page
def new(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    structure = get_structure(actor(request), pk, *RECORDERS)
    if kind not in surveys.MEASURES:
        raise Http404
    return _enter(request, Survey(structure=structure, kind=kind))


@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _enter(request, get_record(actor(request), Survey, pk, *RECORDERS))


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    survey = get_record(actor(request), Survey, pk)
    measure, printed = (
        surveys.MEASURES[survey.kind],
        surveys.as_printed(survey.kind, surveys.values_of(survey)),
    )
    columns = [c for c in reading_columns(measure) if any(c.key in each for each in survey.readings)]
    context = {
        "plot": survey_svg(printed),
        "unit": printed.unit or measure.unit,
        "columns": columns,
        "readings": [[(column, each.get(column.key, "–")) for column in columns] for each in survey.readings],
    }
    return render(request, "evidence/survey.html", record_frame(request, survey) | context)


@form_page
def void(request: HttpRequest, pk: int) -> HttpResponse:
    survey = get_record(actor(request), Survey, pk, *RECORDERS)
    return ask(
        request,
        survey,
        lambda **values: surveys.void_survey(actor(request), survey, **values),
        heading=f"Void {survey}",
        text="Only for a survey that was entered by mistake. It is kept, but later reports leave it out.",
        button="Void",
        done="The survey is voided.",
    )
