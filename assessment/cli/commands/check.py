"""Give the moment and shear resistance of the sections in a bridge file."""

import argparse
from pathlib import Path

from assessment.cli import opinions, text

#: Columns that are shown only if some check has a value: the heading, the resistance and the verdict.
_FURTHER = (
    ("Torsional resistance, kNm", "torsion_resistance_knm", "torsion_verdict"),
    ("Shear allowed by planes, kN", "longitudinal_shear_kn", "longitudinal_shear_verdict"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a bridge file, YAML or JSON")
    parser.add_argument("--working", action="store_true", help="show the working")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    opinions.add_compare(parser)


def _cell(resistance: float | None, verdict: str) -> str:
    figure = "" if resistance is None else f"{resistance:.1f}"
    return figure if figure and verdict == "not assessed" else f"{figure} {verdict}".strip()


def run(args: argparse.Namespace) -> int:
    from engine.bridge import bridge_from_data, located
    from engine.rating import check_sections

    codes, compared = opinions.codes_from(args), None
    with located(text.read_limited(args.file)) as data:
        bridge = bridge_from_data(data)
        if codes:
            from engine.opinions.checks import compare_checks

            compared = compare_checks(bridge, codes)
        result = compared or check_sections(bridge)
    if args.json:
        print(result.model_dump_json(indent=1))
        return 0
    rows: list[tuple[str, ...]] = [("Check", "Bending", "Moment resistance, kNm", "Shear resistance, kN")]
    notes = []
    further = [
        each for each in _FURTHER if any(getattr(one, each[1]) is not None for one in result.checks.values())
    ]
    rows[0] += tuple(heading for heading, _, _ in further)
    for name, each in result.checks.items():
        rows.append(
            (
                name,
                each.bending,
                _cell(each.moment_resistance_knm, each.moment_verdict),
                _cell(each.shear_resistance_kn, each.shear_verdict),
                *(_cell(getattr(each, key), getattr(each, verdict)) for _, key, verdict in further),
            )
        )
        remarks = [each.moment_note, each.shear_note, each.torsion_note, each.longitudinal_shear_note]
        remarks += [notice.text for notice in each.notices]
        notes += [f"  - {name}: {remark}" for remark in remarks if remark]
    text.show(
        text.table(rows, right=range(2, len(rows[0]))),
        *(["", "Notes", *notes] if notes else []),
        *text.notices("THE RESISTANCES MAY BE TOO HIGH", [e for e in result.warnings if e.may_overstate]),
        *text.notices("Warnings", [e for e in result.warnings if not e.may_overstate]),
    )
    if args.working:
        text.show(*(line for each in result.materials for line in text.working(each)))
        for name, each in result.checks.items():
            text.show("", f"== {name} ==", *(line for sheet in each.working for line in text.working(sheet)))
    if compared:
        text.show(*opinions.check_lines(compared, args.working))
    return 0
