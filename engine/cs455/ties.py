"""Prestressed columns and tension members (8.33, 8.34), and their corroded wires (8.3, A2.3)."""

from collections.abc import Sequence

from engine.record import Sheet, Term, total

#: Below this mean prestress, in MPa, a column may be assessed as reinforced.
LOW_PRESTRESS = 2.5
GREATEST_WIRE_LOSS = 40


def mean_prestress(sheet: Sheet, force: Term, area: Term) -> Term:
    return sheet.step("8.33", "Mean stress due to prestressing", "sigma_cp", force / area, "MPa")


def wire_is_ineffective(loss_pct: float, prestress: float, design_strength: float) -> bool:
    return loss_pct > GREATEST_WIRE_LOSS or (1 - loss_pct / 100) * design_strength < prestress


def tensile_resistance(sheet: Sheet, steel: Sequence[tuple[Term, Term, Term]]) -> Term:
    """Each set of tendons or bars is its area, its strength and its partial factor."""
    forces = [area * strength / gamma for area, strength, gamma in steel]
    return sheet.step("8.34, 8.34.1", "Tensile resistance", "T_u", total(forces), "N")
