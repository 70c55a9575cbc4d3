"""The names of materials, sections and steel, and the references that follow them when they change."""

import copy
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from assessment.core.schema import GROUPS
from assessment.editor import hints, regions
from assessment.editor.draft import Slot

#: The name by which references know a thing: its last name that was neither empty nor taken.
KNOWN_AS = "$known_as"
#: Its name in the saved model, by which evidence knows it.
SAVED_AS = "$saved_as"


@dataclass
class Named:
    slot: Slot
    family: str
    #: The type of a material or an element, or the key under which this steel is held.
    sort: str = ""
    #: The section or the element within which the name is unique.
    section: Slot | None = None

    #: Where its slot holds the name.
    key: str = "name"

    @property
    def typed(self) -> str:
        return str(self.slot.value[self.key]).strip()

    @property
    def known_as(self) -> str:
        return str(self.slot.value.get(KNOWN_AS, ""))


def _steel_in(holder: Slot, owner: Slot) -> Iterator[Named]:
    for child in holder.children():
        for steel in child.children() if child.node.kind == "list" else [child]:
            if steel.node.kind in GROUPS and steel.value and {"name", "steel"} <= steel.part.fields.keys():
                yield Named(steel, "steel", str(child.key), owner)
            elif steel.node.kind in GROUPS and steel.value and steel.part.model == "Nib":
                yield from _steel_in(steel, owner)


def defined(root: Slot) -> list[Named]:
    found = [
        Named(row, "materials", row.value["value"].get("type", "")) for row in root["materials"].children()
    ]
    for section in root["sections"].children():
        found += [Named(section, "sections"), *_steel_in(section["value"], section)]
    for element in (each for each in root["elements"].children() if "name" in each.part.fields):
        found += [Named(element, "elements", element.value["type"]), *_steel_in(element, element)]
        if "nodes" in element.part.fields:
            found += [Named(row, "nodes", "", element) for row in element["nodes"].children()]
    found += [
        Named(root, "decks", key="deck_name"),
        *(Named(e, "decks") for e in root["other_decks"].children()),
    ]
    if root["deck"].value and root["deck"].part.model == "Imported":
        found += [Named(row, "members") for row in root["deck"]["members"].children()]
    return found


def _keys(slot: Slot) -> tuple[str, str]:
    """Its part and key, and the key's last word. A row of a list goes by the list's."""
    if slot.parent and isinstance(slot.key, int):
        slot = slot.parent
    return f"{slot.owner}.{slot.key}", str(slot.key).rpartition("_")[2]


def family_of(slot: Slot) -> str:
    """The family of names that this field refers to, if it is a reference."""
    if slot.node.kind != "text":
        return ""
    return next((hints.REFERENCES[key] for key in _keys(slot) if key in hints.REFERENCES), "")


def _within_reach(slot: Slot, names: list[Named]) -> list[Named]:
    """A section or an element knows its own steel and nodes, and an element the steel of the sections that it uses."""
    family, home = family_of(slot), slot
    found = [each for each in names if each.family == family]
    if family not in ("steel", "nodes"):
        return found
    if slot.path[0] not in ("sections", "elements"):
        return [each for each in found if each.slot.path[0] == "sections"]
    while home.parent and len(home.path) > 2:
        home = home.parent
    used = {each.value for each in home.walk() if family_of(each) == "sections"}
    return [
        each
        for each in found
        if each.slot.path[:2] == home.path
        or (each.slot.path[0] == "sections" and each.section and each.section.value.get(KNOWN_AS) in used)
    ]


def offered(slot: Slot, names: list[Named]) -> dict[str, list[Named]]:
    """What a reference may choose from. Steel in several sections may share one name."""
    whole, word = _keys(slot)
    if word == "steel" and "Tendon" in slot.owner:
        whole = "Tendon.steel"
    sorts = hints.OFFERED.get(whole) or hints.OFFERED.get(word)
    found: dict[str, list[Named]] = {}
    for each in _within_reach(slot, names):
        if each.known_as and (not sorts or each.sort in sorts):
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
    found = [each for each in _within_reach(reference, names) if each.known_as == reference.value]
    if family_of(reference) != "steel" or len(found) < 2:
        # Undo can bring back a name that has since been taken. The one that keeps the name is meant.
        return sorted(found, key=lambda each: each.typed != each.known_as)[:1]
    if reference.path[0] in ("sections", "elements"):
        return found
    sections = regions.sections_under(root, reference)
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
