"""Rate the deck in a bridge file."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.cli import text
from engine.errors import InputError, Problem

if TYPE_CHECKING:
    from engine.loading import LoadingSet
    from engine.rating import RatingResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a bridge file, YAML or JSON")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the report")
    parser.add_argument("--loading", type=Path, metavar="FILE", help="a loading set, in place of the default")
    parser.add_argument("--working", action="store_true", help="show the working of the check that decides")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")


def _loading(path: Path | None) -> "LoadingSet":
    from engine.loading import default_loading, read_loading

    try:
        return read_loading(text.read_limited(path)) if path else default_loading()
    except InputError as error:
        raise InputError(Problem(f"in the loading set {path}: {each}") for each in error.problems) from None


def _other_loadings(result: "RatingResult") -> list[str]:
    from engine.loading import LEVEL_TITLES

    lines = []
    if rows := [
        (each.title, f"{each.capacity_factor:.3f}", each.verdict, f"{each.check} ({each.clause})", each.place)
        for vehicle in result.special_vehicles.values()
        for each in vehicle.cases
    ]:
        headings = ("Special vehicle", "Reserve factor", "Result", "Governing check", "Place")
        lines += ["", text.table([headings, *rows], right=[1])]
    if found := result.model_2:
        level = LEVEL_TITLES[found.level] if found.level else "none can be named from the K values given"
        lines += [
            "",
            f"Model 2: K = {found.k:.3f}. {found.governing.check}; {found.governing.place}.",
            *(
                f"  {LEVEL_TITLES[each.level]} needs K = {each.k:g}: {each.verdict}"
                for each in found.required
            ),
            f"  Level by model 2: {level}",
        ]
    return lines


def _summary(result: "RatingResult") -> list[str]:
    from engine.loading import LEVEL_TITLES

    rows = [
        (each.title, f"{each.capacity_factor:.3f}", each.verdict, f"{each.check} ({each.clause})", each.place)
        for each in (*result.levels.values(), *result.fire_engines.values())
    ]
    deciding = result.levels[result.deciding_level]
    return [
        *filter(None, [f"{result.reference} {result.name}".strip()]),
        f"Rating: {LEVEL_TITLES[result.rating]}",
        "",
        text.table([("Level", "Capacity factor", "Result", "Governing check", "Place"), *rows], right=[1]),
        "",
        f"{deciding.title}: {deciding.traffic.description}.",
        f"Resistance {deciding.resistance:.1f} {deciding.unit}, against {deciding.permanent_effect:.1f} "
        f"permanent and {deciding.traffic_effect:.1f} from traffic.",
        *_other_loadings(result),
        *text.notices("Warnings", result.warnings),
        *text.notices("Not assessed", result.not_assessed),
    ]


def _write_whole(path: Path, content: bytes) -> None:
    """A failure leaves any earlier file as it was."""
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def run(args: argparse.Namespace) -> int:
    from engine.bridge import bridge_from_data, located
    from engine.rating import rate

    loading = _loading(args.loading)
    if args.pdf and (args.pdf.is_dir() or args.pdf.resolve() == args.file.resolve()):
        raise InputError(
            f"--pdf {args.pdf} is a folder or the bridge file itself; expected the report's name"
        )
    with located(text.read_limited(args.file)) as data:
        bridge = bridge_from_data(data)
        result = rate(bridge, loading)
    if args.pdf:
        from reports.context import ReportContext
        from reports.pdf import render_report

        _write_whole(args.pdf, render_report(bridge, loading, result, ReportContext()))
    if args.json:
        print(result.model_dump_json())
        return 0
    keys = result.levels[result.deciding_level].working if args.working else ()
    text.show(*_summary(result), *(line for key in keys for line in text.working(result.calculations[key])))
    return 0
