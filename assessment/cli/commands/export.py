"""Export structures, cores, steel tests or defects as a CSV file or workbook that imports again."""

import argparse
from pathlib import Path

from assessment.cli.table_options import add_scope_arguments
from engine.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scope_arguments(parser, "the file to write, ending in .csv or .xlsx", user_required=False)
    parser.add_argument("--template", action="store_true", help="write a blank template; it needs no --user")
    parser.add_argument("--replace", action="store_true", help="write over the file if it exists")


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation
    from assessment.tables import CONTENT_TYPES

    path = Path(args.file)
    if (file_format := path.suffix.lower().removeprefix(".")) not in CONTENT_TYPES:
        raise InputError("the name must end in .csv or .xlsx")
    if not (args.user or args.template):
        raise InputError("give --user, whose access decides what is exported")
    if path.exists() and not args.replace:
        raise InputError("the file exists; add --replace to write over it")
    open_installation()

    from assessment.imports import exports
    from assessment.imports.catalogue import SUBJECTS
    from assessment.imports.commands import refusals_as_input_errors, scope

    structures = None
    if not args.template:
        with refusals_as_input_errors():
            user, structure = scope(args.user, args.owner, args.structure)
            structures = exports.exported(user, args.owner, structure)[1]
    path.write_bytes(exports.table(SUBJECTS[args.kind], structures, file_format))
    return 0
