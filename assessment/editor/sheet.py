"""The short form of a plain slab: the few fields of the whole form that one span of it needs."""

import functools
from collections import Counter
from collections.abc import Iterator

from assessment.core.schema import GROUPS, LISTS, root_of
from assessment.editor import names
from assessment.editor.draft import Slot, loaded, top
from assessment.editor.hints import IDENTITY
from assessment.editor.starts import PLAIN, STARTS
from engine.bridge import Bridge

_SECTION = "sections.0.value"
#: Under each heading, the name of each field with its label. A material goes by its type.
_FIELDS = {
    "Span and road": {
        "deck.clear_spans_m.0": "Clear span",
        "deck.bearing_width_mm": "Bearing width",
        "deck.carriageway_width_m": "Carriageway width",
        "traffic.flow": "Heavy vehicle flow",
        "traffic.surface": "Road surface",
    },
    "Slab": {
        f"{_SECTION}.shape.depth_mm": "Slab depth",
        f"{_SECTION}.bars.0.call_up": "Bottom bars",
        f"{_SECTION}.bars.0.cover_mm": "Cover to them",
        "deck.cover.surfacing_mm": "Surfacing",
        "deck.cover.fill_mm": "Fill",
    },
    "Bar ends": {
        "deck.detailing.0.past_face_mm": "Straight past the abutment’s face",
        "deck.detailing.0.bend": "Then a hook or bend",
    },
    "Concrete": {"concrete.$way": "Strength from", "concrete.fcu_mpa": "", "concrete.basis": ""},
    "Steel": {
        "reinforcement.$way": "Strength from",
        "reinforcement.fy_mpa": "",
        "reinforcement.basis": "",
        "reinforcement.surface": "",
    },
}


def _named(root: Slot) -> dict[str, dict[str, str]]:
    materials = {each.value["value"]["type"]: each["value"].name for each in root["materials"].children()}

    def placed(name: str) -> str:
        first, _, rest = name.partition(".")
        return f"{materials.get(first, first)}.{rest}"

    return {
        heading: {placed(name): label for name, label in each.items()} for heading, each in _FIELDS.items()
    }


def _others(slot: Slot, own: set[str]) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """What the model holds beside the short form's fields, but for names and the order of rows."""
    if slot.name in own or slot.key in ("format", *IDENTITY) or names.family_of(slot):
        return
    place = tuple(each for each in slot.path if not isinstance(each, int))
    if slot.node.kind not in GROUPS + LISTS:
        yield from [(place, str(slot.value))] if slot.has_value() or slot.is_needed else []
    elif slot.value is not None:
        yield place, ""
        for each in slot.children():
            yield from _others(each, own)


def _rest(root: Slot) -> Counter[object]:
    return Counter(_others(root, {name for each in _named(root).values() for name in each}))


@functools.cache
def _plain() -> Counter[object]:
    root = top(root_of(Bridge), loaded(root_of(Bridge), STARTS[PLAIN].data()))
    STARTS[PLAIN].finish(root)
    return _rest(root)


def short_form(root: Slot) -> dict[str, dict[str, str]] | None:
    """Its fields, if they show all that this model holds."""
    if len(root["sections"].value) != 1 or root["elements"].value:
        return None
    return _named(root) if _rest(root) == _plain() else None
