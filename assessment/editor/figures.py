"""The drawings beside the form. Each uses whatever is valid so far, and says what it has left out."""

from dataclasses import dataclass
from typing import Any

from assessment.editor import wording
from assessment.editor.draft import Slot
from assessment.editor.editing import Editing
from assessment.editor.output import Output
from assessment.editor.widgets import ENTRIES_TO_A_PAGE
from engine.bridge import Bridge
from engine.bridge.raw import attempt
from engine.bridge.sections import Section
from engine.errors import Path
from reports.drawings import elevation_svg, section_svg

#: Keys that a deck must have but its elevation does not show. These values reach nothing but the drawing.
_UNDRAWN = {"lane_share": 1, "permanent_loads": [{"type": "self_weight"}]}
_GEOMETRY = ("spans_m", "cantilevers_m", "regions")


@dataclass(frozen=True)
class Figure:
    #: Lets the page keep the last drawing, marked as out of date, while there is no new one.
    key: str
    title: str
    #: The id of the part of the form that it shows.
    of: str
    svg: str = ""
    note: str = ""


class _Sifter:
    """Separates the pieces of the data that have faults from those that have none."""

    def __init__(self, output: Output) -> None:
        self.places = output.places
        self.faulty = {f.slot.path[:n] for f in output.faults for n in range(len(f.slot.path) + 1)}

    def is_sound(self, path: Path) -> bool:
        return path not in self.places or self.places[path].path not in self.faulty

    def sound(self, data: dict[str, Any], path: Path) -> tuple[dict[str, Any], list[Slot]]:
        """A part's sound keys and rows, and the parts and rows that were left out."""
        kept: dict[str, Any] = {}
        dropped: list[Path] = []
        for key, value in data.items():
            if self.is_sound((*path, key)):
                kept[key] = value
            elif isinstance(value, list):
                rows = {(*path, key, n): row for n, row in enumerate(value)}
                kept[key] = [row for place, row in rows.items() if self.is_sound(place)]
                dropped += [place for place in rows if not self.is_sound(place)]
            elif isinstance(value, dict):
                dropped.append((*path, key))
        return kept, [self.places[each] for each in dropped]


def _left_out(slots: list[Slot]) -> str:
    labels = [(isinstance(s.value, dict) and s.value.get("name")) or wording.label(s) for s in slots]
    return f"Not drawn yet: {', '.join(labels[:8])}{'…' if labels[8:] else '.'}" if labels else ""


def _section(data: dict[str, Any]) -> Section | None:
    """Built key by key, because an outline is worth drawing before it has any steel."""
    values: dict[str, Any] = {"member": "beam", "concrete": ""}
    for key, field in Section.model_fields.items():
        if key in data and (value := attempt(field.annotation, data[key])) is not None:
            values[key] = value
    return Section.model_construct(None, **values) if "shape" in values else None


def _elevation(output: Output, sifter: _Sifter, sections: dict[str, Section]) -> Figure:
    data, fields = output.data, Bridge.model_fields
    deck = None
    if all(sifter.is_sound(("deck", key)) for key in _GEOMETRY):
        kept, _ = sifter.sound(data["deck"], ("deck",))
        stand_ins = {key: each for key, each in _UNDRAWN.items() if not kept.get(key)}
        deck = attempt(fields["deck"].annotation, kept | stand_ins)
    if deck is None or any(each.section not in sections for each in getattr(deck, "regions", ())):
        note = "Drawn when the spans, the regions and the shapes of their sections are right."
        return Figure("elevation", "Elevation", "f-deck", note=note)
    kept, dropped = sifter.sound({"deterioration": data.get("deterioration", [])}, ())
    defects = attempt(fields["deterioration"].annotation, kept["deterioration"]) or ()
    bridge = Bridge.model_construct(
        format=1, materials={}, sections=sections, deck=deck, deterioration=defects
    )
    return Figure("elevation", "Elevation", "f-deck", elevation_svg(bridge), _left_out(dropped))


def figures_of(editing: Editing, output: Output) -> list[Figure]:
    sifter, figures, sections = _Sifter(output), [], {}
    last_page = (len(output.data["sections"]) - 1) // ENTRIES_TO_A_PAGE
    page = min(editing.pages.get("sections", 0), last_page)
    for number, (name, data) in enumerate(output.data["sections"].items()):
        kept, dropped = sifter.sound(data, ("sections", name))
        svg, note = "", "Drawn when its shape is complete."
        shown = number // ENTRIES_TO_A_PAGE == page
        if section := _section(kept):
            sections[name] = section
            svg, note = section_svg(section, name) if shown else "", _left_out(dropped)
        if shown:
            row = output.places["sections", name]
            figures.append(Figure(f"section:{name}", wording.label(row), row.id, svg, note))
    return [_elevation(output, sifter, sections), *figures] if output.data.get("deck") else figures
