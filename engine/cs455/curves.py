"""Stress-strain curves (3.4.1, 3.13.1, 3.14.1).

The figures are lost from the text that was to hand, so their shapes are those of BS 5400-4 as recalled.
"""

from engine.cs455.materials import Concrete, Steel
from engine.mechanics.strain import ConcreteLaw
from engine.record import Sheet, Term, sqrt

ULTIMATE_STRAIN = 0.0035
_BAR_YIELD_OFFSET = 0.002
_TENDON_YIELD_OFFSET = 0.005

Curve = tuple[tuple[float, float], ...]


def concrete_curve(sheet: Sheet, concrete: Concrete) -> ConcreteLaw:
    strength = Term("f_cu", concrete.fcu) / Term("gamma_mc", concrete.gamma_mc)
    plateau = sheet.step("Fig 3.4.1", "Greatest stress in the concrete", "sigma_c", 0.67 * strength, "MPa")
    peak = sheet.step("Fig 3.4.1", "Strain at the top of the parabola", "epsilon_0", 2.44e-4 * sqrt(strength))
    modulus = sheet.step(
        "Eq 3.4.1N2",
        "Initial slope of the parabola",
        "E_0",
        5500 * sqrt(strength),
        "MPa",
        note="Along the parabola, σ = E₀ ε − (5500² / 2.68) ε².",
    )
    return ConcreteLaw(float(modulus), 5500**2 / 2.68, float(peak), float(plateau), ULTIMATE_STRAIN)


def _tension(design: float, modulus: float, elastic_share: float, offset: float) -> Curve:
    return (elastic_share * design / modulus, elastic_share * design), (offset + design / modulus, design)


def reinforcement_curve(steel: Steel, gamma: float, *, in_compression: bool) -> Curve:
    """Compression follows the line for tension as far as a strain of 0.002, and then stays flat."""
    elastic, yielded = _tension(steel.strength / gamma, steel.modulus, 0.8, _BAR_YIELD_OFFSET)
    if not in_compression:
        return (0, 0), elastic, yielded
    strain = _BAR_YIELD_OFFSET
    if elastic[0] >= strain:
        return (-strain, -strain * steel.modulus), elastic, yielded
    stress = elastic[1] + (yielded[1] - elastic[1]) * (strain - elastic[0]) / (yielded[0] - elastic[0])
    return (-strain, -stress), (-elastic[0], -elastic[1]), elastic, yielded


def tendon_curve(steel: Steel, gamma: float) -> Curve:
    if steel.own_curve:
        return (0, 0), *((strain, min(stress, steel.strength) / gamma) for strain, stress in steel.own_curve)
    share = 0.6 if steel.as_drawn else 0.8
    return (0, 0), *_tension(steel.strength / gamma, steel.modulus, share, _TENDON_YIELD_OFFSET)
