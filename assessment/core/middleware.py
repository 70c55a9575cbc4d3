from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import resolve_url
from django_htmx.http import HttpResponseClientRefresh

from assessment.core.errors import Conflict, problems_of
from assessment.core.throttling import TooMany
from assessment.core.views import refusal
from engine.errors import InputError


class RefusalMiddleware:
    """Show a refusal that no view caught as a page that says why."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        to_login = response.get("Location", "").startswith(resolve_url(settings.LOGIN_URL))
        if to_login and request.headers.get("HX-Request"):
            # The session has ended: the login page must not be swapped into a corner of this one.
            return HttpResponseClientRefresh()
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Conflict):
            return refusal(request, 409, error.code, str(error))
        if isinstance(error, TooMany):
            response = refusal(request, 429, error.default_code, str(error))
            response["Retry-After"] = error.seconds
            return response
        if isinstance(error, InputError | ValidationError):
            return refusal(request, 400, "invalid", "Nothing was saved.", problems_of(error))
        return None
