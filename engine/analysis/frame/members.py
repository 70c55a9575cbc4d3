"""The members of a frame, with the bars that turn its corners."""

import itertools
from collections.abc import Iterator

from engine.analysis.frame.geometry import Geometry
from engine.bridge import Bridge
from engine.bridge.deck import BarRun, EndSupport, InternalSupport, section_names
from engine.bridge.deck_rules import MAX_OVERRUN_M
from engine.bridge.deterioration import Deterioration, TendonDefect
from engine.bridge.frame import Placed
from engine.bridge.sections import BarLayer, Bend
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.members.layout import Layout, Span, Support
from engine.members.materials import resolve_materials
from engine.members.member import Member

#: In m.
_PAST_A_FACE = 0.01


def _end_of(geometry: Geometry, placed: Placed, bars: BarLayer, end: int) -> tuple[float, Bend | None]:
    """How far the bars run straight past the centre of the joint at one end, and any bend there."""
    corners, half = geometry.deck.corners, geometry.half_joints(placed)[end]
    assert corners
    if not half:
        return MAX_OVERRUN_M, None
    cover = min(bars.depth_mm, 1e3 * geometry.thickness(placed, placed.joints[end]) - bars.depth_mm) / 1e3
    if bars.name not in corners.bars:
        return half - cover, None
    straight = half - cover - (corners.internal_radius_mm + (bars.diameter_mm or 0) / 2) / 1e3
    if straight < -half - geometry.thickness(placed, placed.joints[end]):
        message = f"a bend of {corners.internal_radius_mm:g} mm does not fit the corner of the {placed.name.lower()}"
        raise InputError(message, ("deck", "corners", "internal_radius_mm"))
    # A bend that starts before the centre is moved on to it, and the length beyond it is cut to match.
    beyond = max(corners.extension_mm + 1e3 * min(straight, 0), 0)
    return max(straight, 0), Bend(
        angle_deg=90, internal_radius_mm=corners.internal_radius_mm, extension_mm=beyond
    )


def _corner_runs(geometry: Geometry, placed: Placed) -> Iterator[BarRun]:
    """For the layers that reach a joint, and that have no detailing of their own."""
    described, length = {each.bars for each in placed.given.detailing}, placed.length_m
    first, last = ({e.name: e for e in geometry.section(placed, x).bars} for x in (0, length))
    for name in (each for each in first | last if each not in described):
        (before, start), (after, end) = (
            _end_of(geometry, placed, held[name], index) if name in held else (MAX_OVERRUN_M, None)
            for index, held in ((0, first), (-1, last))
        )
        yield BarRun(bars=name, from_m=-before, to_m=length + after, start_bend=start, end_bend=end)


def _layout(geometry: Geometry, placed: Placed) -> Layout:
    deck, path, supports = geometry.deck, ("deck", placed.key), []
    for name in section_names(placed.regions):
        if (width := geometry.sections[name].shape.overall_width()) > 1e3 * geometry.strip + 1:
            message = f"its section {name} is {width:g} mm wide, and the roof only {1e3 * geometry.strip:g}"
            raise InputError(message, path)
    for x, half in zip(placed.joints, geometry.half_joints(placed), strict=True):
        if not half and deck.feet and deck.feet.type == "pinned":
            given = EndSupport(anchorage_force_kn=deck.feet.anchorage_force_kn)
            supports.append(Support(x, given, -1 if x else 1, path=("deck", "feet")))
        else:
            supports.append(Support(x, InternalSupport(bearing_edge_mm=min(1e3 * half, 3_000)), 0))
    names = (
        [f"{placed.name}, span {n}" for n in range(1, len(supports))] if len(supports) > 2 else [placed.name]
    )
    spans = [
        Span(name, a.x, b.x, a, b) for name, (a, b) in zip(names, itertools.pairwise(supports), strict=True)
    ]
    for span, (first, last) in zip(spans, itertools.pairwise(supports), strict=True):
        if first.distance(span.end) - last.given.bearing_edge_mm < 100:
            raise InputError(
                f"{span.name.lower()} has no clear length between the members that it joins", path
            )
    left, right = (
        each if each.inward else Support(each.x, InternalSupport(), inward, True)
        for each, inward in ((supports[0], 1), (supports[-1], -1))
    )
    return Layout(
        deck,
        placed.regions,
        tuple(spans),
        (left, right),
        tuple(placed.joints),
        detailing=(*placed.given.detailing, *(_corner_runs(geometry, placed) if deck.corners else ())),
        detailing_path=(*path, "detailing") if placed.given.detailing else ("deck", "corners"),
        # Nothing presses across an arch at its springings.
        unborne=tuple(placed.joints) if deck.arch else (),
        hinges=tuple(sorted(map(geometry.along_the_top, deck.hinges_m))) if placed is geometry.top else (),
    )


def _to_the_faces(record: Deterioration, geometry: Geometry, placed: Placed) -> Deterioration:
    """A bar within a joint carries the force that it has at the face, so a defect there is checked at the face."""
    start, end = record.from_m, record.to_m
    for x, half in zip(placed.joints, geometry.half_joints(placed), strict=True):
        if record.from_m < x + half and x < record.to_m:
            end = max(end, min(x + half + _PAST_A_FACE, placed.length_m))
        if record.from_m < x and x - half < record.to_m:
            start = min(start, max(x - half - _PAST_A_FACE, 0))
    return record.model_copy(update={"from_m": round(start, 6), "to_m": round(end, 6)})


def frame_members(bridge: Bridge, geometry: Geometry, loading: LoadingSet) -> list[Member]:
    names = section_names(region for each in geometry.members for region in each.regions)
    materials, found = resolve_materials(bridge, names, dated=True), []
    for index in (i for i, each in enumerate(bridge.deterioration) if isinstance(each, TendonDefect)):
        raise InputError("a frame has no tendons", ("deterioration", index))
    for number, placed in enumerate(geometry.members, 1):
        defects = {
            index: _to_the_faces(each, geometry, placed)
            for index, each in enumerate(bridge.deterioration)
            if number in (each.members or (number,)) and each.from_m < placed.length_m
        }
        found.append(Member(bridge, _layout(geometry, placed), materials, loading, defects))
    return found
