"""What a kind of record supplies, so that it can be imported and exported."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from django.db.models import QuerySet

from assessment.accounts.models import Organisation, Role, User
from assessment.audit.writes import Writes
from assessment.register.models import Structure
from assessment.tables import Kind, Reading
from assessment.tables.cells import clean


@dataclass(frozen=True)
class Target:
    """Who is importing which file, and into whose register."""

    actor: User
    owner: Organisation
    structure: Structure | None
    source: str


@dataclass(frozen=True, slots=True)
class Outcome:
    """What one row does. `changes` holds each changed field's old and new value."""

    action: Literal["new", "changed", "unchanged"]
    changes: Mapping[str, tuple[Any, Any]] = field(default_factory=dict)
    #: The structure that a row of evidence belongs to.
    structure: int | None = None


NEW, UNCHANGED = Outcome("new"), Outcome("unchanged")


@dataclass(frozen=True)
class Subject:
    kind: Kind
    roles: tuple[Role, ...]
    #: Match the sound rows to what is stored, refuse those that do not fit, and give the outcome of the rest
    #: by row number. It holds no lock and writes nothing, but adds what is to be saved to any `Writes`.
    merge: Callable[[Target, Reading, Writes | None], dict[int, Outcome]]
    #: The records of these structures, by the keys of the kind's columns.
    records: Callable[[QuerySet[Structure]], Iterable[Mapping[str, Any]]]
    #: Saving more rows than this is a job.
    rows_at_once: int
    #: For a column whose value the kind's rules move, the key under which they leave it.
    derived: Mapping[str, str] = field(default_factory=dict)


def differences(stored: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, tuple[Any, Any]]:
    """The given values that differ. Stored text that only the reader's tidying would change does not."""

    def same(old: Any, new: Any) -> bool:
        if isinstance(old, str) and old != new:
            return new in (clean(old), clean(old, lines=True))
        return bool(old == new)

    return {key: (stored[key], new) for key, new in given.items() if not same(stored[key], new)}
