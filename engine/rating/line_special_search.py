"""The place and position at which a special vehicle has its least reserve factor on a line beam."""

import numpy as np

from engine.loading.accompanying import free_steps, widening_positions
from engine.loading.adverse import in_sense
from engine.loading.special import SpecialVehicle, Speed, clear_distance
from engine.loading.sweep import Sweep, Worst
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.beam import Beam, Influence
from engine.mechanics.limits import NEVER, onset
from engine.rating.line_places import Least, Places, least_multiple, less

#: Positions tried in the shortest span, while searching and for the case that governs.
_STEPS, _FINE_STEPS = 40, 240
#: Axles times positions times sections in one sweep, which bounds memory.
_SWEEP_SIZE = 400_000
_FIRST_ROWS = 4


class SpecialSearch:
    def __init__(self, beam: Beam, places: Places, vehicle: SpecialVehicle, share: float) -> None:
        self.beam, self.places, self.vehicle = beam, places, vehicle
        scale = vehicle.gamma_fl * vehicle.loading.factors.gamma_f3.value * share
        self._loads = {
            (index, speed): scale * (np.array(train.loads) * vehicle.factors(train, speed))[:, None]
            for index, train in enumerate(vehicle.trains)
            for speed in ("normal", "low")
        }
        self._shortest = float(np.diff(beam.supports).min())
        #: The furthest apart that two positions are, for the case that governs.
        self.fine_step = self._shortest / _FINE_STEPS

    def _sweep(self, train: int, x: Floats, case: tuple[Speed, bool], steps: int = _STEPS) -> Sweep:
        offsets = np.array(self.vehicle.trains[train].layout.offsets)[:, None]
        # One pitch spans the whole run, so that the positions at the section are tried only once.
        pitch = self.beam.length + offsets[-1] + 0.01
        clear = clear_distance(self.vehicle.loading, case[0])
        further = widening_positions(self.beam, self.vehicle.trains[train], clear) if case[1] else None
        return Sweep(Influence(self.beam, x), offsets, pitch, self._shortest / steps, further=further)

    def _chunks(self, train: int, rows: Indices) -> list[Indices]:
        offsets = self.vehicle.trains[train].layout.offsets
        positions = (self.beam.length + offsets[-1]) / self._shortest * _STEPS * 3 + 6 * len(offsets)
        size = max(1, int(_SWEEP_SIZE / positions / len(offsets)))
        return [rows[start : start + size] for start in range(0, len(rows), size)]

    def _standing(self, places: Places, train: int, sweep: Sweep, stations: Indices, speed: Speed) -> Floats:
        """Accompanying traffic, by sign, effect, position and station."""
        clear = clear_distance(self.vehicle.loading, speed)
        found: Floats = places.beside[:, :, None, stations]
        if clear <= self.beam.length:
            steps = free_steps(self.beam, self.vehicle.trains[train], sweep.positions, clear)
            found = found + sum(places.ends[side][:, :, steps[side], stations] for side in (0, 1))
        return found

    def _bounds(
        self, places: Places, train: int, stations: Indices, speed: Speed, accompanied: bool
    ) -> Floats:
        x = places.stations.traffic_x[stations]
        sweep = self._sweep(train, x, (speed, accompanied))
        peaks = sweep.single_effects(self._loads[train, speed], self.vehicle.critical)
        standing = self._standing(places, train, sweep, stations, speed) if accompanied else None
        if standing is None or standing.shape[2] == 1:
            peaks = peaks.max(axis=2, keepdims=True)
        first, second = (each[:, None, stations] for each in (places.first, places.second))
        if standing is not None:
            first, second = less(first, second, standing)
        effects = in_sense(first, second, peaks)
        one, two = (onset(each.reserve, each.effect(*effects)).min(axis=1) for each in (first, second))
        bound: Floats = np.maximum(one, two)
        return bound

    def worst(
        self,
        places: Places,
        train: int,
        rows: tuple[Indices, Indices],
        case: tuple[Speed, bool],
        *,
        fine: bool = False,
    ) -> Worst:
        """With coexistent effects, for each pair of mode and station."""
        sweep = self._sweep(train, places.stations.traffic_x[rows[1]], case, _FINE_STEPS if fine else _STEPS)
        first, second = places.first[rows], places.second[rows]
        if case[1]:
            first, second = less(first, second, self._standing(places, train, sweep, rows[1], case[0]))
        return sweep.worst_single(self._loads[train, case[0]], self.vehicle.critical, first, second)

    def least(self, speed: Speed, accompanied: bool, *, polish: bool = False) -> Least:
        def evaluate(places: Places, slack: Floats) -> Floats:
            every = np.arange(len(places.stations))
            values = np.array(
                [
                    np.hstack(
                        [self._bounds(places, i, rows, speed, accompanied) for rows in self._chunks(i, every)]
                    )
                    for i in range(len(self.vehicle.trains))
                ]
            )
            exact = values >= NEVER
            wanted = np.zeros_like(exact)
            wanted.flat[np.argsort(values, axis=None)[:_FIRST_ROWS]] = True
            while (wanted := wanted & ~exact).any():
                for train in np.flatnonzero(wanted.any(axis=(1, 2))).tolist():
                    for flat in self._chunks(train, np.flatnonzero(wanted[train])):
                        rows = np.divmod(flat, len(every))
                        values[train][rows] = self.worst(places, train, rows, (speed, accompanied)).multiple
                exact |= wanted
                wanted = values < values[exact].min() * (1 + slack)
            return np.where(exact, values, NEVER)

        return least_multiple(self.places, evaluate, polish=polish)
