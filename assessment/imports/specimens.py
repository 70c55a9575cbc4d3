"""Cores and steel tests. A specimen is known by its set (location, date, size and type) and its label."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from django.db.models import QuerySet

from assessment.audit.writes import Writes
from assessment.evidence.rules import RECORDERS
from assessment.evidence.specimens import details_of, live_sets, merge_specimens, specimen_rows
from assessment.imports.evidence import merge_through, rows_by_structure
from assessment.imports.subject import Outcome, Subject, Target
from assessment.register.models import Structure
from assessment.tables import Reading, Row
from assessment.tables.cores import CORES, bars_text
from assessment.tables.reader import folded
from assessment.tables.steel import STEEL_TESTS
from engine.cs455.samples import LEAST_SPECIMENS

SET_KEYS = {"cores": ("location", "tested_on"), "steel": ("location", "tested_on", "diameter_mm", "bar_type")}
SOURCES = {
    "strength_mpa": ("corrected", "yield", "strength", "tensile"),
    "measured_mpa": ("measured", "load", "strength"),
    "bars": ("bars", "bar_diameter_mm"),
}
SEPARATE, TOGETHER = "separate", "together"


def _key(values: Mapping[str, Any], keys: tuple[str, ...]) -> tuple[Any, ...]:
    return tuple(folded(values.get(key) or None) for key in keys)


def _sets(rows: list[Row], keys: tuple[str, ...]) -> dict[tuple[Any, ...], list[Row]]:
    sets: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in rows:
        sets[_key(row.values, keys)].append(row)
    return sets


def _join_splinters(reading: Reading, rows: list[Row], keys: tuple[str, ...]) -> None:
    """Laboratories give each core its own position, or test a batch over two days. Offer to join them."""
    for alike in _sets(rows, keys[2:]).values():
        places = _sets(alike, ("location",))
        if len(alike) >= LEAST_SPECIMENS > max(map(len, places.values())):
            question = "No location has the five specimens that a strength needs. How are they to be grouped?"
            options = {SEPARATE: "One set for each location", TOGETHER: "One set, with no location"}
            if reading.ask("group.location", question, options, default=SEPARATE) == TOGETHER:
                for row in alike:
                    row.values["location"] = ""
        for place in _sets(alike, ("location",)).values():
            if len(dates := {row.values.get("tested_on") for row in place}) > 1:
                question = "Specimens from one location were tested on different dates. Are they one set?"
                options = {SEPARATE: "One set for each date", TOGETHER: "One set, under the last date"}
                if reading.ask("group.tested_on", question, options, default=SEPARATE) == TOGETHER:
                    for row in place:
                        row.values["tested_on"] = max(filter(None, dates))


def _results(specimens: list[dict[str, Any]]) -> dict[str, Any]:
    return {folded(each["label"]): each.get("strength_mpa") or each.get("measured_mpa") for each in specimens}


def _meet_held_sets(reading: Reading, structure: Structure, rows: list[Row], kind: str) -> None:
    """Keep a file that describes its set less fully, or differently, from making a second copy of it."""
    keys = SET_KEYS[kind]
    stated = tuple(key for key in keys if key in reading.matches)
    held = [(each, details_of(each)) for each in live_sets(structure).filter(kind=kind)]
    for key, members in _sets(rows, keys).items():
        if any(_key(details, keys) == key for _, details in held):
            continue
        results = _results([row.values for row in members])
        twins = [each for each, _ in held if results.items() <= _results(each.specimens).items()]
        namesakes = [
            (each, details)
            for each, details in held
            if _key(details, stated) == _key(members[0].values, stated)
            and not results.keys().isdisjoint(_results(each.specimens))
        ]
        answer = "new"
        if len(namesakes) == 1 and [namesakes[0][0]] == twins:
            answer = str(twins[0].pk)
        elif namesakes:
            question = (
                f"The file does not say fully which set row {members[0].number} belongs to, and "
                f"{structure.reference} already has specimens with these labels. Where do they go?"
            )
            options = {str(each.pk): f"Update {each}" for each, _ in namesakes} | {"new": "A new set"}
            answer = reading.ask(f"set.{members[0].number}", question, options)
        elif twins and len(members) >= 3:
            for row in members:
                advice = "to change a set's location or date, edit it on the Evidence tab"
                reading.refuse(row, "label", f"these results are already held, as {twins[0]}; {advice}")
        for each, details in namesakes:
            for row in members if str(each.pk) == answer else ():
                row.values |= {name: details[name] for name in keys}


def merge(kind: str, target: Target, reading: Reading, later: Writes | None) -> dict[int, Outcome]:
    grouped = rows_by_structure(target, reading)
    for structure, rows in grouped.items():
        _join_splinters(reading, rows, SET_KEYS[kind])
        for members in _sets(rows, SET_KEYS[kind]).values():
            for number, row in enumerate(members, 1):
                if not row.values.get("label"):
                    row.values["label"] = str(number)
                    reading.note("The specimens have no labels, so those of each set are numbered from 1.")
        _meet_held_sets(reading, structure, rows, kind)

    def service(structure: Structure, rows: list[dict[str, Any]]) -> Any:
        return merge_specimens(target.actor, structure, kind, rows, later=later)

    return merge_through(service, reading, grouped, SOURCES)


def core_records(structures: QuerySet[Structure]) -> Iterator[Mapping[str, Any]]:
    for row in specimen_rows(structures, "cores"):
        yield row | {
            "corrected": row["strength_mpa"],
            "measured": row["measured_mpa"],
            "bars": bars_text(row["bars"]),
        }


def steel_records(structures: QuerySet[Structure]) -> Iterator[Mapping[str, Any]]:
    return (row | {"strength": row["strength_mpa"]} for row in specimen_rows(structures, "steel"))


CORE_SUBJECT = Subject(
    CORES,
    RECORDERS,
    partial(merge, "cores"),
    core_records,
    rows_at_once=300,
    derived={"corrected": "strength_mpa", "measured": "measured_mpa"},
)
STEEL_SUBJECT = Subject(
    STEEL_TESTS,
    RECORDERS,
    partial(merge, "steel"),
    steel_records,
    rows_at_once=300,
    derived={"strength": "strength_mpa"},
)
