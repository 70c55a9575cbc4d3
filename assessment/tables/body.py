"""Tell rows of data from blank rows, repeated headers, summaries and footnotes."""

import re
from typing import Any

from assessment.tables.grid import Grid, as_text, is_blank
from assessment.tables.headings import parse_heading
from assessment.tables.reading import Reading, Row, letter
from engine.errors import quoted

_STATISTICS = frozenset(
    re.findall(
        r"\w+",
        """mean average averages avg ave median total totals subtotal sum count minimum min maximum max lowest
        highest range std stdev stddev sd deviation variance cov cv variation characteristic summary
        mittelwert mittel summe gesamt standardabweichung moyenne""",
    )
)
_QUALIFIERS = frozenset(
    re.findall(
        r"\w+",
        """grand sub overall all standard st dev sample coefficient coeff arithmetic value values result
        results strength strengths compressive cube insitu corrected measured yield core cores specimens tests
        rows structures bridges number no for n s x""",
    )
)
_PHRASES = re.compile(
    r"(no\.?|number) of \w+|s\.d\.?|c\.o\.v\.?|st\.? ?dev\.?|n ?[=:] ?\d*|σ|x̄", re.IGNORECASE
)
_FIGURE = re.compile(r"[-+\d.,\s%]+")
_FOOTNOTE = re.compile(r"```|[#*]|notes?\b|end\b|.*:|(\S+\s+){2}\S", re.IGNORECASE)


def _is_statistic(text: str) -> bool:
    if _PHRASES.fullmatch(text.rstrip(":")) or _PHRASES.fullmatch(text):
        return True
    # “Mean of 6 cores” is a summary, but “SD 1” and “MAX-2” are labels.
    words = parse_heading(re.sub(r"(?i)\bof \d+|\(.*\)|[:=]\s*\d.*|\s\d+[.,]\d.*", "", text[:100]))[0]
    return not words.isdisjoint(_STATISTICS) and words <= _STATISTICS | _QUALIFIERS


def _summary(cells: list[Any], filled: list[Any], reading: Reading) -> str:
    """The word that marks a summary row, if it is one."""
    label = reading.matches.get(reading.kind.label)
    named = cells[label] if label is not None and label < len(cells) else ""
    if not is_blank(named):
        if isinstance(named, str) and _is_statistic(named.strip()):
            return named
        if not _FIGURE.fullmatch(as_text(named)) or len(filled) > 1 + len(reading.matches):
            return ""
    words = [cell.strip() for cell in filled if isinstance(cell, str) and not _FIGURE.fullmatch(cell)]
    if label is not None and is_blank(named):
        return next(filter(_is_statistic, words), "")
    # With no label to go by, a summary opens with its word and holds only figures after it.
    alone = len(words) == 1 or bool(reading.kind.label)
    return (
        words[0]
        if words and alone and words[0] == as_text(filled[0]).strip() and _is_statistic(words[0])
        else ""
    )


def _split_number(cells: list[Any], reading: Reading) -> str:
    """The key of a number that an unquoted decimal comma seems to have cut in two."""
    for key, index in reading.matches.items():
        pair = cells[index : index + 2]
        numeric = reading.kind.column(key).type in ("number", "latitude", "longitude")
        if numeric and len(pair) == 2 and pair[0].lstrip("-").isdigit() and pair[1].strip().isdigit():
            return key
    return ""


def _check_width(row: Row, cells: list[Any], reading: Reading, separator: str) -> None:
    """A row that is longer than its header has probably slipped sideways."""
    width = len(reading.headings)
    while width and not reading.headings[width - 1] and width - 1 not in reading.matches.values():
        width -= 1
    longer = len(cells) > len(reading.headings)
    spare = any(not is_blank(cell) for cell in cells[width:])
    if not (longer or spare):
        return
    if separator == "," and (key := _split_number(cells, reading)):
        number = ",".join(cells[reading.matches[key] :][:2])
        reading.refuse(
            row, key, f"a comma seems to split the number {number}; use a decimal point, or put it in quotes"
        )
    elif longer and spare:
        reading.refuse(
            row,
            "",
            f"it has {len(cells)} cells, but the headings end at column {letter(width - 1)}; "
            f"put quotes round any text that holds {separator!r}",
        )


def data_rows(grid: Grid, start: int, reading: Reading) -> list[list[Any]]:
    """Add an empty `Row` to the reading for each row of data, and return their cells in the same order."""
    header = [
        as_text(cell).strip().casefold() for cell in grid.rows[reading.header_row - 1] if not is_blank(cell)
    ]
    kept: list[list[Any]] = []
    skipped: list[tuple[int, str]] = []
    tail = 0
    for number, cells in enumerate(grid.rows[start:], start + 1):
        filled = [cell for cell in cells if not is_blank(cell)]
        if not filled:
            continue
        first = as_text(filled[0]).strip()
        if (
            header
            and first.casefold() == header[0]
            and [as_text(c).strip().casefold() for c in filled] == header
        ):
            skipped.append((number, "the header again"))
        elif word := _summary(cells, filled, reading):
            skipped.append((number, f"a summary, {quoted(word)}"))
            reading.summary_rows.append(number)
        else:
            reading.rows.append(Row(number, {}))
            kept.append(cells)
            tail = tail + 1 if _is_footnote(cells, filled, reading) else 0
    for _ in range(tail if tail < len(kept) else 0):
        text = next(cell for cell in kept.pop() if not is_blank(cell))
        skipped.append((reading.rows.pop().number, f"a note under the table, {quoted(text)}"))
    for number, why in sorted(skipped):
        reading.warn(Row(number, {}), "", f"left out as {why}")
    if grid.separator:
        for row, cells in zip(reading.rows, kept, strict=True):
            _check_width(row, cells, reading, grid.separator)
    return kept


def _is_footnote(cells: list[Any], filled: list[Any], reading: Reading) -> bool:
    """A line of words at the left margin. One that could be a specimen and its result is never dropped."""
    if (
        len(filled) > 1
        or not isinstance(text := filled[0], str)
        or not is_blank("".join(map(str, cells[2:])))
    ):
        return False
    in_a_figure = any(
        reading.matches.get(key) == cells.index(text) and re.search(r"\d", text)
        for key in reading.kind.one_of
    )
    return (
        bool(_FOOTNOTE.match(text.strip())) and not in_a_figure and not re.search(r"[\s;,]\d+[.,]\d+$", text)
    )
