"""How a bonded tendon takes up its force from an end or a break (8.3, 8.35 to 8.37, A2.3)."""

from engine.bridge.tendons import Tendon
from engine.cs455.bond import cover_factor
from engine.cs455.ties import GREATEST_WIRE_LOSS, wire_is_ineffective
from engine.errors import InputError
from engine.record import Sheet, Term, least, sqrt

#: Table 8.35.
TRANSMISSION_COEFFICIENTS = {"wire": 600, "crimped_wire": 400, "strand": 240, "compacted_strand": 360}
GREATEST_INITIAL_SHARE, LEAST_TRANSFER_MPA = 0.75, 30


def transmission_length(sheet: Sheet, tendon: Tendon, f_ci: float | None, initial_share: float) -> Term:
    """`initial_share` is the initial prestress over the tendon's strength."""
    if f_ci is None or tendon.form not in TRANSMISSION_COEFFICIENTS or tendon.diameter_mm is None:
        raise InputError(
            "CS 455 Equation 8.35 needs the form and diameter_mm of the wire or strand, and "
            "the transfer_strength_mpa"
        )
    if initial_share > GREATEST_INITIAL_SHARE + 1e-9 or f_ci < LEAST_TRANSFER_MPA:
        raise InputError(
            f"CS 455 8.35 holds up to {GREATEST_INITIAL_SHARE:.0%} of the tendon's strength and from "
            f"{LEAST_TRANSFER_MPA} MPa at transfer; found {initial_share:.1%} and {f_ci:g} MPa"
        )
    k_t = sheet.given(
        "Table 8.35", "Coefficient for the tendon", "k_t", TRANSMISSION_COEFFICIENTS[tendon.form]
    )
    length = k_t * Term("phi", tendon.diameter_mm) / sqrt(Term("f_ci", f_ci))
    return sheet.step("Eq 8.35", "Transmission length", "l_t", length, "mm")


def in_degraded_concrete(sheet: Sheet, length: Term, sound: float, degraded: float) -> Term:
    """`degraded` is the strength for bond of B3, which stands in for that at transfer where it is lower."""
    if degraded >= sound:
        return length
    longer = Term("l_t0", length.value) * sqrt(Term("f_ci", sound) / Term("f_cu", degraded))
    return sheet.step("B3", "Transmission length in degraded concrete", "l_t", longer, "mm")


def with_low_cover(sheet: Sheet, length: Term, cover: Term, phi: Term, *, enclosed: bool) -> Term | None:
    """None where the strand is not effective."""
    if cover.value >= 2 * phi.value:
        return length
    k_cov = cover_factor(sheet, cover, phi, enclosed=True) if enclosed else None
    if k_cov is None or not k_cov.value:
        sheet.remark(
            "8.36.2", "Low cover", "It is under two diameters with no links round it: not effective."
        )
        return None
    return sheet.step(
        "8.36.1", "Transmission length with low cover", "l_t", Term("l_t0", length.value) / k_cov, "mm"
    )


def transmitted_share(sheet: Sheet, distance: Term, length: Term) -> Term:
    """`distance` is from the end of the unit, or of the debonding."""
    return sheet.step(
        "8.37", "Share of the prestress that is transmitted", "k_l", least(distance / length, 1)
    )


def developed_stress(sheet: Sheet, tag: str, prestress: Term, gain: Term, beyond: Term) -> Term:
    """The prestress, and what bond adds over the length `beyond` the transmission length."""
    note = "g is the stress that section 9's bond adds in each mm beyond the transmission length."
    return sheet.step(
        "8.17 (6)", "Stress that bond allows", f"f_b{tag}", prestress + gain * beyond, "MPa", note=note
    )


def reanchorage_length(sheet: Sheet, length: Term, strands: int) -> Term:
    return sheet.step("Eq 8.3.1", "Reanchorage length", "l_ra", length * sqrt(Term("n_t", strands)), "mm")


def wire_holds(sheet: Sheet, loss: Term, strength: Term, prestress: Term) -> bool:
    """Whether a wire that has lost a percentage of its area still counts."""
    if loss.value > GREATEST_WIRE_LOSS:
        sheet.remark(
            "A2.3", "Corroded wires", f"They have lost over {GREATEST_WIRE_LOSS}%, so they are ineffective."
        )
        return False
    left = (1 - loss / 100) * strength
    holds = not wire_is_ineffective(loss.value, prestress.value, strength.value)
    note = f"{'Enough for' if holds else 'Less than'} the prestress of {prestress.value:.0f} MPa."
    sheet.step("8.3", "Strength of a corroded wire, on its sound area", "f_left", left, "MPa", note=note)
    return holds
