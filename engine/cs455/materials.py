"""Material properties for assessment (section 3)."""

from dataclasses import dataclass

from engine.bridge.materials import BarSurface, Basis
from engine.cs455.factors import steel_factor
from engine.errors import InputError
from engine.record import Sheet, Term, least

OLD_CONCRETE_BEFORE, OLD_CONCRETE_MPA = 1939, 15
OLD_STEEL_BEFORE, OLD_STEEL_MPA = 1961, 230
LIGHTWEIGHT_ABOVE_MPA, LIGHTEST_KG_M3 = 25, 1_400


@dataclass(frozen=True)
class Concrete:
    """Internal degradation gives bond and bearing strengths of their own (B3); else all three are alike."""

    name: str
    fcu: float
    gamma_mc: float
    gamma_mv: float
    gamma_mb: float
    modulus: float
    fcu_bond: float
    fcu_bearing: float
    lightweight: bool = False
    foamed_slag: bool = False


@dataclass(frozen=True)
class Steel:
    name: str
    strength: float
    basis: Basis
    modulus: float
    grade_460: bool = False
    surface: BarSurface | None = None
    as_drawn: bool = False
    own_curve: tuple[tuple[float, float], ...] = ()

    def gamma(self, depth_measured: bool = False) -> float:
        return steel_factor(self.basis, grade_460=self.grade_460, depth_measured=depth_measured)


#: By the key of a strength: the clause that limits it by age, the year before which it does, and the limit.
BY_AGE = {
    "fcu_mpa": ("3.1.3", OLD_CONCRETE_BEFORE, OLD_CONCRETE_MPA),
    "fy_mpa": ("3.8.2", OLD_STEEL_BEFORE, OLD_STEEL_MPA),
}


def old_concrete_strength(sheet: Sheet, specified: Term, year: int) -> Term:
    if year >= OLD_CONCRETE_BEFORE:
        return specified
    note = f"Untested concrete from before {OLD_CONCRETE_BEFORE}."
    return sheet.step(
        "3.1.3",
        "Cube strength",
        "f_cu",
        least(Term("f_spec", specified.value), OLD_CONCRETE_MPA),
        "MPa",
        note=note,
    )


def old_steel_strength(sheet: Sheet, specified: Term, year: int) -> Term:
    if year >= OLD_STEEL_BEFORE:
        return specified
    note = f"Untested reinforcement from before {OLD_STEEL_BEFORE}."
    return sheet.step(
        "3.8.2",
        "Yield strength",
        "f_y",
        least(Term("f_spec", specified.value), OLD_STEEL_MPA),
        "MPa",
        note=note,
    )


def short_term_modulus(sheet: Sheet, fcu: Term, density: Term | None = None) -> Term:
    """`density`, in kg/m³, is given for lightweight aggregate concrete only."""
    title, modulus = "Short-term modulus of elasticity", 20 + 0.27 * fcu
    if density is None:
        return sheet.step("Eq 3.5a", title, "E_cm", modulus, "GPa")
    if density.value < LIGHTEST_KG_M3:
        raise InputError(
            f"CS 455 Equation 3.5b holds from {LIGHTEST_KG_M3} kg/m³, and the density is {density.value:g}; "
            "give a tested modulus_gpa"
        )
    note = "Lightweight aggregate concrete; D_c is in kg/m³."
    return sheet.step("Eq 3.5b", title, "E_cm", (density / 2300) ** 2 * modulus, "GPa", note=note)


def require_lightweight_in_scope(fcu: float) -> None:
    if fcu <= LIGHTWEIGHT_ABOVE_MPA:
        raise InputError(
            f"CS 455 1.1 covers lightweight aggregate concrete stronger than {LIGHTWEIGHT_ABOVE_MPA} MPa, "
            f"and the assessment strength is {fcu:.1f} MPa"
        )


def for_aggregate(concrete: Concrete, clause: str, term: Term, rule: str, factor: float) -> tuple[str, Term]:
    """A step's clause and term. In lightweight aggregate concrete, clause `rule` multiplies it by `factor`."""
    return (f"{clause}, {rule}", Term("k_lw", factor) * term) if concrete.lightweight else (clause, term)
