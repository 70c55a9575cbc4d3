"""Shear in slabs without shear reinforcement (6.4.2.3), and the truss (6.3.3)."""

from collections.abc import Sequence

from engine.cs455.section import ShearSteel
from engine.mc90.materials import check_strength
from engine.record import THIRD, Operand, Sheet, Term, cot, greatest, least, sin, sqrt, total

STRONGEST_IN_SHEAR = 50
FLATTEST_STRUT = 3
LEAST_LINK_RATIO = 0.2


def concrete_shear_stress(sheet: Sheet, f_ck: Term, gamma_c: Term, d: Term, ratio: Term, clause: str) -> Term:
    """The code's coefficient of 0.12 holds a partial factor of 1.5. `ratio` is not a percentage."""
    check_strength(f_ck.value)
    if f_ck.value > STRONGEST_IN_SHEAR:
        f_ck = sheet.step(
            "MC90 6.4.2.3", "Strength that counts in shear", "f_ckv", least(f_ck, STRONGEST_IN_SHEAR), "MPa"
        )
    xi = sheet.step(clause, "Size factor", "xi", 1 + sqrt(200 / d))
    stress = 0.18 / gamma_c * xi * (100 * ratio * f_ck) ** THIRD
    return sheet.step(clause, "Shear stress that the concrete resists", "tau_Rd", stress, "MPa")


def concrete_shear_resistance(
    sheet: Sheet, f_ck: Term, gamma_c: Term, b_w: Term, d: Term, area: Term, b_red: Term | None = None
) -> Term:
    """`b_red` is the breadth less its ducts."""
    clause = "MC90 Eq 6.4-8"
    stress = concrete_shear_stress(sheet, f_ck, gamma_c, d, area / (b_w * d), clause)
    return sheet.step(
        clause, "Resistance without shear reinforcement", "V_Rd1", stress * (b_red or b_w) * d, "N"
    )


def _yield_per_length(steel: ShearSteel) -> Term:
    return (
        Term(f"A_sw{steel.tag}", steel.area)
        * Term(f"f_yk{steel.tag}", steel.strength)
        / Term(f"s_w{steel.tag}", steel.spacing)
    )


def _angle(steel: ShearSteel) -> Term:
    return Term(f"alpha_{steel.tag}" if steel.tag else "alpha", steel.angle)


def link_ratio(sheet: Sheet, sets: Sequence[ShearSteel], b_w: Term, f_ctm: Term) -> Term:
    """The text to hand prints f_cm, but its limit of 0.2 and its reference are those of f_ctm."""
    ratio = total([_yield_per_length(each) / sin(_angle(each)) for each in sets]) / (b_w * f_ctm)
    return sheet.step("MC90 Eq 6.3-2", "Mechanical ratio of the links", "omega_sw", ratio)


def truss_resistance(
    sheet: Sheet,
    f_cd2: Term,
    gamma_s: Term,
    sets: Sequence[ShearSteel],
    b_w: Term,
    z: Term,
    spare: Term | None = None,
) -> Term:
    """At the best slope of strut. `spare` is the force that the tension chord has left for shear."""
    across = total([_yield_per_length(each) * sin(_angle(each)) for each in sets]) / gamma_s
    q = sheet.step("MC90 Eq 6.3-13", "Upward force in the links for each mm", "q_w", across, "N/mm")
    best: list[Operand] = [sqrt(greatest(b_w * f_cd2 / q - 1, 1)), FLATTEST_STRUT]
    if spare is not None:
        best.append(sqrt(greatest(2 * spare / (q * z), 1)))
    slope = sheet.step("MC90 Eq 6.3-14", "Slope of the struts, cot θ", "c_theta", least(*best))
    steepest = max(sets, key=lambda each: each.angle)
    reach = slope if steepest.angle == 90 else slope + cot(_angle(steepest))
    options = [
        sheet.step("MC90 Eq 6.3-13", "Resistance of the links", "V_Rds", q * z * reach, "N"),
        sheet.step(
            "MC90 Eq 6.3-11",
            "Greatest shear, limited by crushing",
            "V_Rdmax",
            f_cd2 * b_w * z * reach / (1 + slope**2),
            "N",
        ),
    ]
    if spare is not None:
        options.append(
            sheet.step(
                "MC90 Eq 6.3-4", "Shear that the tension chord allows", "V_Rdt", 2 * spare / slope, "N"
            )
        )
    limits = ("The links govern.", "Crushing governs.", "The tension chord governs.")
    return sheet.step(
        "MC90 6.3.3.2", "Resistance with shear reinforcement", "V_Rd", least(*options), "N", limits=limits
    )
