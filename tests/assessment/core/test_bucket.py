"""Files in an S3-compatible store: a mock that the test starts on loopback."""

import hashlib
import io
import zipfile

import boto3
import pytest
from botocore.awsrequest import AWSResponse
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from moto.server import ThreadedMotoServer
from urllib3 import HTTPResponse

from assessment.operations.backup.writing import back_up


@pytest.fixture
def store(settings, monkeypatch):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    where = {"endpoint_url": f"http://127.0.0.1:{server.get_host_and_port()[1]}", "region_name": "us-east-1"}
    options = {"bucket_name": "spanrate", "access_key": "test", "secret_key": "test", **where}
    settings.STORAGES = settings.STORAGES | {
        "default": {"BACKEND": "assessment.core.bucket.Bucket", "OPTIONS": options}
    }
    bucket = boto3.resource("s3", aws_access_key_id="test", aws_secret_access_key="test", **where).Bucket(
        "spanrate"
    )
    bucket.create()
    bucket.objects.delete()
    yield bucket
    server.stop()


def test_a_report_is_stored_served_and_backed_up(store, transactional_db, world, structure, api, tmp_path):
    rating = world.rate(structure, with_pdf=True)
    [stored] = store.objects.all()
    content = stored.get()["Body"].read()
    assert hashlib.sha256(content).hexdigest() == rating.pdf_hash
    assert api(world.viewer).get(f"/api/v1/ratings/{rating.pk}/pdf/").getvalue() == content
    assert back_up(tmp_path / "backup.zip").faults == []
    assert zipfile.ZipFile(tmp_path / "backup.zip").read(f"files/{stored.key}") == content
    stored.delete()
    assert api(world.viewer).get(f"/api/v1/ratings/{rating.pk}/pdf/").status_code == 409


def test_it_never_overwrites_and_fails_as_a_folder_would(store):
    first, second = (default_storage.save("a.txt", ContentFile(each)) for each in (b"one", b"two"))
    assert [default_storage.open(each).read() for each in (first, second)] == [b"one", b"two"]
    with pytest.raises(FileNotFoundError):
        default_storage.open("b.txt")
    store.objects.delete()
    store.delete()
    with pytest.raises(OSError, match="the file store failed"):
        default_storage.save("a.txt", ContentFile(b"three"))


def test_an_upload_carries_no_checksum_that_was_not_asked_for(store):
    sent = []
    events = default_storage.connection.meta.client.meta.events
    events.register(
        "before-send.s3.PutObject", lambda request, **_: sent.extend(map(str.lower, request.headers))
    )
    default_storage.save("a.txt", ContentFile(b"one"))
    assert "authorization" in sent
    assert [each for each in sent if "checksum" in each or "trailer" in each] == []


def test_a_key_that_may_not_list_is_told_what_it_needs(store):
    def forbidden(request, **_):
        return AWSResponse(request.url, 403, {}, HTTPResponse(io.BytesIO(), preload_content=False))

    default_storage.connection.meta.client.meta.events.register_first("before-send.s3.HeadObject", forbidden)
    with pytest.raises(OSError, match="s3:ListBucket"):
        default_storage.save("a.txt", ContentFile(b"one"))
