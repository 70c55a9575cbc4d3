"""The plan of a slab, what holds it up, and the loads on it."""

from dataclasses import dataclass
from typing import NamedTuple

import shapely
from shapely import LineString, Point, Polygon

#: Places that are closer than this are the same.
TOLERANCE = 0.02


class LineSupport(NamedTuple):
    line: LineString
    #: Whether it stops the slab turning about it.
    clamped: bool = False
    held_down: bool = False
    #: In kN/m for each metre. None if it is rigid.
    stiffness: float | None = None


class PointSupport(NamedTuple):
    """A bearing or a column. It presses evenly on its area, and lets the slab turn."""

    area: Polygon
    held_down: bool = False
    #: In kN/m. None if it is rigid.
    stiffness: float | None = None


class Joint(NamedTuple):
    """No moment crosses it."""

    line: LineString
    carries_shear: bool


class Load(NamedTuple):
    """In kN/m², kN/m or kN, as its shape has two sizes, one or none."""

    shape: Polygon | LineString | Point
    size: float


@dataclass(frozen=True, eq=False)
class Slab:
    outline: Polygon
    #: They fill the outline and do not overlap. Within each, the slab does not change.
    regions: tuple[Polygon, ...]
    line_supports: tuple[LineSupport, ...] = ()
    point_supports: tuple[PointSupport, ...] = ()
    joints: tuple[Joint, ...] = ()

    def lines(self) -> list[LineString]:
        """Those that a mesh must follow."""
        edges = [ring for each in (self.outline, *self.regions) for ring in shapely.get_rings(each)]
        return [*edges, *(each.line for each in self.line_supports), *(each.line for each in self.joints)]
