"""Find, for each class of vehicle and each check, the place and the traffic that give the least multiple.

Peak effects give a lower bound to every multiple. It is exact unless a resistance depends on the moment, and
then the coexistent effects are solved for, but only where the bound could govern. Stations are then added
wherever a worse value could lie between two, and the leading cases are placed again with a fine step.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.loading.sweep import Arrangement
from engine.loading.traffic import LineTraffic
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import NEVER, Condition, onset
from engine.rating.bounds import EFFECT_OF, against_statics, greatest_effect, within_reach
from engine.rating.modes import EFFECTS, UNLIMITED, Limits, LineLimits
from engine.rating.stations import Stations

#: Class of vehicle, member and effect.
Group = tuple[str, int, str]

_PARTS = 8
_ROUNDS = 4
#: A smooth peak between two stations rises above the further and the nearer by less than these shares of the
#: greatest effect.
_FURTHER, _NEARER = 0.025, 0.008
#: The coarse step understates an effect by less than this.
_STEP_ERROR = 0.008
#: How far above the best a station may be, and still lie beside the point where two conditions cross.
_CORNER = 0.03
#: With no more modes than this, it is quicker to try them all than to rule some out.
_FEW_MODES = 16


@dataclass(frozen=True)
class Case:
    multiple: float
    train: int
    kind: int
    mode: int
    x: float
    traffic_x: float
    member: int
    first: Condition
    second: Condition
    resistance: float
    arrangements: tuple[Arrangement, ...] = ()


class _Round:
    """One set of stations, and the trains that are wanted there. Arrays are by train, kind, mode and station."""

    def __init__(
        self,
        traffic: LineTraffic,
        stations: Stations,
        limits: Limits,
        peaks: Floats,
        wanted: Flags,
        ceiling: Floats | None,
    ) -> None:
        """`ceiling` is the multiple above which nothing matters, by train, station and index of the effect."""
        self.traffic, self.stations, self.limits = traffic, stations, limits
        self.trains = np.flatnonzero(wanted.any(axis=1))
        self.peaks, wanted = peaks[self.trains], wanted[self.trains]
        self.modes = np.flatnonzero((limits.resistance < UNLIMITED / 100).any(axis=1))
        if ceiling is not None and len(self.modes) > _FEW_MODES:
            self.modes = within_reach(
                limits, self.modes, self.peaks, ceiling[self.trains] * wanted[..., None]
            )
        self.first, self.second = limits.first[self.modes], limits.second[self.modes]
        self.one, self.two = greatest_effect(self.first, self.peaks), greatest_effect(self.second, self.peaks)
        bound = np.maximum(onset(self.first.reserve, self.one), onset(self.second.reserve, self.two))
        possible = wanted[:, None, None]
        if not traffic.areas:
            possible = possible & ~against_statics(traffic.beam, stations.traffic_x, self.first, self.second)
        self.value = np.where(possible, bound, NEVER)
        #: Where every position of the traffic meets the second condition.
        self.simple = self.second.reserve + bound * greatest_effect(self.second, self.peaks[:, :, ::-1]) < 0
        self.exact = self.simple | (self.value >= NEVER)

    def settle(self, which: tuple[Indices, ...]) -> None:
        train, kind, mode, station = which
        if len(train):
            x = self.stations.traffic_x[station]
            self.value[which] = self.traffic.worst(
                self.trains[train], kind, x, self.first[mode, station], self.second[mode, station]
            ).multiple
            self.exact[which] = True

    def troughs(self) -> Flags:
        """Where the multiple is no higher than at either neighbour, so that a corner may lie beside it."""
        rise, linked = np.diff(self.value), self.stations.linked[:-1]
        lowest = np.ones_like(self.exact)
        lowest[..., :-1] &= (rise >= 0) | ~linked
        lowest[..., 1:] &= (rise < 0) | ~linked
        return lowest

    def case(self, train: int, kind: int, mode: int, station: int) -> Case:
        at, row = self.stations, (mode, slice(station, station + 1))
        return Case(
            self.value.item(train, kind, mode, station),
            self.trains.item(train),
            kind,
            self.modes.item(mode),
            at.x.item(station),
            at.traffic_x.item(station),
            at.member.item(station),
            self.first[row],
            self.second[row],
            self.limits.resistance.item(self.modes[mode], station),
        )

    def margins(self, multiple: Floats) -> tuple[Floats, Floats]:
        """How far each condition is from being met, as a share of the greatest effect on the deck."""
        scale = np.abs(self.limits.permanent).max(axis=(0, 2))[:, None, None, None, None]
        scale = scale + multiple * self.peaks.max(axis=(1, 2, 4)).T[:, :, None, None, None]
        first, second = (
            (each.reserve - multiple * effect)
            / (np.abs(each.moment) * scale[0] + np.abs(each.shear) * scale[1] + 1e-9)
            for each, effect in ((self.first, self.one), (self.second, self.two))
        )
        return first, second


class _Leader(NamedTuple):
    multiple: float
    found: _Round
    entry: list[int]


class Search:
    def __init__(
        self,
        traffic: LineTraffic,
        limits: LineLimits,
        classes: Sequence[str],
        *,
        by_member: bool = True,
        below: Sequence[float] = (),
    ) -> None:
        """With `by_member` off, only the worst place on the deck is sought, and the member in a key is 0.

        `below` holds a multiple for each class. A case that is not lower may then be left out.
        """
        self.traffic, self.limits, self.classes, self.by_member = traffic, limits, list(classes), by_member
        self._class = np.array(
            [self.classes.index(t.level) if t.level in classes else -1 for t in traffic.trains]
        )
        self._effect = EFFECT_OF * by_member
        #: The least multiple so far, by class (with a spare row for trains left out), member and effect.
        self._best = np.full((len(classes) + 1, len(limits.deck.members), len(EFFECTS)), NEVER)
        self._best[: len(below)] = np.reshape(below, (-1, 1, 1))
        self._leaders: dict[tuple[int, ...], _Leader] = {}
        #: The peaks and limits at the first stations, which the diagrams show.
        self.overview: tuple[Floats, Limits] | None = None

    def _groups(self, found: _Round) -> Indices:
        """Each entry's index in the flattened `_best`."""
        classes = self._class[found.trains, None, None, None]
        index = (classes, found.stations.member * self.by_member, self._effect[found.modes, None])
        return np.broadcast_to(np.ravel_multi_index(index, self._best.shape), found.value.shape)

    def _ceiling(self, stations: Stations) -> Floats:
        best = self._best[self._class][:, stations.member * self.by_member]
        found: Floats = best[..., np.arange(len(EFFECTS)) * self.by_member] * (1 + _CORNER)
        return found

    def _solve(self, found: _Round, slack: float) -> Floats:
        """Make exact every entry that could govern; return the best of each entry's group."""
        groups, best = self._groups(found), self._best.reshape(-1)

        def update(which: Flags) -> Floats:
            np.minimum.at(best, groups[which], found.value[which])
            return best[groups]

        live = found.value < NEVER
        target = update(live & found.exact)
        doubtful = ~found.exact & (found.value < target * (1 + slack))
        if doubtful.any():
            # The lowest bound of each group and mode goes first: its exact value rules out most of the others.
            which = np.nonzero(doubtful)
            order = found.value[which].argsort(kind="stable")
            _, first = np.unique((groups[which] * len(found.modes) + which[2])[order], return_index=True)
            found.settle(tuple(each[order[first]] for each in which))
            target = update(doubtful & found.exact)
            found.settle(np.nonzero(~found.exact & (found.value < target * (1 + slack))))
            target = update(doubtful & found.exact)
        self._note_leaders(found, groups, live & found.exact & (found.value <= target * (1 + _STEP_ERROR)))
        return target

    def _note_leaders(self, found: _Round, groups: Indices, close: Flags) -> None:
        """Keep the best station of each train, kind and mode. Where the permanent load fails, keep one case."""
        which = np.unravel_index(np.flatnonzero(close), close.shape)
        train, kind, mode, station = which
        values, modes = found.value[which], found.modes[mode]
        overload = (found.first.reserve[mode, station] - found.one[which]) / np.maximum(
            found.limits.resistance[modes, station], 1
        )
        order = np.lexsort((overload.round(9), values.round(9)))
        keys, entries = np.array([groups[which], found.trains[train], kind, modes]), np.array(which)
        for value, whole, entry in zip(
            *(each.T[order].tolist() for each in (values, keys, entries)), strict=True
        ):
            key = tuple(whole if value else whole[:1])
            if key not in self._leaders or value < self._leaders[key].multiple * (1 - 1e-9):
                self._leaders[key] = _Leader(value, found, entry)

    def _open_intervals(self, found: _Round, target: Floats, slack: float, *, smooth: bool) -> Flags:
        """By train and station: whether something worse could lie between the station and its neighbour."""
        first, second = found.margins(np.where(target < NEVER, target, 0))
        live = (found.value < NEVER) & (target > 0)

        def either(flags: Flags) -> Flags:
            return flags[..., :-1] | flags[..., 1:]

        if smooth:
            margin = np.maximum(first, second)
            wanted = ~either(margin > _FURTHER) & either(live & (margin < _NEARER))
            wanted |= either(~found.simple) & either(live & (first < _NEARER)) & either(second < _NEARER)
        else:
            wanted = either(~found.simple) & either(first < -2e-4) & either(second < -2e-4)
            wanted &= either(live & found.exact & (found.value < target * (1 + slack)) & found.troughs())
        result = np.zeros((len(self._class), len(found.stations) - 1), dtype=bool)
        result[found.trains] = wanted.any(axis=(1, 2)) & found.stations.linked[:-1]
        return result

    def _placed(self) -> dict[Group, Case]:
        best = self._best.reshape(-1)
        keys = [
            key for key, case in self._leaders.items() if case.multiple <= best[key[0]] * (1 + _STEP_ERROR)
        ]
        if not keys:
            return {}
        cases = [found.case(*entry) for _, found, entry in map(self._leaders.__getitem__, keys)]
        train, kind = np.array([(case.train, case.kind) for case in cases]).T
        first, second = (
            Condition(*np.array([(c.moment[0], c.shear[0], c.reserve[0]) for c in conditions]).T)
            for conditions in ([case.first for case in cases], [case.second for case in cases])
        )
        fine = self.traffic.worst(
            train, kind, np.array([case.traffic_x for case in cases]), first, second, fine=True
        )
        placed: dict[Group, Case] = {}
        for row in np.lexsort((np.array([case.x for case in cases]), fine.multiple.round(7))).tolist():
            level, member, effect = np.unravel_index(keys[row][0], self._best.shape)
            case = Case(
                **vars(cases[row])
                | {"multiple": float(fine.multiple[row]), "arrangements": fine.arrangements[row]}
            )
            placed.setdefault((self.classes[level], int(member), EFFECTS[effect]), case)
        return placed

    def run(
        self, stations: Stations, tick: Callable[[float], None] = lambda fraction: None
    ) -> dict[Group, Case]:
        wanted, sought = np.ones((len(self._class), len(stations)), dtype=bool), self._class[:, None] >= 0
        for number in range(_ROUNDS):
            tick(number / _ROUNDS)
            ceiling = self._ceiling(stations) if number else None
            peaks, limits = self.traffic.peaks(stations.traffic_x, wanted), self.limits.at(stations)
            found = _Round(self.traffic, stations, limits, peaks, wanted & sought, ceiling)
            self.overview = self.overview or (peaks, limits)
            slack = max(_CORNER / 4 ** (number - 1), _STEP_ERROR / 2) if number else _STEP_ERROR
            target = self._solve(found, slack)
            intervals = self._open_intervals(found, target, slack, smooth=number == 0)
            chosen = np.flatnonzero(intervals.any(axis=0))
            if not len(chosen):
                break
            stations, wanted = (
                stations.divided(chosen, _PARTS),
                np.repeat(intervals[:, chosen], _PARTS + 1, axis=1),
            )
        return self._placed()
