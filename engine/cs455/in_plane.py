"""In-plane forces in slabs (6.4). Forces are for a unit width, tension positive, with N_xy as Equation 6.2.1."""

from collections.abc import Sequence

import numpy as np

from engine.cs455.materials import Concrete
from engine.record import Sheet, Term, cos, sin, sqrt, total

#: In x, in y, and in shear.
Forces = tuple[Term, Term, Term]


def layer_resistance(sheet: Sheet, title: str, tag: str, area: Term, f_y: Term, gamma_ms: Term) -> Term:
    return sheet.step("Eq 6.4.1a", title, f"N_u{tag}", area * f_y / gamma_ms, "N/mm")


def steel_resistances(sheet: Sheet, layers: Sequence[tuple[Term, Term]]) -> Forces:
    """Each layer is its tensile resistance, and its angle to the x axis."""
    clause = "Eq 6.4.1a"
    return (
        sheet.step(clause, "Steel in x", "N_ux", total([n * cos(a) ** 2 for n, a in layers]), "N/mm"),
        sheet.step(clause, "Steel in y", "N_uy", total([n * sin(a) ** 2 for n, a in layers]), "N/mm"),
        sheet.step(
            clause, "Skew of the steel", "N_uxy", total([n * sin(a) * cos(a) for n, a in layers]), "N/mm"
        ),
    )


def _both_sides(sheet: Sheet, clause: str, first: Term, second: Term, shear: Term) -> None:
    note = "Neither bracket may be negative."
    r_x = sheet.step(clause, "First bracket", "R_x", first, "N/mm", note=note)
    r_y = sheet.step(clause, "Second bracket", "R_y", second, "N/mm")
    sheet.step(clause, "Left side", "L", r_x * r_y, "N²/mm²")
    sheet.step(clause, "Right side", "R", shear**2, "N²/mm²", note="The left side must be no less.")


def yield_usage(sheet: Sheet, steel: Forces, forces: Forces) -> Term:
    """The least multiple of the bars' resistance with which Equation 6.4.1a holds: a root of a quadratic."""
    _both_sides(sheet, "Eq 6.4.1a", steel[0] - forces[0], steel[1] - forces[1], steel[2] + forces[2])
    (u_x, u_y, u_xy), (n_x, n_y, n_xy) = ([each.value for each in part] for part in (steel, forces))
    # A trace of steel keeps the root finite where the bars all run one way.
    u_x, u_y = (each + 1e-7 * (u_x + u_y) + 1e-9 for each in (u_x, u_y))
    a, b, c = u_x * u_y - u_xy**2, u_x * n_y + u_y * n_x + 2 * u_xy * n_xy, n_x * n_y - n_xy**2
    root = np.maximum((b + np.sqrt(np.maximum(b * b - 4 * a * c, 0))) / (2 * a), 0)
    note = "The multiple of the bars' resistance at which the two sides are equal."
    return sheet.given("Eq 6.4.1a", "Share of the bars that is needed", "U", root, note=note)


def compressive_resistance(sheet: Sheet, concrete: Concrete, thickness: Term) -> Term:
    stress = 0.6 * Term("f_cu", concrete.fcu) / Term("gamma_mc", concrete.gamma_mc)
    return sheet.step("Eq 6.4.1b", "Resistance of the concrete", "N_c", stress * thickness, "N/mm")


def crushing_usage(sheet: Sheet, concrete: Term, forces: Forces) -> Term:
    """Equation 6.4.1b holds just while the principal compression is within the resistance."""
    n_x, n_y, n_xy = forces
    _both_sides(sheet, "Eq 6.4.1b", concrete + n_x, concrete + n_y, n_xy)
    principal = sqrt(((n_x - n_y) / 2) ** 2 + n_xy**2) - (n_x + n_y) / 2
    return sheet.step("Eq 6.4.1b", "Share of the concrete that is needed", "U", principal / concrete)
