"""Special vehicles and model 2: each case, and the traffic that governs. Their working is with the rest."""

from engine.loading import LEVEL_TITLES
from engine.rating.result import Model2Result, SpecialCase
from reports.chapters.results import outcome_columns, outcome_row
from reports.figures import exact
from reports.layout import Chapter, Grid, number, text, verdict
from reports.subject import Rated
from reports.words import level_words


def _case(case: SpecialCase) -> str:
    return f"{case.speed.capitalize()} speed, {'with traffic' if case.accompanied else 'alone'}"


def _required(model: Model2Result) -> Grid:
    rows = (
        [level_words(LEVEL_TITLES[each.level]), exact(each.k), each.source, verdict(each.verdict_words)]
        for each in model.required
    )
    columns = [text("Level", 35), number("K required", 15), text("From", 35), text("Result", 15)]
    return Grid("The levels whose K is known", columns, rows)


def chapter(subject: Rated) -> Chapter | None:
    specials, model = subject.result.special_vehicles, subject.result.model_2
    if not specials and not model:
        return None
    rows: list[list[str]] = []
    for each in specials.values():
        rows += [[each.title], *(outcome_row(_case(c), c, subject.names_members) for c in each.cases)]
    values = {
        "cases": Grid("The check that governs each case", outcome_columns("Case", "Reserve factor"), rows),
        "drawn": subject.featured_specials,
        "model": model,
    }
    if model:
        # Its own verdict is for K = 1, which no level need require.
        row = [*outcome_row("Model 2", model.governing, subject.names_members)[:-1], ""]
        values["check"] = Grid("The check that governs model 2", outcome_columns("Loading", "K"), [row])
        values["required"] = _required(model)
    title = " and ".join(["special vehicles"] * bool(specials) + ["model 2"] * bool(model))
    return Chapter("other_loading", title.capitalize(), values)
