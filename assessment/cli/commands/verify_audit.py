"""Check that no entry of the audit trail has been altered or removed.

Exit 0 if the chain is whole, and 1 if not. Keep the last hash somewhere else, and give it as --expect later:
that also shows up a trail that was rewritten from end to end.
"""

import argparse
import json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--expect", metavar="HASH", help="a hash from an earlier run, which must still be there"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation

    open_installation()

    from assessment.audit.models import AuditEntry
    from assessment.audit.services import verify

    verdict = verify()
    faults = list(verdict.faults)
    if args.expect and not AuditEntry.objects.filter(hash=args.expect.strip().lower()).exists():
        faults.append(f"No entry has the hash {args.expect}.")
    if args.json:
        print(
            json.dumps(
                {"intact": not faults, "entries": verdict.count, "hash": verdict.hash, "faults": faults}
            )
        )
    elif faults:
        print("The audit trail is broken.", *faults, sep="\n")
    else:
        print(f"The audit trail is intact: {verdict.count:,} entries.\nLast hash: {verdict.hash}")
    return 1 if faults else 0
