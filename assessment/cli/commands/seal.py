"""List, replace and publish the certificates that seal approved reports."""

from __future__ import annotations

import argparse
import getpass
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from engine.errors import InputError

if TYPE_CHECKING:
    from assessment.accounts.models import Organisation
    from assessment.operations.models import SealCertificate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    actions.add_parser("list", help="list them; exit 1 if one that is in use cannot seal")
    actions.add_parser("export", help="print the public certificates, for `spanrate verify --trust`")
    new = actions.add_parser("new", help="make a new key, and seal with it from now on")
    new.add_argument("--name", default="", help="the name on the seal; default: Spanrate at this host")
    use = actions.add_parser(
        "use", help="seal with your own certificate from now on; its password is asked for, or piped in"
    )
    use.add_argument("file", type=Path, metavar="FILE.p12", help="a private key and its certificate")
    for each in (new, use):
        each.add_argument("--owner", metavar="NAME", help="for this owner's reports only")
    distrust = actions.add_parser(
        "distrust", help="stop using and publishing a key that may have been stolen"
    )
    distrust.add_argument("fingerprint", metavar="FINGERPRINT", help="as `list` prints it")


def _owner(name: str | None) -> Organisation | None:
    from assessment.accounts.models import Organisation

    if name is None:
        return None
    owners = Organisation.objects.filter(kind="owner")
    if found := owners.filter(name__iexact=name.strip()).first():
        return found
    raise InputError(f"no owner is named {name!r}; the owners are: {', '.join(map(str, owners)) or 'none'}")


def _password() -> str:
    if sys.stdin.isatty():
        return getpass.getpass("The file's password: ")
    return sys.stdin.readline().rstrip("\r\n")


def _describe(row: SealCertificate) -> None:
    print(f"{row.state}: {row}, for {row.owner or 'the installation'}")
    print(f"  SHA-256 {row.fingerprint}")
    print(f"  Added {row.created_at:%Y-%m-%d}; expires {row.certificate.not_valid_after_utc:%Y-%m-%d}")
    if row.secret_key and not row.encrypted:
        print(
            "  Its private key is not encrypted, here or in backups: it was stored with no SPANRATE_SEAL_PASSPHRASE"
        )


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation

    open_installation()

    from assessment.operations import seals
    from assessment.operations.models import SealCertificate
    from reports.seal import MAX_CERTIFICATE_BYTES

    match args.action:
        case "new":
            _describe(seals.use(seals.new_key(args.name), _owner(args.owner)))
        case "use":
            with args.file.open("rb") as file:
                owner, content = _owner(args.owner), file.read(MAX_CERTIFICATE_BYTES + 1)
            _describe(seals.use(seals.read_key(content, _password()), owner))
        case "distrust":
            _describe(seals.distrust(args.fingerprint))
        case "export":
            if not (certificates := seals.published()):
                raise InputError("there is no certificate to publish yet; `spanrate seal new` makes one")
            print(certificates, end="")
        case "list":
            rows, obstacles = SealCertificate.objects.all(), list(seals.obstacles())
            for row in rows:
                _describe(row)
            if not rows:
                print("There is no key yet. One is made for the first approved report.")
            for each in obstacles:
                print(f"spanrate: {each}", file=sys.stderr)
            return 1 if obstacles else 0
    return 0
