"""Slenderness beyond which lateral stability must be analysed (4.17, 4.18)."""

from engine.record import Sheet, Term


def lateral_slenderness_limit(sheet: Sheet, b_c: Term, d: Term, *, cantilever: bool) -> Term:
    if cantilever:
        return sheet.step("Eq 4.18", "Longest unrestrained cantilever", "L_Rc", 150 * b_c**2 / d, "mm")
    return sheet.step(
        "Eq 4.17", "Longest distance between lateral restraints", "L_Rb", 300 * b_c**2 / d, "mm"
    )
