"""Run a worker, which rates bridges and writes their reports.

It uses the database and broker that SPANRATE_HOME, DATABASE_URL and REDIS_URL name.
"""

import argparse
import os
import sys


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--concurrency",
        type=int,
        default=os.cpu_count() or 1,
        metavar="N",
        help="jobs at once (default: one a core)",
    )


def run(args: argparse.Namespace) -> int:
    from django.db import connections

    from assessment.core.installation import open_installation
    from assessment.core.processes import TUNING, warn_if_root, worker_command

    command = worker_command(args.concurrency)
    open_installation()
    warn_if_root()
    connections.close_all()
    os.execve(sys.executable, command, os.environ | TUNING)
