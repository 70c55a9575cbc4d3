"""Concrete: strengths, modulus and strains (3.1.2 to 3.1.7, Table 3.1)."""

import math
from dataclasses import dataclass
from typing import Literal

from engine.bridge.eurocode import NationalValues
from engine.ec2.national import national_value
from engine.errors import InputError
from engine.record import Sheet, Term

WEAKEST, STRONGEST, HIGH_STRENGTH = 12, 90, 50
#: Slow, normal or rapid hardening.
Cement = Literal["S", "N", "R"]
_HARDENING = {"S": 0.38, "N": 0.25, "R": 0.20}

EULER = Term("e", math.e)


@dataclass(frozen=True, eq=False)
class Concrete:
    """`gamma_c` is the caller's: CS 455's factor within a rating, the national one in a second opinion."""

    f_ck: Term
    gamma_c: Term
    national: NationalValues

    def __post_init__(self) -> None:
        check_strength(self.f_ck.value)


def check_strength(f_ck: float) -> None:
    if not WEAKEST <= f_ck <= STRONGEST:
        raise InputError(
            f"Eurocode 2 (Table 3.1) covers cylinder strengths from {WEAKEST} to {STRONGEST} MPa; "
            f"this concrete has {f_ck:.1f} MPa"
        )


def cylinder_strength(sheet: Sheet, fcu: float) -> Term:
    return sheet.step("CS 455 Eq 5.10.1", "Cylinder strength", "f_ck", 0.8 * Term("f_cu", fcu), "MPa")


def mean_strength(sheet: Sheet, f_ck: Term) -> Term:
    return sheet.step("EC2 Table 3.1", "Mean cylinder strength", "f_cm", f_ck + 8, "MPa")


def mean_tensile_strength(sheet: Sheet, f_ck: Term) -> Term:
    if f_ck.value <= HIGH_STRENGTH:
        strength = 0.3 * f_ck ** (Term("", 2) / 3)
    else:
        ratio = 1 + mean_strength(sheet, f_ck) / 10
        logarithm = sheet.given("EC2 Table 3.1", "ln(1 + f_cm / 10)", "l_f", math.log(ratio.value))
        strength = 2.12 * logarithm
    return sheet.step("EC2 Table 3.1", "Mean tensile strength", "f_ctm", strength, "MPa")


def secant_modulus(sheet: Sheet, f_ck: Term) -> Term:
    modulus = 22000 * (mean_strength(sheet, f_ck) / 10) ** 0.3
    return sheet.step("EC2 Table 3.1", "Secant modulus", "E_cm", modulus, "MPa")


def design_strength(sheet: Sheet, concrete: Concrete) -> Term:
    strength = national_value(sheet, concrete.national, "alpha_cc") * concrete.f_ck / concrete.gamma_c
    return sheet.step("EC2 3.1.6", "Design compressive strength", "f_cd", strength, "MPa")


def design_tensile_strength(sheet: Sheet, concrete: Concrete) -> Term:
    lower = 0.7 * mean_tensile_strength(sheet, concrete.f_ck)
    f_ctk = sheet.step("EC2 Table 3.1", "Tensile strength, 5% fractile", "f_ctk", lower, "MPa")
    strength = national_value(sheet, concrete.national, "alpha_ct") * f_ctk / concrete.gamma_c
    return sheet.step("EC2 3.1.6", "Design tensile strength", "f_ctd", strength, "MPa")


def parabola(sheet: Sheet, f_ck: Term) -> tuple[Term, Term, Term]:
    """The strain at the peak, the ultimate strain and the exponent of the parabola-rectangle diagram."""
    clause = "EC2 Table 3.1"
    names = (("Strain at the peak", "epsilon_c2"), ("Ultimate strain", "epsilon_cu2"), ("Exponent", "n"))
    if f_ck.value <= HIGH_STRENGTH:
        found = [sheet.given(clause, *name, v) for name, v in zip(names, (0.002, 0.0035, 2.0), strict=True)]
    else:
        short = ((90 - f_ck) / 100) ** 4
        terms = ((2 + 0.085 * (f_ck - 50) ** 0.53) / 1000, (2.6 + 35 * short) / 1000, 1.4 + 23.4 * short)
        found = [sheet.step(clause, *name, term) for name, term in zip(names, terms, strict=True)]
    return found[0], found[1], found[2]


def strength_at_age(sheet: Sheet, f_ck: Term, t: Term, cement: Cement) -> tuple[Term, Term]:
    """The mean strength and the secant modulus at `t` days."""
    s = sheet.given("EC2 3.1.2", f"Coefficient for class {cement} cement", "s", _HARDENING[cement])
    beta = sheet.step("EC2 3.1.2", "Growth of strength", "beta_cc", EULER ** (s * (1 - (28 / t) ** 0.5)))
    f_cm, e_cm = mean_strength(sheet, f_ck), secant_modulus(sheet, f_ck)
    return (
        sheet.step("EC2 3.1.2", "Mean strength at that age", "f_cm_t", beta * f_cm, "MPa"),
        sheet.step("EC2 3.1.3", "Secant modulus at that age", "E_cm_t", beta**0.3 * e_cm, "MPa"),
    )
