"""Which of the shear rules applies where along a member."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.bridge.deck import EndSupport
from engine.bridge.sections import Face
from engine.cs455 import shear
from engine.cs455.moment_formulae import yield_force
from engine.cs455.shear import ShearBasis
from engine.mechanics.arrays import Floats
from engine.members.layout import Support
from engine.members.member import Member
from engine.members.sections import FACES
from engine.members.webs import web_basis
from engine.members.zones import distinct
from engine.record import SILENT, Sheet, Term, least, total


def _root(function: Callable[[float], float], a: float, b: float) -> float:
    """Of a function that is nearly straight between two places, and changes sign. SciPy is slow to import."""
    for _ in range(30):
        x = a - function(a) * (b - a) / ((function(b) - function(a)) or 1)
        if abs(function(x)) < 1e-4:
            break
        a, b = (x, b) if function(x) * function(a) > 0 else (a, x)
    return x


@dataclass(frozen=True)
class ShearRule:
    """The rules for a length of deck. A support of None stands for the rule away from supports."""

    basis: ShearBasis
    #: The support that the shear flows to, if it is within 3d; then any other that might give less.
    supports: tuple[Support | None, ...]
    #: Whether the links count only while Equation 5.9.1 is met.
    conditional: bool


class ShearRules:
    def __init__(self, member: Member) -> None:
        self.member = member
        self.parts = list(itertools.pairwise(member.steps))
        self._areas = {face: [self._bonded_area((a + b) / 2, face) for a, b in self.parts] for face in FACES}
        self._bases = member.bases
        self._factors: dict[tuple[ShearBasis, Support], Term] = {}

    def _bonded_area(self, x: float, face: Face) -> float:
        weakest = self.member.anchorages.weakest
        layers = self.member.shear_section(x, face).tension
        return sum(each.area for each in layers if not ((weak := weakest(each.name, x)) and weak.share == 0))

    def continuing_area(self, x: float, face: Face, d: float, near: list[Support]) -> float:
        """The least tension steel within d either way, and as far as a support within 3d, but not past its end."""
        ends = self.member.ends
        first, last = (0 if each.cantilevered else self.member.front_face(each) for each in ends)
        hinges = self.member.layout.hinges
        # Bars stop short of a hinge, so within d of one they count as they do there.
        first = max([first, *(each + d / 1e3 for each in hinges if each < x)])
        last = min([last or self.member.length, *(each - d / 1e3 for each in hinges if each >= x)])
        reach = [x - d / 1e3, x + d / 1e3, *(each.x for each in near)]
        x = min(max(x, first), last) if any(abs(x - each) < d / 1e3 for each in hinges) else x
        start, end = min(max(min(reach), first), x), max(min(max(reach), last), x)
        return min(
            area
            for (a, b), area in zip(self.parts, self._areas[face], strict=True)
            if a <= end and start <= b
        )

    def rule(self, x: float, face: Face, sign: int, sheet: Sheet = SILENT) -> ShearRule:
        return self.rules(x, face, sheet)[sign]

    def rules(self, x: float, face: Face, sheet: Sheet = SILENT) -> dict[int, ShearRule]:
        """By the sign of the shear. Positive shear flows to the support on the left."""
        span = self.member.span_at(x)
        section = self.member.section(x, face, sheet) if sheet.keep else self.member.shear_section(x, face)
        d = self.member.effective_depth(section)
        near = [each for each in span.supports() if each.distance(x) <= 3 * d]
        area = self.continuing_area(x, face, d, near)
        if sheet.keep or (section, area) not in self._bases:
            self._bases[section, area] = web_basis(sheet, self.member.builder(x), section, area)
        basis, ends = self._bases[section, area], [each for each in near if self.anchors(each, x, face)]
        found = {}
        for sign, toward in ((1, span.left), (-1, span.right)):
            supports = (toward if toward in near else None, *(each for each in ends if each != toward))
            if supports[0] and supports[0].x in self.member.layout.unborne:
                # With no bearing under it, its shear is not enhanced.
                supports = (None, *supports)
            found[sign] = ShearRule(basis, supports, basis.links is not None and not ends)
        return found

    @staticmethod
    def anchors(support: Support, x: float, face: Face) -> bool:
        """Whether the tension steel ends at this support. Top steel runs on into a cantilever."""
        return support.inward * (x - support.x) > 0 and (face == "sagging" or not support.cantilevered)

    def anchorage_force(self, sheet: Sheet, support: Support) -> Term:
        assert isinstance(support.given, EndSupport)
        x, anchorages = self.member.front_face(support), self.member.anchorages
        section, options = self.member.shear_section(x, "sagging"), []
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
            at_3d = self.member.front_face(support) + support.inward * 3 * basis.d.value / 1e3
            z = shear.flexural_lever_arm(sheet, self.member.shear_section(at_3d, "sagging"))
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
            note = "Top bars have no known anchorage at an end support, so the lower bound is used, without links."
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
                x
                for x, (a, b) in zip(self.member.steps[1:-1], itertools.pairwise(areas), strict=True)
                if a != b
            ]
            for start, end in self.parts:
                d = self.member.effective_depth(self.member.shear_section((start + end) / 2, face)) / 1e3
                places = [x + side * d for x in steps for side in (-1, 1)]
                for span in self.member.spans:
                    for support in span.supports():
                        places += self._at_3d(support, face, max(start, span.start), min(end, span.end))
                found += [x for x in places if start < x < end]
        return found

    def _at_3d(self, support: Support, face: Face, start: float, end: float) -> list[float]:
        """Where, between two positions on one side of a support, a section is its own 3d from it."""

        def beyond(x: float) -> float:
            inside = min(max(x, start + 1e-9), end - 1e-9)
            return support.distance(x) - 3 * self.member.effective_depth(
                self.member.shear_section(inside, face)
            )

        reach = self.member.reach_of_a_defect
        if start >= end or min(abs(start - support.x), abs(end - support.x)) > reach:
            return []
        # In a haunch, d may grow as fast as the distance does.
        ends = np.linspace(start, end, 5 if self.member.zones.at((start + end) / 2).haunch else 2).tolist()
        return [_root(beyond, a, b) for a, b in itertools.pairwise(ends) if beyond(a) * beyond(b) <= 0]

    def pieces(self, further: Sequence[float]) -> list[float]:
        """The positions, in order, between which nothing steps or turns."""
        member = self.member
        loads = [load.at_m for load in member.layout.permanent_loads if load.at_m is not None]
        edges = [*member.layout.hinges, *member.steps, *loads, *self.critical_positions(), *further]
        edges = distinct(edges, member.length, [*member.layout.supports])
        floors = [x for piece in itertools.pairwise(edges) for x in self._floor_positions(*piece)]
        return distinct(floors, member.length, edges)

    def _floor_positions(self, start: float, end: float) -> list[float]:
        """Where, between two critical positions, Equation 5.6c comes down to its lower bound."""
        middle, found = (start + end) / 2, []
        reach = 3 * self.member.builder(middle).profile.depth
        for support in (each for each in self.member.ends if each.distance(middle) <= reach):
            rule = self.rule(middle, "sagging", support.inward)
            if rule.supports[0] == support and rule.basis.links is None:
                basis = rule.basis
                share = (
                    self.anchorage_factor(SILENT, basis, support)
                    * basis.concrete
                    / shear.least_resistance(basis)
                )
                found.append(
                    self.member.front_face(support) + support.inward * float(3 * basis.d * share) / 1e3
                )
        return [x for x in found if start < x < end]
