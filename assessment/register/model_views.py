"""The structural model: its history, and its bridge file up and down."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from assessment.accounts.models import Role
from assessment.core.differences import differences
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, download, file_name, paginate
from assessment.register import services
from assessment.register.access import KEEPERS, MODELLERS, get_structure, has_role
from assessment.register.forms import ModelUploadForm, file_content
from assessment.register.models import ModelRevision, Structure
from engine.bridge import Bridge, bridge_from_data, located
from engine.bridge.files import dump_as_typed
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.bridge.units import named_decks
from reports.drawings import cross_section_svg, elevation_svg, plan_svg, section_svg

MOST_SECTIONS = 12


def revision_download(structure: Structure, revision: ModelRevision) -> HttpResponse:
    """The current revision carries the register's present identity, so that it uploads again unchanged."""
    bridge = services.current_bridge(structure) if revision.pk == structure.current_revision_id else None
    name = file_name(structure.reference, "revision", revision.number, extension="yaml")
    return download(dump_as_typed(bridge or revision.bridge), name, "application/yaml; charset=utf-8")


def drawings_of(bridge: Bridge) -> dict[str, Any]:
    sections = list(bridge.sections.items())
    return {
        "deck": [
            (each.name * each.among_others, svg)
            for each in named_decks(bridge)
            for view in (
                (plan_svg, cross_section_svg)
                if isinstance(each.bridge.deck, Grillage | Plate)
                else (elevation_svg,)
            )
            if each.bridge.deck and (svg := view(each.bridge))
        ],
        "sections": [(name, section_svg(section, name)) for name, section in sections[:MOST_SECTIONS]],
        "undrawn": len(sections[MOST_SECTIONS:]),
    }


def overview_panel(request: HttpRequest, structure: Structure) -> dict[str, Any]:
    revision = structure.current_revision
    return {
        "structure": structure,
        "drawings": drawings_of(revision.bridge) if revision else None,
        "may_model": has_role(actor(request), structure, *MODELLERS),
    }


def model_page(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    context = {
        **overview_panel(request, structure),
        "page": paginate(request, structure.revisions.select_related("author").defer("data")),
    }
    return render(request, "register/model.html", context)


def revision_page(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    revision = get_object_or_404(structure.revisions.select_related("author"), number=number)
    previous = structure.revisions.filter(number=number - 1).first()
    context = {
        "structure": structure,
        "revision": revision,
        "previous": previous,
        "differences": differences(previous.bridge, revision.bridge) if previous else [],
        "drawings": drawings_of(revision.bridge),
        "text": dump_as_typed(revision.bridge),
        "may_study": has_role(actor(request), structure, *KEEPERS, Role.CHECKER),
    }
    return render(request, "register/revision.html", context)


def revision_file(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    return revision_download(structure, get_object_or_404(structure.revisions, number=number))


def _report_upload(
    request: HttpRequest, structure: Structure, bridge: Bridge, based_on: int, number: int
) -> None:
    if number == based_on:
        messages.info(request, f"The file is the same as revision {number}, so nothing changed.")
    else:
        messages.success(request, f"Saved revision {number} of the model.")
    if bridge.reference and bridge.reference != structure.reference:
        messages.warning(
            request,
            f"The file's reference is {bridge.reference}, but this structure is {structure.reference}. "
            "The register's reference and name were kept. Check that it is the right file.",
        )


def model_upload(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk, *MODELLERS)
    current = structure.current_revision
    form = ModelUploadForm(
        request.POST or None, request.FILES or None, initial={"based_on": current.number if current else 0}
    )
    if form.is_valid():
        given = form.cleaned_data
        with refusals_shown_on(form), located(file_content(given["file"])) as data:
            bridge = bridge_from_data(data)
            revision = services.save_model(
                actor(request),
                structure,
                bridge,
                based_on=given["based_on"],
                note=given["note"] or f"Uploaded {given['file'].name}",
                year_from=given["year_from"] or None,
            )
            _report_upload(request, structure, bridge, given["based_on"], revision.number)
            return redirect("register:model", pk)
    return render(request, "register/upload.html", {"structure": structure, "form": form})
