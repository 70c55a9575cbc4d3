"""Crack width in a reinforced section (7.2.3)."""

from engine.errors import InputError
from engine.record import Sheet, Term, greatest, sqrt

#: Table 7.1, in mm.
WIDEST = 0.3
#: The greatest stress in the bars at which Equation 7.1 holds, over f_y.
ELASTIC_UP_TO = 0.8


def mean_strain(
    sheet: Sheet, stress: Term, f_y: float, e_s: Term, area: Term, b_t: Term, h: Term, d: Term, x: Term
) -> Term:
    """At the tension face, from the stress at the centroid of the tension steel."""
    if stress.value > ELASTIC_UP_TO * f_y:
        raise InputError(
            f"the Hong Kong code (7.2.3) covers stresses in the bars up to {ELASTIC_UP_TO} f_y, which is "
            f"{ELASTIC_UP_TO * f_y:.0f} MPa; found {stress.value:.0f} MPa"
        )
    first = sheet.step(
        "HK 7.2.3", "Strain at the face, with no stiffening", "epsilon_1", stress / e_s * (h - x) / (d - x)
    )
    stiffened = greatest(first - b_t * (h - x) ** 2 / (3 * e_s * area * (d - x)), 0)
    return sheet.step(
        "HK Eq 7.2", "Mean strain at the face", "epsilon_m", stiffened, limits=("", "It is uncracked.")
    )


def crack_width(sheet: Sheet, strain: Term, spacing: Term, cover: Term, phi: Term, h: Term, x: Term) -> Term:
    """Half-way between two bars."""
    reach = sqrt((spacing / 2) ** 2 + (cover + phi / 2) ** 2) - phi / 2
    a_cr = sheet.step("HK 7.2.3", "Distance to the nearest bar", "a_cr", reach, "mm")
    return sheet.step(
        "HK Eq 7.1", "Crack width", "w", 3 * a_cr * strain / (1 + 2 * (a_cr - cover) / (h - x)), "mm"
    )
