"""Read what people type. Text with one sure meaning is accepted; anything else raises Unreadable."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any

from assessment.core.schema import Node, spelt
from assessment.tables import dates
from engine.bridge.document import read_document
from engine.errors import InputError, quoted
from engine.numbers import BadCell
from engine.quantities import Figure, plain_marks, read_figure
from engine.units import is_spelling_of, unit_named

_UNITS = re.compile(r"(?<=[\d ])(?:[^\W\d_e]|e(?![-+\d]))[^\s,;]*")


class Unreadable(ValueError):
    """Its message says what to type instead."""


def _figure(text: str, unit: str) -> Figure:
    try:
        return read_figure(text, unit)
    except BadCell as error:
        raise Unreadable(str(error)) from None


def number(text: str, unit: str = "") -> float | int:
    """In this unit, whichever was typed."""
    figure = _figure(text, unit).value
    return int(figure) if figure.is_integer() and abs(figure) < 1e15 else figure


def number_as_typed(text: str, unit: str) -> float | int | str:
    """A figure in another unit stays as it was typed, as a bridge file keeps it."""
    return text.strip() if _figure(text, unit).converted else number(text, unit)


Read = Callable[[str, str], Any]


def _with_own_units(text: str, unit: str) -> list[str] | None:
    """The figures of a list, if any is in another unit. Spaces cannot part those: 1 ft 4 in is one figure."""
    if not any(
        unit_named(word) and not is_spelling_of(word, unit) for word in _UNITS.findall(plain_marks(text))
    ):
        return None
    figures = [each.strip() for each in re.split(r"[;\n\t]|,(?!\d)", text) if each.strip()]
    if bare := [each for each in figures if not _UNITS.search(plain_marks(each)) and number(each, unit)]:
        raise Unreadable(f"{quoted(bare[0])} has no unit, and the others have. Give each its unit")
    if len(figures) == 1 and len(_UNITS.findall(plain_marks(text))) > 1:
        try:
            _figure(text, unit)
        except Unreadable:
            raise Unreadable(
                "Put a semicolon between figures that have units, such as 6 in; 1 ft 4 in"
            ) from None
    return figures


def _words(text: str, unit: str) -> list[str]:
    words = re.split(r"[,;]?\s+|;|,$", text.strip())
    return [word for word in words if word and not is_spelling_of(word, unit)]


def numbers(text: str, unit: str = "", *, whole: bool = False, read: Read = number) -> list[float | int]:
    """Numbers parted by spaces, lines, semicolons, or commas that cannot be decimal commas."""
    if figures := _with_own_units(text, unit):
        return [read(each, unit) for each in figures]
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


def table(text: str, columns: int, unit: str = "", read: Read = number) -> list[list[float | int]]:
    """One row of numbers to a line."""
    rows = []
    for count, line in enumerate(text.splitlines(), 1):
        row = line.strip().strip("[]()")
        try:
            words = _with_own_units(row, unit) or _words(row, unit)
            if len(words) == 1:
                words = words[0].split(",")
            if len(words) not in (0, columns):
                raise Unreadable(f"{quoted(line)} should be {columns} numbers with a space between")
            rows += [[read(word, unit) for word in words]] if words else []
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


def value(node: Node, text: str, read: Read = number) -> Any:
    """What the text of one field holds. A shape that has no field of its own is typed as in the file."""
    if node.kind == "number":
        return read(text, node.unit)
    if node.is_flat_list and node.item.kind == "number":
        return numbers(text, node.unit, whole=node.item.schema["type"] == "integer", read=read)
    if node.kind == "table":
        return table(text, len(node.item.fields), node.unit, read)
    if node.kind == "choice":
        return node.choices.get(text, text)
    if node.kind in ("text", "date"):
        return date(text) if node.kind == "date" else text
    try:
        return read_document(text).data
    except InputError as error:
        message = str(error)
        raise Unreadable(message[:1].upper() + message[1:]) from None


def _joined(figures: Sequence[Any], between: str) -> str:
    return ("; " if any(isinstance(each, str) for each in figures) else between).join(map(spelt, figures))


def as_text(node: Node, data: Any, between: str = "  ") -> str:
    """The reverse of `value`. `between` parts the numbers of a list."""
    if node.is_flat_list and node.item.kind == "number":
        return _joined(data or (), between)
    if node.kind == "table":
        return "\n".join(_joined(row, "  ") for row in data or ())
    if isinstance(data, list | tuple | dict) or (node.kind == "raw" and data is not None):
        return data if isinstance(data, str) and re.fullmatch(r"\w+", data) else json.dumps(data)
    return spelt(data)
