"""Dates as people spell them. python-dateutil reads them; the caller settles a day and month in doubt."""

import contextlib
import datetime
import functools
import re
from collections.abc import Iterable

from dateutil import parser

from engine.errors import quoted
from engine.numbers import BadCell, tidy

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
_SERIAL = re.compile(r"[1-7]\d{4}([.,]\d+)?")
_TIME = re.compile(r"\d\d?:\d\d")
#: The parser fills in what a date lacks. A whole date is the same whichever of these it fills from.
_FILLERS = (datetime.datetime(2000, 1, 1), datetime.datetime(2004, 3, 3))


class _Past(parser.parserinfo):
    def convertyear(self, year: int, century_specified: bool = False) -> int:
        """Two digits mean the latest such year that is not in the future."""
        now = datetime.date.today().year
        return year if century_specified or year > 99 else now - (now - year) % 100


_PARSER = parser.parser(_Past())


def _spellings(date: datetime.date, order: str) -> list[list[int]]:
    """The figures that a date may be written with. Without an order, the year leads or the month is named."""
    day, month, years = date.day, date.month, (date.year, date.year % 100)
    if order:
        return [[day, month, year] if order == DAY_FIRST else [month, day, year] for year in years]
    whole = date.year * 10_000 + month * 100 + day
    return [[date.year, month, day], [whole], [date.year, day], *([day, year] for year in years)]


@functools.lru_cache(maxsize=20_000)
def readings(text: str) -> dict[str, datetime.date]:
    """The date in each order that it could be in. One that could be in no other has the order ""."""
    text, found = tidy(text[:80]), {}
    figures = [int(each) for each in re.findall(r"\d+", _TIME.split(text)[0])]
    for order in (DAY_FIRST, MONTH_FIRST) if len(figures) == 3 and figures[0] < 100 else ("",):
        with contextlib.suppress(ValueError, ArithmeticError):
            date, again = (
                _PARSER.parse(text, each, ignoretz=True, dayfirst=order == DAY_FIRST).date()
                for each in _FILLERS
            )
            # The parser makes the best of anything, and would take 32/01/24 for a day in 1932.
            if date == again and figures in _spellings(date, order):
                found[order] = date
    return found


def is_serial(text: str) -> bool:
    """Whether it is a spreadsheet's count of days."""
    return bool(_SERIAL.fullmatch(text))


def is_ambiguous(text: str) -> bool:
    return len(set(readings(text).values())) > 1


def order_shown(cells: Iterable[object]) -> str:
    """The order that these cells show beyond doubt, or "" if they show neither or both."""
    orders = (readings(cell) for cell in cells if isinstance(cell, str))
    shown = {order for each in orders if len(each) == 1 for order in each if order}
    return shown.pop() if len(shown) == 1 else ""


def to_date(text: str, order: str = DAY_FIRST) -> datetime.date:
    """`order` decides only where the day and the month could be either way round."""
    if not (found := readings(text)):
        raise BadCell(f"{quoted(text)} is not a date; expected one such as 2024-03-14 or 14 March 2024")
    return found.get(order) or next(iter(found.values()))
