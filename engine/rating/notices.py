"""The notices of a rating that do not depend on how its deck was analysed."""

from collections.abc import Iterator, Mapping

from engine.loading import LEVEL_TITLES, LEVELS
from engine.loading.cases import MODEL_2, level_case, levels_in_use
from engine.loading.model import CROWD
from engine.loading.special import case_words
from engine.mechanics.limits import rounded_down
from engine.members.notices import member_notices
from engine.members.statements import statement
from engine.rating.assessment import Assessment
from engine.rating.deck import Deck
from engine.rating.result import SpecialResult
from engine.rating.statements import option_statement
from engine.record import Notice, Notices


def vehicle_uplift(vehicles: Mapping[str, SpecialResult]) -> Iterator[Notice]:
    for name, each in vehicles.items():
        case = max(each.cases, key=lambda case: len(case.lifts))
        if case.lifts:
            words = {"case": case_words(case.speed, case.accompanied), "places": " and ".join(case.lifts)}
            yield statement("vehicle-uplift", name, vehicle=each.title, **words)


def _uplift(deck: Deck, rating: str) -> Iterator[Notice]:
    for number, level in enumerate(levels_in_use(rating, deck.bridge.traffic)):
        if places := deck.lifts(level_case(level)):
            words = LEVEL_TITLES[level].lower() + (" traffic" if level in LEVELS[1:] else "")
            words = words if level in LEVELS else f"the {words}"
            yield statement("uplift", level if number else "", level=words, places=" and ".join(places))


def _crowd_uplift(whole: Assessment, deck: Deck) -> Iterator[Notice]:
    if multiple := whole.crowd_to_spare():
        crowd = level_case(CROWD)
        known = deck.lifts(crowd)
        if places := [each for each in deck.lifts(crowd, multiple) if each not in known]:
            yield statement("crowd-uplift", places=" and ".join(places))


def _model_2(whole: Assessment, deck: Deck, rating: str) -> Notices:
    found, limit = Notices(), whole.loading.model_1.longest_loaded_length_m.value
    if deck.long and rating not in whole.required_k:
        found.not_assessed.append(statement("model-2", length=f"{deck.long:.0f}", limit=f"{limit:g}"))
    if MODEL_2 not in whole.cases:
        return found
    k = rounded_down(whole.worst_of_deck(MODEL_2).factor)
    if lowered := [
        LEVEL_TITLES[e].lower()
        for e in LEVELS
        if whole.worst_of_deck(level_case(e)).placed.kind == "lane_load"
    ]:
        found.warnings.append(option_statement("model-2-governs", levels=", ".join(lowered)))
    if not deck.long and (level := whole.passing_level_that_needs_more(k, whole.worst_of_deck)):
        found.warnings.append(
            option_statement("model-2-fails", k=f"{k:.3f}", level=LEVEL_TITLES[level].lower())
        )
    return found


def deck_notices(whole: Assessment, deck: Deck, vehicles: Mapping[str, SpecialResult]) -> Notices:
    rating, deciding = whole.rating_and_deciding_level(whole.worst_of_deck)
    found = Notices(
        not_assessed=[*vehicle_uplift(vehicles), *_uplift(deck, rating), *_crowd_uplift(whole, deck)]
    )
    levels = (whole.worst_of_deck(each) for each in whole.cases if each.kind == "level")
    if any(each.factor == 0 and not each.not_assessed for each in levels):
        found.warnings.append(statement("permanent-failure"))
    found += _model_2(whole, deck, rating) + deck.notices(whole.worst_of_deck(level_case(deciding)))
    found += member_notices(deck.members)
    found += Notices(technical_approval=deck.members[0].materials.technical_approval)
    if deck.redistribution:
        found += deck.redistribution.notices()
    if bare := [f"{x:g}" for n, x in enumerate(deck.members[0].layout.hinges, 1) if n not in whole.described]:
        found.not_assessed.append(statement("hinges", places=" and ".join(bare)))
    if getattr(deck.bridge.deck, "movements", ()):
        return found + Notices([statement("creep-and-hung-loads")], assumptions=[statement("movements")])
    return found + Notices(not_assessed=[statement("loads-on-top")])
