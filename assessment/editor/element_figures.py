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


def element_figures(editing: Editing, output: Output, bridge: Bridge | None) -> Iterator[Figure]:
    rows = editing.root["elements"].children()
    page = min(editing.pages.get("elements", 0), (len(rows) - 1) // ELEMENTS_TO_A_PAGE)
    wrong = {f.slot.path[:n] for f in output.faults if not f.missing for n in range(len(f.slot.path) + 1)}
    for row in rows[page * ELEMENTS_TO_A_PAGE :][:ELEMENTS_TO_A_PAGE]:
        key, title = f"element:{row.key}:{row.part.model}", wording.label(row)
        if row.part.model == "StrutAndTie":
            sketch = Sketch(row)
            yield Figure(key, title, row.id, board_svg(sketch, wrong), board=(row.name, frame(sketch.view())))
