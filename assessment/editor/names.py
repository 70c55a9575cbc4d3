"""The names of materials, sections and steel, and the references that follow them when they change."""

import copy
from collections import Counter
from dataclasses import dataclass

from assessment.editor import hints, regions
from assessment.editor.draft import Slot
from assessment.editor.schema import GROUPS

#: The name by which references know a thing: its last name that was neither empty nor taken.
KNOWN_AS = "$known_as"


@dataclass
class Named:
    slot: Slot
    family: str
    #: A material's type, or the key under which a section holds this steel.
    sort: str = ""
    section: Slot | None = None

    @property
    def typed(self) -> str:
        return str(self.slot.value["name"]).strip()

    @property
    def known_as(self) -> str:
        return str(self.slot.value.get(KNOWN_AS, ""))


def defined(root: Slot) -> list[Named]:
    found = [
        Named(row, "materials", row.value["value"].get("type", "")) for row in root["materials"].children()
    ]
    for section in root["sections"].children():
        found.append(Named(section, "sections"))
        for holder in section["value"].children():
            for steel in holder.children() if holder.node.kind == "list" else [holder]:
                if steel.node.kind in GROUPS and steel.value and "name" in steel.part.fields:
                    found.append(Named(steel, "steel", str(holder.key), section))
    return found


def family_of(slot: Slot) -> str:
    """The family of names that this field refers to, if it is a reference."""
    key = slot.parent.key if slot.parent and isinstance(slot.key, int) else slot.key
    word = str(key).rpartition("_")[2]
    return hints.REFERENCES.get(word, "") if slot.node.kind == "text" else ""


def offered(slot: Slot, names: list[Named]) -> dict[str, list[Named]]:
    """What a reference may choose from. Steel in several sections may share one name."""
    family = family_of(slot)
    sorts = hints.OFFERED.get(f"{slot.owner}.{slot.key}") or hints.OFFERED.get(str(slot.key))
    found: dict[str, list[Named]] = {}
    for each in names:
        if each.family == family and each.known_as and (not sorts or each.sort in sorts):
            found.setdefault(each.known_as, []).append(each)
    return found


def choose_the_obvious(root: Slot, new: Slot) -> None:
    """In a new row, fill each reference that has only one thing to choose from."""
    names = defined(root)
    for slot in new.walk():
        if slot.owner in hints.ACROSS:
            continue
        if family_of(slot) and slot.is_needed and not slot.value and len(found := offered(slot, names)) == 1:
            slot.value = next(iter(found))


def _new_names(names: list[Named]) -> dict[int, str]:
    """By the id of each Named. A name that is empty or clashes is not taken up."""

    def scoped(each: Named, name: str) -> tuple[str, str, str]:
        return each.family, each.section.name if each.section else "", name

    new = {id(each): each.typed or each.known_as for each in names}
    while True:
        counts = Counter(scoped(each, new[id(each)]) for each in names)
        clashing = [e for e in names if counts[scoped(e, new[id(e)])] > 1 and new[id(e)] != e.known_as]
        if not clashing:
            return new
        new |= {id(each): each.known_as for each in clashing}


def _meant(reference: Slot, root: Slot, names: list[Named]) -> list[Named]:
    family = family_of(reference)
    found = [each for each in names if each.family == family and each.known_as == reference.value]
    if family != "steel" or len(found) < 2:
        # Undo can bring back a name that has since been taken. The one that keeps the name is meant.
        return sorted(found, key=lambda each: each.typed != each.known_as)[:1]
    sections = regions.sections_under(root, reference.holder)
    return [each for each in found if each.section and each.section.value.get(KNOWN_AS) in sections] or found


def follow_renames(root: Slot) -> list[str]:
    """Point each reference at the new name of what it meant. Returns anything that the user should know."""
    names = defined(root)
    new = _new_names(names)
    notices = []
    if any(each.known_as and each.known_as != new[id(each)] for each in names):
        references = [slot for slot in root.walk(unused=True) if family_of(slot) and slot.value]
        meant = [
            (slot, list(dict.fromkeys(new[id(e)] for e in _meant(slot, root, names)))) for slot in references
        ]
        for slot, targets in meant:
            slot.value = targets[0] if targets else slot.value
        for slot, targets in meant:
            # One record covered layers that now have different names. Each must keep its damage or detailing.
            row = slot.parent
            if len(targets) > 1 and row and isinstance(row.holder, list):
                if isinstance(slot.holder, list):
                    slot.holder.extend(targets[1:])
                    continue
                row.holder.extend(copy.deepcopy(row.value) | {slot.key: name} for name in targets[1:])
                notices.append(
                    f"A row that covered {' and '.join(targets)} under one name is now a row for each."
                )
    for each in names:
        each.slot.value[KNOWN_AS] = new[id(each)]
    return notices
