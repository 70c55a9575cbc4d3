"""A column's or a wall's section in plan: its outline, and every bar in it."""

import math
from dataclasses import dataclass

import numpy as np

from engine.bridge.elements.column import Column, ColumnBars, ColumnTendons, Wall, WallBars
from engine.bridge.sections import bar_area
from engine.errors import InputError, Problem
from engine.mechanics.arrays import Floats

Upright = Column | Wall
#: In a quarter of a circle. The polygon lies inside the curve, and has 0.16% less area.
_SIDES = 16
#: A wall's bars are gathered at this many places along it.
_LUMPS = 12
MAX_STEEL_RATIO = 0.2


def outline(kind: str, size_x: float, size_y: float) -> Floats:
    """Anticlockwise about its centre. A circle with unequal sizes is the ellipse that delamination leaves."""
    half = np.array([size_x, size_y]) / 2
    signs = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
    if kind == "rectangle":
        return signs * half
    radii = half if kind == "circle" else np.full(2, half.min())
    angles = np.pi / 2 * (np.arange(4)[:, None] + np.linspace(0, 1, _SIDES + 1))
    arcs = signs[:, None] * (half - radii) + radii * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    points = arcs.reshape(-1, 2).round(6)
    result: Floats = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
    return result


def clearances(ring: Floats, points: Floats) -> Floats:
    """From each point to the nearest side of a convex outline; negative outside it."""
    sides = np.roll(ring, -1, axis=0) - ring
    inward = np.column_stack([-sides[:, 1], sides[:, 0]]) / np.hypot(*sides.T)[:, None]
    result: Floats = (points @ inward.T - (ring * inward).sum(axis=1)).min(axis=1)
    return result


@dataclass(frozen=True, eq=False)
class Group:
    """Bars or tendons of one name, as they were built."""

    given: ColumnBars | ColumnTendons | WallBars
    points: Floats
    #: At each point.
    area: float
    #: Nil for tendons.
    diameter: float
    #: The least clear distance to another bar.
    gap: float = math.inf


def _wall_group(bars: WallBars, length: float) -> Group:
    along = length * ((np.arange(_LUMPS) + 0.5) / _LUMPS - 0.5)
    area = bar_area(bars.diameter_mm) * length / bars.spacing_mm / _LUMPS
    points = np.column_stack([np.full(_LUMPS, bars.x_mm), along])
    return Group(bars, points, area, bars.diameter_mm, bars.spacing_mm - bars.diameter_mm)


def _column_groups(given: Column) -> list[Group]:
    points = [np.array(each.points()) for each in given.bars]
    every = np.concatenate(points) if points else np.zeros((0, 2))
    found, start = [], 0
    for index, (bars, own) in enumerate(zip(given.bars, points, strict=True)):
        apart = np.hypot(*(own[:, None] - every).T).T
        apart[np.arange(len(own)), start + np.arange(len(own))] = math.inf
        if apart.min() < bars.diameter_mm / 2:
            raise InputError(
                "one of these lies on another bar; give a corner bar in one row only", ("bars", index)
            )
        found.append(
            Group(bars, own, bar_area(bars.diameter_mm), bars.diameter_mm, apart.min() - bars.diameter_mm)
        )
        start += len(own)
    return found + [Group(each, np.array(each.points()), each.area_mm2, 0) for each in given.tendons]


def area_of(ring: Floats) -> float:
    following = np.roll(ring, -1, axis=0)
    return float((ring[:, 0] * following[:, 1] - following[:, 0] * ring[:, 1]).sum() / 2)


class Plan:
    def __init__(self, given: Upright) -> None:
        self.given, self.sizes = given, given.sizes()
        self.kind = given.outline if isinstance(given, Column) else "rectangle"
        self.ring = outline(self.kind, *self.sizes)
        self.area = area_of(self.ring)
        if isinstance(given, Wall):
            self.groups = [_wall_group(each, self.sizes[1]) for each in given.bars]
        else:
            self.groups = _column_groups(given)
        problems = [
            Problem(
                "this steel is not inside the section; positions are from its centre",
                ("bars", index) if group.diameter else ("tendons", index - len(given.bars)),
            )
            for index, group in enumerate(self.groups)
            if self.covers(group, self.ring).min() <= 0
        ]
        if sum(each.area * len(each.points) for each in self.groups) > MAX_STEEL_RATIO * self.area:
            problems.append(Problem(f"its steel is over {MAX_STEEL_RATIO:.0%} of its area; check the units"))
        if problems:
            raise InputError(problems)

    def covers(self, group: Group, ring: Floats) -> Floats:
        """A wall's bars are gathered along it, so only their cover to its faces is known."""
        if isinstance(self.given, Wall):
            x = group.points[:, 0]
            return np.minimum(ring[:, 0].max() - x, x - ring[:, 0].min()) - group.diameter / 2
        return clearances(ring, group.points) - group.diameter / 2
