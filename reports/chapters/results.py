"""The capacity factor of each level and of each member, and the reactions."""

from collections.abc import Iterator

from engine.bridge.grillage import Grillage
from engine.rating.result import ElementCase, Governing, LevelResult, Outcome
from reports.deck_table import Cell, deck_table
from reports.drawings.canvas import shortened
from reports.figures import DASH, factor, fixed
from reports.layout import Chapter, Column, Grid, number, strong, text, verdict
from reports.subject import Rated
from reports.words import level_words

#: With more members than this, there is instead a table for each level whose working is printed.
MOST_MEMBERS_IN_FULL = 5


def outcome_columns(first: str = "Level", measure: str = "Capacity factor") -> list[Column]:
    return [
        text(first, 14 if first == "Level" else 18),
        text("Check", 23),
        number("At, m", 6.5),
        number("Resistance", 13),
        number("Permanent effect", 11.5),
        number("Other traffic", 8),
        number("Traffic effect", 8),
        number("Adequacy", 10.5),
        number(measure, 9.5),
        text("Result", 9.5),
    ]


def outcome_row(title: str, outcome: Outcome, named: bool = False) -> list[str]:
    """An element is named wherever it governs a loading of the whole bridge."""
    named = (
        named
        or bool(outcome.deck_name)
        or (bool(outcome.element) and isinstance(outcome, Governing) and not isinstance(outcome, ElementCase))
    )
    # An element has no position along the deck, so a check within it says where it lies.
    within = bool(outcome.element) and not isinstance(outcome, Governing)
    check = outcome.check + outcome.place.removeprefix(outcome.element) * within
    check = f"{outcome.member}: {check[:1].lower()}{check[1:]}" if named and outcome.member else check
    if deck := outcome.deck_name.removesuffix(outcome.member).removesuffix(f", {outcome.member.lower()}"):
        check = f"{deck}. {check}"
    result = (
        [strong(factor(outcome.capacity_factor)), verdict(outcome.verdict_words)]
        if outcome.assessed
        else ["–", "–"]
    )
    if not outcome.unit:
        return [title, check + (" (external)" if outcome.external else ""), *[""] * 6, *result]
    return [
        title,
        check,
        "" if outcome.element else fixed(outcome.position_m, 2),
        f"{fixed(outcome.resistance)}\u00a0{outcome.unit}",
        fixed(outcome.permanent_effect),
        fixed(outcome.accompanying_effect) if outcome.accompanying_effect else "",
        fixed(outcome.traffic_effect),
        factor(outcome.adequacy),
        *result,
    ]


def _of_deck(level: LevelResult) -> list[Outcome]:
    """The elements have a chapter of their own."""
    return [each for each in level.members if not each.element]


def _member_rows(levels: list[LevelResult], member: str) -> Iterator[list[str]]:
    for level in levels:
        outcomes = (each for each in _of_deck(level) if each.member == member)
        yield from (outcome_row("" if i else level_words(level.title), o) for i, o in enumerate(outcomes))


def _level_rows(level: LevelResult) -> Iterator[list[str]]:
    for member in dict.fromkeys(each.member for each in _of_deck(level)):
        outcomes = (each for each in _of_deck(level) if each.member == member)
        yield from (outcome_row("" if i else member, each) for i, each in enumerate(outcomes))


def _reactions(subject: Rated) -> Grid:
    result, deck = subject.result, subject.bridge.deck
    keys = [key for key, level in result.levels.items() if any(level is each for each, _ in subject.featured)]
    columns = [text("Place", 24)]
    for title in ("Permanent", *(level_words(result.levels[key].title) for key in keys)):
        columns += [number(f"{title}, least", 13), number(f"{title}, greatest", 13)]
    rows = []
    for each in result.reactions:
        place: str = strong(f"{each.title}, at {fixed(each.position_m, 2)} m")
        if each.member and isinstance(deck, Grillage):
            place = f"{each.title}, {deck.member_name(each.member).lower()}"
        pairs = (each.permanent_kn, *(each.traffic_kn.get(key, (None, None)) for key in keys))
        rows.append([place, *(fixed(value) for pair in pairs for value in pair)])
    return Grid("Factored reactions in kN, upward positive", columns, rows)


def decks_grid(subject: Rated, *, levels_only: bool = False) -> Grid:
    def cell(each: Cell) -> str:
        words = factor(each.case.capacity_factor) if each.case else DASH
        return strong(words) if each.governs else words

    headings, rows = deck_table(subject.result, levels_only=levels_only)
    columns = [
        text("Deck", 24),
        *(number(shortened(each, 120), 9) for each in headings),
        text("It passes", 20),
    ]
    return Grid(
        "The factors of each deck alone. One that governs the bridge is bold",
        columns,
        ([deck.title, *map(cell, cells), level_words(deck.result.headline)] for deck, cells in rows),
    )


def chapter(subject: Rated) -> Chapter:
    members = list(dict.fromkeys(each.member for level in subject.every_level for each in _of_deck(level)))
    in_full = len(members) <= MOST_MEMBERS_IN_FULL
    if in_full:
        tables = [Grid(each, outcome_columns(), _member_rows(subject.every_level, each)) for each in members]
    else:
        tables = [
            Grid(each.title, outcome_columns("Member"), _level_rows(each)) for each, _ in subject.featured
        ]
    rows = (outcome_row(level_words(e.title), e, subject.names_members) for e in subject.every_level)
    values = {
        "levels": Grid("The check that governs each level", outcome_columns(), rows),
        "decks": decks_grid(subject),
        "members": tables,
        "in_full": in_full,
        "reactions": _reactions(subject),
    }
    return Chapter("results", "Results", values)
