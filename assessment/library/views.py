"""Browse the library, add to it, and copy from it."""

from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor, paginate
from assessment.library import designs, services, uploads
from assessment.library.drawings import drawings, first_drawing, outline_svg
from assessment.library.forms import CopyForm, DesignForm, DrawingForm, EntryForm, question_form
from assessment.library.models import Entry, Upload, libraries_seen_by
from assessment.register.access import KEEPERS, MODELLERS, get_structure, has_role
from assessment.register.models import Structure

Data = dict[str, Any]
PAGE_SIZE = 12
form_page = require_http_methods(["GET", "HEAD", "POST"])


def _entry(request: HttpRequest, pk: int) -> Entry:
    return get_object_or_404(Entry.objects.visible_to(actor(request)), pk=pk)


def _shelf(request: HttpRequest, entries: QuerySet[Entry]) -> Data:
    words, kind = request.GET.get("q", "").replace("\x00", "").strip(), request.GET.get("kind", "")
    entries = entries.filter(Q(name__icontains=words) | Q(note__icontains=words))
    entries = entries.filter(kind=kind) if kind in Entry.Kind.values else entries
    page = paginate(request, entries.select_related("owner"), PAGE_SIZE)
    cards = [(each, first_drawing(each)) for each in page]
    return {"page": page, "cards": cards, "words": words, "kind": kind, "kinds": Entry.Kind.choices}


def panel(request: HttpRequest, structure: Structure) -> Data | None:
    may_copy = has_role(actor(request), structure, *MODELLERS)
    may_save = structure.current_revision_id and has_role(actor(request), structure, *KEEPERS)
    return (
        {"structure": structure, "may_copy": may_copy, "may_save": may_save} if may_copy or may_save else None
    )


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    user = actor(request)
    owners = list(libraries_seen_by(user))
    context = {
        "several": len(owners) > 1,
        "open_to": [each for each in owners if services.may_add(user, each)],
    }
    return render(request, "library/index.html", context | _shelf(request, Entry.objects.visible_to(user)))


@form_page
def entry(request: HttpRequest, pk: int) -> HttpResponse:
    user, found = actor(request), _entry(request, pk)
    may_change = services.may_change(user, found)
    if request.method == "POST" and not may_change:
        raise PermissionDenied(services.NOT_YOURS)
    form = EntryForm(request.POST or None, initial={"name": found.name, "note": found.note})
    if form.is_valid():
        with refusals_shown_on(form):
            return redirect(services.describe_entry(user, found, **form.cleaned_data))
    source = found.source and Structure.objects.visible_to(user).filter(pk=found.source.structure_id).first()
    context = {"entry": found, "drawings": drawings(found), "source": source, "form": may_change and form}
    return render(request, "library/entry.html", context | _materials(found))


def _materials(found: Entry) -> Data:
    return {"materials": designs.strengths(found.data) if found.kind != Entry.Kind.OUTLINE else []}


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    found = _entry(request, pk)
    services.remove_entry(actor(request), found)
    messages.success(request, f"Removed “{found}”. Models that were copied from it are unchanged.")
    return redirect("library:index")


@form_page
def save(request: HttpRequest, pk: int) -> HttpResponse:
    structure, section = get_structure(actor(request), pk, *KEEPERS), request.GET.get("section", "")
    if not (revision := structure.current_revision):
        return redirect("register:model", pk)
    sections = list(revision.data.get("sections", ()))
    if section not in ("", *sections):
        return redirect(request.path)
    data = services.to_be_saved(structure, section)
    blanks = designs.blanks(data)
    form = DesignForm(request.POST or None, blanks, revision.number)
    if form.is_valid():
        name, note = form.cleaned_data["name"], form.cleaned_data["note"]
        figures = {each.key: form.cleaned_data[each.key] for each in blanks}
        with refusals_shown_on(form):
            return redirect(
                services.add_from_model(
                    actor(request), structure, name=name, note=note, section=section, figures=figures
                )
            )
    context = {"structure": structure, "form": form, "section": section, "sections": sections}
    return render(
        request, "library/save.html", context | {"findings": designs.findings(data), "blanks": blanks}
    )


@require_safe
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk, *MODELLERS)
    entries = services.entries_for(actor(request), structure).exclude(kind=Entry.Kind.OUTLINE)
    return render(request, "library/choose.html", {"structure": structure} | _shelf(request, entries))


@form_page
def copy(request: HttpRequest, pk: int, entry: int) -> HttpResponse:
    structure = get_structure(actor(request), pk, *MODELLERS)
    found = get_object_or_404(services.entries_for(actor(request), structure), pk=entry)
    revision = structure.current_revision
    form = CopyForm(request.POST or None, initial={"based_on": revision.number if revision else 0})
    if form.is_valid():
        with refusals_shown_on(form):
            saved, notices = services.copy_entry(actor(request), found, structure, **form.cleaned_data)
            messages.success(request, f"Copied “{found}”. The model is now revision {saved.number}.")
            messages.warning(request, " ".join(notices))
            return redirect("editor:edit", pk)
    context = {"structure": structure, "entry": found, "drawings": drawings(found), "form": form}
    return render(request, "library/copy.html", context | _materials(found))


@form_page
def outline(request: HttpRequest, owner: int) -> HttpResponse:
    """The answers are in the address, so what is saved is what was drawn."""
    user = actor(request)
    library = get_object_or_404(libraries_seen_by(user), pk=owner)
    services.require_may_add(user, library)
    step = request.POST.get("do")
    drawing = DrawingForm(request.POST, request.FILES) if step == "upload" else DrawingForm()
    if drawing.is_valid():
        with refusals_shown_on(drawing):
            return redirect(f"{request.path}?drawing={uploads.keep(user, drawing.cleaned_data['file']).pk}")
    context: Data = {"owner": library, "drawing": drawing}
    upload = Upload.objects.filter(user=user).first()
    if upload and request.GET.get("drawing") == str(upload.pk):
        found = uploads.outline_of(upload, request.GET.dict())
        form = EntryForm(
            request.POST if step == "save" else None, initial={"name": PurePath(upload.name).stem[:100]}
        )
        if found.shape and form.is_valid():
            with refusals_shown_on(form):
                saved = services.add_outline(user, library, found.shape, **form.cleaned_data)
                upload.delete()
                return redirect(saved)
        context |= {
            "upload": upload,
            "found": found,
            "questions": question_form(found.questions),
            "form": form,
        }
        context["svg"] = found.shape and outline_svg(found.shape)
    elif "drawing" in request.GET:
        context["lost"] = True
    return render(request, "library/outline.html", context)
