"""A strut-and-tie model as it stands in a draft, however incomplete, and the part of the plane that is in view."""

import contextlib
import math
from dataclasses import dataclass

from assessment.core import typed
from assessment.editor import names
from assessment.editor.draft import Slot
from engine.bridge.outline import Point

#: The view, once someone has drawn in it: the least x and y, and its width.
VIEW = "$view"
#: The size of the drawing, in its own units, and the margin that holds its scale.
WIDTH, HEIGHT, MARGIN = 520, 360, 34
_EMPTY_VIEW = (-250.0, -250.0, 3500.0)
_FARTHEST = 30_000


def millimetres(text: str) -> float | None:
    with contextlib.suppress(typed.Unreadable):
        return value if abs(value := typed.number(text.strip(), "mm")) <= _FARTHEST else None
    return None


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10 and so on that is no less."""
    power = 10 ** math.floor(math.log10(max(least, 1)))
    return float(next(each * power for each in (1, 2, 5, 10) if each * power >= least))


@dataclass(frozen=True)
class View:
    left: float
    bottom: float
    width: float

    @classmethod
    def around(cls, points: list[Point]) -> "View":
        xs, ys = zip(*points, strict=True)
        shape = (HEIGHT - MARGIN) / (WIDTH - MARGIN)
        width = 1.3 * max(max(xs) - min(xs), (max(ys) - min(ys)) / shape, 200)
        return cls((min(xs) + max(xs) - width) / 2, (min(ys) + max(ys) - width * shape) / 2, width)

    @property
    def scale(self) -> float:
        return (WIDTH - MARGIN) / self.width

    @property
    def top(self) -> float:
        return self.bottom + (HEIGHT - MARGIN) / self.scale

    @property
    def snap(self) -> float:
        return round_step(self.width / 150)

    def holds(self, point: Point) -> bool:
        """With room for a point that was drawn at the edge, and then snapped."""
        x, y, room = *point, self.snap
        return (
            self.left - room <= x <= self.left + self.width + room
            and self.bottom - room <= y <= self.top + room
        )

    def place(self, point: Point) -> Point:
        return MARGIN + (point[0] - self.left) * self.scale, (self.top - point[1]) * self.scale


class Sketch:
    def __init__(self, element: Slot) -> None:
        self.element = element
        #: None if the outline's text cannot be read.
        self.corners: list[Point] | None = None
        with contextlib.suppress(typed.Unreadable):
            text = element["outline_mm"].value.strip()
            rows = typed.table(text, 2, "mm") if text else []
            self.corners = (
                [(x, y) for x, y in rows] if all(max(map(abs, e)) <= _FARTHEST for e in rows) else None
            )
        self.nodes: dict[str, tuple[Slot, Point]] = {}
        for row in element["nodes"].children():
            x, y = (millimetres(row.value[key]) for key in ("x_mm", "y_mm"))
            if x is not None and y is not None:
                self.nodes[row.value.get(names.KNOWN_AS, "")] = row, (x, y)

    def members(self, key: str) -> list[tuple[Slot, Point, Point]]:
        """The struts or ties whose nodes are both placed."""
        rows = [(row, row.value["start_node"], row.value["end_node"]) for row in self.element[key].children()]
        return [
            (row, self.nodes[a][1], self.nodes[b][1]) for row, a, b in rows if {a, b} <= self.nodes.keys()
        ]

    def points(self) -> list[Point]:
        return [*(self.corners or ()), *(at for _, at in self.nodes.values())]

    def view(self) -> View:
        points, kept = self.points(), self.element.value.get(VIEW)
        if kept or len(points) < 3:
            view = View(*(kept or _EMPTY_VIEW))
            if all(map(view.holds, points)):
                return view
        return View.around(points)
