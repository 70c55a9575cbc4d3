"""What a workbook's number format does to the meaning of a cell."""

import functools
import re
from typing import Any

from assessment.tables.grid import Formatted, as_text

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.', re.DOTALL)


@functools.lru_cache(maxsize=256)
def _tokens(code: str) -> tuple[str, ...]:
    """Those of the format for positive numbers, without colours and padding."""
    tokens = [each for each in _TOKEN.findall(code[:255]) if each[0] not in "[_*"]
    return tuple(tokens[: tokens.index(";")] if ";" in tokens else tokens)


def changes_meaning(code: str) -> bool:
    return not {"%", "0"}.isdisjoint(_tokens(code))


def as_percentage(value: float) -> str:
    return f"{value * 100:.8f}".rstrip("0").rstrip(".") + "%"


def shown_as(value: float, text: str) -> float:
    """A format that rounds is ignored, so that a capacity of 17.6 t is never read as 18."""
    if as_text(value).replace(".", "").strip("-0") not in re.sub(r"\D", "", text):
        return value
    cell = Formatted(value)
    cell.shown = text.strip()
    return cell


def formatted(value: Any, code: str) -> Any:
    """A percentage as text, and a number with leading zeros, fixed decimals or a prefix as `Formatted`."""
    tokens = _tokens(code)
    if type(value) not in (int, float) or not changes_meaning(code):
        return value
    if "%" in tokens:
        return as_percentage(value)
    if value < 0 or not {",", "E", "e", "?", "@"}.isdisjoint(tokens):
        return value
    point = tokens.index(".") if "." in tokens else len(tokens)
    whole, _, fraction = as_text(value).partition(".")
    before, after = (
        [index for index in part if tokens[index] in ("0", "#")]
        for part in (range(point), range(point, len(tokens)))
    )
    if not before or len(fraction) > len(after):
        return value
    digits = dict(zip(reversed(before), reversed(whole), strict=False)) | dict(
        zip(after, fraction, strict=False)
    )
    digits[before[0]] = whole[: max(len(whole) - len(before) + 1, 0)]
    literals = (each.strip('"').removeprefix("\\") if each != "#" else "" for each in tokens)
    return shown_as(value, "".join(digits.get(index) or each for index, each in enumerate(literals)))
