"""The drawings of the elements that the form shows."""

from collections.abc import Iterator

from assessment.editor import wording
from assessment.editor.board import board_svg, frame
from assessment.editor.editing import Editing
from assessment.editor.figures import Figure
from assessment.editor.output import Output
from assessment.editor.sketch import Sketch
from assessment.editor.widgets import ELEMENTS_TO_A_PAGE
from engine.bridge import Bridge
from engine.checks.elements.context import Shared
from engine.loading import default_loading
from engine.rating.elements.element import RatedElement
from reports.drawings import figure_svg

#: Kinds that have nothing to draw until they are rated, or at all.
_UNDRAWN = ("", "External", "InPlane", "WheelPunching", "TensionMember")


def element_figures(editing: Editing, output: Output, bridge: Bridge | None) -> Iterator[Figure]:
    rows = editing.root["elements"].children()
    page = max(min(editing.pages.get("elements", 0), (len(rows) - 1) // ELEMENTS_TO_A_PAGE), 0)
    wrong = {f.slot.path[:n] for f in output.faults if not f.missing for n in range(len(f.slot.path) + 1)}
    shared = Shared(bridge, default_loading()) if bridge and rows else None
    for index, row in list(enumerate(rows))[page * ELEMENTS_TO_A_PAGE :][:ELEMENTS_TO_A_PAGE]:
        key, title = f"element:{index}:{row.part.model}", wording.label(row)
        if row.part.model == "StrutAndTie":
            sketch = Sketch(row)
            yield Figure(key, title, row.id, board_svg(sketch, wrong), board=(row.name, frame(sketch.view())))
        elif shared:
            drawn = RatedElement(shared, index, shared.bridge.elements[index]).checker.figures
            yield from (Figure(key, title, row.id, figure_svg(each), each.title) for each in drawn[:1])
        elif row.part.model not in _UNDRAWN:
            yield Figure(key, title, row.id, note="Drawn when the model is complete.")
