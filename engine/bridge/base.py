"""What every part of an input file shares: strictness, and numbers with a physical range."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


class Part(BaseModel):
    """A frozen piece of an input file, in which an unknown key is an error."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _true_is_not_one(cls, data: Any) -> Any:
        """Pass true and false on as text, which a number then refuses and a flag accepts."""

        def as_text(value: Any) -> Any:
            return str(value).lower() if isinstance(value, bool) else value

        if not isinstance(data, dict):
            return data
        return {k: list(map(as_text, v)) if isinstance(v, list) else as_text(v) for k, v in data.items()}


class NotOneOf(ValueError):
    """None of some keys was given, or more than one."""


def one_of(part: BaseModel, *keys: str) -> None:
    """Require exactly one of the keys."""
    given = [key for key in keys if getattr(part, key) not in (None, ())]
    if len(given) != 1:
        found = " and ".join(given) or "none of them"
        raise NotOneOf(f"give exactly one of {', '.join(keys[:-1])} or {keys[-1]}; found {found}")


def in_order(start: float | None, end: float | None) -> None:
    if start is not None and end is not None and end <= start:
        raise ValueError(f"to_m ({end:g}) must be greater than from_m ({start:g})")


def _printable(text: str) -> str:
    if _CONTROL.search(text):
        raise ValueError("holds a control character; expected plain text")
    return text


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, str) and value.isascii() and value.isdigit() else value


#: A file's scalars arrive as text, so that the reference `007` stays as typed. Literal numbers need this.
FROM_TEXT = BeforeValidator(_whole)

Name = Annotated[str, Field(min_length=1, max_length=100), AfterValidator(_printable)]
Line = Annotated[str, Field(max_length=300), AfterValidator(_printable)]
Text = Annotated[str, Field(max_length=10_000), AfterValidator(_printable)]
Year = Annotated[int, Field(ge=1850, le=2100)]
Size = Annotated[float, Field(ge=20, le=50_000)]
Depth = Annotated[float, Field(ge=50, le=15_000)]
Diameter = Annotated[float, Field(ge=3, le=75)]
Position = Annotated[float, Field(ge=0, le=2_000)]
