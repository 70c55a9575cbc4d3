"""Rank what would lift the rating of a bridge file. These are studies, and not ratings."""

import argparse
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.cli import text

if TYPE_CHECKING:
    from engine.studies.result import StudyResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a bridge file, YAML or JSON")
    parser.add_argument("--inputs", type=Path, metavar="FILE", help="what some alternatives need to be run")
    parser.add_argument("--loading", type=Path, metavar="FILE", help="a loading set, in place of the default")
    parser.add_argument("--working", action="store_true", help="show the working of each alternative")
    parser.add_argument("--json", action="store_true", help="print the whole study as JSON")


def _wrapped(*parts: str) -> list[str]:
    return [textwrap.fill(each, 100, initial_indent="  ", subsequent_indent="    ") for each in parts if each]


def _lines(result: "StudyResult") -> list[str]:
    from engine.loading import LEVEL_TITLES

    lines = [f"Study, not a rating. The model gives: {LEVEL_TITLES[result.present.rating]}.", result.summary]
    lines += [] if result.loading.confirmed else ["The loading is unconfirmed."]
    if not (target := result.target):
        return lines
    named = [("As it is", result.present), *((e.title, e.standing) for e in result.alternatives)]
    named += [(e.title + " (see below)" * bool(e.condition), e.standing) for e in result.pairs]
    named += [("All that do no harm, together", result.together.standing)] if result.together else []
    rows = [(LEVEL_TITLES[e.rating], f"{e.capacity_factors[target]:.3f}", title) for title, e in named]
    lines += [
        "",
        text.table([("Would give", f"Factor at {LEVEL_TITLES[target]}", "Alternative"), *rows], [1]),
    ]
    for each in result.alternatives:
        lines += ["", each.title, *_wrapped(each.change, f"Then limited by: {each.standing.check}.")]
        lines += _wrapped(*(need.words for need in each.needed), *(f"New: {n.title}." for n in each.notices))
    for pair in (each for each in result.pairs if each.condition):
        lines += ["", pair.title, *_wrapped(pair.condition)]
    if result.not_run:
        lines += ["", "Not run", *_wrapped(*(f"{each.title}. {each.reason}" for each in result.not_run))]
    return lines + text.notices("Assumptions", result.assumptions)


def run(args: argparse.Namespace) -> int:
    from engine.bridge import bridge_from_data, located
    from engine.rating import validate
    from engine.studies.inputs import StudyInputs
    from engine.studies.study import study

    inputs, loading = text.part(StudyInputs, args.inputs), text.loading_set(args.loading)
    with located(text.read_limited(args.file)) as data:
        validate(bridge := bridge_from_data(data))
    result = study(bridge, inputs, loading)
    if args.json:
        print(result.model_dump_json(indent=2))
        return 0
    text.show(*_lines(result))
    for each in result.alternatives if args.working else ():
        text.show("", f"Working: {each.title}", *(line for c in each.working for line in text.working(c)))
    return 0
