"""Axes, grid and key for a chart."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from reports.drawings.canvas import GRID, MUTED, RULE, WHITE, WIDTH, Canvas, Point, shortened, text_width
from reports.figures import significant

LEFT, RIGHT, TOP = 64, 24, 12


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    title: str = ""
    ticks: tuple[float, ...] = ()


def axis(values: Iterable[float], title: str, count: int = 5, *, exact: bool = False) -> Axis:
    """An axis that holds the values, widened to round figures unless it is `exact`."""
    numbers = list(values) or [0]
    low, high = min(numbers), max(numbers)
    if high - low < 1e-9 * max(1, abs(high)):
        low, high = (low - 1, high + 1) if low else (0, 1)
    rough = (high - low) / count
    size = 10 ** math.floor(math.log10(rough))
    step = next(each * size for each in (1, 2, 5, 10) if each * size >= rough * 0.8)
    if not exact:
        low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    ticks = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return Axis(low, high, title, tuple(i * step for i in ticks))


@dataclass(frozen=True)
class Key:
    words: str
    colour: str
    #: `line`, `area`, `hatch`, `cross`, `target`, `dot` or `ring`.
    mark: str = "line"
    dash: str = ""


class Plot(Canvas):
    def __init__(
        self, across: Axis, up: Axis, height: float = 180, *, left: float = LEFT, downward: bool = False
    ) -> None:
        super().__init__(WIDTH)
        self.across, self.up, self.downward = across, up, downward
        self.left, self.right, self.top, self.bottom = left, WIDTH - RIGHT, TOP, TOP + height
        self.lines(([(left, self.y(t)), (self.right, self.y(t))] for t in up.ticks), GRID, 0.8)
        marks = [[(self.x(t), self.bottom), (self.x(t), self.bottom + 4)] for t in across.ticks]
        self.lines([[(left, self.top), (left, self.bottom), (self.right, self.bottom)], *marks], RULE, 0.8)
        for tick in up.ticks:
            self.text((left - 6, self.y(tick) + 4), significant(tick, 6), "end", MUTED, size=11)
        for tick in across.ticks:
            self.text((self.x(tick), self.bottom + 16), significant(tick, 6), fill=MUTED, size=11)
        self.text((13, self.top + height / 2), shortened(up.title, height + 20), fill=MUTED, upright=True)
        self.text(((left + self.right) / 2, self.bottom + 32), shortened(across.title, 600), fill=MUTED)

    def x(self, value: float) -> float:
        part = (value - self.across.low) / (self.across.high - self.across.low)
        return self.left + part * (self.right - self.left)

    def y(self, value: float) -> float:
        part = (value - self.up.low) / (self.up.high - self.up.low)
        return self.top + (part if self.downward else 1 - part) * (self.bottom - self.top)

    def points(self, xs: Iterable[float], ys: Iterable[float]) -> list[Point]:
        return [(self.x(x), self.y(y)) for x, y in zip(xs, ys, strict=True)]

    def level(self, value: float, colour: str, width: float = 1, dash: str = "") -> None:
        self.line([(self.left, self.y(value)), (self.right, self.y(value))], colour, width, dash)

    def upright(self, value: float, colour: str, width: float = 1, dash: str = "") -> None:
        self.line([(self.x(value), self.top), (self.x(value), self.bottom)], colour, width, dash)

    def finish(self, title: str, keys: Sequence[Key] = ()) -> Markup:
        y = draw_keys(self, keys, self.bottom + (52 if self.across.title else 38))
        return self.svg(title, y + 7 if keys else y - 13)


def draw_keys(canvas: Canvas, keys: Sequence[Key], y: float, left: float = LEFT) -> float:
    """Set the key in as many rows as it needs, and give the level of the last."""
    x = left
    for key in keys:
        words = shortened(key.words, 400, 11)
        room = text_width(words, 11) + 40
        if x + room > WIDTH + 12:
            x, y = left, y + 17
        if key.mark == "line":
            canvas.line([(x, y - 4), (x + 22, y - 4)], key.colour, 1.8, key.dash)
        elif key.mark in ("area", "cross"):
            canvas.box((x + 4, y - 9), (x + 22, y + 1), key.colour, RULE, 0.6)
            canvas.crosses([(x + 13, y - 4)] * (key.mark == "cross"), 4)
        elif key.mark == "hatch":
            canvas.lines(
                ([(x + i, y - 9), (x + i, y + 1)] for i in (4, 10, 16, 22)), key.colour, 0.8, key.dash
            )
        elif key.mark == "target":
            canvas.target((x + 15, y - 4), 6)
        else:
            canvas.dot((x + 17, y - 4), 4, key.colour if key.mark == "dot" else WHITE, key.colour, 1.3)
        canvas.text((x + 27, y), words, "start", size=11)
        x += room
    return y
