"""The permanent loads on a slab, as shapes in plan."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely import LineString

from engine.analysis.plate.layout import SlabLayout, polygons, skewed
from engine.bridge.grillage import DeckLoad
from engine.errors import InputError
from engine.loading import LoadingSet
from engine.loading.figures import unit_weight
from engine.loading.soil import Covering
from engine.mechanics.plate.slab import TOLERANCE, Load

_FAR = 1e3


class Permanent(NamedTuple):
    """Unfactored."""

    #: Its name in the file, or else its type; and what a table calls it.
    name: str
    title: str
    parts: list[Load]
    #: Its factor where it is adverse, before γf3.
    gamma: float

    def by_panel(self, panels: Sequence[shapely.Polygon]) -> Iterator["Permanent"]:
        """What stands on the line between two panels goes to the first."""
        left = self.parts
        for number, panel in enumerate(panels, 1):
            reach, found = panel.buffer(1e-4, join_style="mitre"), list[Load]()
            for shape, size in left:
                pieces = polygons(shape & panel) if shape.area else shapely.get_parts(shape & reach).tolist()
                whole = shapely.get_dimensions(shape)
                found += (
                    Load(e, size) for e in pieces if not e.is_empty and shapely.get_dimensions(e) == whole
                )
            left = [Load(shape if shape.area else shape - reach, size) for shape, size in left]
            if found:
                yield self._replace(title=self.title + f", panel {number}" * (len(panels) > 1), parts=found)


def _parts(layout: SlabLayout, load: DeckLoad, loading: LoadingSet) -> list[Load]:
    if load.type == "self_weight":
        weight = load.unit_weight_kn_m3 or unit_weight(loading.concrete_density_kg_m3.value)
        return [Load(area, weight * cell.depth) for area, cell in layout.of_one_depth]
    outline, slope = layout.outline, layout.slope
    start, end = -_FAR if load.from_m is None else load.from_m, load.to_m or _FAR
    if load.across_m is None:
        near = -_FAR if load.across_from_m is None else load.across_from_m
        area = outline & skewed(slope, start, end, near, load.across_to_m or _FAR)
        return [Load(each, load.load_kn_m2 or 0) for each in polygons(area)]
    # What stands on an edge is moved a hair's breadth in, so that rounding cannot lose it.
    y = min(max(load.across_m, outline.bounds[1] + 1e-3), outline.bounds[3] - 1e-3)
    if abs(y - load.across_m) > TOLERANCE:
        return []
    if load.at_m is None:
        line = outline & LineString([(x + slope * y, y) for x in (start, end)])
        return [Load(each, load.load_kn_m or 0) for each in shapely.get_parts(line) if each.length]
    point = shapely.Point(load.at_m + slope * y, y)
    on_it = shapely.Point(shapely.shortest_line(outline.buffer(-1e-3), point).coords[0])
    return [Load(on_it, load.load_kn or 0)] * (outline.distance(point) <= TOLERANCE)


def slab_cover(layout: SlabLayout, loading: LoadingSet) -> Covering | None:
    return Covering(layout.deck.cover, [layout.shortest_span], loading) if layout.deck.cover else None


def permanent_loads(layout: SlabLayout, loading: LoadingSet, cover: Covering | None) -> Iterator[Permanent]:
    for index, load in enumerate(layout.deck.permanent_loads):
        if not (parts := _parts(layout, load, loading)):
            raise InputError("none of it lies on the slab", ("deck", "permanent_loads", index))
        gaps = [each.line.buffer(TOLERANCE / 4) for each in layout.joints if not each.carries_shear]
        if any(
            gap.covers(shape) or (shape & gap).length > 0.1
            for shape, _ in parts
            if not shape.area
            for gap in gaps
        ):
            message = "it stands on a joint that carries no shear; move it to the side that bears it"
            raise InputError(message, ("deck", "permanent_loads", index, "across_m"))
        gamma = getattr(loading.factors, "concrete" if load.type == "self_weight" else load.type).value
        yield Permanent(
            load.name or load.type, load.name or load.type.replace("_", " ").capitalize(), parts, gamma
        )
    for kind, title, weight in cover.layers if cover else ():
        assert cover
        yield Permanent(
            kind, title, [Load(layout.outline, weight)], cover.drag * getattr(loading.factors, kind).value
        )
