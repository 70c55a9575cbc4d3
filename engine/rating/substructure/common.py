"""What the kinds of substructure share. In plan, a section's top face is +y and its right face is +x."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from engine.bridge import sections as given
from engine.bridge.elements.base import ElementLoads
from engine.bridge.shapes import Rectangle
from engine.mechanics.arrays import Floats
from engine.rating.damage import Damage
from engine.rating.elements.contract import Finding
from engine.rating.elements.loads import MX, MY, N
from engine.record import Sheet, Term, greatest

#: A resistance is never taken as less than this, so that a ratio stays finite.
TINY = 1e-3


def plain_section(size_x: float, size_y: float, concrete: str) -> given.Section:
    shape = Rectangle.model_construct(type="rectangle", width_mm=size_x, depth_mm=size_y)
    return given.Section.model_construct(member="beam", shape=shape, concrete=concrete)


def lost(damage: Damage, face: str) -> float:
    return damage.removed.get(face, 0)


def recentred(damage: Damage) -> Floats:
    """The matrix that takes effects to the middle of what delamination leaves."""
    matrix = np.eye(5)
    matrix[MX, N] = (lost(damage, "top") - lost(damage, "bottom")) / 2e3
    matrix[MY, N] = (lost(damage, "right") - lost(damage, "left")) / 2e3
    return matrix


def force(sheet: Sheet, title: str, symbol: str, kilonewtons: Floats) -> Term:
    return sheet.given("CS 454", title, symbol, kilonewtons * 1e3 + 0, "N")


def moment(sheet: Sheet, title: str, symbol: str, kilonewton_metres: Floats) -> Term:
    return sheet.given("CS 454", title, symbol, np.abs(kilonewton_metres) * 1e6, "Nmm")


def used(sheet: Sheet, clause: str, demand: Term, resistance: Term) -> Term:
    ratio = demand / (resistance if np.all(resistance.value > TINY) else greatest(resistance, TINY))
    return sheet.step(clause, "Share of the resistance that is used", "u", ratio)


def worst_of_each(findings: Iterable[Finding]) -> list[Finding]:
    """For each effect, the lowest factor, and of equals the most used."""
    ranked = sorted(
        findings,
        key=lambda e: (
            round(e.multiple, 6),
            -(e.permanent + e.accompanying + e.traffic) / max(e.resistance, TINY),
        ),
    )
    return list({each.check.effect: each for each in reversed(ranked)}.values())


def where_damaged(finding: Finding, damage: Damage, sound: Damage) -> Finding:
    if damage == sound:
        return finding
    place = ", ".join(filter(None, (finding.check.place, "where it has deteriorated")))
    return replace(finding, check=replace(finding.check, place=place))


def load_sources(loads: ElementLoads) -> tuple[str, str]:
    sources = []
    for each in loads.reactions:
        under = f" under members {', '.join(map(str, each.members))}" if each.members else ""
        offsets = [f"{v:g} mm along {axis}" for axis, v in (("x", each.x_mm), ("y", each.y_mm)) if v]
        offsets += [f"about {each.centre_m:g} m from the near edge"] if each.centre_m is not None else []
        sources.append(
            ", ".join([f"{each.share:g} × the reaction at support {each.support}{under}", *offsets])
        )
    if member := loads.member:
        sources.append(
            f"imported member {member.name}" + ("" if member.at_m is None else f" at {member.at_m:g} m")
        )
    if loads.effects:
        sources.append(f"given effects ({', '.join(dict.fromkeys(each.name for each in loads.effects))})")
    text = "; ".join(sources)
    return "Loads", text[0].upper() + text[1:]
