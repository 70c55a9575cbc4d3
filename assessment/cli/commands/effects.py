"""Preview load effects from a CSV file or workbook, and put them into a bridge file's deck."""

from __future__ import annotations

import argparse
import dataclasses
import json
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.cli import text
from assessment.cli.table_options import add_table_arguments, choices_from, require_settled
from engine.errors import InputError

if TYPE_CHECKING:
    from assessment.tables.effects import Preview
    from engine.record import Notice

_HEADINGS = {"at_m": "Position, m", "n_kn": "N, kN", "v_kn": "V, kN", "m_knm": "M, kNm", "t_knm": "T, kNm"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the effects")
    parser.add_argument("--bridge", type=Path, help="a bridge file that describes the members and load cases")
    parser.add_argument("--out", type=Path, help="a new file, for that bridge with these effects")
    parser.add_argument("--plot", type=Path, help="a new HTML file, for diagrams of the effects as read")
    parser.add_argument("--json", action="store_true", help="print the preview as JSON")
    add_table_arguments(parser)


def _lines(found: Preview) -> list[str]:
    rows = [
        (each.member, str(each.positions), *(f"{low:g} to {high:g}" for low, high in each.ranges.values()))
        for each in found.members
    ]
    return [
        f"{found.rows} rows. Load cases: {', '.join(found.cases)}",
        *(
            f"{key}: column {place}{f', in {unit}' * bool(unit)}"
            for key, (place, unit) in found.columns.items()
        ),
        f"Positive: {'; '.join(f'{key} {sign}' for key, sign in found.signs.items())}",
        "",
        text.table([("Member", "Positions", *(_HEADINGS[key] for key in found.members[0].ranges)), *rows]),
        *(f"Note: {note}" for note in found.notes),
    ]


def run(args: argparse.Namespace) -> int:
    from assessment.effects.diagrams import page
    from assessment.tables import read_file, read_table
    from assessment.tables.effects import EFFECTS, member_lengths, preview, with_effects
    from engine.bridge import bridge_from_data, dump_bridge, located, read_bridge
    from engine.loading import default_loading
    from engine.rating import validate
    from engine.rating.plausibility import doubts

    if args.out and not args.bridge:
        raise InputError("--out needs --bridge, the file that describes the members and load cases")
    for flag, path in (("--out", args.out), ("--plot", args.plot)):
        if path and path.exists():
            raise InputError(f"{flag} {path} exists already; expected a new file's name")
    choices = choices_from(args)
    if args.bridge:
        with located(text.read_limited(args.bridge)) as data:
            choices = dataclasses.replace(choices, lengths=member_lengths(data))
    reading = read_table(read_file(args.file), EFFECTS, choices)
    require_settled(reading)
    noticed: tuple[Notice, ...] = ()
    if args.bridge:
        with located(text.read_limited(args.bridge)) as data:
            merged = with_effects(data, reading)
        # It is read back, so that a file too large to open again is never written.
        content = dump_bridge(bridge_from_data(merged))
        validate(bridge := read_bridge(content))
        noticed = doubts(bridge, default_loading())
        if args.out:
            args.out.write_text(content, encoding="utf-8")
    if args.plot:
        args.plot.write_text(page(Path(args.file).name, reading), encoding="utf-8")
    found = preview(reading)
    found.notes.extend(f"{each.title}. {each.text}" for each in noticed)
    text.show(*([json.dumps(dataclasses.asdict(found), indent=2)] if args.json else _lines(found)))
    return 0
