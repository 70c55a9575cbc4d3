"""Along the deck, every influence surface of one section is a cubic in each of the same pieces."""

import functools
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from scipy import sparse

from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.grillage.grid import Grid

_AHEAD = np.array([0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.4, 2, 3, 4.5, 7, 11, 18])
#: The distances from a section, along the deck, at which a local effect is tabulated.
NEAR = np.concatenate([-_AHEAD[::-1], [0], _AHEAD])
#: How far to each side of a step a load is put.
BESIDE = 1e-6
#: A load this near to the section, or to an end of the deck, is on it.
EDGE = 1e-9
_POWERS = np.arange(4)
#: The shares of a piece at which its cubic is fitted, and what turns the values there into coefficients.
_FITTED = np.array([0.1, 0.35, 0.65, 0.9])
_FIT = np.linalg.inv(_FITTED[:, None] ** _POWERS)


def _to_fit(edges: Floats) -> Floats:
    points: Floats = edges[:-1, None] + np.diff(edges)[:, None] * _FITTED
    return points.ravel()


def _fitted(values: Floats) -> Floats:
    """By term, from the values at the points `_to_fit`."""
    return (_FIT @ values.reshape(-1, 4, values.shape[1])).reshape(values.shape)


class Extent(Protocol):
    """A deck in plan. A place on it lies at x = along + slope × across, y = across."""

    #: The ends of the pieces.
    along: Floats
    length: float
    width: float
    slope: float

    @property
    def hinges(self) -> Sequence[float]: ...


def kept_bases(grid: Extent) -> int:
    """How many a cache may hold. The memory that each takes grows as the square of the nodes along the deck."""
    return int(np.clip(5e5 / len(grid.along) ** 2, 8, 200))


class Basis:
    """Its terms are the four powers of the share of the way along each piece."""

    def __init__(self, grid: Extent, along: float, *, local: bool) -> None:
        self.grid, self.along, self.local = grid, along, local
        near = along + np.array([-EDGE, EDGE, *(NEAR[NEAR != 0] if local else ())])
        self.edges = np.unique(np.concatenate([grid.along, near.clip(0, grid.length)]))
        self.sizes = np.diff(self.edges)
        # A cache of a method would make a cycle, and so hold its memory after it is dropped.
        self._shifted: dict[tuple[float, ...], tuple[Floats, sparse.csr_array]] = {}
        self._sampled: dict[int, tuple[Floats, sparse.csr_array]] = {}

    def _functions(self, at: Floats) -> Floats:
        """By point: the deflection and slope of each node, the four `Effect.direct`, and any of `NEAR`."""
        assert isinstance(self.grid, Grid)
        grid, rows, first = self.grid, np.arange(len(at)), 2 * len(self.grid.along)
        found = np.zeros((len(at), first + 4 + self.local * len(NEAR)))
        bar = grid.along[1:-1].searchsorted(at, "right")
        size = np.diff(grid.along)[bar]
        u = (at - grid.along[bar]) / size
        v = 1 - u
        start, end, rise = -size * u * v * v, -size * u * u * v, u * u * (1 + 2 * v)
        for index, value in enumerate((1 - rise, -start, rise, end)):
            found[rows, 2 * bar + index] = value
        for column, side in ((first, -1), (first + 2, 1)):
            own, part = grid.bar_at(self.along, side)
            passed = at < self.along + side * EDGE
            free = size * np.where(passed, u * (1 - part), part * v)
            found[:, column] = (bar == own) * (free + (1 - part) * start + part * end)
            found[:, column + 1] = (bar == own) * (v - passed + (end - start) / size)
        if self.local:
            piece = NEAR[1:-1].searchsorted(at - self.along)
            into = (at - self.along - NEAR[piece]) / np.diff(NEAR)[piece]
            within = np.abs(at - self.along) < NEAR[-1]
            found[rows, first + 4 + piece] = within * (1 - into)
            found[rows, first + 5 + piece] = within * into
        return found

    @functools.cached_property
    def cubics(self) -> Floats:
        """By term, and by each of the functions from which a surface is made."""
        return _fitted(self._functions(_to_fit(self.edges)))

    def shifted(self, shifts: tuple[float, ...]) -> tuple[Floats, sparse.csr_array]:
        """For a sum of lines, each moved back by one of the shifts: its edges, and its terms by shift and term."""
        if shifts not in self._shifted:
            edges = np.unique(np.subtract.outer(self.edges, shifts))
            terms = _fitted(np.hstack([self.at(_to_fit(edges) + each) for each in shifts]))
            self._shifted[shifts] = edges, sparse.csr_array(terms)
        return self._shifted[shifts]

    def _terms(self, points: Floats) -> tuple[Indices, Floats]:
        """By point: its piece, and the four terms of that piece."""
        piece = self.edges[1:-1].searchsorted(points, "right")
        share = ((points - self.edges[piece]) / self.sizes[piece]).clip(0, 1)
        on = (points > -EDGE) & (points < self.grid.length + EDGE)
        return piece, on[:, None] * share[:, None] ** _POWERS

    def at(self, points: Floats) -> Floats:
        """By point and term."""
        found, (piece, terms) = np.zeros((len(points), len(self.sizes), 4)), self._terms(points)
        found[np.arange(len(points)), piece] = terms
        return found.reshape(len(points), 4 * len(self.sizes))

    def over(self, starts: Floats, ends: Floats) -> Floats:
        """Integrals by stretch and term. A stretch of no length gives the value there."""
        shares = ((np.array([starts, ends])[..., None] - self.edges[:-1]) / self.sizes).clip(0, 1)
        low, high = shares[..., None].repeat(4, axis=-1).cumprod(axis=-1)
        found: Floats = ((high - low) * (self.sizes[:, None] / (_POWERS + 1))).reshape(len(starts), -1)
        if (points := starts == ends).any():
            found[points] = self.at(starts[points])
        return found

    def samples(self, parts: int) -> Floats:
        """Positions that divide each cubic into equal parts, and lie on both sides of the section."""
        points = np.append(
            self.edges[:-1, None] + self.sizes[:, None] * np.arange(parts) / parts, self.edges[-1]
        )
        points = np.append(
            points[np.abs(points - self.along) > BESIDE], self.along + np.array([-BESIDE, BESIDE])
        )
        return np.sort(points[(points >= 0) & (points <= self.grid.length)])

    def sampled(self, parts: int) -> tuple[Floats, sparse.csr_array]:
        """Those positions, and the terms there."""
        if parts not in self._sampled:
            piece, terms = self._terms(points := self.samples(parts))
            rows = terms.ravel(), (4 * piece[:, None] + _POWERS).ravel(), np.arange(0, terms.size + 1, 4)
            self._sampled[parts] = points, sparse.csr_array(rows, (len(points), 4 * len(self.sizes)))
        return self._sampled[parts]
