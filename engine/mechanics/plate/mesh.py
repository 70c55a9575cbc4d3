"""Triangles that fill a slab and follow its edges, supports, joints and regions."""

import functools
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay, KDTree
from shapely import LineString

from engine.errors import SolverError
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.plate.slab import TOLERANCE, Slab

#: Away from a place where the mesh is finer, a side grows by this share of the distance.
_GROWTH = 0.45
#: A point within the slab keeps this share of a side clear of any line.
_CLEAR = 0.55
_ROUNDS = 12
SizeAt = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Floats
    #: Anticlockwise. Side i of a triangle runs from its corner i to the next.
    triangles: Indices
    #: By triangle, its index among the slab's regions.
    region: Indices

    @functools.cached_property
    def corners(self) -> Floats:
        """By triangle, corner and axis."""
        return self.points[self.triangles]

    @functools.cached_property
    def areas(self) -> Floats:
        found: Floats = np.linalg.det(self.corners[:, 1:] - self.corners[:, :1]) / 2
        return found

    @functools.cached_property
    def gradients(self) -> Floats:
        """Of each corner's share of a place, by triangle, corner and axis."""
        opposite = np.roll(self.corners, -2, axis=1) - np.roll(self.corners, -1, axis=1)
        found: Floats = opposite[..., ::-1] * [-1, 1] / (2 * self.areas[:, None, None])
        return found

    @functools.cached_property
    def _sides(self) -> tuple[Indices, Indices]:
        ends = np.sort([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=0).reshape(2, -1).T
        edges, which = np.unique(ends, axis=0, return_inverse=True)
        return edges, which.reshape(-1, 3)

    @property
    def edges(self) -> Indices:
        """The two points of each, with the lower first."""
        return self._sides[0]

    @property
    def sides(self) -> Indices:
        """By triangle and side, its index among the `edges`."""
        return self._sides[1]

    def edges_on(self, line: LineString) -> Flags:
        near = shapely.dwithin(line, shapely.points(self.points), TOLERANCE)
        ends = self.points[self.edges]
        along = np.abs(np.diff(shapely.line_locate_point(line, shapely.points(ends)))[:, 0])
        found: Flags = near[self.edges].all(axis=1) & (along > 0.99 * np.hypot(*(ends[:, 1] - ends[:, 0]).T))
        return found

    @functools.cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.corners))

    def locate(self, places: Floats, reach: float = 1e-7) -> tuple[Indices, Floats]:
        """The triangle that holds each place, or -1 if it is out of `reach`; and its corners' shares of the place."""
        points, found = shapely.points(places), np.full(len(places), -1)
        place, triangle = self._tree.query(points, "intersects")
        found[place] = triangle
        off = np.flatnonzero(found < 0)
        place, triangle = self._tree.query_nearest(points[off], max_distance=reach, all_matches=False)
        found[off[place]] = triangle
        return found, self.shares(found, places)

    def shares(self, triangles: Indices, places: Floats) -> Floats:
        from_middle = places - self.corners[triangles].mean(axis=1)
        found: Floats = 1 / 3 + np.einsum("pca,pa->pc", self.gradients[triangles], from_middle)
        return found


def _network(lines: Sequence[LineString]) -> tuple[Floats, Indices]:
    """Points, and straight pieces between them that do not cross. What nearly meets is made to meet."""
    pieces = [
        pair
        for each in shapely.get_parts(shapely.union_all(lines))
        for pair in itertools.pairwise(each.coords)
    ]
    every = np.unique(np.reshape(pieces, (-1, 2)), axis=0)
    close = KDTree(every).query_pairs(TOLERANCE, output_type="ndarray")
    groups = connected_components(coo_array((np.ones(len(close)), close.T), (len(every),) * 2))[1]
    points, found = every[np.unique(groups, return_index=True)[1]], set()
    places = shapely.points(points)
    for line in shapely.linestrings(np.array(pieces)):
        near = np.flatnonzero(shapely.dwithin(line, places, TOLERANCE))
        order = near[shapely.line_locate_point(line, places[near]).argsort()].tolist()
        found |= {(min(pair), max(pair)) for pair in itertools.pairwise(order)}
    return points, np.array(sorted(found))


def _divided(points: Floats, pieces: Indices, parts: Indices) -> tuple[Floats, Indices]:
    added, found = [points], list[tuple[int, int]]()
    count = len(points)
    for (start, end), number in zip(pieces.tolist(), parts.tolist(), strict=True):
        added.append(np.linspace(points[start], points[end], number + 1)[1:-1])
        found += itertools.pairwise([start, *range(count, count + number - 1), end])
        count += number - 1
    return np.concatenate(added), np.array(found)


def _along_lines(lines: Sequence[LineString], size: float, size_at: SizeAt) -> tuple[Floats, Indices]:
    points, pieces = _network(lines)
    lengths = np.hypot(*np.diff(points[pieces], axis=1)[:, 0].T)
    parts = np.ceil(lengths / size - 1e-6).astype(np.intp)
    while parts.max() > 1:
        points, pieces = _divided(points, pieces, parts)
        ends = points[pieces]
        parts = 1 + (np.hypot(*(ends[:, 1] - ends[:, 0]).T) > 1.3 * size_at(ends.mean(axis=1)))
    return points, pieces


def _within(slab: Slab, lines: shapely.Geometry, size: float, least: float, size_at: SizeAt) -> Floats:
    """On a lattice of equal triangles, each of which is quartered where it is too large."""
    left, near, right, far = slab.outline.bounds
    axes = size * np.array([[1, 0], [0.5, math.sqrt(0.75)]])
    rows = math.ceil((far - near) / axes[1, 1] / 2) + 1
    columns = math.ceil((right - left) / size / 2) + rows
    lattice = np.reshape(np.meshgrid(np.arange(-columns, columns + 1), np.arange(-rows, rows + 1)), (2, -1)).T
    middle, steps = (
        np.array([left + right, near + far]) / 2,
        np.reshape(np.meshgrid(*[[-1, 0, 1]] * 2), (2, -1)).T,
    )
    coarse, step = lattice.astype(float), 1.0
    found = coarse
    while step * size > 1.4 * least:
        coarse = coarse[size_at(middle + coarse @ axes) < 1.2 * step * size]
        step /= 2
        coarse = np.unique((coarse[:, None] + step * steps).reshape(-1, 2), axis=0)
        coarse = coarse[size_at(middle + coarse @ axes) < 1.4 * step * size]
        found = np.unique(np.vstack([found, coarse]), axis=0)
    points: Floats = middle + found @ axes
    points = points[shapely.contains_xy(slab.outline, *points.T)]
    return points[shapely.distance(lines, shapely.points(points)) > _CLEAR * size_at(points)]


def triangulated(
    slab: Slab,
    size: float,
    finer: Sequence[tuple[float, float, float]] = (),
    lines: Sequence[LineString] = (),
) -> Mesh:
    """With sides of about one `size`, and smaller at each x, y and size in `finer`. It follows any `lines` too."""
    spots = np.reshape(finer, (-1, 3))

    def size_at(places: Floats) -> Floats:
        distances = np.linalg.norm(places[:, None] - spots[:, :2], axis=-1)
        found: Floats = (spots[:, 2] + _GROWTH * distances).min(axis=1, initial=size)
        return found

    points, pieces = _along_lines([*slab.lines(), *lines], size, size_at)
    network = shapely.multilinestrings(shapely.linestrings(points[pieces]))
    points = np.vstack([points, _within(slab, network, size, spots[:, 2].min(initial=size), size_at)])
    # Far corners keep the slab's straight edges off the hull, where rounding would make slivers of them.
    far = points.mean(axis=0) + 3 * np.ptp(points, axis=0).max() * np.array(
        [[1, 1], [1, -1], [-1, 1], [-1, -1]]
    )
    for _ in range(_ROUNDS):
        triangles = Delaunay(np.vstack([points, far])).simplices.astype(np.intp)
        sides = {frozenset(each) for i in range(3) for each in triangles[:, [i, i - 1]].tolist()}
        missing = np.array([frozenset(each) not in sides for each in pieces.tolist()])
        if not missing.any():
            return _kept(slab, points, triangles[(triangles < len(points)).all(axis=1)])
        points, pieces = _divided(points, pieces, 1 + missing)
    raise SolverError("no mesh could be made to follow the slab's lines")


def _kept(slab: Slab, points: Floats, triangles: Indices) -> Mesh:
    middles = shapely.points(points[triangles].mean(axis=1))
    on = shapely.contains(slab.outline, middles)
    region = np.argmin([shapely.distance(each, middles[on]) for each in slab.regions], axis=0)
    used, numbers = np.unique(triangles[on], return_inverse=True)
    return Mesh(points[used], numbers.reshape(-1, 3), region)
