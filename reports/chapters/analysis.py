"""The governing traffic on the deck, its influence line or surface, and demand against resistance."""

from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter | None:
    if subject.imported:
        return None
    return Chapter("analysis", "Analysis", {"levels": subject.featured})
