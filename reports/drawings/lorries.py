"""Vehicles standing on an elevation, with their axle loads."""

import itertools
from collections.abc import Callable

from engine.results.traffic import PlacedAxle, PlacedVehicle
from reports.drawings.canvas import BLUE, BLUE_TINT, INK, MUTED, RULE, WHITE, Canvas, text_width
from reports.figures import significant

#: In m. These shape the picture only.
BODY_HEIGHT, CAB_LENGTH, WHEEL_RADIUS = 2.2, 1.7, 0.45


def extent(vehicle: PlacedVehicle) -> tuple[float, float]:
    places = [axle.at_m for axle in vehicle.axles]
    return min(places) - vehicle.overhang_m, max(places) + vehicle.overhang_m


def _load(axle: PlacedAxle) -> str:
    return significant(axle.load_kn) + (f" × {significant(axle.factor)}" if axle.factor != 1 else "")


def _body(
    canvas: Canvas, vehicle: PlacedVehicle, x: Callable[[float], float], floor: float, tall: float
) -> None:
    start, end = extent(vehicle)
    front, back, way = (end, start, -1) if vehicle.heading == "right" else (start, end, 1)
    cab = way * min(CAB_LENGTH, (end - start) / 3)

    def shape(*corners: tuple[float, float]) -> list[tuple[float, float]]:
        return [(x(front + along * cab), floor - up * tall) for along, up in corners]

    canvas.box((x(front + 1.08 * cab), floor - tall), (x(back), floor), BLUE_TINT, BLUE, 0.8)
    canvas.polygon(shape((0, 0), (0, 0.45), (0.2, 0.85), (1, 0.85), (1, 0)), BLUE_TINT, BLUE, 0.8)
    canvas.polygon(shape((0.14, 0.48), (0.27, 0.75), (0.5, 0.75), (0.5, 0.48)), WHITE, BLUE, 0.5)


def draw_lorries(
    canvas: Canvas,
    vehicles: list[PlacedVehicle],
    x: Callable[[float], float],
    road: float,
    length: float,
    label: Callable[[PlacedAxle], str] = _load,
) -> float:
    """Draw them on the road's level, and give the level of the top of their labels."""
    scale = x(1) - x(0)
    wheel, tall = min(max(WHEEL_RADIUS * scale, 1.5), 13), min(max(BODY_HEIGHT * scale, 14), 56)
    floor = road - 1.3 * wheel
    for vehicle in vehicles:
        _body(canvas, vehicle, x, floor, tall)
    axles = sorted((axle for vehicle in vehicles for axle in vehicle.axles), key=lambda axle: axle.at_m)
    gaps = [(x(b.at_m) - x(a.at_m), a, b) for a, b in itertools.pairwise(axles)]
    upright = any(gap < text_width(label(a) + label(b), 11) / 2 + 4 for gap, a, b in gaps)
    tail = floor - tall - 8
    reached = -1e9
    for axle in axles:
        at, on_deck = x(axle.at_m), -1e-6 <= axle.at_m <= length + 1e-6
        colour, tip = (INK if on_deck else RULE), road - 2 * wheel
        canvas.dot((at, road - wheel), wheel, colour)
        canvas.dot((at, road - wheel), wheel * 0.4, WHITE)
        if at - reached < 9.5:
            continue
        reached = at
        canvas.line([(at, tail), (at, tip - 4)], colour, 1.8 if axle.factor != 1 else 1)
        canvas.polygon([(at - 3, tip - 7), (at + 3, tip - 7), (at, tip)], colour)
        where, anchor = ((at + 4, tail - 3), "start") if upright else ((at, tail - 4), "middle")
        fill = INK if on_deck else MUTED
        canvas.text(where, label(axle), anchor, fill, size=11, bold=axle.factor != 1, upright=upright)
    return tail - 6 - (max(text_width(label(axle), 11) for axle in axles) if upright else 11)
