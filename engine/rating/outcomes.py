"""A finding, as a result prints it."""

from engine.checks.finding import Finding
from engine.mechanics.limits import rounded_down
from engine.rating.elements.element import RatedElement
from engine.rating.result import Outcome, Verdict


def outcome(found: Finding, element: RatedElement | None = None) -> Outcome:
    verdict: Verdict = "not_assessed" if found.not_assessed else "pass" if found.factor >= 1 else "fail"
    place, words, sections = found.place, found.words, found.check.sections if found.check else ()
    section = sections[0][0].builder(sections[0][1]).name if sections else ""
    return Outcome(
        capacity_factor=rounded_down(found.factor),
        verdict=verdict,
        effect=words.effect,
        kind="" if found.kind == words.effect else found.kind,
        check=words.title,
        clause=words.clause,
        member=place.member,
        section=(getattr(element.given, "section", None) or "") if element else section,
        position_m=round(place.along, 3),
        across_m=None if place.across is None else round(place.across, 3),
        place=place.words,
        unit=words.quantity.unit,
        resistance=found.resistance,
        permanent_effect=found.permanent + 0,
        traffic_effect=found.traffic + 0,
        accompanying_effect=found.accompanying + 0,
        adequacy=rounded_down(found.adequacy),
        traffic=found.placed,
        coexistent_torque_knm=found.coexistent_torque,
        element=element.given.name if element else "",
        external=bool(element and element.checker.external),
    )
