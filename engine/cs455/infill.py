"""Infill concrete between precast inverted T-beams (10.1)."""

from engine.cs455.materials import Concrete
from engine.cs455.shear import LEAST_STEEL_RATIO, concrete_component, depth_factor
from engine.record import Sheet, Term, least

_SHARE = 0.5


def infill_resistance(
    sheet: Sheet, concrete: Concrete, breadth: Term, depth: Term, beam: Term, tested: float | None = None
) -> Term:
    """`depth` is the infill's average, and `beam` the precast beam's V_c, in N. Never enhance it (10.1.2)."""
    note = "It is taken to hold no longitudinal steel."
    d = sheet.step("10.1.1", "Effective depth of the infill", "d_i", 0.9 * depth, "mm", note=note)
    xi, rho = depth_factor(sheet, d, "xi_i"), Term("rho_i", LEAST_STEEL_RATIO)
    clause, own = concrete_component(concrete, xi, rho, breadth, d, solid_slab=False)
    own = sheet.step(clause, "Shear resistance of the infill alone", "V_ci", own, "N")
    share = Term("", _SHARE) if tested is None else Term("k_test", tested)
    limits = ("", "The limit governs." if tested is None else "The ratio from tests governs.")
    return sheet.step(
        "10.1", "Shear that the infill adds", "V_i", least(own, share * beam), "N", limits=limits
    )
