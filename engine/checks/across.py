"""Moment and shear in what spans across a deck: the slab, diaphragms and edge cantilevers.

Each takes the weakest section within a length of the deck. Shear is not enhanced near the beams, and takes the
weaker face to be in tension.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.bridge.sections import Face
from engine.checks.check import (
    ALWAYS,
    SHEAR,
    Check,
    Parts,
    Tabulate,
    Words,
    Working,
    limit_on,
    moment_on,
    with_condition,
)
from engine.checks.shear import clause_away_from_supports, links_ruled_out, steel_force, steel_force_working
from engine.cs455 import shear
from engine.cs455.moment import moment_clause, moment_resistance
from engine.cs455.section import Section
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT, M
from engine.members.member import Member
from engine.record import SILENT, Sheet, Term


def _basis(sheet: Sheet, section: Section, alignment: float) -> shear.ShearBasis:
    if alignment < 1:
        sheet.remark("6.1", "Skew bars", f"A_s is {alignment:.3f} of their area, as in Equation 6.2.2.")
    return shear.shear_basis(sheet, section, alignment * sum(each.area for each in section.tension))


class _Shear(NamedTuple):
    basis: shear.ShearBasis
    #: In kN: the resistance with the links and without them, and the force that the tension steel can carry.
    linked: float
    unlinked: float
    steel: float


@functools.lru_cache(256)
def _shear(section: Section, alignment: float) -> _Shear:
    basis = _basis(SILENT, section, alignment)
    linked, plain = (shear.resistance_away_from_supports(SILENT, e) for e in (basis, basis.without_links()))
    return _Shear(
        basis, *(float(each) / 1e3 for each in (linked, plain, shear.longitudinal_capacity(SILENT, section)))
    )


@dataclass(eq=False)
class AcrossCheck(Check):
    effect: str
    limits: Floats
    member: Member
    #: Where the weakest section lies.
    x: float
    face: Face
    #: The square of the cosine of the angle between the bars and the span, at worst.
    alignment: float
    #: For shear once 5.9.1 has ruled out the links: where the tension steel is weakest.
    steel_at: float | None = None
    actions_apart = True

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return [(self.member, self.x)]

    @functools.cached_property
    def needs(self) -> tuple[bool, int]:
        """Whether it needs a shear, and the sign of any moment that it needs."""
        return self.effect == "shear", int(np.sign(self.limits[..., M].sum()))

    @property
    def words(self) -> Words:
        section = self.member.section(self.x, self.face)
        if self.effect == "moment":
            clause = moment_clause(section, self.member.moment_method)
            return Words("moment", f"Transverse {self.face} moment", clause, quantity=moment_on(self.face))
        if self.steel_at is not None:
            return Words(
                "shear", "Transverse shear, with links ruled out by the main steel", "5.9.1", quantity=SHEAR
            )
        clause = clause_away_from_supports(_shear(section, self.alignment).basis)
        return Words("shear", "Transverse shear", clause, quantity=SHEAR)

    def working(self, actions: Floats, *, failed: bool) -> Working:
        sheet, member, bending = Sheet(), self.member, self.effect == "moment"
        section = member.section(self.x, self.face, sheet, links=not bending)
        if bending:
            resistance = moment_resistance(sheet, section, member.moment_method)
        else:
            basis = _basis(sheet, section, self.alignment)
            if self.steel_at is not None:
                shear.flexural_lever_arm(sheet, section)
                shear.longitudinal_capacity(sheet, section)
                basis = links_ruled_out(sheet, basis)
            resistance = shear.resistance_away_from_supports(sheet, basis)
        with_condition(sheet, member, resistance, "Nmm" if bending else "N")
        what = self.words.quantity.name.capitalize()
        return Working(
            [sheet.calculation(f"{what} resistance across the deck: section {member.builder(self.x).name}")]
        )

    def second_limit(self, sheet: Sheet, pair: int, first: Parts, tabulate: Tabulate) -> tuple[Term, Term]:
        assert self.steel_at is not None
        moments = tabulate(sheet, limit_on(m=np.sign(self.limits[pair, 1, M]))[:LIMIT], moment_on(self.face))
        basis = _shear(self.member.section(self.steel_at, self.face), self.alignment).basis
        return steel_force_working(sheet, self.member, self.steel_at, self.face, basis, moments, first)


def across_checks(
    member: Member, reach: tuple[float, float], faces: tuple[Face, ...], alignment: float
) -> list[AcrossCheck]:
    """Shear is positive in the sense that is adverse."""

    def weakest(face: Face, figure: Callable[[_Shear], float]) -> tuple[float, float]:
        return member.weakest(*reach, lambda x: figure(_shear(member.section(x, face), alignment)))

    def made(
        effect: str, first: Floats, second: Floats, x: float, face: Face, steel_at: float | None = None
    ) -> AcrossCheck:
        return AcrossCheck(effect, np.array([[first, second]]), member, x, face, alignment, steel_at)

    (least, x), weaker = min((weakest(face, lambda e: e.linked), face) for face in faces)
    found = [made("shear", limit_on(v=1, limit=least), ALWAYS, x, weaker)]
    for face in faces:
        sign = 1 if face == "sagging" else -1
        moment, x = member.weakest(*reach, functools.partial(member.moment_resistance, face=face))
        found.append(made("moment", limit_on(m=sign, limit=moment), ALWAYS, x, face))
        if member.builder(0).given.shear_steel():
            (plain, x), (force, at) = weakest(face, lambda e: e.unlinked), weakest(face, lambda e: e.steel)
            per_moment, per_shear, credit = steel_force(_shear(member.section(at, face), alignment).basis)
            second = limit_on(
                m=sign * per_moment, v=per_shear, limit=force + credit * member.condition_factor
            )
            found.append(made("shear", limit_on(v=1, limit=plain), second, x, face, at))
    return found
