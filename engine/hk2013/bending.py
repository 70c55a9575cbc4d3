"""Moment resistance with the simplified stress block (6.1.2.4, 12.3.7)."""

from dataclasses import replace

from engine.cs455.curves import tendon_curve
from engine.cs455.section import Layer, Section, effective_depth
from engine.ec2.bending import steel_layer
from engine.errors import InputError
from engine.hk2013.materials import check_bars, check_strength, strength_band
from engine.mechanics import strain
from engine.mechanics.bending_sheet import Bending, bending
from engine.record import Sheet, Term, greatest, least, sqrt

#: By band of strength: the block's depth over x (Eq 6.11), the greatest x / d (Eq 6.1 to 6.3), and λ2 (Eq 12.2).
_BLOCK, _DEEPEST_AXIS, _LAMBDA_2 = (0.9, 0.8, 0.72), (0.5, 0.4, 0.33), (2.58, 2.78, 3.09)
_BISECTIONS = 24


def concrete_law(sheet: Sheet, f_cu: Term, gamma_c: Term) -> strain.ConcreteLaw:
    check_strength(f_cu.value)
    stress = sheet.step("HK Fig 6.1", "Stress in the block", "sigma_c", 0.67 * f_cu / gamma_c, "MPa")
    depth = sheet.given("HK Eq 6.11", "Depth of the block, over x", "k_x", _BLOCK[strength_band(f_cu.value)])
    ultimate = sheet.step(
        "HK Fig 3.8", "Ultimate strain", "epsilon_cu", 0.0035 - 0.00006 * sqrt(greatest(f_cu - 60, 0))
    )
    return strain.ConcreteLaw(0, 0, float((1 - depth) * ultimate), float(stress), float(ultimate))


def design_stress(sheet: Sheet, layer: Layer, gamma_s: Term) -> Term:
    if not layer.prestress:
        check_bars(layer.name, layer.steel.strength)
    clause, symbol = ("HK Fig 3.10", "f_pu") if layer.prestress else ("HK Fig 3.9", "f_y")
    stress = Term(symbol, layer.steel.strength) / gamma_s
    return sheet.step(clause, f"Design stress of “{layer.name}”", f"f_d{layer.tag}", stress, "MPa")


def unbonded_stress(
    sheet: Sheet, f_cu: Term, f_pu: Term, f_pe: Term, area: Term, b: Term, d: Term, length: Term
) -> Term:
    first = sheet.step(
        "HK Eq 12.2", "Factor for strength", "lambda_1", 1 - 0.017 * sqrt(greatest(f_cu - 60, 0))
    )
    second = sheet.given(
        "HK Eq 12.2", "Factor for the block", "lambda_2", _LAMBDA_2[strength_band(f_cu.value)]
    )
    increase = 70000 * first / (length / d) * (1 - 0.7 * second * f_pu * area / (f_cu * b * d))
    limits = ("", "The upper limit governs.")
    return sheet.step(
        "HK Eq 12.2",
        "Stress in the unbonded tendon",
        "f_pb",
        least(f_pe + increase, 0.7 * f_pu),
        "MPa",
        limits=limits,
    )


def _steel(sheet: Sheet, layer: Layer, gamma_s: Term) -> strain.SteelLayer:
    found = steel_layer(layer, float(design_stress(sheet, layer, gamma_s)))
    return (
        replace(found, curve=tendon_curve(layer.steel, float(gamma_s)))
        if layer.prestress and layer.bonded
        else found
    )


def _ductile(
    sheet: Sheet, section: Section, problem: strain.StrainProblem, deepest: float
) -> strain.StrainProblem:
    """Leave out as much tension steel as brings the neutral axis up to its limit."""

    def with_share(share: float) -> strain.StrainProblem:
        pairs = zip(section.layers, problem.steel, strict=True)
        return replace(
            problem, steel=tuple(replace(s, area=s.area * share) if e.in_tension else s for e, s in pairs)
        )

    def too_deep(share: float) -> bool:
        found = strain.solve([with_share(share)])
        return bool(found.balanced[0] and found.neutral_axis[0] > deepest)

    if not too_deep(1):
        return problem
    low, high = 0.0, 1.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (low, middle) if too_deep(middle) else (middle, high)
    note = "With more, the neutral axis would pass its limit."
    sheet.given("HK 6.1.2.4 (b)", "Share of the tension steel that counts", "k_s", low, note=note)
    return with_share(low)


def moment_resistance(
    sheet: Sheet, section: Section, gamma_c: Term, gamma_s: Term, axial_force: float = 0
) -> Bending:
    f_cu, names = Term("f_cu", section.concrete.fcu), [each.name for each in section.layers]
    if axial_force > 0.1 * f_cu.value * section.profile.area:
        raise InputError(
            "the Hong Kong code (6.1.2.4) covers beams whose thrust is at most 0.1 f_cu times their area"
        )
    law = concrete_law(sheet, f_cu, gamma_c)
    steel = tuple(_steel(sheet, each, gamma_s) for each in section.layers)
    problem = strain.StrainProblem(section.profile, law, steel, axial_force)
    if section.prestressed:
        return bending(sheet, "HK 12.3.7.1", problem, names)
    d = effective_depth(sheet, section)
    deepest = _DEEPEST_AXIS[strength_band(f_cu.value)] * d
    deepest = sheet.step("HK 6.1.2.4 (b)", "Limit on the neutral axis depth", "x_lim", deepest, "mm")
    found = bending(sheet, "HK 6.1.2.4", _ductile(sheet, section, problem, float(deepest)), names)
    if axial_force:
        return found
    capped = least(found.moment, 0.95 * d * Term("F_t", found.tension))
    limits = ("", "The limit on the lever arm governs.")
    return replace(
        found, moment=sheet.step("HK 6.1.2.4 (a)", "Moment resistance", "M_u", capped, "Nmm", limits=limits)
    )
