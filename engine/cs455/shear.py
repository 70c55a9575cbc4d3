"""Shear resistance of reinforced beams and slabs (5.6 to 5.9.1, 6.5, 6.6)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from engine.cs455.materials import Concrete, for_aggregate
from engine.cs455.moment_formulae import lever_arm, yield_force
from engine.cs455.section import Section, ShearSteel, effective_depth
from engine.record import SILENT, THIRD, Sheet, Term, cos, cot, greatest, least, sin, sqrt, total

MAX_LINK_STRENGTH = 500
MIN_LINK_STRESS = 0.2
MIN_LINK_ANGLE = 30
MIN_SLAB_DEPTH_FOR_LINKS = 200
LIGHTWEIGHT_SHEAR = 0.9
LEAST_STEEL_RATIO = 0.15


@dataclass(frozen=True, eq=False)
class ShearBasis:
    """The parts of the resistance that do not depend on where the section lies."""

    section: Section
    d: Term
    b_w: Term
    area: Term
    depth_factor: Term
    crushing: Term
    concrete: Term
    #: None where there is no effective shear reinforcement.
    links: Term | None
    effective: tuple[ShearSteel, ...]
    #: What infill concrete adds to a precast beam (10.1).
    infill: Term | None = None

    @property
    def angle(self) -> float:
        """The steepest effective shear reinforcement, which asks most of the longitudinal steel."""
        return max((steel.angle for steel in self.effective), default=90)

    def without_links(self) -> "ShearBasis":
        return self._unlinked

    @cached_property
    def _unlinked(self) -> "ShearBasis":
        return replace(self, links=None)


def web_breadth(sheet: Sheet, section: Section, d: Term) -> Term:
    """The least breadth between the centre of compression and the tension steel."""
    force = sum(layer.yield_force().value for layer in section.tension)
    _, centre = section.profile.zone_of_area(force / (0.6 * section.concrete.fcu / section.concrete.gamma_mc))
    top = min(max(centre, 0.05 * d.value), 0.5 * d.value)
    return sheet.given(
        "5.6", "Breadth of the web", "b_w", max(section.profile.breadths(top, d.value)[0], 1e-9), "mm"
    )


def flexural_lever_arm(sheet: Sheet, section: Section) -> Term:
    """Equation 5.2.2b; where the compression zone is not rectangular, no more than its centroid allows."""
    d, force = Term("d", effective_depth(SILENT, section).value), yield_force(sheet, section)
    depth, centre = section.profile.zone_of_area(
        force.value / (0.6 * section.concrete.fcu / section.concrete.gamma_mc)
    )
    narrowest, widest = section.profile.breadths(0, depth)
    b = sheet.given("5.2.2", "Breadth of the compression zone", "b", max(widest, 1e-9), "mm")
    z = lever_arm(sheet, section, force, b, d)
    if widest - narrowest < 1e-6 or z.value <= d.value - centre:
        return z
    note = "The compression zone is not rectangular; y_c is the depth to its centroid at 0.6 f_cu / γ_mc."
    return sheet.step("5.2", "Lever arm", "z", greatest(d - Term("y_c", centre), 0), "mm", note=note)


def crushing_resistance(sheet: Sheet, section: Section, b_w: Term, d: Term) -> Term:
    fcu, gamma_mc = section.cube_strength()
    limit = 0.36 * (0.7 - fcu / 250) * (fcu / gamma_mc) * b_w * d
    clause, limit = for_aggregate(section.concrete, "Eq 5.6a", limit, "5.6.1", 0.8)
    return sheet.step(clause, "Greatest shear, limited by crushing", "V_max", limit, "N")


def depth_factor(sheet: Sheet, d: Term, symbol: str = "xi_s") -> Term:
    factor = greatest((500 / d) ** 0.25, 0.7)
    return sheet.step("Eq 5.6b", "Depth factor", symbol, factor, limits=("", "The lower limit governs."))


def concrete_component(
    concrete: Concrete, xi: Term, rho: Term, b_w: Term, d: Term, *, solid_slab: bool
) -> tuple[str, Term]:
    """The clause and the formula for V_uc."""
    clause, coefficient, rule = ("Eq 6.5", 0.27, "6.5.1") if solid_slab else ("Eq 5.6b", 0.24, "5.6.2")
    fcu, gamma_mv = Term("f_cu", concrete.fcu), Term("gamma_mv", concrete.gamma_mv)
    resistance = coefficient / gamma_mv * xi * rho**THIRD * fcu**THIRD * b_w * d
    return for_aggregate(concrete, clause, resistance, rule, LIGHTWEIGHT_SHEAR)


def concrete_shear_resistance(
    sheet: Sheet, section: Section, area: Term, xi: Term, b_w: Term, d: Term
) -> Term:
    ratio = least(greatest(100 * area / (b_w * d), LEAST_STEEL_RATIO), 3.0)
    floor = "The lower limit governs." if sheet.keep and ratio.value == LEAST_STEEL_RATIO else ""
    rho = sheet.step(
        "Eq 5.6b",
        "Ratio of longitudinal steel, per cent",
        "rho_s",
        ratio,
        limits=(floor, "The upper limit governs."),
    )
    clause, resistance = concrete_component(section.concrete, xi, rho, b_w, d, solid_slab=section.solid_slab)
    return sheet.step(clause, "Shear resistance of the concrete", "V_uc", resistance, "N")


def _objection(steel: ShearSteel, section: Section, b_w: float, d: float) -> tuple[str, str] | None:
    """The clause and the reason that make shear reinforcement ineffective, whatever its amount."""
    across = steel.leg_spacing or b_w / (steel.legs if section.slab else max(steel.legs - 1, 1))
    if section.slab and section.profile.depth < MIN_SLAB_DEPTH_FOR_LINKS:
        return "6.6", f"the slab is less than {MIN_SLAB_DEPTH_FOR_LINKS} mm thick"
    if steel.spacing > d:
        return "5.7.1 (1)", f"the spacing along the member, {steel.spacing:g} mm, exceeds d"
    if across > d:
        known = "" if steel.leg_spacing else " (the widest that would fit)"
        return "5.7.1 (1)", f"the spacing across the member, {across:.0f} mm{known}, exceeds d"
    if steel.angle < MIN_LINK_ANGLE:
        return "5.7.1 (3)", f"the angle is less than {MIN_LINK_ANGLE}°"
    return ("5.7.1 (4)", steel.unanchored) if steel.unanchored else None


def force_per_length(steel: ShearSteel) -> Term:
    tag = steel.tag
    alpha, strength = (
        Term(f"alpha_{tag}" if tag else "alpha", steel.angle),
        Term(f"f_yv{tag}", steel.strength),
    )
    if steel.strength > MAX_LINK_STRENGTH:
        strength = least(strength, MAX_LINK_STRENGTH)
    ratio = Term(f"A_sv{tag}", steel.area) / Term(f"s_v{tag}", steel.spacing)
    return ratio * (sin(alpha) + cos(alpha)) * (strength / Term(f"gamma_ms{tag}", steel.gamma))


def effective_shear_steel(sheet: Sheet, section: Section, b_w: Term, d: Term) -> tuple[ShearSteel, ...]:
    usable = []
    for steel in section.shear_steel:
        if objection := _objection(steel, section, b_w.value, d.value):
            sheet.remark(
                objection[0], f"Shear reinforcement “{steel.name}”", f"Not effective: {objection[1]}."
            )
        else:
            usable.append(steel)
    if not usable:
        return ()
    provided = total([force_per_length(steel) for steel in usable])
    enough = provided.value / b_w.value >= MIN_LINK_STRESS
    note = (
        f"{'At least' if enough else 'Less than'} {MIN_LINK_STRESS} MPa, so it is "
        f"{'' if enough else 'not '}effective."
    )
    sheet.step("Eq 5.7.1", "Amount of shear reinforcement", "v_sv", provided / b_w, "MPa", note=note)
    return tuple(usable) if enough else ()


def link_resistance(
    sheet: Sheet, section: Section, b_w: Term, d: Term
) -> tuple[Term | None, tuple[ShearSteel, ...]]:
    """The resistance of the effective shear reinforcement, if there is any, and what it is."""
    if not (usable := effective_shear_steel(sheet, section, b_w, d)):
        return None, ()
    provided = total([force_per_length(steel) for steel in usable])
    return sheet.step("Eq 5.9b", "Resistance of the shear reinforcement", "V_us", d * provided, "N"), usable


def shear_basis(
    sheet: Sheet, section: Section, continuing_area: float | None = None, web: float | None = None
) -> ShearBasis:
    """`continuing_area` is the tension steel that runs far enough beyond the section, if not all of it does."""
    d = effective_depth(sheet, section)
    b_w = (
        web_breadth(sheet, section, d)
        if web is None
        else sheet.given("5.6", "Breadth of the web", "b_w", web, "mm")
    )
    area = sum(layer.area for layer in section.tension)
    note = ""
    if continuing_area is not None and continuing_area < area * (1 - 1e-9):
        area, note = (
            continuing_area,
            "The least within d of the section, or between it and a support within 3d.",
        )
    a_s = sheet.given("Eq 5.6b", "Tension steel that continues beyond the section", "A_s", area, "mm²", note)
    return _basis(sheet, section, d, b_w, a_s)


def basis_with_steel(sheet: Sheet, section: Section, area: Term) -> ShearBasis:
    """With the tension steel that acts in one direction of a slab."""
    d = effective_depth(sheet, section)
    return _basis(sheet, section, d, web_breadth(sheet, section, d), Term("A_s", area.value))


def _basis(sheet: Sheet, section: Section, d: Term, b_w: Term, a_s: Term) -> ShearBasis:
    crushing, xi = crushing_resistance(sheet, section, b_w, d), depth_factor(sheet, d)
    concrete = concrete_shear_resistance(sheet, section, a_s, xi, b_w, d)
    return ShearBasis(section, d, b_w, a_s, xi, crushing, concrete, *link_resistance(sheet, section, b_w, d))


def _within_crushing(sheet: Sheet, basis: ShearBasis, resistance: Term, factor: Term | None = None) -> Term:
    clause = "5.9" if basis.links else "5.6"
    if basis.infill:
        added = basis.infill if factor is None else factor * basis.infill
        resistance = sheet.step(
            "10.1.2", "With the infill, which is not enhanced", "V_ui", resistance + added, "N"
        )
    limited = least(resistance, basis.crushing)
    return sheet.step(clause, "Shear resistance", "V_R", limited, "N", limits=("", "Crushing governs."))


def resistance_away_from_supports(sheet: Sheet, basis: ShearBasis) -> Term:
    if basis.links is None:
        return _within_crushing(sheet, basis, basis.concrete)
    title = "Resistance more than 3d from a support"
    return _within_crushing(
        sheet, basis, sheet.step("Eq 5.9a", title, "V_u", basis.concrete + basis.links, "N")
    )


def anchorage_factor(sheet: Sheet, basis: ShearBasis, z: Term, anchorage: Term) -> Term:
    return sheet.step(
        "Eq 5.6d",
        "Factor for short anchorage",
        "Gamma",
        least(sqrt(z / (3 * basis.d) * (anchorage / basis.concrete)), 1.0),
        limits=("The anchorage is short.", "The anchorage is enough."),
    )


def least_resistance(basis: ShearBasis) -> Term:
    """The lower line of Equation 5.6c, which keeps 0.24 in slabs too, and falls with V_uc if lightweight."""
    concrete = basis.section.concrete
    fcu, gamma_mv = Term("f_cu", concrete.fcu), Term("gamma_mv", concrete.gamma_mv)
    floor = 0.24 / gamma_mv * basis.depth_factor * (0.15 * fcu) ** THIRD * basis.b_w * basis.d
    return for_aggregate(concrete, "Eq 5.6c", floor, "5.6.2", LIGHTWEIGHT_SHEAR)[1]


def resistance_near_support(sheet: Sheet, basis: ShearBasis, distance: Any, factor: Term) -> Term:
    """`distance` is from the edge of the bearing, up to 3d, and may be an array."""
    d, title = basis.d, "Resistance within 3d of a support"
    span = greatest(Term("a", distance), d)
    a_v = sheet.step(
        "Eq 5.6c", "Distance from the support", "a_v", span, "mm", limits=("", "Closer than d, so d is used.")
    )
    if basis.links:
        enhanced = factor * (3 * d / a_v * basis.concrete + basis.links)
        return _within_crushing(sheet, basis, sheet.step("Eq 5.9c", title, "V_u", enhanced, "N"), factor)
    either = greatest(3 * d / a_v * factor * basis.concrete, least_resistance(basis))
    resistance = sheet.step("Eq 5.6c", title, "V_u", either, "N", limits=("", "The lower bound governs."))
    return _within_crushing(sheet, basis, resistance, factor)


def longitudinal_demand(sheet: Sheet, basis: ShearBasis, z: Term, moment: Term, shear: Term) -> Term:
    """The force that the tension steel must carry if the shear reinforcement is to count (5.9.1)."""
    demand = moment / z + (shear - basis.concrete) / 2 * (1 - cot(Term("alpha", basis.angle)))
    return sheet.step("Eq 5.9.1", "Force needed in the tension steel", "F_td", demand, "N")


def longitudinal_capacity(sheet: Sheet, section: Section) -> Term:
    force = total([layer.developed_force() for layer in section.tension])
    return sheet.step("Eq 5.9.1", "Force that the tension steel can carry", "F_tu", force, "N")
