"""Many changes, planned with no lock held and then saved together.

On SQLite one writer keeps out all others, and on any database the audit trail has one lock. So everything that
can be is worked out beforehand, and the transaction only copies it in.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager

from django.db import connection
from django.db.models import Model

from assessment.audit import services as audit
from assessment.audit.models import AuditEntry
from assessment.core import bulk
from assessment.core.users import User

Group = tuple[type[Model], bool, tuple[str, ...]]


class Writes:
    """Make it before reading what the plan rests on. Then `add`; and, once `prepared`, save the rows and entries."""

    def __init__(self, actor: User) -> None:
        self._actor = actor
        self._since = AuditEntry.objects.values_list("sequence", flat=True).first() or 0
        self._changes: list[tuple[audit.Change, tuple[str, ...]]] = []
        #: By model, whether they are new, and which fields.
        self._rows: dict[Group, bulk.Rows] = {}
        self._entries = audit.prepare(None, ())
        self._follow_ups: dict[Callable[[Sequence[int]], None], set[int]] = defaultdict(set)
        #: The ids of the existing structures that the changes belong to.
        self.structures: set[int] = set()

    def add(
        self,
        change: audit.Change,
        fields: Sequence[str] = (),
        then: Callable[[Sequence[int]], None] | None = None,
    ) -> None:
        """Save the change's subject, or only these fields of it. `then` is given its structure's id, with others."""
        self._changes.append((change, tuple(fields)))
        if change.structure and change.structure.pk:
            self.structures.add(change.structure.pk)
            if then:
                self._follow_ups[then].add(change.structure.pk)
        if len(self._changes) >= 5 * bulk.BATCH:
            self._condense()

    @contextmanager
    def prepared(self) -> Iterator[None]:
        self._condense()
        with ExitStack() as stack:
            for rows in (*self._rows.values(), self._entries.rows):
                stack.enter_context(rows.staged())
            yield

    def _condense(self) -> None:
        """Turn the changes so far into plain values, which take far less memory."""
        groups: dict[Group, list[Model]] = defaultdict(list)
        for change, fields in self._changes:
            groups[type(change.subject), change.subject.pk is None, fields].append(change.subject)
        for (model, new, fields), rows in groups.items():
            names = (*(fields or (name for name in bulk.stored_fields(model) if name != "id")), "id")
            if new:
                for row, pk in zip(rows, bulk.reserve_ids(model, len(rows)), strict=True):
                    row.pk = pk
            kept = self._rows.setdefault((model, new, fields), bulk.Rows(model, names, []))
            kept.values.extend(bulk.prepared(model, names, rows))
        entries = audit.prepare(self._actor, (change for change, _ in self._changes))
        self._entries.contents.extend(entries.contents)
        self._entries.rows.values.extend(entries.rows.values)
        self._changes = []

    def is_outdated(self, subjects: tuple[str, ...]) -> bool:
        """Whether a record of these structures, whose `app.model` starts so, has changed since the plan began."""
        later = AuditEntry.objects.filter(sequence__gt=self._since).values_list("structure", "subject")
        return any(pk in self.structures and subject.startswith(subjects) for pk, subject in later.iterator())

    def save_rows(self) -> None:
        for (_, new, _), rows in self._rows.items():
            if new:
                rows.insert()
            else:
                rows.update()
        for follow_up, structures in self._follow_ups.items():
            for batch in bulk.batches(sorted(structures)):
                follow_up(batch)
        if connection.vendor == "postgresql":
            # Otherwise the foreign keys would be checked at the commit, under the audit trail's lock.
            connection.check_constraints()

    def save_entries(self) -> None:
        audit.append(self._entries)
