"""Numbers as people type them: decimal commas, thousands marks, units, and degrees and minutes."""

import math
import re
import unicodedata
from collections.abc import Iterable

from assessment.tables.reading import quoted

_NUMBER = re.compile(r"([-+]?)\s*([.,]?\d(?:[\d.,' ]*\d)?\.?)(?:[eE]([-+]?\d{1,3}))?\s*(\D.*)?", re.ASCII)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_FORMS = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?"),
}
_SEXAGESIMAL = re.compile(
    r"""([-+]?)(\d{1,3})\s*[°ºod:\s]\s*(\d{1,2}(?:[.,]\d+)?)\s*(?:['′’m:\s]\s*(?:(\d{1,2}(?:[.,]\d+)?)[\s"″”′'’]*)?)?"""
)


class BadCell(Exception):
    """The message says what was found, and what was expected."""


def tidy(text: str) -> str:
    text = text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    return text.strip().removeprefix("'")


def split_number(text: str) -> tuple[str, str, str, str]:
    """Its sign, digits, exponent, and whatever follows."""
    if len(text) > 60 or not (found := _NUMBER.fullmatch(text)):
        raise BadCell(f"{quoted(text)} is not a number")
    return found[1], found[2], found[3] or "0", found[4] or ""


def ambiguous_mark(digits: str) -> str:
    """The mark in a number such as 1,234 or 1.234, which could be a decimal mark or a thousands mark."""
    return found[1] if (found := _EITHER.fullmatch(digits)) else ""


def decimal_mark_shown(cells: Iterable[object]) -> str:
    """The decimal mark that these cells show beyond doubt, or "" if they show neither or both."""
    shown: set[str] = set()
    for cell in cells:
        if (
            isinstance(cell, str)
            and ("," in cell or "." in cell)
            and (found := _NUMBER.fullmatch(cell.strip()[:60]))
        ):
            fits = [mark for mark, form in _FORMS.items() if form.fullmatch(found[2])]
            shown.update(fits if len(fits) == 1 else ())
    return shown.pop() if len(shown) == 1 else ""


def to_float(sign: str, digits: str, exponent: str, mark: str) -> float:
    """`mark` is the decimal mark to assume where the digits allow either."""
    for each in (mark, "." if mark == "," else ","):
        if _FORMS[each].fullmatch(digits):
            whole, _, fraction = digits.partition(each)
            value = float(f"{sign}{re.sub('[^0-9]', '', whole)}.{fraction}0e{exponent}")
            if math.isfinite(value):
                return value
    raise BadCell(f"{quoted(sign + digits)} is not a number")


def degrees(text: str, positive: str, negative: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds, with a sign or a compass letter."""
    found = re.fullmatch(r"([NSEWnsew]?)\s*(.*?)\s*([NSEWnsew]?)", text[:60], re.DOTALL)
    assert found
    compass, body = (found[1] + found[3]).upper(), found[2].rstrip("°º ")
    if compass not in ("", positive, negative) or (compass == positive and body.startswith("-")):
        raise BadCell(f"{quoted(text)} has the wrong compass letter; expected {positive} or {negative}")
    if parts := _SEXAGESIMAL.fullmatch(body):
        minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.group(3, 4))
        if max(minutes, seconds) >= 60:
            raise BadCell(f"{quoted(text)} has 60 or more minutes or seconds")
        value = round(int(parts[2]) + minutes / 60 + seconds / 3600, 7) * (-1 if parts[1] == "-" else 1)
    elif re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", body):
        value = float(body.replace(",", "."))
    else:
        raise BadCell(
            f"{quoted(text)} is not an angle; expected degrees such as 51.5007 or 51°30'02\"{positive}"
        )
    return -abs(value) if compass == negative else value
