"""Heights, bars and loads that do not suit their element."""

import itertools
import math
from collections.abc import Iterator

from engine.bridge import Bridge
from engine.bridge.deck import LineBeam
from engine.bridge.elements.base import TRAFFIC_KINDS, ElementLoads
from engine.bridge.elements.column import Column, ColumnBars, Wall
from engine.bridge.elements.external import LevelFactor
from engine.bridge.elements.half_joint import AnchoredBars, HalfJoint
from engine.bridge.elements.plain_wall import PlainWall
from engine.bridge.elements.punching import WheelPunching
from engine.bridge.elements.strut_and_tie import Corbel, StrutAndTie
from engine.bridge.grillage import Grillage
from engine.bridge.imported import PERMANENT_KINDS
from engine.bridge.plate import Plate
from engine.bridge.units import named_deck
from engine.cs455.columns import HEIGHT_FACTORS, SHORT_COLUMN
from engine.cs455.plain_walls import GREATEST_HEIGHT_RATIO
from engine.errors import Path
from engine.loading import LoadingSet
from engine.mechanics.limits import LARGEST_FACTOR
from engine.rating.plausibility.decks import member_breadth
from engine.rating.plausibility.figures import light_traffic
from engine.rating.plausibility.places import parts
from engine.rating.plausibility.sections import fit, mean_prestress
from engine.rating.plausibility.statements import doubt
from engine.record import Notice

#: Kinds that carry a load down to the ground.
_BEARERS = (
    "column",
    "wall",
    "plain_wall",
    "base",
    "pile_cap",
    "bearing_stress",
    "crosshead",
    "corbel",
    "half_joint",
)
#: For normal traffic.
_LARGEST_OUTSIDE_FACTOR = 20


def _upright(bridge: Bridge, path: Path, given: Column | Wall) -> Iterator[Notice]:
    for axis, plane in zip("xy", given.planes(), strict=False):
        # With both ends perfectly fixed, it is half.
        if (value := plane.effective_height_m) and value < given.height_m / 2:
            where = (*path, f"buckling_{axis}", "effective_height_m")
            yield doubt(
                "effective-height", where, value=value, height=given.height_m, meant=value * given.height_m
            )
    if isinstance(given, Column):
        force = sum(each.count * each.area_mm2 * each.prestress_mpa for each in given.tendons)
        yield from mean_prestress(bridge, path, force, math.prod(given.sizes()), given.concrete)


def _row(path: Path, bars: ColumnBars) -> Iterator[Notice]:
    straight = math.dist((bars.x_mm, bars.y_mm), bars.last()) + bars.diameter_mm
    room = math.pi * bars.ring_diameter_mm if bars.ring_diameter_mm else straight
    yield from fit((*path, "count"), bars.count, bars.diameter_mm, room)


def _wall(bridge: Bridge, path: Path, wall: Wall | PlainWall) -> Iterator[Notice]:
    if isinstance(wall, Wall):
        # Nothing says how it is held along its length, so it may be a cantilever.
        across = (
            wall.buckling_x.effective_height_m or HEIGHT_FACTORS[wall.buckling_x.case or 7] * wall.height_m
        )
        along = max(max(HEIGHT_FACTORS.values()) * wall.height_m, across) / wall.length_m
        # A metre of an abutment would buckle across its thickness first, even if it stood alone.
        strip = wall.length_m == 1 and 1e3 * across / wall.thickness_mm >= along
        slender = along >= SHORT_COLUMN and not strip
    else:
        # Under a metre long, it is no strip of an abutment.
        slender = wall.length_m < 1 and wall.height_m > GREATEST_HEIGHT_RATIO * wall.length_m
    if slender:
        yield doubt("short-wall", (*path, "length_m"), value=wall.length_m, height=wall.height_m)
    yield from _share(bridge, path, wall.loads, wall.length_m, 0.5)


def _share(bridge: Bridge, path: Path, loads: ElementLoads, length: float, least: float) -> Iterator[Notice]:
    """`least` is the part of the element's length that its reactions should stand for."""
    carried, own = 0.0, bridge.elements[int(path[1])]
    for each in loads.reactions:
        if isinstance(deck := named_deck(bridge, bridge.deck_of(each, own)).bridge.deck, LineBeam):
            carried += member_breadth(bridge, deck) * each.share
        elif isinstance(deck, Grillage):
            carried += deck.width_m / deck.members * each.share * (len(each.members) or deck.members)
        elif isinstance(deck, Plate):
            # Nothing says how much of the slab a bearing or a column stands for.
            walls = {number: math.dist(e.from_m, e.to_m) for number, e in enumerate(deck.line_supports, 1)}
            carried += walls.get(each.support or 0, math.inf) * each.share
    if loads.reactions and carried < least * length:
        yield doubt("reaction-share", (*path, "loads", "reactions"), carried=round(carried, 2), length=length)


def _apart(path: Path, loads: ElementLoads) -> Iterator[Notice]:
    """Such as a lorry's weight in one row, and its braking in another."""
    rows = [
        e
        for e in loads.effects
        if e.kind in (*TRAFFIC_KINDS, "accompanying") and e.level != "any" and any(e.values())
    ]
    for one, other in itertools.combinations(rows, 2):
        rivals = all(
            getattr(one, key) == getattr(other, key) for key in ("kind", "level", "vehicle", "speed")
        )
        shared = any(a and b for a, b in zip(one.values(), other.values(), strict=True))
        if rivals and one.name != other.name and not shared:
            yield doubt("apart", (*path, "effects"), one=one.name, other=other.name)
            return


def _given(path: Path, loads: ElementLoads, *, downward: bool) -> Iterator[Notice]:
    if loads.reactions or loads.member or loads.crosshead:
        return
    where = (*path, "effects")
    for words, kinds in (("permanent load", PERMANENT_KINDS), ("traffic", TRAFFIC_KINDS)):
        forces = [each.n_kn for each in loads.effects if each.kind in kinds and each.n_kn]
        if downward and forces and max(forces) < 0:
            yield doubt("upward", where, kind=words)
    rows = (each for each in loads.effects if each.level == "normal_traffic")
    yield from light_traffic(where, (value for each in rows for value in each.values()))


def _ties(path: Path, given: Corbel | StrutAndTie) -> Iterator[Notice]:
    if isinstance(given, StrutAndTie):
        for index, tie in enumerate(given.ties):
            rows = max(tie.width_mm // (3 * tie.diameter_mm), 1)
            yield from fit(
                (*path, "ties", index, "count"), tie.count, tie.diameter_mm, rows * given.thickness_mm
            )
        return
    yield from fit((*path, "tie", "count"), given.tie.count, given.tie.diameter_mm, given.thickness_mm)
    if (given.tie.cover_mm or 0) > given.tie_depth_mm:
        yield doubt(
            "tie-cover", (*path, "tie", "cover_mm"), value=given.tie.cover_mm, depth=given.tie_depth_mm
        )


def _half_joint(bridge: Bridge, path: Path, joint: HalfJoint) -> Iterator[Notice]:
    for where, bars in parts(joint, path):
        if isinstance(bars, AnchoredBars):
            yield from fit((*where, "count"), bars.count, bars.diameter_mm, joint.thickness_mm)
    yield from _share(bridge, path, joint.loads, joint.thickness_mm / 1e3, 0.9)


def odd_elements(bridge: Bridge, loading: LoadingSet) -> Iterator[Notice]:
    for index, element in enumerate(bridge.elements):
        for path, part in parts(element, ("elements", index)):
            if isinstance(part, Wall | PlainWall):
                yield from _wall(bridge, path, part)
            match part:
                case Column() | Wall():
                    yield from _upright(bridge, path, part)
                case ColumnBars():
                    yield from _row(path, part)
                case ElementLoads():
                    yield from _apart(path, part)
                    yield from _given(path, part, downward=element.type in _BEARERS)
                case Corbel() | StrutAndTie():
                    yield from _ties(path, part)
                case HalfJoint():
                    yield from _half_joint(bridge, path, part)
                case WheelPunching():
                    for key in ("panel_x_mm", "panel_y_mm"):
                        if (getattr(part, key) or math.inf) < 1e3 * loading.model_1.wheels.contact_m.value:
                            yield doubt("panel", (*path, key), value=getattr(part, key))
                case LevelFactor(level="normal_traffic", capacity_factor=value):
                    if _LARGEST_OUTSIDE_FACTOR < value < LARGEST_FACTOR:
                        yield doubt("percentage", (*path, "capacity_factor"), value=value, meant=value / 100)
