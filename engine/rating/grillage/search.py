"""Narrow a deck's checks down to those that govern each loading.

Every check starts with a lower bound to its multiple, and only those that could govern are worked on further.
A check with a tie fails only when two conditions are met, and then any weighted sum of them is met too. Each
such sum is one influence surface, so it gives a lower bound with its effects coexistent, and the weights are
varied to find the highest.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from engine.loading.deck.survey import multiples
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.grillage.effects import combined
from engine.rating.grillage.analysis import Analysis
from engine.rating.grillage.check import Check

#: Rounding must not turn a section with no load and no resistance into a failure.
ROUNDING = 1e-7
#: The weights are halved this many times.
_DEPTH = 5
#: A member whose worst is this far above the deck's keeps the first estimate of its weights.
_REMOTE = 1.25
#: A bound this close above the deck's worst is worked on too, since both come from the coarse step.
_NEAR = 0.02
#: A bound from separate peaks is seldom this close. It is passed over for a member's worst, never the deck's.
_LOOSE = 0.1
_AT_ONCE = 12
_RETIRED = np.inf

#: So much of the check's own condition, and of its tie.
Mix = tuple[float, float]


def _scores(reserves: Floats, curves: Floats, sizes: Floats) -> Floats:
    """The multiple; or, where there is none to spare, the overload as a negative share."""
    spare = reserves - curves[..., 0]
    return np.where(spare < 0, spare / np.maximum(np.abs(sizes), 1), multiples(reserves, curves))


def _above(values: Floats, share: Floats | float) -> Floats:
    return values + np.abs(values) * share


class Search:
    def __init__(self, analysis: Analysis, cases: Sequence[int], *, by_member: bool) -> None:
        """With `by_member`, each level's worst is also found for each effect in each member."""
        self.analysis, self.cases, self.by_member = analysis, cases, by_member
        self.checks: list[Check] = []
        self.groups: dict[tuple[str, str], int] = {}
        empty = np.empty((len(analysis.cases), 0))
        #: By case and check: the lower bound, the best from one surface, its share of the tie, and the halvings.
        self.values, self._solid, self._shares, self._depths = empty, empty, empty, empty
        #: By check: its group, whether its tie matters, the size of its tie's effect, and its slack.
        self._group, self.tied, self._scale, self._slack = (
            np.empty(0, int),
            np.empty(0, bool),
            np.empty(0),
            np.empty(0),
        )
        self._bound, self._loose = np.empty(0, bool), np.empty(0, bool)
        #: By check: whether it has no tie, or one that the permanent load meets.
        self.met = np.empty(0, bool)

    def add(self, checks: Sequence[Check]) -> None:
        ties = {i: each.tie for i, each in enumerate(checks) if each.tie}
        self.analysis.prepare(effect for each in checks for effect in each.needs())
        permanent, curves = self.analysis.of([each.action for each in checks])
        permanent -= self.analysis.relief(checks)
        resistances = np.array([each.resistance for each in checks])
        solid = _scores(resistances + ROUNDING - permanent, curves, resistances)
        values, tied, scale, rows = (
            solid.copy(),
            np.zeros(len(checks), bool),
            np.ones(len(checks)),
            list(ties),
        )
        standing_met = np.ones(len(checks), bool)
        if rows:
            standing, moving = self.analysis.of([tie.moment for tie in ties.values()])
            per_moment, per_shear, limits = np.array([tie[1:4] for tie in ties.values()]).T
            reserves = limits - per_moment * standing - per_shear * permanent[rows]
            both = per_moment[:, None] * moving + per_shear.clip(0)[:, None] * curves[:, rows]
            waits = multiples(reserves, both)
            values[:, rows] = np.where(waits > 0, np.maximum(solid[:, rows], waits), solid[:, rows])
            # A tie that the permanent load meets still matters if the traffic could lift it.
            lifting = self.analysis.of([tie.moment.times(-1) for tie in ties.values()])[1][0, :, -1]
            standing_met[rows] = reserves < 0
            tied[rows] = reserves + solid[0, rows].clip(0) * per_moment * lifting > 0
            scale[rows] = (curves[0, rows, -1] + 1e-6) / (both[0, :, -1] + 1e-6)
        loose = np.zeros(len(checks), bool)
        for index, check in enumerate(checks):
            if check.bound and (bound := check.lower_bound(self.analysis)) is not None:
                values[:, index], loose[index] = bound, True
        self._loose = np.append(self._loose, loose)
        # Model 2 is not for members that span across the deck.
        lane_load = [each.kind == "model_2" for each in self.analysis.cases]
        values[np.ix_(lane_load, [not each.along_the_deck for each in checks])] = _RETIRED
        groups = [self.groups.setdefault((each.member, each.effect), len(self.groups)) for each in checks]
        self.checks += checks
        self.met = np.append(self.met, standing_met)
        self.values, self._solid = np.hstack([self.values, values]), np.hstack([self._solid, solid])
        self._shares = np.hstack([self._shares, 0 * values.clip(0, 1)])
        self._depths = np.hstack([self._depths, np.broadcast_to(np.where(tied, 0, _DEPTH), values.shape)])
        self._group, self.tied = np.append(self._group, groups), np.append(self.tied, tied)
        self._scale, self._bound = (
            np.append(self._scale, scale),
            np.append(self._bound, [c.bound for c in checks]),
        )
        self._slack = np.append(self._slack, [c.slack(t) for c, t in zip(checks, tied.tolist(), strict=True)])

    def _mix(self, index: int, share: float) -> Mix:
        return 1 - share, share * (float(self._scale[index]) if share < 1 else 1)

    def mix(self, case: int, index: int) -> Mix:
        return self._mix(index, float(self._shares[case, index]))

    def _weigh(self, picks: list[tuple[int, int]]) -> None:
        """Try the weights on either side of the best so far, for each case and check."""
        trials: dict[tuple[int, float], None] = {}
        for case, index in picks:
            step, best = 0.5 ** (self._depths[case, index] + 1), self._shares[case, index]
            shares = (0.5, 1.0) if step == 0.5 else (best - step, best + step)
            trials.update({(index, float(share)): None for share in shares if 0 < share <= 1})
            self._depths[case, index] += 1
        if not trials:
            return
        effects, reserves = [], []
        for index, share in trials:
            check, (own, other) = self.checks[index], self._mix(index, share)
            assert check.tie
            parts = (
                (check.action, own + other * check.tie.per_shear),
                (check.tie.moment, other * check.tie.per_moment),
            )
            permanent = self.analysis.of([effect for effect, _ in parts])[0] @ [weight for _, weight in parts]
            effects.append(combined(parts))
            reserves.append(own * check.resistance + other * check.tie.limit - permanent)
        found = multiples(np.array(reserves), self.analysis.of(effects)[1])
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
        remote = values > _above(values[exact].min(initial=np.inf), _REMOTE - 1)
        return exact | (~self._bound & (depths > 0) & remote)

    def _open(self, case: int) -> tuple[Indices, Indices]:
        """The lowest of the bounds that could govern; and the checks beside which something worse could lie."""
        values, settled = self.values[case], self._settled(case)
        grouped = self.by_member and self.analysis.cases[case].kind == "level"
        groups = self._group * grouped
        best = np.full(len(self.groups), np.inf)
        np.minimum.at(best, groups[settled], values[settled])
        rivals = np.where(self._loose & (best[groups] > 0), (1 - _LOOSE) * best[groups], best[groups])
        doubtful = np.flatnonzero(~settled & (values < np.maximum(rivals, _above(best.min(), _NEAR))))
        doubtful = doubtful[np.lexsort((values[doubtful], groups[doubtful]))]
        first = groups[doubtful].searchsorted(groups[doubtful])
        kept = (np.arange(len(doubtful)) - first < _AT_ONCE) & (
            values[doubtful] <= _above(values[doubtful[first]], 0.15)
        )
        if kept.any():
            return doubtful[kept], np.empty(0, int)
        beside = settled & (self._slack > 0) & (values > 0) & (values < _above(best.min(), self._slack))
        return doubtful[kept], np.flatnonzero(beside)

    def run(self, tick: Callable[[float], None] = lambda fraction: None, *, refine: bool = True) -> None:
        """Without `refine`, no sections are tried between the first ones."""
        for done in itertools.count():
            self._slack *= refine
            tick(done / (done + 8))
            picks: list[tuple[int, int]] = []
            finer: dict[int, None] = {}
            for case in self.cases:
                doubtful, beside = self._open(case)
                picks += [(case, index) for index in doubtful[~self._bound[doubtful]].tolist()]
                finer |= dict.fromkeys([*doubtful[self._bound[doubtful]].tolist(), *beside.tolist()])
            if not picks and not finer:
                return
            if picks:
                self._weigh(picks)
            rows = np.array(list(finer), dtype=np.intp)
            self.values[:, rows[self._bound[rows]]], self._slack[rows] = _RETIRED, 0
            if checks := [each for index in finer for each in self.checks[index].finer()]:
                self.add(checks)

    def ranked(self, case: int) -> Iterator[tuple[int, float]]:
        """The lowest check of each family with its estimate, from the lowest; then from the left."""
        values, seen = self.values[case], set()
        candidates = np.flatnonzero(self._settled(case))
        for index in candidates[np.argsort(values[candidates].round(5), kind="stable")].tolist():
            if self.checks[index].family not in seen:
                seen.add(self.checks[index].family)
                yield index, float(values[index])

    def lowest_by_group(self, case: int) -> list[int]:
        candidates = np.flatnonzero(self._settled(case))
        order = candidates[np.lexsort((self.values[case, candidates].round(5), self._group[candidates]))]
        lowest: list[int] = order[np.unique(self._group[order], return_index=True)[1]].tolist()
        return lowest

    def by_segment(self, count: int) -> Floats:
        """The least multiple as it is known so far, by case and piece of the plan."""
        rows, segments = np.array(
            [(i, each) for i, check in enumerate(self.checks) for each in check.segments]
        ).T
        found = np.full((count, len(self.values)), np.inf)
        np.minimum.at(found, segments, self.values[:, rows].T)
        return found.T.clip(0)
