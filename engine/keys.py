"""The keys of bridge files and loading sets, which end in their units."""

import re

from engine.errors import Problem, dotted

SUFFIXES = {
    "mm": "mm", "mm2": "mm²", "mm3": "mm³", "mm4": "mm⁴", "mm2_m": "mm²/m", "mm2_mm": "mm²/mm",
    "m": "m", "m2": "m²", "m3": "m³", "m4": "m⁴", "per_m": "per m", "rad_m": "rad/m",
    "mpa": "MPa", "gpa": "GPa", "kpa": "kPa",
    "kn": "kN", "kn_m": "kN/m", "kn_mm": "kN/mm", "kn_m2": "kN/m²", "kn_m3": "kN/m³",
    "knm": "kNm", "knm_m": "kNm/m", "knm_rad": "kNm/rad", "knm2": "kNm²",
    "kg_m3": "kg/m³", "tonnes": "t", "deg": "°", "rad": "rad", "pct": "%", "mv": "mV",
    "hours": "hours", "days": "days", "years": "years", "microstrain": "µε",
}  # fmt: skip


def _suffix(key: str) -> str:
    return max((each for each in SUFFIXES if key.endswith(f"_{each}")), key=len, default="")


def unit_of(key: str) -> str:
    return SUFFIXES.get(_suffix(key), "")


def without_unit(key: str) -> str:
    return key.removesuffix(f"_{_suffix(key)}")


def with_unit(figures: str, unit: str) -> str:
    return f"{figures}{unit}" if unit in ("", "%", "°") else f"{figures} {unit}"


def humanised(key: str) -> str:
    return without_unit(key).replace("_", " ").capitalize()


def place_in_words(field: str) -> str:
    """A dotted path, as “Sections › strip › Bars › no. 1 › Depth”. The names that a user gave stay as typed."""
    words, named = [], False
    for key, index in re.findall(r"([^.\[\]]+)|\[(\d+)\]", field):
        words.append(f"no. {int(index) + 1}" if index else key if named else humanised(key))
        named = not named and key in ("materials", "sections")
    return " › ".join(words)


def problem_in_words(problem: Problem) -> str:
    """For a page. One that has a line is about a file, whose own keys are the way to find it."""
    if problem.line or not problem.path:
        return str(problem)
    return f"{place_in_words(dotted(problem.path))}: {problem.message}"
