"""A slab as straight segments that do not cross, and the loads that fall on it. Both bounds start here."""

import functools
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Geometry, LineString, Polygon

from engine.errors import SolverError
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.plastic.strength import Strength, product
from engine.mechanics.plate.slab import TOLERANCE, Load, Slab

#: A length that is only rounding.
ROUNDING = 1e-7


class FallsAlone(SolverError):
    """The fixed loads bring the slab down, whatever the multiple of the live loads."""


def homogeneous(places: Floats) -> Floats:
    """1, x and y."""
    return np.insert(places, 0, 1, axis=-1)


def measured(ends: Floats) -> tuple[Floats, Floats, Floats]:
    """The length of each line, its direction, and the direction to its left."""
    step = ends[..., 1, :] - ends[..., 0, :]
    length = np.linalg.norm(step, axis=-1)
    along = step / length[..., None]
    return length, along, along[..., ::-1] * [-1, 1]


def distances(places: Floats, ends: Floats) -> Floats:
    """By place and line."""
    length, along, left = measured(ends)
    ahead = places @ along.T - (ends[:, 0] * along).sum(axis=1)
    aside = places @ left.T - (ends[:, 0] * left).sum(axis=1)
    found: Floats = np.sqrt((ahead - ahead.clip(0, length)) ** 2 + aside**2)
    return found


def straights(shapes: Iterable[Geometry]) -> Floats:
    """The ends of every straight piece. An area lies to the left of its own."""
    parts = shapely.get_parts(shapely.orient_polygons(list(shapes)))
    lines = [*shapely.get_rings(parts), *parts[shapely.get_dimensions(parts) == 1]]
    pairs = [pair for each in lines for pair in itertools.pairwise(each.coords) if pair[0] != pair[1]]
    return np.reshape(pairs, (-1, 2, 2))


def first_near(places: Floats, reach: float) -> Indices:
    """For each place, the first that is kept within reach of it. A place is kept if that is itself."""
    found = np.arange(len(places))
    for first, second in sorted(KDTree(places).query_pairs(reach)):
        if found[first] == first and found[second] == second:
            found[second] = first
    return found


def chained(points: Floats, pieces: Indices, reach: float) -> Indices:
    """The pieces, broken at every point that is within reach."""
    found: set[tuple[int, int]] = set()
    for (start, end), near in zip(pieces, reach > distances(points, points[pieces]).T, strict=True):
        order = np.flatnonzero(near)[(points[near] @ (points[end] - points[start])).argsort()].tolist()
        found |= {(min(pair), max(pair)) for pair in itertools.pairwise(order)}
    return np.array(sorted(found))


def joined(kept: Floats, added: Sequence[Geometry], outline: Polygon, reach: float) -> tuple[Floats, Indices]:
    """Points, and pieces between them that do not cross. What is added moves to meet what is within reach.

    The kept lines stay straight: at the least kink in a free edge, a slab with no top steel has no moment.
    """
    old = shapely.multilinestrings(kept)
    pieces = straights([shapely.union_all([old, *shapely.linestrings(straights(added))])])
    places = np.vstack([pieces.reshape(-1, 2), shapely.get_coordinates(added)])
    unique, which = np.unique(places, axis=0, return_inverse=True)
    nearest = shapely.get_coordinates(shapely.shortest_line(old, shapely.points(unique)))[::2]
    moves = np.hypot(*(nearest - unique).T) < reach
    points = np.vstack([np.unique(kept.reshape(-1, 2), axis=0), nearest[moves], unique[~moves]])
    number = len(points) - len(unique) + np.argsort(~moves, kind="stable").argsort()
    used, merged = np.unique(first_near(points, reach), return_inverse=True)
    points, ends = points[used], merged[number[which[: 2 * len(pieces)]]].reshape(-1, 2)
    ends = chained(points, ends[ends[:, 0] != ends[:, 1]], reach)
    return points, ends[shapely.dwithin(outline, shapely.points(points[ends].mean(axis=1)), reach)]


@dataclass(frozen=True, eq=False)
class Plan:
    """Each array by segment has one more entry, at -1, for a line that is on no segment."""

    slab: Slab
    segments: Floats
    #: The index of the line support, or -1.
    support: Indices
    held_down: Flags
    clamped: Flags
    #: No moment crosses it: an edge or a joint.
    hinged: Flags
    #: No shear crosses it either.
    open: Flags
    #: The areas that the segments enclose, and the region of each.
    cells: tuple[Polygon, ...]
    regions: Indices

    @functools.cached_property
    def corners(self) -> Floats:
        return np.unique(self.segments.reshape(-1, 2), axis=0)

    def under(self, ends: Floats, reach: float = ROUNDING) -> Indices:
        """The segment that each line lies along, or -1."""
        away = np.maximum(distances(ends[:, 0], self.segments), distances(ends[:, 1], self.segments))
        return np.where(away.min(axis=1) < reach, away.argmin(axis=1), -1)

    def region_at(self, places: Floats) -> Indices:
        away = [shapely.distance(each, shapely.points(places)) for each in self.cells]
        found: Indices = self.regions[np.argmin(away, axis=0)]
        return found

    def bare_edges(self, strengths: Sequence[Strength]) -> Floats:
        """The unsupported edges and open joints that have next to no top steel across them."""
        ends = self.segments[(self.open & (self.support < 0))[:-1]]
        left = measured(ends)[2]
        moments = np.array([each.moments() for each in strengths])[self.region_at(ends.mean(axis=1))]
        found: Floats = ends[
            (moments[:, 1] * product(left, left)).sum(axis=1) < 1e-3 * moments.max(axis=(1, 2))
        ]
        return found

    def lattice(self, size: float) -> Floats:
        """The corners and middles of squares, set out from the slab's longest edge."""
        edges = straights([self.slab.outline])
        lengths, along, left = measured(edges)
        axes = np.array([along[lengths.argmax()], left[lengths.argmax()]])
        local = edges[:, 0] @ axes.T
        counts = 2 * np.ceil(np.ptp(local, axis=0) / size - ROUNDING).astype(int)
        steps = np.argwhere(np.indices(counts + 1).sum(axis=0) % 2 == 0)
        places: Floats = (local.min(axis=0) + steps / counts * np.ptp(local, axis=0)) @ axes
        return places[shapely.contains_xy(self.slab.outline, *places.T)]

    def on_slab(self, load: Load) -> Load:
        """The part that is on the slab. A line or a point that is just off it is moved on."""
        outline = self.slab.outline
        if shapely.get_dimensions(load.shape) == 2:
            parts = shapely.get_parts(load.shape & outline)
            return Load(shapely.union_all(parts[shapely.area(parts) > ROUNDING]), load.size)
        inner = outline.buffer(-10 * ROUNDING, join_style="mitre")
        near = load.shape & outline.buffer(TOLERANCE, join_style="mitre")
        if (load.shape & outline).length > near.length - 4 * TOLERANCE > 0:
            near = load.shape & outline

        def moved(places: Floats) -> Floats:
            return shapely.get_coordinates(shapely.shortest_line(inner, shapely.points(places)))[::2]

        parts = shapely.get_parts(shapely.transform(near, moved))
        whole = parts[shapely.get_dimensions(parts) == shapely.get_dimensions(load.shape)]
        return Load(shapely.union_all(whole), load.size)

    def gathered(self, loads: Sequence[Load]) -> list[Load]:
        """On the slab and in single parts, with patches of one pressure joined where they abut."""
        found = [each for each in loads if not each.shape.area]
        for size in sorted({each.size for each in loads}):
            patches = [each.shape for each in loads if each.size == size and each.shape.area]
            grown = shapely.union_all(shapely.buffer(patches, ROUNDING, join_style="mitre"))
            whole = grown.buffer(-ROUNDING, join_style="mitre").simplify(10 * ROUNDING)
            apart = whole.area > (1 - 1e-5) * shapely.area(patches).sum()
            fewer = shapely.get_num_coordinates(whole) < shapely.get_num_coordinates(patches).sum()
            found += [Load(each, size) for each in ([whole] if apart and fewer else patches)]
        return [
            Load(part, size)
            for shape, size in map(self.on_slab, found)
            for part in shapely.get_parts(shape)
            if size and not part.is_empty
        ]

    def bearings(self) -> list[Load]:
        """For each point support, the pressure that totals 1 kN."""
        areas = [self.on_slab(Load(each.area, 1)).shape for each in self.slab.point_supports]
        return [Load(each, 1 / (each.area or 1)) for each in areas]


def extent(shape: Geometry) -> float:
    """What a load's size is multiplied by to give kN."""
    return float(shape.area or shape.length or not shape.is_empty)


@functools.lru_cache(maxsize=8)
def plan_of(slab: Slab) -> Plan:
    points, pieces = joined(straights([slab.outline]), slab.lines(), slab.outline, TOLERANCE)
    segments = points[pieces]

    def along(line: LineString) -> Flags:
        places = shapely.points(np.linspace(segments[:, 0], segments[:, 1], 3))
        covered = np.ptp(shapely.line_locate_point(line, places), axis=0) > 0.9 * measured(segments)[0]
        return np.append(shapely.dwithin(line, places, 1.5 * TOLERANCE).all(axis=0) & covered, False)

    support = np.full(len(segments) + 1, -1)
    held_down, clamped, hinged, is_open = np.zeros((4, len(support)), bool)
    for number, (line, clamps, holds, _) in enumerate(slab.line_supports):
        on = along(line)
        support[on], clamped[on], held_down[on] = number, clamps, holds
    for joint in slab.joints:
        hinged |= along(joint.line)
        is_open |= along(joint.line) & (not joint.carries_shear)
    clamped &= ~hinged
    edge = np.append(
        shapely.dwithin(slab.outline.boundary, shapely.points(segments.mean(axis=1)), ROUNDING), False
    )
    cells = enclosed(segments, slab.outline)
    regions = np.argmax([shapely.area(shapely.intersection(each, cells)) for each in slab.regions], axis=0)
    return Plan(slab, segments, support, held_down, clamped, hinged | edge, is_open | edge, cells, regions)


def enclosed(lines: Floats, outline: Polygon) -> tuple[Polygon, ...]:
    """The parts into which lines that do not cross cut the slab. They include its edges."""
    cells = shapely.get_parts(shapely.polygonize(shapely.linestrings(lines)))
    return tuple(cells[shapely.contains(outline, shapely.point_on_surface(cells))])
