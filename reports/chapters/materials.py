"""Strengths and partial factors, with the tests behind them."""

from typing import Any

from markupsafe import Markup

from engine.bridge.materials import Concrete, Cores, SteelTests
from engine.cs455.strength_record import Specimen, Statistics
from engine.results.parts import MaterialResult
from reports.figures import day, exact, fixed
from reports.layout import Chapter, Grid, number, strong, text
from reports.subject import Rated
from reports.symbols import prose_html, symbol_html
from reports.words import spoken

#: More specimens than this are listed only if they are excluded or outliers.
MOST_SPECIMENS = 60


def _row(material: MaterialResult) -> list[str]:
    factors = (
        Markup("{}\u00a0{}").format(symbol_html(name), fixed(value, 2))
        for name, value in material.factors.items()
    )
    return [
        material.name,
        spoken(material.type),
        fixed(material.strength_mpa),
        f"{spoken(material.basis)}. {material.origin}",
        Markup(", ").join(factors),
    ]


def _specimen(specimen: Specimen) -> list[str]:
    use = "Used" if specimen.used else f"Excluded: {specimen.exclusion}"
    measured = "" if specimen.measured_mpa is None else exact(specimen.measured_mpa)
    return [
        specimen.label,
        measured,
        fixed(specimen.strength_mpa),
        f"Outlier. {use}" if specimen.outlier else use,
    ]


def _tests(material: MaterialResult, statistics: Statistics, tests: Cores | SteelTests) -> dict[str, Any]:
    listed = [
        each
        for each in statistics.specimens
        if len(statistics.specimens) <= MOST_SPECIMENS or each.outlier or not each.used
    ]
    moments = [
        f"{statistics.count} used of {len(statistics.specimens)}",
        f"mean {fixed(statistics.mean_mpa)} MPa",
    ]
    if statistics.deviation_mpa is not None:
        moments += [
            f"standard deviation {fixed(statistics.deviation_mpa, 2)} MPa",
            f"coefficient of variation {fixed(statistics.cov, 3)}",
        ]
    estimates = (
        [
            each.clause,
            each.title,
            fixed(each.strength_mpa),
            strong("Adopted") if each.method == material.method else prose_html(each.unavailable),
        ]
        for each in statistics.estimates
    )
    size = f"Ø{exact(tests.diameter_mm)}" if isinstance(tests, SteelTests) and tests.diameter_mm else ""
    return {
        "facts": [
            ("Location", tests.location),
            ("Laboratory", tests.laboratory),
            ("Tested", day(tests.tested_on) if tests.tested_on else ""),
            ("Steel tested", f"{size} {tests.bar_type}".strip() if isinstance(tests, SteelTests) else ""),
            ("Specimens", "; ".join(moments)),
            ("Reason for the method", tests.reason),
            ("Justification", tests.justification if isinstance(tests, Cores) else ""),
        ],
        "specimens": Grid(
            "Specimens"
            if len(listed) == len(statistics.specimens)
            else "Outliers and excluded specimens. The attached results list all the others",
            [text("Specimen", 18), number("Measured, MPa", 16), number("Strength, MPa", 16), text("Use", 50)],
            map(_specimen, listed),
        ),
        "estimates": Grid(
            "Worst credible strength by each method",
            [text("Clause", 12), text("Method", 32), number("Strength, MPa", 14), text("Remarks", 42)],
            estimates,
        ),
    }


def chapter(subject: Rated) -> Chapter:
    tested, stated = [], []
    for material in subject.result.materials:
        given = subject.bridge.materials[material.name]
        tests = given.cores if isinstance(given, Concrete) else given.tests
        if material.statistics and tests:
            tested.append((material, _tests(material, material.statistics, tests)))
        else:
            stated.append(material)
    columns = [
        text("Material", 18),
        text("Kind", 14),
        number("Strength, MPa", 10),
        text("Basis", 32),
        text("Partial factors", 26),
    ]
    adopted = Grid(
        "Strengths used. That of concrete is a cube strength", columns, map(_row, subject.result.materials)
    )
    return Chapter("materials", "Materials", {"adopted": adopted, "tested": tested, "stated": stated})
