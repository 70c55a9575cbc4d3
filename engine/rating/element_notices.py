"""What is said of a bridge's elements, and of their part in its rating."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from engine.bridge.elements.base import DeckReaction
from engine.bridge.elements.half_joint import HalfJoint
from engine.bridge.imported import PERMANENT_KINDS
from engine.bridge.raw import holders
from engine.bridge.units import named_decks
from engine.loading.cases import MODEL_2, LoadCase, level_case
from engine.loading.model import CROWD
from engine.mechanics.limits import rounded_down
from engine.members.statements import statement
from engine.rating.assessment import Assessment, Findings
from engine.rating.deck_notices import OF_DECK
from engine.rating.elements.element import RatedElement
from engine.rating.elements.loadings import unrated_vehicles
from engine.rating.elements.statements import element_statement
from engine.rating.plausibility.places import parts
from engine.record import Notice, Notices

_UNDER_ONE_BEARING = ("bearing_stress", "column_punching")


def _in_a_sentence(case: LoadCase) -> str:
    return case.called[0].lower() + case.called[1:] if case.kind == "level" else case.called


def _unchecked(name: str, findings: Findings) -> Iterator[Notice]:
    missed: dict[str, dict[str, None]] = defaultdict(dict)
    for case, (worst, *_) in findings.items():
        if worst.not_assessed:
            missed[worst.not_assessed][_in_a_sentence(case)] = None
    for number, (reason, titles) in enumerate(missed.items()):
        yield element_statement(
            "element-unchecked", f"{name}:{number}", name=name, loadings="; ".join(titles), reason=reason
        )


def _lone_nibs(whole: Assessment) -> Iterator[Notice]:
    """A model that was drawn, or a corbel, stands for one nib. No other kind stands for any."""

    def nibs(*seat: object) -> int:
        own = [each.given for each in whole.elements if seat in each.seats]
        described = {key for each in own if isinstance(each, HalfJoint) for key in each.nibs()}
        return len(described) + sum(each.type in ("strut_and_tie", "corbel") for each in own)

    for name, hinge in sorted({hinge for each in whole.elements for hinge in each.hinges}):
        deck = whole.elements[0].context.grillage(name)
        members = map(deck.member_name, range(1, deck.members + 1)) if deck else ["the deck"]
        if short := [each.lower() for number, each in enumerate(members, 1) if nibs(name, hinge, number) < 2]:
            called = f"{hinge} of {name}" if whole.bridge.other_decks else str(hinge)
            yield element_statement("element-one-nib", called, hinge=called, names=", ".join(short))


def _at_joints(element: RatedElement) -> list[DeckReaction]:
    return [each for each in element.reactions if each.support in element.deck_of(each).joints_at_supports]


def _decks_carried(element: RatedElement) -> set[str | None]:
    return {each.deck for each in element.reactions if each.support}


def _moment_lost(one: DeckReaction, other: DeckReaction, *, bent: bool) -> bool:
    """Whether two decks, or the two sides of a joint, act on one line, though the file does not say that they do."""
    sides = one.support == other.support and {one.side, other.side} == {"left", "right"}
    if not (one.support and other.support and (sides or one.deck != other.deck)):
        return False
    if one.x_mm != other.x_mm:
        return not bent
    return None in (one.bearings_apart_mm, other.bearings_apart_mm)


def _partly_loaded(whole: Assessment, element: RatedElement) -> Iterator[Notice]:
    """Where the file leaves open how much of the bridge bears on it. What it carries speaks for itself."""
    name, given = element.given.name, element.given
    if (
        not any(isinstance(part, DeckReaction) for _, part in parts(given))
        or given.type in _UNDER_ONE_BEARING
    ):
        return
    decks, joints = _decks_carried(element), _at_joints(element)
    if not any(each.only_this for each in element.reactions):
        if whole.bridge.other_decks and len(decks) == 1:
            yield element_statement("element-one-deck", name, name=name, deck=decks.pop())
        sides = Counter(each[:2] for each in {(e.deck, e.support, e.side) for e in joints if e.side})
        if 1 in sides.values():
            yield element_statement("element-one-span", name, name=name)
    bent = given.type in ("column", "wall", "plain_wall", "base", "pile_cap")
    if any(e.bearings_apart_mm is None or (e.bearings_apart_mm and not bent) for e in joints if not e.side):
        yield element_statement("element-joint", name, name=name)
    if any(_moment_lost(*pair, bent=bent) for pair in itertools.combinations(element.reactions, 2)):
        yield element_statement("element-two-lines", name, name=name)


def _lifted_by_more_crowd(whole: Assessment) -> Iterator[Notice]:
    if multiple := whole.crowd_to_spare():
        crowd = level_case(CROWD)
        for each in whole.of_elements:
            if each.checker.lifts(crowd, multiple) and not each.checker.lifts(crowd):
                yield statement("crowd-uplift", each.given.name, places=each.given.name)


def _omitted(whole: Assessment) -> Iterator[Notice]:
    if not whole.bridge.deck:
        yield element_statement("no-deck", names=", ".join(each.given.name for each in whole.of_elements))
    for each, findings in whole.of_elements.items():
        name = each.given.name
        yield from _unchecked(name, findings)
        yield from _partly_loaded(whole, each)
        if each.long and whole.rating_and_deciding_level(whole.worst)[0] not in (*whole.required_k, "none"):
            yield element_statement("element-model-2", name, name=name, length=f"{each.long:.0f}")
    yield from _lifted_by_more_crowd(whole)
    yield from _lone_nibs(whole)
    if vehicles := unrated_vehicles(whole.bridge, whole.cases):
        yield element_statement("element-vehicles", names=", ".join(vehicles))


def _given_rows(element: RatedElement) -> Iterator[list[dict[str, Any]]]:
    return (part["effects"] for _, part in holders(element.given.model_dump(), ()) if part.get("effects"))


def _alternatives(element: RatedElement) -> Iterator[Notice]:
    """Two permanent rows with one name may have been meant to add, and two for any level not to."""
    name = element.given.name
    for rows in _given_rows(element):
        if len(always := dict.fromkeys(row["name"] for row in rows if row.get("level") == "any")) > 1:
            yield element_statement("element-any", name, name=name, cases=", ".join(always))
        names = [row["name"] for row in rows if row.get("kind") in PERMANENT_KINDS]
        if repeated := [name for name in dict.fromkeys(names) if names.count(name) > 1]:
            yield element_statement("element-alternatives", name, name=name, cases=", ".join(repeated))


def _warnings(whole: Assessment) -> Iterator[Notice]:
    levels = [level_case(each) for each in whole.levels]
    for each, findings in whole.of_elements.items():
        if any(
            not (findings[case][0].not_assessed or rounded_down(findings[case][0].factor)) for case in levels
        ):
            yield element_statement("element-standing", each.given.name, name=each.given.name)
    governed = {case: element for case in levels if (element := whole.governing(case)[1])}
    if governed and whole.bridge.deck:
        titles = ", ".join(map(_in_a_sentence, governed)) if len(governed) < len(levels) else "every level"
        names = ", ".join(dict.fromkeys(each.given.name for each in governed.values()))
        yield element_statement("element-governs", names=names, levels=titles)
    if MODEL_2 in whole.cases and (element := whole.governing(MODEL_2)[1]):
        k = rounded_down(whole.governing(MODEL_2)[0].factor)
        if level := whole.passing_level_that_needs_more(k, whole.worst):
            title = _in_a_sentence(level_case(level))
            yield element_statement(
                "element-model-2-fails", name=element.given.name, k=f"{k:.3f}", level=title
            )
    for each in whole.elements:
        yield from _alternatives(each)
    if any(getattr(each.bridge.deck, "condition_factor", 1) < 1 for each in named_decks(whole.bridge)):
        yield element_statement("element-condition")
    if any(record.type == "local_corrosion" for each in whole.elements for record in each.records):
        yield statement("fatigue")


def with_elements(whole: Assessment, deck: Notices) -> Notices:
    """What concerns the whole bridge comes first, then the deck's notices, and then each element's."""
    elements, materials = whole.elements, whole.elements[0].shared.materials
    own = sum((each.checker.notices for each in elements), Notices())
    names, stated = (
        ", ".join(each.given.name for each in whole.of_elements),
        {each.key for each in own.not_assessed},
    )
    omitted = [
        element_statement(key, names=names) if key == "substructure" and names else each
        for each in deck.not_assessed
        if (key := each.key.partition(OF_DECK)[0]) not in stated
    ]
    last = Notices(warnings=materials.warnings, technical_approval=materials.technical_approval)
    applies = {
        "element-reactions": any(each.supports or each.hinges for each in elements),
        "element-joint-reactions": any(map(_at_joints, elements)),
        "element-decks": any(len(_decks_carried(each)) > 1 for each in elements),
        "element-effects": any(any(_given_rows(each)) for each in elements),
    }
    last.assumptions += [element_statement(key) for key, wanted in applies.items() if wanted]
    return Notices([*_omitted(whole)], [*_warnings(whole)]) + replace(deck, not_assessed=omitted) + last + own
