"""Stress limits and unbonded tendons, as the technical note on post-tensioned floors gives them."""

from typing import Literal

from engine.bridge.eurocode import NationalValues
from engine.ec2.materials import mean_tensile_strength
from engine.ec2.national import national_value
from engine.record import Sheet, Term, least, sqrt

Combination = Literal["transfer", "frequent", "quasi_permanent"]


def compression_limit(sheet: Sheet, f_ck: Term, combination: Combination) -> Term:
    """At transfer, `f_ck` is the strength at that age."""
    clause = "EC2 5.10.2.2" if combination == "transfer" else "EC2 7.2"
    share = 0.45 if combination == "quasi_permanent" else 0.6
    return sheet.step(clause, "Limit on compression", "sigma_c_lim", share * f_ck, "MPa")


def tension_limit(sheet: Sheet, f_ck: Term, combination: Combination) -> Term:
    """Above it, bars must control the cracks. The note's floor of 3 MPa on f_ctm is not taken."""
    title, symbol = "Limit on tension", "sigma_t_lim"
    if combination == "transfer":
        note = "Eurocode 2 gives none at transfer, so the note takes this from ACI 318."
        return sheet.step("Floors note", title, symbol, 0.25 * sqrt(f_ck), "MPa", note=note)
    return sheet.step("EC2 7.3.2", title, symbol, mean_tensile_strength(sheet, f_ck), "MPa")


def steel_limit(sheet: Sheet, name: str, strength: float, *, tendon: bool) -> Term:
    """Under the frequent combination."""
    limit = 0.75 * Term("f_pk", strength) if tendon else 0.8 * Term("f_yk", strength)
    return sheet.step("EC2 7.2", f"Limit on the stress in “{name}”", "sigma_s_lim", limit, "MPa")


def unbonded_stress(
    sheet: Sheet, national: NationalValues, prestress: Term, span: Term, length: Term, bonded: Term
) -> Term:
    """At the ultimate limit state. `bonded` is the stress that the same tendon would reach if it were bonded."""
    share = sheet.step("Floors note", "Span over the tendon's length", "k_L", least(span / length, 1.0))
    increase = share * least(bonded - prestress, national_value(sheet, national, "unbonded_increase_mpa"))
    return sheet.step("EC2 5.10.8", "Stress in the unbonded tendon", "sigma_pu", prestress + increase, "MPa")
