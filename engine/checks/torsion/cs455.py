"""Torsion with coexistent shear and bending, by CS 455's own approach (5.22 (1))."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.bridge.beams import TorsionFlange
from engine.bridge.sections import bar_area
from engine.bridge.shapes import Rectangle
from engine.checks.check import ALWAYS, Quantity, Words, limit_on
from engine.checks.combined import CombinedCheck, mirrored
from engine.checks.torsion.twisted import Twisted, stated_effects
from engine.checks.truss import Truss
from engine.cs455 import shear, torsion
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import T, V
from engine.record import SILENT, Sheet, Term, greatest, least, total

EFFECT = "torsion"
#: Between the edges of the flat faces, the strut's slope changes by this ratio. They lie within 1.5% of Eq 5.23a.
_RATIO, _MOST_STEPS = 1.4, 8


class _Web(NamedTuple):
    modulus: Term
    v_max: Term
    basis: shear.ShearBasis
    #: The area within the median wall of a box.
    area: Term | None


class _ShearUse(NamedTuple):
    """The shear that needs no links, that which needs the rest of them, and the chord's pull for each unit of it."""

    free: Term
    links: Term
    pull: Term


def torsion_words(title: str, clause: str, name: str) -> Words:
    return Words(EFFECT, title, clause, quantity=Quantity(name, "T", "kNm"))


class Torsion:
    """`trusses` are given where the shear is carried by the variable angle truss."""

    def __init__(self, place: Twisted, trusses: list[Truss]) -> None:
        self.place, self.trusses, self.box = place, trusses, place.box is not None
        self.flanged = not (self.box or isinstance(place.builder.given.shape, Rectangle))

    def _web(self, sheet: Sheet) -> _Web:
        place, area = self.place, None
        basis = min(place.reinforced_bases(), key=lambda each: each.crushing.value)
        if self.box:
            (breadth, height), walls = place.sides(), place.walls()
            median = Term("b_o", breadth - sum(walls[:2]) / 2) * Term("h_o", height - sum(walls[2:]) / 2)
            area = sheet.step("Eq 5.17b", "Area within the median wall line", "A_o", median, "mm²")
            modulus = torsion.box_modulus(sheet, Term("h_w", min(walls)), area)
        else:
            modulus = torsion.rectangle_modulus(sheet, place.sides())
        crushing = shear.crushing_resistance(sheet, basis.section, basis.b_w, basis.d)
        return _Web(modulus, torsion.crushing_stress(sheet, crushing, basis.b_w, basis.d), basis, area)

    def _flange(self, sheet: Sheet, given: TorsionFlange, v_max: Term) -> Term | None:
        steel, sides = (
            self.place.builder.materials.steels[given.steel],
            (given.link_width_mm, given.link_height_mm),
        )
        figures = steel.strength, steel.gamma(), given.link_diameter_mm, given.corner_bar_mm, sides
        link = torsion.ClosedLink(bar_area(given.link_diameter_mm), given.link_spacing_mm, *figures)
        title, damage = f"Flange of {given.width_mm:g} × {given.depth_mm:g} mm", self.place.damage
        fault = torsion.link_objection(link) if given.tied else ("5.27", "its links do not tie it to the web")
        if damage.removed or damage.cracked or any(damage.losses.values()):
            fault = "A2.2", "the section has deteriorated here"
        sheet.remark(
            fault[0] if fault else "5.25", title, f"Not counted: {fault[1]}." if fault else "It counts."
        )
        if fault:
            return None
        modulus = torsion.rectangle_modulus(sheet, (given.width_mm, given.depth_mm))
        stress = torsion.steel_stress(Term("f_y", steel.strength), Term("gamma_ms", steel.gamma()))
        force = sheet.step(
            "Eq 5.23a", "Force in its bars", "F_L", Term("A_sL", given.spare_area_mm2) * stress, "N"
        )
        own = torsion.torsion_resistance(
            sheet,
            torsion.least_torque(sheet, damage.concrete, modulus, box=False),
            torsion.steel_torque(
                sheet, torsion.equivalent_area(sheet, link), force, torsion.link_force(sheet, link), link
            ),
            torsion.small_link_torque(sheet, modulus, v_max, link),
            box=False,
        )
        return Term("n", given.count) * least(own, modulus * v_max)

    def _flanges(self, sheet: Sheet) -> Term:
        described, found = self.place.builder.given.torsion, list[Term]()
        for given in described.flanges if described else ():
            if torque := self._flange(sheet, given, self._web(SILENT).v_max):
                found.append(
                    sheet.step("5.25", "Torque in such flanges", f"T_f{len(found) + 1}", torque, "Nmm")
                )
        return (
            sheet.step("5.25", "Torque that the flanges resist", "T_f", total(found), "Nmm")
            if found
            else Term("T_f", 0)
        )

    def _shear_use(self, sheet: Sheet) -> _ShearUse | None:
        """None where the shear resistance does not rely on the links."""
        place, bases = self.place, self.place.reinforced_bases()
        linked = [each.links.value for each in bases if each.links]
        if place.builder.given.tendons:
            # 8.25.1 counts links that 5.7.1 rules out, since it measures their spacing against d_t.
            linked = [
                (each.links or each.d * shear.force_per_length(each.section.shear_steel[0])).value
                for each in bases
            ]
        if not linked:
            return None
        gamma = place.end[0] if place.end else 1
        free, links = gamma * min(each.concrete.value for each in bases), gamma * min(linked)
        pull, note = (
            0 if place.end else 0.5,
            "V_uc and V_us, without enhancement" + (", times Γ" if gamma < 1 else ""),
        )
        if place.builder.given.tendons:
            free, note = 0, "The links are taken to carry all of the shear in a prestressed section"
        elif self.trusses:
            free, links = 0, min(each.best.links.value for each in self.trusses)
            pull = max(
                each.added_tension(SILENT, each.best.resistance).value / each.best.resistance.value
                for each in self.trusses
            )
            note = "The truss of 5.10, at its flattest"
        return _ShearUse(
            sheet.given("5.20", "Shear that needs no links", "V_0", free, "N", f"{note}."),
            sheet.given("5.20", "Further shear that takes all of the links", "V_1", max(links, 1e-3), "N"),
            Term("k_V", pull),
        )

    def _steel(self, sheet: Sheet, web: _Web, link: torsion.ClosedLink, effects: tuple[Term, ...]) -> Term:
        tension, force, moment, _ = effects
        flow, pull = torsion.link_force(sheet, link), Term("F_V", 0)
        if use := self._shear_use(sheet):
            excess = sheet.step(
                "5.20", "Shear that the links carry", "V_s", greatest(force - use.free, 0), "N"
            )
            flow = sheet.step(
                "5.20.1", "Force in one leg left for torsion", "q", flow * (1 - excess / use.links), "N/mm"
            )
            pull = sheet.step("5.20", "Tension that the shear adds to a chord", "F_V", use.pull * excess, "N")
        spare = self.place.spare_force(sheet, moment, pull, tension)
        return torsion.steel_torque(
            sheet, web.area or torsion.equivalent_area(sheet, link), spare, flow, link
        )

    def _concrete(self, sheet: Sheet, web: _Web, *, reinforced: bool) -> Term:
        if self.flanged and not reinforced:
            return sheet.given(
                "5.26", "Torque that the web resists", "T_u", 0, "Nmm", "It has no torsional reinforcement."
            )
        return torsion.least_torque(sheet, self.place.damage.concrete, web.modulus, box=self.box)

    def resistance(self, sheet: Sheet, effects: Floats) -> Term:
        """The greatest torque that goes with the other effects, in Nmm."""
        stated, flanges = stated_effects(sheet, effects), self._flanges(sheet)
        web, closed = self._web(sheet), self.place.closed_links(sheet)
        crushing = torsion.crushing_torque(
            sheet, web.modulus, web.v_max, stated[1], web.basis.b_w, web.basis.d
        )
        own = self._concrete(sheet, web, reinforced=bool(closed))
        if closed:
            steel = self._steel(sheet, web, closed[0], stated)
            small = torsion.small_link_torque(sheet, web.modulus, web.v_max, closed[0])
            own = torsion.torsion_resistance(sheet, own, steel, small, box=self.box)
        title, limits = "Torque that the section resists", ("", "Crushing governs.")
        if not flanges.value:
            return sheet.step("5.17", title, "T_R", least(own, greatest(crushing, 0)), "Nmm", limits=limits)
        return sheet.step("5.25", title, "T_R", greatest(least(own, crushing) + flanges, 0), "Nmm")

    def _cone(self, web: _Web, link: torsion.ClosedLink, floor: float, *, axial: bool) -> Iterator[Floats]:
        """Faces within T = k √(F q), as T ≤ k (q + u₁ u₂ F) / (u₁ + u₂) between ratios u = √(q / F). In kN and m."""
        flow, lines = float(torsion.link_force(SILENT, link)), self.place.spare_lines(axial=axial)
        area = web.area or torsion.equivalent_area(SILENT, link)
        k = float(torsion.steel_torque(SILENT, area, Term("F", 1e3), Term("q", 1.0), link)) / 1e6
        least_force, most = (max(each(line[-1] for line, _ in lines), 1e-3) for each in (min, max))
        middle = math.sqrt(flow / least_force) if least_force > 1 else math.sqrt(flow / most)
        steps = min(
            max(math.ceil(math.log(1.5 * k * math.sqrt(most * flow) / floor, _RATIO)), 1), _MOST_STEPS
        )
        ratios = middle * _RATIO ** np.arange(-steps, steps + 1.0)
        pieces = [(limit_on(limit=flow), limit_on())]
        if use := self._shear_use(SILENT):
            free, links, pull = use.free.value / 1e3, use.links.value / 1e3, use.pull.value
            pieces.append(
                (
                    limit_on(v=flow / links, limit=flow * (1 + free / links)),
                    2 * pull * limit_on(v=1, limit=free),
                )
            )
        shares = [(1 / (a + b), a * b / (a + b)) for a, b in itertools.pairwise(ratios)]
        for (legs, pulling), (line, pulled) in itertools.product(pieces, lines):
            for of_links, of_bars in [(1 / ratios[0], 0), *shares, (0, ratios[-1])]:
                yield limit_on(t=1) + k * (of_links * legs + of_bars * (line + pulled * pulling))

    def checks(self, *, axial: bool) -> list[CombinedCheck]:
        web, closed, flanges = (
            self._web(SILENT),
            self.place.closed_links(SILENT),
            self._flanges(SILENT).value / 1e6,
        )
        sizes = web.modulus, web.v_max, Term("V", np.array([0, 1e3])), web.basis.b_w, web.basis.d
        alone, sheared = torsion.crushing_torque(SILENT, *sizes).value / 1e6
        crushing = [(limit_on(t=1, v=alone - sheared, limit=alone + flanges), ALWAYS)]
        floor = float(self._concrete(SILENT, web, reinforced=bool(closed))) / 1e6
        first, seconds = limit_on(t=1, limit=floor + flanges), [ALWAYS]
        check, clause = (
            "Torsion, with no effective closed links",
            "5.26" if self.flanged else "Eq 5.23b" if self.box else "Eq 5.24",
        )
        if closed:
            seconds = list(self._cone(web, closed[0], floor, axial=axial))
            if small := torsion.small_link_torque(SILENT, web.modulus, web.v_max, closed[0]):
                seconds.append(limit_on(t=1, limit=small.value / 1e6))
            seconds = list(np.unique(seconds, axis=0) + limit_on(limit=flanges))
            check, clause = (
                "Torsion with shear and bending",
                "5.25" if self.flanged else "5.23" if self.box else "5.24",
            )
        words = (
            "Torsion and shear, limited by crushing",
            "Eq 5.17a",
            "torque, with the shear as more torque",
        )
        return [
            CombinedCheck(
                torsion_words(check, clause, "torque"),
                mirrored(((first, e) for e in seconds), V, T),
                self.resistance,
            ),
            CombinedCheck(torsion_words(*words), mirrored(crushing, V, T), self.resistance),
        ]
