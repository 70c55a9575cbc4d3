"""Shear in a column or wall, along either axis or both (7.10, 7.11, 7.16, 7.17)."""

import functools
from dataclasses import replace

import numpy as np

from engine.bridge.elements.column import Wall
from engine.bridge.sections import bar_area
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.column_section import ColumnSection
from engine.checks.elements.substructure.steel import left
from engine.cs455 import columns, shear
from engine.cs455.section import Section, ShearSteel
from engine.loading.combinations import MX, MY, VX, VY, N
from engine.mechanics.arrays import Floats
from engine.record import SILENT, Sheet, Term, greatest, least

#: The shear along each axis, and the moment that goes with it.
_COMPONENTS = {"x": (VX, MY), "y": (VY, MX)}


class ColumnShear:
    def __init__(self, section: ColumnSection) -> None:
        self.section = section
        self._bases = functools.cache(functools.partial(self._basis, SILENT))

    def _links(self, axis: str) -> tuple[ShearSteel, ...]:
        state, given, other = self.section, self.section.plan.given, int(axis == "x")
        if not (links := given.links) or (isinstance(given, Wall) and axis == "y"):
            return ()
        if across := getattr(links, "horizontal_spacing_mm", None):
            legs = state.sizes[1] / across
        else:
            legs = getattr(links, f"legs_{axis}")
            spread = np.ptp(np.concatenate([each.points[:, other] for each in state.plan.groups]))
            across = (spread + max(each.diameter for each in state.plan.groups) + links.diameter_mm) / (
                legs - 1
            )
        steel, area = state.materials.steels[links.steel], legs * bar_area(links.diameter_mm)
        fault = "the bars that anchor it have lost their cover" if state.exposed else ""
        area *= left(state.damage, links.name)
        return (
            ShearSteel(
                links.name, "", area, links.spacing_mm, 90, steel.strength, steel.gamma(), legs, across, fault
            ),
        )

    def _breadth(self, axis: str) -> float:
        """A circle has its diameter. A round-ended section that is sheared across has its mean breadth."""
        state, index = self.section, "xy".index(axis)
        breadth, depth = state.sizes[1 - index], state.sizes[index]
        return state.area / depth if state.plan.kind == "round_ended" and breadth > depth else breadth

    def _basis(self, sheet: Sheet, axis: str, sense: int) -> tuple[shear.ShearBasis, Term] | None:
        """With the lever arm. None if no steel is left."""
        section: Section = self.section.towards(*((sense, 0) if axis == "x" else (0, sense)))
        if not section.tension:
            return None
        section = replace(section, shear_steel=self._links(axis))
        sheet.remark(
            "7.10.1",
            f"Shear along {axis}",
            "A_s and d are those of the steel in the half that is in tension.",
        )
        basis = shear.shear_basis(sheet, section, web=self._breadth(axis))
        return basis, Term("z", max(float(shear.flexural_lever_arm(SILENT, section)), common.TINY))

    def _resistance(self, axis: str, effects: Floats, sheet: Sheet, positive: bool) -> Term:
        sense, (force, moment) = 1 if positive else -1, _COMPONENTS[axis]
        title, symbol = f"Shear resistance along {axis}", f"V_u{axis}"
        if not (found := self._basis(sheet, axis, sense) if sheet.keep else self._bases(axis, sense)):
            return sheet.given(
                "7.10.1", title, symbol, common.TINY + 0 * effects[..., N], "N", "No steel is left."
            )
        basis, z = found
        axial = common.force(sheet, "Axial load", "N", effects[..., N])
        factor = columns.shear_enhancement(
            sheet, self.section.concrete, axial, Term("A_c", self.section.area)
        )
        concrete = sheet.step(
            "7.10.1 (1)", "Concrete component, with the axial load", "V_ucN", factor * basis.concrete, "N"
        )

        def with_links(on: Sheet, counted: bool) -> Term:
            if basis.links and not counted:
                on.remark(
                    "5.9.1", "Links", "The tension steel cannot carry that force, so they do not count."
                )
            whole = least(concrete + basis.links if basis.links and counted else concrete, basis.crushing)
            return on.step("7.10.1", title, symbol, whole, "N", limits=("", "Crushing governs."))

        if not basis.links:
            return with_links(sheet, False)
        acting = Term("M", np.abs(effects[..., moment]) * 1e6), Term("V", np.abs(effects[..., force]) * 1e3)
        needed = shear.longitudinal_demand(sheet, replace(basis, concrete=concrete), z, *acting)
        if np.any(axial.value < 0):
            needed = sheet.step(
                "Eq 5.9.1", "With the axial tension", "F_tn", needed + greatest(0 - axial, 0), "N"
            )
        available = sum(float(each.developed_force()) for each in basis.section.tension)
        sheet.given("Eq 5.9.1", "Force that the tension steel can carry", "F_tu", available, "N")
        return common.either(sheet, needed.value <= available, with_links)

    def usage(self, axes: str, sheet: Sheet, effects: Floats) -> Term:
        """Where there is no moment, the face in tension is the one that the shear is about to stretch."""
        pairs = []
        for axis in axes:
            force, moment = (effects[..., each] for each in _COMPONENTS[axis])
            found = common.either(
                sheet, moment + 1e-3 * force >= 0, functools.partial(self._resistance, axis, effects)
            )
            demand = common.force(sheet, f"Shear along {axis}", f"V_{axis}", np.abs(force))
            pairs.append((demand, Term(f"V_u{axis}", np.maximum(found.value, common.TINY))))
        if len(pairs) == 1:
            return common.used(sheet, "7.10", *pairs[0])
        return columns.biaxial_shear(sheet, *pairs[0], *pairs[1])
