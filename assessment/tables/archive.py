"""Look inside a workbook before it is parsed.

The parser fills the whole rectangle out to the farthest cell, so the extent is checked first. It also drops
two things that change a cell's meaning: its number format, and an error.
"""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any
from xml.etree import ElementTree

from assessment.tables import formats, limits
from assessment.tables.grid import EPOCH_1900, EPOCH_1904
from engine.errors import InputError, quoted

_CELL = re.compile(
    rb"<(?:\w+:)?(c|row)(?=[\s/>])([^<>]*)>\s*(<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?)?\s*(<(?:\w+:)?v>[^<]+)?"
)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,10})""")
_STYLE = re.compile(rb"""\ss=["'](\d{1,9})""")
_ODS_PART = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>\s*(?:<text:p>([^<]*))?"
)
_ODS_REPEAT = re.compile(rb"""-repeated\s*=\s*["'](\d{1,12})""")
_ODS_NAME = re.compile(rb"""table:name=(["'])(.*?)\1""")
_BUILT_IN_FORMATS = {"2": "0.00", "9": "0%", "10": "0.00%"}


@dataclass(frozen=True, slots=True)
class Mark:
    """What to make of the parser's value in these rows and columns, from 0."""

    rows: range
    columns: range
    restore: Callable[[Any], Any]


def _error(text: str, value: Any) -> str:
    return text


def _as_shown(text: str, value: Any) -> Any:
    if type(value) not in (int, float):
        return value
    if "%" in text:
        return formats.as_percentage(value)
    return value if "," in text else formats.shown_as(value, text)


def _column_number(letters: bytes) -> int:
    number = 0
    for code in letters.upper():
        number = number * 26 + code - 64
    return number


class Archive:
    def __init__(self, data: bytes, allowance: limits.Allowance) -> None:
        self.zip, self.allowance = zipfile.ZipFile(io.BytesIO(data)), allowance
        self.names = {name.lower(): name for name in self.zip.namelist()}
        allowance.unpack(sum(part.file_size for part in self.zip.infolist()))
        self.epoch = EPOCH_1900
        self._ods: dict[str, list[Mark]] | None = None
        if "xl/workbook.xml" in self.names:
            self._book = ElementTree.fromstring(self._read("xl/workbook.xml"))
            if any(each.get("date1904") in ("1", "true") for each in self._book.iterfind("{*}workbookPr")):
                self.epoch = EPOCH_1904
        elif "content.xml" in self.names:
            self._ods = self._inspect_ods()
        else:
            raise InputError("this is not a workbook that can be read; save it as .xlsx or CSV")

    def _read(self, name: str) -> bytes:
        return self.zip.read(self.names[name.lower()])

    def _inspect_ods(self) -> dict[str, list[Mark]]:
        """The parser reads every sheet of these at once."""
        content = self._read("content.xml")
        if b'date-value="1904-01-01"' in content.partition(b"<table:table ")[0]:
            self.epoch = EPOCH_1904
        sheets: dict[str, list[Mark]] = {}
        marks: list[Mark] = []
        row = repeat = column = height = width = earlier = 0
        for part in _ODS_PART.finditer(content):
            count = int(found[1]) if (found := _ODS_REPEAT.search(part[2])) else 1
            if part[1] == b"table":
                earlier, row, height, width = earlier + height * width, 0, 0, 0
                name = found[2].decode() if (found := _ODS_NAME.search(part[2])) else ""
                marks = sheets.setdefault(html.unescape(name), [])
            elif part[1] == b"table-row":
                row, repeat, column = row + count, count, 0
            else:
                column += count
                if repeat and (b"value" in part[2] or b"formula" in part[2]):
                    height, width = row, max(width, column)
                    limits.check_extent(height, width, earlier + height * width, "the workbook")
                    text = html.unescape((part[3] or b"").decode())
                    place = range(row - repeat, row), range(column - count, column)
                    if b'value-type="error"' in part[2]:
                        marks.append(Mark(*place, partial(_error, text if text[:1] == "#" else "#ERROR!")))
                    elif b"office:value=" in part[2] and f'office:value="{text}"'.encode() not in part[2]:
                        percent = "%" if b'value-type="percentage"' in part[2] else text
                        marks.append(Mark(*place, partial(_as_shown, percent)))
        self.allowance.spend(earlier + height * width, "the workbook")
        return sheets

    def _styles(self) -> dict[int, Callable[[Any], Any]]:
        """Those that change the meaning of a number."""
        if "xl/styles.xml" not in self.names:
            return {}
        styles = ElementTree.fromstring(self._read("xl/styles.xml"))
        codes = _BUILT_IN_FORMATS | {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            index: partial(formats.formatted, code=code)
            for index, each in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if formats.changes_meaning(code := codes.get(each.get("numFmtId", ""), ""))
        }

    def _sheet_xml(self, sheet: str) -> bytes:
        entry = next(each for each in self._book.iterfind("{*}sheets/{*}sheet") if each.get("name") == sheet)
        link = next(value for name, value in entry.attrib.items() if name.endswith("}id"))
        links = ElementTree.fromstring(self._read("xl/_rels/workbook.xml.rels"))
        target = next(each.get("Target", "") for each in links if each.get("Id") == link)
        path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        return self._read(path if path.lower() in self.names else target)

    def inspect(self, sheet: str) -> list[Mark]:
        """Refuse a sheet that reaches too far, and find the cells that the parser would misread."""
        if self._ods is not None:
            return self._ods.get(sheet, [])
        marks, styles, where = [], self._styles(), f"the sheet {quoted(sheet)}"
        row = column = height = width = 0
        for part in _CELL.finditer(self._sheet_xml(sheet)):
            tag, attributes, formula, value = part.groups()
            # With no reference, a row or a cell follows the one before.
            reference = _REFERENCE.search(attributes)
            if tag == b"row":
                row, column = int(reference[2]) if reference else row + 1, 0
                continue
            row, column = (
                (int(reference[2]), _column_number(reference[1])) if reference else (row, column + 1)
            )
            if attributes.endswith(b"/"):
                continue
            if row > height or column > width:
                height, width = max(height, row), max(width, column)
                limits.check_extent(height, width, height * width, where)
            restore: Callable[[Any], Any] | None = None
            if b't="e"' in attributes:
                restore = partial(_error, (value or b">#ERROR!").partition(b">")[2].decode())
            elif formula and not value and b't="str"' not in attributes:
                restore = partial(_error, "#UNCALCULATED!")
            elif styles and (style := _STYLE.search(attributes)):
                restore = styles.get(int(style[1]))
            if restore:
                marks.append(Mark(range(row - 1, row), range(column - 1, column), restore))
        self.allowance.spend(height * width, where)
        return marks
