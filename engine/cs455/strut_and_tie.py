"""Limits on struts, nodes and ties (5.11 to 5.16). The stresses are those of EN 1992, 6.5.2 and 6.5.4."""

from engine.record import Sheet, Term

#: 5.13.2, in degrees.
LEAST_ANGLE = 25
#: By the number of directions in which ties meet a node.
_NODES = ((1.0, "no tie"), (0.85, "ties in one direction"), (0.75, "ties in several directions"))


def design_strength(sheet: Sheet, f_ck: Term, gamma_mc: Term) -> Term:
    note = "The value for bridges, as recalled from BS EN 1992-2."
    alpha_cc = sheet.given("EC2 3.1.6", "Long-term factor", "alpha_cc", 0.85, note=note)
    return sheet.step("5.15, 5.16", "Design strength", "f_cd", alpha_cc * f_ck / gamma_mc, "MPa")


def softening(sheet: Sheet, f_ck: Term) -> Term:
    return sheet.step("EC2 6.5.2", "Strength reduction factor", "nu_prime", 1 - f_ck / 250)


def strut_limit(sheet: Sheet, f_cd: Term, nu: Term, *, cracked: bool) -> Term:
    if cracked:
        return sheet.step(
            "EC2 6.5.2", "Stress in a strut with transverse tension", "sigma_cr", 0.6 * nu * f_cd, "MPa"
        )
    return sheet.step("EC2 6.5.2", "Stress in a strut without transverse tension", "sigma_un", f_cd, "MPa")


def node_limit(sheet: Sheet, f_cd: Term, nu: Term, tie_directions: int) -> Term:
    kind = min(tie_directions, 2)
    k, words = _NODES[kind]
    return sheet.step(
        "EC2 6.5.4", f"Stress in a node with {words}", f"sigma_n{kind + 1}", k * nu * f_cd, "MPa"
    )


def face_resistance(sheet: Sheet, title: str, stress: Term, width: Term, thickness: Term) -> Term:
    return sheet.step("5.15", title, "F_R", stress * width * thickness, "N")


def tie_resistance(sheet: Sheet, area: Term, f_y: Term, gamma_ms: Term) -> Term:
    return sheet.step("5.15 (1), 5.16", "Yield of the bars", "F_y", area * f_y / gamma_ms, "N")
