"""Cells as a file holds them, before any meaning is given to them."""

import datetime
from dataclasses import dataclass
from typing import Any

#: The days that a spreadsheet counts from.
EPOCH_1900, EPOCH_1904 = datetime.date(1899, 12, 30), datetime.date(1904, 1, 1)


@dataclass(frozen=True)
class Grid:
    rows: list[list[Any]]
    #: Empty for a workbook.
    separator: str = ""
    epoch: datetime.date = EPOCH_1900


class Formatted(float):
    """A number that a workbook shows in another way, as it may show 42 as 0042."""

    __slots__ = ("shown",)
    shown: str


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell.strip(" \t\r\n\xa0\x00\x1a\u200b\ufeff")


def as_text(cell: Any) -> str:
    """A workbook holds the reference 12 as 12.0."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
