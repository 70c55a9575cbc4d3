"""Write the database and every stored file to one zip, while the service runs.

Exit 1 if it found damage: the backup is still written, and lists it.
"""

import argparse
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "output", type=Path, metavar="FILE", help="a new file, such as spanrate-2030-01-31.zip"
    )


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation

    open_installation()

    from assessment.operations.backup.writing import back_up

    manifest = back_up(args.output)
    print(f"Backed up {manifest.summary()}")
    for fault in manifest.faults:
        print(f"spanrate: damage: {fault}", file=sys.stderr)
    return 1 if manifest.faults else 0
