"""Record defects. Anyone who keeps the register may add one; only an assessor may lessen or close one."""

import datetime
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from pydantic import Field

from assessment.accounts.models import User
from assessment.audit.writes import Writes
from assessment.core.errors import Conflict
from assessment.evidence import deck, kinds, rules
from assessment.evidence.models import LIVE, Defect
from assessment.evidence.rules import JUDGES, RECORDERS, Merged, changed, folded
from assessment.register.access import has_role, require_role
from assessment.register.models import Structure
from assessment.register.services import lock
from engine.bridge.base import Name, Part, Text
from engine.bridge.files import validated
from engine.errors import InputError, Problem, dotted

Data = dict[str, Any]
State = Literal["open", "superseded", "repaired", "void"]
ONLY_ASSESSORS = "Only an assessor may change, supersede or close a defect, since that can raise the rating."


class _Heading(Part):
    label: Name = Field(title="Label")
    recorded_on: datetime.date = Field(title="Date of survey")
    repaired_on: datetime.date | None = Field(None, title="Date of repair")
    repair_note: Text = Field("", title="Repair")


HEADING = tuple(_Heading.model_fields)


def histories(records: Iterable[Defect]) -> dict[str, list[Defect]]:
    """The surveys of each defect, oldest first, without those that were voided."""
    found: dict[str, list[Defect]] = {}
    for record in sorted(records, key=lambda each: each.recorded_on):
        if not record.void_reason:
            found.setdefault(folded(record.label), []).append(record)
    return found


def histories_on(structure: Structure) -> dict[str, list[Defect]]:
    return histories(Defect.objects.filter(LIVE, structure=structure).select_related("revision"))


def state_of(record: Defect, known: Mapping[str, list[Defect]]) -> State:
    if record.void_reason:
        return "void"
    if record.repaired_on:
        return "repaired"
    return "open" if known[folded(record.label)][-1] == record else "superseded"


def open_defects(known: Mapping[str, list[Defect]]) -> list[Defect]:
    """The records that a rating uses, in the order in which their defects were first entered."""
    ordered = sorted(known.values(), key=lambda history: min(each.pk for each in history))
    return [history[-1] for history in ordered if not history[-1].repaired_on]


def next_label(structure: Structure, known: Mapping[str, list[Defect]]) -> str:
    in_file = (rules.model_of(structure) or {}).get("deterioration", ())
    taken = {folded(each.get("label") or f"D{number}") for number, each in enumerate(in_file, 1)}
    return next(f"D{n}" for n in itertools.count(1) if f"d{n}" not in taken and f"d{n}" not in known)


def values_of(record: Defect) -> Data:
    """The record as one flat row, without its empty values."""
    heading = {name: getattr(record, name) for name in HEADING}
    return {key: value for key, value in heading.items() if value} | kinds.flattened(record.data)


def _fill(record: Defect, values: Mapping[str, Any]) -> None:
    entry = kinds.nested(values)
    problems: list[Problem] = []
    try:
        heading = validated(_Heading, {name: entry.pop(name) for name in HEADING if name in entry})
        rules.require_past(heading.recorded_on, "recorded_on")
        rules.require_past(heading.repaired_on, "repaired_on")
        if heading.repaired_on and heading.repaired_on < heading.recorded_on:
            raise InputError(f"it is before the survey of {kinds.day(heading.recorded_on)}", ("repaired_on",))
        if bool(heading.repaired_on) != bool(heading.repair_note):
            missing = "repair_note" if heading.repaired_on else "repaired_on"
            raise InputError("a repair needs both its date and a note of what was done", (missing,))
    except InputError as error:
        problems += error.problems
    try:
        data = kinds.checked(entry)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    for name, value in (heading.model_dump() | {"data": data}).items():
        setattr(record, name, value)


def _check_in_history(record: Defect, history: list[Defect], model: Data | None) -> None:
    """A record that counts must fit the model, and a label must not join two different defects."""
    if any(each is not record and each.recorded_on == record.recorded_on for each in history):
        raise InputError(f"{record.label} already has a survey of that date", ("recorded_on",))
    counts = record is history[-1] and not record.repaired_on
    if counts and model and (problems := deck.misfits(model, record.entry())):
        raise InputError(problems)
    for earlier, later in itertools.pairwise(history):
        alike = kinds.same_spot(*(deck.with_deck(model, each.data) for each in (earlier, later)))
        if (record is not earlier and record is not later) or alike:
            continue
        # Where the model has changed under a defect, its surveys cannot be expected to agree.
        if earlier.data["type"] != later.data["type"] or not (
            model and deck.misfits(model, deck.entry_in(model, earlier))
        ):
            other = later if record is earlier else earlier
            raise InputError(
                f"{other} is {other.title.lower()} at {other.place}. Surveys with one label supersede each "
                "other, so they must be of one kind, on the same part, and overlap; give this its own label",
                ("label",),
            )


def _save(actor: User, record: Defect, before: Data, verb: str, later: Writes | None = None) -> None:
    changes = changed(before, values_of(record))
    if verb != "repaired" and record.revision != record.structure.current_revision:
        record.revision = record.structure.current_revision
        changes["revision"] = (None, record.revision and record.revision.number)
    if changes:
        summary = f"{verb.capitalize()} defect {record}: {record.title.lower()}, {record.place}"
        rules.keep(actor, f"defect.{verb}", record, summary, changes, later)


def _place(record: Defect) -> None:
    others = Defect.objects.filter(LIVE, structure=record.structure).exclude(pk=record.pk)
    history = histories([*others, record])[folded(record.label)]
    _check_in_history(record, history, rules.model_of(record.structure))


@transaction.atomic
def record_defect(actor: User, structure: Structure, values: Mapping[str, Any]) -> Defect:
    """A new defect. `values` is an entry of `deterioration`, nested or flat; its label may be left out."""
    require_role(actor, structure, *RECORDERS)
    record = Defect(structure=lock(structure), created_by=actor)
    known = histories_on(structure)
    label = values.get("label") or next_label(record.structure, known)
    _fill(record, kinds.flattened(values) | {"label": label})
    if folded(record.label) in known:
        message = f"{record.label} is in use; choose another label, or open it and record a later survey"
        raise InputError(message, ("label",))
    if record.repaired_on and not has_role(actor, structure, *JUDGES):
        raise PermissionDenied(ONLY_ASSESSORS)
    _place(record)
    _save(actor, record, {}, "added")
    return record


def _latest(actor: User, record: Defect, version: int) -> Defect:
    record = rules.locked(actor, record, version, JUDGES)
    if (latest := histories_on(record.structure)[folded(record.label)][-1]) != record:
        raise Conflict(f"This survey has been superseded by {latest}. Work from that one.")
    return record


@transaction.atomic
def supersede(actor: User, earlier: Defect, values: Mapping[str, Any], *, version: int) -> Defect:
    """A later survey of the same defect, which takes the earlier one's place in the rating."""
    earlier = _latest(actor, earlier, version)
    record = Defect(structure=earlier.structure, created_by=actor)
    _fill(record, {"type": earlier.data["type"]} | kinds.flattened(values) | {"label": earlier.label})
    if record.recorded_on <= earlier.recorded_on:
        raise InputError(f"expected a date after {kinds.day(earlier.recorded_on)}", ("recorded_on",))
    _place(record)
    _save(actor, record, {}, "added")
    return record


@transaction.atomic
def correct_defect(actor: User, record: Defect, values: Mapping[str, Any], *, version: int) -> Defect:
    """Put right a slip, or place the record on a model that has changed. `values` replaces its entry."""
    record = rules.locked(actor, record, version, JUDGES)
    before = values_of(record)
    kept = {key: before[key] for key in (*HEADING, "type") if key in before}
    _fill(record, kept | kinds.flattened(values) | {"label": record.label})
    _place(record)
    _save(actor, record, before, "corrected")
    return record


@transaction.atomic
def repair_defect(
    actor: User, record: Defect, *, version: int, repaired_on: datetime.date, repair_note: str
) -> Defect:
    record = _latest(actor, record, version)
    if record.repaired_on:
        raise Conflict("This defect has been repaired already.")
    before = values_of(record)
    _fill(record, before | {"repaired_on": repaired_on, "repair_note": repair_note})
    _save(actor, record, before, "repaired")
    return record


@transaction.atomic
def reopen_defect(actor: User, record: Defect, *, version: int, reason: str) -> Defect:
    """Undo a repair that was entered by mistake."""
    record = _latest(actor, record, version)
    if not record.repaired_on:
        raise Conflict("This defect is open already.")
    before, record.repaired_on, record.repair_note = values_of(record), None, ""
    changes = changed(before, values_of(record) | {"reason": rules.reason_given(reason)})
    rules.store(record)
    rules.note_change(
        actor, "defect.reopened", record, f"Reopened defect {record}", record.structure, changes
    )
    return record


@transaction.atomic
def void_defect(actor: User, record: Defect, *, version: int, reason: str) -> Defect:
    """The survey before it, if there is one, counts again."""
    record = rules.locked(actor, record, version, JUDGES)
    rules.mark_void(actor, record, reason, "defect")
    return record


def _match(row: Mapping[str, Any], known: Mapping[str, list[Defect]]) -> Defect | None:
    """By label and date or, with no label, by date, kind and place."""
    label, same = folded(str(row.get("label") or "")), ["recorded_on"]
    if not label and row.get("type") in kinds.KINDS:
        same += ["type", *kinds.EXTENT, *(f.key for f in kinds.fields_of(row["type"]) if f.names_a_part)]
    elif not label:
        return None
    for record in known.get(label, ()) if label else itertools.chain(*known.values()):
        held = values_of(record)
        if all(held.get(key) == (None if row.get(key) == "" else row.get(key)) for key in same):
            return record
    return None


def _flat_problems(error: InputError) -> list[Problem]:
    return [replace(each, path=(dotted(each.path),) if each.path else ()) for each in error.problems]


def merge_defects(
    actor: User,
    structure: Structure,
    rows: Sequence[Mapping[str, Any]],
    *,
    later: Writes | None = None,
) -> list[Merged]:
    """Add or update surveys of defects from flat rows. A key left out keeps its value.

    Without `later`, it only says what would happen. `later` takes the rows only if all are sound.
    It opens no transaction, which on SQLite would keep other writers out.
    """
    require_role(actor, structure, *RECORDERS)
    judge, model = has_role(actor, structure, *JUDGES), rules.model_of(structure)
    known, outcomes = histories_on(structure), [Merged() for _ in rows]
    reserved: dict[str, list[Defect]] = {folded(str(row.get("label") or "")): [] for row in rows}
    touched: list[tuple[Merged, Defect, Data]] = []
    for row, outcome in zip(rows, outcomes, strict=True):
        try:
            record = _match(row, known) or Defect(structure=structure, created_by=actor)
            if any(record is each for _, each, _ in touched):
                raise InputError("an earlier row gives this survey of this defect", ("label",))
            before = values_of(record) if record.pk else {}
            label = record.label or row.get("label") or next_label(structure, reserved | known)
            _fill(record, before | dict(row) | {"label": label})
            changes, history = changed(before, values_of(record)), known.get(folded(record.label), [])
            if changes and not judge and (history or record.repaired_on):
                raise InputError(ONLY_ASSESSORS, ("label",))
            if not record.pk:
                known |= histories([*history, record])
                outcome.action = "new"
            elif changes:
                outcome.action, outcome.changes = "changed", changes
            record.structure = structure
            touched.append((outcome, record, before))
        except InputError as error:
            outcome.problems = _flat_problems(error)
    touched = [each for each in touched if each[0].action != "unchanged"]
    for outcome, record, _ in touched:
        try:
            _check_in_history(record, known[folded(record.label)], model)
        except InputError as error:
            outcome.problems = _flat_problems(error)
    if later and not any(each.problems for each in outcomes):
        for _, record, before in touched:
            _save(actor, record, before, "corrected" if before else "added", later)
    return outcomes


def defect_rows(structures: QuerySet[Structure]) -> Iterator[Data]:
    """Every survey as `merge_defects` takes it, with its structure's reference under `structure`."""
    records = Defect.objects.filter(LIVE, structure__in=structures).select_related("structure")
    for record in records.order_by("structure__reference", "pk").iterator():
        yield {"structure": record.structure.reference, **values_of(record)}
