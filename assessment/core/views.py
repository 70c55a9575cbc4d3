"""Refusals and faults: a page for people, and the API's one error shape under /api/."""

from collections.abc import Sequence

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from assessment.core.errors import problem_data
from engine.errors import Problem

TITLES = {400: "That cannot be done", 403: "Not allowed", 404: "Not found", 409: "That cannot be done now"}


def error_body(code: str, message: str, problems: Sequence[Problem] = ()) -> dict[str, object]:
    return {"error": {"code": code, "message": message, "problems": [problem_data(p) for p in problems]}}


def refusal(
    request: HttpRequest, status: int, code: str, message: str, problems: Sequence[Problem] = ()
) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, message, problems), status=status)
    context = {"title": TITLES[status], "message": message, "problems": problems}
    return render(request, "core/refusal.html", context, status=status)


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
    """Drawn without the request, because the database may be what has failed."""
    message = (
        "Spanrate met a fault, which has been logged. Try again, and tell your administrator if it recurs."
    )
    if request.path.startswith("/api/"):
        return JsonResponse(error_body("server_error", message), status=500)
    page = render_to_string("core/refusal.html", {"title": "Something went wrong", "message": message})
    return HttpResponse(page, status=500)
