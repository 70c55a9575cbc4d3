"""Turn a critical section of a line beam into a finding, with its effects worked out again from its loads."""

import functools
import math
from typing import NamedTuple

import numpy as np

from engine.analysis.line_beam.analysis import LineAnalysis
from engine.analysis.line_beam.loads import Load
from engine.analysis.line_beam.moving import MovingLoad, Placed, Position
from engine.analysis.line_beam.working import effect_working, influence_line
from engine.checks.check import Parts, Quantity, Working
from engine.checks.finding import Finding
from engine.checks.member import MemberChecks
from engine.checks.working import linear_working
from engine.loading.cases import LoadCase
from engine.mechanics.arrays import Floats
from engine.mechanics.limits import LIMIT, ROUNDING, M, V, factor_at_limit
from engine.place import MemberKind, Place
from engine.rating.line_beam.narrowing import Critical
from engine.record import Sheet, Term
from engine.results.traffic import Traffic

_NO_TRAFFIC = Placed(Traffic(kind="none", description="This check takes no traffic"), [])


class Applied(NamedTuple):
    #: The effect that is checked, and its sign.
    sense: tuple[int, int]
    loads: list[Load]


def _totals(placed: Placed) -> Floats:
    """By whether it only accompanies, and by effect."""
    found = np.zeros((2, 2))
    for load in placed.loads:
        found[int(load.accompanying), load.effect] += load.value
    return found


def _factor(critical: Critical, totals: Floats) -> tuple[float, bool]:
    """With whether the failure waits on the second limit."""
    own, later = (
        float(factor_at_limit(each.reserve - each.effect(*totals[1]), each.effect(*totals[0]))[0])
        for each in (critical.reserves.first, critical.reserves.second)
    )
    # Where the two are reached together, rounding decides which is later; the first is then shown.
    return (later, True) if own * (1 + 1e-3) < later < 2 * critical.factor + 1e-9 else (own, False)


def _shown(placed: Placed, effect: int) -> Traffic:
    loads = [each for each in placed.loads if each.effect == effect]
    vehicles, spread = (
        (e for load in loads for e in load.vehicles),
        (e for load in loads for e in load.placed),
    )
    return placed.traffic.model_copy(update={"vehicles": tuple(vehicles), "loads": tuple(spread)})


def finding(line: LineAnalysis, checks: MemberChecks, load: MovingLoad, critical: Critical) -> Finding:
    x, traffic_x, first = (
        float(critical.station.x[0]),
        float(critical.station.traffic_x[0]),
        critical.reserves.first,
    )
    check = checks.check(x, critical.pair, critical.limits.pairs()[0])
    signs = np.sign(check.limits[0, :, :LIMIT])
    senses = [
        (effect, int(signs[i, action]))
        for i, effect, action in ((0, 0, M), (0, 1, V), (1, 0, M))
        if signs[i, action]
    ]
    position = Position(critical.train, critical.kind, traffic_x, critical.arrangements, senses)
    for placed in load.placed(position) if senses else [_NO_TRAFFIC]:
        factor, waits = _factor(critical, totals := _totals(placed))
        if factor <= critical.factor * 1.001:
            break
    else:
        # What the search found is never lost, even if these loads fall a little short of it.
        factor = min(factor, critical.factor * 1.001) if senses else factor
    resistance, effect = float(check.limits[0, 0, LIMIT]), senses[0][0] if senses else 1
    permanent = resistance + ROUNDING - float(first.reserve[0])
    traffic, accompanying = (float(first.effect(*each)[0]) + 0 for each in totals)

    def actions() -> Floats:
        found, worst = np.zeros((2, LIMIT)), line.permanent_effects(critical.station.x)[..., 0]
        found[:, [M, V]] = totals[::-1]
        for which, sign in senses:
            found[0, (M, V)[which]] += sign * worst[int(sign < 0), which]
        return found

    def tabulate(sheet: Sheet, weights: Floats, quantity: Quantity) -> Parts:
        if not senses:
            return Parts(
                sheet.given(check.words.clause, "Effect", "S", permanent, quantity.unit), Term("Q", 0)
            )
        sense = int(weights[V] != 0), int(weights[V] + weights[M]), quantity.name
        return Parts(*effect_working(sheet, line, x, placed.loads, *sense, relieved=bool(signs[0, M] < 0)))

    def working(case: LoadCase) -> Working:
        sheet = Sheet()
        sheet.steps += placed.steps
        sheet.remark("CS 454", "Traffic", f"{placed.traffic.description}.")
        return linear_working(sheet, case, found, 0, tabulate, math.inf if waits else 0)

    found = Finding(
        check.words,
        factor,
        permanent + accompanying + factor * traffic if waits else resistance,
        permanent,
        traffic,
        accompanying,
        _shown(placed, effect),
        Place(line.member.spans[critical.station.span[0]].name, MemberKind.SPAN, x),
        check,
        working=working,
        actions=actions,
        loads=Applied(senses[0], [each for each in placed.loads if each.effect == effect])
        if senses
        else None,
        influence_line=functools.partial(influence_line, line.traffic.beam, traffic_x, effect),
    )
    return found
