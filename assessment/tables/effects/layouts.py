"""From each package's way of laying out a table to one member, position and load case in every row."""

import contextlib
import datetime
import itertools
import re
from dataclasses import dataclass, field
from typing import Any

from dateutil import parser

from assessment.tables.cells import clean
from assessment.tables.effects.packages import MIDAS, column_headed, package_of
from assessment.tables.grid import as_text, is_blank
from assessment.tables.reader import folded
from assessment.tables.reading import Reading, Row
from engine import numbers
from engine.errors import quoted

FORCES = ("n_kn", "v_kn", "m_knm", "t_knm")
Cells = dict[str, list[Any]]
_COMPOUND = r"(bar|member) ?/ ?(point|node) ?/ ?case"
_PARTS = re.compile(r"([^/]+)/((?:\+/-|[^/])+)/(.+)")
_END = re.compile(r"(?:part ?)?(?:(i|start|origin)|j|end)\s*(?:[(\[]\s*(\w+)\s*[)\]])?", re.IGNORECASE)
_FRACTION = re.compile(r"(?:part ?)?(\d{1,3}) ?/ ?([1-9]\d{0,2})", re.IGNORECASE)
_LABELLED = re.compile(r".*\bx ?=\s*(.+?)\s*(?:\([-+]\))?", re.IGNORECASE)
_AS_A_DATE = re.compile(r"\d\d?-[a-z]{3}|[a-z]{3}-\d\d?", re.IGNORECASE)
_EXTREME = re.compile(r"(.+?)\s*\((max|min|all)\)", re.IGNORECASE)
#: SAF leaves the first column blank where the second applies.
_STAND_INS = {"member": "member rib", "case": "load combination"}


@dataclass
class Source:
    """What a row's cells say besides their figures. It is the row's value `source` until that is settled."""

    #: How far along its element it is, from 0 to 1, if the table gives that in place of a distance.
    share: float | None = None
    node: str = ""
    #: Only its node says where it is.
    by_node: bool = False
    #: By the key of a field, the unit that is written in its cell.
    units: dict[str, str] = field(default_factory=dict)
    extreme: bool = False


def source(row: Row) -> Source:
    found: Source = row.values.setdefault("source", Source())
    return found


def match_the_rest(reading: Reading) -> None:
    """Robot has three fields in one column, and a table of end forces has a node in place of a position."""
    compound = column_headed(reading, _COMPOUND)
    node = column_headed(reading, r"node|joint|jt")
    for key, index in (("member", compound), ("at_m", compound), ("case", compound), ("at_m", node)):
        if index is not None and key not in reading.choices.columns:
            reading.matches.setdefault(key, index)


def _drop_markers(reading: Reading, rows: list[list[Any]]) -> None:
    """GSA closes a table with END_TABLE, and may repeat its greatest and least rows before that."""
    words = [as_text(next(cell for cell in row if not is_blank(cell))).strip().casefold() for row in rows]
    if "end_table" in words:
        end = words.index("end_table")
        start = next((i for i, word in enumerate(words[:end]) if word in ("maxima", "minima")), end)
        if start < end:
            reading.note(f"The maxima and minima from row {reading.rows[start].number} were left out.")
        del rows[start : end + 1], reading.rows[start : end + 1]


def _fill_down(reading: Reading, cells: Cells, key: str) -> None:
    """Only where no name is ever written twice running, since elsewhere a blank is a slip."""
    named = [(as_text(cell).strip(), n) for n, cell in enumerate(cells[key])]
    if not named or not named[0][0] or all(name for name, _ in named):
        return
    if any(a and a == b for (a, _), (b, _) in itertools.pairwise(named)):
        return
    for name, index in named:
        if not name:
            cells[key][index] = cells[key][index - 1]
    reading.note(f"A blank in column {reading.place(key)} was read as the name above it.")
    if reading.summary_rows:
        row = Row(reading.summary_rows[0], {})
        reading.refuse(row, "", "it may be a summary or an envelope; delete it, or fill in every column")


def _numbered(cell: Any) -> Any:
    """Element 1 may have been saved as 1.0."""
    return folded(cell) if isinstance(cell, str) and folded(cell).isdigit() else cell


def _split(reading: Reading, cells: Cells) -> None:
    for index, (row, cell) in enumerate(zip(reading.rows, list(cells["at_m"]), strict=True)):
        found = _PARTS.fullmatch(clean(as_text(cell))[:300])
        if not found:
            reading.refuse(row, "at_m", f"{quoted(cell)} is not a member, point and case, between slashes")
        for key, part in zip(("member", "at_m", "case"), found.groups() if found else "?0?", strict=True):
            if reading.matches[key] == reading.matches["at_m"]:
                cells[key][index] = part.strip()


def _quarter(cell: Any) -> float | None:
    """A spreadsheet turns 2/4 into the second of April, or the fourth of February."""
    if isinstance(cell, str) and _AS_A_DATE.fullmatch(cell.strip()):
        with contextlib.suppress(ValueError):
            cell = parser.parse(cell)
    if isinstance(cell, datetime.date) and min(cell.day, cell.month) < max(cell.day, cell.month) == 4:
        return min(cell.day, cell.month) / 4
    return None


def _position(cell: Any, said: Source) -> Any:
    """The distance in a cell, or 0 if it gives a share of the element's length."""
    text = numbers.tidy(clean(as_text(cell)))[:100]
    if found := _END.fullmatch(text):
        said.share, said.node = (0 if found[1] else 1), found[2] or ""
    elif found := _FRACTION.fullmatch(text):
        said.share = int(found[1]) / int(found[2])
    elif found := re.fullmatch(r"(\d+(?:[.,]\d+)?) ?%", text):
        said.share = float(found[1].replace(",", ".")) / 100
    elif found := _LABELLED.fullmatch(text):
        return found[1]
    else:
        said.share = _quarter(cell)
    return cell if said.share is None else 0


def _positions(reading: Reading, cells: Cells) -> None:
    before, place = cells["at_m"], reading.matches["at_m"]
    cells["at_m"] = [_position(cell, source(row)) for row, cell in zip(reading.rows, before, strict=True)]
    nodal = place == column_headed(reading, r"node|joint|jt|\w+ ?/ ?node ?/ ?case")
    # Among shares of a length, a bare number is no distance: some tables name each end by its node.
    mixed = any(source(row).share not in (None, 0, 1) for row in reading.rows)
    compound = place == reading.matches["member"]
    for index, (row, cell) in enumerate(zip(reading.rows, before, strict=True)):
        text = as_text(cell).strip()
        if source(row).share is not None or not re.fullmatch(r"[\d.,]+", text):
            continue
        if nodal or (mixed and text.isdigit() and int(text)):
            source(row).node, source(row).by_node, cells["at_m"][index] = text, True, 0
        elif (mixed and text.strip("0.,")) or (compound and row.sound):
            reading.refuse(
                row, "at_m", f"{quoted(text)} could be a distance or a point's number; add its unit"
            )


def _take_units(reading: Reading, cells: Cells, key: str) -> None:
    for index, (row, cell) in enumerate(zip(reading.rows, cells[key], strict=True)):
        with contextlib.suppress(numbers.BadCell):
            text = numbers.tidy(clean(cell)) if isinstance(cell, str) else ""
            if text and (unit := numbers.read_number(text).suffix):
                source(row).units[key], cells[key][index] = unit, text.removesuffix(unit)


def _take_extremes(reading: Reading, cells: Cells) -> None:
    """midas writes an envelope as two cases, such as Lorry(max) and Lorry(min)."""
    for index, (row, cell) in enumerate(zip(reading.rows, cells["case"], strict=True)):
        if found := _EXTREME.fullmatch(as_text(cell).strip()[:200]):
            cells["case"][index], source(row).extreme = found[1], True
            if found[2].casefold() == "all":
                reading.refuse(row, "case", "an envelope of “all” loses one sign; export its max and min")


def arrange(reading: Reading, rows: list[list[Any]]) -> Cells:
    def column(index: int) -> list[Any]:
        return [row[index] if index < len(row) else "" for row in rows]

    _drop_markers(reading, rows)
    cells = {key: column(index) for key, index in reading.matches.items()}
    if reading.matches["at_m"] == column_headed(reading, _COMPOUND):
        _split(reading, cells)
    for key, heading in _STAND_INS.items():
        if (other := column_headed(reading, heading)) is not None:
            cells[key] = [b if is_blank(a) else a for a, b in zip(cells[key], column(other), strict=True)]
            reading.also_read.add(other)
        _fill_down(reading, cells, key)
    cells["member"] = [_numbered(each) for each in cells["member"]]
    if package_of(reading) is MIDAS:
        _take_extremes(reading, cells)
    _positions(reading, cells)
    for key in (key for key in ("at_m", *FORCES) if key in cells):
        _take_units(reading, cells, key)
    if (node := column_headed(reading, "node")) is not None:
        for row, cell in zip(reading.rows, column(node), strict=True):
            source(row).node = source(row).node or as_text(cell).strip()
    return cells
