"""Units as people write them, in headings and beside numbers."""

import functools
import re
import unicodedata
from typing import NamedTuple

POUND_N, KILOGRAM_N, INCH_MM = 4.4482216152605, 9.80665, 25.4


class Unit(NamedTuple):
    name: str
    quantity: str
    #: In N, mm and MPa.
    size: float


_SPELLINGS = {
    Unit("MPa", "stress", 1): "mpa n/mm2 nmm2 nmm-2 n/sqmm mn/m2 newtons/mm2 megapascals",
    Unit("kPa", "stress", 1e-3): "kpa kn/m2",
    Unit("GPa", "stress", 1e3): "gpa kn/mm2",
    Unit("psi", "stress", POUND_N / INCH_MM**2): "psi lbf/in2 lb/in2 lbs/in2 lb/sqin lbs/sqin lbf/sqin",
    Unit("ksi", "stress", 1000 * POUND_N / INCH_MM**2): "ksi kip/in2",
    Unit("tonf/in²", "stress", 2240 * POUND_N / INCH_MM**2): "tonf/in2 ton/in2 tons/in2 tons/sqin tsi",
    Unit("kgf/cm²", "stress", KILOGRAM_N / 100): "kgf/cm2 kg/cm2 kp/cm2 ksc kg/sqcm",
    Unit("kgf/mm²", "stress", KILOGRAM_N): "kgf/mm2 kg/mm2 kp/mm2",
    Unit("kN", "force", 1e3): "kn",
    Unit("N", "force", 1): "n",
    Unit("lbf", "force", POUND_N): "lbf lb lbs",
    Unit("kgf", "force", KILOGRAM_N): "kgf kg kgs",
    Unit("tonnes", "force", 1000 * KILOGRAM_N): "t te tf tonne tonnes",
    Unit("kNm", "moment", 1e6): "knm kn-m",
    Unit("mm", "length", 1): "mm millimetres millimeters",
    Unit("cm", "length", 10): "cm centimetres",
    Unit("m", "length", 1e3): "m metre metres meters",
    Unit("km", "length", 1e6): "km",
    Unit("in", "length", INCH_MM): "in ins inch inches",
    Unit("ft", "length", 12 * INCH_MM): "ft feet foot",
    Unit("m³", "volume", 1e9): "m3 cum",
    Unit("%", "share", 1): "% pct percent percentage",
    Unit("°", "angle", 1): "° deg degrees",
}
_BY_SPELLING = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# Column names in programs write N/mm2 as n_mm2.
_BY_SPELLING |= {
    spelling.replace("/", ""): unit for spelling, unit in _BY_SPELLING.items() if "/" in spelling
}
_NOISE = re.compile(r"[\s_.^*·()\[\]{}]")


def _plain(text: str) -> str:
    # "Â²" is what is left of a superscript after a UTF-8 file is opened and saved as Windows text.
    plain = (
        unicodedata.normalize("NFKC", text.replace("Â", "").replace("º", "°")).casefold().replace("−", "-")
    )
    return _NOISE.sub("", re.sub(r"[\s_]per[\s_]", "/", plain))


@functools.lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit | None:
    return _BY_SPELLING.get(_plain(text))


def units_like(unit: Unit) -> list[Unit]:
    return [each for each in _SPELLINGS if each.quantity == unit.quantity]


def units_in(text: str) -> set[Unit]:
    """The units that running text names, apart from those that are also words."""
    words = (word.strip(".") for word in re.split(r"[\s,;:=()\[\]]+", text))
    return {
        unit for word in words if word.lower() not in ("in", "n", "t", "te") and (unit := unit_named(word))
    }


def is_spelling_of(typed: str, unit: str) -> bool:
    """Whether it is a way to write a unit that is printed so, even one that no table is read in."""
    known = unit_named(unit)
    return unit_named(typed) == known if known else _plain(typed) == _plain(unit)
