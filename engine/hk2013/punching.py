"""Punching (6.1.5.6, 6.1.5.7)."""

import functools
import math

from engine.ec2.punching_zone import Zone
from engine.hk2013.materials import check_bars
from engine.hk2013.shear import THINNEST_SLAB, concrete_shear_stress, greatest_stress, least_link_stress
from engine.record import SILENT, Sheet, Term, least, sin

FIRST, FURTHER = 1.5, 0.75
#: V_eff / V_t for a column between spans that are about equal.
_COLUMN_FACTORS = {"interior": 1.15, "edge": 1.4, "corner": 1.25}


def _on_perimeter(sheet: Sheet, zone: Zone, number: int, v_c: Term, gamma_s: Term | None) -> Term:
    """With no `gamma_s`, no shear reinforcement counts."""
    d, start, steel = Term("d", zone.d), FURTHER * number * zone.d, zone.slab.steel
    u = zone.stated(sheet, "HK 6.1.5.7", "u", start + FIRST * zone.d, rounded=False)
    plain = sheet.step("HK Eq 6.43", "Resistance of the concrete", "V_c", v_c * u * d, "N")
    if steel is None or gamma_s is None:
        return plain
    within = zone.steel_area(start, functools.partial(zone.perimeter, rounded=False))
    area = sheet.given(
        "HK 6.1.5.7 (f)", "Shear reinforcement within 1.5d of that perimeter", "A_sv", within, "mm²"
    )
    force = area * sin(Term("alpha", steel.angle)) * Term("f_yv", steel.strength) / gamma_s
    force = sheet.step("HK Eq 6.44", "Its force", "V_s", force, "N")
    if force.value < (least_link_stress(sheet, Term("f_cu", zone.slab.concrete.fcu)) * u * d).value:
        sheet.remark(
            "HK 6.1.5.7 (e)", "Shear reinforcement", "It does not count: its force is less than v_r u d."
        )
        return plain
    options = least(plain + force, (plain + force / 5) / 0.7, 2 * plain)
    limits = ("", "Equation 6.45 governs.", "Twice the concrete's resistance governs.")
    return sheet.step("HK 6.1.5.7 (e)", "Resistance with it", "V_cs", options, "N", limits=limits)


def punching_resistance(sheet: Sheet, zone: Zone, gamma_v: Term, gamma_s: Term) -> Term:
    """The load that can be carried, after any factor for a column's moment."""
    slab, clause = zone.slab, "HK 6.1.5.7"
    f_cu, d = Term("f_cu", slab.concrete.fcu), zone.depth(sheet, clause)
    v_c = concrete_shear_stress(sheet, f_cu, gamma_v, d, zone.ratio(sheet, clause))
    counted, count = None, 1
    if slab.steel:
        check_bars("the shear reinforcement", slab.steel.strength)
        thin = f"the slab is no more than {THINNEST_SLAB} mm thick" if slab.depth <= THINNEST_SLAB else ""
        if fault := thin or zone.steel_fault():
            sheet.remark("HK 6.1.5.7 (e)", "Shear reinforcement", f"It does not count: {fault}.")
        else:
            counted, count = gamma_s, math.ceil((zone.last_ring or FIRST * zone.d) / (FURTHER * zone.d)) + 1
    weakest = min(range(count), key=lambda number: float(_on_perimeter(SILENT, zone, number, v_c, counted)))
    resistance = _on_perimeter(sheet, zone, weakest, v_c, counted)
    perimeter = zone.perimeter(FIRST * zone.d, rounded=False)
    limit = greatest_stress(sheet, f_cu, gamma_v) * zone.face(sheet, clause, perimeter) * d
    either = least(
        resistance, sheet.step("HK Eq 6.42", "Greatest shear, limited by crushing", "V_max", limit, "N")
    )
    if zone.column and not zone.factored:
        position = zone.position(perimeter)
        either /= sheet.given(
            "HK 6.1.5.6", f"Factor for the {position} column's moment", "beta", _COLUMN_FACTORS[position]
        )
    return sheet.step(clause, "Punching resistance", "V_R", either, "N")
