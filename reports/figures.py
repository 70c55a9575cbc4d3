"""Numbers and dates as a report prints them."""

import datetime
import math
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal

DASH = "–"
#: Groups thousands, and does not break.
THIN = "\u202f"


def _typeset(text: str) -> str:
    """Group a number of five or more digits, and give it a real minus sign unless it shows as zero."""
    whole, point, part = text.lstrip("-").partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", THIN)
    return f"{'−' if text.startswith('-') and float(text) else ''}{whole}{point}{part}"


def _rounded(value: float, places: int, rule: str) -> str:
    whole = Decimal(repr(float(value))).scaleb(places).to_integral_value(rule)
    return _typeset(f"{whole.scaleb(-places):.{places}f}")


def fixed(value: float | None, places: int = 1) -> str:
    return DASH if value is None else _rounded(value, places, ROUND_HALF_UP)


def significant(value: float | None, figures: int = 5) -> str:
    """To so many figures, with no trailing zeros, and never coarser than a whole number."""
    if value is None:
        return DASH
    places = min(max(figures - 1 - math.floor(math.log10(abs(value))), 0), 14) if value else 0
    text = f"{value:.{places}f}"
    return _typeset(text.rstrip("0").rstrip(".") if places else text)


def exact(value: float | None) -> str:
    """A figure that someone entered, as they entered it."""
    return significant(value, 10)


def rounded_down(value: float, places: int) -> str:
    return _rounded(value, places, ROUND_FLOOR)


def factor(value: float | None) -> str:
    """A capacity factor or adequacy, rounded down so that a failure never reads as a pass."""
    return DASH if value is None else rounded_down(value, 0 if value >= 100 else 2)


def day(date: datetime.date | None) -> str:
    return DASH if date is None else f"{date.day} {date:%B %Y}"


def moment(time: datetime.datetime | None) -> str:
    return DASH if time is None else f"{day(time)}, {time:%H:%M %Z}".strip()
