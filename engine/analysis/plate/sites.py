"""Where a plate is checked, and over what window each effect is a mean."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from engine.analysis.plate.layout import Bearing, Cell, Layer, polygons, straight_pieces
from engine.analysis.plate.model import RADIUS, PlateModel
from engine.analysis.surfaces.sites import Site
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.effects import Effect
from engine.mechanics.limits import M, N, V
from engine.mechanics.plate.means import MX, MXY, MY, Window, moment_towards, shear_towards, twisting_towards
from engine.mechanics.plate.slab import TOLERANCE, LineSupport, PointSupport
from engine.place import MemberKind, Place

#: On every moment and shear, for what a mean and the spacing of the sites take from a smooth peak.
ALLOWANCE = 1.02
#: A slope is a mean over less than its window, which is made so many times as wide.
_FOR_SHEAR = math.sqrt(4 / 3)
_BESIDE = 2e-3
#: A wall crosses the road if the cosine of its skew is more than this.
_CROSSES = 0.2
#: Punching is checked this many effective depths from a point support, and shear only beyond that.
_PUNCHING = 3


class Reach(NamedTuple):
    """A support that shear in some direction flows to."""

    bearing: Bearing
    #: From its edge, in m.
    distance: float
    #: Where the direction meets it, along the deck; whether the slab ends there; and whether it bears there.
    along: float
    at_an_end: bool
    touches: bool
    #: Whether the slab's span ends on it, and is free to turn.
    simple: bool


@dataclass(eq=False, kw_only=True)
class PlateSite(Site):
    window: Window
    cell: Cell
    along_the_deck = True


@dataclass(eq=False, kw_only=True)
class MomentSite(PlateSite):
    """Its actions are M_x, M_y and M_xy."""


@dataclass(eq=False, kw_only=True)
class ShearSite(PlateSite):
    """Its actions are the shear and the moment along `angle`, as V and M; and the shear square to that, as N."""

    angle: float
    #: The place from which supports are measured.
    origin: Floats
    #: In an edge zone, its width. V then holds the twisting moment too, and there is no N.
    edge_width: float = 0


def _angle(way: Floats) -> float:
    return math.degrees(math.atan2(way[1], way[0]))


def _spaced(start: Floats, end: Floats, spacing: float, inset: float) -> Floats:
    """Evenly along a line, and clear of its ends if there is room."""
    length = float(np.hypot(*(end - start)))
    inset = min(inset, length / 2)
    along = np.linspace(inset, length - inset, math.ceil((length - 2 * inset) / spacing - 1e-6) + 1)
    return start + np.outer(along / length, end - start)


def _inset(area: Polygon, distance: float) -> shapely.Geometry:
    """By less, if the area is narrow."""
    room = shapely.maximum_inscribed_circle(area, 0.01).length
    return area.buffer(-min(distance, 0.9 * room), join_style="mitre")


class Sites:
    def __init__(self, model: PlateModel) -> None:
        self.model, self.layout, self.outline = model, model.layout, model.layout.outline
        self.windows: list[Window] = []
        self._near_edge = self.outline.buffer(-_BESIDE / 4)
        self._points = [e.shape for e in self.layout.bearings if isinstance(e.held, PointSupport)]
        self._walls = [e.shape for e in self.layout.bearings if isinstance(e.held, LineSupport)]
        self._barriers = shapely.union_all([*model.barriers, LineString()])
        self.every: list[PlateSite] = [
            *self._over_the_field(),
            *self._beside_barriers(),
            *self._beside_supports(),
            *self._along_free_edges(),
        ]

    def _made(
        self, window: Window, cell: Cell, effects: dict[int, dict[int, float]], name: str = ""
    ) -> dict[str, Any]:
        first, (x, y) = 5 * len(self.windows), window.centre.tolist()
        self.windows.append(window)
        return {
            "place": Place(
                name or cell.name, MemberKind.PLATE, round(self.layout.along((x, y)), 4), round(y, 4)
            ),
            "effects": {
                action: Effect(
                    0, tuple((first + row, ALLOWANCE * each) for row, each in weights.items() if each)
                )
                for action, weights in effects.items()
            },
            "segments": (len(self.windows) - 1,),
            "family": (cell, *(round(each / self.model.window / 1.5) for each in (x, y))),
            "window": window,
            "cell": cell,
        }

    def _moment(self, window: Window, cell: Cell) -> MomentSite:
        return MomentSite(**self._made(window, cell, dict(enumerate({each: 1.0} for each in (MX, MY, MXY)))))

    def _shear(self, place: Floats, angle: float, cell: Cell, depth: float = math.inf) -> Iterator[ShearSite]:
        """`depth` limits its window in that direction."""
        point, radius = shapely.Point(place), _FOR_SHEAR * RADIUS * self.model.window_in(cell)
        if not any(shapely.dwithin(self._points, point, (_PUNCHING - 0.1) * cell.steel_depth)):
            effects = {V: shear_towards(angle), N: shear_towards(angle + 90), M: moment_towards(angle)}
            window = Window(place, min(radius, depth), radius, angle)
            yield ShearSite(**self._made(window, cell, effects), angle=angle, origin=place)

    def main_angle(self, cell: Cell) -> float:
        """That of the most steel, as built."""
        x = cell.within(cell.start)

        def amount(layer: Layer) -> float:
            given = layer.member.builder(x).given
            return sum(each.area(given.shape) for each in given.bars) / layer.member.width(x)

        return max(cell.layers, key=amount).angle

    def _lattice(self, area: shapely.Geometry, spacing: float) -> Floats:
        """Within an area, and round its edge."""
        left, near, right, far = area.bounds
        x, y = (np.linspace(a, b, math.ceil((b - a) / spacing) + 1) for a, b in ((left, right), (near, far)))
        places = np.reshape(np.meshgrid(x, y), (2, -1))
        inner = places.T[shapely.contains_xy(area.buffer(-spacing / 3), *places)]
        edges = [_spaced(*each, spacing, 0) for each in straight_pieces(area.boundary)]
        return np.unique(np.vstack([inner, *edges, area.representative_point().coords]).round(6), axis=0)

    def _over_the_field(self) -> Iterator[PlateSite]:
        """Each is half a window clear of any edge or barrier, and some lie wherever the steel changes."""
        for face in polygons(self.outline - self._barriers.buffer(_BESIDE / 2)):
            side = self.model.window_in(
                self.layout.cells_at(np.array(face.representative_point().coords[0]))[0]
            )
            inner, spacing = _inset(face, side / 2), min(side / 2, self.layout.shortest_span / 12)
            for cell in self.layout.cells:
                # A cell that lies wholly near an edge is checked where it is.
                parts = shapely.get_parts(cell.area & inner).tolist() if cell.area.intersects(inner) else []
                for part in [e for e in parts if e.area] or [
                    _inset(e, side / 2) for e in polygons(cell.area & face)
                ]:
                    for place in self._lattice(part, spacing):
                        yield self._moment(Window(place, RADIUS * side, RADIUS * side), cell)
                    for place in self._lattice(part, 2 * side):
                        if not any(
                            shapely.dwithin(self._walls, shapely.Point(place), 3.5 * cell.steel_depth)
                        ):
                            yield from self._shear(place, self.main_angle(cell), cell)

    def _rows(self, start: Floats, end: Floats, inset: float) -> Iterator[tuple[Floats, Floats, Cell]]:
        """On each side of a line that has slab: a place on the line, the way into the slab, and the cell there."""
        way = (end - start) / np.hypot(*(end - start))
        for place in _spaced(start, end, self.model.window / 2, inset):
            for inward in (np.array([-way[1], way[0]]), np.array([way[1], -way[0]])):
                if shapely.contains_xy(self.outline, *(place + 2 * TOLERANCE * inward)):
                    for cell in self.layout.cells_at(place + 2 * TOLERANCE * inward):
                        yield place, inward, cell

    def _beside_barriers(self) -> Iterator[PlateSite]:
        """Over a wall and at a change of depth, a moment peaks on the line itself."""
        clamped = [e.line for e in self.model.plate.slab.line_supports if e.clamped]
        inner = [each for each in self._walls if not self.outline.exterior.buffer(TOLERANCE).covers(each)]
        steps = [*straight_pieces(self.model.depth_changes)]
        walls = [piece for each in dict.fromkeys([*clamped, *inner]) for piece in straight_pieces(each)]
        for number, (start, end) in enumerate([*steps, *walls]):
            for place, inward, cell in self._rows(start, end, self.model.window / 2):
                radius, angle = RADIUS * self.model.window_in(cell), _angle(inward)
                centre = place + _BESIDE * inward
                yield self._moment(Window(centre, radius / 2, radius, angle, at_centre=True), cell)
                clear = not any(shapely.dwithin(self._walls, shapely.Point(place), cell.steel_depth))
                if (
                    number < len(steps)
                    and clear
                    and shapely.contains_xy(cell.area, *(place + cell.steel_depth * inward))
                ):
                    yield from self._shear(place + cell.steel_depth * inward, angle, cell, cell.steel_depth)

    def _beside_supports(self) -> Iterator[PlateSite]:
        for bearing in self.layout.bearings:
            if isinstance(bearing.held, LineSupport):
                start, end = np.array(bearing.shape.coords)
                for place, inward, first in self._rows(start, end, self.model.window / 2):
                    edge = self._edge(bearing, self.ends_at(place, -inward, first.steel_depth))
                    for distance in edge + first.steel_depth * np.arange(1, 4):
                        yield from self._shear_within(place + distance * inward, inward, distance)
                continue
            centre, side = np.array(bearing.shape.centroid.coords[0]), math.sqrt(bearing.shape.area)
            for cell in self.layout.cells_at(centre, side / 2):
                # A reaction spreads only to the middle of the slab's depth.
                radius = RADIUS * min(side + cell.depth, self.model.window_in(cell))
                yield self._moment(Window(centre, radius, radius), cell)
            for turn in np.radians(np.arange(0, 360, 30)):
                outward = np.array([math.cos(turn), math.sin(turn)])
                distance = (
                    side / 2 / np.abs(outward).max() + _PUNCHING * self.layout.cells_at(centre)[0].steel_depth
                )
                yield from self._shear_within(centre + distance * outward, outward, distance)

    def _shear_within(self, place: Floats, inward: Floats, distance: float) -> Iterator[ShearSite]:
        """Unless it is within the zone along a free edge."""
        for cell in self.layout.cells_at(place):
            if self.outline.contains(shapely.Point(place).buffer(min(cell.depth, 0.9 * distance) / 2)):
                yield from self._shear(place, _angle(inward), cell, distance)

    def _along_free_edges(self) -> Iterator[ShearSite]:
        """6.13. There is a free edge on each side of a joint, and beside an overhang that spans one way."""
        body = shapely.union_all([e.area for e in self.layout.cells if not e.one_way], grid_size=1e-6)
        edges = shapely.union_all([body.boundary, *(each.line for each in self.layout.joints)])
        for start, end in straight_pieces(
            edges - shapely.union_all([*self._walls, LineString()]).buffer(TOLERANCE / 2)
        ):
            way = (end - start) / np.hypot(*(end - start))
            rows = [*self._rows(start, end, self.model.window / 2)]
            sides = {tuple(inward.round(6)): (inward, cell) for _, inward, cell in rows if not cell.one_way}
            for inward, first in sides.values():
                places = [place for place, own, _ in rows if own @ inward > 0]
                for place in (
                    *places,
                    *self._from_supports(LineString([start, end]), way, first.steel_depth),
                ):
                    for cell in self.layout.cells_at(place + 2 * TOLERANCE * inward, 1e-3):
                        yield from self._edge_zone(place, inward, cell) if not cell.one_way else ()

    def _from_supports(self, edge: LineString, way: Floats, d: float) -> Iterator[Floats]:
        """Along an edge, at d, 2d and 3d from each support that meets it."""
        for bearing in (each for each in self.layout.bearings if each.shape.distance(edge) < d):
            foot = np.array(shapely.shortest_line(edge, bearing.shape).coords[0])
            for sense in (-1, 1):
                clear = self._edge(bearing, self.ends_at(foot, -sense * way, d))
                places = foot + np.outer(sense * (clear + d * np.arange(1, 4)), way)
                yield from places[shapely.dwithin(edge, shapely.points(places), 1e-6)]

    def _edge_zone(self, place: Floats, inward: Floats, cell: Cell) -> Iterator[ShearSite]:
        side, point = self.model.window_in(cell), shapely.Point(place)
        if any(shapely.dwithin(self._points, point, (_PUNCHING - 0.1) * cell.steel_depth)):
            return
        ray = LineString([place + 2 * TOLERANCE * inward, place + side * inward])
        blocked = ray & shapely.union(self.model.depth_changes, self.outline.exterior)
        room = side if blocked.is_empty else blocked.distance(point)
        width, angle = min(cell.depth, side if blocked.is_empty else room), _angle(-inward) + 90
        walls = shapely.distance(self._walls, point).min(initial=math.inf)
        # At an obtuse corner, the middle of the window would otherwise lie beyond the support.
        centre = place + min(room, max(walls, 4 * TOLERANCE)) / 2 * inward
        if not shapely.contains_xy(self._near_edge, *centre):
            return
        shear = shear_towards(angle) | {
            row: -each / width for row, each in twisting_towards(angle - 90).items()
        }
        radius = _FOR_SHEAR * RADIUS * side
        window = Window(centre, min(radius, max(walls, cell.steel_depth)), radius, angle)
        made = self._made(window, cell, {V: shear, M: moment_towards(angle)}, "Edge zones")
        made["place"] = Place(
            "Edge zones", MemberKind.PLATE, round(self.layout.along(place), 4), round(place[1], 4)
        )
        yield ShearSite(**made, angle=angle, origin=place + 2 * TOLERANCE * inward, edge_width=width)

    def ends_at(self, place: Floats, way: Floats, d: float) -> bool:
        """Whether the slab's bars stop within one effective depth beyond a place."""
        beyond = LineString([place - 2 * TOLERANCE * way, place + d * way])
        joints = (each.line for each in self.layout.joints)
        return not self.outline.covers(shapely.Point(beyond.coords[1])) or any(map(beyond.crosses, joints))

    def _ends_on(self, bearing: Bearing, foot: Floats, way: Floats, d: float) -> tuple[bool, bool]:
        """Where one way meets a support: whether the bars stop there, and whether the slab is free to turn.

        Beside a side edge or a joint, some ways leave the slab though its span runs on. So others are tried too.
        """
        middle = np.array(bearing.shape.centroid.coords[0])
        if isinstance(bearing.held, PointSupport):
            ways = np.array([way, (1, 0), (-1, 0)])
            own, *along = (self.ends_at(middle + math.sqrt(bearing.shape.area) / 2 * e, e, d) for e in ways)
            return own, own and any(along)
        line = np.diff(bearing.shape.coords, axis=0)[0] / bearing.shape.length
        square = np.array([-line[1], line[0]]) * np.sign(way @ [-line[1], line[0]])
        stops = self.ends_at(foot, square, d)
        if abs(square[0]) > _CROSSES:
            stops = stops and self.ends_at(foot, np.array([1 / square[0], 0]), d)
        inward = square + line * np.sign((middle - foot) @ line)
        return stops, stops and self.ends_at(foot, inward, d)

    @staticmethod
    def _edge(bearing: Bearing, at_an_end: bool) -> float:
        """From a wall's line to its face, in m."""
        return (
            (bearing.end if at_an_end else bearing.internal).bearing_edge_mm
            / 1e3
            * isinstance(bearing.held, LineSupport)
        )

    def reaches(self, site: ShearSite, angles: Floats) -> list[Reach | None]:
        """For shear that is positive in each direction, the support that it flows to, if that is near."""
        d, found = site.cell.steel_depth, list[Reach | None]([None] * len(angles))
        ways, point = (
            -np.column_stack([np.cos(np.radians(angles)), np.sin(np.radians(angles))]),
            shapely.Point(site.origin),
        )
        for index, bearing in enumerate(self.layout.bearings):
            furthest = 3.4 * d + max(bearing.end.bearing_edge_mm, bearing.internal.bearing_edge_mm) / 1e3
            if bearing.shape.distance(point) > furthest:
                continue
            rays = shapely.linestrings(
                np.stack([site.origin + 0 * ways, site.origin + furthest * ways], axis=1)
            )
            hits = shapely.intersection(rays, bearing.shape)
            for number in np.flatnonzero(~shapely.is_empty(hits)).tolist():
                length = float(hits[number].distance(point))
                foot = site.origin + length * ways[number]
                at_an_end, simple = self._ends_on(bearing, foot, ways[number], d)
                distance = length - self._edge(bearing, at_an_end)
                if isinstance(bearing.held, LineSupport) and bearing.held.clamped:
                    at_an_end = simple = False
                if (nearest := found[number]) is None or distance < nearest.distance:
                    along, touches = self.layout.along(foot), self.model.touches(index, foot)
                    found[number] = Reach(bearing, distance, along, at_an_end, touches, simple)
        return found
