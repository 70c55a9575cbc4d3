"""The search for a mechanism that fails at little load and has few yield lines."""

import contextlib
import functools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from engine.errors import SolverError
from engine.mechanics.arrays import Floats, Indices
from engine.mechanics.plastic.layout import Layout
from engine.mechanics.plastic.mechanism import Mechanism, Panels, mechanism
from engine.mechanics.plastic.plan import (
    ROUNDING,
    FallsAlone,
    Plan,
    distances,
    enclosed,
    first_near,
    measured,
    plan_of,
    straights,
)
from engine.mechanics.plastic.strength import Strength
from engine.mechanics.plate.slab import TOLERANCE, Load, Slab

#: So many of the most concentrated loads have a node under them.
_LOADS = 16
#: The nodes in use move by each of these shares of the first spacing in turn.
_STEPS = (0.4, 0.25, 0.12)
_LINES = 30
#: A node is worth keeping if it lowers the load by this share. The later prices apply while there are too many lines.
_PRICES = (0.002, 0.006, 0.02)
LayOut = Callable[[Floats, Indices], Layout]


class Found(NamedTuple):
    """A layout, and its best mechanism."""

    layout: Layout
    unknowns: Floats
    #: The load at collapse, to a scale of its own.
    work: float

    def turning(self) -> Floats:
        rotations = np.abs(self.unknowns[: len(self.layout.pairs)])
        return rotations * (rotations > 1e-9 * np.abs(self.unknowns).max())

    def line_count(self) -> int:
        layout = self.layout
        return int(np.count_nonzero(self.turning() * layout.resists) + layout.plan.clamped.sum())

    def in_use(self) -> Indices:
        return self.layout.pairs[(self.turning() > 0) | (self.layout.segment >= 0)]

    def needed(self) -> Floats:
        """The slab's corners, which always come first, and the nodes at which lines meet."""
        meeting = np.bincount(self.in_use().ravel(), minlength=len(self.layout.nodes)) > 2
        meeting[: len(self.layout.plan.corners)] = True
        return self.layout.nodes[meeting]


def _solved(layout: Layout) -> Found:
    return Found(layout, *layout.solved())


def upper_bound(
    slab: Slab, strengths: Sequence[Strength], fixed: Sequence[Load], live: Sequence[Load], nodes: int = 70
) -> Mechanism:
    """It starts from a lattice of about so many `nodes`. Raises `SolverError` if no live load can be moved."""
    plan = plan_of(slab)
    size = math.sqrt(2 * slab.outline.area / nodes)
    try:
        panels = _search(plan, strengths, plan.gathered(fixed), plan.gathered(live), size)
    except FallsAlone:
        panels = _search(plan, strengths, [], plan.gathered(fixed), size)
    return mechanism(plan, strengths, fixed, live, panels)


def _search(
    plan: Plan, strengths: Sequence[Strength], fixed: list[Load], live: list[Load], size: float
) -> Panels:
    lay_out = functools.partial(Layout, plan, strengths, fixed, live)
    nodes = _first_nodes(plan, strengths, [*live, *fixed], size)
    found = _solved(lay_out(nodes, _every_pair(len(nodes))))
    for number, step in enumerate(_STEPS):
        found = _simplified(lay_out, found, _PRICES[: found.line_count() > _LINES])
        found = _solved(lay_out(*_moved(found, step * size, number * math.pi / 4)))
    layout, unknowns, _ = found = _simplified(lay_out, found, _PRICES)
    lines = shapely.linestrings(layout.nodes[found.in_use()])
    shapes = enclosed(straights([shapely.union_all(lines)]), plan.slab.outline)
    return Panels(shapes, layout.planes(unknowns, shapely.get_coordinates(shapely.point_on_surface(shapes))))


def _every_pair(count: int) -> Indices:
    return np.column_stack(np.triu_indices(count, 1))


def _placed(plan: Plan, places: Floats, reach: float) -> Floats:
    """Those that are off the slab, or within reach of a segment, move to the nearest segment."""
    nearest = shapely.shortest_line(shapely.multilinestrings(plan.segments), shapely.points(places))
    moves = (shapely.length(nearest) < reach) | ~shapely.contains_xy(plan.slab.outline, *places.T)
    return np.where(moves[:, None], shapely.get_coordinates(nearest)[::2], places)


def _clear_of(kept: Floats, places: Floats, reach: float) -> Indices:
    """Which of the places can join those that are kept, with none within reach of another."""
    clear = np.flatnonzero(np.linalg.norm(places[:, None] - kept, axis=-1).min(axis=1) > reach)
    return clear[np.unique(first_near(places[clear], reach))]


def _slivers(plan: Plan, strengths: Sequence[Strength]) -> Floats:
    """With no top steel, a sliver can break from a free edge. These are shallow arcs beside such edges."""
    ends = plan.bare_edges(strengths)
    length, _, left = measured(ends)
    share = np.linspace(0, 1, 7)[:, None, None]
    on, rise = (
        ends[:, 0] + share * (ends[:, 1] - ends[:, 0]),
        0.08 * share * (1 - share) * length[:, None] * left,
    )
    places = np.vstack([on, on + rise, on - rise]).reshape(-1, 2)
    return _placed(plan, places, TOLERANCE)


def _first_nodes(plan: Plan, strengths: Sequence[Strength], loads: Sequence[Load], size: float) -> Floats:
    """The slab's corners; the middles of bearings, wheels and line loads; and a lattice."""
    local = [each for each in loads if each.shape.area < 4 * size**2]
    local.sort(key=lambda each: (each.shape.area > 0, -each.size))
    middles = shapely.get_coordinates(
        shapely.centroid([each.shape for each in plan.bearings() + local[:_LOADS]])
    )
    nodes = plan.corners
    for places, reach in (
        (_placed(plan, middles, TOLERANCE), TOLERANCE),
        (_slivers(plan, strengths), TOLERANCE),
        (shapely.get_coordinates(shapely.segmentize(shapely.linestrings(plan.segments), size)), TOLERANCE),
        (_placed(plan, plan.lattice(size), size / 5), size / 3),
    ):
        nodes = np.vstack([nodes, places[_clear_of(nodes, places, reach)]])
    return nodes


def _simplified(lay_out: LayOut, found: Found, prices: Sequence[float]) -> Found:
    """Tries doing without each node, from the least used, and drops it if the load rises by under the price."""

    def among(nodes: Floats) -> Found:
        return _solved(lay_out(nodes, _every_pair(len(nodes))))

    found = among(found.needed())
    for price in prices:
        layout, tried = found.layout, found.needed()[len(found.layout.plan.corners) :]
        use = np.bincount(layout.pairs.ravel(), found.turning().repeat(2))
        use = use[np.linalg.norm(tried[:, None] - layout.nodes, axis=-1).argmin(axis=1)]
        for node in tried[use.argsort()]:
            nodes = found.needed()
            others = nodes[(nodes != node).any(axis=1)]
            if len(others) < len(nodes) and (price == prices[0] or found.line_count() > _LINES):
                with contextlib.suppress(SolverError):
                    trial = among(others)
                    found = trial if trial.work < found.work + price * abs(found.work) else found
    return found


def _moved(found: Found, step: float, angle: float) -> tuple[Floats, Indices]:
    """The nodes in use, with others round each; and every way in which a line in use could move to them."""
    layout, nodes = found.layout, found.needed()
    lines = layout.nodes[layout.pairs[found.turning() > 0]]
    pairs = _every_pair(len(nodes))
    probes = np.linspace(nodes[pairs[:, 0]], nodes[pairs[:, 1]], 5).reshape(-1, 2)
    used = pairs[(distances(probes, lines).min(axis=1, initial=1).reshape(5, -1) < ROUNDING).all(axis=0)]
    linked = np.eye(len(nodes), dtype=bool)
    linked[*used.T] = linked[*used.T[::-1]] = True
    round_each = step * np.exp(1j * (angle + np.arange(4) * np.pi / 2)).view(float).reshape(-1, 2)
    parents = np.unique(used).repeat(4)
    places = _placed(layout.plan, nodes[parents] + np.tile(round_each, (len(parents) // 4, 1)), step / 5)
    clear = _clear_of(nodes, places, step / 4)
    parents = np.append(np.arange(len(nodes)), parents[clear])
    allowed = linked[parents][:, parents]
    allowed[: len(nodes), : len(nodes)] = True
    return np.vstack([nodes, places[clear]]), np.argwhere(np.triu(allowed, 1))
