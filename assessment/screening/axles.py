"""Axle weights and spacings as hauliers write them. A weight's unit is never guessed."""

import re
from dataclasses import dataclass

from engine.bridge.traffic import OwnVehicle
from engine.errors import InputError, Problem
from engine.numbers import read_number, tidy
from engine.units import is_spelling_of, unit_named
from reports.screening import Units

NAME = "Abnormal load"
KN_PER_TONNE = 9.80665
MOST_AXLES, LONGEST_M, LONGEST_TEXT = 40, 200, 2_000
UNITS = ("t", "kN", "kg")
#: No abnormal load has only axles this light, in kN, and many have them in tonnes.
_LIGHT_KN = 30
#: The most that the Authorised Weight Regulations 1998 allow, in tonnes, by the number of axles and on any one.
_ORDINARY_GROSS_T, _ORDINARY_AXLE_T = {2: 18, 3: 26, 4: 38, 5: 40, 6: 44}, 11.5

_LABEL = re.compile(
    r"\b(?:axles?|spacings?|gaps?)\s*(?:no\.?\s*)?\d{1,2}(?:\s*(?:-|to)\s*\d{1,2})?\s*[:=\t]", re.I
)
_HEADING = re.compile(r"\A\s*(?:axle|weight|load|spacing)[^\d:\n\t]{0,40}[:\n\t]", re.I)
_TIMES = re.compile(r"(?<=[\da-z])[ ]*[x×*@][ ]*(?=[\d.])", re.I)
_UNIT_GAP = re.compile(r"(?<=\d) +(?=(?:te?|tonnes?|tons?|kn|kgs?|lbs?|[cm]?m|metres?|ft)\b)", re.I)
_SEPARATOR = re.compile(r"[^\S\t]*(?:[;/|+\t]|,(?!\d)|(?<!\d),| - )[^\S\t]*|[^\S\t]+")
_FIGURE = re.compile(r"(\d*\.?\d+|\d+,\d{1,3})([a-z]*)\.?", re.I | re.A)


@dataclass(frozen=True)
class _Kind:
    field: str
    noun: str
    units: tuple[str, ...]
    base: str
    low: float
    high: float

    def unit(self, word: str) -> str:
        return next((name for name in self.units if is_spelling_of(word, name)), "")

    def place(self, number: int) -> str:
        return f"{self.noun} {number}" + (
            f" (axles {number} to {number + 1})" if self.noun == "spacing" else ""
        )


_WEIGHTS = _Kind("axles", "axle", UNITS, "kN", 1, 1_000)
_SPACINGS = _Kind("spacings", "spacing", ("m", "mm", "cm"), "m", 0.3, 50)


def _size(name: str) -> float:
    """In kN or m."""
    unit = unit_named(name)
    assert unit
    return unit.size / 1e3


def _entries(text: str) -> list[str]:
    """Where commas alone part the figures they are separators; beside any other, they belong to the figure."""
    text = _UNIT_GAP.sub("", _TIMES.sub("*", _LABEL.sub(" ", text))).strip().strip("[]").strip().rstrip(",;")
    parts = _SEPARATOR.split(text) if text else []
    if len(parts) == 1 or any(part.count(",") > 1 or ("," in part and "." in part) for part in parts):
        return [each for part in parts for each in part.split(",")]
    return parts


def _repeated(entry: str) -> list[str]:
    """`4 x 12` is four of 12. The count comes second only if the first cannot be one."""
    first, times, second = entry.partition("*")
    count, figure = (first, second) if first.isdecimal() else (second, first)
    return [figure] * int(count) if times and re.fullmatch("[1-9][0-9]?", count) else [entry]


def _value(kind: _Kind, entry: str, unit: str) -> float:
    """In kN or m. The message of a ValueError follows the name of the axle."""
    if not (found := _FIGURE.fullmatch(entry)):
        raise ValueError(f"is “{entry[:30]}”, which is not a positive number" if entry else "is empty")
    digits, word = found.groups()
    if word and not kind.unit(word):
        raise ValueError(f"is in “{word[:12]}”; expected {', '.join(kind.units)}")
    unit = kind.unit(word) or unit
    if re.search(r",\d{3}", digits) and unit not in ("kg", "mm"):
        raise ValueError(
            f"is “{digits}”, which could be read two ways; use a decimal point, or part them with a space"
        )
    size, typed = _size(unit), read_number(digits).value()
    if not kind.low <= typed * size <= kind.high:
        limits = f"{kind.low / size:,.3g} to {kind.high / size:,.0f} {unit}".replace("1e+03", "1,000")
        raise ValueError(f"is {digits[:20]} {unit}; expected {limits}, so check the figure and its unit")
    return round(typed * size, 6)


def _common_unit(kind: _Kind, entries: list[str], stated: set[str], default: str) -> str:
    """That of the figures which have none of their own; if all have, that of the first."""
    own = [found[2] for each in entries if (found := _FIGURE.fullmatch(each))]
    units = sorted(stated | {kind.unit(word) for word in own} - {""})
    if all(own):
        return (kind.unit(own[0]) if own else "") or kind.base
    if len(units) > 1:
        bare = next(
            n for n, each in enumerate(entries, 1) if (found := _FIGURE.fullmatch(each)) and not found[2]
        )
        raise InputError(
            f"{kind.place(bare)} has no unit, and both {units[0]} and {units[1]} are given", (kind.field,)
        )
    if not units and not default:
        raise InputError(
            "say whether the axle weights are in tonnes or kN; the unit is never guessed", ("unit",)
        )
    return units[0] if units else default


def _split(kind: _Kind, text: str, unit: str, default: str) -> tuple[list[str], str]:
    """The entries, and the unit of those that have none."""
    if len(text) > LONGEST_TEXT:
        raise InputError(f"expected at most {LONGEST_TEXT:,} characters", (kind.field,))
    text, stated = tidy(text.replace("\ufeff", "")).replace("\r", ""), {unit} - {""}
    if heading := _HEADING.match(text):
        words, text = re.findall("[a-z]+", heading[0], re.I), text[heading.end() :]
        stated |= {kind.unit(word) for word in words} - {""}
        if other := {"ton", "tons", "lb", "lbs", "ft", "feet", "inches"} & {word.lower() for word in words}:
            raise InputError(
                f"the heading says “{min(other)}”; expected {', '.join(kind.units)}", (kind.field,)
            )
    entries = [each for entry in _entries(text) for each in _repeated(entry)]
    if len(entries) > MOST_AXLES:
        raise InputError(f"expected at most {MOST_AXLES} axles; found {len(entries)} figures", (kind.field,))
    return entries, _common_unit(kind, entries, stated, default)


def _read(kind: _Kind, text: str, unit: str, default: str, problems: list[Problem]) -> list[float]:
    (entries, unit), values = _split(kind, text, unit, default), []
    for number, entry in enumerate(entries, 1):
        try:
            values.append(_value(kind, entry, unit))
        except ValueError as error:
            values.append(0)
            problems.append(Problem(f"{kind.place(number)} {error}", (kind.field,)))
    return values


def read_vehicle(
    axles: str,
    spacings: str,
    unit: str = "",
    *,
    default: str = "",
    track_m: float | None = None,
    wheels: int | None = None,
) -> OwnVehicle:
    """`unit` is one that the user chose for the weights. `default` serves only where no unit is stated at all."""
    problems: list[Problem] = []
    weights, gaps = (
        _read(_WEIGHTS, axles, unit, default, problems),
        _read(_SPACINGS, spacings, "", "m", problems),
    )
    count = len(weights)
    if not weights:
        problems.append(Problem("give the weight of each axle, from the front", ("axles",)))
    elif len(gaps) != count - 1:
        fault = (
            f"axle {len(gaps) + 2} has none before it"
            if len(gaps) < count
            else f"spacing {count} has no axle after it"
        )
        needs = (
            "1 axle needs no spacing"
            if count == 1
            else f"{count} axles need {count - 1} spacing{'s' * (count > 2)}"
        )
        problems.append(Problem(f"{needs}; found {len(gaps)}, so {fault}", ("spacings",)))
    elif sum(gaps) > LONGEST_M:
        problems.append(
            Problem(f"the axles spread over {sum(gaps):g} m; expected at most {LONGEST_M} m", ("spacings",))
        )
    if track_m is not None and not 1 <= track_m <= 8:
        problems.append(Problem("expected 1 to 8 m between the outer wheels", ("track_m",)))
    if wheels is not None and not 2 <= wheels <= 8:
        problems.append(Problem("expected 2 to 8 wheels on each axle", ("wheels",)))
    if problems:
        raise InputError(problems)
    return OwnVehicle(
        name=NAME, axles_kn=tuple(weights), spacings_m=tuple(gaps), track_m=track_m, wheels=wheels or 2
    )


def units_typed(axles: str, spacings: str, unit: str) -> Units:
    """Those of a vehicle that `read_vehicle` has accepted."""
    weight, length = _split(_WEIGHTS, axles, unit, "kN")[1], _split(_SPACINGS, spacings, "", "m")[1]
    return Units(weight, _size(weight), length, _size(length))


def gross_tonnes(vehicle: OwnVehicle) -> float:
    return sum(vehicle.axles_kn) / KN_PER_TONNE


def summary(vehicle: OwnVehicle) -> str:
    count, weight = len(vehicle.axles_kn), f"{gross_tonnes(vehicle):,.1f} t ({sum(vehicle.axles_kn):,.0f} kN)"
    return (
        f"{weight} on 1 axle"
        if count == 1
        else f"{weight} on {count} axles over {sum(vehicle.spacings_m):.2f} m"
    )


def caution(vehicle: OwnVehicle) -> str:
    """A warning where the weights look like tonnes that were given as kN."""
    if max(vehicle.axles_kn) > _LIGHT_KN:
        return ""
    return (
        f"The whole vehicle weighs only {gross_tonnes(vehicle):.1f} t. If its weights were tonnes and not kN, "
        "this screening does not apply to it."
    )


def ordinary(vehicle: OwnVehicle) -> str:
    """What to say of a vehicle whose weights may be those of a lawful lorry, and otherwise nothing."""
    count = len(vehicle.axles_kn)
    gross = _ORDINARY_GROSS_T.get(min(count, max(_ORDINARY_GROSS_T)), 0)
    heaviest = max(vehicle.axles_kn) / KN_PER_TONNE
    if caution(vehicle) or round(gross_tonnes(vehicle), 2) > gross or round(heaviest, 2) > _ORDINARY_AXLE_T:
        return ""
    return (
        f"The vehicle is within the ordinary limits of {gross} t on {count} axles and {_ORDINARY_AXLE_T} t on one. "
        "If it also meets the other rules on axles and spacings in the Authorised Weight Regulations, which are not "
        "checked here, it is normal traffic, and each approved capacity and weight limit decides. Screening takes it "
        "as an abnormal load with normal traffic beside it, which can be more severe."
    )
