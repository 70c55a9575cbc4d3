"""Shear in a prestressed section by BS EN 1992-2 (8.19 (2)), with the partial factors of section 2."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.bridge.eurocode import NationalValues
from engine.cs455.prestress.cables import ADVERSE, BENEFICIAL, Stressed, stress_from
from engine.cs455.prestress.geometry import Geometry, geometry, web_breadth
from engine.cs455.prestress.links import usable_links
from engine.cs455.prestress.shear import in_the_web, inclined_force
from engine.cs455.shear import MAX_LINK_STRENGTH
from engine.ec2 import shear
from engine.ec2.materials import Concrete, cylinder_strength
from engine.record import SILENT, Sheet, Term, greatest, least

#: The shares of a duct that 6.2.3 takes from a web: ungrouted, and grouted.
DUCTS = (1.2, 1.0)
#: 5.10.2.
LEAST_LINK_FACTOR = 1.15


@dataclass(frozen=True, eq=False)
class Truss:
    """Forces are before the tendons' own part. `linked` is 0 where the links are not effective."""

    state: Stressed
    shape: Geometry
    concrete: Term
    z: Term
    linked: Any
    best: shear.Truss | None
    steepest: float

    def resistance(self, sheet: Sheet, sign: int, *, links: bool = True) -> Term:
        found = self.concrete
        if links and self.best and np.any(self.linked):
            found = greatest(
                found, self.best.resistance if np.all(self.linked) else self.best.resistance * self.linked
            )
        lift = inclined_force(sheet, self.state, sign)
        return sheet.step(
            "8.19 (2)", "Shear resistance", "V_R", greatest(found + lift, 0) if lift else found, "N"
        )

    def slope_for(self, force: Term) -> Term:
        """The steepest struts with which the links carry a shear, as cot θ."""
        assert self.best
        return greatest(self.best.cot_theta * force / Term("V_Rds", self.best.links.value), self.steepest)


def _links(sheet: Sheet, state: Stressed, shape: Geometry, f_ck: Term) -> tuple[list[shear.Links], Any]:
    """Upright links only. They must meet the detailing rules of both documents."""
    for steel, usable in usable_links(sheet, state, shape):
        if steel.angle == 90:
            strength = min(steel.strength, MAX_LINK_STRENGTH)
            ratio = shear.least_link_ratio(sheet, f_ck, Term("f_yk", strength))
            enough = steel.area / steel.spacing / web_breadth(state.left) >= ratio.value
            usable = usable * enough * (steel.spacing <= shear.WIDEST_SPACING * shape.d_t.value)
            if np.any(usable):
                return [
                    shear.Links(steel.area, steel.spacing, strength, max(steel.gamma, LEAST_LINK_FACTOR))
                ], usable
            sheet.remark("EC2 9.2.2", f"Links “{steel.name}”", "They are not effective.")
    return [], 0


def truss(sheet: Sheet, state: Stressed, national: NationalValues) -> Truss:
    state = in_the_web(state)
    shape, stages = geometry(sheet, state), state.stages
    concrete = Concrete(
        cylinder_strength(sheet, state.unit.fcu), Term("gamma_c", state.unit.gamma_mc), national
    )
    levels = (stages.precast.centroid, max(stages.whole.centroid, stages.unit_top))
    lower, upper = np.sort([stress_from(state.cables, stages, each) for each in levels], axis=0)
    sigma = state.factored(sheet, "Mean compression from prestress", "sigma_cp", lower, "MPa")
    plain = shear.concrete_shear_resistance(sheet, concrete, shape.b, shape.d_s, shape.bonded_area, sigma)
    plain = least(plain, shear.crushing_without_links(sheet, concrete, shape.b, shape.d_s))
    z = sheet.step("EC2 6.2.3", "Lever arm", "z", 0.9 * shape.d_s, "mm")
    links, linked = _links(sheet, state, shape, concrete.f_ck)
    best = None
    if links:
        # High compression weakens the struts, so the prestress may be adverse.
        low, high = (
            Term("sigma_cp", each)
            for each in (lower * BENEFICIAL * state.bounds[0], upper * ADVERSE * state.bounds[1])
        )
        factors = [shear.compression_factor(SILENT, concrete, each).value for each in (low, high)]
        sigma = Term("sigma_cp", np.where(factors[0] <= factors[1], low.value, high.value))
        best = shear.truss_resistance(sheet, concrete, links, shape.b, z, sigma)
    return Truss(state, shape, plain, z, linked, best, national.cot_theta_min)
