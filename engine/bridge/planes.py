"""The part of a section that a plane of longitudinal shear cuts off, and the web that resists torsion."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.bridge.beams import ShearPlane
from engine.bridge.outline import Ring, crossings, edges, signed_area
from engine.bridge.shapes import Shape

#: The axis (0 across, 1 down), a position on it, and the sign of the side that is kept.
Cut = tuple[int, float, int]


class Moments(NamedTuple):
    """An area, and its first and second moments about the top face."""

    area: float
    first: float
    second: float


def _clipped(ring: Ring, axis: int, at: float, side: int) -> Ring:
    kept = []
    for a, b in edges(ring) if ring else ():
        here, there = side * (a[axis] - at), side * (b[axis] - at)
        if here >= 0:
            kept.append(a)
        if here * there < 0:
            part = here / (here - there)
            kept.append((a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])))
    return tuple(kept)


def moments(shape: Shape, cuts: Sequence[Cut] = (), top: float = 0) -> Moments:
    """Of the concrete that the cuts keep, with the shape's own top face at the depth `top`."""
    found = [0.0, 0.0, 0.0]
    for ring, solid in [(shape.outline(), 1), *((void, -1) for void in shape.voids())]:
        sign = solid if signed_area(ring) > 0 else -solid
        ring = tuple((x, y + top) for x, y in ring)
        for cut in cuts:
            ring = _clipped(ring, *cut)
        for (x1, y1), (x2, y2) in edges(ring) if ring else ():
            cross = sign * (x1 * y2 - x2 * y1)
            for power, term in enumerate((1 / 2, (y1 + y2) / 6, (y1 * y1 + y1 * y2 + y2 * y2) / 12)):
                found[power] += cross * term
    return Moments(*found)


def _flange_thickness(shape: Shape, x: float, *, top: bool) -> float:
    """At a step in the outline, the lesser."""
    middle, found = shape.overall_depth() / 2, []
    for nudge in (-1e-6, 1e-6):
        rings = ([(y, across) for across, y in ring] for ring in (shape.outline(), *shape.voids()))
        ys = sorted(y for ring in rings for y in crossings(ring, x + nudge))
        ends = [min(y, middle) if top else max(y, middle) for y in ys]
        found.append(sum(ends[1::2]) - sum(ends[::2]))
    return min(found)


def cut_off(shape: Shape, plane: ShearPlane) -> tuple[list[Cut], float]:
    """The cuts that keep what lies beyond a plane, and its breadth. ValueError says why there are none."""
    depth = shape.overall_depth()
    if plane.depth_mm is not None:
        if plane.depth_mm >= depth:
            raise ValueError(f"depth_mm must be less than the section's depth, {depth:g}")
        return [(1, plane.depth_mm, -1)], shape.width_at(plane.depth_mm)
    assert plane.offset_mm is not None
    x, top = plane.offset_mm, plane.flange == "top"
    webs, thickness = shape.solid_at(depth / 2), _flange_thickness(shape, x, top=top)
    half: Cut = (1, depth / 2, -1 if top else 1)
    before, after = [b for _, b in webs if b <= x + 1e-6], [a for a, _ in webs if a >= x - 1e-6]
    if thickness < 1 or len(before) + len(after) < len(webs):
        raise ValueError(f"offset_mm must put the plane through the {plane.flange} flange, clear of any web")
    if not (before and after):
        return [half, (0, x, 1 if before else -1)], thickness
    # Between two webs the flow starts from nothing half-way.
    start, end = sorted((x, (max(before) + min(after)) / 2))
    return [half, (0, start, 1), (0, end, -1)], thickness


def web_rectangle(shape: Shape) -> tuple[float, float] | None:
    """The breadth and height of the widest rectangle that runs the whole depth of a solid section."""
    depths = sorted({y for _, y in shape.outline()})
    near = [y + nudge for y in depths for nudge in (-1e-6, 1e-6) if 0 < y + nudge < depths[-1]]
    stretches = [shape.solid_at(y) for y in near]
    if shape.voids() or any(len(each) != 1 for each in stretches):
        return None
    breadth = min(each[0][1] for each in stretches) - max(each[0][0] for each in stretches)
    return (round(breadth, 3), depths[-1]) if breadth >= 20 else None
