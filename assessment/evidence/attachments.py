"""Certificates and photographs: checked by content, kept with a hash, and never served as a page."""

import hashlib
from collections.abc import Callable
from pathlib import PureWindowsPath

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import FileResponse, Http404

from assessment.accounts.models import User
from assessment.core.errors import Conflict
from assessment.core.http import file_name, stored_download
from assessment.evidence import rules
from assessment.evidence.models import LIVE, Attachment, Defect, Survey, TestSet
from assessment.evidence.rules import RECORDERS
from assessment.register.access import require_role
from engine.bridge.base import Line, Part
from engine.bridge.files import validated
from engine.errors import InputError
from reports.images import prepared

MAX_BYTES = 20_000_000
MAX_FOR_A_RECORD = 20
THUMBNAIL_PIXELS = 480
PDF = "application/pdf"
#: How each kind of file begins, with its type and extension.
SIGNATURES = (
    (b"%PDF-", PDF, "pdf"),
    (b"\xff\xd8\xff", "image/jpeg", "jpg"),
    (b"\x89PNG\r\n\x1a\n", "image/png", "png"),
    (b"RIFF", "image/webp", "webp"),
    (b"II*\x00", "image/tiff", "tif"),
    (b"MM\x00*", "image/tiff", "tif"),
)
OWNERS: dict[type, str] = {TestSet: "test_set", Defect: "defect", Survey: "survey"}


class _Caption(Part):
    caption: Line = ""


def examined(data: bytes) -> tuple[str, str, bytes | None]:
    """The file's type, its extension and, for a picture, a thumbnail."""
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 1_000_000} MB", ("file",))
    found = next((each for each in SIGNATURES if data.startswith(each[0])), None)
    if found is None:
        raise InputError("whatever its name, the file is not a PDF, JPEG, PNG, WebP or TIFF", ("file",))
    _, media_type, extension = found
    if media_type == PDF:
        if b"%%EOF" not in data:
            raise InputError("the PDF is cut short; save it again", ("file",))
        return media_type, extension, None
    try:
        return media_type, extension, prepared(data, THUMBNAIL_PIXELS).data
    except InputError as error:
        raise InputError(str(error), ("file",)) from None


def _stored(name: str, data: bytes) -> str:
    return default_storage.save(name, ContentFile(data))


def attach(
    actor: User, record: TestSet | Defect | Survey, file: "File[bytes]", caption: str = ""
) -> Attachment:
    require_role(actor, record.structure, *RECORDERS)
    caption, data = validated(_Caption, {"caption": caption}).caption, file.read(MAX_BYTES + 1)
    # Decoding a photograph is slow, so it is done before the lock is taken.
    media_type, extension, thumbnail = examined(data)
    digest = hashlib.sha256(data).hexdigest()
    with transaction.atomic():
        record = rules.locked(actor, record, None, RECORDERS)
        held = list(record.attachments.filter(LIVE))
        if same := next((each for each in held if each.sha256 == digest), None):
            raise Conflict(f"This file is attached already, as {same}.")
        if len(held) >= MAX_FOR_A_RECORD:
            raise InputError(f"a record holds at most {MAX_FOR_A_RECORD} files", ("file",))
        stem = f"evidence/{record.structure_id}/{digest}"
        attachment = Attachment.objects.create(
            structure=record.structure,
            created_by=actor,
            name=kept_name(file, extension),
            caption=caption,
            media_type=media_type,
            size=len(data),
            sha256=digest,
            file=_stored(f"{stem}.{extension}", data),
            thumbnail=_stored(f"{stem}-small.jpg", thumbnail) if thumbnail else "",
            **{OWNERS[type(record)]: record},
        )
        changes = rules.changed({}, {"name": attachment.name, "caption": caption, "sha256": digest})
        summary = f"Attached {attachment} to {record}"
        rules.note_change(
            actor, "attachment.added", attachment, summary, record.structure, changes, feeds_rating=False
        )
    return attachment


@transaction.atomic
def void_attachment(actor: User, attachment: Attachment, *, version: int, reason: str) -> Attachment:
    """Later reports leave it out. The file stays, for the ratings that used it."""
    attachment = rules.locked(actor, attachment, version, RECORDERS)
    rules.mark_void(actor, attachment, reason, "attachment", feeds_rating=False)
    return attachment


def kept_name(file: "File[bytes]", extension: str) -> str:
    return file_name(PureWindowsPath(file.name or "").stem, extension=extension)


def sandboxed(opened: Callable[[], FileResponse]) -> FileResponse:
    """A stored file's response, which no browser may treat as a page."""
    try:
        response = opened()
    except FileNotFoundError:
        raise Conflict("The file is missing from storage. Ask the operator to restore it.") from None
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    response["X-Content-Type-Options"] = "nosniff"
    response["Cache-Control"] = "private, no-cache"
    return response


def served(attachment: Attachment, *, thumbnail: bool = False) -> FileResponse:
    """An upload is only ever a download. A thumbnail is a picture that we drew, so a page may show it."""
    if not thumbnail:
        return sandboxed(lambda: stored_download(attachment.file, attachment.name, attachment.media_type))
    if not attachment.thumbnail:
        raise Http404
    return sandboxed(lambda: FileResponse(attachment.thumbnail.open("rb"), content_type="image/jpeg"))
