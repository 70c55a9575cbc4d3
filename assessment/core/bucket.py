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

#: Without s3:ListBucket, asking whether a name is free gets 403 in place of 404.
_PERMISSIONS = (
    "; its key needs s3:ListBucket on the bucket, and s3:GetObject, s3:PutObject and s3:DeleteObject"
)


def _status(error: Exception) -> int | None:
    return error.response["ResponseMetadata"]["HTTPStatusCode"] if isinstance(error, ClientError) else None


@contextmanager
def _as_os_error() -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError) as error:
        advice = _PERMISSIONS if _status(error) == 403 else ""
        raise OSError(errno.EIO, f"the file store failed: {error}{advice}") from error


class Bucket(S3Storage):
    """Fails as a folder would, so that jobs retry and pages explain. It never overwrites."""

    def get_default_settings(self) -> dict[str, object]:
        config = Config(
            connect_timeout=5,
            read_timeout=30,
            retries={"total_max_attempts": 2},
            # Many S3-compatible stores refuse the checksums that boto3 would otherwise add to every upload.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        return super().get_default_settings() | {"file_overwrite": False, "client_config": config}

    def _open(self, name: str, mode: str = "rb") -> File:
        with _as_os_error(), super()._open(name, mode) as stored:
            try:
                return File(io.BytesIO(stored.read()), name)
            except ClientError as error:
                if _status(error) == 404:  # removed since it was opened
                    raise FileNotFoundError(errno.ENOENT, "the file store has no such file", name) from error
                raise

    def _save(self, name: str, content: File) -> str:
        with _as_os_error():
            return super()._save(name, content)

    def exists(self, name: str) -> bool:
        with _as_os_error():
            return super().exists(name)

    def delete(self, name: str) -> None:
        with _as_os_error():
            super().delete(name)
