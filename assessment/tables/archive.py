"""Look inside a workbook before it is parsed.

The parser fills the whole rectangle out to the farthest cell, so the extent is checked first. It also drops
two things that change a cell's meaning: a percentage format, and an error.
"""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from assessment.tables import limits
from engine.errors import InputError

_CELL = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>(<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?)?(<(?:\w+:)?v>[^<]+)?"
)
_REFERENCE = re.compile(rb"""\br=["']([A-Za-z]{1,7})(\d{1,10})""")
_STYLE = re.compile(rb"""\bs=["'](\d{1,9})""")
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,12})""")
_BUILT_IN_PERCENTAGES = {"9", "10"}


@dataclass
class Marks:
    """By row and column, from 0."""

    percentages: list[tuple[int, int]] = field(default_factory=list)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)


def _column_number(letters: bytes) -> int:
    number = 0
    for code in letters.upper():
        number = number * 26 + code - 64
    return number


class Archive:
    def __init__(self, data: bytes) -> None:
        self.zip = zipfile.ZipFile(io.BytesIO(data))
        self.names = {name.lower(): name for name in self.zip.namelist()}
        if sum(part.file_size for part in self.zip.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to over {limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB, the limit; "
                "save the one sheet as CSV"
            )
        self.is_xlsx = "xl/workbook.xml" in self.names
        if not self.is_xlsx:
            if "content.xml" not in self.names:
                raise InputError("this is not a workbook that can be read; save it as .xlsx or CSV")
            self._check_ods()

    def _read(self, name: str) -> bytes:
        return self.zip.read(self.names[name.lower()])

    def _check_ods(self) -> None:
        row = repeat = column = height = width = earlier = 0
        for part in _ODS_PART.finditer(self._read("content.xml")):
            count = int(found[1]) if (found := _ODS_REPEAT.search(part[2])) else 1
            if part[1] == b"table":
                earlier, row, height, width = earlier + height * width, 0, 0, 0
            elif part[1] == b"table-row":
                row, repeat, column = row + count, count, 0
            else:
                column += count
                if repeat and (b"value" in part[2] or b"formula" in part[2]):
                    height, width = row, max(width, column)
                    limits.check_extent(height, width, earlier + height * width, "the workbook")

    def _percentage_styles(self) -> set[int]:
        if "xl/styles.xml" not in self.names:
            return set()
        styles = ElementTree.fromstring(self._read("xl/styles.xml"))
        formats = _BUILT_IN_PERCENTAGES | {
            each.get("numFmtId", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
            if "%" in re.sub(r'"[^"]*"|[\\_*].', "", each.get("formatCode", ""))
        }
        return {
            i for i, each in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if each.get("numFmtId") in formats
        }

    def _sheet_xml(self, sheet: str) -> bytes:
        book = ElementTree.fromstring(self._read("xl/workbook.xml"))
        entry = next(each for each in book.iterfind("{*}sheets/{*}sheet") if each.get("name") == sheet)
        link = next(value for name, value in entry.attrib.items() if name.endswith("}id"))
        links = ElementTree.fromstring(self._read("xl/_rels/workbook.xml.rels"))
        target = next(each.get("Target", "") for each in links if each.get("Id") == link)
        path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        return self._read(path if path.lower() in self.names else target)

    def inspect(self, sheet: str) -> Marks:
        """Refuse a sheet that reaches too far, and find the cells that the parser would misread."""
        marks, height, width = Marks(), 0, 0
        if not self.is_xlsx:
            return marks
        percentages = self._percentage_styles()
        for cell in _CELL.finditer(self._sheet_xml(sheet)):
            if not (reference := _REFERENCE.search(cell[1])):
                continue
            row, column = int(reference[2]), _column_number(reference[1])
            if row > height or column > width:
                height, width = max(height, row), max(width, column)
                limits.check_extent(height, width, height * width, f"the sheet “{sheet}”")
            if b't="e"' in cell[1]:
                marks.errors[row - 1, column - 1] = (cell[3] or b">#ERROR!").partition(b">")[2].decode()
            elif cell[2] and not cell[3] and b't="str"' not in cell[1]:
                marks.errors[row - 1, column - 1] = "#UNCALCULATED!"
            elif percentages and (style := _STYLE.search(cell[1])) and int(style[1]) in percentages:
                marks.percentages.append((row - 1, column - 1))
        return marks
