"""Axles moved over many influence lines at once, singly and in convoy.

The vehicle stands at evenly spaced positions, and at every position that puts an axle just either side of the
section, a hinge or a free end, where an influence line has its corner or step. That pattern repeats at the convoy's
closest pitch, so dynamic programming over it finds the worst number of vehicles and the worst gaps. On one span
the lines are straight between their corners, so those positions are enough, and the rest can be left out.
"""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.loading.mixed import Lane, lane_taken, rows_of
from engine.loading.trains import Train
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Influence
from engine.mechanics.limits import Condition, imbalance
from engine.mechanics.paths import TIE, excess, least_along

_BESIDE = 1e-7
_SIDES = np.array([-_BESIDE, _BESIDE])[:, None, None]
#: Keeps a vehicle that adds nothing out of a convoy.
_TOLL = 1e-9
_HULL_STEPS = 4
#: Where failure is on a curve: the directions, between the two conditions and beyond, in which a convoy is sought.
_FAN = np.radians(np.arange(0, 140, 5))


@dataclass(frozen=True)
class Arrangement:
    """The position of each vehicle's leftmost axle, and which axle has impact."""

    positions: tuple[float, ...]
    critical_axle: int | None
    share: float = 1.0
    #: In a mixed convoy, the vehicle at each position.
    trains: tuple[Train, ...] = ()


@dataclass(frozen=True)
class Worst:
    """For each section: the least multiple that fails it, the moment that goes with that, and the traffic."""

    factor: Floats
    moment: Floats
    #: By how much each condition is then exceeded.
    excess: Floats
    arrangements: Callable[[int], tuple[Arrangement, ...]]


class Beyond(NamedTuple):
    """The worst traffic on the other spans. The first axis runs over the effects, and the last over the sections."""

    #: One vehicle, at its extremes on each side.
    single: Floats
    #: By position: whether the vehicle is on the section's own span.
    on_it: Flags
    #: By each of two extremes, and position: a convoy that comes no nearer than that. It stands in for one vehicle.
    convoys: Floats


#: A moment and a shear, for each section, that go with the vehicles wherever they stand.
Extra = tuple[Floats | float, Floats | float]


#: For each section: the positions in a convoy, and its effects on the two conditions, with its moment.
_Convoy = tuple[Indices, Floats]


def _where_both_are_met(
    first: Condition, second: Condition, one: Floats, two: Floats, best: Callable[[Floats], _Convoy]
) -> list[_Convoy]:
    """Where neither condition's own worst convoy governs, the worst lies on the hull between them."""
    near, a = far, b = best(one)
    # Traffic may relieve a first condition that the permanent load meets, and the section still fail.
    if (open_rows := (imbalance(first, second, *a[:2]) > 0) | (first.reserve < 0)).any():
        far, b = best(two)
        open_rows &= imbalance(first, second, *b[:2]) <= 0
    for _ in range(_HULL_STEPS):
        if not open_rows.any():
            break
        weights = b[1] - a[1], a[0] - b[0]
        middle, c = best(weights[0] * one + weights[1] * two)
        open_rows &= weights[0] * (c[0] - a[0]) + weights[1] * (c[1] - a[1]) > _TOLL
        short = imbalance(first, second, *c[:2]) > 0
        near, a = np.where(open_rows & short, middle, near), np.where(open_rows & short, c, a)
        far, b = np.where(open_rows & ~short, middle, far), np.where(open_rows & ~short, c, b)
    return [(near, a), (far, b)]


class Sweep:
    def __init__(
        self,
        influence: Influence,
        offsets: Floats,
        pitch: Floats,
        step: float | None,
        *,
        every_end: bool = False,
        further: Floats | None = None,
        within: Floats | None = None,
    ) -> None:
        """`offsets` and loads are by axle and section, and `pitch` by section; one column may serve them all.

        `every_end` also puts axles at ends that rest on a support, where the line has only a corner. `further`
        holds more positions of the leftmost axle. With no `step` there are no evenly spaced positions.
        Given a stretch for each section, the vehicle keeps `within` a pitch of being on it.
        """
        beam, count, half = influence.beam, len(influence.sections), influence.beam.patch / 2
        origin, end = -offsets[-1] - half - 1e-3, beam.length + half
        if within is not None:
            origin, end = within[0] - offsets[-1] - pitch, within[1] + pitch
        ends = [
            x
            for x, held in ((0, beam.supports[0]), (beam.length, beam.supports[-1]))
            if every_end or x != held
        ]
        marks = np.empty((1 + len(ends) + len(beam.hinges), count))
        marks[0], marks[1:] = influence.sections, np.array([*ends, *beam.hinges])[:, None]
        anchored = (marks + _SIDES * (1 + half / _BESIDE) - offsets[:, None, None] - origin).reshape(
            -1, count
        )
        if further is not None:
            anchored = np.concatenate([anchored, further[:, None] + np.zeros(count) - origin])
        anchored -= np.floor(anchored / pitch) * pitch
        steps = math.ceil(pitch.max() / step) if step else 0
        phases = np.empty((steps + len(anchored), count))
        phases[:steps], phases[steps:] = np.arange(steps)[:, None] * (pitch / max(steps, 1)), anchored
        phases.sort(axis=0)
        blocks = np.arange(math.ceil(((end + 1e-3 - origin) / pitch).max()))
        positions = (origin + blocks[:, None, None] * pitch + phases).reshape(-1, count)
        self._period = len(phases)
        #: Of the leftmost axle, by position and section.
        self.positions = positions[: np.count_nonzero((positions - end).min(axis=1) < (step or 1e-3))]
        #: From the leftmost axle to the rightmost.
        self.size = offsets[-1]
        #: By effect, axle, position and section.
        self.ordinates = influence.ordinates(self.positions + offsets[:, None])

    def _convoy_totals(self, effects: Floats) -> Floats:
        """The greatest effect of a convoy whose last vehicle stands at each position."""
        totals = effects - _TOLL
        best = np.zeros((1, 1))
        for start in range(self._period, totals.shape[-2], self._period):
            block = totals[..., start : start + self._period, :]
            before = totals[..., start - self._period : start - self._period + block.shape[-2], :]
            best = np.maximum(np.maximum.accumulate(before, axis=-2), best[..., -1:, :])
            block += best
        return totals

    def only(self, allowed: Flags) -> "Sweep":
        """The same, with no effect from the positions that are not allowed."""
        sweep = copy.copy(self)
        sweep.ordinates = self.ordinates * allowed
        return sweep

    def _signed(self, loads: Floats, impact: float) -> tuple[Floats, Floats]:
        """Without impact and with it, by sign, effect, position and section."""
        each = self.ordinates * loads[:, None]
        signed, single = np.empty((2, 2, len(each), *each.shape[2:]))
        np.negative(each.sum(axis=1, out=signed[0]), out=signed[1])
        each.max(axis=1, out=single[0])
        np.negative(each.min(axis=1), out=single[1])
        single *= impact - 1
        single += signed
        return signed, single

    def single_effects(self, loads: Floats, impact: float) -> Floats:
        """By sign, effect, position and section, each with its own critical axle."""
        return self._signed(loads, impact)[1]

    def peaks(self, loads: Floats, impact: float, beyond: Beyond | None = None) -> Floats:
        """Magnitudes, by kind (single, convoy), sign (positive, negative), effect and section."""
        signed, single = self._signed(loads, impact)
        if beyond:
            signed *= beyond.on_it
            signed[0] += np.maximum(beyond.convoys[:, 0], beyond.convoys[:, 1])
            signed[1] -= np.minimum(beyond.convoys[:, 0], beyond.convoys[:, 1])
            single = np.concatenate([single, [beyond.single, -beyond.single]], axis=2)
        return np.maximum(np.array([single.max(axis=2), self._convoy_totals(signed).max(axis=2)]), 0)

    def reach(self, side: int) -> Floats:
        """At each position, the place of the rightmost axle; or, for side 1, minus that of the leftmost."""
        return -self.positions if side else self.positions + self.size

    def running_kinds(self, loads: Floats, impact: float) -> list[tuple[Floats, Floats]]:
        """From the left, then the right: each `reach` in order, and the most within it, by kind as `peaks`."""
        signed, single = self._signed(loads, impact)
        return [
            (
                self.reach(side)[::way],
                np.maximum.accumulate(
                    [single[:, :, ::way], self._convoy_totals(signed[:, :, ::way])], axis=3
                ),
            )
            for side, way in enumerate((1, -1))
        ]

    def running_peaks(self, loads: Floats, impact: float) -> list[tuple[Floats, Floats]]:
        """The same, from either kind."""
        return [(reach, best.max(axis=0)) for reach, best in self.running_kinds(loads, impact)]

    def worst_single(
        self,
        loads: Floats,
        impact: float,
        first: Condition,
        second: Condition,
        extra: Extra = (0, 0),
        beyond: Beyond | None = None,
    ) -> Worst:
        """A condition's reserve may vary by position as well as by section."""
        each = self.ordinates * loads[:, None]
        each = each.sum(axis=1, keepdims=True) + (impact - 1) * each
        if beyond:
            # A position with no effect comes before each, so that none is taken to be beside another.
            more = np.zeros((*each.shape[:2], 8, each.shape[3]))
            more[:, :, 1::2] = beyond.single[:, None]
            each = np.concatenate([each, more], axis=2)
        moment, shear = each
        moment += extra[0]
        shear += extra[1]
        one, two = first.effect(moment, shear), second.effect(moment, shear)
        found = least_along(first, second, one, two)

        def arrangements(row: int) -> tuple[Arrangement, ...]:
            critical, index, part = found.path.item(row), found.case.item(row), found.part.item(row)
            here, there = self.positions[[index, index + (part > 0)], row].tolist()
            if part and there - here < 10 * _BESIDE:
                return Arrangement((here,), critical, 1 - part), Arrangement((there,), critical, part)
            return (Arrangement((here + part * (there - here),), critical),)

        return Worst(found.factor, found.of(moment), excess(first, second, one, two, found), arrangements)

    def _best_convoy(self, effects: Floats) -> Indices:
        """The positions in the convoy with the greatest effect at each section; -1 is no vehicle."""
        totals = self._convoy_totals(effects).round(TIE)
        best, rows = np.maximum.accumulate(totals.clip(0), axis=0), np.arange(totals.shape[1])
        # At each position, the first that gave the best so far.
        rises = np.diff(best, axis=0, prepend=0) > 0
        leader = np.maximum.accumulate(np.where(rises, np.arange(len(totals))[:, None], -1), axis=0)
        picks = np.full((math.ceil(len(totals) / self._period), len(rows)), -1)
        last = np.full(len(rows), len(totals) - 1)
        for pick in picks:
            pick[:] = np.where(last < 0, -1, leader[last.clip(0), rows])
            last = pick - self._period
        return picks

    def _convoy(self, picks: Indices, row: int, share: float) -> Arrangement:
        return Arrangement(tuple(sorted(self.positions[picks, row].tolist())), None, share)

    def worst_convoy(
        self,
        loads: Floats,
        first: Condition,
        second: Condition,
        extra: Extra = (0, 0),
        beyond: Beyond | None = None,
    ) -> Worst:
        effects = (self.ordinates * loads[:, None]).sum(axis=1, keepdims=True)
        moment, shear = effects * beyond.on_it + beyond.convoys if beyond else effects
        one, two, rows = (
            first.effect(moment, shear),
            second.effect(moment, shear),
            np.arange(moment.shape[-1]),
        )

        def best(weighted: Floats) -> _Convoy:
            picks = self._best_convoy(np.maximum(weighted[0], weighted[-1]))
            at = weighted[:, picks, rows].argmax(axis=0), picks, rows
            m, v = (
                (each[at] * (picks >= 0)).sum(axis=0) + e
                for each, e in zip((moment, shear), extra, strict=True)
            )
            return picks, np.array([first.effect(m, v), second.effect(m, v), m])

        if second.curve:
            moments = np.sign(second.moment) * moment
            axes = [each / (np.abs(each).max(axis=(0, 1)) + _TOLL) for each in (one, moments)]
            hull = [best(math.cos(each) * axes[0] + math.sin(each) * axes[1]) for each in _FAN]
        else:
            hull = _where_both_are_met(first, second, one, two, best)
        one, two, moment = np.stack([each for _, each in hull], axis=1)[:, None]
        found = least_along(first, second, one, two)

        def arrangements(row: int) -> tuple[Arrangement, ...]:
            index, part = found.case.item(row), found.part.item(row)
            picked = (
                (hull[i][0][:, row], share) for i, share in ((index, 1 - part), (index + 1, part)) if share
            )
            return tuple(self._convoy(picks[picks >= 0], row, share) for picks, share in picked)

        return Worst(found.factor, found.of(moment), excess(first, second, one, two, found), arrangements)


class MixedSweep(Sweep):
    """Several trains that may share a convoy. Each vehicle is as one axle of 1 kN, with its whole effect."""

    def __init__(self, influence: Influence, trains: Sequence[Train], step: float) -> None:
        sweeps = [sweep_of(influence, each, step, every_end=True) for each in trains]
        counts = [len(each.positions) for each in sweeps]
        self._trains, self._train = trains, np.repeat(np.arange(len(trains)), counts)
        self.positions = np.concatenate([each.positions for each in sweeps])
        self.size = np.array([each.layout.offsets[-1] for each in trains])[self._train, None]
        pairs = list(zip(trains, sweeps, strict=True))
        effects = [np.tensordot(train.loads, each.ordinates, (0, 1)) for train, each in pairs]
        self.ordinates = np.concatenate(effects, axis=1)[:, None]
        self._lane = Lane(
            *np.concatenate([lane_taken(train, each.positions, step / 2) for train, each in pairs], axis=1)
        )

    def _convoy_totals(self, effects: Floats) -> Floats:
        return self._lane.totals(effects)

    def _best_convoy(self, effects: Floats) -> Indices:
        # Convoys are compared position by position, so each has as many as the lane could hold.
        picks, lane = self._lane.worst(effects), self._lane
        most = math.ceil(np.ptp(lane.starts) / (lane.ends - lane.starts).min()) + 2
        return np.pad(picks, ((0, most - len(picks)), (0, 0)), constant_values=-1)

    def _convoy(self, picks: Indices, row: int, share: float) -> Arrangement:
        trains = tuple(self._trains[each] for each in self._train[picks[::-1]])
        return replace(super()._convoy(picks, row, share), trains=trains)

    def running_peaks(self, loads: Floats, impact: float) -> list[tuple[Floats, Floats]]:
        signed, found = self._signed(loads, impact)[0], []
        for side, lane in enumerate((self._lane, self._lane.mirrored())):
            order = self.reach(side).argsort(axis=0)
            best = np.maximum.accumulate(rows_of(lane.totals(signed), order), axis=2)
            found.append((rows_of(self.reach(side), order), best))
        return found


def sweep_of(influence: Influence, train: Train, step: float, *, every_end: bool = False) -> Sweep:
    """One train at every section."""
    offsets, pitch = np.array(train.layout.offsets)[:, None], np.array([train.layout.pitch])
    return Sweep(influence, offsets, pitch, step, every_end=every_end)
