"""Find the faults in a bridge that need its geometry or the standard, without placing any traffic."""

from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.bridge.imported import Imported
from engine.loading import default_loading
from engine.rating.checks import check_sections
from engine.rating.elements.rating import Elements
from engine.rating.imported.rating import build_members
from engine.rating.line_deck import LineDeck
from engine.rating.line_shear import LineShear
from engine.rating.prestress.scope import check_deck


def validate(bridge: Bridge) -> None:
    """Raise `InputError` if the deck or the elements could not be rated, or the checks made."""
    if isinstance(bridge.deck, Grillage):
        # Only a grillage needs sparse matrices, which are slow to import.
        from engine.rating.grillage.members import Members
        from engine.rating.grillage.mesh import Mesh

        Mesh(Members(bridge, bridge.deck), default_loading())
    elif isinstance(bridge.deck, Imported):
        build_members(bridge, bridge.deck)
    elif bridge.deck:
        check_deck(bridge)
        LineShear(LineDeck(bridge))
    if bridge.elements:
        Elements(bridge, default_loading())
    if bridge.checks or not (bridge.deck or bridge.elements):
        check_sections(bridge)
