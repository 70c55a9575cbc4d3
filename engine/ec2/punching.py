"""Punching (6.4), with the floors note's factors for edge and corner columns."""

from engine.ec2.materials import Concrete
from engine.ec2.national import national_value
from engine.ec2.punching_zone import Zone
from engine.ec2.shear import concrete_shear_stress, strut_strength
from engine.record import Sheet, Term, greatest, least, sin


def punching_stress(
    sheet: Sheet, concrete: Concrete, d: Term, ratio: Term, sigma_cp: Term | None = None
) -> Term:
    """v_Rd,c. `sigma_cp` is the mean compression in the plane of the slab."""
    stress = concrete_shear_stress(sheet, concrete, d, ratio, "EC2 6.4.4")
    if sigma_cp is None:
        return stress
    helped = greatest(
        stress + national_value(sheet, concrete.national, "punching_axial_factor") * sigma_cp, 0
    )
    return sheet.step("EC2 6.4.4", "With the compression in the slab", "v_Rdc", helped, "MPa")


def _reinforced(sheet: Sheet, zone: Zone, gamma_s: Term, stress: Term, d: Term, plain: Term) -> Term:
    steel, clause = zone.slab.steel, "EC2 6.4.5"
    assert steel
    if fault := zone.steel_fault():
        sheet.remark("EC2 9.4.3", "Shear reinforcement", f"It does not count: {fault}.")
        return plain
    area = sheet.given(
        clause, "Shear reinforcement within 1.5d", "A_sw", zone.steel_area(0, zone.perimeter), "mm²"
    )
    f_yw = least(250 + 0.25 * d, Term("f_ywk", steel.strength) / gamma_s)
    f_yw = sheet.step(clause, "Its effective strength", "f_ywef", f_yw, "MPa")
    within = 0.75 * plain + area * f_yw * sin(Term("alpha", steel.angle))
    within = sheet.step(clause, "Resistance with it", "V_Rdcs", within, "N")
    if zone.last_ring is not None:
        outer = stress * zone.stated(sheet, clause, "u_out", zone.last_ring + 1.5 * zone.d) * d
        within = least(within, sheet.step(clause, "Resistance beyond it", "V_out", outer, "N"))
    return greatest(plain, within)


def punching_resistance(
    sheet: Sheet, zone: Zone, concrete: Concrete, gamma_s: Term, sigma_cp: Term | None = None
) -> Term:
    """The load that can be carried, after the factor β."""
    d, national = zone.depth(sheet, "EC2 6.4.2"), concrete.national
    stress = punching_stress(sheet, concrete, d, zone.ratio(sheet, "EC2 6.4.4"), sigma_cp)
    perimeter, u_1 = zone.perimeter(2 * zone.d), zone.stated(sheet, "EC2 6.4.2", "u_1", 2 * zone.d)
    resistance = sheet.step("EC2 6.4.4", "Resistance of the concrete", "V_Rdc", stress * u_1 * d, "N")
    if zone.slab.steel:
        resistance = _reinforced(sheet, zone, gamma_s, stress, d, resistance)
    limit = national_value(sheet, national, "punching_crushing_factor") * strut_strength(sheet, concrete)
    limit = limit * zone.face(sheet, "EC2 6.4.5", perimeter) * d
    crushing = sheet.step("EC2 6.4.5", "Greatest shear, limited by crushing", "V_Rdmax", limit, "N")
    position = zone.position(perimeter)
    if not zone.factored and (zone.column or position != "interior"):
        beta = national_value(sheet, national, f"beta_{position}")
    else:
        note = (
            "The load holds the factor that was entered." if zone.factored else "The load brings no moment."
        )
        beta = sheet.given("EC2 6.4.3", "Punching factor β", "beta", 1, note=note)
    return sheet.step("EC2 6.4.3", "Punching resistance", "V_Rd", least(resistance, crushing) / beta, "N")
