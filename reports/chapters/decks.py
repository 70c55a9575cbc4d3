"""A bridge that is rated in parts: the table of them all, and a chapter for each."""

from collections.abc import Iterator

from reports.chapters import (
    analysis,
    calculations,
    other_loading,
    plastic,
    prestress,
    results,
    sensitivity,
    statics,
)
from reports.layout import Chapter
from reports.subject import Rated, RatedDeck

#: What a deck's chapter holds, and whether each part begins with a heading of its own.
_PARTS = (
    (results.chapter, False),
    (analysis.chapter, False),
    (other_loading.chapter, True),
    (plastic.chapter, True),
    (calculations.chapter, False),
    (statics.chapter, False),
    (prestress.chapter, True),
    (sensitivity.chapter, False),
)


def _parts(subject: RatedDeck) -> Iterator[Chapter]:
    for make, headed in _PARTS:
        if not (part := make(subject)):
            continue
        if not headed:
            yield Chapter("heading", "", {"title": part.title, "anchor": subject.place_of(part.name)})
        yield part


def chapters(subject: Rated) -> Iterator[Chapter]:
    for each in subject.decks:
        governed = [case.title for case in subject.every_level if case.deck_name == each.deck.name]
        yield Chapter(
            "deck",
            each.deck.title,
            {"governed": governed},
            subject=each,
            parts=[*_parts(each)],
            anchor=each.place_of("deck"),
        )
