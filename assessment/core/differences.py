"""What differs between two bridge files, or two loading sets, in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

# Longest first: a key's unit is the end of its name.
UNITS = {
    "_kn_m3": "kN/m³",
    "_kg_m3": "kg/m³",
    "_kn_m2": "kN/m²",
    "_kn_m": "kN/m",
    "_knm": "kNm",
    "_mm2": "mm²",
    "_mpa": "MPa",
    "_gpa": "GPa",
    "_pct": "%",
    "_deg": "°",
    "_kn": "kN",
    "_mm": "mm",
    "_m": "m",
}
ABSENT = "none"
TAGS = ("name", "type")
# Keys whose values are a choice from a list, not a name that someone typed.
CHOICES = ("type", "method", "basis", "moment_method", "analysis", "level")


@dataclass(frozen=True)
class Difference:
    """`place` reads like "Sections › strip › Bars › main › Depth"."""

    place: str
    before: str
    after: str


def differences(before: BaseModel, after: BaseModel) -> list[Difference]:
    """Defaults count as values, so a figure that was left out shows as the figure that applied."""
    return list(_compare(before, after, (), ""))


def _unit(key: str) -> tuple[str, str]:
    suffix = next((suffix for suffix in UNITS if key.endswith(suffix)), "")
    return key.removesuffix(suffix), UNITS.get(suffix, "")


def _label(model: BaseModel, key: str) -> str:
    return type(model).model_fields[key].title or _unit(key)[0].replace("_", " ").capitalize()


def _words(value: Any, key: str = "") -> str:
    if value is None or value == () or value == "":
        return ABSENT
    if isinstance(value, BaseModel):
        tags = [_words(getattr(value, tag), tag) for tag in TAGS if getattr(value, tag, None)]
        stated = [name for name in value.model_dump(exclude_defaults=True) if name not in TAGS]
        return "; ".join(
            tags + [f"{_lower(_label(value, n))}: {_inner(getattr(value, n), n)}" for n in stated]
        )
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value.replace("_", " ") if key in CHOICES else value
    if isinstance(value, dict):
        return "; ".join(f"{name}: {_words(each, key)}" for name, each in value.items())
    numbers = value if isinstance(value, tuple) else (value,)
    if all(isinstance(each, int | float) for each in numbers):
        return f"{', '.join(f'{each:.12g}' for each in numbers)} {_unit(key)[1]}".strip().replace(" %", "%")
    return "; ".join(_words(each, key) for each in value) if isinstance(value, tuple) else str(value)


def _lower(label: str) -> str:
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _inner(value: Any, key: str) -> str:
    nested = isinstance(value[0] if isinstance(value, tuple) and value else value, BaseModel)
    return f"({_words(value, key)})" if nested else _words(value, key)


def _pairs(before: tuple[Any, ...], after: tuple[Any, ...]) -> Iterator[tuple[str, Any, Any]]:
    """Match entries that are equal, then those of one name or type, so that an insertion shifts nothing."""

    def tag(entry: Any) -> str:
        return getattr(entry, "name", "") or str(getattr(entry, "type", "")).replace("_", " ")

    old, new = list(before), []
    for number, entry in enumerate(after, 1):
        if entry in old:
            old.remove(entry)
        else:
            new.append((number, entry))
    for number, entry in new:
        match = next((each for each in old if tag(each) == tag(entry)), None)
        if match is not None:
            old.remove(match)
        yield getattr(entry, "name", "") or f"no. {number}{tag(entry) and f', {tag(entry)}'}", match, entry
    for entry in old:
        yield tag(entry) or f"no. {before.index(entry) + 1}", entry, None


def _compare(before: Any, after: Any, place: tuple[str, ...], key: str) -> Iterator[Difference]:
    if before == after:
        return
    if isinstance(before, BaseModel) and type(before) is type(after):
        for name, value in before:
            yield from _compare(value, getattr(after, name), (*place, _label(before, name)), name)
    elif isinstance(before, dict) and isinstance(after, dict):
        for name in {**before, **after}:
            yield from _compare(before.get(name), after.get(name), (*place, str(name)), key)
    elif (
        isinstance(before, tuple) and isinstance(after, tuple) and isinstance((*before, *after)[0], BaseModel)
    ):
        pairs = list(_pairs(before, after))
        for name, old, new in pairs:
            yield from _compare(old, new, (*place, name), key)
        if not pairs:
            yield Difference(" › ".join(place), "the same entries", "in another order")
    else:
        yield Difference(" › ".join(place), _words(before, key), _words(after, key))
