"""Shear in one direction of a solid slab, or along one of its edge zones (6.5, 6.13). It is for each metre of width."""

import functools
import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.bridge.deck import EndSupport
from engine.bridge.sections import Face
from engine.checks.check import ALWAYS, Check, Parts, Quantity, Tabulate, Words, Working, limit_on
from engine.checks.shear import clause_away_from_supports, links_ruled_out, steel_force
from engine.checks.shear_rules import ShearRules
from engine.cs455 import shear
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT
from engine.members.layout import Support
from engine.members.member import Member
from engine.members.sections import FACES
from engine.record import SILENT, Sheet, Term, least, total

#: A place that is within this share of 3d from a support is checked by the rules for both sides of that step.
_AT_3D = 0.12
#: Directions that are further than this from a site's own, in degrees, take the weaker face.
_ALIGNED = 46
_rules = functools.lru_cache(64)(ShearRules)


class Near(NamedTuple):
    """A support in line with the shear."""

    #: From its edge, in mm.
    distance: float
    #: Whether the shear flows to it, and it bears there.
    enhances: bool
    #: Where the bars end on it: what is known of their anchorage, and its position along their member.
    end: tuple[EndSupport, float] | None
    #: Whether the slab ends there and is free to turn, so that it cannot hog.
    simple: bool


@dataclass(frozen=True)
class SlabShear:
    """The resistance of one face."""

    #: Each member whose bars run at an angle to x, with its position.
    layers: tuple[tuple[Member, float], ...]
    x: float
    angle: float
    face: Face
    supports: tuple[Near, ...]
    edge_zone: bool
    #: Whether any links count. They do only in the direction for which Equation 5.9.1 can be checked.
    with_links: bool

    def _aligned(self, member: Member, angle: float) -> tuple[float, float]:
        """The tension steel in each metre, and the share of it that acts in this direction."""
        d = member.effective_depth(member.shear_section(self.x, self.face))
        area = _rules(member).continuing_area(self.x, self.face, d, [])
        held = 2 * d >= member.section(self.x, self.face).profile.depth
        return held * area / member.width(self.x), math.cos(math.radians(angle - self.angle)) ** 2

    @functools.cached_property
    def main(self) -> tuple[Member, float]:
        """The layer that gives most of that steel."""
        return max(self.layers, key=lambda each: (math.prod(own := self._aligned(*each)), own[0]))

    @property
    def has_steel(self) -> bool:
        return any(self._aligned(*each)[0] for each in self.layers)

    def basis(self, sheet: Sheet) -> shear.ShearBasis:
        member, terms = self.main[0], []
        section = (
            member.section(self.x, self.face, sheet)
            if sheet.keep
            else member.shear_section(self.x, self.face)
        )
        for number, layer in enumerate(self.layers, 1):
            area, share = self._aligned(*layer)
            note = f"Section {layer[0].builder(self.x).name}, at {layer[1]:g}°. "
            note += f"k_{number} is cos² of its angle to the shear."
            own = sheet.given("6.1", "Tension steel in each metre", f"A_{number}", area, "mm²", note)
            terms.append(own * Term(f"k_{number}", share))
        area_term = total(terms) * Term("b", member.width(self.x))
        aligned = sheet.step("6.1", "Tension steel in this direction", "A_s", area_term, "mm²")
        if self.edge_zone:
            sheet.remark(
                "6.13", "Edge zone", "It is a beam" + (", and has no links." if section.slab else ".")
            )
            section = replace(section, solid_slab=False)
        if not self.with_links or (self.edge_zone and section.slab):
            section = replace(section, shear_steel=())
        return shear.basis_with_steel(sheet, section, aligned)

    @functools.cached_property
    def silent(self) -> shear.ShearBasis:
        return self.basis(SILENT)

    def _anchorage(self, sheet: Sheet, basis: shear.ShearBasis, near: Near) -> Term:
        """What is known is of the heaviest bars. All are taken to be anchored for the stress that those are."""
        title, (member, _) = (
            "Factor for short anchorage",
            max(self.layers, key=lambda e: self._aligned(*e)[0]),
        )
        if not near.end:
            return sheet.given("5.6.3", title, "Gamma", 1, note="The bars continue over the support.")
        (given, x), names = near.end, member.builder(self.x).tension_names("sagging")
        if given.anchorage_force_kn is None and not names & member.anchorages.detailed:
            return sheet.given("Eq 5.6d", title, "Gamma", 0, note="No anchorage is known for these bars.")
        support = Support(min(max(x, 0), member.length), given, 1 if x <= self.x else -1)
        area = sum(each.area for each in member.shear_section(member.front_face(support), "sagging").tension)
        bars = (each for own, _ in self.layers for each in own.shear_section(self.x, "sagging").tension)
        stress = least(
            _rules(member).anchorage_force(sheet, support) / Term("A_b", max(area, 1e-9)),
            Term("f_d", min(float(each.design_stress()) for each in bars)),
        )
        force = sheet.step("Eq 5.6d", "Anchorage force in this direction", "F_ua", stress * basis.area, "N")
        return shear.anchorage_factor(sheet, basis, shear.flexural_lever_arm(sheet, basis.section), force)

    def _near(self, sheet: Sheet, basis: shear.ShearBasis, near: Near) -> Term:
        d, factor = float(basis.d), self._anchorage(sheet, basis, near)
        distance = min(near.distance, 3 * d) if near.enhances else 3 * d
        basis = basis.without_links() if near.end and not float(factor) else basis
        further = min(distance + d, 3 * d)
        # Sections are d apart. If the lower bound is reached before the next, it is taken here.
        if not basis.links and 3 * d / further * float(factor * basis.concrete) <= float(
            shear.least_resistance(basis)
        ):
            distance = further
        return shear.resistance_near_support(sheet, basis, distance, factor)

    def _within(self, d: float) -> list[Near]:
        return [
            each
            for each in self.supports
            if each.distance <= 3 * d * (1 + _AT_3D) and (each.enhances or each.end)
        ]

    def resistance(self, sheet: Sheet, *, linked: bool = True) -> Term:
        """In kN/m."""
        basis = self.basis(sheet) if sheet.keep else self.silent
        basis, d = basis if linked or not basis.links else links_ruled_out(sheet, basis), float(basis.d)
        options = [functools.partial(self._near, basis=basis, near=each) for each in self._within(d)]
        if not any(e.enhances and e.distance < 3 * d * (1 - _AT_3D) for e in self.supports):
            options.append(functools.partial(shear.resistance_away_from_supports, basis=basis))
        whole = (min(options, key=lambda option: float(option(SILENT))) if options[1:] else options[0])(sheet)
        member = self.main[0]
        each_metre = Term("F_c", member.condition_factor) * whole / Term("b", member.width(self.x)) / 1000
        return sheet.step("6.5", "Resistance of each metre", "V_R", each_metre, "kN/m")

    @property
    def clause(self) -> str:
        basis = self.silent
        if self.edge_zone or not self._within(float(basis.d)):
            return "6.13" if self.edge_zone else clause_away_from_supports(basis)
        return "Eq 5.9c" if basis.links else "Eq 5.6c"

    def steel_limit(self) -> Floats | None:
        """Equation 5.9.1 on M and V for each metre, where the links count only while it is met."""
        basis, member = self.silent, self.main[0]
        if not basis.links or any(each.end for each in self._within(float(basis.d))):
            return None
        per_moment, per_shear, credit = steel_force(basis)
        force = float(shear.longitudinal_capacity(SILENT, member.section(self.x, self.face))) / 1e3
        limit = (
            member.condition_factor * (credit + force * self._aligned(*self.main)[1]) / member.width(self.x)
        )
        return np.array([per_moment, per_shear, limit])


@dataclass(eq=False)
class SlabShearCheck(Check):
    limits: Floats
    rule: SlabShear
    linked: bool = True
    effect = "shear"

    @property
    def sections(self) -> Sequence[tuple[Member, float]]:
        return [
            (each, self.rule.x)
            for each in dict.fromkeys([self.rule.main[0], *(e for e, _ in self.rule.layers)])
        ]

    def family(self, pair: int) -> Hashable:
        return self.effect

    @property
    def words(self) -> Words:
        title = (
            "Shear and twisting in the edge zone"
            if self.rule.edge_zone
            else f"Shear at {round(self.rule.angle) % 180}° to the road"
        )
        title += "" if self.linked else ", with links ruled out by the main steel"
        name = "shear with M_nt / b_e" if self.rule.edge_zone else "shear"
        return Words(
            "shear", title, self.rule.clause if self.linked else "5.9.1", quantity=Quantity(name, "V", "kN/m")
        )

    def working(self, actions: Floats, *, failed: bool) -> Working:
        sheet = Sheet()
        self.rule.resistance(sheet, linked=self.linked)
        return Working([sheet.calculation(f"Shear resistance of the slab, in {self.rule.face}")])

    def second_limit(self, sheet: Sheet, pair: int, first: Parts, tabulate: Tabulate) -> tuple[Term, Term]:
        second = self.limits[pair, 1]
        if self.linked:
            sheet.remark("5.6", "Second limit", "That face must be in tension.")
            quantity = Quantity(f"{self.rule.face} moment", "M", "kNm/m")
        else:
            sheet.remark(
                "5.9.1", "Second limit", "The force in the tension steel must be more than it can carry."
            )
            quantity = Quantity("force in the tension steel", "F", "kN/m")
        parts = tabulate(sheet, second[:LIMIT], quantity)
        return Term("L", float(second[LIMIT])) - parts.fixed, parts.traffic


@functools.lru_cache(4096)
def slab_shear_checks(
    layers: tuple[tuple[Member, float], ...],
    x: float,
    angle: float,
    turn: float,
    supports: tuple[Near, ...],
    edge_zone: bool,
) -> list[SlabShearCheck]:
    """For shear along `angle` + `turn`, where a site's V and M are along `angle`, and N is the shear square to it.

    A face with no steel of its own is never taken to be in tension: bending sees to that. Nor is the top within 3d of
    a simple end, where only twisting or a corner can make it so.
    """
    along, across = round(math.cos(math.radians(turn)), 12), round(math.sin(math.radians(turn)), 12)
    aligned = abs(along) > math.cos(math.radians(_ALIGNED))
    rules = [SlabShear(layers, x, angle + turn, face, supports, edge_zone, aligned) for face in FACES]
    rules = [each for each in rules if each.has_steel] or rules[:1]
    if any(e.simple and e.distance <= 3 * (1 + _AT_3D) * float(rules[0].silent.d) for e in supports):
        rules = rules[:1]

    def check(rule: SlabShear, second: Floats, *, linked: bool = True) -> SlabShearCheck:
        first = limit_on(v=along, n=across, limit=float(rule.resistance(SILENT, linked=linked)))
        return SlabShearCheck(np.array([[first, second]]), rule, linked)

    def sign(rule: SlabShear) -> int:
        return 1 if rule.face == "sagging" else -1

    weaker, *stronger = sorted((check(each, ALWAYS) for each in rules), key=lambda e: e.limits[0, 0, LIMIT])
    found = [weaker]
    if aligned and stronger and stronger[0].limits[0, 0, LIMIT] > 1.01 * weaker.limits[0, 0, LIMIT]:
        found = [*stronger, check(weaker.rule, limit_on(m=sign(weaker.rule)))]
    for rule in rules:
        if (steel := rule.steel_limit()) is not None:
            second = limit_on(
                m=sign(rule) * steel[0], v=along * steel[1], n=across * steel[1], limit=steel[2]
            )
            found.append(check(rule, second, linked=False))
    return found
