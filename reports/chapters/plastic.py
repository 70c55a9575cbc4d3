"""A slab's bending by plastic analysis: both bounds, the mechanism, the moments and the table of work."""

from reports.layout import Chapter, Grid, number, strong, text
from reports.plastic import EXPLANATION, HEADINGS, plastic_factors
from reports.subject import Rated
from reports.words import level_words


def chapter(subject: Rated) -> Chapter | None:
    result = subject.result
    if not (plastic := result.plastic) or subject.decks:
        return None
    factors = ((each.title, plastic_factors(each)) for each in plastic.cases.values())
    elsewhere = {*(each.working for each in result.materials), *(each.working for each in result.defects)}
    values = {
        "explanation": EXPLANATION,
        "factors": Grid(
            "Factors in bending, elastic and plastic",
            [text("Loading", 35), *(number(each, 13) for each in HEADINGS)],
            ([level_words(title), *others, strong(taken)] for title, (*others, taken) in factors),
        ),
        "shown": plastic.cases.get(plastic.shown),
        "figures": plastic.figures,
        # The table of work comes first, beside its yield lines.
        "working": [each for each in reversed(plastic.working) if each not in elsewhere],
    }
    return Chapter("plastic", "Plastic analysis", values)
