"""Effective spans and widths (4.15, 4.16), and Poisson's ratio (3.6)."""

from engine.record import Sheet, Term, least

POISSON = 0.2


def shear_modulus(modulus: float) -> float:
    return modulus / (2 * (1 + POISSON))


def cantilever_span(sheet: Sheet, to_face: Term, d: Term) -> Term:
    return sheet.step("4.15.3", "Effective span of the cantilever", "L_e", to_face + d / 2, "mm")


def slab_span(sheet: Sheet, clear: Term, centres: Term, d: Term) -> Term:
    """Between two beams: half of d into each, as for a cantilever, but not past their centres (4.15.1)."""
    limits = ("Half of d into each web.", "Between the beams' centres.")
    return sheet.step(
        "4.15", "Effective span of the slab", "L_e", least(clear + d, centres), "mm", limits=limits
    )
