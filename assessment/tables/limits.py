"""The largest table that is read. Anything beyond is refused before it is held in memory."""

from dataclasses import dataclass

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
#: A question about a column describes this many of its rows.
SAMPLE_ROWS = 5_000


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


class TooLargeAtOnce(InputError):
    """A job could read this workbook, but a web request must not."""


@dataclass
class Allowance:
    """What is left for one workbook. A few kilobytes can unpack to gigabytes, so its size says nothing."""

    unpacked_bytes: int = MAX_UNPACKED_BYTES
    cells: int = MAX_CELLS * MAX_SHEETS

    def unpack(self, size: int) -> None:
        if size > self.unpacked_bytes:
            raise (InputError if size > MAX_UNPACKED_BYTES else TooLargeAtOnce)(
                f"the workbook unpacks to over {self.unpacked_bytes // MEGABYTE} MB, the limit; "
                "save the one sheet as CSV"
            )

    def spend(self, cells: int, where: str) -> None:
        """Call it before a sheet's rectangle of cells is made."""
        self.cells -= cells
        if self.cells < 0:
            raise TooLargeAtOnce(
                f"{where} has too many cells to read here; clear any stray ones, or save it as CSV"
            )
