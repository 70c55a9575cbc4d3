"""The working of each check that governs. What has been printed already is referred to, not repeated."""

from collections.abc import Iterator
from typing import Any

from engine.rating.result import Governing
from engine.record import Calculation, Table
from reports.layout import Chapter
from reports.subject import Rated


def _total_alone(table: Table) -> Table:
    if table.total is None:
        return table
    return Table(
        title=f"{table.title.partition(':')[0]}: as tabulated above",
        headings=(table.headings[0], table.headings[-1]),
        decimals=(table.decimals[0], table.decimals[-1]),
        rows=(),
        total=(table.total[0], table.total[-1]),
    )


def _without_repeats(sheet: Calculation, seen: list[Table]) -> Calculation:
    """A table that an earlier level has, such as that of the permanent loads, keeps only its total."""
    tables = [_total_alone(each) if each in seen else each for each in sheet.tables]
    seen += sheet.tables
    return sheet.model_copy(update={"tables": tuple(tables)})


def _twin(sheets: dict[str, Calculation], key: str, printed: list[str]) -> str | None:
    """The same resistance is often worked at two places, under two titles."""
    content = (sheets[key].steps, sheets[key].tables)
    return next((each for each in printed if (sheets[each].steps, sheets[each].tables) == content), None)


def _checks(subject: Rated) -> Iterator[tuple[Governing, str, str]]:
    """Each with its heading, and the name of its factor."""
    for level, why in subject.featured:
        yield level, f"{why}: {level.title.replace('Normal', 'normal')}", "the capacity factor"
    if (deck := subject.deciding.deck) and deck.working:
        yield (
            deck,
            f"The deck alone: {deck.title.replace('Normal', 'normal')}",
            "the factor from the deck's other checks",
        )
    yield from ((case, case.title, "the reserve factor") for case in subject.featured_specials)
    if model := subject.result.model_2:
        yield model.governing, "Model 2", "K"


def _levels(subject: Rated) -> tuple[list[Any], list[str]]:
    """What each heading holds, and the key of every calculation that is printed by then."""
    result = subject.result
    sheets = result.calculations
    printed = [*(each.working for each in result.materials), *(each.working for each in result.defects)]
    printed += result.plastic.working if result.plastic else ()
    tables: list[Table] = []
    levels = []
    # Each of several decks has its working in a chapter of its own.
    for level, heading, measure in (each for each in _checks(subject) if not each[0].deck_name):
        earlier, fresh = [], {}
        for key in dict.fromkeys(level.working):
            if key in printed:
                earlier.append((subject.title_of(key), key))
            elif twin := _twin(sheets, key, printed):
                earlier.append((f"{sheets[key].title}, with the same working as before", twin))
            else:
                fresh[key] = _without_repeats(sheets[key], tables)
        levels.append((level, heading, measure, earlier, fresh))
        printed += fresh
    return levels, printed


def printed_keys(subject: Rated) -> set[str]:
    return set(_levels(subject)[1])


def chapter(subject: Rated) -> Chapter | None:
    levels = _levels(subject)[0]
    return Chapter("calculations", "Calculations", {"levels": levels}) if levels else None
