"""An element's figures: drawings to scale, and plots such as a column's interaction curve."""

import math

from markupsafe import Markup

from engine.results.pictures import Figure, Mark
from reports.drawings.canvas import (
    AMBER,
    BLUE,
    BLUE_TINT,
    CONCRETE,
    INK,
    MUTED,
    RED,
    RED_TINT,
    RULE,
    WHITE,
    WIDTH,
    Canvas,
    Point,
    shortened,
)
from reports.drawings.plot import Key, Plot, axis

#: The stroke and the fill of each role.
_PAINT = {
    "concrete": (INK, CONCRETE),
    "steel": (INK, INK),
    "guide": (MUTED, ""),
    "resistance": (BLUE, BLUE_TINT),
    "permanent": (AMBER, AMBER),
    "demand": (RED, RED_TINT),
    "lost": (RULE, WHITE),
    "void": (INK, WHITE),
    "soil": ("#e4d9c3", "#f6f1e6"),
    "bars": (BLUE, ""),
    "pressure": (AMBER, "#fbe9c8"),
}
_MARGIN, _TALLEST = 34, 270
#: A smaller circle is a bar, and is drawn solid.
_BAR = 9


def _arrow(canvas: Canvas, tail: Point, head: Point, colour: str) -> None:
    angle = math.atan2(head[1] - tail[1], head[0] - tail[0])
    barbs = [
        (head[0] - 10 * math.cos(angle + turn), head[1] - 10 * math.sin(angle + turn))
        for turn in (0.35, -0.35)
    ]
    canvas.line([tail, head], colour, 1.6)
    canvas.polygon([head, *barbs], colour)


def _dimension(canvas: Canvas, ends: list[Point], words: str) -> None:
    upright = abs(ends[0][0] - ends[-1][0]) < abs(ends[0][1] - ends[-1][1])
    canvas.dimensions(sorted(each[upright] for each in ends), ends[0][not upright], [words], upright)


def _draw(canvas: Canvas, mark: Mark, points: list[Point], scale: float) -> None:
    stroke, fill = _PAINT[mark.role]
    if mark.kind == "area":
        canvas.polygon(points, fill, stroke, 1.2 if mark.role == "concrete" else 0.9)
    elif mark.kind == "line":
        guide = mark.role in ("guide", "lost")
        canvas.line(points, stroke, 1 if guide or mark.role == "bars" else 1.8, "4 3" if guide else "")
    elif mark.kind == "arrow":
        _arrow(canvas, points[0], points[-1], stroke)
    elif mark.kind == "circle":
        radius = max(mark.radius * scale, 1.2)
        for point in points:
            canvas.dot(
                point, radius, stroke if radius < _BAR and mark.role == "demand" else fill, stroke, 0.9
            )
    elif mark.kind == "dot":
        for point in points:
            canvas.dot(point, *((6, "") if mark.role == "guide" else (4, stroke)), stroke, 1.3)


def _drawing(figure: Figure) -> Markup:
    corners = [
        (x + way * mark.radius, y + way * mark.radius)
        for mark in figure.marks
        for x, y in mark.points
        for way in (1, -1)
    ]
    (left, right), (low, high) = ((min(each), max(each)) for each in zip(*corners, strict=True))
    scale = min((WIDTH - 4 * _MARGIN) / max(right - left, 1), _TALLEST / max(high - low, 1))
    canvas = Canvas()
    for mark in (each for each in figure.marks if each.points):
        points = [
            (WIDTH / 2 + (x - (left + right) / 2) * scale, _MARGIN / 2 + (high - y) * scale)
            for x, y in mark.points
        ]
        if mark.kind == "dimension":
            _dimension(canvas, points, mark.label)
            continue
        _draw(canvas, mark, points, scale)
        if mark.label:
            x, y = points[0 if mark.kind == "arrow" else -1]
            canvas.label((x, y + 4 if mark.kind == "text" else y - 8), shortened(mark.label, 300))
    return canvas.svg(figure.title, (high - low) * scale + _MARGIN, -6)


def _plot(figure: Figure, titles: tuple[str, str]) -> Markup:
    xs, ys = zip(*(point for mark in figure.marks for point in mark.points), strict=True)
    plot, keys = Plot(axis([0, *xs], titles[0], 8), axis([0, *ys], titles[1]), 250), []
    for mark in (each for each in figure.marks if each.points):
        points = [(plot.x(x), plot.y(y)) for x, y in mark.points]
        if mark.role == "resistance" and points[0] == points[-1]:
            plot.polygon(points, BLUE_TINT, opacity=0.45)
        _draw(plot, mark, points, 1)
        if mark.label:
            shape = "line" if mark.kind != "dot" else "ring" if mark.role == "guide" else "dot"
            keys.append(Key(mark.label, _PAINT[mark.role][0], shape))
    plot.level(0, RULE, 0.8)
    plot.upright(0, RULE, 0.8)
    return plot.finish(figure.title, keys)


def figure_svg(figure: Figure) -> Markup:
    if not any(mark.points for mark in figure.marks):
        return Markup()
    return _plot(figure, figure.axes) if figure.axes else _drawing(figure)
