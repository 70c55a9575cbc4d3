"""Discontinuity layout optimisation: of all the lines between some nodes, those that fail at the least load.

The deflection is nil round the slab, and jumps by a plane at each line. So at any place it is the sum of the
jumps that a ray meets on its way there. Planes are held as the multipliers of 1, x and y.
"""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy import sparse
from scipy.optimize import linprog

from engine.errors import SolverError
from engine.mechanics.arrays import Flags, Floats, Indices
from engine.mechanics.plastic.plan import (
    ROUNDING,
    FallsAlone,
    Plan,
    chained,
    distances,
    extent,
    homogeneous,
    measured,
    straights,
)
from engine.mechanics.plastic.strength import Strength, product
from engine.mechanics.plate.slab import Load

#: To axes in which the rays run along y. No line of a slab is likely to run that way.
_TURN = np.array([[np.cos(0.1234567), -np.sin(0.1234567)], [np.sin(0.1234567), np.cos(0.1234567)]])
#: Of the greatest resistance, the least that a line is charged, so that none forms for nothing.
_LEAST = 1e-4


def _rising(start: Floats, slope: Floats) -> Floats:
    return np.column_stack([-(start * slope).sum(axis=1), slope])


def _allowed(plan: Plan, nodes: Floats, pairs: Indices) -> Indices:
    """Those within the slab that pass through no other node and cross no support, and the pieces of the segments."""
    pairs = pairs[(distances(nodes, nodes[pairs]) < 100 * ROUNDING).sum(axis=0) == 2]
    ends = nodes[pairs]
    barriers = shapely.multilinestrings(plan.segments[((plan.support >= 0) | plan.open)[:-1]])
    shapely.prepare(barriers)
    clear = ~shapely.intersects(barriers, shapely.linestrings(ends + 1e-5 * (ends[:, ::-1] - ends)))
    clear &= shapely.contains_xy(plan.slab.outline, *ends.mean(axis=1).T)
    corners = np.linalg.norm(plan.segments[:, :, None] - nodes, axis=-1).argmin(axis=-1)
    return np.unique(np.vstack([pairs[clear], chained(nodes, corners, ROUNDING)]), axis=0)


def _costs(plan: Plan, strengths: Sequence[Strength], ends: Floats) -> Floats:
    """By side (right first), face and line, the work of a unit rotation."""
    length, along, left = measured(ends)
    found = np.zeros((2, 2, len(ends)))
    for cell, region in zip(plan.cells, plan.regions, strict=True):
        edges = straights([cell])
        ahead, aside = (
            edges.swapaxes(0, 1) @ each.T - (ends[:, 0] * each).sum(axis=1) for each in (along, left)
        )
        for side, shift in zip(found, (-ROUNDING, ROUNDING), strict=True):
            sense = (aside[1] > shift) * 1.0 - (aside[0] > shift)
            meets = ahead[0] + (ahead[1] - ahead[0]) * (shift - aside[0]) / np.where(
                sense, aside[1] - aside[0], 1
            )
            side += (
                strengths[region].moments()
                @ product(left, left).T
                * (sense * meets.clip(0, length)).sum(axis=0)
            )
    return found


def _closing(nodes: Floats, pairs: Indices, jumps: Floats) -> sparse.csr_array:
    """Round each node, the jumps in deflection and in both slopes sum to nothing."""
    steps = homogeneous(nodes[pairs]) @ jumps[..., None]
    values = np.dstack([steps * (np.abs(steps) > ROUNDING), jumps[:, None, 1:].repeat(2, axis=1)]) * [
        [1],
        [-1],
    ]
    rows = 3 * pairs[..., None] + np.arange(3)
    return sparse.csr_array((values.ravel(), (rows.ravel(), np.arange(len(pairs)).repeat(6))))


class Layout:
    """The unknowns are each line's rotation, sagging positive; the step at each end of each open line; and the
    rotation on each side of each clamped line.
    """

    def __init__(
        self,
        plan: Plan,
        strengths: Sequence[Strength],
        fixed: Sequence[Load],
        live: Sequence[Load],
        nodes: Floats,
        pairs: Indices,
    ) -> None:
        self.plan, self.nodes, self.pairs = plan, nodes, _allowed(plan, nodes, pairs)
        ends = nodes[self.pairs]
        #: By line, the segment that it lies along, and whether turning about it takes work.
        self.segment = plan.under(ends)
        self.resists = ~(plan.hinged | plan.clamped)[self.segment]
        length, along, left = measured(ends)
        opened = np.flatnonzero(plan.open[self.segment])
        line = np.concatenate([np.arange(len(ends)), opened, opened])
        slope = (along / length[:, None])[opened]
        # The plane on the left, less that on the right.
        jumps = _rising(
            np.vstack([ends[:, 0], ends[opened, 0], ends[opened, 1]]), np.vstack([-left, slope, -slope])
        )
        turned = ends[line] @ _TURN
        run, rise = (turned[:, 1] - turned[:, 0]).T
        self._jumps, self._gradient = np.sign(run)[:, None] * jumps, rise / run
        self._from, self._to = np.sort(turned[..., 0]).T
        self._height = turned[:, 0, 1] - self._gradient * turned[:, 0, 0]

        unit = max(each.moments().max() for each in strengths) or 1.0
        costs = _costs(plan, strengths, ends) / unit
        sinking, held, slopes, (side, clamped) = self._supports()
        # Between two regions, the weaker yields.
        turning = self.resists * (costs.min(axis=0) + _LEAST * length)
        self._costs = np.hstack([turning, np.zeros((2, 2 * len(opened))), costs[side, :, clamped].T])
        weight = sum(abs(size) * extent(shape) for shape, size in live) or 1.0
        padding = (0, 0), (0, len(slopes))
        self._fixed, work = np.pad([self.work(fixed) / unit, self.work(live)], padding)
        self._lifting = _tidy(np.pad(sinking[~held], padding))
        rows = [
            [_closing(nodes, self.pairs[line], jumps), None],
            [_tidy(sinking[held]), None],
            [_tidy(slopes), sparse.eye_array(len(slopes))],
        ]
        self._equal = sparse.vstack([_tidy(work[None] / weight), sparse.block_array(rows)])

    def _supports(self) -> tuple[Floats, Flags, Floats, Indices]:
        """Rows for how far each support sinks, and whether it holds down; rows for the slope away from each
        clamped line, and the side and line of each.
        """
        plan, on = self.plan, np.flatnonzero(self.plan.support[self.segment] >= 0)
        ends = self.nodes[self.pairs[on]]
        outwards = np.multiply.outer([-1, 1], measured(ends)[2])
        probes = ends.mean(axis=1) + ROUNDING * outwards
        within = shapely.contains_xy(plan.slab.outline, probes[..., 0], probes[..., 1])
        beyond = ~shapely.contains_xy(
            shapely.Polygon(plan.slab.outline.exterior), probes[..., 0], probes[..., 1]
        )
        shadows = self._shadows(probes.reshape(-1, 2)).reshape(2, len(on), len(self._jumps))
        # Beyond the slab the jumps sum to nothing, so taking them away leaves a short row.
        shadows = (shadows - beyond[::-1, :, None] * shadows[::-1])[within]
        side, at = np.nonzero(within)
        segment = self.segment[on[at]]
        once, clamped = plan.open[segment] | (side == 0), plan.clamped[segment]
        sinking = [(shadows * (homogeneous(ends[at, end]) @ self._jumps.T))[once] for end in (0, 1)]
        held = [
            *np.tile(plan.held_down[segment][once], 2),
            *(each.held_down for each in plan.slab.point_supports),
        ]
        return (
            np.vstack([*sinking, *(self.work([each]) for each in plan.bearings())]),
            np.array(held, bool),
            (shadows * (outwards[within] @ self._jumps[:, 1:].T))[clamped],
            np.array([side, on[at]])[:, clamped],
        )

    def _shadows(self, places: Floats) -> Floats:
        """By place and unknown, 1 if the ray to the place meets the line."""
        x, y = (places @ _TURN).T[..., None]
        found: Floats = 1.0 * ((self._from <= x) & (x < self._to) & (y > self._height + self._gradient * x))
        return found

    def planes(self, unknowns: Floats, places: Floats) -> Floats:
        return self._shadows(places) @ (unknowns[: len(self._jumps), None] * self._jumps)

    def work(self, loads: Sequence[Load]) -> Floats:
        """For a unit of each unknown. It is exact: the load beyond a line is summed edge by edge."""
        found = np.zeros(len(self._jumps))
        for shape, size in loads:
            if not shape.length:
                places = shapely.get_coordinates(shape)
                found += size * (self._shadows(places) * (homogeneous(places) @ self._jumps.T)).sum(axis=0)
        spread = [(edge, size, shape.area > 0) for shape, size in loads for edge in straights([shape])]
        if not spread:
            return found
        edges, sizes, is_area = (np.array(each) for each in zip(*spread, strict=True))
        edges = edges @ _TURN
        run, rise = (edges[:, 1] - edges[:, 0]).T
        weights = sizes * np.where(is_area, -np.sign(run), np.hypot(run, rise) / np.abs(run))
        low, high = np.sort(edges[..., 0]).T
        line, edge = np.nonzero((self._from[:, None] < high) & (low < self._to[:, None]))
        low, high = np.maximum(self._from[line], low[edge]), np.minimum(self._to[line], high[edge])
        # How far the edge is beyond the line: gap + widening·x.
        widening = (rise / run)[edge] - self._gradient[line]
        gap = (edges[:, 0, 1] - rise / run * edges[:, 0, 0])[edge] - self._height[line]
        meets = (-gap / np.where(widening, widening, 1e-300)).clip(low, high)
        low, high = np.where(widening < 0, low, meets), np.where(widening < 0, meets, high)
        level, (along_x, along_y) = self._jumps[line, 0], np.transpose(self._jumps[line, 1:] @ _TURN)
        for gauss in 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3):
            x = low + gauss * (high - low)
            depth = gap + widening * x
            y = self._height[line] + self._gradient[line] * x + np.where(is_area[edge], depth / 2, depth)
            load = weights[edge] * (high - low) / 2 * np.where(is_area[edge], depth, 1)
            found += np.bincount(line, load * (level + along_x * x + along_y * y), len(found))
        return found

    def solved(self) -> tuple[Floats, float]:
        """The unknowns, and the factor on the live loads times their total, over the greatest resistance."""
        found = linprog(
            (self._costs - [[1], [-1]] * self._fixed).ravel(),
            sparse.hstack([self._lifting, -self._lifting]),
            np.zeros(self._lifting.shape[0]),
            sparse.hstack([self._equal, -self._equal]),
            np.eye(1, self._equal.shape[0])[0],
            method="highs-ds",
            options={"presolve": False},
        )
        if found.status == 3:
            raise FallsAlone
        if not found.success:
            raise SolverError("no mechanism was found that moves the live loads")
        return np.subtract(*found.x.reshape(2, -1)), found.fun


def _tidy(rows: Floats) -> sparse.csr_array:
    return sparse.csr_array(np.where(np.abs(rows) > 1e-11, rows, 0))
