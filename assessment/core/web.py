"""The HTTP server."""

import errno
import socket
from typing import Any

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


def web_server(listener: socket.socket) -> Any:
    from django.conf import settings
    from waitress import create_server

    from assessment.wsgi import application

    proxies = {
        "trusted_proxy": "*",
        "trusted_proxy_count": settings.PROXIES,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    return create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        ident="Spanrate",
        connection_limit=500,
        asyncore_use_poll=True,
        # A body a little over the limit is spooled to disk, so that its sender gets our own message.
        max_request_body_size=3 * settings.MAX_REQUEST_BYTES,
        **(proxies if settings.PROXIES else {}),
    )
