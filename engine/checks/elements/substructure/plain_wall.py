"""A plain concrete wall or abutment."""

import functools

import numpy as np

from engine.bridge.elements.plain_wall import PlainWall
from engine.checks.check import Words
from engine.checks.elements.checker import Checker
from engine.checks.elements.context import Context
from engine.checks.elements.substructure import common
from engine.checks.elements.substructure.earth import Earth
from engine.checks.elements.substructure.statements import stated
from engine.checks.finding import Finding
from engine.cs455 import plain_walls as clauses
from engine.loading.cases import LoadCase
from engine.loading.combinations import MX, MY, VX, VY, N
from engine.mechanics.arrays import Floats
from engine.members.damage import Damage
from engine.record import Sheet, Term, greatest


class PlainWallChecker(Checker):
    title = "Plain concrete wall"

    def __init__(self, context: Context, given: PlainWall) -> None:
        super().__init__(context)
        self.given, materials = given, context.materials
        clauses.check_proportions(given.height_m * 1e3, given.average_thickness_mm or given.thickness_mm)
        common.refuse_lightweight(materials.concretes[given.concrete], "plain")
        section = common.plain_section(given.thickness_mm, given.length_m * 1e3, given.concrete)
        self.damages = context.damages(section, materials.concretes[given.concrete])
        self.basis = materials.results[given.concrete].basis
        self.facts += [
            ("Section", f"{given.thickness_mm:g} mm thick and {given.length_m:g} m long"),
            ("Height", f"{given.height_m:g} m, {'' if given.restrained else 'not '}restrained in position"),
            common.load_sources(given.loads),
        ]
        notices = self.notices
        if not given.restrained:
            notices.not_assessed.append(stated("plain-unrestrained", given.name))
        if all(each.type != "bearing_stress" for each in context.bridge.elements):
            notices.not_assessed.append(stated("local-bearing", given.name))
        notices.readings.append(
            stated("plain-shear-printed" if given.printed_shear_limits else "plain-shear")
        )
        self.earth = Earth(context, given.retains, given.length_m, given.height_m) if given.retains else None
        if self.earth:
            self.earth.describe(self, given.thickness_mm)

    def _sizes(self, sheet: Sheet, damage: Damage) -> tuple[Term, Term]:
        note = "What delamination leaves; moments are about its middle." if damage.removed else ""
        length = self.given.length_m * 1e3 - common.lost(damage, "top") - common.lost(damage, "bottom")
        h = self.given.thickness_mm - common.lost(damage, "left") - common.lost(damage, "right")
        return (
            sheet.given("Geometry", "Length", "L", length, "mm", note),
            sheet.given("Geometry", "Thickness", "h", h, "mm", note),
        )

    @staticmethod
    def _effects(sheet: Sheet, effects: Floats) -> tuple[Term, Term, Term]:
        return (
            common.force(sheet, "Axial load", "N", effects[..., N]),
            common.moment(sheet, "Moment in the plane of the wall", "M_x", effects[..., MX]),
            common.moment(sheet, "Moment across the wall", "M_y", effects[..., MY]),
        )

    def _axial(self, damage: Damage, sheet: Sheet, effects: Floats) -> Term:
        (length, h), (axial, in_plane, across) = self._sizes(sheet, damage), self._effects(sheet, effects)
        peak = clauses.load_per_length(sheet, axial, in_plane, length)
        limit = clauses.axial_limit(sheet, damage.concrete, self.basis, h, across / greatest(axial, 1))
        # A wall that bends with no load on it has no thickness left, and must not pass for want of load.
        demand = peak if np.all(peak.value > 1e-2) else greatest(peak, 1e-2)
        return common.used(sheet, "Eq 11.5", demand, limit)

    def _tension(self, damage: Damage, sheet: Sheet, effects: Floats) -> Term:
        sizes = self._sizes(sheet, damage)
        stress = clauses.tensile_stress(sheet, *self._effects(sheet, effects), *sizes)
        return common.used(sheet, "11.3", stress, clauses.tensile_strength(sheet, damage.concrete))

    def _shear(self, damage: Damage, sheet: Sheet, effects: Floats) -> Term:
        length, h = self._sizes(sheet, damage)
        axial = common.force(sheet, "Axial load", "N", effects[..., N])
        shear = common.force(
            sheet, "Resultant horizontal force", "V", np.hypot(effects[..., VX], effects[..., VY])
        )
        as_printed = self.given.printed_shear_limits
        limit = clauses.shear_limit(sheet, damage.concrete, axial, length * h, as_printed=as_printed)
        return common.used(sheet, "11.6", shear, limit)

    def findings(self, loading: LoadCase) -> list[Finding]:
        loads = self.context.loads(self.given.loads, loading)
        if self.earth:
            loads += self.earth.loads(loading)
        checks = (
            (Words("axial", "Axial load on a plain wall", "Eq 11.5"), self._axial),
            (Words("tension", "Tension in a plain wall", "11.3"), self._tension),
            (Words("shear", "Shear in a plain wall", "11.6"), self._shear),
        )
        found = common.Lowest(self.damages[0])
        for damage in reversed(self.damages):
            for check, usage in checks:
                found.add(
                    check, loads.mapped(common.recentred(damage)), functools.partial(usage, damage), damage
                )
        return [self.earth.explained(each) if self.earth else each for each in found.findings()]
