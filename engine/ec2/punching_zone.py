"""The geometry of punching that Eurocode 2 has in common with the other companion codes."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

from engine.cs455.punching_perimeters import TOUCHING, Slab, shadows
from engine.errors import InputError
from engine.mechanics.control_perimeter import ControlPerimeter, control_perimeter
from engine.mechanics.perimeter import UNBOUNDED, Box, Patch
from engine.record import Sheet, Term, sqrt

POSITIONS = ("interior", "edge", "corner")
#: A column is at an edge when its face is nearer than this many slab thicknesses.
EDGE_WITHIN = 4
#: The widest radial spacing of shear reinforcement, and the farthest that it may start, over d.
WIDEST_RINGS, FIRST_RING = 0.75, 0.5


@dataclass(frozen=True)
class Zone:
    """A loaded area on a slab. A `column` transfers moment to it, which a wheel does not."""

    slab: Slab
    area: Patch
    column: bool = False
    #: Whether the load has already been raised for that moment, so that no code adds a factor of its own.
    factored: bool = False

    @property
    def d(self) -> float:
        return (self.slab.x.d + self.slab.y.d) / 2

    @property
    def edges(self) -> Box:
        """Those with no support before them."""
        to_edge, to_support = self.area.box.gaps(self.slab.edges), self.area.box.gaps(self.slab.supports)
        return Box(
            *((self.slab.edges if to_edge[side] < to_support[side] else UNBOUNDED)[side] for side in range(4))
        )

    def perimeter(self, distance: float, *, rounded: bool = True) -> ControlPerimeter:
        found = control_perimeter(
            self.area, distance, self.edges, shadows(self.slab, self.area), rounded=rounded
        )
        if {0, 1} <= set(found.free) or {2, 3} <= set(found.free):
            raise InputError(
                "the shortest perimeter runs from edge to edge, which is shear across a beam, not punching"
            )
        return found

    def position(self, perimeter: ControlPerimeter) -> str:
        near = [gap < EDGE_WITHIN * self.slab.depth for gap in self.area.box.gaps(self.edges)]
        beside = any(near[:2]) + any(near[2:]) if self.column else 0
        return POSITIONS[max(beside, len(perimeter.free))]

    def depth(self, sheet: Sheet, clause: str) -> Term:
        mean = (Term("d_x", self.slab.x.d) + Term("d_y", self.slab.y.d)) / 2
        return sheet.step(clause, "Mean effective depth", "d", mean, "mm")

    def ratio(self, sheet: Sheet, clause: str) -> Term:
        """The geometric mean for the two directions."""
        x, y = (
            Term(f"a_s{axis}", bars.area) / Term(f"d_{axis}", bars.d)
            for axis, bars in (("x", self.slab.x), ("y", self.slab.y))
        )
        return sheet.step(
            clause, "Mean ratio of tension steel", "rho", sqrt(x * y), note="With a_s in mm² for each mm."
        )

    def stated(
        self, sheet: Sheet, clause: str, symbol: str, distance: float, *, rounded: bool = True
    ) -> Term:
        found = self.perimeter(distance, rounded=rounded)
        note = f"With {'rounded' if rounded else 'square'} corners"
        note += (", open to the edge" if found.free else "") + (
            ", less what faces an opening" if found.clear_share < 1 - 1e-9 else ""
        )
        title = f"Perimeter {distance / self.d:.3g}d from the loaded area"
        return sheet.given(clause, title, symbol, found.length, "mm", f"{note}.")

    def face(self, sheet: Sheet, clause: str, perimeter: ControlPerimeter) -> Term:
        """u_0. At an edge or a corner, each face that runs to it counts for no more than 1.5d."""
        sizes = self.area.size_y, self.area.size_y, self.area.size_x, self.area.size_x
        free, gaps = perimeter.free, self.area.box.gaps(self.edges)
        length = sum(
            min(sizes[side], 1.5 * self.d) if any(each // 2 != side // 2 for each in free) else sizes[side]
            for side in range(4)
            if side not in free and gaps[side] > TOUCHING
        )
        share = control_perimeter(self.area, 0, UNBOUNDED, shadows(self.slab, self.area)).clear_share
        length *= share * (math.pi / 4 if self.area.circular else 1)
        return sheet.given(clause, "Perimeter at the face of the loaded area", "u_0", length, "mm")

    def steel_fault(self) -> str:
        """Why the shear reinforcement does not count, if it does not."""
        steel = self.slab.steel
        assert steel
        places = sorted(distance for distance, _ in steel.rings)
        gaps = [steel.spacing] if steel.density else [b - a for a, b in itertools.pairwise(places)]
        if steel.unanchored:
            return steel.unanchored
        if not gaps or max(gaps) > WIDEST_RINGS * self.d + 1e-6:
            return f"it needs at least two rings, no more than {WIDEST_RINGS}d apart"
        if places and places[0] > FIRST_RING * self.d + TOUCHING:
            return f"its first ring is more than {FIRST_RING}d from the loaded area"
        return ""

    def steel_area(self, start: float, length_at: Callable[[float], ControlPerimeter]) -> float:
        """The shear reinforcement within 1.5d beyond `start`. A grid counts in whole rows."""
        steel, reach = self.slab.steel, 1.5 * self.d
        assert steel
        if steel.density:
            rows = (reach + 1e-6) // steel.spacing * steel.spacing
            return steel.density * rows * length_at(start + rows / 2).length
        within = [(at, area) for at, area in steel.rings if start < at <= start + reach + 1e-6]
        return sum(area * length_at(at).clear_share for at, area in within)

    @property
    def last_ring(self) -> float | None:
        """None for a grid, which does not end."""
        return max((at for at, _ in self.slab.steel.rings), default=None) if self.slab.steel else None
