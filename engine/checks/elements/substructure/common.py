"""What the kinds of substructure share. In plan, a section's top face is +y and its right face is +x."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.bridge import sections as given
from engine.bridge.elements.base import ElementLoads
from engine.bridge.shapes import Rectangle
from engine.checks.check import Words
from engine.checks.elements.context import Context
from engine.checks.finding import Finding, worst_of_each
from engine.checks.tabulated import solved
from engine.cs455.materials import Concrete
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.combinations import HEADINGS, MX, MY, Action, Loads, N
from engine.loading.figures import unit_weight
from engine.mechanics.arrays import Flags, Floats
from engine.members.damage import Damage
from engine.record import SILENT, Sheet, Term, greatest
from engine.results.pictures import Mark

#: A resistance is never taken as less than this, so that a ratio stays finite.
TINY = 1e-3


def plain_section(size_x: float, size_y: float, concrete: str) -> given.Section:
    shape = Rectangle.model_construct(type="rectangle", width_mm=size_x, depth_mm=size_y)
    return given.Section.model_construct(member="beam", shape=shape, concrete=concrete)


def refuse_lightweight(concrete: Concrete, kind: str) -> None:
    if concrete.lightweight:
        message = f"is lightweight, and CS 455 1.1 does not cover {kind} lightweight aggregate concrete"
        raise InputError(f"{concrete.name} {message}", ("concrete",))


def worst(sheet: Sheet, options: Sequence[Callable[[Sheet], Term]]) -> Term:
    """The greatest of several uses of a resistance. Only its working is kept."""
    values = [option(SILENT).value for option in options]
    if sheet.keep:
        return options[int(np.argmax(values))](sheet)
    return Term("u", functools.reduce(np.maximum, values))


def either(sheet: Sheet, condition: Flags, option: Callable[[Sheet, bool], Term]) -> Term:
    """The option that holds for each row."""
    if np.all(condition) or not np.any(condition):
        return option(sheet, bool(np.all(condition)))
    return Term("", np.where(condition, option(SILENT, True).value, option(SILENT, False).value))


def own_weight(loading_set: LoadingSet, title: str, effects: Floats, kind: str = "concrete") -> Loads:
    """`effects` are unfactored."""
    factors = loading_set.factors
    gammas = (each.value * factors.gamma_f3.value for each in (getattr(factors, kind), factors.relieving))
    return Loads((tuple(Action(title, gamma * effects, gamma) for gamma in gammas),))


def weight_of(context: Context, concrete: str, name: str, size: str, effects: Floats) -> Loads:
    """`effects` are those of 1 kN/m³. Lightweight concrete is as heavy as any where that is adverse."""
    normal = context.loading_set.concrete_density_kg_m3.value
    light = getattr(context.bridge.materials[concrete], "lightweight", None)
    heavy, relieving = (
        own_weight(
            context.loading_set, f"Weight of {name}: {size} × {weight:.5g} kN/m³", effects * weight
        ).fixed[0][index]
        for index, weight in enumerate(map(unit_weight, (normal, light.density_kg_m3 if light else normal)))
    )
    return Loads(((heavy, relieving),))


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


def where_damaged(finding: Finding, damage: Damage, sound: Damage) -> Finding:
    if damage == sound:
        return finding
    place = ", ".join(filter(None, (finding.words.part, "where it has deteriorated")))
    return replace(finding, words=replace(finding.words, part=place))


def load_sources(loads: ElementLoads) -> tuple[str, str]:
    sources = []
    for each in loads.reactions:
        under = f" under members {', '.join(map(str, each.members))}" if each.members else ""
        offsets = [f"{v:g} mm along {axis}" for axis, v in (("x", each.x_mm), ("y", each.y_mm)) if v]
        offsets += [f"about {each.centre_m:g} m from the near edge"] if each.centre_m is not None else []
        offsets += [f"on two lines {each.bearings_apart_mm:g} mm apart"] if each.bearings_apart_mm else []
        offsets += [f"from the span on its {each.side} alone"] if each.side else []
        seat = each.title.lower() + (f" of {each.deck}" if each.deck else "")
        sources.append(", ".join([f"{each.share:g} × the reaction at {seat}{under}", *offsets]))
    if member := loads.member:
        sources.append(
            f"imported member {member.name}" + ("" if member.at_m is None else f" at {member.at_m:g} m")
        )
    if above := loads.crosshead:
        sources.append(f"crosshead {above.name}, at {above.at_m:g} m along it")
    if loads.effects:
        sources.append(f"given effects ({', '.join(dict.fromkeys(each.name for each in loads.effects))})")
    text = "; ".join(sources)
    return "Loads", text[0].upper() + text[1:]


def points(values: Iterable[Iterable[float]]) -> tuple[tuple[float, float], ...]:
    return tuple((round(float(x), 1) + 0, round(float(y), 1) + 0) for x, y in values)


def mark(kind: Any, role: Any, *places: Any, label: str = "") -> Mark:
    return Mark(kind=kind, role=role, points=tuple((float(x), float(y)) for x, y in places), label=label)


def dimensions(size_x: float, size_y: float) -> list[Mark]:
    """Below and to the left of something that is centred on the origin."""
    x, y, gap = size_x / 2, size_y / 2, 0.09 * max(size_x, size_y)
    return [
        Mark(
            kind="dimension",
            role="guide",
            points=points([(-x, -y - gap), (x, -y - gap)]),
            label=f"{size_x:g}",
        ),
        Mark(
            kind="dimension",
            role="guide",
            points=points([(-x - gap, -y), (-x - gap, y)]),
            label=f"{size_y:g}",
        ),
    ]


class Lowest:
    """Keeps the lowest finding of each effect. A check that holds up to the lowest so far is not solved."""

    def __init__(self, sound: Damage, headings: Sequence[str] = HEADINGS) -> None:
        self.sound, self.headings = sound, headings
        self._found: dict[str, Finding] = {}

    def add(
        self,
        check: Words,
        loads: Loads,
        usage: Callable[[Sheet, Floats], Term],
        damage: Damage,
        **working: Any,
    ) -> None:
        best = self._found.get(check.effect)
        if best and best.factor and loads.holds(lambda effects: usage(SILENT, effects).value, best.factor):
            return
        found = where_damaged(
            solved(check, loads, usage, headings=self.headings, **working), damage, self.sound
        )
        (self._found[check.effect],) = worst_of_each([found, *filter(None, [best])])

    def findings(self) -> list[Finding]:
        return list(self._found.values())
