"""Work that meets other work, or a passing fault, half way through."""

import errno
import json
import threading
import zipfile

import pytest
from django.core.files.storage import default_storage
from django.db import connection, transaction

from assessment.core.reports import stored_report
from assessment.core.storage import Folder
from assessment.evidence import attachments
from assessment.evidence.demo import placeholder
from assessment.imports import services as imports
from assessment.loadings.services import confirm_current
from assessment.operations.backup.writing import back_up
from assessment.ratings.report import report_context
from assessment.register.models import Structure
from assessment.register.services import lock
from harness.servers import wait_until
from tests.assessment.evidence.support import add_pitting
from tests.support.threads import at_once


def test_a_file_is_called_lost_only_if_it_is_gone(world, structure, login, monkeypatch):
    photograph = attachments.attach(
        world.assessor, add_pitting(world.assessor, structure), placeholder("", 40)
    )
    rating, client = world.rate(structure), login(world.viewer)
    client.raise_request_exception = False

    def faulty(*_):
        raise OSError(errno.EIO, "Input/output error")

    with monkeypatch.context() as store:
        store.setattr(Folder, "_open", faulty)
        # The job's runner tries again after an OSError.
        with pytest.raises(OSError, match="Input/output"):
            report_context(rating)
        with pytest.raises(OSError, match="Input/output"):
            stored_report(photograph.file, photograph.sha256)
        assert client.get(f"/api/v1/attachments/{photograph.pk}/file/").status_code == 503
    assert report_context(rating).photographs[0].data
    # So it looks when its volume is not mounted.
    default_storage.delete(photograph.file.name)
    with pytest.raises(OSError, match="is not in the file store"):
        report_context(rating)
    attachments.void_attachment(world.assessor, photograph, version=1, reason="Lost.")
    assert report_context(rating).photographs[0].data == b""


def test_an_upload_that_is_discarded_during_a_backup_is_no_damage(
    transactional_db, world, tmp_path, monkeypatch
):
    table = b"Reference,Name\nA,Mill\n"
    kept, discarded = (
        imports.upload(world.asset_manager, "structures", name, table) for name in ("a.csv", "b.csv")
    )
    opened, waiting = Folder._open, [discarded]

    def discard_first(*given):
        if waiting:
            assert at_once(1, lambda _: imports.discard(world.asset_manager, waiting.pop())) == [None]
        return opened(*given)

    monkeypatch.setattr(Folder, "_open", discard_first)
    manifest = back_up(tmp_path / "backup.zip")
    assert (manifest.faults, manifest.files) == ([], [kept.file.name])
    rows = zipfile.ZipFile(tmp_path / "backup.zip").read("tables/imports_import.jsonl").splitlines()
    assert [json.loads(each)[0] for each in rows] == [kept.pk]


def test_a_confirmation_locks_structures_in_the_order_that_an_import_does(transactional_db, world):
    if connection.vendor != "postgresql":
        pytest.skip("SQLite has one lock for all writers")
    first, second = world.add_structure("B", name="B"), world.add_structure("A", name="A")
    # The first now lies after the second on the disk, which is the order in which a small table is read.
    Structure.objects.filter(pk=first.pk).update(road="Z")
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE register_structure")
    holding = threading.Event()

    def someone_waits():
        with connection.cursor() as cursor:
            cursor.execute("SELECT count(*) FROM pg_locks WHERE NOT granted")
            return cursor.fetchone()[0]

    @transaction.atomic
    def as_an_import():
        lock(first)
        holding.set()
        wait_until(someone_waits, 30)
        lock(second)

    def confirm():
        holding.wait(30)
        confirm_current(world.approver, world.owner, "Invented documents")

    assert at_once(2, lambda index: (as_an_import, confirm)[index]()) == [None, None]
