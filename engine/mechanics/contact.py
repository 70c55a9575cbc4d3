"""Pressure under a rigid rectangular base: it varies in a plane, and is nil where that would be tension.

A plane is (p, slope along x, slope along y), and a box is (least x, greatest x, least y, greatest y). Every
array may have leading axes, which broadcast.
"""

import numpy as np

from engine.errors import SolverError
from engine.mechanics.arrays import Floats

_ITERATIONS, _TOLERANCE = 60, 1e-9


def _moments(plane: Floats, box: Floats) -> Floats:
    """The integrals of (1, x, y) times (1, x, y) over the part of the box that is in contact.

    That part is cut into triangles from a point on its edge of no pressure, so that edge itself adds nothing.
    """
    x, y = box[..., [0, 1, 1, 0]], box[..., [2, 2, 3, 3]]
    start = np.stack([np.ones_like(x), x, y], axis=-1)
    end, first = np.roll(start, -1, axis=-2), (start * plane[..., None, :]).sum(axis=-1, keepdims=True)
    last = np.roll(first, -1, axis=-2)
    crosses = (first > 0) != (last > 0)
    cut = start + (end - start) * np.where(crosses, first / np.where(crosses, first - last, 1), 0)
    a, b = np.where(first > 0, start, cut), np.where(last > 0, end, cut)
    apex = np.take_along_axis(cut, crosses.argmax(axis=-2)[..., None], axis=-2)
    u, v = a - apex, b - apex
    area = (u[..., 1] * v[..., 2] - u[..., 2] * v[..., 1])[..., None] / 24
    parts = np.concatenate([a, b, apex + 0 * a, a + b + apex], axis=-2)
    result: Floats = np.swapaxes(parts * np.concatenate([area] * 4, axis=-2), -1, -2) @ parts
    return result


def resultant(plane: Floats, box: Floats) -> Floats:
    """The force on a box, and its first moments in x and y."""
    result: Floats = (_moments(plane, box) * plane[..., None, :]).sum(axis=-1)
    return result


def pressure(load: Floats, size_x: float, size_y: float) -> Floats:
    """The plane under each row of (force, force times x, force times y), which must lie within the base."""
    scale, unit = np.array([1, size_x, size_y]), np.array([-0.5, 0.5, -0.5, 0.5])
    wanted = load / scale / load[:, :1]
    plane = wanted * (1, 12, 12)
    rows = np.flatnonzero(np.abs(plane[:, 1:]).sum(axis=1) > 2)
    for _ in range(_ITERATIONS):
        if not len(rows):
            result: Floats = plane / scale * load[:, :1] / (size_x * size_y)
            return result
        moments = _moments(plane[rows], unit)
        open_rows = np.abs((moments * plane[rows, None]).sum(axis=-1) - wanted[rows]).max(axis=1) > _TOLERANCE
        rows = rows[open_rows]
        plane[rows] = np.linalg.solve(moments[open_rows], wanted[rows, :, None])[..., 0]
    raise SolverError("the pressure under a base did not balance its load")
