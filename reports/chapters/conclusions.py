"""What the calculation shows, then the assessor's own conclusions and recommendations."""

from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter:
    values = {"achieved": subject.result.levels.get(subject.result.rating)}
    return Chapter("conclusions", "Conclusions and recommendations", values)
