"""Exact influence lines of a continuous beam on rigid supports, with stepped stiffness and cantilevers.

Lengths are in m. Loads act down, sagging is positive, and shear is positive beside a span's left support.
One solution of the flexibility equations gives each reaction as a piecewise cubic in the load's position, and
statics gives every other influence line from those.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from engine.mechanics.arrays import Floats, Indices

#: A load this near the end of the deck is still on it.
_EDGE = 1e-9
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


class Beam:
    def __init__(
        self, supports: Sequence[float], length: float, stiffness: Sequence[tuple[float, float]] = ((0, 1),)
    ) -> None:
        """`stiffness` holds (position, flexural rigidity from there on), in order."""
        self.supports, self.length = np.array(supports, dtype=float), length
        starts, rigidities = np.array(stiffness, dtype=float).T
        changes = starts[1:][np.diff(rigidities) != 0]
        self.knots = np.unique(np.round([0, length, *supports, *changes], 9))
        middles = (self.knots[:-1] + self.knots[1:]) / 2
        rigidity = rigidities[np.searchsorted(starts, middles) - 1] / rigidities.max()
        #: Coefficients by support, piece and power of the distance into the piece.
        self.reactions = self._reactions(rigidity, middles)

    @classmethod
    def solved(cls, supports: Floats, knots: Floats, reactions: Floats) -> "Beam":
        """Put a beam together again from its stored solution."""
        beam = cls.__new__(cls)
        beam.supports, beam.length, beam.knots, beam.reactions = supports, float(knots[-1]), knots, reactions
        return beam

    @cached_property
    def symmetrical(self) -> bool:
        """Whether every influence line has its mirror image in another."""
        if not np.allclose(self.supports + self.supports[::-1], self.length, rtol=0, atol=_EDGE):
            return False
        # Four points in a piece fix its cubic.
        at = np.linspace(self.knots[:-1], self.knots[1:], 6)[1:-1].reshape(-1, 1) + 0 * self.supports
        lines = ReactionInfluence(self, np.arange(len(self.supports)))
        return np.allclose(
            lines.ordinates(at), lines.ordinates(self.length - at)[..., ::-1], rtol=0, atol=_EDGE
        )

    @cached_property
    def influence_at(self) -> Callable[[float], "Influence"]:
        """At one section. The checks that govern share few sections, so the latest are kept."""
        return lru_cache(64)(lambda x: Influence(self, np.array([x])))

    def reactions_to(self, at: Floats, supports: Indices) -> Floats:
        """Upward, for a unit load at each place, on the deck or off it. The first axis runs over `supports`."""
        piece = self.knots[1:-1].searchsorted(at)
        into, (c0, c1, c2, c3) = (
            at - self.knots[piece],
            self.reactions[supports].transpose(2, 0, 1).take(piece, 2),
        )
        result: Floats = (c0 + into * (c1 + into * (c2 + into * c3))) * ((at >= 0) & (at <= self.length))
        return result

    def _reactions(self, rigidity: Floats, middles: Floats) -> Floats:
        supports, knots, sizes = self.supports, self.knots, np.diff(self.knots)
        spans = np.diff(supports)
        span = np.clip(np.searchsorted(supports, middles) - 1, 0, len(spans) - 1)
        pieces = np.arange(len(sizes))
        # With a hinge over every internal support, a load divides between two supports by the lever rule.
        released = np.zeros((len(supports), len(sizes), 4))
        along = (knots[:-1] - supports[span]) / spans[span]
        released[span, pieces, :2] = np.stack([1 - along, -1 / spans[span]], axis=1)
        released[span + 1, pieces, :2] = np.stack([along, 1 / spans[span]], axis=1)
        if len(spans) == 1:
            return released
        # A unit moment at a hinge has the same triangular shape, between the end supports.
        hats = released[1:-1, :, :2] * ((middles > supports[0]) & (middles < supports[-1]))[:, None]
        at_gauss = hats[..., :1] + hats[..., 1:] * sizes[:, None] * _GAUSS
        flexibility = np.einsum("ipg,jpg,p->ij", at_gauss, at_gauss, sizes / 2 / rigidity)
        # By reciprocity, the hinge's rotation under a load is the deflection there under the unit moment.
        deflection = np.zeros((len(hats), len(sizes), 4))
        deflection[..., 2:] = -hats / rigidity[:, None] / [2, 6]
        slopes = np.cumsum(2 * deflection[..., 2] * sizes + 3 * deflection[..., 3] * sizes**2, axis=1)
        deflection[:, 1:, 1] = slopes[:, :-1]
        rises = np.cumsum((deflection * sizes[:, None] ** np.arange(4)).sum(axis=-1), axis=1)
        deflection[:, 1:, 0] = rises[:, :-1]
        at_supports = np.pad(rises, ((0, 0), (1, 0)))[:, np.searchsorted(knots, supports - _EDGE)]
        deflection -= np.einsum("is,spc->ipc", at_supports, released)
        moments = np.linalg.solve(flexibility, -deflection.reshape(len(hats), -1)).reshape(deflection.shape)
        shears = np.diff(np.pad(moments, ((1, 1), (0, 0), (0, 0))), axis=0) / spans[:, None, None]
        result: Floats = released + np.diff(np.pad(shears, ((1, 1), (0, 0), (0, 0))), axis=0)
        return result


class Influence:
    """The influence lines for moment and shear at several sections, none of them exactly on a support."""

    def __init__(self, beam: Beam, sections: Floats) -> None:
        self.beam, self.sections = beam, sections
        knots = beam.knots
        self._bounds = np.concatenate([[-_EDGE], knots[1:-1], [knots[-1] + _EDGE]])
        self._origins = np.concatenate([[0], knots])
        arms = np.maximum(sections[:, None] - beam.supports, 0)
        cubic = beam.reactions.reshape(len(beam.supports), -1)
        # By effect, section, side of the section, piece and power; the first and last pieces are off the deck.
        table = np.zeros((2, len(sections), 2, len(knots) + 1, 4))
        table[:, :, :, 1:-1] = (np.array([arms, arms > 0]) @ cubic).reshape(2, len(sections), 1, -1, 4)
        table[0, :, 0, 1:-1, 0] -= sections[:, None] - knots[:-1]
        table[0, :, 0, 1:-1, 1] += 1
        table[1, :, 0, 1:-1, 0] -= 1
        self._table = np.ascontiguousarray(table.reshape(2, -1, 4).transpose(2, 0, 1))
        self._pieces = len(knots) + 1

    def ordinates(self, loads_at: Floats) -> Floats:
        """Moment and shear, stacked on a new first axis. The last axis of `loads_at` runs over the sections."""
        piece = self._piece(loads_at)
        into = loads_at - self._origins.take(piece)
        row = piece + self._pieces * (2 * np.arange(len(self.sections)) + (loads_at > self.sections))
        # On one span the lines are straight.
        highest, *rest = self._table[3 if len(self.beam.supports) > 2 else 1 :: -1]
        result: Floats = highest.take(row, axis=1, mode="clip")
        for coefficients in rest:
            result *= into
            result += coefficients.take(row, axis=1, mode="clip")
        return result

    def _piece(self, loads_at: Floats) -> Indices:
        """Among a few bounds, counting those that are passed is several times as fast as searching."""
        if len(self._bounds) > 16 or loads_at.size < 1000:
            return self._bounds.searchsorted(loads_at)
        passed = np.zeros(loads_at.shape, dtype=np.uint8)
        for bound in self._bounds.tolist():
            passed += (loads_at > bound).view(np.uint8)
        return passed.astype(np.intp)

    def areas(self, starts: Floats, ends: Floats) -> Floats:
        """The effects of a unit line load on each stretch, by effect, stretch and section."""
        knots = np.clip(self.beam.knots[:, None], starts, ends)
        stretch, piece = np.nonzero(np.diff(knots, axis=0).T > 0)
        first, last = knots[piece, stretch, None], knots[piece + 1, stretch, None]
        cut = np.clip(self.sections, first, last)
        origin, size = np.stack([first + 0 * cut, cut]), np.stack([cut - first, last - cut])
        parts = self.ordinates(origin + size * _GAUSS[:, None, None, None]) * size / 2
        result: Floats = (stretch == np.arange(len(starts))[:, None]) @ parts.sum(axis=(1, 2))
        return result


class ReactionInfluence(Influence):
    """The influence line for each support's upward reaction, which stands in for both effects."""

    def __init__(self, beam: Beam, supports: Indices) -> None:
        super().__init__(beam, beam.supports[supports])
        table = np.zeros((2, len(supports), 2, self._pieces, 4))
        table[:, :, :, 1:-1] = beam.reactions[supports, None]
        self._table = np.ascontiguousarray(table.reshape(2, -1, 4).transpose(2, 0, 1))
