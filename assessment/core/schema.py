"""A model's JSON Schema, as the few kinds of thing that a form can show."""

import functools
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel

from engine.keys import humanised, unit_of

Kind = Literal[
    "const", "number", "text", "date", "choice", "flag", "numbers", "table", "raw", "held",
    "part", "tuple", "union", "list", "mapping",
]  # fmt: skip
Schema = dict[str, Any]

GROUPS = ("part", "tuple", "union")
LISTS = ("list", "mapping")
#: Rows that are too many to type, and are uploaded as a table.
HELD = ("Effect",)
#: A list of numbers that may be longer than this is typed or pasted into one box.
MAX_SEPARATE_NUMBERS = 20


def spelt(value: object) -> str:
    """A scalar as it stands in a field."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


@dataclass(eq=False)
class Node:
    """One place in the schema. Its children are built on demand, so a schema may refer to itself."""

    schema: Schema
    definitions: Schema = field(repr=False)
    key: str = ""
    title: str = ""
    description: str = ""
    unit: str = ""
    model: str = ""
    required: bool = True
    nullable: bool = False
    default: Any = None
    tag: str = ""

    def child(self, schema: Schema, key: str, *, required: bool = True) -> "Node":
        title = schema.get("title", "")
        if title in ("", key.replace("_", " ").title()):
            title = humanised(key)
        node = Node(schema, self.definitions, key, title, schema.get("description", ""), required=required)
        node.default, node.unit = schema.get("default"), unit_of(key) or self.unit
        while True:
            options = [each for each in node.schema.get("anyOf", []) if each.get("type") != "null"]
            node.nullable |= len(options) < len(node.schema.get("anyOf", []))
            if len(options) == 1:
                node.schema = options[0]
            elif options and all("enum" in each for each in options):
                node.schema = {"enum": [value for each in options for value in each["enum"]]}
            elif "$ref" in node.schema:
                node.schema = self.definitions[node.schema["$ref"].rpartition("/")[2]]
                node.model = node.schema.get("title", "")
            else:
                return node

    @functools.cached_property
    def kind(self) -> Kind:
        schema, kind = self.schema, self.schema.get("type")
        if "discriminator" in schema:
            return "union" if all(isinstance(each, str) for each in self._mapping.values()) else "raw"
        if "const" in schema and not self.nullable:
            return "const"
        if "enum" in schema or "const" in schema:
            return "choice"
        if kind == "boolean":
            return "choice" if self.nullable else "flag"
        if kind in ("number", "integer"):
            return "number"
        if kind == "string":
            return "date" if schema.get("format") == "date" else "text"
        if "properties" in schema:
            return "part"
        if isinstance(schema.get("additionalProperties"), dict):
            return "mapping"
        if "prefixItems" in schema:
            return "tuple"
        return self._list_kind() if schema.get("items") else "raw"

    def _list_kind(self) -> Kind:
        item = self.child(self.schema["items"], "")
        if item.model in HELD:
            return "held"
        if item.kind == "number" and not item.nullable and self.most > MAX_SEPARATE_NUMBERS:
            return "numbers"
        cells = item.fields.values() if item.kind == "tuple" else []
        return "table" if cells and all(c.kind == "number" and not c.nullable for c in cells) else "list"

    @property
    def _mapping(self) -> dict[str, Any]:
        return dict(self.schema["discriminator"]["mapping"])

    @property
    def is_flat_list(self) -> bool:
        """A list of numbers or names, which can be typed on one line."""
        return self.kind in ("list", "numbers") and self.item.kind in ("number", "text", "choice")

    @property
    def least(self) -> int:
        return int(self.schema.get("minItems") or self.schema.get("minProperties", 0))

    @property
    def most(self) -> int:
        return int(self.schema.get("maxItems") or self.schema.get("maxProperties", 10_000))

    @functools.cached_property
    def choices(self) -> dict[str, Any]:
        """Each value that may be chosen, by its spelling."""
        fallback = [self.schema["const"]] if "const" in self.schema else [True, False]
        return {spelt(each): each for each in self.schema.get("enum", fallback) if each is not None}

    @functools.cached_property
    def fields(self) -> dict[str, "Node"]:
        if "prefixItems" in self.schema:
            cells = enumerate(self.schema["prefixItems"])
            return {str(i): self.child({"title": f"Value {i + 1}", **each}, str(i)) for i, each in cells}
        needed = self.schema.get("required", ())
        found = self.schema.get("properties", {})
        return {key: self.child(each, key, required=key in needed) for key, each in found.items()}

    @functools.cached_property
    def item(self) -> "Node":
        """A row. That of a mapping is a part with a `name` and a `value`."""
        if self.kind != "mapping":
            return self.child(self.schema["items"], "")
        names = self.schema.get("propertyNames", {})
        name = {"title": "Name", **({} if "$ref" in names else {"type": "string"}), **names}
        properties = {"name": name, "value": self.schema["additionalProperties"]}
        entry = self.child({"properties": properties, "required": list(properties)}, "")
        entry.model = "Entry"
        return entry

    @functools.cached_property
    def variants(self) -> dict[str, "Node"]:
        """The parts of a tagged union by tag, with the tag as a choice. Under "" is the tag alone."""
        tag = self.schema["discriminator"]["propertyName"]
        order = [each.get("$ref") for each in self.schema["oneOf"]]
        mapping = dict(sorted(self._mapping.items(), key=lambda pair: order.index(pair[1])))
        chooser = self.child({"enum": list(mapping)}, tag)
        found = {value: self.child({"$ref": ref}, self.key) for value, ref in mapping.items()}
        found[""] = self.child({"properties": {}}, self.key)
        for variant in found.values():
            variant.tag = tag
            variant.fields = {tag: chooser} | {k: v for k, v in variant.fields.items() if k != tag}
        return found

    def variant(self, value: dict[str, Any] | None) -> "Node":
        """The part that holds this value's keys."""
        if self.kind != "union":
            return self
        untagged = self.variants[""]
        return self.variants.get(spelt((value or {}).get(untagged.tag)), untagged)


@functools.cache
def root_of(model: type[BaseModel]) -> Node:
    schema = model.model_json_schema()
    return Node(schema, schema.get("$defs", {}), model=model.__name__)
