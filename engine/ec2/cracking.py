"""Crack width (7.3.4)."""

from engine.bridge.eurocode import NationalValues
from engine.ec2.national import national_value
from engine.record import Sheet, Term, greatest, least

_CLAUSE = "EC2 7.3.4"


def effective_height(sheet: Sheet, h: Term, d: Term, x: Term | None) -> Term:
    """`x` is None for a member in pure tension."""
    options = [2.5 * (h - d), h / 2, *([] if x is None else [(h - x) / 3])]
    return sheet.step("EC2 7.3.2", "Depth of the concrete round the bars", "h_cef", least(*options), "mm")


def strain_difference(
    sheet: Sheet, sigma_s: Term, rho: Term, f_ct: Term, e_s: Term, e_cm: Term, *, long_term: bool
) -> Term:
    """ε_sm − ε_cm."""
    k_t = sheet.given(
        _CLAUSE, f"Factor for {'long' if long_term else 'short'}-term load", "k_t", 0.4 if long_term else 0.6
    )
    stiffened = (sigma_s - k_t * (f_ct / rho) * (1 + e_s / e_cm * rho)) / e_s
    title, limits = "Mean strain of the steel, less that of the concrete", ("", "The lower limit governs.")
    return sheet.step(
        "EC2 Eq 7.9", title, "epsilon_m", greatest(stiffened, 0.6 * sigma_s / e_s), limits=limits
    )


def crack_spacing(
    sheet: Sheet,
    national: NationalValues,
    cover: Term,
    phi: Term,
    rho: Term,
    *,
    ribbed: bool,
    bending: bool = True,
) -> Term:
    """Where the bars are no farther apart than 5 (c + φ / 2)."""
    k_1 = sheet.given(
        _CLAUSE, f"Factor for {'ribbed' if ribbed else 'plain'} bars", "k_1", 0.8 if ribbed else 1.6
    )
    k_2 = sheet.given(
        _CLAUSE, f"Factor for {'bending' if bending else 'tension'}", "k_2", 0.5 if bending else 1
    )
    k_3, k_4 = (national_value(sheet, national, key) for key in ("crack_cover_factor", "crack_bar_factor"))
    return sheet.step(
        "EC2 Eq 7.11", "Greatest crack spacing", "s_rmax", k_3 * cover + k_1 * k_2 * k_4 * phi / rho, "mm"
    )


def bars_are_close(spacing: float, cover: float, phi: float) -> bool:
    return spacing <= 5 * (cover + phi / 2)


def wide_crack_spacing(sheet: Sheet, h: Term, x: Term) -> Term:
    note = "The bars are far apart, or there are none in the tension zone."
    return sheet.step("EC2 Eq 7.14", "Greatest crack spacing", "s_rmax", 1.3 * (h - x), "mm", note=note)


def crack_width(sheet: Sheet, spacing: Term, strain: Term) -> Term:
    return sheet.step("EC2 Eq 7.8", "Crack width", "w_k", spacing * strain, "mm")
