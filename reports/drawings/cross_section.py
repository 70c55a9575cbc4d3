"""A grillage's whole deck, square to its edges at the middle of the first span, and to scale."""

import itertools

from markupsafe import Markup

from engine.bridge import Bridge
from engine.bridge.grillage import Grillage
from engine.bridge.haunches import section_at
from engine.bridge.sections import Section
from reports.drawings.canvas import (
    CONCRETE,
    FOOTWAY,
    INK,
    MUTED,
    ROAD,
    RULE,
    VERGE,
    WHITE,
    WIDTH,
    Canvas,
    Point,
    shortened,
)
from reports.drawings.plan import grillage_of
from reports.figures import significant

MARGIN, MOST_DEPTH = 40, 170
Ring = list[Point]


def _rectangle(start: float, end: float, depth: float) -> Ring:
    return [(start, 0), (end, 0), (end, depth), (start, depth)]


def _section(bridge: Bridge, deck: Grillage, number: int) -> Section:
    regions = sorted(deck.regions_of(number), key=lambda each: each.from_m)
    region = next((each for each in regions if each.to_m >= deck.spans_m[0] / 2), regions[-1])
    return section_at(region, bridge.sections, deck.spans_m[0] / 2)


def _unit(section: Section) -> list[Ring]:
    """The outline of a precast unit that in-situ concrete surrounds, if there is one."""
    if not (section.in_situ and (unit := section.in_situ.unit())):
        return []
    top = section.in_situ.unit_top(section.shape)
    return [[(x, y + top) for x, y in unit.outline()]]


def _concrete(bridge: Bridge, deck: Grillage) -> tuple[list[Ring], list[Ring], list[Ring]]:
    """Solids, voids and precast units, in m across and down. A slab's section is repeated to fill its width."""
    (start, end), lines = deck.body(), deck.lines()
    slab, arm = (
        bridge.sections[name or deck.transverse.section].shape.overall_depth() / 1000
        for name in (None, deck.edge_cantilevers.section)
    )
    solids = [_rectangle(a, b, arm) for a, b in ((0, start), (end, deck.width_m)) if b > a]
    voids: list[Ring] = []
    units: list[Ring] = []
    half = (end - start) / deck.members / 2
    if deck.form == "beam_and_slab":
        solids.append(_rectangle(start, end, slab))
    for number, line in enumerate(lines, 1):
        section = _section(bridge, deck, number)
        shape, unit = section.shape, _unit(section)
        if deck.form == "beam_and_slab":
            rings = [[(line + x / 1000, y / 1000) for x, y in r] for r in (shape.outline(), *shape.voids())]
            solids.append([(min(max(x, 0), deck.width_m), y) for x, y in rings[0]])
            voids += rings[1:]
            units += [[(line + x / 1000, y / 1000) for x, y in ring] for ring in unit]
            continue
        solids.append(_rectangle(line - half, line + half, shape.overall_depth() / 1000))
        xs = [x / 1000 for x, _ in shape.outline()]
        pitch = max(xs) - min(xs)
        inside = [*((each, voids) for each in shape.voids()), *((each, units) for each in unit)]
        for i, (corners, found) in itertools.product(range(min(int((end - start) / pitch) + 1, 200)), inside):
            ring = [(start + i * pitch + x / 1000 - min(xs), y / 1000) for x, y in corners]
            left, right = min(ring)[0], max(ring)[0]
            if line - half <= (left + right) / 2 < line + half and right < end + 1e-6:
                found.append(ring)
    return solids, voids, units


def cross_section_svg(bridge: Bridge) -> Markup:
    """Empty unless the deck is a grillage."""
    if (deck := grillage_of(bridge)) is None:
        return Markup()
    canvas, (solids, voids, units), lines = Canvas(), _concrete(bridge, deck), deck.lines()
    depth = max(y for ring in solids for _, y in ring)
    cover = deck.cover.depth_m() if deck.cover else deck.surfacing_mm / 1000
    scale = min((WIDTH - 2 * MARGIN) / deck.width_m, MOST_DEPTH / max(depth, cover))

    def x(across: float) -> float:
        return WIDTH / 2 + (across - deck.width_m / 2) * scale

    def chain(stops: set[float], level: float) -> None:
        ordered = sorted({round(each, 4) for each in (0, deck.width_m, *stops)})
        words = [significant(round(b - a, 3)) for a, b in itertools.pairwise(ordered)]
        canvas.dimensions(list(map(x, ordered)), level, words)

    surfacing = max(cover * scale, 3)
    if deck.cover:
        canvas.box((x(0), -surfacing), (x(deck.width_m), 0), "#f6f7f8", RULE, 0.7)
    bands = [("Carriageway", ROAD, each) for each in deck.carriageways]
    bands += [(f.kind.capitalize(), VERGE if f.kind == "verge" else FOOTWAY, f) for f in deck.footways]
    for words, colour, band in bands:
        a, b, height = x(band.from_m), x(band.to_m), surfacing + (0 if colour == ROAD else 6)
        canvas.box((a, -height), (b, 0), colour, RULE, 0.7)
        canvas.text(((a + b) / 2, -surfacing - 11), shortened(words, b - a + 8, 11), size=11)
    # Every outline first and every fill after, so that parts which touch read as one.
    for fill, stroke in (("", INK), (CONCRETE, CONCRETE)):
        for ring in solids:
            canvas.polygon(((x(a), b * scale) for a, b in ring), fill, stroke, 0.5 if fill else 2.8)
    for ring in voids:
        canvas.polygon(((x(a), b * scale) for a, b in ring), WHITE, INK)
    for ring in units:
        canvas.polygon(((x(a), b * scale) for a, b in ring), ROAD, INK, 0.8)
    bottom, beams, reached = depth * scale, deck.form == "beam_and_slab", -1e9
    canvas.lines(([(x(each), 2), (x(each), bottom + 5)] for each in lines), RULE, 0.6, "7 2 1 2")
    for number, line in enumerate(lines, 1):
        if x(line) - reached >= 16:
            roomy = deck.width_m * scale / deck.members > 62
            words = deck.member_name(number) if roomy else str(number)
            canvas.text((x(line), bottom + 17), words, fill=MUTED, size=11)
            reached = x(line)
    top = -surfacing - 32
    chain({edge for _, _, band in bands for edge in (band.from_m, band.to_m)}, top)
    level = bottom + 42
    if inner := set(lines if beams else deck.body()) - {0, deck.width_m}:
        chain(inner, level)
        level += 22
    chain(set(), level)
    canvas.dimensions([0, bottom], x(0) - 14, [significant(depth)], True)
    note = "To scale, in m, at the middle of span 1. The near edge is on the left. Kerbs are indicative."
    canvas.text((WIDTH / 2, level + 20), note, fill=MUTED, size=10)
    title = f"Cross-section of the deck, {significant(deck.width_m)} m wide and {significant(depth)} m deep"
    return canvas.svg(title, level + 26, top - 20)
