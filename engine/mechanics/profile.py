"""A section's breadth as a function of depth, which is all that bending about a level axis needs."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.bridge.outline import Ring, edges, signed_area
from engine.mechanics.arrays import Floats

#: Depth to the top and bottom of a band, then its breadth at each.
Band = tuple[float, float, float, float]

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


def _edge_table(outline: Ring, voids: Sequence[Ring]) -> Floats:
    """Rows of x1, y1, x2, y2 and the sign with which each sloping edge adds to the breadth."""
    rows = [
        (*a, *b, math.copysign(1, signed_area(ring) * (b[1] - a[1])) * solid)
        for ring, solid in [(outline, 1), *((void, -1) for void in voids)]
        for a, b in edges(ring)
        if a[1] != b[1]
    ]
    return np.array(rows)


def _cut(band: Band, top: float, bottom: float) -> Band:
    start, end, first, last = band
    top, bottom = max(start, top), min(end, bottom)
    slope = (last - first) / (end - start)
    return top, bottom, first + slope * (top - start), first + slope * (bottom - start)


@dataclass(frozen=True, eq=False)
class Profile:
    """Bands from the top down, within each of which the breadth varies linearly."""

    bands: tuple[Band, ...]
    #: Whether the product of inertia is nil, so that a level neutral axis leaves no sideways moment.
    symmetric: bool = True

    @classmethod
    def of(cls, outline: Ring, voids: Sequence[Ring] = ()) -> Profile:
        x1, y1, x2, y2, sign = _edge_table(outline, voids).T
        levels = np.unique(np.concatenate([y1, y2]))
        top, bottom = levels[:-1, None], levels[1:, None]
        weight = sign * ((np.minimum(y1, y2) <= top) & (np.maximum(y1, y2) >= bottom))
        breadths, centres = [], []
        for depth in (top, bottom):
            x = x1 + (x2 - x1) * (depth - y1) / (y2 - y1)
            breadth = np.maximum((weight * x).sum(axis=1), 0)
            breadths.append(breadth.tolist())
            centres.append(((weight * x**2).sum(axis=1) / 2)[breadth > 1] / breadth[breadth > 1])
        middles = np.concatenate(centres)
        bands = zip(levels[:-1].tolist(), levels[1:].tolist(), *breadths, strict=True)
        return cls(tuple(bands), symmetric=bool(middles.size == 0 or np.ptp(middles) < 1))

    @property
    def depth(self) -> float:
        return self.bands[-1][1]

    def between(self, top: float, bottom: float) -> list[Band]:
        return [_cut(band, top, bottom) for band in self.bands if band[0] < bottom and top < band[1]]

    def _moments(self, depth: float) -> tuple[float, float, float]:
        """The area above a depth, and its first and second moments about the top face."""
        top, bottom, first, last = np.array(self.between(0, depth)).T[:, :, None]
        y = top + (bottom - top) * _GAUSS
        area = (bottom - top) / 2 * (first + (last - first) * _GAUSS)
        return float(area.sum()), float((area * y).sum()), float((area * y**2).sum())

    @functools.cached_property
    def _whole(self) -> tuple[float, float, float]:
        return self._moments(self.depth)

    @property
    def area(self) -> float:
        return self._whole[0]

    @property
    def centroid(self) -> float:
        return self._whole[1] / self.area

    @property
    def inertia(self) -> float:
        return self._whole[2] - self.area * self.centroid**2

    @property
    def lever_arm(self) -> float:
        """Between the elastic forces of tension and compression."""
        area, moment, _ = self._moments(self.centroid)
        return self.inertia / (area * self.centroid - moment)

    @functools.cached_property
    def flipped(self) -> Profile:
        h = self.depth
        bands = ((h - bottom, h - top, last, first) for top, bottom, first, last in reversed(self.bands))
        return Profile(tuple(bands), self.symmetric)

    @functools.cached_property
    def top_rectangle(self) -> tuple[float, float]:
        """The breadth of the top face, and the depth over which that breadth holds."""
        breadth, depth = self.bands[0][2], 0.0
        for _, bottom, first, last in self.bands:
            if abs(first - breadth) > 1e-6 or abs(last - breadth) > 1e-6:
                break
            depth = bottom
        return breadth, depth

    def breadths(self, top: float, bottom: float) -> tuple[float, float]:
        """The least and greatest breadth between two depths."""
        found = [breadth for band in self.between(top, bottom) for breadth in band[2:]] or [0.0]
        return min(found), max(found)

    def zone_of_area(self, area: float) -> tuple[float, float]:
        """The depth of the part next to the top face that has this area, and the depth to its centroid."""
        depth, left = self.depth, max(area, 1e-9)
        for top, bottom, first, last in self.bands:
            held = (first + last) / 2 * (bottom - top)
            if left <= held:
                slope = (last - first) / (bottom - top)
                depth = top + 2 * left / (first + math.sqrt(max(first**2 + 2 * slope * left, 0)))
                break
            left -= held
        if depth <= self.top_rectangle[1]:
            return depth, depth / 2
        size, moment, _ = self._moments(depth)
        return depth, moment / size

    def trimmed(self, top: float, bottom: float, sides: float) -> Profile:
        """What is left when layers are taken off the top and the bottom, and `sides` off the breadth."""
        bands: list[Band] = []
        for band in self.between(top, self.depth - bottom):
            start, end, first, last = band
            cuts = [start, end]
            if min(first, last) < sides < max(first, last):
                cuts.insert(1, start + (end - start) * (sides - first) / (last - first))
            for i in range(len(cuts) - 1):
                a, b, first, last = _cut(band, cuts[i], cuts[i + 1])
                bands.append((a - top, b - top, max(first - sides, 0), max(last - sides, 0)))
        return Profile(tuple(bands), self.symmetric and not sides)
