"""The drawings beside the form. Each uses whatever is valid so far, and says what it has left out."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from assessment.editor import wording
from assessment.editor.draft import Slot
from assessment.editor.editing import Editing
from assessment.editor.output import Output
from assessment.editor.widgets import ENTRIES_TO_A_PAGE
from engine.bridge import Bridge
from engine.bridge.deck import Region
from engine.bridge.frame import Frame
from engine.bridge.grillage import Grillage
from engine.bridge.haunches import differences
from engine.bridge.plate import BarDirection, Outline, Plate, Zone
from engine.bridge.raw import attempt
from engine.bridge.sections import Section
from engine.bridge.unit_rules import FIRST_DECK
from engine.errors import Path
from reports.drawings import cross_section_svg, elevation_svg, plan_svg, section_svg

#: Keys that a deck must have but its elevation does not show. These values reach nothing but the drawing.
_UNDRAWN = {"permanent_loads": [{"type": "self_weight"}]}
_GEOMETRY = ("spans_m", "clear_spans_m", "cantilevers_m", "regions")
_PLAN_GEOMETRY = ("form", "spans_m", "width_m", "skew_deg", "members", "beam_spacings_m", "edge_cantilevers")
_PLATE_ROWS = ("line_supports", "point_supports", "joints", "carriageways", "footways")
#: Stands for a zone whose outline is wrong. It lies beyond any slab.
_NOWHERE = Zone.model_construct(outline_m=((0, 99), (1, 99), (0, 100)), reinforcement=())
#: A plan is drawn before these are given. Each stand-in gets a grillage past its schema, and is then taken out.
_LATER = {
    "carriageways": [{"from_m": 0, "to_m": 1}],
    "regions": [{"from_m": 0, "to_m": 1, "section": "none"}],
    "permanent_loads": [{"type": "self_weight"}],
}


@dataclass(frozen=True)
class Figure:
    #: Lets the page keep the last drawing, marked as out of date, while there is no new one.
    key: str
    title: str
    #: The id of the part of the form that it shows.
    of: str
    svg: str = ""
    note: str = ""
    #: If it can be drawn on: the name of its element, and how to turn a point of it into mm.
    board: tuple[str, str] | None = None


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


@dataclass(frozen=True)
class _Deck:
    path: Path
    data: dict[str, Any]
    #: What its defects may call it.
    names: tuple[str | None, ...]
    #: Its name, if there are others.
    title: str

    def figure(self, key: str, title: str, svg: str = "", note: str = "") -> Figure:
        key = "-".join(map(str, (*self.path[:-1], key)))
        title = f"{self.title}: {title.lower()}" if self.title else title
        return Figure(key, title, "-".join(map(str, ("f", *self.path))), svg, note)


def _decks(output: Output) -> list[_Deck]:
    first, others = output.metric.get("deck_name", FIRST_DECK), output.metric.get("other_decks", ())
    return [
        _Deck(("deck",), output.metric.get("deck") or {}, (None, first), first if others else ""),
        *(
            _Deck(
                ("other_decks", index, "deck"), each.get("deck") or {}, (name := each.get("name", ""),), name
            )
            for index, each in enumerate(others)
        ),
    ]


def _bridge(
    output: Output, sifter: _Sifter, sections: dict[str, Section], at: _Deck, deck: Any
) -> tuple[Bridge, list[Slot]]:
    """Enough of a bridge to draw, and the defects that were left out."""
    kept, dropped = sifter.sound({"deterioration": output.metric.get("deterioration", [])}, ())
    defects = attempt(Bridge.model_fields["deterioration"].annotation, kept["deterioration"]) or ()
    defects = tuple(each for each in defects if each.deck in at.names)
    made = Bridge.model_construct(format=1, materials={}, sections=sections, deck=deck, deterioration=defects)
    return made, dropped


def _drawable(regions: Iterable[Region], sections: dict[str, Section]) -> bool:
    pairs = [[sections.get(name) for name in each.section_names()] for each in regions]
    return all(start and end and not any(differences(start, end)) for start, end in pairs)


def _frame(output: Output, sifter: _Sifter, sections: dict[str, Section], at: _Deck) -> Figure:
    kept, _ = sifter.sound(at.data, at.path)
    stand_ins = {"carriageways": [{"from_m": 0, "to_m": 1}], "permanent_loads": [{"type": "self_weight"}]}
    deck = attempt(Frame, kept | {key: each for key, each in stand_ins.items() if not kept.get(key)})
    if deck is None or not all(_drawable(each.regions, sections) for each in deck.members):
        note = "Drawn when the spans, the height, the members and the shapes of their sections are right."
        return at.figure("elevation", "Frame", note=note)
    bridge, dropped = _bridge(output, sifter, sections, at, deck)
    return at.figure("elevation", "Frame", elevation_svg(bridge), _left_out(dropped))


def _elevation(output: Output, sifter: _Sifter, sections: dict[str, Section], at: _Deck) -> Figure:
    fields = Bridge.model_fields
    deck = None
    if all(sifter.is_sound((*at.path, key)) for key in _GEOMETRY):
        kept, _ = sifter.sound(at.data, at.path)
        stand_ins = {key: each for key, each in _UNDRAWN.items() if not kept.get(key)}
        deck = attempt(fields["deck"].annotation, kept | stand_ins)
    if deck is None or not _drawable(getattr(deck, "regions", ()), sections):
        note = "Drawn when the spans, the regions and the shapes of their sections are right."
        return at.figure("elevation", "Elevation", note=note)
    bridge, dropped = _bridge(output, sifter, sections, at, deck)
    return at.figure("elevation", "Elevation", elevation_svg(bridge), _left_out(dropped))


def _grillage(sifter: _Sifter, at: _Deck) -> tuple[Grillage | None, list[Slot]]:
    """The deck, if its outline and members are sound, and the rows that were left out."""
    if not all(sifter.is_sound((*at.path, key)) for key in _PLAN_GEOMETRY):
        return None, []
    kept, dropped = sifter.sound(at.data, at.path)
    later = {key: each for key, each in _LATER.items() if not kept.get(key)}
    deck = attempt(Grillage, {"transverse": {"section": "none"}} | kept | later | {"redistribute": False})
    if deck is None:
        return None, []
    # The engine checks these only once the rest of the deck is complete.
    (start, end), lines = deck.body(), deck.lines()
    if end <= start or len(lines) != deck.members or lines[-1] > deck.width_m + 1e-3:
        return None, []
    if any(number > deck.members for each in deck.bearings for number in each.members):
        return None, []
    drawn = [
        each for each in dropped if each.path[-2] in ("carriageways", "footways", "diaphragms", "bearings")
    ]
    return deck.model_copy(update=dict.fromkeys(later, ())), drawn


def _whole_deck(output: Output, sifter: _Sifter, sections: dict[str, Section], at: _Deck) -> list[Figure]:
    plan = at.figure("plan", "Plan", note="Drawn when the spans, width and members are right.")
    note = "Drawn when the plan, the regions and the shapes of their sections are right."
    across = at.figure("cross-section", "Cross-section", note=note)
    deck, dropped = _grillage(sifter, at)
    if deck is None:
        return [plan, across]
    shaped = tuple(each for each in deck.diaphragms if each.section in sections)
    if len(shaped) < len(deck.diaphragms):
        dropped.append(output.places[*at.path, "diaphragms"])
    bridge, defects = _bridge(output, sifter, sections, at, deck.model_copy(update={"diaphragms": shaped}))
    plan = replace(plan, svg=plan_svg(bridge), note=_left_out(dropped + defects))
    used = {each.section for number in range(1, deck.members + 1) for each in deck.regions_of(number)}
    used |= {deck.transverse.section, deck.edge_cantilevers.section or deck.transverse.section}
    sound = all(sifter.is_sound((*at.path, key)) for key in ("regions", "other_members", "transverse"))
    if sound and deck.regions and used <= sections.keys():
        across = replace(across, svg=cross_section_svg(bridge), note="")
    return [plan, across]


def _zone(data: dict[str, Any]) -> Zone:
    """With those of its directions of bars that are complete."""
    directions = (attempt(BarDirection, each) for each in data.get("reinforcement") or ())
    outline = attempt(Outline, data.get("outline_m"))
    return Zone.model_construct(outline_m=outline, reinforcement=tuple(filter(None, directions)))


def _plate(output: Output, sifter: _Sifter, sections: dict[str, Section], at: _Deck) -> Figure:
    if not (outline := attempt(Outline, at.data.get("outline_m"))):
        return at.figure("plan", "Plan", note="Drawn when the outline is right.")
    kept, dropped = sifter.sound(at.data, at.path)
    rows: dict[str, Any] = {
        key: attempt(Plate.model_fields[key].annotation, kept.get(key)) or () for key in _PLATE_ROWS
    }
    # A zone keeps its place, so that the others keep their numbers.
    zones = tuple(
        _zone(each) if sifter.is_sound((*at.path, "zones", n, "outline_m")) else _NOWHERE
        for n, each in enumerate(at.data.get("zones") or ())
    )
    deck = Plate.model_construct(analysis="plate", outline_m=outline, zones=zones, permanent_loads=(), **rows)
    bridge, defects = _bridge(output, sifter, sections, at, deck)
    drawn = [each for each in dropped if each.path[-2] in (*_PLATE_ROWS, "zones")]
    return at.figure("plan", "Plan", plan_svg(bridge), _left_out(drawn + defects))


def _of_deck(output: Output, sifter: _Sifter, sections: dict[str, Section], at: _Deck) -> list[Figure]:
    analysis = at.data.get("analysis")
    if analysis == "frame":
        return [_frame(output, sifter, sections, at)]
    if analysis == "plate":
        return [_plate(output, sifter, sections, at)]
    if analysis == "grillage":
        return _whole_deck(output, sifter, sections, at)
    return [_elevation(output, sifter, sections, at)] if analysis == "line_beam" else []


def figures_of(editing: Editing, output: Output) -> list[Figure]:
    sifter, figures, sections = _Sifter(output), [], {}
    given = output.metric.get("sections", {})
    last_page = (len(given) - 1) // ENTRIES_TO_A_PAGE
    page = min(editing.pages.get("sections", 0), last_page)
    for number, (name, data) in enumerate(given.items()):
        kept, dropped = sifter.sound(data, ("sections", name))
        svg, note = "", "Drawn when its shape is complete."
        shown = number // ENTRIES_TO_A_PAGE == page
        if section := _section(kept):
            sections[name] = section
            svg, note = section_svg(section, name) if shown else "", _left_out(dropped)
        if shown:
            row = output.places["sections", name]
            figures.append(Figure(f"section:{name}", wording.label(row), row.id, svg, note))
    return [*(each for at in _decks(output) for each in _of_deck(output, sifter, sections, at)), *figures]
