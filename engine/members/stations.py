"""The sections of a member that are checked."""

from __future__ import annotations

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
    starts, ends = np.array([(each.start, each.end) for each in layout.spans]).T
    haunches = [x for each in layout.regions if each.to_section for x in (each.from_m, each.to_m)]
    at = np.array(edges)
    fixed = np.isin(at, [0, *layout.supports, ends[-1]]) | (np.abs(at[:, None] - haunches) < 1e-3).any(axis=1)
    span, sizes = starts.searchsorted((at[:-1] + at[1:]) / 2, "right") - 1, np.diff(at)
    steps = np.maximum(ends - starts, np.diff(layout.supports).min() / 2) / _STEPS_IN_A_SPAN
    counts = np.ceil(sizes / steps[span] - 1e-9).astype(np.intp)
    piece, last = np.arange(len(counts)).repeat(counts + 1), (counts + 1).cumsum() - 1
    first, index = last - counts, np.arange(len(piece))
    x = (index - first[piece]) * (sizes / np.maximum(counts, 1))[piece] + at[piece]
    x[first], x[last] = at[:-1] + BESIDE, at[1:] - BESIDE
    traffic_x = x.copy()
    traffic_x[first], traffic_x[last] = at[:-1] + BESIDE * fixed[:-1], at[1:] - BESIDE * fixed[1:]
    return Stations(x, traffic_x, piece, span[piece], index != last[piece])
