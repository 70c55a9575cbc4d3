"""Dates as people spell them."""

import datetime
import re
from collections.abc import Iterable

from assessment.tables.numbers import BadCell, tidy
from assessment.tables.reading import quoted

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_TIME = re.compile(r"[T\s]+\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m)?\s*(z|utc|gmt|bst|[-+]\d\d:?\d\d)?$", re.I)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4}|\d\d)")
_DAY_MONTH = re.compile(
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?(?: of)?\W*(?P<month>[a-z]{3,})\W*(?P<year>\d{4}|\d\d)"
)
_MONTH_DAY = re.compile(r"(?P<month>[a-z]{3,})\W*(?P<day>\d\d?)(?:st|nd|rd|th)?\W+(?P<year>\d{4}|\d\d)")
_SERIAL = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_SERIAL_ZERO = datetime.date(1899, 12, 30)


def _bare(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", tidy(text[:80])).lower())


def is_serial(text: str) -> bool:
    return bool(_SERIAL.fullmatch(text))


def is_ambiguous(text: str) -> bool:
    found = _YEAR_LAST.fullmatch(_bare(text))
    return bool(found and int(found[1]) != int(found[2]) and max(int(found[1]), int(found[2])) <= 12)


def order_shown(cells: Iterable[object]) -> str:
    """The order that these cells show beyond doubt, or "" if they show neither or both."""
    shown = set()
    for cell in cells:
        if isinstance(cell, str) and (found := _YEAR_LAST.fullmatch(_bare(cell))):
            first, second = int(found[1]), int(found[2])
            if min(first, second) <= 12 < max(first, second) <= 31:
                shown.add(DAY_FIRST if first > 12 else MONTH_FIRST)
    return shown.pop() if len(shown) == 1 else ""


def _year(digits: str) -> int:
    """Two digits mean the latest such year that is not in the future."""
    now = datetime.date.today().year
    return int(digits) if len(digits) == 4 else now - (now - int(digits)) % 100


def to_date(text: str, order: str) -> datetime.date:
    """`order` decides only where the day and the month could be either way round."""
    bare = _bare(text)
    if is_serial(bare):
        return _SERIAL_ZERO + datetime.timedelta(days=int(bare[:5]))
    year = month = day = 0
    if found := _YEAR_FIRST.fullmatch(bare):
        year, month, day = (int(part) for part in found.groups() if part)
    elif found := _YEAR_LAST.fullmatch(bare):
        day, month, year = int(found[1]), int(found[2]), _year(found[3])
        if month > 12 or (order == MONTH_FIRST and day <= 12):
            day, month = month, day
    elif found := _DAY_MONTH.fullmatch(bare) or _MONTH_DAY.fullmatch(bare):
        month = next((i for i, name in enumerate(_MONTHS, 1) if name.startswith(found["month"])), 0)
        day, year = int(found["day"]), _year(found["year"])
    try:
        return datetime.date(year, month, day)
    except ValueError:
        raise BadCell(
            f"{quoted(text)} is not a date; expected one such as 2024-03-14 or 14 March 2024"
        ) from None
