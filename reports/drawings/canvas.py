"""Lines, shapes, words and dimensions, gathered into one SVG element."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from markupsafe import Markup, escape

Point = tuple[float, float]

INK, MUTED, RULE, GRID = "#17222e", "#556170", "#7d8894", "#e1e4e8"
CONCRETE, WHITE = "#e9ebed", "#ffffff"
BLUE, BLUE_TINT = "#17528c", "#d9e6f3"
RED, RED_TINT = "#a1231b", "#f3c9c4"
GREEN, AMBER, VIOLET = "#17603a", "#9a6200", "#6b3fa0"
ROAD, FOOTWAY, VERGE = "#cdd3da", "#f2e8cf", "#dcebd9"
SERIES = (BLUE, AMBER, GREEN, VIOLET, RED, INK, "#0b7285")
DASHES = ("", "7 3", "2 3", "9 3 2 3", "4 4")

WIDTH = 760
SIZE = 12
FONTS = "Spanrate Sans,Inter,Segoe UI,Helvetica Neue,Liberation Sans,Arial,sans-serif"
_NOT_XML = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def text_width(text: str, size: float = SIZE) -> float:
    """An estimate that errs wide for the fonts that a browser may choose."""

    def em(letter: str) -> float:
        if letter in " .,:;il1()'":
            return 0.56 if letter == "1" else 0.3
        if letter.isascii():
            return 0.95 if letter in "MWmw@%" else 0.7 if letter.isupper() else 0.57
        return 1 if unicodedata.east_asian_width(letter) in "WF" else 0.64

    return size * sum(map(em, text))


def shortened(text: str, room: float, size: float = SIZE) -> str:
    if text_width(text, size) <= room:
        return text
    text = text[: max(int(room / (0.3 * size)), 0)]
    while text and text_width(text + "…", size) > room:
        text = text[:-1]
    return text.rstrip() + "…" if text else ""


def spread(wanted: Sequence[float], gap: float, least: float) -> list[float]:
    """Move ascending places apart until they are `gap` from each other, with none before `least`."""
    runs: list[list[float]] = []

    def start(run: list[float]) -> float:
        return max(sum(run) / len(run) - gap * (len(run) - 1) / 2, least)

    for place in wanted:
        runs.append([place])
        while len(runs) > 1 and start(runs[-2]) + gap * len(runs[-2]) > start(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    return [start(run) + gap * i for run in runs for i in range(len(run))]


def _safe(text: str) -> str:
    return str(escape(_NOT_XML.sub(" ", text)))


def _paint(fill: str, stroke: str, width: float, dash: str = "", opacity: float = 1) -> str:
    paint = f'fill="{fill or "none"}"'
    paint += f' stroke="{stroke}" stroke-width="{width:.3g}"' if stroke else ""
    paint += f' stroke-dasharray="{dash}"' if dash else ""
    return paint + (f' fill-opacity="{opacity:g}"' if opacity < 1 else "")


def _trace(points: Iterable[Point]) -> str:
    """Path data, without the points that lie within a level or upright run."""
    kept: list[Point] = []
    for x, y in points:
        point = (round(x, 1), round(y, 1))
        if len(kept) > 1:
            (ax, ay), (bx, by) = kept[-2:]
            if ay == by == point[1] and (bx - ax) * (point[0] - bx) >= 0:
                kept.pop()
        kept.append(point)
    return "M" + "L".join(f"{x:g} {y:g}" for x, y in kept) if kept else ""


class Canvas:
    def __init__(self, width: float = WIDTH) -> None:
        self.width = width
        self.shapes: list[str] = []
        self.words: list[str] = []

    def lines(
        self, runs: Iterable[Iterable[Point]], stroke: str = INK, width: float = 1, dash: str = ""
    ) -> None:
        if data := "".join(map(_trace, runs)):
            self.shapes.append(f'<path d="{data}" {_paint("", stroke, width, dash)}/>')

    def line(self, points: Iterable[Point], stroke: str = INK, width: float = 1, dash: str = "") -> None:
        self.lines([points], stroke, width, dash)

    def polygon(
        self, points: Iterable[Point], fill: str, stroke: str = "", width: float = 1, opacity: float = 1
    ) -> None:
        if data := _trace(points):
            self.shapes.append(f'<path d="{data}Z" {_paint(fill, stroke, width, "", opacity)}/>')

    def polygons(self, rings: Iterable[Iterable[Point]], fill: str) -> None:
        """As one shape, so that no seam shows between them."""
        if data := "".join(f"{_trace(ring)}Z" for ring in rings):
            self.shapes.append(f'<path d="{data}" {_paint(fill, "", 0)}/>')

    def crosses(self, places: Iterable[Point], size: float) -> None:
        runs = [[(x - size, y - way), (x + size, y + way)] for x, y in places for way in (size, -size)]
        self.lines(runs, WHITE, 2.8)
        self.lines(runs, INK, 1.2)

    def target(self, at: Point, radius: float = 9) -> None:
        self.dot(at, radius, "", WHITE, 4.5)
        self.dot(at, radius, "", INK, 2)
        self.dot(at, radius / 4, INK, WHITE, 0.8)

    def box(
        self, a: Point, b: Point, fill: str, stroke: str = "", width: float = 1, opacity: float = 1
    ) -> None:
        self.polygon([a, (b[0], a[1]), b, (a[0], b[1])], fill, stroke, width, opacity)

    def dot(self, at: Point, radius: float, fill: str, stroke: str = "", width: float = 1) -> None:
        self.shapes.append(
            f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius:.2f}" {_paint(fill, stroke, width)}/>'
        )

    def text(
        self,
        at: Point,
        words: str,
        anchor: str = "middle",
        fill: str = INK,
        *,
        size: float = SIZE,
        bold: bool = False,
        upright: bool = False,
    ) -> None:
        """`at` is on the baseline. Upright text reads from the bottom up. Words lie above every shape."""
        if not words:
            return
        x, y = f"{at[0]:.1f}", f"{at[1]:.1f}"
        extra = ' font-weight="600"' if bold else ""
        extra += f' transform="rotate(-90 {x} {y})"' if upright else ""
        self.words.append(
            f'<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="{size:g}" fill="{fill}"{extra}>'
            f"{_safe(words)}</text>"
        )

    def label(self, at: Point, words: str, fill: str = INK, *, bold: bool = False) -> None:
        """Centred words on a white ground, moved if they would leave the drawing."""
        half = text_width(words) / 2 + 2
        x = min(max(at[0], half), self.width - half)
        self.box((x - half, at[1] - 11), (x + half, at[1] + 4), WHITE, opacity=0.85)
        self.text((x, at[1]), words, fill=fill, bold=bold)

    def dimensions(
        self, stops: Sequence[float], level: float, words: Sequence[str], upright: bool = False
    ) -> None:
        """A chain of dimensions, with the oblique ticks of a structural drawing."""

        def place(along: float, across: float) -> Point:
            return (level + across, along) if upright else (along, level + across)

        runs = [[place(stops[0] - 3, 0), place(stops[-1] + 3, 0)]]
        for stop in stops:
            runs += [[place(stop, -5), place(stop, 5)], [place(stop - 3, 3), place(stop + 3, -3)]]
        self.lines(runs, MUTED, 0.7)
        reached = -1e9
        for start, end, each in zip(stops, stops[1:], words, strict=False):
            half, middle = text_width(each, 11) / 2, (start + end) / 2
            if middle - half > reached:
                cramped = 2 * half > end - start - 4
                self.text(place(middle, -7 if cramped else -4), each, size=11, upright=upright)
                reached = middle + half + 2

    def svg(self, title: str, height: float, top: float = 0) -> Markup:
        size = f'width="{self.width:g}" height="{height - top:.0f}"'
        view = f"0 {top:.0f} {self.width:g} {height - top:.0f}"
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} viewBox="{view}" '
            f'font-family="{FONTS}" stroke-linejoin="round"><title>{_safe(title)}</title>'
            f"{''.join(self.shapes)}{''.join(self.words)}</svg>"
        )
