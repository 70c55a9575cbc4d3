"""A special vehicle on a line beam, at each speed, with and without other traffic."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.line_beam.accompanying import Others, OtherTraffic
from engine.analysis.line_beam.loads import Load, axle_rows
from engine.analysis.line_beam.moving import (
    Bounds,
    MovingLoad,
    Placed,
    Position,
    against_statics,
    greatest_effect,
)
from engine.analysis.placed import placed_vehicles
from engine.loading.accompanying import free_steps, widening_positions
from engine.loading.cases import LoadCase
from engine.loading.special import axle_factor_working, clear_distance
from engine.loading.sweep import Sweep
from engine.loading.traffic import Cases
from engine.loading.trains import Train
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.beam import Influence
from engine.mechanics.limits import NEVER, Condition, factor_at_limit, in_sense, less
from engine.record import Sheet
from engine.results.traffic import Traffic

#: Positions tried in the shortest span, while searching and for the case that governs.
_STEPS, _FINE_STEPS = 40, 240
#: Axles times positions times sections in one sweep, which bounds memory.
_SWEEP_SIZE = 400_000


class Special(MovingLoad):
    """A train is one of the vehicle's own, in one of its cases."""

    def __init__(self, others: OtherTraffic, cases: Sequence[LoadCase]) -> None:
        assert cases[0].vehicle
        self.others, self.cases, self.vehicle, self.beam = (
            others,
            cases,
            cases[0].vehicle,
            others.traffic.beam,
        )
        self._trains: list[tuple[LoadCase, Train]] = list(itertools.product(cases, self.vehicle.trains))
        self._loads = [
            others.shares.vehicle * e[:, None] for case in cases for e in self.vehicle.factored[case.speed]
        ]
        self.classes = np.arange(len(cases)).repeat(len(self.vehicle.trains))
        self._shortest = float(np.diff(self.beam.supports).min())

    def _clear(self, case: LoadCase) -> float:
        return clear_distance(self.vehicle.loading, case.speed)

    def _sweeps(self, index: int, x: Floats, rows: Indices, steps: int) -> Iterator[tuple[Indices, Sweep]]:
        (case, train), length = self._trains[index], self.beam.length
        offsets = np.array(train.layout.offsets)[:, None]
        further = widening_positions(self.beam, train, self._clear(case)) if case.accompanied else None
        positions = (length + offsets[-1, 0]) / self._shortest * steps * 3 + 6 * len(offsets)
        size = max(1, int(_SWEEP_SIZE / positions / len(offsets)))
        for some in (rows[start : start + size] for start in range(0, len(rows), size)):
            # One pitch spans the whole run, so that the positions at the section are tried only once.
            pitch, influence = length + offsets[-1] + 0.01, Influence(self.beam, x[some])
            yield some, Sweep(influence, offsets, pitch, self._shortest / steps, further=further)

    def _accompanying(self, index: int, sweep: Sweep, others: Others, rows: Indices) -> Floats:
        """By sign, effect, position and section."""
        case, train = self._trains[index]
        found: Floats = others.beside[:, :, None, rows] * case.accompanied
        if case.accompanied and (clear := self._clear(case)) <= self.beam.length:
            steps = free_steps(self.beam, train, sweep.positions, clear)
            found = found + sum(others.ends[side][:, :, steps[side], rows] for side in (0, 1))
        return found

    def bounds(self, x: Floats, wanted: Flags, first: Condition, second: Condition) -> Bounds:
        trains, others = np.flatnonzero(wanted.any(axis=1)), self.others.nearly(x)
        # By condition, train, kind, pair and station.
        reserves, effects = np.zeros((2, 2, len(trains), 1, *first.reserve.shape))
        reserves[0], reserves[1] = first.reserve, second.reserve
        peaks, unmet = np.zeros((len(trains), 1, 2, 2, len(x))), reserves[1].copy()
        for number, index in enumerate(trains.tolist()):
            for rows, sweep in self._sweeps(index, x, np.flatnonzero(wanted[index]), _STEPS):
                own = sweep.single_effects(self._loads[index], self.vehicle.critical)
                beside, most = (
                    self._accompanying(index, sweep, others, rows),
                    own.max(axis=2, keepdims=True).clip(0),
                )
                conditions = less(first[:, None, rows], second[:, None, rows], beside)
                moving = in_sense(*conditions, most if beside.shape[2] == 1 else own)
                for which, each in enumerate(conditions):
                    effect = each.effect(*moving)
                    # Of positions that fail with no vehicle, take that with least in reserve.
                    worst = np.where(
                        each.reserve < 0, each.reserve, factor_at_limit(each.reserve, effect)
                    ).argmin(axis=1)[:, None]
                    for table, values in ((reserves, each.reserve), (effects, effect)):
                        table[which, number, 0][:, rows] = np.take_along_axis(values, worst, 1)[:, 0]
                peaks[number, 0][..., rows], unmet[number, 0][:, rows] = (
                    most[:, :, 0],
                    conditions[1].reserve.max(axis=1),
                )
        factor = factor_at_limit(reserves, effects).max(axis=0)
        simple = unmet + factor * greatest_effect(second, peaks[:, :, ::-1]) < 0
        factor = np.where(against_statics(self.beam, x, first, second), NEVER, factor)
        left = replace(first, reserve=reserves[0]), replace(second, reserve=reserves[1])
        return Bounds(*left, effects[0], effects[1], factor, simple, peaks.max(axis=(1, 2, 4)).T)

    def worst(
        self,
        train: Indices,
        kind: Indices,
        x: Floats,
        first: Condition,
        second: Condition,
        *,
        fine: bool = False,
    ) -> Cases:
        found, others = (
            Cases.empty(len(x)),
            (self.others.exactly if fine else self.others.nearly)(x),
        )
        for index in np.unique(train).tolist():
            for rows, sweep in self._sweeps(
                index, x, np.flatnonzero(train == index), _FINE_STEPS if fine else _STEPS
            ):
                conditions = less(first[rows], second[rows], self._accompanying(index, sweep, others, rows))
                worst = sweep.worst_single(self._loads[index], self.vehicle.critical, *conditions)
                found.put(rows, worst, fine=fine)
        return found

    def placed(self, position: Position) -> Iterator[Placed]:
        (case, train), vehicle, sheet = self._trains[position.train], self.vehicle, Sheet()
        axle_factor_working(sheet, vehicle, case.speed)
        vehicles = placed_vehicles(
            train, position.arrangements, vehicle.critical, vehicle.factors(train, case.speed)
        )
        factors = (
            ("gamma_fL", vehicle.gamma_fl),
            ("gamma_f3", self.others.traffic.gamma_f3),
            ("k_sv", self.others.shares.vehicle),
        )
        loads = [
            Load(
                effect,
                vehicle.title,
                "s",
                axle_rows(self.beam, position.x, effect, vehicles),
                factors,
                False,
                vehicles,
            )
            for effect, _ in position.senses
        ]
        text = (
            f"{case.title}, heading {train.heading}, with its front axle at {vehicles[0].axles[0].at_m:.2f} m"
        )
        traffic, at = Traffic(kind="special", description=text), position.arrangements[0].positions[0]
        if not case.accompanied:
            yield Placed(traffic, loads, sheet.steps)
            return
        # Between two of its positions the search takes the heavier traffic of the two, and so must the result.
        for reach in (0, self._shortest / _FINE_STEPS):
            steps = free_steps(self.beam, train, np.array([at - reach, at + reach]), self._clear(case)).max(
                axis=1
            )
            yield Placed(
                traffic,
                [*loads, *self.others.loads(position.x, position.senses, steps.tolist())],
                sheet.steps,
            )
