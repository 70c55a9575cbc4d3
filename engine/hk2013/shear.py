"""Shear in reinforced beams and slabs (6.1.2.5, 6.1.3.5) and in prestressed beams (12.3.8)."""

from engine.cs455.section import ShearSteel
from engine.hk2013.materials import GAMMA_V, check_strength
from engine.record import THIRD, Sheet, Term, cos, greatest, least, sin, sqrt

STRONGEST_IN_SHEAR = 80
WIDEST_SPACING, FLATTEST_BARS, THINNEST_SLAB = 0.75, 45, 200
#: 12.3.8.10: links are within so many web thicknesses, and within so much of d_t where V exceeds so many V_c.
WEB_THICKNESSES, CLOSE_SPACING, HIGH_SHEAR = 4, 0.5, 1.8
#: 6.1.2.5 (d): from a tension bar to the nearest leg.
FURTHEST_BAR_MM = 150


def greatest_stress(sheet: Sheet, f_cu: Term, gamma_v: Term) -> Term:
    """The code's limits hold a partial factor of 1.25."""
    limit = least(0.8 * sqrt(f_cu), 7.0)
    if gamma_v.value != GAMMA_V:
        limit = limit * GAMMA_V / gamma_v
    return sheet.step("HK 6.1.2.5 (a)", "Greatest shear stress", "v_max", limit, "MPa")


def least_link_stress(sheet: Sheet, f_cu: Term) -> Term:
    stress = 0.4 * (least(greatest(f_cu, 40), STRONGEST_IN_SHEAR) / 40) ** (Term("", 2) / 3)
    return sheet.step("HK Table 6.2", "Stress that the least links resist", "v_r", stress, "MPa")


def concrete_shear_stress(
    sheet: Sheet, f_cu: Term, gamma_v: Term, d: Term, ratio: Term, *, links: bool = False
) -> Term:
    """`ratio` is not a percentage. Below grade 25, and below 0.15% of steel, the formula runs on down."""
    check_strength(f_cu.value)
    clause = "HK Table 6.3"
    rho = sheet.step(
        clause,
        "Ratio of tension steel, per cent",
        "rho",
        least(100 * ratio, 3),
        limits=("", "The upper limit governs."),
    )
    size = greatest((400 / d) ** 0.25, 1 if links else 0.67)
    xi = sheet.step(clause, "Depth factor", "xi", size, limits=("", "The lower limit governs."))
    stress = 0.79 / gamma_v * rho**THIRD * xi * (least(f_cu, STRONGEST_IN_SHEAR) / 25) ** THIRD
    return sheet.step(clause, "Shear stress that the concrete resists", "v_c", stress, "MPa")


def near_support(sheet: Sheet, v_c: Term, d: Term, a_v: Term) -> Term:
    """As in CS 455, a section closer than d is taken to be at d."""
    return sheet.step(
        "HK 6.1.2.5 (g)", "The same within 2d of a support", "v_ce", v_c * 2 * d / greatest(a_v, d), "MPa"
    )


def with_axial_force(sheet: Sheet, v_c: Term, stress: Term, reach: Term) -> Term:
    """`stress` is N / A_c, compression positive; `reach` is V h / M."""
    changed = greatest(v_c + 0.6 * stress * least(reach, 1.0), 0)
    return sheet.step("HK Eq 6.22", "The same with the axial force", "v_c_prime", changed, "MPa")


def steel_resistance(sheet: Sheet, steel: ShearSteel, gamma_s: Term, d: Term) -> Term:
    """Inclined bars meet struts at 45°, over a depth of 0.8d."""
    tag = steel.tag
    force = (
        Term(f"A_sv{tag}", steel.area)
        * Term(f"f_yv{tag}", steel.strength)
        / gamma_s
        * d
        / Term(f"s_v{tag}", steel.spacing)
    )
    if steel.angle == 90:
        return sheet.step("HK Table 6.2", f"Resistance of “{steel.name}”", f"V_s{tag}", force, "N")
    alpha = Term("alpha", steel.angle)
    note = "With 0.8d for d − d′."
    return sheet.step(
        "HK Eq 6.20",
        f"Resistance of “{steel.name}”",
        f"V_s{tag}",
        0.8 * force * (cos(alpha) + sin(alpha)),
        "N",
        note=note,
    )


def uncracked_resistance(sheet: Sheet, f_cu: Term, b_v: Term, h: Term, f_cp: Term) -> Term:
    f_t = sheet.step("HK 12.3.8.4", "Principal tensile stress", "f_t", 0.24 * sqrt(f_cu), "MPa")
    resistance = 0.67 * b_v * h * sqrt(greatest(f_t**2 + 0.8 * f_cp * f_t, 0))
    return sheet.step("HK Eq 12.4", "Resistance where uncracked in bending", "V_co", resistance, "N")


def cracked_resistance(
    sheet: Sheet, f_cu: Term, v_c: Term, b_v: Term, d: Term, level: Term, decompression: Term | None
) -> Term:
    """`level` is f_pe / f_pu, and `decompression` is M_0 V / M where the effects are known."""
    resistance = (1 - 0.55 * least(level, 0.6)) * v_c * b_v * d
    if decompression is not None:
        resistance += decompression
    either, limits = greatest(resistance, 0.1 * b_v * d * sqrt(f_cu)), ("", "The lower limit governs.")
    return sheet.step("HK Eq 12.6", "Resistance where cracked in bending", "V_cr", either, "N", limits=limits)
