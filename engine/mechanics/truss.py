"""A plane pin-jointed frame, solved by equilibrium alone. It may be a mechanism, if its loads balance."""

from collections.abc import Sequence

import numpy as np

from engine.bridge.outline import Point
from engine.mechanics.arrays import Floats

_SINGULAR = 1e-7
#: The part of a load that may be left out of balance, which allows for coordinates rounded to a millimetre.
_BALANCED = 1e-3


class Truss:
    """The unknowns are each member's tension, then the reaction at each restraint, which is (node, axis)."""

    def __init__(
        self,
        nodes: Sequence[Point],
        members: Sequence[tuple[int, int]],
        restraints: Sequence[tuple[int, int]],
    ) -> None:
        points = np.array(nodes, dtype=float)
        spans = np.array([points[end] - points[start] for start, end in members])
        self.lengths: Floats = np.hypot(*spans.T)
        #: From each member's start to its end.
        self.directions: Floats = spans / self.lengths[:, None]
        self._matrix = np.zeros((2 * len(nodes), len(members) + len(restraints)))
        for column, (start, end) in enumerate(members):
            self._matrix[2 * start : 2 * start + 2, column] = self.directions[column]
            self._matrix[2 * end : 2 * end + 2, column] = -self.directions[column]
        for column, (node, axis) in enumerate(restraints, len(members)):
            self._matrix[2 * node + axis, column] = 1

    def self_stresses(self) -> Floats:
        """Rows of unknowns that balance with no load. Any multiple of each may be added to a solution."""
        _, values, rows = np.linalg.svd(self._matrix)
        free = rows[int((values > _SINGULAR).sum()) :]
        return np.where(np.abs(free) > 1e-9, free, 0.0)

    def sharpest(self, count: int) -> float:
        """The least angle at a node between one of the first `count` members and one of the rest, in degrees."""
        ways = self._matrix[:, : len(self.lengths)].reshape(-1, 2, len(self.lengths))
        cosines = ways[..., :count].swapaxes(1, 2) @ ways[..., count:]
        return float(np.degrees(np.arccos(min(cosines.max(), 1))))

    def solve(self, loads: Floats) -> tuple[Floats, list[int]]:
        """The unknowns under a row of (x, y) for each node, and the nodes that are left out of balance."""
        found = np.linalg.lstsq(self._matrix, -loads.ravel(), rcond=_SINGULAR)[0].astype(np.float64)
        left, size = np.hypot(*((self._matrix @ found).reshape(-1, 2) + loads).T), np.abs(loads).max()
        found[np.abs(found) < _BALANCED * size / 10] = 0
        return found, np.flatnonzero(left > _BALANCED * size).tolist()
