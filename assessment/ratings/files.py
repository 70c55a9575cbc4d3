"""A rating's downloads, for its page and the API."""

from django.http import Http404, HttpResponse

from assessment.accounts.models import User
from assessment.core.http import download, file_name
from assessment.core.reports import stored_report
from assessment.core.throttling import Limit
from assessment.ratings.models import Rating
from assessment.ratings.workbooks import saf_workbook, tables_workbook
from assessment.tables import CONTENT_TYPES
from engine.bridge.document import write_document

YAML = "application/yaml; charset=utf-8"
XLSX = CONTENT_TYPES["xlsx"]
#: Each export of a model places the traffic again.
_MODELS = Limit("saf", 10, 60, "You have exported many models.")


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


def tables_download(rating: Rating) -> HttpResponse:
    return download(tables_workbook(rating.outcome), _name(rating, "tables", extension="xlsx"), XLSX)


def saf_download(user: User, rating: Rating, deck: int | None) -> HttpResponse:
    """Of one deck, from 1, or else of the weakest. Raises `InputError` if it has no model."""
    _MODELS.spend(str(user.pk))
    content = saf_workbook(rating.bridge, rating.loading_set, rating.outcome, deck)
    return download(content, _name(rating, f"saf-deck-{deck}" if deck else "saf", extension="xlsx"), XLSX)
