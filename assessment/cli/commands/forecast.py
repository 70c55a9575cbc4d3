"""Forecast the capacity factors of a bridge file as its corrosion goes on (CS 455 A2.5)."""

import argparse
import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.cli import text
from engine.errors import InputError

if TYPE_CHECKING:
    from engine.forecast.result import ForecastResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a bridge file, YAML or JSON")
    parser.add_argument("--inputs", type=Path, metavar="FILE", help="rates, thresholds and earlier surveys")
    parser.add_argument("--year", type=int, help="the first year, if not this one")
    parser.add_argument("--loading", type=Path, metavar="FILE", help="a loading set, in place of the default")
    parser.add_argument("--svg", type=Path, metavar="OUT", help="also draw the chart, if there is a line")
    parser.add_argument("--working", action="store_true", help="show the working")
    parser.add_argument("--json", action="store_true", help="print the whole forecast as JSON")


def _lines(result: "ForecastResult") -> list[str]:
    from engine.loading import LEVEL_TITLES
    from reports import forecast as words

    lines = [f"Forecast, not a rating. {result.summary}", *(f"  - {each}" for each in result.missing)]
    lines += [] if result.loading.confirmed else ["The loading is unconfirmed."]
    lines += text.notices("The truth may be worse", result.left_out)
    if rows := [
        (LEVEL_TITLES[level], f"{each.surveyed_factor:.3f}", *words.loss_years(each, result), each.check)
        for level, each in result.levels.items()
    ]:
        lines += ["", text.table([("Level", "As surveyed", "Lost in", "Band", "What fails"), *rows], [1])]
    if rows := [(e.title, f"{e.present_pct:.1f}", *words.rate_figures(e), e.words) for e in result.rates]:
        lines += ["", text.table([("Corrosion", "Surveyed, %", "% a year", "Band", "Source"), *rows], [1, 2])]
    if rows := [(e.location, e.cause, *words.start_years(e), e.words) for e in result.starts]:
        lines += ["", text.table([("Location", "Cause", "Starts", "Band", "Basis"), *rows])]
    return lines + text.notices("Assumptions", result.assumptions)


def run(args: argparse.Namespace) -> int:
    from engine.bridge import bridge_from_data, located
    from engine.forecast.forecasting import forecast
    from engine.forecast.inputs import ForecastFile
    from engine.rating import validate
    from reports.forecast import forecast_svg

    year = datetime.date.today().year if args.year is None else args.year
    if not 1900 <= year <= 2100:
        raise InputError("expected a year from 1900 to 2100", ("--year",))
    given, loading = text.part(ForecastFile, args.inputs), text.loading_set(args.loading)
    with located(text.read_limited(args.file)) as data:
        validate(bridge := bridge_from_data(data))
    result = forecast(bridge, given, given, year, loading)
    if args.svg and (drawing := forecast_svg(result)):
        args.svg.write_text(drawing, encoding="utf-8")
    if args.json:
        print(result.model_dump_json(indent=2))
    else:
        working = (line for each in result.working if args.working for line in text.working(each))
        text.show(*_lines(result), *working)
    return 0
