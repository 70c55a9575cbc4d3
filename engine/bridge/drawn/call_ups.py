"""Bars as a drawing calls them up: T25 @ 150, 6T25, 7/8" at 5" c/c."""

import re
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.numbers import BadCell
from engine.quantities import plain_marks, read_figure

_SIZE = r"(?:\d+ )?\d+/\d+|\d+(?:\.\d+)?"
_ROUND = r"(?:[øφϕ⌀∅]|dia(?:m|meter)?\b\.?)"
_CALL_UP = re.compile(
    rf"(?:(?P<count>\d+) ?(?:(?:n[or]|№)\b\.?|no(?=\d)|[x×]|-|(?=[thyrøφϕ⌀∅])) ?)?"
    rf"(?P<letter>[thyrb])? ?{_ROUND}? ?(?P<size>(?:{_SIZE}) ?(?:mm|in(?:ch)?\b\.?)?) ?{_ROUND}?"
    r"(?: ?(?:bars?|rods?|links?|stirrups?))?(?P<mark> ?- ?\d{1,3}(?= ?(?:-|@|at\b))| ?- ?0\d)?"
    r"(?: ?(?P<by>@|at\b|-) ?(?P<spacing>\d[^cp]*?(?:cm|inch(?:es)?)?)"
    r" ?(?:c/c|c-c|c\.?c|crs|ctrs|cts|centres|pitch)?\.?)?",
    re.I,
)
_LAYER = re.compile(r"(?<=\S) (?:[BT][1-4]|[BT]|[ENF]F|EW|top|btm|bot(?:tom)?|T ?& ?B)\.?$", re.I)
_EXAMPLES = 'Write it like T25 @ 150, 6T25, 6 no. 1" or 7/8" at 5" c/c'


class CallUp(NamedTuple):
    diameter: float
    number: int | None
    spacing: float | None
    #: The letter R, for plain round mild steel.
    mild: bool


def read_call_up(typed: str) -> CallUp:
    text = plain_marks(typed)
    if label := _LAYER.search(text):
        raise InputError(
            f"leave {quoted(label[0].strip())} out of the call-up; the face and the cover place each layer"
        )
    if both := re.match(r"\D*(\d+) ?- ?(\d+/\d+)", text):
        count, size = both.groups()
        raise InputError(
            f'{quoted(typed)} could be read in two ways. Write {count} no. {size}", or {count} {size}"'
        )
    found = _CALL_UP.fullmatch(text)
    if not found:
        raise InputError(f"{quoted(typed)} is not a call-up that can be read. {_EXAMPLES}")
    if found["by"] == "-" and found["count"] and not found["mark"]:
        raise InputError(f"in {quoted(typed)}, the last figure could be a bar mark or a spacing. {_EXAMPLES}")
    if not (found["count"] or found["spacing"]):
        raise InputError(f"{quoted(typed)} gives neither a number of bars nor a spacing. {_EXAMPLES}")
    try:
        size = read_figure(found["size"], "mm")
        spacing = read_figure(found["spacing"], "mm") if found["spacing"] else None
    except BadCell as error:
        raise InputError(str(error)) from None
    if size.converted and re.fullmatch(r"[\d. ]+", found["spacing"] or ""):
        raise InputError(
            f"in {quoted(typed)}, the size is in inches and the spacing has no unit. Give it one"
        )
    if spacing and spacing.converted and re.fullmatch(r"[\d. ]+", found["size"]) and not found["letter"]:
        raise InputError(f"in {quoted(typed)}, the spacing has a unit and the size has none. Give it one")
    count = int(found["count"]) if found["count"] else None
    return CallUp(size.value, count, spacing.value if spacing else None, found["letter"] in ("r", "R"))
