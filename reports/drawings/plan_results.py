"""A grillage's results in plan: capacity factors, and the influence surface under the governing traffic."""

import bisect
import itertools
from collections.abc import Iterator

from markupsafe import Markup

from engine.bridge import Bridge
from engine.rating.result import Governing, RatingResult
from engine.results.pictures import InfluenceSurface
from engine.results.traffic import PlacedVehicle, Traffic
from reports.drawings.canvas import GREEN, INK, MUTED, RED, VIOLET, WHITE, Point
from reports.drawings.plan import DeckPlan, grillage_of
from reports.drawings.plot import Key, axis
from reports.figures import factor, significant

#: The least factor of each band, its words and its colour. The engine gives 999 where nothing limits a piece.
BANDS = (
    (-1e9, "Below 1: fails", RED),
    (1, "1 to 1.2", "#e0860b"),
    (1.2, "1.2 to 1.5", "#d4bd3a"),
    (1.5, "1.5 to 2", "#5aa67c"),
    (2, "2 or more", "#5b8fc7"),
    (999, "Not checked or not loaded", "#b9c0c7"),
)
ADVERSE = ("#fdf1dc", "#fbdfb4", "#f8c88c", "#f3ab68", "#ea8a4e", "#d9683c", "#c04a30", "#a1231b")
RELIEVING = ("#e3edf7", "#c6daee", "#a5c4e3", "#82abd6", "#6192c7", "#4479b3", "#2b649f", "#17528c")
_LOADS = {
    "lane": ("Lane load", VIOLET, ""),
    "knife_edge": ("Knife edge", INK, ""),
    "remaining_area": ("Remaining area", MUTED, "2 2"),
    "footway": ("Footway load", GREEN, ""),
}


def capacity_plan_svg(bridge: Bridge, result: RatingResult, governing: Governing) -> Markup:
    """Pieces that fail are also thicker and crossed, so that they show without colour."""
    deck = grillage_of(bridge)
    if deck is None or result.plan is None or not governing.plan_factors:
        return Markup()
    plan, limits = DeckPlan(deck), [band[0] for band in BANDS]
    pieces: dict[tuple[int, bool], list[list[Point]]] = {}
    for segment, value in zip(result.plan.segments, governing.plan_factors, strict=True):
        key = (bisect.bisect_right(limits, value) - 1, segment.kind in ("longitudinal", "diaphragm"))
        pieces.setdefault(key, []).append([plan.at(*segment.start_m), plan.at(*segment.end_m)])
    thick = min(max(plan.rise * deck.width_m / deck.members / 3.5, 1.2), 6)
    plan.frame()
    frame, plan.shapes = plan.shapes, []
    for band, main in sorted(pieces, key=lambda key: (key[0] == 0, key[1], -key[0])):
        width = thick * (1 if main else 0.4) * (1.3 if band == 0 else 1)
        plan.lines(pieces[band, main], BANDS[band][2], width)
    plan.shapes += frame
    failing = [piece for (band, _), each in pieces.items() if band == 0 for piece in each]
    plan.crosses((((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in failing), max(thick * 0.7, 2))
    used = {band for band, _ in pieces}
    keys = [
        Key(words, colour, "area" if i else "cross")
        for i, (_, words, colour) in enumerate(BANDS)
        if i in used or i < len(BANDS) - 1
    ]
    title = (
        f"Plan of the deck by capacity factor for {governing.title}. The least is "
        f"{factor(governing.capacity_factor)}: {governing.check}, {governing.place}"
    )
    return plan.finish(title, [*keys, *plan.mark(governing)], "Each piece shows its least factor.")


def _above(plan: DeckPlan, surface: InfluenceSurface, sign: int, limit: float) -> Iterator[list[Point]]:
    """The parts of the deck where the ordinate is beyond a limit. Whole cells in a row are joined."""
    xs = surface.along_m
    for (p, low), (q, high) in itertools.pairwise(zip(surface.across_m, surface.ordinates, strict=True)):
        near, far = ([sign * value - limit for value in row] for row in (low, high))
        inside = [min(*near[i : i + 2], *far[i : i + 2]) > 0 for i in range(len(xs) - 1)]
        for whole, group in itertools.groupby(range(len(inside)), inside.__getitem__):
            run = list(group)
            if whole:
                yield plan.patch((xs[run[0]], xs[run[-1] + 1]), (p, q))
                continue
            for i in run:
                values = (near[i], near[i + 1], far[i + 1], far[i])
                if max(values) > 0 and xs[i + 1] > xs[i]:
                    yield _clipped(list(zip(plan.patch((xs[i], xs[i + 1]), (p, q)), values, strict=True)))


def _clipped(corners: list[tuple[Point, float]]) -> list[Point]:
    points = []
    for (a, u), (b, v) in itertools.pairwise([*corners, corners[0]]):
        if u > 0:
            points.append(a)
        if (u > 0) != (v > 0):
            part = u / (u - v)
            points.append((a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])))
    return points


def _contours(plan: DeckPlan, surface: InfluenceSurface) -> list[Key]:
    values = [value for row in surface.ordinates for value in row]
    peak = max(map(abs, values), default=0)
    if peak < 1e-9:
        return []
    step, keys = axis([0, peak], "", 6).ticks[1], []
    for sign, colours in ((-1, RELIEVING), (1, ADVERSE)):
        reach, side = max(sign * value for value in values), []
        for i, colour in enumerate(colours):
            # Ordinates that are next to nothing stay white.
            if (limit := step * (i or 0.02)) < reach:
                plan.polygons(_above(plan, surface, sign, limit), colour)
                low, high = sorted((sign * i * step, sign * (i + 1) * step))
                side.append(Key(f"{significant(low, 3)} to {significant(high, 3)}", colour, "area"))
        keys += side[::sign]
    return keys


def _loads(plan: DeckPlan, traffic: Traffic) -> list[Key]:
    """Areas are hatched on one set of lines, so that many small patches read as one area."""
    keys = []
    for kind, (words, colour, dash) in _LOADS.items():
        loads = [(each, each.across_m) for each in traffic.loads if each.kind == kind and each.across_m]
        runs = []
        for load, (p, q) in loads:
            if kind == "knife_edge":
                runs.append([plan.at(load.from_m, p), plan.at(load.from_m, q)])
                continue
            pitch = 6 / plan.scale
            steps = range(int(load.from_m / pitch) + 1, int(load.to_m / pitch) + 1)
            runs += [[plan.at(i * pitch, p), plan.at(i * pitch, q)] for i in steps]
        plan.lines(runs, colour, 3.5 if kind == "knife_edge" else 0.8, dash)
        keys += [Key(words, colour, "line" if kind == "knife_edge" else "hatch", dash)] * bool(loads)
    return keys


def _axles(vehicle: PlacedVehicle, slope: float) -> list[float]:
    """The x of each axle in plan."""
    return [axle.at_m + slope * (vehicle.across_m or 0) for axle in vehicle.axles]


def _vehicle(plan: DeckPlan, vehicle: PlacedVehicle) -> None:
    centre, xs, offsets = vehicle.across_m or 0, _axles(vehicle, plan.slope), vehicle.wheels_m or (0,)
    near, far = centre + min(offsets), centre + max(offsets)
    low, high = ((edge - plan.origin) / plan.scale for edge in (plan.left, plan.right))
    back, front = max(min(xs) - 0.45, low), min(max(xs) + 0.45, high)
    corners = [(back, near - 0.25), (front, near - 0.25), (front, far + 0.25), (back, far + 0.25)]
    plan.line(
        [plan.true(*each) for each in (*corners, corners[0])], INK, 0.9, "4 3" if vehicle.accompanying else ""
    )
    wide, tall = max(0.17 * plan.scale, 1.5), max(0.13 * plan.rise, 1.5)
    for x, axle in zip(xs, vehicle.axles, strict=True):
        if not low <= x <= high:
            continue
        plan.line([plan.true(x, near), plan.true(x, far)], INK, 0.8)
        for offset in offsets:
            u, v = plan.true(x, centre + offset)
            plan.box((u - wide, v - tall), (u + wide, v + tall), WHITE if vehicle.accompanying else INK, INK)
        if (far - near) * plan.rise > 30 and plan.scale > 13 and len(offsets) == 2:
            u, v = plan.true(x, centre)
            plan.text((u - 3, v), significant(axle.load_kn, 3), size=10, upright=True)


def surface_svg(bridge: Bridge, governing: Governing) -> Markup:
    deck, surface, traffic = grillage_of(bridge), governing.surface, governing.traffic
    if deck is None or surface is None:
        return Markup()
    length, slope = deck.length(), deck.slope()
    # Where the worst case lies between two arrangements, the picture shows the one with the greater share.
    most = max((each.share for each in traffic.vehicles if each.share < 1), default=1)
    placed = [each for each in traffic.vehicles if each.across_m is not None and each.share in (1, most)]
    vehicles = [each for each in placed if any(-2 <= axle.at_m <= length + 2 for axle in each.axles)]
    shown = [
        x
        for each in vehicles
        for x, axle in zip(_axles(each, slope), each.axles, strict=True)
        if -0.25 * length <= axle.at_m <= 1.25 * length
    ]
    plan = DeckPlan(deck, [x + room for x in shown for room in (-0.5, 0.5)])
    keys = _contours(plan, surface)
    kerbs = [y for each in deck.carriageways for y in (each.from_m, each.to_m)]
    plan.lines(([plan.at(x, y) for x in plan.length] for y in kerbs), MUTED, 0.8, "10 4")
    keys += [Key("Kerb", MUTED, dash="10 4"), *_loads(plan, traffic)]
    plan.frame(aside=bool(vehicles))
    for vehicle in vehicles:
        _vehicle(plan, vehicle)
    kinds = {False: Key("Wheel", INK, "area"), True: Key("Accompanying wheel", WHITE, "area")}
    keys += [kinds[each] for each in sorted({vehicle.accompanying for vehicle in vehicles})]
    note = f"Ordinates{f' in {surface.unit}' if surface.unit else ''} are positive where adverse."
    note += " Any axle loads are in kN, unfactored." if vehicles else ""
    title = f"{surface.title.rstrip('.')}. {traffic.description}"
    return plan.finish(title, [*keys, *plan.mark(governing)], note)
