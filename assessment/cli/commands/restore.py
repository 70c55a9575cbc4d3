"""Restore a backup, from this version or an earlier one, into an empty installation.

The database may be SQLite or PostgreSQL, whichever the backup came from. Exit 1 if the installation was already
damaged when it was backed up: it is still restored.
"""

import argparse
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="made by `spanrate backup`")
    parser.add_argument("--check", action="store_true", help="only check the backup against its hashes")


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_database, set_up

    set_up()

    from assessment.operations import seals
    from assessment.operations.backup import restoring

    if args.check:
        manifest = restoring.check(args.file)
    else:
        open_database()
        manifest = restoring.restore(args.file)
        for each in seals.obstacles():
            print(f"spanrate: no report can be sealed yet: {each}", file=sys.stderr)
    print(f"{'The backup is whole:' if args.check else 'Restored'} {manifest.summary()}")
    for fault in manifest.faults:
        print(f"spanrate: damage from before the backup: {fault}", file=sys.stderr)
    return 1 if manifest.faults else 0
