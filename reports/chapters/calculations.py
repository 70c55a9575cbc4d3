"""The working of each check that governs. A calculation that has been printed already is referred to."""

from reports.layout import Chapter
from reports.subject import Rated


def chapter(subject: Rated) -> Chapter:
    result = subject.result
    sheets = result.calculations
    printed = [*(each.working for each in result.materials), *(each.working for each in result.defects)]
    levels = []
    for level, why in subject.featured:
        earlier, fresh = [], []
        for key in dict.fromkeys(level.working):
            # The same resistance is often worked at two places, under two titles.
            same = (k for k in printed if (sheets[k].steps, sheets[k].tables) == (sheets[key].steps, sheets[key].tables))
            if twin := key if key in printed else next(same, None):
                earlier.append((sheets[key].title + ("" if twin == key else ", the same as before"), twin))
            else:
                fresh.append(key)
        levels.append((level, why, earlier, fresh))
        printed += fresh
    return Chapter("calculations", "Calculations", {"levels": levels})
