"""Each element: what it is, its outcome under every loading, its plots, and the working of its checks."""

from collections.abc import Iterator
from typing import Any

from engine.loading import LEVEL_TITLES
from engine.rating.result import ElementCase, ElementResult
from reports.chapters.calculations import printed_keys
from reports.chapters.results import outcome_columns, outcome_row
from reports.chapters.sensitivity import loss_grid
from reports.figures import DASH, factor
from reports.layout import Chapter, Grid, number, strong, text
from reports.subject import Rated
from reports.symbols import prose_html
from reports.words import level_words


def _loadings(element: ElementResult) -> Iterator[list[str]]:
    """Of a special vehicle, only its worst case."""
    worst: dict[str, ElementCase] = {}
    for key, case in element.cases.items():
        group = key.rpartition(":")[0] or key
        worst[group] = min(worst.get(group, case), case, key=lambda each: each.capacity_factor)
    for key, case in worst.items():
        row = outcome_row(case.title if key.startswith("special") else level_words(case.title), case)
        yield [*row[:-1], ""] if key == "model_2" else row


def _overview(subject: Rated) -> Grid:
    levels = subject.result.levels
    columns = [
        text("Element", 24),
        text("Kind", 20),
        *(number(level_words(e.title), 8) for e in levels.values()),
    ]
    rows = [
        [
            each.name,
            each.title,
            *(factor(each.cases[key].capacity_factor) if each.cases else DASH for key in levels),
            strong(LEVEL_TITLES[each.rating]) if each.rating else "Not assessed",
        ]
        for each in subject.result.elements
    ]
    return Grid("The capacity factors of each element", [*columns, text("Passes", 16)], rows)


def _element(subject: Rated, element: ElementResult, printed: set[str]) -> dict[str, Any]:
    case = element.cases.get(element.deciding_level or "")
    wanted = [
        *(each.working for each in element.defects),
        *((*case.working, *case.other_working) if case else ()),
    ]
    keys = [key for key in dict.fromkeys(wanted) if not key.startswith("material:")]
    elsewhere, fresh = [key for key in keys if key in printed], [key for key in keys if key not in printed]
    defects = ([each.title, prose_html(each.effect)] for each in element.defects)
    return {
        "element": element,
        "case": case,
        "defects": Grid("Deterioration", [text("Defect", 55), text("How it was modelled", 45)], defects),
        "loadings": Grid(
            "The check that governs each loading", outcome_columns("Loading", "Factor"), _loadings(element)
        ),
        "studies": [(each, loss_grid(each, element.cases, "this place")) for each in element.sensitivity],
        "elsewhere": [(subject.result.calculations[key].title, key) for key in elsewhere],
        "fresh": fresh,
    }


def chapter(subject: Rated) -> Chapter | None:
    if not subject.result.elements:
        return None
    printed = printed_keys(subject)
    parts = [_element(subject, each, printed) for each in subject.result.elements]
    return Chapter("elements", "Elements", {"overview": _overview(subject), "parts": parts})
