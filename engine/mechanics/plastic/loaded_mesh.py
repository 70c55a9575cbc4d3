"""Triangles that follow the edge of every load, so that each load is carried where it stands."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree
from shapely import Geometry, LineString

from engine.errors import SolverError
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.plastic.plan import (
    ROUNDING,
    Plan,
    chained,
    distances,
    enclosed,
    extent,
    first_near,
    joined,
    measured,
    straights,
)
from engine.mechanics.plastic.strength import Strength
from engine.mechanics.plate.mesh import Mesh
from engine.mechanics.plate.slab import Load

#: The edge of a load moves by up to this much to meet another line.
GAP = 0.001
MOST_TRIANGLES = 6000
_SPOKES = 20


class Spread(NamedTuple):
    """Loads on a mesh: kN/m² by triangle, kN/m by edge, and kN by point."""

    pressure: Floats
    line: Floats
    point: Floats


def spread(mesh: Mesh, loads: Sequence[Load]) -> Spread:
    """Each keeps its total."""
    found = Spread(np.zeros(len(mesh.triangles)), np.zeros(len(mesh.edges)), np.zeros(len(mesh.points)))
    middles, ends = mesh.corners.mean(axis=1), mesh.points[mesh.edges]
    for shape, size in loads:
        if shape.area:
            on, sizes, onto = shapely.contains_xy(shape, *middles.T), mesh.areas, found.pressure
        elif shape.length:
            away = distances(np.vstack([mesh.points, ends.mean(axis=1)]), straights([shape])).min(axis=1)
            near = away < 2 * GAP
            on = near[mesh.edges].all(axis=1) & near[len(mesh.points) :]
            sizes, onto = measured(ends)[0], found.line
        if (shape.area or shape.length) and on.any():
            onto[on] += size * extent(shape) / sizes[on].sum()
        elif not shape.is_empty:
            nearest = np.hypot(*(mesh.points - shape.centroid.coords[0]).T).argmin()
            found.point[nearest] += size * extent(shape)
    return found


def _fans(plan: Plan, strengths: Sequence[Strength], loads: Sequence[Load]) -> list[Geometry]:
    """Spokes round each point load, where the moments change with direction. They crowd by the stronger bars."""
    hubs = np.unique(shapely.get_coordinates([each for each, _ in loads if not each.length]), axis=0)
    away = np.hstack([distances(hubs, plan.segments), np.linalg.norm(hubs[:, None] - hubs, axis=-1) / 2])
    radii = 0.9 * np.where(away > GAP, away, np.inf).min(axis=1)
    circle, found = np.exp(2j * np.pi * (np.arange(_SPOKES) + 0.5) / _SPOKES).view(float).reshape(-1, 2), []
    for hub, radius, region in zip(hubs, radii, plan.region_at(hubs), strict=True):
        x, y, xy = strengths[region].moments().sum(axis=0)
        spokes = circle @ np.linalg.cholesky([[x, xy], [xy, y]] + (0.01 * (x + y) or 1) * np.eye(2)).T
        found += [LineString([hub, hub + radius * each / np.hypot(*each)]) for each in spokes]
    return found


def _strips(plan: Plan, strengths: Sequence[Strength], loads: Sequence[Load]) -> list[Geometry]:
    """Where all bars run one way, each strip along them works alone. These are the edges of the strips."""
    found = []
    corners = shapely.get_coordinates([plan.slab.outline, *(each.shape for each in loads)])
    for region, strength in zip(plan.slab.regions, strengths, strict=True):
        angles = {angle % 180 for face in strength for resistance, angle in face if resistance}
        if len(angles) == 1:
            reach = region.length * np.exp(1j * np.radians([*angles])).view(float)
            found += [LineString([each - reach, each + reach]) & region for each in corners]
    return [each for each in found if each.length]


def loaded_mesh(
    plan: Plan, strengths: Sequence[Strength], loads: Sequence[Load], size: float, extra: Floats
) -> Mesh:
    """With sides of about one `size`, where the loads leave room, and a point at each `extra` place."""
    outline, loads = plan.slab.outline, [*loads, *plan.bearings()]
    shapes = [
        *(each.shape for each in loads),
        *_fans(plan, strengths, loads),
        *_strips(plan, strengths, loads),
    ]
    points, pieces = joined(plan.segments, shapes, outline, GAP)
    if 2 * len(points) > MOST_TRIANGLES:
        raise SolverError(f"the loads need a mesh of over {MOST_TRIANGLES} triangles")
    ends, within = points[pieces], plan.lattice(size)
    along = shapely.get_coordinates(shapely.segmentize(shapely.linestrings(ends), 1.2 * size))
    points = np.vstack([points, along, within[distances(within, ends).min(axis=1) > 0.3 * size], extra])
    points = points[np.unique(first_near(points, GAP / 2))]
    return _triangulated(plan, points, chained(points, pieces, ROUNDING))


def _triangulated(plan: Plan, points: Floats, pieces: Indices) -> Mesh:
    """Delaunay's triangles, but for those that a piece crosses. The holes that they leave are filled again."""
    outline = plan.slab.outline
    far = points.mean(axis=0) + outline.length * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    simplices = Delaunay(np.vstack([points, far])).simplices
    edges = np.unique(np.sort([simplices, np.roll(simplices, 1, axis=1)], axis=0).reshape(2, -1).T, axis=0)
    edges = edges[edges[:, 1] < len(points)]
    tree = shapely.STRtree(shapely.linestrings(points[pieces]))
    edges = np.delete(edges, tree.query(shapely.linestrings(points[edges]), "crosses")[0], axis=0)
    cells = enclosed(points[np.unique(np.vstack([edges, pieces]), axis=0)], outline)
    filled = shapely.get_parts(shapely.constrained_delaunay_triangles(cells))
    corners = shapely.get_coordinates(shapely.orient_polygons(filled)).reshape(-1, 4, 2)[:, :3]
    used, triangles = np.unique(KDTree(points).query(corners)[1], return_inverse=True)
    mesh = Mesh(points[used], triangles.reshape(-1, 3), plan.region_at(corners.mean(axis=1)))
    followed = set(map(tuple, pieces.tolist())) <= set(map(tuple, used[mesh.edges].tolist()))
    if (
        not followed
        or mesh.areas.min() < 1e-12
        or abs(mesh.areas.sum() - outline.area) > GAP * outline.length
    ):
        raise SolverError("no mesh could be made to follow the slab's lines and loads")
    return mesh
