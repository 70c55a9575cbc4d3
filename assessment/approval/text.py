"""Checks on what people type, whichever way it arrives."""

from django.core.exceptions import ValidationError

LONGEST_NOTE = 5_000
LONGEST_CHAPTER = 20_000


def typed(value: str, field: str, *, needed: str = "", longest: int = LONGEST_NOTE) -> str:
    """The text, tidied. `needed` is the message for one that is empty and must not be."""
    value = value.replace("\r\n", "\n").strip()
    if needed and not value:
        raise ValidationError({field: needed})
    if len(value) > longest or "\x00" in value:
        raise ValidationError({field: f"Give plain text of at most {longest:,} characters."})
    return value
