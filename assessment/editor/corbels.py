"""A corbel as the start of a strut-and-tie model."""

from typing import Any

from assessment.editor.draft import Slot
from assessment.editor.output import data_of
from engine.bridge import Bridge
from engine.bridge.base import Year
from engine.bridge.elements.strut_and_tie import Corbel
from engine.bridge.files import plain_data
from engine.bridge.raw import attempt
from engine.checks.elements.context import Shared
from engine.checks.elements.details.corbel import best_model
from engine.errors import InputError
from engine.loading import default_loading

_ANY_YEAR = 2000


def corbel_as_model(element: Slot) -> dict[str, Any] | None:
    """None until the corbel and its materials are complete."""
    assert element.parent and element.parent.parent
    root = element.parent.parent
    materials = attempt(Bridge.model_fields["materials"].annotation, data_of(root["materials"]))
    corbel = attempt(Corbel, data_of(element))
    if not (corbel and materials):
        return None
    # The year only steers where the root node is put, and any place gives a lower bound.
    year = attempt(Year, root["year_built"].value) or _ANY_YEAR
    bridge = Bridge.model_construct(
        format=1, year_built=year, materials=materials, sections={}, elements=(corbel,)
    )
    try:
        return plain_data(best_model(corbel, Shared(bridge, default_loading()).materials))
    except (InputError, KeyError):
        return None
