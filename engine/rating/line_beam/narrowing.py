"""Narrow a line beam down to the sections and the traffic that could govern each loading.

Peak effects give a lower bound to every factor. It is exact unless a resistance depends on the moment, and
then the coexistent effects are solved for, but only where the bound could govern. Stations are then added
wherever a worse value could lie between two, and the leading cases are placed again with a fine step.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.analysis.line_beam.analysis import LineAnalysis
from engine.analysis.line_beam.moving import MovingLoad
from engine.checks.member import MemberChecks
from engine.checks.table import FailureMode
from engine.loading.cases import LoadCase, included_levels
from engine.loading.sweep import Arrangement
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import NEVER, Limits
from engine.members.stations import Stations
from engine.rating.line_beam.solving import solved

_PARTS = 8
_ROUNDS = 4
#: A smooth peak between two stations rises above the further and the nearer by less than these shares of the
#: greatest effect.
_FURTHER, _NEARER = 0.025, 0.008
#: A tendon's profile and losses curve the resistances too.
_WITH_PRESTRESS = 0.05, 0.02
#: The coarse step understates an effect by less than this.
_STEP_ERROR = 0.008
#: How far above the best a station may be, and still lie beside the point where two conditions cross.
_CORNER = 0.03
#: A dip between two stations is followed if it may be deeper than this share.
_KINK = 0.002


@dataclass(frozen=True)
class Critical:
    """The worst section for one pair of limits, and the train that makes it so."""

    factor: float
    train: int
    kind: int
    pair: int
    #: One station, with the limits there and what the permanent load leaves of them.
    station: Stations
    limits: Limits
    reserves: Limits
    arrangements: tuple[Arrangement, ...] = ()


class Reserves(NamedTuple):
    """The limits at some stations, before and after the permanent effects are taken from them."""

    stations: Stations
    limits: Limits
    left: Limits
    permanent: Floats

    @classmethod
    def at(
        cls, line: LineAnalysis, checks: MemberChecks, stations: Stations, limits: Limits | None = None
    ) -> "Reserves":
        limits, permanent = limits or checks.limits(stations), line.permanent_effects(stations.x)
        return cls(stations, limits, line.reserves(limits, stations.x, permanent), permanent)


class _Round:
    """One set of stations, and the trains that are wanted there. Arrays are by train, kind, pair and station."""

    def __init__(self, load: MovingLoad, reserves: Reserves, pairs: Indices, wanted: Flags) -> None:
        self.load, self.reserves, self.stations, self.pairs = load, reserves, reserves.stations, pairs
        self.trains = np.flatnonzero(wanted.any(axis=1))
        self.first, self.second = reserves.left.first[pairs], reserves.left.second[pairs]
        self.bounds = load.bounds(self.stations.traffic_x, wanted, self.first, self.second)
        self.value = np.where(wanted[self.trains, None, None], self.bounds.factor, NEVER)
        self.simple = self.bounds.simple & ~reserves.limits.curved[pairs]
        self.exact = self.simple | (self.value >= NEVER)

    def settle(self, which: tuple[Indices, ...], ceiling: Floats) -> None:
        train, kind, pair, station = which
        if len(train):
            x, at = self.stations.traffic_x[station], (self.pairs[pair], station)
            limits = self.reserves.limits[at], self.reserves.left[at]
            self.value[which] = solved(
                self.load, self.trains[train], kind, x, *limits, ceiling=ceiling[which]
            )[0].factor
            self.exact[which] = True

    def troughs(self) -> Flags:
        """Where the factor is no higher than at either neighbour, so that a corner may lie beside it."""
        rise, linked = np.diff(self.value), self.stations.linked[:-1]
        lowest = np.ones_like(self.exact)
        lowest[..., :-1] &= (rise >= 0) | ~linked
        lowest[..., 1:] &= (rise < 0) | ~linked
        return lowest

    def projected(self) -> Floats:
        """The factor, if it fell as its bound does towards the lower of its neighbours."""
        bound, linked = self.bounds.factor, self.stations.linked[:-1]
        lowest = bound.copy()
        np.minimum(lowest[..., :-1], np.where(linked, bound[..., 1:], NEVER), out=lowest[..., :-1])
        np.minimum(lowest[..., 1:], np.where(linked, bound[..., :-1], NEVER), out=lowest[..., 1:])
        return self.value - (bound - lowest)

    def kinked(self, target: Floats) -> Flags:
        """By interval: whether a bound that is the factor would pass the target, running straight from each side."""
        found, linked = np.zeros_like(self.exact[..., 1:]), self.stations.linked
        rows = (self.value < target * (1 + 2 * _CORNER)).any(axis=-1)
        bound = self.bounds.factor[rows]
        rise = np.full((len(bound), len(linked) + 1), np.nan)
        rise[:, 1:-1] = np.where(linked[:-1], bound[:, 1:] - bound[:, :-1], np.nan)
        left, own, right = -rise[:, :-2], rise[:, 1:-1], rise[:, 2:]
        meeting = bound[:, :-1] - left * (right - own) / np.maximum(left + right, 1e-12)
        # Beside the end of a piece, only one side is known.
        lowest = np.where(np.isnan(meeting), np.fmin(bound[:, :-1] - left, bound[:, 1:] - right), meeting)
        close = self.value[rows] < bound * (1 + _STEP_ERROR)
        dips = ~(left < 0) & ~(right < 0) & (np.fmax(left, right) < bound[:, 1:])
        found[rows] = dips & (close[:, :-1] | close[:, 1:]) & (lowest < target[rows][:, 1:] * (1 - _KINK))
        return found

    def critical(self, train: int, kind: int, pair: int, station: int) -> Critical:
        row = self.pairs.item(pair), slice(station, station + 1)
        return Critical(
            self.value.item(train, kind, pair, station),
            self.trains.item(train),
            kind,
            row[0],
            self.stations[row[1]],
            self.reserves.limits[row],
            self.reserves.left[row],
        )

    def margins(self, factor: Floats) -> tuple[Floats, Floats]:
        """How far each condition is from being met, as a share of the greatest effect on the deck."""
        bounds, scale = (
            self.bounds,
            np.abs(self.reserves.permanent).max(axis=(0, 2))[:, None, None, None, None],
        )
        scale = scale + factor * bounds.greatest[:, :, None, None, None]
        first, second = (
            (each.reserve - factor * effect)
            / (np.abs(each.moment) * scale[0] + np.abs(each.shear) * scale[1] + 1e-9)
            for each, effect in ((bounds.first, bounds.one), (bounds.second, bounds.two))
        )
        return first, second


class _Leader(NamedTuple):
    factor: float
    found: _Round
    entry: list[int]


def group_of(mode: FailureMode) -> tuple[str, bool]:
    """Those of which a span has one worst: each effect, with hogging apart from sagging."""
    return mode.effect, mode.effect == "moment" and mode.face == "hogging"


class Narrowing:
    def __init__(
        self,
        line: LineAnalysis,
        checks: MemberChecks,
        load: MovingLoad,
        *,
        by_member: bool = False,
        bending: bool = True,
        below: Sequence[float] = (),
    ) -> None:
        """With `by_member`, the worst of each effect in each span is sought; else only the worst of all.

        `below` holds a factor for each case. One that is not lower may then be left out.
        """
        self.line, self.checks, self.load, self.by_member = line, checks, load, by_member
        effects = [each.effect for each in checks.modes]
        self._effect = (
            np.array([[*map(group_of, checks.modes)].index(group_of(each)) for each in checks.modes])
            * by_member
        )
        self._sought = np.array([bending or each != "moment" for each in effects])
        #: The least factor so far, by case (with a spare row for trains left out), span and effect.
        self._best = np.full((len(load.cases) + 1, len(line.member.spans), len(effects)), NEVER)
        self._best[: len(below)] = np.reshape(below, (-1, 1, 1))
        self._below = bool(below)
        self._leaders: dict[tuple[int, ...], _Leader] = {}

    def _groups(self, found: _Round) -> Indices:
        """Each entry's index in the flattened `_best`, which is the same for each kind."""
        (_, spans, effects), classes = self._best.shape, self.load.classes[found.trains, None, None, None]
        within = found.stations.span * self.by_member * effects + self._effect[found.pairs, None]
        groups: Indices = classes * (spans * effects) + within
        return groups

    def _ceiling(self, stations: Stations) -> Floats:
        """The factor above which nothing matters, by train, station and pair."""
        best: Floats = self._best.take(self._effect, axis=2) * (1 + _CORNER)
        return best[self.load.classes].take(stations.span * self.by_member, axis=1)

    def _solve(self, found: _Round, slack: float) -> Floats:
        """Make exact every entry that could govern; return the best of each entry's group."""
        shared, best = self._groups(found), self._best.reshape(-1)
        groups = np.broadcast_to(shared, found.value.shape)

        def update(which: Flags) -> Floats:
            """It lowers the best. A factor that is no lower changes nothing."""
            at = np.unravel_index(np.flatnonzero(which & (found.value < best.take(shared))), which.shape)
            np.minimum.at(best, groups[at], found.value[at])
            return np.broadcast_to(best.take(shared), which.shape)

        live = found.value < NEVER
        target = update(found.exact)
        doubtful = ~found.exact & (found.value < target * (1 + slack))
        if doubtful.any():
            # The lowest bound of each group and pair goes first: its exact value rules out most of the others.
            which = np.nonzero(doubtful)
            order = found.value[which].argsort(kind="stable")
            _, first = np.unique((groups[which] * len(found.pairs) + which[2])[order], return_index=True)
            found.settle(tuple(each[order[first]] for each in which), target * (1 + _CORNER))
            target = update(doubtful & found.exact)
            found.settle(
                np.nonzero(~found.exact & (found.value < target * (1 + slack))),
                target * (1 + max(slack, _STEP_ERROR)),
            )
            target = update(doubtful & found.exact)
        self._note_leaders(found, groups, live & found.exact & (found.value <= target * (1 + _STEP_ERROR)))
        return target

    def _note_leaders(self, found: _Round, groups: Indices, close: Flags) -> None:
        """Keep the best station of each train, kind and pair. Where the permanent load fails, keep one case."""
        which = np.unravel_index(np.flatnonzero(close), close.shape)
        train, kind, pair, station = which
        values, pairs = found.value[which], found.pairs[pair]
        overload = (found.bounds.first.reserve - found.bounds.one)[which] / np.maximum(
            found.reserves.limits.resistance[pairs, station], 1
        )
        order = np.lexsort((overload.round(9), values.round(9)))
        keys, entries = np.array([groups[which], found.trains[train], kind, pairs]), np.array(which)
        for value, whole, entry in zip(
            *(each.T[order].tolist() for each in (values, keys, entries)), strict=True
        ):
            key = tuple(whole if value else whole[:1])
            if key not in self._leaders or value < self._leaders[key].factor * (1 - 1e-9):
                self._leaders[key] = _Leader(value, found, entry)

    def _open_intervals(self, found: _Round, target: Floats, slack: float, *, smooth: bool) -> Flags:
        """By train, pair and station: whether something worse could lie between the station and its neighbour."""
        first, second = found.margins(target[:, :1] * (target[:, :1] < NEVER))
        live = (found.value < NEVER) & (target > 0)

        def either(flags: Flags) -> Flags:
            return flags[..., :-1] | flags[..., 1:]

        if smooth:
            margin = np.maximum(first, second)
            further, nearer = _WITH_PRESTRESS if self.line.member.prestress else (_FURTHER, _NEARER)
            wanted = ~either(margin > further) & either(live & (margin < nearer))
            possible = (found.bounds.factor < NEVER) & (target > 0)
            wanted |= either(~found.simple) & either(possible & (first < nearer)) & either(second < nearer)
        else:
            wanted = either(~found.simple) & either(first < -2e-4) & either(second < -2e-4)
            wanted &= found.stations.linked[:-1]
            # A corner may also hide just beyond a station at which the first condition governs, and is not yet met.
            beside = np.pad(wanted, [(0, 0)] * 3 + [(1, 1)])
            unmet = either(beside) & live & (first > 0) & (second < 0)
            found.settle(np.nonzero(unmet & ~found.exact), np.minimum(found.value * (1 + _STEP_ERROR), NEVER))
            hidden = unmet & (found.value < found.bounds.factor * (1 + _STEP_ERROR))
            wanted &= either(
                hidden | (live & found.exact & (found.projected() < target * (1 + slack)) & found.troughs())
            )
            # A limit may have a kink of its own, as where a tendon enters the tension zone.
            wanted |= found.kinked(target)
        result = np.zeros((len(self.load.classes), len(found.pairs), len(found.stations) - 1), dtype=bool)
        result[found.trains] = wanted.any(axis=1) & found.stations.linked[:-1]
        return result

    def _placed(self) -> dict[LoadCase, list[Critical]]:
        best, found = self._best.reshape(-1), {case: list[Critical]() for case in self.load.cases}
        leaders = {key: e for key, e in self._leaders.items() if e.factor <= best[key[0]] * (1 + _STEP_ERROR)}
        if not leaders:
            return found
        rows, groups = (
            [each.found.critical(*each.entry) for each in leaders.values()],
            [key[0] for key in leaders],
        )
        train, kind = np.array([(each.train, each.kind) for each in rows]).T
        limits, left = Limits.joined([e.limits for e in rows]), Limits.joined([e.reserves for e in rows])
        x, traffic_x = np.array([(each.station.x[0], each.station.traffic_x[0]) for each in rows]).T
        (fine, limits, left), seen = solved(self.load, train, kind, traffic_x, limits, left, fine=True), set()
        for row in np.lexsort((x, fine.factor.round(7))).tolist():
            if groups[row] not in seen:
                seen.add(groups[row])
                placed = replace(
                    rows[row],
                    factor=float(fine.factor[row]),
                    limits=limits[row : row + 1],
                    reserves=left[row : row + 1],
                    arrangements=fine.arrangements[row],
                )
                found[self.load.cases[self.load.classes[placed.train]]].append(placed)
        return found

    def run(
        self, reserves: Reserves, tick: Callable[[], None] = lambda: None
    ) -> dict[LoadCase, list[Critical]]:
        """From the reserves at the first stations. For each case, the lowest comes first."""
        wanted = np.repeat(self.load.classes[:, None] >= 0, len(reserves.stations), axis=1)
        for number in range(_ROUNDS):
            tick()
            stations, pairs = reserves.stations, reserves.left.possible()
            pairs = pairs[self._sought[pairs]]
            if number or self._below:
                pairs = self.load.within_reach(
                    stations.traffic_x, wanted, reserves.left, pairs, self._ceiling(stations)
                )
            found = _Round(self.load, reserves, pairs, wanted)
            slack = max(_CORNER / 4 ** (number - 1), _STEP_ERROR / 2) if number else _STEP_ERROR
            target = self._solve(found, slack)
            by_pair = self._open_intervals(found, target, slack, smooth=number == 0)
            intervals = np.count_nonzero(by_pair, axis=1) > 0
            chosen = np.flatnonzero(intervals.any(axis=0))
            if not len(chosen) or number == _ROUNDS - 1:
                break
            stations, opened = stations.divided(chosen, _PARTS), pairs[by_pair.any(axis=(0, 2))]
            reserves = Reserves.at(
                self.line, self.checks, stations, self.checks.limits(stations, opened.tolist())
            )
            wanted = np.repeat(intervals[:, chosen], _PARTS + 1, axis=1)
        return self._placed()


def level_factors(found: dict[LoadCase, list[Critical]]) -> dict[str, float]:
    """The least of each level, with the lighter ones that it includes."""
    own = {case.name: rows[0].factor if rows else NEVER for case, rows in found.items()}
    return {level: min(own.get(each, NEVER) for each in included_levels(level)) for level in own}
