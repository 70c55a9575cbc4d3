"""The flags with which a command settles what is ambiguous in a table."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from engine.errors import InputError, Problem

if TYPE_CHECKING:
    from assessment.tables import Choices, Question, Reading

# Questions that have a flag of their own. Any other is settled by --answer.
_FLAGS = ("sheet", "header_row", "encoding", "dates", "decimal")
MOST_PROBLEMS_PRINTED = 200


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected KEY=VALUE; found {text!r}")
    return key.strip(), value.strip()


def _column(text: str) -> tuple[str, str]:
    return _pair(text) if "=" in text else ("strength", text)


def add_table_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    group.add_argument("--header-row", metavar="N", help="the row that holds the headings")
    group.add_argument(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="[FIELD=]HEADING",
        help="read a field (by default, strength) from the column with this heading or letter; "
        "FIELD= alone leaves the field unread",
    )
    group.add_argument("--encoding", metavar="CODE_PAGE", help="of a CSV file that is not Unicode: cp1252")
    group.add_argument("--dates", choices=("day-first", "month-first"), help="how to read 04/03/2024")
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark, for 1,234 or 1.234")
    basis = group.add_mutually_exclusive_group()
    for name, meaning in (("measured", "as measured, to be corrected"), ("corrected", "corrected already")):
        basis.add_argument(
            f"--{name}",
            dest="strength",
            action="store_const",
            const=name,
            help=f"core strengths are {meaning}",
        )
    group.add_argument(
        "--answer",
        type=_pair,
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="answer another question",
    )


def add_scope_arguments(parser: argparse.ArgumentParser, file_help: str, *, user_required: bool) -> None:
    """Which records an import or an export is about."""
    parser.add_argument(
        "kind", choices=("structures", "cores", "steel-tests", "defects", "surveys", "earlier-ratings")
    )
    parser.add_argument("file", metavar="FILE", help=file_help)
    parser.add_argument("--user", required=user_required, help="the account to act as, with its roles")
    parser.add_argument("--owner", help="the owner's name or id, if the account can see more than one")
    parser.add_argument("--structure", metavar="REFERENCE", help="one structure, for its evidence")


def choices_from(args: argparse.Namespace) -> Choices:
    from assessment.tables import Choices

    answers = {key: getattr(args, key) for key in (*_FLAGS, "strength") if getattr(args, key)}
    return Choices({**dict(args.answer), **answers}, dict(args.column))


def how_to_answer(question: Question) -> str:
    import shlex

    def flag(answer: str) -> str:
        if question.key == "strength":
            return f"--{answer}"
        if question.key in _FLAGS:
            return f"--{question.key} {shlex.quote(answer)}"
        return f"--answer {shlex.quote(f'{question.key}={answer}')}"

    if not question.options:
        return f"{question.text} Add --answer '{question.key}=…'"
    lines = (f"\n  {flag(key)}" + f"  ({text})" * (text != key) for key, text in question.options.items())
    return f"{question.text} Add one of:{''.join(lines)}"


def require_settled(reading: Reading) -> None:
    """Refuse a reading with an open question or a problem, and say which flags would settle it."""
    # While a question is open, a row's problem may be only that of the wrong answer.
    problems = [str(issue) for issue in reading.problems if not (issue.row and reading.open_questions)]
    if (more := len(problems) - MOST_PROBLEMS_PRINTED) > 0:
        problems[MOST_PROBLEMS_PRINTED:] = [f"and {more:,} more problems"]
    messages = [*map(how_to_answer, reading.open_questions), *problems]
    if any("match it to the field" in message for message in messages):
        messages.append("to match a column, add --column FIELD=HEADING")
    if messages:
        raise InputError(map(Problem, messages))
