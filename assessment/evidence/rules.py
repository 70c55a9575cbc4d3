"""What every change to evidence shares: who may make it, locking, and the audit entry."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeVar

from django.db.models import Model
from django.utils import timezone
from pydantic import Field

from assessment.accounts.models import Role, User
from assessment.audit import services as audit
from assessment.audit.writes import Writes
from assessment.core.errors import Conflict, StaleEdit
from assessment.evidence.models import Record
from assessment.register.access import KEEPERS, require_role
from assessment.register.models import Structure
from assessment.register.services import lock, with_identity
from engine.bridge.base import Part, Text
from engine.bridge.files import validated
from engine.errors import InputError, Path, Problem

#: Who may add evidence; and who may make a change that could raise a rating.
RECORDERS = KEEPERS
JUDGES = (Role.ASSESSOR,)
Row = TypeVar("Row", bound=Record)


@dataclass
class Merged:
    """What one imported row does. A problem's path is the row's key."""

    action: Literal["new", "changed", "unchanged"] = "unchanged"
    changes: dict[str, tuple[Any, Any]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


class _Reason(Part):
    reason: Text = Field(title="Reason")


def under(path: Path, problems: Iterable[Problem]) -> list[Problem]:
    return [replace(each, path=(*path, *each.path)) for each in problems]


def changed(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, tuple[Any, Any]]:
    keys = {**before, **after}
    return {key: (before.get(key), after.get(key)) for key in keys if before.get(key) != after.get(key)}


def folded(text: str) -> str:
    return " ".join(text.casefold().split())


def reason_given(reason: str) -> str:
    if not (reason := validated(_Reason, {"reason": reason}).reason):
        raise InputError("give a reason; it is kept with the record", ("reason",))
    return reason


def require_past(date: datetime.date | None, key: str) -> None:
    # A day's grace, for a surveyor in a time zone ahead of the server's.
    if date and not datetime.date(1850, 1, 1) <= date <= timezone.localdate() + datetime.timedelta(days=1):
        raise InputError(f"{date} is out of range; expected a date from 1850 to today", (key,))


def model_of(structure: Structure) -> dict[str, Any] | None:
    revision = structure.current_revision
    return with_identity(structure, revision.data) if revision else None


def locked(actor: User, row: Row, version: int | None, roles: Sequence[Role]) -> Row:
    """A fresh copy of a record that is about to change, under its structure's lock."""
    require_role(actor, row.structure, *roles)
    structure = lock(row.structure)
    fresh = type(row)._default_manager.get(pk=row.pk)
    fresh.structure = structure
    if fresh.void_reason:
        raise Conflict("This record has been voided, so it cannot be changed.")
    if version is not None and fresh.version != version:
        raise StaleEdit(
            f"Someone else has changed this record: it is now at version {fresh.version}, and you began from "
            f"version {version}. Nothing was saved. Load it again and repeat your changes."
        )
    return fresh


def store(row: Record) -> None:
    row.version += 1 if row.pk else 0
    row.save()


def note_change(
    actor: User,
    action: str,
    subject: Model,
    summary: str,
    structure: Structure,
    changes: Mapping[str, tuple[Any, Any]],
    *,
    feeds_rating: bool = True,
) -> None:
    if feeds_rating:
        Structure.objects.filter(pk=structure.pk).mark_inputs_changed()
    audit.record_many(actor, [_change(action, subject, summary, structure, changes)])


def mark_changed(structures: Sequence[int]) -> None:
    Structure.objects.filter(pk__in=structures).mark_inputs_changed()


def _change(
    action: str, subject: Model, summary: str, structure: Structure, changes: Mapping[str, tuple[Any, Any]]
) -> audit.Change:
    before = {key: old for key, (old, _) in changes.items() if old is not None}
    after = {key: new for key, (_, new) in changes.items()}
    return audit.Change(action, subject, summary, structure, before=before, after=after)


def keep(
    actor: User,
    action: str,
    row: Record,
    summary: str,
    changes: Mapping[str, tuple[Any, Any]],
    later: Writes | None = None,
) -> None:
    """Save a record that feeds the rating, with its audit entry: now, or as part of `later`."""
    if later:
        row.version += 1 if row.pk else 0
        later.add(_change(action, row, summary, row.structure, changes), then=mark_changed)
    else:
        store(row)
        note_change(actor, action, row, summary, row.structure, changes)


def mark_void(actor: User, row: Record, reason: str, subject: str, *, feeds_rating: bool = True) -> None:
    row.void_reason = reason_given(reason)
    store(row)
    changes = {"void_reason": (None, row.void_reason)}
    note_change(
        actor, f"{subject}.voided", row, f"Voided {row}", row.structure, changes, feeds_rating=feeds_rating
    )
