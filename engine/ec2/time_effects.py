"""Creep and shrinkage (3.1.4, Annex B) at 20 °C. Ages are in days, and shortening is positive."""

import numpy as np

from engine.ec2.materials import EULER, Cement, check_strength, mean_strength, secant_modulus
from engine.errors import InputError
from engine.record import THIRD, Sheet, Term, greatest, least, sqrt

DRIEST = 40
#: The greatest stress at which creep is linear, over the strength at loading.
LINEAR_UP_TO = 0.45
_AGE_EXPONENT = {"S": -1, "N": 0, "R": 1}
_DRYING = {"S": (3, 0.13), "N": (4, 0.12), "R": (6, 0.11)}
_SIZES, _SIZE_FACTORS = (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.70)


def _check(f_ck: Term, humidity: Term, start: Term, t: Term) -> None:
    check_strength(f_ck.value)
    if not DRIEST <= humidity.value <= 100:
        raise InputError(
            f"Eurocode 2 (3.1.4) covers relative humidities from {DRIEST}% to 100%; found {humidity.value:g}%"
        )
    if not 0 < start.value <= t.value:
        raise InputError(
            f"Eurocode 2 (3.1.4): the age of {t.value:g} days must follow that of {start.value:g} days"
        )


def notional_size(sheet: Sheet, area: Term, exposed_perimeter: Term) -> Term:
    return sheet.step("EC2 3.1.4", "Notional size", "h_0", 2 * area / exposed_perimeter, "mm")


def creep_coefficient(
    sheet: Sheet, f_ck: Term, h_0: Term, humidity: Term, t_0: Term, t: Term, cement: Cement
) -> Term:
    """φ(t, t_0), for a load first applied at `t_0`. `humidity` is in per cent."""
    _check(f_ck, humidity, t_0, t)
    clause, f_cm = "EC2 B.1", mean_strength(sheet, f_ck)
    a = sheet.step(clause, "Factor for strength", "a", least(35 / f_cm, 1.0))
    dryness = (1 + (1 - humidity / 100) / (0.1 * h_0**THIRD) * a**0.7) * a**0.2
    phi_rh = sheet.step(clause, "Factor for humidity", "phi_RH", dryness)
    alpha = sheet.given(clause, f"Exponent for class {cement} cement", "alpha", _AGE_EXPONENT[cement])
    adjusted = greatest(t_0 * (9 / (2 + t_0**1.2) + 1) ** alpha, 0.5)
    age = sheet.step(clause, "Age at loading, adjusted for the cement", "t_0a", adjusted, "days")
    notional = phi_rh * (16.8 / sqrt(f_cm)) / (0.1 + age**0.2)
    phi_0 = sheet.step(clause, "Notional creep coefficient", "phi_0", notional)
    delay = least(1.5 * (1 + (0.012 * humidity) ** 18) * h_0 + 250 * sqrt(a), 1500 * sqrt(a))
    beta_h = sheet.step(clause, "Delay", "beta_H", delay, "days", limits=("", "The upper limit governs."))
    return sheet.step(clause, "Creep coefficient", "phi", phi_0 * ((t - t_0) / (beta_h + t - t_0)) ** 0.3)


def creep_strain(sheet: Sheet, f_ck: Term, phi: Term, stress: Term, strength_at_loading: Term) -> Term:
    """Under a constant `stress`, with the increase above 0.45 of the cylinder strength at loading."""
    modulus = 1.05 * secant_modulus(sheet, f_ck)
    if np.any(stress.value > LINEAR_UP_TO * strength_at_loading.value):
        excess = greatest(stress / strength_at_loading - LINEAR_UP_TO, 0)
        phi = sheet.step(
            "EC2 Eq 3.7", "Non-linear creep coefficient", "phi_nl", phi * EULER ** (1.5 * excess)
        )
    return sheet.step("EC2 Eq 3.6", "Creep strain", "epsilon_cc", phi * stress / modulus)


def shrinkage_strain(
    sheet: Sheet, f_ck: Term, h_0: Term, humidity: Term, t_s: Term, t: Term, cement: Cement
) -> Term:
    """Drying from `t_s` to `t`, and autogenous shrinkage from casting."""
    _check(f_ck, humidity, t_s, t)
    f_cm, title = mean_strength(sheet, f_ck), f"Coefficient for class {cement} cement"
    first = sheet.given("EC2 B.2", title, "alpha_ds1", _DRYING[cement][0])
    second = sheet.given("EC2 B.2", title, "alpha_ds2", _DRYING[cement][1])
    beta_rh = sheet.step("EC2 B.2", "Factor for humidity", "beta_RH", 1.55 * (1 - (humidity / 100) ** 3))
    basic = 0.85 * (220 + 110 * first) / EULER ** (second * f_cm / 10) * beta_rh / 1e6
    basic = sheet.step("EC2 B.2", "Basic drying shrinkage", "epsilon_cd0", basic)
    k_h = sheet.given("EC2 Table 3.3", "Factor for size", "k_h", np.interp(h_0.value, _SIZES, _SIZE_FACTORS))
    beta_ds = sheet.step(
        "EC2 3.1.4", "Progress of drying", "beta_ds", (t - t_s) / (t - t_s + 0.04 * h_0**1.5)
    )
    drying = sheet.step("EC2 3.1.4", "Drying shrinkage", "epsilon_cd", beta_ds * k_h * basic)
    sealed = (1 - 1 / EULER ** (0.2 * t**0.5)) * 2.5 * (f_ck - 10) / 1e6
    autogenous = sheet.step("EC2 3.1.4", "Autogenous shrinkage", "epsilon_ca", sealed)
    return sheet.step("EC2 3.1.4", "Shrinkage strain", "epsilon_cs", drying + autogenous)
