"""An old Excel workbook. xlrd keeps its errors and formats, and holds no row beyond its last cell."""

import io
from typing import Any

import xlrd

from assessment.tables.formats import formatted
from assessment.tables.grid import EPOCH_1900, EPOCH_1904, Grid
from assessment.tables.limits import Allowance, check_extent
from engine.errors import quoted


class OldWorkbook:
    def __init__(self, data: bytes, allowance: Allowance) -> None:
        self.allowance = allowance
        allowance.unpack(len(data))
        self.book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
        names = self.book.sheet_names()
        self.visible = {
            name: not hidden for name, hidden in zip(names, self.book._sheet_visibility, strict=True)
        }

    def _value(self, cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
            moment = xlrd.xldate_as_datetime(cell.value, self.book.datemode)
            return moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date()
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            number_format = self.book.format_map.get(self.book.xf_list[cell.xf_index].format_key)
            return formatted(cell.value, (number_format and number_format.format_str) or "")
        return cell.value

    def sheet(self, name: str) -> tuple[Grid, list[tuple[int, int, int]]]:
        sheet = self.book.sheet_by_name(name)
        self.book.unload_sheet(name)
        ends = [
            max((index for index, value in enumerate(sheet.row_values(row), 1) if value != ""), default=0)
            for row in range(sheet.nrows)
        ]
        height, width = max((row for row, end in enumerate(ends, 1) if end), default=0), max(ends, default=0)
        where = f"the sheet {quoted(name)}"
        check_extent(height, width, height * width, where)
        self.allowance.spend(height * width, where)
        rows = [
            [*map(self._value, sheet.row_slice(row, 0, end)), *[""] * (width - end)]
            for row, end in enumerate(ends[:height])
        ]
        merged = [(top, end - 1, left) for top, end, left, right in sheet.merged_cells if right == left + 1]
        return Grid(rows, epoch=EPOCH_1904 if self.book.datemode else EPOCH_1900), merged
