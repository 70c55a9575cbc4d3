"""A single box or portal by the flexibility method, which shares nothing with the engine. Bending alone deforms it."""

import itertools

import numpy as np

CELLS = 2000


class Ring:
    """Clockwise from the foot of the left wall. A box is cut there; a portal's left foot is released."""

    def __init__(self, span, height, roof, wall, base=None):
        corners = np.array(
            [(0, 0), (0, height), (span, height), (span, 0), (0, 0)][: 5 if base else 4], dtype=float
        )
        share = (np.arange(CELLS)[:, None] + 0.5) / CELLS
        self.points = np.concatenate([a + share * (b - a) for a, b in itertools.pairwise(corners)])
        self.sizes = np.repeat(np.linalg.norm(np.diff(corners, axis=0), axis=1) / CELLS, CELLS)
        self.weights = self.sizes / np.repeat([wall, roof, wall, base][: len(corners) - 1], CELLS) ** 3
        self.side, self.span, self.closed = np.arange(len(self.sizes)) // CELLS, span, bool(base)

    def moments(self, forces):
        """With the inner face in tension, from the force on each cell. A box's base balances them."""
        forces, (x, y) = forces.copy(), self.points.T
        if self.closed:
            own, arm = self.side == 3, x - self.span / 2
            turning = arm @ forces[:, 1] - y @ forces[:, 0]
            forces[own] -= forces.sum(axis=0) / CELLS
            forces[own, 1] -= turning * arm[own] / (arm[own] @ arm[own])
        fx, fy = forces.T
        free = x * fy.cumsum() - (x * fy).cumsum() - y * fx.cumsum() + (y * fx).cumsum()
        shapes = np.array([1 + 0 * x, x, y])
        return (
            free
            - np.linalg.solve((shapes * self.weights) @ shapes.T, shapes @ (self.weights * free)) @ shapes
        )

    def on_the_roof(self, start, end, load):
        forces, x = np.zeros_like(self.points), self.points[:, 0]
        forces[:, 1] = -load * self.sizes * ((self.side == 1) & (start < x) & (x < end))
        return forces

    def on_the_left_wall(self, pressure):
        forces = np.zeros_like(self.points)
        forces[:, 0] = pressure(self.points[:, 1]) * self.sizes * (self.side == 0)
        return forces

    def at(self, moments, x, y):
        return moments[np.linalg.norm(self.points - (x, y), axis=1).argmin()]
