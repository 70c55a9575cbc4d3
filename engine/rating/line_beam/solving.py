"""The least factor at some sections of a line beam, with the effects coexistent, where a limit may be curved.

Any two lines that touch a curve give a factor that is never too high. While the load that reaches them both falls
short of the curve, one of them is moved to touch the curve there.
"""

from dataclasses import replace

import numpy as np

from engine.analysis.line_beam.moving import MovingLoad
from engine.checks.curve import Curve
from engine.loading.traffic import Cases
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import NEVER, ROUNDING, Condition, Limits

#: A failure that is within this share of a curve is on it.
_ON_THE_CURVE = 2e-4
_TRIES = 8


def _moved(lines: Floats, excess: Floats, new: Floats, scale: Floats) -> Floats:
    """Lines are by steeper or flatter, weight on moment or on shear or limit, and row. `scale` is of M over V."""
    every = np.concatenate([lines, new[None]])
    angles, reached = (
        np.arctan2(every[:, 1], every[:, 0] * scale),
        excess < 1e-6 * np.abs(lines[:, 2]) + ROUNDING,
    )
    # The new one takes the place of a line that was passed with some to spare, or else of the one most like it.
    kept = np.where(reached[0] == reached[1], np.abs(angles[:2] - angles[2]).argmax(axis=0), reached[1])
    rows = np.arange(len(kept))
    order = np.where(angles[kept, rows] > angles[2], [kept, 2 + 0 * kept], [2 + 0 * kept, kept])
    found: Floats = every[order, :, rows].swapaxes(1, 2)
    return found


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
    if not limits.curved.any():
        return best, limits, left
    face, sign, floor = limits.second.moment, limits.first.shear, limits.resistance
    shown, rows = (
        np.array([np.abs(limits.second.shear), limits.second.reserve]),
        np.flatnonzero(limits.curved),
    )
    shears = floor + ROUNDING - left.first.reserve
    standing = np.array([shown[1] - left.second.reserve - shown[0] * shears, shears])
    ones = np.ones(len(x))
    lines = np.array([[0 * ones, ones, floor], [ones, *shown]])[..., rows]
    factor, excess, better = best.factor[rows], best.excess[:, rows], np.ones(len(rows), bool)
    for number in range(_TRIES + 1):
        sums = (lines[:, 2] + excess).T[..., None]
        moment, shear = (np.linalg.pinv(lines[:, :2].transpose(2, 0, 1), 1e-13) @ sums)[..., 0].T
        shear = np.maximum(shear, ROUNDING)
        curve = Curve(limits.curves[rows])
        slope, limit = curve.touching(moment / shear)
        shown[:, rows[better]] = slope[better], np.minimum(limit, moment + slope * shear)[better]
        short = np.array([limit / np.maximum(moment + slope * shear, ROUNDING), floor[rows] / shear])
        again = (short.max(axis=0) > 1 + _ON_THE_CURVE) & (best.factor < ceiling)[rows] & (factor < NEVER)
        if number == _TRIES or not again.any():
            break
        new = np.where(short[0] > short[1], [ones[rows], slope, limit], [0 * slope, ones[rows], floor[rows]])
        scale = np.abs(moment) / shear + 1e-3
        rows, lines = rows[again], _moved(lines, excess, new, scale)[..., again]
        first, second = (
            Condition(face[rows] * m, sign[rows] * v, own - m * standing[0, rows] - v * standing[1, rows])
            for m, v, own in lines
        )
        found = load.worst(train[rows], kind[rows], x[rows], first, second, fine=fine)
        factor, excess, better = found.factor, found.excess, found.factor > best.factor[rows]
        best.factor[rows[better]] = factor[better]
        best.arrangements.update(
            {rows.item(i): found.arrangements[i] for i in np.flatnonzero(better).tolist() if fine}
        )
    curved, second = limits.curved, limits.second
    second = Condition(face, np.where(curved, sign * shown[0], second.shear), shown[1])
    reserve = np.where(curved, shown[1] - standing[0] - shown[0] * standing[1], left.second.reserve)
    return best, replace(limits, second=second), replace(left, second=replace(second, reserve=reserve))
