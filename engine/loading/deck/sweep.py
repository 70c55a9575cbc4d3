"""Many trains moved along many lines of a deck at once, singly and in convoy.

A train stands at evenly spaced positions, and at every position that puts a wheel just either side of the section
or on an end of the deck. As on a line beam, that pattern repeats at the closest pitch of a convoy, so that dynamic
programming finds the worst number of vehicles and the worst gaps.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.loading.deck import kernels
from engine.loading.mixed import NEGLIGIBLE
from engine.loading.trains import Train
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.grillage.surfaces import Surfaces, between

#: The processor takes so many lines at once, and any that are left over one by one.
_TOGETHER = 16
#: Under cover, a wheel is a square of equal loads: no further apart than this, in m, or else so many along a side.
_APART, _MOST_POINTS = 0.5, 5
NO_LIMITS = np.empty(0)


@dataclass(frozen=True)
class Wheels:
    """Each wheel's distance from the vehicle's centre line."""

    offsets: tuple[float, ...]
    slope: float
    #: What the cover adds to the side of a wheel's contact area, in m.
    spread: float = 0

    @functools.cached_property
    def points(self) -> Floats:
        """From a wheel's centre to the loads that stand for it, along the deck and across it alike."""
        count = min(max(math.ceil(self.spread / _APART), 2), _MOST_POINTS) if self.spread else 1
        return self.spread * ((np.arange(count) + 0.5) / count - 0.5)

    @functools.cached_property
    def shifts(self) -> Floats:
        """How far along the deck each load is from its axle's centre. With no skew the wheels are taken together."""
        wheels = -self.slope * np.array(self.offsets) if self.slope else np.zeros(1)
        return np.add.outer(wheels, self.points).ravel()

    def weights(self, knots: Floats, centres: Floats) -> Floats:
        """The share of an axle that goes to each knot, by shift, knot and centre line."""
        across, count = np.add.outer(np.add.outer(self.offsets, self.points), centres), len(self.points)
        each = between(knots, across.ravel()).reshape(len(knots), *across.shape).sum(axis=2)
        shares: Floats = each.swapaxes(0, 1) / (len(self.offsets) * count**2)
        return (shares if self.slope else shares.sum(axis=0, keepdims=True)).repeat(count, axis=0)

    def creases(self, knots: Floats) -> Floats:
        """The centre lines that put a load on a knot. Between them, a vehicle's effect is linear."""
        return np.subtract.outer(knots, np.add.outer(self.offsets, self.points)).ravel()


class Loads(NamedTuple):
    """Some trains, as the kernels take them."""

    axles: Floats
    figures: Floats

    @classmethod
    def of(
        cls,
        trains: Sequence[Train],
        loads: Sequence[Sequence[float] | Floats],
        critical: float,
        *,
        in_convoy: bool,
    ) -> Loads:
        """`critical` multiplies whichever axle has most effect."""
        axles = np.zeros((len(trains), 2, max(map(len, loads))))
        for row, train, own in zip(axles, trains, loads, strict=True):
            row[:, : len(own)] = train.layout.offsets, own
        figures = [(len(each.loads), each.layout.pitch * in_convoy, critical - 1) for each in trains]
        return cls(axles, np.array(figures, dtype=float))

    def only(self, trains: Indices) -> Loads:
        return Loads(self.axles[trains], self.figures[trains])


class Stops(NamedTuple):
    """Where a train stops: at least this often, and with each wheel on each of the marks."""

    step: float
    marks: Floats


class Swept(NamedTuple):
    """One train. Its effects are by position and line, without and with the factor on the critical axle."""

    #: Of the leftmost axle's centre.
    positions: Floats
    #: How many positions there are in each pitch.
    period: int
    plain: Floats
    single: Floats

    def worst(self, kind: int, rows: slice = slice(None)) -> tuple[float, list[float]]:
        """On the first line: the effect and the positions of one vehicle, or of a convoy, among some rows."""
        best = kernels.running(self.plain[rows], self.single[rows], self.period, 1)[kind, :, 0]
        found, used = [], len(best) - 1
        while used > 0 and best[used] > NEGLIGIBLE * best[-1]:
            found.append(int(best[: used + 1].argmax()) - 1)
            used = (found[-1] + 1 - self.period) * kind
        return float(best[-1]), self.positions[rows][found[::-1]].tolist()


class Crossing(NamedTuple):
    """A vehicle alone, with a row for each position of each of its trains."""

    train: Indices
    #: Of the leftmost axle's centre, and from there to the rightmost.
    positions: Floats
    sizes: Floats
    #: By row and line, with the factor on the critical axle.
    effects: Floats
    #: By line.
    peaks: Floats


class Lines:
    """The effect of an axle of 1 kN along some centre lines, by effect and centre line."""

    def __init__(self, surfaces: Surfaces, wheels: Wheels, weights: Floats) -> None:
        """`weights` are those of the `wheels`."""
        _, effects, knots = surfaces.coefficients.shape
        self.basis, self._shifts, self._count = surfaces.basis, wheels.shifts, effects * weights.shape[-1]
        edges, cubics = (
            self.basis.edges,
            (surfaces.coefficients.reshape(-1, knots) @ weights).reshape(-1, self._count),
        )
        if wheels.slope or wheels.spread:
            edges, summed = self.basis.shifted(tuple(wheels.shifts.tolist()))
            cubics = summed @ cubics
        padded = np.zeros(
            (len(cubics), self._count + (self._count > 4) * (-self._count % _TOGETHER)), kernels.SINGLE
        )
        padded[:, : self._count] = cubics
        self._given = edges, padded

    def _stops(self, stops: Stops) -> tuple[float, Floats]:
        return stops.step, np.subtract.outer(stops.marks, self._shifts).ravel()

    def _ordinates(self, positions: Floats) -> Floats:
        return kernels.effects(*self._given, positions, np.zeros(1), np.ones(1), 0.0)[0]

    def at(self, positions: Floats) -> Floats:
        """By position, which must be in order, and line."""
        return self._ordinates(positions)[:, : self._count]

    def heights(self, positions: Floats, ends: Indices) -> Floats:
        """By line and cell, as `kernels.filled`."""
        return kernels.filled(self._ordinates(positions), ends)[:, : self._count].T

    def swept(self, loads: Loads, train: int, stops: Stops) -> Swept:
        positions, period, plain, single = kernels.train_effects(
            *self._given, loads.axles[train], loads.figures[train], *self._stops(stops)
        )
        return Swept(positions, period, plain[:, : self._count], single[:, : self._count])

    def crossed(self, loads: Loads, stops: Stops) -> Crossing:
        train, positions, effects, peaks = kernels.crossing(
            *self._given, *loads, *self._stops(stops), self._count
        )
        return Crossing(train, positions, loads.axles[:, 0].max(axis=1)[train], effects, peaks)

    def peaks(
        self, loads: Loads, stops: Stops, counted: Flags | None = None, limits: Floats = NO_LIMITS
    ) -> tuple[Floats, Floats]:
        """By kind (single, convoy), train and line. Then, of the `counted` trains together, by side of each limit."""
        counted = np.zeros(len(loads.axles), bool) if counted is None else counted
        found, within = kernels.peaks(*self._given, *loads, *self._stops(stops), counted, limits)
        return found[..., : self._count], within[..., : self._count]
