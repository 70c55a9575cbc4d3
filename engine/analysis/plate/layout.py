"""A slab's plan, whichever way the file describes it: its cells of steel, its supports and its joints."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from engine.bridge.deck import EndSupport, InternalSupport
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.errors import Path
from engine.mechanics.arrays import Floats
from engine.mechanics.plate.slab import TOLERANCE, Joint, LineSupport, PointSupport, Slab
from engine.members.member import Member

_FAR = 1e4
#: An overhang with no bars along the deck has this share of its stiffness, so that it cannot help the slab to span.
_LIMP = 0.01


class Layer(NamedTuple):
    """The bars that run one way. Their member's positions are those along the deck."""

    member: Member
    angle: float


@dataclass(frozen=True, eq=False)
class Cell:
    """A part of the slab in which neither the sections nor their damage change."""

    name: str
    area: shapely.Geometry
    layers: tuple[Layer, ...]
    #: Along the deck.
    start: float
    end: float
    #: Whether it is an overhang whose bars are known only across the deck.
    one_way: bool = False

    def within(self, along: float) -> float:
        return min(max(along, self.start + 1e-3), self.end - 1e-3)

    @functools.cached_property
    def depth(self) -> float:
        """In m, as built."""
        return self.layers[0].member.builder(self.within(self.start)).profile.depth / 1e3

    @functools.cached_property
    def steel_depth(self) -> float:
        """In m: the greater effective depth of the two faces, and of the layers."""
        x = self.within(self.start)
        depths = (e.depth_mm / 1e3 for each in self.layers for e in each.member.builder(x).given.bars)
        return max(max(each, self.depth - each) for each in depths)

    def rigidity(self, poisson: float) -> float:
        """D of the whole concrete section (4.2.1 (1)), in kNm."""
        modulus = min(e.member.zones.at(self.within(self.start)).damage.concrete.modulus for e in self.layers)
        return (_LIMP if self.one_way else 1) * modulus * 1e3 * self.depth**3 / 12 / (1 - poisson**2)


class Bearing(NamedTuple):
    """A wall, a bearing or a column."""

    #: As an element's loads name it.
    number: int
    member: int | None
    held: LineSupport | PointSupport
    #: What the file says of it where the slab ends there, and where it runs on.
    end: EndSupport
    internal: InternalSupport
    path: Path

    @property
    def shape(self) -> shapely.Geometry:
        return self.held.line if isinstance(self.held, LineSupport) else self.held.area

    @property
    def title(self) -> str:
        return f"support {self.number}" + (f" (member {self.member})" if self.member else "")


def polygons(shape: shapely.Geometry) -> list[Polygon]:
    """Its pieces, without slivers."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [e for e in parts if isinstance(e, Polygon) and e.area > TOLERANCE * e.length / 4]


def straight_pieces(shape: shapely.Geometry) -> Iterator[tuple[Floats, Floats]]:
    """The ends of each."""
    lines = [each for each in shapely.get_parts(shape) if isinstance(each, LineString)]
    for line in shapely.get_parts(shapely.line_merge(shapely.union_all(lines))).tolist() if lines else ():
        for start, end in itertools.pairwise(np.array(line.simplify(TOLERANCE / 2).coords)):
            if np.hypot(*(end - start)) > 3 * TOLERANCE:
                yield start, end


def skewed(slope: float, start: float, end: float, near: float, far: float) -> Polygon:
    """Between two positions along the deck, and two across it."""
    return Polygon([(x + slope * y, y) for x, y in ((start, near), (end, near), (end, far), (start, far))])


def cut_along(area: shapely.Geometry, steps: Sequence[float], slope: float) -> list[shapely.Geometry]:
    """Its part between each two steps. The first and the last take all that lies beyond."""
    return [
        area & skewed(slope, *ends, -100, 100) for ends in itertools.pairwise([-_FAR, *steps[1:-1], _FAR])
    ]


def cells_of(
    name: str, area: shapely.Geometry, layers: Sequence[Layer], slope: float, *, one_way: bool = False
) -> Iterator[Cell]:
    """The area, cut wherever the steel of any layer changes."""
    steps = sorted({round(x, 6) for each in layers for x in each.member.steps})
    for (start, end), part in zip(itertools.pairwise(steps), cut_along(area, steps, slope), strict=True):
        if part.area > 1e-6:
            yield Cell(name, part, tuple(layers), start, end, one_way)


@dataclass(frozen=True, eq=False)
class SlabLayout:
    deck: Plate | Grillage
    outline: Polygon
    #: A place lies at x = along + slope × across, y = across.
    slope: float
    cells: Sequence[Cell]
    #: The line supports come first.
    bearings: Sequence[Bearing]
    joints: tuple[Joint, ...]
    poisson: float

    @functools.cached_property
    def members(self) -> list[Member]:
        return [*dict.fromkeys(layer.member for cell in self.cells for layer in cell.layers)]

    def along(self, place: Sequence[float] | Floats) -> float:
        return float(place[0] - self.slope * place[1])

    def cells_at(self, place: Floats, reach: float = 1e-6) -> list[Cell]:
        """The nearest one, and any others within reach."""
        distances = shapely.distance([each.area for each in self.cells], shapely.Point(place))
        return [
            self.cells[each] for each in np.flatnonzero(distances <= max(distances.min(), reach)).tolist()
        ]

    def slab(self, regions: Sequence[Polygon]) -> Slab:
        held = [each.held for each in self.bearings]
        lines = tuple(each for each in held if isinstance(each, LineSupport))
        points = tuple(each for each in held if isinstance(each, PointSupport))
        return Slab(self.outline, tuple(regions), lines, points, self.joints)

    def merged(self, keys: Sequence[object]) -> list[tuple[Polygon, Cell]]:
        """Given a key for each cell: the areas that have one key, each with one of its cells."""
        found = []
        for key in dict.fromkeys(keys):
            alike = [cell for cell, own in zip(self.cells, keys, strict=True) if own == key]
            whole = shapely.union_all([each.area for each in alike], grid_size=1e-6).simplify(1e-5)
            found += [
                (each, max(alike, key=lambda cell: (cell.area & each).area)) for each in polygons(whole)
            ]
        return found

    @functools.cached_property
    def of_one_depth(self) -> list[tuple[Polygon, Cell]]:
        return self.merged([(each.depth, each.one_way) for each in self.cells])

    @functools.cached_property
    def panels(self) -> list[Polygon]:
        """The parts into which lines through the supports, and the joints, cut it."""
        cuts = [each.line for each in self.joints]
        for bearing in self.bearings:
            ends = shapely.get_coordinates(bearing.shape)
            way = ends[-1] - ends[0] if isinstance(bearing.held, LineSupport) else np.array([self.slope, 1])
            middle = np.array(bearing.shape.centroid.coords[0])
            if not any(
                each.distance(bearing.shape) < 0.5 and not each.crosses(bearing.shape) for each in cuts
            ):
                cuts.append(LineString(middle + np.outer([-_FAR, _FAR], way / np.hypot(*way))))
        faces = shapely.polygonize([shapely.union_all([self.outline.exterior, *cuts], grid_size=1e-4)])
        return sorted(
            (p for e in shapely.get_parts(faces) for p in polygons(e & self.outline)),
            key=lambda e: e.centroid.coords[0],
        )

    @functools.cached_property
    def spans(self) -> list[float]:
        """Square to the supports: twice the farthest that a place in a panel is from one. Overhangs are passed over."""
        shapes, found = [each.shape for each in self.bearings], []
        for panel in self.panels:
            left, near, right, far = panel.bounds
            places = np.reshape(
                np.meshgrid(np.linspace(left, right, 41), np.linspace(near, far, 21)), (2, -1)
            )
            points = shapely.points(places.T[shapely.intersects_xy(panel, *places)])
            span = 2 * shapely.distance(shapely.union_all(shapes), points).max(initial=0)
            if np.count_nonzero(shapely.dwithin(panel, shapes, TOLERANCE)) > 1:
                found.append((span, panel.area))
        spans = [span for span, area in found if area > 0.05 * self.outline.area]
        return [max(each, 1) for each in spans or [self.outline.area**0.5]]

    @property
    def shortest_span(self) -> float:
        return min(self.spans)
