"""The largest table that is read. Anything beyond is refused before it is held in memory."""

from engine.errors import InputError

MEGABYTE = 1_000_000
MAX_BYTES = 25 * MEGABYTE
#: A workbook is a zip archive; this is its size unpacked.
MAX_UNPACKED_BYTES = 150 * MEGABYTE
MAX_ROWS = 100_000
MAX_COLUMNS = 256
MAX_CELLS = 3_000_000
MAX_SHEETS = 50
#: The height of a spreadsheet.
SHEET_ROWS = 1_048_576
#: The header must be within this many rows of the top.
HEADER_ROWS = 60


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the file is over the limit of {MAX_BYTES // MEGABYTE} MB; split it")


def check_extent(rows: int, columns: int, cells: int, where: str = "the file") -> None:
    for found, limit, name in (
        (rows - HEADER_ROWS, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if found > limit:
            raise InputError(
                f"{where} is over the limit of {limit:,} {name}; split it, or clear any stray cells"
            )
