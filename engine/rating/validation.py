"""Find the faults in a bridge that need its geometry or the standard, without placing any traffic."""

from engine.bridge import Bridge
from engine.rating.checks import check_sections
from engine.rating.line_deck import LineDeck
from engine.rating.line_shear import LineShear


def validate(bridge: Bridge) -> None:
    """Raise `InputError` if the deck could not be rated, or the checks made."""
    if bridge.deck:
        LineShear(LineDeck(bridge))
    if bridge.checks or not bridge.deck:
        check_sections(bridge)
