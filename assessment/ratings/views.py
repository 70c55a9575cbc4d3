from collections.abc import Container
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from assessment.core.errors import LinkedProblem
from assessment.core.http import actor, paginate
from assessment.jobs.models import Job
from assessment.ratings import figures, files
from assessment.ratings.changes import changes_since, compare, what_changed
from assessment.ratings.models import Rating
from assessment.ratings.services import JOB_KIND, RATERS, get_rating, request_rating
from assessment.register.access import MODELLERS, get_structure, has_role
from assessment.register.levels import Level
from assessment.register.models import Structure
from engine.errors import InputError
from engine.loading import LEVEL_TITLES
from reports.deck_table import deck_table


def _number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 16):
        raise Http404
    return int(text)


def _may_rate(request: HttpRequest, structure: Structure) -> bool:
    raters = RATERS[Rating.Purpose.CURRENT]
    return structure.current_revision_id is not None and has_role(actor(request), structure, *raters)


def _chosen_level(request: HttpRequest, rating: Rating, among: Container[str]) -> str:
    level = request.GET.get("level") or rating.outcome.deciding_level
    if level not in among:
        raise Http404
    return level


def _other_choices(rating: Rating, chosen: str) -> list[tuple[str, str, bool]]:
    """The worst case of each special vehicle, and model 2: its key, its name and whether it is shown."""
    found = [
        (f"special-{number}-{each.governing}", each.title, chosen.startswith(f"special-{number}-"))
        for number, each in enumerate(rating.outcome.special_vehicles.values())
    ]
    return found + ([("model-2", "Model 2", chosen == "model-2")] if rating.outcome.model_2 else [])


def _verdict(rating: Rating, structure: Structure) -> dict[str, Any]:
    """What ratings/verdict.html needs."""
    return {
        "structure": structure,
        "rating": rating,
        "result": rating.outcome,
        "deciding": rating.all_levels[rating.outcome.deciding_level],
        "below_required": not Level(rating.level).meets(structure.required_level),
        "other_kind": Level(rating.level).on_foot != Level(structure.required_level).on_foot,
        "changes": changes_since(rating),
    }


def overview_panel(request: HttpRequest, structure: Structure) -> dict[str, Any] | None:
    if structure.current_revision_id is None:
        return None
    jobs = structure.jobs.filter(kind=JOB_KIND).defer("payload")
    last = jobs.first()
    context = {
        "structure": structure,
        "may_rate": _may_rate(request, structure),
        "running": jobs.active().first(),
        "failed": last if last and last.state == Job.State.FAILED else None,
    }
    latest = structure.ratings.filter(pk=structure.latest_rating_id or 0).first()
    return context | (_verdict(latest, structure) if latest else {})


def cannot_be_rated(request: HttpRequest, structure: Structure, error: InputError) -> HttpResponse:
    """What stops a rating, and the way to where it is put right."""
    context = {
        "structure": structure,
        "problems": error.problems,
        "in_evidence": any(isinstance(each, LinkedProblem) and each.url for each in error.problems),
        "may_model": has_role(actor(request), structure, *MODELLERS),
    }
    return render(request, "ratings/refused.html", context, status=400)


@require_POST
def rate(request: HttpRequest, pk: int) -> HttpResponse:
    structure, number = get_structure(actor(request), pk), request.POST.get("revision")
    revision = get_object_or_404(structure.revisions, number=_number(number)) if number else None
    try:
        return redirect(request_rating(actor(request), structure, revision=revision))
    except InputError as error:
        return cannot_be_rated(request, structure, error)


def rating_list(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    if "first" in request.GET:
        return redirect(
            "ratings:compare", _number(request.GET["first"]), _number(request.GET.get("second", ""))
        )
    page = paginate(request, structure.ratings.summaries())
    changed = what_changed(structure, [each.pk for each in page if each.purpose == Rating.Purpose.CURRENT])
    levels = [each for each in LEVEL_TITLES if any(each in rating.factors for rating in page)]
    context = {
        "structure": structure,
        "page": page,
        "levels": levels,
        "rows": [
            (rating, changed.get(rating.pk), [(each, rating.factors.get(each)) for each in levels])
            for rating in page
        ],
        "may_rate": _may_rate(request, structure),
    }
    return render(request, "ratings/list.html", context)


def _shown(whole: Rating, deck: int | None) -> Rating:
    if deck is not None and not 1 <= deck <= len(whole.outcome.decks):
        raise Http404
    return whole.of_deck(deck) if deck else whole


def rating_detail(request: HttpRequest, pk: int, deck: int | None = None) -> HttpResponse:
    """Of the whole bridge, or of one of its decks under the verdict on the whole."""
    whole = get_rating(actor(request), pk)
    rating = _shown(whole, deck)
    structure = get_structure(actor(request), rating.structure_id)
    loadings = {**rating.all_levels, **rating.other_loadings}
    result, chosen = rating.outcome, _chosen_level(request, rating, loadings)
    reacting = chosen if chosen in rating.all_levels else result.deciding_level
    earlier = structure.ratings.summaries().filter(purpose=Rating.Purpose.CURRENT, pk__lt=pk)
    context = {
        **_verdict(whole, structure),
        "whole": whole,
        "rating": rating,
        "result": result,
        "deck": whole.outcome.decks[deck - 1] if deck else None,
        "decks": deck_table(whole.outcome) if whole.outcome.decks else None,
        "chosen": chosen,
        "level": loadings[chosen],
        "others": _other_choices(rating, chosen),
        "reacting": rating.all_levels[reacting],
        "reactions": [(each, each.traffic_kn.get(reacting)) for each in result.reactions],
        "has_bearings": any(each.member for each in result.reactions),
        "elevation": figures.deciding_traffic(whole),
        "figures": figures.of_loading(rating, loadings[chosen]),
        "plastic": figures.plastic(rating),
        "sensitivities": figures.sensitivities(result.sensitivity),
        "elements": figures.elements(rating, chosen),
        "statements": [
            ("Subject to technical approval", result.technical_approval),
            ("Assumptions", result.assumptions),
            ("Readings of the standard", result.readings),
        ],
        "earlier": earlier.first(),
        "may_rate": _may_rate(request, structure),
    }
    return render(request, "ratings/detail.html", context)


def working(request: HttpRequest, pk: int, deck: int | None = None) -> HttpResponse:
    """The calculations behind a level, or behind `?element=` there; with `?of=`, one by its key; or `?plastic`."""
    whole = get_rating(actor(request), pk)
    rating = _shown(whole, deck)
    loadings = {**rating.all_levels, **rating.other_loadings}
    chosen, only = _chosen_level(request, rating, loadings), request.GET.get("of")
    if only and only not in rating.outcome.calculations:
        raise Http404
    level, number = loadings[chosen], request.GET.get("element")
    keys = level.working
    if number:
        element = dict(enumerate(rating.outcome.elements, 1)).get(_number(number))
        if not (element and (case := figures.element_case(rating, element, chosen))):
            raise Http404
        level, keys = case, (*case.working, *case.other_working)
    elif (own := level.deck) and "deck" in request.GET:
        level, keys = own, own.working
    plastic = rating.outcome.plastic if "plastic" in request.GET else None
    if "plastic" in request.GET and not (plastic and plastic.working):
        raise Http404
    context = {
        "structure": get_structure(actor(request), rating.structure_id),
        "rating": rating,
        "chosen": chosen,
        "others": _other_choices(rating, chosen),
        "deck": whole.outcome.decks[deck - 1] if deck else None,
        "level": None if only or plastic else level,
        "figures": figures.captioned(plastic.figures if plastic else ()),
        "sheets": figures.sheets(rating, plastic.working[::-1] if plastic else [only] if only else keys),
        "anchor": f"&element={number}" if number else "",
    }
    return render(request, "ratings/working.html", context)


def comparison(request: HttpRequest, pk: int, other: int) -> HttpResponse:
    first, second = get_rating(actor(request), pk), get_rating(actor(request), other)
    context = {
        "structure": get_structure(actor(request), second.structure_id),
        "comparison": compare(first, second),
    }
    return render(request, "ratings/compare.html", context)


def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return files.pdf_download(get_rating(actor(request), pk))


def input_file(request: HttpRequest, pk: int) -> HttpResponse:
    return files.input_download(get_rating(actor(request), pk))


def loading_file(request: HttpRequest, pk: int) -> HttpResponse:
    return files.loading_download(get_rating(actor(request), pk))


def tables_file(request: HttpRequest, pk: int) -> HttpResponse:
    return files.tables_download(get_rating(actor(request), pk))


def saf_file(request: HttpRequest, pk: int, deck: int | None = None) -> HttpResponse:
    rating = get_rating(actor(request), pk)
    try:
        return files.saf_download(actor(request), rating, deck)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(rating)
