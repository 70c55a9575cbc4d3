"""Small helpers for views."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.paginator import Page, Paginator
from django.db.models.fields.files import FieldFile
from django.http import FileResponse, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from rest_framework.request import Request

from assessment.core.users import User

PAGE_SIZE = 50
IDEMPOTENCY_HEADER = "Idempotency-Key"


def actor(request: HttpRequest | Request) -> User:
    """The person who is logged in."""
    if not isinstance(request.user, User):
        raise PermissionDenied("Log in first.")
    return request.user


def paginate(request: HttpRequest, rows: Any, size: int = PAGE_SIZE) -> Page:
    """The page that `?page=` asks for. Include core/pagination.html with it as `page`."""
    return Paginator(rows, size).get_page(request.GET.get("page"))


def file_name(*parts: object, extension: str) -> str:
    """A download's name, safe whatever users have typed in its parts."""
    words = " ".join(str(part).replace("/", " ") for part in parts)
    return f"{slugify(words, allow_unicode=True)[:120] or 'spanrate'}.{extension}"


def download(content: str | bytes, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name) or "attachment"
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def stored_download(file: FieldFile, name: str, content_type: str) -> FileResponse:
    """Stream a stored file, byte for byte."""
    return FileResponse(file.open("rb"), as_attachment=True, filename=name, content_type=content_type)
