"""A slab's moments and shears for each metre, as means over a length that does not depend on the mesh.

Under a point load and at an obtuse corner an elastic plate's effects are infinite, so a grillage's grow without
limit as it is refined. Their means converge. A window that would pass an edge is moved back inside it, and
a hinge is an edge.
"""

import functools
import math
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect, combined, cross_force, moment, shear
from engine.mechanics.grillage.grid import MOMENT_AT_END, MOMENT_AT_START, SHEAR, TORQUE, Grid

Weights = list[tuple[int, float]]
_SLIVER = 1e-6
#: A mark within this share of a window's width from its centre needs no window of its own.
_BESIDE_A_MARK = 0.12


class Window(NamedTuple):
    """Where across the deck a longitudinal member's effects are taken."""

    member: int
    centre: float


def tributaries(positions: Floats, start: float, end: float) -> Floats:
    """From half-way to one neighbour to half-way to the other, by position and edge."""
    edges = np.concatenate([[start], (positions[1:] + positions[:-1]) / 2, [end]])
    return np.stack([edges[:-1], edges[1:]], axis=1)


def _window(centre: float, width: float, low: float, high: float) -> tuple[float, float]:
    width = min(max(width, 1e-3), high - low)
    start = min(max(centre - width / 2, low), high - width)
    return start, start + width


def shares(parts: Floats, centre: float, width: float) -> Floats:
    """Of a window within parts that lie end to end, the share that each part holds."""
    start, end = _window(centre, width, parts[0, 0], parts[-1, 1])
    held: Floats = np.diff(parts.clip(start, end))[:, 0]
    held[held < _SLIVER] = 0
    return held / held.sum()


def _listed(weights: Floats, first: int = 0) -> Weights:
    return [(first + index, float(weights[index])) for index in np.flatnonzero(weights).tolist()]


@dataclass(frozen=True, eq=False)
class Means:
    grid: Grid
    #: The part of the deck that each line and each cross beam stands for. A member may hold several lines.
    strips: Floats
    bays: Floats
    #: The window's length and its width. Where they are nil, each member stands alone.
    along: float
    across: float
    #: By member. A mean is taken only among neighbours of one kind, so that a stiff strip keeps what it attracts.
    kinds: Sequence[Hashable]
    #: The nodes at which the slab rests on a wall. What bends the cross beam there is the wall's to carry.
    walls: Collection[int]
    #: Across the deck, where a load is concentrated. Each has a window close to it.
    marks: Sequence[float]

    def __post_init__(self) -> None:
        """The same weights are asked for at every station."""
        for name in ("of_strips", "of_bays", "_of_panels"):
            object.__setattr__(self, name, functools.cache(getattr(self, name)))

    @functools.cached_property
    def windows(self) -> list[list[Window]]:
        """By member, its own window and then any more that are needed to cover its width and its marks."""
        members, found = self.strips.reshape(len(self.kinds), -1)[:, [0, -1]].tolist(), []
        for member, (near, far) in enumerate(members):
            count = math.ceil((far - near) / self.across - 1e-6) if self.across else 1
            centres = [near + (far - near) * (i + 0.5) / count for i in range(count)]
            # However wide the outer members are, their own windows reach the edges.
            if self.across and member in (0, len(members) - 1):
                centres = [far, *centres[:-1]] if member else [near, *centres[1:]]
            found.append([Window(member, self._inside(member, each)) for each in centres])
        for mark in self.marks if self.across else ():
            member = min(sum(far < mark for _, far in members), len(members) - 1)
            centre = self._inside(member, mark)
            alike = (each for other in self._run(member) for each in found[other])
            if min(abs(centre - each.centre) for each in alike) > _BESIDE_A_MARK * self.across:
                found[member].append(Window(member, centre))
        return found

    @property
    def _split(self) -> int:
        return len(self.strips) // len(self.kinds)

    def _run(self, member: int) -> range:
        """It, and its neighbours of the same kind."""
        first = last = member
        while first and self.kinds[first - 1] == self.kinds[member]:
            first -= 1
        while last + 1 < len(self.kinds) and self.kinds[last + 1] == self.kinds[member]:
            last += 1
        return range(first, last + 1)

    def _lines(self, member: int) -> range:
        run = self._run(member)
        return range(run.start * self._split, run.stop * self._split)

    def _inside(self, member: int, centre: float) -> float:
        strips = self.strips[self._lines(member)]
        return float(sum(_window(centre, self.across, strips[0, 0], strips[-1, 1])) / 2)

    def of_strips(self, window: Window, among: Collection[int] | None = None) -> Weights:
        """What to multiply each line's force by. With `among`, the other members are left out."""
        lines = self._lines(window.member)
        held = shares(self.strips[lines], window.centre, self.across)
        if among is not None:
            held *= [each // self._split in among for each in lines]
        return _listed(held / held.sum() / np.diff(self.strips[lines])[:, 0], lines.start)

    def for_shear(self, panel: int, sign: int) -> list[float]:
        """The centres of the windows for shear of one sign across the deck, between a member and the next.

        A wheel does most when it stands just at a window's end, so each of these ends on a line.
        """
        first = panel * self._split + self._split // 2 if panel else 0
        last = (
            len(self.strips) - 1
            if panel == len(self.kinds) - 2
            else (panel + 1) * self._split + self._split // 2
        )
        lines = self.grid.lines[first + (sign > 0) : last + (sign > 0)]
        low, high = self.grid.lines[[0, -1]].tolist()
        centres = (
            sum(_window(y - sign * self.across / 2, self.across, low, high)) / 2 for y in lines.tolist()
        )
        return list(dict.fromkeys(round(each, 6) for each in centres))

    def of_bays(self, along: float) -> Weights:
        """What to multiply each transverse member's force by."""
        bays = self.bays[nodes := self.grid.part_at(along)]
        breadths = np.diff(bays)[:, 0] / np.hypot(1, self.grid.slope)
        return _listed(shares(bays, along, self.along) / breadths, nodes.start)

    def _of_panels(self, across: float, force: int) -> list[tuple[int, int, float]]:
        """Each panel, force and weight. Nothing is known beyond the outer lines, so the window stays within them."""
        lines = self.grid.lines
        start, end = _window(across, self.across, self.strips[0, 0], self.strips[-1, 1])
        start, end = _window(
            (start + end) / 2, min(end, lines[-1]) - max(start, lines[0]), lines[0], lines[-1]
        )
        low, high = (np.clip((each - lines[:-1]) / np.diff(lines), 0, 1) for each in (start, end))
        held = (high - low) * np.diff(lines) / (end - start)
        far = held * (low + high) / 2
        parts = ((force, held),) if force != MOMENT_AT_START else ((force, held - far), (MOMENT_AT_END, far))
        return [
            (panel, each, weight) for each, weights in parts for panel, weight in _listed(weights.round(9))
        ]

    def across_the_deck(self, along: float, across: float, force: int) -> Effect:
        """In the transverse members. `MOMENT_AT_START` stands for the moment."""
        bays = [pair for pair in self.of_bays(along) if force == TORQUE or pair[0] not in self.walls]
        panels = self._of_panels(across, force)
        return Effect(
            float(along),
            tuple(
                (self.grid.transverse(node, panel, each), share * weight)
                for node, share in bays
                for panel, each, weight in panels
            ),
        )

    def moment(self, window: Window, along: float, side: int) -> Effect:
        """In the longitudinal members."""
        return combined(
            (moment(self.grid, each, along, side), weight) for each, weight in self.of_strips(window)
        )

    def shear(self, window: Window, along: float, side: int, among: Collection[int] | None = None) -> Effect:
        """In the longitudinal members. In a slab, what a cross beam hands to them is spread over its bay."""
        grid, strips = self.grid, self.of_strips(window, among)
        parts = [(shear(grid, each, along, side), weight) for each, weight in strips]
        bar, part = grid.bar_at(along, side)
        node = bar + (part > 0.5)
        if self.along and all(node not in (each.node, each.on) for each in grid.bearings):
            start, end = self.bays[node].tolist()
            change = (along - start) / (end - start) - (node == bar)
            parts += [
                (cross_force(grid, node, panel, SHEAR)._replace(along=along), sign * change * weight)
                for each, weight in strips
                for panel, sign in ((each - 1, 1), (each, -1))
                if 0 <= panel < len(grid.lines) - 1
            ]
        return combined(parts)

    def torque(self, along: float, window: Window) -> Effect:
        """In the longitudinal members."""
        places = self.grid.along[nodes := self.grid.part_at(along)]
        bars = np.stack([places[:-1], places[1:]], axis=1)
        return Effect(
            along,
            tuple(
                (self.grid.longitudinal(each, bar, TORQUE), share * weight)
                for bar, share in _listed(shares(bars, along, self.along), nodes.start)
                for each, weight in self.of_strips(window)
            ),
        )
