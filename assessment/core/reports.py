"""Read a stored report."""

import hashlib

from django.db.models.fields.files import FieldFile

from assessment.core.errors import Conflict


def stored_report(file: FieldFile, sha256: str) -> bytes:
    """The content, and only if it is still byte for byte what was stored."""
    try:
        with file.open("rb") as stored:
            content: bytes = stored.read()
    except FileNotFoundError:
        content = b""
    if hashlib.sha256(content).hexdigest() != sha256:
        raise Conflict(
            "The stored report is missing or damaged. Ask your administrator to restore it from a backup."
        )
    return content
