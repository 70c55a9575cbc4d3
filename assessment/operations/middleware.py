import functools
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse

from assessment.operations import health


@functools.lru_cache(maxsize=1)
def _services(second: int) -> dict[str, bool]:
    """However often it is asked, a process probes once a second."""
    return health.services()


class HealthMiddleware:
    """Answers probes ahead of the checks on host name, scheme and rate, which a load balancer would fail."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        headers = {"Cache-Control": "no-store"}
        if request.path == "/health/live":
            return JsonResponse({"live": True}, headers=headers)
        if request.path == "/health/ready":
            checks = _services(int(time.monotonic()))
            # Without the broker, pages work and jobs are still accepted: they wait.
            ready = checks["database"] and checks["files"]
            return JsonResponse({"ready": ready, **checks}, status=200 if ready else 503, headers=headers)
        return self.get_response(request)
