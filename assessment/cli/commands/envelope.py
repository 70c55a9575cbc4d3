"""Give the exact, unfactored peak effects of a set of axles crossing a beam in both directions."""

import argparse
import itertools
import json

from assessment.cli import text
from engine.errors import InputError, Problem

MAX_SPANS, MAX_AXLES = 30, 60


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--spans", required=True, metavar="M,...", help="continuous spans, such as 15,20,15")
    parser.add_argument("--axles", required=True, metavar="KN,...", help="axle loads, from the front")
    parser.add_argument("--spacings", default="", metavar="M,...", help="between each axle and the next")
    parser.add_argument(
        "--cantilevers", default="0,0", metavar="M,M", help="beyond the left and right supports"
    )
    parser.add_argument("--at", default="", metavar="M", help="only the section this far from the left end")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def _numbers(
    flag: str, given: str, what: str, low: float, high: float, unit: str, problems: list[Problem]
) -> list[float]:
    found = []
    for number, part in enumerate(given.split(",") if given.strip() else [], 1):
        try:
            found.append(float(part))
        except ValueError:
            found.append(float("nan"))
        if not low <= found[-1] <= high:
            problems.append(
                Problem(
                    f"{flag}: {what} {number} is {part.strip()[:30] or 'empty'}; expected a number from "
                    f"{low:g} to {high:g} {unit}"
                )
            )
    return found


def run(args: argparse.Namespace) -> int:
    from engine.mechanics.beam import Beam
    from engine.mechanics.envelope import envelope

    problems: list[Problem] = []
    spans = _numbers("--spans", args.spans, "span", 0.5, 300, "m", problems)
    axles = _numbers("--axles", args.axles, "axle", 0.1, 5_000, "kN", problems)
    spacings = _numbers("--spacings", args.spacings, "spacing", 0.1, 100, "m", problems)
    overhangs = _numbers("--cantilevers", args.cantilevers, "cantilever", 0, 100, "m", problems)
    at = _numbers(
        "--at", args.at, "position", 0, 10_000 if problems else sum(spans) + sum(overhangs), "m", problems
    )
    counts = {
        f"--spans: expected 1 to {MAX_SPANS} spans": 1 <= len(spans) <= MAX_SPANS,
        f"--axles: expected 1 to {MAX_AXLES} axles": 1 <= len(axles) <= MAX_AXLES,
        f"--spacings: {len(axles)} axles need {len(axles) - 1} spacings; found {len(spacings)}": len(spacings)
        == max(len(axles) - 1, 0),
        "--cantilevers: expected two lengths, left and right": len(overhangs) == 2,
        "--at: expected one position, with a decimal point": len(at) <= 1,
    }
    if problems := problems + [Problem(message) for message, met in counts.items() if not met]:
        raise InputError(problems)
    supports = list(itertools.accumulate(spans, initial=overhangs[0]))
    found = envelope(Beam(supports, supports[-1] + overhangs[1]), axles, spacings, at[0] if at else None)
    peaks = {
        "moment_max": found.moment_max,
        "moment_min": found.moment_min,
        "shear_positive": found.shear_max,
        "shear_negative": found.shear_min,
    }
    cases = {
        name: {
            "moment_knm": round(peak.moment, 3) + 0,
            "shear_kn": round(peak.shear, 3) + 0,
            "section_m": round(peak.section, 4) + 0,
            "axles_at_m": [round(x, 4) + 0 for x in peak.axles_at],
        }
        for name, peak in peaks.items()
    }
    headline = {
        "moment_max_knm": max(round(found.moment_max.moment, 3), 0) + 0.0,
        "moment_min_knm": min(round(found.moment_min.moment, 3), 0) + 0.0,
        "shear_max_kn": round(max(found.shear_max.shear, -found.shear_min.shear), 3),
    }
    if args.json:
        print(json.dumps(headline | {"peaks": cases}, indent=1))
        return 0
    titles = ("Greatest sagging", "Greatest hogging", "Greatest positive shear", "Greatest negative shear")
    rows = [
        (
            title,
            f"{round(p.moment, 1) + 0:.1f}",
            f"{round(p.shear, 1) + 0:.1f}",
            f"{p.section:.2f}",
            ", ".join(f"{x:.2f}" for x in p.axles_at),
        )
        for title, p in zip(titles, peaks.values(), strict=True)
    ]
    text.show(
        text.table(
            [("Unfactored peak", "Moment, kNm", "Shear, kN", "Section, m", "Axles at, m"), *rows],
            right=[1, 2, 3],
        )
    )
    return 0
