"""Screen an abnormal load over bridge files, judged on their numbers alone."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from assessment.cli import text
from engine.errors import InputError, Problem

if TYPE_CHECKING:
    from engine.bridge import Bridge
    from engine.bridge.traffic import OwnVehicle

_FLAGS = {"track_m": "track"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="bridge files, YAML or JSON")
    parser.add_argument(
        "--axles",
        required=True,
        metavar="KN,...",
        help="axle loads from the front, in kN unless marked, as in 12t",
    )
    parser.add_argument("--spacings", default="", metavar="M,...", help="between each axle and the next")
    parser.add_argument("--unit", choices=("t", "kN", "kg"), default="", help="of the axle loads")
    parser.add_argument("--low-speed", action="store_true", help="the vehicle is bound to cross at low speed")
    parser.add_argument("--no-other-traffic", action="store_true", help="each bridge is cleared for it")
    parser.add_argument(
        "--track", type=float, metavar="M", help="between the outer wheels, for grillages and plates"
    )
    parser.add_argument("--wheels", type=int, metavar="N", help="on each axle, for grillages and plates")
    parser.add_argument("--loading", type=Path, metavar="FILE", help="a loading set, in place of the default")
    parser.add_argument("--working", action="store_true", help="show the working of each check that governs")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def _vehicle(args: argparse.Namespace) -> "OwnVehicle":
    from assessment.screening.axles import read_vehicle

    try:
        return read_vehicle(
            args.axles, args.spacings, args.unit, default="kN", track_m=args.track, wheels=args.wheels
        )
    except InputError as error:
        flags = ((str(each.path[0]), each.message) for each in error.problems)
        raise InputError(
            Problem(f"--{_FLAGS.get(flag, flag)}: {message}") for flag, message in flags
        ) from None


def _bridges(paths: list[Path]) -> dict[str, tuple[Path, "Bridge"]]:
    """By reference, or by the file's name if it has none. Every file's faults are reported at once."""
    from engine.bridge import bridge_from_data, located
    from engine.rating.validation import validate

    found: dict[str, tuple[Path, Bridge]] = {}
    problems = []
    for path in {each.resolve(): each for each in paths}.values():
        try:
            with located(text.read_limited(path)) as data:
                bridge = bridge_from_data(data)
                validate(bridge)
        except InputError as error:
            problems += [Problem(f"{path}: {each}") for each in error.problems]
            continue
        if (reference := bridge.reference or path.stem) in found:
            problems.append(Problem(f"{path}: {found[reference][0]} has the same reference, {reference}"))
        found[reference] = path, bridge
    if problems:
        raise InputError(problems)
    return found


def _lines(structures: dict[str, dict[str, Any]]) -> list[str]:
    rows = [
        (
            reference,
            each["verdict"],
            "" if each["reserve_factor"] is None else f"{each['reserve_factor']:.3f}",
            "; ".join(filter(None, (each["check"], each["place"], each["case"]))),
        )
        for reference, each in structures.items()
    ]
    lines = [text.table([("Structure", "Verdict", "Reserve factor", "Governing check"), *rows], right=[2])]
    for reference, each in structures.items():
        notes = [f"Would pass with {c['words']}: {c['reserve_factor']:.3f}." for c in each["conditions"]]
        notes += (
            each["reasons"]
            + each["notes"]
            + [f"Not assessed: {'; '.join(each['not_assessed'])}."] * bool(each["not_assessed"])
        )
        lines += ["", reference, *(f"  {note}" for note in notes)] if notes else []
    return lines


def run(args: argparse.Namespace) -> int:
    from assessment.screening import axles
    from assessment.screening.findings import as_data
    from engine.members.statements import statement
    from engine.screening.full import DEFAULT_SHARE, screen_fully, takes_default_share
    from engine.screening.verdict import Movement, worst

    vehicle, movement = _vehicle(args), Movement(args.low_speed, args.no_other_traffic)
    loading, structures, working = text.loading_set(args.loading), {}, []
    bridges = _bridges(args.files)
    for reference, (path, bridge) in bridges.items():
        try:
            rated = screen_fully(bridge, loading, vehicle, movement)
        except InputError as error:
            raise InputError(Problem(f"{path}: {each}") for each in error.problems) from None
        omitted = [each.title for each in rated.result.not_assessed] if rated.result else []
        structures[reference] = {"name": bridge.name, **as_data(rated.screened), "not_assessed": omitted}
        severe = takes_default_share(bridge) and rated.screened.verdict == "fail"
        structures[reference]["notes"] = [DEFAULT_SHARE] * severe
        working += (
            [
                "",
                f"Working for {reference}",
                *(line for each in rated.working() for line in text.working(each)),
            ]
            if args.working and rated.result
            else []
        )
    unconfirmed = statement("loading-unconfirmed")
    on_a_road = any(not bridge.traffic.footbridge for _, bridge in bridges.values())
    warnings = [
        *filter(None, [axles.caution(vehicle), axles.ordinary(vehicle) if on_a_road else ""]),
        f"{unconfirmed.title}, and no approval is consulted.",
    ]
    verdict = worst(each["verdict"] for each in structures.values())
    if args.json:
        shown = {"vehicle": vehicle.model_dump(mode="json"), "movement": vars(movement), "verdict": verdict}
        print(json.dumps(shown | {"structures": structures, "warnings": warnings}, indent=1))
        return 0
    heading = f"{axles.summary(vehicle)}, with {movement.words}: {verdict}"
    text.show(heading, *warnings, "", *_lines(structures), *working)
    return 0
