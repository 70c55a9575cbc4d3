"""Punching (6.4.3), under a load that brings no moment or one that turns inward from an edge."""

from engine.ec2.punching_zone import Zone
from engine.mc90.materials import check_bars, cracked_strength
from engine.mc90.shear import concrete_shear_stress
from engine.mechanics.control_perimeter import ControlPerimeter
from engine.record import Sheet, Term, greatest, least, sin

GREATEST_LINK_STRESS = 300


def _reduced(sheet: Sheet, zone: Zone, perimeter: ControlPerimeter, u_1: Term) -> Term:
    """u_1*: each leg that runs to an edge keeps 1.5d or half of the loaded area's side, whichever is less."""
    if not perimeter.free:
        return u_1
    gaps, lost = zone.area.box.gaps(zone.edges), 0.0
    for side in perimeter.free:
        size = zone.area.size_x if side < 2 else zone.area.size_y
        straight, kept = (size / 2, 0) if zone.area.circular else (size, min(1.5 * zone.d, size / 2))
        lost += (3 - len(perimeter.free)) * (gaps[side] + straight - kept)
    reduced = greatest(u_1 - Term("u_e", lost), 0)
    return sheet.step(
        "MC90 6.4.3.2", "Reduced perimeter, without the ends by the edge", "u_1r", reduced, "mm"
    )


def _reinforced(sheet: Sheet, zone: Zone, gamma_s: Term, stress: Term, d: Term, plain: Term) -> Term:
    steel, clause = zone.slab.steel, "MC90 Eq 6.4-28"
    assert steel
    check_bars("the shear reinforcement", steel.strength)
    if fault := zone.steel_fault():
        sheet.remark("MC90 6.4.3.6", "Shear reinforcement", f"It does not count: {fault}.")
        return plain
    area = sheet.given(
        clause, "Shear reinforcement within 1.5d", "A_sw", zone.steel_area(0, zone.perimeter), "mm²"
    )
    f_yw = least(Term("f_ywk", steel.strength) / gamma_s, GREATEST_LINK_STRESS)
    force = sheet.step(clause, "Its force", "V_s", area * f_yw * sin(Term("alpha", steel.angle)), "N")
    within = sheet.step(clause, "Resistance with it", "V_Rds", 0.75 * plain + force, "N")
    if zone.last_ring is not None:
        outer = stress * zone.stated(sheet, "MC90 Eq 6.4-29", "u_n", zone.last_ring + 2 * zone.d) * d
        within = least(within, sheet.step("MC90 Eq 6.4-29", "Resistance beyond it", "V_out", outer, "N"))
    return greatest(plain, within)


def punching_resistance(sheet: Sheet, zone: Zone, f_ck: Term, gamma_c: Term, gamma_s: Term) -> Term:
    d, clause = zone.depth(sheet, "MC90 Eq 6.4-13"), "MC90 Eq 6.4-18"
    stress = concrete_shear_stress(sheet, f_ck, gamma_c, d, zone.ratio(sheet, clause), clause)
    perimeter = zone.perimeter(2 * zone.d)
    length = _reduced(sheet, zone, perimeter, zone.stated(sheet, "MC90 6.4.3.1", "u_1", 2 * zone.d))
    resistance = sheet.step("MC90 Eq 6.4-14", "Resistance of the concrete", "V_Rdc", stress * length * d, "N")
    if zone.slab.steel:
        resistance = _reinforced(sheet, zone, gamma_s, stress, d, resistance)
    limit = 0.5 * cracked_strength(sheet, f_ck, gamma_c) * zone.face(sheet, "MC90 6.4.3.4", perimeter) * d
    crushing = sheet.step("MC90 Eq 6.4-19", "Greatest shear, limited by crushing", "V_Rdmax", limit, "N")
    limits = ("", "Crushing governs.")
    return sheet.step(
        "MC90 6.4.3", "Punching resistance", "V_Rd", least(resistance, crushing), "N", limits=limits
    )
