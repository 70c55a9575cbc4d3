"""Run the web server alone, for a production installation behind a proxy that speaks HTTPS.

If one of its processes dies they all stop, so that whatever supervises it can start it afresh.
"""

import argparse
import os
import signal
import socket
import sys

from engine.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default 127.0.0.1)")
    parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 picks a free one")
    parser.add_argument("--processes", type=int, default=2, metavar="N", help="default 2, of 8 threads each")


def _serve(listener: socket.socket) -> None:
    from assessment.cli.web_server import web_server

    web_server(listener).run()


def run(args: argparse.Namespace) -> int:
    from django.db import connections

    from assessment.cli.web_server import listen
    from assessment.core.installation import open_installation
    from assessment.core.processes import TUNING, warn_if_root

    if not 1 <= args.processes <= 64:
        raise InputError(f"the web server has from 1 to 64 processes, not {args.processes}")
    listener = listen(args.host, args.port)
    os.environ.update(TUNING)
    open_installation()
    warn_if_root()
    connections.close_all()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    import multiprocessing.connection

    fork = multiprocessing.get_context("fork")
    servers = [fork.Process(target=_serve, args=[listener]) for _ in range(args.processes)]
    try:
        for server in servers:
            server.start()
        print(f"Spanrate is running at http://{args.host}:{listener.getsockname()[1]}/", flush=True)
        multiprocessing.connection.wait([server.sentinel for server in servers])
        print("spanrate: a web process stopped, so the others are stopping", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 0
    finally:
        for server in multiprocessing.active_children():  # type: ignore[assignment]
            server.terminate()
