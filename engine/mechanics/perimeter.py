"""Loaded areas, openings and the lines around them, in the plan of a slab. Lengths are in mm."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from engine.bridge.outline import Point

#: Two bearings from a point, in radians, the lesser first.
Shadow = tuple[float, float]


class Box(NamedTuple):
    """The least and greatest x, then the least and greatest y. A side is known by its index."""

    left: float = -math.inf
    right: float = math.inf
    near: float = -math.inf
    far: float = math.inf

    def grown(self, by: Sequence[float]) -> "Box":
        return Box(*(at + outward(side) * by[side] for side, at in enumerate(self)))

    def gaps(self, outer: "Box") -> list[float]:
        """From each side out to the same side of another box."""
        return [outward(side) * (outer[side] - at) for side, at in enumerate(self)]

    def within(self, outer: "Box") -> "Box":
        return self.grown([min(gap, 0) for gap in self.gaps(outer)])

    def side(self, side: int) -> tuple[Point, Point]:
        if side < 2:
            return (self[side], self.near), (self[side], self.far)
        return (self.left, self[side]), (self.right, self[side])

    def area(self) -> float:
        return (self.right - self.left) * (self.far - self.near)


UNBOUNDED = Box()


def outward(side: int) -> int:
    return 1 if side % 2 else -1


@dataclass(frozen=True)
class Patch:
    """A rectangle, or a circle whose diameter is both of its sizes."""

    size_x: float
    size_y: float
    x: float = 0.0
    y: float = 0.0
    circular: bool = False

    @classmethod
    def around(cls, patches: Iterable[Self]) -> Self:
        """The least rectangle that holds them all. One patch stays as it is."""
        patches = list(patches)
        if len(patches) == 1:
            return patches[0]
        lefts, rights, nears, fars = zip(*(each.box for each in patches), strict=True)
        left, right, near, far = min(lefts), max(rights), min(nears), max(fars)
        return cls(right - left, far - near, (left + right) / 2, (near + far) / 2)

    @property
    def box(self) -> Box:
        return Box(self.x, self.x, self.y, self.y).grown([self.size_x / 2] * 2 + [self.size_y / 2] * 2)

    @property
    def centre(self) -> Point:
        return self.x, self.y

    def gap(self, other: Self) -> float:
        """The clear distance to another patch, which is negative where they overlap."""
        both = (self, other)
        radii = sum(each.size_x / 2 for each in both if each.circular)
        dx = abs(self.x - other.x) - sum(each.size_x / 2 for each in both if not each.circular)
        dy = abs(self.y - other.y) - sum(each.size_y / 2 for each in both if not each.circular)
        return (math.hypot(max(dx, 0), max(dy, 0)) or max(dx, dy)) - radii

    def shadow(self, origin: Point) -> Shadow:
        """The bearings between which it lies, seen from a point. From inside, that is all round."""
        if self.gap(type(self)(0, 0, *origin)) <= 0:
            return -math.pi, math.pi
        towards = _bearing(origin, self.centre)
        if self.circular:
            half = math.asin(self.size_x / 2 / math.dist(origin, self.centre))
            return towards - half, towards + half
        box = self.box
        turns = [
            math.remainder(_bearing(origin, (x, y)) - towards, math.tau) for x in box[:2] for y in box[2:]
        ]
        return towards + min(turns), towards + max(turns)


def _bearing(origin: Point, point: Point) -> float:
    return math.atan2(point[1] - origin[1], point[0] - origin[0])


def _shaded(bearing: float, shadows: Sequence[Shadow]) -> bool:
    return any((bearing - start) % math.tau <= end - start for start, end in shadows)


def clear_length(line: tuple[Point, Point], origin: Point, shadows: Sequence[Shadow]) -> float:
    """The length of a straight line that lies outside every shadow."""
    (x, y), length = line[0], math.dist(*line)
    dx, dy = line[1][0] - x, line[1][1] - y
    cuts = {0.0, 1.0}
    for bearing in (each for shadow in shadows for each in shadow):
        c, s = math.cos(bearing), math.sin(bearing)
        if abs(across := dx * s - dy * c) > 1e-12:
            cuts.add(min(max(((origin[0] - x) * s - (origin[1] - y) * c) / across, 0), 1))
    ordered = sorted(cuts)
    return length * sum(
        end - start
        for start, end in itertools.pairwise(ordered)
        if not _shaded(_bearing(origin, (x + dx * (start + end) / 2, y + dy * (start + end) / 2)), shadows)
    )


def clear_turn(shadows: Sequence[Shadow]) -> float:
    """The part of a full turn that lies outside every shadow."""
    cuts = sorted({0.0, math.tau, *(each % math.tau for shadow in shadows for each in shadow)})
    pairs = itertools.pairwise(cuts)
    return sum(end - start for start, end in pairs if not _shaded((start + end) / 2, shadows)) / math.tau


def corner_line(patch: Patch, edges: Box, side_x: int, side_y: int) -> tuple[Point, Point]:
    """The shortest straight line between two edges that touches a patch and cuts it off with their corner."""
    e_x, e_y = abs(edges[side_x] - patch.x), abs(edges[side_y] - patch.y)
    if patch.circular:
        angles = np.linspace(0, math.pi / 2, 3601)[1:-1]
        reach = e_x * np.cos(angles) + e_y * np.sin(angles) + patch.size_x / 2
        best = int(np.argmin(reach / np.sin(2 * angles)))
        along_x, along_y = (
            float(reach[best] / np.cos(angles[best])),
            float(reach[best] / np.sin(angles[best])),
        )
    else:
        a, b = e_x + patch.size_x / 2, e_y + patch.size_y / 2
        along_x, along_y = a + math.cbrt(a * b * b), b + math.cbrt(a * a * b)
    x, y = edges[side_x], edges[side_y]
    return (x - outward(side_x) * along_x, y), (x, y - outward(side_y) * along_y)
