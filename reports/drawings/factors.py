"""Capacity factors: by level, and against section loss."""

import itertools

from markupsafe import Markup

from engine.loading import LEVEL_TITLES
from engine.rating.result import RatingResult, Sensitivity
from reports.drawings.canvas import DASHES, GREEN, INK, MUTED, RED, SERIES, WHITE, WIDTH, Canvas, Point
from reports.drawings.plot import Key, Plot, axis
from reports.figures import factor, significant

#: Charts stop here, so that a large reserve at 3 t does not hide what happens near 1.0.
LARGEST_SHOWN = 3.0
ROW = 21


def levels_svg(result: RatingResult) -> Markup:
    levels = [*result.levels.values(), *result.fire_engines.values()]
    canvas, left, right = Canvas(), 160, WIDTH - 110
    most = min(max(1.25, *(level.capacity_factor for level in levels)), LARGEST_SHOWN)
    y = 0.0
    for i, level in enumerate(levels):
        y = 22 + ROW * i + (8 if i >= len(result.levels) else 0)
        colour = GREEN if level.verdict == "pass" else RED
        end = left + (right - left) * min(max(level.capacity_factor, 0), most) / most
        tip = [(end + 7, y + 7)] if level.capacity_factor > most else []
        canvas.polygon([(left, y), (end, y), *tip, (end, y + 14), (left, y + 14)], colour, opacity=0.8)
        canvas.text((left - 8, y + 11), level.title, "end", bold=level is result.levels.get(result.rating))
        if not level.assessed:
            canvas.text((left + 6, y + 11), level.check, "start", MUTED, size=11)
            continue
        canvas.text((WIDTH - 50, y + 11), factor(level.capacity_factor), "end", bold=True)
        canvas.text((WIDTH - 40, y + 11), level.verdict.capitalize(), "start", colour, bold=True)
    one = left + (right - left) / most
    canvas.line([(left, 18), (left, y + 18)], MUTED, 0.8)
    canvas.line([(one, 17), (one, y + 19)], INK, 1.2, "4 2")
    canvas.text((one, 12), "1.0 passes", size=11)
    words = "; ".join(
        f"{level.title} {factor(level.capacity_factor)}, {level.verdict_words}" for level in levels
    )
    return canvas.svg(f"Capacity factor by level: {words}", y + 22)


def below(points: list[Point], ceiling: float) -> list[list[Point]]:
    """The runs of a line that lie at or under the ceiling."""
    runs: list[list[Point]] = [[]]
    for a, b in itertools.pairwise(points):
        if a[1] <= ceiling:
            runs[-1].append(a)
        if (a[1] > ceiling) != (b[1] > ceiling):
            runs[-1].append((a[0] + (b[0] - a[0]) * (ceiling - a[1]) / (b[1] - a[1]), ceiling))
            runs += [[]] if b[1] > ceiling else []
    runs[-1] += [point for point in points[-1:] if point[1] <= ceiling]
    return runs


def sensitivity_svg(sensitivity: Sensitivity) -> Markup:
    factors = sensitivity.capacity_factors
    most = max((value for each in factors.values() for value in each), default=1)
    up = axis([0, min(max(most, 1.2), LARGEST_SHOWN)], "Capacity factor")
    plot = Plot(axis([0, *sensitivity.losses_pct], "Section loss, %", 10, exact=True), up, 200)
    plot.level(1, INK, 1.1)
    plot.upright(sensitivity.recorded_loss_pct, MUTED, 1.1, "2 3")
    keys = []
    for (name, values), colour, dash in zip(
        factors.items(), itertools.cycle(SERIES), itertools.cycle(DASHES)
    ):
        points = [(loss, max(value, 0)) for loss, value in zip(sensitivity.losses_pct, values, strict=True)]
        runs = ([(plot.x(x), plot.y(y)) for x, y in run] for run in below(points, up.high))
        plot.lines(runs, colour, 1.8, dash)
        if loss := sensitivity.failing_loss_pct.get(name):
            plot.dot((plot.x(loss), plot.y(1)), 3.5, WHITE, colour, 1.5)
        above = f" (above {significant(up.high)})" if min(values, default=0) > up.high else ""
        keys.append(Key(LEVEL_TITLES.get(name, name) + above, colour, dash=dash))
    recorded = f"Recorded, {significant(sensitivity.recorded_loss_pct, 3)}%"
    keys.append(Key(recorded, MUTED, dash="2 3"))
    return plot.finish(f"Capacity factor against section loss: {sensitivity.title}", keys)
