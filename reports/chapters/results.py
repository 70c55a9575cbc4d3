"""The capacity factor of each level and of each member, and the reactions."""

import itertools

from markupsafe import Markup

from engine.bridge.grillage import Grillage
from engine.checks.finding import MUCH_TO_SPARE
from engine.loading import LEVEL_TITLES
from engine.rating.result import ElementCase, Governing, Outcome
from reports.deck_table import Cell, deck_table
from reports.drawings.canvas import shortened
from reports.figures import DASH, factor, fixed
from reports.layout import Chapter, Column, Grid, number, strong, text, verdict
from reports.members import Row, compared_levels, member_rows
from reports.subject import Rated
from reports.words import level_words

_SHORT = {"normal_traffic": "40/44 t", "": "None"}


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


def _figures(outcome: Outcome) -> list[str]:
    """The position, the resistance, and the permanent, accompanying and traffic effects."""
    if not outcome.unit:
        return [""] * 5
    # Where the resistance depends on the load, each effect is the part of it that it uses.
    share = "%" if outcome.unit == "%" else ""
    return [
        "" if outcome.element else fixed(outcome.position_m, 2),
        "" if share else f"{fixed(outcome.resistance)}\u00a0{outcome.unit}",
        fixed(outcome.permanent_effect) + share,
        fixed(outcome.accompanying_effect) + share if outcome.accompanying_effect else "",
        fixed(outcome.traffic_effect) + share,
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
    return [title, check, *_figures(outcome), factor(outcome.adequacy), *result]


def _member_row(row: Row, keys: list[str], subject: Rated) -> list[str]:
    shown = next((row.outcomes[key] for key in keys if key in row.outcomes), row.first)
    factors = [
        Markup("{}\u00a0{}").format(strong(factor(each.capacity_factor)), verdict(each.verdict_words))
        if (each := row.outcomes.get(key))
        else Markup("&gt;\u00a0{}\u00a0{}").format(MUCH_TO_SPARE, verdict("pass"))
        if row.has_much_to_spare(key)
        else verdict("not assessed")
        for key in keys
    ]
    passed = row.heaviest_passed()
    carried = "" if subject.result.footbridge else _SHORT.get(passed or "") or LEVEL_TITLES[passed or ""]
    place, resistance, *_ = _figures(shown.model_copy(update={"position_m": shown.position_m + row.start}))
    demand = fixed(shown.demand) + ("%" if shown.unit == "%" else "") if shown.unit else ""
    return [shown.check, place, resistance, demand, *factors, carried]


def _members(subject: Rated) -> Grid:
    keys, rows = compared_levels(subject), []
    titles = [level_words(subject.result.levels[key].title) for key in keys]
    for member, own in itertools.groupby(member_rows(subject.result), lambda each: each.member):
        rows += [["" if n else member, *_member_row(each, keys, subject)] for n, each in enumerate(own)]
    columns = [
        text("Member", 16),
        text("Check", 37),
        number("At, m", 8),
        number("Resistance", 15),
        number("Effect", 9),
    ]
    columns += [
        *(number(f"Factor, {each.replace('Normal', 'normal')}", 13) for each in titles),
        text("Passes", 11),
    ]
    return Grid(f"Every member against every check. Effects are those of {titles[0].lower()}", columns, rows)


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
    rows = (outcome_row(level_words(e.title), e, subject.names_members) for e in subject.every_level)
    values = {
        "levels": Grid("The check that governs each level", outcome_columns(), rows),
        "decks": decks_grid(subject),
        "members": _members(subject) if subject.is_whole else None,
        "much": MUCH_TO_SPARE,
        "reactions": _reactions(subject),
    }
    return Chapter("results", "Results", values)
