"""The kinds of defect and their fields, read from the bridge file's schema so that the two never differ."""

import datetime
import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel

from assessment.core.schema import Node, root_of
from assessment.evidence import elements
from engine.bridge.deterioration import Deterioration
from engine.bridge.explain import suggestion
from engine.bridge.files import plain_data, validated
from engine.bridge.unit_rules import raw_deck
from engine.errors import InputError
from engine.keys import with_unit

Data = dict[str, Any]
KINDS: dict[str, type[BaseModel]] = {
    get_args(kind.model_fields["type"].annotation)[0]: kind for kind in get_args(get_args(Deterioration)[0])
}
_ALSO_CALLED = {"local_corrosion": "pitting", "delamination": "spalling"}
MAX_NESTING = 5
EXTENT = ("from_m", "to_m")
#: Keys that describe the record, and not the damage.
REMARKS = ("label", "recorded_on", "note")


@dataclass(frozen=True)
class Field:
    """One value of a defect. The key of a nested one is dotted, as `pit.depth_mm`."""

    key: str
    node: Node
    #: The title of the nested part that it lies in.
    group: str = ""

    @property
    def names_a_part(self) -> bool:
        """It says what is damaged (bars, a face, members), and not how badly."""
        return self.node.kind not in ("number", "flag") and not self.group and self.key not in REMARKS


def _fields(part: Node, prefix: str = "", group: str = "") -> Iterator[Field]:
    for key, node in part.fields.items():
        if node.kind == "part":
            yield from _fields(node, f"{prefix}{key}.", node.title)
        elif prefix or key not in ("type", "label", "recorded_on"):
            yield Field(prefix + key, node, group)


@functools.cache
def fields_of(kind: str) -> tuple[Field, ...]:
    """Every field but the type, the label and the date."""
    own = root_of(KINDS[kind])
    element = own.child({"type": "string", "description": elements.HELP}, elements.KEY, required=False)
    return (*_fields(own), *([Field(elements.KEY, element)] if kind in elements.KINDS else ()))


def title(kind: str) -> str:
    return kind.replace("_", " ").capitalize()


def offered_as(kind: str) -> str:
    """With the word that an inspector would look for."""
    return f"{title(kind)} ({_ALSO_CALLED[kind]})" if kind in _ALSO_CALLED else title(kind)


def description(kind: str) -> str:
    return (KINDS[kind].__doc__ or "").strip().partition("\n\n")[0]


def checked(entry: Mapping[str, Any]) -> Data:
    """An entry of `deterioration` in its shortest spelling, or every fault in it."""
    kind = entry.get("type")
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"not a kind of defect; {suggestion(kind or '', KINDS)}", ("type",))
    own, element = elements.split(entry)
    return plain_data(validated(KINDS[kind], own)) | element


def flattened(data: Mapping[str, Any], prefix: str = "") -> Data:
    flat: Data = {}
    for key, value in data.items():
        opens = isinstance(value, dict) and prefix.count(".") < MAX_NESTING
        flat |= flattened(value, f"{prefix}{key}.") if opens else {prefix + key: value}
    return flat


def nested(flat: Mapping[str, Any]) -> Data:
    """The reverse of `flattened`. Empty values are left out."""
    data: Data = {}
    for key, value in flat.items():
        if value not in (None, "", []):
            *parents, last = key.split(".")
            node = data
            for name in parents:
                if not isinstance(node := node.setdefault(name, {}), dict):
                    raise InputError("given both whole and in parts", (name,))
            node[last] = value
    return data


def day(date: datetime.date) -> str:
    return f"{date.day} {date:%b %Y}"


def spelt(field: Field, value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return with_unit(f"{value:g}", field.node.unit)
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return str(value).replace("_", " ") if field.node.kind == "choice" else str(value)


def stated(data: Mapping[str, Any]) -> list[tuple[Field, str]]:
    """Each value that a record gives, in words."""
    flat = flattened(data)
    return [(each, spelt(each, flat[each.key])) for each in fields_of(data["type"]) if each.key in flat]


def member_noun(data: Mapping[str, Any], model: Mapping[str, Any] | None) -> str:
    """What a defect's `members` count, on the deck that it lies on."""
    deck = raw_deck(dict(model or {}), dict(data)) or {}
    return "zone" if deck.get("analysis") == "plate" else "member"


def _part(field: Field, words: str) -> str:
    """As “main” or “bottom face”."""
    return f"{words} {field.node.title.lower()}" if field.node.kind == "choice" else words


def place(data: Mapping[str, Any], model: Mapping[str, Any] | None = None) -> str:
    noun = member_noun(data, model) + ("s" if len(data.get("members", ())) > 1 else "")
    parts = [
        f"{noun} {words}" if field.key == "members" else _part(field, words)
        for field, words in stated(data)
        if field.names_a_part
    ]
    return ", ".join([*parts, f"{data['from_m']:g} to {data['to_m']:g} m"])


def findings(data: Mapping[str, Any]) -> str:
    return "; ".join(
        f"{field.node.title} {words}"
        for field, words in stated(data)
        if not field.names_a_part and field.key not in (*EXTENT, *REMARKS)
    )


def same_damage(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    return all(one.get(key) == other.get(key) for key in {*one, *other} - set(REMARKS))


def _shared(field: Field, one: Any, other: Any) -> bool:
    """Lists of members need only one in common, and a list that is left out means them all."""
    if field.node.is_flat_list:
        return not one or not other or any(each in other for each in one)
    # Which deck is the first is not known here.
    return bool(one == other) or (field.key == "deck" and None in (one, other))


def same_spot(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Of one kind, on the same part, and overlapping along the deck."""
    if one["type"] != other["type"] or one["from_m"] >= other["to_m"] or other["from_m"] >= one["to_m"]:
        return False
    named = (each for each in fields_of(one["type"]) if each.names_a_part)
    return all(_shared(each, one.get(each.key), other.get(each.key)) for each in named)
