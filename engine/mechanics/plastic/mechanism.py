"""Rigid panels, the yield lines between them, and the equation of work. It takes nothing else from the search."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from engine.errors import SolverError
from engine.mechanics.arrays import Floats
from engine.mechanics.plastic.plan import ROUNDING, Plan, extent, homogeneous, measured, straights
from engine.mechanics.plastic.strength import Strength, product
from engine.mechanics.plate.slab import Load

#: Of the greatest deflection, the most by which panels may part or sink into a support.
_MISFIT = 1e-5


class YieldLine(NamedTuple):
    start: tuple[float, float]
    end: tuple[float, float]
    sagging: bool
    #: In radians, for a greatest deflection of 1 m.
    rotation: float
    #: In kNm/m.
    resistance: float

    @property
    def length(self) -> float:
        return float(np.hypot(*np.subtract(self.end, self.start)))

    @property
    def work(self) -> float:
        return self.resistance * self.length * self.rotation


@dataclass(frozen=True, eq=False)
class Panels:
    shapes: tuple[Polygon, ...]
    #: By panel, what multiplies 1, x and y to give its deflection.
    planes: Floats

    def deflection(self, places: Floats) -> Floats:
        place, panel = shapely.STRtree(self.shapes).query(shapely.points(places), "dwithin", ROUNDING)
        found = np.zeros(len(places))
        found[place] = (homogeneous(places[place]) * self.planes[panel]).sum(axis=1)
        return found

    def work(self, load: Load) -> float:
        """Each panel's part of the load, times the deflection at that part's centre."""
        total, rest = 0.0, load.shape
        for shape, plane in zip(self.shapes, self.planes, strict=True):
            if not rest.area:
                # Along a yield line, a load belongs to the first panel only.
                shape = shape.buffer(ROUNDING / 100, join_style="mitre")
            part = rest & shape
            if not part.is_empty and shapely.get_dimensions(part) == shapely.get_dimensions(load.shape):
                total += extent(part) * (plane @ [1, *part.centroid.coords[0]])
                rest = rest if rest.area else rest - shape
        return float(total * load.size)


@dataclass(frozen=True, eq=False)
class Mechanism:
    """Work is in kNm, for a greatest downward deflection of 1 m."""

    panels: Panels
    #: The most work first.
    yield_lines: tuple[YieldLine, ...]
    #: Of each load, in the order given. That of the live loads is for a factor of 1.
    fixed_work: tuple[float, ...]
    live_work: tuple[float, ...]

    @property
    def factor(self) -> float:
        """On the live loads. It is 0 if the fixed loads are enough."""
        spare = sum(each.work for each in self.yield_lines) - sum(self.fixed_work)
        return spare / sum(self.live_work) if spare > 0 else 0.0

    @property
    def greatest_rotation(self) -> float:
        return max((each.rotation for each in self.yield_lines), default=0.0)

    def deflection(self, places: Floats) -> Floats:
        """Nil off the slab."""
        return self.panels.deflection(places)


def mechanism(
    plan: Plan, strengths: Sequence[Strength], fixed: Sequence[Load], live: Sequence[Load], panels: Panels
) -> Mechanism:
    """The panels must meet corner to corner, and none may cross a segment of the plan."""
    corners, panel = shapely.get_coordinates(panels.shapes, return_index=True)
    deflections = (homogeneous(corners) * panels.planes[panel]).sum(axis=1)
    greatest = deflections.max() if deflections.max() > -_MISFIT * deflections.min() else -deflections.min()
    panels = Panels(panels.shapes, panels.planes / greatest)
    for support, bearing in zip(plan.slab.point_supports, plan.bearings(), strict=True):
        _check_support(np.array(panels.work(bearing)), support.held_down)
    lines = sorted(_merged(_hinges(plan, strengths, panels)), key=lambda each: -each.work)
    fixed_work, live_work = (
        tuple(panels.work(plan.on_slab(each)) for each in loads) for loads in (fixed, live)
    )
    return Mechanism(panels, tuple(lines), fixed_work, live_work)


def _check_support(deflections: Floats, held_down: bool) -> None:
    if deflections.max() > _MISFIT or (held_down and deflections.min() < -_MISFIT):
        raise SolverError("the mechanism of the upper bound does not fit its supports")


def _hinges(plan: Plan, strengths: Sequence[Strength], panels: Panels) -> list[YieldLine]:
    """One for each edge of a panel that turns against a resistance."""
    regions = plan.region_at(shapely.get_coordinates(shapely.point_on_surface(panels.shapes)))
    resistances = np.array([each.moments() for each in strengths])[regions]
    on_left = {
        (tuple(start), tuple(end)): panel
        for panel, shape in enumerate(panels.shapes)
        for start, end in straights([shape]).tolist()
    }
    every, found = np.array(list(on_left)), []
    for ((start, end), panel), ends, segment in zip(on_left.items(), every, plan.under(every), strict=True):
        length, _, left = measured(ends)
        if length < 100 * ROUNDING:
            continue
        plane, other = panels.planes[panel], on_left.get((end, start))
        if plan.support[segment] >= 0:
            _check_support(homogeneous(ends) @ plane, plan.held_down[segment])
        gap = np.inf if other is None else np.abs(homogeneous(ends) @ (plane - panels.planes[other])).max()
        if gap > _MISFIT and not plan.open[segment]:
            raise SolverError("the panels of the upper bound do not fit together")
        if plan.clamped[segment]:
            rotation, sides = -plane[1:] @ left, [panel]
        elif other is not None and start < end and not plan.hinged[segment]:
            rotation, sides = (panels.planes[other] - plane)[1:] @ left, [panel, other]
        else:
            continue
        if abs(rotation) > ROUNDING:
            resistance = (resistances[sides, int(rotation < 0)] @ product(left, left)).min()
            found.append(
                YieldLine(start, end, bool(rotation > 0), abs(float(rotation)), max(float(resistance), 0))
            )
    return found


def _merged(pieces: list[YieldLine]) -> list[YieldLine]:
    """Pieces that continue one another, with one rotation and one resistance, are one line."""
    found: list[YieldLine] = []
    for piece in pieces:
        for other in found[::-1]:
            far = {piece.start, piece.end} ^ {other.start, other.end}
            if len(far) == 2 and all(
                abs(a - b) < 1e-6 * a + 1e-9 for a, b in zip(piece[2:], other[2:], strict=True)
            ):
                whole = YieldLine(min(far), max(far), *piece[2:])
                if whole.length > piece.length + other.length - ROUNDING:
                    found.remove(other)
                    piece = whole
        found.append(piece)
    return found
