"""Shear resistance of prestressed sections by the additive approach (8.19 to 8.25)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.cs455.infill import infill_resistance
from engine.cs455.materials import Concrete
from engine.cs455.prestress.cables import Stressed, stress_from
from engine.cs455.prestress.geometry import Geometry, geometry
from engine.cs455.prestress.links import Chord, chord, link_resistance
from engine.cs455.shear import concrete_shear_resistance, crushing_resistance, depth_factor
from engine.record import SILENT, Sheet, Term, greatest, least, sqrt

HIGH_PRESTRESS = 0.6


def cracking_strength(concrete: Concrete) -> float:
    """The cube strength for tension, which internal degradation lowers by itself (B3)."""
    return min(concrete.fcu, concrete.fcu_bond)


def _root(concrete: Concrete, *, cracking: bool = False) -> Term:
    fcu = cracking_strength(concrete) if cracking else concrete.fcu
    return sqrt(Term("f_cu", fcu) / Term("gamma_mc", concrete.gamma_mc))


def inclined_force(sheet: Sheet, state: Stressed, sign: int) -> Term | None:
    """8.20.2 and 8.24. None if the tendons are level."""
    lift = sign * sum(each.force * np.sin(each.angle) for each in state.cables)
    return state.factored(sheet, "Prestress across the member", "V_p", lift, "N") if np.any(lift) else None


def uncracked_resistance(sheet: Sheet, state: Stressed, b: Term) -> Term:
    """A composite section takes the lesser of its own value and its precast unit's."""
    stages, left = state.stages, state.left
    f_t = sheet.step(
        "Eq 8.22b", "Tensile strength of the web", "f_t", 0.32 * _root(state.unit, cracking=True), "MPa"
    )
    cases = [("precast unit" if left.composite else "section", left.unit_top, stages.precast.centroid)]
    if left.composite and not state.infill:
        cases.append(("composite section", left.top, max(stages.whole.centroid, stages.unit_top)))
    found = []
    for number, (name, top, centroid) in enumerate(cases, 1):
        tag, stress = str(number) if len(cases) > 1 else "", stress_from(state.cables, stages, centroid)
        sigma = state.factored(sheet, f"Prestress at the centroid of the {name}", "sigma_cp", stress, "MPa")
        resistance = 0.67 * b * Term("h", left.unit_bottom - top) * sqrt(greatest(f_t**2 + sigma * f_t, 0))
        found.append(
            sheet.step("Eq 8.22b", f"Resistance of the {name}, uncracked", f"V_co{tag}", resistance, "N")
        )
    return (
        found[0]
        if len(found) == 1
        else sheet.step("Eq 8.22b", "Resistance, uncracked", "V_co", least(*found), "N")
    )


def _moment_to_reach(sheet: Sheet, state: Stressed, depth: Any, strength: Term | None) -> Term:
    """The moment that brings the concrete at a depth from the top to a tensile strength, or else to no stress."""
    sense, left = 1 if state.face == "sagging" else -1, state.left
    place = "the tensile fibre" if strength else "the depth of the steel"
    stress = stress_from(state.cables, state.stages, depth)
    if strength and left.composite and sense < 0:
        # In the slab's own concrete, the same strain is less stress.
        strength = strength / Term("n", left.ratio)
    f_pt = state.factored(sheet, f"Prestress at {place}", "f_pt", stress, "MPa")
    inertia, y = (
        Term("I", left.whole.inertia),
        Term("y", np.maximum(sense * (depth - left.whole.centroid), 1e-6)),
    )
    moment = (strength + f_pt if strength else f_pt) * inertia / y
    if not left.composite:
        return moment
    early = sheet.given("4.3", "Moment on the precast unit alone", "M_1", state.precast_moment, "Nmm")
    if sense < 0:
        return moment - early
    unit = Term("y_p", depth - left.precast.centroid) / Term("I_p", left.precast.inertia)
    return moment - early * greatest(unit * inertia / y - 1, 0)


def cracking_moment(sheet: Sheet, state: Stressed) -> Term:
    sagging = state.face == "sagging"
    concrete = state.unit if sagging else state.topping or state.unit
    moment = _moment_to_reach(
        sheet,
        state,
        state.left.unit_bottom if sagging else state.left.top,
        0.49 * _root(concrete, cracking=True),
    )
    return sheet.step("Eq 8.22a", "Cracking moment", "M_cr", greatest(moment, 0), "Nmm")


def cracked_shear(base: Term, cracking: Term, depth: Term, moment: Term, shear: Term) -> Term:
    """Equations 8.22e and 8.22f, under a coexistent moment and shear."""
    return base + cracking / (moment / shear - depth / 2)


@dataclass(frozen=True, eq=False)
class Cracked:
    """The terms of Equation 8.22e or 8.22f. The resistance is not less than `floor`."""

    clause: str
    symbol: str
    base: Term
    moment: Term
    depth: Term
    floor: Term
    applies: Any = True

    def resistance(self, sheet: Sheet, moment: Term, shear: Term) -> Term | None:
        """None within d/2 of a point of no moment, where the equation has no upper limit."""
        if self.moment.value and moment.value <= shear.value * self.depth.value / 2:
            return None
        value = (
            cracked_shear(self.base, self.moment, self.depth, moment, shear)
            if self.moment.value
            else self.base
        )
        limits = ("", "The lower limit governs.")
        return sheet.step(
            self.clause, "Resistance, cracked", self.symbol, greatest(value, self.floor), "N", limits=limits
        )


def _cracked(sheet: Sheet, state: Stressed, shape: Geometry, m_cr: Term) -> tuple[Cracked, ...]:
    b, d, d_s, root = shape.b, shape.d, shape.d_s, _root(state.unit)
    first = Cracked("Eq 8.22e", "V_cr1", 0.045 * b * d * root, m_cr, d, 0.12 * b * d * root)
    note = f"Of the steel in the tension zone. Below {HIGH_PRESTRESS}, the greater of V_cr1 and V_cr2 holds."
    ratio = sheet.step(
        "Eq 8.22.2", "Ratio of prestress, f_pe / f_pu", "r", shape.prestress / shape.strength, note=note
    )
    if not np.any(lower := ratio.value < HIGH_PRESTRESS):
        return (first,)
    v_uc = concrete_shear_resistance(
        sheet, state.section, shape.bonded_area, depth_factor(sheet, d_s), b, d_s
    )
    depths = [state.depth_from_top(each.value) for each in (d, d_s)]
    tried = [_moment_to_reach(SILENT, state, each, None).value for each in depths]
    beyond = (depths[0] > state.left.whole.centroid) == (state.face == "sagging")
    zero = _moment_to_reach(sheet, state, np.where(beyond & (tried[0] <= tried[1]), *depths), None)
    m_0 = sheet.step(
        "Eq 8.22g", "Moment for no stress at the steel", "M_0", least(greatest(zero, 0), m_cr), "Nmm"
    )
    return first, Cracked(
        "Eq 8.22f", "V_cr2", (1 - 0.55 * ratio) * v_uc, m_0, d_s, 0.12 * b * d_s * root, lower
    )


@dataclass(frozen=True, eq=False)
class Basis:
    """The parts of the resistance that do not depend on the load."""

    state: Stressed
    shape: Geometry
    uncracked: Term
    m_cr: Term
    cracked: tuple[Cracked, ...]
    links: Term
    chord: Chord | None

    def _with_infill(self, sheet: Sheet, v_c: Term, at_least: Term) -> Term:
        state = self.state
        if not (state.infill and state.topping):
            return v_c
        breadth = Term(
            "b_i", max(state.left.outline.breadths(0, state.left.soffit)[0] - state.infill.beam_web_mm, 0)
        )
        depth = Term("h_i", state.infill.average_depth_mm - state.left.top)
        return v_c + infill_resistance(
            sheet, state.topping, breadth, depth, at_least, state.infill.tested_ratio
        )

    def web(self, sheet: Sheet, sign: int) -> Term:
        """The concrete's part while it is uncracked."""
        lift = inclined_force(sheet, self.state, sign)
        v_co = greatest(self.uncracked + lift, 0) if lift else self.uncracked
        return self._with_infill(sheet, v_co, Term("V_c", v_co.value))

    def least_cracked(self) -> Any:
        """What Equations 8.22c and 8.22d give at the greatest moment."""
        return np.maximum.reduce([np.maximum(e.base.value, e.floor.value) * e.applies for e in self.cracked])

    def infill_when_cracked(self, sheet: Sheet, v_cr: Term) -> Term:
        return self._with_infill(sheet, v_cr, Term("V_c", self.least_cracked()))

    def crushing(self, sheet: Sheet, sign: int, *, cracked: bool) -> Term:
        d = self.shape.d_s if cracked else greatest(self.shape.d_s, self.shape.d_t)
        limit = crushing_resistance(sheet, self.state.section, self.shape.b, d)
        lift = inclined_force(sheet, self.state, sign)
        return greatest(limit + lift, 0) if lift else limit


def in_the_web(state: Stressed) -> Stressed:
    """With the concrete of the precast unit, which carries the shear."""
    solid = state.section.solid_slab and not state.left.composite
    return replace(state, section=replace(state.section, concrete=state.unit, solid_slab=solid))


def shear_basis(sheet: Sheet, state: Stressed) -> Basis:
    state = in_the_web(state)
    shape = geometry(sheet, state)
    uncracked, m_cr = uncracked_resistance(sheet, state, shape.b), cracking_moment(sheet, state)
    cracked, links = _cracked(sheet, state, shape, m_cr), link_resistance(sheet, state, shape)
    return Basis(
        state,
        shape,
        uncracked,
        m_cr,
        cracked,
        links,
        chord(sheet, state, shape) if np.any(links.value) else None,
    )


def links_count(sheet: Sheet, basis: Basis, moment: Term, shear: Term) -> bool:
    if basis.chord is None:
        return bool(basis.links.value)
    return bool(basis.chord.demand(sheet, moment, shear).value <= basis.chord.capacity.value)


def shear_resistance(
    sheet: Sheet, basis: Basis, sign: int, effects: tuple[Term, Term] | None, *, linked: bool
) -> Term:
    """`effects` is the moment and the shear, as magnitudes, where the section is cracked in flexure."""
    concrete = basis.web(sheet, sign)
    if effects:
        values = [each.resistance(sheet, *effects) for each in basis.cracked if each.applies]
        if all(each is not None for each in values):
            v_cr, *rest = (each for each in values if each is not None)
            v_cr = (
                sheet.step("Eq 8.22d", "Resistance, cracked", "V_cr", greatest(v_cr, *rest), "N")
                if rest
                else v_cr
            )
            concrete = least(concrete, basis.infill_when_cracked(sheet, v_cr))
    note = "The section is cracked in flexure." if effects else "The section is uncracked in flexure."
    v_c = sheet.step("8.22", "Resistance of the concrete", "V_c", concrete, "N", note=note)
    if basis.links.value and not linked:
        sheet.remark(
            "8.25.1 (5)", "Shear reinforcement", "It counts for nothing once Equation 8.25.1 is not met."
        )
    limited = least(v_c + basis.links if linked else v_c, basis.crushing(sheet, sign, cracked=bool(effects)))
    return sheet.step("8.19, 8.20", "Shear resistance", "V_R", limited, "N", limits=("", "Crushing governs."))


def resistance_under(sheet: Sheet, basis: Basis, sign: int, moment: float, shear: float) -> Term:
    """With a coexistent moment and shear, in N and mm."""
    effects = Term("M", moment), Term("V", max(shear, 1e-6))
    linked = links_count(sheet, basis, *effects)
    return shear_resistance(
        sheet, basis, sign, effects if moment >= basis.m_cr.value else None, linked=linked
    )
