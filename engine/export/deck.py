"""Place the traffic on one deck again, and give its model with the combination that governs."""

from engine.bridge import Bridge
from engine.bridge.imported import Imported
from engine.checks.finding import Finding
from engine.errors import InputError
from engine.export.frame import frame_model
from engine.export.grillage import grillage_model
from engine.export.line_beam import line_model
from engine.export.model import Model
from engine.export.plate import plate_model
from engine.loading import LoadingSet
from engine.loading.cases import level_case
from engine.rating.assessment import build_deck
from engine.rating.deck import Deck
from engine.rating.decks import loaded_units
from engine.rating.frame.findings import Shown
from engine.rating.grillage.deck import GrillageDeck
from engine.rating.line_beam.deck import LineBeamDeck
from engine.rating.plate.deck import PlateDeck
from engine.rating.result import RatingResult
from engine.version import VERSION

_LEFT_OUT = (
    "Reinforcement, damage and resistances; elements, such as piers; the search for the worst traffic, and every "
    "other loading; prestress and building in stages; settlement and temperature; redistribution, plastic "
    "analysis and the easing of moments over bearings. The rating's effects above include any that apply."
)


def _model(deck: Deck, found: Finding) -> Model:
    if isinstance(deck, LineBeamDeck):
        return line_model(deck, found)
    if isinstance(deck, GrillageDeck) and (placement := deck.placement(found)):
        return grillage_model(deck, placement)
    if isinstance(deck, PlateDeck) and (placement := deck.placement(found)):
        return plate_model(deck, placement)
    if isinstance(found.loads, Shown):
        return frame_model(found.loads)
    raise InputError(f"there is no load case to export. {found.words.title}")


def _chosen(
    bridge: Bridge, loading: LoadingSet, result: RatingResult, number: int | None
) -> tuple[Bridge, RatingResult, str]:
    if number is not None and not 1 <= number <= (len(result.decks) or 1):
        raise InputError(f"there is no deck {number}; expected 1 to {len(result.decks) or 1}")
    if not result.decks:
        return bridge, result, ""
    level = result.levels[result.deciding_level]
    weakest = next(each for each in result.decks if each.name == (level.deck or level).deck_name)
    deck = result.decks[number - 1] if number else weakest
    unit = next(each for each in loaded_units(bridge, loading) if each.name == deck.name)
    return unit.bridge, deck.result, deck.title


def exported(bridge: Bridge, loading: LoadingSet, result: RatingResult, number: int | None = None) -> Model:
    """Under the level that decides. Of several decks, it is that with a `number` from 1, or else the weakest."""
    bridge, own, title = _chosen(bridge, loading, result, number)
    if bridge.deck is None or isinstance(bridge.deck, Imported):
        raise InputError("Spanrate did not analyse this deck, so there is no model to export")
    if getattr(bridge.deck, "plastic", False):
        bridge = bridge.model_copy(update={"deck": bridge.deck.model_copy(update={"plastic": False})})
    deck, case = build_deck(bridge, loading), level_case(own.deciding_level)
    assert deck
    found = deck.findings(case)[0]
    model, unit = _model(deck, found), found.words.quantity.unit
    model.cases = {case: loads for case, loads in model.cases.items() if loads}
    model.notes[:0] = [
        ("Structure", " ".join(filter(None, (result.reference, result.name)))),
        *([("Deck", title)] if title else []),
        ("Made by", f"Spanrate {VERSION}, for a rating by {result.engine_version}"),
        ("Loading", f"{case.title}. {found.placed.description}"),
        ("Check", f"{found.words.title}: the deck's worst elastic check under that loading"),
        ("Place", found.place.words),
        (f"Permanent effect, {unit}", found.permanent),
        (f"Traffic effect, {unit}", found.traffic),
        (
            "Local effects",
            "In a slab that spans between beams or overhangs them, the traffic effect includes the local effect of "
            "the wheels. That can be most of it, and this model does not give it.",
        ),
        ("Axes", "X runs along the deck, Y across it and Z up."),
        (
            "Factors",
            "The combination holds γfL × γf3. A load that is adverse in one span and relieving in another has two "
            "cases. The loads of traffic include impact, and the factors for lanes and flow.",
        ),
        ("Self weight", "It is among the loads. Do not let your program add it again."),
        ("Left out", _LEFT_OUT),
    ]
    if model.bars:
        text = "Each is a rectangle with the member's stiffness, and not its shape. Switch off shear deformation."
        model.notes.append(("Sections", text))
    return model
