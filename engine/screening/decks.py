"""Prepared line beams laid end to end in shared arrays, so that one operation serves them all.

A *cell* is one mode at one station, and a *row* is the length from a cell to the next.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.loading.accompanying import step_of
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.screening.prepared import Prepared

#: Reactions of a continuous beam are taken as straight over this many parts of its shortest span.
_PARTS = 192
#: In single or double precision.
Real = NDArray[Any]


def _offsets(counts: Sequence[int]) -> Indices:
    return np.cumsum([0, *counts])[:-1]


def _statics(deck: Prepared, parts: int) -> Floats:
    """Lines in the load's position, for each member and part of the deck.

    They give the moment about the deck's left end of the reactions to the member's left, and their sum.
    """
    at = np.arange(parts + 1) * (deck.knots[-1] / parts)
    piece = deck.knots[1:-1].searchsorted(at)
    into, cubic = at - deck.knots[piece], deck.reactions[:, piece].T
    reactions = (cubic[0].T + into * (cubic[1].T + into * (cubic[2].T + into * cubic[3].T))).reshape(
        -1, len(at)
    )
    left = deck.supports < deck.nodes[deck.node_member.searchsorted(np.arange(len(deck.members))), None]
    values = np.array([left * deck.supports, left]) @ reactions
    slopes = (values[..., 1:] - values[..., :-1]) / at[1]
    return np.concatenate([values[..., :-1] - slopes * at[:-1], slopes]).reshape(4, -1)


class Decks:
    def __init__(self, decks: Sequence[Prepared]) -> None:
        self.each, numbers = decks, np.arange(len(decks))

        def joined(name: str) -> Floats:
            return np.concatenate([getattr(deck, name) for deck in decks], axis=-1)

        self.length = np.array([deck.beam.length for deck in decks])
        self.shortest, self.share = np.array([(deck.shortest, deck.share) for deck in decks]).T
        self.step = np.array([step_of(deck.beam) for deck in decks])
        self.continuous: Flags = np.array([len(deck.supports) > 2 for deck in decks])
        members = [len(deck.members) for deck in decks]
        stations, nodes = [len(deck.x) for deck in decks], [len(deck.nodes) for deck in decks]
        first_station, self.first_member = _offsets(stations), _offsets(members)
        # By station.
        self.deck = np.repeat(numbers, stations)
        self.x, self.traffic_x, self.along = joined("x"), joined("traffic_x"), joined("along")
        self.member: Indices = joined("member").astype(np.intp) + self.first_member[self.deck]
        self.left: Indices = joined("left").astype(np.intp) + _offsets(nodes)[self.deck]
        self.beside, self.unit, self.most = joined("beside"), joined("unit"), joined("most")
        bounds = np.array([(deck.supports[0], deck.supports[-1]) for deck in decks])
        self.cantilevered: Flags = bounds[:, 1] - bounds[:, 0] < self.length - 1e-6
        bounds = bounds[self.deck]
        self.supported: Flags = (bounds[:, 0] < self.x) & (self.x < bounds[:, 1])
        self.ends = np.concatenate([deck.ends.ravel() for deck in decks])
        #: How many steps each station's tables in `ends` hold, and where they begin.
        self.steps = np.array([deck.ends.shape[-1] for deck in decks])[self.deck]
        self.first_end = 8 * (np.cumsum(self.steps) - self.steps)
        # By node.
        self.nodes, self.node_deck = joined("nodes"), np.repeat(numbers, nodes)
        self.node_member: Indices = joined("node_member").astype(np.intp) + self.first_member[self.node_deck]
        # By cell, and by row.
        self.conditions = np.concatenate([deck.conditions.reshape(2, 3, -1) for deck in decks], axis=-1)
        self.dip = np.concatenate([deck.dip.reshape(2, -1) for deck in decks], axis=-1)
        cells = [len(deck.checks) * len(deck.x) for deck in decks]
        owner = np.repeat(numbers, cells)
        self.mode, station = np.divmod(
            np.arange(len(owner)) - _offsets(cells)[owner], np.array(stations)[owner]
        )
        self.station: Indices = station + first_station[owner]
        self.rows = np.flatnonzero(joined("linked")[self.station])
        parts = np.where(self.continuous, np.ceil(_PARTS * self.length / self.shortest), 1).astype(np.intp)
        lines = np.concatenate(list(map(_statics, decks, parts.tolist())), axis=1).T
        self._statics = {kind: np.ascontiguousarray(lines, kind) for kind in (np.float32, np.float64)}
        owner = np.repeat(numbers, members)
        self._first_part, self._per_m = (
            _offsets(parts[owner].tolist()),
            (parts / self.length)[owner] * (1 - 1e-6),
        )

    def ordinates(self, member: Indices, x: Real, at: Real, passed: Flags) -> tuple[Floats, Floats]:
        """Moment and shear at `x` for a unit load `at`, which is on the deck, and `passed` if it is to the left.

        They broadcast together, and the answer has the precision of `at`.
        """
        part = (at * self._per_m[member].astype(at.dtype)).astype(np.intp)
        part += self._first_part[member]
        lines = self._statics[at.dtype.type].take(part, 0)
        shear, left = lines[..., 3] * at, passed.astype(at.dtype)
        shear += lines[..., 1]
        shear -= left
        left -= lines[..., 2]
        left *= at
        left -= lines[..., 0]
        return left + x * shear, shear
