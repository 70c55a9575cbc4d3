"""Strength and modulus with age, creep and shrinkage (2.1.6) at 20 °C. Ages are in days; shortening is positive."""

from engine.ec2.materials import EULER, Cement
from engine.errors import InputError
from engine.mc90.materials import check_strength, mean_strength, tangent_modulus
from engine.record import SILENT, THIRD, Sheet, Term, greatest, least, sqrt

DRIEST, SWELLS_FROM = 40, 99
#: Over the mean strength at loading.
LINEAR_UP_TO, GREATEST_STRESS = 0.4, 0.6
#: For each of Eurocode 2's classes: this code's name for it, s, α and β_sc.
_CEMENTS = {"S": ("SL", 0.38, -1, 4), "N": ("N or R", 0.25, 0, 5), "R": ("RS", 0.20, 1, 8)}


def _check(f_ck: Term, humidity: Term) -> None:
    check_strength(f_ck.value)
    if humidity.value < DRIEST:
        raise InputError(
            f"Model Code 1990 (2.1.6.4.2) covers relative humidities from {DRIEST}% to 100%; found {humidity.value:g}%"
        )


def strength_at_age(sheet: Sheet, f_ck: Term, t: Term, cement: Cement) -> tuple[Term, Term]:
    """The mean strength and the tangent modulus."""
    check_strength(f_ck.value)
    name, s, _, _ = _CEMENTS[cement]
    growth = EULER ** (
        sheet.given("MC90 2.1.6.1", f"Coefficient for {name} cement", "s", s) * (1 - (28 / t) ** 0.5)
    )
    beta = sheet.step("MC90 Eq 2.1-54", "Growth of strength", "beta_cc", growth)
    return (
        sheet.step(
            "MC90 Eq 2.1-53", "Mean strength at that age", "f_cm_t", beta * mean_strength(sheet, f_ck), "MPa"
        ),
        sheet.step(
            "MC90 Eq 2.1-57",
            "Tangent modulus at that age",
            "E_ci_t",
            sqrt(beta) * tangent_modulus(sheet, f_ck),
            "MPa",
        ),
    )


def creep_coefficient(
    sheet: Sheet, f_ck: Term, h: Term, humidity: Term, t_0: Term, t: Term, cement: Cement
) -> Term:
    """Equation 2.1-72 is read with the power 1.2, as Eurocode 2 has it; the text to hand prints 1/2."""
    _check(f_ck, humidity)
    name, _, power, _ = _CEMENTS[cement]
    alpha = sheet.given("MC90 Eq 2.1-72", f"Exponent for {name} cement", "alpha", power)
    adjusted = greatest(t_0 * (9 / (2 + t_0**1.2) + 1) ** alpha, 0.5)
    age = sheet.step("MC90 Eq 2.1-72", "Age at loading, adjusted for the cement", "t_0a", adjusted, "days")
    phi_rh = sheet.step(
        "MC90 Eq 2.1-66",
        "Factor for humidity",
        "phi_RH",
        1 + (1 - humidity / 100) / (0.46 * (h / 100) ** THIRD),
    )
    notional = phi_rh * (5.3 / sqrt(mean_strength(sheet, f_ck) / 10)) / (0.1 + age**0.2)
    phi_0 = sheet.step("MC90 Eq 2.1-65", "Notional creep coefficient", "phi_0", notional)
    delay = least(150 * (1 + (1.2 * humidity / 100) ** 18) * h / 100 + 250, 1500)
    beta_h = sheet.step(
        "MC90 Eq 2.1-71", "Delay", "beta_H", delay, "days", limits=("", "The upper limit governs.")
    )
    return sheet.step(
        "MC90 Eq 2.1-64", "Creep coefficient", "phi", phi_0 * ((t - t_0) / (beta_h + t - t_0)) ** 0.3
    )


def creep_strain(sheet: Sheet, f_ck: Term, phi: Term, stress: Term, t_0: Term, cement: Cement) -> Term:
    strength = Term("f_cm0", strength_at_age(SILENT, f_ck, t_0, cement)[0].value)
    ratio = sheet.step(
        "MC90 Eq 2.1-73", "Stress over the mean strength at loading", "k_sigma", stress / strength
    )
    if ratio.value > GREATEST_STRESS:
        raise InputError(
            f"Model Code 1990 (2.1.6.4.3) covers stresses up to {GREATEST_STRESS} of the mean strength at loading; "
            f"found {ratio.value:.2f}"
        )
    if ratio.value > LINEAR_UP_TO:
        phi = sheet.step(
            "MC90 Eq 2.1-73",
            "Non-linear creep coefficient",
            "phi_k",
            phi * EULER ** (1.5 * (ratio - LINEAR_UP_TO)),
        )
    return sheet.step(
        "MC90 Eq 2.1-61", "Creep strain", "epsilon_cc", stress / tangent_modulus(sheet, f_ck) * phi
    )


def shrinkage_strain(
    sheet: Sheet, f_ck: Term, h: Term, humidity: Term, t_s: Term, t: Term, cement: Cement
) -> Term:
    """Negative where the concrete swells."""
    _check(f_ck, humidity)
    name, _, _, factor = _CEMENTS[cement]
    beta_sc = sheet.given("MC90 Eq 2.1-76", f"Coefficient for {name} cement", "beta_sc", factor)
    basic = (160 + 10 * beta_sc * (9 - mean_strength(sheet, f_ck) / 10)) / 1e6
    basic = sheet.step("MC90 Eq 2.1-76", "Basic shrinkage", "epsilon_s", basic)
    if humidity.value < SWELLS_FROM:
        beta_rh = sheet.step(
            "MC90 Eq 2.1-77", "Factor for humidity", "beta_RH", 1.55 * (1 - (humidity / 100) ** 3)
        )
    else:
        beta_rh = sheet.given(
            "MC90 Eq 2.1-77", "Factor for humidity", "beta_RH", -0.25, note="The concrete swells."
        )
    progress = sheet.step(
        "MC90 Eq 2.1-79", "Progress of drying", "beta_s", sqrt((t - t_s) / (350 * (h / 100) ** 2 + t - t_s))
    )
    return sheet.step("MC90 Eq 2.1-74", "Shrinkage strain", "epsilon_cs", basic * beta_rh * progress)
