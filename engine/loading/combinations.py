"""Factored effects that were tabulated for one loading, and the ways in which they combine.

An element's are N, Vx, Vy, Mx and My in kN and m, unless it maps them to its own. A member's are N, V, M and T.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.errors import InputError
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.limits import LARGEST_FACTOR
from engine.record import Table

N, VX, VY, MX, MY = range(5)
HEADINGS = ("N, kN", "Vx, kN", "Vy, kN", "Mx, kNm", "My, kNm")
MEMBER_HEADINGS = ("N, kN", "V, kN", "M, kNm", "T, kNm")
FRAME_HEADINGS = ("N, kN", "V, kN", "M, kNm", "ΔM, kNm")
MAX_COMBINATIONS = 30_000
#: More sums than this are thinned to the corners of their hull.
_FEW = 48
#: A check need not worsen steadily, so it is tried at each of these before the first failure is closed in on.
_TRIALS = np.array([*np.linspace(0, 2, 17), 2.5, 3, 4, 6, 10, 20, 50, 200, LARGEST_FACTOR])
#: Rows of effects in one call of a check, which bounds its memory.
_BATCH = 500
#: A factor is found to within this, and from below.
_CLOSE = 1e-4

#: Gives demand over resistance for each row of effects. Over 1 fails, and so does NaN.
Usage = Callable[[Floats], Floats]


class Unchecked(Exception):
    """A loading cannot be checked, and so is not assessed. The message says why, in lower case."""


class TooManyCombinations(InputError):
    """An element's loads combine in more ways than can be checked."""


@dataclass(frozen=True, eq=False)
class Action:
    title: str
    #: Factored.
    effects: Floats
    #: What the given effects were multiplied by; None where the deck's analysis factored them.
    factor: float | None = None
    accompanying: bool = False


#: Alternatives, of which exactly one acts.
Group = tuple[Action, ...]


@dataclass(frozen=True)
class Combination:
    """One action from each group."""

    fixed: tuple[Action, ...]
    moving: tuple[Action, ...]

    def _sum(self, actions: Sequence[Action]) -> Floats:
        return sum((each.effects for each in actions), 0 * (self.fixed + self.moving)[0].effects)

    @property
    def permanent(self) -> Floats:
        return self._sum([each for each in self.fixed if not each.accompanying])

    @property
    def traffic(self) -> Floats:
        return self._sum(self.moving)

    def at(self, traffic_factor: float) -> Floats:
        return self._sum(self.fixed) + traffic_factor * self.traffic

    def alone(self) -> Loads:
        return Loads(*(tuple((each,) for each in part) for part in (self.fixed, self.moving)))

    def table(self, headings: Sequence[str] = HEADINGS, factor: float = 1) -> Table:
        """Effects that are nil throughout are left out. A member's are also shown before their factors.

        The total has the traffic times a capacity `factor`.
        """
        fixed, moving = ([a for a in part if a.effects.any()] for part in (self.fixed, self.moving))
        shown = [i for i in range(len(headings)) if any(a.effects[i] for a in fixed + moving)] or [0]

        word = "Imported" if headings == MEMBER_HEADINGS else "Nominal" if headings == FRAME_HEADINGS else ""
        given = shown if word else []

        def row(title: str, gamma: float | None, effects: Floats) -> tuple[str | float | None, ...]:
            before = (float(effects[i]) / gamma + 0 if gamma else None for i in given)
            return (title, *before, gamma, *(effects[shown] + 0).tolist())

        return Table(
            title="Factored effects; a factor is γfL × γf3, less any already applied",
            headings=(
                "Load",
                *(f"{word} {headings[i]}" for i in given),
                "Factor",
                *(headings[i] for i in shown),
            ),
            decimals=(0, *[1] * len(given), 4, *[1] * len(shown)),
            rows=(
                *(row(a.title, a.factor, a.effects) for a in fixed),
                row("Standing effects, G", None, self.at(0)),
                *(row(a.title, a.factor, a.effects) for a in moving),
                row("Traffic effects, Q", None, self.traffic),
            ),
            total=row("G + Q" if factor == 1 else f"G + C × Q, with C = {factor:.5g}", None, self.at(factor)),
        )


def _corners(points: Floats) -> Indices:
    """The rows that are corners of the points' convex hull."""
    centred = (points - points.mean(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-6)
    basis, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    flat = basis[:, sizes > 1e-7 * max(sizes[0], 1e-9)]
    if flat.shape[1] < 2:
        return np.unique([basis[:, 0].argmin(), basis[:, 0].argmax()])
    if flat.shape[1] > 5:
        return np.arange(len(points))
    # It is slow to import, and only an element with many load cases needs it.
    from scipy.spatial import ConvexHull

    return np.sort(ConvexHull(flat, qhull_options="QJ").vertices)


def _sums(groups: Sequence[Group], size: int) -> tuple[Floats, Indices]:
    """The sums of one action from each group that could govern, and the choices behind each."""
    points, picks = np.zeros((1, size)), np.zeros((1, 0), dtype=np.intp)
    for group in groups:
        old, new = np.divmod(np.arange(len(points) * len(group)), len(group))
        points = points[old] + np.array([each.effects for each in group])[new]
        keep = np.sort(np.unique(points.round(6) + 0, axis=0, return_index=True)[1])
        keep = keep[_corners(points[keep])] if len(keep) > _FEW else keep
        points, picks = points[keep], np.column_stack([picks[old], new])[keep]
        _limit(len(points))
    return points, picks


def _limit(count: int) -> None:
    if count > MAX_COMBINATIONS:
        raise TooManyCombinations(
            f"its loads combine in over {MAX_COMBINATIONS:,} ways; merge some load cases"
        )


@dataclass(frozen=True)
class Loads:
    #: Permanent load, variable actions and accompanying traffic, which the factor does not multiply.
    fixed: tuple[Group, ...] = ()
    traffic: tuple[Group, ...] = ()

    def __add__(self, other: Loads) -> Loads:
        """The two act independently, each at its worst."""
        return Loads(self.fixed + other.fixed, self.traffic + other.traffic)

    def mapped(self, matrix: Floats, how: Callable[[Action], str] = lambda action: "") -> Loads:
        """Other effects that follow from these: one row of the matrix for each. `how` ends each action's title."""

        def each(groups: tuple[Group, ...]) -> tuple[Group, ...]:
            return tuple(
                tuple(replace(a, title=a.title + how(a), effects=matrix @ a.effects) for a in group)
                for group in groups
            )

        return Loads(each(self.fixed), each(self.traffic))

    def moment_alone(self, effects: Floats) -> Loads:
        """An My, from these weights on the effects, as the least and the greatest of each group."""

        def each(groups: tuple[Group, ...]) -> tuple[Group, ...]:
            ends = ([pick(group, key=lambda a: a.effects[MY]) for pick in (max, min)] for group in groups)
            return tuple(tuple(replace(a, title=f"Moment alone. {a.title}") for a in pair) for pair in ends)

        moments = self.mapped(np.outer(np.eye(5)[MY], effects))
        return Loads(each(moments.fixed), each(moments.traffic))

    def extreme(self, weights: Floats) -> Combination:
        """The combination with the greatest weighted sum of effects."""
        fixed, moving = (
            tuple(max(group, key=lambda each: float(weights @ each.effects)) for group in groups)
            for groups in (self.fixed, self.traffic)
        )
        return Combination(fixed, moving)

    @cached_property
    def _parts(self) -> tuple[tuple[Floats, Indices], tuple[Floats, Indices]]:
        size = len((self.fixed + self.traffic)[0][0].effects)
        return _sums(self.fixed, size), _sums(self.traffic, size)

    def combinations(self) -> tuple[Floats, Floats]:
        """The fixed and the traffic effects of every combination that could govern."""
        (fixed, _), (moving, _) = self._parts
        _limit(len(fixed) * len(moving))
        return np.repeat(fixed, len(moving), axis=0), np.tile(moving, (len(fixed), 1))

    def _combination(self, row: int) -> Combination:
        (_, first), (_, second) = self._parts
        one, two = divmod(row, len(second))
        return Combination(
            tuple(group[i] for group, i in zip(self.fixed, first[one], strict=True)),
            tuple(group[i] for group, i in zip(self.traffic, second[two], strict=True)),
        )

    def holds(self, usage: Usage, traffic_factor: float) -> bool:
        """Whether the check passes all the way to a multiple, which is quicker than finding where it fails."""
        fixed, moving = self.combinations()
        trials = np.array([*_TRIALS[traffic_factor > _TRIALS], traffic_factor])
        effects = (fixed + trials[:, None, None] * moving).reshape(-1, fixed.shape[1])
        with np.errstate(all="ignore"):
            return all((usage(effects[i : i + _BATCH]) <= 1).all() for i in range(0, len(effects), _BATCH))

    def capacity_factor(self, usage: Usage) -> tuple[float, Combination]:
        """The multiple of the traffic at which the check first fails, and the combination that fails it."""
        fixed, moving = self.combinations()

        def used(traffic_factors: Floats, rows: Indices) -> Floats:
            """By multiple and row."""
            effects = fixed[rows] + traffic_factors[:, None, None] * moving[rows]
            with np.errstate(all="ignore"):
                found = usage(effects.reshape(-1, effects.shape[-1]))
            return np.nan_to_num(found, nan=np.inf, posinf=np.inf).reshape(len(traffic_factors), len(rows))

        def first_failure(low: float, trials: Floats, rows: Indices) -> tuple[float, float, Indices] | None:
            """The trial before the first that fails, that one, and the rows that fail at it."""
            size = max(_BATCH // len(rows), 1)
            for start in range(0, len(trials), size):
                failing = used(trials[start : start + size], rows) > 1
                if failing.any():
                    index = start + int(failing.any(axis=1).argmax())
                    return trials[index - 1] if index else low, trials[index], rows[failing[index - start]]
            return None

        rows = np.arange(len(fixed))
        if not (found := first_failure(0, _TRIALS, rows)):
            return LARGEST_FACTOR, self._combination(int(used(np.ones(1), rows).argmax()))
        while found[1] - found[0] > _CLOSE * max(found[0], 1):
            trials = np.linspace(found[0], found[1], min(max(120 // len(found[2]), 6), 37))[1:-1]
            found = first_failure(found[0], trials, found[2]) or (trials[-1], found[1], found[2])
        low, high, rows = found
        at_limit, in_service = used(np.array([high, 1]), rows)
        return float(low), self._combination(int(rows[np.lexsort((in_service, at_limit.round(9)))[-1]]))
