"""The traffic on a frame: its peaks at every station, and its worst place for one pair of limits."""

import functools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from engine.loading.cases import LoadCase, included_levels
from engine.loading.crowd import Crowding
from engine.loading.model import LEVELS
from engine.loading.special import clear_distance
from engine.loading.strip.along import Run, Strip
from engine.loading.sweep import Arrangement
from engine.loading.trains import Train
from engine.mechanics.arrays import Flags, Floats
from engine.mechanics.limits import NEVER, Condition, factor_at_limit
from engine.mechanics.paths import least_along

#: The positions that are tabulated understate an effect by less than these factors.
_STEP_ERROR = {"single": 1.0, "special": 1.0, "crowd": 1.0, "convoy": 1.02}
#: A convoy is moved as a whole by these shares of a step.
_SHIFTS = np.linspace(-1, 1, 17)
#: Between two conditions, the shares of the second for which the worst convoy is sought.
_MIXES = np.array([0, 0.2, 0.4, 0.6, 0.8, 1])
#: The share by which a small move of a convoy may add to its effect on a second limit.
_LOOSE = 0.25
#: Rows times lines in one product, which bounds memory.
_BATCH = 2_000_000


class Loaded(NamedTuple):
    """Vehicles on the strip."""

    run: Run
    train: Train
    arrangement: Arrangement
    #: Factored, by cell.
    cells: Floats


class Worst(NamedTuple):
    factor: float
    loaded: Loaded
    #: An index into the surcharges that were offered.
    surcharge: int


class Beside(NamedTuple):
    """One way of standing across the road: multiples of a special vehicle's load, and of each kind of other traffic."""

    vehicle: float = 1
    single: float = 0
    convoy: float = 0


def on_lines(found: Sequence[Loaded | None], lines: Floats) -> Floats:
    """The effect of each on its own line."""
    return np.array([each.cells @ line if each else 0 for each, line in zip(found, lines.T, strict=True)])


def _least(
    reserves: Floats, effects: Floats, surcharges: Floats, below: float
) -> tuple[float, int, int, float, int]:
    """The factor, its path, its step and share of the next, and its surcharge. It is exact only if it is `below`.

    `effects` are by condition, path and step; and so are `reserves`, unless they are the same throughout.
    """
    shape = 2, -1, effects.shape[-1]
    every = effects[:, None] + surcharges.T[..., None, None]
    left = np.broadcast_to(reserves[:, None], every.shape).reshape(shape)
    every = every.reshape(shape)
    bounds = factor_at_limit(left.min(axis=2), every.max(axis=2)).max(axis=0)
    if not len(rows := np.flatnonzero(bounds < below)):
        return NEVER, 0, 0, 0, 0
    one, two = every[:, rows].swapaxes(1, 2)[:, None]
    first, second = (
        Condition(e.any(axis=(0, 1)), np.empty(0), own[rows].T)
        for e, own in zip((one, two), left, strict=True)
    )
    found = least_along(first, second, one, two)
    row = int(np.lexsort((-found.of(one), found.factor))[0])
    surcharge, path = divmod(rows.item(row), effects.shape[1])
    return found.factor.item(row), path, found.case.item(row), found.part.item(row), surcharge


def _convoy(run: Run, rows: Sequence[int], shift: float = 0) -> Arrangement:
    rows = sorted(rows, key=run.positions.item)
    trains = tuple(run.trains[each] for each in run.train[rows])
    return Arrangement(tuple((run.positions[rows] + shift).tolist()), None, trains=trains)


def _worst_crowd(run: Run, lines: Floats, reserves: Floats, surcharges: Floats, below: float) -> Worst | None:
    cells = (run.loads @ lines).T[..., None]
    crowding = Crowding(*cells)
    effects = np.array([crowding.totals(each).T for each in cells])
    factor, _, crowd, part, surcharge = _least(reserves[:, None, None], effects, surcharges, below)
    loaded = Loaded(run, run.trains[0], Arrangement((0,), None), crowding.shares(0, crowd, part) @ run.loads)
    return Worst(factor, loaded, surcharge) if factor < below else None


class FrameTraffic:
    def __init__(self, strip: Strip, influences: Floats, directions: Floats) -> None:
        """`influences` are by cell, station and action."""
        self.strip, self.influences = strip, influences
        self._lines = np.einsum("csa,sda->csd", influences, directions).astype(np.float32)
        self.runs = functools.cache(self._runs)
        self.mixed_peaks = functools.cache(self._mixed_peaks)
        self.convoys = functools.cache(self._convoys)
        self.peaks = functools.cache(self._peaks)
        self.own_lane_peaks = functools.cache(self._own_lane_peaks)
        self.accompanying = strip.loading.factors.accompanying.value / strip.loading.factors.traffic.value

    def _peaks(self, run: Run, allowed: Flags | None = None) -> Floats:
        """By station and direction, and never too low."""
        lines, size = self._lines.reshape(len(self._lines), -1), max(_BATCH // len(run.loads), 1)
        parts = (
            run.totals(lines[:, i : i + size], allowed).max(axis=0) for i in range(0, lines.shape[1], size)
        )
        return _STEP_ERROR[run.kind] * np.concatenate([*parts]).clip(0).reshape(self._lines.shape[1:])

    def _runs(self, case: LoadCase) -> list[Run]:
        if case.vehicle:
            return self.strip.special(case.vehicle, case.speed)
        return [each for each in self.strip.runs if each.trains[0].level in included_levels(case.name)]

    @functools.cached_property
    def normal(self) -> list[Run]:
        return [each for each in self.strip.runs if each.trains[0].level in LEVELS]

    def across(self, case: LoadCase) -> list[Beside]:
        if not (case.vehicle and case.accompanied):
            return [Beside()]
        across, found = self.strip.across, []
        for depth in np.unique(self.strip.depths).tolist():
            alone = across.share(case.vehicle, depth)
            for width, load, beside in across.pressed(case.vehicle, depth):
                others = (self.accompanying * beside / across.share(e, depth) for e in ("single", "convoy"))
                found.append(Beside(*(across.strip / width * each for each in (load / alone, *others))))
        return found

    def clear(self, case: LoadCase) -> float | None:
        """From a special vehicle to the traffic in its lane, if both can load the frame at once."""
        distance, strip = clear_distance(self.strip.loading, case.speed), self.strip
        return distance if case.accompanied and distance < np.ptp(strip.edges) + strip.longest_patch else None

    def _own_lane_peaks(self, clear: float) -> Floats:
        """Wherever on the frame the special vehicle is."""
        start, end = self.strip.edges[[0, -1]] + self.strip.longest_patch * np.array([-0.5, 0.5])
        sides: tuple[Callable[[Run], Flags], ...] = (
            lambda e: e.ends <= end - clear,
            lambda e: e.positions >= start + clear,
        )
        peaks = [np.max([self._peaks(each, side(each)) for each in self.normal], axis=0) for side in sides]
        found: Floats = self.accompanying * np.sum(peaks, axis=0)
        return found

    def alongside(self, lines: Floats, beside: Beside) -> list[Loaded | None]:
        """The worst traffic beside a special vehicle, by line."""
        if not beside.single:
            return [None] * len(lines.T)
        return [self.heaviest(each, lambda run: getattr(beside, run.kind)) for each in lines.T]

    def room(self, lines: Floats, beside: Beside) -> Floats:
        """The most that its own lane can add, by line. Normal traffic's share already holds the lanes on each side."""
        whole = [self.heaviest(each, lambda _: self.accompanying) for each in lines.T]
        found: Floats = (on_lines(whole, lines) - on_lines(self.alongside(lines, beside), lines)).clip(0)
        return found

    def own_lane(self, lines: Floats, clear: float, beside: Beside) -> Callable[[Run], Floats]:
        """Gives the worst effects of the traffic behind and ahead of a special vehicle, by its row and by line."""
        sides, room = [], self.room(lines, beside)
        for side in (0, 1):
            reach = np.concatenate([-each.positions if side else each.ends for each in self.normal])
            totals = np.concatenate([each.totals(lines, mirrored=bool(side)) for each in self.normal])
            order = reach.argsort()
            sides.append((reach[order], np.maximum.accumulate(np.pad(totals[order], ((1, 0), (0, 0))))))

        def effects(run: Run) -> Floats:
            limits = run.positions - clear, -run.ends - clear
            pairs = zip(sides, limits, strict=True)
            found: Floats = np.sum(
                [best[reach.searchsorted(e + self.strip.step)] for (reach, best), e in pairs], 0
            )
            return np.minimum(self.accompanying * found, room)

        return effects

    def heaviest(
        self, line: Floats, scale: Callable[[Run], float], allowed: Callable[[Run], Flags] | None = None
    ) -> Loaded | None:
        """The normal traffic with the greatest effect on one influence line, with its loads scaled."""
        best, found = 1e-9, None
        for run in self.normal:
            if (value := scale(run) * run.totals(line[:, None], allowed and allowed(run)).max()) > best:
                best, found = value, run
        if found is None:
            return None
        effects = found.loads @ line * (allowed(found) if allowed else 1)
        if found.lane:
            rows = [each for each in found.lane.worst(effects[:, None])[:, 0].tolist() if each >= 0]
            return Loaded(
                found, found.trains[0], _convoy(found, rows), scale(found) * found.loads[rows].sum(axis=0)
            )
        row = int(effects.argmax())
        arrangement = Arrangement((found.positions.item(row),), found.critical.item(row))
        return Loaded(found, found.trains[found.train[row]], arrangement, scale(found) * found.loads[row])

    def _mixed_peaks(self, run: Run, packed: bytes) -> tuple[Floats, Floats]:
        """Some mixtures of a pair of limits, by limit and mixture; and the most that a convoy does to each."""
        lines = np.frombuffer(packed).reshape(-1, 2)
        mixes = _MIXES if lines[:, 1].any() else _MIXES[:1]
        weights = [1 - mixes, mixes] / (np.abs(run.loads @ lines).max(axis=0)[:, None] + 1e-12)
        return weights, _STEP_ERROR["convoy"] * np.maximum(run.totals(lines @ weights).max(axis=0), 0)

    def _convoys(self, run: Run, packed: bytes) -> list[tuple[Floats, list[int]]]:
        """Those that could govern a pair of limits, whatever the soil, each with its effects on them."""
        assert run.lane
        effects = run.loads @ np.frombuffer(packed).reshape(-1, 2)
        picks = run.lane.worst(effects @ self.mixed_peaks(run, packed)[0])
        convoys = dict.fromkeys(tuple(e for e in own if e >= 0) for own in picks.T.tolist())
        return [(effects[[*each]].sum(axis=0), [*each]) for each in convoys if each]

    def worst(
        self, run: Run, lines: Floats, reserves: Floats, surcharges: Floats, below: float
    ) -> Worst | None:
        """`lines` give the effects on a pair of limits, and `reserves` may be by row. None unless it is `below`."""
        if run.kind == "crowd":
            return _worst_crowd(run, lines, reserves, surcharges, below)
        if not run.lane:
            shape = 2, -1, run.path
            left = reserves.T.reshape(shape) if reserves.ndim > 1 else reserves[:, None, None]
            effects = (lines.T.astype(np.float32) @ run.loads.T).reshape(shape)
            # No step of a path can do more than its peak, with the most of any surcharge.
            most = effects.max(axis=2) + surcharges.max(axis=0)[:, None]
            bounds = factor_at_limit(left.min(axis=2), most).max(axis=0)
            # Where the first limit is the only one, the lowest bound is the answer.
            plain = not lines[:, 1].any() and reserves.ndim == 1
            paths = most[0].argmax(keepdims=True) if plain else np.flatnonzero(bounds < below)
            if not len(paths):
                return None
            left = left[:, paths] if reserves.ndim > 1 else left
            factor, path, step, part, surcharge = _least(left, effects[:, paths], surcharges, below)
            path = paths.item(path)
            rows, shares = path * run.path + step + np.array([0, part > 0]), np.array([1 - part, part])
            arrangement = Arrangement((float(shares @ run.positions[rows]),), run.critical.item(rows[0]))
            found = Worst(
                factor,
                Loaded(run, run.trains[run.train[rows[0]]], arrangement, shares @ run.loads[rows]),
                surcharge,
            )
            return found if factor < below else None
        best: Worst | None = None
        weights, peaks = self.mixed_peaks(run, packed := lines.astype(float).tobytes())
        # What exceeds both limits exceeds every mixture of them.
        if factor_at_limit(reserves @ weights, peaks + (surcharges @ weights).max(axis=0)).max() >= below:
            return None
        for own, convoy in self.convoys(run, packed):
            rough = own + surcharges.max(axis=0)
            if (
                factor_at_limit(reserves, rough + np.abs(rough) * [_STEP_ERROR["convoy"] - 1, _LOOSE]).max()
                >= below
            ):
                continue
            shifts = self.strip.step * _SHIFTS
            cells = sum(
                self.strip.in_convoy(run.trains[run.train[e]], run.positions[e] + shifts) for e in convoy
            )
            assert isinstance(cells, np.ndarray)
            factor, _, step, part, surcharge = _least(
                reserves[:, None, None], (cells @ lines).T[:, None], surcharges, below
            )
            if factor < below:
                rows, shares = step + np.array([0, part > 0]), np.array([1 - part, part])
                arrangement = _convoy(run, convoy, float(shares @ shifts[rows]))
                below, best = (
                    factor,
                    Worst(factor, Loaded(run, run.trains[0], arrangement, shares @ cells[rows]), surcharge),
                )
        return best
