"""Which of the shear rules applies where along a line beam."""

import itertools
from dataclasses import dataclass
from typing import final

import numpy as np

from engine.bridge.deck import EndSupport
from engine.bridge.sections import Face
from engine.cs455 import shear
from engine.cs455.moment_formulae import yield_force
from engine.cs455.shear import ShearBasis
from engine.mechanics.arrays import Floats
from engine.rating.beams.truss import eurocode_concrete
from engine.rating.beams.webs import web_basis
from engine.rating.line_deck import LineDeck, Support
from engine.rating.sections import FACES
from engine.rating.zones import distinct
from engine.record import SILENT, Sheet, Term, least, total


@dataclass(frozen=True)
class ShearRule:
    """The rules for a length of deck. A support of None stands for the rule away from supports."""

    basis: ShearBasis
    #: The support that the shear flows to, if it is within 3d; then any other that might give less.
    supports: tuple[Support | None, ...]
    #: Whether the links count only while Equation 5.9.1 is met.
    conditional: bool


class LineShear:
    def __init__(self, deck: LineDeck) -> None:
        self.deck = deck
        #: Between these positions the steel that is present does not change.
        self.edges = distinct(deck.anchorages.edges(), deck.length, deck.zones.edges)
        self.parts = list(itertools.pairwise(self.edges))
        self._areas = {face: [self._bonded_area((a + b) / 2, face) for a, b in self.parts] for face in FACES}
        self._bases = deck.bases
        self._factors: dict[tuple[ShearBasis, Support], Term] = {}
        for zone in deck.zones if deck.given.shear_method == "variable_angle_truss" else ():
            if zone.builder.given.links:
                # Concrete that the Eurocode does not cover is refused before any traffic is placed.
                eurocode_concrete(SILENT, zone.damage.concrete, deck.bridge.eurocode)

    def _bonded_area(self, x: float, face: Face) -> float:
        weakest = self.deck.anchorages.weakest
        layers = self.deck.shear_section(x, face).tension
        return sum(each.area for each in layers if not ((weak := weakest(each.name, x)) and weak.share == 0))

    def _continuing_area(self, x: float, face: Face, d: float, near: list[Support]) -> float:
        """The least tension steel within d either way, and as far as a support within 3d, but not past its end."""
        ends = self.deck.ends
        first, last = (0 if each.cantilevered else self.deck.front_face(each) for each in ends)
        last = last or self.deck.length
        reach = [x - d / 1e3, x + d / 1e3, *(each.x for each in near)]
        start, end = min(max(min(reach), first), x), max(min(max(reach), last), x)
        return min(
            area
            for (a, b), area in zip(self.parts, self._areas[face], strict=True)
            if a <= end and start <= b
        )

    @final
    def rule(self, x: float, face: Face, sign: int, sheet: Sheet = SILENT) -> ShearRule:
        return self.rules(x, face, sheet)[sign]

    def rules(self, x: float, face: Face, sheet: Sheet = SILENT) -> dict[int, ShearRule]:
        """By the sign of the shear. Positive shear flows to the support on the left."""
        member = self.deck.members[self.deck.member_index(x)]
        section = self.deck.section(x, face, sheet) if sheet.keep else self.deck.shear_section(x, face)
        d = self.deck.effective_depth(section)
        near = [each for each in member.supports() if each.distance(x) <= 3 * d]
        area = self._continuing_area(x, face, d, near)
        if sheet.keep or (section, area) not in self._bases:
            self._bases[section, area] = web_basis(sheet, self.deck.zones.at(x).builder, section, area)
        basis, ends = self._bases[section, area], [each for each in near if self.anchors(each, x, face)]
        return {
            sign: ShearRule(
                basis,
                (toward if toward in near else None, *(each for each in ends if each != toward)),
                basis.links is not None and not ends,
            )
            for sign, toward in ((1, member.left), (-1, member.right))
        }

    @staticmethod
    def anchors(support: Support, x: float, face: Face) -> bool:
        """Whether the tension steel ends at this support. Top steel runs on into a cantilever."""
        return support.inward * (x - support.x) > 0 and (face == "sagging" or not support.cantilevered)

    def anchorage_force(self, sheet: Sheet, support: Support) -> Term:
        assert isinstance(support.given, EndSupport)
        x, anchorages = self.deck.front_face(support), self.deck.anchorages
        section, options = self.deck.shear_section(x, "sagging"), []
        if (stated := support.given.anchorage_force_kn) is not None:
            force = sheet.given(
                "Eq 5.6d", "Anchorage force at the support, as entered", "F_0", stated * 1e3, "N"
            )
            weak = [found for each in section.tension if (found := anchorages.weakest(each.name, x))]
            if weak:
                force = anchorages.bond_share(sheet, min(weak, key=lambda each: each.share), "") * force
            options.append(force)
        detailed = [each for each in section.tension if each.name in anchorages.detailed]
        if stated is None or len(detailed) == len(section.tension):
            forces = [
                Term(f"F_ub{each.tag}", anchorages.developed(sheet, each.name, x).value) for each in detailed
            ]
            options.append(
                total([least(f, each.yield_force()) for f, each in zip(forces, detailed, strict=True)])
            )
        else:
            options.append(Term("F_y", yield_force(SILENT, section).value))
        force = least(*options) if len(options) > 1 else options[0]
        note = "No more than the yield force of the bars at the front face of the support."
        return sheet.step("Eq 5.6d", "Anchorage force", "F_ub", force, "N", note=note)

    def anchorage_factor(self, sheet: Sheet, basis: ShearBasis, support: Support) -> Term:
        if sheet.keep or (basis, support) not in self._factors:
            at_3d = self.deck.front_face(support) + support.inward * 3 * basis.d.value / 1e3
            z = shear.flexural_lever_arm(sheet, self.deck.shear_section(at_3d, "sagging"))
            self._factors[basis, support] = shear.anchorage_factor(
                sheet, basis, z, self.anchorage_force(sheet, support)
            )
        return self._factors[basis, support]

    def resistance(
        self, sheet: Sheet, x: Floats, face: Face, basis: ShearBasis, support: Support | None
    ) -> Term:
        """In N, at positions that share one rule."""
        if support is None:
            return shear.resistance_away_from_supports(sheet, basis)
        title = "Factor for short anchorage"
        if not self.anchors(support, float(x[0]), face):
            factor = sheet.given("5.6.3", title, "Gamma", 1, note="The bars continue over the support.")
        elif face == "sagging":
            factor = self.anchorage_factor(sheet, basis, support)
        else:
            note = "No anchorage is known for top bars at an end support, so only the lower bound is used."
            factor, basis = sheet.given("Eq 5.6d", title, "Gamma", 0, note=note), basis.without_links()
        distance = np.abs(x - support.x) * 1e3 - support.given.bearing_edge_mm
        return shear.resistance_near_support(
            sheet, basis, distance[0].round(1) if sheet.keep else distance, factor
        )

    def critical_positions(self) -> list[float]:
        """Where a shear resistance steps or turns: 3d from supports, d from a change of steel, and the floor."""
        found = []
        for face in FACES:
            areas = self._areas[face]
            steps = [
                x for x, (a, b) in zip(self.edges[1:-1], itertools.pairwise(areas), strict=True) if a != b
            ]
            for start, end in self.parts:
                d = self.deck.effective_depth(self.deck.shear_section((start + end) / 2, face)) / 1e3
                places = [x + side * d for x in steps for side in (-1, 1)]
                for member in self.deck.members:
                    for support, side in ((member.left, 1), (member.right, -1)):
                        x = (
                            support.x + side * (support.given.bearing_edge_mm / 1e3 + 3 * d)
                            if support
                            else -1
                        )
                        places += [x] if member.start < x < member.end else []
                found += [x for x in places if start < x < end]
        return found

    def floor_positions(self, start: float, end: float) -> list[float]:
        """Where, between two critical positions, Equation 5.6c comes down to its lower bound."""
        middle, found = (start + end) / 2, []
        reach = 3 * self.deck.zones.at(middle).builder.profile.depth
        for support in (each for each in self.deck.ends if each.distance(middle) <= reach):
            rule = self.rule(middle, "sagging", support.inward)
            if rule.supports[0] == support and rule.basis.links is None:
                basis = rule.basis
                share = (
                    self.anchorage_factor(SILENT, basis, support)
                    * basis.concrete
                    / shear.least_resistance(basis)
                )
                found.append(
                    self.deck.front_face(support) + support.inward * float(3 * basis.d * share) / 1e3
                )
        return [x for x in found if start < x < end]
