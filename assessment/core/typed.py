"""Read what people type. Text with one sure meaning is accepted; anything else raises Unreadable."""

import json
import re
from typing import Any

from assessment.core.schema import Node, spelt
from assessment.tables import dates
from engine.bridge.document import read_document
from engine.errors import InputError, quoted
from engine.numbers import BadCell, read_number
from engine.units import is_spelling_of

_UNIT = re.compile(r"[^\W\d_][\w/.^²³ ]{0,9}|[%°]")


class Unreadable(ValueError):
    """Its message says what to type instead."""


def number(text: str, unit: str = "") -> float | int:
    unknown = Unreadable(f"{quoted(text)} is not a number. Enter one number, such as 12.5")
    try:
        found = read_number(text.strip().replace("−", "-"))
    except BadCell:
        raise unknown from None
    digits, rest = found.digits, found.suffix
    # With no column around it to show their meaning, spaces and points are not taken for thousands marks.
    if re.search(r"[ ']", digits) or ("." in digits and "." not in found.values):
        raise unknown
    if rest and not is_spelling_of(rest, unit):
        if not _UNIT.fullmatch(rest):
            raise unknown
        wanted = f"This is in {unit}" if unit else "This has no unit"
        raise Unreadable(f"{wanted}, so {quoted(text)} cannot be used. Enter the number alone")
    if found.is_ambiguous and "," in digits:
        either = f"{found.value('.'):g} or {found.value(','):g}"
        raise Unreadable(f"{quoted(text)} could mean {either}. Enter it without the comma")
    figure = found.value()
    return int(figure) if figure.is_integer() and abs(figure) < 1e15 else figure


def _words(text: str, unit: str) -> list[str]:
    words = re.split(r"[,;]?\s+|;|,$", text.strip())
    return [word for word in words if word and not is_spelling_of(word, unit)]


def numbers(text: str, unit: str = "", *, whole: bool = False) -> list[float | int]:
    """Numbers parted by spaces, lines, semicolons, or commas that cannot be decimal commas."""
    found: list[float | int] = []
    for word in _words(text, unit):
        pieces = word.split(",")
        if len(pieces) > 1 and not whole and not all("." in piece for piece in pieces):
            raise Unreadable(
                f"{quoted(word)} could be one number or several. "
                "Use decimal points, and put a space between numbers"
            )
        found += [number(piece, unit) for piece in pieces]
    return found


def table(text: str, columns: int, unit: str = "") -> list[list[float | int]]:
    """One row of numbers to a line."""
    rows = []
    for count, line in enumerate(text.splitlines(), 1):
        words = _words(line.strip().strip("[]()"), unit)
        if len(words) == 1:
            words = words[0].split(",")
        try:
            if len(words) not in (0, columns):
                raise Unreadable(f"{quoted(line)} should be {columns} numbers with a space between")
            rows += [[number(word, unit) for word in words]] if words else []
        except Unreadable as error:
            raise Unreadable(f"Line {count}: {error}") from None
    return rows


def date(text: str) -> str:
    """An ISO date. Figures alone are accepted only where day and month cannot be confused."""
    readings = set(dates.readings(text).values())
    if len(readings) == 1:
        return readings.pop().isoformat()
    fault = "could have its day or its month first" if readings else "is not a date"
    raise Unreadable(f"{quoted(text)} {fault}. Enter it like 31 Mar 2024 or 2024-03-31")


def value(node: Node, text: str) -> Any:
    """What the text of one field holds. A shape that has no field of its own is typed as in the file."""
    if node.kind == "number":
        return number(text, node.unit)
    if node.is_flat_list and node.item.kind == "number":
        return numbers(text, node.unit, whole=node.item.schema["type"] == "integer")
    if node.kind == "table":
        return table(text, len(node.item.fields), node.unit)
    if node.kind == "choice":
        return node.choices.get(text, text)
    if node.kind in ("text", "date"):
        return date(text) if node.kind == "date" else text
    try:
        return read_document(text).data
    except InputError as error:
        message = str(error)
        raise Unreadable(message[:1].upper() + message[1:]) from None


def as_text(node: Node, data: Any, between: str = "  ") -> str:
    """The reverse of `value`. `between` parts the numbers of a list."""
    if node.is_flat_list and node.item.kind == "number":
        return between.join(map(spelt, data or ()))
    if node.kind == "table":
        return "\n".join("  ".join(map(spelt, row)) for row in data or ())
    if isinstance(data, list | tuple | dict) or (node.kind == "raw" and data is not None):
        return data if isinstance(data, str) and re.fullmatch(r"\w+", data) else json.dumps(data)
    return spelt(data)
