"""Defects that lie on an element. Such a record names it under `element`, and joins its own `deterioration`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, get_args

from pydantic import Field

import engine.rating
from engine.bridge import Bridge, bridge_from_data
from engine.bridge.base import Name, Part
from engine.bridge.elements.base import Deteriorating, ElementDefect
from engine.bridge.elements.rules import names_of
from engine.bridge.explain import suggestion
from engine.bridge.files import validated
from engine.bridge.raw import holders
from engine.checks.elements.context import material_names
from engine.errors import InputError, Path, Problem

Data = dict[str, Any]
KEY = "element"
HELP = "Leave it empty for the deck. Positions then run along the element, from its foot."
#: The kinds of defect that an element can have.
KINDS = tuple(
    get_args(each.model_fields["type"].annotation)[0] for each in get_args(get_args(ElementDefect)[0])
)


class _Place(Part):
    element: Name = Field(title="Element")


def split(entry: Mapping[str, Any]) -> tuple[Data, Data]:
    """A record as its kind's schema takes it; and its element, if it may have one and does."""
    if KEY not in entry or entry["type"] not in KINDS:
        return dict(entry), {}
    place = validated(_Place, {KEY: entry[KEY]}).model_dump()
    return {key: value for key, value in entry.items() if key != KEY}, place


def names(bridge: Bridge) -> list[str]:
    return [each.name for each in bridge.elements if isinstance(each, Deteriorating)]


def _parts(bridge: Bridge) -> Iterator[tuple[Path, Data]]:
    for each in bridge.elements:
        yield from holders(each.model_dump(), ())


def steel_names(bridge: Bridge) -> list[str]:
    return [part["name"] for _, part in _parts(bridge) if "steel" in part and "name" in part]


def sizes(bridge: Bridge, material: str) -> set[float | None]:
    return {part.get("diameter_mm") for _, part in _parts(bridge) if part.get("steel") == material}


def sections(bridge: Bridge) -> list[str]:
    return [part[key] for _, part in _parts(bridge) for key in names_of(part, "section")]


def materials(bridge: Bridge) -> list[str]:
    return [name for each in bridge.elements for name in material_names(bridge, each)]


def entries_of(model: Mapping[str, Any], name: str) -> list[Data]:
    """The deterioration that the model itself gives an element, in the form of records."""
    elements = (each for each in model.get("elements", ()) if each["name"] == name)
    return [{**entry, KEY: name} for each in elements for entry in each.get("deterioration", ())]


def placed(
    model: Mapping[str, Any], entry: Mapping[str, Any], instead_of: int | None = None
) -> tuple[Data, Path]:
    """The model with a record in its element, and the path to it. `instead_of` is an entry that it replaces."""
    elements = list(model.get("elements", ()))
    known = [each["name"] for each in elements]
    if entry[KEY] not in known:
        raise InputError(f"there is no element named {entry[KEY]}; {suggestion(entry[KEY], known)}", (KEY,))
    index = known.index(entry[KEY])
    records = list(elements[index].get("deterioration", ()))
    place = len(records) if instead_of is None else instead_of
    records[place : place + 1] = [{key: value for key, value in entry.items() if key != KEY}]
    elements[index] = elements[index] | {"deterioration": records}
    return {**model, "elements": elements}, ("elements", index, "deterioration", place)


def misfits(model: Mapping[str, Any], entry: Mapping[str, Any]) -> list[Problem]:
    """Why a record does not fit its element. Paths are relative to the record."""
    try:
        data, path = placed(model, entry)
    except InputError as error:
        return list(error.problems)
    try:
        engine.rating.validate(bridge_from_data(data))
    except InputError as error:
        own = (each for each in error.problems if each.path[:2] == path[:2])
        return [replace(each, path=each.path[4:] if each.path[:4] == path else ()) for each in own]
    return []
