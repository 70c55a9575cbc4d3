"""Cells as a file holds them, before any meaning is given to them."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Grid:
    rows: list[list[Any]]
    #: Empty for a workbook.
    separator: str = ""
    #: True where a cell shown as 25% arrives as 0.25, with nothing to tell it from a plain 0.25.
    hides_percentages: bool = False


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell.strip(" \t\r\n\xa0\x00\x1a\u200b\ufeff")


def as_text(cell: Any) -> str:
    """A workbook holds the reference 12 as 12.0."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
