"""Test over prediction, for one model on one set of specimens."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from engine.errors import InputError
from reports.drawings.canvas import BLUE, INK, RED, WHITE
from reports.drawings.plot import Key, Plot, axis
from validation.specimens import Row

#: Test over prediction for a specimen, with partial factors or without. Outside its range it raises InputError.
Model = Callable[[Row, bool], float]
HEADINGS = (
    "| | Count | Mean | Scatter | Below 1.0 | Lowest | Mean, factored | Scatter | Below 1.0 | Lowest |",
    "|---|" + "--:|" * 9,
)


@dataclass(frozen=True)
class Point:
    row: Row
    plain: float
    factored: float


def compare(model: Model, rows: Sequence[Row]) -> list[Point]:
    found = []
    for row in rows:
        try:
            found.append(Point(row, model(row, False), model(row, True)))
        except InputError:
            continue
    return found


def _figures(ratios: list[float]) -> str:
    mean, below = statistics.mean(ratios), sum(each < 1 for each in ratios)
    scatter = statistics.stdev(ratios) / mean
    return f"{mean:.2f} | {scatter:.0%} | {below} ({below / len(ratios):.1%}) | {min(ratios):.2f}"


def table(lines: dict[str, list[Point]]) -> str:
    rows = (
        f"| {name} | {len(points)} | {_figures([p.plain for p in points])} | {_figures([p.factored for p in points])} |"
        for name, points in lines.items()
        if len(points) > 1
    )
    return "\n".join((*HEADINGS, *rows))


def shared(results: dict[str, list[Point]]) -> dict[str, list[Point]]:
    """Only the specimens that every model covers."""
    common = set.intersection(*({id(each.row) for each in points} for points in results.values()))
    return {name: [each for each in points if id(each.row) in common] for name, points in results.items()}


def scatter(title: str, points: Sequence[Point], across: str, value: Callable[[Row], float]) -> Markup:
    xs = [value(each.row) for each in points]
    plot = Plot(
        axis([0, *xs], across),
        axis([0, *(each.plain for each in points)], "Test / prediction, unfactored"),
        260,
    )
    for x, each in sorted(zip(xs, points, strict=True), key=lambda pair: pair[1].factored < 1):
        unsafe = each.factored < 1
        plot.dot((plot.x(x), plot.y(each.plain)), 2.3, RED if unsafe else WHITE, RED if unsafe else BLUE, 0.8)
    plot.level(1, INK, 1, "6 3")
    keys = [Key("A test", BLUE, "ring"), Key("Below 1.0 even with partial factors", RED, "dot")]
    # A white ground, for a reader whose page is dark.
    ground = Markup('</title><rect width="100%" height="100%" fill="white"/>')
    return plot.finish(title, keys).replace(Markup("</title>"), ground)
