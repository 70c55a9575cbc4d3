"""Loads spread over the adverse parts of a surface: the remaining carriageway, footways and model 2."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.loading.deck.road import Range, Road
from engine.loading.lane_load import lane_loads, notional_lanes
from engine.mechanics.arrays import Floats
from engine.mechanics.grillage.basis import BESIDE
from engine.mechanics.grillage.surfaces import Surfaces, between, over

#: Every combination of this many adverse lengths is tried. Smaller ones add their area, but not their length.
_COMBINED = 8
_STRIP_POSITIONS = 7
#: The width between two knots is cut into at most this many patches, so as to miss less than this share.
_NARROWEST, _MISSED = 16, 1e-3
_SAMPLES = 6


@dataclass(frozen=True)
class Patch:
    """A load over an area, unfactored. Model 2's loads are those on the whole breadth of the patch."""

    kind: Literal["lane", "knife_edge", "remaining_area", "footway"]
    along: Range
    across: Range
    load: float
    accompanying: bool = False
    lane_factor: float = 1.0
    loaded_length: float = 0.0


def _adverse_cells(ordinates: Floats, points: Floats) -> tuple[Floats, Floats]:
    """The adverse area and length between each point and the next, along the first axis."""
    first, last = ordinates[:-1], ordinates[1:]
    high, low = np.maximum(first, last), np.minimum(first, last)
    share = np.where(low > 0, 1, high.clip(0) / np.maximum(high - low, 1e-300))
    lengths = share * np.diff(points).reshape(-1, *[1] * (ordinates.ndim - 1))
    return lengths * (high + low.clip(0)) / 2, lengths


def adverse_areas(surfaces: Surfaces, samples: int = 2) -> Floats:
    """Under each knot's influence line, by effect and knot. Between knots it is no more than a straight line."""
    points, lines = surfaces.sampled(samples)
    lines = np.maximum(lines, 0).reshape(len(points), -1)
    found: Floats = (points[1:] - points[:-1]) @ (lines[1:] + lines[:-1]) / 2
    return found.reshape(len(surfaces), -1)


def _stretch(points: Floats, line: Floats, first: int, last: int) -> Range:
    """The adverse part of a run of cells."""
    ends = []
    for outer, inner in ((first, first + 1), (last + 1, last)):
        part = 0 if line[outer] > 0 or line[inner] <= 0 else line[outer] / (line[outer] - line[inner])
        ends.append(float(points[outer] + part * (points[inner] - points[outer])))
    return ends[0], ends[1]


def _strips(surface: Surfaces, points: Floats, lines: Floats, bands: Sequence[Range]) -> list[Range]:
    """Each is as wide as it can be, and still have much the same adverse lengths all the way across."""
    cuts = [[start, *(y for y in surface.knots.tolist() if start < y < end), end] for start, end in bands]
    near, far = np.array([pair for each in cuts for pair in itertools.pairwise(each)]).T
    counts = [count for count in range(1, _NARROWEST + 1) if _NARROWEST % count == 0]
    # The surface is straight across each piece, so its mean over a part is its value at the middle of that.
    middles = near + (far - near) * np.concatenate([(np.arange(n) + 0.5) / n for n in counts])[:, None]
    areas = np.gradient(points) @ (lines @ between(surface.knots, middles.ravel())).clip(0)
    sums = np.add.reduceat(areas.reshape(middles.shape), np.cumsum([0, *counts[:-1]]))
    volumes = sums / np.array(counts)[:, None] * (far - near)
    enough = (volumes >= volumes[-1] - _MISSED * volumes[-1].mean() - 1e-9).argmax(axis=0)
    return [
        pair
        for low, high, index in zip(near, far, enough, strict=True)
        for pair in itertools.pairwise(np.linspace(low, high, counts[index] + 1).tolist())
    ]


def adverse_patches(surface: Surfaces, bands: Sequence[Range]) -> list[tuple[Range, Range]]:
    """Rectangles, each along and then across, that cover the adverse part of each band."""
    if not bands:
        return []
    points, lines = surface.sampled(_SAMPLES)
    on_knots = lines[:, 0]
    strips = _strips(surface, points, on_knots, bands)
    lines = on_knots @ between(surface.knots, np.mean(strips, axis=1))
    lines[np.abs(lines) < 1e-6] = 0
    adverse = np.pad((lines[:-1] > 0) | (lines[1:] > 0), ((1, 1), (0, 0)))
    strip, cell = np.nonzero((adverse[1:] != adverse[:-1]).T)
    found: dict[tuple[Range, float], float] = {}
    for index, first, after in zip(strip[::2].tolist(), cell[::2].tolist(), cell[1::2].tolist(), strict=True):
        start, end = _stretch(points, lines[:, index], first, after - 1)
        along, (low, high) = (round(start, 2), round(end, 2)), strips[index]
        if along[1] > along[0]:
            found[along, high] = found.pop((along, low), low)
    return [(along, (low, high)) for (along, high), low in found.items()]


class LaneLoad:
    """Model 2: in each notional lane, the worst place for its strip and the worst set of adverse lengths."""

    def __init__(self, road: Road, surfaces: Surfaces) -> None:
        self.road, loading, strips = road, road.loading, []
        for start, end in road.carriageways:
            edges = np.linspace(start, end, notional_lanes(loading, end - start) + 1)
            width = min(loading.model_2.strip_width_m.value, edges[1] - edges[0])
            near = np.linspace(edges[:-1], edges[1:] - width, _STRIP_POSITIONS).T
            strips.append(np.stack([near, near + width], axis=-1))
        #: By lane, position and edge.
        self.strips = np.concatenate(strips)
        near, far = self.strips.reshape(-1, 2).T
        self.points = surfaces.basis.samples(_SAMPLES)
        lines = surfaces.lines(self.points) @ (over(surfaces.knots, near, far) / (far - near))
        self.lines = np.where(np.abs(lines) < 1e-9, 0, lines).reshape(len(self.points), -1)
        self._find_lengths([*road.deck.supports(), surfaces.basis.along - BESIDE])
        kept = min(len(self._areas), _COMBINED)
        self._sets = (np.arange(1, 2**kept)[:, None] >> np.arange(kept)) & 1
        self._loaded = self._sets @ self._lengths[:kept]
        self._udl, self._knife_edge = lane_loads(loading, self._loaded)
        peaks = (self._sets[:, :, None] * self._peaks[:kept]).max(axis=1)
        areas = self._sets @ self._areas[:kept] + self._areas[kept:].sum(axis=0)
        self._effects = self._udl * areas + self._knife_edge * peaks
        #: By effect, lane and position.
        self._best = self._effects.max(axis=0).reshape(len(surfaces), *self.strips.shape[:2])
        self._factors = loading.lane_factors.of(len(self.strips))

    def _find_lengths(self, breaks: list[float]) -> None:
        """An adverse length ends where the line changes sign, at a support and at the section."""
        lines, count = self.lines, self.lines.shape[1]
        areas, lengths = _adverse_cells(lines, self.points)
        broken = np.abs(self.points[:-1, None] - [self.points[0], *breaks]).min(axis=1) < BESIDE / 2
        starts = (lengths > 0) & ((lines[:-1] <= 0) | broken[:, None])
        self._labels = np.where(lengths > 0, starts.cumsum(axis=0) - 1, -1)
        index = (self._labels.clip(0) * count + np.arange(count)).ravel()
        totals = np.zeros((3, (max(self._labels.max(), 0) + 1) * count))
        np.add.at(totals[0], index, areas.ravel())
        np.add.at(totals[1], index, lengths.ravel())
        np.maximum.at(totals[2], index, np.maximum(lines[:-1], lines[1:]).ravel())
        totals = totals.reshape(3, -1, count)
        self._order = np.argsort(-totals[0], axis=0, kind="stable")
        self._areas, self._lengths, self._peaks = np.take_along_axis(totals, self._order[None], axis=1)

    def effects(self) -> Floats:
        result: Floats = np.sort(self._best.max(axis=2), axis=1)[:, ::-1] @ self._factors
        return result

    def patches(self) -> list[Patch]:
        """For the first effect."""
        found, best = [], self._best[0]
        for factor, lane in zip(self._factors, np.argsort(-best.max(axis=1), kind="stable"), strict=True):
            if best[lane].max() > 0:
                found += self._lane(int(lane * best.shape[1] + best[lane].argmax()), factor)
        return sorted(found, key=lambda each: each.across)

    def _lane(self, column: int, factor: float) -> list[Patch]:
        row, line = int(self._effects[:, column].argmax()), self.lines[:, column]
        near, far = self.strips.reshape(-1, 2)[column].tolist()
        length, udl, knife_edge = (float(v[row, column]) for v in (self._loaded, self._udl, self._knife_edge))
        chosen = np.pad(self._sets[row], (0, len(self._order) - self._sets.shape[1]), constant_values=1)
        runs = [np.flatnonzero(self._labels[:, column] == each) for each in self._order[chosen > 0, column]]
        stretches: list[Range] = []
        for start, end in sorted(_stretch(self.points, line, run[0], run[-1]) for run in runs if len(run)):
            stretches.append(
                (stretches.pop()[0] if stretches and start - stretches[-1][1] < 1e-4 else start, end)
            )
        loaded = np.concatenate([*runs, *(run + 1 for run in runs)])
        at = float(self.points[loaded[line[loaded].argmax()]])
        return [
            *(Patch("lane", each, (near, far), udl, False, factor, length) for each in stretches),
            Patch("knife_edge", (at, at), (near, far), knife_edge, False, factor, length),
        ]
