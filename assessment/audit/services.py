"""Write and verify the audit trail. Record a change last, in the transaction that makes it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.db.models import Model
from django.utils import timezone

from assessment.audit.models import CONTENT, START, AuditEntry, ChainHead, hashed_content, link_hash, moment
from assessment.core import bulk
from assessment.core.users import User

BATCH = 1000
_STORED = DjangoJSONEncoder(separators=(",", ":"), allow_nan=False)


class Structure(Protocol):
    """As much of one as an entry needs."""

    @property
    def pk(self) -> int: ...

    @property
    def owner_id(self) -> int: ...


@dataclass(frozen=True)
class Change:
    """What happened to one saved record. With a `structure`, it shows on that structure's audit tab."""

    action: str
    subject: Model
    summary: str
    structure: Structure | None = None
    organisation: Model | None = None
    before: dict[str, Any] = field(default_factory=dict)
    after: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Verdict:
    count: int
    hash: str
    faults: list[str]


@dataclass(frozen=True)
class Prepared:
    """Entries that lack only their places in the chain: what is hashed of each, and what is stored."""

    contents: list[str]
    rows: bulk.Rows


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
    organisation: Model | None = None,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
) -> None:
    """Add one entry. An actor of None is Spanrate itself, or its operator."""
    record_many(actor, [Change(action, subject, summary, structure, organisation, before or {}, after or {})])


def record_many(actor: User | None, changes: Iterable[Change]) -> None:
    append(prepare(actor, changes))


def append(entries: Prepared) -> None:
    """It takes the chain's lock, which every other writer then waits for until the transaction ends."""
    if not transaction.get_connection().in_atomic_block:
        raise RuntimeError("An audit entry must be written in the transaction that makes the change.")
    head, _ = ChainHead.objects.select_for_update().get_or_create(pk=1)
    now = timezone.now()
    hashed_at, stored_at = moment(now), connection.ops.adapt_datetimefield_value(now)

    def chained() -> Iterator[tuple[Any, ...]]:
        for content in entries.contents:
            head.sequence, previous = head.sequence + 1, head.hash
            head.hash = link_hash(head.sequence, hashed_at, content, previous)
            yield head.sequence, stored_at, previous, head.hash

    entries.rows.insert(("sequence", "at", "previous_hash", "hash"), chained())
    head.save()


def prepare(actor: User | None, changes: Iterable[Change]) -> Prepared:
    who, contents, rows = (actor.pk if actor else None, str(actor or "Spanrate")), [], []
    for change in changes:
        structure, organisation = change.structure, change.organisation
        heading = (
            *who,
            organisation.pk if organisation else structure.owner_id if structure else None,
            structure.pk if structure else None,
            change.action,
            f"{change.subject._meta.label_lower}:{change.subject.pk}",
            change.summary,
        )
        before, after = _STORED.encode(change.before), _STORED.encode(change.after)
        contents.append(hashed_content([*heading, json.loads(before), json.loads(after)]))
        rows.append((*heading, before, after))
    return Prepared(contents, bulk.Rows(AuditEntry, CONTENT, rows))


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
