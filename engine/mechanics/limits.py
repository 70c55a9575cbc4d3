"""The multiple of a traffic load at which a section fails, with moment and shear acting together.

A condition is met when `moment × M + shear × V` of the traffic, times the multiple, exceeds its `reserve`: the
resistance less the permanent effect. A failure needs two conditions at once, because a shear resistance can
depend on the moment. Where one is enough, the other has a negative reserve and so is always met.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.mechanics.arrays import Floats

#: The multiple that stands for "does not fail".
NEVER = 1e9
#: Effects smaller than this, in kN or kNm, are rounding error.
_NOISE = 1e-10


@dataclass(frozen=True)
class Condition:
    moment: Floats
    shear: Floats
    reserve: Floats

    def __getitem__(self, index: Any) -> Condition:
        return Condition(self.moment[index], self.shear[index], self.reserve[index])

    def effect(self, moment: Floats, shear: Floats) -> Floats:
        return self.moment * moment + self.shear * shear


def onset(reserve: Floats, effect: Floats) -> Floats:
    """The least multiple at which a condition is met."""
    multiple = np.where(effect > _NOISE, reserve / np.maximum(effect, _NOISE), NEVER)
    return np.minimum(np.maximum(multiple, 0), NEVER * (reserve >= 0))


def _release(reserve: Floats, effect: Floats) -> Floats:
    """The multiple at which traffic lifts a condition that the permanent load meets."""
    return np.where((reserve < 0) & (effect < -_NOISE), reserve / np.minimum(effect, -_NOISE), NEVER)


def failure(first: Condition, second: Condition, one: Floats, two: Floats) -> Floats:
    """The least multiple at which both conditions are met, given the traffic's effect on each."""
    start = np.maximum(onset(first.reserve, one), onset(second.reserve, two))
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
    multiple = np.where(first.reserve >= 0, onset(first.reserve, one), onset(second.reserve, two))
    return np.where(crosses, multiple, NEVER), along
