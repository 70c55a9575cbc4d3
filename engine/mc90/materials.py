"""Concrete and steel (2.1.1 to 2.1.4, 2.2.4.2, 6.2)."""

from engine.errors import InputError
from engine.record import THIRD, Sheet, Term

WEAKEST, STRONGEST, STRONGEST_BARS = 12, 80, 500
#: Table 1.6.2.
GAMMA_C, GAMMA_S = 1.5, 1.15


def check_strength(f_ck: float) -> None:
    if not WEAKEST <= f_ck <= STRONGEST:
        raise InputError(
            f"Model Code 1990 (2.1.1.2) covers cylinder strengths from {WEAKEST} to {STRONGEST} MPa; "
            f"this concrete has {f_ck:.1f} MPa"
        )


def check_bars(name: str, strength: float) -> None:
    if strength > STRONGEST_BARS:
        raise InputError(
            f"Model Code 1990 (2.2.4.2) covers bars up to {STRONGEST_BARS} MPa; “{name}” has {strength:.0f} MPa"
        )


def mean_strength(sheet: Sheet, f_ck: Term) -> Term:
    return sheet.step("MC90 Eq 2.1-1", "Mean cylinder strength", "f_cm", f_ck + 8, "MPa")


def mean_tensile_strength(sheet: Sheet, f_ck: Term) -> Term:
    strength = 1.4 * (f_ck / 10) ** (Term("", 2) / 3)
    return sheet.step("MC90 Eq 2.1-4", "Mean tensile strength", "f_ctm", strength, "MPa")


def tangent_modulus(sheet: Sheet, f_ck: Term) -> Term:
    modulus = 21500 * (mean_strength(sheet, f_ck) / 10) ** THIRD
    return sheet.step("MC90 Eq 2.1-15", "Tangent modulus", "E_ci", modulus, "MPa")


def cracked_strength(sheet: Sheet, f_ck: Term, gamma_c: Term) -> Term:
    strength = 0.6 * (1 - f_ck / 250) * f_ck / gamma_c
    return sheet.step("MC90 Eq 6.2-5", "Strength of cracked concrete", "f_cd2", strength, "MPa")
