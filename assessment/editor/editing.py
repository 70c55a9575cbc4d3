"""One person's unsaved work on a model. It travels in the form, and the server keeps none of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from django.core import signing
from django.core.exceptions import BadRequest

from assessment.core.schema import root_of
from assessment.editor import changes, hints, names, sketching, widgets
from assessment.editor.draft import Slot, loaded, top
from assessment.editor.layouts import BY_AGE, WAY
from assessment.editor.output import Fault, Output, output_of
from engine.bridge import Bridge, bridge_from_data
from engine.bridge.drawn.notes import as_typed
from engine.errors import InputError, SolverError
from engine.rating import validate


@dataclass
class Editing:
    draft: dict[str, Any]
    #: The version of the saved model from which the work began.
    version: int = 0
    pages: dict[str, int] = field(default_factory=dict)
    #: The last thing removed, for Undo.
    removed: dict[str, Any] | None = None
    #: Once saving has been tried, empty fields are marked as well as wrong ones.
    tried: bool = False
    #: The empty chapters that the user has asked for, and whether they have left the short form.
    opened: list[str] = field(default_factory=list)
    whole: bool = False

    @classmethod
    def begin(cls, data: dict[str, Any], version: int = 0) -> Self:
        editing = cls(loaded(root_of(Bridge), as_typed(data)), version)
        names.follow_renames(editing.root)
        for material in (each["value"] for each in editing.root["materials"].children()):
            material.holder[names.SAVED_AS] = material.holder["name"]
            if material.part.model != "Prestressing" and not material[material.value[WAY]].value:
                material.value[WAY] = BY_AGE
        for section in editing.root["sections"].children():
            for layer in section["value"]["bars"].children():
                layer.value["face"] = layer.value["face"] or ("bottom" if layer["face"].is_needed else "")
        return editing

    @classmethod
    def unpacked(cls, packed: str, address: str) -> Self:
        try:
            return cls(**signing.loads(packed, salt=f"editor:{address}"))
        except signing.BadSignature:
            raise BadRequest("This form did not come from this page. Open the editor again.") from None

    def packed(self, address: str) -> str:
        state = {key: getattr(self, key) for key in self.__dataclass_fields__}
        return signing.dumps(state, salt=f"editor:{address}", compress=True)

    @cached_property
    def root(self) -> Slot:
        return top(root_of(Bridge), self.draft)

    def do(self, command: str) -> str:
        """Carry out a button's command, such as `add:deck.spans_m`. Returns the id to focus on."""
        verb, _, name = command.partition(":")
        slot, new = self.root.find(name.partition(":")[0]), None
        if verb == "undo" and self.removed:
            new, self.removed = changes.restore(self.root, self.removed), None
        elif verb in ("whole", "short"):
            self.whole = verb == "whole"
        elif slot is None:
            return ""
        elif verb == "open":
            self.opened, new = [*{*self.opened, slot.name}], slot
        elif verb == "add":
            self.opened = [*{*self.opened, str(slot.path[0])}]
            new = changes.add(self.root, slot)
        elif verb == "draw":
            self.removed = sketching.draw(self.root, slot, name.partition(":")[2]) or self.removed
        elif verb == "copy":
            new = changes.duplicate(slot)
        elif verb == "remove":
            self.removed = changes.remove(slot) or self.removed
            return "editor-undo"
        elif verb == "page" and (page := name.partition(":")[2]).isdecimal() and len(page) < 6:
            self.pages[slot.name] = int(page)
            return f"{slot.id}--page-{page}"
        if new and new.parent and isinstance(new.key, int):
            self.pages[new.parent.name] = new.key // widgets.page_size(new.parent)
        return new.id if new else ""

    def take(self, posted: Mapping[str, Any]) -> list[str]:
        return changes.take(self.root, posted)

    def checked(self, identity: Mapping[str, Any]) -> tuple[Bridge | None, Output]:
        """The bridge, if there is no fault; and the data with its faults."""
        output = output_of(self.root)
        output.data |= {key: identity[key] for key in hints.IDENTITY if key in identity}
        output.places = {
            path: slot for path, slot in output.places.items() if slot.name not in hints.IDENTITY
        }
        try:
            bridge = bridge_from_data(output.data)
            validate(bridge)
        except InputError as error:
            output.place(error.problems)
            output.faults = output.faults or [Fault(self.root, str(error))]
            return None, output
        except SolverError as error:
            output.faults.append(Fault(self.root, f"This model cannot be analysed: {error}"))
        return None if output.faults else bridge, output
