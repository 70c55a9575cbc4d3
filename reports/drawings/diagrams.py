"""Demand against resistance along the deck, and the influence line. Each is empty if the level has none."""

import re
from collections.abc import Sequence

from markupsafe import Markup

from engine.bridge import Bridge
from engine.rating.result import Governing, LevelResult
from reports.drawings.canvas import BLUE, BLUE_TINT, GREEN, INK, MUTED, RED, RED_TINT, WHITE, Point
from reports.drawings.elevation import deck_of
from reports.drawings.plot import Key, Plot, axis
from reports.figures import fixed

ALONG = "Distance from the left end, m"


def _deck_line(plot: Plot, bridge: Bridge) -> None:
    plot.level(0, INK, 1.1)
    for position in deck_of(bridge).supports():
        x, y = plot.x(position), plot.y(0)
        plot.polygon([(x, y), (x + 4.5, y + 8), (x - 4.5, y + 8)], WHITE, INK)


def _excess(
    plot: Plot, xs: Sequence[float], demand: Sequence[float], limit: Sequence[float], sign: int
) -> bool:
    """Shade where the demand's line lies beyond the resistance's, from one crossing to the next."""
    runs: list[list[tuple[Point, Point]]] = []
    over = [sign * (d - r) for d, r in zip(demand, limit, strict=True)]
    pairs = list(zip(plot.points(xs, demand), plot.points(xs, limit), strict=True))
    for i, amount in enumerate(over):
        was = i > 0 and over[i - 1] > 1e-6
        if amount > 1e-6 and not was:
            runs.append([])
        if i and was != (amount > 1e-6):
            part = min(max(over[i - 1] / (over[i - 1] - amount), 0), 1)
            (ax, ay), (bx, by) = pairs[i - 1][1], pairs[i][1]
            crossing = (ax + part * (bx - ax), ay + part * (by - ay))
            runs[-1].append((crossing, crossing))
        if amount > 1e-6:
            runs[-1].append(pairs[i])
    for run in runs:
        plot.polygon([*(a for a, _ in run), *(b for _, b in reversed(run))], RED_TINT, RED, 2)
    return bool(runs)


def _envelope(bridge: Bridge, level: LevelResult, effect: str, title: str) -> Markup:
    if level.diagram is None:
        return Markup()
    xs = level.diagram.positions_m
    curve = level.diagram.moment_knm if effect == "moment" else level.diagram.shear_kn
    limits = [each for each in (curve.resistance_positive, curve.resistance_negative) if any(each)]
    values = [0, *curve.maximum, *curve.minimum, *(value for each in limits for value in each)]
    across = axis([0, deck_of(bridge).length()], ALONG, 10, exact=True)
    plot = Plot(across, axis((1.04 * value for value in values), title), 150, downward=effect == "moment")
    upper, lower = plot.points(xs, curve.maximum), plot.points(xs, curve.minimum)
    plot.polygon([*upper, *reversed(lower)], BLUE_TINT)
    plot.lines([upper, lower], BLUE, 1.4)
    plot.line(plot.points(xs, curve.permanent), MUTED, 1.1, "5 3")
    plot.lines((plot.points(xs, each) for each in limits), GREEN, 2)
    fails = [
        _excess(plot, xs, curve.maximum, curve.resistance_positive, 1),
        _excess(plot, xs, curve.minimum, curve.resistance_negative, -1),
    ]
    _deck_line(plot, bridge)
    keys = [Key("Resistance", GREEN), Key("Permanent and traffic", BLUE), Key("Permanent", MUTED, dash="5 3")]
    if any(fails):
        keys.append(Key("Overloaded", RED))
    named = re.escape(level.diagram_member) + (r"\b" if level.diagram_member else "")
    here = [each for each in (level, *level.members) if re.match(named, each.member)]
    if worst := [each for each in here if each.effect == effect]:
        position = min(worst, key=lambda each: each.capacity_factor).position_m
        plot.upright(position, RED, 1, "2 3")
        keys.append(Key(f"Worst, {fixed(position, 2)} m", RED, dash="2 3"))
    verdict = "exceeds the resistance in places" if any(fails) else "stays within the resistance"
    return plot.finish(f"{effect.capitalize()} along the deck for {level.title}: the demand {verdict}", keys)


def moment_svg(bridge: Bridge, level: LevelResult) -> Markup:
    """Drawn on the tension side, so sagging is downward."""
    return _envelope(bridge, level, "moment", "Moment, kNm (sagging +)")


def shear_svg(bridge: Bridge, level: LevelResult) -> Markup:
    return _envelope(bridge, level, "shear", "Shear, kN")


def influence_svg(bridge: Bridge, level: Governing) -> Markup:
    if (line := level.influence) is None:
        return Markup()
    length = deck_of(bridge).length()
    up = axis([0, *(1.04 * each for each in line.ordinates)], f"Ordinate, {line.unit}".rstrip(", "), 4)
    plot = Plot(axis([0, length], ALONG, 10, exact=True), up, 110, downward=level.effect == "moment")
    points = plot.points(line.positions_m, line.ordinates)
    if points:
        plot.polygon([(points[0][0], plot.y(0)), *points, (points[-1][0], plot.y(0))], BLUE_TINT)
    plot.line(points, BLUE, 1.6)
    # Vehicles on a grillage stand on other lines than this one.
    vehicles = [each for each in level.traffic.vehicles if each.across_m is None]
    axles = [a.at_m for vehicle in vehicles for a in vehicle.axles if 0 <= a.at_m <= length]
    plot.lines(([(plot.x(at), plot.top), (plot.x(at), plot.bottom)] for at in axles), INK, 0.7, "2 3")
    _deck_line(plot, bridge)
    keys = [
        Key("Effect of 1 kN at each position", BLUE),
        *[Key("Axles of the governing traffic", INK, dash="2 3")] * bool(axles),
    ]
    return plot.finish(line.title, keys)
