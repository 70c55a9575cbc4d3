"""Moment resistance by strain compatibility (6.2, 6.3.2)."""

from engine.cs455.section import Layer, Section
from engine.ec2.bending import steel_layer
from engine.mc90.materials import check_bars, check_strength
from engine.mechanics.bending_sheet import Bending, bending
from engine.mechanics.strain import ConcreteLaw, StrainProblem
from engine.record import Sheet, Term, least

PEAK_STRAIN = 0.002


def concrete_law(sheet: Sheet, f_ck: Term, gamma_c: Term) -> ConcreteLaw:
    check_strength(f_ck.value)
    plateau = float(
        sheet.step(
            "MC90 Eq 6.2-1", "Greatest stress in the concrete", "sigma_cd", 0.85 * f_ck / gamma_c, "MPa"
        )
    )
    ultimate = sheet.step("MC90 Eq 6.2-2", "Ultimate strain", "epsilon_cu", 0.0035 * least(50 / f_ck, 1.0))
    return ConcreteLaw(
        2 * plateau / PEAK_STRAIN, plateau / PEAK_STRAIN**2, PEAK_STRAIN, plateau, float(ultimate)
    )


def design_stress(sheet: Sheet, layer: Layer, gamma_s: Term) -> Term:
    title, symbol = f"Design stress of “{layer.name}”", f"f_d{layer.tag}"
    if layer.prestress:
        stress = least(
            0.9 * Term("f_ptk", layer.steel.strength) / gamma_s, Term("sigma_p", layer.prestress) + 600
        )
        limits = ("", "The limit on the increase governs.")
        return sheet.step("MC90 Eq 6.2-9b", title, symbol, stress, "MPa", limits=limits)
    check_bars(layer.name, layer.steel.strength)
    return sheet.step("MC90 Eq 6.2-8", title, symbol, Term("f_yk", layer.steel.strength) / gamma_s, "MPa")


def moment_resistance(
    sheet: Sheet, section: Section, f_ck: Term, gamma_c: Term, gamma_s: Term, axial_force: float = 0
) -> Bending:
    law = concrete_law(sheet, f_ck, gamma_c)
    steel = tuple(steel_layer(each, float(design_stress(sheet, each, gamma_s))) for each in section.layers)
    problem = StrainProblem(section.profile, law, steel, axial_force)
    return bending(sheet, "MC90 6.3.2", problem, [each.name for each in section.layers])
