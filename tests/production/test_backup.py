"""Back up and restore with the real commands."""

import functools
import hashlib
import json
import re
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from engine.bridge import bridge_hash, read_bridge
from harness.installation import SPANRATE, environment
from harness.servers import PostgreSQL
from tests.support.needs import needed

STORED = Path(__file__).parents[1] / "cases" / "installations"
RELEASES = sorted(each for each in STORED.iterdir() if each.is_dir())
BACKUP = RELEASES[-1] / "backup.zip"
LOG_INS = "tables/axes_accesslog.jsonl"
LOG_IN = b'[1,"Firefox","127.0.0.1","keeper","*/*","/login/","2024-03-14 09:15:00+00:00",null,""]\n'


def spanrate(home, *arguments, **settings):
    return subprocess.run(
        [*SPANRATE, *arguments], env=environment(home) | settings, capture_output=True, text=True
    )


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def tables(path):
    held = members(path)
    return {
        name: [
            dict(zip(table["columns"], json.loads(line), strict=True))
            for line in held[f"tables/{name}.jsonl"].splitlines()
        ]
        for name, table in json.loads(held["manifest.json"])["tables"].items()
    }


def rewritten(path, change, *, rehash=False, of=BACKUP):
    held = members(of)
    manifest = json.loads(held.pop("manifest.json"))
    change(held, manifest)
    if rehash:
        manifest["hashes"] = {name: hashlib.sha256(data).hexdigest() for name, data in held.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in (held | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)
    return path


def assert_untouched(home):
    with closing(sqlite3.connect(home / "spanrate.sqlite3")) as database:
        assert (
            database.execute("SELECT name FROM sqlite_master WHERE name NOT LIKE 'sqlite%'").fetchall() == []
        )
    assert [each for each in home.glob("files/**/*") if each.is_file()] == []


@pytest.fixture(scope="module")
def postgresql():
    with needed(PostgreSQL) as server:
        yield server


@pytest.fixture(scope="module")
def restored(tmp_path_factory):
    """`restored(home, backup)` fills a home with that backup and one log-in. Each is restored only once."""

    @functools.cache
    def original(backup):
        home = tmp_path_factory.mktemp("restored")
        changed = rewritten(
            home / "old.zip", lambda held, _: held.update({LOG_INS: LOG_IN}), rehash=True, of=backup
        )
        done = spanrate(home, "restore", changed)
        assert done.returncode == 0, done.stderr
        return home

    return lambda home, backup=BACKUP: shutil.copytree(original(backup), home, dirs_exist_ok=True)


@pytest.mark.parametrize("release", RELEASES, ids=lambda each: each.name)
def test_a_stored_installation_opens_whole(release, tmp_path, restored):
    restored(tmp_path, release / "backup.zip")
    command = [sys.executable, "-m", "tests.support.read_installation"]
    read = subprocess.run(
        command, env=environment(tmp_path), cwd=STORED.parents[2], capture_output=True, text=True
    )
    assert read.returncode == 0, read.stderr
    assert json.loads(read.stdout) == json.loads((release / "contents.json").read_text())


@pytest.mark.parametrize("release", RELEASES, ids=lambda each: each.name)
def test_stored_bridge_files_keep_their_hashes(release):
    found = {
        each.name: bridge_hash(read_bridge(each.read_bytes())) for each in release.glob("bridges/*.yaml")
    }
    assert found == json.loads((release / "bridges.json").read_text())


def test_migrations_of_a_restored_backup_copy_each_capacity_and_index_the_search(tmp_path, postgresql):
    url = postgresql.create("upgraded")
    done = spanrate(tmp_path, "restore", BACKUP, DATABASE_URL=url)
    assert done.returncode == 0, done.stderr
    with psycopg.connect(url) as database:
        capacities, copies, index = (
            database.execute(query).fetchall()
            for query in (
                "SELECT structure_id, rank, rating_id, approved_at, engine_version FROM approval_capacity ORDER BY 1",
                "SELECT id, approved_rank, approved_rating, approved_at, approved_by_engine FROM register_structure "
                "WHERE approved_rank IS NOT NULL ORDER BY 1",
                "SELECT 1 FROM pg_indexes WHERE indexname = 'structure_search'",
            )
        )
    assert copies == capacities != []
    assert index


def test_an_embedded_installation_moves_to_postgresql_and_loses_nothing(tmp_path, postgresql, restored):
    embedded, moved, url = restored(tmp_path / "embedded"), tmp_path / "moved", postgresql.create("moved")
    assert spanrate(embedded, "backup", tmp_path / "first.zip").returncode == 0
    assert (tmp_path / "first.zip").stat().st_mode & 0o077 == 0
    # Tables that were made and never used are no obstacle.
    assert spanrate(moved, "migrate", DATABASE_URL=url).returncode == 0
    done = spanrate(moved, "restore", tmp_path / "first.zip", DATABASE_URL=url)
    assert done.returncode == 0, done.stderr
    assert spanrate(moved, "backup", tmp_path / "second.zip", DATABASE_URL=url).returncode == 0
    assert tables(tmp_path / "second.zip") == tables(tmp_path / "first.zip")
    assert members(tmp_path / "second.zip")[LOG_INS] == LOG_IN
    for name, data in members(BACKUP).items():
        assert not name.startswith("files/") or (moved / name).read_bytes() == data

    again = spanrate(moved, "restore", BACKUP, DATABASE_URL=url)
    assert (again.returncode, "holds an installation already" in again.stderr) == (2, True)
    # New rows take new ids, and extend the same chain.
    assert (
        spanrate(
            moved, "create-organisation", "Another (invented)", "--administrator=another", DATABASE_URL=url
        ).returncode
        == 0
    )
    last = json.loads(members(BACKUP)["manifest.json"])["audit_hash"]
    assert spanrate(moved, "verify-audit", "--expect", last, DATABASE_URL=url).returncode == 0


def test_damage_is_listed_and_the_rest_is_still_backed_up(tmp_path, restored):
    restored(tmp_path)
    changed, lost, *_ = sorted(tmp_path.glob("files/reports/*/*.pdf"))
    changed.write_bytes(changed.read_bytes()[:-1])
    lost.unlink()
    done = spanrate(tmp_path, "backup", tmp_path / "damaged.zip")
    assert done.returncode == 1
    assert f"{changed.name} does not match its hash" in done.stderr
    assert f"{lost.name} is missing" in done.stderr
    again = spanrate(tmp_path / "again", "restore", tmp_path / "damaged.zip")
    assert (
        again.returncode,
        again.stdout.startswith("Restored"),
        again.stderr.count("damage from before"),
    ) == (1, True, 2)
    assert "never replaces" in spanrate(tmp_path, "backup", tmp_path / "damaged.zip").stderr


def alter_audit(held, manifest):
    name = "tables/audit_auditentry.jsonl"
    held[name] = held[name].replace(b"Created", b"Deleted", 1)


def alter_audit_and_report(held, manifest):
    alter_audit(held, manifest)
    held[next(name for name in held if name.startswith("files/reports/"))] += b"\n"


def from_the_future(held, manifest):
    manifest["migrations"].append(["register", "9999_later"])


def escape(held, manifest):
    held["files/../outside"] = b""


@pytest.mark.parametrize(
    ("change", "rehash", "message"),
    [
        (alter_audit, False, "tables/audit_auditentry.jsonl does not match its hash"),
        (alter_audit_and_report, True, r"(?s)Entry 1 has been altered.*\.pdf does not match its hash"),
        (from_the_future, False, "from a later Spanrate"),
        (escape, True, "points outside the file store"),
    ],
)
def test_an_altered_backup_restores_nothing(tmp_path, change, rehash, message):
    done = spanrate(tmp_path, "restore", rewritten(tmp_path / "altered.zip", change, rehash=rehash))
    assert (done.returncode, bool(re.search(message, done.stderr))) == (2, True), done.stderr
    assert_untouched(tmp_path)


def test_a_backup_is_checked_without_restoring_it(tmp_path):
    assert spanrate(tmp_path, "restore", "--check", BACKUP).stdout.startswith("The backup is whole")
    (tmp_path / "short.zip").write_bytes(BACKUP.read_bytes()[:-100])
    done = spanrate(tmp_path, "restore", "--check", tmp_path / "short.zip")
    assert (done.returncode, "not a whole backup" in done.stderr) == (2, True)


def test_a_backup_keeps_the_seal_under_its_passphrase(tmp_path, restored):
    first, locked = restored(tmp_path / "first"), {"SPANRATE_SEAL_PASSPHRASE": "a long passphrase"}
    for name in ("Earlier", "Later"):
        assert spanrate(first, "seal", "new", "--name", name, **locked).returncode == 0
    assert spanrate(first, "backup", tmp_path / "sealed.zip").returncode == 0
    earlier, later = (
        each["secret_key"] for each in tables(tmp_path / "sealed.zip")["operations_sealcertificate"]
    )
    assert (earlier, later.splitlines()[0]) == ("", "-----BEGIN ENCRYPTED PRIVATE KEY-----")
    done = spanrate(tmp_path / "second", "restore", tmp_path / "sealed.zip")
    assert (done.returncode, "set SPANRATE_SEAL_PASSPHRASE" in done.stderr) == (0, True)
    listed = spanrate(tmp_path / "second", "seal", "list", **locked)
    assert (listed.returncode, listed.stdout) == (0, spanrate(first, "seal", "list", **locked).stdout)
