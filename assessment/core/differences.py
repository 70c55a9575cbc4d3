"""What differs between two bridge files, or two loading sets, in words."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from assessment.core.fields import choice_title
from engine.keys import unit_of, with_unit
from reports.changes import Change, changes, label_of

ABSENT = "none"
TAGS = ("name", "type")
# Keys whose values are a choice from a list, not a name that someone typed.
CHOICES = ("type", "basis", "moment_method", "shear_method", "analysis", "level")


@dataclass(frozen=True)
class Difference:
    """`place` reads like "Sections › strip › Bars › main › Depth"."""

    place: str
    before: str
    after: str


def differences(before: BaseModel, after: BaseModel) -> list[Difference]:
    """Defaults count as values, so a figure that was left out shows as the figure that applied."""
    return [in_words(each) for each in changes(before, after)]


def in_words(change: Change) -> Difference:
    place, key = " › ".join(each.label for each in change.steps), "".join(change.keys[-1:])
    if change.reordered:
        return Difference(place, "the same entries", "in another order")
    return Difference(place, _words(change.before, key, change.unit), _words(change.after, key, change.unit))


def _words(value: Any, key: str = "", unit: str = "") -> str:
    if value is None or value == () or value == "":
        return ABSENT
    if isinstance(value, BaseModel):
        tags = [_words(getattr(value, tag), tag) for tag in TAGS if getattr(value, tag, None)]
        stated = [name for name in value.model_dump(exclude_defaults=True) if name not in TAGS]
        return "; ".join(
            tags + [f"{_lower(label_of(value, n))}: {_inner(getattr(value, n), n)}" for n in stated]
        )
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and key == "method":
        return _lower(choice_title(value))
    if isinstance(value, str):
        return value.replace("_", " ") if key in CHOICES else value
    if isinstance(value, dict):
        return "; ".join(f"{name}: {_words(each, key)}" for name, each in value.items())
    numbers = value if isinstance(value, tuple) else (value,)
    if all(isinstance(each, int | float) for each in numbers):
        return with_unit(", ".join(f"{each:.12g}" for each in numbers), unit or unit_of(key))
    return "; ".join(_words(each, key) for each in value) if isinstance(value, tuple) else str(value)


def _lower(label: str) -> str:
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _inner(value: Any, key: str) -> str:
    nested = isinstance(value[0] if isinstance(value, tuple) and value else value, BaseModel)
    return f"({_words(value, key)})" if nested else _words(value, key)
