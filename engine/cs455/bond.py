"""Bond, anchorage, laps, hooks and bends (section 9), for bars in tension."""

from engine.bridge.deck import Lap
from engine.bridge.materials import BarSurface
from engine.bridge.sections import Bend, Links
from engine.cs455.materials import Concrete, for_aggregate
from engine.record import PI, THIRD, Sheet, Term, greatest, least, sqrt

#: Table 9.1, bars in tension.
BOND_COEFFICIENTS = {"plain": 0.39, "deformed_type_1": 0.56, "deformed_type_2": 0.70, "fabric": 0.91}
#: A2.1: corroded bars with longitudinal cracks over them keep 70% of their bond.
CRACKED_BOND = 0.7


def cover_factor(sheet: Sheet, cover: Term, phi: Term, *, enclosed: bool) -> Term:
    note = "Enclosed by links." if enclosed else "Not enclosed by links."
    a_con, title = Term("a_con", 0.65 if enclosed else 0.40), "Cover factor"
    if cover.value < -0.5 * phi.value:
        return sheet.given("Eq 9.1b", title, "k_cov", 0, note="Over half of the bar is exposed.")
    if cover.value <= 0:
        return sheet.step("Eq 9.1b", title, "k_cov", a_con * (0.5 + cover / (4 * phi)), note=note)
    return sheet.step("Eq 9.1b", title, "k_cov", least(a_con * (0.5 + cover / phi), 1), note=note)


def bond_strength(
    sheet: Sheet, concrete: Concrete, surface: BarSurface | None, k_cov: Term, *, cracked: bool
) -> Term:
    note = (
        f"{surface.replace('_', ' ').capitalize()} bars."
        if surface
        else "Plain bars, as no surface is given."
    )
    beta = sheet.given(
        "Table 9.1", "Bond coefficient", "beta", BOND_COEFFICIENTS[surface or "plain"], note=note
    )
    strength = k_cov * beta * sqrt(Term("f_cu", concrete.fcu_bond)) / Term("gamma_mb", concrete.gamma_mb)
    if concrete.lightweight:
        kind = "that may contain" if concrete.foamed_slag else "without"
        k = 0.5 if concrete.foamed_slag else 0.8
        note = f"Lightweight aggregate concrete {kind} foamed slag."
        strength = sheet.given("Eq 9.1b", "Factor for the aggregate", "k", k, note=note) * strength
    if cracked:
        note = "Reduced by 30% for corrosion."
        return sheet.step("Eq 9.1b, A2.1", "Bond strength", "f_ub", CRACKED_BOND * strength, "MPa", note=note)
    return sheet.step("Eq 9.1b", "Bond strength", "f_ub", strength, "MPa")


def effective_perimeter(sheet: Sheet, number: Term, phi: Term, bundle: int) -> Term:
    perimeter = number * PI * phi
    if bundle > 1:
        perimeter = (1.2 - 0.2 * Term("N", bundle)) * perimeter
    return sheet.step("Eq 9.1a", "Effective perimeter of all the bars", "p", perimeter, "mm")


def anchorage_resistance(sheet: Sheet, title: str, symbol: str, f_ub: Term, p: Term, length: Term) -> Term:
    return sheet.step("Eq 9.1a", title, symbol, f_ub * p * length, "N")


def bend_bearing_limit(
    sheet: Sheet, concrete: Concrete, phi: Term, a_b: Term, thickness: Term, inside: Term
) -> Term:
    strength = Term("f_cu", concrete.fcu_bearing) / Term("gamma_mc", concrete.gamma_mc)
    limit = 5.63 * least(a_b / phi, 8) ** THIRD * sqrt(least(thickness / inside, 3) * strength)
    clause, limit = for_aggregate(concrete, "Eq 9.6a", limit, "9.6.1", 0.67)
    return sheet.step(clause, "Greatest bearing stress inside the bend", "sigma_b", limit, "MPa")


def bend_resistance(
    sheet: Sheet,
    bend: Bend,
    concrete: Concrete,
    f_ub: Term,
    p: Term,
    phi: Term,
    number: Term,
    *,
    a_b: float,
    thickness: float,
    bundle: int = 1,
) -> Term:
    """A tail beyond four diameters adds to the anchorage only as far as bearing inside the bend allows."""
    r, angle = Term("r", bend.internal_radius_mm), Term("theta", bend.angle_deg)
    tail = Term("l_t", bend.extension_mm)
    length = sheet.step(
        "9.5",
        "Anchorage length of the bend",
        "L_a",
        PI * angle / 180 * (r + phi / 2) + least(tail, 4 * phi),
        "mm",
    )
    force = anchorage_resistance(sheet, "Anchorage of the bend", "F_bend", f_ub, p, length)
    if tail.value <= 4 * phi.value:
        return force
    inside = sheet.step("9.6", "Length inside the bend", "l_1", PI * angle / 180 * r, "mm")
    size, groups = phi, number
    if bundle > 1:
        size = sheet.step(
            "9.6", "Size of a bar with the bundle's area", "phi_e", phi * sqrt(Term("N", bundle)), "mm"
        )
        groups = number / Term("N", bundle)
    stress = bend_bearing_limit(sheet, concrete, size, Term("a_b", a_b), Term("l", thickness), inside)
    with_tail = least(force + f_ub * p * (tail - 4 * phi), stress * r * size * groups)
    limits = ("Bearing allows no more, so the tail is taken as unstressed (9.6.2).", "")
    return sheet.step(
        "Eq 9.6b",
        "Anchorage of the bend and its tail",
        "F_bend",
        greatest(force, with_tail),
        "N",
        limits=limits,
    )


def lap_factor(lap: Lap) -> float:
    """Table 9.4."""
    crowded = lap.close_laps or lap.low_corner_cover
    return 2.0 if lap.low_top_cover and crowded else 1.4 if lap.low_top_cover or crowded else 1.0


def lap_resistance(sheet: Sheet, lap: Lap, f_ub: Term, p: Term, phi: Term) -> Term:
    """`phi`, `p` and `f_ub` are those of the smaller bar."""
    length = sheet.given("9.4", "Length of the lap", "L", (lap.to_m - lap.from_m) * 1e3, "mm")
    factor = sheet.given("Table 9.4", "Reduction factor for laps in tension", "k_lap", lap_factor(lap))
    force = f_ub * p * length / factor * least(length / (15 * phi), 1)
    return sheet.step("9.4, 9.4.1", "Strength of the lap", "F_lap", force, "N")


def lap_to_smaller_bars(sheet: Sheet, lap: Term, area: Term, f_y: Term, gamma: Term) -> Term:
    """`area` is that of the smaller bars, which must carry all that the lap passes on."""
    force, limits = least(lap, area * f_y / gamma), ("", "The smaller bars yield first.")
    return sheet.step("9.4", "Force that the lap passes on", "F_lap2", force, "N", limits=limits)


def link_is_anchored(links: Links) -> bool:
    """9.2. Links whose ends are not described are taken to be anchored, which the result states."""
    if links.anchorage is None:
        return True
    angle, tail = links.anchorage.bend_deg, links.anchorage.extension_mm / links.diameter_mm
    return (angle >= 90 and tail >= 8) or (angle >= 150 and tail >= 4)
