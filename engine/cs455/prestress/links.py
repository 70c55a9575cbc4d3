"""Shear reinforcement in a prestressed section (8.25 to 8.28)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.bridge.prestress import SegmentJoint
from engine.cs455.prestress.cables import Stressed, stress_on_curve
from engine.cs455.prestress.geometry import Geometry, web_breadth
from engine.cs455.section import ShearSteel
from engine.cs455.shear import (
    MAX_LINK_STRENGTH,
    MIN_LINK_ANGLE,
    MIN_LINK_STRESS,
    MIN_SLAB_DEPTH_FOR_LINKS,
    concrete_shear_resistance,
    depth_factor,
)
from engine.record import Sheet, Term, cot, least, total

#: Equation 8.27.
JOINT_FRICTION = {"smooth": 0.7, "rough": 1.4}


def _usable(sheet: Sheet, name: str, state: Stressed, widest: Any, spacing: float, fault: str = "") -> Any:
    """1 where a set of shear reinforcement counts, whatever its amount; else 0."""
    if state.section.slab and state.section.profile.depth < MIN_SLAB_DEPTH_FOR_LINKS:
        fault = f"the slab is less than {MIN_SLAB_DEPTH_FOR_LINKS} mm thick"
    usable = (spacing <= widest) * float(not fault)
    if sheet.keep and not usable:
        reason = fault or f"a spacing of {spacing:.0f} mm exceeds d_t or four times the web's thickness"
        sheet.remark("8.25.1", f"Shear reinforcement “{name}”", f"Not effective: {reason}.")
    return usable


def usable_links(sheet: Sheet, state: Stressed, geometry: Geometry) -> list[tuple[ShearSteel, Any]]:
    """Each set, with 1 where it meets 8.25.1 (1), (3) and (4), and else 0."""
    web = web_breadth(state.left)
    widest, found = np.minimum(geometry.d_t.value, 4 * web / state.webs), []
    for steel in state.section.shear_steel:
        across = steel.leg_spacing or web / (steel.legs if state.section.slab else max(steel.legs - 1, 1))
        fault = (
            f"the angle is less than {MIN_LINK_ANGLE}°" if steel.angle < MIN_LINK_ANGLE else steel.unanchored
        )
        found.append((steel, _usable(sheet, steel.name, state, widest, max(steel.spacing, across), fault)))
    return found


def _vertical_prestress(sheet: Sheet, state: Stressed, geometry: Geometry) -> list[tuple[Term, Any]]:
    if not state.vertical:
        return []
    given, steel = state.vertical
    prestrain = Term("f_pv", given.prestress_mpa * state.bounds[0]) / Term("E_s", steel.modulus)
    note = "This is less than the strain of Equation 8.26 (2)."
    strain = sheet.step(
        "8.26.1", "Strain in the vertical tendons", "epsilon_v", 0.0041 + prestrain / 1.15, note=note
    )
    stress = stress_on_curve(steel, steel.gamma(), float(strain))
    f_v = sheet.given("8.26.1", "Stress in the vertical tendons", "sigma_v", stress, "MPa")
    widest = np.minimum(geometry.d_t.value, 4 * web_breadth(state.left) / state.webs)
    usable = _usable(sheet, "vertical tendons", state, widest, given.spacing_mm)
    return [(Term("A_pv", given.area_mm2) * f_v / Term("s_p", given.spacing_mm), usable)]


def link_resistance(sheet: Sheet, state: Stressed, geometry: Geometry) -> Term:
    """Nil where the shear reinforcement is not effective, Equation 8.25.1 apart."""
    sets = _vertical_prestress(sheet, state, geometry)
    for steel, usable in usable_links(sheet, state, geometry):
        tag, strength = steel.tag, Term(f"f_yv{steel.tag}", steel.strength)
        strength = least(strength, MAX_LINK_STRENGTH) if steel.strength > MAX_LINK_STRENGTH else strength
        force = Term(f"A_sv{tag}", steel.area) * (strength / Term(f"gamma_ms{tag}", steel.gamma))
        sets.append((force / Term(f"s_v{tag}", steel.spacing), usable))
    parts = [each if np.all(usable) else each * usable for each, usable in sets if np.any(usable)]
    if not parts:
        return Term("V_s", 0 * geometry.d_t.value)
    amount = total(parts) / Term("b_w", web_breadth(state.left))
    enough = amount.value >= MIN_LINK_STRESS
    note = (
        f"{'At least' if np.all(enough) else 'Less than'} the {MIN_LINK_STRESS} MPa that makes it effective."
    )
    sheet.step("Eq 5.7.1", "Amount of shear reinforcement", "v_sv", amount, "MPa", note=note)
    d_t = geometry.d_t
    if np.any(state.joint_depth < d_t.value):
        limited = least(Term("d_t1", d_t.value), Term("d_t2", state.joint_depth))
        d_t = sheet.step("Eq 8.28", "Depth for the links near a joint", "d_t", limited, "mm")
    force = total(parts) * d_t
    return sheet.step(
        "Eq 8.26", "Resistance of the links", "V_s", force if np.all(enough) else force * enough, "N"
    )


@dataclass(frozen=True, eq=False)
class Chord:
    """The terms of Equation 8.25.1."""

    z: Term
    capacity: Term
    concrete: Term
    angle: float

    def demand(self, sheet: Sheet, moment: Term, shear: Term) -> Term:
        force = moment / self.z + (shear - self.concrete) / 2 * (1 - cot(Term("alpha", self.angle)))
        return sheet.step("Eq 8.25.1", "Force needed in the tension steel", "F_td", force, "N")


def chord(sheet: Sheet, state: Stressed, geometry: Geometry) -> Chord | None:
    """None where tendons were built unbonded, since the rule is for bonded steel."""
    if any(each.given.bond != "bonded" for each in state.cables):
        return None
    d = geometry.d_s
    return Chord(
        sheet.step("Eq 8.25.1", "Lever arm", "z", 0.9 * d, "mm"),
        sheet.given(
            "Eq 8.25.1", "Force that the tension steel can carry", "F_tu", geometry.capacity.value, "N"
        ),
        concrete_shear_resistance(
            sheet, state.section, geometry.rigid_area, depth_factor(sheet, d), geometry.b, d
        ),
        max((each.angle for each in state.section.shear_steel), default=90) if not state.vertical else 90,
    )


def joint_resistance(sheet: Sheet, state: Stressed, joint: SegmentJoint) -> Term:
    thrust = sum(each.force * np.cos(each.angle) for each in state.cables)
    p_h = state.factored(sheet, "Horizontal prestress", "P_h", thrust, "N")
    mu = sheet.given(
        "Eq 8.27", f"Friction of a {joint.surface} joint", "mu_joint", JOINT_FRICTION[joint.surface]
    )
    return sheet.step("Eq 8.27", "Greatest shear at the joint", "V_joint", 0.7 * p_h * mu, "N")
