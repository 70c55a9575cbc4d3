"""Fatigue of bars and tendons: the S-N curves and the Palmgren-Miner sum (6.7)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.errors import InputError
from engine.record import Sheet, Table, Term, greatest, least, sqrt

#: 1.6.4.4 and 6.7.2.
GAMMA_SD, GAMMA_FAT, MODULAR_RATIO = 1.1, 1.15, 10
FEWEST_CYCLES, THICKEST_BAR, GENTLE_BEND = 1e4, 40, 25
#: The least ratio of bond strengths that 6.7.2 gives for each system.
LEAST_BOND = {"pre_tensioned": 0.6, "post_tensioned": 0.2}


@dataclass(frozen=True)
class Curve:
    """`strength` is the stress range at the knee, where the exponent changes."""

    name: str
    knee: float
    exponents: tuple[int, int]
    strength: float

    def endurance(self, stress_range: float) -> float:
        return self.knee * float(
            (self.strength / stress_range) ** self.exponents[int(stress_range < self.strength)]
        )


WELDED = Curve("Welded bars and couplers", 1e7, (3, 5), 50)
MARINE = Curve("Bars in a marine environment", 1e7, (3, 5), 65)
STRAIGHT_TENDON = Curve("Straight tendons", 1e6, (5, 9), 160)
CURVED_TENDON = Curve("Curved tendons", 1e6, (3, 7), 120)
TENDON_COUPLER = Curve("Couplers in tendons", 1e6, (3, 5), 80)


def bar_curve(sheet: Sheet, diameter: float, mandrel: float | None = None) -> Curve:
    """`mandrel` is the diameter round which a bar is bent."""
    clause, phi = "MC90 Table 6.7.1", Term("phi", diameter)
    if diameter > THICKEST_BAR:
        raise InputError(
            f"Model Code 1990 (Table 6.7.1) covers bars up to {THICKEST_BAR} mm; these are {diameter:g} mm"
        )
    straight = 210 - 50 * greatest(phi - 16, 0) / 24
    strength = sheet.step(clause, "Stress range of a straight bar at the knee", "sigma_R", straight, "MPa")
    if mandrel is None or mandrel >= GENTLE_BEND * diameter:
        return Curve("Straight bars", 1e6, (5, 9), float(strength))
    xi = sheet.step(clause, "Factor for the bend", "xi", least(0.35 + 0.026 * Term("D", mandrel) / phi, 1.0))
    return Curve(
        "Bent bars",
        1e6,
        (5, 9),
        float(sheet.step(clause, "The same at the bend", "sigma_Rb", xi * strength, "MPa")),
    )


def bond_factor(sheet: Sheet, a_s: Term, a_p: Term, phi_s: Term, zeta: Term) -> Term:
    """η_s, on the stress in bars beside tendons. The tendons are taken as one bundle, which gives the most."""
    phi_p = sheet.step("MC90 6.7.2", "Equivalent diameter of the tendons", "phi_p", 1.6 * sqrt(a_p), "mm")
    factor = greatest((1 + a_p / a_s) / (1 + a_p / a_s * sqrt(zeta * phi_s / phi_p)), 1.0)
    return sheet.step("MC90 Eq 6.7-1", "Factor for the better bond of the bars", "eta_s", factor)


def link_stress(sheet: Sheet, shear: Term, area: Term, spacing: Term, z: Term, cot_theta: Term) -> Term:
    """In upright links, where `cot_theta` is the slope of the struts at the ultimate limit state."""
    return sheet.step(
        "MC90 6.7.6",
        "Stress in the links for each kN",
        "sigma_w",
        shear * spacing / (area * z * sqrt(cot_theta)),
        "MPa",
    )


def damage(
    sheet: Sheet, curves: Sequence[Curve], spectrum: Sequence[tuple[str, float, float]], reduction: float = 0
) -> Term:
    """`spectrum` holds (name, stress range, cycles). The weakest curve counts; `reduction` is in per cent."""
    cycles = sum(count for _, _, count in spectrum)
    if 0 < cycles <= FEWEST_CYCLES:
        raise InputError(
            f"Model Code 1990 (6.7.1) covers more than {FEWEST_CYCLES:.0f} cycles; there are {cycles:.0f}"
        )
    if reduction:
        sheet.given("Entered", "Reduction of the fatigue strength", "r", reduction, "%")
    curves = [replace(each, strength=each.strength * (1 - reduction / 100)) for each in curves]
    sheet.table(
        Table(
            title="Characteristic S-N curves, after any reduction (Tables 6.7.1 and 6.7.2)",
            headings=("Curve", "Cycles at the knee", "Range there, MPa", "Exponent before", "Exponent after"),
            decimals=(0, 0, 1, 0, 0),
            rows=tuple((each.name, each.knee, each.strength, *each.exponents) for each in curves),
        )
    )
    factors = Term("gamma_Sd", GAMMA_SD) * Term("gamma_fat", GAMMA_FAT)
    gamma = float(sheet.step("MC90 6.7.5", "Factor on each stress range", "gamma", factors))
    rows, whole = [], 0.0
    for name, stress, count in spectrum:
        endurance = min(each.endurance(gamma * stress) for each in curves)
        rows.append((name, stress, gamma * stress, count, f"{endurance:.3e}", count / endurance))
        whole += count / endurance
    sheet.table(
        Table(
            title="Damage from each cycle of stress",
            headings=("Traffic", "Range, MPa", "Factored, MPa", "Cycles, n", "Endurance, N", "n / N"),
            decimals=(0, 1, 1, 0, 0, 5),
            rows=tuple(rows),
            total=("Sum", None, None, cycles, None, whole),
        )
    )
    return sheet.given("MC90 6.7.5", "Damage, the sum of n / N", "D", whole)
