"""The governing traffic on the deck, its influence line or surface, and demand against resistance."""

from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter | None:
    if subject.imported or subject.bridge.deck is None or subject.decks:
        return None
    levels = [
        (each.deck or each, why + (", in the deck alone" if each.deck else ""))
        for each, why in subject.featured
        # The level that passes differs only in its traffic, which its working lists.
        if each.verdict != "pass" or each is subject.featured[0][0] or subject.result.footbridge
    ]
    if subject.plate:
        levels = [(each, why) for each, why in levels if subject.plans(each)]
    return Chapter("analysis", "Analysis", {"levels": levels}) if levels else None
