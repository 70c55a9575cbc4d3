"""Run the web server and a worker together, on this computer only.

Data is kept in SPANRATE_HOME. Ctrl-C stops both.
"""

import argparse
import os
import signal
import sys
import threading
import time

HOST = "127.0.0.1"
# A worker that stops sooner than this after starting is broken, and starting it again would not help.
SHORTEST_LIFE_SECONDS = 15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="load the invented stock, and print its logins")
    parser.add_argument("--port", type=int, default=8000, help="default 8000; 0 picks a free one")
    parser.add_argument("--concurrency", type=int, default=2, metavar="N", help="jobs at once (default 2)")


def _demonstration() -> list[str]:
    from assessment.demo import stock

    stock.load()
    return [
        "Demonstration logins (every organisation and bridge is invented):",
        *(f"  {username:<21}{organisation}" for username, organisation, _, _ in stock.ACCOUNTS),
        f"Password for all of them: {stock.password()}",
    ]


def _first_steps() -> list[str]:
    from assessment.accounts.models import User

    if User.objects.exists():
        return []
    return ["There are no accounts yet. Run `spanrate create-organisation`, or start again with --demo."]


def run(args: argparse.Namespace) -> int:
    from assessment.cli.web_server import listen, web_server
    from assessment.core.installation import open_installation
    from assessment.core.processes import start_worker, stop_worker, warn_if_root, worker_command

    worker_command(args.concurrency)
    listener = listen(HOST, args.port)
    warn_if_root()
    address = f"http://{HOST}:{listener.getsockname()[1]}"
    os.environ.setdefault("SPANRATE_URL", address)
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.default_int_handler)
    worker = server = None
    try:
        open_installation(migrate=True)

        from django.conf import settings

        from assessment.operations import scheduler

        worker, started = start_worker(args.concurrency), time.monotonic()
        notes = _demonstration() if args.demo else _first_steps()
        server = web_server(listener)
        for work in (server.run, scheduler.run_forever):
            threading.Thread(target=work, daemon=True).start()
        running = f"Spanrate is running at {address}/ (Ctrl-C stops it)"
        print(f"Data is kept in {settings.HOME}", *notes, running, sep="\n", flush=True)
        while True:
            status = worker.wait()
            if time.monotonic() - started < SHORTEST_LIFE_SECONDS:
                print(f"spanrate: the worker stopped as it started (status {status})", file=sys.stderr)
                return 1
            print(f"spanrate: the worker stopped (status {status}); starting another", file=sys.stderr)
            stop_worker(worker)
            worker, started = start_worker(args.concurrency), time.monotonic()
    except KeyboardInterrupt:
        print("Stopping", flush=True)
        return 0
    finally:
        if server:
            server.task_dispatcher.shutdown()
        if worker:
            stop_worker(worker)
