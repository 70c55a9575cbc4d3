"""The Evidence tab, and the panels on a structure's overview and on a rating's page."""

import math
from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from assessment.core.http import actor
from assessment.evidence import decisions, deck, defects, frozen, kinds
from assessment.evidence.models import LIVE, Defect, Survey, TestSet
from assessment.evidence.review import current_review
from assessment.evidence.rules import model_of
from assessment.evidence.views.common import frame
from assessment.register.access import get_structure
from assessment.register.models import Structure
from engine.bridge import bridge_from_data
from engine.bridge.frame import Frame
from engine.bridge.imported import Imported
from engine.bridge.units import named_decks
from engine.results.pictures import TaggedLength
from reports.drawings import elevation_svg, plate_plan_svg


def own_entries(structure: Structure) -> list[dict[str, Any]]:
    """The deterioration that the model itself holds."""
    entries = (model_of(structure) or {}).get("deterioration", ())
    return [{"label": f"D{number}", **each} for number, each in enumerate(entries, 1)]


def elevation(structure: Structure, entries: Sequence[dict[str, Any]]) -> Sequence[tuple[str, str]]:
    """Each deck with its own of these defects on it, less any part of one that lies beyond its end."""
    model, found = model_of(structure), []
    units = named_decks(bridge_from_data(model)) if model else []
    for unit in units:
        if (own := unit.bridge.deck) is None or isinstance(own, Imported):
            continue
        end = math.inf if isinstance(own, Frame) else own.length()
        drawn = [
            TaggedLength(e["from_m"], min(e["to_m"], end), e["label"], e.get("members") or ())
            for e in entries
            if e["from_m"] < end and "element" not in e and e.get("deck", units[0].name) == unit.name
        ]
        svg = plate_plan_svg(unit.bridge, drawn) or elevation_svg(unit.bridge, defects=drawn)
        found.append((unit.name * unit.among_others, svg))
    return found


@require_safe
def index(request: HttpRequest, pk: int) -> HttpResponse:
    structure = get_structure(actor(request), pk)
    review, own, model = current_review(structure), own_entries(structure), model_of(structure)
    bridge = bridge_from_data(model) if model else None
    latest = [(history[-1], len(history)) for history in review.histories.values()]
    models: tuple[Any, ...] = (TestSet, Defect, Survey)
    context = {
        "stops": review.stops,
        "cautions": review.cautions,
        "sets": [(each, decisions.statistics(each), decisions.in_force(each)) for each in review.sets],
        "defects": [(each, count, defects.state_of(each, review.histories)) for each, count in latest],
        "own": [(e["label"], kinds.title(e["type"]), kinds.place(e, model), kinds.findings(e)) for e in own],
        "elevation": elevation(structure, own + [each.entry() for each in review.open_defects]),
        "surveys": review.surveys,
        "voided": [row for each in models for row in each.objects.filter(~LIVE, structure=structure)],
        "defect_kinds": [
            (kind, kinds.offered_as(kind)) for kind in kinds.KINDS if deck.can_have(bridge, kind)
        ],
        "survey_kinds": Survey.Kind.choices,
    }
    return render(request, "evidence/index.html", frame(request, structure) | context)


def structure_panel(request: HttpRequest, structure: Structure) -> dict[str, Any]:
    review = current_review(structure)
    return {"structure": structure, "review": review, "stops": review.stops, "cautions": review.cautions}


def rating_panel(structure: Structure, snapshots: dict[str, Any]) -> dict[str, Any] | None:
    kept = snapshots.get(frozen.SOURCE)
    now = frozen.snapshot(structure, current_review(structure))
    if not any(side.get(name) for side in (kept or {}, now) for name in frozen.LISTS):
        return None
    since = frozen.changes(kept, now) if kept else []
    return {"structure": structure, "kept": kept, "cautions": (kept or {}).get("cautions"), "since": since}
