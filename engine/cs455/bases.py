"""Bases and pile caps (7.18 to 7.21.4)."""

from engine.record import Sheet, Term, greatest, least

#: In pile diameters: the strip in which shear is enhanced, and how far into a pile a_v reaches.
ENHANCED_STRIP, INTO_PILE = 3, 0.2


def band_width(sheet: Sheet, b_col: Term, d: Term) -> Term:
    return sheet.step("7.19.2", "Band that is centred on the column", "b_band", b_col + 3 * d, "mm")


def effective_steel(sheet: Sheet, width: float, band: Term, inside: Term, outside: Term) -> Term:
    title = "Steel that is effective in bending"
    if width <= 1.5 * band.value:
        note = "The base is no more than 1.5 times as wide as the band."
        return sheet.step("7.19.1", title, "A_e", inside + outside, "mm²", note=note)
    return sheet.step("7.19.2", title, "A_e", inside + least(outside, 0.5 * inside), "mm²")


def effective_tie(sheet: Sheet, whole: Term, in_strips: Term) -> Term:
    limits = ("All of the steel counts.", "The steel in the strips governs.")
    return sheet.step(
        "7.20.1",
        "Steel that is effective in the tie",
        "A_e",
        least(whole, 1.25 * in_strips),
        "mm²",
        limits=limits,
    )


def pile_shear_span(sheet: Sheet, clear: Term, diameter: Term) -> Term:
    return sheet.step("7.21.2", "Shear span to the piles", "a", clear + INTO_PILE * diameter, "mm")


def averaged_shear(sheet: Sheet, width: Term, strips: Term, enhanced: Term, plain: Term) -> Term:
    """Both resistances are those of the whole width."""
    mean = (strips * enhanced + (width - strips) * least(plain, enhanced)) / width
    return sheet.step("7.21.1, 7.21.3", "Shear resistance of the whole section", "V_Rm", mean, "N")


def corner_pile_shear(sheet: Sheet, plain: Term, length: Term, diameter: Term, d: Term, a_v: Term) -> Term:
    """The enhancement is that of 6.11.6 for punching, which is less than that of Equation 5.6c."""
    factor = greatest(1.5 * d / greatest(a_v, d / 2), 1)
    factor = sheet.step("7.21.4, 6.11.6", "Enhancement beside the corner pile", "k", factor)
    share = least(ENHANCED_STRIP * diameter / length, 1)
    return sheet.step(
        "7.21.4", "Resistance across the corner", "V_Pe", plain * (1 + (factor - 1) * share), "N"
    )
