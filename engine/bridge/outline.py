"""Plane figures. A point is (x across, depth below the top face), in mm."""

import math
from collections.abc import Iterator, Sequence

Point = tuple[float, float]
Ring = tuple[Point, ...]

CIRCLE_SIDES = 96


def edges(ring: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    return zip(ring, [*ring[1:], ring[0]], strict=True)


def signed_area(ring: Sequence[Point]) -> float:
    return sum(a[0] * b[1] - b[0] * a[1] for a, b in edges(ring)) / 2


def rectangle(width: float, top: float, bottom: float, centre: float = 0) -> Ring:
    left, right = centre - width / 2, centre + width / 2
    return ((left, top), (right, top), (right, bottom), (left, bottom))


def stack(*parts: tuple[float, float]) -> Ring:
    """Rectangles of (width, height) on one centre line, from the top down."""
    right: list[Point] = []
    depth = 0.0
    for width, height in parts:
        right += [(width / 2, depth), (width / 2, depth + height)]
        depth += height
    right = list(dict.fromkeys(right))
    return (*right, *((-x, y) for x, y in reversed(right)))


def circle(diameter: float, centre: Point, *, void: bool = False) -> Ring:
    """A polygon that errs toward less concrete: inside a solid circle, and outside a void."""
    radius = diameter / 2 / (math.cos(math.pi / CIRCLE_SIDES) if void else 1)
    angles = (2 * math.pi * i / CIRCLE_SIDES for i in range(CIRCLE_SIDES))
    return tuple(
        (round(centre[0] + radius * math.sin(a), 6), round(centre[1] - radius * math.cos(a), 6))
        for a in angles
    )


def crossings(ring: Sequence[Point], depth: float) -> list[float]:
    """Where the ring crosses a horizontal line, from left to right."""
    return sorted(
        a[0] + (b[0] - a[0]) * (depth - a[1]) / (b[1] - a[1])
        for a, b in edges(ring)
        if min(a[1], b[1]) <= depth < max(a[1], b[1])
    )


def contains(ring: Sequence[Point], point: Point) -> bool:
    return sum(x < point[0] for x in crossings(ring, point[1])) % 2 == 1


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _meet(a: Point, b: Point, c: Point, d: Point) -> bool:
    apart = any(max(a[i], b[i]) < min(c[i], d[i]) or max(c[i], d[i]) < min(a[i], b[i]) for i in (0, 1))
    return not apart and _turn(a, b, c) * _turn(a, b, d) <= 0 and _turn(c, d, a) * _turn(c, d, b) <= 0


def crosses_itself(ring: Sequence[Point]) -> bool:
    sides = list(edges(ring))
    last = len(sides) - 1
    return any(
        _meet(*sides[i], *sides[j])
        for i in range(last)
        for j in range(i + 2, last + 1)
        if (i, j) != (0, last)
    )


def touch(first: Sequence[Point], second: Sequence[Point]) -> bool:
    return any(_meet(a, b, c, d) for a, b in edges(first) for c, d in edges(second))
