"""Keep a drawing between requests, while its questions are answered."""

from collections.abc import Mapping

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from assessment.accounts.models import User
from assessment.library.dxf import MAX_MEGABYTES, open_drawing
from assessment.library.models import Upload
from assessment.library.outline import Outline, read_outline
from engine.errors import InputError

ANSWERS = ("unit", "outline", "voids")


def content_of(file: UploadedFile) -> bytes:
    """Just enough for the reader to accept it, or to refuse it as too large."""
    return file.read(MAX_MEGABYTES * 1_000_000 + 1)


def keep(user: User, file: UploadedFile) -> Upload:
    """It takes a new id, so that answers about an earlier drawing are never used for it."""
    content = content_of(file)
    try:
        open_drawing(content)
    except InputError as error:
        raise InputError(str(error), ("file",)) from None
    with transaction.atomic():
        Upload.objects.filter(user=user).delete()
        return Upload.objects.create(user=user, name=file.name or "", content=content)


def outline_of(upload: Upload, given: Mapping[str, str]) -> Outline:
    return read_outline(bytes(upload.content), {key: given[key] for key in ANSWERS if key in given})
