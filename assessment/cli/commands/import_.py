"""Import structures, cores, steel tests or defects from a CSV file or workbook.

Every row is saved, or none. Importing a file again updates its records.
"""

import argparse
import io
import json
import sys
from pathlib import Path

from assessment.cli.table_options import (
    add_scope_arguments,
    add_table_arguments,
    choices_from,
    how_to_answer,
)
from engine.errors import InputError, Problem


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scope_arguments(parser, "the file to read", user_required=True)
    parser.add_argument("--preview", action="store_true", help="say what would happen, and save nothing")
    parser.add_argument("--only-good-rows", action="store_true", help="leave out the rows with problems")
    parser.add_argument("--problems", metavar="OUT", help="write every problem and warning to this CSV file")
    parser.add_argument("--json", action="store_true", help="print JSON")
    add_table_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from assessment.core.installation import open_installation
    from assessment.tables import Issue, Question, read_file

    content = read_file(args.file)
    open_installation()

    from assessment.imports import previews, services
    from assessment.imports.commands import refusals_as_input_errors, scope

    with refusals_as_input_errors():
        user, structure = scope(args.user, args.owner, args.structure)
        options = {"owner": args.owner, "structure": structure, "choices": choices_from(args)}
        record = services.upload(user, args.kind, Path(args.file).name, content, queue=False, **options)
        try:
            if args.problems:
                previews.write_issues(record, Path(args.problems))
            sound = record.preview["ready"] and (
                args.only_good_rows or not record.preview["counts"]["problems"]
            )
            if sound and not args.preview:
                record = services.save(
                    user, record, version=record.version, only_good_rows=args.only_good_rows, queue=False
                )
        finally:
            if not record.saved_at:
                services.discard(user, record)

    preview = record.preview
    issues = [Issue(**each) for each in preview["issues"]]
    hidden = previews.unlisted(preview)
    more = [f"and {hidden:,} more problems and warnings; --problems OUT lists them all"] * bool(hidden)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    if args.json:
        print(json.dumps({"saved": bool(record.saved_at), **preview}, indent=2))
    elif sound:
        verb = "Imported" if record.saved_at else "Nothing was saved. Importing would give"
        print(f"{verb}: {previews.tally(preview)}")
        headings = {each["letter"]: each["heading"] for each in preview["headings"]}
        lines = [
            f"  {key} from {letter} “{headings.get(letter, '')}”"
            for key, letter in preview["matches"].items()
        ]
        lines += [f"Note: Columns not read: {', '.join(preview['unread'])}."] * bool(preview["unread"])
        lines += [f"Note: {note}" for note in preview["notes"]]
        lines += [f"{'Warning' if issue.warning else 'Left out'}: {issue}" for issue in issues]
        print("\n".join(lines + more))
    if not sound:
        questions = [how_to_answer(Question(**each)) for each in preview["questions"] if not each["answer"]]
        advice = (
            "add --only-good-rows to save the rest"
            if preview["ready"]
            else "--column FIELD=HEADING matches a column"
        )
        problems = [str(issue) for issue in issues if not (issue.warning or (issue.row and questions))]
        closing = f"nothing was saved; {advice}" if problems else "nothing was saved"
        raise InputError(map(Problem, [*questions, *problems, *more, closing]))
    return 0
