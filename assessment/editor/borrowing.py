"""Bring a section from the library, or an outline from a drawing, into a draft."""

from typing import Any

from django.http import HttpRequest

from assessment.core.http import actor
from assessment.editor import changes, names
from assessment.editor.draft import Slot, loaded
from assessment.editor.editing import Editing
from assessment.editor.output import data_of
from assessment.library import services, uploads
from assessment.library.drawings import outline_svg
from assessment.library.models import Entry, Upload
from assessment.register.models import Structure
from engine.bridge.files import plain_data
from engine.errors import InputError

Data = dict[str, Any]
_NAMED = ("materials", "sections")


def _copy(root: Slot, entry: Entry) -> Data:
    held = {
        key: {str(row["name"].value).strip(): data_of(row["value"]) for row in root[key].children()}
        for key in _NAMED
    }
    merged, notices = services.merged_into(held, entry, typed=True)
    for key in _NAMED:
        root[key].value.extend(
            loaded(root[key].node, {n: v for n, v in merged[key].items() if n not in held[key]})
        )
    names.follow_renames(root)
    section = root["sections"].children()[-1]
    if entry.kind == Entry.Kind.OUTLINE:
        changes.add(root, section["value"]["bars"])
        names.choose_the_obvious(root, section)
    return {"borrowed": notices, "focus": section.id}


def _outline(request: HttpRequest, shape: Slot, verb: str) -> Data:
    given = {key.removeprefix("dxf-"): value for key, value in request.POST.dict().items()}
    upload = Upload.objects.filter(user=actor(request)).first()
    shown: Data = {"slot": shape.name}
    try:
        if verb == "dxf" and (file := request.FILES.get(f"dxf-file:{shape.name}")):
            upload, given = uploads.keep(actor(request), file), {}
        elif verb == "dxf" or upload is None or given.get("upload") != str(upload.pk):
            raise InputError("choose a DXF file first")
    except InputError as error:
        return {"dxf": shown | {"problem": error.problems[0].message}}
    found = uploads.outline_of(upload, given)
    if verb == "dxf-use" and found.shape:
        shape.value = loaded(shape.node, plain_data(found.shape))
        upload.delete()
        return {"focus": shape.id}
    svg = found.shape and outline_svg(found.shape)
    return {"dxf": shown | {"upload": upload, "found": found, "problem": found.problem, "svg": svg}}


def borrow(request: HttpRequest, structure: Structure, editing: Editing, command: str) -> Data:
    """Carry out the command if it is one of these, and give what `editor/borrowing.html` shows."""
    entries = services.entries_for(actor(request), structure).exclude(kind=Entry.Kind.BRIDGE)
    verb, _, name = command.partition(":")
    shown: Data = {}
    if verb == "refresh":
        name = request.POST.get("dxf-slot", "")
    if verb == "library":
        entry = next((each for each in entries if str(each.pk) == request.POST.get("library-entry")), None)
        shown = _copy(editing.root, entry) if entry else {"borrowed": ["That is no longer in the library."]}
    elif verb in ("dxf", "dxf-use", "refresh") and (shape := editing.root.find(name)) and _is_polygon(shape):
        shown = {"focus": f"{shape.id}--dxf"} | _outline(request, shape, verb)
    polygons = [each.name for each in editing.root["sections"].walk() if _is_polygon(each)]
    return shown | {"library": entries.defer("data"), "polygons": polygons}


def _is_polygon(slot: Slot) -> bool:
    return slot.node.kind == "union" and bool(slot.value) and slot.part.model == "Polygon"
