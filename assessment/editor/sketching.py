"""What a stroke on the drawing of a strut-and-tie model does to the draft."""

import math
from dataclasses import astuple
from typing import Any

from assessment.core.schema import spelt
from assessment.editor import changes, names
from assessment.editor.draft import Slot
from assessment.editor.sketch import VIEW, Sketch, View, millimetres
from engine.bridge.outline import Point

#: How near a stroke must come to a thing, in the drawing's own units.
_REACH = 11
_SUPPORTS = ("free", "pinned", "vertical", "horizontal")
_TOOLS = ("outline", "strut", "tie", "move", "support", "load", "erase")
_WIDEST = 80_000


def _from_line(point: Point, start: Point, end: Point) -> float:
    dx, dy = end[0] - start[0], end[1] - start[1]
    along = ((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy or 1)
    along = min(max(along, 0), 1)
    return math.dist(point, (start[0] + along * dx, start[1] + along * dy))


class _Stroke:
    """Each tool is a method, which returns whatever it removed."""

    def __init__(self, root: Slot, element: Slot, start: Point, end: Point) -> None:
        self.root, self.element, self.start, self.end = root, element, start, end
        self.sketch = Sketch(element)
        self.view = self.sketch.view()
        self.reach = _REACH / self.view.scale

    def _snapped(self, point: Point, others: list[Point]) -> Point:
        """In line with another point if it nearly is; else on the grid."""

        def along(axis: int) -> float:
            near = min(
                (each[axis] for each in others), key=lambda at: abs(at - point[axis]), default=math.inf
            )
            step = self.view.snap
            return near if abs(near - point[axis]) < self.reach / 2 else round(point[axis] / step) * step

        return along(0), along(1)

    def _node(self, point: Point) -> Slot | None:
        found = [(math.dist(point, at), row) for row, at in Sketch(self.element).nodes.values()]
        distance, row = min(found, key=lambda each: each[0], default=(math.inf, None))
        return row if distance <= self.reach else None

    def _corner(self, point: Point) -> int | None:
        corners = self.sketch.corners or []
        return next((n for n, each in enumerate(corners) if math.dist(point, each) <= self.reach), None)

    def _write(self, corners: list[Point]) -> None:
        self.element["outline_mm"].value = "\n".join(
            f"{spelt(float(x))}  {spelt(float(y))}" for x, y in corners
        )

    def _put(self, node: Slot, point: Point) -> None:
        others = [at for row, at in Sketch(self.element).nodes.values() if row.key != node.key]
        node.value["x_mm"], node.value["y_mm"] = (spelt(float(each)) for each in self._snapped(point, others))

    def _node_or_new(self, point: Point) -> str | None:
        if (node := self._node(point)) is None and (node := changes.add(self.root, self.element["nodes"])):
            self._put(node, point)
        return node.value[names.KNOWN_AS] if node else None

    def _member(self, key: str) -> None:
        if math.dist(self.start, self.end) <= 2 * self.reach:
            return
        ends = [self._node_or_new(each) for each in (self.start, self.end)]
        rows = (*self.element["struts"].children(), *self.element["ties"].children())
        if None in ends or any({e.value["start_node"], e.value["end_node"]} == set(ends) for e in rows):
            return
        if row := changes.add(self.root, self.element[key]):
            row.value["start_node"], row.value["end_node"] = ends

    def strut(self) -> None:
        self._member("struts")

    def tie(self) -> None:
        self._member("ties")

    def outline(self) -> None:
        corners, most = self.sketch.corners, self.element["outline_mm"].node.most
        if corners is not None and len(corners) < most and self._corner(self.end) is None:
            self._write([*corners, self._snapped(self.end, corners)])

    def move(self) -> None:
        corners, corner = self.sketch.corners or [], self._corner(self.start)
        if math.dist(self.start, self.end) < self.reach / 3:
            return
        if node := self._node(self.start):
            self._put(node, self.end)
        elif corner is not None:
            corners[corner] = self._snapped(self.end, corners[:corner] + corners[corner + 1 :])
            self._write(corners)

    def support(self) -> None:
        if node := self._node(self.end):
            now = _SUPPORTS.index(node.value["support"]) if node.value["support"] in _SUPPORTS else 0
            node.value["support"] = _SUPPORTS[(now + 1) % len(_SUPPORTS)]

    def load(self) -> None:
        if (node := self._node(self.end)) and (force := changes.add(self.root, self.element["forces"])):
            force.value["nodes"] = [node.value[names.KNOWN_AS]]

    def erase(self) -> dict[str, Any] | None:
        """A node goes only once nothing uses it, so that one stroke loses no more than Undo brings back."""
        members = [*self.sketch.members("struts"), *self.sketch.members("ties")]
        if node := self._node(self.end):
            name = node.value[names.KNOWN_AS]
            users = [row for row in self.element["forces"].children() if name in row.value["nodes"]]
            users += [
                row for row, _, _ in members if name in (row.value["start_node"], row.value["end_node"])
            ]
            return changes.remove(users[0] if users else node)
        if (corner := self._corner(self.end)) is not None:
            self._write([each for n, each in enumerate(self.sketch.corners or ()) if n != corner])
            return None
        near = [row for row, a, b in members if _from_line(self.end, a, b) <= self.reach]
        return changes.remove(near[0]) if near else None


def draw(root: Slot, element: Slot, stroke: str) -> dict[str, Any] | None:
    """`stroke` is `fit`, `wider`, or a tool and where it began and ended in mm, such as `tie:0,50,900,50`."""
    if element.node.kind != "union" or element.part.model != "StrutAndTie":
        return None
    tool, _, numbers = stroke.partition(":")
    view, places = (
        Sketch(element).view(),
        [at for e in numbers.split(",") if (at := millimetres(e)) is not None],
    )
    removed: dict[str, Any] | None = None
    if tool == "fit":
        element.value.pop(VIEW, None)
    elif tool == "wider" and view.width < _WIDEST:
        wider = View(view.left - view.width / 4, view.bottom - (view.top - view.bottom) / 4, 1.5 * view.width)
        element.value[VIEW] = list(astuple(wider))
    elif tool in _TOOLS and len(places) == 4:
        # The view holds still from now on, so that the next stroke lands where it was aimed.
        element.value[VIEW] = list(astuple(view))
        removed = getattr(_Stroke(root, element, (places[0], places[1]), (places[2], places[3])), tool)()
    return removed
