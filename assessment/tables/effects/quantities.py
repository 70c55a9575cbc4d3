"""Put every figure into kN and m. The headings N, M and T are also names of units, so none is assumed."""

import re

from assessment.tables.effects.layouts import FORCES, source
from assessment.tables.reading import Reading
from engine.errors import quoted
from engine.units import unit_named

_FORCE_UNITS = ("kN", "N", "MN", "kgf", "tonnes", "lbf", "kip")
_MOMENT_UNITS = ("kNm", "Nm", "Nmm", "MNm", "kNmm", "kgf-m", "tf-m", "lbf-in", "lbf-ft", "kip-in", "kip-ft")
#: The units that are offered. The first is the bridge file's.
_OFFERED = {
    "at_m": ("m", "mm", "cm", "ft", "in"),
    "n_kn": _FORCE_UNITS,
    "v_kn": _FORCE_UNITS,
    "m_knm": _MOMENT_UNITS,
    "t_knm": _MOMENT_UNITS,
}
_SHARES = {"fraction": "A fraction of the element's length", "%": "A percentage of the element's length"}
_TON = re.compile(r"(m?)ton[sf]?(?:[\W_]*(mm|cm|m|in|ft))?|(in|ft)[\W_]*ton[sf]?", re.IGNORECASE)
_TONS = {
    "tonne": "A tonne, of 1,000 kg",
    "long": "A long ton, of 2,240 lb",
    "short": "A short ton, of 2,000 lb",
}
_IN_A_TON = {"tonne": ("tonne", 1), "long": ("lbf", 2240), "short": ("lbf", 2000)}


def _size(name: str) -> float:
    unit = unit_named(name)
    assert unit
    return unit.size


def _multiple(reading: Reading, key: str, name: str) -> float | None:
    """Of the bridge file's unit. None if the name is no unit of this field."""
    own, unit = unit_named(_OFFERED[key][0]), unit_named(name)
    assert own
    if not (ton := _TON.fullmatch(name.strip())):
        return unit.size / own.size if unit and unit.quantity == own.quantity else None
    arm = (ton[2] or ton[3] or "").lower()
    if own.quantity != ("moment" if arm else "force"):
        return None
    metric = ton[1] or arm.endswith("m")
    kind = "tonne" if metric else reading.ask("ton", f"Which ton is meant by {quoted(name)}?", _TONS)
    force, count = _IN_A_TON[kind or "tonne"]
    return _size(force) * count * (_size(arm) if arm else 1) / own.size


def column_unit(reading: Reading, key: str) -> str:
    """From the heading's brackets or its last word; else the user's answer. Empty if no cell needs one."""
    heading = reading.headings[reading.matches[key]]
    brackets = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
    word = brackets[-1].strip() if brackets else "".join(re.split(r"[\s_,]+", heading)[1:][-1:])
    # In “Axial force N” the N may be a symbol, and so may the T of “Force T”.
    if (brackets or word.upper() not in ("N", "T")) and _multiple(reading, key, word):
        return unit.name if (unit := unit_named(word)) and not _TON.fullmatch(word) else word
    if key == "at_m" and word == "%":
        return word
    question = f"What is the unit of column {reading.place(key)}? Convert the column if it is none of these."
    options = {each: each for each in _OFFERED[key]} | (_SHARES if key == "at_m" else {})
    return reading.ask(f"unit.{key}", question, options)


def _convert(reading: Reading, key: str) -> None:
    rows = [row for row in reading.rows if row.values[key] is not None]
    if key == "at_m":
        rows = [row for row in rows if source(row).share is None and not source(row).by_node]
    bare = column_unit(reading, key) if any(key not in source(row).units for row in rows) else ""
    names = {source(row).units.get(key, bare) for row in rows}
    multiples = {name: _multiple(reading, key, name) for name in sorted(names)}
    for row in rows:
        name = source(row).units.get(key, bare)
        if key == "at_m" and name in _SHARES:
            source(row).share = row.values[key] / (100 if name == "%" else 1)
        elif multiple := multiples[name]:
            row.values[key] = float(f"{row.values[key] * multiple:.10g}")
        elif name:
            expected = f"expected a unit such as {_OFFERED[key][0]}"
            reading.refuse(row, key, f"the figure is followed by {quoted(name)}; {expected}")
    shown = {_SHARES.get(name, "").lower() or name for name in names if name}
    reading.units[key] = " and ".join(sorted(shown))


def settle_units(reading: Reading) -> None:
    for key in ("at_m", *FORCES):
        if key in reading.matches:
            _convert(reading, key)
