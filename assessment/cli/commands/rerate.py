"""Queue a batch that rerates an owner's structures, as after an upgrade or a change of loading set.

Workers do the rating. No approved capacity changes.
"""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--user", required=True, help="the account to act as, with its roles")
    parser.add_argument("--owner", help="the owner's name or id, if the account can rate for more than one")
    parser.add_argument(
        "--scope",
        choices=("outdated", "changed", "all"),
        default="outdated",
        help="outdated: rated under another loading set or engine version (the default); changed: also those "
        "with a changed model or evidence, or never rated; all: every structure with a model",
    )
    parser.add_argument("--note", default="", help="why they are being rerated")
    parser.add_argument("--pdf", action="store_true", help="write a report for each")


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation

    open_installation()

    from django.conf import settings

    from assessment.batches import choosing, services
    from assessment.imports.catalogue import choose_owner
    from assessment.imports.commands import refusals_as_input_errors, scope

    with refusals_as_input_errors():
        user, _ = scope(args.user, None, None)
        owner = choose_owner(choosing.require_owners(user), args.owner)
        batch = services.start(user, owner, scope=args.scope, note=args.note, with_pdf=args.pdf)
    print(
        f"{batch}: {batch.items.count():,} queued. Follow it at {settings.SITE_URL}{batch.get_absolute_url()}"
    )
    if batch.left_out:
        print(f"{batch.left_out:,} more are beyond the limit of one batch. Run this again to queue them.")
    return 0
