"""A linear elastic plane frame of straight elements, in kN and m.

X runs right and Y up. Compression is positive, and so is a moment that stretches the right-hand side of an element,
looking from its start to its end. Shear is that moment's slope. A curved or tapering member is many short elements.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from engine.errors import InputError
from engine.mechanics.arrays import Flags, Floats, Indices

#: Loads and reactions must balance to within this share of the loads.
_BALANCE = 1e-5
_ACROSS = np.array([1, 2, 4, 5])
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_PAIR = np.array([[1, -1], [-1, 1]])


@dataclass
class FrameLoads:
    """Every array is by load case first."""

    #: By element and axis: a force that is spread evenly along it.
    spread: Floats
    #: By node: forces along X and Y, and an anticlockwise moment.
    at_nodes: Floats
    #: By element: the stretch and the curvature that it would take if it were free.
    strains: Floats
    #: By node: how far its support, or the far end of its spring, moves.
    moved: Floats


class Solution(NamedTuple):
    #: By load case, element, end and N, V or M.
    actions: Floats
    #: By load case, node and direction, springs included.
    reactions: Floats


class PlaneFrame:
    def __init__(
        self,
        nodes: Floats,
        ends: Indices,
        rigidities: Floats,
        held: Flags,
        springs: Floats | None = None,
        pinned: Sequence[tuple[int, int]] = (),
    ) -> None:
        """`rigidities` are EA and EI, by element. `held` and `springs` are by node and direction.

        `pinned` lists the elements, each with one of its ends, that turn freely about a node.
        """
        self.nodes, self.ends, self.rigidities = nodes, ends, rigidities
        #: By node and direction: the stiffness of what holds it, which is infinite if that is rigid.
        self.restraints, self.pinned = np.where(held, np.inf, 0 if springs is None else springs), pinned
        vectors = nodes[ends[:, 1]] - nodes[ends[:, 0]]
        self.lengths: Floats = np.hypot(*vectors.T)
        self.middles: Floats = nodes[ends].mean(axis=1)
        cos, sin = vectors.T / self.lengths
        turn = np.array([[cos, sin, 0 * cos], [-sin, cos, 0 * cos], [0 * cos, 0 * cos, 1 + 0 * cos]])
        self._turn = np.zeros((len(ends), 6, 6))
        self._turn[:, :3, :3] = self._turn[:, 3:, 3:] = turn.transpose(2, 0, 1)
        self._freedoms = (3 * ends[..., None] + np.arange(3)).reshape(-1, 6)
        for index, (element, end) in enumerate(pinned):
            self._freedoms[element, 3 * end + 2] = held.size + index
        self._free = np.append(~held, np.ones(len(pinned), dtype=bool))
        self._springs = np.pad((0.0 * held if springs is None else springs).ravel(), (0, len(pinned)))
        scale = self.lengths[:, None] ** np.array([0, 1, 0, 1])
        self._local = np.zeros_like(self._turn)
        self._local[:, ::3, ::3] = np.multiply.outer(rigidities[:, 0] / self.lengths, _PAIR)
        self._local[:, _ACROSS[:, None], _ACROSS] = (
            np.multiply.outer(rigidities[:, 1] / self.lengths**3, _BENDING)
            * scale[:, None]
            * scale[..., None]
        )
        self._stiffness = self._assembled(self._local)
        self._matrix = (self._stiffness + sparse.diags(self._springs)).tocsc()[self._free][:, self._free]
        self._factors = splu(self._matrix)

    def _assembled(self, local: Floats) -> Any:
        whole = self._turn.swapaxes(1, 2) @ local @ self._turn
        rows, columns = np.broadcast_arrays(self._freedoms[:, :, None], self._freedoms[:, None])
        return sparse.csc_matrix(
            (whole.ravel(), (rows.ravel(), columns.ravel())), shape=(len(self._free),) * 2
        )

    def no_loads(self, cases: int) -> FrameLoads:
        by_element, by_node = (cases, len(self.ends), 2), (cases, len(self.nodes), 3)
        return FrameLoads(np.zeros(by_element), np.zeros(by_node), np.zeros(by_element), np.zeros(by_node))

    def resultants(self, spread: Floats, at_nodes: Floats) -> Floats:
        """By load case: the forces along X and Y, and their anticlockwise moment about the origin."""
        forces, points = np.hstack([spread, at_nodes[..., :2]]), np.vstack([self.middles, self.nodes])
        moment = forces[..., 1] @ points[:, 0] - forces[..., 0] @ points[:, 1] + at_nodes[..., 2].sum(axis=1)
        return np.column_stack([forces.sum(axis=1), moment])

    def _clamped(self, loads: FrameLoads) -> Floats:
        """By element, local direction and load case: the forces on its ends if they could not move."""
        along, across = (self._turn[:, :2, :2] @ loads.spread.transpose(1, 2, 0)).swapaxes(0, 1)
        stretch, curve = (loads.strains * self.rigidities).T
        moment = across * self.lengths[:, None] / 12
        ends = [
            stretch - along / 2,
            -across / 2,
            curve - moment,
            -stretch - along / 2,
            -across / 2,
            moment - curve,
        ]
        return np.stack(ends, axis=1)

    def solve(self, loads: FrameLoads) -> Solution:
        cases, count = len(loads.spread), self.nodes.size // 2 * 3
        forces, moved = np.zeros((2, len(self._free), cases))
        forces[:count], moved[:count] = (
            each.reshape(cases, count).T for each in (loads.at_nodes, loads.moved)
        )
        clamped = self._clamped(loads)
        np.subtract.at(forces, self._freedoms, self._turn.swapaxes(1, 2) @ clamped)
        shifts = moved * ~self._free[:, None]
        known = forces + self._springs[:, None] * moved - self._stiffness @ shifts
        shifts[self._free] = self._factors.solve(known[self._free])
        ends = self._local @ self._turn @ shifts[self._freedoms] + clamped
        reactions = np.where(
            self._free[:, None], self._springs[:, None] * (moved - shifts), self._stiffness @ shifts - forces
        )
        found = Solution(
            (ends.transpose(2, 0, 1) * [1, 1, -1, -1, -1, 1]).reshape(cases, -1, 2, 3),
            reactions[:count].T.reshape(cases, -1, 3),
        )
        # A settlement may make no reaction at all, so its size is taken from the force that would hold it.
        size = np.abs([forces, reactions, _BALANCE * known]).sum(axis=(0, 1)) * (1 + np.abs(self.nodes).max())
        unbalanced = np.abs(self.resultants(loads.spread, loads.at_nodes + found.reactions)).max(axis=1)
        if not np.all(unbalanced <= _BALANCE * size + 1e-9):
            raise InputError(
                "the frame's reactions do not balance its loads; it is a mechanism, or nearly one", ("deck",)
            )
        return found

    def buckling_factor(self, compression: Floats) -> float:
        """The multiple of a force in each element at which the frame buckles. Tension is taken to give no help."""
        local = np.zeros_like(self._local)
        local[:, 1::3, 1::3] = np.multiply.outer(compression.clip(0) / self.lengths, _PAIR)
        softening = self._assembled(local)[self._free][:, self._free]
        inverse = LinearOperator(softening.shape, self._factors.solve, dtype=float)
        start = np.cos(np.arange(softening.shape[0]))
        return float(
            1 / eigsh(softening, 1, self._matrix, which="LA", v0=start, Minv=inverse, tol=1e-6)[0][0]
        )
