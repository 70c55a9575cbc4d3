"""Rate the deck and the elements in a bridge file."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.cli import elements, opinions, text
from engine.errors import InputError

if TYPE_CHECKING:
    from engine.rating import RatingResult
    from engine.rating.result import LevelResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a bridge file, YAML or JSON")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the report")
    parser.add_argument("--tables", type=Path, metavar="OUT", help="also write the result's tables, as .xlsx")
    parser.add_argument(
        "--saf", type=Path, metavar="OUT", help="also write the analysis model, as SAF (.xlsx)"
    )
    parser.add_argument("--saf-deck", type=int, metavar="N", help="which of several decks; else the weakest")
    parser.add_argument("--loading", type=Path, metavar="FILE", help="a loading set, in place of the default")
    parser.add_argument(
        "--working",
        action="store_true",
        help="show the working of the check that decides, and of each element",
    )
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    opinions.add_compare(parser)


def _other_loadings(result: "RatingResult") -> list[str]:
    from engine.loading import LEVEL_TITLES

    lines = []
    if rows := [
        (each.title, elements.factor(each), each.verdict_words, elements.check(each), each.place)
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
                f"  {LEVEL_TITLES[each.level]} needs K = {each.k:g}: {each.verdict_words}"
                for each in found.required
            ),
            f"  Level by model 2: {level}",
        ]
    return lines


def _decks(result: "RatingResult") -> list[str]:
    if not result.decks:
        return []
    from reports.deck_table import deck_table

    headings, decks = deck_table(result)
    rows = [
        (
            deck.title,
            *(
                (elements.factor(case) if case else "-") + ("*" if governs else " ")
                for case, governs in cells
            ),
            " ".join([deck.result.headline, *(f"({each})" for each in _service_class(deck.result))]),
        )
        for deck, cells in decks
    ]
    table = text.table([("Deck", *headings, "It passes"), *rows], right=range(1, len(headings) + 1))
    return ["", table, "* It governs the bridge."]


def _plastic(result: "RatingResult") -> list[str]:
    from reports.plastic import HEADINGS, plastic_factors, plastic_slabs

    lines = []
    for title, found in plastic_slabs(result):
        rows = [(each.title, *plastic_factors(each)) for each in found.cases.values()]
        table = text.table([("Loading", *HEADINGS), *rows], right=range(1, len(HEADINGS) + 1))
        lines += ["", f"Bending{f' of {title}' if title else ''}, by plastic analysis (4.10):", table]
    return lines


def _deciding(level: "LevelResult") -> list[str]:
    lines = [f"{level.title}: {level.traffic.description or level.check}."]
    if level.unit:
        lines.append(
            f"Resistance {level.resistance:.1f} {level.unit}, against {level.permanent_effect:.1f} "
            f"permanent and {level.traffic_effect:.1f} from traffic."
        )
    words = "other checks give" if level.external else "own factor is"
    return lines + ([f"The deck's {words} {elements.factor(level.deck)}."] if level.deck else [])


def _service_class(result: "RatingResult") -> list[str]:
    from engine.loading import LEVEL_TITLES
    from engine.results.prestress import CLASS_TITLES

    if not (result.prestress and result.prestress.stresses):
        return []
    level = result.prestress.stresses.level
    return [
        f"SLS, under {LEVEL_TITLES[level].lower()}: {CLASS_TITLES[result.prestress.service[level].sls_class]}"
    ]


def _summary(result: "RatingResult") -> list[str]:

    rows = [
        (each.title, elements.factor(each), each.verdict_words, elements.check(each), each.place)
        for each in (*result.levels.values(), *result.fire_engines.values())
    ]
    return [
        *filter(None, [f"{result.reference} {result.name}".strip()]),
        f"Rating: {result.headline}",
        *([f"Required: a crowd of {result.footbridge.required_kn_m2:g} kN/m²"] if result.footbridge else []),
        *_service_class(result),
        *text.notices("THE RATING MAY BE TOO HIGH", result.doubts),
        "",
        text.table([("Level", "Capacity factor", "Result", "Governing check", "Place"), *rows], right=[1]),
        "",
        *_deciding(result.levels[result.deciding_level]),
        *_decks(result),
        *_plastic(result),
        *elements.summary(result),
        *_other_loadings(result),
        *text.notices("Warnings", result.other_warnings),
        *text.notices("Not assessed", result.other_omissions),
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


def _check_outputs(args: argparse.Namespace) -> None:
    taken = {args.file.resolve(): "the bridge file itself"}
    for flag, what in (("pdf", "report"), ("tables", "workbook"), ("saf", "workbook")):
        if not (path := getattr(args, flag)):
            continue
        if path.is_dir() or path.resolve() in taken:
            other = taken.get(path.resolve(), "the bridge file itself")
            raise InputError(f"--{flag} {path} is a folder or {other}; expected the {what}'s name")
        if flag != "pdf" and path.suffix.lower() != ".xlsx":
            raise InputError(f"--{flag} {path}: expected a name that ends in .xlsx")
        taken[path.resolve()] = f"the file of --{flag}"
    if args.saf_deck is not None and not args.saf:
        raise InputError("--saf-deck chooses the deck for --saf, which is missing")


def run(args: argparse.Namespace) -> int:
    from engine.bridge import bridge_from_data, located
    from engine.rating import rate

    codes, loading = opinions.codes_from(args), text.loading_set(args.loading)
    _check_outputs(args)
    with located(text.read_limited(args.file)) as data:
        bridge = bridge_from_data(data)
        result = rate(bridge, loading)
        compared = opinions.of_rating(bridge, loading, result, codes)
    if args.saf:
        from assessment.ratings.workbooks import saf_workbook

        _write_whole(args.saf, saf_workbook(bridge, loading, result, args.saf_deck))
    if args.tables:
        from assessment.ratings.workbooks import tables_workbook

        _write_whole(args.tables, tables_workbook(result))
    if args.pdf:
        from reports.context import ReportContext
        from reports.pdf import render_report

        _write_whole(args.pdf, render_report(bridge, loading, result, ReportContext(opinions=compared)))
    if args.json:
        print(opinions.with_rating(result, compared) if codes and compared else result.model_dump_json())
        return 0
    worked = (*result.levels[result.deciding_level].working, *elements.working_keys(result))
    worked += result.plastic.working if result.plastic else ()
    keys = dict.fromkeys(worked if args.working else ())
    text.show(*_summary(result), *(line for key in keys for line in text.working(result.calculations[key])))
    if codes and compared:
        text.show(*opinions.rating_lines(compared, args.working))
    return 0
