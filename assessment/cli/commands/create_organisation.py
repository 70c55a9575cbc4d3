"""Create an organisation and its first administrator, and print a generated password."""

import argparse

from engine.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", help="the organisation's name")
    parser.add_argument(
        "--administrator", required=True, metavar="USERNAME", help="a new or existing account"
    )
    parser.add_argument("--email", default="", help="the new account's address")
    parser.add_argument("--full-name", default="", help="the new account's name, as reports print it")
    parser.add_argument("--kind", choices=["owner", "consultant"], default="owner", help="default: owner")


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation

    open_installation(migrate=True)

    from django.core.exceptions import ValidationError
    from django.db import transaction

    from assessment.accounts import services
    from assessment.accounts.models import Role, User
    from assessment.core.errors import problems_of

    existing = User.objects.filter(username__iexact=args.administrator).first()
    if existing and existing.memberships.filter(organisation__is_demonstration=True).exists():
        raise InputError(f"{existing.username} is a demonstration account; choose another username")
    password = services.generate_password()
    try:
        with transaction.atomic():
            organisation = services.create_organisation(args.name, args.kind)
            user = existing or services.create_user(
                None, args.administrator, password=password, full_name=args.full_name, email=args.email
            )
            services.set_membership(None, organisation, user, [Role.ADMINISTRATOR, Role.ASSET_MANAGER])
    except ValidationError as error:
        raise InputError(problems_of(error)) from error
    print(f"Created {organisation}, with {user.username} as its administrator and asset manager.")
    if not existing:
        print(f"Password: {password}\nIt is not shown again. Change it on the account page.")
    return 0
