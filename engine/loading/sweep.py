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
from typing import Any, NamedTuple

import numpy as np

from engine.loading.mixed import Lane, lane_taken, rows_of
from engine.loading.trains import Train
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Influence
from engine.mechanics.limits import Condition, imbalance
from engine.mechanics.paths import excess, least_along

_BESIDE = 1e-7
_SIDES = np.array([-_BESIDE, _BESIDE])[:, None, None]
#: Convoys are compared in whole numbers of this, in kN or kNm, so a vehicle that adds nothing is left out.
_UNIT = 1e-6
_HULL_STEPS = 4
#: Where failure is on a curve: weights on moment and shear, from shear alone to well past moment alone, for which a
#: convoy is sought.
_FAN = np.array([each(np.radians(np.arange(0, 140, 5))) for each in (np.sin, np.cos)])[..., None]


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


#: Convoys, by column: their positions; and their effects on the two conditions, with the moment.
_Convoys = tuple[Indices, Floats]


def _where_both_are_met(
    first: Condition, second: Condition, best: Callable[[Floats, Indices], _Convoys]
) -> _Convoys:
    """Where neither condition's own worst convoy governs, the worst lies on the hull between them.

    It gives the convoy to each side of that place, on an axis before the sections. `best` takes weights on the
    moment and the shear, and the sections that they are for.
    """
    one, two = (np.array([each.moment, each.shear]) for each in (first, second))
    picks, effects = best(one, np.arange(one.shape[1]))
    picks, effects = picks[:, None].repeat(2, axis=1), effects[:, None].repeat(2, axis=1)
    # Traffic may relieve a first condition that the permanent load meets, and the section still fail.
    rows = np.flatnonzero((imbalance(first, second, *effects[:2, 0]) > 0) | (first.reserve < 0))
    if len(rows):
        picks[:, 1, rows], effects[:, 1, rows] = best(two[:, rows], rows)
        rows = rows[imbalance(first, second, *effects[:2, 1])[rows] <= 0]
    for _ in range(_HULL_STEPS):
        if not len(rows):
            break
        a, b = effects[:, 0, rows], effects[:, 1, rows]
        weights = b[1] - a[1], a[0] - b[0]
        middle, c = best(weights[0] * one[:, rows] + weights[1] * two[:, rows], rows)
        further = weights[0] * (c[0] - a[0]) + weights[1] * (c[1] - a[1]) > _UNIT
        side = imbalance(first[rows], second[rows], *c[:2]) <= 0
        rows, side = rows[further], side[further].astype(np.intp)
        picks[:, side, rows], effects[:, side, rows] = middle[:, further], c[:, further]
    return picks, effects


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
        self.positions = positions[: np.count_nonzero((positions - end < (step or 1e-3)).any(axis=1))]
        #: From the leftmost axle to the rightmost.
        self.size = offsets[-1]
        #: By effect, axle, position and section.
        self.ordinates = influence.ordinates(self.positions + offsets[:, None])

    def _running_convoys(self, effects: Any, low_bits: int = 0) -> Any:
        """Turn each vehicle's effect into the greatest of a convoy that reaches no further than it does.

        The `low_bits` of a whole number stay those of the convoy's last vehicle, and are all set for no vehicle.
        """
        rows, period = effects.swapaxes(0, -2), self._period
        # From nil upwards, floats are in the order of their bits, and whole numbers are thrice as quick to compare.
        whole = rows.view(np.int64)
        np.maximum(whole[0], low_bits, out=whole[0])
        for start in range(0, len(rows), period):
            if start:
                block = rows[start : start + period]
                before = rows[start - period : start - period + len(block)]
                block += before & ~low_bits if low_bits else before
            run = whole[max(start - 1, 0) : start + period]
            np.maximum.accumulate(run, out=run)
        return effects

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
        return np.maximum(np.array([single.max(axis=2), self._running_convoys(signed)[:, :, -1]]), 0)

    def reach(self, side: int) -> Floats:
        """At each position, the place of the rightmost axle; or, for side 1, minus that of the leftmost."""
        return -self.positions if side else self.positions + self.size

    def running_kinds(self, loads: Floats, impact: float) -> list[tuple[Floats, Floats]]:
        """From the left, then the right: each `reach` in order, and the most within it, by kind as `peaks`."""
        signed, single = self._signed(loads, impact)
        return [
            (
                self.reach(side)[::way],
                np.array(
                    [
                        np.maximum.accumulate(single[:, :, ::way], axis=2),
                        self._running_convoys(signed[:, :, ::way].copy()),
                    ]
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
        for axle in np.flatnonzero(~loads.all(axis=1)).tolist():
            # An axle with no load only fills out a shorter train, so impact on it is no case of its own.
            each[:, axle] = np.where(loads[axle], each[:, axle], each[:, axle - 1])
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

    def _best_convoy(self, effects: Floats, rows: Indices) -> Indices:
        """The positions in the convoy with the greatest effect in each column; -1 is no vehicle.

        `rows` holds the section of each column.
        """
        count, bits = len(effects), len(effects).bit_length()
        # The low bits of each total name the last vehicle of its convoy, and of equal totals the earliest wins.
        none, totals = (1 << bits) - 1, np.empty((count + self._period + 1, len(rows)), np.int64)
        own, totals[count:] = totals[:count], none
        own[:] = effects / _UNIT
        own <<= bits
        own += none - 1 - np.arange(count)[:, None]
        self._running_convoys(own, none)
        picks, columns = np.empty((math.ceil(count / self._period), len(rows)), np.intp), np.arange(len(rows))
        last: Any = count - 1
        for pick in picks:
            np.subtract(none - 1, totals[last, columns] & none, out=pick)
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
        effects = np.einsum("eaps,as->eps", self.ordinates, loads)[:, None]
        effects = effects * beyond.on_it + beyond.convoys if beyond else effects
        count = effects.shape[-1]
        added = np.array([each + np.zeros(count) for each in extra])
        shares = np.array(
            [[first.moment, second.moment, np.ones(count)], [first.shear, second.shear, np.zeros(count)]]
        )

        def best(weights: Floats, rows: Indices) -> _Convoys:
            weights = weights / np.maximum(np.abs(weights).sum(axis=0), 1e-30)
            weighted = np.einsum("exps,es->xps", effects.take(rows, axis=-1), weights)
            picks = self._best_convoy(weighted.max(axis=0) if beyond else weighted[0], rows)
            extreme = weighted[:, picks, np.arange(len(rows))].argmax(axis=0) if beyond else 0
            totals = (effects[:, extreme, picks, rows] * (picks >= 0)).sum(axis=1) + added[:, rows]
            return picks, (shares[..., rows] * totals[:, None]).sum(axis=0)

        if second.curve:
            sizes = np.abs(effects).max(axis=(1, 2)) + _UNIT
            weights = _FAN * (np.array([np.sign(second.moment), first.shear]) / sizes)[:, None]
            picks, hull = best(weights.reshape(2, -1), np.tile(np.arange(count), _FAN.shape[1]))
            picks, hull = picks.reshape(len(picks), -1, count), hull.reshape(3, -1, count)
        else:
            picks, hull = _where_both_are_met(first, second, best)
        one, two, moment = hull[:, None]
        found = least_along(first, second, one, two)

        def arrangements(row: int) -> tuple[Arrangement, ...]:
            index, part = found.case.item(row), found.part.item(row)
            picked = (
                (picks[:, i, row], share) for i, share in ((index, 1 - part), (index + 1, part)) if share
            )
            return tuple(self._convoy(each[each >= 0], row, share) for each, share in picked)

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

    def _running_convoys(self, effects: Any, low_bits: int = 0) -> Any:
        return np.maximum.accumulate(self._lane.totals(effects), axis=-2)

    def _best_convoy(self, effects: Floats, rows: Indices) -> Indices:
        # Convoys are compared position by position, so each has as many as the lane could hold.
        picks, lane = self._lane.columns(rows).worst(effects), self._lane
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
