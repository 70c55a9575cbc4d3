"""A plate that is given by its outline, in plan and to scale."""

import math
from collections.abc import Iterator, Sequence

import shapely
from markupsafe import Markup

from engine.bridge import Bridge
from engine.bridge.plate import Plate, Zone
from engine.results.pictures import TaggedLength
from reports.drawings.canvas import (
    BLUE,
    FOOTWAY,
    INK,
    MUTED,
    RED,
    ROAD,
    RULE,
    VERGE,
    WIDTH,
    Canvas,
    Point,
    shortened,
)
from reports.drawings.plot import Key, draw_keys
from reports.figures import significant
from reports.words import defect_tags

LEFT, RIGHT, TOP, MOST_HEIGHT = 50, 70, 24, 300
#: Half the length of the line that shows a direction of bars: the most and the least.
_BARS, _SHORTEST_BARS = 30, 7


class _Plan(Canvas):
    def __init__(self, deck: Plate) -> None:
        super().__init__(WIDTH)
        self.deck, self.outline = deck, shapely.Polygon(deck.outline_m)
        self.left, self.near, self.right, self.far = self.outline.bounds
        room, length = WIDTH - LEFT - RIGHT, self.right - self.left
        self.scale = min(room / length, MOST_HEIGHT / (self.far - self.near))
        self.start = LEFT + (room - length * self.scale) / 2

    def at(self, x: float, y: float) -> Point:
        return self.start + (x - self.left) * self.scale, TOP + (self.far - y) * self.scale

    def rings(self, area: shapely.Geometry) -> Iterator[list[Point]]:
        for each in shapely.get_rings(shapely.get_parts(area)):
            yield [self.at(*point) for point in each.coords]

    def zone_areas(self) -> list[shapely.Geometry]:
        """What the later zones leave of each."""
        rest, areas = self.outline, list[shapely.Geometry]()
        for zone in reversed(self.deck.zones):
            areas.insert(0, rest & shapely.Polygon(zone.outline_m) if zone.outline_m else rest)
            rest = rest - areas[0]
        return areas

    def road(self) -> list[Key]:
        bands = [("Carriageway", ROAD, each) for each in self.deck.carriageways]
        bands += [
            (f.kind.capitalize(), VERGE if f.kind == "verge" else FOOTWAY, f) for f in self.deck.footways
        ]
        for _, colour, band in bands:
            area = self.outline & shapely.box(self.left, band.from_m, self.right, band.to_m)
            for ring in self.rings(area):
                self.polygon(ring, colour, RULE, 0.5)
        return list(dict.fromkeys(Key(words, colour, "area") for words, colour, _ in bands))

    def zone(self, number: int, zone: Zone, area: shapely.Geometry) -> None:
        if area.area < 1e-6:
            return
        if zone.outline_m:
            self.lines(self.rings(area), BLUE, 0.9, "5 3")
        radius = shapely.maximum_inscribed_circle(area.buffer(0), 0.01)
        room = 0.9 * radius.length
        central = area.contains(area.centroid) and area.buffer(0).boundary.distance(area.centroid) > room
        x, y = self.at(*(area.centroid if central else radius).coords[0])
        half = min(max(room * self.scale, _SHORTEST_BARS), _BARS)
        for index, each in enumerate(zone.reinforcement):
            angle = math.radians(each.angle_deg)
            dx, dy = half * math.cos(angle), -half * math.sin(angle)
            self.line([(x - dx, y - dy), (x + dx, y + dy)], BLUE, 1.1 if index else 2.4)
        if len(self.deck.zones) > 1:
            self.text((x + half + 5, y + 4), f"Zone {number}", "start", BLUE, size=11)

    def defect(self, defect: TaggedLength, areas: Sequence[shapely.Geometry], taken: list[Point]) -> None:
        named = [each for n, each in enumerate(areas, 1) if n in defect.members] or [self.outline]
        area = shapely.union_all(named) & shapely.box(defect.from_m, self.near, defect.to_m, self.far)
        if not area.area:
            return
        for ring in self.rings(area):
            self.polygon(ring, RED, RED, 0.9, opacity=0.3)
        x, y = self.at(*area.representative_point().coords[0])
        for level in (y + 4, y - 12, y + 20):
            if all(abs(x - a) > 50 or abs(level - b) >= 15 for a, b in taken):
                self.label((x, level), shortened(defect.tag, 80), RED, bold=True)
                taken.append((x, level))
                break

    def supports(self) -> list[Key]:
        deck, middles = self.deck, []
        for joint in deck.joints:
            self.line([self.at(*joint.from_m), self.at(*joint.to_m)], RED, 1.6, "7 3")
        for line in deck.line_supports:
            (a, b), (p, q) = self.at(*line.from_m), self.at(*line.to_m)
            self.line([(a, b), (p, q)], INK, 4)
            middles.append(((a + p) / 2, (b + q) / 2 + 4))
        for point in deck.point_supports:
            (x, y), half = self.at(*point.at_m), max(point.size_mm / 2e3 * self.scale, 3)
            self.box((x - half, y - half), (x + half, y + half), INK)
            middles.append((x, y - half - 6))
        for number, place in enumerate(middles, 1):
            self.label(place, f"S{number}", bold=True)
        kinds = (
            (deck.line_supports, Key("Line support", INK)),
            (deck.point_supports, Key("Bearing or column", INK, "area")),
            (deck.joints, Key("Joint", RED, dash="7 3")),
        )
        return [key for present, key in kinds if present]

    def finish(self, keys: Sequence[Key]) -> Markup:
        (start, bottom), (end, _) = self.at(self.left, self.near), self.at(self.right, self.near)
        length, width = (
            f"{significant(each, 4)} m" for each in (self.right - self.left, self.far - self.near)
        )
        self.dimensions([start, end], bottom + 26, [length])
        self.dimensions([TOP, bottom], end + 34, [width], True)
        level = draw_keys(self, keys, bottom + 52, 24) + 18
        note = (
            f"To scale. x runs to the right from {significant(self.left, 4)} m, "
            f"and y upward from {significant(self.near, 4)} m. S1 is support 1."
        )
        self.text((WIDTH / 2, level), note, fill=MUTED, size=10)
        return self.svg(f"Plan of the slab, {length} along the road and {width} across it", level + 6)


def plate_plan_svg(bridge: Bridge, defects: Sequence[TaggedLength] | None = None) -> Markup:
    """Empty for any other deck. `defects` replace the file's own."""
    if not isinstance(deck := bridge.deck, Plate):
        return Markup()
    if defects is None:
        tagged = zip(bridge.deterioration, defect_tags(bridge), strict=True)
        defects = [TaggedLength(each.from_m, each.to_m, tag, each.members) for each, tag in tagged]
    plan = _Plan(deck)
    areas, edge, taken = plan.zone_areas(), next(plan.rings(plan.outline)), list[Point]()
    plan.polygon(edge, "#f6f7f8")
    keys = plan.road()
    for number, (zone, area) in enumerate(zip(deck.zones, areas, strict=True), 1):
        plan.zone(number, zone, area)
    keys += [Key("Direction of bars", BLUE)] * any(each.reinforcement for each in deck.zones)
    keys += [Key("Edge of a zone", BLUE, dash="5 3")] * any(each.outline_m for each in deck.zones)
    for each in defects:
        plan.defect(each, areas, taken)
    plan.polygon(edge, "", INK, 1.3)
    return plan.finish([*keys, *plan.supports(), *[Key("Defect", "#e3bdbb", "area")] * bool(defects)])
