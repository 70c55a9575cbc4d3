"""Nationally determined values, each printed where it is used."""

from engine.bridge.eurocode import NationalValues
from engine.record import Notice, Sheet, Term

RECOMMENDED = NationalValues()

#: The clause, symbol and unit of each value.
_PRINTED = {
    "gamma_c": ("2.4.2.4", "gamma_c", ""),
    "gamma_s": ("2.4.2.4", "gamma_s", ""),
    "alpha_cc": ("3.1.6", "alpha_cc", ""),
    "alpha_ct": ("3.1.6", "alpha_ct", ""),
    "shear_coefficient": ("6.2.2", "C_Rk", ""),
    "least_shear_coefficient": ("6.2.2", "C_min", ""),
    "shear_axial_factor": ("6.2.2", "k_1", ""),
    "shear_fck_limit_mpa": ("3.1.2", "f_ck_max", "MPa"),
    "strut_factor": ("6.2.2", "nu_0", ""),
    "cot_theta_min": ("6.2.3", "c_min", ""),
    "cot_theta_max": ("6.2.3", "c_max", ""),
    "punching_axial_factor": ("6.4.4", "k_1", ""),
    "punching_crushing_factor": ("6.4.5", "k_max", ""),
    "beta_interior": ("6.4.3", "beta", ""),
    "beta_edge": ("6.4.3", "beta", ""),
    "beta_corner": ("6.4.3", "beta", ""),
    "crack_cover_factor": ("7.3.4", "k_3", ""),
    "crack_bar_factor": ("7.3.4", "k_4", ""),
    "unbonded_increase_mpa": ("5.10.8", "Delta_p", "MPa"),
}

NO_ANNEX = Notice(
    key="ec2_national_values",
    title="Eurocode 2 without the UK annex",
    text="Nationally determined values are the recommended ones of EN 1992-1-1 unless the bridge file gives "
    "others, and each is printed where it is used. CS 455 means the UK annexes to apply, and they can give a "
    "lower resistance: check the values against them.",
)


def national_value(sheet: Sheet, values: NationalValues, key: str) -> Term:
    clause, symbol, unit = _PRINTED[key]
    value, recommended = getattr(values, key), getattr(RECOMMENDED, key)
    note = "the recommended value" if value == recommended else f"entered; {recommended:g} is recommended"
    title = (NationalValues.model_fields[key].title or key).split(", ")[0]
    return sheet.given(f"EC2 {clause}", title, symbol, value, unit, f"Nationally determined: {note}.")
