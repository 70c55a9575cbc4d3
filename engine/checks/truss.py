"""The variable angle truss of one section (5.10), from the Eurocode's model with CS 455's partial factors.

A flatter strut asks less of the links, and more of the concrete and of the tension steel. So each shear takes
the steepest strut with which the links carry it.
"""

import itertools
from dataclasses import dataclass, replace

import numpy as np

from engine.bridge.eurocode import NationalValues
from engine.cs455 import shear
from engine.cs455.materials import Concrete
from engine.cs455.section import ShearSteel
from engine.ec2 import materials as ec2_materials
from engine.ec2 import shear as ec2
from engine.errors import InputError
from engine.members.member import Member
from engine.record import SILENT, Sheet, Term, greatest, least

#: The straight lines that stand for the curve of tension against shear.
CHORDS = 6
_LEAST_GAMMA = 1.15


def eurocode_concrete(sheet: Sheet, concrete: Concrete, national: NationalValues) -> ec2_materials.Concrete:
    if concrete.lightweight:
        raise InputError(
            f"{concrete.name} is lightweight, and the Eurocode's rules for that (EN 1992-1-1 section 11) are "
            "not available; use CS 455's own shear and torsion methods",
            ("materials", concrete.name, "lightweight"),
        )
    gamma_c = sheet.given("5.10.2", "Partial factor for concrete", "gamma_c", concrete.gamma_mc)
    try:
        return ec2_materials.Concrete(ec2_materials.cylinder_strength(sheet, concrete.fcu), gamma_c, national)
    except InputError as error:
        raise InputError(str(error), ("materials", concrete.name)) from None


def eurocode_links(sheet: Sheet, steel: ShearSteel) -> ec2.Links:
    note = f"Not less than {_LEAST_GAMMA} in a truss."
    gamma = max(steel.gamma, _LEAST_GAMMA)
    sheet.given("5.10.2", f"Partial factor for “{steel.name}”", f"gamma_s{steel.tag}", gamma, note=note)
    strength = min(steel.strength, shear.MAX_LINK_STRENGTH)
    return ec2.Links(steel.area, steel.spacing, strength, gamma, steel.angle, steel.tag)


@dataclass(frozen=True, eq=False)
class Truss:
    links: list[ec2.Links]
    #: The depth of the truss, and the lever arm in bending.
    z: Term
    arm: Term
    steepest: float
    #: At the slope that gives the most shear.
    best: ec2.Truss

    @property
    def angle(self) -> float:
        return max(each.angle for each in self.links)

    def _carried(self, cot_theta: float) -> float:
        return float(ec2.link_resistance(SILENT, self.links, self.z, Term("c", cot_theta)))

    def added_tension(self, sheet: Sheet, force: Term) -> Term:
        """With the steepest strut for a shear in N."""
        fixed, rate = self._carried(0), Term("V_Rds1", self._carried(1) - self._carried(0))
        needed = greatest(
            (force - Term("V_Rds0", fixed) if fixed else force) / rate, Term("c_min", self.steepest)
        )
        limits = ("The links carry V_Rds1 for each unit of cot θ.", "The steepest strut allowed.")
        slope = sheet.step(
            "5.10.3", "Slope of the struts for this shear, cot θ", "c_V", needed, limits=limits
        )
        return ec2.added_tension(sheet, force, slope, self.angle)

    def tension(self, sheet: Sheet, moment: Term, force: Term) -> Term:
        demand = moment / self.arm + self.added_tension(sheet, force)
        return sheet.step("Eq 5.10.4", "Force in the tension steel", "F_t", demand, "N")

    def shear_for(self, spare: float) -> float:
        """The greatest shear whose tension is within a spare force, both in N."""
        low, high = 0.0, float(self.best.resistance)
        for _ in range(40 if self.added_tension(SILENT, Term("V", high)).value > spare else 0):
            middle = (low + high) / 2
            fits = self.added_tension(SILENT, Term("V", middle)).value <= spare
            low, high = (middle, high) if fits else (low, middle)
        return high if high == self.best.resistance.value else low

    def chords(self) -> list[tuple[float, float, float]]:
        """From a shear on, the added tension is within `slope × V − credit`. Each is those three, in kN."""
        most, first = float(self.best.resistance), self._carried(self.steepest)
        knots = np.array([0, *np.linspace(first, most, CHORDS)] if first < most * (1 - 1e-9) else [0, most])
        points = zip(knots / 1e3, self.added_tension(SILENT, Term("V", knots)).value / 1e3, strict=True)
        found = []
        for (start, low), (end, high) in itertools.pairwise(points):
            slope = (high - low) / max(end - start, 1e-12)
            found.append((float(start), float(slope), float(slope * start - low)))
        return found

    def reach(self) -> float:
        """The shift of 5.10.4 (2) with the flattest strut that is used, in m."""
        unit = ec2.added_tension(SILENT, Term("V", 1.0), self.best.cot_theta, self.angle)
        return float(unit * self.arm) / 1e3


def _counted(sheet: Sheet, basis: shear.ShearBasis, links: str) -> list[ec2.Links]:
    """The links, and then any bent-up bars."""
    steep = [each for each in basis.effective if each.angle >= ec2.FLATTEST_LINKS]
    if not steep or steep[0].name != links:
        return []
    found = [eurocode_links(sheet, each) for each in steep]
    if len(found) > 1 and (excess := float(found[1].force_per_length / found[0].force_per_length)) > 1:
        sheet.remark("5.10", f"Bent-up bars “{steep[1].name}”", "They count for no more than the links do.")
        found[1] = replace(found[1], area=found[1].area / excess)
    return found


def truss_of(sheet: Sheet, basis: shear.ShearBasis, links: str, national: NationalValues) -> Truss | None:
    """None unless the section's links, of that name, are effective and steep enough."""
    if not (counted := _counted(sheet, basis, links)):
        return None
    concrete = eurocode_concrete(sheet, basis.section.concrete, national)
    arm = Term("z", max(float(shear.flexural_lever_arm(sheet, basis.section)), 1e-3))
    z = sheet.step("5.10", "Depth of the truss", "z_v", least(arm, 0.9 * basis.d), "mm")
    best = ec2.truss_resistance(sheet, concrete, counted, basis.b_w, z)
    return Truss(counted, z, arm, national.cot_theta_min, best)


def truss_working(sheet: Sheet, basis: shear.ShearBasis, links: str, national: NationalValues) -> Truss:
    """The working of a truss that is known to exist, with only what it takes from the additive rules."""
    sheet.given("Geometry", "Effective depth", "d", basis.d.value, "mm")
    sheet.given("5.6", "Breadth of the web", "b_w", basis.b_w.value, "mm")
    shear.effective_shear_steel(sheet, basis.section, basis.b_w, basis.d)
    found = truss_of(sheet, basis, links, national)
    assert found
    return found


def check_concrete(member: Member) -> None:
    """Refuse the truss in concrete that the Eurocode does not cover."""
    for zone in member.zones if member.shear_method == "variable_angle_truss" else ():
        if zone.builder.given.links:
            eurocode_concrete(SILENT, zone.damage.concrete, member.bridge.eurocode)
