"""The HTTP server."""

import errno
import socket
from typing import Any

from waitress import create_server
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from engine.errors import InputError

THREADS = 8


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"a port is a number from 0 to 65535, not {port}")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"port {port} is already in use; choose another with --port") from error
        raise InputError(f"port {port} of {host} cannot be used ({error.strerror})") from error


class _Refusal(ErrorTask):
    """Waitress refuses a very long body itself, and would name its own limit in place of ours."""

    def execute(self) -> None:
        from django.http import HttpRequest

        from assessment.core.views import over_the_limit

        if not isinstance(self.request.error, RequestEntityTooLarge):
            return super().execute()
        request = HttpRequest()
        request.path = self.request.path
        response = over_the_limit(request)
        self.status, self.content_length = f"413 {response.reason_phrase}", len(response.content)
        self.response_headers.extend(response.items())
        self.set_close_on_finish()
        self.write(response.content)


class _Channel(HTTPChannel):
    error_task_class = _Refusal


def web_server(listener: socket.socket) -> Any:
    from django.conf import settings

    from assessment.wsgi import application

    proxies = {
        "trusted_proxy": "*",
        "trusted_proxy_count": settings.PROXIES,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        ident="Spanrate",
        connection_limit=500,
        asyncore_use_poll=True,
        # A body a little over the limit is spooled to disk, so that even a simple client reads our answer.
        max_request_body_size=3 * settings.MAX_REQUEST_BYTES,
        **(proxies if settings.PROXIES else {}),
    )
    server.channel_class = _Channel
    return server
