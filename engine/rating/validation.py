"""Find the faults in a bridge that need its geometry or the standard, without placing any traffic."""

from engine.bridge import Bridge
from engine.loading import default_loading
from engine.rating.assessment import build_decks
from engine.rating.checks import check_sections
from engine.rating.elements.element import rated_elements


def validate(bridge: Bridge) -> None:
    """Raise `InputError` if the deck or the elements could not be rated, or the checks made."""
    build_decks(bridge, default_loading())
    rated_elements(bridge, default_loading())
    if bridge.checks or not (bridge.deck or bridge.elements):
        check_sections(bridge)
