"""Capacity factor against section loss (CS 455 A2.5)."""

from collections.abc import Mapping

from engine.loading import LEVEL_TITLES
from engine.rating.result import Outcome, Sensitivity
from reports.figures import factor, rounded_down
from reports.layout import Chapter, Grid, number, text
from reports.subject import Rated


def _failing(loss: float | None) -> str:
    if loss is None:
        return "Passes with all of this steel lost"
    return f"Fails beyond {rounded_down(loss, 1)}%" if loss else "Fails with no loss here"


def loss_grid(each: Sensitivity, levels: Mapping[str, Outcome], place: str) -> Grid:
    rows = (
        [
            LEVEL_TITLES.get(key, key),
            factor(factors[0]) if each.losses_pct[0] == 0 else "",
            factor(levels[key].capacity_factor),
            _failing(each.failing_loss_pct.get(key)),
        ]
        for key, factors in each.capacity_factors.items()
    )
    columns = [
        text("Level", 26),
        number("Factor with no loss", 19),
        number("Factor as recorded", 19),
        text("Section loss", 36),
    ]
    return Grid(f"The loss at {place} at which each level fails", columns, rows)


def chapter(subject: Rated) -> Chapter | None:
    result = subject.result
    analyses = [(e, loss_grid(e, result.levels, subject.tags[e.defect_index])) for e in result.sensitivity]
    return Chapter("sensitivity", "Sensitivity to corrosion", {"analyses": analyses}) if analyses else None
