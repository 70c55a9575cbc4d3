"""Shear with its coexistent moment, by the line beam's rules. Axial tension adds to Equation 5.9.1."""

import numpy as np

from engine.mechanics.limits import Condition, failure, onset
from engine.rating.imported.loads import (
    Action,
    Checked,
    Loads,
    M,
    N,
    V,
    added,
    divided_out,
    outcome,
    tabulated,
)
from engine.rating.imported.members import Site
from engine.rating.modes import MODES, UNLIMITED
from engine.rating.outcomes import LARGEST_FACTOR, Finding, line_shear_check
from engine.rating.result import Outcome
from engine.rating.search import Case
from engine.rating.working import resistance_working
from engine.record import Calculation, Sheet, Term, greatest


def _onset(
    sheet: Sheet, site: Site, index: int, loads: Loads, live: Action, shears: tuple[Term, Term]
) -> Term | None:
    """The multiple at which the face comes into tension or, for a mode without links, they stop counting."""
    mode, second = MODES[index], site.limits.second[index, 0]
    moments = tabulated(sheet, loads.worst(M, mode.face_sign), live, M, mode.face_sign, f"{mode.face} moment")
    if mode.kind == "shear":
        title = "Multiple of this traffic that brings that face into tension"
        return (
            sheet.step("5.6", title, "lambda_M", (0 - moments[0]) / moments[1])
            if moments[1].value > 0
            else None
        )
    pulls = tabulated(sheet, loads.worst(N, -1), live, N, -1, "tension")
    k_m = sheet.given("Eq 5.9.1", "Force for a unit of moment, 1 / z", "k_M", abs(second.moment), "1/m")
    k_v = sheet.given(
        "Eq 5.9.1", "Force for a unit of shear, (1 − cot α) / 2", "k_V", second.shear * mode.sign
    )
    limit = sheet.given("Eq 5.9.1", "Force available, F_tu + k_V V_uc", "F_0", second.reserve, "kN")
    standing, moving = (k_m * moments[i] + k_v * shears[i] + greatest(pulls[i], 0) for i in (0, 1))
    title = "Multiple of this traffic up to which the links count"
    return (
        sheet.step("Eq 5.9.1", title, "lambda_T", (limit - standing) / moving) if moving.value > 0 else None
    )


def check_shear(site: Site, loads: Loads) -> Checked:
    limits = site.limits
    modes = [
        index
        for index, mode in enumerate(MODES)
        if mode.effect == "shear"
        and limits.resistance[index, 0] < UNLIMITED / 100
        and mode.sign != -site.flow
    ]
    most = {
        (effect, sign): added(loads.worst(effect, sign), effect) for effect in (N, V, M) for sign in (1, -1)
    }
    moment, force, tied = np.array(
        [(most[M, MODES[i].face_sign], most[V, MODES[i].sign], MODES[i].kind == "unlinked") for i in modes]
    ).T[..., None]
    # With no moment at all, as at a pinned end, the bottom is taken as the face in tension.
    nudge = 1e-7 * np.array([[MODES[i].face == "sagging"] for i in modes])
    first, second = (
        Condition(each.moment, each.shear, each.reserve - each.effect(moment, force) - pull)
        for each, pull in (
            (limits.first[modes], 0),
            (limits.second[modes], tied * max(-most[N, -1], 0) + nudge),
        )
    )
    moving = np.array([each.effects for each in loads.traffic]).T
    one, two = (
        first.effect(moving[M], moving[V]),
        second.effect(moving[M], moving[V]) + tied * np.maximum(-moving[N], 0),
    )
    multiples = failure(first, second, one, two)
    row, column = divmod(int(multiples.argmin()), len(loads.traffic))
    multiple, index, live = float(multiples[row, column]), modes[row], loads.traffic[column]
    mode, resistance = MODES[index], float(limits.resistance[index, 0])
    waits = float(onset(first.reserve, one)[row, column]) < multiple < LARGEST_FACTOR

    def explain(sheet: Sheet) -> tuple[Outcome, Calculation]:
        standing, line = loads.worst(V, mode.sign), site.member.limits
        shears = tabulated(sheet, standing, live, V, mode.sign, "shear")
        later, carried = (
            _onset(sheet, site, index, loads, live, shears),
            sheet.given("", "Resistance", "V_R", resistance, "kN"),
        )
        if waits and later:
            factor = sheet.step(
                "2.16",
                "Capacity factor",
                "C",
                later,
                note="The shear already exceeds that resistance by then.",
            )
            carried = sheet.step("2.16", "Shear at failure", "V_F", shears[0] + factor * shears[1], "kN")
        else:
            divided_out(sheet, multiple, carried, *shears)
        case = Case(multiple, 0, 0, index, site.x, site.x, 0, first[row], second[row], resistance)
        check, clause, support = line_shear_check(line, case, mode)
        found = outcome(
            site, multiple, ("shear", check, clause), float(carried), (standing, live), (V, mode.sign)
        )
        return found, resistance_working(
            line, Finding(case, mode, found, multiple, np.empty(0), waits, support)
        )

    return Checked(site, multiple, abs(most[V, mode.sign]) / (resistance + 1e-9), explain)
