"""The sections of a line beam that are checked."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.mechanics.arrays import Flags, Floats, Indices
from engine.rating.line_shear import LineShear
from engine.rating.zones import distinct

#: How far to each side of a critical position its two stations stand, in m.
BESIDE = 1e-5
_STEPS_IN_A_MEMBER = 16


@dataclass(frozen=True)
class Stations:
    """In order along the deck. A piece lies between two critical positions, so nothing steps within it."""

    x: Floats
    #: Where traffic effects are found. They step only at supports, so elsewhere two stations share one place.
    traffic_x: Floats
    piece: Indices
    member: Indices
    #: Whether the next station is a neighbour in the same piece.
    linked: Flags

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, index: Any) -> Stations:
        return Stations(
            self.x[index], self.traffic_x[index], self.piece[index], self.member[index], self.linked[index]
        )

    def around(self, start: float, end: float) -> Stations:
        """Those between two positions, and the next one each way."""
        low, high = np.searchsorted(self.x, [start, end])
        return self[max(low - 1, 0) : high + 1]

    def divided(self, intervals: Indices, parts: int) -> Stations:
        """New stations from each of these stations to its neighbour, both included."""
        along = np.linspace(0, 1, parts + 1)
        x, traffic_x = (
            (v[intervals, None] * (1 - along) + v[intervals + 1, None] * along).ravel()
            for v in (self.x, self.traffic_x)
        )
        piece, member = (np.repeat(each[intervals], parts + 1) for each in (self.piece, self.member))
        return Stations(x, traffic_x, piece, member, np.tile(along < 1, len(intervals)))


def first_stations(shear: LineShear, further: Sequence[float] = ()) -> Stations:
    """Both sides of every critical position, and enough between them to find each peak."""
    deck = shear.deck
    fixed = [0.0, *deck.given.supports(), deck.length]
    loads = [load.at_m for load in deck.given.permanent_loads if load.at_m is not None]
    edges = distinct([*shear.edges, *loads, *shear.critical_positions(), *further], deck.length, fixed)
    edges = distinct(
        [x for piece in itertools.pairwise(edges) for x in shear.floor_positions(*piece)], deck.length, edges
    )
    columns = []
    for piece, (start, end) in enumerate(itertools.pairwise(edges)):
        index = deck.member_index((start + end) / 2)
        member = deck.members[index]
        step = max(member.end - member.start, min(deck.given.spans_m) / 2) / _STEPS_IN_A_MEMBER
        x = np.linspace(start, end, math.ceil((end - start) / step - 1e-9) + 1)
        traffic_x = x.copy()
        x[[0, -1]] += [BESIDE, -BESIDE]
        for side, edge in ((0, start), (-1, end)):
            if edge in fixed:
                traffic_x[side] = x[side]
        columns.append(
            (x, traffic_x, np.full(len(x), piece), np.full(len(x), index), np.arange(len(x)) < len(x) - 1)
        )
    return Stations(*(np.concatenate(column) for column in zip(*columns, strict=True)))
