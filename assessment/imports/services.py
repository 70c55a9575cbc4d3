"""Upload a table, preview it, correct how it is read, and save it."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import Http404
from django.utils import timezone

from assessment.accounts.models import User
from assessment.audit import services as audit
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


def _target(actor: User, record: Import) -> Target:
    """Roles are checked at every step, since they may have changed after the upload."""
    if record.uploaded_by_id != actor.pk:
        raise Http404
    owner = import_owner(actor, SUBJECTS[record.kind], record.owner_id, record.structure)
    return Target(actor, owner, record.structure, record.name)


def _read(record: Import, progress: Callable[[float], None] = lambda fraction: None) -> Reading:
    with default_storage.open(record.file.name or "") as file:
        return read_table(
            file.read(), SUBJECTS[record.kind].kind, Choices(record.answers, record.columns), progress
        )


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
    fresh = Import.objects.select_for_update(no_key=True).filter(pk=record.pk).first()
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


def _keep_preview(record: Import, reading: Reading, outcomes: dict[int, Outcome]) -> None:
    earlier = record.problems_file.name
    with _stored(record, previews.issues_csv(reading.issues) if reading.issues else None) as name:
        record.preview, record.problems_file = (
            previews.describe(SUBJECTS[record.kind], reading, outcomes),
            name,
        )
        record.save()
    transaction.on_commit(lambda: _remove(earlier))


def _queue(actor: User, record: Import, verb: str, **payload: Any) -> None:
    payload |= {"import": record.pk, "version": record.version}
    title = f"{verb} {record.get_kind_display().lower()} from {record.name}"
    record.job = enqueue(actor, JOB_KIND, title, payload, organisation=record.owner)
    record.save()


def _refresh(actor: User, record: Import, *, queue: bool = True) -> None:
    """Read a small file now, and leave a large one to a worker."""
    if queue and record.size > BYTES_AT_ONCE:
        with transaction.atomic():
            record.preview = {}
            record.save()
            _queue(actor, record, "Check")
    else:
        reading = _read(record)
        _keep_preview(record, reading, SUBJECTS[record.kind].merge(_target(actor, record), reading, False))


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


@transaction.atomic
def choose(
    actor: User, record: Import, *, version: int, columns: Mapping[str, str], answers: Mapping[str, str]
) -> Import:
    """Replace the user's matches and answers, and preview the file again."""
    _target(actor, record)
    record = _lock(record, version)
    _require_idle(record)
    record.columns, record.answers, record.version = dict(columns), dict(answers), version + 1
    _refresh(actor, record)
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


def _write(actor: User, record: Import, reading: Reading, only_good_rows: bool) -> None:
    """Inside a transaction, on a locked record. A problem that shows up late undoes everything."""
    _require_sound(reading, only_good_rows)
    outcomes = SUBJECTS[record.kind].merge(_target(actor, record), reading, True)
    _require_sound(reading, only_good_rows)
    record.saved_at = timezone.now()
    _keep_preview(record, reading, outcomes)
    summary = (
        f"Imported {record.get_kind_display().lower()} from {record.name}: {previews.tally(record.preview)}"
    )
    after = audit.values(record, ("name", "sha256", "columns", "answers"))
    audit.record(
        actor,
        "import.saved",
        record,
        summary,
        structure=record.structure,
        organisation=record.owner,
        after=after,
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
    later = queue and (counts["rows"] > SUBJECTS[record.kind].rows_at_once or record.size > BYTES_AT_ONCE)
    if later and (not record.preview["ready"] or (counts["problems"] and not only_good_rows)):
        raise InputError(
            "the preview has open questions or problems; settle them, or save only the good rows"
        )
    reading = None if later else _read(record)
    with transaction.atomic():
        # The file was read with this copy's choices, so it must be current as well as the caller's version.
        fresh = _lock(record, version if version == record.version else 0)
        _require_idle(fresh)
        if reading is None:
            _queue(actor, fresh, "Import", save=True, only_good_rows=only_good_rows)
        else:
            _write(actor, fresh, reading, only_good_rows)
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
    record = Import.objects.get(pk=payload["import"])
    target, saving = _target(actor, record), payload.get("save", False)
    share = 0.4 if saving else 0.8
    claim.progress(0.02, "Opening the file", at_once=True)
    reading = _read(record, lambda fraction: claim.progress(share * fraction, "Reading the columns"))
    claim.progress(share, f"{'Saving' if saving else 'Checking'} {len(reading.rows):,} rows", at_once=True)
    outcomes = {} if saving else SUBJECTS[record.kind].merge(target, reading, False)
    with claim.finish() as job:
        record = _lock(record, payload["version"])
        if saving:
            _write(actor, record, reading, payload["only_good_rows"])
        else:
            _keep_preview(record, reading, outcomes)
        job.result, job.result_url = (
            {"import": record.pk, **record.preview["counts"]},
            record.get_absolute_url(),
        )
