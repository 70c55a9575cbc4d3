"""Check a backup, and restore it into an empty installation, whole or not at all."""

import contextlib
import hashlib
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import pydantic
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from assessment.operations.backup import integrity, tables
from assessment.operations.backup.manifest import NAME, Manifest
from engine.errors import InputError, Problem

MAX_MANIFEST_BYTES = 500_000_000


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    try:
        with zipfile.ZipFile(path) as archive:
            if NAME not in archive.namelist() or archive.getinfo(NAME).file_size > MAX_MANIFEST_BYTES:
                raise InputError("this zip is not a Spanrate backup")
            try:
                manifest = Manifest.model_validate_json(archive.read(NAME))
            except pydantic.ValidationError:
                raise InputError("the backup's manifest is damaged, or is from a later Spanrate") from None
            if problems := [Problem(each) for each in _damage(archive, manifest)]:
                raise InputError(problems)
            yield archive, manifest
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise InputError(f"this is not a whole backup ({error})") from None


def _damage(archive: zipfile.ZipFile, manifest: Manifest) -> Iterator[str]:
    present = set(archive.namelist())
    for name in dict.fromkeys([*manifest.hashes, *(f"tables/{each}.jsonl" for each in manifest.tables)]):
        if name not in present:
            yield f"{name} is missing from the backup"
        elif ".." in PurePosixPath(name).parts or "//" in name:
            yield f"{name} points outside the file store"
        else:
            with archive.open(name) as member:
                if hashlib.file_digest(member, "sha256").hexdigest() != manifest.hashes.get(name):  # type: ignore[call-overload]
                    yield f"{name} does not match its hash"


def check(path: Path) -> Manifest:
    with _opened(path) as (_, manifest):
        return manifest


def _clear() -> None:
    """Tables that `spanrate migrate` has made, and nobody has used, are dropped."""
    ours = {*connection.introspection.django_table_names(), "django_migrations"}
    present = ours & set(connection.introspection.table_names())
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in present & {"accounts_user", "accounts_organisation", "audit_auditentry"}:
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                raise InputError(
                    f"the database {connection.settings_dict['NAME']} holds an installation already; "
                    "restore into a new SPANRATE_HOME or an empty database"
                )
        for table in present:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _check_keys(when: str) -> None:
    """Tables are filled in any order, but a later migration cannot alter one whose checks are pending."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET CONSTRAINTS ALL {when}")


def _restore_tables(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    held = set(manifest.migrations)
    if held - set(graph.nodes):
        raise InputError(f"the backup is from a later Spanrate ({manifest.version}); upgrade this one first")
    order = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    state = executor.migrate([], plan=[(graph.nodes[key], False) for key in order if key in held])
    models = tables.kept_models(state.apps)
    if missing := sorted(set(models) ^ set(manifest.tables)):
        raise InputError(f"the backup's tables are not those of its version: {', '.join(missing)}")
    _check_keys("DEFERRED")
    for name, table in manifest.tables.items():
        with archive.open(f"tables/{name}.jsonl") as lines:
            try:
                tables.fill(models[name], table.columns, lines)
            except (DatabaseError, ValueError, KeyError) as error:
                raise InputError(f"table {name} cannot be restored to this database: {error}") from None
    connection.check_constraints()
    _check_keys("IMMEDIATE")
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _restore_files(archive: zipfile.ZipFile, manifest: Manifest, written: list[str]) -> dict[str, str]:
    """Gives the hash of each, as read back. A store that holds the same file already is left as it is."""
    found = {}
    for name in manifest.files:
        if not default_storage.exists(name):
            with archive.open(f"files/{name}") as member:
                written.append(default_storage.save(name, File(member)))
        with default_storage.open(name) as stored:
            found[name] = hashlib.sha256(stored.read()).hexdigest()
        if found[name] != manifest.hashes[f"files/{name}"]:
            raise InputError(f"the file store holds a different {name}; restore into an empty one")
    return found


def restore(path: Path) -> Manifest:
    written: list[str] = []
    try:
        # SQLite can change its schema within a transaction only if it checks keys at the end.
        with (
            _opened(path) as (archive, manifest),
            connection.constraint_checks_disabled(),
            transaction.atomic(),
        ):
            _clear()
            _restore_tables(archive, manifest)
            files = _restore_files(archive, manifest, written)
            call_command("migrate", verbosity=0, interactive=False)
            verdict, faults = integrity.examine(files)
            if new := [Problem(each) for each in faults if each not in manifest.faults]:
                raise InputError(new)
            if verdict.hash != manifest.audit_hash:
                raise InputError("the audit trail does not end where the backup says that it did")
    except BaseException:
        for name in written:
            default_storage.delete(name)
        raise
    return manifest
