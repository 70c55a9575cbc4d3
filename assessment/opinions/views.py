from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from assessment.core.http import actor
from assessment.opinions import services
from assessment.ratings.models import Rating
from assessment.ratings.services import get_rating
from assessment.register.access import get_structure, has_role
from engine.errors import InputError
from engine.opinions.result import ALL_CODES, TITLES, Answer, Comparison
from engine.record import Calculation
from reports.drawings.opinions import comparison_svg
from reports.opinions import value_cells
from reports.working import calculation_html


def _charted(comparison: Comparison) -> dict[str, Any]:
    return {"comparison": comparison, "chart": comparison_svg(comparison) if comparison.opinions else ""}


def _sheets(*calculations: Calculation | None) -> list[tuple[str, str]]:
    return [(each.title, calculation_html(each, heading=0)) for each in calculations if each]


def _answers(answers: Sequence[Answer]) -> list[tuple[Answer, list[Any], list[tuple[str, str]]]]:
    return [(each, [(v, value_cells(v)) for v in each.values], _sheets(each.working)) for each in answers]


def rating_panel(request: HttpRequest, rating: Rating) -> dict[str, Any]:
    return {"rating": rating, "chosen": request.GET.get("level", "")}


def chart(request: HttpRequest, pk: int) -> HttpResponse:
    """The panel fetches it, so that a rating's page does not wait for it."""
    rating = get_rating(actor(request), pk)
    key = services.case_key(rating, request.GET.get("level", ""))
    try:
        context = _charted(services.opinions_on(rating, ALL_CODES, [key]).comparisons[0])
    except InputError as error:
        context = {"error": error}
    return render(request, "opinions/chart.html", context)


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    rating = get_rating(actor(request), pk)
    structure = get_structure(actor(request), rating.structure_id)
    chosen = request.GET.get("level") or rating.outcome.deciding_level
    found = services.opinions_on(rating, ALL_CODES, [services.case_key(rating, chosen)])
    context = {
        "structure": structure,
        "rating": rating,
        "chosen": chosen,
        "others": [(key, each.title, key == chosen) for key, each in rating.other_loadings.items()],
        "found": found,
        "comparisons": [
            _charted(each) | {"sheets": _sheets(each.subject, *(one.working for one in each.opinions))}
            for each in found.comparisons
        ],
        "answers": _answers(found.answers),
        "codes": TITLES,
        "reports": rating.opinion_reports.all()[:10],
        "may_report": has_role(actor(request), structure, *services.REPORTERS),
    }
    return render(request, "opinions/detail.html", context)


def section_checks(request: HttpRequest, pk: int) -> HttpResponse:
    """`?check=` names the check whose working is shown."""
    structure = get_structure(actor(request), pk)
    context: dict[str, Any] = {"structure": structure, "codes": TITLES}
    try:
        found = services.section_checks(structure, ALL_CODES) if structure.current_revision_id else None
    except InputError as error:
        return render(request, "opinions/checks.html", context | {"problems": error.problems})
    if not (found and found.checks):
        return render(request, "opinions/checks.html", context)
    name = request.GET.get("check") or next(iter(found.checks))
    if (shown := found.checks.get(name)) is None:
        raise Http404
    sheets = _sheets(
        *shown.working, *(sheet for each in shown.comparisons.values() for sheet in each.working)
    )
    context |= {
        "found": found,
        "rows": list(found.checks.items()),
        "name": name,
        "shown": shown,
        "sheets": sheets,
    }
    return render(request, "opinions/checks.html", context | {"answers": _answers(found.answers)})


@require_POST
def report(request: HttpRequest, pk: int) -> HttpResponse:
    rating = get_rating(actor(request), pk)
    try:
        return redirect(services.request_report(actor(request), rating, request.POST.getlist("codes")))
    except InputError:
        messages.error(request, "Choose at least one of the codes for the appendix.")
        return redirect("opinions:detail", pk)


def pdf(request: HttpRequest, pk: int, report: int) -> HttpResponse:
    return services.report_download(get_rating(actor(request), pk), report)
