"""From a file of cores or steel tests to one sample for the statistics."""

from collections import defaultdict
from typing import Any

from pydantic import ValidationError

from assessment.tables.cores import CORE_FIELDS, CORES
from assessment.tables.reader import folded, read_table
from assessment.tables.reading import Choices, Reading, Row
from assessment.tables.specimens import specimen_data
from assessment.tables.steel import STEEL_TESTS
from engine.bridge.materials import MAX_SPECIMENS, Core
from engine.cs455.samples import LEAST_SPECIMENS

POOLED = "all"


def faults(error: ValidationError) -> list[tuple[str, str]]:
    """The first key of each fault's path, and its message in plain words."""
    found: list[tuple[str, str]] = []
    for each in error.errors():
        path = [str(part) for part in each["loc"] if isinstance(part, str)]
        message = (
            each["msg"].removeprefix("Value error, ").replace("Input should", f"{' '.join(path[-1:])} should")
        )
        found.append((path[0] if path else "", message.strip()))
    return found


def _choose(reading: Reading, key: str, what: str, *, may_pool: bool) -> None:
    """Keep the rows of one structure, location, size or type, since a strength belongs to only one."""
    groups: dict[Any, list[Row]] = defaultdict(list)
    for row in reading.rows:
        groups[folded(row.values.get(key))].append(row)
    asked = reading.choices.answers.get(key)
    if len(groups) < 2 and not (asked and key in reading.matches):
        return
    if may_pool and not asked and max(map(len, groups.values())) < LEAST_SPECIMENS:
        text = f"specimens from {len(groups)} {what} are taken as one set; check that they are alike"
        reading.warn(None, key, text)
        return
    named = {
        f"{value:g}" if isinstance(value := rows[0].values[key], float) else value or "blank": rows
        for rows in groups.values()
    }
    options = {name: f"{len(rows)} in the file" for name, rows in named.items()}
    options |= {POOLED: "take them as one set"} if may_pool else {}
    answer = reading.ask(key, f"The file holds {len(groups)} {what}, and a strength belongs to one.", options)
    if answer in named:
        reading.rows = named[answer]
        kept = {row.number for row in reading.rows} | {None}
        reading.issues = [issue for issue in reading.issues if issue.row in kept or issue.warning]
        reading.note(f"Only the rows with {answer} in column {reading.place(key)} were used.")


def read_sample(data: bytes, choices: Choices, *, steel: bool = False) -> Reading:
    """Cores, unless `steel` is set or the file has yield strengths and none of concrete."""
    # A date plays no part in the statistics, so an ambiguous one is not worth a question.
    choices = Choices(choices.answers, {"tested_on": "", **choices.columns})
    steel = steel or not choices.columns.keys().isdisjoint(("yield", "tensile"))
    reading = read_table(data, STEEL_TESTS if steel else CORES, choices)
    fields = {column.key for column in STEEL_TESTS.columns}
    if not steel and reading.matches.keys().isdisjoint(CORES.one_of) and choices.columns.keys() <= fields:
        other = read_table(data, STEEL_TESTS, choices)
        if "yield" in other.matches:
            reading = other
    _choose(reading, "structure", "structures", may_pool=False)
    _choose(reading, "location", "locations", may_pool=True)
    if reading.kind is STEEL_TESTS:
        _choose(reading, "diameter_mm", "sizes of steel (CS 455 3.8.5)", may_pool=False)
        _choose(reading, "bar_type", "types of steel (CS 455 3.8.5)", may_pool=False)
    if len(reading.rows) > MAX_SPECIMENS:
        reading.refuse(None, "", f"one set may hold {MAX_SPECIMENS} specimens; found {len(reading.rows):,}")
    elif reading.kind is CORES:
        for row in reading.good_rows:
            try:
                Core.model_validate(specimen_data(row, CORE_FIELDS))
            except ValidationError as error:
                for key, message in faults(error):
                    reading.refuse(row, key, message)
    return reading
