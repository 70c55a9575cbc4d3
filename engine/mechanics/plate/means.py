"""Moments and shears as means about a place. A plate's own are infinite under a point load and at some corners."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree
from shapely import LineString

from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.plate.elastic import ElasticPlate

#: What a window gives: M_x, M_y and M_xy; then the shears on planes square to x and to y.
MX, MY, MXY, VX, VY = range(5)
#: A window grows until it holds so many samples.
_FEWEST = 9


class Window(NamedTuple):
    """An ellipse, in which the weight falls as 1 − r² from the centre. It sees nothing beyond a barrier."""

    centre: Floats
    #: Its half-axes, of which the first lies at `angle` degrees from x.
    along: float
    across: float
    angle: float = 0
    #: Whether its moments are those of the best plane at its centre, as they must be where they peak at a barrier.
    at_centre: bool = False


def moment_towards(angle: float) -> dict[int, float]:
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return {MX: c * c, MY: s * s, MXY: -2 * s * c}


def twisting_towards(angle: float) -> dict[int, float]:
    """M_nt, with t turned anticlockwise from n, in the sense in which its rise along t adds to the shear along n."""
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return {MX: -s * c, MY: s * c, MXY: s * s - c * c}


def shear_towards(angle: float) -> dict[int, float]:
    """Positive where the sagging moment rises that way."""
    return {VX: math.cos(math.radians(angle)), VY: math.sin(math.radians(angle))}


def _turn(a: Floats, b: Floats) -> Floats:
    found: Floats = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    return found


class Means:
    def __init__(self, plate: ElasticPlate, barriers: Sequence[LineString]) -> None:
        self.plate, self._tree = plate, KDTree(plate.samples)
        corners = [shapely.get_coordinates(each) for each in barriers]
        #: By piece, end and axis.
        self._barriers = np.concatenate(
            [np.empty((0, 2, 2)), *(np.stack([e[:-1], e[1:]], 1) for e in corners)]
        )

    def _seen(self, window: Window, growth: float) -> tuple[Indices, Floats, Floats]:
        """The samples, with their distances from the centre in x and y, and their weights."""
        centre, sizes = window.centre, growth * np.array([window.along, window.across])
        near = np.array(self._tree.query_ball_point(centre, sizes.max()), dtype=np.intp)
        rays, (start, end) = (
            self.plate.samples[near] - centre,
            (self._barriers - centre).transpose(1, 0, 2)[:, :, None],
        )
        between = _turn(start, rays) * _turn(end, rays) <= 0
        hidden = (between & (_turn(end - start, -start) * _turn(end - start, rays - start) < 0)).any(axis=0)
        c, s = math.cos(math.radians(window.angle)), math.sin(math.radians(window.angle))
        weights = (1 - ((rays @ [[c, -s], [s, c]] / sizes) ** 2).sum(axis=1)) * self.plate.sample_areas[near]
        kept = (weights > 0) & ~hidden
        if kept.sum() < _FEWEST and growth < 30:
            return self._seen(window, 1.25 * growth)
        return near[kept], rays[kept], weights[kept] / weights[kept].sum()

    def of(self, windows: Sequence[Window]) -> sparse.csr_array:
        """By window and each of its five effects, and by freedom. Shears are the slopes of the moments' best planes."""
        columns, values = [], []
        for window in windows:
            samples, rays, weights = self._seen(window, 1)
            plane = np.column_stack([np.ones(len(rays)), rays])
            fit = np.linalg.pinv(plane.T * weights @ plane, 1e-9) @ (plane.T * weights)
            columns.append(samples)
            values.append([fit[0] if window.at_centre else weights, fit[1], fit[2]])
        shape, starts = (len(windows), len(self.plate.samples)), np.cumsum([0, *map(len, columns)])
        mean, by_x, by_y = (
            sparse.csr_array((each, np.concatenate(columns), starts), shape) for each in np.hstack(values)
        )
        m_x, m_y, m_xy = self.plate.moments
        rows = [mean @ m_x, mean @ m_y, mean @ m_xy, by_x @ m_x - by_y @ m_xy, by_y @ m_y - by_x @ m_xy]
        return sparse.csr_array(sparse.vstack(rows))[np.arange(5 * len(windows)).reshape(5, -1).T.ravel()]
