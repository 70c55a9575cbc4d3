"""Alternatives that change nothing but the analysis of a solid slab."""

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.grillage import Grillage
from engine.bridge.model import analysis_of
from engine.bridge.plate import Plate
from engine.bridge.shapes import Rectangle
from engine.bridge.units import named_decks
from engine.studies.changes import Unavailable, changed
from engine.studies.inputs import StudyInputs
from engine.studies.whole_deck import grillage


def _is_solid(bridge: Bridge) -> bool:
    deck = bridge.deck
    if isinstance(deck, LineBeam | Grillage):
        sections = [bridge.sections[name] for each in deck.regions for name in each.section_names()]
        return all(e.member == "slab" and isinstance(e.shape, Rectangle) and not e.tendons for e in sections)
    return isinstance(deck, Plate)


def has_a_slab(bridge: Bridge) -> bool:
    """Whether any of its decks is a solid reinforced slab."""
    return any(_is_solid(each.bridge) for each in named_decks(bridge))


def is_plastic(bridge: Bridge) -> bool:
    return any(getattr(each.bridge.deck, "plastic", False) for each in named_decks(bridge))


def _as_a_plate(inputs: StudyInputs, bridge: Bridge) -> tuple[Bridge, Plate | Grillage, str]:
    if not _is_solid(bridge):
        raise Unavailable("It is not a solid reinforced slab.")
    words = ""
    if isinstance(bridge.deck, LineBeam):
        bridge = grillage(inputs.whole_deck, bridge)[0]
        words = "The whole width takes the strip's sections, loads and defects. "
    deck = bridge.deck
    assert isinstance(deck, Plate | Grillage)
    if isinstance(deck, Grillage):
        deck = changed(deck, as_plate=True, redistribute=False, shear_method="additive")
    return bridge, deck, words


def plate(inputs: StudyInputs, bridge: Bridge) -> tuple[Bridge, str]:
    if analysis_of(bridge.deck) == "plate":
        raise Unavailable("The rating uses it already.")
    whole, deck, words = _as_a_plate(inputs, bridge)
    return changed(whole, deck=deck), f"{words}The slab is analysed as an elastic plate."


def plastic(inputs: StudyInputs, bridge: Bridge) -> tuple[Bridge, str]:
    if getattr(bridge.deck, "plastic", False):
        raise Unavailable("The rating uses it already.")
    whole, deck, words = _as_a_plate(inputs, bridge)
    return changed(whole, deck=changed(deck, plastic=True)), (
        f"{words}Bending is rated on a lower bound to the slab's collapse load, which needs technical approval "
        "(4.10). Shear is checked on an elastic plate."
    )
