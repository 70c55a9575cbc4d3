"""The drawing of a strut-and-tie model that the user draws on. Whatever is wrong is red."""

import math
from collections.abc import Collection

from markupsafe import Markup

from assessment.editor.sketch import HEIGHT, MARGIN, WIDTH, Sketch, View, millimetres, round_step
from engine.bridge.outline import Point
from engine.errors import Path
from reports.drawings.canvas import (
    AMBER,
    BLUE,
    CONCRETE,
    GRID,
    INK,
    MUTED,
    RED,
    RULE,
    WHITE,
    Canvas,
    shortened,
)


def frame(view: View) -> str:
    """The x and y in mm of the drawing's top left corner, and the mm in one of its units."""
    return f"{view.left - MARGIN / view.scale} {view.top} {1 / view.scale}"


def _grid(canvas: Canvas, view: View) -> None:
    step, floor = round_step(view.width / 9), HEIGHT - MARGIN
    for n in range(math.ceil(view.left / step), math.floor((view.left + view.width) / step) + 1):
        x = view.place((n * step, 0))[0]
        canvas.line([(x, 0), (x, floor)], GRID if n else RULE, 0.7)
        canvas.text((min(x, WIDTH - 16), floor + 14), f"{n * step:g}", fill=MUTED, size=11)
    for n in range(math.ceil(view.bottom / step), math.floor(view.top / step) + 1):
        y = view.place((0, n * step))[1]
        canvas.line([(MARGIN, y), (WIDTH, y)], GRID if n else RULE, 0.7)
        canvas.text((MARGIN - 3, max(y + 4, 10)), f"{n * step:g}", "end", MUTED, size=11)
    canvas.box((MARGIN, 0.5), (WIDTH - 0.5, floor), "", RULE, 0.7)
    words = f"In mm, snapping to {view.snap:g}. Struts are dashed, and ties are solid."
    canvas.text((WIDTH / 2, HEIGHT - 3), words, fill=MUTED, size=11)


def _band(start: Point, end: Point, width: float) -> list[Point]:
    length = math.dist(start, end) or 1
    dx, dy = (start[1] - end[1]) * width / 2 / length, (end[0] - start[0]) * width / 2 / length
    return [(x + way * dx, y + way * dy) for (x, y), way in ((start, 1), (end, 1), (end, -1), (start, -1))]


def _support(canvas: Canvas, at: Point, kind: str) -> None:
    """A triangle on a line, with a gap where it rolls."""

    def turned(across: float, out: float) -> Point:
        return (at[0] - out, at[1] + across) if kind == "horizontal" else (at[0] + across, at[1] + out)

    canvas.polygon([at, turned(-8, 15), turned(8, 15)], WHITE, INK, 1.2)
    ground = 15 if kind == "pinned" else 20
    canvas.line([turned(-13, ground), turned(13, ground)], INK, 2)


def board_svg(sketch: Sketch, faulty: Collection[Path]) -> Markup:
    canvas, view, element = Canvas(WIDTH), sketch.view(), sketch.element
    corners = [view.place(each) for each in sketch.corners or ()]
    canvas.polygon(corners, CONCRETE)
    _grid(canvas, view)
    canvas.polygon(corners, "", RED if element["outline_mm"].path in faulty else INK, 1.2)
    for x, y in corners:
        canvas.box((x - 2.5, y - 2.5), (x + 2.5, y + 2.5), WHITE, INK)
    for key, colour, dash in (("struts", BLUE, "7 4"), ("ties", INK, "")):
        for row, start, end in sketch.members(key):
            ends, own = (view.place(start), view.place(end)), RED if row.path in faulty else colour
            width = max(millimetres(row.value["width_mm"]) or 0, 0) * view.scale
            canvas.polygon(_band(*ends, width), own, opacity=0.16 if dash else 0.08)
            canvas.line(ends, own, 1.6 if dash else 2.6, dash)
    loaded = {name for row in element["forces"].children() for name in row.value["nodes"]}
    for name, (row, point) in sketch.nodes.items():
        x, y = at = view.place(point)
        if row.value["support"] not in ("", "free"):
            _support(canvas, at, row.value["support"])
        if name in loaded:
            canvas.line([(x, y - 40), (x, y - 14)], AMBER, 2.2)
            canvas.polygon([(x, y - 6), (x - 5, y - 17), (x + 5, y - 17)], AMBER)
        if half := (millimetres(row.value["bearing_mm"]) or 0) * view.scale / 2:
            canvas.line([(x - half, y), (x + half, y)], AMBER, 3)
        canvas.dot(at, 5, WHITE, RED if row.path in faulty else INK, 2)
        canvas.text((x + 8, y - 8), shortened(name, 70, 13), "start", size=13, bold=True)
    return canvas.svg(f"Strut-and-tie model with {len(sketch.nodes)} nodes", HEIGHT)
