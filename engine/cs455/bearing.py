"""Bearing stresses in concrete (10.6, 10.7)."""

from engine.cs455.materials import Concrete
from engine.record import Sheet, Term, least, sqrt


def supporting_area(sheet: Sheet, b_x: Term, b_y: Term, edge_x: Term, edge_y: Term) -> Term:
    limits = ("", "Limited to the size of the contact area.")
    x = sheet.step("Eq 10.7b", "Margin along x", "x", least(edge_x, b_x), "mm", limits=limits)
    y = sheet.step("Eq 10.7b", "Margin along y", "y", least(edge_y, b_y), "mm", limits=limits)
    return sheet.step("Eq 10.7b", "Supporting area", "A_sup", (b_x + 2 * x) * (b_y + 2 * y), "mm²")


def bearing_strength(sheet: Sheet, concrete: Concrete, areas: tuple[Term, Term] | None = None) -> Term:
    """`areas` are the contact and supporting areas, where splitting and spalling are prevented."""
    f_cu, gamma = Term("f_cu", concrete.fcu_bearing), Term("gamma_mc", concrete.gamma_mc)
    title = f"Bearing strength of {concrete.name}"
    if areas is None:
        strength = sheet.step("10.6", title, "f_bc", 0.6 * f_cu / gamma, "MPa")
    else:
        spread = least(3 * (f_cu / gamma) / (1 + 2 * sqrt(areas[0] / areas[1])), 1.5 * f_cu / gamma)
        strength = sheet.step("Eq 10.7a", title, "f_bc", spread, "MPa", limits=("", "10.7 (2) governs."))
    if concrete.lightweight:
        return sheet.step("10.7.2", "Reduced for lightweight aggregate", "f_bcl", 2 * strength / 3, "MPa")
    return strength
