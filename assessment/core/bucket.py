"""Files in an S3-compatible store. It needs the `s3` extra."""

import errno
import io
from collections.abc import Iterator
from contextlib import contextmanager

from boto3.exceptions import Boto3Error
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage


@contextmanager
def _as_os_error() -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError) as error:
        raise OSError(errno.EIO, f"the file store failed: {error}") from error


class Bucket(S3Storage):
    """Fails as a folder would, so that jobs retry and pages explain. It never overwrites."""

    def get_default_settings(self) -> dict[str, object]:
        patience = Config(connect_timeout=5, read_timeout=30, retries={"total_max_attempts": 2})
        return super().get_default_settings() | {"file_overwrite": False, "client_config": patience}

    def _open(self, name: str, mode: str = "rb") -> File:
        with _as_os_error(), super()._open(name, mode) as stored:
            return File(io.BytesIO(stored.read()), name)

    def _save(self, name: str, content: File) -> str:
        with _as_os_error():
            return super()._save(name, content)

    def exists(self, name: str) -> bool:
        with _as_os_error():
            return super().exists(name)

    def delete(self, name: str) -> None:
        with _as_os_error():
            super().delete(name)
