"""Where a section first fails, along paths of load cases with straight lines between them.

Arrays are by path, load case and row. A condition's reserve may vary by load case as well as by row.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import NEVER, Condition, crossing, failure, imbalance

#: Load cases that are equal to this many places are told apart by their order, the same on every machine.
TIE = 9
#: On a curve, so many of the lowest are looked at closely, at these distances and then at an eighth of them.
_LOWEST, _AROUND = 3, np.linspace(-1, 1, 17)[:, None, None]


class Least(NamedTuple):
    """By row."""

    factor: Floats
    path: Indices
    #: The load case, and the share of the way to the next.
    case: Indices
    part: Floats

    def of(self, values: Floats) -> Floats:
        """Between two load cases, on the straight line."""
        rows = np.arange(values.shape[-1])
        here, there = (values[self.path, self.case + each, rows] for each in (0, self.part > 0))
        found: Floats = here + self.part * (there - here)
        return found


def _between(condition: Condition) -> Condition:
    """Where the reserve varies with the load case, the lesser of each two neighbours."""
    reserve = condition.reserve
    if reserve.ndim == 1 or len(reserve) == 1:
        return condition
    return replace(condition, reserve=np.minimum(reserve[:-1], reserve[1:]))


def _crossings(
    first: Condition, second: Condition, one: Floats, two: Floats
) -> tuple[tuple[Indices, ...], Floats, Floats]:
    """The few load cases from which a step to the next passes both conditions together; then as `crossing`."""
    pair, shape = (_between(first), _between(second)), one[:, 1:].shape
    start, end = (one[:, :-1], two[:, :-1]), (one[:, 1:], two[:, 1:])
    crosses = (imbalance(*pair, *start) > 0) != (imbalance(*pair, *end) > 0)
    at = np.unravel_index(np.flatnonzero(crosses), shape)
    first, second = (replace(each, reserve=np.broadcast_to(each.reserve, shape)[at]) for each in pair)
    return at, *crossing(first, second, (start[0][at], start[1][at]), (end[0][at], end[1][at]))


def _on_the_curve(first: Condition, second: Condition, one: Floats, two: Floats) -> Least:
    """Each load case is tried, and any between two that meets the region's corner; then those near the lowest."""
    assert second.curve
    places = np.indices(one.shape, dtype=float)[1]
    crossed, _, part = _crossings(
        first, replace(second, reserve=second.reserve + second.curve.corner()), one, two
    )
    places[crossed] += part
    values = np.array(np.broadcast_arrays(first.reserve, second.reserve, one, two))
    rows, last = np.arange(one.shape[-1]), one.shape[1] - 1

    def at(path: Indices, place: Floats, skipped: Flags | bool = False) -> Floats:
        assert second.curve
        index = place.astype(np.intp)
        here, there = values[:, path, index, rows], values[:, path, np.minimum(index + 1, last), rows]
        found = here + (place - index) * (there - here)
        least = failure(replace(first, reserve=found[0]), replace(second, reserve=found[1]), *found[2:])
        return second.curve.reached(found[:2], found[2:], np.maximum(least, NEVER * skipped))

    places = np.hstack([places, places.astype(np.intp)])
    path, place = (np.indices(places.shape)[0].reshape(-1, len(rows)), places.reshape(-1, len(rows)))
    # A load case that is listed twice counts once, and of a run of the same only the ends count.
    same, inner = (values[..., 1:, :] == values[..., :-1, :]).all(axis=0), np.zeros(one.shape, dtype=bool)
    inner[:, 1:-1] = same[:, 1:] & same[:, :-1]
    twice = np.hstack([inner, places[:, : last + 1] % 1 == 0]).reshape(place.shape)
    lowest = np.where(twice, np.inf, at(path, place, twice)).argsort(axis=0, kind="stable")[:_LOWEST]
    path, place = path[lowest, rows], place[lowest, rows]
    for scale in (1, 1 / 8):
        tried = (place + scale * _AROUND).clip(0, last)
        factors = at(path, tried)
        best = (factors.round(TIE) + 1e-12 * np.abs(_AROUND)).argmin(axis=0)[None]
        place, factor = (np.take_along_axis(each, best, 0)[0] for each in (tried, factors))
    chosen = factor.argmin(axis=0), rows
    return Least(factor[chosen], path[chosen], place[chosen].astype(np.intp), place[chosen] % 1)


def least_along(first: Condition, second: Condition, one: Floats, two: Floats) -> Least:
    """`one` and `two` are the effects on each condition."""
    if second.curve:
        return _on_the_curve(first, second, one, two)
    factors, along = failure(first, second, one, two), np.zeros_like(one)
    if second.moment.any():
        at, between, part = _crossings(first, second, one, two)
        along[at] = np.where(between < factors[at], part, 0)
        factors[at] = np.minimum(factors[at], between)
    # Where the permanent load fails the section every load case ties at zero, so show the heaviest.
    ranking = factors if factors.all() else np.where(factors > 0, factors, -1 - np.maximum(one, 0))
    rows = np.arange(one.shape[-1])
    path, index = np.divmod(ranking.round(TIE).reshape(-1, len(rows)).argmin(axis=0), one.shape[1])
    return Least(factors[path, index, rows], path, index, along[path, index, rows])


def excess(first: Condition, second: Condition, one: Floats, two: Floats, found: Least) -> Floats:
    """By condition and row: how far it is exceeded at failure."""

    def over(reserve: Floats, effect: Floats) -> Floats:
        there = found.of(np.broadcast_to(reserve, effect.shape)) if reserve.ndim > 1 else reserve
        return found.factor * found.of(effect) - there

    return np.array([over(first.reserve, one), over(second.reserve, two)])
