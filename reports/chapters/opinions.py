"""The appendix of second opinions."""

from engine.opinions.result import TITLES, Answer, Comparison, RatingOpinions
from reports.drawings.opinions import comparison_svg
from reports.figures import DASH, factor, fixed
from reports.layout import Chapter, Grid, number, strong, text
from reports.opinions import value_cells
from reports.subject import Rated
from reports.symbols import prose_html

#: Charts and working are printed for so many kinds of check, starting with the one that decides.
MOST_IN_FULL = 3


def _summary(found: RatingOpinions) -> Grid:
    rows = (
        [
            each.loading,
            f"{each.check}. {each.place}",
            each.unit,
            fixed(each.demand),
            strong(fixed(each.resistance)),
            *([fixed(one.resistance) for one in each.opinions] or [DASH] * len(found.codes)),
        ]
        for each in found.comparisons
    )
    columns = [
        text("Loading", 17),
        text("Check", 30),
        text("Unit", 8),
        number("Demand", 10),
        number("CS 455", 10),
    ]
    return Grid(
        "Resistance by each code, where CS 455 finds the worst place",
        [*columns, *(number(TITLES[e], 11) for e in found.codes)],
        rows,
    )


def _codes(comparison: Comparison) -> Grid:
    rows = [["CS 455", fixed(comparison.resistance), "", factor(comparison.capacity_factor), "As rated."]]
    rows += [
        [
            each.title,
            fixed(each.resistance),
            fixed(each.ratio, 2),
            factor(each.indicative_factor),
            prose_html(each.note),
        ]
        for each in comparison.opinions
    ]
    columns = [
        text("Code", 18),
        number(f"Resistance, {comparison.unit}", 13),
        number("Over CS 455", 9),
        number("Factor here", 9),
    ]
    return Grid(
        "The factor is for the same traffic at the same place; it is not a rating",
        [*columns, text("Notes", 51)],
        rows,
    )


def _values(answer: Answer) -> Grid:
    columns = [
        text("Quantity", 45),
        number("Value", 13),
        text("Unit", 10),
        text("", 16),
        text("Result", 16),
    ]
    return Grid(f"{answer.name}, to {answer.title}", columns, map(value_cells, answer.values))


def chapter(subject: Rated) -> Chapter | None:
    if (found := subject.context.opinions) is None:
        return None
    kinds: dict[str, Comparison] = {}
    for each in found.comparisons:
        kinds.setdefault(each.check, each)
    detailed = [each for each in kinds.values() if each.opinions][:MOST_IN_FULL]
    others = (each for each in found.comparisons if each not in detailed)
    notes = (
        f"{each.check}: {note}"
        for each in others
        for note in (each.reason, *(f"{one.title}. {one.note}" for one in each.opinions if one.note))
        if note
        and not any(
            each.check == d.check and [o.note for o in each.opinions] == [o.note for o in d.opinions]
            for d in detailed
        )
    )
    values = {
        "notices": found.notices,
        "summary": _summary(found),
        "notes": list(dict.fromkeys(notes)),
        "detailed": [(each, comparison_svg(each), _codes(each)) for each in detailed],
        "answers": [(each, _values(each)) for each in found.answers],
    }
    return Chapter("opinions", "Second opinions", values, appendix=True)
