"""Give the unfactored effects of each permanent load at one place, to compare with another model."""

import argparse
import math
from pathlib import Path

from assessment.cli import text

_COLUMNS = {
    "moment_knm": "Moment, kNm",
    "shear_kn": "Shear, kN",
    "axial_kn": "Compression, kN",
    "torque_knm": "Torque, kNm",
    "mx_knm_m": "Mx, kNm/m",
    "my_knm_m": "My, kNm/m",
    "mxy_knm_m": "Mxy, kNm/m",
    "vx_kn_m": "Vx, kN/m",
    "vy_kn_m": "Vy, kN/m",
    "reaction_kn": "Total reaction, kN",
}


def _place(typed: str) -> list[float]:
    try:
        place = [float(each) for each in typed.split(",")]
    except ValueError:
        place = []
    if len(place) not in (1, 2) or not all(map(math.isfinite, place)):
        raise argparse.ArgumentTypeError("expected X or X,Y in metres, such as 4.5 or 4.5,2.85")
    return place


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a bridge file, YAML or JSON")
    parser.add_argument(
        "--at",
        type=_place,
        required=True,
        metavar="X[,Y]",
        help="in m: along the deck, and across a grillage or a plate, or up a frame",
    )
    parser.add_argument("--member", help="by name; X is then the distance along it")
    parser.add_argument("--deck", metavar="NAME", help="of a bridge with several; else the first")
    parser.add_argument("--loading", type=Path, metavar="FILE", help="a loading set, for its densities")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    from engine.bridge import bridge_from_data, located
    from engine.bridge.deck import LineBeam
    from engine.bridge.grillage import Grillage
    from engine.bridge.units import unit_at
    from engine.errors import InputError
    from engine.rating.assessment import build_deck

    loading = text.loading_set(args.loading)
    with located(source := text.read_limited(args.file)) as data:
        bridge = bridge_from_data(data)
    # A fault in the arguments is on no line of the file.
    unit = unit_at(bridge, args.deck, args.at[0]).without_lane_load()
    if (
        unit.whole
        and isinstance(whole := unit.whole.bridge.deck, LineBeam | Grillage)
        and not 0 <= args.at[0] <= whole.length()
    ):
        raise InputError(f"{args.at[0]:g} is off the deck; expected a position from 0 to {whole.length():g}")
    with located(source):
        with unit.located():
            deck = build_deck(unit.bridge, loading)
        if not deck:
            raise InputError("missing; there is nothing to analyse without one", ("deck",))
    with unit.located():
        found = deck.analysed(
            round(args.at[0] - unit.start, 9), args.at[1] if len(args.at) > 1 else None, args.member
        )
    name = unit.name if unit.among_others or (unit.whole and unit.name != found.member) else ""
    member = ": ".join(filter(None, (name, found.member)))
    found = found.model_copy(update={"member": member, "position_m": round(found.position_m + unit.start, 9)})
    if args.json:
        print(found.model_dump_json(indent=1))
        return 0
    keys = [
        key for key in _COLUMNS if any(getattr(each, key, None) is not None for each in found.loads.values())
    ]
    rows = [
        [name, *(f"{round(getattr(e, key), 3) + 0:.3f}" for key in keys)] for name, e in found.loads.items()
    ]
    across = "" if found.across_m is None else f" and {found.across_m:.3f} m across"
    text.show(
        f"{found.member}, {found.position_m:.3f} m along{across}. Unfactored; sagging is positive.",
        "",
        text.table([["Load", *(_COLUMNS[key] for key in keys)], *rows], range(1, len(keys) + 1)),
    )
    return 0
