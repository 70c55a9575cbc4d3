"""The calculation sheets for a check that governs: its resistance, then its effects and capacity factor."""

import functools

import numpy as np

from engine.cs455 import shear
from engine.cs455.moment import moment_resistance
from engine.loading.traffic import LineTraffic
from engine.rating.modes import LineLimits
from engine.rating.outcomes import LARGEST_FACTOR, Finding
from engine.rating.ways import Way
from engine.record import SILENT, Calculation, Sheet, Table, Term, cot, greatest, total

_CS454 = "CS 454"


def resistance_working(limits: LineLimits, found: Finding) -> Calculation:
    sheet, deck, x, mode = Sheet(), limits.deck, found.case.x, found.mode
    way = limits.way(mode)
    if mode.kind == "overturning":
        note = "The permanent load beyond the support, at its relieving factor and with γf3."
        sheet.given("2.3.1", "Weight that holds the support down", "V_R", found.case.resistance, "kN", note)
        return sheet.calculation("Resistance to overturning")
    if mode.kind == "moment":
        title = f"{mode.face.capitalize()} moment resistance"
        resistance = moment_resistance(
            sheet, deck.section(x, mode.face, sheet, links=False), deck.given.moment_method
        )
    elif way:
        title, resistance = way.words(x, mode)[0], way.resistance(sheet, x, mode, found.failure)
    else:
        title = f"Shear resistance with the {'bottom' if mode.face == 'sagging' else 'top'} in tension"
        rule = limits.shear.rule(x, mode.face, mode.sign, sheet)
        basis = rule.basis
        if rule.conditional:
            shear.flexural_lever_arm(sheet, basis.section)
            shear.longitudinal_capacity(sheet, basis.section)
        if mode.kind == "unlinked":
            sheet.remark(
                "5.9.1", "Shear reinforcement", "It counts for nothing once Equation 5.9.1 is not met."
            )
            basis = basis.without_links()
        resistance = limits.shear.resistance(sheet, np.array([x]), mode.face, basis, found.support)
    if (condition := deck.given.condition_factor) < 1:
        unit = "Nmm" if mode.kind == "moment" or (way and way.unit(x, mode) == "kNm") else "N"
        sheet.step(
            "2.12.1", "Resistance with the condition factor", "R", Term("F_c", condition) * resistance, unit
        )
    return sheet.calculation(f"{title}: section {found.outcome.section} at {x:.2f} m")


def _axle_table(found: Finding, effect: int, sign: int, sense: str) -> tuple[Table, float]:
    vehicles = found.outcome.traffic.vehicles
    axles = [(number, vehicle, axle) for number, vehicle in enumerate(vehicles, 1) for axle in vehicle.axles]
    rows: list[tuple[str | float | None, ...]] = []
    whole = 0.0
    for (number, vehicle, axle), ordinate in zip(
        axles, (sign * found.ordinates[effect]).tolist(), strict=True
    ):
        factor = axle.factor * vehicle.share
        whole += axle.load_kn * factor * ordinate
        name = vehicle.name.partition(" (")[0] + (f", {number}" if len(vehicles) > 1 else "")
        rows.append(
            (name, axle.at_m, axle.load_kn, factor, ordinate + 0, axle.load_kn * factor * ordinate + 0)
        )
    shared = any(vehicle.share < 1 for vehicle in vehicles)
    table = Table(
        title=f"Traffic {sense}: each axle times the influence line's ordinate",
        headings=(
            "Vehicle",
            "Position, m",
            "Axle, kN",
            "Impact × share" if shared else "Impact",
            "Ordinate",
            f"Effect, {'kN' if effect else 'kNm'}",
        ),
        decimals=(0, 3, 1, 4 if shared else 2, 4, 2),
        rows=tuple(rows),
        total=("Sum", None, None, None, None, whole),
    )
    return table, whole


def _effects(
    sheet: Sheet, traffic: LineTraffic | None, limits: LineLimits, found: Finding, effect: int
) -> tuple[Term, Term]:
    """What stands on the deck, and what the factor multiplies."""
    letter, unit = ("V", "kN") if effect else ("M", "kNm")
    sign, sense = (
        (found.mode.sign, "shear") if effect else (found.mode.face_sign, f"{found.mode.face} moment")
    )
    loads, permanent = limits.permanent.table(found.case.x, effect, sign, sense)
    sheet.table(loads)
    gamma_f3 = Term("gamma_f3", limits.permanent.gamma_f3)
    standing = gamma_f3 * Term(f"{letter}_g", permanent)
    if limits.adjustment:
        hogging = found.mode.kind == "moment" and sign < 0
        standing = limits.adjustment.applied(sheet, standing, found.case.x, effect, sign, hogging=hogging)
    standing = sheet.step(_CS454, f"Permanent {sense}", f"{letter}_G", standing, unit)
    moving: list[Term] = []
    beside: list[Term] = []
    note = ""
    if traffic:
        axles, live = _axle_table(found, effect, sign, sense)
        sheet.table(axles)
        factors = (
            Term("gamma_fL", traffic.gamma_fl)
            * gamma_f3
            * Term("k_flow", traffic.flow_factor)
            * Term("k_lane", traffic.lane_share)
        )
        moving.append(factors * Term(f"{letter}_q", live))
        note = "The sum of the axles, times the load factors, the flow factor and the lane share."
    for load in (each for each in found.loads if each.effect == effect):
        sheet.table(load.table(sign, sense))
        term = functools.reduce(Term.__mul__, [Term(*each) for each in load.factors])
        term *= Term(f"{letter}_{load.tag}", sign * load.unfactored)
        term = sheet.step(
            _CS454, f"{load.title}, factored {sense}", f"{letter}_{load.tag.upper()}", term, unit
        )
        (beside if load.accompanying else moving).append(term)
    if beside:
        title = f"Permanent and accompanying {sense}"
        standing = sheet.step(_CS454, title, f"{letter}_P", total([standing, *beside]), unit)
    return standing, sheet.step(_CS454, f"Traffic {sense}", f"{letter}_Q", total(moving), unit, note=note)


def _tie_multiple(
    sheet: Sheet, limits: LineLimits, found: Finding, moments: tuple[Term, Term], shears: tuple[Term, Term]
) -> Term | None:
    """The multiple of the traffic at which Equation 5.9.1 stops being met, if it is reached at all."""
    basis = limits.shear.rule(found.case.x, found.mode.face, found.mode.sign).basis
    condition, section = (
        limits.deck.given.condition_factor,
        limits.deck.section(found.case.x, found.mode.face),
    )
    z = Term("z", max(float(shear.flexural_lever_arm(SILENT, basis.section)), 1e-3) / 1e3)
    capacity = Term("F_tu", condition * float(shear.longitudinal_capacity(SILENT, section)) / 1e3)
    v_uc, slope = Term("V_uc", condition * basis.concrete.value / 1e3), 1 - cot(Term("alpha", basis.angle))
    standing = moments[0] / z + (shears[0] - v_uc) / 2 * slope
    standing = sheet.step(
        "Eq 5.9.1",
        "Force in the tension steel from permanent load",
        "F_G",
        standing,
        "kN",
        note="With z in m.",
    )
    moving = sheet.step(
        "Eq 5.9.1",
        "Force in the tension steel from traffic",
        "F_Q",
        moments[1] / z + shears[1] / 2 * slope,
        "kN",
    )
    if moving.value <= 0:
        return None
    return sheet.step(
        "Eq 5.9.1",
        "Multiple of this traffic up to which the links count",
        "lambda_T",
        (capacity - standing) / moving,
    )


def _way_multiple(
    sheet: Sheet, way: Way, found: Finding, moments: tuple[Term, Term], shears: tuple[Term, Term]
) -> Term | None:
    """The multiple of the traffic at which a second condition is met."""
    second, mode, x = found.case.second, found.mode, found.case.x
    shares = float(second.moment[0]) * mode.face_sign, float(second.shear[0]) * mode.sign
    if not any(shares):
        return None
    permanent = way.limits.standing(x)[[int(mode.face_sign < 0), int(mode.sign < 0)], [0, 1], 0]
    k_m, k_v, limit = way.tie_working(
        sheet, x, mode, (*shares, float(second.reserve[0] + permanent @ shares))
    )
    standing, moving = (k_m * moments[i] + k_v * shears[i] for i in (0, 1))
    if moving.value <= 0:
        return None
    title = "Multiple of this traffic that reaches that limit"
    return sheet.step(found.outcome.clause, title, "lambda_T", (limit - standing) / moving)


def effects_working(
    traffic: LineTraffic | None,
    limits: LineLimits,
    found: Finding,
    title: str,
    *,
    factor: str = "Capacity factor",
    sheet: Sheet | None = None,
) -> Calculation:
    """`traffic` is given for model 1. `factor` names the multiple, and `sheet` holds any earlier steps."""
    sheet, mode, outcome = sheet or Sheet(), found.mode, found.outcome
    bending = mode.kind == "moment"
    if mode.standing:
        sheet = Sheet()
        demand = sheet.given(outcome.clause, "Effect", "S", outcome.permanent_effect, outcome.unit)
        sheet.step("2.16", "Adequacy", "A", Term("R", outcome.resistance) / demand)
        sheet.given("2.16", factor, "C", 0, note="The check fails with no traffic on the deck.")
        return sheet.calculation(
            f"{title}: effect and {factor[0].lower()}{factor[1:]} at {found.case.x:.2f} m"
        )
    sheet.remark(_CS454, "Traffic", f"{outcome.traffic.description}.")
    permanent, live = _effects(sheet, traffic, limits, found, 0 if bending else 1)
    later = None
    if way := limits.way(mode):
        if mode.tied:
            moments = _effects(sheet, traffic, limits, found, 0)
            later = _way_multiple(sheet, way, found, moments, (permanent, live)) if found.waits else None
    elif mode.effect == "shear":
        moments = _effects(sheet, traffic, limits, found, 0)
        if limits.shear.rule(found.case.x, mode.face, mode.sign).conditional:
            later = _tie_multiple(sheet, limits, found, moments, (permanent, live))
        if found.waits and mode.kind == "shear":
            later = sheet.step(
                "5.6",
                "Multiple of this traffic that brings that face into tension",
                "lambda_M",
                (0 - moments[0]) / moments[1],
            )
    resistance = sheet.given(
        "",
        "Shear from which this limit holds" if way and found.waits else "Resistance",
        "M_u" if bending else "V_R",
        found.case.resistance,
        outcome.unit,
    )
    note = f"The multiple of the factored traffic that can be carried{'' if factor == 'Factor K' else '; 1.0 passes'}."
    if found.waits and later:
        multiple = greatest(later, 0) if later.value < 0 else later
        sheet.step(
            "2.16",
            factor,
            "C",
            multiple,
            note=f"The shear already exceeds that resistance by then. {note}",
        )
        resistance = sheet.step(
            "2.16", "Shear at failure", "V_F", permanent + Term("C", multiple.value) * live, "kN"
        )
    elif found.multiple <= 0:
        standing = "permanent and accompanying" if outcome.accompanying_effect else "permanent"
        sheet.given("2.16", factor, "C", 0, note=f"The {standing} load alone exceeds the resistance.")
    elif found.multiple < LARGEST_FACTOR:
        sheet.step("2.16", factor, "C", (resistance - permanent) / live, note=note)
    if (permanent + live).value > 0:
        sheet.step("2.16", "Adequacy", "A", resistance / (permanent + live))
    return sheet.calculation(f"{title}: effects and {factor[0].lower()}{factor[1:]} at {found.case.x:.2f} m")
