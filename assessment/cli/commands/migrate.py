"""Create the database, or bring it up to this version. `spanrate serve` does this itself."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none: SPANRATE_HOME and DATABASE_URL name the database."""


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation

    open_installation(migrate=True)
    print("The database is up to date.")
    return 0
