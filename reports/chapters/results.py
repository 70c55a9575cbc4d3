"""The capacity factor of each level, and a table for each member."""

from collections.abc import Iterator

from engine.rating.result import LevelResult, Outcome
from reports.figures import factor, fixed
from reports.layout import Chapter, Grid, number, strong, text, verdict
from reports.subject import Rated
from reports.words import level_words

#: With more members than this, their tables keep to the levels whose working is printed.
MOST_MEMBERS_IN_FULL = 5
_COLUMNS = [
    text("Level", 13),
    text("Check", 24),
    number("At, m", 6.5),
    number("Resistance", 12),
    number("Permanent effect", 11),
    number("Other traffic", 8.5),
    number("Traffic effect", 8.5),
    number("Adequacy", 10),
    number("Capacity factor", 9),
    text("Result", 8.5),
]


def _row(title: str, outcome: Outcome) -> list[str]:
    return [
        title,
        outcome.check,
        fixed(outcome.position_m, 2),
        f"{fixed(outcome.resistance)}\u00a0{outcome.unit}",
        fixed(outcome.permanent_effect),
        fixed(outcome.accompanying_effect) if outcome.accompanying_effect else "",
        fixed(outcome.traffic_effect),
        factor(outcome.adequacy),
        strong(factor(outcome.capacity_factor)),
        verdict(outcome.verdict),
    ]


def _member_rows(levels: list[LevelResult], member: str) -> Iterator[list[str]]:
    for level in levels:
        outcomes = (each for each in level.members if each.member == member)
        yield from (_row("" if i else level_words(level.title), each) for i, each in enumerate(outcomes))


def chapter(subject: Rated) -> Chapter:
    members = list(dict.fromkeys(each.member for level in subject.every_level for each in level.members))
    in_full = len(members) <= MOST_MEMBERS_IN_FULL
    levels = [each for each in subject.every_level if in_full or any(each is f for f, _ in subject.featured)]
    values = {
        "levels": Grid(
            "The check that governs each level",
            _COLUMNS,
            (_row(level_words(each.title), each) for each in subject.every_level),
        ),
        "members": [Grid(member, _COLUMNS, _member_rows(levels, member)) for member in members],
        "in_full": in_full,
    }
    return Chapter("results", "Results", values)
