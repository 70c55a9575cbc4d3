"""Moments that are quadratic on each triangle, and the check that they are in balance and within yield."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.plastic.loaded_mesh import GAP, Spread
from engine.mechanics.plastic.plan import Plan, measured
from engine.mechanics.plate.mesh import Mesh

#: The control point that belongs to each pair of corners: first the corners, then the sides.
CONTROL = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
#: M_x, M_y and M_xy as a tensor.
_TENSOR = np.array([[0, 2], [2, 1]])


class Balances:
    """Numbers each place where forces must balance: the triangles, the two ends of each edge, and the corners.

    Triangles share a balance where they meet, unless an open joint parts them.
    """

    def __init__(self, plan: Plan, mesh: Mesh) -> None:
        self.mesh, count = mesh, len(mesh.triangles)
        #: By triangle and side.
        self.ends = np.stack([mesh.corners, np.roll(mesh.corners, -1, axis=1)], axis=2)
        segment = plan.under(mesh.points[mesh.edges], GAP)[mesh.sides]
        own = len(mesh.edges) + np.arange(3 * count).reshape(-1, 3)
        self.clamped = plan.clamped[segment]
        #: By triangle and side. Two sides with one number have the same moment across them; one alone has none.
        self.hinge = np.where(plan.hinged[segment] | self.clamped, own, mesh.sides)
        backwards = mesh.triangles > np.roll(mesh.triangles, -1, axis=1)
        edge_end = 2 * np.where(plan.open[segment], own, mesh.sides)[..., None] + (
            backwards[..., None] ^ [0, 1]
        )
        #: By triangle, side and end.
        self.side = count + np.unique(edge_end, return_inverse=True)[1].reshape(-1, 3, 2)
        links = self.side[..., 0].ravel(), np.roll(self.side[..., 1], 1, axis=1).ravel()
        graph = coo_array((np.ones(3 * count), links), (self.side.max() + 1,) * 2)
        groups = connected_components(graph, directed=False)[1][self.side[..., 0]]
        #: By triangle and corner.
        self.corner = self.side.max() + 1 + np.unique(groups, return_inverse=True)[1].reshape(-1, 3)
        self.count = int(self.corner.max()) + 1
        #: By balance: where its force acts, its line support or -1, and whether that holds it down.
        self.places: Floats = np.zeros((self.count, 2))
        self.support: Indices = np.full(self.count, -1)
        self.held_down: Flags = np.zeros(self.count, bool)
        self.places[:count], self.places[self.corner] = mesh.corners.mean(axis=1), mesh.corners
        self.places[self.side] = (2 * self.ends + self.ends[:, :, ::-1]) / 3
        on_side = np.dstack([self.side, self.corner, np.roll(self.corner, -1, axis=1)])
        np.maximum.at(self.support, on_side, plan.support[segment][..., None])
        self.held_down[on_side[plan.held_down[segment]]] = True

    def forces(self, loads: Spread) -> Floats:
        """By balance. What stands on an open joint is shared between its sides."""
        mesh, found = self.mesh, np.zeros(self.count)
        found[: len(mesh.areas)] = loads.pressure * mesh.areas
        on_side = (loads.line / np.bincount(mesh.sides.ravel()))[mesh.sides] * measured(self.ends)[0] / 2
        np.add.at(found, self.side, on_side[..., None])
        np.add.at(found, self.corner, (loads.point / np.bincount(mesh.triangles.ravel()))[mesh.triangles])
        return found


def squared(matrices: Floats) -> Floats:
    """The control moments of Σ share_i·share_j·block_ij, where each matrix has a 2 × 2 block for each two corners.

    If a matrix has no negative eigenvalue, that field hogs nowhere, though its control moments may.
    """
    blocks = matrices.reshape(-1, 3, 2, 3, 2).swapaxes(2, 3)[:, [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]]
    return np.stack(
        [blocks[..., 0, 0], blocks[..., 1, 1], (blocks[..., 0, 1] + blocks[..., 1, 0]) / 2], axis=-1
    )


class Unbalanced(NamedTuple):
    #: By balance, the load that the moments do not carry. On a support it is the reaction.
    forces: Floats
    #: The greatest step in the moment across an edge.
    moment: float


@dataclass(frozen=True, eq=False)
class Field:
    mesh: Mesh
    #: M_x, M_y and M_xy by triangle and control point. Every moment in a triangle is a weighted mean of its six.
    controls: Floats
    #: By triangle and face, as `Strength.moments` gives them.
    resistances: Floats

    def moments(self, triangles: Indices, places: Floats) -> Floats:
        shares = self.mesh.shares(triangles, places)
        found: Floats = np.einsum("pi,pj,pijm->pm", shares, shares, self.controls[triangles][:, CONTROL])
        return found

    def used(self, triangles: Indices, moments: Floats) -> Floats:
        """By place and face, the greatest share of the resistance in any direction."""
        root = np.linalg.inv(np.linalg.cholesky(self.resistances[triangles][..., _TENSOR]))
        on_faces = (moments[:, None] * [[1], [-1]])[..., _TENSOR]
        found = np.linalg.eigvalsh(root @ on_faces @ root.swapaxes(-1, -2))[..., -1]
        return found.astype(float)

    def most_used(self, squares: Floats) -> float:
        """Nowhere is more used than at a control point, because the criterion is convex.

        For hogging, a field that hogs nowhere is first taken away. Any `squares` are safe; good ones are closer.
        """
        values, vectors = np.linalg.eigh(squares)
        sagging = squared(vectors * values.clip(0)[:, None] @ vectors.swapaxes(1, 2))
        triangles = np.arange(len(self.controls)).repeat(6)
        faces = enumerate([self.controls, self.controls - sagging])
        return float(np.max([self.used(triangles, each.reshape(-1, 3))[:, face] for face, each in faces]))

    def unbalanced(self, balances: Balances, loads: Floats) -> Unbalanced:
        """From differences of the moments, which are exact for quadratics. It uses none of the solver's rows."""
        length, along, left = measured(balances.ends)
        triangles = np.arange(len(length)).repeat(3)

        def moment(first: Floats, second: Floats, ahead: float, aside: float = 0) -> Floats:
            places = (
                balances.ends[:, :, 0] + length[..., None] * ahead * along + aside * height[..., None] * left
            )
            tensors = self.moments(triangles, places.reshape(-1, 2))[:, _TENSOR].reshape(-1, 3, 2, 2)
            found: Floats = np.einsum("tsa,tsab,tsb->ts", first, tensors, second)
            return found

        height = 2 * self.mesh.areas[:, None] / length
        forces = loads.copy()
        for end in (0, 1):
            # The shear is ∂M_nn/∂n + ∂M_nt/∂t. Kirchhoff's has ∂M_nt/∂t again.
            bending = (moment(left, left, end, 1) - moment(left, left, end, -1)) / (2 * height)
            twisting = (moment(left, along, end + 1) - moment(left, along, end - 1)) / (2 * length)
            np.add.at(forces, balances.side[..., end], (bending + 2 * twisting) * length / 2)
            forces[: len(length)] -= ((bending + twisting) * length / 2).sum(axis=1)
            np.add.at(
                forces, np.roll(balances.corner, -end, axis=1), (1 - 2 * end) * moment(left, along, end)
            )
        sense = np.sign(np.roll(self.mesh.triangles, -1, axis=1) - self.mesh.triangles) * ~balances.clamped
        across = np.array([moment(left, left, each) for each in (0, 0.5, 1)])
        across = np.where(sense > 0, across, across[::-1]) * sense
        steps = [np.bincount(balances.hinge.ravel(), each.ravel()) for each in across]
        return Unbalanced(forces, float(np.abs(steps).max()))
