"""Estimate a worst credible strength from a CSV file or workbook of cores or steel tests.

Cores get the four methods of CS 455 3.1.8 side by side, and steel gets 3.8.7.
"""

from __future__ import annotations

import argparse
import io
import json
import math
import sys
import textwrap
from typing import TYPE_CHECKING, Any

from assessment.cli.table_options import add_table_arguments, choices_from, require_settled
from engine.errors import InputError, Problem

if TYPE_CHECKING:
    from assessment.tables import Reading
    from engine.cs455.strength_record import Statistics
    from engine.hk2013.acceptance import CoreAcceptance

_CORE_FLAGS = {
    "cov": ("--cov", "V", "the known coefficient of variation (default 0.2)"),
    "design_strength_mpa": (
        "--design-strength",
        "MPA",
        "the design cube strength, for Bayesian updating and Hong Kong's acceptance rule",
    ),
    "prior_cores": ("--prior-cores", "N", "the weight of the Bayesian prior, in cores (default 1)"),
    "volume_m3": ("--volume", "M3", "the volume of concrete, if the cores stand for a whole structure"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--steel", action="store_true", help="the file holds steel tests, not cores")
    for key, (flag, metavar, meaning) in _CORE_FLAGS.items():
        parser.add_argument(flag, dest=key, type=float, metavar=metavar, help=meaning)
    add_table_arguments(parser)


def _statistics(reading: Reading, args: argparse.Namespace) -> Statistics:
    from pydantic import ValidationError

    from assessment.tables.cores import CORE_FIELDS, CORES
    from assessment.tables.specimens import specimen_data
    from assessment.tables.steel import STEEL_FIELDS
    from assessment.tables.strength import faults
    from engine.bridge.materials import Cores, SteelTests
    from engine.cs455.concrete_strength import ASSUMED_COV, core_statistics
    from engine.cs455.steel_strength import steel_statistics

    given = {key: getattr(args, key) for key in _CORE_FLAGS if getattr(args, key) is not None}
    if reading.kind is not CORES:
        if given:
            raise InputError(f"{_CORE_FLAGS[min(given)][0]} applies to cores, but these are steel tests")
        specimens = [specimen_data(row, STEEL_FIELDS) for row in reading.rows]
        return steel_statistics(SteelTests.model_validate({"specimens": specimens}))
    specimens = [specimen_data(row, CORE_FIELDS) for row in reading.rows]
    try:
        cores = Cores.model_validate({"method": "known_cov", "specimens": specimens, **given})
    except ValidationError as error:
        raise InputError(
            Problem(text.replace(key, _CORE_FLAGS[key][0])) for key, text in faults(error)
        ) from None
    if cores.cov < ASSUMED_COV:
        reading.warn(None, "", "a coefficient of variation below 0.2 needs a justification (Equation 3.1.8a)")
    return core_statistics(cores)


def _result(reading: Reading, statistics: Statistics) -> dict[str, Any]:
    return {
        "kind": reading.kind.name,
        "count": statistics.count,
        "mean_mpa": statistics.mean_mpa,
        "deviation_mpa": statistics.deviation_mpa,
        "cov": statistics.cov,
        "estimates_mpa": {each.method: each.strength_mpa for each in statistics.estimates},
        "unavailable": {each.method: each.unavailable for each in statistics.estimates if each.unavailable},
        "specimens": [each.model_dump() for each in statistics.specimens],
        "warnings": [*(each.text for each in statistics.warnings), *map(str, reading.warnings)],
        "notes": reading.notes,
        "columns": {key: reading.headings[index] for key, index in reading.matches.items()},
        "unread_columns": reading.unread,
    }


def _lines(reading: Reading, statistics: Statistics) -> list[str]:
    width = max(len(each.label) for each in statistics.specimens)
    lines = [f"{reading.kind.title}: {statistics.count} used of {len(statistics.specimens)}"]
    for each in statistics.specimens:
        strength = f"{each.strength_mpa:7.1f} MPa" if each.strength_mpa else " " * 11
        remarks = [f"measured {each.measured_mpa:.1f} MPa"] if each.measured_mpa else []
        remarks += ["possible outlier"] * each.outlier + [f"not used: {each.exclusion}"] * (not each.used)
        lines.append(f"  {each.label:<{width}}{strength}  {'; '.join(remarks)}".rstrip())
    if statistics.deviation_mpa is not None:
        lines.append(
            f"Mean {statistics.mean_mpa:.1f} MPa, standard deviation {statistics.deviation_mpa:.1f} MPa, "
            f"coefficient of variation {statistics.cov:.3f}"
        )
    lines += ["", "Worst credible strength, rounded down (CS 455)"]
    for estimate in statistics.estimates:
        value = estimate.strength_mpa
        outcome = (
            f"{math.floor(value * 10 + 1e-9) / 10:.1f} MPa" if value else f"none. {estimate.unavailable}"
        )
        if value and estimate.clause == "3.1.8 (4)":
            outcome += ", only for global or ductile failure mechanisms"
        lines.append(f"  {estimate.clause:<10} {estimate.title:<31} {outcome}")
    result = _result(reading, statistics)
    remarks = [f"Warning: {text}" for text in result["warnings"]] + [
        f"Note: {text}" for text in reading.notes
    ]
    remarks += [f"Note: Columns not read: {', '.join(reading.unread)}."] * bool(reading.unread)
    return lines + [""] * bool(remarks) + remarks


def _acceptance(statistics: Statistics, grade: float | None) -> tuple[CoreAcceptance | None, list[str]]:
    from engine.hk2013.acceptance import core_acceptance

    if grade is None:
        return None, []
    heading = ["", "Second opinion: acceptance of cores (Hong Kong 2013, 10.3.4.3)"]
    try:
        found = core_acceptance(statistics, grade)
    except InputError as error:
        return None, [*heading, f"  No verdict: {error}."]
    return found, [
        *heading,
        f"  Lowest {found.lowest_mpa:.1f} MPa; it needs 0.75 × {grade:g} = {found.lowest_limit_mpa:.1f} MPa",
        f"  Mean {found.mean_mpa:.1f} MPa; it needs 0.85 × {grade:g} = {found.mean_limit_mpa:.1f} MPa",
        textwrap.fill(
            f"{found.verdict.capitalize()}. {found.note}", 100, initial_indent="  ", subsequent_indent="  "
        ),
    ]


def run(args: argparse.Namespace) -> int:
    from assessment.tables import read_file
    from assessment.tables.strength import read_sample

    reading = read_sample(read_file(args.file), choices_from(args), steel=args.steel)
    require_settled(reading)
    statistics = _statistics(reading, args)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    accepted, lines = _acceptance(statistics, args.design_strength_mpa)
    if not args.json:
        print("\n".join([*_lines(reading, statistics), *lines]))
        return 0
    opinion = accepted.model_dump() if accepted else lines and {"verdict": None, "note": lines[-1].strip()}
    print(
        json.dumps(
            _result(reading, statistics) | ({"hk2013_acceptance": opinion} if opinion else {}), indent=2
        )
    )
    return 0
