"""The sections of a member that are checked."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.mechanics.arrays import Flags, Floats, Indices
from engine.members.layout import Layout

#: How far to each side of a critical position its two stations stand, in m.
BESIDE = 1e-5


@dataclass(frozen=True)
class Stations:
    """In order along the deck. A piece lies between two critical positions, so nothing steps within it."""

    x: Floats
    #: Where traffic effects are found. They step only at supports and haunches; elsewhere two stations share one.
    traffic_x: Floats
    piece: Indices
    span: Indices
    #: Whether the next station is a neighbour in the same piece.
    linked: Flags

    @classmethod
    def apart(cls, x: Sequence[float], pieces: Sequence[int]) -> Stations:
        """Stations that are no neighbours of each other."""
        at, unused = np.array(x), np.zeros(len(x), dtype=np.intp)
        return cls(at, at, np.array(pieces), unused, unused > 0)

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, index: Any) -> Stations:
        return Stations(
            self.x[index], self.traffic_x[index], self.piece[index], self.span[index], self.linked[index]
        )

    def around(self, start: float, end: float) -> Stations:
        """Those between two positions, and the next one each way."""
        low, high = np.searchsorted(self.x, [start, end])
        return self[max(low - 1, 0) : high + 1]

    def closer(self, parts: int) -> Stations:
        """With every interval in so many parts."""
        found = self.divided(np.flatnonzero(self.linked), parts)
        return found[np.append(np.diff(found.x) > 0, True)]

    def divided(self, intervals: Indices, parts: int) -> Stations:
        """New stations from each of these stations to its neighbour, both included."""
        along = np.linspace(0, 1, parts + 1)
        x, traffic_x = (
            (v[intervals, None] * (1 - along) + v[intervals + 1, None] * along).ravel()
            for v in (self.x, self.traffic_x)
        )
        piece, span = (np.repeat(each[intervals], parts + 1) for each in (self.piece, self.span))
        return Stations(x, traffic_x, piece, span, np.tile(along < 1, len(intervals)))


_STEPS_IN_A_SPAN = 16


def stations_between(layout: Layout, edges: Sequence[float]) -> Stations:
    """Both sides of every edge, and enough between them to find each peak."""
    supports, starts = layout.supports, [each.start for each in layout.spans]
    haunches = [x for each in layout.regions if each.to_section for x in (each.from_m, each.to_m)]
    fixed = [0.0, *supports, layout.spans[-1].end]
    shortest, columns = float(np.diff(supports).min()), []
    for piece, (start, end) in enumerate(itertools.pairwise(edges)):
        index = bisect.bisect(starts, (start + end) / 2) - 1
        span = layout.spans[index]
        step = max(span.end - span.start, shortest / 2) / _STEPS_IN_A_SPAN
        x = np.linspace(start, end, math.ceil((end - start) / step - 1e-9) + 1)
        traffic_x = x.copy()
        x[[0, -1]] += [BESIDE, -BESIDE]
        for side, edge in ((0, start), (-1, end)):
            if edge in fixed or any(abs(edge - each) < 1e-3 for each in haunches):
                traffic_x[side] = x[side]
        columns.append(
            (x, traffic_x, np.full(len(x), piece), np.full(len(x), index), np.arange(len(x)) < len(x) - 1)
        )
    return Stations(*(np.concatenate(column) for column in zip(*columns, strict=True)))
