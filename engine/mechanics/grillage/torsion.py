"""Saint-Venant torsion constants of uncracked sections, in mm⁴."""

import math

import numpy as np

from engine.bridge.shapes import Box, Circle, Shape
from engine.mechanics.profile import Profile

_SLICES = 400
#: Slices whose breadths differ by less than this share belong to one rectangle.
_ALIKE = 0.3


def rectangle_torsion(a: float, b: float) -> float:
    short, long = sorted((a, b))
    n = np.arange(1, 16, 2)
    series = (np.tanh(n * math.pi * long / (2 * short)) / n**5).sum()
    return float(long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series))


def _rectangles(profile: Profile) -> list[tuple[float, float]]:
    """The section as a stack of (breadth, height)."""
    stack: list[list[float]] = []
    for top, bottom, first, last in profile.bands:
        count = 1 if first == last else math.ceil(_SLICES * (bottom - top) / profile.depth)
        for index in range(count):
            breadth, height = first + (last - first) * (index + 0.5) / count, (bottom - top) / count
            if stack and abs(breadth * stack[-1][1] - stack[-1][0]) <= _ALIKE * stack[-1][0]:
                stack[-1] = [stack[-1][0] + breadth * height, stack[-1][1] + height]
            elif breadth > 0:
                stack.append([breadth * height, height])
    return [(area / height, height) for area, height in stack]


def torsion_constant(shape: Shape, profile: Profile, *, with_slab: bool) -> float:
    """A box is one closed cell; any other section is a stack of rectangles.

    A flange that is part of a deck slab twists in both directions, so half of its stiffness belongs here.
    """
    if isinstance(shape, Circle):
        return math.pi * shape.diameter_mm**4 / 32
    if isinstance(shape, Box):
        top, bottom = shape.top_flange_depth_mm, shape.bottom_flange_depth_mm
        b, h = shape.width_mm - shape.web_width_mm, shape.depth_mm - (top + bottom) / 2
        return 4 * (b * h) ** 2 / (b / top + b / bottom + 2 * h / shape.web_width_mm)
    (breadth, height), *rest = _rectangles(profile)
    flange = with_slab and rest and breadth > rest[0][0]
    first = breadth * height**3 / 6 if flange else rectangle_torsion(breadth, height)
    return first + sum(rectangle_torsion(*each) for each in rest)
