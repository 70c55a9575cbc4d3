"""Slenderness, moments and shear in columns and walls (4.19, 7.1 to 7.17)."""

import numpy as np

from engine.cs455.materials import Concrete
from engine.errors import InputError
from engine.record import Sheet, Term, greatest, least

#: Table 7.2: the effective height over the clear height.
HEIGHT_FACTORS = {1: 0.7, 2: 0.85, 3: 1.0, 4: 1.3, 5: 1.4, 6: 1.5, 7: 2.3}
SHORT_COLUMN, GREATEST_SLENDERNESS = 12, 60
#: The 0.02 of Equations 7.9.1 and 7.9.3, which is in metres.
LEAST_ECCENTRICITY = 20


def effective_height(sheet: Sheet, axis: str, case: int, clear: Term) -> Term:
    title = f"Effective height for buckling along {axis}"
    return sheet.step(
        "Table 7.2", title, f"l_e{axis}", HEIGHT_FACTORS[case] * clear, "mm", note=f"Case {case}."
    )


def fixed_end_stiffness(
    sheet: Sheet, axis: str, case: int, modulus: Term, inertia: Term, clear: Term
) -> Term:
    stiffness = (8 if case == 7 else 4) * modulus * inertia / clear
    return sheet.step(
        "7.2.1", f"Stiffness that fixes an end, along {axis}", f"k_{axis}", stiffness, "Nmm/rad"
    )


def slenderness(sheet: Sheet, title: str, symbol: str, height: Term, depth: Term) -> Term:
    ratio = sheet.step("Eq 7.2a", title, symbol, height / depth)
    if ratio.value > GREATEST_SLENDERNESS * (1 + 1e-9):
        raise InputError(
            f"its effective height is {ratio.value:.1f} times its depth; over {GREATEST_SLENDERNESS}, CS 455 "
            "4.19 needs a non-linear analysis, whose result can be entered as an external one"
        )
    return ratio


def is_short(sheet: Sheet, ratio: float, concrete: Concrete, *, wall: bool) -> bool:
    normal = "7.13.1" if wall else "Eq 7.2a", SHORT_COLUMN
    clause, limit = ("Eq 7.2b", 10) if concrete.lightweight else normal
    ratio = round(ratio, 9)
    short = ratio <= limit if clause == "7.13.1" else ratio < limit
    sheet.remark(
        clause, "Short" if short else "Slender", f"The slenderness is {ratio:.2f}; the limit is {limit}."
    )
    return short


def construction_eccentricity(sheet: Sheet, axis: str, depth: Term, *, minor: bool) -> Term:
    clause, share = ("7.7.1 (2)", 0.05) if minor else ("7.7.1 (3)", 0.03)
    title, limits = f"Construction tolerance along {axis}", ("", "The limit of 20 mm governs.")
    return sheet.step(clause, title, f"e_{axis}", least(share * depth, 20), "mm", limits=limits)


def with_tolerance(sheet: Sheet, axis: str, moment: Term, axial: Term, eccentricity: Term) -> Term:
    title = f"Moment about {axis}, with the tolerance"
    return sheet.step("7.7", title, f"M_i{axis}", moment + axial * eccentricity, "Nmm")


def _at_least(moment: Term, floor: Term) -> Term:
    """A moment in the other sense takes from the least moment, so that nothing steps at zero."""
    return greatest(moment, floor if np.all(moment.value >= 0) else floor + least(moment, 0))


def least_wall_eccentricity(thickness: Term) -> Term:
    """7.14.1."""
    return 0.05 * thickness


def least_wall_moment(sheet: Sheet, initial: Term, moment: Term, axial: Term, thickness: Term) -> Term:
    floor = 0.05 * axial * thickness
    floor = floor if np.all(moment.value >= 0) else floor + least(moment, 0)
    limits = ("", "The least eccentricity governs.")
    return sheet.step(
        "7.14.1", "Moment across the wall", "M_wy", greatest(initial, floor), "Nmm", limits=limits
    )


def equivalent_moment(sheet: Sheet, m_1: Term, m_2: Term) -> Term:
    moment = greatest(0.4 * m_1 + 0.6 * m_2, 0.4 * m_2)
    limits = ("", "The lower limit governs.")
    return sheet.step("Eq 7.9.2", "Equivalent initial moment", "M_e", moment, "Nmm", limits=limits)


def additional_eccentricity(
    sheet: Sheet, clause: str, axis: str, concrete: Concrete, depth: Term, ratio: Term
) -> Term:
    """The second term of the clause's equation, over N. `axis` is the one that the moment is about."""
    note = "Lightweight aggregate concrete." if concrete.lightweight else ""
    k = sheet.given("Eq 7.9.1", "Coefficient", "K", 1200 if concrete.lightweight else 1750, note=note)
    sway, bracket = depth / k * ratio**2, 1 - 0.0035 * ratio
    eccentricity = sway / bracket if clause == "Eq 7.9.5a" else sway * bracket
    return sheet.step(
        clause, f"Additional eccentricity, for the moment about {axis}", f"e_a{axis}", eccentricity, "mm"
    )


def least_initial_moment(sheet: Sheet, clause: str, axis: str, moment: Term, axial: Term) -> Term:
    title, limits = f"Initial moment about {axis}", ("", "The least eccentricity of 0.02 m governs.")
    return sheet.step(
        clause, title, f"M_i{axis}", _at_least(moment, LEAST_ECCENTRICITY * axial), "Nmm", limits=limits
    )


def total_moment(
    sheet: Sheet, clause: str, axis: str, initial: Term, axial: Term, eccentricity: Term
) -> Term:
    return sheet.step(
        clause, f"Total moment about {axis}", f"M_t{axis}", initial + axial * eccentricity, "Nmm"
    )


def squash_load(sheet: Sheet, concrete: Concrete, area: Term, steel_force: Term) -> Term:
    """For the exponent alone: the steel has no partial factor."""
    load = 0.675 * Term("f_cu", concrete.fcu) / Term("gamma_mc", concrete.gamma_mc) * area + steel_force
    return sheet.step("Eq 7.7.2c", "Axial capacity with no bending, for the exponent", "N_uz", load, "N")


def biaxial_criterion(sheet: Sheet, ratio_x: Term, ratio_y: Term, axial: Term, squash: Term) -> Term:
    alpha = sheet.step(
        "Eq 7.7.2b", "Exponent", "alpha_n", least(greatest(0.67 + 1.66 * axial / squash, 1), 2)
    )
    criterion = ratio_x**alpha + ratio_y**alpha
    return sheet.step("Eq 7.7.2a", "Criterion for bending about both axes", "u", criterion, note="At most 1.")


def rectangular_axial(sheet: Sheet, concrete: Concrete, b: Term, d_c: Term, near: Term, far: Term) -> Term:
    """`near` and `far` are the forces in the bars of each face, compression positive."""
    block = 0.6 * Term("f_cu", concrete.fcu) / Term("gamma_mc", concrete.gamma_mc) * b * d_c
    return sheet.step("Eq 7.4.1a", "Axial resistance", "N_u", block + near + far, "N")


def rectangular_moment(
    sheet: Sheet,
    concrete: Concrete,
    b: Term,
    h: Term,
    d_c: Term,
    near: tuple[Term, Term],
    far: tuple[Term, Term],
) -> Term:
    """Each face's bars are a force, and their depth from that face."""
    block = 0.3 * Term("f_cu", concrete.fcu) / Term("gamma_mc", concrete.gamma_mc) * b * d_c * (h - d_c)
    moment = block + near[0] * (h / 2 - near[1]) - far[0] * (h / 2 - far[1])
    return sheet.step("Eq 7.4.1b", "Moment resistance", "M_u", moment, "Nmm")


def column_restraint(diameter: float, spacing: float, largest: float, smallest: float) -> float:
    """7.6.1 and 7.6.2 (2): the share of their strength that links give to bars. Size and spacing do not trade."""
    return min((diameter / (largest / 4)) ** 2, 1) * min(12 * smallest / spacing, 1)


def secondary_restraint(
    ratio: float, diameter: float, spacing: float, main: float, *, high_yield: bool
) -> float:
    """7.15.1 and 7.15.3. `ratio` is the secondary steel's area over b_t d."""
    detailing = min((diameter / (main / 4)) ** 2, 1) * min(300 / spacing, 1)
    return min(ratio / (0.0012 if high_yield else 0.0015), detailing)


def wall_link_restraint(
    diameter: float, vertical: float, horizontal: float, main: float, thickness: float
) -> float:
    """7.15.2 and 7.15.3. Links must exceed the sizes that are named, so those just at them fall short."""
    size = min((diameter / (1.005 * max(6, main / 4))) ** 2, 1)
    return size * min(2 * thickness / vertical, 16 * main / vertical, 1) * min(2 * thickness / horizontal, 1)


def shear_enhancement(sheet: Sheet, concrete: Concrete, axial: Term, area: Term) -> Term:
    counted = least(axial, 0.11 * Term("f_cu", concrete.fcu) * area)
    counted = sheet.step(
        "Eq 7.10.1", "Axial load that counts", "N_v", counted, "N", limits=("", "The limit governs.")
    )
    return sheet.step("Eq 7.10.1", "Factor for axial load", "k_N", greatest(1 + 0.15 * counted / area, 0))


def biaxial_shear(sheet: Sheet, v_x: Term, v_ux: Term, v_y: Term, v_uy: Term) -> Term:
    return sheet.step(
        "Eq 7.11", "Criterion for shear along both axes", "u", v_x / v_ux + v_y / v_uy, note="At most 1."
    )
