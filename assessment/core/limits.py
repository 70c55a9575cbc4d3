"""Refuse a request that is too large, or one of too many, before it costs a query."""

import hashlib
import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from assessment.core.views import early_refusal

MOST_CALLERS = 20_000


class Allowances:
    """Each caller may spend a minute's requests at once, and regains them steadily."""

    def __init__(self, a_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.a_minute, self.clock, self._lock = a_minute, clock, threading.Lock()
        self._spent: OrderedDict[str, tuple[float, float]] = OrderedDict()

    def __contains__(self, caller: str) -> bool:
        return caller in self._spent

    def take(self, caller: str, count: int = 1) -> float:
        """Spend, and give 0; or give the seconds until the caller may. A negative count is a refund."""
        with self._lock:
            now = self.clock()
            spent, then = self._spent.pop(caller, (0, now))
            spent = max(spent - (now - then) * self.a_minute / 60, 0)
            wait = max(spent + count - self.a_minute, 0) * 60 / self.a_minute
            self._spent[caller] = spent if wait else max(spent + count, 0), now
            if len(self._spent) > MOST_CALLERS:
                self._spent.popitem(last=False)
            return wait

    def forget(self, caller: str) -> None:
        with self._lock:
            self._spent.pop(caller, None)


class LimitsMiddleware:
    """A session or token that has proved good has its own allowance. Anything else spends its address's."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response, self.allowances = get_response, Allowances(settings.REQUESTS_A_MINUTE)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and float(length) > settings.MAX_REQUEST_BYTES:
            limit = settings.MAX_REQUEST_BYTES // 1_000_000
            return early_refusal(request, 413, "too_large", f"The request is over the limit of {limit} MB.")
        if not self.allowances.a_minute:
            return self.get_response(request)
        secret = request.headers.get("Authorization") or request.COOKIES.get(settings.SESSION_COOKIE_NAME, "")
        own, address = hashlib.sha256(secret.encode()).hexdigest(), request.META.get("REMOTE_ADDR", "")
        caller = own if own in self.allowances else address
        if wait := math.ceil(self.allowances.take(caller)):
            message = f"That is over {self.allowances.a_minute:,} requests a minute. Try again in {wait} s."
            response = early_refusal(request, 429, "throttled", message)
            response["Retry-After"] = str(wait)
            return response
        response = self.get_response(request)
        if not (secret and (user := getattr(request, "user", None)) and user.is_authenticated):
            self.allowances.forget(own)
        elif caller == address:
            self.allowances.take(address, -1)
            self.allowances.take(own)
        return response
