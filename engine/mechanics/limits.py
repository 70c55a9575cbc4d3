"""The multiple of a traffic load at which a section fails, with moment and shear acting together.

A condition is met when `moment × M + shear × V` of the traffic, times the multiple, exceeds its `reserve`: the
resistance less the permanent effect. A failure needs two conditions at once, because a shear resistance can
depend on the moment. Where one is enough, the other has a negative reserve and so is always met.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from engine.mechanics.arrays import Flags, Floats, Indices

#: The multiple that stands for "does not fail".
NEVER = 1e9
#: Effects smaller than this, in kN or kNm, are rounding error.
_NOISE = 1e-10
#: Rounding must not turn a section with no load and no resistance into a failure.
ROUNDING = 1e-7
#: The resistance to a failure that cannot occur.
UNLIMITED = 1e30
#: Larger capacity factors and adequacies are reported as this.
LARGEST_FACTOR = 999.0
#: The actions on a member, in kN and m with compression and sagging positive; and the limit on their sum.
N, V, M, T, LIMIT = range(5)


def rounded_down(value: float) -> float:
    return math.floor(min(max(value, 0), LARGEST_FACTOR) * 1000) / 1000


class Region(Protocol):
    """By row: the region of failure that lies within a pair of conditions, where the second only touches it."""

    def __getitem__(self, index: Any) -> Region: ...

    def corner(self) -> Floats:
        """How far the second condition is exceeded where the region leaves the first."""

    def reached(self, reserves: Floats, effects: Floats, least: Floats) -> Floats:
        """The multiple that reaches it, from the `least` that meets both. The first two are stacked by condition."""


@dataclass(frozen=True)
class Condition:
    moment: Floats
    shear: Floats
    reserve: Floats
    #: On a second condition, if the failure is wanted on the curve itself.
    curve: Region | None = None

    def __getitem__(self, index: Any) -> Condition:
        return Condition(
            self.moment[index], self.shear[index], self.reserve[index], self.curve and self.curve[index]
        )

    def effect(self, moment: Floats, shear: Floats) -> Floats:
        return self.moment * moment + self.shear * shear


@dataclass(frozen=True)
class Limits:
    """The pairs of conditions along a member. Arrays are by pair and station."""

    first: Condition
    second: Condition
    #: The limit on the first condition, before any load is taken from its reserve.
    resistance: Floats
    #: Where the second condition only touches a curve, its figures on a further axis; else nil.
    curves: Floats
    #: By pair: `moment`, `shear` and so on.
    effects: tuple[str, ...]

    def __getitem__(self, index: Any) -> Limits:
        return Limits(
            self.first[index], self.second[index], self.resistance[index], self.curves[index], self.effects
        )

    @property
    def curved(self) -> Flags:
        return np.abs(self.curves) @ np.ones(self.curves.shape[-1]) != 0

    @staticmethod
    def joined(each: Sequence[Limits], axis: int = 0) -> Limits:
        def whole(*parts: Floats) -> Floats:
            return np.concatenate(parts, axis)

        parts = operator.attrgetter("moment", "shear", "reserve")
        arrays = [(*parts(e.first), *parts(e.second), e.resistance, e.curves) for e in each]
        found = list(map(whole, *arrays))
        first, second = (Condition(found[i], found[i + 1], found[i + 2]) for i in (0, 3))
        return Limits(first, second, found[6], found[7], each[0].effects)

    def pairs(self) -> Floats:
        """By pair, station, first or second, and weight or limit."""
        found = np.zeros((*self.resistance.shape, 2, LIMIT + 1))
        for index, each in enumerate((self.first, self.second)):
            found[..., index, M], found[..., index, V] = each.moment, each.shear
        found[..., 0, LIMIT], found[..., 1, LIMIT] = self.resistance, self.second.reserve
        return found

    def possible(self) -> Indices:
        """The pairs that can be reached at some station."""
        return np.flatnonzero((self.resistance < UNLIMITED / 100).any(axis=1))


def in_sense(first: Condition, second: Condition, peaks: Floats) -> tuple[Floats, Floats]:
    """The signed moment and shear that act against a pair, from peaks by sign and effect."""
    return (
        np.where(first.moment + second.moment > 0, peaks[0, 0], -peaks[1, 0]),
        np.where(first.shear > 0, peaks[0, 1], -peaks[1, 1]),
    )


def less(first: Condition, second: Condition, peaks: Floats) -> tuple[Condition, Condition]:
    """The conditions with some load already on the member, given as peaks by sign and effect."""
    acting = in_sense(first, second, peaks)
    one, two = (Condition(c.moment, c.shear, c.reserve - c.effect(*acting), c.curve) for c in (first, second))
    return one, two


def factor_at_limit(reserve: Floats, effect: Floats) -> Floats:
    """The least multiple at which a condition is met."""
    traffic_factor = np.maximum(reserve / np.maximum(effect, _NOISE), NEVER * (effect <= _NOISE))
    return np.minimum(traffic_factor, NEVER * (reserve >= 0))


def _release(reserve: Floats, effect: Floats) -> Floats:
    """The multiple at which traffic lifts a condition that the permanent load meets."""
    return np.where((reserve < 0) & (effect < -_NOISE), reserve / np.minimum(effect, -_NOISE), NEVER)


def failure(first: Condition, second: Condition, one: Floats, two: Floats) -> Floats:
    """The least multiple at which both conditions are met, given the traffic's effect on each."""
    start = np.maximum(factor_at_limit(first.reserve, one), factor_at_limit(second.reserve, two))
    for reserve, effect in ((first.reserve, one), (second.reserve, two)):
        if (reserve < 0).any():
            start = np.where(start <= _release(reserve, effect), start, NEVER)
    return start


def imbalance(first: Condition, second: Condition, one: Floats, two: Floats) -> Floats:
    """Zero for traffic that reaches both conditions together; positive if more of `two` would be worse."""
    return second.reserve * one - first.reserve * two


def crossing(
    first: Condition, second: Condition, start: tuple[Floats, Floats], end: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    """Between two load cases, the multiple where both conditions are reached together, and how far along."""
    before, after = imbalance(first, second, *start), imbalance(first, second, *end)
    crosses = (before > 0) != (after > 0)
    along = np.where(crosses, before / np.where(crosses, before - after, 1), 0)
    one, two = (a + along * (b - a) for a, b in zip(start, end, strict=True))
    traffic_factor = np.where(
        first.reserve >= 0, factor_at_limit(first.reserve, one), factor_at_limit(second.reserve, two)
    )
    return np.where(crosses, traffic_factor, NEVER), along
