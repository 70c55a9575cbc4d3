"""The rows with which a new model starts. They hold names and kinds, and no engineering figure."""

from dataclasses import dataclass
from typing import Any

from assessment.editor.draft import Slot
from assessment.editor.hints import WAY


@dataclass(frozen=True)
class Start:
    title: str
    summary: str
    section: str
    contents: dict[str, Any]
    bars_by: str

    def data(self) -> dict[str, Any]:
        section = {"concrete": "concrete", "bars": [{"name": "main", "steel": "steel"}], **self.contents}
        return {
            "materials": {"concrete": {"type": "concrete"}, "steel": {"type": "reinforcement"}},
            "sections": {self.section: section},
            "deck": {
                "analysis": "line_beam",
                "spans_m": [None],
                "regions": [{"section": self.section}],
                "permanent_loads": [{"type": "self_weight"}, {"type": "surfacing"}],
            },
        }

    def finish(self, root: Slot) -> None:
        root["sections"][0]["value"]["bars"][0].value[WAY] = self.bars_by


STARTS = {
    "slab": Start(
        "Slab",
        "A strip of a solid slab, with bars at a spacing.",
        "strip",
        {"member": "slab", "shape": {"type": "rectangle"}},
        "spacing_mm",
    ),
    "beam": Start(
        "Beam",
        "One tee beam of a deck, with a number of bars and links.",
        "beam",
        {"member": "beam", "shape": {"type": "tee"}, "links": {"name": "links", "steel": "steel"}},
        "count",
    ),
}
