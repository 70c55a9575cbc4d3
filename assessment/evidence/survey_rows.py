"""Surveys as flat rows, for imports and exports. A row holds each value under the name of its kind of survey."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from assessment.accounts.models import User
from assessment.audit.writes import Writes
from assessment.evidence import surveys
from assessment.evidence.models import Survey
from assessment.evidence.rules import RECORDERS, Merged, folded
from assessment.evidence.surveys import MEASURES
from assessment.register.access import require_role
from assessment.register.models import Structure
from engine.errors import InputError, Problem

Data = dict[str, Any]
Rows = list[tuple[Mapping[str, Any], Merged]]
#: The key under which a row gives the `basis` of each kind that has one.
BASIS_KEYS = {"chloride": "chloride_basis", "half_cell": "electrode"}


def _detail_keys(kind: str) -> dict[str, str]:
    """A survey's own values that a row may repeat: the key of each in the row."""
    keys = {"basis": BASIS_KEYS.get(kind, ""), "cover_mm": "cover_mm"}
    return {name: key for name, key in keys.items() if name in MEASURES[kind].details}


def survey_rows(survey: Survey) -> Iterator[Data]:
    shared = {"location": survey.location, "surveyed_on": survey.surveyed_on}
    shared |= {key: getattr(survey, name) for name, key in _detail_keys(survey.kind).items()}
    for reading in survey.readings:
        yield shared | {survey.kind if key == "value" else key: value for key, value in reading.items()}


def _point(reading: Mapping[str, Any]) -> tuple[Any, ...]:
    return folded(reading.get("label", "")), *map(reading.get, ("position_m", "offset_m", "depth_mm"))


def _change(outcome: Merged, key: str, old: Any, new: Any) -> None:
    if old != new:
        outcome.changes[key] = (old, new)
        outcome.action = "new" if outcome.action == "new" else "changed"


def _details(survey: Survey, rows: Rows) -> Data:
    found: Data = {}
    for name, key in _detail_keys(survey.kind).items():
        for row, outcome in (each for each in rows if each[0].get(key) not in (None, "")):
            if found.setdefault(name, row[key]) != row[key]:
                outcome.problems.append(Problem("an earlier row of this survey gives another", (key,)))
            elif survey.pk:
                _change(outcome, key, getattr(survey, name), row[key])
    return found


def _readings(survey: Survey, rows: Rows) -> tuple[list[Data], dict[int, Merged]]:
    """The survey's readings with these rows in them, and the row behind each. Those at one point pair in order."""
    readings, sources = list(survey.readings), {}
    held, seen = defaultdict(list), Counter[tuple[Any, ...]]()
    for index, each in enumerate(readings):
        held[_point(each)].append(index)
    for row, outcome in rows:
        reading = {key: row[key] for key in MEASURES[survey.kind].columns if row.get(key) not in (None, "")}
        point, value = _point(reading), row[survey.kind]
        if seen[point] < len(held[point]):
            index = held[point][seen[point]]
            _change(outcome, survey.kind, readings[index]["value"], value)
            readings[index] = readings[index] | {"value": value}
        else:
            index, outcome.action = len(readings), "new"
            readings.append(reading | {"value": value})
        seen[point] += 1
        sources[index] = outcome
    return readings, sources


def _merge(survey: Survey, rows: Rows) -> Data:
    """The survey's new values. A problem goes to the row that it came from or, failing that, to all."""
    readings, sources = _readings(survey, rows)
    before = surveys.values_of(survey)
    try:
        return surveys.checked(survey.kind, before | _details(survey, rows) | {"readings": readings})
    except InputError as error:
        keys = _detail_keys(survey.kind) | {"value": survey.kind, "readings": survey.kind}
        for problem in error.problems:
            own = sources.get(index) if isinstance(index := (*problem.path, "", "")[1], int) else None
            key = str(problem.path[-1])
            for outcome in [own] if own else (each for _, each in rows):
                outcome.problems.append(Problem(problem.message, (keys.get(key, key),)))
        return before


def merge_readings(
    actor: User, structure: Structure, rows: Sequence[Mapping[str, Any]], *, later: Writes | None = None
) -> list[Merged]:
    """Add readings, or update those at the same point of the same survey. None is ever removed.

    Without `later`, it only says what would happen. `later` takes the rows only if all are sound.
    """
    require_role(actor, structure, *RECORDERS)
    known = {(e.kind, folded(e.location), e.surveyed_on): e for e in surveys.live_surveys(structure)}
    outcomes, grouped = [Merged() for _ in rows], defaultdict[Any, Rows](list)
    for row, outcome in zip(rows, outcomes, strict=True):
        if not (kinds := [kind for kind in MEASURES if row.get(kind) is not None]):
            outcome.problems.append(Problem("there is no reading; give one, or delete the row"))
        for kind in kinds:
            key = (kind, folded(row["location"]), row["surveyed_on"])
            if key not in known:
                known[key] = Survey(
                    structure=structure,
                    kind=kind,
                    location=row["location"],
                    surveyed_on=key[2],
                    created_by=actor,
                )
            grouped[key].append((row, outcome))
    merged = [(known[key], _merge(known[key], own)) for key, own in grouped.items()]
    if later and not any(each.problems for each in outcomes):
        for survey, values in merged:
            survey.structure = structure
            surveys.keep(actor, survey, values, later)
    return outcomes
