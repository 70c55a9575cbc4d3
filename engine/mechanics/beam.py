"""Exact influence lines of a continuous beam on rigid supports, with stepped stiffness, cantilevers and hinges.

Lengths are in m. Loads act down, sagging is positive, and shear is positive beside a span's left support.
One solution of the flexibility equations gives each reaction as a piecewise cubic in the load's position, and
statics gives every other influence line from those.
"""

import copy
import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from engine.mechanics.arrays import Floats, Indices

#: A load this near the end of the deck is still on it.
_EDGE = 1e-9
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


def support_shapes(supports: Floats, x: Floats) -> Floats:
    """By internal support and position: the moment that goes with a unit moment at that support alone."""
    shapes = [np.interp(x, supports, each) for each in np.eye(len(supports))[1:-1]]
    return np.reshape(shapes, (len(supports) - 2, len(x)))


def is_mechanism(supports: Sequence[float], hinges: Sequence[float]) -> bool:
    shapes = support_shapes(np.array(supports), np.array(hinges))
    return len(hinges) > len(shapes) or bool(np.linalg.matrix_rank(shapes, 1e-9) < len(hinges))


def _with_hinges(flexibility: Floats, supports: Floats, hinges: Sequence[float]) -> Floats:
    """Each hinge adds its own rotation as an unknown, and the condition that its moment is nil."""
    shapes = support_shapes(supports, np.array(hinges))
    return np.block([[flexibility, shapes], [shapes.T, np.zeros((len(hinges), len(hinges)))]])


def restraint(
    supports: Floats,
    x: Floats,
    sizes: Floats,
    rigidity: Floats,
    moment: Floats,
    hinges: Sequence[float] = (),
    settled: Floats | float = 0,
) -> Floats:
    """The sagging moment at each support that keeps a beam on them all, against the curvature of `moment`.

    Four arguments are for cells along the beam: their middles, lengths, rigidities and free sagging moments.
    """
    hats = support_shapes(supports, x)
    weighted = hats * sizes / rigidity
    kinks = -np.diff(np.diff(settled + 0 * supports) / np.diff(supports))
    matrix, size = weighted @ hats.T, float((sizes / rigidity).sum())
    known = np.pad((kinks - weighted @ moment) / size, (0, len(hinges)))
    return np.pad(np.linalg.solve(_with_hinges(matrix / size, supports, hinges), known)[: len(hats)], 1)


def restraint_effects(supports: Floats, moments: Floats, x: Floats) -> Floats:
    """The moment and the shear that go with moments at the supports, which are nil at the two ends."""
    shears = np.concatenate([[0], (moments[1:] - moments[:-1]) / (supports[1:] - supports[:-1]), [0]])
    return np.array([np.interp(x, supports, moments), shears[np.searchsorted(supports, x)]])


def net_of_haunch(effects: Floats, taper: Floats) -> Floats:
    """From moment and shear, stacked: the same with the shear that a haunch leaves to its web."""
    return np.array([effects[0], effects[1] - taper * effects[0]])


class Beam:
    hinges: tuple[float, ...] = ()
    taper: Callable[[Floats], Floats] | None = None
    #: The length over which each moving load is spread, in m.
    patch = 0.0

    def __init__(
        self,
        supports: Sequence[float],
        length: float,
        stiffness: Sequence[tuple[float, float]] = ((0, 1),),
        hinges: Sequence[float] = (),
        taper: Callable[[Floats], Floats] | None = None,
    ) -> None:
        """`stiffness` holds (position, flexural rigidity from there on), in order. The hinges must leave no mechanism.

        Where `taper` gives k at a section, its shear is what the slope of a haunch leaves to the web: V − kM.
        """
        self.supports, self.length = np.array(supports, dtype=float), length
        self.hinges, self.taper = tuple(hinges), taper
        starts, rigidities = np.array(stiffness, dtype=float).T
        changes = starts[1:][(np.diff(rigidities) != 0) & (not self.determinate)]
        self.knots = np.unique(np.round([0, length, *supports, *hinges, *changes], 9))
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

    @property
    def determinate(self) -> bool:
        return len(self.supports) == 2 + len(self.hinges)

    @property
    def bearings(self) -> Floats:
        """The supports, and then the hinges, at each of which one part bears on the other."""
        return np.array([*self.supports, *self.hinges])

    @cached_property
    def hinge_senses(self) -> Floats:
        """1 where the right part bears on the left under a uniform load; else -1."""
        if not self.hinges:
            return np.zeros(0)
        shears = Influence(self, np.array(self.hinges)).areas(np.zeros(1), np.array([self.length]))[1, 0]
        return np.where(shears < -_EDGE, -1.0, 1.0)

    def spreading(self, patch: float) -> "Beam":
        """The same, for loads that each act over a length."""
        other = Beam.solved(self.supports, self.knots, self.reactions)
        other.hinges, other.taper, other.patch = self.hinges, self.taper, patch
        return other

    @cached_property
    def symmetrical(self) -> bool:
        """Whether every influence line has its mirror image in another."""
        if not np.allclose(self.supports + self.supports[::-1], self.length, rtol=0, atol=_EDGE):
            return False
        # Four points in a piece fix its cubic.
        at = np.linspace(self.knots[:-1], self.knots[1:], 6)[1:-1].reshape(-1, 1) + 0 * self.supports
        if self.taper:
            x = np.linspace(0, self.length, 1999)[1:-1] + 1e-6
            if not np.allclose(self.taper(x), -self.taper(self.length - x)):
                return False
        lines = ReactionInfluence(self, np.arange(len(self.supports)))
        return np.allclose(
            lines.at_points(at), lines.at_points(self.length - at)[..., ::-1], rtol=0, atol=_EDGE
        )

    @cached_property
    def influence_at(self) -> Callable[[float], "Influence"]:
        """At one section. The checks that govern share few sections, so the latest are kept."""
        return lru_cache(64)(lambda x: Influence(self, np.array([x])))

    @cached_property
    def on_both_sides(self) -> Floats:
        """By power and support: `reactions`, with a piece off each end of the deck, for each side of a section."""
        return np.tile(np.pad(self.reactions.transpose(2, 0, 1), ((0, 0), (0, 0), (1, 1))), 2)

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
        hinges = np.array(self.hinges)[:, None]
        at_hinges = np.einsum("hs,spc->hpc", np.maximum(hinges - supports, 0), released)
        at_hinges[..., 0] -= (hinges - knots[:-1]) * (middles < hinges)
        at_hinges[..., 1] += middles < hinges
        matrix = _with_hinges(flexibility, supports, self.hinges)
        known = -np.concatenate([deflection, at_hinges]).reshape(len(matrix), -1)
        moments = np.linalg.solve(matrix, known)[: len(hats)].reshape(deflection.shape)
        shears = np.diff(np.pad(moments, ((1, 1), (0, 0), (0, 0))), axis=0) / spans[:, None, None]
        result: Floats = released + np.diff(np.pad(shears, ((1, 1), (0, 0), (0, 0))), axis=0)
        return result


class Influence:
    """The influence lines for moment and shear at several sections, none of them exactly on a support."""

    def __init__(self, beam: Beam, sections: Floats) -> None:
        self.beam, self.sections = beam, sections
        knots = beam.knots
        self._bounds = np.concatenate([[-_EDGE], knots[1:-1], [knots[-1] + _EDGE]])
        self._pieces, count = len(knots) + 1, len(sections)
        self._first_rows = np.arange(0, 2 * self._pieces * count, 2 * self._pieces)
        self._origins = np.empty((2 * count, self._pieces))
        self._origins[:, 0], self._origins[:, 1:] = 0, knots
        arms = np.maximum(sections[:, None] - beam.supports, 0)
        table = np.concatenate([arms, arms > 0]) @ beam.on_both_sides
        table = table.reshape(4, 2, count, 2, self._pieces)
        table[0, 0, :, 0, 1:-1] -= sections[:, None] - knots[:-1]
        table[1, 0, :, 0, 1:-1] += 1
        table[0, 1, :, 0, 1:-1] -= 1
        if beam.taper:
            table[:, 1] = net_of_haunch(table.swapaxes(0, 1), beam.taper(sections)[:, None, None])[1]
        #: By power, effect, section, side of the section and piece; the first and last pieces are off the deck.
        self._table = table

    def first_effect(self) -> "Influence":
        """Without the shear, for half the work."""
        other = copy.copy(self)
        other._table = self._table[:, :1]
        vars(other).pop("_integrals", None)
        return other

    def ordinates(self, loads_at: Floats) -> Floats:
        """Moment and shear, stacked on a new first axis. The last axis of `loads_at` runs over the sections."""
        if not (patch := self.beam.patch):
            return self.at_points(loads_at)
        before, after = (self._value(self._integrals, loads_at + each * patch / 2) for each in (-1, 1))
        return (after - before) / patch

    def at_points(self, loads_at: Floats) -> Floats:
        """As `ordinates`, for loads that are not spread. Where statics alone gives them, the lines are straight."""
        return self._value(self._table[: 2 if self.beam.determinate else 4], loads_at)

    def _value(self, table: Floats, at: Floats) -> Floats:
        row = self._rows(at)
        into = at - self._origins.take(row, mode="clip")
        highest, *rest = table.reshape(*table.shape[:2], -1)[::-1]
        result: Floats = highest.take(row, axis=1, mode="clip")
        for coefficients in rest:
            result *= into
            result += coefficients.take(row, axis=1, mode="clip")
        return result

    @cached_property
    def _integrals(self) -> Floats:
        """A table of the area under each line from the left, with one more power."""
        powers, sizes = np.arange(1, 5)[:, None, None, None, None], np.pad(np.diff(self.beam.knots), 1)
        terms, x = self._table / powers, self.sections
        areas = (terms * sizes**powers).sum(axis=0)
        table = np.concatenate([[areas.cumsum(axis=-1) - areas], terms])
        table[0, :, :, 1] += (self._value(table, x) - self._value(table, np.nextafter(x, np.inf)))[..., None]
        return table

    def _rows(self, at: Floats) -> Indices:
        """In one effect's table. Among a few bounds, counting those that are passed is quicker than searching."""
        if len(self._bounds) > 32 or at.size < 1000:
            return self._first_rows + self._pieces * (at > self.sections) + self._bounds.searchsorted(at)
        passed = (at > self.sections).view(np.uint8) * self._pieces
        for bound in self._bounds.tolist():
            passed += (at > bound).view(np.uint8)
        found: Indices = self._first_rows + passed
        return found

    def areas(self, starts: Floats, ends: Floats) -> Floats:
        """The effects of a unit line load on each stretch, by effect, stretch and section."""
        knots = np.clip(self.beam.knots[:, None], starts, ends)
        stretch, piece = np.nonzero(np.diff(knots, axis=0).T > 0)
        first, last = knots[piece, stretch, None], knots[piece + 1, stretch, None]
        cut = np.clip(self.sections, first, last)
        origin, size = np.stack([first + 0 * cut, cut]), np.stack([cut - first, last - cut])
        parts = self.at_points(origin + size * _GAUSS[:, None, None, None]) * size / 2
        result: Floats = (stretch == np.arange(len(starts))[:, None]) @ parts.sum(axis=(1, 2))
        return result


class ReactionInfluence(Influence):
    """The influence line for the upward force at some of a beam's `bearings`, which stands in for both effects."""

    def __init__(self, beam: Beam, bearings: Indices) -> None:
        super().__init__(beam, beam.bearings[bearings])
        table, count = self._table, len(beam.supports)
        if (hinged := bearings >= count).any():
            table[:, 1, hinged] *= beam.hinge_senses[bearings[hinged] - count, None, None]
        table[:, 1, ~hinged] = beam.on_both_sides[:, bearings[~hinged]].reshape(4, -1, 2, self._pieces)
        table[:, 0] = table[:, 1]
