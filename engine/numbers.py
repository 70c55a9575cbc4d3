"""The one reader of numbers as people type them, in tables and in forms. Babel reads the digits."""

import contextlib
import functools
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from babel import Locale
from babel.numbers import NumberFormatError, parse_decimal

from engine.errors import quoted

_NUMBER = re.compile(r"([-+]?)\s*([.,]?\d(?:[\d.,' ]*\d)?\.?)(?:[eE]([-+]?\d{1,3}))?\s*(\D.*)?", re.ASCII)
#: By decimal mark: a locale that uses it, and that locale's thousands mark.
_LOCALES = {".": ("en", ","), ",": ("de", ".")}
_locale = functools.cache(Locale)
#: Before a power or a footnote's mark, which would otherwise become one more digit: 30¹ is not 301.
_RAISED = re.compile("(?<=[0-9.,])(?=[¹²³⁰⁴-⁹₀-₉①-⑳])")
_SEXAGESIMAL = re.compile(
    r"""([-+]?)(\d{1,3})\s*[°ºod:\s]\s*(\d{1,2}(?:[.,]\d+)?)\s*(?:['′’m:\s]\s*(?:(\d{1,2}(?:[.,]\d+)?)[\s"″”′'’]*)?)?"""
)


class BadCell(ValueError):
    """The message says what was found, and what was expected."""


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _RAISED.sub("^", text)).replace("−", "-").replace("–", "-")
    return text.strip().removeprefix("'")


@dataclass(frozen=True)
class Number:
    digits: str
    #: Its value under each decimal mark that its digits allow. 1,234 has two values.
    values: dict[str, float]
    #: Whatever follows, such as a unit.
    suffix: str

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1

    def value(self, mark: str = ".") -> float:
        """`mark` is the decimal mark to assume where the digits allow either."""
        return self.values.get(mark, next(iter(self.values.values())))


@functools.lru_cache(maxsize=20_000)
def read_number(text: str) -> Number:
    if len(text) <= 60 and (found := _NUMBER.fullmatch(text)):
        sign, digits, exponent, suffix = found.groups("")
        values = {}
        for mark, (locale, thousands) in _LOCALES.items():
            with contextlib.suppress(NumberFormatError):
                plain = re.sub("[' ]", thousands, digits).removesuffix(mark)
                value = float(f"{sign}{parse_decimal(plain, _locale(locale), strict=True):f}e{exponent or 0}")
                if math.isfinite(value) and not (exponent and thousands in digits and mark not in digits):
                    values[mark] = value
        if values:
            return Number(digits, values, suffix)
    raise BadCell(f"{quoted(text)} is not a number")


def decimal_mark_shown(cells: Iterable[object]) -> str:
    """The decimal mark that these cells show beyond doubt, or "" if they show neither or both."""
    shown: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            with contextlib.suppress(BadCell):
                marks = read_number(cell.strip()).values
                shown.update(marks if len(marks) == 1 else ())
    return shown.pop() if len(shown) == 1 else ""


def _decimal(text: str) -> float:
    """An angle has no thousands, so its one mark is a decimal mark."""
    return read_number(text.removesuffix(",")).value("," if "," in text else ".")


def degrees(text: str, positive: str, negative: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds, with a sign or a compass letter."""
    found = re.fullmatch(r"([NSEWnsew]?)\s*(.*?)\s*([NSEWnsew]?)", text[:60], re.DOTALL)
    assert found
    compass, body = (found[1] + found[3]).upper(), found[2].rstrip("°º ")
    if compass not in ("", positive, negative) or (compass == positive and body.startswith("-")):
        raise BadCell(f"{quoted(text)} has the wrong compass letter; expected {positive} or {negative}")
    if parts := _SEXAGESIMAL.fullmatch(body):
        minutes, seconds = (_decimal(part or "0") for part in parts.group(3, 4))
        if max(minutes, seconds) >= 60:
            raise BadCell(f"{quoted(text)} has 60 or more minutes or seconds")
        value = round(int(parts[2]) + minutes / 60 + seconds / 3600, 7) * (-1 if parts[1] == "-" else 1)
    elif re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", body):
        value = _decimal(body)
    else:
        raise BadCell(
            f"{quoted(text)} is not an angle; expected degrees such as 51.5007 or 51°30'02\"{positive}"
        )
    return -abs(value) if compass == negative else value
