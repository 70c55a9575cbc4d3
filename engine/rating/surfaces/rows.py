"""A row is one pair of limits at one site. Until it might govern, it has only a bound that takes no sweep."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.analysis.surfaces.sites import Hogging, Site
from engine.checks.check import Check
from engine.checks.table import ModeCheck
from engine.loading.deck.envelope import TRAFFIC_FACTORS, factors_on
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.limits import LIMIT, ROUNDING, M, V

#: So much of the first limit, and of the second.
Mix = tuple[float, float]


class SecondLimit(NamedTuple):
    """It is exceeded when so much of another effect, and of the row's own, exceed the limit."""

    effect: Effect
    weight: float
    own_weight: float
    limit: float


@dataclass(eq=False)
class Row:
    site: Site
    check: Check
    pair: int

    def __post_init__(self) -> None:
        first, second = self.check.limits[self.pair]
        #: Positive where it is adverse.
        self.action, self.resistance = self.site.summed(first), float(first[LIMIT])
        self.family = self.site.family, self.check.family(self.pair)
        self.second: SecondLimit | None = None
        self.curve = self.check.curve if isinstance(self.check, ModeCheck) else None
        if self.curve:
            # Weighted sums of the shear and of the moment alone give a line of every slope.
            moment = self.site.effects[M].times(float(second[M]))
            self.second = SecondLimit(moment, 1, 0, self.curve.least(0, self.resistance))
        elif self.check.actions_apart and second[M]:
            moment = self.site.effects[M].times(float(np.sign(second[M])))
            self.second = SecondLimit(
                moment, abs(float(second[M])), abs(float(second[V])), float(second[LIMIT])
            )
        elif second[:LIMIT].any():
            self.second = SecondLimit(self.site.summed(second), 1, 0, float(second[LIMIT]))

    def weighted(self, mix: Mix) -> tuple[list[tuple[Effect, float]], float]:
        """A sum of its limits: the effects with their weights, its own action first; and the limit on that sum."""
        own, other = mix
        if not (self.second and other):
            return [(self.action, own)], own * self.resistance + ROUNDING
        effect, weight, own_weight, limit = self.second
        limit = (
            other * self.curve.least(own / other, self.resistance)
            if self.curve
            else own * self.resistance + other * limit
        )
        return [(self.action, own + other * own_weight), (effect, other * weight)], limit + ROUNDING

    def straightened(self, mix: Mix) -> tuple[Row, Mix]:
        """The same sum of limits, with a line that touches its curve for a second limit."""
        if not (self.curve and mix[1]):
            return self, mix
        assert isinstance(self.check, ModeCheck)
        check = self.check.with_line(slope := mix[0] / mix[1], self.curve.least(slope, self.resistance))
        return Row(self.site, replace(check, curve=None), 0), (0, 1)

    @property
    def sloped(self) -> bool:
        """Whether the second limit is on the row's own action as well as the other."""
        return bool(self.curve or (self.second and self.second.own_weight))

    @property
    def along_the_deck(self) -> bool:
        return self.site.along_the_deck

    @property
    def hogging(self) -> Hogging:
        hogs = self.check.hogs
        return self.site.hogging(self.action) if hogs else Hogging(self.action)


def scores(reserves: Floats, curves: Floats, sizes: Floats) -> Floats:
    """The factor; or, where there is none to spare, the overload as a negative share."""
    spare = reserves - curves[..., 0]
    return np.where(spare < 0, spare / np.maximum(np.abs(sizes), 1), factors_on(reserves, curves))


class Waiting:
    """Every row, bounded from the separate peaks of its site's actions. A row that is taken has no bound here."""

    def __init__(self, analysis: SurfaceAnalysis) -> None:
        self.analysis = analysis
        self.pairs: list[tuple[Site, Check]] = []
        #: By row: its index in `pairs`, and its pair of limits.
        self.owner, self.pair = np.empty(0, int), np.empty(0, int)
        #: By case and row.
        self.values = np.empty((len(analysis.cases), 0))
        #: The signed actions of the sites. A row's weights are on these, for its first limit and its second.
        self._effects: list[Effect] = []
        self._columns: dict[tuple[Site, int], int] = {}
        self._weights, self._on, self._limits = (
            np.empty((0, 2, 2 * LIMIT)),
            np.empty((0, 2 * LIMIT), int),
            np.empty((0, 2)),
        )
        self._permanent, self._curves = (
            np.empty(0),
            np.empty((0, len(analysis.cases), len(TRAFFIC_FACTORS) + 1)),
        )
        #: By signed action, whether it has been swept; and by row, whether its first limit is on only one.
        self._swept, self._simple, self.has_second = np.empty((3, 0), bool)

    def add(self, pairs: Sequence[tuple[Site, Check]]) -> None:
        counts, known = [len(check.limits) for _, check in pairs], len(self._effects)
        limits, starts = np.concatenate([check.limits for _, check in pairs]), np.cumsum([0, *counts[:-1]])
        weights = np.concatenate([limits[..., :LIMIT], -limits[..., :LIMIT]], axis=-1).clip(0)
        on = np.zeros((len(pairs), 2 * LIMIT), int)
        for index, signed in np.argwhere(np.logical_or.reduceat(weights.any(axis=1), starts)).tolist():
            on[index, signed] = self._column(pairs[index][0], signed)
        permanent, curves = self.analysis.at_most(self._effects[known:])
        self._permanent, self._curves = (
            np.append(self._permanent, permanent),
            np.vstack([self._curves, curves.swapaxes(0, 1)]),
        )
        self._swept = np.append(self._swept, np.zeros(len(permanent), bool))
        owner, rows = np.arange(len(pairs)).repeat(counts), len(self.owner) + np.arange(len(limits))
        self.pair = np.append(self.pair, np.arange(len(limits)) - starts[owner])
        # An action that a row does not use is replaced by one that it does.
        used, on = weights.any(axis=1), on[owner]
        on = np.where(used, on, np.take_along_axis(on, used.argmax(axis=1)[:, None], 1))
        self.owner, self._on = np.append(self.owner, len(self.pairs) + owner), np.vstack([self._on, on])
        self._simple = np.append(self._simple, np.count_nonzero(weights[:, 0], axis=1) == 1)
        self.has_second = np.append(self.has_second, weights[:, 1].any(axis=1))
        self._weights, self._limits = (
            np.vstack([self._weights, weights]),
            np.vstack([self._limits, limits[..., LIMIT]]),
        )
        self.pairs += pairs
        self.values = np.hstack([self.values, self._bounds(rows)])

    def _column(self, site: Site, signed: int) -> int:
        if (site, signed) not in self._columns:
            self._columns[site, signed] = len(self._effects)
            effect = site.effects[signed % LIMIT]
            self._effects.append(effect if signed < LIMIT else effect.times(-1))
        return self._columns[site, signed]

    def _bounds(self, rows: Indices) -> Floats:
        found, curves = [], self._curves.reshape(len(self._curves), -1)
        for which in (0, 1):
            weights = self._weights[rows, which]
            at, signed = np.nonzero(weights)
            sums = sparse.csr_array(
                (weights[at, signed], (at, self._on[rows[at], signed])), (len(rows), len(curves))
            )
            limit = self._limits[rows, which]
            summed = (sums @ curves).reshape(len(rows), *self._curves.shape[1:]).swapaxes(0, 1)
            found.append(scores(limit + ROUNDING * (1 - which) - sums @ self._permanent, summed, limit))
        return np.where(found[1] > 0, np.maximum(*found), found[0])

    def rows(self, indices: Iterable[int]) -> list[Row]:
        return [Row(*self.pairs[int(self.owner[each])], int(self.pair[each])) for each in indices]

    def take(self, rows: Indices) -> Indices:
        """Those of the rows that are ready. The others' actions are swept, which closes their bounds."""
        ready = self._simple[rows] | self._swept[self._on[rows]].all(axis=1)
        columns = np.unique(self._on[rows])
        self.values[:, rows[ready]] = np.inf
        if not len(columns := columns[~self._swept[columns]]):
            return rows[ready]
        self._curves[columns] = self.analysis.of([self._effects[each] for each in columns])[1].swapaxes(0, 1)
        self._swept[columns] = True
        changed = np.flatnonzero(np.isin(self._on, columns).any(axis=1) & (self.values[0] < np.inf))
        # A row with one action has nothing more to be found, so it is taken at once.
        single = self._simple[changed] & ~self.has_second[changed]
        self.values[:, changed] = np.where(single, np.inf, self._bounds(changed))
        return np.concatenate([rows[ready], changed[single]])
