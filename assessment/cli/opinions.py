"""Second opinions as text, for `check` and `rate`."""

from __future__ import annotations

import argparse
import json
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from assessment.cli import text
from engine.errors import InputError

if TYPE_CHECKING:
    from engine.bridge import Bridge
    from engine.loading import LoadingSet
    from engine.opinions.result import Answer, ComparedChecks, RatingOpinions
    from engine.rating import RatingResult
    from engine.record import Calculation


def add_compare(parser: argparse.ArgumentParser) -> None:
    meaning = "add second opinions: any of ec2, mc90 and hk2013 with commas between, or all"
    parser.add_argument("--compare", metavar="CODES", action="append", help=meaning)


def codes_from(args: argparse.Namespace) -> tuple[str, ...]:
    if not args.compare:
        return ()
    from engine.opinions.result import chosen_codes

    try:
        return chosen_codes(args.compare)
    except InputError as error:
        raise InputError(f"--compare: {error}") from None


def of_rating(
    bridge: Bridge, loading: LoadingSet, result: RatingResult, codes: Sequence[str]
) -> RatingOpinions | None:
    """For the codes that were asked for, or for all of them if the file wants them in its report."""
    if not codes and not bridge.second_opinions.in_report:
        return None
    from engine.opinions.governing import second_opinions
    from engine.opinions.result import ALL_CODES

    return second_opinions(bridge, loading, result, codes or ALL_CODES)


def with_rating(result: RatingResult, found: RatingOpinions) -> str:
    whole = result.model_dump(mode="json") | {"second_opinions": found.model_dump(mode="json")}
    return json.dumps(whole, separators=(",", ":"))


def _figure(value: float | None, places: int = 1) -> str:
    return "-" if value is None else f"{value:.{places}f}"


def _notes(notes: Iterable[tuple[str, str]]) -> list[str]:
    """Each text once, after everything that it applies to."""
    subjects: dict[str, list[str]] = {}
    for subject, note in notes:
        subjects.setdefault(note, []).append(subject)
    lines = (f"{'; '.join(dict.fromkeys(names))}: {note}" for note, names in subjects.items() if note)
    return [textwrap.fill(each, 100, initial_indent="  - ", subsequent_indent="    ") for each in lines]


def _working(sheets: Iterable[Calculation | None]) -> list[str]:
    return [line for each in sheets if each for line in text.working(each)]


def _answers(answers: Sequence[Answer], working: bool) -> list[str]:
    from reports.opinions import value_cells

    lines = []
    for each in answers:
        rows = [("", *value_cells(value)) for value in each.values]
        lines += [
            "",
            f"{each.topic}, {each.name}: {each.title}",
            *([text.table(rows, right=[2])] if rows else []),
        ]
        lines += [
            textwrap.fill(note, 100, initial_indent="  - ", subsequent_indent="    ")
            for note in (each.reason, *each.cautions)
            if note
        ]
        lines += _working([each.working] * working)
    return lines


def check_lines(result: ComparedChecks, working: bool) -> list[str]:
    titles = [each.title for each in next(iter(result.checks.values())).comparisons.values()]
    lines: list[str] = []
    for heading, key, note in (
        ("Moment resistance, kNm", "moment_resistance_knm", "moment_notes"),
        ("Shear resistance, kN", "shear_resistance_kn", "shear_notes"),
        ("Torsional resistance, kNm", "torsion_resistance_knm", "torsion_notes"),
    ):
        if note == "torsion_notes" and all(getattr(each, key) is None for each in result.checks.values()):
            continue
        rows = [
            (name, *(_figure(getattr(each, key)) for each in (check, *check.comparisons.values())))
            for name, check in result.checks.items()
        ]
        lines += ["", text.table([(heading, "CS 455", *titles), *rows], right=range(1, len(titles) + 2))]
        lines += _notes(
            (name, f"[{each.title}] {remark}")
            for name, check in result.checks.items()
            for each in check.comparisons.values()
            for remark in getattr(each, note)
        )
    for name, check in result.checks.items() if working else ():
        lines += [
            "",
            f"== {name}: second opinions ==",
            *_working(s for e in check.comparisons.values() for s in e.working),
        ]
    return (
        lines
        + _answers(result.answers, working)
        + text.notices("About the second opinions", result.opinion_notices)
    )


def rating_lines(found: RatingOpinions, working: bool) -> list[str]:
    """The working is that of the check that decides."""
    from engine.opinions.result import TITLES

    rows = [
        (
            each.loading,
            each.check,
            each.unit,
            _figure(each.resistance),
            *([_figure(one.resistance) for one in each.opinions] or ["-"] * len(found.codes)),
        )
        for each in found.comparisons
    ]
    headings = (
        "Second opinions",
        "Check",
        "Resistance in",
        "CS 455",
        *(TITLES[each] for each in found.codes),
    )
    lines = ["", text.table([headings, *rows], right=range(3, len(headings)))]
    lines += _notes((each.loading, each.reason) for each in found.comparisons)
    lines += _notes(
        (e.loading, f"[{one.title}] {one.note}") for e in found.comparisons for one in e.opinions if one.note
    )
    lines += _working(one.working for each in found.comparisons[:working] for one in each.opinions)
    return lines + _answers(found.answers, working) + text.notices("About the second opinions", found.notices)
