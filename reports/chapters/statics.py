"""The tests of a deck's analysis that a checker can repeat."""

from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter | None:
    sheet = subject.result.statics
    return Chapter("statics", "Tests of the analysis", {"sheet": sheet}) if sheet else None
