"""Refuse a request that is too large, or one of too many, before it costs a query."""

import hashlib
from collections.abc import Callable

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse

from assessment.core.throttling import Limit, TooMany
from assessment.core.views import early_refusal, over_the_limit


class LimitsMiddleware:
    """A session or token that has proved good has its own allowance. Anything else spends its address's."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response, count = get_response, settings.REQUESTS_A_MINUTE
        self.limit = Limit("requests", count, 60, f"That is over {count:,} requests a minute.", "default")

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and float(length) > settings.MAX_REQUEST_BYTES:
            return over_the_limit(request)
        if not self.limit.tries:
            return self.get_response(request)
        secret = request.headers.get("Authorization") or request.COOKIES.get(settings.SESSION_COOKIE_NAME, "")
        own = hashlib.sha256(secret.encode()).hexdigest()
        try:
            self.limit.spend(own if cache.get(own) else request.META.get("REMOTE_ADDR", ""))
        except TooMany as error:
            response = early_refusal(request, 429, error.default_code, str(error))
            response["Retry-After"] = error.seconds
            return response
        response = self.get_response(request)
        if secret and (user := getattr(request, "user", None)) and user.is_authenticated:
            cache.set(own, True, settings.SESSION_COOKIE_AGE)
        else:
            cache.delete(own)
        return response
