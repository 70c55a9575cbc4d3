"""A rating's downloads, for its page and the API."""

import hashlib

from django.http import Http404, HttpResponse

from assessment.core.errors import Conflict
from assessment.core.http import download, file_name
from assessment.ratings.models import Rating
from engine.bridge.document import write_document

YAML = "application/yaml; charset=utf-8"


def _name(rating: Rating, *parts: str, extension: str) -> str:
    return file_name(rating.structure.reference, rating, *parts, extension=extension)


def pdf_download(rating: Rating) -> HttpResponse:
    """The stored report, and only if it is still byte for byte what was stored."""
    if not rating.pdf:
        raise Http404
    try:
        with rating.pdf.open("rb") as stored:
            content = stored.read()
    except OSError:
        content = b""
    if hashlib.sha256(content).hexdigest() != rating.pdf_hash:
        raise Conflict(
            "The stored report is missing or damaged. Ask your administrator to restore it from a backup."
        )
    return download(content, _name(rating, extension="pdf"), "application/pdf")


def input_download(rating: Rating) -> HttpResponse:
    return download(write_document(rating.input), _name(rating, "bridge", extension="yaml"), YAML)


def loading_download(rating: Rating) -> HttpResponse:
    return download(write_document(rating.loading), _name(rating, "loading", extension="yaml"), YAML)
