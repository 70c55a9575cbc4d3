"""Concrete and steel (2.4.3, 3.1, 3.2)."""

from engine.errors import InputError
from engine.record import Sheet, Term, sqrt

WEAKEST, STRONGEST, STRONGEST_BARS = 20, 100, 500
#: Table 2.3: concrete in flexure, concrete in shear, and steel.
GAMMA_C, GAMMA_V, GAMMA_S = 1.5, 1.25, 1.15


def check_strength(f_cu: float) -> None:
    if not WEAKEST <= f_cu <= STRONGEST:
        raise InputError(
            f"the Hong Kong code (3.1.3) covers cube strengths from {WEAKEST} to {STRONGEST} MPa; "
            f"this concrete has {f_cu:.1f} MPa"
        )


def check_bars(name: str, strength: float) -> None:
    if strength > STRONGEST_BARS:
        raise InputError(
            f"the Hong Kong code (3.2.3) covers bars up to {STRONGEST_BARS} MPa; “{name}” has {strength:.0f} MPa"
        )


def modulus(sheet: Sheet, f_cu: Term) -> Term:
    check_strength(f_cu.value)
    return sheet.step("HK Eq 3.1", "Short-term modulus", "E_c", 3460 * sqrt(f_cu) + 3210, "MPa")


def strength_band(f_cu: float) -> int:
    """0 up to grade 45, 1 up to grade 70, and 2 above."""
    return int(f_cu > 45) + int(f_cu > 70)
