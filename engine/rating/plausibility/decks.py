"""Traffic, loads and supports that do not suit the size of the deck."""

import itertools
from collections.abc import Iterator

from engine.bridge import Bridge
from engine.bridge.deck import BarRun, InternalSupport, LineBeam
from engine.bridge.elements.external import External
from engine.bridge.elements.punching import WheelPunching
from engine.bridge.grillage import DeckLoad, Grillage
from engine.bridge.haunches import region_at, section_at
from engine.bridge.prestress import TendonRun
from engine.bridge.sections import Section
from engine.bridge.traffic import ServiceVehicle
from engine.errors import Path
from engine.loading import LoadingSet
from engine.loading.figures import unit_weight
from engine.rating.plausibility.places import parts
from engine.rating.plausibility.statements import doubt
from engine.record import Notice

#: Distribution between members can take away this much of the traffic that stands on one.
_DISTRIBUTED = 0.25
#: In mm of asphalt.
_THINNEST_SURFACING = 20
#: In m, past the end of the deck.
_LONGEST_OVERRUN = 1.5
#: In m. A carried span puts more on a cantilever than this much of the member weighs; a diaphragm or parapet less.
_LEAST_CARRIED = 3
#: Span over depth, without prestress.
_MOST_SLENDER = 40
#: In kN. No lawful axle is as many tonnes, and a van's is heavier.
_LIGHTEST_SERVICE_AXLE = 12
#: In m. On a shorter span, a wheel does not spread over its lane.
_SHORTEST_STRIP = 2
_LOADS = ("deck", "permanent_loads")


def member_breadth(bridge: Bridge, deck: LineBeam) -> float:
    """In m, where it is least."""
    return min(bridge.sections[each.section].shape.overall_width() for each in deck.regions) / 1e3


def _section_at(bridge: Bridge, deck: LineBeam | Grillage, x: float) -> tuple[str, Section]:
    region = region_at(deck.regions, x)
    return region.section, section_at(region, bridge.sections, x)


def _shares(deck: LineBeam, breadth: float, loading: LoadingSet) -> Iterator[Notice]:
    road = round(breadth - deck.footway_width_m - deck.remaining_width_m, 3)
    lanes = road / loading.model_1.single_lanes.width_m.value
    carried = min(lanes, sum(loading.lane_factors.of(max(int(lanes), 1))))
    shares = {"lane_share": carried, "special_share": min(carried, 1), "other_lanes_share": carried - 1}
    for key, meant in shares.items():
        if (value := getattr(deck, key)) is not None and value < (1 - _DISTRIBUTED) * meant:
            yield doubt("lane-share", ("deck", key), value=value, breadth=road, meant=meant)
    # However narrow it is, a member may carry a whole line of wheels, which is half of a lane.
    most = breadth / loading.model_1.convoy_lanes.width_m.value
    if deck.lane_share >= 2 * max(most, 0.5):
        yield doubt(
            "lane-share-low", ("deck", "lane_share"), value=deck.lane_share, breadth=breadth, meant=most
        )


def _derived_share(bridge: Bridge, deck: LineBeam) -> Iterator[Notice]:
    if deck.is_a_slab(bridge.sections) and min(deck.spans_m) < _SHORTEST_STRIP:
        yield doubt("short-strip", ("deck", "spans_m"), value=min(deck.spans_m))


def _slab_between(deck: LineBeam, breadth: float) -> Iterator[Notice]:
    weighed = any(each.type == "concrete" for each in deck.permanent_loads)
    if deck.beam_spacing_m and deck.beam_spacing_m > 1.05 * breadth and not weighed:
        yield doubt("slab-between", ("deck", "beam_spacing_m"), value=deck.beam_spacing_m, breadth=breadth)


def _covered_beam(bridge: Bridge, deck: LineBeam, breadth: float) -> Iterator[Notice]:
    covered = deck.cover and deck.cover.depth_m() and not bridge.traffic.footbridge
    if covered and not deck.shows_its_breadth(bridge.sections):
        yield doubt("covered-beam", ("deck", "cover"), breadth=breadth)


def _walkway(deck: LineBeam, breadth: float, vehicle: ServiceVehicle | None) -> Iterator[Notice]:
    # The vehicle's weight is taken to spread over no more than twice its own width.
    if vehicle and deck.lane_share < (1 - _DISTRIBUTED) * (meant := min(breadth / (2 * vehicle.width()), 1)):
        yield doubt(
            "vehicle-share", ("deck", "lane_share"), value=deck.lane_share, breadth=breadth, meant=meant
        )
    if deck.footway_width_m < breadth / 2:
        yield doubt("narrow-crowd", ("deck", "footway_width_m"), value=deck.footway_width_m, breadth=breadth)


def _weight(deck: LineBeam | Grillage, kinds: tuple[str, ...]) -> float:
    """Of every load of these kinds, in kN."""
    total = 0.0
    for load in (each for each in deck.permanent_loads if each.type in kinds):
        line = load.load_kn_m or 0
        if isinstance(load, DeckLoad) and isinstance(deck, Grillage):
            line += (load.load_kn_m2 or 0) * ((load.across_to_m or deck.width_m) - (load.across_from_m or 0))
        total += (load.load_kn or 0) + line * ((load.to_m or deck.length()) - (load.from_m or 0))
    return total


def _loads(bridge: Bridge, deck: LineBeam | Grillage, road: float, loading: LoadingSet) -> Iterator[Notice]:
    """`road` is the breadth that is surfaced, in m."""
    normal = unit_weight(loading.concrete_density_kg_m3.value)
    light = any(getattr(each, "lightweight", None) for each in bridge.materials.values())
    for index, stated in enumerate([each.unit_weight_kn_m3 for each in deck.permanent_loads]):
        if stated and not light and stated < 0.9 * normal:
            yield doubt("unit-weight", (*_LOADS, index, "unit_weight_kn_m3"), value=stated, meant=normal)
    if road <= 0 or bridge.traffic.footbridge:
        return
    each_mm = unit_weight(loading.other_densities_kg_m3.asphalt.value) * road * deck.length() / 1e3
    depth = _weight(deck, ("surfacing", "fill")) / each_mm
    if depth < _THINNEST_SURFACING and any(each.type == "surfacing" for each in deck.permanent_loads):
        yield doubt("thin-surfacing", _LOADS, depth=depth, breadth=round(road, 3))
    depth += _weight(deck, ("superimposed",)) / each_mm
    for path, part in parts(bridge):
        spreads = isinstance(part, Grillage) or (isinstance(part, WheelPunching) and part.part_of_deck)
        if spreads and 0 < 2 * depth < (value := vars(part)["surfacing_mm"]):
            yield doubt("spread", (*path, "surfacing_mm"), value=value, depth=depth)


def _carried_span(bridge: Bridge, deck: LineBeam, loading: LoadingSet) -> Iterator[Path]:
    """A point load of surfacing; one on a cantilever that outweighs it; or a cantilever and a joint."""
    (first, *_, last), arms = deck.supports(), deck.cantilevers_m
    for index, load in enumerate(deck.permanent_loads):
        if load.load_kn and load.at_m is not None:
            arm = arms.left if load.at_m < first else arms.right if load.at_m > last else 0
            area = _section_at(bridge, deck, load.at_m)[1].shape.area() / 1e6
            own = unit_weight(loading.concrete_density_kg_m3.value) * area * max(arm, _LEAST_CARRIED)
            if load.type == "surfacing" or (arm and own < load.load_kn):
                yield *_LOADS, index
    for index, element in enumerate(bridge.elements if arms.left or arms.right else ()):
        if isinstance(element, External) and element.subject in ("half_joint", "deck_hinge"):
            yield "elements", index


def anchorage_force(bridge: Bridge, path: Path, force: float | None, name: str) -> Iterator[Notice]:
    """Bond may be stronger than the bars, but a figure for one member is not several times as strong."""
    section = bridge.sections[name]
    strengths = [getattr(bridge.materials[each.steel], "fy_mpa", None) for each in section.bars]
    if force and not section.tendons and all(strengths):
        most = (
            sum(e.area(section.shape) * (f or 0) for e, f in zip(section.bars, strengths, strict=True)) / 1e3
        )
        if force > 2 * most:
            yield doubt(
                "anchorage-force", (*path, "anchorage_force_kn"), value=force, section=name, most=most
            )


def _supports(deck: LineBeam | Grillage) -> Iterator[Notice]:
    span = min(deck.spans_m)
    for path, part in parts(deck, ("deck",)):
        if isinstance(part, InternalSupport) and part.bearing_edge_mm > 1e3 * span / 8:
            yield doubt("bearing", (*path, "bearing_edge_mm"), value=part.bearing_edge_mm, span=span)
        if isinstance(part, LineBeam) and part.bearing_breadth_mm > 1e3 * span / 4:
            yield doubt("bearing", (*path, "bearing_breadth_mm"), value=part.bearing_breadth_mm, span=span)


def _overruns(bridge: Bridge, deck: LineBeam | Grillage) -> Iterator[Notice]:
    """Only steel that is held by bond gains from running on."""
    strands = {
        e.name for each in bridge.sections.values() for e in each.tendons if e.system == "pre_tensioned"
    }
    for path, part in (*parts(deck, ("deck",)), *parts(bridge.prestress, ("prestress",))):
        if isinstance(part, BarRun) or (isinstance(part, TendonRun) and part.tendons in strands):
            for key, beyond in (("from_m", -part.from_m), ("to_m", part.to_m - deck.length())):
                if beyond > _LONGEST_OVERRUN:
                    yield doubt("overrun", (*path, key), value=getattr(part, key), beyond=beyond)


def _spans(bridge: Bridge, deck: LineBeam | Grillage) -> Iterator[Notice]:
    for start, end in itertools.pairwise(deck.supports()):
        name, section = _section_at(bridge, deck, (start + end) / 2)
        height = section.shape.overall_depth()
        if not section.tendons and all(each.depth_mm < height / 2 for each in section.bars):
            yield doubt("no-bottom-steel", ("sections", name))
        if not section.tendons and (ratio := (end - start) * 1e3 / height) > _MOST_SLENDER:
            yield doubt("long-span", ("deck", "spans_m"), value=round(end - start, 3), ratio=ratio)


def _bare(deck: Grillage, loading: LoadingSet) -> Iterator[Notice]:
    bands = sorted((each.from_m, each.to_m) for each in (*deck.carriageways, *deck.footways))
    for (_, start), (end, _) in itertools.pairwise([(0, 0), *bands, (deck.width_m, deck.width_m)]):
        if end - start >= loading.model_1.convoy_lanes.width_m.value:
            yield doubt("bare-deck", ("deck", "carriageways"), start=start, end=end)


def odd_vehicles(bridge: Bridge, loading: LoadingSet) -> Iterator[Notice]:
    light = max(max(each.axles_kn) for each in loading.model_1.vehicles if each.level == "7.5t")
    for index, vehicle in enumerate(bridge.traffic.own_vehicles):
        if max(vehicle.axles_kn) < light:
            yield doubt("tonnes", ("traffic", "own_vehicles", index, "axles_kn"), value=max(vehicle.axles_kn))
    service = bridge.traffic.footbridge and bridge.traffic.footbridge.service_vehicle
    if service and (heaviest := max(service.axles_kn)) < _LIGHTEST_SERVICE_AXLE:
        yield doubt(
            "service-tonnes", ("traffic", "footbridge", "service_vehicle", "axles_kn"), value=heaviest
        )


def odd_deck(bridge: Bridge, deck: LineBeam | Grillage, loading: LoadingSet) -> Iterator[Notice]:
    if isinstance(deck, Grillage):
        road = sum(each.to_m - each.from_m for each in deck.carriageways)
        yield from _bare(deck, loading)
    else:
        breadth = member_breadth(bridge, deck)
        road = breadth - deck.footway_width_m
        if footbridge := bridge.traffic.footbridge:
            yield from _walkway(deck, breadth, footbridge.service_vehicle)
        elif deck.carriageway_width_m:
            yield from _derived_share(bridge, deck)
        else:
            yield from _shares(deck, max(breadth, deck.beam_spacing_m or 0), loading)
        yield from _slab_between(deck, breadth)
        yield from _covered_beam(bridge, deck, breadth)
        for path in itertools.islice(_carried_span(bridge, deck, loading), 1):
            yield doubt("carried-span", path)
        right = "right_support" if deck.right_support else "end_supports"
        joints = [("joint_supports", x) for x in deck.joints() if deck.joint_supports]
        for key, x in (("end_supports", deck.supports()[0]), (right, deck.supports()[-1]), *joints):
            force = getattr(deck, key).anchorage_force_kn
            yield from anchorage_force(bridge, ("deck", key), force, _section_at(bridge, deck, x)[0])
    yield from _loads(bridge, deck, road, loading)
    yield from _supports(deck)
    yield from _overruns(bridge, deck)
    yield from _spans(bridge, deck)
