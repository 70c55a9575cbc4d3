"""A table of cores, as laboratories report them."""

import math
import re
from dataclasses import replace

from assessment.tables.grid import as_text
from assessment.tables.headings import parse_heading, words_of
from assessment.tables.kinds import Column, Kind
from assessment.tables.reading import Reading, Row
from assessment.tables.specimens import (
    EXCLUDED,
    LABORATORY,
    LOCATION,
    NEGATIVES,
    STRUCTURE,
    TESTED_ON,
    check_specimens,
    doubt_last_rows,
    label_column,
)
from engine.errors import quoted

#: What a row holds of the bridge file's core, besides its label.
CORE_FIELDS = ("strength_mpa", "measured_mpa", "diameter_mm", "length_mm", "bars", "axial_bar", "excluded")
CORE_LIMITS = (2, 150)
_CORE_WORDS = "core cores concrete compressive compression crushing comp test result value strength"
_SIZE_WORDS = "core specimen sample mean average avg av measured nominal"
_BAR = re.compile(r"(\d+(?:\.\d+)?)\s*(?:mm)?\s*(?:@|at)\s*(\d+(?:\.\d+)?)\s*(?:mm)?")


def _strength(key: str, title: str, names: str, fillers: str = "", help: str = "") -> Column:
    return Column(key, title, "number", names, f"{_CORE_WORDS} {fillers}", "MPa", CORE_LIMITS, help=help)


def _plain_strength(reading: Reading) -> str:
    """What a column headed only “Strength” holds. With the means to correct it in the file, never guess."""
    place = reading.place("strength")
    group = words_of(reading.groups[reading.matches["strength"]])
    heading = parse_heading(reading.headings[reading.matches["strength"]])[0]
    signs = {"measured", "uncorrected", "diameter", "dia", "length", "ratio"} & (
        group | heading | words_of(" ".join(reading.unread)) | words_of(reading.preamble)
    )
    sized = reading.has("diameter_mm", "length_mm", "measured", "load", "bars", "bar_diameter_mm")
    if sized or signs or reading.choices.answers.get("strength"):
        question = f"Does column {place} hold measured strengths, or corrected in-situ cube strengths?"
        options = {"measured": "Measured: correct them for shape and bars", "corrected": "Corrected already"}
        return reading.ask("strength", question, options) or "corrected"
    reading.note(
        f"With no core sizes in the file, column {place} was read as corrected in-situ cube strength."
    )
    return "corrected"


def bars_text(bars: list[dict[str, float]]) -> str:
    """Transverse bars as their column holds them."""
    return "; ".join(f"{as_text(bar['diameter_mm'])} @ {as_text(bar['end_distance_mm'])}" for bar in bars)


def _bars(reading: Reading, row: Row) -> list[dict[str, float]]:
    values, pairs = row.values, []
    text = (values.get("bars") or "").casefold()
    for part in re.split(r";|,\s+", text) if text not in NEGATIVES else ():
        if found := _BAR.fullmatch(part.strip()):
            pairs.append((float(found[1]), float(found[2])))
        else:
            reading.refuse(
                row, "bars", f"{quoted(part)} is not a bar; expected diameter @ distance, as 12 @ 30"
            )
    single = values.pop("bar_diameter_mm", None), values.pop("bar_distance_mm", None)
    if single[0] and single[1] is not None:
        pairs.append(single)
    elif any(single) and row.sound:
        key = "bar_diameter_mm" if single[0] else "bar_distance_mm"
        reading.refuse(row, key, "a bar needs both its diameter and its distance to the nearer end")
    return [{"diameter_mm": diameter, "end_distance_mm": distance} for diameter, distance in pairs]


def _settle_cores(reading: Reading) -> None:
    """Leave each row with `strength_mpa` or `measured_mpa`, and never both."""
    plain = ""
    if reading.has("strength") and not reading.has("corrected"):
        plain = _plain_strength(reading)
    elif reading.has("strength"):
        reading.note(
            f"Column {reading.place('strength')} was not used, since the file has corrected strengths."
        )
    for row in reading.rows:
        values = row.values
        found = {key: values.pop(key, None) for key in reading.kind.one_of}
        if plain and found[plain] is None:
            found[plain] = found["strength"]
        if {"bars", "bar_diameter_mm", "bar_distance_mm"} & values.keys():
            values["bars"] = _bars(reading, row)
        corrected, measured, diameter = found["corrected"], found["measured"], values.get("diameter_mm")
        if corrected is None and measured is None and found["load"] is not None and diameter:
            measured = round(found["load"] * 1000 / (math.pi * diameter**2 / 4), 3)
            reading.note(
                f"Measured strength is the load in column {reading.place('load')} over the core's area."
            )
            if not CORE_LIMITS[0] <= measured <= CORE_LIMITS[1]:
                reading.refuse(row, "load", f"it gives {measured:g} MPa; expected 2 to 150 MPa")
        if corrected is not None and measured is not None:
            reading.note(
                "Where a core has both strengths, the corrected one is used, and not corrected again."
            )
        values["strength_mpa"], values["measured_mpa"] = corrected, measured if corrected is None else None
        if not row.sound or corrected is not None:
            continue
        if measured is None and found["load"] is None:
            key = next(key for key in reading.kind.one_of if key in reading.matches)
            reading.refuse(row, key, "there is no strength; give one, or delete the row")
        elif not (diameter and values.get("length_mm")):
            given = "load" if found["load"] is not None else "strength" if plain else "measured"
            reading.refuse(
                row, given, "a measured result needs the core's diameter and length, to be corrected"
            )


CORES = Kind(
    "cores",
    "Cores",
    (
        STRUCTURE,
        LOCATION,
        LABORATORY,
        TESTED_ON,
        label_column("Core", "cores"),
        _strength(
            "corrected",
            "Corrected in-situ cube strength",
            "corrected, insitu, equivalent cube, estimated cube, fis, fc is, fcu is, eics",
            "corrected insitu cube estimated est equivalent equiv fc fcu",
            "Give this or the measured strength. It is not corrected again.",
        ),
        _strength(
            "measured",
            "Measured strength",
            "measured, uncorrected, as tested, raw",
            "fc",
            "As tested. It is corrected for shape and bars, so it needs the diameter and length.",
        ),
        replace(
            _strength("strength", "Strength", "fc, fcu, fcui, f c, f cu, result, MPa", "cube fc fcu"),
            written=False,
        ),
        Column(
            "load",
            "Failure load",
            "number",
            "load, force, strength",
            f"{_CORE_WORDS} failure maximum max ultimate peak at",
            "kN",
            (1, 10_000),
            written=False,
        ),
        Column("diameter_mm", "Diameter", "number", "dia, diam, d", _SIZE_WORDS, "mm", (25, 300)),
        Column(
            "length_mm",
            "Length",
            "number",
            "tested length, height, len, l, h",
            f"{_SIZE_WORDS} as tested prepared after preparation capping capped grinding",
            "mm",
            (25, 600),
            help="As tested, after preparation.",
        ),
        Column(
            "bars", "Transverse bars", help="Diameter @ distance to the nearer end, in mm: 12 @ 30; 10 @ 45"
        ),
        Column(
            "bar_diameter_mm",
            "Bar diameter",
            "number",
            "bar dia, bar size, rebar diameter",
            "",
            "mm",
            (0, 75),
            written=False,
        ),
        Column(
            "bar_distance_mm",
            "Bar distance",
            "number",
            "rebar distance",
            "to from nearer nearest end",
            "mm",
            (0, 300),
            written=False,
        ),
        Column("axial_bar", "Bar along the axis", "flag", "longitudinal bar", help="Yes rejects the core."),
        EXCLUDED,
    ),
    identity=("structure", "location", "tested_on", "label"),
    one_of=("strength", "corrected", "measured", "load"),
    label="label",
    rules=(check_specimens, doubt_last_rows, _settle_cores),
)
