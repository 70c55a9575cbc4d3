"""A rating's downloads, for its page and the API."""

from django.http import Http404, HttpResponse

from assessment.core.http import download, file_name
from assessment.core.reports import stored_report
from assessment.ratings.models import Rating
from engine.bridge.document import write_document

YAML = "application/yaml; charset=utf-8"


def _name(rating: Rating, *parts: str, extension: str) -> str:
    return file_name(rating.structure.reference, rating, *parts, extension=extension)


def pdf_download(rating: Rating) -> HttpResponse:
    """The stored report, and only if it is still byte for byte what was stored."""
    if not rating.pdf:
        raise Http404
    content = stored_report(rating.pdf, rating.pdf_hash)
    return download(content, _name(rating, extension="pdf"), "application/pdf")


def input_download(rating: Rating) -> HttpResponse:
    return download(write_document(rating.input), _name(rating, "bridge", extension="yaml"), YAML)


def loading_download(rating: Rating) -> HttpResponse:
    return download(write_document(rating.loading), _name(rating, "loading", extension="yaml"), YAML)
