"""Axial load with bending in a column or wall, by one of its rules."""

import functools
import itertools
from dataclasses import dataclass

import numpy as np

from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.interaction import Interaction
from engine.checks.elements.substructure.slenderness import Rule, Slenderness
from engine.cs455 import columns
from engine.loading.combinations import MX, MY, VX, VY, N
from engine.mechanics.arrays import Floats
from engine.record import SILENT, Sheet, Term, greatest

#: The moment about each axis, and the shear that adds to it down the height.
COMPONENTS = {"x": (MX, VY), "y": (MY, VX)}
Senses = tuple[int, int]


@dataclass(frozen=True)
class Bending:
    slenderness: Slenderness
    interaction: Interaction
    rule: Rule
    #: From this section down to the other end, in m. Nil if the loads are those at one section.
    reach: float = 0

    def _applied(self, sheet: Sheet, axis: str, sense: int, effects: Floats) -> tuple[Term, Term | None]:
        """The moment in this sense; and, where 7.9.2 reduces it, the greater end moment."""
        moment, shear = COMPONENTS[axis]
        here, title = sense * effects[..., moment] * 1e6 + 0, f"Moment about {axis}"
        note = "Positive in the sense that is checked." if sense < 0 else ""
        if not (self.rule.added and self.reach):
            return sheet.given("CS 454", title, f"M_{axis}", here, "Nmm", note), None
        own = sheet.given(
            "CS 454", f"{title}, at the {'top' if self.reach > 0 else 'foot'}", "M_a", here, "Nmm", note
        )
        lever = Term("V", sense * effects[..., shear] * 1e3) * Term("h", abs(self.reach) * 1e3)
        other = own + lever if self.reach > 0 else own - lever
        other = sheet.step(
            "CS 454", f"{title}, at the {'foot' if self.reach > 0 else 'top'}", "M_b", other, "Nmm"
        )
        there = other.value
        m_2 = sheet.step(
            "CS 454", f"{title}, at the end where it is greater", f"M_{axis}", greatest(own, other), "Nmm"
        )
        if self.rule.clause != "Eq 7.9.1" or not self.slenderness.given.takes_equivalent_moment():
            return m_2, None
        m_1 = sheet.given("CS 454", f"{title}, at the other end", "M_1", np.minimum(here, there), "Nmm")
        return columns.equivalent_moment(sheet, m_1, Term("M_2", m_2.value)), m_2

    def place(self, here: str, effects: Floats) -> str:
        """A slender rule takes the greater end moment, which may be at the other end."""
        if not (self.rule.added and self.reach):
            return here
        axes = [COMPONENTS[axis] for axis in self.rule.axis or "xy"]
        ends = [
            np.hypot.reduce([0, *(effects[m] + effects[v] * far for m, v in axes)]) for far in (0, self.reach)
        ]
        other = "foot" if self.reach > 0 else "top"
        return f"at its {other}, with the axial load {here}" if ends[1] > ends[0] + 1e-9 else here

    def moment(self, sheet: Sheet, axis: str, sense: int, effects: Floats) -> Term:
        """With everything that the rule adds, positive in this sense."""
        rule, slender = self.rule, self.slenderness
        axial = Term("N", np.maximum(effects[..., N] * 1e3, 0))
        applied, end = self._applied(sheet, axis, sense, effects)
        if rule.axis:
            found = columns.least_initial_moment(sheet, rule.clause, axis, applied, axial)
            measured = getattr(slender.given, f"eccentricity_{'y' if axis == 'x' else 'x'}_mm", None)
            if measured:
                error = applied + axial * slender.tolerances[axis]
                found = sheet.step(
                    "7.7.1 (1)", "With the measured error", f"M_m{axis}", greatest(found, error), "Nmm"
                )
        else:
            found = columns.with_tolerance(sheet, axis, applied, axial, slender.tolerances[axis])
        if slender.wall and axis == "y" and slender.given.eccentricity_x_mm is None:
            found = columns.least_wall_moment(
                sheet, found, applied, axial, Term("h", slender.section.plan.sizes[0])
            )
        if axis in rule.added:
            clause, eccentricity = rule.added[axis]
            found = columns.total_moment(sheet, clause, axis, found, axial, eccentricity)
        if end is not None:
            limits = ("", "The end moment governs.")
            found = sheet.step(
                "7.9.2", "Moment that is checked", f"M_c{axis}", greatest(found, end), "Nmm", limits=limits
            )
        return found

    def _in_senses(self, effects: Floats, senses: Senses, inclined: bool, sheet: Sheet) -> Term:
        axial, interaction = common.force(sheet, "Axial load", "N", effects[..., N]), self.interaction
        if (axis := self.rule.axis) and not inclined:
            return interaction.ratio(
                sheet, axis, senses[0], self.moment(sheet, axis, senses[0], effects), axial
            )
        m_x, m_y = (
            self.moment(sheet, axis, sense, effects)
            if self.rule.axis in (None, axis)
            else Term(f"M_{axis}", 0 * axial.value)
            for axis, sense in zip("xy", senses, strict=True)
        )
        if not inclined:
            return interaction.criterion(sheet, (m_x, m_y), senses, axial)
        return interaction.inclined_ratio(
            sheet, m_x if senses[0] > 0 else 0 - m_x, m_y if senses[1] > 0 else 0 - m_y, axial
        )

    def _ways(self) -> list[tuple[Senses, bool]]:
        interaction = self.interaction
        senses = [(1, 1), (-1, -1)] if self.rule.axis else list(itertools.product((1, -1), (1, -1)))
        methods = [True] if interaction.inclined else [False, True] if interaction.lopsided else [False]
        return list(itertools.product(senses, methods))

    def _axial(self, effects: Floats, sheet: Sheet) -> Term:
        return self.interaction.axial_ratio(sheet, common.force(sheet, "Axial load", "N", effects[..., N]))

    def usage(self, sheet: Sheet, effects: Floats) -> Term:
        bending = [functools.partial(self._in_senses, effects, *way) for way in self._ways()]
        axial = functools.partial(self._axial, effects)

        def option(on: Sheet, within: bool) -> Term:
            # Beyond the axial resistance no moment can be carried, and only the load itself means anything.
            return common.worst(on, [*bending, axial]) if within else axial(on)

        return common.either(sheet, axial(SILENT).value <= 1, option)

    def worst_senses(self, effects: Floats) -> Senses:
        return max(self._ways(), key=lambda way: float(self._in_senses(effects, way[0], way[1], SILENT)))[0]
