"""The working of each check that governs or fails, and of the worst of each other kind."""

from collections.abc import Iterator
from typing import Any

from engine.rating.result import FurtherCheck, Governing
from engine.record import Calculation
from reports.layout import Chapter
from reports.subject import Rated

_FACTOR = "the capacity factor"


def _checks(subject: Rated) -> Iterator[tuple[Governing | FurtherCheck, str, str]]:
    """Each with its heading, and the name of its factor. Each of several decks has a chapter of its own."""
    for level, why in subject.featured:
        yield level, f"{why}: {level.title.replace('Normal', 'normal')}", _FACTOR
    if (deck := subject.deciding.deck) and deck.working:
        heading = f"The deck alone: {deck.title.replace('Normal', 'normal')}"
        yield deck, heading, "the factor from the deck's other checks"
    shown = {(each.title, each.check, each.member) for each, _ in subject.featured}
    for each in subject.result.further_checks:
        if (each.title, each.check, each.member) not in shown:
            yield each, f"{each.member}: {each.check[:1].lower()}{each.check[1:]}", _FACTOR
    yield from ((case, case.title, "the reserve factor") for case in subject.featured_specials)
    if model := subject.result.model_2:
        yield model.governing, "Model 2", "K"


def _sheets(subject: Rated, check: Governing | FurtherCheck) -> dict[str, Calculation]:
    """The last is that of the effects. A check that has margin and governs nothing is printed without its loads."""
    sheets = {key: subject.result.calculations[key] for key in check.working}
    if isinstance(check, FurtherCheck) and check.verdict == "pass":
        for key in (each for each in sheets if each.startswith("effects:")):
            sheets[key] = sheets[key].model_copy(update={"tables": ()})
    return sheets


def _levels(subject: Rated) -> tuple[list[Any], set[str]]:
    """What each heading holds, and the key of every calculation that is printed by then."""
    result = subject.result
    printed = {*(each.working for each in result.materials), *(each.working for each in result.defects)}
    printed |= set(result.plastic.working if result.plastic else ())
    levels = []
    for check, heading, measure in (each for each in _checks(subject) if not each[0].deck_name):
        sheets = _sheets(subject, check)
        earlier = [(subject.title_of(key), key) for key in sheets if key in printed]
        fresh = {key: each for key, each in sheets.items() if key not in printed}
        levels.append((check, heading, measure, earlier, fresh))
        printed |= fresh.keys()
    return levels, printed


def printed_keys(subject: Rated) -> set[str]:
    return _levels(subject)[1]


def chapter(subject: Rated) -> Chapter | None:
    levels = _levels(subject)[0]
    return Chapter("calculations", "Calculations", {"levels": levels}) if levels else None
