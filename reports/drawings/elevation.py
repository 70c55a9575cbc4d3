"""The deck in elevation: spans, supports, sections, bars and defects, and the traffic that governs."""

import itertools
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from engine.analysis.frame.figures import frame_figure
from engine.analysis.frame.geometry import Geometry
from engine.bridge import Bridge
from engine.bridge.deck import BarRun, LineBeam, Region, Stretch, section_names
from engine.bridge.deterioration import Deterioration
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.haunches import section_at
from engine.bridge.imported import Imported
from engine.bridge.plate import Plate
from engine.bridge.prestress import TendonRun
from engine.bridge.tendons import Tendon
from engine.errors import InputError
from engine.mechanics.tendon import Line
from engine.rating.result import Governing, Outcome
from engine.results.pictures import TaggedLength
from reports.drawings.canvas import (
    AMBER,
    BLUE,
    BLUE_TINT,
    CONCRETE,
    INK,
    MUTED,
    RED,
    RULE,
    WHITE,
    WIDTH,
    Canvas,
    Point,
    shortened,
    text_width,
)
from reports.drawings.element import figure_svg
from reports.drawings.lorries import draw_lorries, extent
from reports.figures import fixed, significant
from reports.words import defect_tags

MARGIN = 34
LEAST_DEPTH, MOST_DEPTH = 30, 90
MOST_DEFECT_ROWS = 8


def deck_of(bridge: Bridge) -> LineBeam | Grillage:
    if not isinstance(bridge.deck, LineBeam | Grillage):
        raise InputError("this bridge file has no deck to draw", ("deck",))
    return bridge.deck


def _within(region: Region, lengths: Sequence[Stretch | BarRun]) -> list[tuple[float, float]]:
    ends = ((max(each.from_m, region.from_m), min(each.to_m, region.to_m)) for each in lengths)
    return [(start, end) for start, end in ends if start < end]


class _Elevation(Canvas):
    """The road is at level 0, and the drawing grows up and down from it."""

    def __init__(self, bridge: Bridge, start: float, end: float) -> None:
        super().__init__(WIDTH)
        self.bridge, self.deck, self.start = bridge, deck_of(bridge), start
        self.scale = (WIDTH - 2 * MARGIN) / (end - start)
        self.regions = sorted(self.deck.regions, key=lambda region: region.from_m)
        deepest = max(bridge.sections[name].shape.overall_depth() for name in section_names(self.regions))
        true = deepest / 1000 * self.scale
        self.soffit = min(max(true, LEAST_DEPTH), MOST_DEPTH)
        self.exaggeration = self.soffit / true
        self.per_mm = self.soffit / deepest

    def x(self, position: float) -> float:
        return MARGIN + (position - self.start) * self.scale

    def depth_at(self, position: float) -> float:
        here = [r for r in self.regions if r.from_m - 1e-6 <= position <= r.to_m + 1e-6] or self.regions
        return max(self.line_of(region, position, position)[0][1] for region in here)

    def line_of(
        self, region: Region, start: float, end: float, bars: str = "", above: float = 0
    ) -> list[Point]:
        """Between two positions: the soffit, or a layer of bars."""
        found = []
        for at in np.linspace(start, end, 2 if region.curve == "straight" else 13).tolist():
            section = section_at(region, self.bridge.sections, at)
            depth = next((e.depth_mm for e in section.bars if e.name == bars), section.shape.overall_depth())
            found.append((self.x(at), depth * self.per_mm - above))
        return found

    def concrete(self) -> None:
        under = [point for each in self.regions for point in self.line_of(each, each.from_m, each.to_m)]
        self.polygon([(self.x(0), 0), *under, (self.x(self.deck.length()), 0)], CONCRETE, INK, 1.3)
        joints = [
            [(self.x(r.from_m), 0), (self.x(r.from_m), self.depth_at(r.from_m))] for r in self.regions[1:]
        ]
        for region in self.regions:
            if in_situ := (section := self.bridge.sections[region.section]).in_situ:
                level = in_situ.unit_top(section.shape) * self.per_mm
                joints.append([(self.x(region.from_m), level), (self.x(region.to_m), level)])
        self.lines(joints, RULE, 0.7, "3 2")
        segments = (each.at_m for each in self.bridge.prestress.joints)
        self.lines(([(self.x(at), 0), (self.x(at), self.depth_at(at))] for at in segments), INK, 0.9)

    def tendon(self, tendon: Tendon, start: float, end: float) -> list[list[Point]]:
        """Its runs between two positions, without their debonded lengths."""
        runs: list[TendonRun | None] = [
            each for each in self.bridge.prestress.runs if each.tendons == tendon.name
        ]
        found = []
        for run in runs or [None]:
            first = max(run.from_m + run.debonded_start_m, start) if run else start
            last = min(run.to_m - run.debonded_end_m, end) if run else end
            x = np.linspace(first, last, 120 if run and run.profile else 2)
            points = [(e.at_m, e.depth_mm, e.level) for e in run.profile] if run else []
            depths = Line(points).depth(x) if points else tendon.depth_mm + 0 * x
            if first < last:
                found.append(
                    [
                        (self.x(at), depth * self.per_mm)
                        for at, depth in zip(x.tolist(), depths.tolist(), strict=True)
                    ]
                )
        return found

    def steel(self) -> None:
        bars, laps, links, tendons = [], [], [], []
        for region in self.regions:
            section, a, b = self.bridge.sections[region.section], self.x(region.from_m), self.x(region.to_m)
            for layer in section.bars:
                runs = [each for each in self.deck.detailing if each.bars == layer.name]
                bars += [
                    self.line_of(region, *e, layer.name)
                    for e in _within(region, runs) or _within(region, [region])
                ]
                lapped = _within(region, [lap for run in runs for lap in run.laps])
                laps += [self.line_of(region, *each, layer.name, 2) for each in lapped]
            for each in section.tendons:
                tendons += self.tendon(each, region.from_m, region.to_m)
            if section.links:
                count = max(int((b - a) / max(section.links.spacing_mm / 1000 * self.scale, 4)), 1)
                places = (
                    region.from_m + (region.to_m - region.from_m) * (i + 0.5) / count for i in range(count)
                )
                ends = (self.line_of(region, at, at)[0] for at in places)
                links += [[(x, 0.08 * depth), (x, 0.92 * depth)] for x, depth in ends]
        self.lines(links, "#8fadcb", 0.5)
        self.lines([*bars, *laps], BLUE, 1.2)
        self.lines(tendons, AMBER, 1.4)

    def supports(self) -> None:
        for position in self.deck.supports():
            x, y = self.x(position), self.depth_at(position)
            if position in self.deck.joints():
                self.box((x - 1.5, -1), (x + 1.5, y + 1), WHITE)
                self.lines([[(x + dx, 0), (x + dx, y)] for dx in (-1.5, 1.5)], INK, 1.1)
            for at, half in ((x - 6, 5), (x + 6, 5)) if position in self.deck.joints() else ((x, 7),):
                self.polygon([(at, y), (at + half, y + 12), (at - half, y + 12)], WHITE, INK, 1.1)
            hatch = [[(x + dx, y + 12), (x + dx - 4, y + 16)] for dx in range(-7, 12, 4)]
            self.lines([[(x - 11, y + 12), (x + 11, y + 12)], *hatch], INK, 0.8)

    def hinges(self) -> None:
        for position in self.deck.hinges_m:
            x, depth = self.x(position), self.depth_at(position)
            self.line([(x, 0), (x, depth)], INK, 1.3)
            self.dot((x, depth / 2), 4, WHITE, INK, 1.3)

    def section_names(self, level: float) -> None:
        for region in self.regions:
            a, b = self.x(region.from_m), self.x(region.to_m)
            self.lines([[(a + 1, level + 4), (a + 1, level), (b - 1, level), (b - 1, level + 4)]], RULE, 0.7)
            whole = "haunch" if region.to_section else region.section
            name = shortened(whole, b - a - 2, 11)
            self.text(((a + b) / 2, level - 4), name if len(name) > 2 or name == whole else "", size=11)

    def band(self, record: Deterioration | None, middle: float) -> tuple[float, float]:
        """The levels between which a defect lies: at its bars or its face, or else the whole depth."""
        depth = self.depth_at(middle)
        face = getattr(record, "face", "")
        if face in ("top", "bottom"):
            return (0, 6) if face == "top" else (depth - 6, depth)
        for region in self.regions:
            for layer in section_at(region, self.bridge.sections, middle).bars:
                if region.from_m <= middle <= region.to_m and layer.name == getattr(record, "bars", None):
                    level = layer.depth_mm * self.per_mm
                    return max(level - 4, 0), min(level + 4, depth)
        return 0, depth

    def defects(
        self, defects: Sequence[TaggedLength], records: Sequence[Deterioration], level: float
    ) -> float:
        """Shade each, and tag it in the first row below that has room. Gives the next free level."""
        rows: list[list[tuple[float, float]]] = []
        for (start, end, tag, *_), record in itertools.zip_longest(defects, records):
            a, b = (self.x(min(max(each, 0), self.deck.length())) for each in (start, end))
            top, bottom = self.band(record, (start + end) / 2)
            self.box((a, top), (max(b, a + 1.5), bottom), RED, RED, 0.6, opacity=0.35)
            words = shortened(tag, 160, 11)
            half = text_width(words, 11) / 2 + 3
            middle = min(max((a + b) / 2, half), WIDTH - half)
            taken = (min(a, middle - half), max(b, middle + half))
            free = (i for i, row in enumerate(rows) if all(q < taken[0] or taken[1] < p for p, q in row))
            if (row := next(free, len(rows))) >= MOST_DEFECT_ROWS:
                continue
            rows += [[]] * (row == len(rows))
            rows[row].append(taken)
            y = level + 19 * row
            self.line([(a, y - 4), (a, y), (b, y), (b, y - 4)], RED, 1.1)
            self.text((middle, y + 12), words, fill=RED, size=11, bold=True)
        return level + 19 * len(rows)

    def governing(self, outcome: Outcome, level: float) -> None:
        x = self.x(outcome.position_m)
        self.line([(x, 0), (x, self.depth_at(outcome.position_m))], RED, 2)
        self.line([(x, self.depth_at(outcome.position_m)), (x, level - 12)], RED, 0.8, "3 2")
        self.label((x, level), f"{outcome.check} at {fixed(outcome.position_m, 2)} m", RED, bold=True)


def _frame_svg(
    bridge: Bridge, deck: Frame, outcome: Outcome | None, defects: Sequence[TaggedLength] | None
) -> Markup:
    if isinstance(outcome, Governing):
        return figure_svg(outcome.figures[0]) if outcome.figures else Markup()
    tagged = zip(bridge.deterioration, defect_tags(bridge), strict=True)
    own = [TaggedLength(each.from_m, each.to_m, tag, each.members) for each, tag in tagged]
    return figure_svg(frame_figure(Geometry(bridge, deck), own if defects is None else defects))


def elevation_svg(
    bridge: Bridge, outcome: Outcome | None = None, *, defects: Sequence[TaggedLength] | None = None
) -> Markup:
    """`outcome` adds its traffic and its place. `defects` replace the file's own."""
    if isinstance(bridge.deck, Imported | Plate):
        return Markup()
    if isinstance(bridge.deck, Frame):
        return _frame_svg(bridge, bridge.deck, outcome, defects)
    deck = deck_of(bridge)
    length = deck.length()
    # Vehicles that stand side by side, on a grillage, need a plan.
    placed = [each for each in outcome.traffic.vehicles if each.across_m is None] if outcome else []
    # Where the worst case lies between two arrangements, the picture shows the one with the greater share.
    most = max((vehicle.share for vehicle in placed if vehicle.share < 1), default=1)
    vehicles = [v for v in placed if v.share in (1, most) and extent(v)[0] < length and extent(v)[1] > 0]
    ends = [0, length, *(end for vehicle in vehicles for end in extent(vehicle))]
    drawing = _Elevation(bridge, min(ends), max(ends))
    drawing.lines([[(8, 0), (drawing.x(0), 0)], [(drawing.x(length), 0), (WIDTH - 8, 0)]], RULE, 0.8)
    drawing.concrete()
    drawing.steel()
    drawing.supports()
    drawing.hinges()
    records = bridge.deterioration if defects is None else ()
    if defects is None:
        defects = [
            TaggedLength(each.from_m, each.to_m, tag)
            for each, tag in zip(records, defect_tags(bridge), strict=True)
        ]
    level = drawing.defects(defects, records, drawing.soffit + 23) + 12
    notes = []
    if vehicles:
        top = draw_lorries(drawing, vehicles, drawing.x, 0, length)
        impact = any(axle.factor != 1 for vehicle in vehicles for axle in vehicle.axles)
        notes.append(f"Axle loads in kN, unfactored{', with the impact factor shown' if impact else ''}.")
        notes += ["Of the two arrangements, that with the greater share is drawn."] * (most < 1)
    elif outcome and outcome.traffic.kind == "crowd":
        top = -24
        for each in outcome.traffic.loads:
            drawing.box((drawing.x(each.from_m), -16), (drawing.x(each.to_m), -2), BLUE_TINT, BLUE, 0.8)
        notes.append("The crowd stands on the shaded lengths.")
    elif outcome:
        top = -8
    else:
        top = -28
        drawing.section_names(-11)
    if outcome:
        drawing.governing(outcome, level)
        level += 24
    stops = sorted({0, *deck.supports(), length})
    spans = [f"{significant(b - a)} m" for a, b in itertools.pairwise(stops)]
    drawing.dimensions([drawing.x(stop) for stop in stops], level, spans)
    stretch = drawing.exaggeration
    notes.append("To scale." if abs(stretch - 1) < 0.05 else f"Depth drawn × {significant(stretch, 2)}.")
    drawing.text((WIDTH / 2, level + 18), " ".join(notes), fill=MUTED, size=10)
    title = f"Elevation of the deck, with spans of {', '.join(map(significant, deck.spans_m))} m"
    if outcome:
        title += f". {outcome.traffic.description.rstrip('.')}. {outcome.check}: {outcome.place}"
    return drawing.svg(title, level + 23, top)
