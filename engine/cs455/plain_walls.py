"""Plain concrete walls and abutments (section 11)."""

from engine.bridge.materials import Basis
from engine.cs455.materials import Concrete
from engine.errors import InputError
from engine.record import Sheet, Term, greatest, sqrt

GREATEST_HEIGHT_RATIO = 5
_GAMMA_MCW = {"characteristic": 2.25, "worst_credible": 1.80}


def check_proportions(height: float, average_thickness: float) -> None:
    if height > GREATEST_HEIGHT_RATIO * average_thickness * (1 + 1e-9):
        raise InputError(
            f"the wall is {height / average_thickness:.2f} times as high as it is thick; CS 455 11.1 covers "
            f"plain walls only up to {GREATEST_HEIGHT_RATIO} times",
            ("height_m",),
        )


def load_per_length(sheet: Sheet, axial: Term, in_plane: Term, length: Term) -> Term:
    peak = axial / length + 6 * in_plane / length**2
    return sheet.step("11.2.1", "Greatest axial load per unit length", "n_w", peak, "N/mm")


def tensile_stress(sheet: Sheet, axial: Term, in_plane: Term, across: Term, length: Term, h: Term) -> Term:
    stress = 6 * across / (length * h**2) + 6 * in_plane / (h * length**2) - axial / (length * h)
    return sheet.step("11.2, 11.3", "Greatest tensile stress", "sigma_t", stress, "MPa")


def tensile_strength(sheet: Sheet, concrete: Concrete) -> Term:
    strength = 0.12 * sqrt(Term("f_cu", concrete.fcu) / Term("gamma_mc", concrete.gamma_mc))
    return sheet.step("11.3.1", "Tensile strength", "f_t", strength, "MPa")


def axial_limit(sheet: Sheet, concrete: Concrete, basis: Basis, h: Term, eccentricity: Term) -> Term:
    gamma = sheet.given("Eq 11.5", "Partial factor for a plain wall", "gamma_mcw", _GAMMA_MCW[basis])
    limits = ("", "The least eccentricity governs.")
    e_x = sheet.step("Eq 11.5", "Eccentricity", "e_x", greatest(eccentricity, 0.05 * h), "mm", limits=limits)
    limit = 0.675 * Term("f_cu", concrete.fcu) / gamma * greatest(h - 2 * e_x, 0)
    return sheet.step("Eq 11.5", "Limit of the axial load per unit length", "n_u", limit, "N/mm")


def shear_limit(sheet: Sheet, concrete: Concrete, axial: Term, area: Term, *, as_printed: bool) -> Term:
    stress = 0.45 if as_printed and concrete.fcu <= 25 else 0.30
    v = sheet.given("11.6 (2)", "Limit of the average shear stress", "v", stress, "MPa")
    limits = ("A quarter of the vertical load governs.", "The shear stress governs.")
    return sheet.step("11.6", "Shear resistance", "V_u", greatest(axial / 4, v * area), "N", limits=limits)
