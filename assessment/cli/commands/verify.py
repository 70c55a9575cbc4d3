"""Check a report's seal, rerun the bridge file and loading set inside it, and compare the results.

It needs no database. Exit 0 if all is well, 1 if it is not, and 2 if the file is not a Spanrate report.
"""

from __future__ import annotations

import argparse
import dataclasses
import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from engine.errors import InputError

if TYPE_CHECKING:
    from cryptography import x509

    from reports.seal import Seal
    from reports.verification import Difference, Verification

#: Of each list, when another engine wrote the report. `--json` gives them all.
MOST_LISTED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="REPORT.pdf", help="an assessment report")
    parser.add_argument(
        "--trust",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="certificates, in PEM or DER, one of which must have sealed the report; may be repeated",
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def _line(each: Difference) -> str:
    return f"  {each.place}: {each.report} in the report, {each.rerun} now"


def _seal_lines(seal: Seal | None) -> Iterator[str]:
    if seal is None:
        yield "Seal:    none, so a change to the printed pages would not show"
        return
    yield f"Seal:    {seal.name}, at {seal.sealed_at or 'an unknown time'} by its own clock"
    yield f"         Certificate SHA-256: {seal.fingerprint}"
    if seal.trusted:
        yield "         You trust this key."
    else:
        yield "         This key is NOT one that you named with --trust. Anyone can make a key with any name."
    if seal.intact:
        yield "         Nothing has changed since it was sealed. It is a service's seal, not a person's signature."


def _lines(found: Verification) -> Iterator[str]:
    from engine.loading import LEVEL_TITLES

    for heading, entries in (
        ("Changes of detail, which leave the ratings and their factors as they were", found.version_changes),
        ("Differences", found.differences),
    ):
        if entries:
            yield f"{heading} ({len(entries)}):"
            shown = entries if found.report_engine == found.rerun_engine else entries[:MOST_LISTED]
            yield from map(_line, shown)
            if more := len(entries) - len(shown):
                yield f"  and {more} more, which --json lists"
            yield ""
    yield found.name or "Unnamed structure"
    for title, version, rating, crowd in (
        ("Report", found.report_engine, found.report_rating, found.headlines[0]),
        ("Rerun", found.rerun_engine, found.rerun_rating, found.headlines[1]),
    ):
        yield f"{title + ':':8} {crowd or LEVEL_TITLES.get(rating, rating or 'no rating')}, by engine {version}"
    yield f"SHA-256 of this PDF: {found.pdf_hash}"
    yield from _seal_lines(found.seal)
    yield from found.faults
    if found.new_doubts:
        yield "The rating may be too high, for reasons that the report does not give:"
        yield from (f"  {each}" for each in found.new_doubts)
    if found.superseded:
        yield "The file is intact: its hashes match."
        yield (
            f"But engine {found.rerun_engine} does NOT give the result that engine {found.report_engine} gave. "
            "Rate the bridge again before relying on it."
        )
        yield from map(_line, found.factors)
    else:
        yield "The hashes match and the rerun agrees." if found.agrees else "The report does NOT verify."


def _trusted(path: Path) -> list[x509.Certificate]:
    from reports.seal import MAX_CERTIFICATE_BYTES, read_certificates

    try:
        with path.open("rb") as file:
            return read_certificates(file.read(MAX_CERTIFICATE_BYTES + 1))
    except InputError as error:
        raise InputError(f"--trust {path}: {error}") from None


def run(args: argparse.Namespace) -> int:
    from reports.verification import MAX_BYTES, verify

    trusted = [each for path in args.trust for each in _trusted(path)]
    with args.file.open("rb") as file:
        found = verify(file.read(MAX_BYTES + 1), trusted)
    if args.json:
        verdicts = {"agrees": found.agrees, "superseded": found.superseded}
        print(json.dumps(verdicts | dataclasses.asdict(found), indent=1))
    else:
        for line in _lines(found):
            # The words come from the file, and must not be able to move the terminal's cursor.
            print("".join(letter if letter.isprintable() else " " for letter in line))
    return 0 if found.agrees else 1
