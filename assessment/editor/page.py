"""The editor's page, for any view that has a model to start from and a way to save one."""

import contextlib
from collections.abc import Callable, Mapping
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
from assessment.editor.starts import STARTS
from assessment.editor.widgets import Arranger
from engine.bridge import Bridge, bridge_from_data
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.rating.plausibility import doubts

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
) -> HttpResponse:
    """Answer any request to an editor's address. The caller has already checked who is asking.

    `initial` and `version` describe the model as it is saved now; with no model, the user chooses a start.
    `identity` holds the reference, name and year built.
    `loading` is the set that the model would be rated under.
    `extra` is given each command too. It may change the draft, and adds to the page's context.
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
        start.finish(editing.root)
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

    noticed = doubts(bridge, loading) if bridge else ()
    shown |= {
        "faults": output.faults,
        "figures": [*figures_of(editing, output), *element_figures(editing, output, bridge)],
        "tried": editing.tried,
        "doubts": [each for each in noticed if each.may_overstate],
        "oddities": [each for each in noticed if not each.may_overstate],
    }
    if command == "preview":
        return render(request, "editor/preview.html", shown)
    marked = [fault for fault in output.faults if editing.tried or not fault.missing]
    vehicles = [each.name for each in loading.special.vehicles]
    shown["chapters"] = Arranger(editing.root, marked, editing.pages, editing.removed, vehicles).chapters()
    if shown["overtaken"] and bridge and initial:
        with contextlib.suppress(InputError):
            shown["differences"] = differences(bridge_from_data({**initial, **identity}), bridge)
    shown["state"] = editing.packed(request.path)
    return render(request, "editor/form.html" if in_place else template, shown)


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
