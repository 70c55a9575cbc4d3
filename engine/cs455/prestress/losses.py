"""Losses of prestress (8.7 to 8.14), as stresses in the tendon."""

import math
from typing import Literal

from engine.bridge.prestress import DuctSurface, Friction
from engine.errors import InputError
from engine.record import Sheet, Term, greatest, least

_E = Term("e", math.e)
#: Tables 8.14.7a and 8.14.7b.
FRICTION: dict[DuctSurface, float] = {
    "steel_on_concrete": 0.55,
    "steel_on_steel": 0.30,
    "steel_on_lead": 0.25,
    "greased_monostrand": 0.05,
    "lubricated_strand_in_steel": 0.18,
    "lubricated_strand_in_hdpe": 0.12,
    "lubricated_wire_in_steel": 0.20,
    "lubricated_wire_in_hdpe": 0.14,
    "dry_strand_in_steel": 0.25,
    "dry_strand_in_hdpe": 0.15,
    "dry_wire_in_steel": 0.27,
    "dry_wire_in_hdpe": 0.17,
}
_WOBBLE = {"rigid": ("8.14.4", 17e-4), "flexible": ("8.14.5", 33e-4), "free": ("8.14.2", 0.0)}
#: By whether it is pre-tensioned: Table 8.8.3 at low and high stress, and Table 8.9.1.
_CREEP = {True: (48e-6, 60e-6), False: (36e-6, 45e-6)}
_SHRINKAGE = {True: {"humid": 100e-6, "normal": 300e-6}, False: {"humid": 70e-6, "normal": 200e-6}}


def wobble_constant(sheet: Sheet, friction: Friction, *, bonded: bool) -> Term:
    if friction.duct == "free" and bonded:
        raise InputError("CS 455 8.14.2 neglects wobble only in unbonded tendons; expected rigid or flexible")
    if friction.wobble_per_m is not None:
        return sheet.given("8.14.6", "Wobble constant", "K", friction.wobble_per_m, "1/m", "As entered.")
    clause, value = _WOBBLE[friction.duct]
    return sheet.given(clause, "Wobble constant", "K", value, "1/m")


def friction_coefficient(sheet: Sheet, friction: Friction) -> Term:
    if friction.surface is None:
        return sheet.given(
            "8.14.7", "Coefficient of friction", "mu", friction.coefficient, note="As entered."
        )
    return sheet.given("Table 8.14.7", "Coefficient of friction", "mu", FRICTION[friction.surface])


def friction_loss(sheet: Sheet, jacking: Term, k: Term, distance: Term, mu: Term, turned: Term) -> Term:
    """The two equations are added, as 8.14.7 says. `distance` is in m and `turned` in radians."""
    wobble = jacking * (1 - 1 / _E ** (k * distance))
    wobble = sheet.step("Eq 8.14.3", "Loss from wobble", "Delta_w", wobble, "MPa")
    curvature = jacking * (1 - 1 / _E ** (mu * turned))
    curvature = sheet.step("Eq 8.14.7", "Loss from curvature", "Delta_k", curvature, "MPa")
    return sheet.step("8.14.7", "Loss from friction", "Delta_f", wobble + curvature, "MPa")


def relaxation_loss(sheet: Sheet, jacking: Term, percent: float) -> Term:
    loss = Term("rho", percent) / 100 * jacking
    return sheet.step(
        "8.10.1", "Loss from relaxation", "Delta_r", loss, "MPa", note="ρ is that after 1,000 hours."
    )


def elastic_loss(sheet: Sheet, e_s: Term, e_ci: Term, stress: Term, share: float) -> Term:
    """`share` is 1 for pre-tensioning, a half for tendons stressed in turn, and 0 if stressed together."""
    title = "Loss from elastic deformation"
    if not share:
        return sheet.given("8.11.3", title, "Delta_e", 0 * stress.value, "MPa", "All were stressed together.")
    loss = e_s / e_ci * stress
    return sheet.step(
        "8.11.2" if share == 1 else "8.11.3", title, "Delta_e", loss if share == 1 else share * loss, "MPa"
    )


def creep_strain(sheet: Sheet, f_ci: Term, peak: Term, stress: Term, *, pre_tensioned: bool) -> Term:
    """`peak` is the greatest compression in the section at transfer, and `stress` that beside the tendon."""
    low, high = _CREEP[pre_tensioned]
    along = least(greatest((peak / f_ci - 0.33) / 0.17, 0), 1)
    rate = sheet.step("Table 8.8.3", "Creep for each MPa", "c", low + (high - low) * along, "1/MPa")
    return sheet.step("Table 8.8.3", "Creep strain", "epsilon_cc", rate * greatest(40 / f_ci, 1) * stress)


def shrinkage_strain(sheet: Sheet, exposure: Literal["normal", "humid"], *, pre_tensioned: bool) -> Term:
    note = f"{exposure.capitalize()} exposure."
    return sheet.given(
        "Table 8.9.1", "Shrinkage strain", "epsilon_cs", _SHRINKAGE[pre_tensioned][exposure], note=note
    )


def creep_loss(sheet: Sheet, e_s: Term, strain: Term, *, bonded: bool) -> Term:
    return sheet.step("8.8.1" if bonded else "8.8.2", "Loss from creep", "Delta_c", e_s * strain, "MPa")


def shrinkage_loss(sheet: Sheet, e_s: Term, strain: Term) -> Term:
    return sheet.step("8.9.1", "Loss from shrinkage", "Delta_s", e_s * strain, "MPa")
