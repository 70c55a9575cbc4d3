"""What the user does to a draft: typing, choosing, and adding, copying or removing rows."""

import copy
import itertools
import string
from collections.abc import Mapping
from typing import Any

from assessment.core.schema import GROUPS, LISTS, Node
from assessment.editor import hints, names, regions, wording
from assessment.editor.corbels import corbel_as_model
from assessment.editor.draft import KEPT, Slot, loaded
from assessment.editor.layouts import OTHER_WAY, WAY
from assessment.editor.output import data_of
from engine.bridge.raw import attempt
from engine.bridge.shapes import Shape

#: What a union held under its other tags.
EARLIER = "$earlier"


def _overlay(slot: Slot, posted: Mapping[str, Any], switched: list[tuple[Slot, str]]) -> None:
    if slot.node.kind not in GROUPS + LISTS:
        if slot.name in posted and slot.node.kind != "held":
            text = str(posted[slot.name]).replace("\r\n", "\n")
            if slot.parent and slot.key == slot.parent.part.tag:
                switched += [(slot.parent, text)] if text != slot.value else []
            else:
                slot.value = text
        return
    if slot.node.kind in LISTS or slot.value is None:
        for child in slot.children():
            _overlay(child, posted, switched)
        return
    before = slot.ways
    for child in slot.children():
        _overlay(child, posted, switched)
    for key, (_, ways) in slot.layout.choices.items():
        if (way := posted.get(f"{slot.name}.{key}")) in [each.keys[0] for each in ways]:
            slot.value[key] = way
    if slot.ways != before:
        slot.value[KEPT] = []
        lay_out(slot)


def take(root: Slot, posted: Mapping[str, Any]) -> list[str]:
    """Put the form's fields into the draft that they were drawn from. Returns notices for the user."""
    switched: list[tuple[Slot, str]] = []
    origins = [(deck, regions.origin(deck), regions.positions(root, deck)) for deck in regions.decks(root)]
    _overlay(root, posted, switched)
    notices = [text for each in origins for text in regions.follow_origin(*each)]
    notices += names.follow_renames(root)
    for slot, tag in reversed(switched):
        if tag and tag in slot.node.variants:
            _switch(slot, tag)
            names.follow_renames(root)
            names.choose_the_obvious(root, slot)
    return notices


def _alike(one: Node, other: Node) -> bool:
    if (one.kind, one.model) != (other.kind, other.model):
        return False
    if one.kind in ("union", "tuple"):
        return one.schema.get("oneOf", one.schema) == other.schema.get("oneOf", other.schema)
    return _alike(one.item, other.item) if one.kind in LISTS else True


def _kinds_of_load(deck: dict[str, Any]) -> list[dict[str, str]]:
    """One member's loads are not the whole deck's, so each row keeps its kind and loses its size."""
    kinds = ("type", "name", "unit_weight_kn_m3")
    rows = deck.get("permanent_loads", ())
    # A layer's depth is the same on any of them.
    return [
        {key: row[key] for key in (*kinds, "depth_mm", "made_of") if key in kinds or row[WAY] == "depth_mm"}
        for row in rows
    ]


def _switch(slot: Slot, tag: str) -> None:
    """Change a union's tag. Values that still apply are carried over, and the rest wait for a change back."""
    old, was, part = slot.value, slot.part, slot.node.variants[tag]
    shape = attempt(Shape, data_of(slot)) if slot.key == "shape" else None
    truss = corbel_as_model(slot) if (was.model, tag) == ("Corbel", "strut_and_tie") else None
    earlier = old.pop(EARLIER, {})
    new = earlier.pop(tag, None) or loaded(slot.node, {part.tag: tag})
    for key, node in part.fields.items():
        same = [key, *(each for group in hints.SAME if key in group for each in group)]
        source = next((each for each in same if each in was.fields), None)
        if source and _alike(node, was.fields[source]) and slot[source].has_value():
            new[key] = copy.deepcopy(old[source])
    if "clear_spans_m" in part.fields and "clear_spans_m" in was.fields:
        new[WAY] = old[WAY]
    if "permanent_loads" in part.fields and not new["permanent_loads"]:
        new["permanent_loads"] = loaded(part.fields["permanent_loads"], _kinds_of_load(old))
    if shape and tag == "polygon" and not new["points_mm"]:
        rings = [[[round(x, 2), round(y, 2)] for x, y in ring] for ring in (shape.outline(), *shape.voids())]
        new = loaded(slot.node, {part.tag: tag, "points_mm": rings[0], "voids_mm": rings[1:]})
    if truss and not new["outline_mm"]:
        new = loaded(slot.node, truss)
    slot.value = new | {part.tag: tag, EARLIER: earlier | {old[part.tag]: old}}
    lay_out(slot)


def lay_out(slot: Slot) -> None:
    """Give a part the rows and parts that it cannot do without."""
    for child in slot.children():
        if (
            child.is_needed
            and child.node.kind in GROUPS + LISTS
            and (child.owner, child.key) not in hints.DRAWN
        ):
            if child.value is None:
                child.value = loaded(child.node, present=True)
            while child.node.kind in LISTS and len(child.value) < max(
                child.node.least, not child.node.required
            ):
                _append(child, loaded(child.node.item, present=True))
            if child.node.kind in GROUPS and child.value.get("name") == "":
                _name(child, str(child.key).replace("_", "-"))
            lay_out(child)


def _name(row: Slot, stem: str) -> None:
    """Name a new thing at once, so that references can choose it."""
    field = row.part.fields.get("name") if row.node.kind in GROUPS else None
    if field and field.required and field.kind == "text" and not names.family_of(row["name"]):
        rows = row.holder if isinstance(row.holder, list) else []
        taken = {each.get(key) for each in rows if each is not row.value for key in ("name", names.KNOWN_AS)}
        numbered = (f"{stem}-{n}" for n in itertools.count(max(len(rows), 1)))
        first = string.ascii_uppercase if stem == "node" else [] if rows else [stem]
        row.value["name"] = row.value[names.KNOWN_AS] = next(
            each for each in itertools.chain(first, numbered) if each not in taken
        )


def _append(rows: Slot, value: Any) -> Slot:
    rows.value.append(value)
    row = rows[len(rows.value) - 1]
    _name(row, wording.row_noun(rows).split()[-1])
    return row


def add(root: Slot, slot: Slot) -> Slot | None:
    """Add a row to a list, or bring in an optional part. Returns what is new."""
    if slot.node.kind in LISTS and len(slot.value or ()) < slot.node.most:
        slot.value = slot.value or []
        new = _append(slot, loaded(slot.node.item, present=True))
    elif slot.node.kind in GROUPS and slot.value is None:
        new, slot.value = slot, loaded(slot.node, present=True)
        _name(new, str(slot.key).replace("_", "-"))
    else:
        return None
    lay_out(new)
    if slot.name == "sections":
        add(root, new["value"]["bars"])
    if isinstance(new.key, int) and new.key and new.part.model == "BarLayer":
        new.value.update({key: slot.value[new.key - 1][key] for key in (WAY, OTHER_WAY)})
    names.choose_the_obvious(root, new)
    return new


def duplicate(row: Slot) -> Slot | None:
    rows = row.parent
    if rows is None or rows.node.kind not in LISTS or len(rows.value) >= rows.node.most:
        return None
    value = copy.deepcopy(row.value)
    if isinstance(value, dict):
        value.pop(names.SAVED_AS, None)
    return _append(rows, value)


def remove(slot: Slot) -> dict[str, Any] | None:
    """Remove a row or an optional part. Returns what `restore` needs to put it back."""
    removed = {"label": wording.label(slot), "value": slot.value}
    if isinstance(slot.key, int) and slot.parent:
        del slot.holder[slot.key]
        return removed | {"from": slot.parent.name, "index": slot.key, "owner": slot.parent.owner}
    if slot.node.kind in GROUPS and slot.node.nullable and slot.value is not None:
        slot.value = None
        return removed | {"from": slot.name, "index": None, "owner": slot.owner}
    return None


def restore(root: Slot, removed: dict[str, Any]) -> Slot | None:
    slot = root.find(removed["from"])
    if slot is None or slot.owner != removed["owner"]:
        return None
    if removed["index"] is None:
        slot.value = removed["value"]
        return slot
    index = min(removed["index"], len(slot.value))
    slot.value.insert(index, removed["value"])
    return slot[index]
