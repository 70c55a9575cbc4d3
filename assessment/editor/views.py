from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_http_methods

from assessment.core.http import actor
from assessment.editor.borrowing import borrow
from assessment.editor.page import edit_model
from assessment.register import extensions
from assessment.register.access import MODELLERS, get_structure
from assessment.register.models import Structure
from assessment.register.services import IDENTITY, loading_for, save_model, with_contributions
from engine.bridge import Bridge, bridge_data, bridge_from_data
from engine.rating.plausibility import doubts
from engine.record import Notice


def _rated_doubts(structure: Structure) -> list[Notice]:
    """Those that only a rating finds. The editor finds the others afresh, as the model is typed."""
    rating = structure.latest_rating
    if rating is None or not rating.outcome.doubts:
        return []
    live = {each.key for each in doubts(rating.bridge, rating.loading_set)}
    return [each for each in rating.outcome.doubts if each.key not in live]


@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user = actor(request)
    structure = get_structure(user, pk, *MODELLERS)
    current = structure.current_revision

    def save(bridge: Bridge, note: str, based_on: int) -> str:
        revision = save_model(user, structure, bridge, based_on=based_on, note=note, year_from="register")
        if revision == current:
            messages.info(request, f"Nothing was changed, so the model is still revision {revision.number}.")
        else:
            messages.success(request, f"Saved revision {revision.number} of the model.")
        return structure.get_absolute_url()

    return edit_model(
        request,
        initial=current.data if current else None,
        version=current.number if current else 0,
        identity={key: getattr(structure, key) for key in IDENTITY},
        save=save,
        loading=loading_for(structure.owner).set,
        template="editor/edit.html",
        extra=lambda editing, command: borrow(request, structure, editing, command),
        as_rated=lambda bridge: bridge_from_data(with_contributions(structure, bridge_data(bridge))[0]),
        overridden=[each for source in extensions.overridden_strengths for each in source(structure)],
        context={
            "rated_with": "It counts the structure’s adopted tests and recorded defects.",
            "structure": structure,
            "revision": current,
            "cancel_url": structure.get_absolute_url(),
            "rated_doubts": lambda: _rated_doubts(structure),
        },
    )
