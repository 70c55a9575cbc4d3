"""Write and verify the audit trail. Record a change last, in the transaction that makes it."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import Model
from django.utils import timezone

from assessment.audit.models import START, AuditEntry, ChainHead

if TYPE_CHECKING:
    from assessment.accounts.models import Organisation, User
    from assessment.register.models import Structure

BATCH = 1000


@dataclass(frozen=True)
class Change:
    """What happened to one saved record. With a `structure`, it shows on that structure's audit tab."""

    action: str
    subject: Model
    summary: str
    structure: Structure | None = None
    organisation: Organisation | None = None
    before: dict[str, Any] = field(default_factory=dict)
    after: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Verdict:
    count: int
    hash: str
    faults: list[str]


def values(row: Model, names: Iterable[str]) -> dict[str, Any]:
    """The named attributes of a record, for `before` and `after`."""
    return {name: getattr(row, name) for name in names}


def record(
    actor: User | None,
    action: str,
    subject: Model,
    summary: str,
    *,
    structure: Structure | None = None,
    organisation: Organisation | None = None,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
) -> None:
    """Add one entry. An actor of None is Spanrate itself, or its operator."""
    record_many(actor, [Change(action, subject, summary, structure, organisation, before or {}, after or {})])


def record_many(actor: User | None, changes: Iterable[Change]) -> None:
    """Add any number of entries, a batch at a time. Pass a generator to keep memory flat."""
    if not transaction.get_connection().in_atomic_block:
        raise RuntimeError("An audit entry must be written in the transaction that makes the change.")
    head, _ = ChainHead.objects.select_for_update().get_or_create(pk=1)
    entries = (_next_entry(head, actor, change) for change in changes)
    while batch := list(islice(entries, BATCH)):
        AuditEntry.objects.bulk_create(batch)
    head.save()


def _as_stored(data: dict[str, Any]) -> dict[str, Any]:
    return json.loads(json.dumps(data, cls=DjangoJSONEncoder)) if data else {}


def _next_entry(head: ChainHead, actor: User | None, change: Change) -> AuditEntry:
    structure, organisation = change.structure, change.organisation
    entry = AuditEntry(
        sequence=head.sequence + 1,
        at=timezone.now(),
        actor_id=actor.pk if actor else None,
        actor_name=str(actor or "Spanrate"),
        organisation_id=organisation.pk if organisation else structure.owner_id if structure else None,
        structure_id=structure.pk if structure else None,
        action=change.action,
        subject=f"{change.subject._meta.label_lower}:{change.subject.pk}",
        summary=change.summary,
        before=_as_stored(change.before),
        after=_as_stored(change.after),
        previous_hash=head.hash,
    )
    entry.hash = entry.content_hash()
    head.sequence, head.hash = entry.sequence, entry.hash
    return entry


def verify() -> Verdict:
    """Recompute the chain as it stood when the check began."""
    newest = AuditEntry.objects.values_list("sequence", flat=True).first() or 0
    head = ChainHead.objects.first() or ChainHead()
    sequence, last, count, faults = 0, START, 0, []
    entries = AuditEntry.objects.filter(sequence__lte=max(newest, head.sequence)).order_by("sequence")
    for entry in entries.iterator(BATCH):
        if entry.sequence != sequence + 1:
            faults.append(f"Entries {sequence + 1} to {entry.sequence - 1} are missing.")
        elif entry.previous_hash != last:
            faults.append(f"Entry {entry.sequence} does not follow from the entry before it.")
        if entry.content_hash() != entry.hash:
            faults.append(f"Entry {entry.sequence} has been altered.")
        sequence, last, count = entry.sequence, entry.hash, count + 1
    if (sequence, last) != (head.sequence, head.hash):
        faults.append(
            f"The trail ends at entry {sequence}, which is not its recorded end (entry {head.sequence})."
        )
    return Verdict(count, last, faults)
