"""Every limit on how often something may be done. Django REST framework's throttle does the counting."""

import math
from dataclasses import dataclass
from typing import Any

from django.core.cache import caches
from django.utils.crypto import salted_hmac
from rest_framework.exceptions import Throttled
from rest_framework.throttling import SimpleRateThrottle


class TooMany(Throttled):
    """Beyond a limit (429)."""

    def __init__(self, reason: str, wait: float) -> None:
        self.seconds = math.ceil(wait)
        advice = f"Wait {math.ceil(wait / 60)} minutes" if wait > 60 else f"Wait {self.seconds} s"
        super().__init__(detail=f"{reason} {advice}, and then try again.")


class _Throttle(SimpleRateThrottle):
    def __init__(self, limit: "Limit", who: str) -> None:
        self.rate, self.num_requests, self.duration = limit.name, limit.tries, limit.seconds
        self.cache = caches[limit.cache]
        self.digest = salted_hmac(limit.name, who, algorithm="sha256").hexdigest()

    def get_cache_key(self, request: Any, view: Any) -> str:
        return self.digest


@dataclass(frozen=True)
class Limit:
    """So many tries in any period of this length. A try that is refused does not count."""

    name: str
    tries: int
    seconds: int
    reason: str = "There have been too many tries."
    #: `shared` is in the database, so it holds across processes. `default` is in each one's memory.
    cache: str = "shared"

    def spend(self, who: str) -> None:
        """Count a try, or raise `TooMany`. Call it outside a transaction that a wrong try would undo."""
        throttle: Any = _Throttle(self, who)
        if not throttle.allow_request(None, None):
            raise TooMany(self.reason, throttle.wait() or self.seconds)

    def forget(self, who: str) -> None:
        caches[self.cache].delete(_Throttle(self, who).digest)
