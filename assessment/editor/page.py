"""The editor's page, for any view that has a model to start from and a way to save one."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRedirect

from assessment.core.differences import differences
from assessment.core.errors import Conflict, problems_of
from assessment.editor.editing import Editing
from assessment.editor.element_figures import element_figures
from assessment.editor.figures import figures_of
from assessment.editor.output import Fault, Output
from assessment.editor.provisional import Provisional, provisional
from assessment.editor.sheet import short_form
from assessment.editor.starts import STARTS
from assessment.editor.widgets import Arranger
from assessment.register.extensions import OverriddenStrength
from engine.bridge import Bridge, bridge_from_data
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.rating.plausibility import doubts
from engine.record import Notice
from reports.as_drawn import as_drawn
from reports.words import level_words

MAX_NOTE = 500
#: Given the bridge, the note and the version that it replaces; returns the address to go to next.
Save = Callable[[Bridge, str, int], str]


def edit_model(
    request: HttpRequest,
    *,
    initial: dict[str, Any] | None,
    save: Save,
    identity: Mapping[str, Any],
    version: int = 0,
    loading: LoadingSet,
    template: str = "editor/page.html",
    context: Mapping[str, Any] | None = None,
    extra: Callable[[Editing, str], Mapping[str, Any]] = lambda editing, command: {},
    as_rated: Callable[[Bridge], Bridge] = lambda bridge: bridge,
    overridden: Sequence[OverriddenStrength] = (),
) -> HttpResponse:
    """Answer any request to an editor's address. The caller has already checked who is asking.

    `initial` and `version` describe the model as it is saved now; with no model, the user chooses a start.
    `identity` holds the reference, name and year built.
    `loading` is the set that the model would be rated under.
    `extra` is given each command too. It may change the draft, and adds to the page's context.
    `as_rated` adds to a model what its rating would, and `overridden` are the strengths that this replaces.
    `save` may raise InputError, ValidationError or Conflict.
    """
    shown: dict[str, Any] = {
        **(context or {}),
        "identity": identity,
        "version": version,
        "max_note": MAX_NOTE,
    }
    command = request.POST.get("do", "")
    if request.method == "POST":
        editing = Editing.unpacked(request.POST.get("state", ""), request.path)
        shown["notices"] = editing.take(request.POST)
        shown |= {"focus": editing.do(command), "note": request.POST.get("note", ""), "unsaved": True}
    elif initial is not None:
        editing = Editing.begin(initial, version)
    elif start := STARTS.get(request.GET.get("start", "")):
        editing = Editing.begin(start.data(), version)
        start.finish(editing.root, identity.get("year_built"), drawn="figures" not in request.GET)
    else:
        return render(request, template, shown | {"starts": STARTS})

    shown |= extra(editing, command)
    bridge, output = editing.checked(identity)
    shown["overtaken"] = editing.version != version
    shown["replace"] = request.POST.get("replace") == str(version)
    in_place = "HX-Request" in request.headers and request.method == "POST"
    if command == "save":
        editing.tried, shown["focus"] = True, "editor-summary"
        if shown["overtaken"] and not shown["replace"]:
            shown["focus"] = "editor-overtaken"
        elif bridge and (address := _saved(save, bridge, shown["note"], version, output)):
            return HttpResponseClientRedirect(address) if in_place else HttpResponseRedirect(address)

    shown |= _of_a_sound_model(bridge, loading, as_rated, asked=command == "rate") if bridge else {}
    shown |= {
        "faults": output.faults,
        "figures": [*figures_of(editing, output), *element_figures(editing, output, bridge)],
        "tried": editing.tried,
    }
    if command == "preview":
        return render(request, "editor/preview.html", shown)
    marked = [fault for fault in output.faults if editing.tried or not fault.missing]
    vehicles = [each.name for each in loading.special.vehicles]
    year = identity.get("year_built")
    arranger = Arranger(editing.root, marked, editing.pages, editing.removed, vehicles, year, overridden)
    shown["fits"] = short = short_form(editing.root)
    if short and not editing.whole:
        shown["short"] = arranger.short(short)
    else:
        shown["chapters"] = arranger.chapters(editing.opened)
        shown["spare"] = [arranger.widget(each) for each in arranger.spare(editing.opened)]
    if shown["overtaken"] and bridge and initial:
        with contextlib.suppress(InputError):
            shown["differences"] = differences(bridge_from_data({**initial, **identity}), bridge)
    shown["state"] = editing.packed(request.path)
    return render(request, "editor/form.html" if in_place else template, shown)


def _is_a_slip(notice: Notice) -> bool:
    """Whether a rating's warning is of something that is put right in the model."""
    return notice.key.partition(":")[0] in (
        "bars-stop-short",
        "tendons-stop-short",
        "old-material",
        "no-surfacing",
    )


def _of_a_sound_model(
    bridge: Bridge, loading: LoadingSet, as_rated: Callable[[Bridge], Bridge], *, asked: bool
) -> dict[str, Any]:
    rated = provisional(bridge, loading, as_rated, asked=asked)
    shown: dict[str, Any] = {}
    try:
        noticed, derived = doubts(bridge, loading), as_drawn(bridge, loading)[1]
    except InputError as error:
        # The model was checked under the standard loading set, and the owner's refuses it.
        return {"rated": Provisional(fault=f"It cannot be rated as it stands: {error.problems[0].message}.")}
    if result := rated.result:
        noticed = (
            *noticed,
            *dict.fromkeys(
                each for each in (*result.doubts, *filter(_is_a_slip, result.warnings)) if each not in noticed
            ),
        )
        shown = {
            "levels": [(level_words(each.title), each) for each in result.levels.values()],
            "governing": result.levels[result.deciding_level],
        }
    return shown | {
        "rated": rated,
        "derived": derived,
        "doubts": [each for each in noticed if each.may_overstate],
        "oddities": [each for each in noticed if not each.may_overstate],
    }


def _saved(save: Save, bridge: Bridge, note: str, version: int, output: Output) -> str | None:
    """The address to go to; or None, with the refusal among the output's faults."""
    root = output.places[()]
    try:
        if len(note) > MAX_NOTE or "\x00" in note:
            raise ValidationError(f"The note must be plain text of at most {MAX_NOTE} characters.")
        return save(bridge, note.strip(), version)
    except Conflict as error:
        output.faults.append(Fault(root, str(error)))
    except (InputError, ValidationError) as error:
        output.place(problems_of(error))
    return None
