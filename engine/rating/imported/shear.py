"""Shear with its coexistent moment, by the line beam's rules. Axial tension adds to the force in the steel."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.mechanics.limits import Condition, failure, onset
from engine.rating.beams.planes import EFFECT as LONGITUDINAL
from engine.rating.beams.rules import M, N, V
from engine.rating.beams.truss_way import TENSIONS
from engine.rating.imported.loads import (
    Action,
    Checked,
    Loads,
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
from engine.rating.ways import LoadPath, Mode
from engine.rating.working import resistance_working
from engine.record import Calculation, Sheet, Term, greatest

#: Kinds of mode whose second condition is the force in the tension steel.
_PULLED = ("unlinked", *TENSIONS)


def _onset(
    sheet: Sheet, site: Site, index: int, loads: Loads, live: Action, shears: tuple[Term, Term]
) -> Term | None:
    """The multiple at which the face comes into tension or, for a mode without links, they stop counting."""
    mode, second = MODES[index], site.limits.second[index, 0]
    moments = tabulated(sheet, loads.worst(M, mode.face_sign), live, M, mode.face_sign, f"{mode.face} moment")
    way = site.member.limits.way(mode)
    if mode.kind in ("shear", "truss"):
        title = "Multiple of this traffic that brings that face into tension"
        return (
            sheet.step("5.6", title, "lambda_M", (0 - moments[0]) / moments[1])
            if moments[1].value > 0
            else None
        )
    if way:
        clause, title = way.words(site.x, mode)[1], "Multiple of this traffic that reaches that limit"
        shares = abs(float(second.moment)), float(second.shear) * mode.sign, float(second.reserve)
        k_m, k_v, limit = way.tie_working(sheet, site.x, mode, shares)
    else:
        clause, title = "Eq 5.9.1", "Multiple of this traffic up to which the links count"
        k_m = sheet.given(clause, "Force for a unit of moment, 1 / z", "k_M", abs(second.moment), "1/m")
        k_v = sheet.given(
            clause, "Force for a unit of shear, (1 − cot α) / 2", "k_V", second.shear * mode.sign
        )
        limit = sheet.given(clause, "Force available, F_tu + k_V V_uc", "F_0", second.reserve, "kN")
    standing, moving = (k_m * moments[i] + k_v * shears[i] for i in (0, 1))
    if mode.kind in _PULLED:
        pulls = tabulated(sheet, loads.worst(N, -1), live, N, -1, "tension")
        standing, moving = standing + greatest(pulls[0], 0), moving + greatest(pulls[1], 0)
    return sheet.step(clause, title, "lambda_T", (limit - standing) / moving) if moving.value > 0 else None


class _Least(NamedTuple):
    checked: Checked
    mode: Mode
    #: The index of the traffic.
    row: int


def check_shear(site: Site, loads: Loads) -> Checked | None:
    """Cracked prestressed shear is followed with straight lines, which may lie well below it.

    So traffic that one of them would fail is checked again, with lines that are exact for its own effects.
    """
    rows, found = list(loads.traffic), list[Checked]()
    standing = np.array([[sign * added(loads.worst(e, sign), e) for e in (M, V)] for sign in (1, -1)])
    while rows and (least := _check(site, replace(loads, traffic=rows), "shear")):
        if any(each.multiple <= least.checked.multiple for each in found):
            break
        if not least.mode.kind.startswith("cracked"):
            found.append(least.checked)
            break
        live = rows.pop(least.row)
        aimed = site.member.site(site.x, site.flow, LoadPath(standing, live.effects[[M, V]]))
        again = _check(aimed, replace(loads, traffic=[live]), "shear") or least
        found.append(max(again.checked, least.checked, key=lambda each: each.multiple))
    return min(found, key=lambda each: each.multiple, default=None)


def check_planes(site: Site, loads: Loads) -> Checked | None:
    return least.checked if (least := _check(site, loads, LONGITUDINAL)) else None


def _check(site: Site, loads: Loads, name: str) -> _Least | None:
    limits = site.limits
    modes = [
        index
        for index, mode in enumerate(MODES)
        if mode.effect == name and limits.resistance[index, 0] < UNLIMITED / 100 and mode.sign != -site.flow
    ]
    if not modes:
        return None
    most = {
        (effect, sign): added(loads.worst(effect, sign), effect) for effect in (N, V, M) for sign in (1, -1)
    }
    moment, force, tied = np.array(
        [(most[M, MODES[i].face_sign], most[V, MODES[i].sign], MODES[i].kind in _PULLED) for i in modes]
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
            _onset(sheet, site, index, loads, live, shears) if mode.tied else None,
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
            site, multiple, (name, check, clause), float(carried), (standing, live), (V, mode.sign)
        )
        reached = None
        if multiple < LARGEST_FACTOR:
            signs = ((M, mode.face_sign), (V, mode.sign))
            bending, force = (sign * (most[e, sign] + multiple * float(live.effects[e])) for e, sign in signs)
            reached = bending, force
        return found, resistance_working(
            line, Finding(case, mode, found, multiple, np.empty(0), waits, support, failure=reached)
        )

    return _Least(
        Checked(site, multiple, abs(most[V, mode.sign]) / (resistance + 1e-9), explain), mode, column
    )
