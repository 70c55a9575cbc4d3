"""One page: upload a file, settle how it is read, describe what it holds, and save."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from assessment.core.errors import Conflict, problems_of
from assessment.core.forms import refusals_shown_on
from assessment.core.http import actor
from assessment.effects import previews
from assessment.effects.description import DescriptionForm
from assessment.effects.diagrams import diagrams
from assessment.effects.forms import ReadingForm, UploadForm
from assessment.effects.models import Draft
from assessment.effects.services import PLACED_TRAFFIC, save_effects
from assessment.register.access import MODELLERS, get_structure, has_role
from assessment.register.models import ModelRevision, Structure
from assessment.tables import Choices, Reading
from engine.errors import InputError

Data = dict[str, Any]
MOVED = "The file, or how it is read, was changed in another window. Nothing was saved. Check this preview."


def panel(request: HttpRequest, structure: Structure) -> Data | None:
    return {"structure": structure} if has_role(actor(request), structure, *MODELLERS) else None


@require_safe
def template(request: HttpRequest, extension: str) -> HttpResponse:
    return previews.template(extension)


def _kept(request: HttpRequest, structure: Structure, form: UploadForm) -> bool:
    if form.is_valid():
        with refusals_shown_on(form):
            file = form.cleaned_data["file"]
            content = previews.content_of(file)
            previews.read(content, Choices(), structure)
            fresh = {"name": file.name, "content": content, "answers": {}, "columns": {}}
            Draft.objects.update_or_create(fresh, structure=structure, user=actor(request))
            return True
    return False


def _reread(draft: Draft, form: ReadingForm) -> bool:
    if form.is_valid():
        with refusals_shown_on(form):
            choices = form.choices()
            previews.read(bytes(draft.content), choices, draft.structure)
            Draft.objects.filter(pk=draft.pk).update(answers=choices.answers, columns=choices.columns)
            return True
    return False


def _saved(request: HttpRequest, draft: Draft, reading: Reading, form: DescriptionForm) -> bool:
    if not form.is_valid():
        return False
    based_on, note = form.cleaned_data["based_on"], form.cleaned_data["note"]
    try:
        with transaction.atomic():
            note = note or f"Load effects from {draft.name}"
            saved = save_effects(
                draft.user, draft.structure, reading, form.deck, based_on=based_on, note=note
            )
            draft.delete()
    except Conflict as error:
        form.add_error(None, str(error))
    except (InputError, ValidationError) as error:
        for problem in problems_of(error):
            form.refuse(problem)
    else:
        if saved.number == based_on:
            messages.info(request, f"Nothing was changed, so the model is still revision {based_on}.")
        else:
            messages.success(request, f"Saved the load effects as revision {saved.number} of the model.")
    return not form.errors


def _figures(preview: Data) -> Data:
    effects = preview["effects"]
    answers = {each["key"]: each["options"].get(each["answer"]) for each in preview["questions"]}
    titles = {"axial": "Positive N", "moment": "Positive M", "shear": "Positive V"}
    return {
        "headings": [previews.HEADINGS[key] for key in effects["members"][0]["ranges"]],
        "signs": [(titles[key], answers[key]) for key in effects["signs"]],
        "units": [(previews.HEADINGS[key].split()[0], *c) for key, c in effects["columns"].items() if c[1]],
    }


def _replaced(revision: ModelRevision) -> Data | None:
    """What is lost if the model has a deck of another kind."""
    model = revision.data
    if model.get("deck", {}).get("analysis") in (None, "imported"):
        return None
    traffic = not model.get("other_decks") and any(
        model.get("traffic", {}).get(key) for key in PLACED_TRAFFIC
    )
    return {"traffic": traffic, "deterioration": bool(model.get("deterioration"))}


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk, *MODELLERS)
    revision, step = structure.current_revision, request.POST.get("do")
    shown: Data = {"structure": structure, "revision": revision}
    if revision is None:
        return render(request, "effects/upload.html", shown)
    shown["upload"] = UploadForm(request.POST, request.FILES) if step == "upload" else UploadForm()
    if step == "upload" and _kept(request, structure, shown["upload"]):
        return redirect(request.path)
    draft = Draft.objects.filter(structure=structure, user=actor(request)).first()
    if step in ("read", "rows", "save") and (draft is None or request.POST.get("stamp") != draft.stamp):
        messages.error(request, MOVED if draft else "That file has been saved or discarded already.")
        return redirect(request.path)
    if draft and step == "discard":
        draft.delete()
        return redirect(request.path)
    if draft:
        reading = previews.read(bytes(draft.content), draft.choices, structure)
        preview = previews.describe(reading)
        questions = ReadingForm(request.POST if step == "read" else None, draft, preview)
        if _reread(draft, questions):
            return redirect(request.path)
        shown |= {"draft": draft, "preview": preview, "reading": questions, "asking": reading.open_questions}
        shown |= _figures(preview) if preview["effects"] else {}
        if preview["ready"]:
            typed = request.POST if step in ("rows", "save") else None
            form = DescriptionForm(
                typed, revision.data, preview["effects"], stamp=draft.stamp, based_on=revision.number
            )
            if step == "rows":
                form.errors.clear()
            if step == "save" and _saved(request, draft, reading, form):
                return redirect(structure)
            shown |= {"form": form, "diagrams": diagrams(reading), "replaced": _replaced(revision)}
    return render(request, "effects/upload.html", shown)
