"""Moment resistance by strain compatibility (6.1), with the flat-topped curves for steel."""

from engine.cs455.section import Layer, Section
from engine.ec2.materials import HIGH_STRENGTH, Concrete, design_strength, parabola
from engine.mechanics.bending_sheet import Bending, bending, flat_topped
from engine.mechanics.strain import ConcreteLaw, SteelLayer, StrainProblem
from engine.record import Sheet, Term


def concrete_law(sheet: Sheet, concrete: Concrete) -> ConcreteLaw:
    """The parabola and rectangle; above C50/60, whose curve is no parabola, the bilinear diagram (3.1.7)."""
    f_cd, f_ck = float(design_strength(sheet, concrete)), concrete.f_ck
    peak, ultimate, _ = map(float, parabola(sheet, f_ck))
    if f_ck.value <= HIGH_STRENGTH:
        return ConcreteLaw(2 * f_cd / peak, f_cd / peak**2, peak, f_cd, ultimate)
    corner = (1.75 + 0.55 * (f_ck - 50) / 40) / 1000
    peak = float(
        sheet.step("EC2 3.1.7", "Corner of the bilinear diagram, which is used", "epsilon_c3", corner)
    )
    return ConcreteLaw(f_cd / peak, 0, peak, f_cd, ultimate)


def design_stress(sheet: Sheet, layer: Layer, gamma_s: Term) -> Term:
    title, symbol = f"Design stress of “{layer.name}”", f"f_d{layer.tag}"
    if layer.prestress:
        return sheet.step(
            "EC2 3.3.6", title, symbol, 0.9 * Term("f_pk", layer.steel.strength) / gamma_s, "MPa"
        )
    return sheet.step("EC2 3.2.7", title, symbol, Term("f_yk", layer.steel.strength) / gamma_s, "MPa")


def steel_layer(layer: Layer, design: float) -> SteelLayer:
    """Any limit from bond is kept. An unbonded tendon stays at its limit."""
    if not layer.bonded:
        held = min(layer.stress_limit, design)
        return SteelLayer(layer.area, layer.depth, ((0, held), (1, held)))
    curve = flat_topped(design, layer.steel.modulus, in_compression=layer.restrained)
    return SteelLayer(
        layer.area, layer.depth, curve, layer.prestress / layer.steel.modulus, layer.stress_limit
    )


def moment_resistance(
    sheet: Sheet, section: Section, concrete: Concrete, gamma_s: Term, axial_force: float = 0
) -> Bending:
    law = concrete_law(sheet, concrete)
    steel = tuple(steel_layer(each, float(design_stress(sheet, each, gamma_s))) for each in section.layers)
    problem = StrainProblem(section.profile, law, steel, axial_force)
    return bending(sheet, "EC2 6.1", problem, [each.name for each in section.layers])
