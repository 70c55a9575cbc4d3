"""The methods and assumptions within a part of a bridge file, in words, for the terms of an AIP.

Every choice from a list, and every yes or no, counts without being named here. Dimensions do not count. To have
a figure agreed, add its key to `FIGURES`.
"""

import hashlib
from collections.abc import Collection, Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from assessment.approval.text import LONGEST_NOTE
from engine.keys import unit_of, with_unit, without_unit

FIGURES = {
    *("prestress_mpa", "stressing", "transmission_length_mm", "transfer_strength_mpa", "bounds"),
    *("eurocode_ageing", "tested_ageing", "differential_shrinkage_microstrain", "tested_ratio"),
    *("buckling_x", "buckling_y", "eccentricity_x_mm", "eccentricity_y_mm", "strip_width_mm"),
    *("moment_factor", "horizontal_ratio", "result", "replaces"),
}
#: Load cases and defects are data, which the checker reads.
DATA = {"loads", "effects", "forces", "deterioration"}
WORDS = {
    "formula": "CS 455 formulae",
    "known_cov": "known coefficient of variation",
    "en13791": "EN 13791",
    "bayesian": "Bayesian estimate",
    "cs455": "CS 455",
    "eurocode": "Eurocode",
}


def words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:.12g}"
    if isinstance(value, BaseModel):
        return f"({'; '.join(figure(key, each) for key, each in value if each is not None)})"
    if isinstance(value, tuple):
        return ", ".join(map(words, value)) or "none"
    return WORDS.get(str(value), str(value).replace("_", " "))


def figure(key: str, value: object) -> str:
    """With the unit that ends its key."""
    return f"{words(without_unit(key))}: {with_unit(words(value), unit_of(key))}"


def is_choice(kind: Any) -> bool:
    return kind is bool or get_origin(kind) is Literal or any(map(is_choice, get_args(kind)))


def chosen(part: BaseModel) -> list[str]:
    """The keys that are not at their defaults."""
    return [key for key, field in type(part).model_fields.items() if getattr(part, key) != field.default]


def _phrases(part: BaseModel, without: Collection[str] = ()) -> Iterator[str]:
    for key in chosen(part):
        value = getattr(part, key)
        if key in DATA or key in without:
            continue
        if key in FIGURES or is_choice(type(part).model_fields[key].annotation):
            yield figure(key, value)
            continue
        for each in value if isinstance(value, tuple) else (value,):
            if isinstance(each, BaseModel) and (inner := "; ".join(_phrases(each))):
                name = getattr(each, "name", "") or getattr(each, "tendons", "")
                yield f"{words(key)}{f' {name}' if name else ''} ({inner})"


def summary(part: BaseModel, *, first: str = "", without: Collection[str] = ()) -> str:
    """Too long a text ends in the hash of the whole, so that a change beyond its end still shows."""
    text = "; ".join(dict.fromkeys(filter(None, (first, *_phrases(part, without)))))
    if len(text) <= LONGEST_NOTE:
        return text
    return f"{text[: LONGEST_NOTE - 50]} … ({hashlib.sha256(text.encode()).hexdigest()[:12]})"
