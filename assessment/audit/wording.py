"""The values of an audit entry as people read them. The entry itself, and the API, keep the keys."""

from typing import Any

from assessment.core.fields import choice_title
from engine.keys import unit_of, with_unit, without_unit
from engine.loading import LEVEL_TITLES

#: Keys whose values are chosen from a list. Any other text was typed, and is shown as it is.
CHOICES = {"basis", "face", "form", "kind", "limit", "method", "purpose", "roles", "state", "type"}
LEVELS = {"level", "required_level"}
MOST_LISTED = 20


def label(key: str) -> str:
    """A key may end in a specimen's label, whose case is kept."""
    words = without_unit(key).replace("_", " ").replace(".", " ")
    return words[:1].upper() + words[1:]


def in_words(key: str, value: Any) -> str:
    if value in (None, "", [], {}):
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return with_unit(f"{value:.10g}", unit_of(key))
    if isinstance(value, dict):
        return ", ".join(f"{label(name).lower()} {in_words(name, each)}" for name, each in value.items())
    if isinstance(value, list):
        more = [f"and {len(value) - MOST_LISTED:,} more"] if len(value) > MOST_LISTED else []
        between = "; " if isinstance(value[0], dict | list) else ", "
        return between.join([*(in_words(key, each) for each in value[:MOST_LISTED]), *more])
    if key in LEVELS:
        return LEVEL_TITLES.get(value) or choice_title(value)
    return choice_title(value) if key in CHOICES else str(value)
