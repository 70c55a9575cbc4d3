"""A cross-section to scale, with its dimensions and steel. The file gives no bar's place across the width."""

import itertools
from collections.abc import Callable

from markupsafe import Markup

from engine.bridge.sections import BarLayer, Section
from engine.bridge.shapes import Circle, Shape, VoidedSlab
from engine.bridge.tendons import Tendon
from reports.drawings.canvas import (
    AMBER,
    BLUE,
    CONCRETE,
    INK,
    MUTED,
    RULE,
    WHITE,
    Canvas,
    Point,
    shortened,
    spread,
)
from reports.figures import significant
from reports.words import bars_words, bent_up_words, links_words

WIDTH, LEFT, TOP = 460, 52, 34
ROOM_ACROSS, ROOM_DOWN = 224, 230
MOST_LABELS, MOST_BARS = 10, 60
LABEL_PITCH = 29

Stretches = list[tuple[float, float]]
Place = Callable[[float, float], Point]
#: Where a leader starts, its two lines of words, and their colour.
Label = tuple[Point, str, str, str]


def _solid(shape: Shape, depth: float) -> Stretches:
    """At a step in the outline, the narrower side."""
    either = (shape.solid_at(depth + nudge) for nudge in (-1e-6, 1e-6))
    return min(either, key=lambda stretches: sum(b - a for a, b in stretches))


def _across(stretches: Stretches, count: int, inset: float | None) -> list[float]:
    """Share bars among the stretches: from edge to edge less `inset`, or else at an even pitch."""
    whole, done, placed = sum(b - a for a, b in stretches), 0.0, 0
    found = []
    for a, b in stretches:
        done += b - a
        here = round(count * done / whole) - placed
        placed += here
        edge = (b - a) / (2 * max(here, 1))
        edge = edge if inset is None or here == 1 else min(inset, (b - a) / 3)
        found += [a + edge + (b - a - 2 * edge) * i / max(here - 1, 1) for i in range(here)]
    return found


def _side_cover(section: Section) -> float:
    """To the outer face of the steel nearest the top or bottom."""
    depth = section.shape.overall_depth()
    covers = [
        min(each.depth_mm, depth - each.depth_mm) - (each.diameter_mm or 0) / 2 for each in section.bars
    ]
    return min(max(min(covers, default=40), 10), 60)


def _layer(canvas: Canvas, section: Section, layer: BarLayer, place: Place, scale: float) -> Point | None:
    stretches = _solid(section.shape, layer.depth_mm)
    if not stretches:
        return None
    count, diameter = layer.number(section.shape), layer.diameter_mm or 0
    inset = _side_cover(section) + diameter / 2
    if count is None or count > MOST_BARS:
        ends = [(a + min(inset, (b - a) / 4), b - min(inset, (b - a) / 4)) for a, b in stretches]
        canvas.lines(([place(x, layer.depth_mm) for x in each] for each in ends), INK, 2.5)
        return place(ends[-1][1], layer.depth_mm)
    # A layer at much the same depth as an earlier one is drawn between its bars.
    earlier = itertools.takewhile(lambda each: each is not layer, section.bars)
    shares = any(abs(each.depth_mm - layer.depth_mm) < diameter for each in earlier)
    even = shares or layer.spacing_mm or section.member == "slab"
    xs = _across(stretches, max(round(count), 1), None if even else inset)
    for x in xs:
        canvas.dot(place(x, layer.depth_mm), max(diameter * scale / 2, 1.3), INK)
    return place(xs[-1], layer.depth_mm)


def _webs(shape: Shape) -> tuple[float, Stretches]:
    """The depth at which the section is narrowest, and its concrete there."""
    depths = [shape.overall_depth() * part for part in (0.5, 0.6, 0.4, 0.7, 0.3)]
    depth = min(depths, key=lambda each: round(shape.width_at(each)))
    return depth, _solid(shape, depth)


def _links(
    canvas: Canvas, section: Section, legs: float, diameter: float, place: Place, scale: float
) -> Point:
    shape, height = section.shape, section.shape.overall_depth()
    cover, width = min(max(_side_cover(section) - diameter / 2, 5), height / 4), max(diameter * scale, 1)
    if isinstance(shape, Circle):
        canvas.dot(place(0, height / 2), (height / 2 - cover) * scale, "", BLUE, width)
        return place(height / 2 - cover, height / 2)
    depth, webs = _webs(shape)
    right = 0.0
    for a, b in webs:
        # A web may taper toward the top or the bottom.
        for p, q in (*_solid(shape, cover), *_solid(shape, height - cover)):
            if p < (a + b) / 2 < q:
                a, b = max(a, p), min(b, q)
        left, right = a + min(cover, (b - a) / 3), b - min(cover, (b - a) / 3)
        gaps = min(round(legs / len(webs)), 20) - 1
        if gaps > 0:
            canvas.box(place(left, cover), place(right, height - cover), "", BLUE, width)
            inner = [left + (right - left) * i / gaps for i in range(1, gaps)]
        else:
            right = (a + b) / 2
            inner = [right]
        canvas.lines(([place(x, cover), place(x, height - cover)] for x in inner), BLUE, width)
    return place(right, depth)


def _dimensions(canvas: Canvas, shape: Shape, place: Place) -> float:
    """Dimension the outline, and give the level at which the drawing then ends."""
    outline, height = shape.outline(), shape.overall_depth()
    left, right = min(x for x, _ in outline), max(x for x, _ in outline)
    (x0, y0), y1 = place(left, 0), place(right, height)[1]

    def chain(stops: list[float], level: float, upright: bool) -> None:
        words = [significant(round(b - a, 1)) for a, b in itertools.pairwise(stops)]
        places = [place(0, each)[1] if upright else place(each, 0)[0] for each in stops]
        canvas.dimensions(places, level, words, upright)

    def across(depth: float) -> list[float]:
        return [round(x, 1) for stretch in shape.solid_at(depth) for x in stretch]

    top, bottom, whole = across(1e-6), across(height - 1e-6), [round(left, 1), round(right, 1)]
    # The overall width goes above, unless it is that of a bottom flange.
    above = top if bottom == whole and len(top) == 2 and top[1] - top[0] > 1 else whole
    chain(above, y0 - 13, False)
    corners = [point for ring in (outline, *shape.voids()) if len(ring) <= 24 for point in ring]
    steps = sorted({y for _, y in corners})
    stepped = 2 < len(steps) <= 6
    if stepped:
        chain(steps, x0 - 12, True)
    chain([0, height], x0 - (34 if stepped else 13), True)
    if isinstance(shape, Circle | VoidedSlab):
        return y1 + 10
    web = _webs(shape)[0]
    level, shown = y1, [above]
    for stops in (across(web) if across(web) == across(web + 5) else [], bottom):
        known = any(stops in (each, [each[0], each[-1]]) for each in shown)
        if stops and len(stops) <= 6 and stops[-1] - stops[0] > 1 and not known:
            shown.append(stops)
            level += 22
            chain(stops, level, False)
    return level + 10


def _tendons(canvas: Canvas, section: Section, tendon: Tendon, place: Place, scale: float) -> list[Point]:
    """Each strand or duct, where their number is known; else a cross for each web."""
    unit = section.in_situ and section.in_situ.unit()
    top = section.in_situ.unit_top(section.shape) if section.in_situ and unit else 0
    stretches, count = (
        _solid(unit or section.shape, tendon.depth_mm - top),
        tendon.ducts_abreast or tendon.count,
    )
    if not stretches or not count or count > MOST_BARS:
        centres = [place((a + b) / 2, tendon.depth_mm) for a, b in stretches]
        for x, y in centres:
            canvas.dot((x, y), 4, WHITE, AMBER, 1.2)
            canvas.lines([[(x - 6, y), (x + 6, y)], [(x, y - 6), (x, y + 6)]], AMBER, 1.2)
        return centres
    centres = [place(x, tendon.depth_mm) for x in _across(stretches, count, None)]
    for centre in centres:
        if tendon.duct_mm:
            canvas.dot(centre, max(tendon.duct_mm * scale / 2, 3), WHITE, AMBER, 1.2)
        canvas.dot(centre, max((tendon.duct_mm or 0) * scale / 4, 1.8), AMBER)
    return centres


def _in_situ(canvas: Canvas, section: Section, place: Place) -> list[Label]:
    """The line at which it meets the precast unit."""
    if not (in_situ := section.in_situ):
        return []
    top = in_situ.unit_top(section.shape)
    if unit := in_situ.unit():
        canvas.polygon((place(x, top + y) for x, y in unit.outline()), "", INK, 0.9)
    else:
        canvas.lines(([place(a, top), place(b, top)] for a, b in _solid(section.shape, top)), INK, 0.9, "4 2")
    depth = max(0.8 * top, 10)
    ends = _solid(section.shape, depth)[-1:]
    return [(place(b - 0.05 * (b - a), depth), "in situ", in_situ.concrete, MUTED) for a, b in ends]


def _steel(canvas: Canvas, section: Section, place: Place, scale: float) -> list[Label]:
    shape = section.shape
    labels = _in_situ(canvas, section, place)
    if links := section.links:
        start = _links(canvas, section, links.legs, links.diameter_mm, place, scale)
        labels.append((start, links.name, links_words(links), BLUE))
    if (bent := section.bent_up_bars) and (webs := _webs(shape)[1]):
        height = shape.overall_depth()
        xs = _across(webs, min(max(round(bent.count), 1), 20), None)
        canvas.lines(([place(x, 0.12 * height), place(x, 0.86 * height)] for x in xs), BLUE, 1.4, "5 3")
        labels.append((place(xs[-1], 0.35 * height), bent.name, bent_up_words(bent), BLUE))
    for layer in section.bars:
        if end := _layer(canvas, section, layer, place, scale):
            words = f"{bars_words(layer)}, {significant(layer.depth_mm)} deep"
            labels.append((end, layer.name, words, INK))
    for tendon in section.tendons:
        words = f"{significant(tendon.area_mm2)} mm², {significant(tendon.depth_mm)} deep"
        labels += [
            (each, tendon.name, words, AMBER) for each in _tendons(canvas, section, tendon, place, scale)[-1:]
        ]
    if isinstance(shape, VoidedSlab):
        x, y = max(shape.voids()[-1])
        words = f"{shape.void_count} of Ø{significant(shape.void_diameter_mm)}, {significant(y, 4)} deep"
        labels.append((place(x, y), "voids", words, MUTED))
    return sorted(labels, key=lambda label: label[0][1])


def section_svg(section: Section, name: str = "") -> Markup:
    shape, canvas = section.shape, Canvas(WIDTH)
    outline, height = shape.outline(), shape.overall_depth()
    left, right = min(x for x, _ in outline), max(x for x, _ in outline)
    scale = min(ROOM_ACROSS / (right - left), ROOM_DOWN / height)
    start = LEFT + (ROOM_ACROSS - (right - left) * scale) / 2

    def place(x: float, depth: float) -> Point:
        return start + (x - left) * scale, TOP + depth * scale

    canvas.polygon((place(*point) for point in outline), CONCRETE, INK, 1.3)
    for void in shape.voids():
        canvas.polygon((place(*point) for point in void), WHITE, INK, 1)
    labels = _steel(canvas, section, place, scale)
    bottom = _dimensions(canvas, shape, place)
    if (more := len(labels) - MOST_LABELS) > 0:
        labels = [*labels[: MOST_LABELS // 2], *labels[-MOST_LABELS // 2 :]]
    edge = place(right, 0)[0]
    column, room = edge + 24, WIDTH - edge - 26
    levels = spread([label[0][1] for label in labels], LABEL_PITCH, 16)
    for ((x, y), title, words, colour), level in zip(labels, levels, strict=True):
        canvas.line([(x, y), (edge + 5, y), (column - 8, level), (column - 3, level)], RULE, 0.6)
        canvas.text((column, level - 2), shortened(title, room - 8), "start", colour, bold=True)
        canvas.text((column, level + 11), shortened(words, room, 11), "start", size=11)
        bottom = max(bottom, level + 17)
    note = "Dimensions in mm" + (f"; {more} more layers are not labelled" if more > 0 else "")
    canvas.text((LEFT + ROOM_ACROSS / 2, bottom + 9), note, fill=MUTED, size=10)
    size = f"{significant(right - left)} mm wide and {significant(height)} mm deep"
    steel = "; ".join(f"{title}: {words}" for _, title, words, _ in labels)
    return canvas.svg(f"Section{' ' if name else ''}{name}, {size}. {steel}", bottom + 14)
