"""Refusals and faults: a page for people, and the API's one error shape under /api/."""

import sys
from collections.abc import Sequence

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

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
    context = {"title": TITLES[status], "message": message, "problems": problems}
    return render(request, "core/refusal.html", context, status=status)


def early_refusal(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    """Drawn without the session, so it needs no database."""
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, message), status=status)
    page = render_to_string("core/refusal.html", {"title": TITLES[status], "message": message})
    return HttpResponse(page, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 400, "invalid", "The request is malformed, too large, or for an unknown host.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, "permission_denied", str(exception) or "Your roles do not allow this.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(
        request, 403, "permission_denied", "The form has expired. Go back, reload it and try again."
    )


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, "not_found", "There is nothing here, or it is not shared with you.")


def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), OperationalError | InterfaceError):
        message = (
            "The database is not answering. Wait a minute, check whether your change was saved, and go on."
        )
        return early_refusal(request, 503, "unavailable", message)
    message = (
        "Spanrate met a fault, which has been logged. Try again, and tell your administrator if it recurs."
    )
    return early_refusal(request, 500, "server_error", message)
