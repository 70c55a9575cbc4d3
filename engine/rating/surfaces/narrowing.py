"""Narrow a whole deck's checks down to those that could govern each loading.

Every row starts with a safe bound, and only those that could govern are swept. A row with a second limit fails
only when both are exceeded, and then any weighted sum of them is exceeded too. Each such sum is one influence
surface, so it gives a lower bound with its effects coexistent, and the weights are varied to find the highest.
"""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.analysis.surfaces.analysis import SurfaceAnalysis
from engine.analysis.surfaces.applied import ALLOWANCE
from engine.analysis.surfaces.sites import Site
from engine.checks.check import Check
from engine.loading.deck.envelope import factors_on
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.grillage.effects import Effect, combined
from engine.mechanics.limits import NEVER, ROUNDING
from engine.rating.surfaces.rows import Mix, Row, Waiting, scores

#: The weights are halved this many times.
_DEPTH = 5
#: A member whose worst is this far above the deck's keeps the first estimate of its weights.
_REMOTE = 1.25
#: A bound this close above the worst is worked on too, since that comes from the coarse step.
_NEAR = 0.02
#: A piece of the plan is coloured by a factor that is within this share of its least.
_PLAN = 0.05
_MOST_PLACED = 24
#: So many rows are taken first for each case. Fewer would waste more in setting sweeps up than they saved.
_AT_ONCE = 96
_RETIRED = np.inf
Finder = Callable[[Sequence[Effect]], tuple[Floats, Floats]]


def _above(values: Floats, share: Floats | float) -> Floats:
    return values + np.minimum(np.abs(values), NEVER) * share


def _lowest(values: Floats, wanted: Flags, groups: Indices, count: int) -> Indices:
    """The lowest few of each group."""
    rows = np.flatnonzero(wanted)
    rows = rows[np.lexsort((values[rows], groups[rows]))]
    found: Indices = rows[np.arange(len(rows)) - groups[rows].searchsorted(groups[rows]) < count]
    return found


class _Facts(NamedTuple):
    """By waiting row."""

    group: Indices
    segment: Indices
    along_the_deck: Flags
    #: By what share its bound may be above the worst, while something worse could still lie beside it.
    reach: Floats


class Narrowing:
    def __init__(self, analysis: SurfaceAnalysis, pairs: Iterable[tuple[Site, Check]]) -> None:
        self.analysis, self.waiting = analysis, Waiting(analysis)
        self.groups: dict[tuple[str, str, bool], int] = {}
        self._facts = _Facts(np.empty(0, int), np.empty(0, int), np.empty(0, bool), np.empty(0))
        self.rows: list[Row] = []
        empty = np.empty((len(analysis.cases), 0))
        #: By case and row: the lower bound, the best from one surface, its share of the second limit, and the halvings.
        self.values, self._solid, self._shares, self._depths = empty, empty, empty, empty
        #: By row: its group, the size of its second limit's effect, and its slack.
        self._group, self._scale, self._slack = np.empty(0, int), np.empty(0), np.empty(0)
        #: By row: across, and along.
        self._places = np.empty((0, 2))
        #: By row: whether it only bounds others; and whether the permanent load exceeds any second limit.
        self._bound, self.met = np.empty(0, bool), np.empty(0, bool)
        #: By case: the factor of a check whose traffic has been placed. No lower row is ruled out.
        self.placed = np.full(len(analysis.cases), -np.inf)
        self._wait(list(pairs))

    def _group_of(self, site: Site, check: Check) -> int:
        return self.groups.setdefault((site.place.member, check.effect, check.hogs), len(self.groups))

    def _wait(self, pairs: Sequence[tuple[Site, Check]]) -> None:
        if not pairs:
            return
        self.waiting.add(pairs)
        facts = [
            (
                self._group_of(site, check),
                site.segments[0],
                site.along_the_deck,
                site.slack(corner=check.actions_apart),
            )
            for site, check in pairs
        ]
        group, segment, along, slack = np.repeat(facts, [len(each.limits) for _, each in pairs], axis=0).T
        reach = np.maximum(slack * self.waiting.has_second[-len(slack) :], _NEAR)
        added = _Facts(group.astype(int), segment.astype(int), along > 0, reach)
        self._facts = _Facts._make(map(np.append, self._facts, added))

    def take(self, rows: Indices) -> None:
        self._add(self.waiting.rows(self.waiting.take(rows).tolist()))

    def _add(self, rows: Sequence[Row]) -> None:
        if not rows:
            return
        seconds = {i: each.second for i, each in enumerate(rows) if each.second}
        others = [each.effect for each in seconds.values()]
        fixed, moving = self.analysis.of([*(e.action for e in rows), *others, *(e.times(-1) for e in others)])
        count, tied, scale = len(rows), np.zeros(len(rows), bool), np.ones(len(rows))
        permanent, curves = (
            fixed[:count] - self.analysis.relief([e.hogging for e in rows]),
            moving[:, :count],
        )
        resistances = np.array([each.resistance for each in rows])
        solid = scores(resistances + ROUNDING - permanent, curves, resistances)
        values, met = solid.copy(), np.ones(count, bool)
        if at := list(seconds):
            own = slice(count, count + len(at))
            weight, own_weight, limits = np.array([each[1:] for each in seconds.values()]).T
            reserves = limits - weight * fixed[own] - own_weight * permanent[at]
            both = weight[:, None] * moving[:, own] + own_weight[:, None] * curves[:, at]
            waits = factors_on(reserves, both)
            values[:, at] = np.where(waits > 0, np.maximum(solid[:, at], waits), solid[:, at])
            met[at] = reserves < 0
            # A limit that the permanent load exceeds still matters if the traffic could lift it.
            tied[at] = reserves + solid[0, at].clip(0) * weight * moving[0, own.stop :, -1] > 0
            scale[at] = (curves[0, at, -1] + 1e-6) / (both[0, :, -1] + 1e-6)
        # Model 2 is not for members that span across the deck.
        lane_load = [each.kind == "model_2" for each in self.analysis.cases]
        values[np.ix_(lane_load, [not each.along_the_deck for each in rows])] = _RETIRED
        self.rows += rows
        self._places = np.vstack([self._places, [(e.site.place.across, e.site.place.along) for e in rows]])
        self.values, self._solid = np.hstack([self.values, values]), np.hstack([self._solid, solid])
        self._shares = np.hstack([self._shares, np.zeros(values.shape)])
        self._depths = np.hstack([self._depths, np.broadcast_to(np.where(tied, 0, _DEPTH), values.shape)])
        self._group = np.append(self._group, [self._group_of(each.site, each.check) for each in rows])
        self._scale, self.met = np.append(self._scale, scale), np.append(self.met, met)
        self._bound = np.append(self._bound, [each.check.is_bound for each in rows])
        slacks = [
            e.site.slack(corner=t and e.check.actions_apart) for e, t in zip(rows, tied.tolist(), strict=True)
        ]
        self._slack = np.append(self._slack, slacks)

    def _mix(self, index: int, share: float) -> Mix:
        return 1 - share, share * (float(self._scale[index]) if share < 1 else 1)

    def mix(self, case: int, index: int) -> Mix:
        return self._mix(index, float(self._shares[case, index]))

    def _weighted(self, picks: Iterable[tuple[int, float]], find: Finder) -> tuple[Floats, Floats]:
        """For rows with a share of their second limit: what the permanent load leaves, and the traffic's curves."""
        sums = [self.rows[index].weighted(self._mix(index, share)) for index, share in picks]
        parts = [each for own, _ in sums for each in own]
        permanent = self.analysis.at_most([effect for effect, _ in parts])[0] * [
            weight for _, weight in parts
        ]
        starts = np.cumsum([0, *(len(own) for own, _ in sums[:-1])])
        effects = [combined(own) if len(own) > 1 else own[0][0] for own, _ in sums]
        return [limit for _, limit in sums] - np.add.reduceat(permanent, starts), find(effects)[1]

    def _weigh(self, picks: list[tuple[int, int]]) -> None:
        """Try the weights on either side of the best so far, for each case and row."""
        trials: dict[tuple[int, float], None] = {}
        for case, index in picks:
            step, best = 0.5 ** (self._depths[case, index] + 1), self._shares[case, index]
            shares = (0.5, 1.0) if step == 0.5 else (best - step, best + step)
            trials.update({(index, float(share)): None for share in shares if 0 < share <= 1})
            self._depths[case, index] += 1
        if not trials:
            return
        found = factors_on(*self._weighted(trials, self.analysis.of))
        for (index, share), column in zip(trials, found.T, strict=True):
            better = (column > 0) & (column > _above(self._solid[:, index], 1e-5))
            self._solid[better, index], self._shares[better, index] = column[better], share
        rows = [index for index, _ in trials]
        values, solid = self.values[:, rows], self._solid[:, rows]
        weighed = (self._depths[:, rows] > 0) & (values < _RETIRED)
        self.values[:, rows] = np.where(weighed, solid, np.maximum(values, solid))

    def _settled(self, case: int) -> Flags:
        values, depths = self.values[case], self._depths[case]
        exact = ~self._bound & (depths >= _DEPTH)
        remote = values > _above(
            np.maximum(values[exact].min(initial=np.inf), self.placed[case]), _REMOTE - 1
        )
        return (exact | (~self._bound & (depths > 0) & remote)) & (values < _RETIRED)

    def _waiting_values(self, case: int) -> Floats:
        values: Floats = self.waiting.values[case]
        return (
            np.where(self._facts.along_the_deck, values, _RETIRED)
            if self.analysis.cases[case].kind == "model_2"
            else values
        )

    def _open(self, case: int, by_member: bool, count: int) -> tuple[Indices, Indices, Indices]:
        """The lowest waiting rows that could govern, the lowest others, and those beside which worse could lie."""
        values, settled, groups = self.values[case], self._settled(case), self._group * by_member
        best = np.full(len(self.groups), np.inf)
        np.minimum.at(best, groups[settled], values[settled])
        worst = np.maximum(best.min(), self.placed[case])
        bounds, own = self._waiting_values(case), self._facts.group * by_member
        near = bounds < np.maximum(best[own], _above(worst, self._facts.reach))
        waiting = _lowest(bounds, near, own, count)
        doubtful = _lowest(
            values, ~settled & (values < np.maximum(best[groups], _above(worst, _NEAR))), groups, count
        )
        first = doubtful[groups[doubtful].searchsorted(groups[doubtful])]
        doubtful = doubtful[values[doubtful] <= _above(values[first], 0.15)]
        # Estimates of one effect in one member err alike, so only those near their own least need more sections.
        least = np.full(len(self.groups), np.inf)
        np.minimum.at(least, self._group[settled], values[settled])
        within = _above(np.minimum(worst, least[self._group]), self._slack)
        beside = settled & (self._slack > 0) & (values > 0) & (values < within)
        return waiting, doubtful, np.flatnonzero(beside & (len(waiting) + len(doubtful) == 0))

    def _beside(self, row: Row) -> Iterable[tuple[Site, Check]]:
        """The same check between a site that has slack and its neighbours, where it has not been made yet."""
        return ()

    def run(self, cases: Sequence[int], *, by_member: bool = False, refine: bool = True) -> None:
        """With `by_member`, the worst of each effect in each member too. Without `refine`, no sections are added."""
        for done in itertools.count():
            # The first few rows set a factor that rules out most. After that, larger batches share more sweeps.
            count = _AT_ONCE * 2 ** min(done + (not by_member), 5)
            self.analysis.tick()
            self._slack *= refine
            waiting, doubtful, beside = zip(
                *(self._open(case, by_member, count) for case in cases), strict=True
            )
            if not any(map(len, (*waiting, *doubtful, *beside))):
                return
            self._weigh(
                [
                    (case, i)
                    for case, e in zip(cases, doubtful, strict=True)
                    for i in e[~self._bound[e]].tolist()
                ]
            )
            bounds, near = np.unique(np.concatenate(doubtful)), np.unique(np.concatenate(beside))
            bounds = bounds[self._bound[bounds]]
            self.values[:, bounds], self._slack[near] = _RETIRED, 0
            finer = (
                (e.site, check) for e in map(self.rows.__getitem__, bounds) for check in e.check.finer(e.pair)
            )
            added = [Row(site, check, pair) for site, check in finer for pair in range(len(check.limits))]
            pairs = [each for index in near.tolist() for each in self._beside(self.rows[index])]
            added += [Row(site, check, 0) for site, check in pairs if len(check.limits) == 1]
            self._wait([each for each in pairs if len(each[1].limits) > 1])
            self._add(
                [*added, *self.waiting.rows(self.waiting.take(np.unique(np.concatenate(waiting))).tolist())]
            )

    def sharpen(self, case: int) -> None:
        """Sweep again, with the fine step, whatever is below the check that has been placed.

        A coarse step lets traffic come too near to a special vehicle, so its estimates err low, and not alike.
        """
        loading, sharp = self.analysis.cases[case], np.empty(0, int)
        while True:
            self.run([case])
            values = self.values[case]
            rows = np.setdiff1d(np.flatnonzero(self._settled(case) & (values < self.placed[case])), sharp)
            if not (len(rows) and self.analysis.road.followed(loading)):
                return
            reserves, curves = self._as_weighed(
                case, rows.tolist(), lambda e: self.analysis.finely(e, loading)
            )
            found = scores(reserves, curves[-1], np.array([self.rows[each].resistance for each in rows]))
            self.values[case, rows] = self._solid[case, rows] = np.maximum(values[rows], found)
            sharp = np.append(sharp, rows)

    def _as_weighed(self, case: int, rows: Sequence[int], find: Finder) -> tuple[Floats, Floats]:
        """`_weighted`, with the weights that were best for a case, and any relief from redistribution."""
        reserves, curves = self._weighted(((each, self._shares[case, each]) for each in rows), find)
        return reserves + self.analysis.relief([self.rows[each].hogging for each in rows]), curves

    def ranked(self, case: int) -> Iterator[tuple[int, float]]:
        """The lowest row of each family with its estimate, from the lowest; then from the left."""
        values, seen = self.values[case], set()
        for index in self._in_order(case).tolist():
            if (family := self.rows[index].family) not in seen:
                seen.add(family)
                yield index, float(values[index])

    @functools.cached_property
    def _for_levels(self) -> SurfaceAnalysis:
        return self.analysis.of_levels()

    def leaders(self, case: int, ceiling: float) -> Iterator[tuple[int, float]]:
        """The lowest rows that may be under a ceiling, each with a factor that no traffic will go below."""
        lowest = dict(itertools.islice(self.ranked(case), _MOST_PLACED))
        yield from (each for each in lowest.items() if each[1] <= 0)
        bounds = {index: 0.0 for index, estimate in lowest.items() if estimate > 0}
        closely = self._for_levels if self.analysis.cases[case].kind == "level" else self.analysis
        for find in (self.analysis.at_most, closely.just_above):
            if bounds:
                reserves, curves = self._as_weighed(case, [*bounds], find)
                found = zip(
                    bounds.items(), factors_on(reserves, ALLOWANCE * curves[case]).tolist(), strict=True
                )
                bounds = {index: max(old, new) for (index, old), new in found if new <= ceiling * (1 + 1e-4)}
        yield from bounds.items()

    def _in_order(self, case: int) -> Indices:
        rows = np.flatnonzero(self._settled(case))
        across, along = self._places[rows].T
        found: Indices = rows[np.lexsort((across, along, self.values[case, rows].round(5)))]
        return found

    def lowest_by_group(self, case: int) -> list[int]:
        order = self._in_order(case)
        lowest: list[int] = order[np.unique(self._group[order], return_index=True)[1]].tolist()
        return lowest

    def _by_segment(self, count: int) -> Floats:
        rows, segments = np.array(
            [(i, each) for i, row in enumerate(self.rows) for each in row.site.segments]
        ).T
        found = np.full((count, len(self.values)), np.inf)
        np.minimum.at(found, segments, self.values[:, rows].T)
        return found.T

    def by_segment(self, count: int) -> Floats:
        """The least factor, to a few per cent, by case and piece of the plan."""
        segments = self._facts.segment
        while True:
            found, rows = self._by_segment(count), []
            for case, least in enumerate(found):
                bounds = self._waiting_values(case)
                rows.append(_lowest(bounds, bounds < _above(least[segments], -_PLAN), segments, 2))
            if not any(map(len, rows)):
                return found.clip(0)
            self.take(np.unique(np.concatenate(rows)))
