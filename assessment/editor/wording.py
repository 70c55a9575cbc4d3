"""Labels for fields, and the engine's messages in the words of the form."""

import re

from assessment.core.fields import CHOICE_TITLES
from assessment.core.schema import GROUPS, LISTS, Node
from assessment.editor import hints
from assessment.editor.draft import Slot
from engine.errors import Problem
from engine.keys import humanised

_KEY = re.compile(r"(?<![\w-])(?:type: )?([a-z][a-z0-9]*(?:_[a-z0-9]+)+)(?:\[(\d+)\])?(?![\w-])")
#: A key of one word, where a message sends the reader to it.
_WORD = re.compile(r"(?<=\bunder )[a-z]+\b(?!_)")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def in_sentence(text: str) -> str:
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


def row_noun(rows: Slot) -> str:
    key = str(rows.key)
    singular = re.sub(r"ies$", "y", humanised(key).lower()).removesuffix("s")
    return (
        hints.ROWS.get(rows.node.item.model) or hints.ROWS.get(key) or ("row" if key.isdigit() else singular)
    )


def label(slot: Slot) -> str:
    parent = slot.parent
    if parent is None:
        return "Model"
    if isinstance(slot.key, int):
        name = slot.value.get("name", "").strip() if slot.is_entry else ""
        return f"{sentence(row_noun(parent))} {name or slot.key + 1}"
    if slot.key == parent.part.tag:
        return hints.TAGS.get(str(parent.key), "Kind" if slot.key == "type" else slot.node.title)
    if parent.parent and parent.part.model == "Entry" and slot.key == "name":
        return f"{sentence(row_noun(parent.parent))} name"
    return parent.layout.labels.get(slot.key, slot.node.title)


def is_entry_value(slot: Slot) -> bool:
    """The part that an entry of a mapping holds. It is shown as one with its name."""
    return slot.owner == "Entry" and slot.key == "value" and slot.node.kind in GROUPS


def trail(slot: Slot) -> str:
    """Where a field is, such as `Section strip › Bar layer 1 › Diameter`."""
    labels, at = [label(slot)], slot.parent
    while at and at.parent:
        if at.node.kind not in LISTS and not is_entry_value(at) and label(at) != labels[0]:
            labels.insert(0, label(at))
        at = None if at.name in hints.CHAPTERS else at.parent
    return " › ".join(labels)


def range_of(node: Node) -> str:
    schema = node.schema
    if "minimum" in schema and "maximum" in schema:
        words = f"from {schema['minimum']:.10g} to {schema['maximum']:.10g}"
    else:
        bounds = {"exclusiveMinimum": "above", "minimum": "at least", "maximum": "at most"}
        words = " and ".join(f"{word} {schema[key]:.10g}" for key, word in bounds.items() if key in schema)
    return f"{words} {node.unit}".strip() if words else ""


def missing(slot: Slot, *, reference: bool = False) -> str:
    kind = slot.node.kind
    if kind == "number":
        return f"Enter a number {range_of(slot.node)}".strip()
    if kind == "held":
        return "These cannot be typed. Upload them as a table"
    if kind in LISTS:
        return f"Add at least one {row_noun(slot)}"
    return "Choose one" if kind == "choice" or reference else "Fill this in"


def reworded(problem: Problem, slot: Slot, names: set[str]) -> str:
    """Replace the file's keys by the labels of the fields near `slot`. The user's own `names` stay."""
    near: dict[str, str] = {}
    group: Slot | None = slot
    while group:
        if group.node.kind in GROUPS:
            near = {str(each.key): label(each) for each in group.children(unused=True)} | near
        group = group.parent

    def plain(match: re.Match[str]) -> str:
        key, index = match.groups()
        if key in names:
            return match[0]
        if index:
            return f"{humanised(key).lower().removesuffix('s')} {int(index) + 1}"
        return f"“{near.get(key) or hints.TITLES.get(key) or CHOICE_TITLES.get(key) or humanised(key)}”"

    message = problem.message + (f" {slot.node.unit}" if slot.node.unit and problem.kind == "range" else "")
    message = _WORD.sub(lambda m: f"“{near[m[0]]}”" if m[0] in near and m[0] not in names else m[0], message)
    message = _KEY.sub(plain, message).replace("load of type ", "load of the kind ")
    return message if message.split(" ")[0] in names else sentence(message)
