"""Shear (6.2). Axial stress is positive in compression, and angles are in degrees."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.ec2.materials import Concrete, design_strength, design_tensile_strength
from engine.ec2.national import national_value
from engine.errors import InputError
from engine.record import THIRD, Sheet, Term, cot, greatest, least, sin, sqrt, total

FLATTEST_LINKS = 45
#: The greatest spacing of upright links, over d (9.2.2).
WIDEST_SPACING = 0.75
#: The greatest spacing of legs across a beam, which is also held to that share of d; and across a slab, over d (9.3.2).
WIDEST_ACROSS_MM, WIDEST_ACROSS_SLAB = 600, 1.5


@dataclass(frozen=True)
class Links:
    """`area` is that of all the legs at one place. `tag` is the subscript of its symbols."""

    area: float
    spacing: float
    strength: float
    gamma: float
    angle: float = 90
    tag: str = ""

    def __post_init__(self) -> None:
        if not FLATTEST_LINKS <= self.angle <= 90:
            raise InputError(
                f"Eurocode 2 (9.2.2) takes shear reinforcement at {FLATTEST_LINKS}° to 90°; this is at {self.angle:g}°"
            )

    @property
    def alpha(self) -> Term:
        return Term(f"alpha_{self.tag}" if self.tag else "alpha", self.angle)

    @property
    def force_per_length(self) -> Term:
        tag = self.tag
        ratio = Term(f"A_sw{tag}", self.area) / Term(f"s_w{tag}", self.spacing)
        return ratio * (Term(f"f_ywk{tag}", self.strength) / Term(f"gamma_s{tag}", self.gamma))


@dataclass(frozen=True, eq=False)
class Truss:
    cot_theta: Term
    links: Term
    crushing: Term
    resistance: Term


def in_shear(sheet: Sheet, concrete: Concrete) -> Concrete:
    """The concrete with any national limit on the strength that counts in shear."""
    if concrete.f_ck.value <= concrete.national.shear_fck_limit_mpa:
        return concrete
    return replace(concrete, f_ck=national_value(sheet, concrete.national, "shear_fck_limit_mpa"))


def size_factor(sheet: Sheet, d: Term) -> Term:
    factor = least(1 + sqrt(200 / d), 2.0)
    return sheet.step("EC2 6.2.2", "Size factor", "k", factor, limits=("", "The upper limit governs."))


def concrete_shear_stress(sheet: Sheet, concrete: Concrete, d: Term, ratio: Term, clause: str) -> Term:
    """The stress that shear and punching share, before any axial stress. `ratio` is not a percentage."""
    concrete = in_shear(sheet, concrete)
    national, f_ck, k = concrete.national, concrete.f_ck, size_factor(sheet, d)
    limits = ("", "The upper limit governs.")
    rho = sheet.step(clause, "Ratio of tension steel", "rho_l", least(ratio, 0.02), limits=limits)
    coefficient = national_value(sheet, national, "shear_coefficient") / concrete.gamma_c
    lowest = national_value(sheet, national, "least_shear_coefficient") * k**1.5 * sqrt(f_ck)
    stress = greatest(coefficient * k * (100 * rho * f_ck) ** THIRD, lowest)
    limits = ("", "The least value, v_min, governs.")
    return sheet.step(clause, "Shear stress that the concrete resists", "v_c", stress, "MPa", limits=limits)


def concrete_shear_resistance(
    sheet: Sheet, concrete: Concrete, b_w: Term, d: Term, area: Term, sigma_cp: Term | None = None
) -> Term:
    """V_Rd,c where the section is cracked in bending. `area` is the anchored, bonded tension steel."""
    stress = concrete_shear_stress(sheet, concrete, d, area / (b_w * d), "EC2 6.2.2")
    if sigma_cp is not None:
        counted = least(sigma_cp, 0.2 * design_strength(sheet, in_shear(sheet, concrete)))
        limits = ("", "The upper limit governs.")
        axial = sheet.step("EC2 6.2.2", "Axial stress that counts", "sigma_c", counted, "MPa", limits=limits)
        stress = greatest(stress + national_value(sheet, concrete.national, "shear_axial_factor") * axial, 0)
    return sheet.step("EC2 6.2.2", "Resistance without shear reinforcement", "V_Rdc", stress * b_w * d, "N")


def uncracked_shear_resistance(
    sheet: Sheet, concrete: Concrete, inertia: Term, first_moment: Term, b_w: Term, sigma_cp: Term
) -> Term:
    """V_Rd,c of a single prestressed span without links, where bending tension is below f_ctk / γc.

    `first_moment` is of the area above the centroid. Within a transmission length, `sigma_cp` includes α_l.
    """
    f_ctd = design_tensile_strength(sheet, in_shear(sheet, concrete))
    resistance = inertia * b_w / first_moment * sqrt(greatest(f_ctd**2 + sigma_cp * f_ctd, 0))
    return sheet.step("EC2 Eq 6.4", "Resistance where uncracked in bending", "V_Rdc", resistance, "N")


def strut_strength(sheet: Sheet, concrete: Concrete) -> Term:
    """ν f_cd."""
    concrete = in_shear(sheet, concrete)
    factor = national_value(sheet, concrete.national, "strut_factor") * (1 - concrete.f_ck / 250)
    nu = sheet.step("EC2 6.2.2", "Strength factor for cracked concrete", "nu", factor)
    return nu * design_strength(sheet, concrete)


def crushing_without_links(sheet: Sheet, concrete: Concrete, b_w: Term, d: Term) -> Term:
    limit = 0.5 * b_w * d * strut_strength(sheet, concrete)
    return sheet.step("EC2 Eq 6.5", "Greatest shear, limited by crushing", "V_max", limit, "N")


def near_support_factor(sheet: Sheet, a_v: Term, d: Term) -> Term:
    """β, on the shear from a load at `a_v` from the support. The tension steel must be fully anchored."""
    factor = least(greatest(a_v, 0.5 * d) / (2 * d), 1.0)
    return sheet.step("EC2 6.2.2", "Factor on a load near the support", "beta", factor)


def compression_factor(sheet: Sheet, concrete: Concrete, sigma_cp: Term) -> Term:
    ratio = greatest(sigma_cp, 0) / design_strength(sheet, in_shear(sheet, concrete))
    factor = greatest(least(1 + ratio, 1.25, 2.5 * (1 - ratio)), 0)
    return sheet.step("EC2 6.2.3", "Factor for axial compression", "alpha_cw", factor)


def web_strength(sheet: Sheet, concrete: Concrete, sigma_cp: Term | None) -> Term:
    """α_cw ν f_cd."""
    strength = strut_strength(sheet, concrete)
    if sigma_cp is not None:
        strength = compression_factor(sheet, concrete, sigma_cp) * strength
    return sheet.step("EC2 6.2.3", "Strength of the struts", "f_cw", strength, "MPa")


def link_resistance(sheet: Sheet, links: Sequence[Links], z: Term, cot_theta: Term) -> Term:
    parts = [
        each.force_per_length
        * (cot_theta if each.angle == 90 else (cot_theta + cot(each.alpha)) * sin(each.alpha))
        for each in links
    ]
    return sheet.step("EC2 6.2.3", "Resistance of the shear reinforcement", "V_Rds", total(parts) * z, "N")


def crushing_resistance(
    sheet: Sheet, f_cw: Term, b_w: Term, z: Term, cot_theta: Term, angle: float = 90
) -> Term:
    """V_Rd,max, with `f_cw` from `web_strength`."""
    reach = cot_theta if angle == 90 else cot_theta + cot(Term("alpha", angle))
    limit = f_cw * b_w * z * reach / (1 + cot_theta**2)
    return sheet.step("EC2 6.2.3", "Greatest shear, limited by crushing", "V_Rdmax", limit, "N")


def strut_angle(sheet: Sheet, concrete: Concrete, balanced: Term, note: str) -> Term:
    """cot θ: `balanced`, kept within the national limits."""
    steepest = national_value(sheet, concrete.national, "cot_theta_min")
    flattest = national_value(sheet, concrete.national, "cot_theta_max")
    chosen = least(greatest(balanced, steepest), flattest)
    reason = "The steepest strut allowed." if sheet.keep and chosen.value == steepest.value else note
    limits = (reason, "The flattest strut allowed.")
    return sheet.step("EC2 6.2.3", "Slope of the struts, cot θ", "c_theta", chosen, limits=limits)


def truss_resistance(
    sheet: Sheet,
    concrete: Concrete,
    links: Sequence[Links],
    b_w: Term,
    z: Term,
    sigma_cp: Term | None = None,
    cot_theta: Term | None = None,
) -> Truss:
    """At `cot_theta`, or else at the slope that gives the most. The steepest links set the crushing limit.

    The caller checks the longitudinal steel, with `added_tension`.
    """
    f_cw = web_strength(sheet, concrete, sigma_cp)
    if cot_theta is None:
        across = total(
            [e.force_per_length if e.angle == 90 else e.force_per_length * sin(e.alpha) for e in links]
        )
        balanced = sqrt(
            greatest(f_cw * b_w / (across if across.value > 0 else greatest(across, 1e-9)) - 1, 0)
        )
        cot_theta = strut_angle(sheet, concrete, balanced, "The links yield as the web crushes.")
    steel = link_resistance(sheet, links, z, cot_theta)
    crushing = crushing_resistance(sheet, f_cw, b_w, z, cot_theta, max(each.angle for each in links))
    limits = ("The links govern.", "Crushing governs.")
    title = "Resistance with shear reinforcement"
    resistance = sheet.step("EC2 6.2.3", title, "V_Rd", least(steel, crushing), "N", limits=limits)
    return Truss(cot_theta, steel, crushing, resistance)


def added_tension(sheet: Sheet, shear: Term, cot_theta: Term, angle: float = 90) -> Term:
    slope = cot_theta if angle == 90 else cot_theta - cot(Term("alpha", angle))
    return sheet.step("EC2 6.2.3", "Tension that shear adds to the steel", "F_td", 0.5 * shear * slope, "N")


def least_link_ratio(sheet: Sheet, f_ck: Term, f_yk: Term) -> Term:
    """The least A_sw / (s b_w sin α) that a beam is detailed with."""
    return sheet.step("EC2 9.2.2", "Least ratio of links", "rho_wmin", 0.08 * sqrt(f_ck) / f_yk)
