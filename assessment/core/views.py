"""Refusals and faults: a page for people, and the API's one error shape under /api/."""

import sys
from collections.abc import Sequence

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.http import url_has_allowed_host_and_scheme

from assessment.core.errors import problem_data
from engine.errors import Problem

TITLES = {
    400: "That cannot be done",
    403: "Not allowed",
    404: "Not found",
    409: "That cannot be done now",
    413: "That is too large",
    429: "Too many requests",
    500: "Something went wrong",
    503: "Spanrate is not available",
}


def error_body(code: str, message: str, problems: Sequence[Problem] = ()) -> dict[str, object]:
    return {"error": {"code": code, "message": message, "problems": [problem_data(p) for p in problems]}}


def refusal(
    request: HttpRequest, status: int, code: str, message: str, problems: Sequence[Problem] = ()
) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, message, problems), status=status)
    came_from = request.headers.get("Referer")
    back = came_from if url_has_allowed_host_and_scheme(came_from, request.headers.get("Host")) else None
    context = {"title": TITLES[status], "message": message, "problems": problems, "back": back}
    return render(request, "core/refusal.html", context, status=status)


def early_refusal(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    """Drawn without the session, so it needs no database."""
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, message), status=status)
    page = render_to_string("core/refusal.html", {"title": TITLES[status], "message": message})
    return HttpResponse(page, status=status)


def over_the_limit(request: HttpRequest) -> HttpResponse:
    """The limits on files are lower, so they are named too: nobody should shrink a file twice."""
    message = (
        f"The request is over the limit of {settings.MAX_REQUEST_BYTES // 1_000_000} MB. A table to import may be "
        "up to 25 MB, an attachment 20 MB, a logo 5 MB, a table of effects 2 MB, and a bridge file or loading set 1 MB."
    )
    return early_refusal(request, 413, "too_large", message)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    limits: dict[type, str] = {
        RequestDataTooBig: f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20:g} MB, apart from any files",
        TooManyFieldsSent: f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields",
        TooManyFilesSent: f"{settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files",
    }
    if limit := limits.get(type(exception)):
        return early_refusal(request, 413, "too_large", f"The request is over the limit of {limit}.")
    return refusal(request, 400, "invalid", "The request is malformed, or for an unknown host.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, "permission_denied", str(exception) or "Your roles do not allow this.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(
        request, 403, "permission_denied", "The form has expired. Go back, reload it and try again."
    )


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, "not_found", "There is nothing here, or it is not shared with you.")


def server_error(request: HttpRequest) -> HttpResponse:
    fault = sys.exception()
    if isinstance(fault, OperationalError | InterfaceError):
        message = (
            "The database is not answering. Wait a minute, check whether your change was saved, and go on."
        )
        return early_refusal(request, 503, "unavailable", message)
    if isinstance(fault, OSError) and not isinstance(fault, FileNotFoundError):
        message = "A file could not be read or written just now. Wait a minute, and try again."
        return early_refusal(request, 503, "unavailable", message)
    message = (
        "Spanrate met a fault, which has been logged. Try again, and tell your administrator if it recurs."
    )
    return early_refusal(request, 500, "server_error", message)
