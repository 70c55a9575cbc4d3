"""The working that leads from the loads to a capacity factor, for every check on every analysis."""

import math

from engine.checks.check import Check, Parts, Tabulate, Working
from engine.checks.finding import Finding
from engine.loading.cases import LoadCase
from engine.mechanics.limits import LARGEST_FACTOR
from engine.place import MemberKind
from engine.record import Sheet, Term, greatest

_FACTORS = {
    "level": ("Capacity factor", "C", "; 1.0 passes."),
    "special": ("Reserve factor", "C", "; 1.0 passes."),
    "model_2": ("Factor K", "C", "."),
}


def state_factor(sheet: Sheet, case: LoadCase, found: Finding, formula: Term | None, note: str = "") -> Term:
    """With no `formula`, it was found by iteration."""
    name, symbol, ending = _FACTORS[case.kind]
    if found.factor <= 0:
        loads = (
            "permanent and accompanying loads exceed"
            if found.accompanying
            else "permanent load alone exceeds"
        )
        return sheet.given("2.16", name, symbol, 0, note=f"The {loads} the resistance.")
    if found.factor >= LARGEST_FACTOR:
        return sheet.given("2.16", name, symbol, LARGEST_FACTOR, note="It is no less than this.")
    note = f"{note} The multiple of the factored traffic that can be carried{ending}".strip()
    if formula is None:
        return sheet.given("2.16", name, symbol, found.factor, note=note)
    return sheet.step("2.16", name, symbol, formula, note=note)


def factor_title(case: LoadCase, found: Finding) -> str:
    name = _FACTORS[case.kind][0]
    what = f"effects and {name[0].lower()}{name[1:]}"
    if found.check and found.check.sections:
        own = found.place.kind in (MemberKind.IMPORTED, MemberKind.FRAME, MemberKind.WALL)
        member = f" along {found.place.member}" if own else ""
        return f"{case.title}: {what} at {found.place.along:.2f} m{member}"
    return f"{found.words.title}: {what}"


def _with_second_limit(
    sheet: Sheet,
    case: LoadCase,
    found: Finding,
    spare: Term,
    first: Parts,
    second: tuple[Term, Term],
    weight: float,
) -> Term:
    note = "The check fails only when both limits are exceeded."
    if math.isinf(weight):
        title = "Multiple of this traffic that reaches the second limit"
        later = sheet.step(found.words.clause, title, "lambda_T", second[0] / second[1])
        return state_factor(sheet, case, found, later, f"{note} The first is exceeded by then.")
    note += " A weighted sum of the two is then exceeded as well, and this weight gives the closest bound."
    mu = sheet.given("2.16", "Weight of the second limit", "mu", weight, note=note)
    return state_factor(sheet, case, found, (spare + mu * second[0]) / (first.traffic + mu * second[1]))


def linear_working(
    sheet: Sheet,
    case: LoadCase,
    found: Finding,
    pair: int,
    tabulate: Tabulate,
    weight: float,
    *,
    coexistent: bool = True,
) -> Working:
    """That of the resistance, and then of the factor, which follows whatever is on `sheet`.

    `weight` is that of the second limit: nil if the first gives the factor, and infinite if the second does.
    """
    check, quantity = found.check, found.words.quantity
    assert isinstance(check, Check) and found.actions
    failed, letter = found.factor < LARGEST_FACTOR, quantity.letter
    first = tabulate(sheet, check.limits[pair, 0, :-1], quantity)
    second = check.second_limit(sheet, pair, first, tabulate) if weight and found.factor and failed else None
    if coexistent and not second:
        check.coexistent(sheet, first, tabulate)
    title = f"{quantity.name.capitalize()} from which the second limit counts" if second else "Resistance"
    symbol = {"": "R", "M": "M_u"}.get(letter, f"{letter}_R")
    resistance = sheet.given("", title, symbol, check.limits[pair, 0, -1], quantity.unit)
    if second:
        factor = _with_second_limit(sheet, case, found, resistance - first.fixed, first, second, weight)
        reached = greatest(first.fixed + factor * first.traffic, resistance)
        title = f"{quantity.name.capitalize()} at failure"
        resistance = sheet.step("2.16", title, f"{letter}_F", reached, quantity.unit)
    else:
        state_factor(
            sheet, case, found, (resistance - first.fixed) / first.traffic if found.traffic else None
        )
    if found.demand > 1e-9:
        sheet.step("2.16", "Adequacy", "A", resistance / (first.fixed + first.traffic))
    if found.coexistent_torque is not None and letter != "T":
        sheet.given("5.17", "Coexistent torque", "T", found.coexistent_torque, "kNm")
    fixed, traffic = found.actions()
    own = check.working(fixed + (found.factor if failed else 1) * traffic, failed=failed)
    return Working([*own.calculations, sheet.calculation(factor_title(case, found))], own.figures)
