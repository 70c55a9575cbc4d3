"""Slabs in every direction (6.1 to 6.2.2, 6.12), and their edge zones (6.13)."""

from collections.abc import Sequence

from engine.record import Sheet, Term, cos, sin, total


def moment_in_direction(sheet: Sheet, m_x: Term, m_y: Term, m_xy: Term, theta: Term) -> Term:
    moment = m_x * cos(theta) ** 2 + m_y * sin(theta) ** 2 - 2 * m_xy * sin(theta) * cos(theta)
    return sheet.step("Eq 6.2.1", "Moment in the direction θ", "M_n", moment, "kNm/m")


def resistance_in_direction(sheet: Sheet, layers: Sequence[tuple[Term, Term]], theta: Term) -> Term:
    """Each layer is the resistance from its bars alone, and their angle to the x axis."""
    resistance = total([moment * cos(alpha - theta) ** 2 for moment, alpha in layers])
    return sheet.step("Eq 6.2.2", "Moment resistance in the direction θ", "M_nu", resistance, "kNm/m")


def edge_zone_shear(sheet: Sheet, v_t: Term, b_e: Term, m_nt: Term) -> Term:
    return sheet.step("Eq 6.13", "Shear in the edge zone", "V_e", v_t * b_e + m_nt, "kN")
