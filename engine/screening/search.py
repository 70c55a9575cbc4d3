"""A lower bound to a vehicle's reserve factor on each of many line beams, by branch and bound.

Bounds rule out most rows, and then most boxes. The rest are divided, lowest first, until none could be lower
than a place that has been tried.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.loading.special import Speed
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.limits import NEVER
from engine.screening.boxes import BOUND, CELL, DECK, SIZE, Bounds
from engine.screening.crossing import CHUNK, Crossing

#: A box within this share of the least place, or this much of it, is not divided.
_TOLERANCE, _SMALL = 0.004, 3e-4
#: A box under this share of its row is taken at its bound.
_SMALLEST = 0.002
#: For each deck, the boxes that are divided in the first round and in any round.
_FIRST_BOXES, _MOST_BOXES, _ROUNDS = 16, 512, 40


@dataclass(frozen=True)
class Least:
    """Arrays are by deck."""

    #: No place has a lower multiple.
    bound: Floats
    #: The least multiple that was tried, with its cell, how far along the row it is, and the index of its case.
    tried: Floats
    cell: Indices
    along: Floats
    case: Indices


def _batches(tied: Flags, size: int) -> Iterator[Indices]:
    """Those with one condition go apart from those with two, since they need far less work."""
    for indices in (np.flatnonzero(~tied), np.flatnonzero(tied)):
        for start in range(0, len(indices), max(size, 1)):
            yield indices[start : start + max(size, 1)]


def _ranks(groups: Indices, values: Floats) -> Indices:
    """Each value's place in its group, from the lowest."""
    order, ranks = np.lexsort((values, groups)), np.empty(len(groups), dtype=np.intp)
    ranks[order] = np.arange(len(groups)) - groups[order].searchsorted(groups[order])
    return ranks


class _Search:
    def __init__(self, bounds: Bounds, case: int, found: Least, floor: float) -> None:
        self.bounds, self.case, self.found, self.floor = bounds, case, found, floor
        self._stretches = len(bounds.crossing.heading)

    def _limit(self) -> Floats:
        """By deck: what a bound must be under to matter."""
        tried = self.found.tried
        return np.where(tried < self.floor, -1, tried * (1 - _TOLERANCE) - _SMALL)

    def _kept(self, bound: Floats, deck: Indices) -> Flags:
        """What is set aside still bounds the answer."""
        bound = np.maximum(bound, 0)
        kept: Flags = bound < self._limit()[deck]
        close = np.flatnonzero(~kept & (bound < self.found.bound[deck]))
        np.minimum.at(self.found.bound, deck[close], bound[close])
        return kept

    def _divide(self, boxes: Floats) -> list[Floats]:
        found, quarters = self.found, []
        tied, axles = self.bounds.tied(boxes[CELL].astype(np.intp)), len(self.bounds.crossing.axles.offsets)
        for chunk in _batches(tied, 2 * CHUNK // (9 * axles)):
            tried, along, parts = self.bounds.divided(boxes[:, chunk])
            deck, cell = boxes[DECK : CELL + 1, chunk].astype(np.intp)
            # Where both ends of the lane open a step at one position, no place tried ever meets the bound.
            tried = np.where(boxes[SIZE, chunk] < _SMALLEST, parts[BOUND].reshape(4, -1).min(axis=0), tried)
            lower = tried < found.tried[deck]
            np.minimum.at(found.tried, deck, tried)
            lower &= tried == found.tried[deck]
            at = deck[lower]
            found.cell[at], found.along[at], found.case[at] = cell[lower], along[lower], self.case
            quarters.append(parts)
        return quarters

    def _opened(self, cells: Indices, limits: Floats | None) -> Floats:
        tied, size, parts = self.bounds.tied(cells), CHUNK // self._stretches, [np.empty((8, 0))]
        for rows in _batches(tied, size):
            parts.append(self.bounds.opened(cells[rows], None if limits is None else limits[rows]))
        return np.concatenate(parts, axis=1)

    def run(self, wanted: Flags) -> None:
        decks, bounds = self.bounds.decks, self.bounds.of_rows()
        owner = decks.deck[decks.station[decks.rows]]
        live = wanted[owner] & (bounds < self.found.tried[owner])
        cells, owner, bounds = decks.rows[live], owner[live], bounds[live]
        if not len(cells):
            return
        begins = np.flatnonzero(
            (np.diff(owner, prepend=-1) != 0) | (np.diff(decks.mode[cells], prepend=-1) != 0)
        )
        lowest = bounds == np.repeat(np.minimum.reduceat(bounds, begins), np.diff(begins, append=len(cells)))
        seeds = np.flatnonzero(lowest)
        self._divide(self._opened(cells[seeds[seeds.searchsorted(begins)]], None))
        kept = self._kept(bounds, owner)
        parts = [self._opened(cells[kept], self.found.tried[owner[kept]])]
        for number in range(_ROUNDS + 1):
            boxes = np.concatenate(parts, axis=1)
            boxes = boxes[:, self._kept(boxes[BOUND], boxes[DECK].astype(np.intp))]
            if not boxes.size or number == _ROUNDS:
                break
            chosen = _ranks(boxes[DECK].astype(np.intp), boxes[BOUND]) < min(
                _FIRST_BOXES << number, _MOST_BOXES
            )
            parts = [boxes[:, ~chosen], *self._divide(boxes[:, chosen])]
        np.minimum.at(self.found.bound, boxes[DECK].astype(np.intp), boxes[BOUND])


def least(crossing: Crossing, cases: Sequence[tuple[Speed, bool]], wanted: Flags, floor: float = 0) -> Least:
    """The least over the cases, for the decks that are wanted. One is given up once it is known to be under `floor`."""
    none = np.zeros(len(wanted), dtype=np.intp)
    never = np.full(len(wanted), NEVER, dtype=float)
    found = Least(never, never.copy(), none, np.zeros(len(wanted)), none.copy())
    for index, case in enumerate(cases):
        _Search(Bounds(crossing, *case), index, found, floor).run(wanted & (found.tried >= floor))
    np.minimum(found.bound, found.tried, out=found.bound)
    return found
