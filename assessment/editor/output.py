"""From a draft to a bridge file's data, with every fault placed at the field that it belongs to."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from assessment.core import typed
from assessment.core.schema import GROUPS, LISTS
from assessment.editor import hints, names, regions, wording
from assessment.editor.draft import Slot
from engine.bridge.drawn.notes import worked
from engine.errors import Path, Problem

_OMITTED: Any = object()
#: Stands for text that could not be read, so that nothing is drawn or checked as if the field were empty.
_UNREADABLE = "?"


@dataclass
class Fault:
    slot: Slot
    message: str
    #: Something is still to be entered, as opposed to entered wrongly.
    missing: bool = False
    #: The page on which it is put right, if that is not this one.
    url: str = ""

    @property
    def place(self) -> str:
        return wording.trail(self.slot)


@dataclass
class Output:
    #: The names of the fields that the engine fills in if they are empty.
    implied: Collection[str] = ()
    number: typed.Read = typed.number
    data: Any = None
    faults: list[Fault] = field(default_factory=list)
    #: The slot behind each path of the data, in the order of the file.
    places: dict[Path, Slot] = field(default_factory=dict)
    #: Paths at which the engine can add nothing to what has been said.
    settled: set[Path] = field(default_factory=set)

    @cached_property
    def metric(self) -> Any:
        """The data in plain metric keys, as far as those can be worked out."""
        return worked(self.data).data

    def _refuse(self, slot: Slot, path: Path, message: str, *, missing: bool = False) -> None:
        self.faults.append(Fault(slot, message, missing))
        self.settled |= {path, path[:-1]} if missing else {path}

    def read(self, slot: Slot, path: Path) -> Any:
        kind = slot.node.kind
        if kind == "const":
            return slot.node.schema["const"]
        self.places[path] = slot.parent if slot.parent and wording.is_entry_value(slot) else slot
        if slot.value is None:
            return None if slot.node.required or slot.node.default is not None else _OMITTED
        if kind == "held":
            if not slot.value:
                self._refuse(slot, path, wording.missing(slot), missing=True)
            return slot.value
        if kind in GROUPS:
            found = {each.key: self.read(each, (*path, self._key(each))) for each in slot.children()}
            if kind == "tuple":
                return [None if each is _OMITTED else each for each in found.values()]
            return {key: each for key, each in found.items() if each is not _OMITTED}
        if kind in LISTS:
            return self._rows(slot, path)
        return self._leaf(slot, path)

    @staticmethod
    def _key(slot: Slot) -> str | int:
        return int(slot.key) if slot.parent and slot.parent.node.kind == "tuple" else slot.key

    def _rows(self, slot: Slot, path: Path) -> Any:
        if not slot.value and (slot.node.least if slot.node.required else slot.is_needed):
            self._refuse(slot, path, wording.missing(slot), missing=True)
        if not slot.value and slot.node.nullable and slot.node.least:
            return None
        if not (slot.value or slot.node.required or slot.node.nullable or slot.node.default):
            return _OMITTED
        if slot.node.kind == "list":
            rows = [self.read(row, (*path, row.key)) for row in slot.children()]
            return [None if each is _OMITTED else each for each in rows]
        found: dict[str, Any] = {}
        for row in slot.children():
            name = row.value["name"].strip()
            key = row.value.get(names.KNOWN_AS, name)
            if not name:
                self.faults.append(Fault(row["name"], "Give it a name", missing=True))
            elif key != name or key in found:
                self.faults.append(Fault(row["name"], f"Another {wording.row_noun(slot)} has this name"))
            key = key if key and key not in found else f"({wording.label(row)} in row {row.key})"
            value = self.read(row["value"], (*path, key))
            found[key] = None if value is _OMITTED else value
        return found

    def _leaf(self, slot: Slot, path: Path) -> Any:
        node, text = slot.node, slot.value.strip()
        if node.kind == "flag":
            return text == "true"
        if not text:
            return self._empty(slot, path)
        try:
            return typed.value(node, text, self.number)
        except typed.Unreadable as error:
            self._refuse(slot, path, str(error))
            return _UNREADABLE

    def _empty(self, slot: Slot, path: Path) -> Any:
        node = slot.node
        if slot.name in self.implied:
            return _OMITTED
        if node.required and node.nullable:
            return None
        if node.kind in ("numbers", "table") and (node.default or (node.required and not node.least)):
            return []
        if slot.is_needed:
            self._refuse(
                slot, path, wording.missing(slot, reference=bool(names.family_of(slot))), missing=True
            )
        elif node.default and node.kind != "number":
            return None if node.nullable else "" if node.kind == "text" else _OMITTED
        return _OMITTED

    def place(self, problems: Iterable[Problem]) -> None:
        """Add the engine's problems, each at its field or at the nearest part that encloses it."""
        root = self.places[()]
        own = {each.typed for each in names.defined(root)}
        for problem in (each for each in problems if each.kind != "more"):
            path = next(
                problem.path[:n] for n in range(len(problem.path), -1, -1) if problem.path[:n] in self.places
            )
            slot, rest = self.places[path], problem.path[len(path) :]
            # What is still to be entered in a part would give the keys of its other ways.
            if path in self.settled and (not rest or slot.node.kind not in LISTS):
                continue
            message = wording.reworded(problem, slot, own)
            if rest and isinstance(rest[0], int):
                noun = "Row" if slot.node.kind in ("table", "held") else "Number"
                message = f"{noun} {rest[0] + 1}: {message}"
            elif rest and slot is root and rest[0] in hints.IDENTITY:
                message = f"{wording.label(root[rest[0]])}, which is set in the register: {message}"
            self.faults.append(Fault(slot, message, url=getattr(problem, "url", "")))
        order = {slot.name: n for n, slot in enumerate(root.walk())}
        self.faults.sort(key=lambda fault: order.get(fault.slot.name, 0))


def output_of(root: Slot) -> Output:
    output = Output(regions.placeholders(root), typed.number_as_typed)
    output.data = output.read(root, ())
    return output


def data_of(slot: Slot) -> Any:
    """The data of one piece of a draft, whatever its faults."""
    return Output().read(slot, ())
