"""Upload a table, preview it, correct how it is read, and save it."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import IntegrityError, connection, transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from assessment.accounts.models import User
from assessment.audit import services as audit
from assessment.audit.writes import Writes
from assessment.core.bulk import batches
from assessment.core.errors import Conflict, StaleEdit
from assessment.imports import previews
from assessment.imports.catalogue import SUBJECTS, import_owner
from assessment.imports.models import Import, stored_name
from assessment.imports.subject import Outcome, Target
from assessment.jobs.runner import Claim
from assessment.jobs.services import enqueue
from assessment.register.models import Structure
from assessment.tables import Choices, Reading, limits, read_table
from assessment.tables.cells import clean
from engine.errors import InputError, Problem

JOB_KIND = "import"
#: A larger file is read by a worker.
BYTES_AT_ONCE = 100_000
#: So is a small workbook that opens out beyond these.
UNPACKED_AT_ONCE, CELLS_AT_ONCE = 2 * limits.MEGABYTE, 50_000
#: A change to any of these, on a structure of an import, outdates its plan.
RESTS_ON = ("register.", "evidence.", "stock.")
PLANS = 3


def _target(actor: User, record: Import) -> Target:
    """Roles are checked at every step, since they may have changed after the upload."""
    if record.uploaded_by_id != actor.pk:
        raise Http404
    owner = import_owner(actor, SUBJECTS[record.kind], record.owner_id, record.structure)
    return Target(actor, owner, record.structure, record.name)


def _read(record: Import, **options: Any) -> Reading:
    with default_storage.open(record.file.name or "") as file:
        content = file.read()
    return read_table(content, SUBJECTS[record.kind].kind, Choices(record.answers, record.columns), **options)


def _read_at_once(record: Import) -> Reading | None:
    """None for a file that needs a worker, whose time and memory are limited."""
    if record.size > BYTES_AT_ONCE:
        return None
    try:
        return _read(record, allowance=limits.Allowance(UNPACKED_AT_ONCE, CELLS_AT_ONCE))
    except limits.TooLargeAtOnce:
        return None


@contextmanager
def _stored(record: Import, content: bytes | None) -> Iterator[str]:
    """The name of a new file, which is removed again if the block fails."""
    name = default_storage.save(stored_name(record, ""), ContentFile(content)) if content is not None else ""
    try:
        yield name
    except BaseException:
        _remove(name)
        raise


def _remove(*names: str | None) -> None:
    for name in filter(None, names):
        default_storage.delete(name)


def _lock(record: Import, version: int) -> Import:
    return _unsaved(Import.objects.select_for_update(no_key=True).filter(pk=record.pk), version)


def _unsaved(found: QuerySet[Import], version: int) -> Import:
    fresh = found.first()
    if fresh is None:
        raise Conflict("This import has been discarded.")
    if fresh.saved_at:
        raise Conflict("This import has been saved already. To import the file again, upload it again.")
    if fresh.version != version:
        raise StaleEdit("The way this file is read has changed since you saw it. Look at the preview again.")
    return fresh


def _require_idle(record: Import) -> None:
    if record.state == "working":
        raise Conflict("A job is working on this import. Wait for it, or cancel it.")


@contextmanager
def _previewed(record: Import, reading: Reading, outcomes: dict[int, Outcome]) -> Iterator[dict[str, Any]]:
    """The record's new fields, to be kept in the block. Its list of problems is replaced only if that succeeds."""
    earlier, preview = record.problems_file.name, previews.describe(SUBJECTS[record.kind], reading, outcomes)
    with _stored(record, previews.issues_csv(reading.issues) if reading.issues else None) as name:
        yield {"preview": preview, "problems_file": name}
    transaction.on_commit(lambda: _remove(earlier))


def _keep(record: Import, fields: Mapping[str, Any]) -> None:
    for name, value in fields.items():
        setattr(record, name, value)
    record.save()


def _check(actor: User, record: Import, reading: Reading) -> AbstractContextManager[dict[str, Any]]:
    return _previewed(record, reading, SUBJECTS[record.kind].merge(_target(actor, record), reading, None))


def _queue(actor: User, record: Import, verb: str, **payload: Any) -> None:
    payload |= {"import": record.pk, "version": record.version}
    title = f"{verb} {record.get_kind_display().lower()} from {record.name}"
    record.job = enqueue(actor, JOB_KIND, title, payload, organisation=record.owner)
    record.save()


def _refresh(actor: User, record: Import, *, replacing: int | None = None, queue: bool = True) -> None:
    """Read a small file now, and leave a large one to a worker. `replacing` is the version that is stored."""
    reading = _read_at_once(record) if queue else _read(record)
    unread: AbstractContextManager[dict[str, Any]] = nullcontext({"preview": {}})
    with _check(actor, record, reading) if reading else unread as fields, transaction.atomic():
        if replacing is not None:
            _require_idle(_lock(record, replacing))
        _keep(record, fields)
        if reading is None:
            _queue(actor, record, "Check")


def upload(
    actor: User,
    kind: str,
    name: str,
    content: bytes,
    *,
    owner: int | str | None = None,
    structure: Structure | None = None,
    choices: Choices | None = None,
    queue: bool = True,
) -> Import:
    """Keep a file and preview it. Nothing reaches the register until `save`."""
    choices = choices or Choices()
    record = Import(
        kind=kind,
        owner=import_owner(actor, SUBJECTS[kind], owner, structure),
        structure=structure,
        name=clean(name.encode(errors="replace").decode())[-200:] or "a file",
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
        uploaded_by=actor,
        columns=dict(choices.columns),
        answers=dict(choices.answers),
    )
    limits.check_size(len(content))
    with _stored(record, content) as record.file:
        _refresh(actor, record, queue=queue)
    return record


def choose(
    actor: User, record: Import, *, version: int, columns: Mapping[str, str], answers: Mapping[str, str]
) -> Import:
    """Replace the user's matches and answers, and preview the file again."""
    _target(actor, record)
    record = _unsaved(Import.objects.filter(pk=record.pk), version)
    _require_idle(record)
    record.columns, record.answers, record.version = dict(columns), dict(answers), version + 1
    _refresh(actor, record, replacing=version)
    return record


def _require_sound(reading: Reading, only_good_rows: bool) -> None:
    problems = [
        Problem(
            f"{question.text} Answer with one of: {', '.join(question.options)}.", ("answers", question.key)
        )
        for question in reading.open_questions
    ]
    blocking = [issue for issue in reading.problems if not (only_good_rows and issue.row and reading.rows)]
    problems += [Problem(str(issue)) for issue in blocking[: previews.ISSUES_SHOWN]]
    if not problems and not reading.good_rows:
        problems.append(Problem("every row has a problem, so there is nothing to save"))
    if problems:
        raise InputError(problems)


class _Outdated(Exception):
    """Someone has changed what a plan rests on."""


def _save_rows(writes: Writes) -> None:
    for batch in batches(sorted(writes.structures)) if connection.features.has_select_for_update else ():
        rows = Structure.objects.filter(pk__in=batch).order_by("pk").select_for_update(no_key=True)
        list(rows.values_list("pk"))
    if writes.is_outdated(RESTS_ON):
        raise _Outdated
    try:
        writes.save_rows()
    except IntegrityError as error:
        raise _Outdated from error


def _finish(claim: Claim | None, record: Import) -> None:
    """A job's row is locked from here on, so until here Cancel is answered at once, and undoes everything."""
    if claim:
        with claim.finish() as job:
            job.result = {"import": record.pk, **record.preview["counts"]}
            job.result_url = record.get_absolute_url()


def _write(
    actor: User, record: Import, reading: Reading, only_good_rows: bool, claim: Claim | None
) -> Import:
    """Plan with no lock held, and then save in one short transaction."""
    writes = Writes(actor)
    _require_sound(reading, only_good_rows)
    outcomes = SUBJECTS[record.kind].merge(_target(actor, record), reading, writes)
    _require_sound(reading, only_good_rows)
    if claim:
        claim.progress(0.8, f"Saving {len(outcomes):,} rows", at_once=True)
    with writes.prepared(), _previewed(record, reading, outcomes) as fields, transaction.atomic():
        record = _lock(record, record.version)
        if not claim:
            _require_idle(record)
        _target(actor, record)
        _save_rows(writes)
        _keep(record, fields | {"saved_at": timezone.now()})
        _finish(claim, record)
        writes.save_entries()
        tally = previews.tally(record.preview)
        audit.record(
            actor,
            "import.saved",
            record,
            f"Imported {record.get_kind_display().lower()} from {record.name}: {tally}",
            structure=record.structure,
            organisation=record.owner,
            after=audit.values(record, ("name", "sha256", "columns", "answers")),
        )
    return record


def _import(
    actor: User, record: Import, read: Callable[[], Reading], only_good_rows: bool, claim: Claim | None = None
) -> Import:
    for _ in range(PLANS):
        with suppress(_Outdated):
            return _write(actor, record, read(), only_good_rows, claim)
    raise Conflict(
        "These structures kept being changed during the import, so nothing was saved. Try it again."
    )


def save(
    actor: User, record: Import, *, version: int, only_good_rows: bool = False, queue: bool = True
) -> Import:
    """Save every row or none; or, with `only_good_rows`, those without a problem. Many rows become a job."""
    _target(actor, record)
    if not record.preview:
        _require_idle(record)
        raise Conflict("The file has not been read, so it cannot be saved.")
    counts = record.preview["counts"]
    # The file is read with this copy's choices, so it must be current as well as the caller's version.
    version = version if version == record.version else 0
    _require_idle(_unsaved(Import.objects.filter(pk=record.pk), version))
    if not queue or (counts["rows"] <= SUBJECTS[record.kind].rows_at_once and _read_at_once(record)):
        return _import(actor, record, lambda: _read(record), only_good_rows)
    if not record.preview["ready"] or (counts["problems"] and not only_good_rows):
        raise InputError(
            "the preview has open questions or problems; settle them, or save only the good rows"
        )
    with transaction.atomic():
        fresh = _lock(record, version)
        _require_idle(fresh)
        _queue(actor, fresh, "Import", save=True, only_good_rows=only_good_rows)
    return fresh


@transaction.atomic
def discard(actor: User, record: Import) -> None:
    """Remove an upload that was never saved."""
    if record.uploaded_by_id != actor.pk:
        raise Http404
    record = _lock(record, record.version)
    _require_idle(record)
    names = record.file.name, record.problems_file.name
    record.delete()
    transaction.on_commit(lambda: _remove(*names))


def run_job(claim: Claim) -> None:
    """Preview a large file, or save it."""
    payload, actor = claim.job.payload, claim.job.requested_by
    record = _unsaved(Import.objects.filter(pk=payload["import"]), payload["version"])
    _target(actor, record)

    def read() -> Reading:
        claim.progress(0.02, "Opening the file", at_once=True)
        reading = _read(
            record, progress=lambda fraction: claim.progress(0.5 * fraction, "Reading the columns")
        )
        claim.progress(0.5, f"Checking {len(reading.rows):,} rows", at_once=True)
        return reading

    if payload.get("save"):
        _import(actor, record, read, payload["only_good_rows"], claim)
        return
    with _check(actor, record, read()) as fields, transaction.atomic():
        record = _lock(record, payload["version"])
        _keep(record, fields)
        _finish(claim, record)
