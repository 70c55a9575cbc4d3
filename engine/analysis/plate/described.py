"""Lay a slab out from its outline and zones, or from the description of a grillage."""

import itertools
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import LineString, Polygon

from engine.analysis.grillage.members import Members
from engine.analysis.plate.layout import Bearing, Cell, Layer, SlabLayout, cells_of, polygons, skewed
from engine.bridge import Bridge
from engine.bridge.deck import Region
from engine.bridge.grillage import Grillage
from engine.bridge.plate import Plate
from engine.bridge.shapes import Rectangle
from engine.errors import InputError, Path, Problem
from engine.loading import LoadingSet
from engine.mechanics.plate.slab import TOLERANCE, Joint, LineSupport, PointSupport
from engine.members.damage import lies_in
from engine.members.layout import across_the_deck
from engine.members.materials import resolve_materials
from engine.members.member import Member

#: In m. A grillage's bearing has no size, unless its edge is given.
_LEAST_BEARING = 0.1


def _section_problems(bridge: Bridge, names: list[str], path: Path) -> Iterator[Problem]:
    for name in names:
        section = bridge.sections[name]
        if not isinstance(section.shape, Rectangle) or section.tendons or section.in_situ or section.infill:
            yield Problem(
                f"a plate is solid reinforced concrete, so expected {name} to be a plain rectangle", path
            )


def _zone_cells(bridge: Bridge, deck: Plate, outline: Polygon, loading: LoadingSet) -> list[Cell]:
    materials, left, cells, made = (
        resolve_materials(bridge, deck.sections(), dated=True),
        outline,
        list[Cell](),
        {},
    )
    length = max(deck.length(), 1)
    for number, zone in reversed([*enumerate(deck.zones, 1)]):
        path, own, layers = ("deck", "zones", number - 1), [each.section for each in zone.reinforcement], []
        problems = [*_section_problems(bridge, own, path)]
        if len({bridge.sections[each].shape.overall_depth() for each in own}) > 1:
            problems.append(Problem("its sections must all be of one depth", (*path, "reinforcement")))
        if len(own) == 1 < len(deck.zones[0].reinforcement):
            message = "it has bars only one way, so it would carry nothing across them; give those that cross them too"
            problems.append(Problem(message, (*path, "reinforcement")))
        area = left & Polygon(zone.outline_m) if zone.outline_m else left
        if not polygons(area):
            problems.append(Problem("none of it is on the slab and clear of the later zones", path))
        if problems:
            raise InputError(problems)
        for each in zone.reinforcement:
            records = {
                index: record
                for index, record in enumerate(bridge.deterioration)
                if number in (record.members or [number]) and lies_in(record, [bridge.sections[each.section]])
            }
            if (key := (each.section, *records)) not in made:
                layout = across_the_deck(deck, [Region(from_m=0, to_m=length, section=each.section)], length)
                made[key] = Member(bridge, layout, materials, loading, records)
            layers.append(Layer(made[key], each.angle_deg))
        cells[:0] = cells_of(deck.zone_name(number), area, layers, 0)
        left = left - area
    for bare in polygons(left):
        x, y = bare.representative_point().coords[0]
        raise InputError(
            f"no zone covers the slab at {x:.2f}, {y:.2f}; leave out the first zone's outline",
            ("deck", "zones"),
        )
    for index, record in enumerate(bridge.deterioration):
        reach = shapely.box(record.from_m, -100, record.to_m, 100)
        if not any(
            index in e.member.defects and cell.area.intersects(reach) for cell in cells for e in cell.layers
        ):
            raise InputError("no zone that it names has those bars in that length", ("deterioration", index))
    return cells


def _on_the_slab(outline: Polygon, line: LineString, path: Path) -> LineString:
    """A line may run on past the edges."""
    if outline.buffer(TOLERANCE).covers(line):
        return line
    part = shapely.line_merge(shapely.union_all([line & outline, LineString()]))
    if not isinstance(part, LineString) or part.length < 5 * TOLERANCE:
        raise InputError("expected it to lie on the slab, in one piece", path)
    return LineString([part.coords[0], part.coords[-1]])


def _bearings(deck: Plate, outline: Polygon) -> Iterator[Bearing]:
    numbers, given = itertools.count(1), (deck.end_supports, deck.internal_supports)

    def held_down(support: shapely.Geometry) -> bool:
        return deck.end_supports.held_down and outline.exterior.buffer(TOLERANCE).covers(support.centroid)

    for index, each in enumerate(deck.line_supports):
        path: Path = ("deck", "line_supports", index)
        line = _on_the_slab(outline, LineString([each.from_m, each.to_m]), path)
        stiffness = each.stiffness_kn_mm_m and 1e3 * each.stiffness_kn_mm_m
        held = LineSupport(line, each.clamped, each.held_down or held_down(line), stiffness)
        yield Bearing(next(numbers), None, held, *given, path)
    for index, point in enumerate(deck.point_supports):
        path, centre = ("deck", "point_supports", index), shapely.Point(point.at_m)
        if outline.distance(centre) > TOLERANCE:
            raise InputError("expected it to lie on the slab", (*path, "at_m"))
        area = outline & centre.buffer(point.size_mm / 2e3, cap_style="square")
        stiffness = point.stiffness_kn_mm and 1e3 * point.stiffness_kn_mm
        held_at = PointSupport(area, point.held_down or held_down(centre), stiffness)
        yield Bearing(next(numbers), None, held_at, *given, path)


def _from_outline(bridge: Bridge, deck: Plate, loading: LoadingSet) -> SlabLayout:
    outline = shapely.orient_polygons(Polygon(deck.outline_m))
    joints = tuple(
        Joint(
            _on_the_slab(outline, LineString([e.from_m, e.to_m]), ("deck", "joints", index)), e.carries_shear
        )
        for index, e in enumerate(deck.joints)
    )
    if not (bearings := [*_bearings(deck, outline)]):
        raise InputError("missing; nothing holds the slab up", ("deck", "line_supports"))
    return SlabLayout(
        deck, outline, 0, _zone_cells(bridge, deck, outline, loading), bearings, joints, deck.poisson
    )


def _grillage_problems(deck: Grillage) -> Iterator[Problem]:
    if deck.form != "solid_slab":
        yield Problem("a plate is a solid_slab; use analysis: grillage", ("deck", "form"))
    lacks = {"hinges_m": "hinges", "diaphragms": "diaphragms", "movements": "restrained movements"}
    for key, what in lacks.items():
        if getattr(deck, key) != Grillage.model_fields[key].default:
            yield Problem(
                f"a plate that is described by its spans has no {what}; use analysis: grillage", ("deck", key)
            )
    if deck.haunches():
        yield Problem("a plate has no haunches; use analysis: grillage", ("deck", "regions"))
    if deck.shear_method != "additive":
        yield Problem("a plate is checked by the additive method", ("deck", "shear_method"))


def _grillage_bearings(deck: Grillage, outline: Polygon) -> Iterator[Bearing]:
    slope, (near, far), lines = deck.slope(), deck.body(), deck.lines()
    for number, along in enumerate(deck.supports(), 1):
        end = deck.right_support if along and deck.right_support else deck.end_supports
        at_an_end, springs = along in (0, deck.length()), deck.bearings_at(number)
        given, held_down = (end, deck.internal_supports, ("deck", "bearings")), at_an_end and end.held_down
        if len(springs) == deck.members and not any(e.members for e in deck.bearings if e.support == number):
            line = LineString([(along + slope * y, y) for y in (near, far)])
            stiffness = springs[1] and 1e3 * springs[1] * deck.members / line.length
            yield Bearing(number, None, LineSupport(line, False, held_down, stiffness), *given)
            continue
        size = max((end if at_an_end else deck.internal_supports).bearing_edge_mm / 1e3, _LEAST_BEARING / 2)
        for member, spring in springs.items():
            centre = shapely.Point(along + slope * lines[member - 1], lines[member - 1])
            area = outline & centre.buffer(size, cap_style="square")
            yield Bearing(number, member, PointSupport(area, held_down, spring and 1e3 * spring), *given)


def _from_grillage(bridge: Bridge, deck: Grillage, loading: LoadingSet) -> SlabLayout:
    if problems := [*_grillage_problems(deck)]:
        raise InputError(problems)
    members, slope, length = Members(bridge, deck, loading), deck.slope(), deck.length()
    if problems := [*_section_problems(bridge, members.sections, ("deck", "analysis"))]:
        raise InputError(problems)
    angle = 90 if deck.transverse.bars_run == "square_to_edges" else 90 - deck.skew_deg
    (near, far), cells = deck.body(), list[Cell]()
    # Bars across the deck change at a strip's centre line, so each half of a strip is taken by itself.
    edges = np.linspace(near, far, 2 * deck.members + 1).tolist()
    halves = [
        (members.longitudinal[i // 2], members.panels[min(max((i - 1) // 2, 0), deck.members - 2)])
        for i in range(2 * deck.members)
    ]
    for (along, across), run in itertools.groupby(range(len(halves)), halves.__getitem__):
        own = [*run]
        area = skewed(slope, 0, length, edges[own[0]], edges[own[-1] + 1])
        cells += cells_of("Slab", area, (Layer(along, 0), Layer(across, angle)), slope)
    for side, member, band in zip(
        ("Near", "Far"), members.cantilevers, ((0, near), (far, deck.width_m)), strict=True
    ):
        area = skewed(slope, 0, length, *band)
        cells += (
            cells_of(f"{side} cantilever", area, [Layer(member, angle)], slope, one_way=True)
            if area.area
            else ()
        )
    outline = skewed(slope, 0, length, 0, deck.width_m)
    bearings = sorted(_grillage_bearings(deck, outline), key=lambda each: isinstance(each.held, PointSupport))
    return SlabLayout(deck, outline, slope, cells, bearings, (), Plate.model_fields["poisson"].default)


def slab_layout(bridge: Bridge, deck: Plate | Grillage, loading: LoadingSet) -> SlabLayout:
    return (
        _from_outline(bridge, deck, loading)
        if isinstance(deck, Plate)
        else _from_grillage(bridge, deck, loading)
    )
