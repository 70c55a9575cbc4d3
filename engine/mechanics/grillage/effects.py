"""An effect is any weighted sum of a grillage's forces, so it has an influence surface of its own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import numpy as np

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.grid import MOMENT_AT_END, MOMENT_AT_START, SHEAR, TORQUE, Grid

#: What a load on a bar adds at a section of it, with the bar's ends held. The section has two sides.
MOMENT_BEFORE, SHEAR_BEFORE, MOMENT_AFTER, SHEAR_AFTER = range(4)


@dataclass(frozen=True, eq=False)
class Local:
    """What a load adds to an effect on its way to the longitudinal lines, by `NEAR` and by knot."""

    knots: tuple[float, ...]
    ordinates: Floats
    #: In a slab between beams, the side of a wheel's patch. The slab then spreads the torque of an overhang.
    patch: float = 0

    def shared(self) -> Local:
        """The one that is in use with the same figures, if any, so that equal effects compare equal."""
        return _IN_USE.setdefault((self.knots, self.ordinates.tobytes(), self.patch), self)


_IN_USE: WeakValueDictionary[object, Local] = WeakValueDictionary()


class Effect(NamedTuple):
    along: float
    #: Rows of the grid's forces, with their weights.
    forces: tuple[tuple[int, float], ...] = ()
    #: (line, one of the four above), with their weights.
    direct: tuple[tuple[tuple[int, int], float], ...] = ()
    #: They must share their knots.
    local: tuple[tuple[Local, float], ...] = ()

    @property
    def knots(self) -> tuple[float, ...]:
        """Empty, unless a local part needs more than the grid's."""
        return self.local[0][0].knots if self.local else ()

    def times(self, weight: float) -> Effect:
        return Effect(
            self.along,
            tuple([(row, weight * each) for row, each in self.forces]),
            tuple([(key, weight * each) for key, each in self.direct]),
            tuple([(local, weight * each) for local, each in self.local]),
        )


def _summed(pairs: Iterable[tuple[Any, float]]) -> tuple[tuple[Any, float], ...]:
    found: dict[Any, float] = defaultdict(float)
    for key, weight in pairs:
        found[key] += weight
    return tuple(found.items())


def combined(parts: Iterable[tuple[Effect, float]]) -> Effect:
    """The parts must share their position."""
    kept = [(effect, weight) for effect, weight in parts if weight]
    return Effect(
        kept[0][0].along,
        _summed((row, weight * each) for effect, weight in kept for row, each in effect.forces),
        _summed((key, weight * each) for effect, weight in kept for key, each in effect.direct),
        _summed((local, weight * each) for effect, weight in kept for local, each in effect.local),
    )


def values_of(effects: Sequence[Effect], forces: Floats) -> Floats:
    """By state and effect, where no load acts. `forces` is by state and row."""
    rows = [(index, row, weight) for index, each in enumerate(effects) for row, weight in each.forces]
    index, row, weight = np.reshape(rows, (-1, 3)).T
    parts = forces[:, row.astype(int)] * weight
    return np.array([np.bincount(index.astype(int), each, len(effects)) for each in parts], dtype=float)


def moment(grid: Grid, line: int, along: float, side: int) -> Effect:
    """In a longitudinal member, just before (−1) or after (1) a position."""
    bar, part = grid.bar_at(along, side)
    ends = ((MOMENT_AT_START, 1 - part), (MOMENT_AT_END, part))
    forces = tuple((grid.longitudinal(line, bar, force), weight) for force, weight in ends)
    return Effect(along, forces, (((line, MOMENT_AFTER if side > 0 else MOMENT_BEFORE), 1.0),))


def shear(grid: Grid, line: int, along: float, side: int) -> Effect:
    row = grid.longitudinal(line, grid.bar_at(along, side)[0], SHEAR)
    return Effect(along, ((row, 1.0),), (((line, SHEAR_AFTER if side > 0 else SHEAR_BEFORE), 1.0),))


def torque(grid: Grid, line: int, along: float, side: int) -> Effect:
    return Effect(along, ((grid.longitudinal(line, grid.bar_at(along, side)[0], TORQUE), 1.0),))


def cross_force(grid: Grid, beam: int, panel: int, force: int) -> Effect:
    along = float(grid.along[grid.cross_beams[beam].node])
    return Effect(along, ((grid.transverse(beam, panel, force), 1.0),))


def reaction(grid: Grid, bearings: list[int]) -> Effect:
    """The sum of the upward reactions at bearings of one support."""
    along = float(grid.along[grid.bearings[bearings[0]].node])
    return Effect(along, tuple((grid.reaction(each), 1.0) for each in bearings))
