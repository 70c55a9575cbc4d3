"""Voided slabs: shear along circular voids, and shear and frame action across the cells (6.3, 6.7.1, 6.9)."""

from engine.record import Sheet, Term


def void_objection(diameter: float, centres: float, depth: float, flange: float) -> str:
    """Why Equation 6.7.1 cannot be used, if it cannot. `flange` is the one in compression."""
    if diameter > 0.8 * centres * (1 + 1e-9):
        return f"the voids' diameter is {diameter / centres:.3f} of their spacing, which is over 0.8"
    if diameter > 0.75 * depth * (1 + 1e-9):
        return f"the voids' diameter is {diameter / depth:.3f} of the depth, which is over 0.75"
    if flange < (thinnest := 0.35 * (depth - diameter)) * (1 - 1e-9):
        return f"the compression flange, {flange:.0f} mm, is thinner than {thinnest:.0f} mm"
    return ""


def voided_shear_resistance(sheet: Sheet, solid: Term, diameter: Term, centres: Term) -> Term:
    ratio = diameter / centres
    k = sheet.step("Eq 6.7.1", "Reduction for the voids", "K", 1 - (0.4 * ratio + 0.6 * ratio**2.5))
    resistance = k * Term("V_c_prime", solid.value)
    note = "V′_c is the resistance of the solid slab, above."
    return sheet.step("Eq 6.7.1", "Shear resistance of the voided slab", "V_cv", resistance, "N", note=note)


def flange_shear(sheet: Sheet, shear: Term, own: Term, other: Term) -> Term:
    """The share of the transverse shear in a flange of thickness `own`."""
    return sheet.step("6.9", "Shear in the flange", "V_f", shear * own / (own + other), "kN")


def chord_force(sheet: Sheet, moment: Term, lever: Term) -> Term:
    return sheet.step("6.3.1", "Compression in the flange", "N_f", moment / lever, "kN")


def rib_shear(sheet: Sheet, shear: Term, centres: Term, lever: Term) -> Term:
    return sheet.step("6.3.1", "Shear across the rib", "V_r", shear * centres / lever, "kN")


def frame_moment(sheet: Sheet, shear: Term, clear: Term) -> Term:
    """The mean of the moments at the two ends of a flange or a rib, whose clear length is in m."""
    return sheet.step("6.3.1", "Mean moment at its two ends", "M_f", shear * clear / 2, "kNm")
