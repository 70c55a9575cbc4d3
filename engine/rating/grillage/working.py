"""The sheet that leads from wheel loads and ordinates to a factor."""

import numpy as np

from engine.loading.lane_load import lane_load
from engine.loading.special import dynamic_factor
from engine.mechanics.grillage.effects import Effect
from engine.rating.grillage.analysis import Analysis
from engine.rating.grillage.findings import ALLOWANCE, Finding
from engine.rating.grillage.tables import patch_table, wheel_table
from engine.rating.outcomes import LARGEST_FACTOR
from engine.record import Calculation, Sheet, Term, greatest, total

_CS454 = "CS 454"
_FACTORS = {
    "level": ("Capacity factor", "C"),
    "special": ("Reserve factor", "RF"),
    "model_2": ("K that can be carried", "K"),
}


def _effects(
    sheet: Sheet, analysis: Analysis, found: Finding, index: int, letter: str, sense: str, unit: str
) -> tuple[Term, Term]:
    """What stands on the deck whatever the factor, and what the factor multiplies."""
    applied, surface, gamma_f3 = (
        found.applied,
        found.surfaces[index],
        Term("gamma_f3", analysis.road.gamma_f3),
    )
    table, whole = analysis.weights.table(surface, sense, unit)
    sheet.table(table)
    standing = sheet.step(
        _CS454, f"Permanent {sense}", f"{letter}_G", gamma_f3 * Term(f"{letter}_g", whole), unit
    )
    effect = found.check.tie.moment if index and found.check.tie else found.check.action
    if change := float(analysis.added([effect])[0] - (0 if index else analysis.relief([found.check])[0])):
        note = "Each hinge counts where it is adverse, and relieves only the hogging at its own section."
        standing += sheet.given(
            "4.6", f"Change in {sense} from redistribution", f"{letter}_r", change, unit, note
        )
    live = Term(f"{letter}_Q", 0.0)
    for pair, (who, tag) in enumerate((("Traffic", "Q"), ("Accompanying", "A"))):
        terms = []
        for tabulate, kind in ((wheel_table, "w"), (patch_table, "u")):
            table, whole = tabulate(applied, surface, pair, f"{who} {sense}", unit)
            if table.rows:
                sheet.table(table)
                term, flow = Term(f"{letter}_{tag.lower()}{kind}", whole), applied.flows[pair]
                terms.append(Term("k_flow", flow) * term if kind == "w" and flow != 1 else term)
        if terms:
            factors = Term("gamma_fL", applied.gammas[pair]) * gamma_f3 * Term("k_step", ALLOWANCE)
            note = "From the sums of the tables. k_step allows for the steps in which the traffic is moved."
            summed = sheet.step(
                _CS454, f"{who} {sense}", f"{letter}_{tag}", factors * total(terms), unit, note=note
            )
            standing, live = (standing + summed, live) if pair else (standing, summed)
    return standing, live


def _loads(sheet: Sheet, analysis: Analysis, found: Finding) -> None:
    loading, vehicle = analysis.road.loading, found.case.vehicle
    sheet.remark(_CS454, "Traffic", f"{found.outcome.traffic.description}.")
    for length in dict.fromkeys(
        p.loaded_length for p in found.applied.arrangement.patches if p.kind == "lane"
    ):
        lane_load(sheet, loading, length)
    if vehicle and vehicle.amplified:
        for load in sorted(set(vehicle.trains[0].loads))[:4] if found.case.speed == "normal" else ():
            sheet.step(
                "CS 458",
                f"Dynamic factor on an axle of {load:g} kN",
                "k_d",
                dynamic_factor(loading, Term("q", load)),
            )
        rules = loading.special
        note = f"{rules.overload_critical.value:g} on the most critical axle, else {rules.overload_other.value:g}."
        sheet.remark(
            "CS 458",
            "Overload",
            f"{note} An axle's factor is this times any dynamic factor.",
        )


def _tied_factor(
    sheet: Sheet, analysis: Analysis, found: Finding, resistance: Term, standing: Term, live: Term
) -> Term:
    tie = found.check.tie
    assert tie
    moments = _effects(sheet, analysis, found, 1, "S" if tie.kind == "sum" else "M", tie.sense, "kNm")
    if tie.kind == "sum":
        spare, moving = (
            sheet.given(tie.clause, "Limit on that sum", "S_0", tie.limit, "kNm") - moments[0],
            moments[1],
        )
    elif tie.kind == "way":
        k_m = sheet.given(tie.clause, "Second condition: share of the moment", "k_M", tie.per_moment, "1/m")
        k_v = sheet.given(tie.clause, "Second condition: share of the shear", "k_V", tie.per_shear)
        limit = sheet.given(tie.clause, "Second condition: limit on their sum", "F_0", tie.limit, "kN")
        spare, moving = limit - (k_m * moments[0] + k_v * standing), k_m * moments[1] + k_v * live
    elif tie.kind == "links":
        z, k = Term("z", 1 / tie.per_moment), Term("k_V", tie.per_shear)
        note = "With z in m, and k_V = (1 − cot α) / 2."
        fixed = sheet.step(
            "Eq 5.9.1",
            "Standing force in the tension steel",
            "F_G",
            moments[0] / z + k * standing,
            "kN",
            note=note,
        )
        moving = sheet.step(
            "Eq 5.9.1", "Force in the tension steel from traffic", "F_Q", moments[1] / z + k * live, "kN"
        )
        spare = (
            sheet.given(
                "Eq 5.9.1", "Force up to which the links count", "F_lim", tie.limit, "kN", "F_tu + k_V V_uc."
            )
            - fixed
        )
    else:
        spare, moving = 0 - moments[0], moments[1]
    conditions = {"links": "Equation 5.9.1 is not met", "face": "that face is in tension"}
    condition = conditions.get(tie.kind, "that limit is passed")
    note = f"The check fails only if the resistance is exceeded while {condition}."
    if not found.mix[0]:
        sheet.remark(tie.clause, "Coexistent effects", f"{note} The second comes later.")
        return spare / moving
    note += " A weighted sum of the two is then exceeded as well, and this weight gives the closest bound."
    mu = sheet.given("2.16", "Weight of the second condition", "mu", found.mix[1] / found.mix[0], note=note)
    return (resistance - standing + mu * spare) / (live + mu * moving)


def effects_working(analysis: Analysis, found: Finding, title: str) -> Calculation:
    sheet, check, words = Sheet(), found.check, found.check.words()
    letter = words.letter or ("M" if check.effect == "moment" else "V")
    _loads(sheet, analysis, found)
    standing, live = _effects(sheet, analysis, found, 0, letter, words.sense, words.unit)

    def traffic(effect: Effect) -> float:
        return float(np.ravel(found.applied.effects(analysis.surfaces([effect])))[0])

    check.break_down(sheet, traffic)
    resistance = sheet.given(
        "", "Resistance", "M_u" if letter == "M" else f"{letter}_R", check.resistance, words.unit
    )
    name, symbol = _FACTORS[found.case.kind]
    note = "The multiple of the factored traffic that can be carried" + (
        "." if symbol == "K" else "; 1.0 passes."
    )
    if found.multiple <= 0:
        accompanied = " and the accompanying traffic exceed" if found.effects[2] else " alone exceeds"
        sheet.given("2.16", name, symbol, 0, note=f"The permanent load{accompanied} the resistance.")
    elif found.multiple >= LARGEST_FACTOR:
        sheet.given("2.16", name, symbol, LARGEST_FACTOR, note="It is no less than this.")
    elif found.mix[1]:
        factor = sheet.step(
            "2.16", name, symbol, _tied_factor(sheet, analysis, found, resistance, standing, live), note=note
        )
        resistance = sheet.step(
            "2.16",
            f"{words.sense.capitalize()} at failure",
            f"{letter}_F",
            greatest(standing + factor * live, resistance),
            words.unit,
        )
    else:
        sheet.step("2.16", name, symbol, (resistance - standing) / live, note=note)
    if (standing + live).value > 1e-9:
        sheet.step("2.16", "Adequacy", "A", resistance / (standing + live))
    if found.torque is not None and letter != "T":
        sheet.given("5.17", "Coexistent torque", "T", found.torque, "kNm")
    return sheet.calculation(f"{title}: effects and {name[0].lower() + name[1:] if symbol != 'K' else 'K'}")
