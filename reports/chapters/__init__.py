"""One module and one template to a chapter. A module's `chapter` gathers what its template prints."""

from collections.abc import Callable, Iterator

from reports.chapters import (
    analysis,
    basis,
    calculations,
    certificates,
    conclusions,
    decks,
    description,
    deterioration,
    elements,
    loading,
    materials,
    opinions,
    other_loading,
    plastic,
    prestress,
    record,
    results,
    sensitivity,
    statics,
)
from reports.layout import Chapter
from reports.subject import Rated

#: In order. One that gives None is left out.
REPORT: tuple[Callable[[Rated], Chapter | None], ...] = (
    description.chapter,
    basis.chapter,
    materials.chapter,
    deterioration.chapter,
    loading.chapter,
    analysis.chapter,
    results.chapter,
    other_loading.chapter,
    plastic.chapter,
    calculations.chapter,
    statics.chapter,
    prestress.chapter,
    elements.chapter,
    sensitivity.chapter,
    conclusions.chapter,
    certificates.chapter,
    opinions.chapter,
    record.chapter,
)


def report_chapters(subject: Rated) -> Iterator[Chapter | None]:
    """Where there are several decks, theirs come before the calculations of any element that governs."""
    for chapter in REPORT:
        yield from decks.chapters(subject) if chapter is calculations.chapter else ()
        yield chapter(subject)
