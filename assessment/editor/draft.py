"""A model while it is being edited: the file's tree, with every value as the text that was typed.

A draft may be incomplete or wrong. It also keeps what is not in use, such as the spacing of bars that are now
given by number, and its own notes under keys that start with `$`. A mapping is held as a list of entries.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from assessment.core import typed
from assessment.core.schema import GROUPS, LISTS, Node
from assessment.editor.hints import ENTRIES, NEEDED_BY
from assessment.editor.layouts import Layout, Way, layout_of
from engine.bridge.footbridge_rules import ROAD_KEYS

#: Keys that the loaded file gave although the chosen way would hide them.
KEPT = "$kept"


def loaded(node: Node, data: Any = None, *, present: bool = False) -> Any:
    """The draft of some data; with none, an empty draft."""
    if node.kind in GROUPS + LISTS and data is None and node.nullable and not present:
        return None
    if node.kind in GROUPS:
        return _loaded_part(node, data)
    if node.kind == "mapping":
        return [loaded(node.item, {"name": name, "value": each}) for name, each in (data or {}).items()]
    if node.kind == "list":
        return [loaded(node.item, each) for each in data or ()]
    if node.kind == "held":
        return list(data or ())
    return typed.as_text(node, data)


def _given(node: Node, data: dict[str, Any]) -> Any:
    """A number's default stays out of its field, where it would look as if someone had entered it."""
    if node.kind == "number":
        return None if data.get(node.key) == node.default else data.get(node.key)
    return data.get(node.key, node.default)


def _loaded_part(node: Node, data: Any) -> dict[str, Any]:
    data = {str(i): each for i, each in enumerate(data)} if isinstance(data, list | tuple) else data or {}
    part = node.variant(data)
    draft = {key: loaded(each, _given(each, data)) for key, each in part.fields.items()}
    for key, (_, ways) in layout_of(part.model).choices.items():
        draft[key] = next((way.keys[0] for way in ways if draft.get(way.keys[0])), ways[0].keys[0])
    draft[KEPT] = [key for key in _unused(part, draft) if data.get(key) not in (None, [], "")]
    return draft


def _ways_of(part: Node, draft: dict[str, Any]) -> dict[str, Way]:
    layout = layout_of(part.model)
    if layout.special and draft.get(layout.special[0]) == layout.special[1]:
        return {}
    return {
        key: way for key, (_, ways) in layout.choices.items() for way in ways if way.keys[0] == draft.get(key)
    }


def _unused(part: Node, draft: dict[str, Any]) -> set[str]:
    layout = layout_of(part.model)
    keys = {key for _, ways in layout.choices.values() for each in ways for key in each.keys}
    used = {key for each in _ways_of(part, draft).values() for key in each.keys}
    if layout.special:
        keys |= set(layout.special[2])
        used |= set(layout.special[2]) if draft.get(layout.special[0]) == layout.special[1] else set()
    shown = {key for each in layout.whens if draft.get(each.key) in each.values for key in each.keys}
    return keys - used | {key for each in layout.whens for key in each.keys} - shown


@dataclass(eq=False)
class Slot:
    """One value of a draft, with its schema and its place."""

    node: Node
    holder: Any
    key: str | int
    parent: "Slot | None" = None

    @property
    def value(self) -> Any:
        return self.holder[self.key]

    @value.setter
    def value(self, value: Any) -> None:
        self.holder[self.key] = value

    @property
    def path(self) -> tuple[str | int, ...]:
        return (*self.parent.path, self.key) if self.parent else ()

    @property
    def name(self) -> str:
        """The name of its field."""
        return ".".join(map(str, self.path))

    @property
    def id(self) -> str:
        return "-".join(map(str, ("f", *self.path)))

    @property
    def part(self) -> Node:
        return self.node.variant(self.value)

    @property
    def layout(self) -> Layout:
        return layout_of(self.part.model)

    @property
    def owner(self) -> str:
        """The class name of the part that holds it."""
        return self.parent.part.model if self.parent else ""

    @property
    def ways(self) -> dict[str, Way]:
        """The way that is taken in each of its choices."""
        return _ways_of(self.part, self.value) if self.node.kind in GROUPS and self.value else {}

    @property
    def root(self) -> "Slot":
        return self.parent.root if self.parent else self

    def within(self, model: str) -> "Slot | None":
        """The nearest part of that class that holds it."""
        return self.parent if self.parent is None or self.owner == model else self.parent.within(model)

    @property
    def use(self) -> str:
        """What the bridge carries: `road`, a `crowd` alone, or a service `vehicle` too."""
        if self.parent:
            return self.parent.use
        footbridge = (self.value.get("traffic") or {}).get("footbridge")
        return "road" if footbridge is None else "vehicle" if footbridge.get("service_vehicle") else "crowd"

    def _of_roads(self) -> set[str]:
        """Its keys that a footbridge has no use for."""
        if self.key not in ("traffic", "deck") or self.use == "road":
            return set()
        if self.name == "traffic":
            return set(self.part.fields) - {"footbridge"}
        return {*ROAD_KEYS, *["lane_share"] * (self.use == "crowd")}

    @property
    def is_needed(self) -> bool:
        if self.node.required or self.parent is None:
            return self.node.required
        if uses := NEEDED_BY.get((self.owner, str(self.key))):
            return self.use in uses
        whens = self.parent.layout.whens
        if any(self.key in (way.keys[0], *way.needs) for way in self.parent.ways.values()):
            return True
        return any(self.key in each.needs and self.holder.get(each.key) in each.values for each in whens)

    @property
    def is_entry(self) -> bool:
        """A row that is large, and is known by its name."""
        return self.parent is not None and (self.parent.node.kind == "mapping" or self.parent.name in ENTRIES)

    def __getitem__(self, key: str | int) -> "Slot":
        if isinstance(key, int):
            return Slot(self.node.item, self.value, key, self)
        node = self.part.fields[key]
        if key not in self.value:
            self.value[key] = loaded(node, _given(node, {}))
        return Slot(node, self.value, key, self)

    def children(self, *, unused: bool = False) -> list["Slot"]:
        if self.value is None or self.node.kind not in GROUPS + LISTS:
            return []
        if self.node.kind in LISTS:
            return [self[i] for i in range(len(self.value))]
        hidden = set() if unused else self._hidden()
        return [self[key] for key in self.part.fields if key not in hidden]

    def _hidden(self) -> set[str]:
        hidden = _unused(self.part, self.value) - set(self.value.get(KEPT, ()))
        # A service vehicle's share is never derived.
        return (hidden - {"lane_share"} if self.use == "vehicle" else hidden) | self._of_roads()

    def walk(self, *, unused: bool = False) -> Iterator["Slot"]:
        yield self
        for child in self.children(unused=unused):
            yield from child.walk(unused=unused)

    def find(self, name: str) -> "Slot | None":
        slot: Slot | None = self
        for key in name.split("."):
            slot = next((each for each in slot.children() if str(each.key) == key), None) if slot else None
        return slot

    def has_value(self) -> bool:
        """Whether it holds anything but its default."""
        if self.node.kind == "const" or self.value is None:
            return False
        if self.node.kind in GROUPS:
            return self.node.nullable or any(each.has_value() for each in self.children())
        return bool(self.value) and self.value != loaded(self.node, self.node.default)


def top(node: Node, draft: dict[str, Any]) -> Slot:
    return Slot(node, [draft], 0)
