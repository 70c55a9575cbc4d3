"""A figure with its unit, as a drawing gives it: 21' 6", 1 ft 4½ in, 7/8 in, 3000 psi."""

import math
import re
from typing import NamedTuple

from engine.errors import quoted
from engine.numbers import BadCell, read_number, tidy
from engine.units import Unit, is_spelling_of, is_ton, unit_named

MAX_LENGTH = 60
#: A drawing's strength or load has no more, so a conversion that does not come out exactly keeps no more.
SIGNIFICANT_FIGURES = 4

_AMOUNT = r"\d+[ -]\d+/\d+|\d+/\d+|[.,]?\d[\d.,]*(?:e[-+]?\d{1,3})?"
_FIGURE = re.compile(
    rf"(?P<sign>[-+]?) ?(?:(?P<feet>{_AMOUNT}) ?(?:ft|feet|foot)\.?[ ,-]*(?=[\d.]))?"
    rf"(?P<amount>{_AMOUNT}) ?(?P<unit>[^\W\d_].*|[%°])?",
    re.I,
)
_MARKS = str.maketrans({**dict.fromkeys("′’‘´`", "'"), **dict.fromkeys("“”", '"'), "⁄": "/"})
_EXACT = ("length", "area", "volume")
_EXAMPLES = {"length": "7/8 in or 21' 6\"", "stress": "3000 psi", "force": "20 long tons"}


class Figure(NamedTuple):
    value: float
    #: Whether it was typed in another unit than the one wanted.
    converted: bool


def plain_marks(text: str) -> str:
    """With fractions as 1/2, and the marks for feet and inches as words."""
    text = tidy(re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text)).translate(_MARKS).replace("''", '"')
    return " ".join(text.replace('"', " in ").replace("'", " ft ").split())


def _amount(text: str, typed: str, *, imperial: bool) -> float:
    if "/" not in text:
        number = read_number(text)
        if "." in text and "." not in number.values:
            raise BadCell(f"{quoted(typed)} is not a number")
        # Pounds and inches are not written with a decimal comma.
        if number.is_ambiguous and "," in text and not imperial:
            either = f"{number.value('.'):g} or {number.value(','):g}"
            raise BadCell(f"{quoted(typed)} could mean {either}. Enter it without the comma")
        return number.value()
    *whole, above, below = map(int, re.split("[ /-]", text))
    if above >= below or below not in (2, 4, 8, 16, 32, 64):
        raise BadCell(
            f"{quoted(typed)} is not a fraction of a drawing. Write it like 1 1/2 in, or as a decimal"
        )
    return sum(whole) + above / below


def _unit(word: str, wanted: str, typed: str) -> tuple[Unit, Unit]:
    target, unit = unit_named(wanted), unit_named(word)
    if target and is_ton(word):
        per_area = "ton/in2" if target.quantity == "stress" else "long tons (2,240 lb) or tonnes"
        raise BadCell(f"{quoted(typed)} does not say which kind of ton. Write {per_area}")
    if not target or not unit or unit.quantity != target.quantity:
        example = _EXAMPLES.get(target.quantity) if target else None
        advice = f"Enter {wanted}, or a figure such as {example}" if example else "Enter the number alone"
        measure = f"This is in {wanted}" if wanted else "This has no unit"
        raise BadCell(f"{measure}, so {quoted(typed)} cannot be used. {advice}")
    return unit, target


def read_figure(typed: str, wanted: str) -> Figure:
    """In the `wanted` unit, which a bare number is taken to have. Raises BadCell."""
    found = _FIGURE.fullmatch(plain_marks(typed)) if len(typed) <= MAX_LENGTH else None
    if not found:
        raise BadCell(f"{quoted(typed)} is not a number. Enter one number, such as 12.5")
    sign, word = -1 if found["sign"] == "-" else 1, found["unit"] or ("in" if found["feet"] else "")
    if not word and "/" in found["amount"] and unit_named(wanted):
        example = f", such as {found['amount']} in" if wanted in ("mm", "m") else ", or write it as a decimal"
        raise BadCell(f"{quoted(typed)} has no unit. Give it one{example}")
    if not found["feet"] and (not word or is_spelling_of(word, wanted)):
        return Figure(sign * _amount(found["amount"], typed, imperial=False), False)
    unit, target = _unit(word, wanted, typed)
    amount = _amount(found["amount"], typed, imperial=unit.imperial)
    if found["feet"]:
        if unit.name != "in" or amount >= 12:
            raise BadCell(f"{quoted(typed)} is not feet and inches. Write it like 21' 6\"")
        amount += 12 * _amount(found["feet"], typed, imperial=True)
    scale = unit.size / target.size
    exact = unit.quantity in _EXACT or math.isclose(scale, 10 ** round(math.log10(scale)))
    value = float(f"{sign * amount * scale:.{12 if exact else SIGNIFICANT_FIGURES}g}")
    if not math.isfinite(value):
        raise BadCell(f"{quoted(typed)} is not a number")
    return Figure(value, True)
