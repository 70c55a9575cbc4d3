"""The least factor at some sections of a line beam, with the effects coexistent, where a limit may be curved.

A line that touches a curve gives a factor that is never too high. Where the load that reaches it falls short of the
curve, the line is moved to touch the curve there. If that does not settle it, each position of the traffic is
followed to the curve itself.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.analysis.line_beam.moving import MovingLoad
from engine.checks.curve import Curve
from engine.loading.traffic import Cases
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import NEVER, ROUNDING, Condition, Limits

#: A failure that is within this share of a curve is on it.
_ON_THE_CURVE = 2e-4
#: So many lines are tried before each position is followed to the curve, which takes far longer.
_LINES = 2
_TRIES = 30
#: A position whose factor is so many times the least is not followed any further.
_FAR = 1.1


@dataclass(frozen=True)
class _Cracked:
    """Effects are positive in the senses that are checked."""

    figures: Floats
    #: The shear that must be exceeded, and the line M + kV that touches the curve: k and the limit.
    lines: Floats

    def __getitem__(self, index: Any) -> _Cracked:
        return _Cracked(self.figures[index], self.lines[:, index])

    def effects(self, excess: Floats) -> tuple[Floats, Floats]:
        """The moment and shear that exceed the two conditions by so much."""
        floor, slope, limit = self.lines
        return limit + excess[1] - slope * (floor + excess[0]), np.maximum(floor + excess[0], ROUNDING)

    def short(self, moment: Floats, shear: Floats) -> Flags:
        return shear < Curve(self.figures).shear(moment / shear) * (1 - _ON_THE_CURVE)

    def corner(self) -> Floats:
        floor, slope, limit = self.lines
        found: Floats = Curve(self.figures).moment(floor) + slope * floor - limit
        return found

    def reached(self, reserves: Floats, effects: Floats, least: Floats) -> Floats:
        """The region is convex, so a step to the line that touches it never passes it."""
        found, best = least.copy(), np.full(least.shape[-1], NEVER)
        at = np.nonzero(least < NEVER)
        for _ in range(_TRIES):
            own, one, two = self[at[-1]], effects[0][at], effects[1][at]
            excess = np.array([found[at] * one - reserves[0][at], found[at] * two - reserves[1][at]])
            moment, shear = own.effects(excess)
            slope, limit = Curve(own.figures).touching(moment / shear, turning=True)
            left, rate = limit - moment - slope * shear, two + (slope - own.lines[1]) * one
            released, short = (
                excess[0] < -_ON_THE_CURVE * own.lines[0] - 1e-6,
                own.short(moment, shear) & (left >= 0),
            )
            step = np.where(rate > 0, (left + 1e-6) / np.maximum(rate, 1e-30), NEVER)
            found[at] = np.where(released, NEVER, np.minimum(found[at] + short * step, NEVER))
            np.minimum.at(best, at[-1][~short], found[at][~short])
            further = short & (found[at] < np.minimum(_FAR * best[at[-1]], NEVER))
            if not further.any():
                break
            at = tuple(each[further] for each in at)
        return found


def _region(limits: Limits) -> _Cracked:
    lines = limits.resistance, limits.second.shear * limits.first.shear, limits.second.reserve
    return _Cracked(limits.curves, np.array(lines))


def _moved(
    limits: Limits, left: Limits, excess: Floats, which: Flags, *, turning: bool
) -> tuple[Limits, Limits]:
    """With some lines moved to touch their curves where the load arrived. A `turning` one never passes the load."""
    region = _region(limits)
    moment, shear = region.effects(excess)
    slope, limit = Curve(limits.curves).touching(moment / shear, turning=turning)
    limit = np.minimum(limit, moment + slope * shear) if turning else limit
    slope, limit = np.where(which, [slope, limit], region.lines[1:])
    shears = limits.resistance + ROUNDING - left.first.reserve
    change = np.where(which, limit - region.lines[2] - (slope - region.lines[1]) * shears, 0)
    second = Condition(
        limits.second.moment, np.where(which, limits.first.shear * slope, limits.second.shear), limit
    )
    return replace(limits, second=second), replace(
        left, second=replace(second, reserve=left.second.reserve + change)
    )


def solved(
    load: MovingLoad,
    train: Indices,
    kind: Indices,
    x: Floats,
    limits: Limits,
    left: Limits,
    *,
    ceiling: Floats | float = NEVER,
    fine: bool = False,
) -> tuple[Cases, Limits, Limits]:
    """With limits that give that factor, and what the permanent load leaves of them. Each row is one section.

    A factor that is above its `ceiling` may be only a bound.
    """
    best = load.worst(train, kind, x, left.first, left.second, fine=fine)
    rows, ceiling = np.flatnonzero(limits.curved), ceiling + np.zeros(len(x))
    if not len(rows):
        return best, limits, left
    own, spare = limits[rows], left[rows]
    for number in range(1 if fine else _LINES):
        region = _region(own)
        short = (best.factor[rows] < ceiling[rows]) & region.short(*region.effects(best.excess[:, rows]))
        rows, own, spare = rows[short], own[short], spare[short]
        if not len(rows):
            break
        if fine or number == _LINES - 1:
            second = replace(spare.second, curve=region[short])
        else:
            own, spare = _moved(own, spare, best.excess[:, rows], short[short], turning=False)
            second = spare.second
        found = load.worst(train[rows], kind[rows], x[rows], spare.first, second, fine=fine)
        best.factor[rows], best.excess[:, rows] = found.factor, found.excess
        best.arrangements.update({rows.item(row): each for row, each in found.arrangements.items()})
    if fine:
        limits, left = _moved(limits, left, best.excess, limits.curved & (best.factor < NEVER), turning=True)
    return best, limits, left
