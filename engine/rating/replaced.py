"""A bridge whose deck is rated without the bending checks that an outside result stands in for.

No file gives one. Only the second rating of `engine.rating.details.replacement` makes it, so whatever else
analyses a deck keeps every check.
"""

from engine.bridge import Bridge


class Relieved(Bridge):
    #: Values of an outside result's `replaces`.
    replaced: frozenset[str]
    #: The deck's own, since each member of a grillage is built from a copy that has a line beam for its deck.
    analysis: str


def _replaced(bridge: Bridge) -> frozenset[str]:
    return bridge.replaced if isinstance(bridge, Relieved) else frozenset()


def line_bending_replaced(bridge: Bridge) -> bool:
    return (
        isinstance(bridge, Relieved) and bridge.analysis == "line_beam" and "slab_bending" in bridge.replaced
    )


def check_replaced(bridge: Bridge, effect: str, member: str) -> bool:
    """Whether a grillage's check of an effect, in the member of that name, is left out."""
    kinds = {
        "slab_bending": member.startswith("Strip "),
        "deck_slab_bending": member == "Deck slab",
        "cantilever_bending": member.endswith(" cantilever"),
    }
    return effect == "moment" and any(kinds[each] for each in _replaced(bridge))
