"""Bound the multiple of one load at which a slab collapses in bending."""

import argparse
from pathlib import Path

from assessment.cli import text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a bridge file, YAML or JSON")
    parser.add_argument(
        "--load", required=True, metavar="NAME", help="a permanent load's name, or its type if it has none"
    )
    parser.add_argument("--deck", metavar="NAME", help="of a bridge with several; else the first")
    parser.add_argument("--loading", type=Path, metavar="FILE", help="a loading set, for its densities")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    from engine.analysis.plate.collapse import collapse
    from engine.bridge import bridge_from_data, located
    from engine.bridge.units import joints_of, named_deck
    from engine.errors import InputError

    loading = text.loading_set(args.loading)
    with located(text.read_limited(args.file)) as data:
        unit = named_deck(bridge_from_data(data), args.deck)
        with unit.located():
            if joints_of(unit.bridge.deck):
                raise InputError(
                    "give one length between joints as a file of its own", ("deck", "joints_at_supports")
                )
            found = collapse(unit.bridge, args.load, loading)
    if args.json:
        print(found.model_dump_json(indent=1))
        return 0
    text.show(
        f"The slab collapses in bending under between {found.lower_bound:.4g} and {found.upper_bound:.4g} times "
        f"the load {found.load}, unfactored and acting alone.",
        *(f"It does not rely on {each}." for each in found.left_out),
    )
    return 0
