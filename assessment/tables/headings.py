"""Find the header row, and match its headings to a kind's columns."""

import contextlib
import functools
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from assessment.tables import limits
from assessment.tables.grid import as_text, is_blank
from assessment.tables.kinds import Column, Kind
from assessment.tables.reading import Reading, letter
from engine import numbers
from engine.errors import InputError, quoted
from engine.units import Unit, unit_named

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_SMALL_WORDS = frozenset(("of", "the"))
_UNIT_LIKE = re.compile(
    r"[(\[].*[)\]]|[a-z]+/[a-z]+[2²3³]?|[dmy/.-]{4,}|text|date|no\.?|units?:?|unitless|years?", re.I
)
#: No unit until it is known which ton is meant.
_TONS = re.compile(r"[(\[]?m?ton[sf]?(-m)?[)\]]?", re.I)
_FIGURE = re.compile(r"[\d.,]+")
#: These head some columns, but far more often fill them.
_FLAGS = frozenset(("x", "y", "no"))
_LONGEST_HEADING = 150


def words_of(text: str) -> frozenset[str]:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", text).casefold()
    text = re.sub(r"in[\W_]?situ", "insitu", text).replace("#", " number ").replace("ø", " diameter ")
    return frozenset(re.findall(r"[^\W_]+", text.replace("'", "").replace("’", ""))) - _SMALL_WORDS


@functools.lru_cache(maxsize=4096)
def parse_heading(heading: str) -> tuple[frozenset[str], Unit | None]:
    """A heading's words, and the unit that it names in brackets or at either end."""
    text = unicodedata.normalize("NFKC", heading[:_LONGEST_HEADING].replace("Â", "")).strip(" *:")
    for bracket in _BRACKETS.finditer(text):
        if unit := unit_named(bracket[1]):
            return words_of(f"{text[: bracket.start()]} {text[bracket.end() :]}"), unit
    for gap in re.finditer(r"[\s_,/:(\[-]+|(?=%)|(?<=[a-z])(?=MPa)", text):
        if gap.start() and (unit := unit_named(text[gap.end() :])):
            return words_of(re.sub(r"\sin$", "", text[: gap.start()])), unit
    return words_of(text), unit_named("%") if "%" in text else None


@functools.cache
def _names(key: str, title: str, names: str, unit: str) -> tuple[frozenset[str], ...]:
    own = (f"{title} ({unit})" if unit else title, key)
    return tuple(dict.fromkeys([*(parse_heading(name)[0] for name in own), *map(words_of, names.split(","))]))


def _rank(heading: str, column: Column) -> int | None:
    """Lower is likelier. None if the heading is not this column's."""
    words, unit = parse_heading(heading)
    expected = unit_named(column.unit)
    if unit and (unit.quantity != expected.quantity if expected else column.type in ("text", "note", "flag")):
        return None
    if expected and (alone := unit_named(heading)):
        words = words_of(alone.name)
    fillers = set(column.fillers.split())
    for rank, name in enumerate(_names(column.key, column.title, column.names, column.unit)):
        if name and name <= words and words - name <= fillers:
            return 2 * rank + (name != words)
    return None


def _candidates(headings: Sequence[Any], kind: Kind) -> list[tuple[int, int, int]]:
    """Every possible match, likeliest first: its rank, the column's index and the heading's."""
    return sorted(
        (rank, position, index)
        for index, heading in enumerate(headings)
        if isinstance(heading, str) and any(map(str.isalpha, heading[:_LONGEST_HEADING]))
        for position, column in enumerate(kind.columns)
        if (rank := _rank(heading, column)) is not None
    )


def _assign(headings: Sequence[Any], kind: Kind) -> dict[str, int]:
    matches: dict[str, int] = {}
    for _, position, index in _candidates(headings, kind):
        if index not in matches.values():
            matches.setdefault(kind.columns[position].key, index)
    return matches


def _missing(matches: dict[str, int], kind: Kind) -> list[str]:
    missing = [column.key for column in kind.columns if column.required and column.key not in matches]
    return missing + list(kind.one_of[:1] if matches.keys().isdisjoint(kind.one_of) else ())


def is_complete(headings: Sequence[Any], kind: Kind) -> bool:
    return not _missing(_assign(headings, kind), kind)


def _telling(row: Sequence[Any], matches: dict[str, int]) -> int:
    return sum(row[index].strip().casefold() not in _FLAGS for index in matches.values())


def best_header(rows: Sequence[Sequence[Any]], kind: Kind) -> tuple[int, int]:
    """The index of the row most like this kind's header, and its score: 0 if no heading is known."""
    best, best_score, figures, top = 0, 0, False, rows[: limits.HEADER_ROWS]
    columns: list[int] = []
    for index, row in enumerate(top):
        matches = _assign(row, kind)
        # One known word among figures is more likely to be data, as with “No” or “Result”.
        stray = len(matches) == 1 and any(_FIGURE.fullmatch(as_text(cell)) for cell in row)
        complete = matches and not stray and not _missing(matches, kind)
        score = len(matches) + 100 if complete else 0 if stray else _telling(row, matches)
        # A title may look like a heading. But once data follow a header, a second table cannot displace it.
        if score > best_score and (
            best_score < 100 or index == best + 1 or (best_score == 101 and not figures)
        ):
            best, best_score, columns, figures = index, score, list(matches.values()), False
        else:
            figures |= any(_FIGURE.fullmatch(as_text(cell)) for i in columns for cell in row[i : i + 1])
    if best_score < 2 and top:
        filled = [sum(not is_blank(cell) for cell in row) for row in top]
        first = next(
            index for index, count in enumerate(filled) if count > max(filled) / 2 or not any(filled)
        )
        # One known word does not outweigh a full row of headings above it.
        if not best_score or filled[best] <= max(filled) / 2 or filled[first] >= filled[best] > 2:
            best = first
    return best, best_score


def _texts(row: Sequence[Any]) -> list[str]:
    return ["".join(filter(str.isprintable, " ".join(as_text(cell).split()))).strip() for cell in row]


def _is_units_row(headings: list[str], below: list[str], kind: Kind) -> bool:
    """Whether the row under the header holds only its units, and dashes where there is none."""
    known = {index: kind.column(key) for key, index in _assign(headings, kind).items()}
    marked = False
    for index, text in enumerate(below):
        if not text or headings[index : index + 1] == [text]:
            continue
        # Under a heading for text, M or N is a label and not a unit.
        if not text.strip("-–[]()") or (
            (unit_named(text) or _TONS.fullmatch(text))
            and (index not in known or known[index].type != "text")
        ):
            marked = True
        elif not (_UNIT_LIKE.fullmatch(text) or (index not in known and re.fullmatch(r"\D{1,5}", text))):
            return False
    return marked


def _groups(above: list[str], width: int) -> list[str]:
    """Each heading in the row above runs on to the next. A lone title at the left is not one."""
    groups = (above + [""] * width)[:width] if any(above[1:]) else [""] * width
    for index in range(1, width):
        groups[index] = groups[index] or groups[index - 1]
    return groups


def read_header(rows: list[list[Any]], reading: Reading) -> int:
    """Fill in the reading's headings, and return the index of the first row under them."""
    index = best_header(rows, reading.kind)[0]
    if given := reading.choices.answers.get("header_row"):
        if not (given.isascii() and given.isdigit() and len(given) < 9 and 1 <= int(given) <= len(rows)):
            raise InputError(f"the header row must be a number from 1 to {len(rows)}; found {quoted(given)}")
        index = int(given) - 1
    headings, start = _texts(rows[index]), index + 1
    below = _texts(rows[start]) if start < len(rows) else []
    if _is_units_row(headings, below, reading.kind):
        for position, text in enumerate(below[: len(headings)]):
            unit = unit_named(text)
            unknown = re.search(r"[^dmy]/", text.lower()) or _TONS.fullmatch(text)
            if unit != parse_heading(headings[position])[1] if unit else unknown:
                headings[position] += f" ({text.strip('()[]')})"
        start += 1
    elif _is_subheader(headings, below, reading.kind):
        headings += [""] * (len(below) - len(headings))
        pairs = zip(headings, _groups(headings, len(headings)), below + [""] * len(headings), strict=False)
        headings = [f"{group} {sub}" if sub and sub != own else own for own, group, sub in pairs]
        start += 1
    reading.header_row, reading.headings = index + 1, headings
    reading.groups = _groups(_texts(rows[index - 1]) if index else [], len(headings))
    reading.preamble = " ".join(text for row in rows[:index][-limits.HEADER_ROWS :] for text in _texts(row))
    return start


def _is_subheader(headings: list[str], below: list[str], kind: Kind) -> bool:
    """As with “Measured” and “Corrected” under one “Strength”."""
    known = {
        key: index
        for key, index in _assign(below, kind).items()
        if headings[index : index + 1] != [below[index]]
    }
    return _telling(below, known) > 1 and not any(re.fullmatch(r"[-+\d.,]+", text) for text in below)


def _find(wanted: str, headings: list[str]) -> int:
    """By its letter in capitals or, failing that, its heading. A heading that is a letter wins."""
    plain = " ".join(wanted.split()).casefold()
    letters = [letter(index) for index in range(len(headings))]
    if plain.startswith("column ") and plain[7:].upper() in letters:
        return letters.index(plain[7:].upper())
    named = [index for index, heading in enumerate(headings) if heading.casefold() == plain]
    if len(named) > 1:
        raise InputError(f"{len(named)} columns are headed {quoted(wanted)}; give the letter of one")
    if not named and plain.upper() not in letters:
        raise InputError(f"there is no column {quoted(wanted)}; found {', '.join(map(quoted, headings))}")
    return named[0] if named else letters.index(plain.upper())


def _values(rows: Sequence[Sequence[Any]], index: int) -> str:
    """What a column holds: its least and greatest figures as they are written, or its first few texts."""
    texts = [text for row in rows for text in _texts(row[index : index + 1]) if text]
    mark, figures = numbers.decimal_mark_shown(texts) or ".", {}
    for text in texts:
        with contextlib.suppress(numbers.BadCell):
            figures[numbers.read_number(numbers.tidy(text)).value(mark)] = text[:14]
    if len(figures) > 1:
        return f"{figures[min(figures)]} to {figures[max(figures)]}"
    distinct = [text[:20] for text in dict.fromkeys(texts)]
    if len(distinct) == 1:
        return f"{distinct[0]} throughout"
    return ", ".join(distinct[:3]) + ("…" if len(distinct) > 3 else "") or "empty"


def match_columns(reading: Reading, rows: Sequence[Sequence[Any]]) -> None:
    """Take the user's matches, then the likeliest. Ask about rivals, and report what is missing."""
    kind, chosen = reading.kind, reading.choices.columns
    if unknown := chosen.keys() - {column.key for column in kind.columns}:
        expected = ", ".join(column.key for column in kind.columns)
        raise InputError(
            f"{quoted(min(unknown))} is not a field of {kind.title.lower()}; expected {expected}"
        )
    matches = {key: _find(wanted, reading.headings) for key, wanted in chosen.items() if wanted}
    grouped = [
        f"{group} {own}" if own else "" for group, own in zip(reading.groups, reading.headings, strict=True)
    ]
    candidates = _candidates(reading.headings, kind)
    known = {index for _, _, index in candidates}
    candidates += [each for each in _candidates(grouped, kind) if each[2] not in known]
    if not matches.keys().isdisjoint(kind.one_of):
        # The user has said where the result is, so no other column may stand in for it.
        candidates = [each for each in candidates if kind.columns[each[1]].key not in kind.one_of]
    taken: dict[str, int] = {}
    for rank, position, index in candidates:
        key = kind.columns[position].key
        if key not in chosen and key not in matches and index not in matches.values():
            matches[key], taken[key] = index, rank
    for position, column in enumerate(kind.columns):
        if column.key not in taken:
            continue
        rivals = [matches[column.key]] + [
            index
            for rank, other, index in candidates
            if other == position and index not in matches.values()
            if column.type == "number" or rank == taken[column.key]
        ]
        if len(rivals) > 1:
            options = {
                letter(index): f"{letter(index)} {quoted(reading.headings[index])}: {_values(rows, index)}"
                for index in sorted(rivals)
            }
            question = f"More than one column could be the {column.title.lower()}. Which is it?"
            if answer := reading.ask(f"column.{column.key}", question, options):
                matches[column.key] = next(index for index in rivals if letter(index) == answer)
    reading.matches = matches
    kind.match_the_rest(reading)
    reading.matches = {column.key: matches[column.key] for column in kind.columns if column.key in matches}
    found = ", ".join(quoted(heading) for heading in reading.headings[:30] if heading)
    for key in _missing(reading.matches, kind):
        message = (
            f"no column was recognised as the {kind.column(key).title.lower()}; row {reading.header_row} has"
        )
        reading.refuse(None, "", f"{message} {found}. Rename the column, or match it to the field {key}")
