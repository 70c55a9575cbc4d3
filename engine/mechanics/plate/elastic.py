"""A thin elastic plate, by discrete Kirchhoff triangles (Batoz, Bathe and Ho, 1980).

Each node has a deflection and two slopes. Moments are M_x, M_y and M_xy, with sagging positive and
M_n = M_x cos²θ + M_y sin²θ − 2 M_xy sinθ cosθ.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from engine.errors import SolverError
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.plate.mesh import Mesh
from engine.mechanics.plate.slab import TOLERANCE, Load, Slab

#: The corners' shares at three points, which integrate any quadratic over a triangle.
SAMPLED = np.full((3, 3), 1 / 6) + np.eye(3) / 2
#: A rigid support is a spring that is so many times as stiff as the plate beside it.
_RIGID = 1e6
#: Loads balance their reactions to this share of their size.
_BALANCE = 1e-5
_CONTACT_TRIES = 60


class Unstable(Exception):
    """Part of the slab, which holds this place, is free to move."""

    def __init__(self, place: Floats) -> None:
        self.place = place


def _nodes(mesh: Mesh, cut: Flags) -> Indices:
    """A number for each corner of each triangle. Corners share one unless `cut` edges lie between them."""
    sides, order = mesh.sides.ravel(), mesh.sides.ravel().argsort(kind="stable")
    paired = (sides[order[1:]] == sides[order[:-1]]) & ~cut[sides[order[1:]]]
    one, two = order[:-1][paired], order[1:][paired]
    following = np.arange(len(sides)) // 3 * 3 + (np.arange(len(sides)) + 1) % 3
    links = np.concatenate([one, following[one]]), np.concatenate([following[two], two])
    graph = sparse.coo_array((np.ones(len(links[0])), links), (len(sides),) * 2)
    return connected_components(graph, directed=False)[1].reshape(-1, 3).astype(np.intp)


def _curvatures(mesh: Mesh) -> Floats:
    """By triangle, sampled point, moment and freedom. The slopes are quadratic, and each side bends as a beam."""
    slopes = np.zeros((len(mesh.triangles), 6, 2, 3, 3))
    for i in range(3):
        j, slopes[:, i, :, i, 1:] = (i + 1) % 3, np.eye(2)
        side = mesh.corners[:, j] - mesh.corners[:, i]
        per_length = side / (side**2).sum(axis=1)[:, None]
        for corner, sign in ((i, -1), (j, 1)):
            slopes[:, 3 + i, :, corner, 0] = 1.5 * sign * per_length
            slopes[:, 3 + i, :, corner, 1:] = np.eye(2) / 2 - 0.75 * side[:, :, None] * per_length[:, None]
    # By point, node and corner: the rate at which each quadratic shape grows with that corner's share.
    rates = np.zeros((3, 6, 3))
    for i in range(3):
        j = (i + 1) % 3
        rates[:, i, i] = 4 * SAMPLED[:, i] - 1
        rates[:, 3 + i, i], rates[:, 3 + i, j] = 4 * SAMPLED[:, j], 4 * SAMPLED[:, i]
    second = np.einsum(
        "pnc,tca,tnbf->abtpf", rates, mesh.gradients, slopes.reshape(-1, 6, 2, 9), optimize=True
    )
    return np.stack([-second[0, 0], -second[1, 1], second[0, 1] + second[1, 0]], axis=2)


class ElasticPlate:
    def __init__(self, slab: Slab, mesh: Mesh, rigidities: Sequence[float], poisson: float) -> None:
        """`rigidities` are D of each region, in kNm."""
        self.slab, self.mesh = slab, mesh
        cuts = np.zeros((2, len(mesh.edges)), dtype=bool)
        for joint in slab.joints:
            cuts[int(joint.carries_shear) :] |= mesh.edges_on(joint.line)
        self._deflection, self._slope = (_nodes(mesh, each) for each in cuts)
        first = self._deflection.max() + 1
        self._freedoms = np.stack(
            [self._deflection, first + 2 * self._slope, first + 2 * self._slope + 1], -1
        )
        self.size, own = int(self._freedoms.max()) + 1, self._freedoms.reshape(-1, 9)
        law = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
        curvatures = _curvatures(mesh)
        moments = np.take(rigidities, mesh.region)[:, None, None, None] * (law @ curvatures)
        each = np.einsum("t,tpmf,tpmg->tfg", mesh.areas / 3, curvatures, moments, optimize=True)
        self._bending = sparse.csc_array(
            (each.ravel(), (own.repeat(9, axis=1).ravel(), np.tile(own, 9).ravel())), (self.size,) * 2
        )
        #: The places at which moments are sampled, and the area that each stands for.
        self.samples, self.sample_areas = (SAMPLED @ mesh.corners).reshape(-1, 2), mesh.areas.repeat(3) / 3
        #: For each of the three moments, by sample and freedom.
        self.moments = [self._rows(moments[:, :, i].reshape(-1, 9), own.repeat(3, axis=0)) for i in range(3)]
        self._hold()
        self._factorise(np.ones(len(self.springs), dtype=bool))

    def _rows(self, values: Floats, freedoms: Indices) -> sparse.csr_array:
        starts = np.arange(len(values) + 1) * values.shape[1]
        return sparse.csr_array((values.ravel(), freedoms.ravel(), starts), (len(values), self.size))

    def _hold(self) -> None:
        """Every support becomes springs: one at each node of a line, and one under the whole of a point support."""
        mesh, rigid = self.mesh, _RIGID * self._bending.diagonal()
        rows, figures, self._clamps = [], [], np.zeros(self.size)
        for number, support in enumerate(self.slab.line_supports):
            on = mesh.edges_on(support.line)
            triangle, side = np.nonzero(on[mesh.sides])
            ends = self._freedoms[triangle[:, None], (side[:, None] + np.arange(2)) % 3]
            places = mesh.corners[triangle[:, None], (side[:, None] + np.arange(2)) % 3]
            lengths = (
                np.hypot(*(places[:, 1] - places[:, 0]).T)
                / np.bincount(mesh.sides.ravel())[mesh.sides[triangle, side]]
            )
            nodes, first, which = np.unique(ends[..., 0], return_index=True, return_inverse=True)
            springs = (support.stiffness or 0) * np.bincount(which.ravel(), lengths.repeat(2) / 2)
            rows.append(self._rows(np.ones((len(nodes), 1)), nodes[:, None]))
            springs = springs if support.stiffness else rigid[nodes]
            figures += [
                (number, k, support.held_down, *at)
                for k, at in zip(springs, places.reshape(-1, 2)[first], strict=True)
            ]
            self._clamps[ends[..., 1:]] += rigid[ends[..., 1:]] * support.clamped
        for number, point in enumerate(self.slab.point_supports, len(self.slab.line_supports)):
            mean = self.forces([Load(point.area, 1)])
            rows.append(sparse.csr_array(mean[None] / mean[: self._deflection.max() + 1].sum()))
            figures.append(
                (
                    number,
                    point.stiffness or rigid[mean.argmax()],
                    point.held_down,
                    *point.area.centroid.coords[0],
                )
            )
        table = np.reshape(figures, (-1, 5))
        self._sinks = sparse.csr_array(sparse.vstack(rows))
        #: By spring: the index of its support, with the line supports first; its stiffness; and where it stands.
        self.owners, self.springs, self.spring_places = table[:, 0].astype(np.intp), table[:, 1], table[:, 3:]
        self._held_down = table[:, 2] > 0

    def _factorise(self, touching: Flags) -> None:
        self.touching, springs = touching, sparse.diags_array(self.springs * touching)
        #: The upward force of each spring, by spring and freedom.
        self.reactions = sparse.csr_array(springs @ self._sinks)
        stiffness = self._bending + self._sinks.T @ self.reactions + sparse.diags_array(self._clamps)
        # A trace of stiffness lets a mechanism be solved for, so that it can be found and named.
        trace = sparse.diags_array(1e-14 * self._bending.diagonal())
        self._factors = splu(
            sparse.csc_array(stiffness + trace),
            "MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        probe = np.random.default_rng(0).normal(size=self.size) * self._bending.diagonal() ** 0.5
        shape = self.solve(probe)
        if shape @ trace @ shape > 0.01 * shape @ probe:
            moved = np.abs(shape[self._deflection]).sum(axis=1).argmax()
            raise Unstable(self.mesh.corners[moved].mean(axis=0))

    def solve(self, forces: Floats) -> Floats:
        """The freedoms, from the forces on them, which may have several columns."""
        found: Floats = self._factors.solve(forces)
        return found

    def balanced(self, forces: Floats) -> Floats:
        """As `solve`, once the reactions are found to add up to the loads."""
        shapes, downward = self.solve(forces), forces[: self._deflection.max() + 1]
        errors = (self.reactions @ shapes).sum(axis=0) - downward.sum(axis=0)
        if np.any(np.abs(errors) > _BALANCE * np.abs(downward).sum(axis=0) + 1e-9):
            raise SolverError("the reactions of the plate do not balance its loads")
        return shapes

    def clamping(self, shape: Floats) -> tuple[Floats, Floats]:
        """By clamped node and axis: its place, and the moment that holds its slope."""
        slopes, first = np.unique(self._freedoms[..., 1], return_index=True)
        held = self._clamps[slopes] > 0
        moments = (self._clamps * shape)[slopes[held, None] + np.arange(2)]
        return self.mesh.corners.reshape(-1, 2)[first[held]], moments

    def rest_under(self, forces: Floats) -> None:
        """Let it lift wherever a support that is not held down would have to pull.

        A support that it would leave altogether is held after all, since a little more load could bring it back.
        """
        held = self._held_down
        for _ in range(_CONTACT_TRIES):
            touching = held | (self._sinks @ self.solve(forces) >= 0)
            if np.array_equal(touching, self.touching):
                if not (left := ~np.isin(self.owners, self.owners[touching])).any():
                    return
                held, touching = held | left, touching | left
            self._factorise(touching)
        raise SolverError("no way was found for the plate to rest on its supports")

    def deflections(self, triangles: Indices, shares: Floats) -> sparse.csr_array:
        """By place and freedom. It is a cubic within each triangle, and exact for any quadratic."""
        corners, values = self.mesh.corners[triangles], np.zeros((len(triangles), 3, 3))
        middle = 6 * shares.prod(axis=1)
        values[..., 0] = shares**3 - middle[:, None] / 6
        for i, j in itertools.permutations(range(3), 2):
            weight = 3 * shares[:, i] ** 2 * shares[:, j] + middle / 4
            values[:, i, 0] += weight
            values[:, i, 1:] += weight[:, None] * (corners[:, j] - corners[:, i]) / 3
        return self._rows(values.reshape(-1, 9), self._freedoms[triangles].reshape(-1, 9))

    def forces(self, loads: Sequence[Load]) -> Floats:
        """On the freedoms. What lies off the slab is left out."""
        found = np.zeros(self.size)
        for load in loads:
            places, weights = self._points_of(load.shape)
            triangles, shares = self.mesh.locate(places, TOLERANCE)
            found += load.size * (weights * (triangles >= 0)) @ self.deflections(triangles, shares)
        return found

    def _points_of(self, shape: shapely.Geometry) -> tuple[Floats, Floats]:
        """Places that stand for it, with the area or the length of each."""
        if isinstance(shape, shapely.Point):
            return np.array(shape.coords), np.ones(1)
        if isinstance(shape, shapely.LineString):
            count = math.ceil(4 * shape.length / math.sqrt(np.median(self.mesh.areas)))
            along = shapely.line_interpolate_point(shape, (np.arange(count) + 0.5) / count, normalized=True)
            return shapely.get_coordinates(along), np.full(count, shape.length / count)
        cells = shapely.polygons(self.mesh.corners)
        whole = shapely.covers(shape.buffer(1e-6), cells)
        parts = shapely.intersection(shape, cells[~whole & shapely.intersects(shape, cells)])
        parts = parts[shapely.area(parts) > 1e-12]
        places = self.samples[whole.repeat(3)], shapely.get_coordinates(shapely.centroid(parts))
        return np.vstack(places), np.append(self.sample_areas[whole.repeat(3)], shapely.area(parts))
