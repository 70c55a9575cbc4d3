"""A table of tests on reinforcement or tendons."""

from typing import Any

from assessment.tables.kinds import Column, Kind
from assessment.tables.reading import Reading
from assessment.tables.specimens import (
    EXCLUDED,
    LABORATORY,
    LOCATION,
    STRUCTURE,
    TESTED_ON,
    check_specimens,
    doubt_last_rows,
    label_column,
)

#: What a row holds of the bridge file's specimen, besides its label.
STEEL_FIELDS = ("strength_mpa", "excluded")
STEEL_LIMITS = (100, 2_500)
_STEEL_WORDS = "steel bar test result value measured actual strength stress"


def _settle_steel(reading: Reading) -> None:
    """Leave each row with `strength_mpa`. A bar's tensile strength is never taken for its yield strength."""
    found = [key for key in reading.kind.one_of if reading.has(key)] or [
        *reading.matches.keys() & reading.kind.one_of
    ]
    key = found[0]
    if "tensile" in found:
        question = f"Column {reading.place('tensile')} holds tensile strengths. What steel was tested?"
        options = {
            "reinforcement": "Reinforcement: yield strength counts",
            "tendon": "Tendons: tensile strength counts",
        }
        answer = reading.ask("steel", question, options, default="" if key == "tensile" else "reinforcement")
        if answer == "reinforcement" and key == "tensile":
            reading.refuse(None, key, "reinforcement needs its yield strength or proof stress (CS 455 3.8.7)")
        key = "tensile" if answer == "tendon" else key
        reading.note(f"The strength used is that in column {reading.place(key)}.")
    if found == ["strength"]:
        reading.note(
            f"Column {reading.place(key)} was read as the yield strength of bars, "
            "or the tensile strength of tendons."
        )
    for row in reading.rows:
        given: dict[str, Any] = {each: row.values.pop(each, None) for each in reading.kind.one_of}
        row.values["strength_mpa"] = given[key]
        if row.sound and given[key] is None:
            reading.refuse(row, key, "there is no strength; give one, or delete the row")


STEEL_TESTS = Kind(
    "steel-tests",
    "Steel tests",
    (
        STRUCTURE,
        LOCATION,
        LABORATORY,
        TESTED_ON,
        label_column("Specimen", "bar, test, coupon"),
        Column(
            "diameter_mm",
            "Bar size",
            "number",
            "diameter, dia, size, d",
            "bar nominal",
            "mm",
            (3, 75),
            help="The nominal diameter. Each size forms its own set.",
        ),
        Column("bar_type", "Bar type", names="type, steel type, grade", help="Each type forms its own set."),
        Column(
            "yield",
            "Yield strength",
            "number",
            "yield, proof, fy, f y, re, reh, rel, rp0 2, rp",
            f"{_STEEL_WORDS} yield proof point upper lower or fy re reh rp0 0 2",
            "MPa",
            STEEL_LIMITS,
            written=False,
        ),
        Column(
            "strength",
            "Strength",
            "number",
            "result, MPa",
            "steel bar test",
            "MPa",
            STEEL_LIMITS,
            help="The yield strength or proof stress of a bar, or the tensile strength of a tendon.",
        ),
        Column(
            "tensile",
            "Tensile strength",
            "number",
            "tensile, ultimate, uts, rm, fu, fpu, breaking",
            f"{_STEEL_WORDS} ultimate tensile rm uts",
            "MPa",
            STEEL_LIMITS,
            written=False,
        ),
        EXCLUDED,
    ),
    identity=("structure", "location", "tested_on", "diameter_mm", "bar_type", "label"),
    one_of=("yield", "strength", "tensile"),
    label="label",
    rules=(check_specimens, doubt_last_rows, _settle_steel),
)
