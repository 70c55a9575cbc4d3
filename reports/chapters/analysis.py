"""The governing traffic on the deck, its influence line, and demand against resistance."""

from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter:
    return Chapter("analysis", "Analysis", {"levels": subject.featured})
