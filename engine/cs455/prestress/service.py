"""The SLS class of a prestressed section (2.13, 8.15, 8.16). Stresses are in MPa."""

from typing import Any

import numpy as np

from engine.bridge.materials import Basis
from engine.bridge.prestress import Environment
from engine.record import Sheet, Term, sqrt

#: Table 2.13b, for a characteristic and a worst credible strength.
_FACTORS = {"bending": (1.25, 1.13), "axial": (1.67, 1.50), "pre": (1.25, 1.13), "post": (1.55, 1.40)}
#: Table 8.15b at 30, 40 and 50 MPa, by whether the tendons are distributed.
_HYPOTHETICAL: dict[bool, dict[str, tuple[float | None, float, float]]] = {
    False: {"extreme": (None, 4.1, 4.8), "very_severe": (3.5, 4.5, 5.3), "severe": (4.1, 5.5, 6.3)},
    True: {"extreme": (None, 5.3, 6.3), "very_severe": (None, 5.8, 6.8), "severe": (None, 6.8, 7.8)},
}
#: Table 8.16.
MORTAR_JOINT_STRESS = 1.5


def _factor(use: str, basis: Basis) -> Term:
    return Term("gamma_mc", _FACTORS[use][basis == "worst_credible"])


def compression_limit(sheet: Sheet, fcu: float, basis: Basis, *, axial: bool) -> Term:
    """`axial` says that the whole depth of that concrete is in compression."""
    note = f"With Table 2.13b's factor for {'axial load' if axial else 'bending'}."
    limit = 0.5 * Term("f_cu", fcu) / _factor("axial" if axial else "bending", basis)
    return sheet.step("Table 8.15a", "Limit of compression", "sigma_cl", limit, "MPa", note=note)


def class_2_limit(sheet: Sheet, fcu: float, basis: Basis, *, pre_tensioned: bool) -> Term:
    limit = 0.56 / _factor("pre" if pre_tensioned else "post", basis) * sqrt(Term("f_cu", fcu))
    return sheet.step("Table 8.15a", "Limit of tension for class 2", "sigma_t2", limit, "MPa")


def class_3_limit(
    sheet: Sheet, fcu: float, depth: float, environment: Environment, *, distributed: bool
) -> Term | None:
    """None where Table 8.15b has no figure for so weak a concrete."""
    row = _HYPOTHETICAL[distributed]["severe" if environment == "moderate" else environment]
    strengths, limits = zip(*((f, v) for f, v in zip((30, 40, 50), row, strict=True) if v), strict=True)
    if fcu < strengths[0]:
        sheet.remark(
            "Table 8.15b", "Limit of tension for class 3", f"There is none below {strengths[0]} MPa."
        )
        return None
    note = f"For the environment “{environment.replace('_', ' ')}”."
    basic = sheet.given(
        "Table 8.15b", "Hypothetical tension", "sigma_h", np.interp(fcu, strengths, limits), "MPa", note
    )
    k_h = sheet.given("Table 8.15d", "Depth factor", "k_h", np.interp(depth, (200, 1000), (1.1, 0.7)))
    return sheet.step("Table 8.15b", "Limit of tension for class 3", "sigma_t3", k_h * basic, "MPa")


def service_class(tension: Any, second: Any, third: Any) -> Any:
    """By tension alone: 1, 2 or 3, or 4 for none of them. Where there is no stress at all it is 1."""
    return np.select([tension < 1e-3, tension < second, tension < third], [1, 2, 3], 4)


def differential_shrinkage_force(sheet: Sheet, strain: float, modulus: float, area: float) -> Term:
    """The pull that would hold the in-situ concrete to the length of the unit."""
    force = Term("epsilon_diff", strain) * Term("E_cf", modulus) * Term("A_cf", area)
    return sheet.step("2.8", "Force that restrains differential shrinkage", "F_diff", force, "N")
