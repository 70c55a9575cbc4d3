"""Arrange a draft as the fields, rows and chapters that the templates draw."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from assessment.core.fields import choice_title
from assessment.core.schema import GROUPS, LISTS, spelt
from assessment.editor import hints, names, regions, relevance, wording
from assessment.editor.draft import Slot
from assessment.editor.layouts import BY_AGE
from assessment.editor.output import Fault
from assessment.register.extensions import OverriddenStrength
from engine.cs455 import materials

#: Long lists are shown a page at a time. The other rows travel in the draft, not as fields.
ROWS_TO_A_PAGE = 25
ENTRIES_TO_A_PAGE = 10
ELEMENTS_TO_A_PAGE = 4
_LONG_TEXT = 300
_BOX_HELP = {
    "numbers": "Type or paste the numbers, with spaces or new lines between them.",
    "table": "One row of numbers to a line.",
    "raw": "A value, or a list in square brackets, as in the bridge file.",
}


@dataclass
class Option:
    value: str
    label: str
    #: The ids of the fields in which this name is typed.
    sources: str = ""


@dataclass
class Widget:
    #: input, box, select or flag; or group, rows, held or absent.
    kind: str
    name: str
    id: str
    label: str
    value: str = ""
    style: str = ""
    unit: str = ""
    help: str = ""
    placeholder: str = ""
    needed: bool = False
    keypad: bool = False
    #: Choosing here changes which fields there are.
    reshapes: bool = False
    errors: list[str] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)
    children: list["Widget"] = field(default_factory=list)
    more: list["Widget"] = field(default_factory=list)
    more_open: bool = False
    add: str = ""
    removable: bool = False
    copyable: bool = False
    pages: list[tuple[int, str, bool]] = field(default_factory=list)
    removed: str = ""
    overridden: OverriddenStrength | None = None

    @property
    def is_field(self) -> bool:
        return self.kind in ("input", "box", "select", "flag")

    @property
    def has_title(self) -> bool:
        """A row needs none, and nor does a part whose first field already says what it is."""
        if self.style == "part":
            return not self.children or self.children[0].label != self.label
        return self.kind == "held" or (self.kind == "rows" and bool(self.children))

    @property
    def more_summary(self) -> str:
        labels = [wording.in_sentence(each.label.split(",")[0]) for each in self.more]
        return ", ".join(labels[:5]) + ("…" if labels[5:] else "")


def page_size(rows: Slot) -> int:
    if rows.name in hints.ENTRIES:
        return ELEMENTS_TO_A_PAGE
    return ENTRIES_TO_A_PAGE if rows.node.kind == "mapping" else ROWS_TO_A_PAGE


class Arranger:
    def __init__(
        self,
        root: Slot,
        faults: list[Fault],
        pages: dict[str, int],
        removed: dict[str, str] | None,
        vehicles: Sequence[str] = (),
        year: int | None = None,
        overridden: Sequence[OverriddenStrength] = (),
    ) -> None:
        self.vehicles, self.year = vehicles, year
        self.overridden = {each.material: each for each in overridden}
        self.root, self.pages, self.removed = root, pages, removed or {}
        self.names, self.placeholders = names.defined(root), regions.placeholders(root)
        self.errors: dict[str, list[str]] = defaultdict(list)
        for fault in faults:
            self.errors[fault.slot.name].append(fault.message)
        self.faulty = {f.slot.path[:n] for f in faults for n in range(len(f.slot.path) + 1)}

    def spare(self, opened: Collection[str]) -> list[Slot]:
        """The chapters that are left out until the user asks for them."""
        slots = (self.root.find(name) for name in hints.CHAPTERS if name not in opened)
        return [
            each for each in slots if each and relevance.is_spare(each) and not self._wants_attention(each)
        ]

    def short(self, fields: Mapping[str, Mapping[str, str]]) -> list[Widget]:
        """Some fields alone, by heading and name, each with its label."""
        groups = []
        for number, (heading, labels) in enumerate(fields.items()):
            groups.append(group := Widget("group", "", f"f-short-{number}", heading))
            for name, label in labels.items():
                start, _, key = name.rpartition(".")
                if (part := self.root.find(start)) and key in part.ways:
                    group.children.append(self._choice(part, key))
                    group.overridden = self._overridden(part)
                elif slot := self.root.find(name):
                    group.children.append(made := self.widget(slot))
                    made.label, made.help = label or made.label, ""
                    made.removable &= not made.is_field
        return groups

    def _overridden(self, part: Slot) -> OverriddenStrength | None:
        material = part.path[0] == "materials" and wording.is_entry_value(part)
        return self.overridden.get(part.holder.get(names.SAVED_AS)) if material else None

    def chapters(self, opened: Collection[str]) -> list[Widget]:
        spare = [each.name for each in self.spare(opened)]
        slots = [found for name in hints.CHAPTERS if name not in spare and (found := self.root.find(name))]
        rest = [each for each in self._shown(self.root) if each.name not in hints.UNSHOWN]
        chapters = [self.widget(each) for each in slots + rest]
        if self.root["other_decks"].value or self.root["deck_name"].has_value():
            next(each for each in chapters if each.name == "deck").children.insert(
                0, self.widget(self.root["deck_name"])
            )
        loose = [each for each in chapters if each.is_field]
        chapters = [each for each in chapters if not each.is_field]
        return chapters + ([Widget("group", "", "f-other", "Other", children=loose)] if loose else [])

    def _shown(self, slot: Slot) -> list[Slot]:
        found = [
            each for each in slot.children() if each.node.kind != "const" and each.name not in hints.CHAPTERS
        ]
        return [each for each in found if not relevance.is_idle(each) or self._wants_attention(each)]

    @staticmethod
    def _is_needed(slot: Slot) -> bool:
        return slot.is_needed or relevance.is_wanted(slot)

    def widget(self, slot: Slot) -> Widget:
        node = slot.node
        notes = slot.parent.layout.notes if slot.parent else {}
        made = Widget("", slot.name, slot.id, wording.label(slot), errors=self.errors.get(slot.name, []))
        made.help, made.needed = notes.get(str(slot.key), node.description), self._is_needed(slot)
        made.removed = self.removed["label"] if self.removed.get("from") == slot.name else ""
        made.removable = isinstance(slot.key, int)
        if node.kind in LISTS:
            self._rows(slot, made)
        elif node.kind == "held":
            made.kind, made.value = "held", f"{len(slot.value):,}" if slot.value else ""
        elif node.kind not in GROUPS:
            self._field(slot, made)
        elif slot.value is None:
            made.kind, made.add = "absent", hints.PARTS.get(node.key) or wording.in_sentence(made.label)
        else:
            self._group(slot, made)
        return made

    def _field(self, slot: Slot, made: Widget) -> None:
        node, parent = slot.node, slot.parent
        made.value, made.style = slot.value, node.kind
        if node.kind == "flag":
            made.kind = "flag"
        elif node.kind == "choice" or names.family_of(slot) or self._is_vehicle(slot):
            made.kind, made.options = "select", self._options(slot)
            made.reshapes = parent is not None and slot.key in (parent.part.tag, *parent.layout.selectors())
        elif node.kind in _BOX_HELP or node.schema.get("maxLength", 0) > _LONG_TEXT or "\n" in slot.value:
            made.kind, made.help = "box", made.help or _BOX_HELP.get(node.kind, "")
            made.unit = node.unit if node.kind in _BOX_HELP else ""
        else:
            made.kind = "input"
            made.placeholder = self.placeholders.get(slot.name) or hints.PLACEHOLDERS.get(
                (slot.owner, node.key), ""
            )
            made.needed &= not made.placeholder
            if node.kind == "number":
                made.unit = node.unit
                # A keypad has no letters for a unit, and no minus sign.
                positive = any(node.schema.get(key, -1) >= 0 for key in ("minimum", "exclusiveMinimum"))
                made.keypad = positive and not node.unit
                made.reshapes = slot.name.endswith("cantilevers_m.left")
                made.placeholder = made.placeholder or spelt(node.default)
            elif node.kind == "date":
                made.placeholder = "yyyy-mm-dd"
            elif not node.required:
                made.style = "line"
            example = hints.EXAMPLES.get((slot.owner, node.key), "")
            made.placeholder = made.placeholder or (example if made.needed else "optional")

    def _is_vehicle(self, slot: Slot) -> bool:
        return bool(self.vehicles) and slot.path[:-1] == ("traffic", "special_vehicles")

    def _options(self, slot: Slot) -> list[Option]:
        if slot.node.kind == "choice":
            options = [Option(each, choice_title(each)) for each in slot.node.choices]
        elif self._is_vehicle(slot):
            options = [Option(each, each) for each in self.vehicles]
        else:
            found = names.offered(slot, self.names).items()
            options = [Option(name, name, " ".join(e.slot[e.key].id for e in each)) for name, each in found]
        if slot.value and slot.value not in [each.value for each in options]:
            options.insert(0, Option(slot.value, f"{slot.value} (not defined)"))
        if not slot.value or (slot.node.nullable and not slot.is_needed):
            options.insert(0, Option("", "Choose…" if self._is_needed(slot) else "Not given"))
        return options

    def _group(self, slot: Slot, made: Widget) -> None:
        made.kind = "group"
        made.removable |= slot.node.nullable and not slot.is_needed
        made.style = "row" if isinstance(slot.key, int) else "part"
        if slot.part.model == "Entry" and wording.is_entry_value(slot["value"]):
            made.style, made.copyable = "entry", True
            made.children.append(self.widget(slot["name"]))
            slot = slot["value"]
        elif slot.is_entry and slot.part.model != "Entry":
            made.style, made.copyable = "entry", True
        made.overridden = self._overridden(slot)
        layout, slots = slot.layout, {str(each.key): each for each in self._shown(slot)}
        first = [slot.part.tag] if slot.part.tag else []
        first[:0] = ["name"] * slot.is_entry
        for key in dict.fromkeys([*first, *layout.main, *slots]):
            if key in slot.ways:
                # Only a road's share can be derived.
                fixed = slot.use != "road" and slot.ways[key].keys[0] in ("lane_share", "carriageway_width_m")
                made.children += [] if fixed else [self._choice(slot, key)]
            elif child := slots.get(key):
                tucked = layout.main and key not in (*layout.main, *first) and not self._is_needed(child)
                (made.more if tucked else made.children).append(self.widget(child))
                made.more_open |= bool(tucked) and self._wants_attention(child)

    def _choice(self, slot: Slot, key: str) -> Widget:
        label, ways = slot.layout.choices[key]
        chosen, element = slot.ways[key].keys[0], f"{slot.id}--{key[1:].replace('_', '-')}"
        choice = Widget("select", f"{slot.name}.{key}", element, label, chosen, "way", reshapes=True)
        for way in ways:
            if way.keys[0] != BY_AGE:
                choice.options.append(Option(way.keys[0], way.label))
                continue
            clause, before, strength = materials.BY_AGE[ways[0].keys[0]]
            year = slot.value["year"].strip()
            if (int(year) if year.isdecimal() and len(year) == 4 else self.year or before) < before:
                choice.options.append(Option(BY_AGE, f"Its age: assume {strength:g} MPa ({clause})"))
            elif chosen == BY_AGE:
                choice.options.append(Option(BY_AGE, f"Its age, if before {before}"))
        return choice

    def _wants_attention(self, slot: Slot) -> bool:
        return slot.has_value() or slot.path in self.faulty or self.removed.get("from") == slot.name

    def _rows(self, slot: Slot, made: Widget) -> None:
        rows, size = slot.children(), page_size(slot)
        made.kind = "rows"
        made.style = "numbers" if slot.node.item.kind in ("number", "choice", "text") else ""
        made.add = wording.row_noun(slot) if len(rows) < slot.node.most else ""
        starts = range(0, len(rows), size)
        page = max(min(self.pages.get(slot.name, 0), len(starts) - 1), 0)
        if len(starts) > 1:
            made.pages = [
                (n, f"{at + 1}–{min(at + size, len(rows))}", n == page) for n, at in enumerate(starts)
            ]
        faulty = [row for row in rows if row.path in self.faulty][:size]
        made.children = [self.widget(row) for n, row in enumerate(rows) if n // size == page or row in faulty]
        if slot.node.required and len(rows) <= slot.node.least:
            for child in made.children:
                child.removable = False
