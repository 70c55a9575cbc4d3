"""Pictures of a frame: as it was described, and under the loads that govern it. They are to scale, in mm."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from engine.analysis.frame.geometry import Geometry
from engine.bridge.frame import Placed
from engine.mechanics.arrays import Floats
from engine.results.pictures import Figure, Mark, TaggedLength
from engine.results.traffic import PlacedLoad

if TYPE_CHECKING:
    from engine.analysis.frame.analysis import FrameAnalysis, Soil


class Combined(NamedTuple):
    soil: Soil
    #: On each side, in kN/m².
    surcharges: Sequence[float]
    #: The position of each, its load with impact, and the length over which it is spread.
    axles: Sequence[tuple[float, float, float, float]]
    #: By station; and the station that governs.
    moments: Floats
    station: int
    crowd: Sequence[PlacedLoad]


def _mark(kind: Any, role: Any, points: Any, label: str = "") -> Mark:
    return Mark(
        kind=kind, role=role, points=tuple(map(tuple, (1e3 * np.array(points)).round().tolist())), label=label
    )


def _size(geometry: Geometry) -> float:
    return max(geometry.deck.length() / 2, geometry.deck.height_m)


def _inside(
    geometry: Geometry, placed: Placed, start: float, end: float, depth: float | None = None
) -> Floats:
    """A line at a depth from the outer face, or else the inner face. A haunch is drawn on the inner face."""
    edges = [x + side for each in placed.regions for x in (each.from_m, each.to_m) for side in (-1e-6, 1e-6)]
    curved = placed.role == "arch" or any(each.to_section for each in placed.regions)
    along = np.unique([*np.linspace(start, end, 41 if curved else 2), *(x for x in edges if start < x < end)])
    sizes = np.array([geometry.thickness(placed, x) for x in along.tolist()])
    least = min(geometry.thickness(placed, x) for x in edges)
    outer = sizes / 2 if placed.role in ("arch", "inner wall") else least / 2 + 0 * sizes
    offsets = outer - (sizes if depth is None else depth)
    found: Floats = geometry.points(placed, along) + offsets[:, None] * geometry.outward(placed, along)
    return found


def _concrete(geometry: Geometry) -> Iterator[Mark]:
    top, base, walls = geometry.top, geometry.base, geometry.walls
    if not walls:
        yield _mark(
            "area",
            "concrete",
            [*_inside(geometry, top, 0, top.length_m, 0), *_inside(geometry, top, 0, top.length_m)[::-1]],
        )
        return
    left, right, high = (_inside(geometry, e, 0, e.length_m, 0)[0] for e in (walls[0], walls[-1], top))
    low = _inside(geometry, base, 0, base.length_m, 0)[0, 1] if base else 0
    yield _mark(
        "area", "concrete", [(left[0], low), (left[0], high[1]), (right[0], high[1]), (right[0], low)]
    )
    for first, last in itertools.pairwise(walls):
        faces = [
            _inside(geometry, e, 0, e.length_m, 0 if e is last and e is not walls[-1] else None)
            for e in (first, last)
        ]
        slabs = [
            _inside(geometry, e, first.x, last.x) if e else np.array([[first.x, 0], [last.x, 0]])
            for e in (top, base)
        ]
        # Each face stops where it meets the next.
        points = np.concatenate([faces[0], slabs[0], faces[1][::-1], slabs[1][::-1]])
        for _ in range(4):
            points[:, 0] = points[:, 0].clip(*(np.interp(points[:, 1], e[:, 1], e[:, 0]) for e in faces))
            points[:, 1] = points[:, 1].clip(
                *(np.interp(points[:, 0], e[:, 0], e[:, 1]) for e in slabs[::-1])
            )
        yield _mark("area", "void", points)


def _setting(geometry: Geometry) -> Iterator[Mark]:
    """The cover and the road, with the frame, its feet and its hinges."""
    deck, size = geometry.deck, _size(geometry)
    road, (start, end) = geometry.crown + deck.cover.depth_m(), (-0.45 * size, deck.length() + 0.45 * size)
    if deck.backfill:
        ring = (
            _inside(geometry, geometry.top, 0, geometry.top.length_m, 0)[::-1]
            if deck.arch
            else np.empty((0, 2))
        )
        yield _mark("area", "soil", [(start, 0), (start, road), (end, road), (end, 0), *ring])
    elif deck.cover.depth_m():
        yield _mark(
            "area",
            "soil",
            [(0, geometry.crown), (0, road), (deck.length(), road), (deck.length(), geometry.crown)],
        )
    yield from _concrete(geometry)
    for x in deck.supports() if deck.feet else ():
        assert deck.feet
        half = 0.06 * size
        wide = half if deck.feet.type == "fixed" else 0
        yield _mark(
            "area",
            "void",
            [
                (x - wide * 1.6, 0),
                (x + wide * 1.6, 0),
                (x + half + 0.6 * wide, -half),
                (x - half - 0.6 * wide, -half),
            ],
        )
    if deck.hinges_m:
        yield _mark(
            "dot",
            "guide",
            geometry.points(geometry.top, np.array([*map(geometry.along_the_top, deck.hinges_m)])),
        )


def frame_figure(geometry: Geometry, defects: Sequence[TaggedLength] = ()) -> Figure:
    deck, size, marks = geometry.deck, _size(geometry), list(_setting(geometry))
    for number, placed in enumerate(geometry.members, 1):
        for region in placed.regions:
            ends = [
                {e.name: e.depth_mm / 1e3 for e in geometry.section(placed, x).bars}
                for x in (region.from_m + 1e-6, region.to_m - 1e-6)
            ]
            thick = geometry.thickness(placed, region.from_m + 1e-6)
            for depth in ends[0].values():
                outer, inner = (
                    _inside(geometry, placed, region.from_m + 1e-6, region.to_m - 1e-6, e) for e in (0, None)
                )
                way = (inner - outer) / np.linalg.norm(inner - outer, axis=1, keepdims=True)
                marks.append(
                    _mark(
                        "line",
                        "bars",
                        outer + depth * way if 2 * depth < thick else inner - (thick - depth) * way,
                    )
                )
        middle = np.array(placed.joints[1] / 2)
        inward = -geometry.outward(placed, middle) * (
            geometry.thickness(placed, float(middle)) / 2 + size * (0.22 if placed.upright else 0.08)
        )
        marks.append(
            _mark("text", "guide", [geometry.points(placed, middle) + inward], f"{number} {placed.name}")
        )
        for start, end, tag, numbers in defects:
            if number in (numbers or (number,)) and start < placed.length_m:
                along = np.linspace(start, min(end, placed.length_m), 9)
                marks.append(_mark("line", "demand", geometry.points(placed, along), tag))
    low, right = (
        -0.2 * size - geometry.thickness(geometry.base or geometry.top, 0) / 2,
        deck.length() + 0.58 * size,
    )
    marks += [
        _mark("dimension", "guide", [(a, low), (b, low)], f"{b - a:g} m")
        for a, b in itertools.pairwise(deck.supports())
    ]
    marks.append(_mark("dimension", "guide", [(right, 0), (right, deck.height_m)], f"{deck.height_m:g} m"))
    if cover := deck.cover.depth_m():
        marks.append(
            _mark(
                "text",
                "guide",
                [(deck.length() / 2, geometry.crown + cover + 0.05 * size)],
                f"Cover {cover:g} m",
            )
        )
    return Figure(title=f"Section through the {deck.form}, with its members' numbers", marks=tuple(marks))


def _pressures(analysis: FrameAnalysis, combined: Combined) -> Iterator[Mark]:
    geometry, deck = analysis.mesh.geometry, analysis.deck
    levels, size = np.array([0, deck.height_m]), _size(geometry)
    stress = analysis.standing.overburden(levels)
    scale = 0.3 * size / (0.6 * (stress[0] + max(combined.surcharges)))
    for side, (k, surcharge) in enumerate(zip(combined.soil.coefficients, combined.surcharges, strict=True)):
        way = 2 * side - 1
        x = side * deck.length() + way * (0.55 * size)
        if k:
            widths = way * scale * k * (stress + surcharge)
            yield _mark(
                "area",
                "pressure",
                [(x, levels[0]), (x + widths[0], levels[0]), (x + widths[1], levels[1]), (x, levels[1])],
            )
            words = f"K = {k:g}" + (", with surcharge" if surcharge else "")
            yield _mark("text", "guide", [(x + widths[0] / 2, -0.1 * size)], words)


def combination_figure(analysis: FrameAnalysis, combined: Combined, title: str) -> Figure:
    geometry, size = analysis.mesh.geometry, _size(analysis.mesh.geometry)
    marks, road = (
        [*_setting(geometry), *_pressures(analysis, combined)],
        geometry.crown + analysis.standing.cover.depth,
    )
    for at, load, start, end in combined.axles:
        below = geometry.crown - geometry.below_the_crown(np.array([start, end]))
        marks.append(_mark("line", "guide", [(start, below[0]), (at, road), (end, below[1])]))
        marks.append(_mark("arrow", "demand", [(at, road + 0.18 * size), (at, road)], f"{load:.0f}"))
    for each in combined.crowd:
        top = road + 0.08 * size
        outline = [(each.from_m, road), (each.from_m, top), (each.to_m, top), (each.to_m, road)]
        marks.append(_mark("line", "demand", outline))
    governing = analysis.stations[combined.station]
    scale = 0.22 * size / max(np.abs(combined.moments).max(), 1e-9)
    for index, placed in enumerate(geometry.members):
        own = [i for i, each in enumerate(analysis.stations) if each[:2] == (index, governing.ground)]
        along = np.array([analysis.stations[i].x for i in own])
        axis = geometry.points(placed, along)
        curve = axis - scale * combined.moments[own, None] * geometry.outward(placed, along)
        marks.append(_mark("line", "resistance", [axis[0], *curve, axis[-1]]))
    point = geometry.points(geometry.members[governing.member], np.array(governing.x))
    marks.append(_mark("dot", "demand", [point], "Governs"))
    on_foot = analysis.mesh.lines[0].member.bridge.traffic.footbridge
    moving = "the crowd" if combined.crowd else "axles in kN" + ("" if on_foot else " with impact")
    words = f"{moving}, earth pressure, and the factored moment drawn on the face in tension"
    return Figure(title=f"{title}: {words}", marks=tuple(marks))
