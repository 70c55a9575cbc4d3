"""Make a backup of a running installation."""

import hashlib
import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from assessment.operations.backup import integrity, tables
from assessment.operations.backup.manifest import NAME, Manifest, Table
from engine.errors import InputError
from engine.version import VERSION


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every table as it stood at one moment, without holding up those who write."""
    database: Any = connection
    database.ensure_connection()
    if database.vendor == "postgresql":
        with transaction.atomic(), database.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    usual, database.transaction_mode = database.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        database.transaction_mode = usual


def _add(archive: zipfile.ZipFile, name: str, pieces: Iterable[bytes]) -> tuple[str, int]:
    """Gives the member's hash, and how many pieces it has."""
    digest, count = hashlib.sha256(), 0
    with archive.open(name, "w", force_zip64=True) as member:
        for piece in pieces:
            member.write(piece)
            digest.update(piece)
            count += 1
    return digest.hexdigest(), count


def _add_files(archive: zipfile.ZipFile, files: dict[str, str]) -> set[str]:
    """Add those that the records name and `files` lacks, with their hashes. Gives those that are missing."""
    missing = set()
    for name in sorted(dict(integrity.named_files()).keys() - files.keys()):
        try:
            stored = default_storage.open(name)
        except FileNotFoundError:
            missing.add(name)
            continue
        with stored:
            files[name], _ = _add(archive, f"files/{name}", stored.chunks())
    return missing


def _fill(archive: zipfile.ZipFile) -> Manifest:
    """A file may have been discarded since the snapshot began. It is lost only if a later one names it too."""
    files: dict[str, str] = {}
    suspects: set[str] = set()
    while True:
        with _snapshot():
            made_at, missing = timezone.now(), _add_files(archive, files)
            if missing <= suspects:
                return _add_records(archive, files, made_at)
        suspects |= missing


def _add_records(archive: zipfile.ZipFile, files: dict[str, str], made_at: datetime) -> Manifest:
    hashes, found = {f"files/{name}": digest for name, digest in files.items()}, {}
    for name, model in tables.kept_models(apps).items():
        member = f"tables/{name}.jsonl"
        hashes[member], rows = _add(archive, member, tables.lines_of(model))
        found[name] = Table(columns=list(tables.stored_fields(model)), rows=rows)
    verdict, faults = integrity.examine(files)
    manifest = Manifest(
        format=1,
        version=VERSION,
        made_at=made_at,
        migrations=sorted(MigrationRecorder(connection).applied_migrations()),
        tables=found,
        hashes=hashes,
        audit_entries=verdict.count,
        audit_hash=verdict.hash,
        faults=faults,
    )
    archive.writestr(NAME, manifest.model_dump_json(indent=1))
    return manifest


def back_up(path: Path) -> Manifest:
    """The file appears whole or not at all, for its owner's eyes only. Damage is listed, and does not stop it."""
    if path.exists():
        raise InputError(f"{path} exists already; a backup never replaces a file")
    if not path.parent.is_dir():
        raise InputError(f"there is no folder {path.parent}")
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", delete=False) as draft:
        try:
            with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
                manifest = _fill(archive)
            draft.flush()
            os.fsync(draft.fileno())
            Path(draft.name).rename(path)
        finally:
            Path(draft.name).unlink(missing_ok=True)
    return manifest
