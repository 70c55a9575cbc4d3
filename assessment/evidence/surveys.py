"""Record measured cover, carbonation depths, chloride profiles and half-cell readings."""

import datetime
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from pydantic import Field

from assessment.accounts.models import User
from assessment.audit.writes import Writes
from assessment.evidence import rules
from assessment.evidence.models import LIVE, Survey
from assessment.evidence.rules import RECORDERS
from assessment.register.access import require_role
from assessment.register.models import Structure
from assessment.register.services import lock
from engine.bridge.base import Line, Part, Position, Text
from engine.bridge.files import plain_data, validated
from engine.errors import InputError, Problem
from reports import context as printed

Data = dict[str, Any]
MAX_READINGS = 2_000


@dataclass(frozen=True)
class Measure:
    """What a kind of survey reads."""

    quantity: str
    unit: str
    #: Beyond these a value is a slip, or is in another unit.
    limits: tuple[float, float]
    #: What a reading holds besides its value, and what the survey holds besides its place, date and note.
    columns: tuple[str, ...]
    details: tuple[str, ...]
    #: The unit in full, by what the readings are relative to.
    bases: dict[str, str] = field(default_factory=dict)


MEASURES = {
    "cover": Measure("Cover", "mm", (0, 500), ("label", "position_m"), ("cover_mm",)),
    "carbonation": Measure("Carbonation depth", "mm", (0, 500), ("label", "position_m"), ("cover_mm",)),
    "chloride": Measure(
        "Chloride content",
        "%",
        (0, 20),
        ("label", "position_m", "depth_mm"),
        ("basis", "cover_mm", "threshold"),
        {"cement": "% of cement", "concrete": "% of concrete"},
    ),
    "half_cell": Measure(
        "Potential",
        "mV",
        (-2_000, 2_000),
        ("label", "position_m", "offset_m"),
        ("basis", "threshold"),
        {"cu_cuso4": "mV, Cu/CuSO₄", "ag_agcl": "mV, Ag/AgCl", "calomel": "mV, saturated calomel"},
    ),
}


class _Reading(Part):
    value: float
    label: Line = ""
    position_m: Position | None = None
    offset_m: float | None = Field(None, ge=-100, le=100)
    depth_mm: float | None = Field(None, ge=0, le=1_000)


class _Survey(Part):
    location: Line
    surveyed_on: datetime.date
    basis: Line = ""
    cover_mm: float | None = Field(None, ge=0, le=500)
    threshold: float | None = None
    note: Text = ""
    readings: tuple[_Reading, ...] = Field(min_length=1, max_length=MAX_READINGS)


VALUES = tuple(_Survey.model_fields)


def live_surveys(structure: Structure) -> QuerySet[Survey]:
    """Oldest first."""
    return Survey.objects.filter(LIVE, structure=structure)


def values_of(survey: Survey) -> Data:
    return {name: getattr(survey, name) for name in VALUES}


def as_printed(kind: Any, values: Data) -> printed.Survey:
    """A survey's values, or their JSON, as drawings and reports take them."""
    given = _Survey.model_validate(values)
    return printed.Survey(
        kind=kind,
        readings=tuple(printed.Reading(**each.model_dump()) for each in given.readings),
        unit=MEASURES[kind].bases.get(given.basis, ""),
        **given.model_dump(exclude={"basis", "readings"}),
    )


def _faults(measure: Measure, survey: _Survey) -> list[Problem]:
    low, high = measure.limits
    expected, unused = f"expected {low:g} to {high:g} {measure.unit}", "this kind of survey does not take it"
    given = survey.model_dump(exclude_defaults=True, include={"basis", "cover_mm", "threshold"})
    problems = [Problem(unused, (key,)) for key in given if key not in measure.details]
    if not survey.location:
        problems.append(Problem("say where the survey was made", ("location",)))
    if measure.bases and survey.basis not in measure.bases:
        problems.append(Problem(f"expected one of {', '.join(measure.bases)}", ("basis",)))
    if survey.threshold is not None and not low <= survey.threshold <= high:
        problems.append(Problem(f"{survey.threshold:g} is out of range; {expected}", ("threshold",)))
    for index, reading in enumerate(survey.readings):
        keys = reading.model_dump(exclude_defaults=True, exclude={"value"})
        found = [Problem(unused, (key,)) for key in keys if key not in measure.columns]
        if not low <= reading.value <= high:
            found.append(Problem(f"{reading.value:g} is out of range; {expected}", ("value",)))
        if "depth_mm" in measure.columns and reading.depth_mm is None:
            found.append(Problem("missing; a profile needs the depth of each sample", ("depth_mm",)))
        problems += rules.under(("readings", index), found)
    return problems


def checked(kind: str, values: Data) -> Data:
    """A survey's values as they are stored, or every fault in them."""
    given = validated(_Survey, {key: value for key, value in values.items() if value is not None})
    rules.require_past(given.surveyed_on, "surveyed_on")
    if problems := _faults(MEASURES[kind], given):
        raise InputError(problems)
    return given.model_dump() | {"readings": [plain_data(each) for each in given.readings]}


def keep(actor: User, survey: Survey, values: Data, later: Writes | None = None) -> Survey:
    """Save values that have been checked."""
    changes = rules.changed(values_of(survey) if survey.pk else {}, values)
    for name, value in values.items():
        setattr(survey, name, value)
    if changes:
        verb = "changed" if survey.pk else "added"
        rules.keep(actor, f"survey.{verb}", survey, f"{verb.capitalize()} a survey: {survey}", changes, later)
    return survey


@transaction.atomic
def create_survey(actor: User, structure: Structure, kind: str, **values: Any) -> Survey:
    require_role(actor, structure, *RECORDERS)
    return keep(actor, Survey(structure=lock(structure), kind=kind, created_by=actor), checked(kind, values))


@transaction.atomic
def update_survey(actor: User, survey: Survey, *, version: int, **values: Any) -> Survey:
    survey = rules.locked(actor, survey, version, RECORDERS)
    return keep(actor, survey, checked(survey.kind, values_of(survey) | values))


@transaction.atomic
def void_survey(actor: User, survey: Survey, *, version: int, reason: str) -> Survey:
    survey = rules.locked(actor, survey, version, RECORDERS)
    rules.mark_void(actor, survey, reason, "survey")
    return survey
