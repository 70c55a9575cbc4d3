"""Say whether the database, the broker and the file store answer. Exit 0 if all is well, and 1 if not."""

import argparse
import json
import socket


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "process",
        nargs="?",
        choices=["worker", "scheduler"],
        help="also require one that is alive on this machine",
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation

    open_installation()

    from assessment.jobs.presence import alive
    from assessment.operations.health import services

    checks = services()
    if args.process:
        checks[args.process] = alive().filter(kind=args.process, host=socket.gethostname()).exists()
    lines = (f"{name}: {'ready' if ready else 'NOT READY'}" for name, ready in checks.items())
    print(json.dumps(checks) if args.json else "\n".join(lines))
    return 0 if all(checks.values()) else 1
